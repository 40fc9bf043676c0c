"""Tell who handed in each file, in a download from Canvas or Moodle or in plain folders."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from . import attempts
from .archives import File, Parts, files_in
from .attempts import Attempt
from .guard import SHADOWS, is_forged

NO_NOTEBOOK = "not a notebook"
BLIND = "Participant"
# As in Canvas's lib/content_zipper.rb, and Moodle's mod/assign/classes/downloader.php.
_CANVAS = re.compile(
    # A name and a date are no ID and upload.
    r"(?!\D*(?:20\d\d_(?:0\d_|\d\d?_\d\d?(?!\d))|\d\d?_\d\d?_20\d\d))"
    # Of three numbers at the start, the first is a name.
    r"(?P<name>\d+(?=_(?:LATE_)?\d+_\d+_)|.*?)_??(?P<late>(?:LATE|late)_)?"
    r"(?<![^_])(?P<id>\d+|anon_[^\W_]+)_"
    r"(?:(?P<upload>\d+)_|(?=(?:text|link)\.html$))(?P<file>.+)"
)
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_(?P<file>.*))?")


@dataclass(frozen=True, order=True)
class Student:
    name: str
    id: str = ""
    system: str = ""

    @property
    def is_anonymous(self) -> bool:
        """As in Canvas's anonymous grading, and Moodle's blind marking."""
        return self.id.startswith("anon_") or (self.system, self.name) == ("moodle", BLIND)

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.id else self.name or self.id


@dataclass
class Submission:
    """``upload`` is Canvas's number for one of the files, by which it takes feedback back.

    ``left_out`` has each file that is no notebook of the course, with the reason.
    """

    student: Student
    attempts: list[Attempt] = field(default_factory=list)
    left_out: list[tuple[str, str]] = field(default_factory=list)
    late: bool = False
    upload: str = ""
    forgery: str = ""

    def addressed(self, file: str) -> str:
        """The name under which the system's upload of feedback gives a file to this student."""
        student = self.student
        # Both systems split the name at underscores, and Canvas takes the first number for the ID.
        name = re.sub(r"[^\w -]|_", "-", student.name)[:40].strip() or "student"
        if student.system == "moodle":
            return f"{name}_{student.id[:30]}_assignsubmission_file_{file}"
        if student.system == "canvas":
            name = f"student{name}" if name.isdigit() or name == "anon" else name
            # Canvas knows an anonymous ID only at the very start.
            name = "" if student.is_anonymous else name
            return "_".join(filter(None, [name, student.id[:30], self.upload[:30], file]))
        return f"{name}_{file}"


@dataclass
class _Found:
    parts: Parts
    attempt: Attempt | None = None
    problem: str = ""
    forged: bool = False


def collect(place: Path) -> tuple[list[Submission], list[str]]:
    """Return a submission for each student, and remarks on what belongs to none."""
    found = [_examine(file) for file in files_in(place, _is_wanted)]
    if not place.is_dir() and (_is_one_students(found) or any(not f.parts for f in found)):
        found = [replace(each, parts=(place.name, *each.parts)) for each in found]
    remarks = []
    while wrapper := _wrapper(found):
        remarks.append(f"Took {wrapper} to hold the class, not one student's work.")
        remarks += [_stray(f) for f in found if f.parts[0] != wrapper and f.parts[-1]]
        inside = [replace(f, parts=f.parts[1:]) for f in found if f.parts[0] == wrapper]
        if problems := [each.problem for each in inside if not each.parts]:
            # Going on would cut off the students who come after a large upload.
            raise ValueError(f"cannot read {wrapper}: {problems[0]}; unpack it yourself")
        found = [each for each in inside if any(each.parts)]

    downloads = _canvas_folders(found)
    labels = [_label(each.parts, downloads) for each in found]
    has_plain = any(each.attempt and not label for each, label in zip(found, labels, strict=True))
    is_a_download = any(labels) and not has_plain
    submissions: dict[Student, Submission] = {}
    for each, label in zip(found, labels, strict=True):
        if label is None and is_a_download and len(each.parts) == 1 and not each.attempt:
            remarks.append(_stray(each))
            continue
        student, match, parts = label or _plain(each.parts)
        submission = submissions.setdefault(student, Submission(student))
        if match and student.system == "canvas":
            submission.upload = submission.upload or match["upload"] or ""
            submission.late |= bool(match["late"])
        file = "/".join(filter(None, parts))
        if each.attempt:
            submission.attempts.append(replace(each.attempt, file=file))
        elif each.forged:
            submission.forgery = f"handed in {file}, which stands in for the checks"
        elif each.problem:
            submission.left_out.append((file, each.problem))
    return [submissions[student] for student in sorted(submissions)], remarks


