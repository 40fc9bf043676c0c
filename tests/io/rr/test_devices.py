"""Device formats, and gaps under the clocks that devices really have."""

import csv
import datetime
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hrvlib import read_rr
from hrvlib.io.rr import WaveformError

HRM = "[Params]\r\nVersion=106\r\nInterval=238\r\n\r\n[HRZones]\r\n180\r\n\r\n[HRData]\r\n"


def gaps(recording):
    return np.flatnonzero(recording.after_gap).tolist()


def beats(seed, count=600):
    """Return intervals and their true end times in ms; ten beats are lost before the 301st."""
    rng = np.random.default_rng(seed)
    ms = np.rint(rng.uniform(500, 1100) + rng.normal(0, 40, count + 10)).astype(int)
    return np.delete(ms, np.s_[300:310]), np.delete(ms.cumsum(), np.s_[300:310])


@pytest.mark.parametrize(
    ("name", "count", "mean"),
    [
        ("polar.hrm", 3581, 0.671046),
        ("hrv-logger.csv", 2860, 0.988490),
        ("empatica-IBI.csv", 4999, 1.078878),
        ("time-and-rr.csv", 620, 0.970273),
    ],
)
def test_real_exports(private_data, name, count, mean):
    recording = read_rr(private_data / "devices" / name)
    assert len(recording) == count
    assert recording.rr.mean() == pytest.approx(mean, abs=5e-7)


def test_real_jitter_is_no_gap(private_data):
    assert gaps(read_rr(private_data / "devices" / "time-and-rr.csv")) == []


def test_empatica_gaps_are_exactly_the_missing_beats(private_data):
    path = private_data / "devices" / "empatica-IBI.csv"
    time, rr = np.loadtxt(path, delimiter=",", skiprows=1).T
    assert gaps(read_rr(path)) == (np.flatnonzero(np.diff(time) - rr[1:] > 0.01) + 1).tolist()


def test_hrv_logger_gaps_are_lasting_losses(private_data):
    path = private_data / "devices" / "hrv-logger.csv"
    stamp, rr, _ = np.loadtxt(path, delimiter=",", skiprows=2).T / 1000
    lag = stamp - rr.cumsum()
    found = gaps(read_rr(path))
    assert all(lag[gap:].min() > lag[gap - 1] + 1 for gap in found)
    assert set(np.flatnonzero(np.diff(lag) > 4) + 1) <= set(found)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("clock", ["whole seconds", "packets", "stall", "drift"])
def test_jitter_makes_no_gap_and_hides_none(tmp_path, seed, clock):
    ms, ends = beats(seed)
    latency = np.random.default_rng(seed).uniform(0, 100, ms.size)
    stamps = {
        "whole seconds": ends // 1000 * 1000,
        "packets": np.ceil(ends / 1000) * 1000 + latency,
        # The link stalls for 15 s, and then delivers every beat that it held.
        "stall": np.where((ends > 50_000) & (ends < 65_000), 65_000, ends),
        "drift": ends * 1.024,
    }[clock]
    path = tmp_path / "strap.csv"
    np.savetxt(path, np.column_stack([stamps / 1000, ms]), "%.3f", ",", header="time,rr")
    assert gaps(read_rr(path)) == [300]


def test_repeated_beats_are_pointed_out(tmp_path):
    ms, ends = beats(0, 290)
    path = tmp_path / "strap.csv"
    twice = np.column_stack([ends, ms])[:290].repeat(2, axis=0)
    np.savetxt(path, twice, "%d", ",", header="timestamp,rr")
    assert any("may be repeated" in note for note in read_rr(path).notes)


def test_a_change_of_time_zone_is_no_gap(tmp_path):
    path = tmp_path / "night.csv"
    path.write_text(
        "2024-10-27T02:59:58.500+02:00,800\n2024-10-27T02:59:59.400+02:00,900\n"
        "2024-10-27T02:00:00.100+01:00,700\n2024-10-27T02:00:00.900+01:00,800\n"
    )
    assert_allclose(read_rr(path).time, [0.8, 1.7, 2.4, 3.2])


def test_polar(tmp_path):
    path = tmp_path / "run.hrm"
    path.write_text(HRM + "904\t0\r\n913\t0\r\n237\t0", newline="")
    assert_allclose(read_rr(path).rr, [0.904, 0.913, 0.237])
    for text, message in [
        (HRM + "904\r\n9x3\r\n", "line 10 has '9x3'"),
        (HRM + "9x4\r\n913\r\n", "line 9 has '9x4'"),
        (HRM + "x94\r\n913\r\n", "starts with 'x94'"),
        (HRM.replace("238", "5") + "72\r\n75", "heart rates and not RR"),
        (HRM.replace("[HRData]", ""), r"no \[HRData\]"),
    ]:
        path.write_text(text, newline="")
        with pytest.raises(ValueError, match=message):
            read_rr(path)


