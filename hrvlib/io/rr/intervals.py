"""A table becomes a recording: every cell is checked, and every inference is noted."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from ..._arguments import Floats, Integers
from ...recording import Recording
from ..tables.cells import each_line, is_empty, quoted
from ..tables.limits import check_size
from ..tables.names import names_intervals, names_rate, names_samples, unit_in
from ..tables.packets import one_beat_a_row
from ..tables.source import Options
from ..tables.table import Column, Table, survey
from .clocks import evenly_spaced, read_clock, set_start, zero_of
from .columns import choose_column, clock_candidates
from .gaps import NO_CLOCK, counts_1024ths, with_clock
from .units import to_seconds
from .waveforms import judge_table

# In seconds: the longest dropout that an interval may span.
_LONGEST = 86400


def read_tables(tables: Iterator[Table], options: Options) -> Recording:
    """Read the intervals, and their times if the file has them."""
    unit, column, rate, _ = options
    table = one_beat_a_row(_joined(tables, options), column)
    columns = survey(table)
    chosen = choose_column(table, columns, column)
    values, marks = chosen.parse(table)
    rows = _rows_with_values(table, chosen, values)
    notes = table.notes + ((marks,) if marks else ())
    if len(table.columns) > 1:
        notes += (f"values from {table.label(chosen.index)} of {len(table.columns)}",)
        table.refuse_footer(columns)
        _refuse_split_numbers(table, chosen)
    if skipped := values.size - rows.size:
        first = table.where(int(np.isnan(values).argmax()))
        notes += (f"rows with an empty cell there passed over: {skipped}, the first on {first}",)
    values = values[rows]
    if not (unit or rate) and names_samples(chosen.name) and not (values % 1).any():
        raise ValueError(
            f"{table.label(chosen.index)} seems to count ECG samples; set rate to the sampling "
            "rate in Hz or, if the values are milliseconds, set unit to ms"
        )
    if chosen.rises:
        return _from_beat_times(table, chosen, values, rows, options, notes)
    if len(table.columns) == 1 and not chosen.name:
        if values[0] == 0 and values[1:].any():
            notes += (f"the 0 on {table.where(rows[0])} was taken for a header, as pandas writes",)
            values, rows = values[1:], rows[1:]
        if not (unit or rate) and marks == "decimal commas":
            _refuse_label_and_ms(table, values, rows)

    if unit is None and names_rate(chosen.name) and unit_in(chosen.name) in (None, "bpm"):
        raise ValueError(
            f"{table.label(chosen.index)} holds heart rates, not intervals. Export the RR "
            "intervals; or, only if each row is the rate of one beat, set unit to bpm"
            + ("; or, if the name is wrong, set unit to ms" if chosen.median > 500 else "")
        )
    if (impossible := (values < 0) | (values > 1e15) | ((values == 0) & (unit == "bpm"))).any():
        raise table.bad_cell(chosen.index, rows[impossible.argmax()], "no heartbeat can have")
    rr, unit_note = to_seconds(values, options, unit_in(chosen.name))
    if (endless := rr > _LONGEST).any():
        raise table.bad_cell(chosen.index, rows[endless.argmax()], "would be over a day long")
    guessed = column is None and not names_intervals(chosen.name)
    candidates = clock_candidates(columns, chosen) if rr.size > 1 else []
    for candidate in candidates:
        clock, zero, clock_notes = read_clock(table, candidate, rows, rr, column is None, guessed)
        notes += clock_notes
        if clock is None:
            continue
        if unit is None and unit_note.startswith("unit: ms") and counts_1024ths(clock, rr):
            rr, unit_note = values / 1024, "unit: 1/1024 s, as the clock shows"
        return set_start(with_clock(rr, clock, (*notes, unit_note)), zero)
    if guessed and (rising := [each for each in candidates if each.rises]):
        raise ValueError(
            f"{table.label(chosen.index)} does not keep pace with the times in "
            f"{table.label(rising[0].index)}; set column to {chosen.index + 1} if it holds the "
            f"intervals, or to {rising[0].index + 1} if the times are those of the beats"
        )
    skips = np.diff(rows) > 1
    if counter := next((each for each in columns if each.counts and each is not chosen), None):
        skips |= np.diff(counter.parse(table)[0][rows]) > 1
        if skips.any():
            notes += (f"gaps are where {table.label(counter.index)} skips a number",)
    after_gap = np.append(False, skips)
    return Recording(rr, after_gap=after_gap, notes=(*notes, unit_note, NO_CLOCK), unit="s")


def _joined(tables: Iterator[Table], options: Options) -> Table:
    """Join a file's tables, once the first has shown that they hold no waveform."""
    first, parts = next(tables), []
    notes = first.notes + judge_table(one_beat_a_row(first, options.column), options)
    size = rows = 0
    for table in chain([first], tables):
        size, rows = size + sum(map(len, table.columns)), rows + table.lines.size
        check_size(size, rows, rows * len(table.names))
        parts.append(table)
        for line, row in table.overfull:
            raise ValueError(
                f"{table.place} {line} has {len(row)} cells ({quoted(' | '.join(row))}) where the "
                f"others have {len(table.names)}; correct it, or name every column in a header"
            )
    if remarks := first.remarks:
        where = f"{first.place} {min(remarks)}"
        notes += (f"comments (#) passed over: {len(remarks)}, the first on {where}",)
    columns = list(map("\n".join, zip(*(each.columns for each in parts), strict=True)))
    lines = np.concatenate([each.lines for each in parts])
    return replace(first, data=columns, lines=lines, notes=notes)


