"""Run one notebook of exercises through nbgrader, in a course directory of its own."""

import contextlib
import logging
import os
import re
import sqlite3
import tempfile
import warnings
from pathlib import Path

import nbformat
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config

from ..chapters import ROOT, kernel_environment
from ..exercises import UNWRITTEN, as_notebook, check_code, instructor_notebook, mark
from . import guard
from .attempts import Attempt
from .feedback import TEMPLATES
from .papers import Paper, editions
from .results import Concern, Result, Written, flagged
from .sections import Cell

# In seconds: for what is not the student's doing, and for a stopped cell to wind up.
_SETUP_TIMEOUT, _OUTPUT_TIMEOUT = 600, 60
_GUARD = '__import__("_course_guard")'
# nbgrader puts ids into globs and paths, so it never sees a student's name.
_ID = "work"
# The grader has no keyboard, and none of a student's own packages and files.
_LACKING = "StdinNotImplementedError", "ModuleNotFoundError", "FileNotFoundError"
_LOG = logging.Logger("nbgrader", logging.CRITICAL)


class _Autograde(Autograde):
    """Keeps the cause of a failure, which nbgrader only logs."""

    failure: Exception | None = None

    def convert_single_notebook(self, notebook_filename: str) -> None:
        try:
            super().convert_single_notebook(notebook_filename)
        except Exception as error:
            self.failure = error
            raise


class Course:
    """Grades exercises. What one notebook does to its folder cannot reach the next one's."""

    def __init__(self, timeout: int) -> None:
        self.timeout = timeout
        self.gradebooks: dict[str, bytes] = {}
        course = ROOT / "hrvcourse"
        copied = {p.relative_to(course).as_posix(): p for p in course.glob("checks/**/*.py")}
        copied["_course_guard.py"] = Path(guard.__file__)
        self.checks = {name: path.read_bytes() for name, path in copied.items()}
        _prepare_environment()

    def try_solutions(self, chapter: str) -> None:
        """Show that the installation works, and compile hrvlib outside any student's time limit."""
        cells = [Cell(c.cell_type == "code", c.source) for c in instructor_notebook(chapter).cells]
        result = self.grade(Attempt("solutions", editions(chapter)[-1], cells), [], _SETUP_TIMEOUT)
        if result.checked != sum(result.paper.checks.values()):
            raise SystemExit(
                f"Nothing was graded: the course's own solutions to {chapter} do not pass here "
                f"({', '.join(result.notes)}). Run `make test` to find out why."
            )

    def grade(self, attempt: Attempt, written: list[Written], timeout: int = 0) -> Result:
        with tempfile.TemporaryDirectory(prefix="grading-", ignore_cleanup_errors=True) as folder:
            root = Path(folder).resolve()
            self._release(attempt.paper, root)
            for name, content in self.checks.items():
                (root / "checks" / name).parent.mkdir(parents=True, exist_ok=True)
                (root / "checks" / name).write_bytes(content)
            notebook, restored = with_original_checks(attempt, written)
            result = Result(attempt.paper, None, written=written)
            if restored:
                result.notes.append(f"put back {', '.join(restored)}")
            failure = _run(notebook, attempt.paper, root, timeout or self.timeout)
            report = _read(root / "checks" / guard.REPORT).decode(errors="replace").splitlines()
            said = [line.partition(" ") for line in dict.fromkeys(report)]
            offences = [what for verb, _, what in said if verb == "tampered"]
            # A file that is gone was at most tidied away.
            if any(_read(root / "checks" / n) not in (b"", was) for n, was in self.checks.items()):
                offences.append("rewrote a file of the checks")
            if offences:
                return flagged(attempt.paper, ", ".join(offences))
            if failure:
                result.notes.append(Concern(f"not graded: {failure}"))
            else:
                passed = {what for verb, _, what in said if verb == "passed"}
                _score(result, passed, root)
                result.notes += _why_failed(attempt, passed, root, timeout or self.timeout)
            return result

    def _release(self, paper: Paper, root: Path) -> None:
        source = as_notebook([*_check_cells(paper).values(), *_written_cells(paper, [])])
        _write(source, root / "source" / _ID)
        if paper.title not in self.gradebooks:
            # Given an empty gradebook, nbgrader spends seconds asking alembic for a version.
            with contextlib.closing(sqlite3.connect(root / "gradebook.db")) as database:
                database.execute("CREATE TABLE alembic_version (version_num VARCHAR(32))")
            GenerateAssignment(_directory(root, "*"), log=_LOG).start()
            self.gradebooks[paper.title] = (root / "gradebook.db").read_bytes()
        (root / "gradebook.db").write_bytes(self.gradebooks[paper.title])


