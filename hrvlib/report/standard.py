"""Clean a recording, measure it, and say what should make its reader cautious."""

import numpy as np

from .._arguments import Floats, SeriesLike
from ..cleaning import HUMAN_LIMITS, clean
from ..estimators.one_over_f import FEWEST_FOR_TEST, OCTAVES, one_over_f_test
from ..recording import Recording, Removed
from .measures import EXPONENTS, MEASURES, about_the_series, compute_measures, too_short
from .placing import COHORTS, pass_share, place, why_not_placed
from .results import CAUTION, Analysis, OneOverFResult, Result

CLEANINGS = ("adaptive", "simple", "none")

_FEWEST_FOR_MEDIAN = 5
# The share of the intervals removed, or of the time lost, beyond which the figures are in doubt.
_MANY_REMOVED = 0.05
# Median intervals, from 240 to 24 beats a minute, that a person can keep up.
_HUMAN_MEDIANS = (0.25, 2.5)
_IRREGULAR = "the rhythm is too irregular"


def analyse(
    recording: SeriesLike, *, cleaning: str = "adaptive", cohort: str = "older"
) -> Analysis:
    """Clean a recording, and compute every standard measure that its length allows.

    Parameters
    ----------
    recording : Recording or array_like
        A recording, or intervals in seconds. If it has been cleaned, the counts and cautions
        include what that cleaning removed, and the adaptive rule is not applied twice.
    cleaning : {"adaptive", "simple", "none"}
        `hrvlib.clean` with its defaults; the fixed 20% rule, whose limits follow the median if
        that is outside 0.3 to 2 s; or no cleaning. Under either rule, fewer than five intervals
        are judged by the limits alone.
    cohort : {"older", "younger"}
        The healthy adults to compare with: those of nsr2db, or those of nsrdb.

    Returns
    -------
    Analysis
        Mean RR, SDNN, RMSSD, α1, α2, β, pNN50, SD1, SD2, the band powers, sample entropy and the
        1/f test, each with a reason if it is missing. A rhythm that is irregular throughout gets
        no exponents and no percentiles, whichever cleaning is chosen.

    Examples
    --------
    >>> from hrvlib import analyse, load_hour
    >>> round(analyse(load_hour()).measures["mean_rr"].value, 1)
    0.8
    """
    if not isinstance(recording, Recording):
        recording = Recording(recording)
    for name, choice, allowed in (("cleaning", cleaning, CLEANINGS), ("cohort", cohort, COHORTS)):
        if choice not in tuple(allowed):
            raise ValueError(f"{name} must be one of {', '.join(allowed)}, got {choice!r}")
    given, recording = recording, recording.uncleaned()
    median = float(np.median(recording.rr))
    cleaned, irregular, cautions = _clean(given, median, cleaning)
    doubts = [note.removeprefix(CAUTION) for note in recording.notes if note.startswith(CAUTION)]
    cautions += doubts
    if (removed := 1 - len(cleaned) / len(recording)) > _MANY_REMOVED:
        cautions.append(f"cleaning removed {removed:.0%} of the intervals; look at the series")
    # Even a perfect signal starts and ends within a beat.
    span = max((recording.span or 0) - 2 * median - 0.5, recording.duration)
    lost = 1 - float(cleaned.rr.sum()) / span if span else 0
    if lost > _MANY_REMOVED and not irregular:
        cautions.append(
            f"{lost:.0%} of the time is lost to gaps and artefacts, and the exponents join what "
            "is left end to end"
        )

    not_placed = _IRREGULAR if irregular else why_not_placed(len(cleaned), lost, cohort)
    if doubts:
        not_placed = "there is doubt about what the file holds"
    if not _HUMAN_MEDIANS[0] <= median <= _HUMAN_MEDIANS[1]:
        not_placed = "it is not at a human rate"
        cautions.append(
            f"the median interval, {median:.3g} s, is outside the human range, for which pNN50 "
            "and the bands are made; if this is a person, check the unit"
        )
    rules = cleaned.removed.rules if cleaned.removed is not None else ()
    if cleaning == "none" and given.removed is not None:
        cleaning = "adaptive" if rules == ("adaptive",) else "simple"
    if not not_placed and (cleaning != "adaptive" or "fixed" in rules):
        cautions.append("the cohort was cleaned by the adaptive rule, and this recording was not")
    among = None if not_placed else cohort
    measures = _measures(cleaned, irregular, among)
    test = _test(cleaned.rr, irregular, among)
    return Analysis(
        recording, cleaned, measures, test, not_placed, tuple(cautions), irregular, cleaning, cohort
    )


