"""The camera figure in Chromium, whose fake camera plays a simulated or a recorded finger."""

import contextlib
import json
import re

import nbformat
import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import hrvcourse.camera
from benchmarks.scores import agreement
from hrvcourse.live_figures.joining import joined
from hrvcourse.upload import Upload
from hrvlib import Recording
from hrvlib.cli import main
from tests.book.conftest import served, unavailable
from tests.book.lab_server import jupyterlab
from tests.io.simulated_pulse import pulse_wave, swinging_beats
from tools.site.excerpt import chromium

FAKE, ALLOW = "--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"
FRAMES = np.arange(0, 60, 1 / 30)
BEATS = swinging_beats(60)
WATCH_TRACKS = """
const original = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async (wish) => (window.stream = await original(wish));
"""
# A busy machine drops frames, so the film plays slowly, and its frames carry their own times.
FILM_CLOCK = """
const ask = HTMLVideoElement.prototype.requestVideoFrameCallback;
const reader = new OffscreenCanvas(64, 64).getContext("2d", { willReadFrequently: true });
HTMLVideoElement.prototype.requestVideoFrameCallback = function (take) {
  return ask.call(this, (now) => {
    reader.drawImage(this, 0, 0, 64, 64);
    const green = (x, y) => reader.getImageData(x, y, 1, 1).data[1];
    let number = 0;
    for (let bit = 0; bit < 11; bit++) {
      if (green(12 + 4 * bit, 30) > green(12 + 4 * bit, 34)) number += 2 ** bit;
    }
    take(now, { captureTime: (1000 * number) / 30 });
  });
};
"""
WITH_A_LAMP = """
MediaStreamTrack.prototype.applyConstraints = async function (wish) {
  this.getSettings = () => wish.advanced[0];
};
"""


@pytest.fixture(scope="module")
def playwright():
    if not chromium():
        unavailable("no Chromium on PATH; install it, or name a browser in CHROMIUM")
    with sync_playwright() as running:
        yield running


@pytest.fixture
def visit(playwright, tmp_path, monkeypatch):
    """Return a function that opens the figure, as the site shows it, in a browser with flags."""
    outputs = []
    with monkeypatch.context() as patch:
        patch.setenv("HRVLIB_SLIDERS", "static")
        patch.setattr("IPython.display.display", lambda output, raw: outputs.append(output))
        hrvcourse.camera.camera()
    (tmp_path / "camera.html").write_text(
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Camera</title>'
        f'<link rel="icon" href="data:,"><main><h1>Camera</h1>{outputs[0]["text/html"]}</main>',
        encoding="utf-8",
    )
    errors = []
    with served(tmp_path) as url, contextlib.ExitStack() as browsers:

        def opened(*flags, script=""):
            browser = playwright.chromium.launch(executable_path=chromium(), args=flags)
            browsers.callback(browser.close)
            page = browser.new_page(viewport={"width": 360, "height": 740})
            page.on("pageerror", errors.append)
            page.add_init_script(WATCH_TRACKS + script)
            page.goto(f"{url}camera.html")
            return page

        yield opened
    assert errors == []


