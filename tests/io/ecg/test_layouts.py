"""One simulated ECG, as teaching labs' programs and home-made loggers write it."""

import datetime
import gzip
import json
import re

import edfio
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import savemat

from hrvlib import clean, read_ecg, read_rr
from hrvlib.io.any_file import read_any_file
from hrvlib.io.ecg import read_channels, read_waveform
from hrvlib.io.ecg.waveform import Wish
from hrvlib.io.rr import WaveformError
from hrvlib.io.tables import rows as table_rows
from hrvlib.report import analyse
from tests.io.ecg.simulated import beat_times, draw

RATE = 250
TIMES = beat_times(12)
MV = draw(TIMES, 12, RATE) + np.random.default_rng(0).normal(0, 0.005, 12 * RATE)
BREATH = np.sin(np.arange(MV.size) / 150)
NOON = datetime.datetime(2024, 3, 15, 12)
LABCHART = (
    "Interval=\t0.004 s\nExcelDateTime=\t4.53665e+04\t15/03/24 12:00:00.000000\n"
    "TimeFormat=\tStartOfBlock\nChannelTitle=\tBelt\tECG\nRange=\t2.000 V\t2.000 mV\n"
)
BIOPAC = "a.acq\n4 msec/sample\n2 channels\nBelt\nVolts\nECG (.5 - 35 Hz)\nmV\n"


