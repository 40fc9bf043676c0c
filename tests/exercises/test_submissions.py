"""From a class's download to each student's notebooks. Nothing here starts a kernel."""

import io
import json
import random
import zipfile

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools import exercises
from tools.grade import archives, attempts
from tools.grade.course import with_original_checks
from tools.grade.papers import editions
from tools.grade.submissions import collect

CANVAS = {
    "studenta_1001_50001_dfa.ipynb": "dfa",
    "studenta_LATE_1001_50002_noise-1.ipynb": "noise",
    "studenta_1002_50003_week_3_12_work.zip": {"work/mine.ipynb": "dfa"},
    "李明_1003_text.html": "",
    "LATE_anon_Ab3x9_50004_dfa.ipynb": "dfa",
}
MOODLE = {
    "Ann Lee_71_assignsubmission_file/dfa.ipynb": "dfa",
    "Ann Lee_71_assignsubmission_onlinetext/onlinetext.html": "",
    "Ann Lee_72_assignsubmission_file_/sub/a_1_2_noise.ipynb": "noise",
    "Zoë_73_assignsubmission_file_work.zip": {"dfa.ipynb": "dfa", "b.ipynb": "noise"},
    "Zoë_73_assignsubmission_onlinetext_onlinetext.html": "",
    ". Budi_74_assignsubmission_file/dfa.ipynb": "dfa",
}
PLAIN = {
    "ann/dfa_2026_03_final.ipynb": "dfa",
    "bo.ipynb": "dfa",
    "cy.zip": {"cy/dfa.ipynb": "dfa", "cy/noise.ipynb": "noise"},
}
CLASSES = [
    (
        CANVAS,
        {
            "studenta (1001)": ["dfa", "noise"],
            "studenta (1002)": ["dfa"],
            "李明 (1003)": [],
            "anon_Ab3x9": ["dfa"],
        },
    ),
    (
        MOODLE,
        {
            "Ann Lee (71)": ["dfa"],
            "Ann Lee (72)": ["noise"],
            "Zoë (73)": ["dfa", "noise"],
            ". Budi (74)": ["dfa"],
        },
    ),
    (PLAIN, {"ann": ["dfa"], "bo": ["dfa"], "cy": ["dfa", "noise"]}),
    ({"ann.ipynb": "dfa", "bo.ipynb": "dfa"}, {"ann": ["dfa"], "bo": ["dfa"]}),
    ({"ann_7_8_dfa.ipynb": "dfa"}, {"ann (7)": ["dfa"]}),
]


@pytest.fixture
def filled(released):
    def fill(files):
        return {
            name: fill(what) if isinstance(what, dict) else what and released("blank", what)
            for name, what in files.items()
        }

    return fill


def chapters(place):
    return {str(s.student): sorted(a.paper.chapter for a in s.attempts) for s in collect(place)[0]}


def read(notebook, name="mine.ipynb"):
    return attempts.read(name, json.dumps(notebook).encode())


def role(cell):
    return cell["metadata"].get("nbgrader", {})


@pytest.mark.parametrize("wrapper", ["", "week 3/", "downloads/week 3/"])
@pytest.mark.parametrize(("files", "expected"), CLASSES)
def test_a_class_is_the_same_however_it_is_wrapped(
    tmp_path, hand_in, filled, files, expected, wrapper
):
    files = {wrapper + name: content for name, content in filled(files).items()}
    assert chapters(hand_in(tmp_path / "loose", files)) == expected
    zipped = hand_in(tmp_path / "zipped", {"class.zip": files})
    assert chapters(zipped / "class.zip") == expected
    assert chapters(zipped) == expected


def test_one_students_folder_or_zip_is_no_class(tmp_path, hand_in, filled):
    files = filled({"dfa.ipynb": "dfa", "second try.ipynb": "dfa", "noise (1).ipynb": "noise"})
    expected = {"ann": ["dfa", "dfa", "noise"]}
    assert chapters(hand_in(tmp_path / "one" / "ann", files).parent) == expected
    assert chapters(hand_in(tmp_path, {"ann.zip": files}) / "ann.zip") == expected


