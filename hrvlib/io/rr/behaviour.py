"""Whether a series behaves like a heart's intervals. The test needs no unit and no rate.

A heart is restless: each interval differs from the last. It is rough: even on the steadiest swing,
each beat comes a little early or late. And it never repeats itself: its largest changes differ in
shape and spacing. Most sampled signals lack one of the three; see `benchmarks/recognition.py`.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._arguments import Floats

# Fewer values than this are too few to judge.
FEWEST = 100
HEART, DOUBTFUL, NO_HEART = range(3)
# A signal may have any rate, so the values are averaged in blocks. Fives cancel mains hum.
_SIZES = (1, 2, 3, 5, 10, 20, 40, 80, 160, 320)
# In blocks: the stretch that is judged, and how far the shape of a change is followed each way.
_STRETCH, _REACH = 1500, 12
# For each property, the limit beyond which a heart is rare, and the one that none passed.
_STEP, _SMOOTHNESS, _REPETITION = (0.005, 0.002), (0.75, 0.85), (0.3, 0.45)
_JITTER = (0.05, 0.005)


def judge_series(values: Floats) -> tuple[int, str]:
    """Return HEART, DOUBTFUL or NO_HEART, and what the series does that a heart does not."""
    values = values[np.abs(values) < 1e100]
    if values.size < FEWEST:
        return HEART, ""
    if np.mean(values < 0) > 0.1 and np.unique(values[values < 0]).size > 3:
        return NO_HEART, "swings below zero"
    # Steady breathing is the one thing that a heart does repeat.
    share, rest = _swing(values, longest=16)
    rest = rest if share > 0.4 else values
    changes = [
        np.diff(rest[: values.size // size * size].reshape(-1, size).mean(axis=1))
        for size in _SIZES
        if values.size >= size * FEWEST
    ]
    steps = np.diff(values)
    step, middle = np.abs(steps).mean(), np.median(values)
    # A pacemaker is as still, but it does not drift far in small steps.
    still = step < _STEP[1] * middle and step < 0.3 * np.abs(values - middle).mean()
    repeats = [_repetition(sign * each[:_STRETCH]) for each in changes for sign in (1, -1)]
    repetition = max(score for score, _ in repeats)
    # Premature beats can come evenly. Paced breathing and interval training make one even swing.
    has_faults = any(score > _REPETITION[0] and is_brief for score, is_brief in repeats[:2])
    is_restless = step > _STEP[0] * middle
    worst = (
        DOUBTFUL if has_faults or (is_restless and _swing(values, np.inf)[0] > 0.85) else NO_HEART
    )
    jitter, smoothness = _jitter(steps), [_persistence(each) for each in changes]
    # Over many beats, exercise is as smooth as any signal.
    is_smooth = jitter < _JITTER[0] or max(smoothness) > _SMOOTHNESS[0]
    is_too_smooth = jitter < _JITTER[1] or smoothness[0] > _SMOOTHNESS[1]
    verdicts = {
        "repeats one shape": min(worst, sum(repetition > limit for limit in _REPETITION)),
        "is too smooth": worst if is_too_smooth else is_smooth,
        "hardly changes from row to row": NO_HEART if still else not is_restless,
    }
    reason = max(verdicts, key=lambda each: verdicts[each])
    return int(verdicts[reason]), reason


def _persistence(changes: Floats) -> float:
    """Return the correlation of each change with the next."""
    return float(changes[1:] @ changes[:-1] / (changes @ changes or 1))


def _jitter(changes: Floats) -> float:
    """Return the median power at periods of 2 to 4 values, over the mean power at all periods."""
    # Premature beats, as in bigeminy, make a zigzag that would dwarf any jitter.
    if _persistence(changes) < -0.4 or not changes[1:-1].any():
        return 1
    power = np.abs(np.fft.rfft(changes * np.hanning(changes.size))) ** 2
    return float(np.median(power[power.size // 2 :]) / (power.mean() + 1e-300))


def _swing(values: Floats, longest: float) -> tuple[float, Floats]:
    """Find the strongest period below the ``longest``, and its share of the variance there.

    Return that share, and the values without the swing.
    """
    spectrum = np.fft.rfft(values)
    cycles = np.arange(spectrum.size)
    power = np.abs(spectrum) ** 2 * (cycles > values.size / longest)
    near = np.abs(cycles - power.argmax()) < 2 + power.argmax() / 10
    return power[near].sum() / (power.sum() or 1), np.fft.irfft(spectrum * ~near, values.size)


def _repetition(changes: Floats) -> tuple[float, bool]:
    """Return how alike the steepest rises are in shape and spacing, from 0 by chance up to 1.

    Also say whether their shape is as brief as that of a missed, extra or premature beat.
    """
    around = sliding_window_view(changes, 2 * _REACH + 1)
    places = np.flatnonzero(around.argmax(axis=1) == _REACH)
    if places.size:
        heights = around[places, _REACH]
        places = places[heights > np.percentile(heights, 80) / 2]
    if (count := places.size) < 4:
        return 0, False
    # The rise and its undoing are left out, since all missed or premature beats have those alike.
    shapes = np.delete(around[places], np.s_[_REACH - 1 : _REACH + 2], axis=1)
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True) + 1e-300
    likeness = (np.sum(shapes.sum(axis=0) ** 2) - count) / (count * (count - 1))
    evenness = np.mean(np.abs(np.diff(np.log(np.diff(places)))) < 0.15)
    sizes = np.sort(np.abs(np.median(around[places], axis=0)))
    return (likeness + evenness) / 2 - 1 / np.sqrt(count), sizes[-4] < 0.1 * sizes[-1]
