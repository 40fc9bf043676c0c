"""Numbers as people write them. A column is one string with a cell on each line, to save memory."""

import io
import re
from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..._arguments import Floats

_BLOCK = 2**18
_VALUE = re.compile(
    r"[-+−']?([.,]?\d[\d.,'’\s]*(e[-+]?\d+)?\s*(ms|s)?|nan|inf(inity)?|#?n/?a|!)"
    r"|.{0,24}?\d:\d\d[\d:.,+\-\s]*([a-z]{1,4}[\d:+\-\s]*)?",
    re.IGNORECASE,
)
_GROUPING_SPACE = re.compile(r"(?m)(?<=\d)['’\xa0\u202f\u2009](?=\d{3})|(?<=^\d) (?=\d{3})")


def each_line(text: str) -> Iterator[str]:
    """Do what ``text.split("\\n")`` does, a block at a time."""
    blocks = re.finditer(rf"(?s)(?:\A|\n)(.{{0,{_BLOCK}}}[^\n]*)", text)
    return chain.from_iterable(block[1].split("\n") for block in blocks)


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a time, and so like data, not a title or a name."""
    return len(cell) < 100 and bool(_VALUE.fullmatch(cell.strip()))


def is_empty(cells: str) -> NDArray[np.bool_]:
    return ~np.fromiter(map(bool, map(str.strip, each_line(cells))), bool)


def quoted(cell: str) -> str:
    """Return the file's own text for a message: short, and with no control characters."""
    cell = cell.strip()
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")


def parse_numbers(cells: str) -> tuple[Floats, str | None]:
    """Return a column's numbers, NaN for a cell that holds none, and any note on its marks."""
    cells, note = _with_decimal_points(cells.replace("_", "?"))
    try:
        values = np.fromiter(map(float, each_line(cells)), float)
    except ValueError:
        cells = _GROUPING_SPACE.sub("", cells).replace("−", "-")
        values = np.fromiter(map(_number_or_nan, each_line(cells)), float)
    values[np.isinf(values)] = np.nan
    return values, note


def quick_columns(text: str, rows: int, width: int) -> list[str | Floats]:
    """Split rows at their tabs, and parse each column that holds nothing but plain numbers.

    Return no columns if the rows need more care. pandas would end a cell at a NUL, join lines
    within quotation marks, and pad every row to the first one's width, however great.
    """
    is_ragged = text.partition("\n")[0].count("\t") != width - 1 or len(text) < rows * width
    if is_ragged or "\0" in text or '"' in text:
        return []
    import pandas as pd  # slow to import, and only a long signal needs its speed

    try:
        content = io.BytesIO(text.encode())
        table = pd.read_csv(content, sep="\t", header=None, na_filter=False, low_memory=False)
        arrays = [column.to_numpy() for _, column in table.items()]
        columns = ["\n".join(each) if each.dtype == object else each for each in arrays]
    except (TypeError, ValueError):
        return []
    return columns if all(isinstance(each, str) or _is_plain(each) for each in columns) else []


def _is_plain(values: Floats) -> bool:
    """Whether these are finite numbers, with no point that may mark thousands."""
    if values.dtype.kind != "f":
        return values.dtype.kind == "i"
    large = values[np.abs(values) >= 100]
    may_be_grouped = 0 < large.size < values.size and (large == large.round()).all()
    return bool(np.isfinite(values).all()) and not may_be_grouped


def _with_decimal_points(cells: str) -> tuple[str, str | None]:
    marks = [mark for mark in ",." if mark in cells]
    # The usual column, with a point in every cell, is known at once.
    if marks == ["."] and cells.count(".") == cells.count("\n") + 1:
        return cells, None
    for mark in marks:
        if _marks_thousands(cells, mark, alone=len(marks) == 1):
            return cells.replace(mark, "").replace(",", "."), f"{mark!r} read as a thousands mark"
    return (cells.replace(",", "."), "decimal commas") if "," in marks else (cells, None)


def _marks_thousands(cells: str, mark: str, alone: bool) -> bool:
    """Whether every such mark groups digits, as in 1,012 among 980 and 995, or in 1,012.5."""
    escaped = re.escape(mark)
    if re.search(rf"{escaped}(?!\d{{3}}(?!\d))", cells):
        return False
    if re.search(rf"(?m)^ *(0|\d{{4,}}){escaped}", cells):
        return False
    if re.search(rf"{escaped}\d{{3}}[.,]\d", cells):
        return True
    # 812.125 among 800 and 790 is a fraction; 1.012 among them is not.
    among_hundreds = re.search(
        r"(?m)^ *\d{3}([.,]\d+)? *$" if not alone else r"(?m)^ *\d{3} *$", cells
    )
    return bool(among_hundreds) and not re.search(rf"\d{{3}}{escaped}", cells)


def _number_or_nan(cell: str) -> float:
    try:
        # A spreadsheet puts an apostrophe before a number that it keeps as text.
        return float(cell.strip().removeprefix("'").removesuffix("ms").removesuffix("s"))
    except ValueError:
        return np.nan
