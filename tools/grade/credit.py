"""Mark the assignments for credit. No code is run, so none can look for the secret."""

import re
from collections import defaultdict
from typing import Any

from ..assignments import ASSIGNMENTS
from ..assignments.class_list import Member
from ..assignments.secret import Secret
from .attempts import Attempt
from .feedback import render
from .identity import candidates
from .receipts import answers_of, doubts_about
from .results import FLAG, Concern, Part, Result, Written
from .submissions import Student, Submission


class Examiner:
    """Knows each student's answers, from the secret and the class list."""

    def __init__(self, secret: Secret, members: list[Member]) -> None:
        self.secret, self.members = secret, members
        self._owners = {
            (name, secret.ticket(member.key, name)): member
            for name in ASSIGNMENTS
            for member in members
        }

    def try_secret(self, submissions: list[Submission]) -> None:
        """Raise ValueError if no notebook was set with this secret for anyone in this class."""
        if not any(self._set_for(attempt) for each in submissions for attempt in each.attempts):
            raise ValueError(
                "none of these notebooks was set with this secret and class list; give the two "
                "files that the assignments were made from"
            )

    def truth(self, member: Member, name: str, label: str) -> Any:
        return ASSIGNMENTS[name].truth(self.secret.draws(member.key, name, label), label)

    def choose(self, student: Student, attempts: list[Attempt]) -> Attempt:
        """The one notebook that counts. The true answers play no part, so hedging gains nothing."""
        members = set(candidates(student, self.members))

        def rank(attempt: Attempt) -> tuple[bool, int, int, str]:
            answers = answers_of(attempt)
            answered = -1 if answers is None else len(answers)
            writing = sum(map(len, attempt.writing().values()))
            return members.isdisjoint(self._set_for(attempt)), -answered, -writing, attempt.file

        return min(attempts, key=rank)

    def grade(self, student: Student, attempt: Attempt, written: list[Written]) -> Result:
        result, name = Result(attempt.paper, None, written=written), attempt.paper.chapter
        # Who handed it in decides, not whose notebook it claims to be.
        members, owners = candidates(student, self.members), self._set_for(attempt)
        if student.is_anonymous and len(members) != 1:
            members = list(owners)
            result.notes.append("anonymous, so marked for whoever the notebook was set for")
        if len(members) != 1:
            result.notes.append(Concern(f"not graded: {_why_unknown(student, members)}"))
            return result
        if members[0] not in owners:
            result.notes.append(Concern(f"{FLAG}: this notebook was not set for this student"))
        if (answers := answers_of(attempt)) is None:
            result.notes.append(Concern("not graded: saved without the output of its hand_in cell"))
            return result
        result.notes += map(Concern, doubts_about(attempt))

        assignment, result.member = ASSIGNMENTS[name], members[0]
        for label, points in assignment.points.items():
            part = Part(label, points)
            if label in answers:
                part.answer, truth = (
                    assignment.show(answers[label]),
                    self.truth(members[0], name, label),
                )
                part.score, part.hint = assignment.mark(answers[label], truth)
            result.parts.append(part)
        result.checked = sum(part.score for part in result.parts)
        if short := [p.label for p in result.parts if p.answer and p.score < p.points]:
            result.notes.append(f"lost points on {', '.join(short)}")
        if blank := [part.label for part in result.parts if not part.answer]:
            result.notes.append(Concern(f"hand_in printed no answer for {', '.join(blank)}"))
        result.html = render("credit", parts=result.parts, written=written)
        return result

    def shared_notebooks(self, submissions: list[Submission]) -> list[list[Student]]:
        """Those who handed in the same person's notebook.

        This changes no mark, or a copier could spoil the mark of the student that they copied.
        """
        senders = defaultdict(set)
        for submission in submissions:
            for attempt in submission.attempts:
                for member in self._set_for(attempt):
                    senders[attempt.paper.chapter, member].add(submission.student)
        return [sorted(students) for students in senders.values() if len(students) > 1]

    def _set_for(self, attempt: Attempt) -> set[Member]:
        tickets = re.findall(r"\b[0-9a-f]{12}\b", "\n".join(c.source for c in attempt.cells))
        found = (self._owners.get((attempt.paper.chapter, ticket)) for ticket in tickets)
        return set(filter(None, found))


def _why_unknown(student: Student, members: list[Member]) -> str:
    if student.is_anonymous:
        return "the notebook was not set for one person in the class list"
    if not members:
        return "this student is not in the class list"
    remedy = {
        "moodle": "it needs the column Identifier of this assignment's worksheet",
        "canvas": "it needs their Canvas IDs",
    }.get(student.system, "name each one's folder by their id")
    return f"{len(members)} people in the class list have this name; {remedy}"
