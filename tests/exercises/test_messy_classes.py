"""No student's upload changes another's mark, and no point is lost in silence.

``CLASSES=200 pytest tests/exercises/test_messy_classes.py -k taking`` tries more classes.
"""

import copy
import functools
import itertools
import json
import os
import random
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from hrvcourse.checks.for_credit import RECEIPT
from tools import grade
from tools.assignments import ASSIGNMENTS
from tools.assignments.class_list import Member
from tools.assignments.secret import Secret
from tools.exercises import UNWRITTEN, instructor_notebook
from tools.grade import cli
from tools.grade.papers import editions
from tools.grade.results import Result

TEXT = "not much of a secret, but long"
SECRET = Secret(TEXT)
SET, OTHER = "memory-or-trend", "unknown-models"
NAMES = ["Ann Lee", "Bo Roe", "Cy Fox", "Di Orr", "Ed Poe", "Flo May", "Flo May"]
MEMBERS = [Member(name, str(1000 + i)) for i, name in enumerate(NAMES)]
ANN, BO, CY, *_, FLO, OTHER_FLO = MEMBERS
CLASS = "name,id\n" + "".join(f"{member.name},{member.key}\n" for member in MEMBERS)
LAYOUTS = {
    "canvas": lambda m, file: f"{m.name.replace(' ', '').lower()}_{m.key}_5{m.key}_{file}",
    "anonymous": lambda m, file: f"anon_x{m.key}_5{m.key}_{file}",
    "moodle": lambda m, file: f"{m.name}_7{m.key}_assignsubmission_file/{file}",
    "blind": lambda m, file: f"Participant_7{m.key}_assignsubmission_file/{file}",
    "folders": lambda m, file: f"{m.key}/{file}",
}


def truths(member, name=SET):
    assignment = ASSIGNMENTS[name]
    return {x: assignment.truth(SECRET.draws(member.key, name, x), x) for x in assignment.points}


def work(member, name=SET, answers=None, words="YOUR ANSWER HERE"):
    """A member's notebook for credit, with the right answers unless others are given."""
    notebook = ASSIGNMENTS[name].notebook(member, SECRET.ticket(member.key, name), {}, None)
    receipt = RECEIPT + json.dumps(truths(member, name) if answers is None else answers)
    notebook.cells[6].outputs = [new_output("stream", text=receipt)]
    notebook.cells[-1].source = words
    return notebook


@pytest.fixture
def run(tmp_path, hand_in, read_csv, capsys, monkeypatch):
    """Grades {member: {file: content}}. An exercise is not run, and fails half its checks."""

    def half(_student, attempt, written):
        return Result(attempt.paper, sum(attempt.paper.checks.values()) / 2, ["failed"], written)

    monkeypatch.setattr(cli, "_runner", lambda *_: half)
    monkeypatch.setattr(Secret, "read", lambda _: SECRET)
    numbers = itertools.count()

    def graded(uploads, *options, layout="canvas", class_list=CLASS, workbook=None):
        files = {LAYOUTS[layout](m, f): each for m in uploads for f, each in uploads[m].items()}
        folder = hand_in(tmp_path / str(next(numbers)), {"in.zip": files, "list": class_list or ""})
        if workbook:
            workbook.save(folder / "g-writing.xlsx")
        keys = ["--secret", "secret", "--class-list", folder / "list"] if class_list else []
        grade.main([*map(str, [folder / "in.zip", "--output", folder / "g.csv", *keys, *options])])
        header, *rows = read_csv(folder / "g.csv")
        imported = [row for path in folder.glob("g-[cm]*.csv") for row in read_csv(path)]
        printed = capsys.readouterr().out
        return SimpleNamespace(
            folder=folder, header=header, rows=rows, imported=imported, printed=printed
        )

    return graded


