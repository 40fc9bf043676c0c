"""The figures that set groups of series beside the healthy range of each test."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from hrvlib._arguments import Floats

from .eight_tests import TESTS, pass_marks
from .plots import BLUE, GREY, RED, panels

LABELS = dict(zip(TESTS, ("step", "α1", "α2", "α3", *TESTS[4:]), strict=True))


def plot_groups(
    recorded: Mapping[str, Floats], simulated: Mapping[str, Floats], tests: Sequence[str]
) -> Figure:
    """Draw each group's median and middle 90%, with a panel for each of four tests."""
    groups = {**recorded, **simulated}
    fig, axes = panels(2, 2, height=1.5 + 0.42 * len(groups), sharey=True)
    for ax, test in zip(axes.flat, tests, strict=True):
        column = TESTS.index(test)
        unit, label = (1000, "step (ms)") if test == "step" else (1, LABELS[test])
        ax.axvspan(*unit * pass_marks()[:, column], color=GREY, alpha=0.2, lw=0)
        for row, results in enumerate(groups.values()):
            low, median, high = unit * np.percentile(results[:, column], [5, 50, 95])
            colour, marker = (BLUE, "o") if row < len(recorded) else (RED, "s")
            ax.errorbar(median, row, xerr=[[median - low], [high - median]], c=colour, fmt=marker)
        ax.set(xlabel=label, ylim=(len(groups) - 0.4, -0.6))
        ax.set_yticks(range(len(groups)), list(groups))
        ax.locator_params(axis="x", nbins=5)
    handles = [ax.containers[0], ax.containers[-1]]
    fig.legend(handles, ["recorded", "simulated"], loc="outside upper right", ncols=2)
    return fig


def pass_shares(passed: NDArray[np.bool_]) -> Floats:
    """Return the share of rows that pass each test, and then the share that pass all."""
    return np.append(passed.mean(axis=0), passed.all(axis=1).mean())


def plot_shares(groups: Mapping[str, Floats], title: str) -> tuple[Figure, Axes]:
    """Draw each group's `pass_shares` as a row of percentages. Saved chapters call this."""
    shares = np.array(list(groups.values()))
    fig, ax = panels(height=1.3 + 0.3 * len(groups))
    ax.imshow(shares, cmap="Blues", vmin=0, vmax=1.8, aspect="auto")
    for (row, column), share in np.ndenumerate(shares):
        ax.text(column, row, f"{100 * share:.0f}", ha="center", va="center", size=10)
    for edge in (3.5, 7.5):
        ax.axvline(edge, color="black", lw=0.8)
    ax.set_xticks(range(9), [*LABELS.values(), "all eight"], rotation=90)
    ax.set_yticks(range(len(groups)), list(groups))
    ax.set_title(title, loc="right")
    return fig, ax
