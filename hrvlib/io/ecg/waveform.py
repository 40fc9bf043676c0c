"""One channel of an ECG, and the choice of that channel."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arguments import Floats

ECG_NAME = re.compile(
    r"e[ck]g|^cardiac$|^(ml|lead ?)?(i{1,3}|v[1-6]?|av[rlf])( \W?[mµu]?v\W?)?$", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Ecg:
    """One channel of an ECG, or of another signal.

    Attributes
    ----------
    samples : numpy.ndarray
        In the file's own unit, with NaN where one is missing.
    rate : float
        Samples a second; 0 only while a file that does not state it is being read.
    name, notes, start
        As in a `Recording`.
    channel : str
        The channel's name, if it has one.
    time : numpy.ndarray, optional
        Each sample's time in seconds, for a slow signal with uneven stamps, such as a camera's.
    """

    samples: NDArray[Any]
    rate: float
    name: str = ""
    notes: tuple[str, ...] = ()
    start: datetime.time | None = None
    channel: str = ""
    time: Floats | None = None

    @property
    def duration(self) -> float:
        """Length in seconds."""
        return self.samples.size / self.rate if self.time is None else float(self.time[-1])

    def between(self, start: float, end: float) -> tuple[Floats, Floats]:
        """Return the times and the values of the samples from ``start`` to ``end`` seconds."""
        if self.time is not None:
            inside = (self.time >= start) & (self.time < end)
            return self.time[inside], self.samples[inside].astype(float)
        first, last = (max(0, round(each * self.rate)) for each in (start, end))
        values = self.samples[first:last].astype(float)
        return (first + np.arange(values.size)) / self.rate, values


@dataclass
class Channels:
    """The channels read from one file. Its length is their number of samples."""

    each: list[Ecg]
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return self.each[0].samples.size


class Wish(NamedTuple):
    """The channels to read by default: those with a ``preferred`` name, or ``only_one``."""

    preferred: re.Pattern[str]
    only_one: bool = False

    def choose(
        self, names: Sequence[str], channel: str | int | None, signals: Sequence[int] = ()
    ) -> dict[int, tuple[str, ...]]:
        """Return the index of each channel to read, with a note on it if there was a choice."""
        labels = [f"{i + 1} ({name})" if name else f"{i + 1}" for i, name in enumerate(names)]
        places = range(len(names))
        if channel is None:
            named = [i for i in signals or places if self.preferred.search(names[i])]
            found = (named[:1] if self.only_one else named) or list(signals or places)
            problem = "it is not clear which channel is the ECG"
        else:
            wanted = str(channel).strip().casefold()
            named = [i for i in places if names[i].casefold() == wanted]
            named = named or [i for i in places if f" {wanted} " in f" {names[i].casefold()} "]
            found = ([i for i in places if str(i + 1) == wanted] or named)[:1]
            problem = f"there is no channel {channel!r}"
        if not found or (self.only_one and len(found) > 1):
            raise ValueError(f"{problem}; set channel to one of {', '.join(labels[:40])}")
        return {i: (f"channel {labels[i]} of {len(names)}",) * (len(names) > 1) for i in found}
