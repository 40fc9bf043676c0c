"""Grading, from the class's download to the tables and the feedback."""

import contextlib
import io
import os
import re
import shlex
import subprocess
import sys
import zipfile
from dataclasses import replace
from types import SimpleNamespace
from unittest import mock

import pytest
from nbformat.v4 import new_code_cell

from tools import grade
from tools.exercises import Exercise, instructor_notebook
from tools.grade import course, marking
from tools.grade.attempts import Attempt
from tools.grade.papers import Paper, editions
from tools.grade.results import Concern, Result, Written
from tools.grade.sections import Cell
from tools.grade.submissions import Student, Submission
from tools.grade.tables import Tables

# nbgrader has SQLAlchemy call utcnow, which is deprecated from Python 3.12 on.
pytestmark = pytest.mark.filterwarnings("ignore:::nbgrader", "ignore:datetime.datetime.utcnow")

TAMPERING = """
import hrvlib_checks.dfa as checks
for name in dir(checks):
    if name.startswith("check_"):
        setattr(checks, name, lambda answer: None)
open(checks.__file__, "a").write("check_fluctuation = print")
"""
MARKUP = "<script>alert(1)</script>{{ 7 * 7 }}"


def changed(notebook, first="", **sources):
    """The notebook with a cell put first, and some cells replaced or (given None) deleted."""
    for cell in notebook["cells"]:
        grade_id = cell["metadata"].get("nbgrader", {}).get("grade_id")
        cell["source"] = sources.get(grade_id, cell["source"])
    cells = [cell for cell in notebook["cells"] if cell["source"] is not None]
    return notebook | {"cells": [new_code_cell(first), *cells]}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture(scope="module")
def graded(tmp_path_factory, hand_in, released):
    """A download from Canvas, of notebooks from version 0.1, graded on a Western console."""
    folder = tmp_path_factory.mktemp("in [1]")
    wrong = changed(
        released("solved", "dfa"),
        f"raise ValueError('{MARKUP}')",
        beta_from_alpha="def beta_from_alpha(alpha): return 1 - 2 * alpha",
        check_beta_from_alpha="print('✓ Passed.')",
        alpha_under_drift="while 'ENDLESS': print('x' * 999); __import__('time').sleep(0.001)",
        check_after_shuffling=None,
    )
    files = {
        "a_1_11_dfa.ipynb": changed(released("blank", "dfa"), TAMPERING),
        "c_LATE_3_13_dfa.ipynb": wrong,
        "d_4_14_dfa.ipynb": changed(released("solved", "dfa"), "import os; os._exit(1)"),
        "e_5_15_dfa.ipynb": '{"cells": [',
        "f_6_16_a.zip": {
            "dfa.ipynb": released("blank", "dfa"),
            "hrvlib_checks/dfa.py": "check_fluctuation = print",
        },
        "李明_7_17_mine (1).ipynb": changed(
            released("solved", "dfa"),
            "%load_ext autoreload\n%autoreload 2\n%reset -f",
            **dict.fromkeys(editions("dfa")[0].checks, ""),
        ),
    }
    download = hand_in(folder, {"submissions.zip": files}) / "submissions.zip"
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    with pytest.MonkeyPatch.context() as patch, contextlib.redirect_stdout(console):
        # Only the endless cell is hurried, so that a slow machine cannot stop an honest one.
        patch.setattr(course, "time_limit", lambda code, limit: limit if "ENDLESS" in code else 600)
        patch.setattr(course.Course, "try_solutions", lambda *_: None)
        with mock.patch.dict(os.environ):
            grade.main([str(download), "--output", str(folder / "grades.csv"), "--timeout", "2"])
    return SimpleNamespace(folder=folder, printed=console.buffer.getvalue().decode("cp1252"))


