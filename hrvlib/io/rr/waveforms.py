"""A column holds intervals only if it behaves like a heart's, and its file says nothing else."""

import numpy as np

from ..tables import names
from ..tables.files import WaveformError
from ..tables.source import Options
from ..tables.table import Column, Table, survey
from .behaviour import FEWEST, HEART, NO_HEART, judge_series
from .clocks import evenly_spaced
from .columns import choose_column
from .gaps import clock_pace
from .units import could_be_rate, is_possible

TO_FIND_BEATS = ". To find the beats of an ECG, use "
_INSIST = " (only if you know that it holds intervals, set insist)"


def waveform_error(evidence: str, arguments: str = "rate=..., channel=...") -> WaveformError:
    return WaveformError(
        f"this is a waveform, not a list of intervals: {evidence}{TO_FIND_BEATS}"
        f"read_ecg(path, {arguments}); for a pulse wave, read_pulse"
    )


def judge_table(table: Table, options: Options) -> tuple[str, ...]:
    """Refuse a table of samples, and return a caution if its intervals are in doubt.

    This comes before any advice on units or columns, which would lead from a signal to nonsense.
    """
    columns = survey(table)
    try:
        suspects = [choose_column(table, columns, options.column)]
    except ValueError:
        suspects = []
    is_clear = bool(suspects) and not suspects[0].rises
    if not is_clear and options.column is None:
        # A log of the heart's rate is refused as that, and flags are no signal.
        level = [each for each in columns if not each.rises and np.unique(each.sample).size > 5]
        suspects = [each for each in level if not _is_rate_log(each, options)][:16]
    elif not is_clear or _is_rate_log(suspects[0], options):
        return ()
    if not options.insist and _is_log(table, columns, suspects):
        raise waveform_error(f"its rows are a sensor's samples{_INSIST}")
    is_vouched = options.insist or any(names.names_intervals(each.name) for each in suspects)
    for column in suspects:
        verdict, why = judge_series(table.numbers(column.index)[0])
        # Each thing that the file says against a column takes its verdict one step further.
        against = {} if is_vouched else _objections(table, column, columns, options)
        why = ", and ".join([why] * (verdict > HEART) + [each for each in against if against[each]])
        verdict += sum(against.values())
        if verdict >= NO_HEART and not is_vouched:
            raise waveform_error(f"{table.label(column.index)} {why}{_INSIST}")
        if is_clear and verdict > HEART:
            return (f"caution: {table.label(column.index)} may not be heartbeats: it {why}",)
    return ()


def _is_log(table: Table, columns: list[Column], suspects: list[Column]) -> bool:
    """A sensor's log may start flat, or have the last interval on every row."""
    clocks = [each for each in columns if each.is_clock and _ticks(each, astray=True)]
    if not clocks or table.lines.size < FEWEST:
        return False
    held = [
        each for each in suspects if np.count_nonzero(np.diff(each.sample)) < each.sample.size / 5
    ]
    is_flat = not suspects and any(map(names.names_sensor, table.names))
    return is_flat or any(not _keeps_pace(clocks[0], each, 1) for each in held)


def _is_rate_log(column: Column, options: Options) -> bool:
    is_rate = names.names_rate(column.name) and could_be_rate(column.median)
    return is_rate and not options.unit and "pulse" not in column.name.lower()


def _objections(
    table: Table, column: Column, columns: list[Column], options: Options
) -> dict[str, int]:
    """Return what a file can say against a column, and the weight with which this one does."""
    long = column.sample.size >= FEWEST
    clocks, rate = [each for each in columns if long and each.is_clock], options.rate or 1
    astray = bool(clocks) and not any(_keeps_pace(each, column, rate) for each in clocks)
    is_guess = options.column is None and any(each.is_named_clock for each in clocks)
    return {
        f"comes with a sampling rate of {table.preamble.rate:g} Hz": table.preamble.rate > 0,
        "is named as a sensor's signal": long and names.names_sensor(column.name),
        "holds voltages": 2 * (long and names.names_voltage(column.name)),
        "does not keep pace with the clock beside it": astray * (1 + is_guess),
        "has rows that come too fast or too evenly": any(_ticks(each, astray) for each in clocks),
    }


def _keeps_pace(clock: Column, column: Column, rate: float) -> bool:
    """Whether the clock advances by each value, in any unit that either of them can have."""
    values = np.resize(np.abs(column.sample) + 1e-9, clock.sample.size)
    readings = (values, values / 1000, values / rate, 60 / values)
    beats = [rr for rr in readings if is_possible(float(np.median(rr)))] or readings
    paces = [pace for rr in beats for pace in clock_pace(clock.sample, rr)]
    return any(0.8 < pace / size < 1.25 for pace in paces for size in names.PER_SECOND.values())


def _ticks(clock: Column, astray: bool) -> bool:
    """Whether a clock is surely a sampler's: faster than any heart, or perfectly even."""
    per_second = names.PER_SECOND.get(clock.time_unit or "", 0)
    is_fast = np.ptp(clock.sample) < names.POSSIBLE[0] * per_second * clock.sample.size
    return bool(is_fast or (astray and evenly_spaced(clock.sample) and not clock.counts))
