"""Lines with tabs between their cells become a table: the titles and the header are found."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress, groupby, islice, repeat, zip_longest

import numpy as np

from ..._arguments import Integers
from .cells import is_value, quick_columns, quoted
from .limits import check_size
from .names import names_intervals, names_sensor, names_time, names_voltage, unit_in
from .packets import gather_overflow, overflows
from .preamble import Preamble
from .table import TABLE_ROWS, Row, Table

Block = tuple[str, Integers]  # some rows, and the number of the line of each
_BLOCK_ROWS = 512
_MOST_COLUMNS = 1000
# A spreadsheet's errors, such as #N/A and #DIV/0!, are bad values and not comments.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]|#*$)")


def tabulate(
    texts: Iterable[str],
    notes: tuple[str, ...],
    preamble: Preamble,
    place: str = "line",
    as_numbers: bool = False,
) -> Iterator[Table]:
    """Gather the lines of a file, which come singly or in blocks, into one table or more.

    With ``as_numbers``, a long file's plain numbers become arrays, which is quicker than text.
    """
    remarks: dict[int, str] = {}
    blocks = _filled_blocks(iter(texts), remarks)
    top: list[str] = []
    numbers: list[int] = []
    while len(top) < _BLOCK_ROWS and (more := next(blocks, None)):
        top, numbers = top + more[0].split("\n"), numbers + more[1].tolist()
    if not (head := [row.split("\t") for row in top[:_BLOCK_ROWS]]):
        raise ValueError("there are no values in it; give a file with one value on each line")
    start = _first_data_row(head)
    header = _header_row(head, start)
    names = [] if header is None else _names(head, header, start)
    # NumPy writes its header as a comment.
    comment = remarks.get(numbers[start] - 1, "").lstrip("# \t").split("\t")
    is_naming = any(names_time(cell) or names_sensor(cell) for cell in comment)
    if header is None and is_naming and len(comment) == len(head[start]) > 1:
        names = list(map(str.strip, comment))
    if header is not None:
        notes += (f"header on {place} {numbers[header]}: {quoted(', '.join(names))}",)
    if titles := range(start if header is None else header):
        first = f"{place} {numbers[titles[0]]}: {quoted(' '.join(head[titles[0]]))}"
        notes += (f"{place}s above the data passed over: {len(titles)}, from {first}",)
    if preamble.names:
        filled = min(len(_trimmed(row)) for row in head[-3:])
        names = ["time"] * (filled > len(preamble.names)) + list(preamble.names)
        start += preamble.has_counts and start < len(head) - 1
    width = max(len(names), Counter(map(len, head[start:])).most_common(1)[0][0])
    if in_packets := overflows(names, head[start:]):
        width = max(len(names), 1)
    if width > _MOST_COLUMNS:
        raise ValueError(f"it has {width} columns; give one beat or one sample a row")
    names += [""] * (width - len(names))
    # A recorder that is stopped and started again repeats what it wrote above the samples.
    labels = {re.escape(row[0]) for row in head[:start] if not is_value(row[0].strip() or "0")}
    repeated = re.compile(rf"\n({'|'.join(labels)})(\t|$)", re.M)

    blocks = chain([("\n".join(top[start:]), np.array(numbers[start:]))], blocks)
    del top, numbers
    for _, batch in groupby(blocks, lambda block: block[1][0] // TABLE_ROWS):
        parts, places = zip(*batch, strict=True)
        text, lines = "\n".join(parts), np.concatenate(places)
        del parts, places
        if preamble.rate and labels and repeated.search("\n" + text):
            text, lines = _without(text, lines, lambda row: repeated.match("\n" + row), remarks)
        is_long = as_numbers and text and lines[-1] >= TABLE_ROWS
        if is_long and (quick := quick_columns(text, lines.size, width)):
            yield Table(names, quick, lines, notes, place, preamble, remarks)
        elif text:
            columns, overfull = _columns(text.split("\n"), lines, width, in_packets)
            yield Table(names, columns, lines, notes, place, preamble, remarks, overfull)


def _columns(
    rows: list[str], lines: Integers, width: int, in_packets: bool
) -> tuple[list[str], list[tuple[int, Row]]]:
    """Return each column's cells, and the first rows that have too many, with their lines."""
    pieces, overfull = [], []
    for first in range(0, len(rows), _BLOCK_ROWS):
        block = rows[first : first + _BLOCK_ROWS]
        if set(map(str.count, block, repeat("\t"))) != {width - 1}:
            split = [row.split("\t") for row in block]
            split = [gather_overflow(row, width) for row in split] if in_packets else split
            numbered = zip(lines[first:], map(_trimmed, split), strict=False)
            overfull += [(line, row) for line, row in numbered if len(row) > width][:1]
            block = ["\t".join((row + [""] * width)[:width]) for row in split]
        cells = "\t".join(block).split("\t")
        pieces.append(["\n".join(cells[i::width]) for i in range(width)])
    return list(map("\n".join, zip(*pieces, strict=True))), overfull