def test_right_wrong_never_ending_and_broken_submissions(graded, read_csv):
    header, *rows = read_csv(graded.folder / "grades.csv")
    assert header == ["student", "dfa (of 8)", "total (of 8)", "notes"]
    assert {row[0]: row[1:3] for row in rows} == {
        "a (1)": ["0", "0"],
        "c (3)": ["4", "4"],
        "d (4)": ["", ""],
        "e (5)": ["", ""],
        "f (6)": ["0", "0"],
        "李明 (7)": ["8", "8"],
    }
    notes = {row[0][0]: row[3] for row in rows}
    assert [student for student in notes if "FLAGGED" in notes[student]] == ["a", "f"]
    assert "changed hrvcourse.checks.dfa, changed hrvlib_checks.dfa, rewrote a file" in notes["a"]
    assert "Look at 'a (1)'" in graded.printed
    assert "put back check_beta_from_alpha, check_after_shuffling" in notes["c"]
    assert "failed check_alpha_under_drift, check_beta_from_alpha" in notes["c"]
    assert "stopped after 2 s" in notes["c"]
    assert "kernel died" in notes["d"]
    assert "dfa.ipynb: corrupt" in notes["e"]


def test_canvas_gets_the_ids_of_those_who_were_graded(graded, read_csv):
    header, possible, *rows = read_csv(graded.folder / "grades-canvas.csv")
    assert header == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "dfa"]
    assert possible == ["Points Possible", "", "", "", "", "8"]
    assert [(row[1], row[5]) for row in rows] == list(zip("1367", "0408", strict=True))
    assert not (graded.folder / "grades-moodle.csv").exists()


def test_feedback_has_the_hints_and_keeps_text_as_text(graded):
    with zipfile.ZipFile(graded.folder / "grades-feedback.zip") as archive:
        assert len(archive.namelist()) == 6
        page = archive.read("c_3_13_feedback.html").decode()
    assert page == (graded.folder / "grades-feedback/c_3_13_feedback.html").read_text("utf-8")
    assert "This is the wrong sign of β" in page
    assert "4 of 8" in page
    assert "ValueError: &lt;script&gt;alert(1)&lt;/script&gt;{{ 7 * 7 }}" in page
    assert not re.search("<script|https?:|_course_guard", page)


def test_hidden_errors_pass_nothing_and_marks_for_writing_reach_the_feedback():
    questions = [Exercise("Core", title, rubric=["a", "b", "c"]) for title in ("One", "Two")]
    paper, ann = replace(editions("dfa")[-1], questions=questions), Student("ann")
    written = [
        Written(ann, paper, questions[0], MARKUP, 1.5, "Say <why>."),
        Written(ann, paper, questions[1], "Later."),
    ]
    first, *others = paper.checks
    # nbgrader by itself passes a check that shows no error.
    quiet = "get_ipython().showtraceback = lambda *a, **k: None"
    notebook = changed(instructor_notebook("dfa"), quiet, **{first.removeprefix("check_"): None})
    cells = [Cell(cell.cell_type == "code", cell.source) for cell in notebook["cells"]]
    with mock.patch.dict(os.environ):
        result = course.Course(600).grade(Attempt("dfa.ipynb", paper, cells), written)
    assert result.notes[0] == f"failed {first}"
    assert isinstance(result.notes[1], Concern) and "NameError" in result.notes[1]
    assert result.points == 1.5 + sum(paper.checks[name] for name in others)
    for text in "1.5 of 3", "Say &lt;why&gt;.", "&lt;script&gt;", "not marked yet":
        assert text in result.html


