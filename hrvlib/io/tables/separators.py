"""What separates the columns of a text file. The hard case is a comma, which may be in a number."""

import re
from itertools import pairwise
from statistics import median

from .names import evident_unit, names_intervals, names_other, names_sensor, names_time, unit_in

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}


def find_separator(head: list[str], numbered: bool) -> str | None:
    """Return the first separator that most rows of data have, or None for a single column.

    ``numbered`` says that the user asked for a column by number, and so that there are columns.
    """
    lines = [re.sub(r'"[^"]*"', "quoted", line[:1000]) for line in head if line[0] != "#"]
    # Titles and headers come first, so the later half of the lines is the surest to be data.
    body = lines[len(lines) // 2 :]
    for separator in SEPARATORS:
        if 2 * sum(separator in line for line in body) <= len(body):
            continue
        if separator in ";|" and separator not in lines[0] and _heads_packets(lines[0]):
            continue
        if separator == "," and all(map(_has_decimal_commas_between_spaces, body)):
            continue
        if separator in ", " and not numbered and _is_one_number(lines, separator):
            return None
        return separator
    return None


def _heads_packets(line: str) -> bool:
    """Under a header such as "time,hr,rr", a semicolon stands between the intervals of one cell."""
    *others, last = line.split(",")
    return names_intervals(last) and any(map(names_time, others))


def _has_decimal_commas_between_spaces(line: str) -> bool:
    """True for "1,61 0,81", but not for "2024-01-02 09:00:00,812" or "Subject 1,812"."""
    cells = line.split()
    numbers = [cell for cell in cells if re.fullmatch(r"[\d:]+(,\d+)?", cell)]
    others_are_plain = not any("," in cell for cell in cells if cell not in numbers)
    return len(cells) > 1 and cells[0] in numbers and others_are_plain


def _is_one_number(lines: list[str], mark: str) -> bool:
    """Tell a number such as 0,812 or 1 012 from two columns such as 17,812."""
    number = re.compile(rf"-?\d+({mark}\d+([eE][-+]?\d+)?)?|\d\d?{mark}\d{{3}}\.\d+")
    numbers = [line for line in lines if number.fullmatch(line)]
    pairs = [line.split(mark) for line in numbers if mark in line]
    if not pairs or 2 * len(numbers) < len(lines) - 1:
        return False
    lefts, rights = ([float(part) for part in parts] for parts in zip(*pairs, strict=True))
    names = lines[max(lines.index(numbers[0]) - 1, 0)].split(mark)
    if len(names) == 2 and all(names_intervals(name) or names_other(name) for name in names):
        return False
    if len(names) == 2 and names_time(names[0]) and names_sensor(names[1]):
        return False
    # A second column would be on every line, and no whole number is written 05 or -0.
    padded = any(re.match(r"0\d", right) or left == "-0" for left, right in pairs)
    if padded or 10 * len(pairs) < 9 * len(numbers):
        return True
    # Under "subject,value", 1,812 is two cells. "Rest, morning" and "RR,s" head only one.
    two_names = len(names) == 2 and all(name[:1].isalpha() for name in names)
    if mark == "," and two_names and unit_in(names[1]) != "s" and min(lefts) > 0:
        return False
    if lefts == sorted(lefts) and (max(lefts) > 2 or all(a < b for a, b in pairwise(lefts))):
        if lefts[0] <= 1 and 2 < len(pairs) < 20 and 1.5 * min(rights) < max(rights) < 1000:
            return _are_beat_times(numbers[1], rights)
        if lefts[-1] > 1.1 * lefts[0] or len(pairs) > 10:
            return False  # a count or a clock comes first
    if max(lefts) <= 2 or mark == " ":
        return max(lefts) <= 2
    rate_and_interval = all(40e3 < a * b < 80e3 for a, b in zip(lefts, rights, strict=True))
    second_is_flag_or_interval = set(rights) <= {0, 1} or evident_unit(median(rights)) == "ms"
    return not (rate_and_interval or second_is_flag_or_interval)


def _are_beat_times(example: str, rights: list[float]) -> bool:
    """A few lines such as 0,8 1,61 2,40 are times, unless what follows the commas could be ms."""
    if all(map(evident_unit, rights)):
        raise ValueError(
            f"lines such as {example!r} could have decimal commas or two columns; set column to "
            "2, or write decimal points"
        )
    return True