def test_one_loose_or_oddly_named_file_leaves_the_class_as_it_is(tmp_path, hand_in, filled):
    files = filled(PLAIN) | {"di/report.pdf": "", "flo.pdf": "", "gus.ipynb": "{"}
    tidy = chapters(hand_in(tmp_path, {"tidy.zip": files}) / "tidy.zip")
    assert {"flo", "gus"} < set(tidy)
    senders = {name: name for name in ("dfa", "ed_2026_03_final", "ed_2026_12_24", "ed_4_12_2026")}
    for odd, sender in (senders | {"ed_2001_9_final": "ed (2001)"}).items():
        added = filled({f"{odd}.ipynb": "dfa"})
        download = hand_in(tmp_path, {"odd.zip": files | added}) / "odd.zip"
        assert chapters(download) == tidy | {sender: ["dfa"]}


def test_a_download_that_cannot_be_read_whole_is_refused(tmp_path, hand_in, filled, monkeypatch):
    monkeypatch.setattr(archives, "ZIP_LIMIT", archives.MB)
    files = filled(MOODLE)
    files = (
        dict([*files.items()][:3]) | {"Bo_75_assignsubmission_file/a.ipynb": " " * 10**6} | files
    )
    with pytest.raises(ValueError, match="over 1 MB; unpack it yourself"):
        collect(hand_in(tmp_path, {"class.zip": files}) / "class.zip")


def test_lateness_and_strays_are_reported(tmp_path, hand_in, filled):
    submissions, remarks = collect(hand_in(tmp_path, filled(CANVAS) | {"rota.txt": ""}))
    assert remarks == ["Left out rota.txt: not a notebook."]
    late = [student.student.id for student in submissions if student.late]
    assert late == ["anon_Ab3x9", "1001"]


def test_every_file_is_graded_or_accounted_for(tmp_path, hand_in, released):
    notebook = released("solved", "dfa")
    files = {
        "ann/DFA.ipynb": new_notebook(),
        "ann/.ipynb_checkpoints/dfa-checkpoint.ipynb": notebook,
        "cy/download.ipynb.json": "\ufeff" + json.dumps(notebook),
        "di/work.zip": "",
        "di/report.pdf": "",
        "di/empty.ipynb": "",
        "di/list.ipynb": "[1]",
        "di/other.ipynb": new_notebook(cells=[new_code_cell("1")]),
        "__MACOSX/ann/._dfa.ipynb": "",
    }
    (hand_in(tmp_path, files) / "ed").mkdir()
    assert chapters(tmp_path) == {"ann": ["dfa"], "cy": ["dfa"], "di": [], "ed": []}
    assert dict(collect(tmp_path)[0][2].left_out) == {
        "empty.ipynb": "corrupt, or not a notebook",
        "list.ipynb": "corrupt, or not a notebook",
        "other.ipynb": "none of the course's exercise notebooks",
        "report.pdf": "not a notebook",
        "work.zip": "corrupt, or not a zip",
    }


