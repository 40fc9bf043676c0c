"""Exports with a layout of their own: Polar, Suunto, Movesense, Kubios and Apple Health."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, repeat
from typing import Any

import numpy as np

from ...recording import Recording
from ..tables.cells import each_line, parse_numbers, quoted
from ..tables.preamble import Preamble
from ..tables.rows import tabulate
from ..tables.source import Source, parsing
from ..tables.table import Table
from ..tables.timestamps import clock_reading, is_timestamp, parse_timestamps, stated_time
from .clocks import set_start
from .intervals import read_tables

_POLAR_RR_MODE = "238"


def read_polar(source: Source) -> Recording:
    """Read the first column of [HRData], which is in ms if the watch recorded RR intervals."""
    text = source.text()
    mode = re.search(r"(?im)^[ \t]*Interval[ \t]*=[ \t]*(\S*)", text)
    if not mode or mode[1] != _POLAR_RR_MODE:
        found = f"Interval={quoted(mode[1])}" if mode else "no Interval"
        raise ValueError(
            f"this Polar file has {found}, not {_POLAR_RR_MODE}, so it holds heart rates and not "
            "RR intervals; record again with the watch's R-R mode on"
        )
    return _read_section(source, text, "HRData", "^StartTime=", "Polar .hrm file in R-R mode")


def read_sdf(source: Source) -> Recording:
    return _read_section(source, source.text(), "CUSTOM1", r"^STARTTIME=\S+ ", "Suunto .sdf file")


def read_sml(source: Source) -> Recording:
    """Read the list in <R-R><Data>. With no XML parser, no entity can be expanded."""
    text = source.text()
    if not (values := " ".join(re.findall(r"<R-R>\s*<Data>([^<]*)</Data>", text)).strip()):
        raise ValueError(
            "this Suunto file has no whole list of RR intervals (<R-R>); record with a chest "
            "strap, and export it again"
        )
    recording = _read_list(source, re.sub(r"\s+", "\n", values), "Suunto .sml file")
    return set_start(recording, stated_time(text, r"<DateTime>[\d-]+T"))


def read_movesense(source: Source) -> Recording:
    """Read JSON with a message for each beat or two, and the intervals in ms under "rrData"."""
    values: list[object] = []

    def collect(message: dict[str, Any]) -> None:
        found = message.get("rrData", [])
        values.extend(found if isinstance(found, list) else [found])

    with parsing("JSON"):
        json.loads(source.text(), object_hook=collect)
    if not values:
        raise ValueError("this JSON has no intervals (rrData); record the heart rate stream")
    return _read_list(source, "\n".join(map(repr, values)), "Movesense JSON")


def read_kubios(source: Source) -> Recording:
    """Read the intervals at the end of the results. ``column`` numbers one of several samples."""
    text = source.text().replace("\xa0", " ")
    pattern = re.compile(r"(?im)^.{0,200}?\bTime *([,;\t]) *RR interval\b.*")
    if not (header := pattern.search(text, max(text.find("RR INTERVAL DATA"), 0))):
        raise ValueError("these Kubios results list no intervals; give the file that it analysed")
    names = header[0].lower().split(header[1])
    places = [place for place, name in enumerate(names) if name.strip().startswith("rr interval")]
    sample = source.options.column if len(places) > 1 else 1
    if not isinstance(sample, int) or sample > len(places):
        raise ValueError(f"it has {len(places)} samples; set column to the number of one of them")
    wanted = slice(places[sample - 1] - 1, places[sample - 1] + 1)
    rows = ("\t".join(row.split(header[1])[wanted]) for row in each_line(text[header.start() :]))
    note = "Kubios results, with any correction that Kubios made to the beats"
    return read_tables(_below(text, header.start(), rows, note), source.options._replace(column=2))


def read_apple_health(source: Source) -> Recording:
    """Read the beats behind one of the watch's HRV readings: the last, or number ``column``."""
    readings: list[list[str]] = []
    for block in source.blocks():
        for opens, beat in re.findall(r"<(HeartRateVariabilityMeta)|<InstantaneousB([^>]*)", block):
            if opens or not readings:
                readings.append([])
            readings[-1] += [beat] if beat else []
    if not (readings := [each for each in readings if len(each) > 2]):
        raise ValueError(
            "this Health export lists no beats; give a file from its electrocardiograms folder"
        )
    number = source.options.column or len(readings)
    if not isinstance(number, int) or number > len(readings):
        raise ValueError(f"it has {len(readings)} readings; set column to the number of one")
    beats = [dict(re.findall(r'(\w+)="([^"\n]*)"', beat)) for beat in readings[number - 1]]
    stamps, rates = ([beat.get(key, "") for beat in beats] for key in ("time", "bpm"))
    if bad := [stamp for stamp in stamps if not is_timestamp(stamp)]:
        raise ValueError(f"a beat has the time {quoted(bad[0])}; export it with a 24-hour clock")
    times = parse_timestamps("\n".join(stamps))
    rr = np.diff(times)
    # Where the watch missed beats, the time since the last one disagrees with the rate listed.
    whole = np.abs(rr * parse_numbers("\n".join(rates))[0][1:] / 60 - 1) < 0.3
    notes = (
        f"Apple Health reading {number} of {len(readings)} (set column to choose), timed to 10 ms",
        f"intervals left out because the watch missed beats in them: {np.sum(~whole)}",
    )
    recording = Recording(rr.round(6), times[1:] - times[0], notes=notes).select(whole)
    return set_start(recording, clock_reading(stamps[0]))


def _read_list(source: Source, cells: str, note: str) -> Recording:
    lines = np.arange(cells.count("\n") + 1) + 1
    return read_tables(iter([Table(["RR [ms]"], [cells], lines, (note,), "value")]), source.options)


def _read_section(source: Source, text: str, name: str, start: str, note: str) -> Recording:
    """Read the first column of section [name] in ms. The time of day follows ``start``."""
    if not (section := re.search(rf"(?im)^[ \t]*\[{name}\].*", text)):
        raise ValueError(f"it has no [{name}] section; export it again, with RR intervals")
    data = re.split(r"\n\[[\w-]+\]", text[section.end() :], maxsplit=1)[0]
    beats = (line.strip().partition("\t")[0] for line in each_line(data))
    tables = _below(text, section.end(), beats, note)
    if (first := next(tables)).names != [""]:
        raise ValueError(f"[{name}] starts with {quoted(first.names[0])}; correct or delete it")
    recording = read_tables(chain([replace(first, names=["RR [ms]"])], tables), source.options)
    return set_start(recording, stated_time(text, start))


def _below(text: str, place: int, rows: Iterator[str], note: str) -> Iterator[Table]:
    """Tabulate rows that start at this place. Blank ones above them keep the line numbers right."""
    return tabulate(chain(repeat("", text.count("\n", 0, place)), rows), (note,), Preamble())