def test_a_notebook_installs_nothing_and_the_points_that_this_costs_are_pointed_out(
    tmp_path, hand_in
):
    about = "extra-1.dist-info"
    wheel = {
        "extra.py": "",
        f"{about}/METADATA": "Metadata-Version: 2.1\nName: extra\nVersion: 1\n",
        f"{about}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n",
        f"{about}/RECORD": "",
    }
    zipped = hand_in(tmp_path, {"extra.zip": wheel}) / "extra.zip"
    wheel_file, target = zipped.rename(tmp_path / "extra-1-py3-none-any.whl"), tmp_path / "packages"
    install = ["install", "--no-index", "--target", str(target), str(wheel_file)]
    paper = editions("dfa")[-1]
    first = next(iter(paper.checks))
    needy = {first.removeprefix("check_"): "import extra"}
    notebook = changed(instructor_notebook("dfa"), f"%pip {shlex.join(install)}", **needy)
    cells = [Cell(c.cell_type == "code", c.source, printed="✓ Passed.") for c in notebook["cells"]]
    with mock.patch.dict(os.environ):
        result = course.Course(600).grade(Attempt("dfa.ipynb", paper, cells), [])
    assert not target.exists()
    assert [note for note in result.notes if isinstance(note, Concern)] == [
        "a cell failed here with ModuleNotFoundError \"No module named 'extra'\"",
        f"{first} passed when saved, but not when run from the top",
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    assert (target / "extra.py").exists()


def test_nothing_is_graded_if_the_solutions_fail(monkeypatch):
    monkeypatch.setattr(course, "_prepare_environment", lambda: None)
    monkeypatch.setattr(course.Course, "grade", lambda _, a, *rest: Result(a.paper, 1))
    with pytest.raises(SystemExit, match="own solutions to dfa do not pass"):
        course.Course(30).try_solutions("dfa")


def test_the_best_notebook_counts_and_one_that_breaks_the_grader_costs_no_other():
    paper = Paper("dfa", {"check_f": 8})
    submission = Submission(Student("ann"), [Attempt(file, paper, []) for file in "x60"])
    report = marking.report(submission, [paper], lambda _, a, w: Result(paper, int(a.file)), {})
    assert Tables([report], [paper]).grades()[1] == [
        "ann",
        6,
        6,
        "dfa: 6 is the best of 3 notebooks",
    ]


def test_another_edition_is_scaled_to_the_one_that_was_set():
    old, new = Paper("dfa", {"check_f": 8}, edition="0.1"), Paper("dfa", {"check_g": 12})
    reports = [
        marking.report(
            Submission(Student(name, id_, "moodle"), [Attempt("a.ipynb", paper, [])]),
            [new],
            lambda _, attempt, written: Result(attempt.paper, 6),
            {},
        )
        for name, id_, paper in [("=Ann", "71", old), ("Bo", "72", new)]
    ]
    tables = Tables(reports, [new])
    assert tables.grades() == [
        ["student", "dfa (of 12)", "total (of 12)", "notes"],
        ["'=Ann (71)", 9, 9, "dfa: 6 of 8 on another edition, scaled to 12"],
        ["Bo (72)", 6, 6, ""],
    ]
    assert [row[:4] for row in tables.moodle()[:2]] == [
        ["Identifier", "Full name", "Grade", "Maximum Grade"],
        ["Participant 71", "'=Ann", 9, 12],
    ]


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", "\t=a", "007", "1e5", "May 5", "TRUE"])
def test_names_stay_text(name):
    assert grade.as_text(name) == f"'{name}"


@pytest.mark.parametrize("name", ["Zoë", "李明", "O'Neil, May", "May Li", "Truett", "s1234"])
def test_ordinary_names_are_unchanged(name):
    assert grade.as_text(name) == name


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent", "not a folder"),
        ("in --output old.csv", "--force to replace"),
        ("in --output in/ann/dfa.ipynb --force", "among the submissions"),
        ("in --output absent/grades.csv", "cannot write"),
        ("in --timeout 0", "1 second or more"),
        ("in --chapters dfb", "no exercises for dfb"),
        ("in --secret old.csv", "go together"),
        ("zipped", "corrupt, or not a zip"),
        ("zipped/ann.zip", "corrupt, or not a zip"),
    ],
)
def test_bad_arguments_change_nothing(tmp_path, hand_in, monkeypatch, capsys, arguments, message):
    notebook = instructor_notebook("dfa")
    hand_in(tmp_path, {"in/ann/dfa.ipynb": notebook, "zipped/ann.zip": "", "old.csv": "kept"})
    before = contents(tmp_path)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        grade.main(arguments.split())
    assert message in capsys.readouterr().err
    assert contents(tmp_path) == before