def messy_upload(rng, member, right, another_week, odd_one):
    """``right`` and ``another_week`` make a member's notebook; ``odd_one`` is a plausible slip."""
    classmate = rng.choice([each for each in MEMBERS if each != member])
    return rng.choice(
        [
            {"work.ipynb": right(member)},
            {"work.ipynb": right(member), "old.ipynb": another_week(member)},
            {"work.ipynb": another_week(member)},
            {"work.ipynb": right(classmate)},
            {"work.ipynb": right(member), "work (1).ipynb": odd_one(member)},
            {"work.ipynb": odd_one(member)},
            {"work.pdf": "%PDF"},
            {"work.ipynb": '{"cells": ['},
            {"all.zip": {"a/dfa.ipynb": right(member), "b_1_2_c.ipynb": another_week(member)}},
        ]
    )


@pytest.mark.parametrize("seed", range(int(os.environ.get("CLASSES", "10"))))
def test_taking_away_any_one_submission_changes_nobody_elses_row(run, released, seed):
    rng, layout, for_credit = random.Random(seed), list(LAYOUTS)[seed % 5], seed % 2
    if for_credit:
        makers = (
            functools.partial(work, words="Because."),
            functools.partial(work, name=OTHER),
            functools.partial(work, answers={"A": ["none", 0.5]}),
        )
    else:
        usual, unusual = rng.sample(["0.1", "0.2"], 2)
        makers = (
            lambda _: released("solved", "dfa", usual),
            lambda _: released("solved", "noise", usual),
            lambda _: released("solved", "dfa", unusual),
        )
    uploads = {member: messy_upload(rng, member, *makers) for member in MEMBERS}
    # Two at least hand in the right thing, so that there is always something to grade.
    uploads |= {member: {"work.ipynb": makers[0](member)} for member in rng.sample(MEMBERS, 2)}
    stated = ["--chapters", SET] if for_credit else ["--chapters", "dfa", "--edition", "present"]
    graded = functools.partial(run, layout=layout, class_list=CLASS if for_credit else None)

    def pages(result):
        with zipfile.ZipFile(result.folder / "g-feedback.zip") as archive:
            return {(name, archive.read(name)) for name in archive.namelist()}

    for options in stated, []:
        whole = graded(uploads, *options)
        assert len(whole.rows) == len(MEMBERS)
        for gone in MEMBERS:
            rest = graded({m: files for m, files in uploads.items() if m != gone}, *options)
            if in_doubt := [each for each in (whole, rest) if "provisional" in each.printed]:
                assert not options
                assert not any(each.imported for each in in_doubt)
                continue
            assert rest.header == whole.header
            assert len(rest.rows) == len(MEMBERS) - 1
            assert all(row in whole.rows for row in rest.rows)
            assert pages(rest) < pages(whole)
            # Moodle's fifth column is the time of grading.
            imported = [row[:4] + row[5:] for row in whole.imported]
            assert all(row[:4] + row[5:] in imported for row in rest.imported)
        full = float(whole.header[-2].removeprefix("total (of ")[:-1])
        for student, *_, total, notes in whole.rows:
            assert total or "Look at " + repr(student.lstrip("'")) in whole.printed
            assert notes or float(total) == full


def test_another_weeks_notebook_changes_neither_the_points_nor_the_column(run):
    uploads = {member: {"a.ipynb": work(member)} for member in (ANN, BO, CY)}
    uploads[ANN]["b.ipynb"] = work(ANN, OTHER)
    result = run(uploads)
    assert [row[5] for row in result.imported] == [SET, "15", "12", "12", "12"]
    assert f"Look at 'annlee (1000)', left out b.ipynb: {OTHER} was not set" in result.printed


def test_nothing_is_imported_while_it_is_unclear_what_was_set(run):
    uploads = {ANN: {"a.ipynb": work(ANN), "b.ipynb": work(ANN, OTHER)}, BO: {"a.ipynb": work(BO)}}
    unclear = run(uploads)
    assert unclear.rows[0][1:4] == ["12", "12", "24"]
    assert not unclear.imported
    assert f"1 of 2 students handed in {OTHER}; say what you set with" in unclear.printed
    assert [row[5] for row in run(uploads, "--chapters", SET).imported] == [SET, "15", "12", "12"]


