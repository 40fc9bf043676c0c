"""Signals from a table with one sample a row: which columns they are, and when each sample came."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arguments import Floats
from ..tables.cells import each_line
from ..tables.names import PER_SECOND
from ..tables.preamble import stated_rate
from ..tables.source import Options
from ..tables.table import Column, Table, survey
from ..tables.timestamps import clock_reading, time_of_day
from .waveform import ECG_NAME, Channels, Ecg, Wish

_MOST_MISSING = 10**8  # samples that a jump of the clock may add
_PAUSE = 3  # seconds left empty where a recording starts again
# In Hz: no signal is slower than the first, and below the second each stamp counts for itself.
_SLOWEST, _SLOW = 12, 99
# An empty cell, NaN, or a mark such as the "!" that an Arduino prints while its leads are off.
_MISSING = re.compile(r"\W*(n/?an?|null|inf)?\W*", re.IGNORECASE)


class _Timing(NamedTuple):
    """What a clock shows: the rate, and the samples lost after some rows, or else every time."""

    rate: float
    notes: tuple[str, ...] = ()
    lost: tuple[tuple[int, int], ...] = ()
    time: Floats | None = None


def read_samples(wish: Wish, tables: Iterator[Table], options: Options) -> Channels:
    """Read the channels, with the rate that the file states or that a column of times shows."""
    first = next(tables)
    columns = survey(first)
    signals = [each.index for each in columns if _is_signal(each)]
    chosen = wish.choose(first.names, options.column, signals)
    clocks = [each for each in columns if _is_clock(each) and each.index not in chosen]
    # A sensor's own count of time is steadier than the date at which a phone heard of it.
    clock = min(clocks, key=lambda each: bool(each.stamp), default=None)
    parts: dict[int, list[NDArray[np.float32]]] = {index: [] for index in chosen}
    ticks: list[Floats] = []
    restarts, overfull, last = [], first.overfull, first.lines[0]
    for table in chain([first], tables):
        for index, part in parts.items():
            part.append(_samples(table, index))
        restarts += [sum(map(len, ticks)) + row - 1 for row in _restarts(table, last)]
        if clock:
            ticks.append(clock.parse(table)[0])
        else:  # a blank line is a lost sample
            ticks.append(table.lines - np.searchsorted(sorted(table.remarks), table.lines) + 0.0)
        overfull, last = overfull or table.overfull, table.lines[-1]
    table.refuse_footer([each for each in columns if each is clock])
    steps = np.diff(np.concatenate(ticks))
    del ticks
    steps[restarts] = -np.inf
    stated = first.preamble.rate
    timing = _follow_clock(steps, clock, options.rate or stated)
    notes = tuple(note for note in first.notes if note.startswith("text read as")) + timing.notes
    if overfull:
        notes += (f"cells beyond the last column passed over, from {first.place} {overfull[0][0]}",)
    stamps = (clock_reading(each.stamp) for each in columns if each.stamp)
    zero = first.preamble.start or next(stamps, None)
    start = time_of_day(zero[0]) if zero else None
    rate, doubts = _rate(timing, stated, clock)
    notes += () if options.rate else doubts
    channels = []
    for index, note in chosen.items():
        pieces = np.split(np.concatenate(parts.pop(index)), [row + 1 for row, _ in timing.lost])
        holes = [np.full(count, np.nan, np.float32) for _, count in (*timing.lost, (0, 0))]
        samples = np.concatenate(list(chain(*zip(pieces, holes, strict=True))))
        channels.append(Ecg(samples, rate, "", note, start, first.names[index], timing.time))
    return Channels(channels, notes)


def _is_clock(column: Column) -> bool:
    """A clock that ticks only once in many samples hardly seems to rise."""
    steps, is_named = np.diff(column.sample), column.is_named_clock or column.time_unit
    return column.is_clock or bool(is_named and steps.any() and (steps >= 0).all())


def _rate(timing: _Timing, stated: float, clock: Column | None) -> tuple[float, tuple[str, ...]]:
    """Return the rate and any caution. A logger can fall short of the rate that it states."""
    if not (clock and timing.rate) or timing.time is not None:
        return timing.rate or stated, ()
    may_count_rows = clock.counts and not clock.time_unit
    if not stated:
        guess = "caution: the times step by 1, and were taken for ms; if they count rows, set rate"
        return timing.rate, (guess,) * may_count_rows
    error = abs(np.log10(timing.rate / stated))
    # 3% allows for ticks of 1/1024 s. Unitless times that are ten times off are in another unit.
    if error < 0.013 or may_count_rows or (error > 0.98 and not clock.time_unit):
        return stated, ()
    clash = f"the file states {stated:g} Hz, but its times show {timing.rate:.4g} Hz"
    return timing.rate, (f"caution: {clash}, which was used; set rate if the times are wrong",)


def _is_signal(column: Column) -> bool:
    steps = np.diff(column.sample, prepend=np.nan)
    counts = np.mean(steps > 0) > 0.9 or np.mean(steps == 1) > 0.8
    # A digital input has two values at most; so has an ECG that starts flat.
    varies = np.unique(column.sample).size > 2 or bool(ECG_NAME.search(column.name))
    return varies and not (counts or column.is_named_clock or column.is_clock)


def _samples(table: Table, index: int) -> NDArray[np.float32]:
    values = table.numbers(index)[0]
    if isinstance(data := table.data[index], str) and np.isnan(values).any():
        cells = list(each_line(data))
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if not _MISSING.fullmatch(cells[row][:100]):
                raise table.bad_cell(index, row, "is not a number")
    with np.errstate(over="ignore"):
        return values.astype(np.float32)


def _restarts(table: Table, after: int) -> list[int]:
    """Return the rows that follow a repeated header, below the line ``after``."""
    rows = []
    for line, text in table.remarks.items():
        if after < line < table.lines[-1] and (rate := stated_rate(text)):
            if abs(table.preamble.rate / rate - 1) > 1e-3:
                raise ValueError(f"the rate changes on {table.place} {line}; split the file there")
            rows.append(int(table.lines.searchsorted(line)))
    return rows


def _follow_clock(steps: Floats, clock: Column | None, known_rate: float) -> _Timing:
    """Find the rate and the lost samples from the steps of a clock, or of the lines' numbers."""
    note = f"column {clock.index + 1} was read as the time" if clock else "the file has blank lines"
    rising = steps[:100_000][steps[:100_000] > 0]
    if not rising.size:
        return _Timing(0)
    usual = np.median(rising)
    back, ordinary = steps < -2.5 * usual, np.abs(steps) <= (2.5 if clock else 1) * usual
    step = steps.mean(where=ordinary)
    repeats = np.mean(steps == 0)
    is_batched = repeats > 0.1
    typical = step if is_batched and step > 0 else usual
    # Units are a factor of 1000 apart, so the first that gives a signal's rate is the one.
    likely = next((size for size in PER_SECOND.values() if size / typical >= _SLOWEST), 1)
    per_second = PER_SECOND.get(clock.time_unit or "", likely) if clock else 0
    is_slow = clock and (known_rate or per_second / usual) < _SLOW
    if is_slow and not is_batched and (steps >= 0).all() and np.ptp(steps) > 0.2 * usual:
        time = np.append(0, steps.clip(usual / 1e4).cumsum() / per_second)
        return _Timing(per_second / usual, (f"{note}, and is uneven",), time=time)
    leaps = np.mean(~ordinary & ~np.isnan(steps)) > 0.02
    if clock and (leaps or repeats > 0.4 or step <= 0):
        if not back.any() and (timing := _follow_batches(steps, usual, per_second, note)):
            return timing
        unused = f"{note}, but it is uneven or runs backwards, so it was not used"
        surplus = np.nansum(steps[~back]) / per_second * known_rate / steps.size - 1
        lost_some = f"caution: the times show that about {surplus:.0%} of the samples are missing"
        return _Timing(0, (unused, lost_some) if 0.02 < surplus < 1 else (unused,))
    # Rounded times step by two sizes. Exact ones show even a single lost sample.
    if np.mean(abs(steps - step) > 0.2 * step) <= 0.02:
        step = steps.mean(where=(ordinary := np.abs(steps) <= 1.5 * step))
    jumps = np.flatnonzero((steps > 0) & ~ordinary | back)
    pause = np.rint(_PAUSE * (known_rate or per_second / step))
    lost = np.where(back[jumps], pause, np.rint(steps[jumps] / step) - 1)
    if lost.sum() > _MOST_MISSING:
        raise ValueError(
            f"its clock leaps ahead after sample {jumps[lost.argmax()] + 1}; split the file there"
        )
    notes: tuple[str, ...] = (note,) if clock else ()
    if missing := lost[~back[jumps]].sum():
        notes = (f"{note}, and shows {missing:.0f} samples missing",)
    if back.any():
        notes += (f"restarts, each taken for a pause of {_PAUSE} s: {back.sum()}",)
    return _Timing(per_second / step, notes, tuple(zip(jumps, lost.astype(int), strict=True)))