def film(path, colours):
    """Write frames of these mean colours as a video, and return the flags that play it."""
    side = 64
    to_ycbcr = np.array([[65.48, 128.55, 24.97], [-37.8, -74.2, 112], [112, -93.79, -18.21]]) / 255
    # A pulse is a few levels deep. As in a real picture, the pixels round in different ways.
    grain = np.random.default_rng(0).uniform(0, 1, side * side * 3 // 2)
    planes = np.repeat(colours @ to_ycbcr.T + [16, 128, 128], [side**2, *[side**2 // 4] * 2], 1)
    # The frame's number, in bars whose light and dark halves cancel.
    bits = (np.arange(len(colours))[:, None] >> np.arange(11) & 1).repeat(4, axis=1)
    bars = np.zeros((len(colours), side, side))
    bars[:, 28:36, 10:54] = (2 * bits[:, None] - 1) * np.repeat([10, -10], 4)[:, None]
    planes[:, : side**2] += bars.reshape(len(colours), -1)
    frames = [b"FRAME\n" + frame.tobytes() for frame in (planes + grain).astype(np.uint8)]
    path.write_bytes(f"YUV4MPEG2 W{side} H{side} F12:1 Ip A1:1 C420\n".encode() + b"".join(frames))
    return FAKE, ALLOW, f"--use-file-for-fake-video-capture={path}"


def simulated_finger(path):
    return film(path, [200, 40, 20] - np.outer(pulse_wave(BEATS, FRAMES), [8, 3, 1]))


def press(page, name):
    page.get_by_role("button", name=name).press("Enter")


def wait_for(page, text):
    expect(page.get_by_role("status")).to_contain_text(text, timeout=60_000)


def wait_for_intervals(page, count):
    dots = "document.querySelector('.camera-dots').getAttribute('d')"
    page.wait_for_function(f"{dots}?.split('M').length > {count}", timeout=150_000, polling=500)


def saved(page, path):
    with page.expect_download() as download:
        press(page, "Save the recording")
    download.value.save_as(path)
    return path


def uploaded(path):
    upload = Upload()
    upload._receive({"new": [{"name": path.name, "content": path.read_bytes()}]})
    assert "✓ Read" in upload.status.value, upload.status.value
    return upload.read()


def test_a_simulated_finger_is_followed_saved_and_read_again(visit, tmp_path, capsys):
    page = visit(*simulated_finger(tmp_path / "finger.y4m"), script=FILM_CLOCK + WITH_A_LAMP)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    expect(page.get_by_role("button", name="Save")).to_be_disabled()
    press(page, "Start the camera")
    press(page, "slow")
    wait_for(page, "Good signal")
    expect(page.get_by_role("status")).not_to_contain_text("lamp")
    expect(page.get_by_text("Breathe out")).to_be_visible(timeout=15_000)
    wait_for_intervals(page, 13)
    press(page, "Stop")
    assert page.evaluate("stream.getTracks().map((track) => track.readyState)") == ["ended"]
    sdnn = re.search(
        r"normal breaths: not yet, for slow breaths: (\d+) ms", page.inner_text("main")
    )
    assert int(sdnn[1]) == pytest.approx(1000 * np.diff(BEATS).std(), abs=20)

    for theme, paper in (("light", "#fff"), ("dark", "#14181e")):
        page.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        style = (
            f"body {{ background: {paper}; --pst-color-background: {paper} }} h1 {{ color: red }}"
        )
        page.add_style_tag(content=style)
        assert Axe().run(page).response["violations"] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    file = saved(page, tmp_path / "pulse.csv")
    assert [url for url in requests if not url.startswith("blob:")] == []
    recording = uploaded(file)
    assert len(recording) >= 11
    assert agreement(recording, np.diff(BEATS)).error < 0.01
    capsys.readouterr()
    assert main(["analyze", str(file), "--json"]) == 0
    (entry,) = json.loads(capsys.readouterr().out)["files"]
    assert entry["intervals_read"] == len(recording)


def test_frames_are_stamped_in_seconds_by_the_browsers_own_clock(visit, tmp_path):
    page = visit(*simulated_finger(tmp_path / "finger.y4m"))
    before = page.evaluate("performance.now()")
    press(page, "Start the camera")
    expect(page.get_by_role("button", name="Save")).to_be_enabled(timeout=60_000)
    time = np.loadtxt(saved(page, tmp_path / "pulse.csv"), delimiter=",", skiprows=1)[:, 0]
    assert 10 < time[-1] < (page.evaluate("performance.now()") - before) / 1000
    assert np.diff(time).min() > 0


def test_in_jupyterlab_a_finger_is_saved_and_clearing_the_cell_ends_the_filming(
    playwright, tmp_path
):
    cell = nbformat.v4.new_code_cell("from hrvcourse.camera import camera\ncamera()")
    notebook = nbformat.v4.new_notebook(cells=[cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python"}
    nbformat.write(notebook, tmp_path / "camera.ipynb")
    flags = simulated_finger(tmp_path / "finger.y4m")
    with (
        jupyterlab(tmp_path, tmp_path, "--LabApp.expose_app_in_browser=True") as (url, token),
        playwright.chromium.launch(executable_path=chromium(), args=flags) as browser,
    ):
        page = browser.new_page()
        page.set_default_timeout(120_000)
        page.route(lambda to: not to.startswith((url, "blob:")), lambda route: route.abort())
        page.add_init_script(WATCH_TRACKS + FILM_CLOCK)
        page.goto(f"{url}lab/tree/camera.ipynb?token={token}")
        page.get_by_text("| Idle").wait_for()
        page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
        press(page, "Start the camera")
        wait_for_intervals(page, 13)
        file = saved(page, tmp_path / "pulse.csv")
        assert page.evaluate("stream.active")
        page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        page.wait_for_function("!stream.active")
    recording = uploaded(file)
    assert len(recording) >= 11
    assert agreement(recording, np.diff(BEATS)).error < 0.01


def camera_recording(shared_data, subject):
    folder = shared_data / "camera" / f"subject_{subject:02}"
    table = np.loadtxt(folder / "PPG.csv", delimiter=",", skiprows=1)
    return table[:, 0] / 1000, table[:, 1:], np.loadtxt(folder / "RR.txt") / 1000


@pytest.mark.parametrize("subject", [17, 21])  # in 21, red is saturated
def test_a_recorded_finger_agrees_with_its_chest_strap(visit, tmp_path, shared_data, subject):
    time, colours, strap = camera_recording(shared_data, subject)
    even = np.column_stack([np.interp(FRAMES, time, colour) for colour in colours.T])
    page = visit(*film(tmp_path / "finger.y4m", even), script=FILM_CLOCK)
    press(page, "Start the camera")
    wait_for_intervals(page, 13)
    press(page, "Stop")
    found = agreement(uploaded(saved(page, tmp_path / "pulse.csv")), strap)
    assert found.matched * strap.size >= 11
    assert found.error < 0.012


def followed(page, time, colours):
    """Return the intervals that the figure would show, without waiting for the frames."""
    script = joined(hrvcourse.camera._FOLDER / "beats.js")
    intervals = page.evaluate(
        f"""(rows) => {{
          const {{ follow }} = {script};
          const frames = rows.map(([time, red, green]) => ({{ time, red, green }}));
          const intervals = [];
          for (let n = 7; n < frames.length; n += 7) follow(frames.slice(0, n), intervals);
          return intervals.map(({{ time, rr }}) => [rr, time]);
        }}""",
        np.column_stack([time, colours]).tolist(),
    )
    return np.reshape(intervals, (-1, 2)).T


def test_the_live_intervals_agree_with_the_straps(visit, shared_data):
    page, scores = visit(), []
    for subject in range(3, 22, 2):
        time, colours, strap = camera_recording(shared_data, subject)
        scores.append(agreement(Recording(*followed(page, time, colours)), strap))
    matched, error, _ = np.median(scores, axis=0)
    assert matched > 0.8
    assert error < 0.01


def test_noise_gives_next_to_no_live_intervals(visit):
    page = visit()
    noise = np.random.default_rng(0).normal(size=(FRAMES.size, 3))
    for colours in (noise, noise.cumsum(axis=0), 0 * noise):
        assert followed(page, FRAMES, 100 + colours)[0].size < 7


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([f"{FAKE}=device-count=0", ALLOW], "No camera was found. Open this page on a phone"),
        ([FAKE, "--deny-permission-prompts"], "no permission to use the camera. Allow"),
    ],
    ids=["no camera", "no permission"],
)
def test_a_camera_that_does_not_start_gets_advice(visit, flags, message):
    page = visit(*flags)
    press(page, "Start the camera")
    wait_for(page, message)
    expect(page.get_by_role("button", name="Start the camera")).to_be_focused()


@pytest.mark.parametrize(
    ("colour", "message"), [([120, 120, 120], "No finger seen"), ([8, 2, 2], "Too dark")]
)
def test_no_lamp_and_no_finger_get_advice(visit, tmp_path, colour, message):
    page = visit(*film(tmp_path / "room.y4m", np.tile(colour, (30, 1))))
    press(page, "Start the camera")
    wait_for(page, "could not turn on a lamp. Hold your finger and the lens close to a bright")
    wait_for(page, message)
