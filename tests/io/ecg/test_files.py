"""One simulated ECG, saved in every format."""

import datetime
import json

import edfio
import matplotlib.pyplot as plt
import numpy as np
import pytest
import wfdb
from scipy.io import wavfile

from hrvlib import read_ecg
from hrvlib.io.ecg import formats
from hrvlib.io.tables import rows as table_rows
from hrvlib.report.detections import plot_detections
from tests.io.ecg.simulated import beat_times, draw

SECONDS, RATE = 12, 250
TIMES = beat_times(SECONDS)
MV = draw(TIMES, SECONDS, RATE)
COUNTS = np.rint(500 + 400 * MV).astype(np.int16)
BREATH = np.sin(np.arange(MV.size) / 150)
START = datetime.time(22, 5, 9)


def assert_read(path, start=None, **options):
    recording = read_ecg(path, **options)
    np.testing.assert_allclose(recording.time, TIMES[1:], atol=3e-4, rtol=0)
    assert recording.start == start
    return recording


def rows(template, head=""):
    """Fill in the sample's number, its time in seconds, and its value in mV and in counts."""
    values = zip(range(MV.size), np.arange(MV.size) / RATE, MV, COUNTS, strict=True)
    return head + "".join(template.format(n=n, t=t, mv=mv, adc=c) + "\n" for n, t, mv, c in values)


@pytest.fixture
def save(tmp_path):
    def write(content, encoding="utf-8"):
        (tmp_path / "ecg.txt").write_bytes(content.encode(encoding))
        return tmp_path / "ecg.txt"

    return write


@pytest.fixture
def wav(tmp_path):
    wavfile.write(tmp_path / "a.wav", RATE, COUNTS)
    return tmp_path / "a.wav"


@pytest.fixture
def edf(tmp_path):
    signals = [
        edfio.EdfSignal(BREATH[::10], 25, label="Resp"),
        edfio.EdfSignal(MV, RATE, label="EKG"),
    ]
    notes = [edfio.EdfAnnotation(1, None, "lights off")]
    edfio.Edf(signals, starttime=START, annotations=notes).write(tmp_path / "a.edf")
    return tmp_path / "a.edf"


@pytest.fixture
def dat(tmp_path):
    both = np.column_stack([BREATH, MV])
    options = {"fmt": ["212"] * 2, "base_time": START, "write_dir": str(tmp_path)}
    wfdb.wrsamp("a", RATE, ["V", "mV"], ["Resp", "MLII"], both, **options)
    return tmp_path / "a.dat"