def _follow_batches(steps: Floats, usual: float, per_second: float, note: str) -> _Timing | None:
    """A computer stamps samples in batches as they arrive. But for dropouts, it keeps pace."""
    ticks = np.flatnonzero(steps > 0)
    if ticks.size < 2 or np.isnan(steps).any():
        return None
    # Each whole batch has its number of rows, and the time until the next.
    rows, spans = np.diff(ticks), np.diff(steps.cumsum()[ticks])
    size = np.median(rows)
    regular = (abs(rows - size) <= 1 + size / 20) & (abs(spans - usual) < 0.2 * usual)
    step = spans[regular].sum() / max(rows[regular].sum(), 1)
    if regular.mean() > 0.8 and (extra := (spans / step - rows) * ~regular).min() > -size / 3:
        # Steady packets show every one that was lost, and no late one was made up for.
        choices = [extra * (extra > size / 3)]
    else:
        choices = [0 * spans, (spans - usual) / usual * size * (spans > 4 * usual)]
    for lost in choices:
        step = spans.sum() / (rows + lost).sum()
        lag = (spans - (rows + lost) * step).cumsum()
        if step > 0 and np.ptp(lag) < 4 * usual and lost.sum() < _MOST_MISSING:
            note += "; the rate is its average"
            note += f", and it shows {lost.sum():.0f} samples missing" if lost.any() else ""
            holes = zip(ticks[1:][lost > 0], np.rint(lost[lost > 0]).astype(int), strict=True)
            return _Timing(per_second / step, (note,), tuple(holes))
    return None
