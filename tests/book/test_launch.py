"""A real JupyterLab, set up as Binder and ``make lab`` set it up."""

import os
import re
import secrets
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.book.lab_server import jupyterlab
from tools.chapters import BOOK, ROOT, in_course_order
from tools.lab.pairing import BACKUPS
from tools.notebooks import as_jupyterlab_saves

expect.set_options(timeout=60_000)

RAW = r"\{code-cell\}|\{eval-rst\}|:alt:|```|kernelspec|<Figure size|%%"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(BOOK, folder / "book", ignore=shutil.ignore_patterns("[0-9]*", BACKUPS))
    shutil.copytree(ROOT / "exercises/student", folder / "exercises/student")
    for page in in_course_order():
        (folder / "book" / page.name).write_text(as_jupyterlab_saves(page), encoding="utf-8")
    # Two short pages stand in for the long ones, under the same names and so with the same pairs.
    for name in ("noise.md", "rhythms.md"):
        shutil.copy(Path(__file__).with_name("toy.md"), page := folder / "book" / name)
        page.write_text(as_jupyterlab_saves(page), encoding="utf-8")
    shutil.copy(ROOT / "pyproject.toml", folder)
    shutil.copy(Path(__file__).with_name("toy.md"), folder / "book")
    return folder


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def lab(course, home):
    """JupyterLab on a copy of the book, with a home folder of its own: its address and token."""
    config = f"--config={ROOT / 'tools/lab/jupyter_server_config.py'}"
    with jupyterlab(course, home, config) as address_and_token:
        yield address_and_token


@pytest.fixture
def open_page(lab, browser):
    url, token = lab
    # Tall enough for a whole chapter, since JupyterLab draws only the cells in view.
    page = browser.new_page(viewport={"width": 1200, "height": 12_000})
    page.route(lambda address: not address.startswith(url), lambda route: route.abort())
    page.set_default_timeout(120_000)
    page.on("dialog", lambda dialog: dialog.accept())

    def open_page(name):
        # A new workspace each time, so that JupyterLab remembers no earlier tab.
        page.goto(f"{url}lab/workspaces/{secrets.token_hex(4)}/tree/book/{name}?token={token}")
        page.locator(".jp-Notebook h1").wait_for()
        page.get_by_text("| Idle").wait_for()
        assert not re.search(RAW, page.locator(".jp-Notebook").inner_text())
        assert page.locator(".jp-Dialog").count() == 0
        return page

    yield open_page
    page.close()


def run_all(page):
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
    page.locator("img.widget-image").first.wait_for()
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0, timeout=120_000)
    expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)


def save(page):
    with page.expect_response(lambda r: r.request.method == "PUT" and "/contents/" in r.url) as put:
        page.locator('.jp-NotebookPanel [data-command="docmanager:save"]').click()
    assert put.value.ok


def files(folder):
    found = [path for path in folder.rglob("*") if ".ipynb_checkpoints" not in path.parts]
    return {path: path.read_bytes() for path in found if path.is_file()}


def shut_down_kernels(page, lab):
    url, token = lab
    for session in page.request.get(f"{url}api/sessions?token={token}").json():
        page.request.delete(f"{url}api/sessions/{session['id']}?token={token}")


def pictures(page):
    return page.locator(".jp-RenderedImage img")


def test_a_student_meets_the_chapters_in_order_and_no_instructors_controls(open_page):
    page = open_page("00-contents.md")
    notebooks = [f"{n:02}-{each.stem}.ipynb" for n, each in enumerate(in_course_order())]
    listed = page.locator(".jp-DirListing-itemText").all_inner_texts()
    others = {"diagrams", "toy.md", BACKUPS}
    assert [name for name in listed if name not in others] == ["00-contents.md", *notebooks]
    assert page.get_by_role("menuitem", name="Nbgrader").count() == 0
    page.locator("tr", has_text="DFA").get_by_text("exercises").click()
    page.locator("h1", has_text="Exercises: DFA").wait_for()
    assert page.get_by_text("Validate", exact=True).count() == 0