def _filled_blocks(texts: Iterator[str], remarks: dict[int, str]) -> Iterator[Block]:
    """Yield the rows that are neither blank nor comments, many at a time."""
    count = kept = 0
    for text in texts:
        if "\n" not in text:
            text = "\n".join([text, *islice(texts, _BLOCK_ROWS - 1)])
        codes = np.frombuffer(f"\n{text}\n".encode(errors="replace"), np.int8)
        initials = codes[np.flatnonzero(codes[:-1] == ord("\n")) + 1]
        lines = np.arange(count + 1, (count := count + initials.size) + 1)
        if initials.min() <= ord(" "):  # or beyond ASCII; no other line can be blank
            text, lines = _without(text, lines, lambda row: not row.strip(), None)
        if "#" in text:
            text, lines = _without(text, lines, _is_comment, remarks)
        check_size(lines=count - 3 * (kept := kept + lines.size))
        if text:
            yield text, lines


def _without(
    text: str, lines: Integers, is_no_data: Callable[[str], object], remarks: dict[int, str] | None
) -> Block:
    """Take out the rows that are no data, and note them in any ``remarks``."""
    rows = text.split("\n")
    found = np.fromiter(map(is_no_data, rows), bool)
    if remarks is not None:
        remarks.update(zip(lines[found].tolist(), compress(rows, found), strict=True))
    return "\n".join(compress(rows, ~found)), lines[~found]


def _is_comment(row: str) -> bool:
    first, *rest = row.split("\t")
    # "#,RR" and "# time,rr" are headers.
    is_header = any(names_intervals(cell) and len(cell) < 20 for cell in rest)
    return bool(_COMMENT.match(first.strip())) and not is_header


def _first_data_row(head: list[Row]) -> int:
    shapes = [tuple(i for i, cell in enumerate(row) if is_value(cell)) for row in head]
    if not any(shapes):
        raise ValueError(
            f"no numbers were found in it (it starts {quoted(' '.join(head[0]))}); "
            "give a file with one value on each line"
        )
    usual = Counter(filter(None, reversed(shapes))).most_common(1)[0][0]
    start = first = shapes.index(usual)
    # Packets differ in length, so the first ones need not have the usual shape.
    while first and shapes[first - 1] and len(head[first - 1]) != len(head[start]):
        first -= 1
    names = head[first - 1] if first else []
    if first < start and len(head[start]) > len(names) and overflows(names, head[first:]):
        return first
    # Above a header, a row such as "Age;45" can have the shape of data. A row of numbers is data.
    for index in range(start, min(start + 10, len(head) - 1)):
        if shapes[index] and len(shapes[index]) == sum(map(bool, head[index])):
            break
        if not shapes[index] and _is_header(head[index]):
            return index + 1
    # First rows with a damaged or missing cell are data too, so that they are not lost.
    while start and _is_damaged_data(head[start - 1], usual):
        start -= 1
    if start > 1 and _is_header(head[start - 2]) and _is_damaged_cell(head[start - 1]):
        start -= 1
    return start


def _is_damaged_data(row: Row, usual: tuple[int, ...]) -> bool:
    cells = [row[index] if index < len(row) else "no cell" for index in usual]
    # One wrong character inside a number, as in 8O0, does not make it a name.
    if len(row) == 1 and re.fullmatch(r"\d[\d.,]{0,2}[^\d\s]\d{1,3}", row[0].strip()):
        return True
    # pandas heads a nameless series with ",0".
    if _is_header(row) or not any(map(is_value, cells)) or row == ["", "0"]:
        return False
    return all(is_value(cell) or re.search(r"\d|^\W*$|^#", cell) for cell in cells)


def _is_damaged_cell(row: Row) -> bool:
    """Whether a lone cell such as "about 812" or "#DIV/0!" stands where a value should."""
    return len(row) == 1 and bool(re.fullmatch(r"[a-zA-Z~ ]*\d\S*|[#@?]\S*", row[0].strip()))


def _is_header(row: Row) -> bool:
    return any(map(names_intervals, row))


def _header_row(head: list[Row], start: int) -> int | None:
    """Of the last rows above the data, take one that names intervals or times, or else the last."""
    width = len(_trimmed(head[start]))
    wide_enough = [
        i
        for i in range(max(start - 2, 0), start)
        if len(head[i]) >= width or overflows(head[i], head[start:])
    ]
    naming = [i for i in wide_enough if _is_header(head[i])]
    naming = naming or [i for i in wide_enough[:1] if any(map(names_time, head[i]))]
    if start and head[start - 1][0].startswith("Interval="):  # LabChart's, between samples
        return None
    if naming and (naming[-1] == start - 1 or any(map(_is_unit, head[start - 1]))):
        return naming[-1]
    return start - 1 if start - 1 in wide_enough else None


def _names(head: list[Row], header: int, start: int) -> list[str]:
    """Return the names, each followed by its unit if a row of units lies below the header."""
    stacked = zip_longest(*head[header:start], fillvalue="")
    return _trimmed([" ".join(" ".join(p.strip("' ") for p in parts).split()) for parts in stacked])


def _is_unit(cell: str) -> bool:
    word = cell.strip(" ()[]'")
    return word == "-" or (word.isalpha() and (unit_in(word) is not None or names_voltage(word)))


def _trimmed(row: Row) -> Row:
    return row[: max((i + 1 for i, cell in enumerate(row) if cell.strip()), default=0)]
