"""Removal of artefacts: dropouts, and missed, extra and premature beats."""

from typing import Any

import numpy as np

from ._arguments import Floats, SeriesLike, check_count, check_number, check_range
from .artefacts import POSSIBLE, Mask, find_artefacts
from .artefacts import running_median as running_median
from .recording import (
    FAR_FROM_MEDIAN,
    IRREGULAR_NOTE,
    OUT_OF_RANGE,
    CleanedRecording,
    Recording,
    Removed,
)

HUMAN_LIMITS = (0.3, 2.0)


def clean(
    recording: SeriesLike,
    *,
    limits: tuple[float, float] | None = None,
    tolerance: float | None = None,
    window: int | None = None,
) -> CleanedRecording:
    """Remove dropouts and the intervals that missed, extra and premature beats disturb.

    With no options, the rule adapts to the recording's own rate and variability. A rhythm that is
    irregular throughout loses only its intervals out of range, and ``removed.irregular`` is true.
    Giving any option selects the fixed rule: keep what is within ``limits`` and near the running
    median. Nothing is interpolated: each removal leaves a gap. No rule is always right, so look
    at what it removed.

    Parameters
    ----------
    recording : Recording or array_like
        The recording, or its intervals in seconds. It is left as it is.
    limits : (float, float), optional
        Fixed rule: the shortest and the longest interval to keep, in seconds. The default,
        (0.3, 2.0), suits adult humans.
    tolerance : float, optional
        Fixed rule: largest distance from the running median, as a share of it. The default is 0.2.
    window : int, optional
        Fixed rule: odd number of beats in the running median, which is taken over the intervals
        in range. The default is 11.

    Returns
    -------
    Recording
        The intervals kept. Its ``removed`` holds the others, those of earlier cleanings included.

    Examples
    --------
    >>> from hrvlib import clean
    >>> rr = [10, 0.8, 0.82, 0.81, 1.6, 0.8, 0.79, 0.8, 0.55, 1.05, 0.8, 0.81]
    >>> clean(rr).removed
    4 removed (1 out of range, 1 after premature, 1 missed, 1 premature)
    >>> clean(rr, tolerance=0.2).removed
    4 removed (1 out of range, 3 far from the running median)
    """
    if not isinstance(recording, Recording):
        # Limits that are given may be in any unit.
        recording = Recording(recording, unit=None if limits is None else "s")
    if limits is None and tolerance is None and window is None:
        _within(recording.rr, POSSIBLE)
        return _remove(recording, *find_artefacts(recording.rr, recording.after_gap), "adaptive")
    artefacts = _fixed_rule(
        recording.rr,
        HUMAN_LIMITS if limits is None else limits,
        0.2 if tolerance is None else tolerance,
        11 if window is None else window,
    )
    return _remove(recording, artefacts, False, "fixed")


def _fixed_rule(
    rr: Floats, limits: tuple[float, float], tolerance: float, window: int
) -> dict[str, Mask]:
    limits = check_range("limits", limits)
    tolerance = check_number("tolerance", tolerance, above=0)
    if check_count("window", window, at_least=3) % 2 == 0:
        raise ValueError(f"window must be odd, so that it has a middle beat, got {window}")
    in_range = _within(rr, limits)
    median = running_median(rr[in_range], int(window))
    far = np.zeros(rr.size, bool)
    # Sampled intervals often lie exactly on the limit; rounding must not decide their fate.
    far[in_range] = np.abs(rr[in_range] - median) > tolerance * median * (1 + 1e-9)
    if far[in_range].all():
        raise ValueError(
            f"cleaning leaves no interval: none is within {tolerance:.0%} of the running median; "
            "raise tolerance, or use a longer recording"
        )
    return {OUT_OF_RANGE: ~in_range, FAR_FROM_MEDIAN: far}


def _within(rr: Floats, limits: tuple[float, float]) -> Mask:
    """Mark the intervals within the limits, of which there must be one."""
    shortest, longest = limits
    in_range = (rr >= shortest) & (rr <= longest)
    if not in_range.any():
        raise ValueError(
            f"cleaning leaves no interval: the limits are {shortest:g} to {longest:g} s and the "
            f"median is {np.median(rr):g}; check that the unit is seconds, or set other limits"
        )
    return in_range


def _remove(
    recording: Recording, artefacts: dict[str, Mask], irregular: bool, rule: str
) -> CleanedRecording:
    """Take out the marked intervals, giving each the first reason that applies."""
    drop = np.logical_or.reduce(list(artefacts.values()))
    if drop.all():
        raise ValueError(
            "cleaning leaves no interval: none is like its neighbours; use a longer recording"
        )
    reason = np.select([marked[drop] for marked in artefacts.values()], list(artefacts), "")
    dropped: list[Any] = [recording.rr[drop], recording.time[drop], reason]
    notes = recording.notes
    if irregular and IRREGULAR_NOTE not in notes:
        notes += (IRREGULAR_NOTE,)
    rules: tuple[str, ...] = (rule,)
    gap_times: Floats | None = recording.time[recording.after_gap]
    if (earlier := recording.removed) is not None:
        before = (earlier.rr, earlier.time, earlier.reason)
        dropped = [np.concatenate(pair) for pair in zip(before, dropped, strict=True)]
        irregular |= earlier.irregular
        rules, gap_times = (*earlier.rules, rule), earlier.gap_times
    by_time = np.argsort(dropped[1], kind="stable")
    rr, time, reason = (column[by_time] for column in dropped)
    keep = ~drop
    return CleanedRecording(
        recording.rr[keep],
        recording.time[keep],
        after_gap=(recording.after_gap | np.append(False, drop[:-1]))[keep],
        name=recording.name,
        notes=notes,
        start=recording.start,
        span=recording.span,
        removed=Removed(rr, time, reason == OUT_OF_RANGE, reason, irregular, rules, gap_times),
        unit="s",
    )