def test_one_notebook_of_another_edition_does_not_change_what_the_chapter_is_worth(run, released):
    uploads = {member: {"a.ipynb": released("solved", "dfa", "0.1")} for member in (ANN, BO)}
    uploads[CY] = {"a.ipynb": instructor_notebook("dfa")}
    assert run(uploads, class_list=None).imported[1][5] == "8"
    present = run(uploads, "--edition", "present", class_list=None)
    assert present.imported[1][5] == str(editions("dfa")[-1].full)
    del uploads[BO]
    assert "say what you set with --edition 0.1" in run(uploads, class_list=None).printed


@pytest.mark.parametrize("right", range(3))
def test_hedging_gains_nothing(run, right):
    wrong = {label: [trend, 9] for label, (trend, _) in truths(ANN).items()}
    files = {f"{i}.ipynb": work(ANN, answers=None if i == right else wrong) for i in range(3)}
    result = run({ANN: files})
    assert result.rows[0][1] == ("12" if right == 0 else "6")
    assert "FLAGGED: 3 notebooks; marked 0.ipynb, and not 1.ipynb, 2.ipynb" in result.printed


def test_a_finished_notebook_counts_before_a_draft_a_blank_or_a_classmates(run):
    unsaved = work(ANN, words="A long answer.")
    unsaved.cells[6].outputs = []
    files = [work(BO, words="Longer than any."), unsaved, work(ANN, answers={}), work(ANN)]
    files.append(work(ANN, words="Done."))
    result = run({ANN: {f"{i}.ipynb": notebook for i, notebook in enumerate(files)}})
    assert result.rows[0][1] == "12"
    assert "marked 4.ipynb" in result.rows[0][3]


def test_writing_in_a_notebook_that_does_not_count_is_pointed_out(run, released):
    first, second = (released("solved", "dfa", "0.2") for _ in range(2))
    for notebook, words in (first, "The longer answer."), (second, "Another."):
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"]).replace("YOUR ANSWER HERE", words)
    result = run({ANN: {"a.ipynb": first, "b.ipynb": second}}, class_list=None)
    assert "other writing, in b.ipynb, does not count" in result.printed


@pytest.mark.parametrize(
    ("place", "cell"),
    [
        (99, new_code_cell("# The drift did it.")),
        (-1, new_code_cell('"""The drift did it."""')),
        (5, new_code_cell("x = 1  # The drift did it.")),
        (5, new_markdown_cell("The drift did it.")),
        (5, new_code_cell('print("The drift did it.", rr["A"])')),
        (5, new_code_cell('def f():\n    """The drift did it."""')),
    ],
)
def test_an_answer_outside_its_cell_reaches_the_workbook_and_earns_its_mark(run, place, cell):
    notebook = work(ANN)
    notebook.cells.insert(place, copy.deepcopy(cell))
    result = run({ANN: {"a.ipynb": notebook}, BO: {"a.ipynb": work(BO)}})
    assert "taken from outside its cell" in result.rows[0][3]
    assert "no written answer" in result.rows[1][3]
    book = openpyxl.load_workbook(result.folder / "g-writing.xlsx")
    _, row = book.active.values
    assert "The drift did it." in row[2]
    assert len(row[2].splitlines()) == 2
    book.active["F2"] = 2
    assert run({ANN: {"a.ipynb": notebook}}, workbook=book).rows[0][1] == "14"


@pytest.mark.parametrize("place", ["pointed to", "in the task", "at the end"])
def test_an_answer_far_from_its_cell_reaches_the_workbook(run, place):
    notebook, words = instructor_notebook("noise"), "The bins did it."
    [question] = editions("noise")[-1].questions
    heading = [cell.source for cell in notebook.cells].index(question.heading)
    if place == "pointed to":
        notebook.cells.insert(heading + 1, new_code_cell(f"# {words}"))
        next(cell for cell in notebook.cells if cell.source == UNWRITTEN).source = "See above."
    elif place == "in the task":
        notebook.cells[heading + 1].source += f" {words}"
    else:
        notebook.cells.append(new_markdown_cell(words))
    result = run({ANN: {"a.ipynb": notebook}}, class_list=None)
    _, row = openpyxl.load_workbook(result.folder / "g-writing.xlsx").active.values
    assert row[2].endswith(f"cell:]\n{words}") or row[2].endswith(f"cell:]\n# {words}")


