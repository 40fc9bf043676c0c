"""Sort a notebook's cells by the written question that they belong to."""

import functools
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import exercises
from ..assignments import ASSIGNMENTS
from ..assignments.class_list import Member
from .papers import Paper

_HEADINGS = tuple(f"## {level}: " for level in exercises.POINTS)
_OUR_CELL_ID = re.compile(r"cell-\d+|set-up")
_COMMENT = re.compile(r"(?:^|(?<=\s))#.*")
_STRING = re.compile(r"""(?s:"{3}.*?"{3}|'{3}.*?'{3})|"[^"\n]*"|'[^'\n]*' """, re.VERBOSE)
# A label has fewer words than this, and "see my comment above" has fewer than that.
_FEWEST_IN_PROSE, _FEWEST_IN_AN_ANSWER = 4, 15


class Cell(NamedTuple):
    """Saved with a cell are its ``figures``, as data addresses, and the text that it ``printed``.

    ``number`` is what Jupyter showed beside it when it last ran.
    """

    is_code: bool
    source: str
    grade_id: str = ""
    id: str = ""
    figures: tuple[str, ...] = ()
    printed: str = ""
    number: int = 0


@dataclass
class Section:
    """A question's exercise: the cells ``above`` the question, and those ``below`` it.

    The cells ``elsewhere`` belong to no question.
    """

    above: list[Cell] = field(default_factory=list)
    below: list[Cell] = field(default_factory=list)
    elsewhere: list[Cell] = field(default_factory=list)


def sections(cells: list[Cell], paper: Paper) -> dict[str, Section]:
    by_heading = {question.heading: question.writing_id for question in paper.questions}
    elsewhere: list[Cell] = []
    found = {name: Section(elsewhere=elsewhere) for name in by_heading.values()}
    # All of an assignment's notebook leads up to its one question.
    opening = next(iter(found), "") if paper.chapter in ASSIGNMENTS else ""
    section, asked = opening, ""
    for cell in cells:
        text = "" if cell.is_code else cell.source.strip()
        if cell.grade_id in found:
            asked = cell.grade_id
        elif text in by_heading or text.startswith(_HEADINGS):
            section, asked = by_heading.get(text, ""), ""
        elif text.startswith("### In writing"):
            asked = section
        if asked:
            found[asked].below.append(cell)
        elif section:
            found[section].above.append(cell)
        else:
            elsewhere.append(cell)
    return found


def answer(section: Section, paper: Paper) -> str:
    """What was written in the question's cell, or in text cells added to that.

    Marks are filed under a hash of this text, so a change here would lose those already entered.
    """
    given = {_unlinked(cell.source) for question in paper.questions for cell in question.question}
    texts = [cell.source.strip() for cell in section.below if _is_for_writing(cell)]
    own = [_written(text) for text in texts if _unlinked(text) not in given]
    return "\n\n".join(filter(None, own))


def aside(section: Section, text: str, nearby: str) -> str:
    """Code cells below the question and, if its answer ``text`` is short, the prose ``nearby``."""
    is_short = len(text.split()) < _FEWEST_IN_AN_ANSWER
    code = [cell.source for cell in section.below if not _is_for_writing(cell)]
    parts = [nearby] * is_short + [c for c in code if "hand_in(" not in c]
    return "\n".join(filter(None, map(_written, parts)))


def added_nearby(section: Section, paper: Paper) -> str:
    """The prose added above the question, and in text cells that belong to no question."""
    cells = section.above + [cell for cell in section.elsewhere if not cell.is_code]
    lines = (line for cell in cells for line in _added(cell, paper.chapter))
    return "\n".join(filter(None, map(_written, lines)))


def _added(cell: Cell, chapter: str) -> list[str]:
    """The lines of prose that the student added to a cell. In code, comments and long strings."""
    text = cell.source
    if cell.is_code:
        strings = _STRING.findall(_COMMENT.sub("", text))
        strings = [each for each in strings if len(each.split()) >= _FEWEST_IN_PROSE]
        text = "\n".join(_COMMENT.findall(text) + strings)
    elif _OUR_CELL_ID.fullmatch(cell.id):
        # An earlier edition's words are not known, so only what extends a present cell counts.
        text = _unlinked(text)
        ours = [each for each in _given_cells(chapter) if each in text]
        text = text.replace(max(ours, key=len), "") if ours else ""
    given = _given_lines(chapter)
    # "Set for" names the student, who may be anonymous.
    lines = [line for line in text.splitlines() if "# Set for " not in line]
    return [line for line in lines if _unlinked(line).strip() not in given]


@functools.cache
def _given_cells(chapter: str) -> set[str]:
    """The cells that the notebook came with."""
    if chapter in ASSIGNMENTS:
        notebooks = [
            ASSIGNMENTS[chapter].notebook(Member("", ""), "", {}, address)
            for address in (None, "git+https://")
        ]
    else:
        notebooks = [exercises.instructor_notebook(chapter)]
    return {_unlinked(cell.source) for notebook in notebooks for cell in notebook.cells}


@functools.cache
def _given_lines(chapter: str) -> set[str]:
    """Their lines, comments and strings."""
    given = {"# YOUR CODE HERE"}
    for text in _given_cells(chapter):
        pieces = [text, *_COMMENT.findall(text), *_STRING.findall(_COMMENT.sub("", text))]
        given |= {line.strip() for piece in pieces for line in piece.splitlines()}
    return given


def _is_for_writing(cell: Cell) -> bool:
    return not cell.is_code or cell.grade_id.startswith("writing_")


def _written(text: str) -> str:
    return text.replace(exercises.UNWRITTEN, "").strip()


def _unlinked(text: str) -> str:
    """The site rewrites the links in the notebooks that it offers."""
    return re.sub(r"\]\([^()\s]*\)|\[", "", text)