def test_every_listed_case(private_data):
    folder = private_data.parent / "cases"
    with (folder / "expected.tsv").open() as table:
        cases = list(csv.DictReader(table, delimiter="\t"))
    assert cases
    for case in cases:
        if case["intervals"] == "refuse":
            with pytest.raises(WaveformError, match=r"waveform.*read_ecg"):
                read_rr(folder / case["file"])
            continue
        recording = read_rr(folder / case["file"])
        assert len(recording) == int(case["intervals"]), case
        # One file's values were rounded to 1/1024 s after its mean was taken.
        tolerance = 1e-4 if "1024" in case["file"] else 1e-5
        assert recording.rr.mean() == pytest.approx(float(case["mean_s"]), abs=tolerance), case
    peaks = folder / "rpeak_indices_500hz.txt"
    assert any("may be sample numbers" in note for note in read_rr(peaks).notes)
    assert read_rr(peaks, rate=500).rr.mean() == pytest.approx(0.80068, abs=1e-5)


def stamped(ms, ends):
    stamps = np.datetime64("2024-03-05T08:15:00.000") + np.rint(ends).astype(int)
    return "time;rr\n" + "\n".join(f"{at};{each}" for at, each in zip(stamps, ms, strict=True))


@pytest.mark.parametrize("step", [3_000, 45_000, 3_600_000])
@pytest.mark.parametrize("until", [101, 130, 600])
def test_a_clock_that_steps_back_makes_no_gap_and_hides_none(read, step, until):
    ms, ends = beats(0)
    shown = ends.copy()
    shown[100:until] -= step
    recording = read(stamped(ms, shown))
    assert_allclose(recording.time, ends / 1000)
    assert gaps(recording) == [300]
    assert "steps back of the clock undone: 1, the first on line 102" in recording.notes


def test_rows_out_of_order_are_refused_and_sorting_mends_them(read):
    ms, ends = beats(0)
    header, *lines = stamped(ms, ends).split()
    lines[100:400] = np.random.default_rng(0).permutation(lines[100:400])
    with pytest.raises(ValueError, match="sort the rows"):
        read("\n".join([header, *lines]))
    assert_allclose(read("\n".join([header, *sorted(lines)])).rr, ms / 1000)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("per_second", [1000, 1024])
@pytest.mark.parametrize("tick", [1, 1000])
def test_the_clock_tells_1024ths_from_milliseconds(read, seed, per_second, tick):
    counts, ends = beats(seed, 1500)
    recording = read(stamped(counts, np.ceil(ends * 1000 / per_second / tick) * tick))
    assert_allclose(recording.rr, counts / per_second)
    assert gaps(recording) == [300]


