"""How much room text takes, so that none overflows."""

import re
from functools import cache

from .pictures import FONTS
from .template import INDENTS, Box
from .text import Paragraph, Run, Text, plain, typeset

SMALLEST = 18
LINE = 1.2
# Programs differ a little in where they break a line.
_MARGIN = 1.03
_CODE_LETTER = 0.61
# A table cell's margins, on both sides together.
CELL_WIDTH, CELL_HEIGHT = 15, 8


@cache
def _widths(bold: bool) -> dict[str, float]:
    """Each letter's width in Helvetica, which Arial shares. matplotlib has the table."""
    path = FONTS.with_name("pdfcorefonts") / f"Helvetica{'-Bold' * bold}.afm"
    found = re.findall(r"(?m)^C (\d+) ; WX (\d+)", path.read_text(encoding="ascii"))
    widths = {chr(int(code)): int(width) / 1000 for code, width in found if int(code) < 127}
    return widths | {"\xa0": widths[" "]}


def _advance(letter: str, run: Run) -> float:
    return _CODE_LETTER if run.code else _MARGIN * _widths(run.bold).get(letter, _CODE_LETTER)


def _words(text: Text, size: float) -> list[float]:
    """The width of each word with the space after it."""
    widths = [0.0]
    for run in typeset(text):
        for letter in run.text:
            widths[-1] += size * _advance(letter, run)
            if letter in " -":
                widths.append(0)
    return widths


def _height(text: Text, size: float, width: float) -> float:
    lines, used = 1, 0.0
    for word in _words(text, size):
        if used and used + word > width:
            lines, used = lines + 1, 0
        lines, used = lines + int(word // width), used + word % width
    return lines * size * LINE


def height(paragraphs: list[Paragraph], box: Box, size: int) -> float:
    gaps = box.gap * LINE * size * max(len(paragraphs) - 1, 0)
    heights = (_height(p.text, size, box.width - INDENTS[p.mark]) for p in paragraphs)
    return gaps + sum(heights)


def largest_size(paragraphs: list[Paragraph], box: Box) -> int:
    """The size at which the text fits."""
    for size in range(box.size, min(SMALLEST, box.size - 4) - 1, -1):
        if height(paragraphs, box, size) <= box.height:
            return size
    raise ValueError(f"“{plain(paragraphs[0].text)[:50]}…” is too long for its place; shorten it")


def code_size(lines: list[Paragraph], box: Box) -> int:
    """The largest size at which no line wraps."""
    longest = max(sum(_words(line.text, 1)) for line in lines)
    return min(box.size, int(box.width / longest))


def column_widths(rows: list[list[Text]], box: Box) -> list[float]:
    """Room for each column's longest word, and the rest shared by how much more it could use."""
    columns = [[_words(cell, box.size) for cell in column] for column in zip(*rows, strict=True)]
    least = [max(map(max, column)) + CELL_WIDTH + 1 for column in columns]
    if (spare := box.width - sum(least)) < 0:
        return [width * box.width / sum(least) for width in least]
    # What each column lacks to hold its cells on one line.
    lacking = [max(map(sum, column)) - max(map(max, column)) for column in columns]
    if (over := spare - sum(lacking)) >= 0:
        return [a + b + over / len(least) for a, b in zip(least, lacking, strict=True)]
    wishes = [each**0.75 for each in lacking]
    return [width + spare * wish / sum(wishes) for width, wish in zip(least, wishes, strict=True)]


def row_heights(rows: list[list[Text]], box: Box) -> list[float]:
    widths = [width - CELL_WIDTH for width in column_widths(rows, box)]
    sizes = [box.size] * len(widths)
    return [max(map(_height, row, sizes, widths)) + CELL_HEIGHT for row in rows]
