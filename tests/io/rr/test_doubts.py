"""What a file says counts against a series, and what is in doubt is never placed."""

import contextlib
import json
from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import savemat

import hrvlib
from benchmarks import recognition
from hrvlib.cli import main
from hrvlib.io.rr import WaveformError
from hrvlib.report import analyse

MS = np.rint(1000 * hrvlib.load_hour().rr[:1200]).astype(int)
BREATHING = np.rint(2000 + 400 * np.sin(np.arange(20_000) / 700)).astype(int)


def listed(*columns, head=""):
    return head + "\n".join(",".join(map(str, row)) for row in zip(*columns, strict=True))


def doubts(recording):
    return [note for note in recording.notes if note.startswith("caution")]


def percentiles(recording):
    return [each.percentile for each in analyse(recording).measures.values() if each.percentile]


def test_a_heart_is_placed(read):
    for text in (listed(MS), listed(MS.cumsum(), MS, head="time,value\n")):
        assert not doubts(read(text)) and percentiles(read(text))


@pytest.mark.parametrize("head", ["# sampling rate (Hz): 1000\n", "Interval=\t0.001 s\n", "adc\n"])
def test_one_objection_makes_a_doubt_that_the_user_can_lift(read, head):
    recording = read(listed(MS, head=head))
    assert_allclose(recording.rr, MS / 1000)
    assert doubts(recording) and not percentiles(recording)
    assert "doubt" in analyse(recording).not_placed
    assert percentiles(read(listed(MS, head=head), insist=True))
    assert percentiles(read(listed(MS, head=head + "RR\n")))


@pytest.mark.parametrize(
    "text",
    [
        listed(MS, head="Sampling rate: 500\nECG\n"),
        listed(np.arange(MS.size) / 200, MS, head="time,value\n"),
        listed(np.arange(MS.size) / 200, MS),
        listed(np.random.default_rng(0).integers(1, 4, MS.size).cumsum(), MS, head="millis,x\n"),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("options", [{}, {"unit": "ms"}])
def test_two_objections_refuse_even_a_hearts_values(read, text, options):
    with pytest.raises(WaveformError):
        read(text, **options)


def test_a_rate_among_matlab_variables_counts(tmp_path):
    savemat(path := tmp_path / "a.mat", {"x": MS, "Fs": 500})
    assert "500 Hz" in doubts(hrvlib.read_rr(path))[0]


def test_insisting_reads_a_signal_but_does_not_place_it(read, tmp_path, capsys):
    with pytest.raises(WaveformError, match="set insist"):
        read(listed(BREATHING))
    for recording in (read(listed(BREATHING, head="RR\n")), read(listed(BREATHING), insist=True)):
        assert_allclose(recording.rr, BREATHING / 1000)
        assert doubts(recording) and not percentiles(recording)
    assert main(["analyze", str(tmp_path / "beats.csv")]) != 0
    assert "--insist" in capsys.readouterr().err
    assert main(["analyze", str(tmp_path / "beats.csv"), "--insist", "--json"]) == 0
    assert "doubt" in json.loads(capsys.readouterr().out)["files"][0]["not_placed"]


@pytest.mark.parametrize("period", [3.3, 5, 8, 12, 15])
@pytest.mark.parametrize("count", [300, 3000])
def test_steady_breathing_raises_no_doubt(read, period, count):
    noise = np.random.default_rng(0).normal(0, 15, count)
    assert not doubts(
        read(listed(900 + 60 * np.sin(2 * np.pi * np.arange(count) / period) + noise))
    )


@pytest.mark.parametrize("period", [4.2, 6.5, 11])
def test_a_swing_with_no_jitter_is_never_placed(read, period):
    """A fast pulse, sampled slowly, has the period of breathing in a heart."""
    count = np.arange(600)
    wave = 900 + 60 * np.sin(2 * np.pi * count / period) + 30 * np.sin(count / 40)
    jitter = np.random.default_rng(0).normal(0, 1, count.size)
    with contextlib.suppress(WaveformError):
        assert not percentiles(read(listed(wave + 2 * jitter)))
    assert percentiles(read(listed(wave + 15 * jitter)))


@pytest.mark.parametrize("cycle", [[550, 1050], [800, 550, 1050]], ids=["bigeminy", "trigeminy"])
def test_a_zigzag_of_premature_beats_is_not_too_smooth(read, cycle):
    ms = np.resize(cycle, 600) + np.random.default_rng(0).normal(0, 8, 600)
    assert not doubts(read(listed(ms)))


def test_the_models_are_read(read):
    for model in (hrvlib.StochasticFeedback, hrvlib.ExtendedFeedback, hrvlib.IntegrateAndFire):
        assert not doubts(read(listed(model().simulate(2000, rng=0))))


def test_an_exercise_test_is_read(read):
    trend = np.interp(range(2000), [0, 200, 1300, 1500, 2000], [900, 900, 330, 500, 700])
    ms = np.rint(trend * np.random.default_rng(0).normal(1, 0.006, 2000))
    assert_allclose(read(listed(ms)).rr, ms / 1000)


def test_no_option_turns_a_camera_into_a_heart(shared_data):
    paths = sorted(shared_data.glob("camera/*/PPG.csv"))
    assert paths
    for path in paths:
        for options in ({}, {"unit": "ms"}):
            with pytest.raises(WaveformError):
                hrvlib.read_rr(path, **options)
        for column in "RGB":
            with contextlib.suppress(ValueError):
                assert doubts(hrvlib.read_rr(path, column=column, unit="ms")), (path, column)


def test_both_errors_on_a_sample_of_real_series(shared_data, tmp_path):
    def shares(series, step):
        found = series(shared_data, np.random.default_rng(2))
        seen = [recognition.outcome(v, tmp_path / "a") for _, v in islice(found, 0, None, step)]
        return {each: seen.count(each) / len(seen) for each in recognition.OUTCOMES}

    hearts, waveforms = shares(recognition.hearts, 17), shares(recognition.waveforms, 17)
    assert hearts["refused"] == 0 and hearts["doubtful"] < 0.02
    assert waveforms["read"] < 0.1 and waveforms["refused"] > 0.6


def test_a_row_of_totals_under_labels_is_no_beat(read):
    with pytest.raises(ValueError, match="line 42 has 'Total'"):
        read(listed(["Ann"] * 40 + ["Total"], [*MS[:40], 31_000], head="who,RR\n"))
