"""Gaps: where a clock shows that beats are missing, however much it jitters."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ..._arguments import Floats, Integers
from ...recording import Recording

NO_CLOCK = "no usable times in the file, so gaps may go unseen"
# Beats that a radio link has held up are delivered well within this many beats.
_LOOK_AHEAD = 64


def clock_pace(clock: Floats, rr: Floats) -> list[float]:
    """Return the clock's typical advance for each second of beats: over one beat, and over 16.

    Frequent gaps spoil the second figure, and beats that are stamped in batches spoil the first.
    """
    elapsed = rr.cumsum()
    paces = []
    for beats in (1, min(16, rr.size - 1)):
        spans = np.maximum(elapsed[beats:] - elapsed[:-beats], 1e-9)
        paces.append(float(np.median((clock[beats:] - clock[:-beats]) / spans)))
    return paces


def with_clock(
    rr: Floats,
    clock: Floats,
    notes: tuple[str, ...],
    least_jitter: float = 0,
    marked: ArrayLike = 0,
) -> Recording:
    """Return the recording whose beats carry these time stamps, in seconds.

    The lag, which is the clock less the running sum of the intervals, rises and falls again when
    a stamp is late. When beats are lost it rises for good. A gap is a lasting rise of more than
    the jitter plus half a typical interval. Gaps that the device has ``marked`` are added.
    """
    steps = np.diff(clock)
    if np.median(np.abs(steps - rr[:-1])) + 1e-6 < np.median(np.abs(steps - rr[1:])) / 2:
        clock = clock + rr
        notes += ("the times mark the start of each interval",)
    lag = clock - rr.cumsum()
    # Lost beats never make the lag fall, so its falls measure the jitter alone.
    jitter = max(least_jitter, -float(np.percentile(np.diff(lag), 1)))
    ahead = sliding_window_view(np.pad(lag[1:], (0, _LOOK_AHEAD - 1), "edge"), _LOOK_AHEAD)
    rise = ahead.min(axis=1) - lag[:-1]
    after_gap = np.append(False, rise > jitter + np.median(rr) / 2)
    if jitter >= 0.1:
        notes += (
            f"the clock jitters by {jitter:.1f} s, so a gap shorter than that cannot be seen",
        )
    unexplained = lag[-1] - lag[0] - np.diff(lag)[after_gap[1:]].sum()
    if abs(unexplained) > 2 * jitter + 1 + 0.01 * rr.sum():
        more, cause = ("more", "missing") if unexplained > 0 else ("less", "repeated")
        notes += (
            f"gaps apart, the clock counts {abs(unexplained):.0f} s {more} than the intervals add "
            f"up to; beats may be {cause}",
        )
    time = np.maximum.accumulate(clock)
    return Recording(rr, time, after_gap=np.add(after_gap, marked), notes=notes, unit="s")


def without_steps_back(clock: Floats, rr: Floats, back: Integers) -> Floats:
    """Return the clock as if it had not been set back after these beats, nor forward again."""
    surplus = np.diff(clock) - rr[1:]
    for step in back:
        size, surplus[step] = surplus[step], 0
        near = surplus[max(step - _LOOK_AHEAD, 0) : step + _LOOK_AHEAD]
        if abs(near[undoing := np.abs(near + size).argmin()] + size) < 1:
            near[undoing] += size
    return clock[0] + np.append(0, (rr[1:] + surplus).cumsum())


def counts_1024ths(clock: Floats, rr: Floats) -> bool:
    """Whether intervals that were taken for ms outrun the clock by just 2.4%, beyond its jitter."""
    elapsed = rr.cumsum()
    for beats in (4, 16, 32, 64, 128, 256):
        if rr.size > 2 * beats:
            spans = np.maximum(elapsed[beats:] - elapsed[:-beats], 1e-9)
            low, pace, high = np.percentile((clock[beats:] - clock[:-beats]) / spans, [25, 50, 75])
            if max(high - pace, pace - low) < 0.008:
                return bool(abs(pace - 1000 / 1024) < 0.005)
    return False
