"""Parts of a recording, chosen by elapsed time or by the clock."""

import datetime
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..recording import Recording

_DAY = 86_400
_MOST_WINDOWS = 100_000


class Part(NamedTuple):
    """Seconds from the start of the first interval, the clock at ``begin``, and the beats."""

    begin: float
    end: float
    clock: str | None
    recording: Recording | None


def cut(
    recording: Recording,
    begin: float | datetime.time | None = None,
    end: float | datetime.time | None = None,
    every: float | None = None,
) -> Iterator[Part]:
    """Yield the part between two times, whole or in windows of ``every`` seconds.

    An interval belongs to the window in which it ends. A window with no beats has no recording.
    """
    origin = float(recording.time[0] - recording.rr[0])
    # Rounded, so that a beat exactly on a border does not fall to either side by chance.
    elapsed = np.round(recording.time - origin, 6)
    duration = float(elapsed[-1])
    clock = None if recording.start is None else _seconds(recording.start) + origin
    first, last = _limits(begin, end, clock, duration)
    start, stop = max(first, 0.0), min(last, duration)
    if stop <= start and (begin, end) != (None, None):
        since = "" if clock is None else f" from {_clock_text(clock)}"
        raise ValueError(
            f"that part holds no beats: the recording runs for {duration / 60:.1f} min{since}"
        )
    borders = np.array([start, stop])
    if every:
        if (stop - start) / every > _MOST_WINDOWS:
            raise ValueError(f"that makes over {_MOST_WINDOWS} windows; choose longer ones")
        # Counted from the time asked for, so that files which start late keep the same windows.
        steps = first + every * np.arange(1, math.ceil((stop - first) / every))
        borders = np.array([start, *steps[(steps > start) & (steps < stop)], stop])
    places = np.searchsorted(elapsed, borders, side="right")
    places[borders == 0] = 0
    is_part = (begin, end, every) != (None, None, None)
    for low, high, i, j in zip(borders, borders[1:], places, places[1:], strict=False):
        beats = recording.select(slice(i, j)) if j > i else None
        if beats is not None:
            beats.span = float(high - low) if is_part else recording.span
        yield Part(
            float(low), float(high), None if clock is None else _clock_text(clock + low), beats
        )


def _limits(
    begin: float | datetime.time | None,
    end: float | datetime.time | None,
    clock: float | None,
    duration: float,
) -> tuple[float, float]:
    """Return both ends in elapsed seconds. ``clock`` is the time of day at the start."""

    def next_after(earlier: float, moment: datetime.time) -> float:
        if clock is None:
            raise ValueError(
                f"the file has no time of day, so {moment} cannot be found in it; give the time "
                "since its start, as in 90s, 10min or 1h30min"
            )
        return earlier + (round(_seconds(moment) - clock - earlier, 6) % _DAY or _DAY)

    def until(first: float) -> tuple[float, float]:
        if isinstance(end, datetime.time):
            return first, next_after(first, end)
        return first, math.inf if end is None else end

    if not isinstance(begin, datetime.time):
        return until(begin or 0.0)
    # A time of day comes round daily, and may have passed shortly before the recording began.
    coming = next_after(0, begin)
    passed = coming - _DAY
    if isinstance(end, datetime.time):
        spans = until(coming), until(passed)
        return max(spans, key=lambda span: min(span[1], duration) - max(span[0], 0))
    is_nearer = coming >= duration and -passed < coming - duration
    return until(passed if is_nearer or passed > -1 else coming)


def _seconds(moment: datetime.time) -> float:
    return 3600 * moment.hour + 60 * moment.minute + moment.second + moment.microsecond / 1e6


def _clock_text(seconds: float) -> str:
    minutes, second = divmod(round(seconds) % _DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
