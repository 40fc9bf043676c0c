"""What the lines above the samples say: the sampling rate, the channels' names and the start."""

import json
import re
from contextlib import suppress
from typing import NamedTuple

from .timestamps import stated_time

_NUMBER = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d\d?)?)"
_THEN = r"""[\s,;:="')\]]*"""
# Each has the number, and its unit if there is one, as groups.
_RATES = (
    rf"(?:sampl(?:e|ing)[ _]?(?:rate|freq\w*)|^\W*fs)(?:\W*hz)?{_THEN}{_NUMBER}\s*(khz)?",
    rf',"?{_NUMBER}\s*(hertz)',  # Apple translates the label
    rf"(?:^interval=|sampl(?:e|ing)[ _](?:interval|period)){_THEN}{_NUMBER}\s*(m?s)",
    rf"^{_NUMBER} (m?s)ec/sample",
)


class Preamble(NamedTuple):
    """The rate is 0, and the names are empty, if they are not stated."""

    rate: float = 0
    names: tuple[str, ...] = ()
    start: tuple[float, bool] | None = None
    one_column: bool = False  # so that a comma can only be a decimal one
    has_counts: bool = False  # the first row gives each channel's number of samples


def read_preamble(head: list[str]) -> Preamble:
    """Read whatever the first lines of a file state, in any of the ways that we know."""
    lines = [line[:10_000] for line in head if re.search("[a-zA-Z]{2}", line)]
    for line in lines:
        if line.startswith("# {"):
            with suppress(AttributeError, KeyError, IndexError, TypeError, ValueError):
                return _open_signals(line[2:])
    if not (rate := next(filter(None, map(stated_rate, lines)), 0)):
        return Preamble()
    text = "\n".join(line[:10_000] for line in head)
    apple = stated_time(text, r"^[^\d\n]+,\d{4}-\d\d-\d\d(?= \S+ [+-]\d{4}$)")
    start = apple or stated_time(text, r"^(?:ExcelDateTime=|Recording on:).*[\d/-]{8} ")
    # BIOPAC gives each channel a line for its name and one for its unit.
    if biopac := re.search(r"(?ms)^\d+ channels?\n(.*?)\n[^\n]*\bCH\d", text):
        return Preamble(rate, tuple(biopac[1].split("\n")[::2]), start, has_counts=True)
    titles = re.search(r"(?im)^(?:ChannelTitle=|# *Labels:=)\s(.+)", text)
    return Preamble(rate, tuple(titles[1].split("\t") if titles else ()), start, bool(apple))


def stated_rate(line: str) -> float:
    """Return the samples a second that a line states, or 0."""
    for pattern in _RATES:
        if found := re.search(pattern, line, re.IGNORECASE):
            grouped = re.fullmatch(r"[1-9]\d?,000", found[1])
            number = float(found[1].replace(",", "" if grouped else "."))
            period = {"s": number, "ms": number / 1000}.get(unit := (found[2] or "").lower())
            return 1 / period if period else number * (1000 if unit == "khz" else 1)
    return 0


def _open_signals(description: str) -> Preamble:
    devices = sorted(json.loads(description).values(), key=lambda each: each.get("position", 0))
    names: list[str] = []
    for device in devices:
        # The analogue columns come last. One that holds an ECG is named for its sensor.
        columns, sensors = list(map(str, device["column"])), device.get("sensor", [])
        for place, sensor in enumerate(sensors, len(columns) - len(sensors)):
            columns[place] += " ECG" if "ECG" in sensor else ""
        names += columns
    start = stated_time(devices[0].get("time", ""), "^")
    return Preamble(float(devices[0]["sampling rate"]), tuple(names), start)
