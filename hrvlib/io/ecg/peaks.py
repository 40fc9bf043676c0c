"""Filter a stretch of ECG, and find every peak in it that may be a heartbeat."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import signal
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from ..._arguments import Floats, Integers

BLOCK, MARGIN = 30.0, 5.0  # seconds in which beats are compared with one another
HALF_WIDTH = 0.1  # seconds on each side of a peak that make its shape
ALIKE = 0.9  # correlation of two shapes
_WORKING_RATE = 250  # the least, in Hz, to which a fast recording is thinned


class Trace(NamedTuple):
    """A stretch of ECG, at a rate that makes its heart as slow as a person's."""

    raw: Floats
    wave: Floats  # filtered
    envelope: Floats  # the local size of its quick changes, which P and T waves mostly lack
    jumps: Floats  # the largest change between two raw samples, at each place
    rate: float
    step: int  # raw samples for each of these

    def around(self, values: NDArray[Any], places: Integers, seconds: float) -> NDArray[Any]:
        """Return the values within so many seconds of each place, along a new last axis."""
        reach = round(seconds * self.rate)
        return values.take(places[..., None] + np.arange(-reach, reach + 1), mode="clip")

    def heights(self, places: Integers) -> Floats:
        """Return the height of the envelope at each place."""
        return self.around(self.envelope, places, HALF_WIDTH / 2).max(axis=-1)

    def shapes(self, places: Integers) -> Floats:
        """Return the shape of the wave at each place."""
        return unit_shapes(self.around(self.wave, places, HALF_WIDTH))

    def blocks(self, places: Integers) -> Iterator[tuple[slice, slice]]:
        """Yield the places of each block, and those that they are compared with."""
        seconds = self.wave.size / self.rate
        edges = np.linspace(0, seconds, max(1, round(seconds / BLOCK)) + 1)
        limits = np.searchsorted(places / self.rate, edges[:, None] + [-MARGIN, 0, MARGIN])
        for (before, first, _), (_, last, after) in pairwise(limits):
            if last > first:
                yield slice(first, last), slice(before, after)


def unit_shapes(waves: Floats) -> Floats:
    """Return each wave, centred and scaled so that a dot product is a correlation."""
    shapes = waves - waves.mean(axis=-1, keepdims=True)
    return shapes / (np.linalg.norm(shapes, axis=-1, keepdims=True) + 1e-30)


def vertices(wave: Floats, peaks: Integers) -> Floats:
    """Return where the parabola through each peak and its two neighbours turns."""
    left, top, right = (wave[peaks + shift] for shift in (-1, 0, 1))
    return peaks + (left - right) / (2 * (left - 2 * top + right) + 1e-30)


def filtered(raw: Floats, rate: float, slowing: int) -> Trace:
    """Remove wander, hum and hiss, with no shift in time."""
    step = max(1, int(rate / slowing / _WORKING_RATE))
    scaled = (raw - raw.mean()) / np.ptp(raw)
    wave = signal.sosfiltfilt(_filter(rate, slowing), scaled, padtype="even")[::step]
    slowed = rate / slowing / step
    power = uniform_filter1d(np.gradient(wave) ** 2, round(0.06 * slowed))
    envelope = np.sqrt(np.maximum(power, 1e-8 * power.max()))
    jumps = np.abs(np.diff(scaled, append=scaled[-1]))
    if step > 1:
        jumps = maximum_filter1d(jumps, step)[::step]
    return Trace(scaled[::step], wave, envelope, jumps, slowed, step)


def find_peaks(trace: Trace, sign: int) -> tuple[Integers, Integers]:
    """Return the place and the direction of each peak.

    ``sign`` is the direction to prefer. With 0, each peak is the largest deflection, up or down.
    """
    found = _complexes(trace)
    windows = trace.around(trace.wave, found, 0.08)
    # A beat with R and S of one size must not be timed now at one and now at the other.
    signs = np.where(windows.max(axis=1) * 2.5**sign >= -windows.min(axis=1), 1, -1)
    peaks = found + (signs[:, None] * windows).argmax(axis=1) - windows.shape[1] // 2
    peaks = _align(trace, peaks, signs)
    moves = np.array([0, -1, 1])
    for _ in range(windows.shape[1]):  # from a slope, climb to the top
        near = trace.wave.take(peaks[:, None] + moves, mode="clip") * signs[:, None]
        if not (steps := moves[near.argmax(axis=1)]).any():
            break
        peaks += steps
    peaks, first = np.unique(peaks, return_index=True)
    edge = HALF_WIDTH * trace.rate
    inside = (peaks >= edge) & (peaks < trace.wave.size - edge)
    return peaks[inside], signs[first][inside]


def _complexes(trace: Trace) -> Integers:
    """Return roughly where the QRS complexes are: the peaks of the envelope that stand out."""
    envelope, coarse = trace.envelope, round(trace.rate / 20)
    # The size is that of the nearest 2.5 s, so that an artefact hides no beat further off.
    size = np.maximum.reduceat(envelope, np.arange(0, envelope.size, coarse))
    size = uniform_filter1d(maximum_filter1d(size, 50), 10).repeat(coarse)[: envelope.size]
    return signal.find_peaks(envelope, height=0.4 * size, distance=0.2 * trace.rate)[0]


def _align(trace: Trace, peaks: Integers, signs: Integers) -> Integers:
    """Move each peak to the same hump as the others, where a beat has two."""
    shapes, heights = trace.shapes(peaks), trace.heights(peaks)
    models = np.arange(peaks.size)
    for own, near in trace.blocks(peaks):
        alike = shapes[near] @ shapes[near].T > ALIKE
        models[own] = near.start + np.argmax(alike @ heights[near])
    waves = trace.around(trace.wave, peaks, HALF_WIDTH + 0.08)
    shifted = np.lib.stride_tricks.sliding_window_view(waves, shapes.shape[1], axis=1)
    fits = np.einsum("psw,pw->ps", shifted, shapes[models])
    best = peaks + fits.argmax(axis=1) - fits.shape[1] // 2
    fit = np.sum(trace.shapes(best) * shapes[models], axis=1)
    return np.where((fit > ALIKE) & (signs == signs[models]), best, peaks)


@lru_cache
def _filter(rate: float, slowing: int) -> Floats:
    """Pass 2 to 35 Hz, and stop mains hum, also where slow sampling has folded it down."""
    sections = [signal.butter(2, 2 * slowing, "highpass", fs=rate, output="sos")]
    sections.append(signal.butter(4, 35 * slowing, fs=rate, output="sos"))
    for mains in (50, 60):
        folded = min(mains, abs(rate - mains))
        if folded < 0.49 * rate:
            sections.append(signal.tf2sos(*signal.iirnotch(folded, 8 * slowing, fs=rate)))
    return np.vstack(sections)
