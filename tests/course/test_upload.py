import datetime
import io

import numpy as np
import pytest
from scipy.io import wavfile

from hrvcourse.upload import Upload, open_recording


def send(upload, **files):
    """Do what the browser does when the reader picks files."""
    now = datetime.datetime.now(datetime.UTC)
    upload.button.value = [
        {
            "name": name,
            "type": "",
            "size": len(data),
            "content": memoryview(data),
            "last_modified": now,
        }
        for name, data in files.items()
    ]


def test_reads_the_latest_upload():
    upload = Upload()
    assert upload.read() is None
    send(upload, first=b"900\n910")
    send(upload, mouse=b"72\n75\n71")
    assert upload.read(unit="ms").rr.tolist() == [0.072, 0.075, 0.071]
    send(upload, one=b"800", two=b"810")
    with pytest.raises(ValueError, match="one recording at a time"):
        upload.read()
    send(upload, **{"one.dat": b"800", "two.txt": b"810"})
    assert "one recording at a time" in upload.status.value


def test_wfdb_comes_with_its_header():
    upload = Upload()
    # Three normal beats, 100 samples apart, and the end mark.
    send(upload, **{"r.hea": b"r 0 125 0\n", "r.atr": b"\x64\x04" * 3 + b"\0\0"})
    assert upload.read().rr.tolist() == [0.8, 0.8]


def test_a_name_is_only_text():
    upload = Upload()
    send(upload, **{"../<b>x.txt": b"800\n810"})
    assert "&lt;b&gt;x.txt" in upload.status.value
    assert upload.read().name == "<b>x"


def test_a_name_in_a_message_is_only_text(capsys):
    upload = Upload()
    send(upload, **{"<i>\x1b$x$.txt": b"%PDF"})
    assert "&lt;i&gt;\\x1b$x$.txt" in upload.status.value
    assert open_recording(upload) is None
    assert "<i>\\x1b$x$.txt" in capsys.readouterr().out


def test_a_bad_file_gets_its_message_at_once_and_replaces_the_last_good_one(capsys):
    upload = Upload()
    send(upload, good=b"800\n810")
    assert "Read good: 2 intervals" in upload.status.value
    assert open_recording(upload).name == "Your file good"
    send(upload, bad=b"%PDF-1.4")
    assert "Not read" in upload.status.value and "a PDF" in upload.status.value
    assert open_recording(upload) is None
    assert "a PDF" in capsys.readouterr().out


def test_the_advice_can_be_followed_in_the_boxes():
    upload = Upload()
    send(upload, mouse=b"72\n75\n71")
    assert "Not read" in upload.status.value and "unit" in upload.status.value
    upload.options["unit"].value = "ms"
    assert "3 intervals" in upload.status.value
    assert upload.read().rr.tolist() == [0.072, 0.075, 0.071]
    assert upload.read(unit="bpm").rr[1] == 0.8
    send(upload, person=b"0.8\n0.9")
    assert upload.read().rr.tolist() == [0.8, 0.9]


def simulated_ecg():
    """Return 30 s at 250 Hz, and its true intervals."""
    rr = np.random.default_rng(0).uniform(0.75, 0.85, 36)
    time = np.arange(0, 30, 1 / 250)
    return sum(np.exp(-(((time - peak) / 0.015) ** 2)) for peak in rr.cumsum()), rr[1:]


def test_a_waveform_asks_for_its_rate_and_is_then_read():
    ecg, rr = simulated_ecg()
    upload = Upload()
    send(upload, ecg="\n".join(f"{500 + 300 * value:.0f}" for value in ecg).encode())
    assert "set rate" in upload.status.value and "ECG" in upload.status.value
    upload.options["rate"].value = "fast"
    assert "rate (in Hz)" in upload.status.value
    upload.options["rate"].value = " 250 "
    assert "35 intervals" in upload.status.value
    assert upload.read().rr == pytest.approx(rr, abs=0.002)


def test_insisting_holds_for_one_file_and_leaves_a_caution():
    breathing = "\n".join(f"{2000 + 400 * np.sin(n / 700):.0f}" for n in range(20_000)).encode()
    send(upload := Upload(), belt=breathing)
    assert "Not read" in upload.status.value and "set insist" in upload.status.value
    assert len(open_recording(upload, insist=True)) == 20_000
    upload.insist.value = True
    assert "20000 intervals" in upload.status.value and "caution" in upload.status.value
    send(upload, another=breathing)
    assert "Not read" in upload.status.value and not upload.insist.value


def test_an_ecg_that_states_its_rate_needs_no_option():
    ecg, rr = simulated_ecg()
    samples = (1000 * ecg).astype("<i2")
    wavfile.write(wav := io.BytesIO(), 250, samples)
    header = b"r 1 250 7500\nr.dat 16 1000 16 0 0 0 0 ECG\n"
    for files in ({"r.wav": wav.getvalue()}, {"r.hea": header, "r.dat": samples.tobytes()}):
        send(upload := Upload(), **files)
        assert upload.read().rr == pytest.approx(rr, abs=0.002)


def test_files_as_ipywidgets_7_sends_them():
    upload = Upload()
    upload._receive({"new": {"old.txt": {"metadata": {}, "content": b"800\n810"}}})
    assert upload.read().rr.tolist() == [0.8, 0.81]


def test_a_path_is_opened_or_explained(tmp_path, capsys):
    assert open_recording(None) is None
    assert open_recording(tmp_path / "mouse.txt") is None
    assert "mouse.txt: No such file" in capsys.readouterr().out
    (tmp_path / "mouse.txt").write_text("72\n75\n71")
    assert open_recording(tmp_path / "mouse.txt", unit="ms").name == "Your file mouse"


@pytest.mark.parametrize("mode", ["static", "sample"])
def test_the_static_site_gets_a_sentence_and_no_widget(mode, monkeypatch, capsys):
    monkeypatch.setenv("HRVLIB_SLIDERS", mode)
    upload = Upload()
    assert upload.read() is None and not hasattr(upload, "button")
    assert "in JupyterLab" in capsys.readouterr().out