def with_original_checks(attempt: Attempt, written: list[Written]) -> tuple[NotebookNode, list]:
    """The student's code with every check as it was set, and the checks that had to be put back.

    nbgrader restores a check only if its metadata are intact, and gives full marks to one that is
    tagged to be skipped. So nothing but the text is taken from the student's file.
    """
    paper, checks = attempt.paper, _check_cells(attempt.paper)
    by_source = {check_code(paper.chapter, name.removeprefix("check_")): name for name in checks}
    by_source |= {old.replace("hrvcourse.", "hrvlib_"): name for old, name in by_source.items()}
    code = [cell for cell in attempt.cells if cell.is_code]
    ids = [by_source.get(cell.source.strip(), cell.grade_id) for cell in code]
    last_place = {grade_id: place for place, grade_id in enumerate(ids)}
    cells = []
    for place, cell in enumerate(code):
        # An edited check may hold the student's own code, so it runs too, but for no points.
        if cell.source.strip() not in by_source:
            cells.append(new_code_cell(cell.source))
        if ids[place] in checks and last_place[ids[place]] == place:
            cells.append(checks[ids[place]])
    cells += [cell for name, cell in checks.items() if name not in last_place]
    intact = {by_source.get(cell.source.strip()) for cell in code}
    restored = [name for name in checks if name not in intact]
    return as_notebook(cells + _written_cells(paper, written)), restored


def time_limit(source: str, timeout: int) -> int:
    return _SETUP_TIMEOUT if f"{_GUARD}.start(" in source else timeout


def _check_cells(paper: Paper) -> dict[str, NotebookNode]:
    cells = {}
    for name, points in paper.checks.items():
        function = name.removeprefix("check_")
        # The student's own cells may rely on the import.
        imports = check_code(paper.chapter, function).partition("\n")[0]
        code = f'{_GUARD}.guard.inspect()\n{imports}\n{_GUARD}.guard.run("{name}", {function})'
        cells[name] = mark(new_code_cell(code), name, points=points)
    return cells


def _written_cells(paper: Paper, written: list[Written]) -> list[NotebookNode]:
    texts = {answer.question.writing_id: answer.shown for answer in written}
    cells = []
    for question in paper.questions:
        answer = new_markdown_cell(texts.get(question.writing_id) or UNWRITTEN)
        mark(answer, question.writing_id, solution=True, points=len(question.rubric))
        cells += [new_markdown_cell(question.title), answer]
    return cells


def _run(notebook: NotebookNode, paper: Paper, root: Path, timeout: int) -> str:
    """Return why the notebook could not be run to its end, if it could not."""
    first = (
        f'__import__("sys").path.insert(0, {str(root / "checks")!r})\n'
        f"{_GUARD}.start({paper.chapter.replace('-', '_')!r})"
    )
    cells = [new_code_cell(first), *notebook.cells, new_code_cell(f"{_GUARD}.guard.inspect()")]
    _write(as_notebook(cells), root / "submitted" / _ID / _ID)
    config = Config()
    config.Execute.update(
        timeout_func=lambda cell: time_limit(cell.source, timeout),
        startup_timeout=_SETUP_TIMEOUT,
        iopub_timeout=_OUTPUT_TIMEOUT,
        shutdown_kernel="immediate",
        extra_arguments=["--HistoryManager.hist_file=:memory:"],
    )
    if os.name == "posix":
        # Sockets in our private folder, not ports that other users can reach.
        config.KernelManager.update(transport="ipc", ip=str(root / "kernel"))
    autograde = _Autograde(_directory(root), config=config, log=_LOG)
    try:
        autograde.start()
    except Exception as error:
        return cause(autograde.failure or error)
    return ""