def _rows_with_values(table: Table, column: Column, values: Floats) -> Integers:
    """Return the rows that have a value. The others may only be empty cells in rows of data."""
    missing = np.isnan(values)
    if missing.any():
        rows = map("".join, zip(*map(each_line, table.columns), strict=True))
        has_data = np.fromiter((bool(re.search(r"\d", row)) for row in rows), bool)
        if (bad := missing & ~(is_empty(table.columns[column.index]) & has_data)).any():
            row, order = int(bad.argmax()), (column.index, *range(len(table.columns)))
            filled = next(index for index in order if table.cell(index, row).strip())
            raise table.bad_cell(filled, row, "is not a usable number")
    return np.flatnonzero(~missing)


def _refuse_split_numbers(table: Table, column: Column) -> None:
    """Where commas both separate columns and mark decimals, 1,062 must not become 62."""
    cells = "\n" + table.columns[column.index] + "\n"
    if found := re.search(r"\n0\d\d?\n", cells):
        row = cells.count("\n", 0, found.start())
        problem = "looks like the end of a number cut at its comma (separate columns by semicolons)"
        raise table.bad_cell(column.index, row, problem)


def _refuse_label_and_ms(table: Table, values: Floats, rows: Integers) -> None:
    """Lines that all read like 1,812 are a very slow heart, or subject 1 at an ordinary rate."""
    if values.min() >= 1 and np.ptp(values // 1) == 0 and np.median(values % 1) >= 0.5:
        problem = "could be seconds or two columns; set unit to s, or set column to 2"
        raise table.bad_cell(0, rows[0], problem)


def _from_beat_times(
    table: Table,
    column: Column,
    times: Floats,
    rows: Integers,
    options: Options,
    notes: tuple[str, ...],
) -> Recording:
    steps = np.diff(times)
    kind = f"{table.label(column.index)} keeps rising, so it holds times and not intervals"
    if steps.size < 2 or evenly_spaced(times) or options.unit == "bpm":
        raise ValueError(
            f"{kind}, but they are not those of heartbeats; export one interval a row"
            + (", or set column to the intervals" if len(table.columns) > 1 else "")
        )
    if (backwards := steps < 0).any():
        row = rows[backwards.argmax() + 1]
        raise table.bad_cell(column.index, row, "is earlier than the beat time before it")
    if np.median(steps) <= 1 and not (steps % 1).any():
        raise ValueError(f"{kind}, but in whole seconds, which is too coarse; export the intervals")
    options = Options() if column.stamp else options
    try:
        rr, unit_note = to_seconds(steps, options, column.time_unit, of_times=True)
    except ValueError as error:
        raise ValueError(f"{kind}. As for their differences, {error}") from None
    notes += ("the values are beat times; the intervals are their differences",)
    notes += () if column.stamp else (unit_note,)
    zero = zero_of(table, column, rows[0], times[0], steps.sum() / rr.sum(), 0)
    if "inferred" in unit_note and zero is None and not (times % 1).any():
        notes += ("caution: these may be sample numbers; if so, set rate to the sampling rate",)
    return set_start(Recording(rr, notes=notes, unit="s"), zero)