def test_a_short_coarse_clock_never_changes_the_unit(read):
    for seed in range(40):
        ms, ends = (each[:40] for each in beats(seed))
        assert_allclose(read(stamped(ms, ends // 1000 * 1000)).rr, ms / 1000)


PACKETS = {
    "spaces": ("rr", " ".join),
    "semicolons": ("rr", ";".join),
    "bars": ("rr", "|".join),
    "quoted": ("rr", lambda cells: f'"{",".join(cells)}"'),
    "under another name": ("value", lambda cells: f'"{",".join(cells)}"'),
    "list": ("rr", lambda cells: f'"[{", ".join(cells)}]"'),
    "bare list": ("rr", lambda cells: f"[{', '.join(cells)}]"),
    "running on": ("rr", ",".join),
    "slots": ("rr1,rr2,rr3", lambda cells: ",".join([*cells, "", "", ""][:3])),
}


@pytest.mark.parametrize("style", PACKETS)
@pytest.mark.parametrize("mean", [420, 600, 850, 1040])
def test_all_the_beats_of_a_packet_are_read(read, style, mean):
    ms = np.rint(np.random.default_rng(mean).normal(mean, mean / 12, 210)).astype(int)
    ends = ms.cumsum()
    lost = (ends // 1000 >= 40) & (ends // 1000 < 50)
    header, write = PACKETS[style]
    lines = [
        f"{1_700_000_001 + second},70,{write([str(each) for each in ms[ends // 1000 == second]])}"
        for second in range(ends[-1] // 1000 + 1)
        if not 40 <= second < 50
    ]
    recording = read("\n".join([f"timestamp,hr,{header}", *lines]))
    assert_allclose(recording.rr, ms[~lost] / 1000)
    assert gaps(recording) == [lost.argmax()]
    assert (np.diff(recording.time) > 0).all()


def test_packets_with_no_other_column(read, ms):
    for sizes in ([1, 1, 2], [2, 2, 1]):
        packets = np.split(ms, np.cumsum(sizes * 50))
        text = "\n".join(" ".join(map(str, each)) for each in packets)
        assert_allclose(read(text).rr, ms / 1000)


def test_decimal_commas_and_two_people_are_no_packets(read, ms):
    fine = np.round(ms / 1.024, 3)
    lines = [f"{n};{each:g}".replace(".", ",") for n, each in enumerate(fine)]
    assert_allclose(read("\n".join(["n;rr", *lines])).rr, fine / 1000)
    pairs = [f"{n * 0.81:.2f},{a},{a + 9 if n < 90 else ''}" for n, a in enumerate(ms)]
    with pytest.raises(ValueError, match="several columns"):
        read("\n".join(["time,rr1,rr2", *pairs]))


def test_polar_and_suunto_give_the_start(read, ms):
    listed = "\r\n".join(map(str, ms))
    for text in (
        HRM.replace("Interval", "StartTime=21:05:09.0\r\nInterval") + listed,
        f"[HEADER]\nSTARTTIME=05.03.2024 21:05.09\n[POINTS]\n1,2\n[CUSTOM1]\n{listed}\n[X]\n5",
        '<?xml version="1.0"?>\n<sml xmlns="x"><DeviceLog><Header><DateTime>2024-03-05T21:05:09'
        f"</DateTime></Header><R-R>\n<Data>{' '.join(map(str, ms))}</Data></R-R></DeviceLog></sml>",
    ):
        recording = read(text)
        assert_allclose(recording.rr, ms / 1000)
        assert recording.start == datetime.time(21, 5, 9)
    with pytest.raises(ValueError, match="no whole list"):
        read(text[:-60])


def test_movesense(read, ms):
    messages = [
        {"heartRate": {"average": 74, "rrData": each}} for each in ms.reshape(-1, 2).tolist()
    ]
    text = json.dumps({"data": messages}, indent=2)
    assert_allclose(read(text).rr, ms / 1000)
    with pytest.raises(ValueError, match="cut off"):
        read(text[:-20])
    with pytest.raises(ValueError, match="value 1 has 'None'"):
        read(text.replace(str(ms[0]), "null", 1))


@pytest.mark.parametrize(("separator", "point"), [(",", "."), (";", ",")])
def test_kubios_results(read, ms, separator, point):
    def results(samples):
        lines = ["HRV ANALYSIS RESULTS - 05-Mar-2024", " Mean RR (ms):|810.5|", ""]
        lines += ["RR INTERVAL DATA and SPECTRUM ESTIMATES"]
        lines += [
            " |Time|RR interval|Frequency|PSD" * samples,
            " |(s)|(s)|(Hz)|(ms^2/Hz)" * samples,
        ]
        for row in range(200):
            cells = f"{ms[: row + 1].sum() / 1000}|{ms[row] / 1000}" if row < ms.size else " | "
            lines += [f" |{cells}|{row / 300:.3f}|812.5" * samples]
        return "\n".join(lines).replace(".", point).replace("|", separator)

    assert_allclose(read(results(1)).rr, ms / 1000)
    assert_allclose(read(results(1).replace(" ", "\xa0")).rr, ms / 1000)
    with pytest.raises(ValueError, match="2 samples; set column"):
        read(results(2))
    assert_allclose(read(results(2), column=2).rr, ms / 1000)
    with pytest.raises(ValueError, match="list no intervals"):
        read(results(1).partition("RR INTERVAL")[0])


def test_kubios_pads_its_first_cell(read, ms):
    lines = ["Time, RR interval, Frequency", "(s), (s), (Hz)"]
    lines += [f"{end / 1000}, {rr / 1000}, 0.1" for end, rr in zip(ms.cumsum(), ms, strict=True)]
    text = "HRV ANALYSIS RESULTS\nRR INTERVAL DATA\n" + "\n".join(
        f"{'':30},{x:>40}," for x in lines
    )
    assert_allclose(read(text).rr, ms / 1000)


@pytest.mark.parametrize("layout", ["%I:%M:%S.%f\u202f%p", "%H:%M:%S,%f"])
def test_apple_health(read, ms, layout):
    def reading(ms, missed=()):
        start = datetime.datetime(2024, 1, 2, 23, 59, 30)
        beats = [
            f'<InstantaneousBeatsPerMinute bpm="{round(60000 / rr)}" '
            f'time="{start + datetime.timedelta(milliseconds=int(end)):{layout}}"/>'
            for n, (rr, end) in enumerate(zip(ms, ms.cumsum(), strict=True))
            if n not in missed
        ]
        return "\n".join(["<HeartRateVariabilityMetadataList>", *beats, "</Record>\n"])

    head = '<?xml version="1.0"?>\n<!DOCTYPE HealthData [\n]>\n<HealthData>\n'
    text = head + reading(ms[:70]) + reading(ms[70:], missed=[20])
    assert_allclose(read(text, column=1).rr, ms[1:70] / 1000)
    last = read(text)
    assert_allclose(last.rr, np.delete(ms[70:], [0, 20, 21]) / 1000)
    assert gaps(last) == [19] and "reading 2 of 2" in last.notes[0]
    with pytest.raises(ValueError, match="has 2 readings"):
        read(text, column=3)
    with pytest.raises(ValueError, match="electrocardiograms folder"):
        read(head)
