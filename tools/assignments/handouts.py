"""A folder for each assignment and student, and the zips that deliver them privately."""

import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import nbformat
import numpy as np
from nbformat import NotebookNode

from ..grade.identity import candidates
from ..grade.submissions import Student, Submission, collect
from .assignment import Assignment
from .class_list import Member, read_class_list
from .secret import Secret


@dataclass
class Handouts:
    """Those in the folder ``output``, whose notebooks install the course from ``install_from``."""

    output: Path
    secret: Secret
    install_from: str | None

    def is_written(self, assignment: Assignment, member: Member) -> bool:
        path = self._path(assignment, member)
        ticket = self.secret.ticket(member.key, assignment.name)
        if path.exists() and ticket not in path.read_text(encoding="utf-8"):
            raise ValueError(f"{path} was set with another secret; give that, or another --output")
        return path.exists()

    def installs(self, assignment: Assignment, member: Member) -> bool:
        """Whether the notebook in the folder installs the course from the present address."""
        path = self._path(assignment, member)
        return not self.install_from or self.install_from in path.read_text(encoding="utf-8")

    def write(self, assignment: Assignment, member: Member) -> None:
        folder = self._folder(assignment, member)
        folder.mkdir(parents=True, exist_ok=True)
        for label in assignment.points:
            rr = assignment.recording(self.secret, member.key, label)
            np.savetxt(folder / f"{label}.txt", rr, fmt="%.4f", header="simulated RR intervals (s)")
        # Last, so that a folder with a notebook is complete.
        nbformat.write(self._notebook(assignment, member), self._path(assignment, member))

    def write_upload(self, assignment: Assignment, recipients: dict[Member, Submission]) -> Path:
        """A zip of notebooks, named so that an upload of feedback gives each to its student."""
        path = self.output / f"{assignment.name}-upload.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, recipient in recipients.items():
                notebook = nbformat.writes(self._notebook(assignment, member))
                archive.writestr(recipient.addressed(f"{assignment.name}.ipynb"), notebook)
        return path

    def _notebook(self, assignment: Assignment, member: Member) -> NotebookNode:
        # From the files, since another version of NumPy might simulate other noise.
        folder = self._folder(assignment, member)
        recordings = {label: np.loadtxt(folder / f"{label}.txt") for label in assignment.points}
        ticket = self.secret.ticket(member.key, assignment.name)
        return assignment.notebook(member, ticket, recordings, self.install_from)

    def _path(self, assignment: Assignment, member: Member) -> Path:
        return self._folder(assignment, member) / f"{assignment.name}.ipynb"

    def _folder(self, assignment: Assignment, member: Member) -> Path:
        present, earlier = (self.output / assignment.name / name for name in member.folders)
        return earlier if earlier.is_dir() else present


def recipients(place: Path, members: list[Member]) -> dict[Member, Submission]:
    """The members who can be reached, by Moodle's worksheet or a download of submissions."""
    if not place.exists():
        raise ValueError(f"{place} does not exist")
    found: list[tuple[list[Member], Submission]] = []
    if place.is_dir() or place.suffix.lower() == ".zip":
        for submission in collect(place)[0]:
            student = submission.student
            # Canvas attaches feedback only to a file that the student has uploaded.
            if (submission.upload or student.system == "moodle") and not student.is_anonymous:
                found.append((candidates(student, members), submission))
    else:
        for row in read_class_list(place):
            if row.participant:
                student = Student(row.name, row.participant, "moodle")
                same = [member for member in members if member.key == row.key]
                found.append((same or candidates(student, members), Submission(student)))
    sure = [(matches[0], submission) for matches, submission in found if len(matches) == 1]
    # Two students who pass for one member get nothing, since one would get another's notebook.
    claims = Counter(member for member, _ in sure)
    if reached := {member: submission for member, submission in sure if claims[member] == 1}:
        return reached
    raise ValueError(
        f"{place} reaches nobody in the class list; give Moodle's grading worksheet, or Canvas's "
        "download of submissions, from an assignment that is not anonymous"
    )
