"""Read a notebook that was handed in, and tell which paper it answers."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from .. import exercises
from ..assignments import ASSIGNMENTS
from . import sections
from .figures import figures_of
from .papers import Paper, editions
from .sections import Cell

TEXT_LIMIT = 2 * 10**6
FIGURES_LIMIT = 10**7
_PRINTED_LIMIT = 10**5


@dataclass
class Attempt:
    """One notebook."""

    file: str
    paper: Paper
    cells: list[Cell]

    def writing(self) -> dict[str, str]:
        """What was written for each question, in its cell or in cells added near that."""
        found = sections.sections(self.cells, self.paper)
        return {name: sections.answer(section, self.paper) for name, section in found.items()}


def read(name: str, content: bytes) -> Attempt:
    """Raise ValueError, with the reason, if this is no notebook of the course."""
    try:
        notebook = json.loads(content)
        cells = list(_cells(notebook))
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise ValueError("corrupt, or not a notebook") from error
    if sum(len(cell.source) + 100 for cell in cells) > TEXT_LIMIT:
        raise ValueError(f"holds over {TEXT_LIMIT // 10**6} MB of code and text")
    match notebook:
        case {"metadata": {"hrvlib": {"assignment": str(label)}}} if label in ASSIGNMENTS:
            return Attempt(name, assignment_paper(label), cells)
        case {"metadata": {"hrvlib": {"exercises": str(label)}}} if label in exercises.names():
            return Attempt(name, editions(label)[-1], cells)
    # Version 0.1 had no label, and some editors drop it.
    code = "\n".join(cell.source for cell in cells if cell.is_code)
    for label in re.findall(r"""^hand_in\(\s*["']([\w-]+)""", code, re.M):
        if label in ASSIGNMENTS:
            return Attempt(name, assignment_paper(label), cells)
    names = {cell.grade_id or cell.source.strip() for cell in cells}
    names |= {f"check_{f}" for f in re.findall(r"(?:^def |import check_)(\w+)", code, re.M)}
    papers = editions(_chapter(name, code, names))
    return Attempt(name, min(papers, key=lambda p: _distance(p, names)), cells)


def assignment_paper(name: str) -> Paper:
    return Paper(name, ASSIGNMENTS[name].points, [ASSIGNMENTS[name].question])


def named_chapter(file: str) -> str:
    """The chapter in a file's name such as ``DFA (1).ipynb`` or ``noise-1.ipynb``, if any."""
    stem = re.sub(r"([\W_]|\d|copy)*\.ipynb.*", "", file.rpartition("/")[2][:200].lower())
    return stem if stem in exercises.names() or stem in ASSIGNMENTS else ""


def _chapter(file: str, code: str, names: set[str]) -> str:
    """Go by the checks that are imported, or else the functions defined, or the file's name."""
    chapters = exercises.names()
    modules = re.findall(r"^from (?:hrvcourse\.|hrvlib_)checks\.(\w+) import", code, re.M)
    found = sorted({module.replace("_", "-") for module in modules} & set(chapters))
    if len(found) > 1:
        raise ValueError(f"mixes the exercises of {' and '.join(found)}; hand in one notebook each")
    if found:
        return found[0]
    shared = {c: max(len(paper.names & names) for paper in editions(c)) for c in chapters}
    best = max(chapters, key=lambda chapter: shared[chapter])
    if shared[best] >= 2:
        return best
    if named_chapter(file) in chapters:
        return named_chapter(file)
    raise ValueError("none of the course's exercise notebooks")


def _cells(notebook: dict) -> Iterator[Cell]:
    size = 0
    for cell in notebook["cells"]:
        is_code, source = cell["cell_type"] == "code", _text(cell["source"])
        figures = figures_of(cell)
        size += sum(map(len, figures))
        kept = figures if size <= FIGURES_LIMIT else ()
        # The answers for credit are the last thing that a cell prints.
        printed, count = _printed(cell)[-_PRINTED_LIMIT:], cell.get("execution_count")
        count = count if isinstance(count, int) else 0
        yield Cell(is_code, source, _grade_id(cell), str(cell.get("id", "")), kept, printed, count)


def _distance(paper: Paper, names: set[str]) -> int:
    return len(paper.names ^ names)


def _text(source: str | list[str]) -> str:
    """JSON can hold half a character, which no file can."""
    return "".join(source).encode(errors="replace").decode().replace("\r\n", "\n")


def _grade_id(cell: dict) -> str:
    match cell:
        case {"metadata": {"nbgrader": {"grade_id": str(grade_id)}}}:
            return grade_id
    return ""


def _printed(cell: dict) -> str:
    try:
        return "".join(_text(output.get("text", "")) for output in cell.get("outputs", []))
    except (TypeError, AttributeError):
        return ""
