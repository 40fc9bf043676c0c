"""A series of heartbeat intervals, with their times and the gaps between them."""

import copy
import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Floats, Series, SeriesLike, as_series, check_number
from ._labelled import in_seconds, recording_columns
from ._results import Shown

OUT_OF_RANGE, FAR_FROM_MEDIAN = "out of range", "far from the running median"
IRREGULAR_NOTE = (
    "the rhythm is irregular throughout, so artefacts cannot be told from beats and cleaning "
    "removed only the intervals out of range"
)
# In seconds: a typical interval above this is surely in milliseconds.
_LONGEST_MEDIAN = 20


@dataclass(frozen=True, eq=False)
class Removed(Shown):
    """The intervals that `clean` took out. Its length is their number; printed, it says why.

    Attributes
    ----------
    rr : numpy.ndarray
        Their values, in seconds.
    time : numpy.ndarray
        Their times, in seconds.
    out_of_range : numpy.ndarray of bool
        True for one that was too short or too long to be a heartbeat's.
    reason : numpy.ndarray of str
        Why each went: "out of range", "missed", "extra", "premature", "after premature" or
        "outlier"; under the fixed rule, "out of range" or "far from the running median".
    irregular : bool
        True if the rhythm is irregular throughout. Artefacts cannot then be told from beats, so
        only the intervals out of range were removed.
    rules : tuple of str
        The rules that were applied, in order: "adaptive" or "fixed".
    gap_times : numpy.ndarray or None
        The times of the intervals that followed a gap before any cleaning.
    """

    rr: Floats
    time: Floats
    out_of_range: NDArray[np.bool_]
    reason: NDArray[np.str_] = field(default_factory=lambda: np.array([], dtype=str))
    irregular: bool = False
    rules: tuple[str, ...] = ()
    gap_times: Floats | None = None

    def __post_init__(self) -> None:
        if not len(self.reason):
            reason = np.where(self.out_of_range, OUT_OF_RANGE, FAR_FROM_MEDIAN)
            object.__setattr__(self, "reason", reason)

    def __len__(self) -> int:
        return self.rr.size

    def __repr__(self) -> str:
        counts = Counter({OUT_OF_RANGE: 0})
        counts.update(np.sort(self.reason).tolist())
        reasons = ", ".join(f"{count} {reason}" for reason, count in counts.items())
        warning = "; the rhythm is irregular throughout" if self.irregular else ""
        return f"{len(self)} removed ({reasons}){warning}"

    def _columns(self) -> dict[str, Any]:
        return {"rr": self.rr, "time": self.time, "reason": self.reason}


