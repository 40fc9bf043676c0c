"""Text files: lines become cells."""

import csv
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, tee

from .cells import is_value
from .limits import check_size
from .names import names_intervals
from .preamble import Preamble, read_preamble
from .rows import tabulate
from .separators import SEPARATORS, find_separator
from .source import Source
from .table import Table

_HEAD_ROWS = 400


def file_tables(source: Source, as_numbers: bool) -> Iterator[Table]:
    """Read a text file. BIDS keeps its rate and its names in a JSON file beside it."""
    notes = () if source.encoding == "utf-8" else (f"text read as {source.encoding}",)
    preamble = None
    # The path of a file in a zip is not absolute, and is not on the disk.
    if source.path.suffix == ".tsv" and source.path.is_absolute():
        with suppress(OSError, KeyError, TypeError, ValueError):
            sidecar = json.loads(source.path.with_suffix(".json").read_bytes())
            names = tuple(map(str, sidecar["Columns"]))
            preamble = Preamble(float(sidecar["SamplingFrequency"]), names)
    return text_tables(
        source.blocks(), source.options.column, notes, preamble, as_numbers=as_numbers
    )


def text_tables(
    blocks: Iterable[str],
    column: str | int | None,
    notes: tuple[str, ...] = (),
    preamble: Preamble | None = None,
    has_tabs: bool = False,
    place: str = "line",
    as_numbers: bool = False,
) -> Iterator[Table]:
    """Split blocks of lines into cells. A ``column`` given by number shows that there are some."""
    blocks, ahead = tee(each.removesuffix("\n") for each in blocks)
    head = list(islice(filter(None, map(str.strip, _lines(ahead))), _HEAD_ROWS))
    del ahead  # or it would hold on to every line
    if head and re.match(r'\{|<[?!a-zA-Z]|\[\s*(\d[\d.]*\s*,|[{"]|$)', head[0]):
        raise ValueError(
            "this is JSON or XML, and not from Movesense, Suunto or Apple Health; export the RR "
            "intervals or the ECG as text or CSV"
        )
    preamble = preamble or read_preamble(head)
    marks = max(sum(line.count(mark) for line in head) for mark in SEPARATORS)
    check_size(lines=marks if len(head) == 1 else 0, cells=marks)
    if len(head) == 1:
        first, *rest = _split_single_line(head[0])
        if (is_value(first) or names_intervals(first)) and all(map(is_value, rest)):
            return tabulate([first, *rest], notes, preamble, "value")
    if has_tabs:
        return tabulate(blocks, notes, preamble, place)
    separator = None if preamble.one_column else find_separator(head, isinstance(column, int))
    notes += (f"columns separated by {SEPARATORS[separator]}",) if separator else ()
    # A single column is split at a character that no text has.
    tabbed = _spaced(blocks) if separator == " " else _with_tabs(blocks, separator or "\x1f")
    return tabulate(tabbed, notes, preamble, place, as_numbers)


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(block.split("\n") for block in blocks)


def _split_single_line(line: str) -> list[str]:
    if "\t" in line:
        return re.split(r"\t+", line)
    if re.search(r"[;\s]", line):
        return re.split(r"[;,]?\s+|;", line.rstrip(";,"))
    return line.rstrip(",").split(",") if line.count(",") > 1 else [line]


def _spaced(blocks: Iterator[str]) -> Iterator[str]:
    """Put tabs for spaces. Between bare numbers, as NumPy writes them, replacing is enough."""
    for block in blocks:
        is_bare = not block.encode().translate(None, b"0123456789+-.e \n")
        if is_bare and "  " not in f" {block} ".replace("\n", " "):
            yield block.replace(" ", "\t")
        else:
            yield "\n".join(map(_spaces_to_tabs, block.split("\n")))


def _spaces_to_tabs(line: str) -> str:
    line = line.replace("# ", "#", 1) if line.startswith("# ") else line
    # In a header, a unit in brackets belongs to the name before it.
    if "(" in line or "[" in line or '"' in line:
        return "\t".join(re.findall(r'"[^"]*"|\S+(?: [(\[]\S+)?', line)).replace('"', "")
    return "\t".join(line.split())


def _with_tabs(blocks: Iterator[str], separator: str) -> Iterator[str]:
    """Put tabs between the cells. Where a quoted cell runs on, blank lines keep the count."""
    above = count = 0
    # Replacing is many times faster than parsing, and serves up to the first quotation mark.
    while (block := next(blocks, None)) is not None and '"' not in block:
        above += block.count("\n") + 1
        yield block if separator == "\t" else block.replace("\t", " ").replace(separator, "\t")
    rest = _lines(chain([] if block is None else [block], blocks))
    reader = csv.reader((line + "\n" for line in rest), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            line = "\0".join(row)
            if "\n" in line and any(re.search(rf"\n(.*[{separator}])?\s*\d", cell) for cell in row):
                raise csv.Error("a quotation mark takes in the lines below; close or remove it")
            line = line.replace("\t", " ").replace("\n", " ").replace("\0", "\t")
            yield line + "\n" * (reader.line_num - count - 1)
            count = reader.line_num
    except csv.Error as error:
        raise ValueError(f"near line {above + count + 1}, {error}") from None