def rows(template, head=""):
    lines = [
        template.format(
            t=n / RATE,
            n=n,
            ms=1000 * n // RATE,
            packet=n // 25 * 100,
            whole=int(0.7 + n / RATE),
            min=n / RATE / 60,
            at=NOON + datetime.timedelta(seconds=n / RATE),
            batch=NOON + datetime.timedelta(seconds=n // 10 * 10 / RATE),
            mv=f"{mv:.4f}",
            adc=round(500 + 400 * mv),
            belt=f"{belt:.3f}",
        )
        for n, (mv, belt) in enumerate(zip(MV, BREATH, strict=True))
    ]
    return head + "\n".join(lines) + "\n"


@pytest.fixture(params=[2**16, 1024])
def save(tmp_path, monkeypatch, request):
    """Each file is read as one table, and as several."""
    monkeypatch.setattr(table_rows, "TABLE_ROWS", request.param)
    monkeypatch.setattr("hrvlib.io.tables.source._BLOCK", 4 * request.param)

    def write(text):
        (tmp_path / "a.txt").write_text(text, encoding="utf-8")
        return tmp_path / "a.txt"

    return write


def assert_beats(recording, atol=1e-3):
    assert_allclose(recording.time, TIMES[1:], atol=atol, rtol=0)


LAYOUTS = {
    "LabChart": rows("{t}\t{belt}\t{mv}", LABCHART),
    "LabChart, no times": rows("{belt}\t{mv}", LABCHART),
    "LabChart, commas": rows("{t}\t{belt}\t{mv}", LABCHART).replace(".", ","),
    "LabChart, comments": rows("{t}\t{belt}\t{mv}", LABCHART).replace("\n2.0\t", "\t#* up\n2.0\t"),
    "BIOPAC": rows("{min:g}\t{belt}\t{mv}\t", BIOPAC + "min\tCH1\tCH2\t\n\t3000\t3000\t\n"),
    "BIOPAC, no times": rows("{belt},{mv},", BIOPAC + "CH1,CH2,\n3000,3000,\n"),
    "a subject": rows("S01,{t},{mv}", "subject,time,signal\n"),
    "ISO times": rows("{at:%Y-%m-%dT%H:%M:%S.%f}+01:00,{adc}", "date,Sample\n"),
    "a real minus": rows("{t},{mv}", "time,ECG\n").replace("-", "−"),
    "units below": rows("{t},{belt},{mv}", "'Elapsed time','Belt','MLII'\n'seconds','V','mV'\n"),
    "NumPy's header": rows("{t} {belt} {mv}", "# time belt ECG\n"),
    "a period": rows("{adc}", "Sampling interval: 4 ms\n"),
    "no header": rows("{ms},{adc}"),
    "stamped packets": rows("{packet},{adc}", "timestamp_ms,ecg\n"),
    "whole seconds": rows("{whole},{adc}", "time,ecg\n"),
    "counted rows": rows("{n},{adc}", "Sampling rate: 250 Hz\ntime,ecg\n"),
    "the last interval on each row": rows("{ms},812,{adc}", "millis,RR,Lead II\n"),
    "ticks of 0.1 ms": rows("{ms}0,{adc}", "Sampling rate: 250 Hz\ntime,ecg\n"),
    "a comma in the name": rows("{mv}", "Sampling rate: 250 Hz\nECG, mV\n").replace(".", ","),
    "kilohertz": rows("{adc}", "Sample rate = 0.25 kHz\n"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_needs_no_option(save, layout):
    assert_beats(read_any_file(save(LAYOUTS[layout])))


def test_the_start_is_read(save):
    for layout in ("LabChart", "ISO times"):
        assert read_ecg(save(LAYOUTS[layout])).start == NOON.time()


def test_stamps_in_batches_give_the_average_rate(save):
    recording = read_any_file(save(rows("{batch:%H:%M:%S.%f} -> {adc}")))
    assert_allclose(recording.rr, np.diff(TIMES), rtol=5e-3)


@pytest.mark.parametrize("lost", [range(40, 60), [7], range(5, 115, 20)])
def test_lost_packets_are_missing_samples_and_leave_the_rate_alone(save, lost):
    header, *lines = LAYOUTS["stamped packets"].splitlines()
    kept = [line for n, line in enumerate(lines) if n // 25 not in lost]
    ecg = read_waveform(save("\n".join([header, *kept])))
    assert ecg.rate == pytest.approx(RATE)
    assert np.flatnonzero(np.isnan(ecg.samples[::25])).tolist() == list(lost)


@pytest.mark.parametrize("dropout", [0, 2000])
def test_packets_that_come_late_are_not_lost(save, dropout):
    stamps = 100 * np.arange(120) + np.random.default_rng(0).integers(0, 90, 120)
    stamps[60:] += dropout
    lines = [f"{stamps[n // 25]},{cell}" for n, cell in enumerate(rows("{adc}").split())]
    ecg = read_waveform(save("\n".join(["time_ms,ecg", *lines])))
    assert ecg.rate == pytest.approx(RATE, rel=0.01)
    assert np.isnan(ecg.samples).sum() == pytest.approx(dropout / 4, rel=0.1)


@pytest.mark.parametrize(("stated", "name"), [(300, "millis"), (1000, "time"), (2500, "millis")])
def test_the_clock_outweighs_a_stated_rate_and_the_user_outweighs_both(save, stated, name):
    path = save(rows("{ms},{adc}", f"Sampling rate: {stated} Hz\n{name},ecg\n"))
    assert_beats(recording := read_any_file(path))
    assert f"{stated} Hz, but its times show 250 Hz" in " ".join(analyse(recording).cautions)
    assert read_waveform(path, rate=300).rate == 300
    assert "caution" not in " ".join(read_waveform(path, rate=300).notes)


def test_times_that_may_count_rows_get_a_caution_whose_advice_works(save):
    path = save(rows("{n},{adc}", "time,ecg\n"))
    assert "if they count rows, set rate" in " ".join(read_waveform(path).notes)
    assert_beats(recording := read_ecg(path, rate=RATE))
    assert "caution" not in " ".join(recording.notes)


def test_a_clock_too_erratic_to_follow_still_shows_that_samples_were_lost(save):
    slowing = np.linspace(1, 1.4, 300) * np.random.default_rng(0).uniform(20, 60, 300)
    stamps = np.repeat(slowing.cumsum().round(), 10)
    lines = map("{},{}".format, stamps, rows("{adc}").split())
    notes = read_waveform(save("\n".join(["millis,ecg", *lines])), rate=RATE).notes
    assert any(note.startswith("caution") and "missing" in note for note in notes)


@pytest.mark.parametrize("off", ["1023", "!"])
def test_leads_may_be_off_at_the_start(save, off):
    cells = [off] * (10 * RATE) + rows("{adc}").split()
    path = save("millis,ecg\n" + "\n".join(f"{4 * n},{cell}" for n, cell in enumerate(cells)))
    assert read_any_file(path).time[-5:] == pytest.approx(10 + TIMES[-5:], abs=1e-3)


@pytest.mark.parametrize("step", [2, 4, 8, 10, 20])
def test_noise_beside_a_nameless_clock_is_no_heart_even_if_its_column_is_chosen(save, step):
    noise = np.random.default_rng(0).normal(512, 10, 3000).round()
    path = save("\n".join(f"{step * n},{value:.0f}" for n, value in enumerate(noise)))
    with pytest.raises(WaveformError):
        read_rr(path, column=2)


@pytest.mark.parametrize(
    "name", ["a1", "sensorValue", "analogRead", "Signal", "Sampling rate: 250 Hz"]
)
def test_noise_under_a_sensors_name_is_not_placed(save, name):
    noise = np.random.default_rng(0).normal(512, 10, 3000).round().astype(str)
    assert "doubt" in analyse(read_rr(save("\n".join([name, *noise])))).not_placed


@pytest.mark.parametrize("layout", ["LabChart", "LabChart, no times"])
def test_a_restart_is_one_gap(save, layout):
    recording = read_any_file(save(2 * LAYOUTS[layout]))
    assert_allclose(recording.rr, np.tile(np.diff(TIMES), 2), atol=1e-3)
    assert np.flatnonzero(recording.after_gap).tolist() == [TIMES.size - 1]
    with pytest.raises(ValueError, match="rate changes on line 3006"):
        read_ecg(save(LAYOUTS[layout] + LAYOUTS[layout].replace("0.004 s", "0.002 s")))


@pytest.mark.parametrize("mark", ["!", "", "NaN"])
def test_marks_and_blanks_keep_the_later_samples_in_time(save, mark):
    lines = np.array(rows("{adc}").split(), dtype=object)
    lost = [*range(7, 2900, 9), *range(1200, 1300)]
    lines[lost] = mark
    ecg = read_waveform(save("\n".join(lines)), rate=RATE)
    assert np.flatnonzero(np.isnan(ecg.samples)).tolist() == sorted(set(lost))


def test_a_row_of_totals_is_no_sample(save):
    with pytest.raises(ValueError, match="line 3002 has 'Total'"):
        read_ecg(save(LAYOUTS["a subject"] + "Total,17994,95\n"))


def test_bids(tmp_path):
    path = tmp_path / "sub-1_physio.tsv.gz"
    path.write_bytes(gzip.compress(rows("{belt}\t{mv}\t0").encode()))
    sidecar = {"SamplingFrequency": RATE, "Columns": ["respiratory", "cardiac", "trigger"]}
    (tmp_path / "sub-1_physio.json").write_text(json.dumps(sidecar))
    assert_beats(read_any_file(path))


@pytest.mark.parametrize("version", ["4", "5", "npz"])
def test_the_rate_is_a_variable(tmp_path, version):
    variables = {"val": MV, "fs": RATE}
    with (tmp_path / "a").open("wb") as file:
        np.savez(file, **variables) if version == "npz" else savemat(
            file, variables, format=version
        )
    assert_beats(read_any_file(tmp_path / "a"))


@pytest.mark.parametrize(("right", "wrong"), [(b" ", b"\0"), (b"-1.5", b"-1,5")])
def test_an_edf_header_that_breaks_the_rules(tmp_path, right, wrong):
    signal = edfio.EdfSignal(MV, RATE, label="ECG", physical_range=(-1.5, 2))
    content = edfio.Edf([signal]).to_bytes()
    assert right in content[:512]
    (tmp_path / "a.edf").write_bytes(content[:512].replace(right, wrong) + content[512:])
    assert_beats(read_any_file(tmp_path / "a.edf"))


def test_a_camera_keeps_its_colours_and_its_uneven_stamps(save):
    rng = np.random.default_rng(0)
    ms, colours = rng.integers(20, 47, 1500).cumsum(), rng.uniform(10, 250, (3, 1500))
    path = save(
        "time,R,G,B\n" + "\n".join(f"{t},{r},{g},{b}" for t, r, g, b in np.c_[ms, colours.T])
    )
    channels = read_channels(path, None, None, Wish(re.compile("ppg")))
    assert [each.channel for each in channels] == ["R", "G", "B"]
    for channel, colour in zip(channels, colours, strict=True):
        assert_allclose(channel.samples, colour, rtol=1e-6)
        assert_allclose(channel.time, (ms - ms[0]) / 1000)
        assert channel.rate == pytest.approx(30, abs=1)
    preferred = read_channels(path, None, None, Wish(re.compile("[GB]")))
    assert [each.channel for each in preferred] == ["G", "B"]


@pytest.mark.parametrize(("before", "after"), [(0, 0), (60, 0), (0, 60), (30, 30)])
def test_time_lost_at_the_ends_counts_in_the_caution(tmp_path, before, after):
    flat = [np.zeros(seconds * RATE) for seconds in (before, after)]
    np.save(path := tmp_path / "a.npy", np.concatenate([flat[0], MV, flat[1]]))
    recording = read_ecg(path, rate=RATE)
    lost = [each for each in analyse(recording).cautions if "time is lost" in each]
    if before or after:
        assert int(lost[0][:2]) == pytest.approx(100 * (1 - np.ptp(TIMES) / 72), abs=1)
    else:
        assert not lost
    assert not any("time is lost" in each for each in analyse(recording[2:8]).cautions)
    assert set(lost) <= set(analyse(clean(recording)).cautions)


@pytest.mark.parametrize("units", ["-,-", "-,mV", ",[mV]", "s,-"])
def test_a_row_of_units_leaves_the_clock_its_name(tmp_path, units):
    rows = [f"{number / RATE:.4f},{value:.4f}" for number, value in enumerate(MV)]
    (path := tmp_path / "a.csv").write_text("\n".join(["time,ECG", units, *rows]))
    assert read_ecg(path).rr == pytest.approx(np.diff(TIMES), abs=2e-3)