def test_a_chapter_says_what_to_press_keeps_its_figures_and_leaves_its_page_alone(
    course, lab, open_page
):
    before = (course / "book/dfa.md").read_bytes()
    page = open_page("04-dfa.ipynb")
    prompts = page.get_by_text("To see the figures")
    assert prompts.first.bounding_box()["y"] < 700
    folded = page.locator(".jp-InputPlaceholder")
    expect(folded).to_have_count(before.count(b"hide-input"))
    run_all(page)
    # A folded cell shows no star while it waits, so only its output says that it has run.
    page.locator(".jp-CodeCell").last.locator(".jp-OutputArea-output").first.wait_for()
    expect(prompts).to_have_count(0)
    folded.first.locator(".jp-Placeholder-content").click()
    save(page)
    assert (course / "book/dfa.md").read_bytes() == before
    for name in ("04-dfa.ipynb", "dfa.md"):
        shut_down_kernels(page, lab)
        open_page(name)
        expect(pictures(page)).to_have_count(len(re.findall(rb"(?m)^:?alt: ", before)))
        assert not re.search("Error displaying|Loading widget", page.inner_text(".jp-Notebook"))


def test_an_edit_reaches_the_other_file_and_a_pull_loses_nothing(course, lab, open_page):
    source, notebook = course / "book/noise.md", course / "book/03-noise.ipynb"
    upstream = source.read_text(encoding="utf-8").replace("One of everything", "A newer sentence")
    page = open_page(notebook.name)
    page.locator(".jp-CodeCell .cm-content:visible").last.click()
    page.keyboard.press("Control+End")
    page.keyboard.insert_text("\nmy_own_idea = 1")
    run_all(page)
    save(page)
    assert "my_own_idea" in source.read_text(encoding="utf-8")

    # The worst way to pull: throw away the changes to the page, and take the new one.
    shut_down_kernels(page, lab)
    source.write_text(upstream, encoding="utf-8")
    open_page(notebook.name).locator("p", has_text="A newer sentence").wait_for()
    expect(pictures(page).first).to_be_visible()
    assert "A newer sentence" in notebook.read_text(encoding="utf-8")
    (kept,) = (course / "book" / BACKUPS).glob("03-noise*")
    open_page(f"{BACKUPS}/{kept.name}").get_by_text("my_own_idea").wait_for()

    # As another editor would change the notebook.
    notebook.write_bytes(notebook.read_bytes().replace(b"A newer sentence", b"My own sentence"))
    open_page(source.name).locator("p", has_text="My own sentence").wait_for()
    assert "My own sentence" in source.read_text(encoding="utf-8")


def test_a_chapter_that_binder_has_run_opens_with_its_figures(course, home, open_page):
    assert "python -m tools.lab\n" in (ROOT / "binder/postBuild").read_text(encoding="utf-8")
    command = [sys.executable, "-m", "tools.lab", course / "book/rhythms.md"]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"HOME": str(home)}, check=True)
    page = open_page("rhythms.md")
    expect(pictures(page)).to_have_count(2)
    assert page.get_by_text("To see the figures").count() == 0


def test_a_reference_page_opens_rendered_and_is_unchanged_by_saving(course, open_page):
    page = open_page("api.md")
    before = files(course)
    assert page.locator(".jp-CodeCell").count() == 0
    save(page)
    assert files(course) == before


def test_widgets_follow_a_drag_play_and_sound(open_page):
    page = open_page("toy.md")
    run_all(page)
    image, handle = page.locator("img.widget-image").first, page.locator(".noUi-handle").first
    track = page.locator(".noUi-base").first.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=12)
    # The button is still down.
    page.wait_for_function(
        """img => {
          const pen = new OffscreenCanvas(1, 1).getContext("2d");
          if (img.complete) pen.drawImage(img, 0, 0);
          return pen.getImageData(0, 0, 1, 1).data[0] === 220;
        }""",
        arg=image.element_handle(),
    )
    page.mouse.up()

    film = page.locator("img.widget-image").last
    first = film.get_attribute("src")
    page.locator(".widget-play button").first.click()
    expect(film).not_to_have_attribute("src", first, timeout=60_000)
    expect(page.locator("audio").first).to_have_js_property("duration", 2.75)


def test_binder_uses_the_same_settings():
    command = [ROOT / "binder/start", "printenv", "JUPYTER_CONFIG_PATH"]
    folder = Path(subprocess.check_output(command, text=True).strip())
    assert (folder / "jupyter_server_config.py").is_file()


def test_binder_pins_what_the_tests_run_on():
    def pins(name):
        lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
        return {line.split(" ;")[0] for line in lines if not line.startswith("#")}

    assert all("==" in pin for pin in pins("requirements.txt"))
    assert (
        pins("requirements-course.txt")
        < pins("binder/requirements.txt")
        <= pins("requirements.txt")
    )