def test_a_zip_writes_nothing_and_costs_only_its_owner(tmp_path, hand_in, released, monkeypatch):
    monkeypatch.setattr(archives, "FILE_LIMIT", archives.MB)
    monkeypatch.setattr(archives, "INNER_ZIP_LIMIT", 2 * archives.MB)
    notebook, unusual = released("solved", "dfa"), io.BytesIO()
    with zipfile.ZipFile(unusual, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("dfa.ipynb", "{}")
    files = {
        "ann.zip": {"../../out.ipynb": notebook, "C:\\work\\dfa.ipynb": notebook},
        "bo.zip": {"big.ipynb": " " * (archives.MB + 1)},
        "cy.zip": {f"{i}.zip": {"a.ipynb": " " * 900_000} for i in range(9)},
        "di.zip": {"a.zip": {"b.zip": {"dfa.ipynb": notebook}}},
        "ed.zip": unusual.getvalue(),
        "flo.ipynb": notebook,
    }
    download = hand_in(tmp_path / "a" / "b", {"class.zip": files}) / "class.zip"
    ann, bo, cy, di, ed, flo = collect(download)[0]
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [download]
    assert (len(ann.attempts), len(flo.attempts)) == (2, 1)
    assert "larger than 1 MB" in bo.left_out[-1][1]
    assert "unpacks to over 2 MB" in cy.left_out[-1][1]
    assert "nested more than 3 deep" in di.left_out[-1][1]
    assert "unusual method" in ed.left_out[-1][1]


def test_no_damage_to_one_zip_loses_a_neighbour(tmp_path, hand_in, released):
    notebook, rng = released("solved", "dfa"), random.Random(0)
    hand_in(tmp_path, {"ann.zip": {"é/dfa.ipynb": notebook}, "bo/dfa.ipynb": notebook})
    intact = (tmp_path / "ann.zip").read_bytes()
    for _ in range(80):
        damaged = bytearray(intact)
        damaged[rng.randrange(-90, 50)] = rng.randrange(256)
        (tmp_path / "ann.zip").write_bytes(damaged)
        assert chapters(tmp_path)["bo"] == ["dfa"]


@pytest.mark.parametrize("name", exercises.names())
def test_a_renamed_notebook_with_no_checks_or_metadata_is_recognised(name, released):
    papers = editions(name)
    versions = [(json.loads(json.dumps(exercises.instructor_notebook(name))), papers[-1])]
    if papers[0].edition:
        versions.append((released("solved", name), papers[0]))
    for notebook, paper in versions:
        assert read(notebook).paper == paper
        for cell in notebook["cells"]:
            if role(cell).get("grade"):
                cell["source"] = ""
            cell["metadata"] = {}
        assert read(notebook | {"metadata": {}}).paper == paper


@pytest.mark.parametrize("metadata", [{}, {"tags": ["skip-execution"]}, {"nbgrader": 5}])
def test_checks_keep_their_places_whatever_the_metadata(released, metadata):
    notebook = released("solved", "dfa")
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    original = [role(c)["grade_id"] if role(c).get("grade") else "".join(c["source"]) for c in code]
    for cell in notebook["cells"]:
        cell["metadata"] = metadata
    rebuilt, restored = with_original_checks(read(notebook), [])
    assert restored == []
    assert [role(cell).get("grade_id", cell.source) for cell in rebuilt.cells] == original
    assert not any("tags" in cell.metadata for cell in rebuilt.cells)


def test_a_copied_check_counts_once_and_code_in_it_is_kept(released):
    notebook = released("solved", "dfa")
    check = next(cell for cell in notebook["cells"] if role(cell).get("grade"))
    notebook["cells"] += [check, check | {"source": "mine = 1"}]
    *_, mine, last = cells = with_original_checks(read(notebook), [])[0].cells
    assert sum(bool(role(cell)) for cell in cells) == 4
    assert (mine.source, role(last)["grade_id"]) == ("mine = 1", role(check)["grade_id"])


@pytest.mark.parametrize("keeps_metadata", [True, False])
def test_writing_is_found_in_its_cell_and_in_cells_added_to_it(keeps_metadata):
    paper = attempts.assignment_paper("artefacts")
    [question] = paper.questions
    answer = new_markdown_cell("YOUR ANSWER HERE\nFirst.")
    if keeps_metadata:
        exercises.mark(answer, question.writing_id, solution=True, points=3)
    heading, more, later = map(new_markdown_cell, [question.heading, "Second.", "## Core: Next"])
    title, prompt = question.question
    linked = new_markdown_cell(prompt.source.replace("rule", "[rule](https://example.org/a.html)"))
    cells = [heading, title, linked, answer, new_code_cell("1"), more, later, more]
    attempt = read({"cells": cells, "metadata": {"hrvlib": {"assignment": "artefacts"}}})
    assert attempt.writing() == {question.writing_id: "First.\n\nSecond."}
