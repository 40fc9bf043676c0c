"""What grading one notebook gives."""

import hashlib
from dataclasses import dataclass, field, replace

from ..assignments.class_list import Member
from ..exercises import Exercise
from . import sections
from .attempts import Attempt
from .figures import PASTED
from .papers import Paper
from .submissions import BLIND, Student, Submission

FLAG = "FLAGGED"


class Concern(str):
    """A note that the lecturer is also told to look at."""


@dataclass
class Written:
    """A written answer. Its ``mark`` is None until the lecturer gives one.

    ``aside`` is what may belong to the answer, but was typed outside its cell. ``nearby`` is
    other prose, which only its page shows. ``earlier_key`` is set if the workbook has another key.
    """

    student: Student
    paper: Paper
    question: Exercise
    text: str
    mark: float | None = None
    comment: str = ""
    aside: str = ""
    figures: list[str] = field(default_factory=list)
    other_figures: list[str] = field(default_factory=list)
    nearby: str = ""
    earlier_key: str = ""

    @property
    def shown(self) -> str:
        aside = self.aside and f"[Typed outside the answer's cell:]\n{self.aside}"
        return PASTED.sub("a pasted figure", f"{self.text}\n\n{aside}".strip())

    @property
    def key(self) -> str:
        """Differs if the text does, so that no mark goes to an answer that it was not given for."""
        text = self.text + self.aside
        parts = str(self.student), self.paper.chapter, self.question.writing_id, text
        return self.earlier_key or "w" + hashlib.sha256("\n".join(parts).encode()).hexdigest()[:12]


@dataclass
class Part:
    """One recording of an assignment for credit, with the student's answer in words."""

    label: str
    points: int
    answer: str = ""
    score: int = 0
    hint: str = ""


@dataclass
class Result:
    """``checked`` is the points given by machine, or None if the lecturer must look.

    Work for credit has ``parts``, which were marked against the true answers of ``member``.
    """

    paper: Paper
    checked: float | None
    notes: list[str] = field(default_factory=list)
    written: list[Written] = field(default_factory=list)
    html: str = ""
    flagged: bool = False
    member: Member | None = None
    parts: list[Part] = field(default_factory=list)

    @property
    def points(self) -> float | None:
        if self.checked is None:
            return None
        return self.checked + sum(answer.mark or 0 for answer in self.written)


@dataclass
class Report:
    """One student's results, by chapter, and the notes on them."""

    submission: Submission
    results: dict[str, Result]
    notes: list[str]

    @property
    def is_graded(self) -> bool:
        return all(result.points is not None for result in self.results.values())

    @property
    def concerns(self) -> list[str]:
        return [note for note in self.notes if isinstance(note, Concern)] + [
            f"{chapter}: {note}"
            for chapter, result in self.results.items()
            for note in result.notes
            if isinstance(note, Concern)
        ]


Marks = dict[str, tuple[float | None, str]]


def written_answers(student: Student, attempt: Attempt, marks: Marks) -> list[Written]:
    answers, paper = [], attempt.paper
    found = sections.sections(attempt.cells, paper)
    figures = [figure for cell in attempt.cells for figure in cell.figures]
    for question in paper.questions:
        section = found[question.writing_id]
        answer = Written(student, paper, question, sections.answer(section, paper))
        answer.nearby = sections.added_nearby(section, paper)
        answer.aside = sections.aside(section, answer.text, answer.nearby)
        answer.figures = [f for cell in section.above + section.below for f in cell.figures]
        own = set(answer.figures)
        answer.other_figures = [figure for figure in figures if figure not in own]
        answer.earlier_key = next((key for key in _keys(answer) if key in marks), "")
        answer.mark, answer.comment = marks.get(answer.key, (None if answer.shown else 0, ""))
        answers.append(answer)
    return answers


def _keys(answer: Written) -> list[str]:
    """The keys under which a workbook may have this answer, the present one first."""
    # Version 0.2 showed no aside, and Moodle keeps a participant's number when blind marking ends.
    versions = [answer, replace(answer, aside="")] if answer.text else [answer]
    if answer.student.system == "moodle":
        versions += [replace(each, student=replace(each.student, name=BLIND)) for each in versions]
    return [each.key for each in versions]


def flagged(paper: Paper, reason: str) -> Result:
    return Result(paper, 0, [Concern(f"{FLAG}, and scored 0: {reason}")], flagged=True)
