"""Heartbeat intervals from a pulse wave: the light that passes through a finger or a wrist."""

import os
import re
from dataclasses import replace

import numpy as np
from scipy import signal
from scipy.ndimage import maximum_filter1d, median_filter, minimum_filter1d

from .._arguments import Floats
from ..recording import Recording
from .ecg import Ecg, read_channels, read_waveform
from .ecg.beats import Detections, find_beats
from .ecg.peaks import unit_shapes, vertices
from .ecg.quality import unusable
from .ecg.waveform import ECG_NAME, Wish

_NAME = re.compile(r"(?i)ppg|pleth|puls|bvp|\b(red|green|blue|ir)\b|^[rgb]$")
_RATE, _LOWEST_RATE = 100, 20  # Hz. Every wave is resampled to the first.
_SHORTEST, _LONGEST_STEP, _QUICKEST_RISE = 10, 0.15, 0.06  # seconds
_AROUND = np.arange(-25, 36)  # the samples that make a beat's shape
_ALIKE, _CLEAR = 0.8, 0.95  # correlations with the usual shape


class Pulses(Detections):
    """What was found in a pulse wave."""

    def clear(self, wave: Ecg) -> bool:
        """Whether the intervals cover half of the wave."""
        return bool(self.intervals.sum() > wave.duration / 2)

    def recording(self, ecg: Ecg) -> Recording:
        """Return the intervals, or refuse a poor recording."""
        if not self.clear(ecg):
            raise ValueError(
                f"{ecg.name}: this waveform shows no clear pulse for half of its "
                f"{ecg.duration:.0f} s ({'; '.join(ecg.notes)}). Record for a minute or more, with "
                "a warm hand that rests on a table; cover the lens or sensor, press lightly and "
                "keep still. If it is an ECG, use read_ecg, which needs 100 Hz or more"
            )
        bias = "RMSSD from a pulse wave tends to be higher than from an ECG"
        return super().recording(replace(ecg, notes=(*ecg.notes, bias)))


def read_pulse(
    path: str | os.PathLike[str], *, rate: float | None = None, channel: str | int | None = None
) -> Recording:
    """Find the beats in a pulse wave from a finger, a wrist or a camera, and return the intervals.

    Each beat is timed at its steepest rise, whichever way up the signal is. Movement and lost
    frames become gaps. The intervals vary a little more than those of an ECG.

    Parameters
    ----------
    path : str or pathlib.Path
        A file of any kind that `read_ecg` takes. A camera's frames may be unevenly spaced.
    rate : float, optional
        Samples a second, at least 20. Needed if the file states none and has no column of times.
    channel : str or int, optional
        Its name, or its number counted from 1. The default is the one with the clearest pulse.

    Returns
    -------
    Recording
        Not yet cleaned. Its ``notes`` name the channel, and say how much was left out.

    Raises
    ------
    ValueError
        If the file is damaged, lasts under 10 s, or shows a clear pulse for under half its time.

    Examples
    --------
    >>> from hrvlib import read_pulse
    >>> recording = read_pulse("pulse.csv")  # doctest: +SKIP
    """
    wave, pulses = find_pulses(read_channels(path, rate, channel, Wish(_NAME)))
    return pulses.recording(wave)


def find_any_beats(
    path: str | os.PathLike[str], rate: float | None, channel: str | int | None
) -> tuple[Ecg, Detections]:
    """Return a file's ECG or else its pulse wave, told by name, rate or shape, with its beats."""
    try:
        ecg = read_waveform(path, rate=rate, channel=channel)
    except ValueError:
        waves = read_channels(path, rate, channel, Wish(_NAME))
        too_slow = waves[0].rate < 0.99 * _RATE and not ECG_NAME.search(waves[0].channel)
        if too_slow or _NAME.search(waves[0].channel):
            return find_pulses(waves)
        raise
    if ecg.duration >= _SHORTEST and not ECG_NAME.search(ecg.channel):
        wave, pulses = find_pulses([replace(ecg, notes=ecg.notes[1:])])
        if pulses.clear(wave) or _NAME.search(ecg.channel):
            return wave, pulses
    return ecg, find_beats(ecg)


def find_pulses(channels: list[Ecg]) -> tuple[Ecg, Pulses]:
    """Return the channel with the clearest pulse, resampled, and its beats."""
    waves = [_resampled(each) for each in channels if each.rate >= 0.99 * _LOWEST_RATE]
    if not waves or waves[0].duration < _SHORTEST:
        raise ValueError(
            f"{channels[0].name}: this waveform has {channels[0].duration:.3g} s at "
            f"{channels[0].rate:.3g} Hz, and a pulse needs {_SHORTEST} s at {_LOWEST_RATE} Hz"
        )
    wave, pulses, _ = max(((wave, *_search(wave)) for wave in waves), key=lambda each: each[2])
    return wave, pulses