def test_the_answers_printed_last_count_and_stale_ones_are_pointed_out(run):
    wrong = {label: (trend, 9) for label, (trend, _) in truths(BO).items()}
    twice, unrun, tidy = work(ANN), work(BO, answers=wrong), work(CY)
    twice.cells.insert(7, work(ANN, answers=wrong).cells[6])
    twice.cells[6].execution_count, twice.cells[7].execution_count = 9, 4
    unrun.cells[6].source = f"answers = {wrong | {'B': truths(BO)['B']}}"
    tidy.cells[6].source = f"answers = {truths(CY)}".replace("'A':", "'A': found or")
    result = run({ANN: {"a.ipynb": twice}, BO: {"a.ipynb": unrun}, CY: {"a.ipynb": tidy}})
    assert [row[1] for row in result.rows] == ["12", "6", "12"]
    ann, bo = (line for line in result.printed.splitlines() if line.startswith("Look at"))
    assert "annlee" in ann and "printed other answers too" in ann
    assert "boroe" in bo and "other answers for B than" in bo


@pytest.mark.parametrize(
    ("above", "below", "is_stale"),
    [
        ("", "answers = {'B': ('none', 7)}", True),
        ("answers = {'B': ('none', np.float64(7.0))}", "", True),
        ("answers = {}\nanswers['B'] = 'none', 7", "", True),
        ("answers = {'B': ('none', 7)}\nanswers = found", "", False),
        ("answers = {'B': ('none', 7)}\nanswers['B'] = fit(rr)", "", False),
    ],
)
def test_answers_in_the_code_are_compared_with_those_printed(run, above, below, is_stale):
    notebook = work(ANN)
    notebook.cells[6].source = above
    notebook.cells.insert(7, new_code_cell(below))
    assert ("Look at" in run({ANN: {"a.ipynb": notebook}}).printed) == is_stale


def test_a_changed_comment_needs_a_new_mark_and_a_long_answer_has_it_on_its_page(run):
    def uploads(comment, words="See above."):
        notebook = work(ANN, words=words)
        notebook.cells[5].source = f"# {comment}"
        return {ANN: {"a.ipynb": notebook}}

    book = openpyxl.load_workbook(run(uploads("No idea.")).folder / "g-writing.xlsx")
    book.active["F2"] = 1
    assert run(uploads("No idea."), workbook=book).rows[0][1] == "13"
    assert "still to be marked" in run(uploads("A drift."), workbook=book).rows[0][3]
    [page] = run(uploads("A drift.", 20 * "word ")).folder.glob("g-answers/*")
    assert "A drift." in page.read_text("utf-8")


def test_a_notebook_that_was_not_run_is_named(run):
    files = {f"{i}.ipynb": instructor_notebook("dfa") for i in range(6)}
    files["3.ipynb"].cells.pop(0)
    assert "dfa: did not run 3.ipynb" in run({ANN: files}, class_list=None).printed


def test_marks_given_blind_still_count_when_moodle_reveals_the_names(run):
    uploads = {ANN: {"a.ipynb": work(ANN, words="Because.")}}
    book = openpyxl.load_workbook(run(uploads, layout="blind").folder / "g-writing.xlsx")
    book.active["F2"] = 2
    named = run(uploads, layout="moodle", workbook=book)
    assert named.rows[0][1] == "14"
    assert openpyxl.load_workbook(named.folder / "g-writing.xlsx").active.max_row == 2
    assert "1 of its marks were not used" in run(uploads, workbook=book).printed


