"""Find and time the R peaks of an ECG, a stretch at a time, so that a night takes little memory."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._arguments import Floats, Integers
from ..._moves import keep_old_names
from ...recording import Recording
from .peaks import BLOCK, HALF_WIDTH, MARGIN, filtered, find_peaks, vertices
from .quality import Mask, hides_nothing, judge, unusable
from .waveform import Ecg

_SHORTEST = 2.5  # seconds
_STRETCH = 2**18  # samples that are filtered at once, if a block has fewer
# A rodent's ECG, played this many times slower, suits a detector that was made for people.
_RODENT_SLOWING, _RODENT_RATE, _RODENT_INTERVAL = 4, 400, 0.27


@dataclass(frozen=True, eq=False)
class Detections:
    """What was found in an ECG.

    Attributes
    ----------
    time : numpy.ndarray
        The R peaks, in seconds from the first sample.
    follows : numpy.ndarray of bool
        True for a beat that surely comes next after the one before it.
    doubtful : numpy.ndarray
        Times of the peaks that were not trusted.
    notes : tuple of str
        What was inferred.
    """

    time: Floats
    follows: Mask
    doubtful: Floats
    notes: tuple[str, ...] = ()

    @property
    def intervals(self) -> Floats:
        """Seconds between the beats that follow one another."""
        return np.diff(self.time)[self.follows[1:]]

    def recording(self, ecg: Ecg) -> Recording:
        """Return the intervals, or refuse an ECG that has too few."""
        if ecg.duration < _SHORTEST:
            raise ValueError(
                f"{ecg.name}: {ecg.samples.size} samples at {ecg.rate:g} Hz last "
                f"{ecg.duration:.2g} s, and finding beats takes {_SHORTEST} s; check the rate"
            )
        rr = self.intervals
        # Noise can pass for a beat or two by chance, and crackle for beats with no rhythm.
        if rr.size < min(20, max(2, ecg.duration / 6)) or (
            rr.sum() < ecg.duration / 2 and np.median(np.abs(np.diff(np.log(rr)))) > 0.3
        ):
            raise ValueError(
                f"{ecg.name}: no run of clear heartbeats was found ({'; '.join(ecg.notes)}). Check "
                f"the rate and the channel; a heart above 220 beats a minute needs {_RODENT_RATE} "
                "Hz or more. hrvlib.report.detections.plot_detections draws the signal"
            )
        summary = (
            f"{self.time.size} beats found and {self.doubtful.size} doubtful peaks left out; "
            f"the intervals cover {rr.sum() / ecg.duration:.0%} of the {ecg.duration:.0f} s"
        )
        return Recording(
            rr,
            self.time[self.follows],
            after_gap=~np.roll(self.follows, 1)[self.follows],
            name=ecg.name,
            notes=(*ecg.notes, *self.notes, summary),
            start=ecg.start,
            span=ecg.duration,
        )


class _Found(NamedTuple):
    time: Floats
    before: Floats  # when the beat before each came; NaN if that is unsure
    doubtful: Floats
    signs: Integers  # 1 for a beat that reaches further up than down, or else -1

    @property
    def intervals(self) -> Floats:
        return (self.time - self.before)[~np.isnan(self.before)]


_NOTHING = _Found(*np.zeros((4, 0)))


def find_beats(ecg: Ecg) -> Detections:
    """Find the beats, after a trial on a few blocks has settled the polarity and the species."""
    starts = np.arange(0, ecg.duration, BLOCK)
    sample = starts[:: starts.size // np.clip(starts.size // 12, 4, 24) + 1]
    slowing, notes = 1, []
    trial = _search_all(ecg, sample, BLOCK, 1, 0)
    human = trial.intervals
    settled = human[human > _RODENT_INTERVAL].sum() > min(ecg.duration, BLOCK * sample.size) / 2
    if ecg.rate >= _RODENT_RATE and not settled:
        slowed = _search_all(ecg, sample, BLOCK, _RODENT_SLOWING, 0)
        rr = slowed.intervals
        if _RODENT_SLOWING * rr.sum() > human.sum() / 2 and np.median(rr) < _RODENT_INTERVAL:
            slowing, trial = _RODENT_SLOWING, slowed
            notes.append(
                f"about {60 / np.median(rr):.0f} beats a minute, so read as a small animal's "
                "heart; if it is not, the sampling rate is wrong"
            )
    sign = -1 if trial.signs.sum() < 0 else 1
    if sign < 0:
        notes.append("the beats point downwards, so they were timed at their lowest point")

    length = BLOCK * max(1, _STRETCH * slowing // (BLOCK * ecg.rate))
    starts = np.arange(0, max(ecg.duration, 1), length / slowing)
    time, before, doubtful, _ = _search_all(ecg, starts, length, slowing, sign)
    # Neighbouring stretches overlap. They may both report one beat, or disagree about one.
    tolerance = 0.01 / slowing
    new = np.diff(time, prepend=-np.inf) > tolerance
    time, before = time[new], before[new]
    follows = np.abs(before - np.append(np.nan, time)[:-1]) < tolerance
    return Detections(time, follows, doubtful, tuple(notes))


def _search_all(ecg: Ecg, starts: Floats, length: float, slowing: int, sign: int) -> _Found:
    stretches = [_search(ecg, start, length, slowing, sign) for start in starts]
    return _Found(*map(np.concatenate, zip(_NOTHING, *stretches, strict=True)))


def _search(ecg: Ecg, start: float, length: float, slowing: int, sign: int) -> _Found:
    """Search one stretch. With a ``sign`` of 0, each beat points its own way."""
    end = start + length / slowing
    # A short last stretch reaches further back, to have as many beats to compare.
    first = min(start, ecg.duration - BLOCK / slowing) - MARGIN / slowing
    times, raw = ecg.between(first, end + MARGIN / slowing)
    missing = unusable(raw)
    if (~missing).sum() < _SHORTEST * ecg.rate / slowing or np.ptp(raw[~missing]) == 0:
        return _NOTHING
    if missing.any():
        raw = np.interp(times, times[~missing], raw[~missing])
    trace = filtered(raw, ecg.rate, slowing)
    peaks, signs = find_peaks(trace, sign)
    beat, doubtful, wave = judge(trace, peaks)
    kept, waves = beat | doubtful, peaks[wave]
    if kept.sum() < 2:
        return _NOTHING
    lost = np.unique(np.flatnonzero(missing) // trace.step)
    reach = HALF_WIDTH / 2 * trace.rate
    beat &= lost.searchsorted(peaks - reach) == lost.searchsorted(peaks + reach)
    peaks, signs, beat = peaks[kept], signs[kept], beat[kept]
    whole = np.diff(lost.searchsorted(peaks)) < HALF_WIDTH / 4 * trace.rate
    joined = beat[:-1] & beat[1:] & whole & hides_nothing(trace, peaks, waves)

    time = times[0] + vertices(trace.wave, peaks) * trace.step / ecg.rate
    own = (time >= start - 1e-3) & (time < end)
    before = np.append(np.nan, np.where(joined, time[:-1], np.nan))
    return _Found(time[beat & own], before[beat & own], time[~beat & own], signs[beat])


keep_old_names(__name__)