def _clean(recording: Recording, median: float, rule: str) -> tuple[Recording, bool, list[str]]:
    """Return the intervals kept, whether the rhythm is irregular throughout, and any cautions."""
    if median == 0:
        raise ValueError("most of the intervals are 0; check the column that they came from")
    is_usual = HUMAN_LIMITS[0] <= median <= HUMAN_LIMITS[1]
    low, high = HUMAN_LIMITS if is_usual else (median / 2.5, median * 2.5)
    if np.count_nonzero((recording.rr >= low) & (recording.rr <= high)) < _FEWEST_FOR_MEDIAN:
        if rule == "none":
            return _untouched(recording), False, []
        caution = (
            "there are too few intervals for a running median, so only those out of range were "
            "removed"
        )
        # No two intervals within the limits differ by this much.
        return clean(recording, limits=(low, high), tolerance=high / low), False, [caution]

    # Only the adaptive rule can tell an irregular rhythm, so it is asked in every case.
    is_done = recording.removed is not None and "adaptive" in recording.removed.rules
    cleaned, cautions = recording if is_done else clean(recording), []
    if irregular := bool(cleaned.removed is not None and cleaned.removed.irregular):
        cautions.append(
            "the rhythm is irregular throughout: too irregular for cleaning, which cannot tell its "
            "beats from artefacts, and for the exponents. A poor signal can do this, and so can "
            "the heart itself. The other figures describe that irregularity"
        )
    if rule == "none":
        cleaned = _untouched(recording)
    elif rule == "simple":
        cleaned = clean(recording, limits=(low, high), tolerance=0.2)
        if not is_usual:
            cautions.append(f"the limits of cleaning follow the median: {low:.3g} to {high:.3g} s")
    return cleaned, irregular, cautions


def _untouched(recording: Recording) -> Recording:
    whole = recording.select(slice(None))
    whole.removed = recording.removed
    if whole.removed is None:
        whole.removed = Removed(np.empty(0), np.empty(0), np.empty(0, bool))
    return whole


def _measures(cleaned: Recording, irregular: bool, cohort: str | None) -> dict[str, Result]:
    withheld = dict.fromkeys(EXPONENTS if irregular else (), _IRREGULAR)
    values = {**compute_measures(cleaned, [k for k in MEASURES if k not in withheld]), **withheld}
    results = {}
    for key, measure in MEASURES.items():
        value, span = values[key], measure.span(max(len(cleaned), measure.fewest))
        if isinstance(value, str):
            results[key] = Result(None, measure.unit, span, value)
        else:
            rank = place(key, value, len(cleaned), cohort) if cohort else (None, None)
            results[key] = Result(value, measure.unit, span, None, *rank)
    return results


def _test(rr: Floats, irregular: bool, cohort: str | None) -> OneOverFResult:
    span = f"DFA, {OCTAVES[0]} to {OCTAVES[-1]} beats"
    if irregular:
        return OneOverFResult(span, reason=_IRREGULAR)
    if rr.size < FEWEST_FOR_TEST:
        return OneOverFResult(span, reason=too_short(rr.size, FEWEST_FOR_TEST))
    try:
        test = one_over_f_test(rr)
    except ValueError as error:
        return OneOverFResult(span, reason=about_the_series(error))
    share = pass_share(rr.size, cohort) if cohort else None
    return OneOverFResult(span, bool(test.passed), test.alpha, test.spread, None, share)
