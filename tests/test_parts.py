from datetime import time

import numpy as np
import pytest

from hrvlib import Recording, analyse
from hrvlib.report.parts import cut


def steady(hours, start=None):
    return Recording(np.ones(int(3600 * hours)), start=start)


@pytest.mark.parametrize(
    ("start", "hours", "begin", "end", "expected"),
    [
        (time(8), 23, time(23), time(6), (15, 22)),
        (time(8), 23, time(8), None, (0, 23)),
        (time(8), 23, None, time(12), (0, 4)),
        (time(8), 23, time(6), None, (22, 23)),
        (time(8), 23, time(22), 54_000.0, (14, 15)),
        # Begun after the time asked for: the night that is there, and not tomorrow's.
        (time(23, 30), 24, time(23), time(6), (0, 6.5)),
        (time(22, 30), 8, time(22), None, (0, 8)),
    ],
)
def test_times_of_day(start, hours, begin, end, expected):
    (part,) = cut(steady(hours, start), begin, end)
    assert (part.begin / 3600, part.end / 3600) == expected
    assert len(part.recording) == part.end - part.begin


@pytest.mark.parametrize("end", [None, time(12)])
def test_a_time_after_the_end_is_an_error(end):
    with pytest.raises(ValueError, match=r"runs for 60\.0 min from 08:00:00"):
        list(cut(steady(1, time(8)), time(10), end))


def test_a_late_start_keeps_the_same_windows():
    parts = cut(steady(1.5, time(23, 10)), time(23), time(6), every=1800)
    assert [part.clock for part in parts] == ["23:10:00", "23:30:00", "00:00:00", "00:30:00"]


@pytest.mark.parametrize("seed", range(10))
def test_windows_share_out_the_beats(seed):
    rng = np.random.default_rng(seed)
    rr = rng.uniform(0.5, 1.2, 500).round(1)
    recording = Recording(rr, 1.7e9 + (rr + 100 * (rng.random(500) < 0.01)).cumsum())
    parts = list(cut(recording, every=rng.integers(1, 90)))
    np.testing.assert_array_equal(np.hstack([p.recording.rr for p in parts if p.recording]), rr)
    assert [part.end for part in parts[:-1]] == [part.begin for part in parts[1:]]


def test_a_gap_across_a_border_counts_as_lost_time_in_both_windows():
    whole = Recording(np.random.default_rng(0).normal(1, 0.02, 1800))
    broken = whole[(whole.time < 540) | (whole.time > 900)]
    first, second, third, *_ = (analyse(part.recording) for part in cut(broken, every=600))
    shares = [int(each.cautions[0].partition("%")[0]) for each in (first, second)]
    assert shares == pytest.approx([10, 50], abs=1)
    assert first.not_placed is None and "time is lost" in second.not_placed
    assert not third.cautions
