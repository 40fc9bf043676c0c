"""Inside a chapter's kernel: draw its figures again, to fill their places on the slides.

A page's figure is tall and has small type. Shrunk to fit a slide, it could not be read from the
back of a room.
"""

import base64
import copy
import io
import re
from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from hrvcourse import live_figures, sliders
from hrvcourse._frames import Draw, drawn

# A label of 10 points on the page has 15 on a slide.
_ENLARGED = 1.5
# What the slides want of the cell that is about to run: a figure's options, and its size in points.
views: list[dict[str, Any]] = []


def begin() -> None:
    """From now on, each way of showing a figure shows the `views` instead."""
    setattr(plt, "show", _show_figure)  # noqa: B010
    setattr(sliders, "_show", _show_positions)  # noqa: B010
    setattr(live_figures, "show", _show_stills)  # noqa: B010


def _show_figure() -> None:
    for view in views:
        if view.get("at"):
            raise ValueError("this figure has no slider, so it takes no “at”")
        _send(plt.gcf(), view, moves=False)
    plt.close("all")


def _show_positions(draw: Draw, controls: list[Any], fps: float | None) -> None:
    for view in views:
        places = sliders._places_of(controls, view.get("at", {}))
        words = [f"{each.label}: {each.texts[i]}" for each, i in zip(controls, places, strict=True)]
        with drawn(draw, sliders._position(controls, places)) as figure:
            _send(figure, view, moves=True, setting="; ".join(words))


def _show_stills(_script: object, *, still: Draw, **_: object) -> None:
    for view in views:
        with drawn(still, view.get("at", {})) as figure:
            _send(figure, view, moves=True)


def _send(figure: Figure, view: dict[str, Any], **facts: object) -> None:
    file = io.BytesIO()
    redrawn(figure, view).savefig(file, format="png", dpi=260)
    display({"image/png": base64.b64encode(file.getvalue()).decode()}, raw=True, metadata=facts)


def redrawn(figure: Figure, view: dict[str, Any]) -> Figure:
    """A copy in the view's size, with only the panels that it wants."""
    figure = copy.deepcopy(figure)
    plt.close(figure)
    figure.set_size_inches(*(points / 72 / _ENLARGED for points in view["size"]))
    if "panels" in view or view.get("layout") == "row":
        _rearrange(figure, view.get("panels"), in_a_row=view.get("layout") == "row")
    for old, new in view.get("words", {}).items():
        if not (found := [each for each in figure.findobj(Text) if each.get_text() == old]):
            raise ValueError(f"this figure has no title, label or legend that reads “{old}”")
        for each in found:
            each.set_text(new)
    return figure


def _rearrange(figure: Figure, numbers: list[int] | None, in_a_row: bool) -> None:
    corners = {ax: _corner(ax) for ax in figure.axes}
    panels = sorted(corners, key=corners.__getitem__)
    if numbers and not set(numbers) <= set(range(1, len(panels) + 1)):
        raise ValueError(f"this figure has panels 1 to {len(panels)}, got {numbers}")
    kept = [panels[number - 1] for number in numbers] if numbers else panels
    rows, columns = (
        sorted(set(each)) for each in zip(*map(corners.__getitem__, kept), strict=True)
    )
    grid = figure.add_gridspec(*((1, len(kept)) if in_a_row else (len(rows), len(columns))))
    for place, ax in enumerate(kept):
        row, column = rows.index(corners[ax][0]), columns.index(corners[ax][1])
        row, column = (0, place) if in_a_row else (row, column)
        ax.set_subplotspec(grid[row, column])
        # Shared limits would otherwise shrink to the panels that are left.
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
        if len(kept) < len(panels):
            ax.set_title(re.sub(r"^\([a-z]\) ?", "", ax.get_title("left")), loc="left")
        # A panel that now stands at an edge needs the labels that a neighbour carried for it.
        if row == grid.nrows - 1:
            in_line = [each for each in panels if corners[each][1] == corners[ax][1]]
            ax.set_xlabel(ax.get_xlabel() or in_line[-1].get_xlabel())
            ax.tick_params(labelbottom=True)
        if column == 0:
            in_line = [each for each in panels if corners[each][0] == corners[ax][0]]
            ax.set_ylabel(ax.get_ylabel() or in_line[0].get_ylabel())
            ax.tick_params(labelleft=True)
    dropped = set(panels) - set(kept)
    for ax in dropped:
        figure.delaxes(ax)
    for legend in figure.legends[:]:
        named = {text.get_text() for text in legend.get_texts()}
        if named & _curves_in(dropped) and not named & _curves_in(kept):
            figure.legends.remove(legend)


def _curves_in(panels: Iterable[Axes]) -> set[str]:
    return {label for ax in panels for label in ax.get_legend_handles_labels()[1]}


def _corner(ax: Axes) -> tuple[int, int]:
    spec: Any = ax.get_subplotspec()
    return spec.rowspan.start, spec.colspan.start
