"""Fig. 2: the spectra of model and hearts, through the same fits at the same length."""

from functools import partial

import numpy as np

from hrvlib._arguments import Floats

from ...cohort.feedback import (
    DECADES,
    FIT_RANGES,
    INCREMENT_RANGES,
    RANGES,
    WEIGHTINGS,
    Range,
    exponents,
    increments,
)
from ...verdicts import Claim
from .._jackknife import jackknife
from .common import EVERYONE, HEART, PEOPLE, READINGS, Model, Source, crossed, ensemble, hearts
from .variants import SharedNoise

FITS = {
    f"{weighting}, {'all f' if low is None else f'{low:g}–{high:g}'}": (weighting, (low, high))
    for weighting in WEIGHTINGS
    for low, high in FIT_RANGES
}
_ALL_HEARTS = {"72 hearts": EVERYONE}
# Errors in different decades can cancel in one wide fit, so each decade is compared as well.
_COMPARISONS = {
    words: FITS[words]
    for words in ("every point, all f", "log-binned, all f", "log-binned, 0.0001–0.1")
} | {f"every point, {low:g}–{high:g}": ("every point", (low, high)) for low, high in DECADES}


def _of_intervals(rr: Floats) -> Floats:
    return exponents(rr, RANGES)


def _of_increments(rr: Floats) -> Floats:
    return exponents(increments(rr), INCREMENT_RANGES)


def beta(source: Source, weighting: str, band: Range, *, of_increments: bool = False) -> Floats:
    """Return β for each run of a model, or each heart of a cohort."""
    if isinstance(source, str):
        table = hearts(source, "increment_beta" if of_increments else "beta")
    else:
        table = ensemble(source, _of_increments if of_increments else _of_intervals, 100)
    return table[:, WEIGHTINGS.index(weighting), RANGES.index(band)]


def increment_slope(source: Source, weighting: str, band: Range) -> Floats:
    return -beta(source, weighting, band, of_increments=True)


def beta_gap(model: Model, cohort: str, weighting: str, band: Range) -> Floats:
    """Return the model's mean β less each heart's. The hearts hold nearly all the uncertainty."""
    return beta(model, weighting, band).mean() - beta(cohort, weighting, band)


def _by_decade(source: Source, of_increments: bool) -> Floats:
    # Bins that hold one or two frequencies would bend the lowest decade of any spectrum.
    fits = [beta(source, "every point", band, of_increments=of_increments) for band in DECADES]
    return np.column_stack(fits)


def _range_of_means(rows: Floats) -> float:
    """Average before taking the range, or the scatter of single fits would pass for a drift."""
    return float(np.ptp(rows.mean(axis=0)))


def drift(source: Source) -> Floats:
    return jackknife(_range_of_means, _by_decade(source, False))


def drift_left(source: Source) -> Floats:
    """Return the range of each series' β over the decades: its increments' over its own."""
    return np.ptp(_by_decade(source, True), axis=1) / np.ptp(_by_decade(source, False), axis=1)


_TILT = "Taking increments lowers β by about 2 in every decade, so each bend stays in place."