@pytest.mark.parametrize("samples", [COUNTS, MV.astype("f4"), (COUNTS // 4).astype("u1")])
def test_wav(wav, samples):
    wavfile.write(wav, RATE, np.column_stack([0 * samples, samples]))
    assert_read(wav, channel=2)
    with pytest.raises(ValueError, match=r"channel 1 of 2.*Check the rate and the channel"):
        read_ecg(wav)


def test_edf_takes_the_channel_named_as_an_ecg(edf):
    assert "channel 2 (EKG) of 2" in assert_read(edf, START).notes
    with pytest.raises(ValueError, match=r"set channel to one of 1 \(Resp\), 2 \(EKG\)"):
        read_ecg(edf, channel="pulse")
    with pytest.raises(ValueError, match="25 samples a second"):
        read_ecg(edf, channel="resp")


def test_edf_with_pauses_is_refused(edf):
    edf.write_bytes(edf.read_bytes().replace(b"EDF+C", b"EDF+D").replace(b"+11\x14", b"+99\x14"))
    with pytest.raises(ValueError, match="has pauses"):
        read_ecg(edf)


@pytest.mark.parametrize("suffix", [".dat", ".hea", ""])
def test_wfdb_by_any_of_its_names_and_in_parts(dat, suffix, monkeypatch):
    monkeypatch.setattr(formats, "_FRAMES", 701)
    assert_read(dat.with_suffix(suffix), START)


def test_wfdb_without_its_signal(dat):
    dat.unlink()
    with pytest.raises(ValueError, match=r"a\.dat is missing"):
        read_ecg(dat.with_suffix(".hea"))
    dat.with_suffix(".hea").write_text("a 0 128 0\n")
    with pytest.raises(ValueError, match=r"no signal.*read_rr"):
        read_ecg(dat.with_suffix(".hea"))


@pytest.mark.parametrize("kind", ["wav", "edf", "dat"])
def test_a_cut_off_file_is_refused_or_noted(request, kind):
    path = request.getfixturevalue(kind)
    content = path.read_bytes()
    if kind != "dat":
        path.write_bytes(content[:-1000])
        assert any("EOF" in note or "ncomplete" in note for note in read_ecg(path).notes)
    path.write_bytes(content[:30])
    with pytest.raises(ValueError, match=r"damaged or cut off .* export it again"):
        read_ecg(path)


@pytest.mark.parametrize(
    ("content", "rate"),
    [
        (rows("{adc}"), RATE),
        (rows("{adc}\r\r", "ECG\r\r\n"), RATE),
        (rows("{mv:.3f}").replace(".", ","), RATE),
        (rows("{n},{adc}"), RATE),
        (rows("{n},{adc}", ",ECG\n"), RATE),
        (rows("{adc}", "# Sampling Rate (Hz):= 250.00\n# Labels:= ECG\n"), None),
        (rows("  {t:.3f}   {mv:.4e}"), None),
        (rows("{t:.3f}|{mv:.3f}", "time|ECG\n"), None),
        (rows('"{t:.3f}","{mv:.3f}",rest', "time,signal,phase\n"), None),
        (rows("{t:.3f};{adc};{mv:.3f};", "Time (s);Resp;ECG;\n").replace(".", ","), None),
        (rows("{t:.3f},{mv:.3f}", "'Elapsed time','MLII'\n'seconds','mV'\n"), None),
    ],
    ids=range(11),
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text(save, content, rate, encoding, monkeypatch):
    monkeypatch.setattr(table_rows, "TABLE_ROWS", 1100)
    monkeypatch.setattr("hrvlib.io.tables.source._BLOCK", 2**13)
    assert_read(save(content, encoding), rate=rate)


def test_open_signals(save):
    device = {"sensor": ["EDA", "ECG"], "column": ["nSeq", "I1", "A1", "A2"], "time": "22:5:9.0"}
    described = json.dumps({"device": device | {"sampling rate": RATE}})
    head = f"# OpenSignals Text File Format\n# {described}\n# EndOfHeader\n"
    path = save(rows("{n}\t0\t{t:.0f}\t{adc}\t", head))
    assert_read(path, START)
    assert_read(path, START, channel="A2")


@pytest.mark.parametrize("decimal", ".,")
def test_apple_watch(save, decimal):
    head = (
        'Name,A\nDate of Birth,"Jan 1, 2000"\nRecorded Date,2024-05-01 22:05:09 +0200\n'
        'Software Version,2\nDevice,"Watch6,2"\nSample Rate,250 hertz\n\n\nLead,Lead I\nUnit,µV\n\n'
    )
    assert_read(save(head + rows("{adc}.125").replace(".", decimal)), START)


def test_polar_sensor_logger_with_lost_packets(save):
    head = "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n"
    lines = [
        f"2024-05-01T22:05:09.000;{599636646177065964 + round(n * 1e9 / 130)};{n / 0.13};{v:.0f}\n"
        for n, v in enumerate(1000 * draw(TIMES, SECONDS, 130))
    ]
    assert_read(save(head + "".join(lines)), START)
    recording = read_ecg(save(head + "".join(lines[:600] + lines[746:])))
    assert recording.after_gap.sum() == 1
    assert recording.time[-1] == pytest.approx(TIMES[-1], abs=1e-3)
    assert any("146 samples missing" in note for note in recording.notes)


def test_blank_rows_are_missing_samples(save):
    lines = rows("{adc}").splitlines()
    lines[1200:1500] = [""] * 300
    recording = read_ecg(save("\n".join(lines)), rate=RATE)
    assert recording.after_gap.sum() == 1
    assert recording.time[-1] == pytest.approx(TIMES[-1], abs=1e-3)


def test_a_given_rate_overrides_the_files(wav):
    recording = read_ecg(wav, rate=200)
    np.testing.assert_allclose(recording.rr, 1.25 * np.diff(TIMES), atol=3e-4)
    assert any("in place of the file's 250 Hz" in note for note in recording.notes)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (rows("{adc}"), {}, "set rate"),
        (rows("{adc}"), {"rate": 0.004}, r"rate \(in Hz\) must be"),
        (rows("{adc}"), {"rate": RATE, "channel": 0}, "counted from 1"),
        (rows("{adc};{mv}"), {"rate": RATE}, "set channel to one of 1, 2"),
        (rows("{adc}") + "oops\n5\n", {"rate": RATE}, "line 3001 has 'oops'"),
        (rows("{t},{mv}\n{t}5,0\n0,0", "t,ECG\n"), {}, "set rate"),
        (rows("{t},{mv}") + "1e9,0\n", {}, "leaps ahead after sample 3000"),
        ("", {}, "no values"),
        ("\x01\x02\x03" * 50, {}, "not text, WAV, EDF"),
    ],
    ids=range(9),
)
def test_bad_input_names_the_remedy(save, content, options, message):
    with pytest.raises(ValueError, match=message):
        read_ecg(save(content), **options)


@pytest.mark.parametrize("name", ["opensignals_ecg.txt", "raw_ecg_adc_one_column.txt"])
def test_the_waveforms_that_read_rr_refuses(private_data, name):
    # Their highest samples are 85 apart.
    recording = read_ecg(private_data.parent / "cases" / name, rate=100)
    np.testing.assert_allclose(recording.rr, 0.85, atol=1e-3)


def test_the_plot_marks_the_beats_and_shows_a_gap(save):
    times = beat_times(60)
    samples = draw(times, 60, RATE)
    samples[40 * RATE : 45 * RATE] = np.nan
    figure = plot_detections(save("\n".join(map(str, samples))), rate=RATE)
    plt.close(figure)
    (gap,) = (ax for ax in figure.axes if "longest gap" in ax.get_title("left"))
    low, high = gap.get_xlim()
    assert low < 40 < high
    np.testing.assert_allclose(gap.lines[1].get_xdata(), times[(times > low) & (times < 40)], 1e-4)


def test_the_plot_draws_a_signal_that_is_refused(wav):
    wavfile.write(wav, RATE, np.random.default_rng(0).standard_normal(MV.size))
    figure = plot_detections(wav)
    plt.close(figure)
    assert ": 0 beats" in figure.axes[0].get_title("left")
