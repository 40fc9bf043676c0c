"""The answers for credit, as hand_in printed them, and signs that the student meant others."""

import ast
import contextlib
import json
import re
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
    # A copy of the cell may lie below, with corrections that were never run.
    versions = [_typed(cells, attempt) for cells in (attempt.cells[: last + 1], attempt.cells)]
    if changed := sorted({x for typed in versions for x in typed if typed[x] != counted.get(x)}):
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


def _typed(cells: list[Cell], attempt: Attempt) -> Answers:
    """Those entries of ``answers`` that the code leaves written out in full. Nothing is run."""
    entries: list[tuple[ast.expr | None, ast.expr]] = []
    for statement in (each for cell in cells for each in _statements(cell)):
        match statement:
            case ast.Assign([ast.Name("answers")], ast.Dict(keys, values)):
                entries = list(zip(keys, values, strict=True))
            case ast.Assign([ast.Name("answers")]):
                entries = []
            case ast.Assign([ast.Subscript(ast.Name("answers"), key)], value):
                entries.append((key, value))
    found: Answers = {}
    for label, answer in entries:
        with contextlib.suppress(*_UNREADABLE):
            found.pop(name := ast.literal_eval(label or ""), None)
            found |= _filled_in(attempt.paper.chapter, {name: ast.literal_eval(answer)})
    return found


def _statements(cell: Cell) -> list[ast.stmt]:
    if cell.is_code and "answers" in cell.source:
        with contextlib.suppress(*_UNREADABLE), warnings.catch_warnings(action="ignore"):
            # NumPy prints its numbers as np.int64(5), and students paste them so.
            return ast.parse(re.sub(r"np\.(int|float)\d+", "", cell.source)).body
    return []


def _filled_in(assignment: str, answers: Any) -> Answers:
    # The handout for artefacts starts with an empty list for each kind.
    tidied = tidy(assignment, answers).items()
    return {x: a for x, a in tidied if not isinstance(a, dict) or any(a.values())}