CLAIMS = [
    Claim(
        key="ivanov.model_beta",
        source="Ivanov et al., Fig. 2c",
        statement="The model's spectrum falls as 1/f^β, with β a little above 1.",
        paper_value="β = 1.1, by a fit that it does not describe",
        agrees=(1.0, 1.2),
        ways=crossed(beta, READINGS, FITS)
        | {
            "one shared η; every point, all f": partial(
                beta, SharedNoise(), "every point", (None, None)
            )
        },
        headline="Feedback towards levels that jump gives the heartbeat's 1/f spectrum.",
        paper_number=1.1,
        quantity="β of the model, by each fit",
        upshot="The plainest fit, to every point of the spectrum, gives the paper's 1.1, but fits "
        "that give more weight to slow changes give up to 1.5.",
        remark="The fits differ because the model's spectrum is a staircase of two steps, and not "
        "a straight line. The slow step comes from the jumps of the levels, which the "
        "model assumes.",
    ),
    Claim(
        key="ivanov.heart_beta",
        source="Ivanov et al., Fig. 2c",
        statement="A healthy heart's spectrum has β = 1.1.",
        paper_value="β = 1.1",
        agrees=(1.0, 1.2),
        ways=crossed(beta, _ALL_HEARTS, FITS),
        other_recordings=True,
        upshot="It depends on the fit: every fit that stops at 0.1 per beat gives a mean near "
        "1.1, but a fit to every point of the whole spectrum gives 1.3.",
        remark="Age matters too. In the fits that stop at 0.1 per beat, the 18 younger adults "
        "have a lower β than the 54 older adults, by 0.1 to 0.4.",
    ),
    Claim(
        key="ivanov.same_beta",
        source="Ivanov et al., Fig. 2c",
        statement="By the same fit at the same length, the model has the β of healthy hearts.",
        paper_value="a difference of 0",
        agrees=(-0.1, 0.1),
        ways={
            words: partial(beta_gap, HEART, EVERYONE, *fit) for words, fit in _COMPARISONS.items()
        }
        | {
            "every point, 0.001–0.01; σ as scale": partial(
                beta_gap, READINGS["σ as scale"], EVERYONE, "every point", DECADES[1]
            )
        },
        quantity="β of the model less that of each of 72 hearts",
        other_recordings=True,
        upshot="Some fits over a wide range give model and hearts the same β, but the model is "
        "far too steep from 0.001 to 0.01 per beat.",
        remark="A wide fit can agree because the model is steeper than hearts at low frequencies "
        "and shallower at high frequencies.",
    ),
    Claim(
        key="ivanov.model_increments",
        source="Ivanov et al., Fig. 2d",
        statement="The spectrum of the model's increments rises in proportion to f.",
        paper_value="an exponent close to 1",
        agrees=(0.9, 1.1),
        ways=crossed(increment_slope, READINGS, FITS),
        upshot="The slope is near 1 from 0.01 to 0.1 per beat, but with the paper's σ it is "
        "less than 1 over every wider range of frequencies that we fitted.",
    ),
    Claim(
        key="ivanov.heart_increments",
        source="Ivanov et al., Fig. 2d",
        statement="The spectrum of a healthy heart's increments rises in proportion to f.",
        paper_value="an exponent close to 1",
        agrees=(0.9, 1.1),
        ways=crossed(increment_slope, _ALL_HEARTS, FITS),
        other_recordings=True,
        upshot="The slope should be 1, but fits that stop at 0.1 per beat give about 0.9, and "
        "fits to the whole spectrum give clearly less.",
    ),
    Claim(
        key="ivanov.model_drift",
        source="Ivanov et al., Fig. 2c",
        statement="The model's spectrum has crossovers: β differs from one decade to another.",
        paper_value="in words; we ask that the mean β range over 0.2 or more in three decades",
        agrees=(0.2, np.inf),
        ways={reading: partial(drift, model) for reading, model in READINGS.items()},
    ),
    Claim(
        key="ivanov.model_true_scaling",
        source="Ivanov et al., Fig. 2d",
        statement="Taking increments removes the model's crossovers.",
        paper_value="in words; we ask that the range of β over three decades be halved at least",
        agrees=(-np.inf, 0.5),
        ways={reading: partial(drift_left, model) for reading, model in READINGS.items()},
        remark=_TILT,
    ),
    Claim(
        key="ivanov.heart_true_scaling",
        source="Ivanov et al., Figs. 2c and 2d",
        paper_value="in words; we ask that the range of β over three decades be halved at least",
        agrees=(-np.inf, 0.5),
        ways={people: partial(drift_left, cohort) for people, cohort in PEOPLE.items()},
        other_recordings=True,
        remark=_TILT,
        statement="A heart's β changes from decade to decade for the intervals, but not for the "
        "increments.",
    ),
]