def _why_failed(attempt: Attempt, passed: set[str], root: Path, timeout: int) -> list[str]:
    """Name the failed checks, and any sign that they passed on the student's own computer."""
    if not (failed := sorted(set(attempt.paper.checks) - passed)):
        return []
    notes = [f"failed {', '.join(failed)}"]
    executed = nbformat.read(root / "autograded" / _ID / _ID / f"{_ID}.ipynb", as_version=4)
    errors = [(cell.source, out) for cell in executed.cells for out in cell.get("outputs", [])]
    errors = [(code, out) for code, out in errors if out.output_type == "error"]
    if any(error.ename == "CellTimeoutError" for _, error in errors):
        notes.append(Concern(f"a cell was stopped after {timeout} s"))
    if stops := [error for code, error in errors if _may_be_ours(code, error.ename)]:
        notes.append(Concern(f"a cell failed here with {stops[0].ename} {stops[0].evalue[:100]!r}"))
    ticked = " ".join(
        cell.source
        for cell in attempt.cells
        if cell.printed.count("✓ Passed") >= len(re.findall(r"check_\w+\(", cell.source))
    )
    if once := [name for name in failed if f"{name}(" in ticked]:
        notes.append(Concern(f"{', '.join(once)} passed when saved, but not when run from the top"))
    return notes


def _may_be_ours(code: str, error: str) -> bool:
    """Whether an error may come from how the notebook was run, and not from a wrong answer."""
    if _GUARD in code:  # a check above its function
        return error == "NameError"
    holds_imports = re.search(r"(?m)^import ", code) and error != "NotImplementedError"
    return bool(holds_imports) or error in _LACKING


def _score(result: Result, passed: set[str], root: Path) -> None:
    """Enter the passes and the lecturer's marks in the gradebook, and make the feedback."""
    directory = _directory(root)
    with Gradebook(directory.db_url) as gradebook:
        # nbgrader passes any cell that shows no error, and a notebook can hide its errors.
        for name, points in result.paper.checks.items():
            gradebook.find_grade(name, _ID, _ID, _ID).manual_score = points * (name in passed)
        gradebook.db.commit()
        result.checked = gradebook.find_submission_notebook(_ID, _ID, _ID).code_score
        for answer in result.written:
            place = answer.question.writing_id, _ID, _ID, _ID
            gradebook.find_grade(*place).manual_score = answer.mark
            gradebook.find_comment(*place).manual_comment = answer.comment
        gradebook.db.commit()
    config = Config()
    config.HTMLExporter.update(
        template_name="feedback",
        template_file="notebook.html.j2",
        extra_template_basedirs=[str(TEMPLATES.parent)],
    )
    feedback = GenerateFeedback(directory, config=config, log=_LOG)
    unmarked = [answer.question.writing_id for answer in result.written if answer.mark is None]
    feedback.preprocessors = [
        feedback.preprocessors[0],
        lambda nb, r: (nb, r | {"unmarked": unmarked}),
    ]
    feedback.start()
    result.html = (root / "feedback" / _ID / _ID / f"{_ID}.html").read_text(encoding="utf-8")


def cause(error: Exception) -> str:
    if isinstance(error, DeadKernelError):
        return "the kernel died (out of memory, a crash, or a call to exit)"
    if isinstance(error, TimeoutError):
        return "a cell ran out of time and could not be interrupted"
    return f"{type(error).__name__}: {error}".splitlines()[0]


def _directory(root: Path, student: str = _ID) -> CourseDirectory:
    return CourseDirectory(root=str(root), assignment_id=_ID, student_id=student)


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _write(notebook: NotebookNode, folder: Path) -> None:
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / f"{_ID}.ipynb")


def _prepare_environment() -> None:
    # hrvlib must be that of this checkout, whichever is installed.
    paths = [str(ROOT), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    os.environ.update(kernel_environment(sliders="live"))
    warnings.filterwarnings("ignore", module="nbgrader")