def test_a_student_whom_canvas_does_not_list_is_not_taken_for_a_namesake(run):
    uploads = {ANN: {"a.ipynb": work(ANN)}, Member(ANN.name, "2001"): {"a.ipynb": work(ANN)}}
    result = run(uploads, class_list=f"Student,ID,SIS Login ID\n{ANN.name},{ANN.key},al\n")
    assert [row[1] for row in result.rows] == ["12", ""]
    assert "not in the class list" in result.printed


def test_a_blind_worksheet_is_refused_as_a_class_list(run, capsys):
    with pytest.raises(SystemExit):
        run({ANN: {"a.ipynb": work(ANN)}}, class_list="Identifier,Status\nParticipant 71,Late\n")
    assert "give a list with the names" in capsys.readouterr().err


def test_work_that_cannot_be_read_is_never_imported_as_zero(run):
    uploads = {ANN: {"a.pdf": ""}, BO: {"a.ipynb": work(BO), "essay.docx": ""}}
    result = run(uploads | {CY: {"a.ipynb": work(CY, answers={})}})
    assert result.rows[0][1:3] == ["", ""]
    assert [row[1] for row in result.imported[2:]] == [BO.key, CY.key]
    for line in (
        f"Look at 'annlee (1000)', {SET}: not graded: no notebook, but the work may be in a.pdf",
        "left for you to enter: 'annlee (1000)'",
        "no written answer to 'how you know', unless it is in essay.docx",
        "hand_in printed no answer for A, B, C, D, E, F",
    ):
        assert line in result.printed


def test_namesakes_on_moodle_are_told_apart_by_the_worksheet_and_never_by_the_notebook(run):
    uploads = {member: {"a.ipynb": work(FLO)} for member in (FLO, OTHER_FLO)}
    unknown = run(uploads, layout="moodle")
    assert [row[1] for row in unknown.rows] == ["", ""]
    assert "the column Identifier" in unknown.printed

    rows = "".join(f"Participant 7{m.key},{m.name},{m.key}\n" for m in MEMBERS)
    flo, copier = run(uploads, layout="moodle", class_list="Identifier,Full name,id\n" + rows).rows
    assert (flo[1], "FLAGGED" in flo[3], "FLAGGED" in copier[3]) == ("12", False, True)
    assert int(copier[1]) < 6


@pytest.mark.parametrize("layout", ["anonymous", "blind"])
def test_anonymous_work_is_graded_stays_anonymous_and_a_copy_is_pointed_out(run, layout):
    uploads = {member: {"a.ipynb": work(member)} for member in (ANN, FLO)}
    uploads[ANN]["a.ipynb"].cells[5].source = "# My evidence."
    result = run(uploads | {BO: uploads[ANN]}, layout=layout)
    assert [row[1] for row in result.rows] == ["12"] * 3
    ann, bo, _ = (row[0] for row in result.rows)
    assert f"Look at {ann!r} and {bo!r}, who handed in the same person's" in result.printed
    seen = [path.read_text("utf-8") for path in result.folder.glob("g-*/*.html")]
    assert len(seen) == 5
    assert ANN.name not in "".join([*seen, result.printed, str(result.rows)])


def test_the_key_has_every_true_answer_and_the_feedback_only_the_students_own(run, read_csv):
    trend, alpha = truths(ANN)["A"]
    result = run({ANN: {"a.ipynb": work(ANN, answers={"A": [trend, 0.123]})}})
    _, first, second, *others = read_csv(result.folder / "g-key.csv")
    assert first == [
        *("Ann Lee", "'1000", SET, "A", f"{trend}, α = {alpha:g}", "α within 0.06"),
        *("annlee (1000)", f"{trend}, α = 0.123", "1", "2"),
    ]
    assert second[7:] == ["", "0", "2"]
    assert len(others) == 6 * len(MEMBERS) - 2
    assert others[-1][4].startswith(truths(OTHER_FLO)["F"][0])
    with zipfile.ZipFile(result.folder / "g-feedback.zip") as archive:
        [page] = [archive.read(name).decode() for name in archive.namelist()]
    assert f"{trend}, α = 0.123" in page
    assert page.count("α =") == 1
