"""Blood pressure as a ball in the baroreflex's valley, above the histogram that it fills."""

from dataclasses import asdict
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hrvlib import Baroreflex

from ..plots import GREEN, GREY, RED, panels


def data() -> dict[str, Any]:
    """The constants of the paper's two groups of rats."""
    return {"intact": asdict(Baroreflex.control()), "cut": asdict(Baroreflex.denervated())}


def draw(beats: int = 2000) -> Figure:
    """The ball after so many beats, and the densities with the nerves intact and cut."""
    intact, cut = Baroreflex.control(), Baroreflex.denervated()
    path, p = intact.simulate(beats, rng=0), np.linspace(-14, 26, 200)
    fig, (top, bottom) = panels(2, 1, height=3.4, sharex=True)
    top.plot(p, intact.potential(p), color=GREY)
    trail = path[-20:]
    top.plot(trail, intact.potential(trail) + 1, "o", color=RED, alpha=0.2, ms=7, mew=0)
    top.plot(trail[-1], intact.potential(trail[-1]) + 1, "o", color=RED, ms=11)
    top.set(title="A ball in a valley (simulated)", ylabel="potential U", ylim=(0, 14))
    bottom.hist(path, np.arange(-14, 27), density=True, color=RED, alpha=0.45)
    bottom.plot(p, intact.pdf(p), color=GREY, label="predicted")
    bottom.plot(p, cut.pdf(p), color=GREEN, ls="--", label="with the nerves cut")
    bottom.set(xlabel="pressure p (rescaled units)", ylabel="density", xlim=(-14, 26))
    bottom.legend(loc="upper right")
    return fig
