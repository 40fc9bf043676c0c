"""Sliders and animations that work under a live kernel and on the static site alike."""

import gc
import io
import itertools
import json
import math
import os
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any

from . import accounts
from ._frames import Draw, Frames, data_url, draw_for_dense_screens, drawn, size_on_the_page, webp

# The site draws every frame in every build.
_MOST_FRAMES = 240
Places = tuple[int, ...]


def explore(
    draw: Draw,
    *,
    labels: dict[str, str] | None = None,
    start: dict[str, Any] | None = None,
    **choices: Iterable[Any],
) -> None:
    """Show a figure with a slider for each of its parameters.

    Every frame keeps the layout of the starting one, so give the axes fixed limits.

    In Jupyter the sliders are ipywidgets. With ``HRVLIB_SLIDERS=static``, as in the site's build,
    up to 240 frames are drawn beforehand and shown by HTML range inputs; ``sample`` draws only
    three or four of them. With ``check``, ``draw`` is first called at every position, because an
    error inside a widget's callback would not fail its cell.

    Parameters
    ----------
    draw : callable
        Takes the parameters as keywords and returns a matplotlib figure.
    labels : dict, optional
        Text beside each slider. The default is the parameter's name.
    start : dict, optional
        Value at which each slider starts. The default is its first.
    **choices : list
        Two or more values for each parameter.
    """
    _show(draw, _sliders(choices, labels or {}, start or {}), fps=None)


def animate(
    draw: Draw,
    *,
    labels: dict[str, str] | None = None,
    start: dict[str, Any] | None = None,
    fps: float = 8,
    **steps: Iterable[Any],
) -> None:
    """Show a figure with one slider and a button that plays it, at ``fps`` frames a second.

    It is called as `explore` is, as in ``animate(draw, beat=range(40))``, and starts paused.
    """
    if len(steps) != 1:
        raise ValueError("give one parameter to step through, as in animate(draw, beat=range(40))")
    if not 0 < fps <= 60:
        raise ValueError(f"fps must be above 0 and at most 60, got {fps}")
    _show(draw, _sliders(steps, labels or {}, start or {}), fps)


def for_the_site() -> bool:
    """Whether outputs must work with no kernel behind them."""
    return os.environ.get("HRVLIB_SLIDERS") in ("static", "sample")


if for_the_site():
    draw_for_dense_screens()


def widget_box(children: list[Any], stand_in: str, still: bytes | None = None) -> Any:
    """A column of widgets, saved in a notebook as the PNG ``still`` or the text ``stand_in``."""
    import ipywidgets

    class Box(ipywidgets.VBox):
        def __repr__(self) -> str:
            return stand_in

        def _repr_png_(self) -> bytes | None:
            return still

    return Box(children, layout={"max_width": "620px"})


@dataclass(frozen=True)
class _Slider:
    name: str
    label: str
    values: list[Any]
    start: int

    @property
    def texts(self) -> list[str]:
        """The values, with the fewest digits from three up that tell them apart."""
        for digits in range(3, 13):
            texts = [_text(value, digits) for value in self.values]
            if len(set(texts)) == len(texts):
                break
        return texts


def _text(value: Any, digits: int) -> str:
    if not isinstance(value, float):
        return str(value)
    whole_digits = len(f"{abs(value):.0f}")
    return f"{round(value, 15):z.{max(digits, min(whole_digits, 6))}g}"


def _sliders(
    choices: dict[str, Iterable[Any]], labels: dict[str, str], start: dict[str, Any]
) -> list[_Slider]:
    values = {name: list(each) for name, each in choices.items()}
    if not values or min(map(len, values.values())) < 2:
        raise ValueError("each slider needs two or more values, as in explore(draw, sigma=[1, 2])")
    if not (isinstance(labels, dict) and isinstance(start, dict)):
        raise ValueError("labels and start are dictionaries, as in labels={'sigma': 'noise'}")
    if unknown := (labels.keys() | start.keys()) - values.keys():
        raise ValueError(f"there is no slider named {unknown.pop()!r}, only {', '.join(values)}")
    sliders = []
    for name, each in values.items():
        first = start.get(name, each[0])
        # np.linspace gives 0.30000000000000004 where its caller means 0.3.
        places = [i for i, value in enumerate(each) if _text(value, 12) == _text(first, 12)]
        if first not in each and not places:
            raise ValueError(f"start[{name!r}] must be one of {each}, got {first!r}")
        place = each.index(first) if first in each else places[0]
        sliders.append(_Slider(name, labels.get(name, name), each, place))
    return sliders


def _position(sliders: list[_Slider], places: Places) -> dict[str, Any]:
    return {each.name: each.values[place] for each, place in zip(sliders, places, strict=True)}


def _places_of(sliders: list[_Slider], position: dict[str, Any]) -> Places:
    """Where the sliders stand, if those that ``position`` leaves out stay at their start."""
    start = _position(sliders, tuple(each.start for each in sliders))
    moved = _sliders({each.name: each.values for each in sliders}, {}, start | position)
    return tuple(each.start for each in moved)


