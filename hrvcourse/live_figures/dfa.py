"""DFA of a recorded series that the reader can bend and spike."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hrvlib import dfa, load_hour

from ..plots import BLUE, RED, panels, plot_dfa

LENGTH, WINDOW = 512, 32
SCALES = np.rint(np.geomspace(4, 128, 16)).astype(int)


def data() -> dict[str, Any]:
    """The recorded hour in whole milliseconds, and the windows' lengths."""
    hour = np.rint(1000 * load_hour().rr).astype(int)
    return {"hour": hour, "length": LENGTH, "scales": SCALES, "window": WINDOW}


def draw(window: int = WINDOW) -> Figure:
    """The series, its running sum with a line in each window, and F(n)."""
    rr = load_hour().rr[:LENGTH]
    profile = np.cumsum(rr - rr.mean())
    fig, axes = panels(2, 2, height=3.4, width_ratios=[3, 2])
    top, bottom = axes[:, 0]
    for ax in axes[:, 1]:
        ax.remove()
    right = fig.add_subplot(top.get_gridspec()[:, 1])
    top.plot(rr, color=BLUE, lw=0.6)
    top.set(title="Recorded intervals", ylabel="interval (s)", xticklabels=[])
    bottom.plot(profile, color=BLUE, lw=1)
    for beats in np.arange(LENGTH).reshape(-1, window):
        line = np.polyval(np.polyfit(beats, profile[beats], 1), beats)
        bottom.fill_between(beats, profile[beats], line, color=RED, alpha=0.4, lw=0)
        bottom.plot(beats, line, color=RED, lw=1)
    bottom.set(title=f"Windows of {window} beats", xlabel="beat number", ylabel="running sum (s)")
    curve = dfa(rr, SCALES)
    plot_dfa(right, curve, color=BLUE)
    right.plot(window, curve.fluctuation[curve.scales == window], "o", color=RED, ms=8)
    right.set(title=f"α = {curve.exponent():.2f}", xlabel="window n (beats)")
    return fig