class Recording(Shown):
    """Heartbeat intervals as they were recorded. The arrays are read-only copies.

    ``recording[100:400]`` and ``recording[mask]`` give a part, with a gap wherever intervals are
    left out. A part of a cleaned recording keeps the record of what was removed from it.

    Parameters
    ----------
    rr : array_like or table
        Intervals in seconds; none negative. A table has the column ``rr``, and may have ``time``
        and ``after_gap``. A pandas index of dates or durations serves as ``time``.
    time : array_like, optional
        Time in seconds of the beat that ends each interval. The default is the running sum.
    after_gap : array_like of bool, optional
        True for each interval that does not follow straight on from the one before. By default,
        those whose time is later than expected by more than half the median interval.
    name : str
        Where the intervals came from.
    notes : tuple of str
        What a reader inferred or passed over, such as the unit.
    removed : Removed, optional
        What `clean` took out; None if the recording has not been cleaned.
    start : datetime.time, optional
        The time of day at which ``time`` is zero, if the file gives one.
    span : float, optional
        Seconds in which beats were sought, such as an ECG's length, if beats may be missing at
        either end. A part of a recording has none.
    unit : {"s", "ms"}, optional
        The unit of ``rr``. The default is seconds, but refuses what must be milliseconds.
    missing : {"raise", "gap"}
        Whether an interval that is NaN, None or masked is an error, or leaves a gap.

    Examples
    --------
    >>> from hrvlib import Recording
    >>> recording = Recording([0.8, 0.81, 1.0, 1.01], time=[0.8, 1.61, 10, 11.01])
    >>> recording.increments().round(3)
    array([0.01, 0.01])
    >>> Recording([800, 810, None, 1000, 1010], unit="ms", missing="gap")[1:]
    <Recording: 3 intervals in 0.0 min, gaps: 1, not cleaned>
    """

    rr: Series
    time: Series
    after_gap: NDArray[np.bool_]
    removed: Removed | None
    span: float | None = None  # also for the pickles of earlier versions

    def __init__(
        self,
        rr: SeriesLike | Sequence[float | None],
        time: ArrayLike | None = None,
        *,
        after_gap: ArrayLike | None = None,
        name: str = "",
        notes: tuple[str, ...] = (),
        removed: Removed | None = None,
        start: datetime.time | None = None,
        span: float | None = None,
        unit: Literal["s", "ms"] | None = None,
        missing: Literal["raise", "gap"] = "raise",
    ) -> None:
        if not isinstance(start, datetime.time | None):
            raise ValueError(
                f"start must be a time of day, as in datetime.time(8, 4), got {start!r}"
            )
        if missing not in ("raise", "gap"):
            raise ValueError(f'missing must be "raise" or "gap", got {missing!r}')
        columns = recording_columns(rr, "rr") or {"rr": rr}
        if unit == "ms" and in_seconds(columns["rr"]) is not columns["rr"]:
            raise ValueError("rr holds durations, which carry their own unit; leave unit out")
        intervals = in_seconds(columns["rr"])
        time = columns.get("time") if time is None else time
        after_gap = columns.get("after_gap") if after_gap is None else after_gap
        self.notes = (notes,) if isinstance(notes, str) else tuple(notes)
        self.name, self.removed, self.start = name, removed, start
        self.span = None if span is None else check_number("span", span, at_least=0)

        present = _present(intervals) if missing == "gap" else None
        if present is not None:
            intervals = np.asarray(intervals)[present]
            time, after_gap = _at("time", time, present), _at("after_gap", after_gap, present)
            self.notes += (f"missing intervals, left as gaps: {np.count_nonzero(~present)}",)
        self.rr = _seconds(intervals, unit)
        self.time = self.rr.cumsum() if time is None else self._checked_time(time)
        if after_gap is None:
            after_gap = self._gaps_by_the_clock()
        self.after_gap = as_series(after_gap, "after_gap", varying=False) != 0
        self._require_one_each("after_gap", self.after_gap)
        if present is not None:
            self.after_gap |= np.diff(np.flatnonzero(present), prepend=-1) > 1
        self.after_gap[0] = False
        self._freeze()

    @property
    def duration(self) -> float:
        """Seconds from the start of the first interval to the end of the last, gaps included."""
        return float(self.time[-1] - self.time[0] + self.rr[0])

    def hour_of_day(self) -> Floats:
        """Return the clock time of each interval, in hours from 0 up to 24."""
        if self.start is None:
            raise ValueError("this recording has no clock time; pass start= when you make it")
        seconds = 60 * (60 * self.start.hour + self.start.minute) + self.start.second
        return (seconds + self.start.microsecond / 1e6 + self.time) / 3600 % 24

    def select(self, which: slice | ArrayLike) -> "Recording":
        """Return the intervals that a slice or a mask picks, with a gap wherever some are left out.

        The result lists nothing as removed, so select first and clean afterwards.
        """
        places = self._places(which)
        return Recording(
            self.rr[places],
            self.time[places],
            after_gap=self.after_gap[places] | (np.diff(places, prepend=-1) != 1),
            name=self.name,
            notes=self.notes,
            start=self.start,
            unit="s",
        )

    def increments(self) -> Series:
        """Return the differences between successive intervals, taking none across a gap."""
        return np.diff(self.rr)[~self.after_gap[1:]]

    def uncleaned(self) -> "Recording":
        """Return the recording as it was before cleaning, with what was removed put back."""
        if (removed := self.removed) is None:
            return self
        time = np.append(self.time, removed.time)
        order = np.argsort(time, kind="stable")
        return Recording(
            np.append(self.rr, removed.rr)[order],
            time[order],
            after_gap=None
            if removed.gap_times is None
            else np.isin(time[order], removed.gap_times),
            name=self.name,
            notes=tuple(note for note in self.notes if note != IRREGULAR_NOTE),
            start=self.start,
            span=self.span,
            unit="s",
        )

    @overload
    def __getitem__(self, which: int) -> float: ...
    @overload
    def __getitem__(self, which: slice | ArrayLike) -> Self: ...
    def __getitem__(self, which: slice | ArrayLike) -> Self | float:
        if isinstance(which, int | np.integer):
            return float(self.rr[which])
        places = self._places(which)
        part = copy.copy(self)
        vars(part).update(vars(self.select(places)))
        if self.removed is not None:
            part.removed = self._removed_among(places, self.removed)
        return part

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[np.object_]:
        """To NumPy a recording is one object: an array of its intervals would lose the gaps."""
        if dtype is not None and np.dtype(dtype) != object:
            raise TypeError("a Recording is not an array; pass its .rr")
        holder = np.empty((), object)
        holder[()] = self
        return holder

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._freeze()

    def __len__(self) -> int:
        return self.rr.size

    def __repr__(self) -> str:
        minutes = self.duration / 60
        name = f" {self.name}" if self.name else ""
        cleaned = "not cleaned" if self.removed is None else self.removed
        return (
            f"<Recording{name}: {len(self)} intervals in {minutes:.1f} min, "
            f"gaps: {self.after_gap.sum()}, {cleaned}>"
        )

    def _columns(self) -> dict[str, Any]:
        return {"rr": self.rr, "time": self.time, "after_gap": self.after_gap}

    def _freeze(self) -> None:
        for array in (self.rr, self.time, self.after_gap):
            array.flags.writeable = False

    def _places(self, which: Any) -> NDArray[np.intp]:
        places = np.arange(len(self))[which if isinstance(which, slice) else np.asarray(which)]
        if not places.size:
            raise ValueError("the selection holds no interval; widen it")
        return places

    def _removed_among(self, places: NDArray[np.intp], removed: Removed) -> Removed:
        """Each removed interval goes with the next one kept, or at the end with the last."""
        owners = np.searchsorted(self.time, removed.time).clip(max=len(self) - 1)
        ours = np.isin(owners, places)
        arrays = ("rr", "time", "out_of_range", "reason")
        changes = {key: getattr(removed, key)[ours] for key in arrays}
        if removed.gap_times is not None:
            firsts = self.time.copy()
            np.minimum.at(firsts, owners, removed.time)
            cuts = places[1:][np.diff(places) != 1]
            changes["gap_times"] = np.append(removed.gap_times, firsts[cuts])
        return replace(removed, **changes)

    def _checked_time(self, time: ArrayLike) -> Series:
        seconds = as_series(in_seconds(time), "time", varying=False).copy()
        self._require_one_each("time", seconds)
        if (backwards := np.diff(seconds) < 0).any():
            raise ValueError(f"time runs backwards at position {backwards.argmax() + 1}; sort it")
        return seconds

    def _gaps_by_the_clock(self) -> NDArray[np.bool_]:
        steps, typical = np.diff(self.time), np.median(self.rr)
        pace = np.median(steps) / typical if steps.size >= 10 and typical else 1
        if pace > 100 or 0 < pace < 0.1:
            raise ValueError(
                f"time moves {pace:.3g} times as fast as the intervals add up; give it in seconds"
            )
        return np.append(False, steps - self.rr[1:] > typical / 2)

    def _require_one_each(self, name: str, values: NDArray[np.generic]) -> None:
        if values.shape != self.rr.shape:
            raise ValueError(
                f"{name} has {values.size} values but rr has {self.rr.size}; give one per interval"
            )


