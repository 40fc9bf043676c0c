"""A table of cells, which is what most formats are read into."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arguments import Floats, Integers
from .cells import each_line, is_value, parse_numbers, quoted
from .names import evident_unit, names_time, time_unit_in
from .preamble import Preamble
from .timestamps import is_timestamp, parse_timestamps

Row: TypeAlias = list[str]
# A long file comes as many tables of this many rows, since a night of ECG would not fit in one.
TABLE_ROWS = 2**16
_SAMPLE_ROWS = 2000
_SUMMARY = re.compile(r"(?i)((grand )?totals?|sum|mean|average|median):?")


@dataclass(frozen=True, eq=False)
class Table:
    """Named columns, each an array or a string with one cell a line, and each row's line.

    ``remarks`` holds the comments and repeated headers met so far in the file, by line, and
    ``overfull`` the first rows with more cells than there are columns.
    """

    names: list[str]
    data: Sequence[str | NDArray[Any]]
    lines: Integers
    notes: tuple[str, ...] = ()
    place: str = "line"
    preamble: Preamble = field(default_factory=Preamble)
    remarks: dict[int, str] = field(default_factory=dict)
    overfull: Sequence[tuple[int, Row]] = ()

    @cached_property
    def columns(self) -> list[str]:
        return list(map(as_cells, self.data))

    def numbers(self, column: int) -> tuple[Floats, str | None]:
        """Return a column's numbers, NaN for a cell that holds none, and any note on its marks."""
        if isinstance(data := self.data[column], str):
            return parse_numbers(data)
        return data.astype(float), None

    def label(self, column: int) -> str:
        name = self.names[column]
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def where(self, row: int) -> str:
        return f"{self.place} {self.lines[row]}"

    def cell(self, column: int, row: int) -> str:
        return next(islice(each_line(self.columns[column]), row, None))

    def bad_cell(self, column: int, row: int, problem: str) -> ValueError:
        """Return the error for one cell, with its place in the file."""
        cell = self.cell(column, row)
        inside = f" in {self.label(column)}" if len(self.columns) > 1 else ""
        found = f"{quoted(cell)}{inside}, which {problem}" if cell.strip() else f"nothing{inside}"
        return ValueError(f"{self.where(row)} has {found}; correct or delete that {self.place}")

    def refuse_footer(self, columns: list["Column"]) -> None:
        """A last row such as "Mean;812" must not become a beat or a sample."""
        if not isinstance(cells := self.data[0], str) or len(self.data) < 2:
            return
        holds_numbers, last = any(each.index == 0 for each in columns), cells.rsplit("\n", 5)[-5:]
        for row, cell in enumerate(map(str.strip, last), start=self.lines.size - len(last)):
            if _SUMMARY.fullmatch(cell) or (
                holds_numbers and re.search("[a-zA-Z]", cell) and not is_value(cell)
            ):
                raise self.bad_cell(0, row, "is not a row of data")


@dataclass(frozen=True, eq=False)
class Column:
    """A column that holds numbers or times, with the first of its values."""

    index: int
    name: str
    sample: Floats
    stamp: str  # one of its cells, if they are dates or times of day

    @property
    def rises(self) -> bool:
        """Whether the values climb as times do, and not merely as a few intervals might."""
        if self.stamp:
            return True
        values, steps = self.sample, np.diff(self.sample)
        if values.size < 3 or np.mean(steps < 0) > 0.1 or np.mean(steps > 0) < 0.3:
            return False
        if values.size > 100 or values[-1] > 2.5 * values[0]:
            climbs = values[-1] - values[0] > np.abs(steps).sum() / 2
            return bool(climbs or np.mean(steps > 0) > 0.9)
        fractional_seconds = bool(0.3 < np.median(steps) < 2 and (steps % 1).any())
        return not evident_unit(values[0]) or fractional_seconds

    @property
    def counts(self) -> bool:
        """Whether this numbers the rows: 1, 2, 3 and so on, perhaps with some left out."""
        steps = np.diff(self.sample)
        whole = steps.size and (steps >= 1).all() and not (steps % 1).any()
        return bool(whole and np.median(steps) == 1) and not self.stamp

    def parse(self, table: Table) -> tuple[Floats, str | None]:
        """Return all the values, NaN where there is none, and any note on their marks."""
        if not self.stamp:
            return table.numbers(self.index)
        # Counted from one stamp, so that the tables of a long file have the same origin.
        times = parse_timestamps(f"{self.stamp}\n{as_cells(table.data[self.index])}")
        return times[1:] - times[0], None

    @property
    def time_unit(self) -> str | None:
        return "s" if self.stamp else time_unit_in(self.name)

    @property
    def is_named_clock(self) -> bool:
        return bool(self.stamp) or names_time(self.name)

    @property
    def is_clock(self) -> bool:
        """Whether this rises, as "time" or "millis", or nameless in fractions or short steps."""
        if self.is_named_clock or self.time_unit or "time" in self.name.lower():
            return self.rises
        if self.name:
            return False
        steps = np.diff(self.sample)
        is_quick = steps.size >= 100 and 1 < np.median(steps) <= 50  # in ms, and no row count
        return bool(is_quick or np.any(self.sample % 1)) and self.rises

    @property
    def median(self) -> float:
        return float(np.median(self.sample))


def survey(table: Table) -> list[Column]:
    """Return the columns whose first rows are mostly numbers or times."""
    found = []
    for index, data in enumerate(table.data):
        cells = data if isinstance(data, str) else as_cells(data[:_SAMPLE_ROWS])
        filled = [cell for cell in islice(each_line(cells), _SAMPLE_ROWS) if cell.strip()]
        if not filled:
            continue
        stamp = next(filter(is_timestamp, (filled[0], filled[-1])), "")
        text = "\n".join(filled)
        values = parse_timestamps(text) if stamp else parse_numbers(text)[0]
        known = values[~np.isnan(values)]
        if known.size and (2 * known.size >= values.size or len(table.data) == 1):
            found.append(Column(index, table.names[index], known, stamp))
    return found


def as_cells(values: Iterable[object]) -> str:
    return values if isinstance(values, str) else "\n".join(map(str, values))