def _resampled(wave: Ecg) -> Ecg:
    """Return the wave at the working rate, with NaN where samples lie too far apart."""
    step = max(1, int(wave.rate / _RATE))
    values = wave.samples[: wave.samples.size // step * step].reshape(-1, step).mean(1, float)
    time = (np.arange(values.size) * step + (step - 1) / 2) / wave.rate
    known = ~unusable(values)
    time = (time if wave.time is None else wave.time)[known]
    grid = np.arange(0, wave.duration, 1 / _RATE)
    samples = np.interp(grid, time, values[known]) if time.size else np.zeros_like(grid)
    steps = np.diff(time, prepend=0, append=wave.duration)
    samples[steps[time.searchsorted(grid)] > _LONGEST_STEP] = np.nan
    notes = (f"pulse wave at {wave.rate:.4g} Hz", *wave.notes)
    return replace(wave, samples=samples, rate=_RATE, time=None, notes=notes)


def _search(wave: Ecg) -> tuple[Pulses, float]:
    """Return the beats of a resampled wave, and a score that counts the clear ones."""
    nothing = Pulses(np.zeros(0), np.zeros(0, bool), np.zeros(0)), 0.0
    # A signal that stands still for a whole second has no finger on it.
    frozen = maximum_filter1d(minimum_filter1d(np.gradient(wave.samples) == 0, 95), 99)
    lost = np.isnan(wave.samples) | frozen
    if lost.all() or np.ptp(wave.samples[~lost]) == 0:
        return nothing
    raw = np.interp(np.arange(lost.size), np.flatnonzero(~lost), wave.samples[~lost])
    slope = _slope(raw)
    rises = signal.find_peaks(slope, height=0.4, distance=0.3 * _RATE)[0]
    # Each beat is followed by a smaller wave, which comes back from the far arteries.
    echo = (np.diff(rises) < 0.45 * _RATE) & (slope[rises[1:]] < 0.7 * slope[rises[:-1]])
    rises = np.delete(rises, np.flatnonzero(echo) + 1)
    rises = rises[(rises >= -_AROUND[0]) & (rises < raw.size - _AROUND[-1])]
    around = rises[:, None] + _AROUND
    if rises.size < 5 or _is_sharp(raw[around]):
        return nothing
    blocks = np.array_split(unit_shapes(slope[around]), rises.size // 120 + 1)
    likeness = np.concatenate([each @ unit_shapes(np.median(each, axis=0)) for each in blocks])
    beat = (likeness > _ALIKE) & (slope[rises] < 2) & ~maximum_filter1d(lost, 21)[rises]
    time = vertices(slope, rises) / _RATE
    rr = np.diff(time)
    # A beat of uncertain shape must at least keep the rhythm.
    allowed = np.where(np.minimum(likeness[:-1], likeness[1:]) > _CLEAR, 0.4, 0.15)
    in_time = (np.abs(rr / median_filter(rr, 11) - 1) < allowed) & (rr < 2)
    follows = np.append(False, beat[:-1] & beat[1:] & in_time)
    return Pulses(time[beat], follows[beat], time[~beat]), np.sum(likeness[follows] ** 10)


def _slope(raw: Floats) -> Floats:
    """Return the slope of the filtered wave, scaled so that a usual beat rises at +1."""
    band = signal.butter(2, [0.6, 5], "bandpass", fs=_RATE, output="sos")
    slope = np.gradient(signal.sosfiltfilt(band, (raw - raw[0]) / np.ptp(raw)))
    size = median_filter(maximum_filter1d(np.abs(slope), 150)[::10], 51).repeat(10)
    slope /= size[: raw.size] + 1e-9
    # Blood arrives quickly and leaves slowly. Noise and sine waves go both ways alike: no pulse.
    capped = slope.clip(-1, 1)
    skew = np.mean(capped**3) / capped.std() ** 3
    return slope * np.sign(skew) * (abs(skew) > 0.25)


def _is_sharp(beats: Floats) -> bool:
    """Whether the usual beat rises faster than a person's pulse can, as an ECG does."""
    usual = np.median(beats - beats.mean(axis=1, keepdims=True), axis=0)
    return bool(np.ptp(usual) < _QUICKEST_RISE * _RATE * np.abs(np.gradient(usual)).max())