class CleanedRecording(Recording):
    """What `clean` returns: a `Recording` whose ``removed`` is never None."""

    removed: Removed


def _seconds(intervals: Any, unit: str | None) -> Series:
    if unit not in ("s", "ms", None):
        raise ValueError(f'unit must be "s" or "ms", got {unit!r}')
    rr = as_series(intervals, "rr", varying=False) / (1000 if unit == "ms" else 1)
    if (negative := rr < 0).any():
        raise ValueError(f"rr is negative at position {negative.argmax()}; no interval can be")
    # Counting is quicker than a median.
    if unit is None and np.count_nonzero(rr > _LONGEST_MEDIAN) > rr.size / 2:
        raise ValueError(
            f"the median interval is {np.median(rr):g}, which is no heartbeat if the unit is "
            'seconds; for milliseconds, write Recording(rr, unit="ms")'
        )
    return rr


def _present(intervals: Any) -> NDArray[np.bool_] | None:
    """Mark the intervals that are not missing; None if all are there, or if they are no series."""
    values = np.asarray(intervals)
    if values.ndim != 1 or values.dtype.kind not in "fiuO":
        return None
    if values.dtype.kind == "O":
        values = np.array(
            [np.nan if str(each) in ("None", "<NA>", "nan") else 0 for each in values]
        )
    absent = np.isnan(values) | (np.ma.isMaskedArray(intervals) and np.ma.getmaskarray(intervals))
    return ~absent if absent.any() else None


def _at(name: str, values: Any, present: NDArray[np.bool_]) -> Any:
    if values is None:
        return None
    if np.shape(values) != present.shape:
        raise ValueError(
            f"{name} has {np.size(values)} values but rr has {present.size}; give one per interval"
        )
    is_dated = getattr(getattr(values, "dtype", None), "kind", "") == "M"
    return np.asarray(values, dtype="datetime64[ns]" if is_dated else None)[present]
