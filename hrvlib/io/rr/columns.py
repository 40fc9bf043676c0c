"""Which column holds the intervals, and which the clock, judged from the first rows."""

import numpy as np

from ..tables.cells import quoted
from ..tables.names import evident_unit, names_intervals, names_other, names_rate, names_signal
from ..tables.table import Column, Table
from .units import could_be_rate


def choose_column(table: Table, columns: list[Column], wanted: str | int | None) -> Column:
    """Return the column of intervals or, if there is nothing else, of beat times."""
    if wanted is not None:
        return _column_asked_for(table, columns, wanted)
    headed = [index for index, name in enumerate(table.names) if names_intervals(name)]
    if headed and all(each.index not in headed and each.rises for each in columns):
        raise ValueError(
            f"{table.label(headed[0])} is mostly empty or not numbers; give one interval a row"
            + (f" or, for beat times, set column to {_choices(table, columns)}" if columns else "")
        )
    if len(columns) == 1 and not names_signal(columns[0].name):
        return columns[0]
    level = [each for each in columns if not each.rises and not each.counts]
    named = [each for each in level if names_intervals(each.name)]
    unnamed = [each for each in level if not names_other(each.name) and not _is_flag(each)]
    pool = named or unnamed
    if len(pool) > 1:
        evident = [each for each in pool if evident_unit(each.median)]
        pool = evident or [each for each in pool if could_be_rate(each.median)] or pool
    if not pool:
        pool = [each for each in level if names_rate(each.name)]
    if not pool and all(map(_is_flag, level)):
        times = [each for each in columns if each.rises and not each.counts]
        pool = times or [each for each in level if evident_unit(each.median) == "ms"]
    if len(pool) == 1:
        return pool[0]
    problem = "several columns could hold" if pool else "no column clearly holds"
    raise ValueError(f"{problem} the intervals; set column to {_choices(table, pool or columns)}")


def clock_candidates(columns: list[Column], intervals: Column) -> list[Column]:
    """Return the columns that may be a clock: time stamps first, then those named as times."""
    others = [each for each in columns if each is not intervals]
    clocks = [each for each in others if each.is_named_clock or (each.rises and not each.counts)]
    # A phone's date and time show the gaps that a running sum of the intervals hides.
    absolute = [each for each in clocks if each.stamp or each.sample[0] > 1e9]
    return sorted(clocks, key=lambda each: (each not in absolute, not each.is_named_clock))


def _is_flag(column: Column) -> bool:
    values = column.sample
    constant = values.size > 10 and np.ptp(values) == 0
    return bool(constant or (column.median < 20 and not (values % 1).any()))


def _column_asked_for(table: Table, columns: list[Column], wanted: str | int) -> Column:
    if isinstance(wanted, int):
        matches = [each for each in columns if each.index == wanted - 1]
    else:
        name = " ".join(wanted.split())
        matches = [each for each in columns if each.name == name] or [
            each for each in columns if each.name.casefold() == name.casefold()
        ]
    if len(matches) == 1:
        return matches[0]
    problem = "several columns are named" if matches else "there is no column of numbers"
    shown = wanted if isinstance(wanted, int) else quoted(wanted)
    raise ValueError(f"{problem} {shown}; set column to {_choices(table, matches or columns)}")


def _choices(table: Table, columns: list[Column]) -> str:
    labels = [
        table.label(each.index).removeprefix("column ") for each in columns if not each.counts
    ]
    return " or ".join(labels[:12]) or "one that holds numbers (this file has none)"
