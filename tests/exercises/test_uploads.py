"""What goes back to Canvas and Moodle, read by plain models of the rules in their source."""

import contextlib
import json
import time
import zipfile
from datetime import datetime

import pytest

from tools.assignments.__main__ import main as set_assignments
from tools.assignments.secret import Secret
from tools.grade.papers import Paper
from tools.grade.results import Report, Result
from tools.grade.submissions import Student, Submission, collect
from tools.grade.tables import Tables

TEXT = "not much of a secret, but long"
WORKSHEET = (
    "Identifier,Full name,Email address\n"
    "Participant 71,Ann Lee,ann@example.org\nParticipant 72,Ann Lee,lee@example.org\n"
)


def canvas_recipient(name):
    """The student and attachment, as in infer_comment_context_from_filename."""
    words = [word for word in name.split("_") if word != "LATE"]
    return tuple(words[1:3] if words[0] == "anon" else [w for w in words if w.isdigit()][:2])


def moodle_recipient(name):
    """The participant and file, as in is_valid_filename_for_import."""
    _, participant, kind, plugin, file = name.split("_", 4)
    assert (kind, plugin) == ("assignsubmission", "file")
    return participant, file


@pytest.mark.parametrize(
    "upload",
    ["leeann_1_5_a.pdf", "007_1_5_a.pdf", "lee_ann_LATE_1_5_9_a.pdf", "LATE_anon_Ab3_5_a.pdf"],
)
def test_canvas_returns_feedback_to_whoever_uploaded(tmp_path, hand_in, upload):
    [submission], _ = collect(hand_in(tmp_path, {upload: ""}))
    student = "Ab3" if "anon" in upload else "1"
    assert canvas_recipient(submission.addressed("feedback.html")) == (student, "5")


def test_moodle_takes_the_grades_after_feedback_but_keeps_a_later_change():
    paper, submission = Paper("dfa", {"check_f": 8}), Submission(Student("Ann", "71", "moodle"))
    header, row = Tables([Report(submission, {"dfa": Result(paper, 6)}, [])], [paper]).moodle()
    dated = datetime.fromisoformat(row[header.index("Last modified (grade)")])
    assert dated.utcoffset() is not None

    def is_skipped(record_modified):
        """As in process_import_grades."""
        return record_modified > dated.timestamp() + 60

    # The record that an upload of feedback creates has the time of the student's submission.
    assert not is_skipped(time.time() - 600)
    assert is_skipped(time.time() + 600)


def sent(folder, *arguments):
    with contextlib.chdir(folder):
        set_assignments(["class.csv", "--secret", "secret", "--send-to", *arguments])
    with zipfile.ZipFile(folder / "handouts" / "artefacts-upload.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_moodle_gives_each_namesake_their_own_notebook_and_no_address_shows(tmp_path, hand_in):
    files = {"class.csv": WORKSHEET, "secret": TEXT, "new.csv": WORKSHEET.replace("t 7", "t 9")}
    notebooks, secret = sent(hand_in(tmp_path, files), "new.csv"), Secret(TEXT)
    received = {moodle_recipient(name): text for name, text in notebooks.items()}
    assert len(received) == 2
    for participant, key in {"91": "ann@example.org", "92": "lee@example.org"}.items():
        text = received[participant, "artefacts.ipynb"]
        assert secret.ticket(key, "artefacts") in text
        assert "example.org" not in text
    assert not list(tmp_path.glob("handouts/*/*example*"))
    on_disk = [json.loads(path.read_bytes()) for path in tmp_path.glob("handouts/art*/*/*.ipynb")]
    assert all(json.loads(text) in on_disk for text in notebooks.values())


def test_an_address_given_later_reaches_the_zips_and_the_older_folders_are_pointed_out(
    tmp_path, hand_in, capsys
):
    sent(hand_in(tmp_path, {"class.csv": WORKSHEET, "secret": TEXT}), "class.csv")
    assert "earlier folders" not in capsys.readouterr().out
    address = "git+https://example.org/course"
    notebooks = sent(tmp_path, "class.csv", "--install-from", address)
    assert all(address in text for text in notebooks.values())
    assert "6 earlier folders do not install" in capsys.readouterr().out


def test_canvas_reaches_those_who_uploaded_a_file_and_the_rest_are_named(tmp_path, hand_in, capsys):
    download = {"leeann_1_5_any.ipynb": "", "roebo_2_text.html": "", "stranger_3_7_any.ipynb": ""}
    files = {"class.csv": "name,id\nAnn Lee,1\nBo Roe,2\n", "secret": TEXT, "in.zip": download}
    [(name, text)] = sent(hand_in(tmp_path, files), "in.zip").items()
    assert canvas_recipient(name) == ("1", "5")
    assert Secret(TEXT).ticket("1", "artefacts") in text
    assert "Not in the zips: 'Bo Roe'" in capsys.readouterr().out


@pytest.mark.parametrize("place", ["class.csv", "namesakes.csv", "absent.zip"])
def test_nothing_is_sent_to_a_guess(tmp_path, hand_in, capsys, place):
    hand_in(tmp_path, {"class.csv": "Ann Lee\n", "secret": TEXT, "namesakes.csv": WORKSHEET})
    with pytest.raises(SystemExit):
        sent(tmp_path, place)
    assert ("does not exist" if "absent" in place else "reaches nobody") in capsys.readouterr().err
    assert not (tmp_path / "handouts").exists()
