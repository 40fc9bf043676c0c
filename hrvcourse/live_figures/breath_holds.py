"""Breath-holds that fan out as a free walk or on a leash, under the six recorded ones."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hrvlib._arguments import Floats

from ..holds import breathing_pieces, hold_alpha, plot_fan
from ..plots import BLUE, RED, panels

HOLDS, BEATS, STEP = 45, 30, 25


def leashed_walk(steps: Floats, leash: float) -> Floats:
    """Walk from zero, and lose the share ``leash`` of the distance from zero at each step."""
    x = np.zeros(len(steps) + 1)
    for beat, step in enumerate(steps):
        x[beat + 1] = (1 - leash) * x[beat] + step
    return x


def _recorded() -> list[Floats]:
    return [1000 * (rr - rr[0]) for rr in breathing_pieces("hold")]


def data() -> dict[str, Any]:
    """The recorded holds less their first interval, in milliseconds, and the starting values."""
    recorded = [hold.round(2) for hold in _recorded()]
    return {"recorded": recorded, "holds": HOLDS, "beats": BEATS, "step": STEP}


def draw(leash: float = 0.3, recorded: bool = True) -> Figure:
    """The same random steps with no leash and with one, under the holds if ``recorded``."""
    steps = np.random.default_rng(0).normal(0, STEP, (HOLDS, BEATS - 1))
    fig, axes = panels(1, 2, height=3.2, sharey=True)
    for ax, (name, pull) in zip(axes, [("No leash", 0), (f"Leash {leash}", leash)], strict=True):
        holds = [leashed_walk(row, pull) for row in steps]
        plot_fan(ax, holds, color=RED, alpha=0.45, label="simulated")
        if recorded:
            plot_fan(ax, _recorded(), color=BLUE, lw=1.1, label="recorded")
        ax.set_title(f"{name}: α = {hold_alpha(holds):.2f}")
    axes[0].set_ylabel("interval − first interval (ms)")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return fig
