"""The stochastic feedback heart among its levels, and its spectrum against healthy hearts'."""

from dataclasses import asdict
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hrvlib import StochasticFeedback, load_cohort, spectrum
from hrvlib._arguments import Floats

from ..plots import BLUE, GREEN, GREY, PINK, RED, panels, plot_band, plot_spectrum

SHOWN, LONGEST = 2000, 2**15


def _hearts() -> tuple[Floats, Floats]:
    older, younger = load_cohort("healthy"), load_cohort("young")
    return older["frequency"], np.vstack([older["power"], younger["power"]])


def data() -> dict[str, Any]:
    """The paper's model, and the band that holds the middle 80% of the hearts' spectra."""
    frequency, power = _hearts()
    low, high = np.percentile(power, [10, 90], axis=0)
    return {
        "model": asdict(StochasticFeedback()),
        "hearts": {"frequency": frequency, "low": low, "high": high, "count": len(power)},
        "shown": SHOWN,
        "longest": LONGEST,
    }


def draw(parasympathetic: float | None = None) -> Figure:
    """The start of one run among its levels, and the spectrum of the whole run.

    The parasympathetic level jumps, unless it is held at the given number of seconds.
    """
    walker = StochasticFeedback().walker()
    rr, levels = walker.simulate_with_levels(LONGEST, rng=0)
    if parasympathetic is not None:
        levels[1] = parasympathetic
        rr = walker.follow(levels, rng=0)
    fig, (left, right) = panels(1, 2, height=3.2)
    left.plot(levels[2:, :SHOWN].T, color=PINK, lw=0.8, label=["SS"] + [None] * 6)
    left.plot(levels[0, :SHOWN], color=GREY, ls=":", label="SA")
    left.plot(levels[1, :SHOWN], color=GREEN, label="PS")
    left.plot(rr[:SHOWN], color=RED, lw=0.5)
    left.set(title="Model (simulated)", xlabel="beat number", ylabel="interval (s)")
    left.set_ylim(0.15, 1.8)
    left.legend(loc="upper center", ncols=3, handlelength=0.8, columnspacing=0.6)
    plot_band(right, *_hearts(), color=BLUE, label="healthy hearts")
    plot_spectrum(right, spectrum(rr).binned(5), color=RED, label="model")
    right.set(title="Spectrum", xlim=(1e-4, 0.5), ylim=(2e-5, 300))
    right.legend(loc="lower left")
    return fig
