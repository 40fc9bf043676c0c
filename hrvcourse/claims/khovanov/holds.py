"""What the intervals do while the breath is held: Figs. 1, 3 and 4, and Table A1."""

from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from hrvlib._arguments import Floats
from hrvlib.estimators.aggregation import aggregation
from hrvlib.estimators.spectrum import spectrum
from hrvlib.estimators.trends import trend_slopes

from ...cohort.apnoea import b_apart
from ...holds import breathing_pieces, hold_alpha
from ...verdicts import Claim, Kind
from .._runs import seed
from .common import (
    CUTS,
    HOLDS,
    LONG_SESSIONS,
    NIGHTS,
    SIMULATED,
    Segments,
    cut_holds,
    each_cut,
    nights,
    sessions,
)
from .waveless import walks_like


def breathing_power(kind: str, skipped: int = 0) -> Floats:
    """Return each piece's power at the pace of breathing, as a share of normal breathing's."""

    def power(rr: Floats) -> float:
        result = spectrum(np.diff(rr[skipped:]))
        hertz = result.frequency / rr.mean()
        return result.power[(hertz >= 0.15) & (hertz <= 0.4)].mean()

    pieces, normal = (list(map(power, breathing_pieces(each))) for each in (kind, "normal"))
    return np.array(pieces) / np.mean(normal)


def b_overlapping(segments: Segments) -> float:
    """Return b from overlapping sums of 1 to 10 intervals."""
    return aggregation(segments).exponent()


def rank_among_walks(
    segments: Segments, statistic: Callable[[Segments], float], sets: int = 1000
) -> float:
    """Return the percentage of sets of walks like these segments that measure less than they do."""
    rng = np.random.default_rng(seed(5))
    of_walks = [statistic(walks_like(segments, 0, rng)) for _ in range(sets)]
    return float(100 * np.mean(np.less(of_walks, statistic(segments))))


def _rank_of_recorded(way: str, statistic: Callable[[Segments], float]) -> float:
    return rank_among_walks(cut_holds(way), statistic)


def _mean_trend(segments: Segments) -> float:
    slopes = trend_slopes(segments)
    return abs(slopes.mean()) / slopes.std(ddof=1) * np.sqrt(slopes.size)


def _ratio_of_slopes(segments: Segments) -> float:
    return trend_slopes(map(np.diff, segments)).std() / trend_slopes(segments).std()


CLAIMS = [
    Claim(
        key="khovanov.breathing",
        source="Khovanov et al., Fig. 1",
        statement="A hold removes most of the increments' power from 0.15 to 0.4 Hz.",
        quantity="share of the power that is left",
        paper_value="words only; we ask for half or less",
        agrees=(-inf, 0.5),
        other_recordings=True,
        possible=(0, inf),
        upshot="In this band, a hold has a quarter of the power of normal breathing. Without its "
        "first five beats, a hold has only a tenth. But we have only six holds.",
        remark="One person, against 27 s pieces of their own normal breathing. Much of what is "
        "left lies in the first seconds of a hold.",
        ways={
            HOLDS: partial(breathing_power, "hold"),
            "the same, without the first 5 beats": partial(breathing_power, "hold", 5),
        },
    ),
    Claim(
        key="khovanov.hold_alpha",
        source="Khovanov et al., Table A1",
        headline="With the breath held, the interval wanders like a random walk.",
        statement="During a breath-hold, α over 4 to 15 beats is close to a random walk's.",
        quantity="DFA exponent α, 4 to 15 beats",
        paper_value="1.3 to 1.7, with a mean of 1.45",
        paper_number=1.45,
        agrees=(1.3, 1.7),
        other_recordings=True,
        upshot="Our α lies in the paper's range, even without each hold's first five beats, though "
        "not without seven. Six holds fix α only loosely.",
        remark="This α rules out a strong set point. A weak set point or a smooth swing can give "
        "the same α as a random walk.",
        ways={**each_cut(hold_alpha), NIGHTS: partial(nights, "alpha")},
    ),
    Claim(
        key="khovanov.hold_b",
        source="Khovanov et al., Table A1",
        statement="During a breath-hold, the aggregation exponent b is that of a random walk.",
        quantity="rank of b among 1000 sets of walks that start where the holds do (%)",
        paper_value="1.82 to 1.96, against 1.84 ± 0.04 for such walks",
        agrees=(0.5, 99.5),
        digits=1,
        possible=(0, 100),
        other_recordings=True,
        remark="Our six holds, from one person, have b = 1.4, because they all settle at much the "
        "same interval. The nights of sleep apnoea have 1.9, but so do their minutes without "
        "apnoea: any segments that lie at different levels give a b near 2.",
        ways={
            **{way: partial(_rank_of_recorded, way, b_overlapping) for way in CUTS},
            "the six holds, m + 1 terms, no overlap": partial(_rank_of_recorded, HOLDS, b_apart),
        },
    ),
    Claim(
        key="khovanov.trend",
        source="Khovanov et al., Fig. 4a",
        statement="The holds share a drift: their mean slope differs from zero.",
        quantity="its size in standard errors",
        paper_value="words only; we would ask for 2 or more",
        agrees=(2, inf),
        missing=LONG_SESSIONS,
        digits=1,
        remark="Six holds are too few to show a small drift. The nights of sleep apnoea cannot "
        "help, because their segments do not start when the breathing stops.",
        ways={
            HOLDS: lambda: _mean_trend(breathing_pieces("hold")),
            "simulated with no drift": lambda: list(map(_mean_trend, sessions())),
        },
    ),
    Claim(
        key="khovanov.narrow_slopes",
        source="Khovanov et al., Fig. 4",
        statement="The increments' slopes spread less than the intervals' slopes.",
        quantity="ratio of their SDs",
        paper_value="words only; we ask for 0.5 or less",
        agrees=(-inf, 0.5),
        kind=Kind.THEOREM,
        remark="For a walk of M beats the ratio is √10/M, and even for white noise it is only "
        "about √(6/M). So a small ratio says nothing about hearts.",
        ways={
            SIMULATED: lambda: list(map(_ratio_of_slopes, sessions())),
            NIGHTS: lambda: nights("increment_slope_sd") / nights("slope_sd"),
        },
    ),
]