def _all_places(sliders: list[_Slider]) -> list[Places]:
    return list(itertools.product(*(range(len(each.values)) for each in sliders)))


def _show(draw: Draw, sliders: list[_Slider], fps: float | None) -> None:
    from IPython.display import display

    # A full garbage collection visits every imported library, and would double a redraw's time.
    # So set aside what is alive now, after freeing what an earlier call set aside.
    gc.unfreeze()
    gc.collect()
    gc.freeze()
    if for_the_site():
        html, cost = _static(Frames(draw), sliders, fps)
        display({"text/html": html}, raw=True, metadata=cost)
        return
    if os.environ.get("HRVLIB_SLIDERS") == "check":
        for places in _all_places(sliders):
            with drawn(draw, _position(sliders, places)):
                pass
    display(_live(Frames(draw), sliders, fps))


def _live(frames: Frames, sliders: list[_Slider], fps: float | None) -> Any:
    import ipywidgets

    @lru_cache(_MOST_FRAMES)
    def png(*places: int) -> bytes:
        buffer = io.BytesIO()
        frames.picture(_position(sliders, places)).save(buffer, "png", compress_level=1)
        return buffer.getvalue()

    # While the kernel is busy the browser holds back all but a slider's latest position.
    controls = [
        ipywidgets.SelectionSlider(
            options=[(text, place) for place, text in enumerate(each.texts)],
            value=each.start,
            description=each.label,
            style={"description_width": "initial"},
            layout={"width": "98%"},
        )
        for each in sliders
    ]
    image = ipywidgets.Image(value=png(*(each.start for each in sliders)))
    problem = ipywidgets.Label()

    def redraw(_change: object) -> None:
        try:
            image.value, problem.value = png(*(control.value for control in controls)), ""
        except Exception as error:
            # Jupyter would only log it, and leave the old figure standing with no word.
            problem.value = f"Not redrawn. {type(error).__name__}: {error}"

    for control in controls:
        control.observe(redraw, "value")
    if accounts.wanted():
        _visit_both_ends(controls, problem)
    buttons = []
    if fps:
        last, first = len(sliders[0].values) - 1, sliders[0].start
        buttons = [ipywidgets.Play(value=first, max=last, interval=round(1000 / fps), repeat=True)]
        ipywidgets.jslink((buttons[0], "value"), (controls[0], "index"))
    children = [*buttons, *controls, problem, image]
    return widget_box(children, "Run this cell to use the sliders.", bytes(image.value))


def _visit_both_ends(controls: list[Any], problem: Any) -> None:
    """Move each slider as a reader would, so that its callback's figures give their accounts."""
    for control in controls:
        start, texts = control.value, [text for text, _ in control.options]
        accounts.tell(f"Slider {control.description!r}: {' '.join(texts)}")
        for place in (0, len(texts) - 1, start):
            control.value = place
            if problem.value:
                raise RuntimeError(f"{control.description} = {texts[place]}: {problem.value}")


def _static(
    frames: Frames, sliders: list[_Slider], fps: float | None
) -> tuple[str, dict[str, float]]:
    """The HTML that book/_static/sliders.js moves, and what all its frames cost to draw."""
    count = math.prod(len(each.values) for each in sliders)
    if count > _MOST_FRAMES:
        raise ValueError(f"these sliders need {count} frames; the most is {_MOST_FRAMES}")
    every = wanted = _all_places(sliders)
    if os.environ.get("HRVLIB_SLIDERS") == "sample":
        wanted = [every[0], tuple(len(each.values) // 2 for each in sliders), every[-1]]
    start = tuple(each.start for each in sliders)
    first = frames.picture(_position(sliders, start))
    urls = {start: data_url("image/webp", webp(first))}
    began = time.process_time()
    for places in wanted:
        if places not in urls:
            urls[places] = data_url("image/webp", webp(frames.picture(_position(sliders, places))))
    cost = {"frames": count, "seconds": (time.process_time() - began) / (len(urls) - 1) * count}

    controls = [
        f"<label><span>{escape(each.label)}</span>"
        f'<span class="value" aria-hidden="true">{escape(each.texts[each.start])}</span>'
        f'<input type="range" min="0" max="{len(each.values) - 1}" value="{each.start}" '
        f'autocomplete="off" data-name="{escape(each.name)}" '
        f'data-values="{escape(json.dumps(each.texts))}"></label>'
        for each in sliders
    ]
    button = f'<button type="button" data-fps="{fps:g}">Play</button>' if fps else ""
    listed = escape(json.dumps([urls.get(places, "") for places in every]))
    return (
        '<div class="hrv-explore tex2jax_ignore mathjax_ignore">'
        f'<img alt="" loading="lazy" {size_on_the_page(first)} '
        f'src="{urls[start]}" data-frames="{listed}">'
        f'<div class="controls">{button}{"".join(controls)}</div><p role="status"></p></div>'
    ), cost
