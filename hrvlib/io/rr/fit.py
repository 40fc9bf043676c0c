"""Garmin's FIT files, through fitdecode. Four kinds of message can hold the beats."""

import struct
from collections.abc import Iterator
from copy import copy
from typing import Any

import numpy as np

from ...recording import Recording
from ..tables.source import Source, parsing
from .clocks import set_start
from .gaps import NO_CLOCK, with_clock

# FIT time stamps are whole seconds, and smaller ones than this count from switching on.
_RESOLUTION, _FIRST_DATE = 1.0, 0x10000000
# In an hr message, beats are timed in ticks, of which only the last 12 bits may be stored.
_TICKS, _ROLLOVER = 1024, 4096


class _Beats:
    """The intervals of each kind of message, the best kind first, with the time of their end."""

    def __init__(self) -> None:
        kinds = ("hrv", "beat_intervals", "raw_bbi", "hr")
        self.found: dict[str, list[tuple[float, float, bool]]] = {kind: [] for kind in kinds}
        self.clocks = dict.fromkeys(kinds, np.nan)
        self.broken: set[str] = set()
        self.tick: int | None = None
        self.zone: int | None = None
        self.doubtful = 0

    def take(self, kind: str, fields: dict[str, Any]) -> None:
        stamp = fields.get("timestamp")
        if kind in ("record", "event") and stamp:
            # hrv messages carry no time of their own.
            self.clocks["hrv"] = stamp
        elif kind == "activity" and stamp and fields.get("local_timestamp"):
            self.zone = fields["local_timestamp"] - stamp
        elif kind == "hr":
            self._take_ticks(fields)
        elif kind in self.found:
            if stamp:
                self.clocks[kind] = stamp + (fields.get("timestamp_ms") or 0) / 1000
            for ms, trusted, is_gap in _intervals(fields):
                self.doubtful += not (trusted or is_gap)
                self._add(kind, ms / 1000, is_gap)

    def _take_ticks(self, fields: dict[str, Any]) -> None:
        packed = bytes(fields.get("event_timestamp_12") or ())
        bits = int.from_bytes(packed, "little")
        count = min(len(packed) * 8 // 12, len(_slots(fields, "filtered_bpm")))
        whole = _slots(fields, "event_timestamp")
        for tick in whole or [bits >> 12 * place & _ROLLOVER - 1 for place in range(count)]:
            last = tick if self.tick is None else self.tick
            step = tick - last if whole else (tick - last) % _ROLLOVER
            self.tick = last + step
            if step:
                self._add("hr", step / _TICKS, not 0 < step < _ROLLOVER)
        if whole and (stamp := fields.get("timestamp")):
            fraction = (fields.get("fractional_timestamp") or 0) / 32768
            self.clocks["hr"] = stamp + fraction + (whole[-1] - whole[0]) / _TICKS

    def _add(self, kind: str, seconds: float, is_gap: bool) -> None:
        self.clocks[kind] += seconds
        if is_gap:
            self.broken.add(kind)
        else:
            self.found[kind].append((seconds, self.clocks[kind], kind in self.broken))
            self.broken.discard(kind)


def read_fit(source: Source) -> Recording:
    content, beats = source.read(), _Beats()
    faults: list[str] = []
    with parsing("FIT file"):
        for kind, fields in _messages(content, faults):
            beats.take(kind, fields)
    kinds = [kind for kind, found in beats.found.items() if found]
    if not kinds:
        raise ValueError(
            "this FIT file has no RR intervals; switch on the device's HRV logging and record "
            "with a chest strap"
        )
    rr, clock, marked = np.array(beats.found[kinds[0]]).T
    notes = (f"FIT {kinds[0]} messages", "unit: s, fixed by the format", *dict.fromkeys(faults))
    notes += tuple(f"its {kind} messages were passed over" for kind in kinds[1:])
    notes += source.unused_options()
    if kinds[0] == "raw_bbi" and beats.doubtful:
        notes += (f"intervals kept although the watch has low confidence: {beats.doubtful}",)
    stamped = np.flatnonzero(~np.isnan(clock))
    if stamped.size < 2:
        return Recording(rr, after_gap=marked, notes=(*notes, NO_CLOCK), unit="s")
    # Beats before the first time stamp lead straight up to it.
    elapsed, first = rr.cumsum(), stamped[0]
    zero = clock[first] - elapsed[first]
    clock = np.append(elapsed[:first], clock[first:] - zero)
    recording = with_clock(rr, clock, notes, _RESOLUTION, marked)
    local = zero + (beats.zone or 0), beats.zone is None
    return set_start(recording, local if zero > _FIRST_DATE else None)


def _slots(fields: dict[str, Any], name: str) -> list[int]:
    """Return a field's values. Unused slots, all ones in the file, come as None."""
    slots = fields.get(name)
    return [each for each in (slots if isinstance(slots, tuple) else [slots]) if each is not None]


def _intervals(fields: dict[str, Any]) -> list[tuple[int, int, bool]]:
    """Return each length in ms, whether the device trusts it, and whether it is a gap's."""
    if words := _slots(fields, "data"):
        return [(word & 0x3FFF, word >> 14 & 1, word >= 0x8000) for word in words]
    quality, gap = (dict(enumerate(_slots(fields, name))) for name in ("quality", "gap"))
    times = enumerate(_slots(fields, "time"))
    return [(ms, quality.get(place, 1), bool(gap.get(place))) for place, ms in times]


def _messages(content: bytes, faults: list[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each message's kind and the numbers that it stores, unscaled."""
    import fitdecode

    for piece in _chained_files(content, faults):
        with fitdecode.FitReader(
            piece,
            processor=None,
            check_crc=fitdecode.CrcCheck.DISABLED,
            # Strict handling refuses many real files over fields that we do not read.
            error_handling=fitdecode.ErrorHandling.IGNORE,
        ) as reader:
            for frame in reader:
                if frame.frame_type == fitdecode.FIT_FRAME_DEFINITION:
                    _leave_packed(frame)
                elif frame.frame_type == fitdecode.FIT_FRAME_DATA:
                    # A time stamp that is packed into the record's header has no definition.
                    stored = (
                        field
                        for field in frame.fields
                        if field.def_num == 253 or (field.field_def and not field.field_def.is_dev)
                    )
                    yield frame.name, {field.name: field.raw_value for field in stored}


def _leave_packed(definition: Any) -> None:
    """Stop fitdecode from unpacking beats: it fails on empty slots, and miscounts 12-bit times."""
    for each in definition.field_defs if definition.name in ("hr", "raw_bbi") else ():
        if each.field:
            each.field = copy(each.field)
            each.field.components = None


def _chained_files(content: bytes, faults: list[str]) -> Iterator[bytes]:
    """Yield each file of a chain in a sound frame, and list the faults that cost no data."""
    from fitdecode.utils import compute_crc

    place = 0
    while content[place + 8 : place + 12] == b".FIT":
        start = place + max(content[place], 12)
        (size,) = struct.unpack_from("<I", content, place + 4)
        if not size:
            has_checksum = not (compute_crc(content[start:]) and compute_crc(content[place:]))
            size = len(content) - start - 2 * has_checksum
            faults.append("the FIT header gives no size, so the recording may have been cut short")
        body, check = content[start : start + size], content[start + size : start + size + 2]
        if len(body) < size:
            raise ValueError(f"{size - len(body)} bytes are missing")
        if len(check) < 2 or not any(check):
            faults.append("the FIT file has no checksum")
        # Some writers leave the header out of the checksum.
        elif compute_crc(content[place:start] + body + check) and compute_crc(body + check):
            raise ValueError("its checksum is wrong")
        header = struct.pack("<B3sI4s", 12, content[place + 1 : place + 4], size, b".FIT")
        yield header + body + b"\0\0"
        place = start + size + 2
    if place < len(content):
        faults.append(f"bytes after the end of the FIT data passed over: {len(content) - place}")
