"""The answers for credit, as hand_in printed them, and signs that the student meant others."""

import ast
import contextlib
import json
import warnings
from typing import Any

from hrvcourse.checks.for_credit import RECEIPT, tidy

from .attempts import Attempt
from .sections import Cell

Answers = dict[str, Any]
_UNREADABLE = SyntaxError, TypeError, ValueError, RecursionError, MemoryError


def answers_of(attempt: Attempt) -> Answers | None:
    """The answers that were filled in, or None if hand_in printed nothing."""
    places = _places(attempt)
    return _printed(attempt, places[-1]) if places else None


def doubts_about(attempt: Attempt) -> list[str]:
    """Why the answers that count may not be the student's last word."""
    *earlier, last = _places(attempt)
    counted, doubts = _printed(attempt, last) or {}, []
    if any(_printed(attempt, place) not in (counted, {}) for place in earlier):
        doubts.append("hand_in printed other answers too; marked the cell with the highest number")
    typed: Answers = {}
    for cell in attempt.cells[: last + 1]:
        typed = _typed(cell, attempt.paper.chapter) or typed
    if changed := [label for label in typed if typed[label] != counted.get(label)]:
        doubts.append(
            f"the code has other answers for {', '.join(changed)} than hand_in printed; "
            "marked those printed"
        )
    return doubts


def _places(attempt: Attempt) -> list[int]:
    """Where hand_in printed, in the order in which those cells were run."""
    places = [place for place, cell in enumerate(attempt.cells) if RECEIPT in cell.printed]
    return sorted(places, key=lambda place: attempt.cells[place].number)


def _printed(attempt: Attempt, place: int) -> Answers | None:
    line = attempt.cells[place].printed.rpartition(RECEIPT)[2].partition("\n")[0]
    try:
        return _filled_in(attempt.paper.chapter, json.loads(line))
    except _UNREADABLE:
        return None


def _typed(cell: Cell, assignment: str) -> Answers:
    """The entries of ``answers = {...}`` that are written out in full. Nothing is run."""
    found: Answers = {}
    if not (cell.is_code and "answers" in cell.source):
        return found
    with contextlib.suppress(*_UNREADABLE), warnings.catch_warnings(action="ignore"):
        for statement in ast.parse(cell.source).body:
            match statement:
                case ast.Assign([ast.Name("answers")], ast.Dict(keys, values)):
                    for key, value in zip(keys, values, strict=True):
                        with contextlib.suppress(*_UNREADABLE):
                            entry = ast.literal_eval(ast.Dict([key], [value]))
                            found |= _filled_in(assignment, entry)
    return found


def _filled_in(assignment: str, answers: Any) -> Answers:
    # The handout for artefacts starts with an empty list for each kind.
    tidied = tidy(assignment, answers).items()
    return {x: a for x, a in tidied if not isinstance(a, dict) or any(a.values())}