def _is_wanted(parts: Parts) -> bool:
    # Browsers add .json or .txt to a downloaded notebook.
    return ".ipynb" in parts[-1].lower() or _would_shadow(parts)


def _would_shadow(parts: Parts) -> bool:
    return any(PurePosixPath(*parts).match(f"*{pattern}") for pattern in SHADOWS)


def _examine(file: File) -> _Found:
    if file.problem or not file.parts[-1]:
        return _Found(file.parts, problem=file.problem)
    if ".ipynb" not in file.parts[-1].lower():
        return _Found(file.parts, problem=NO_NOTEBOOK, forged=is_forged(file.content))
    name = file.parts[-1]
    if match := _MOODLE.fullmatch(name) or _CANVAS.fullmatch(name):
        name = match["file"] or name
    try:
        return _Found(file.parts, attempts.read(name, file.content))
    except ValueError as error:
        return _Found(file.parts, problem=str(error))


def _wrapper(found: list[_Found]) -> str:
    """The name of the only folder or zip with notebooks, if it holds a class and not a student."""
    tops = {each.parts[0] for each in found if each.attempt}
    if len(tops) != 1 or _MOODLE.fullmatch(top := tops.pop()):
        return ""
    inside = [replace(f, parts=f.parts[1:]) for f in found if f.parts[0] == top and f.parts[1:]]
    notebooks = [(each.parts[0], each.attempt.paper.chapter) for each in inside if each.attempt]
    if not notebooks or (_CANVAS.fullmatch(top) and top.lower().endswith(".zip")):
        return ""
    if all(_MOODLE.fullmatch(name) or _CANVAS.fullmatch(name) for name, _ in notebooks):
        return top
    # Where other folders stand beside it, it is one student's among several.
    if any(each.parts[0] != top and each.parts[1:] for each in found) or _is_one_students(inside):
        return ""
    repeated = max(Counter(chapter for _, chapter in set(notebooks)).values()) > 1
    return top if repeated or _wrapper(inside) else ""


def _is_one_students(found: list[_Found]) -> bool:
    """Whether half of the entries or more are notebooks named after a chapter, not a student."""
    loose = {f.parts[0] for f in found if len(f.parts) == 1 and attempts.named_chapter(f.parts[0])}
    others = {each.parts[0] for each in found if each.attempt} - loose
    return len(loose) >= max(1, len(others))


def _canvas_folders(found: list[_Found]) -> set[Parts]:
    """The top, and folders with several Canvas IDs: one alone may be a date in a file's name."""
    ids = defaultdict(set)
    for each in found:
        for depth, part in enumerate(each.parts):
            if match := _CANVAS.fullmatch(part):
                ids[each.parts[:depth]].add((match["name"], match["id"]))
    return {(), *(folder for folder, seen in ids.items() if len({n for n, _ in seen}) > 1)}


def _label(parts: Parts, downloads: set[Parts]) -> tuple[Student, re.Match, Parts] | None:
    """The student named by the outermost part that a system wrote, and the path from there."""
    for depth, part in enumerate(parts):
        system, match = "moodle", _MOODLE.fullmatch(part)
        is_file = depth == len(parts) - 1 or part.lower().endswith(".zip")
        if not match and is_file and parts[:depth] in downloads:
            system, match = "canvas", _CANVAS.fullmatch(part)
        if match:
            student = Student(match["name"], match["id"], system)
            return student, match, (match["file"] or "", *parts[depth + 1 :])
    return None


def _plain(parts: Parts) -> tuple[Student, None, Parts]:
    is_file = len(parts) == 1 or parts[0].lower().endswith(".zip")
    name = PurePosixPath(parts[0]).stem if is_file else parts[0]
    return Student(name), None, parts if is_file else parts[1:]


def _stray(each: _Found) -> str:
    return f"Left out {'/'.join(each.parts)}: {each.problem}."
