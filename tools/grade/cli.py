"""Grade notebooks: write a table of points, feedback pages, and tables for Canvas and Moodle.

Grading exercises RUNS THE STUDENTS' CODE with your rights. Use a container or a throwaway account.
With --secret, only the assignments for credit are graded, and no code is run.
"""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from .. import exercises
from ..assignments import ASSIGNMENTS
from ..assignments.class_list import read_class_list
from ..assignments.secret import Secret
from ..console import say
from . import feedback, marking, writing
from .course import Course
from .credit import Examiner
from .key import write_key
from .papers import earlier_editions
from .results import Marks, Report
from .setting import PRESENT, Setting, what_was_set
from .submissions import Submission, collect
from .tables import Tables, can_be_imported, write_csv

_TABLES = "writing.xlsx", "canvas.csv", "moodle.csv", "key.csv"


def main(arguments: list[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    output, examiner = options.output, None
    try:
        _check(options)
        marks = writing.read_marks(_beside(output, "writing.xlsx"))
        submissions, remarks = collect(options.folder)
        setting = _setting(submissions, remarks, options)
        if options.secret:
            examiner = Examiner(Secret.read(options.secret), read_class_list(options.class_list))
            examiner.try_secret(submissions)
    except ValueError as error:
        parser.error(str(error))

    for remark in remarks + setting.doubts:
        say(remark)
    verb = "Marking" if examiner else "Running the code in"
    say(f"{verb} {len(submissions)} submissions, for: {'; '.join(p.title for p in setting.papers)}")
    chapters = [paper.chapter for paper in setting.papers]
    grade = examiner.grade if examiner else _runner(chapters, options.timeout)
    choose = examiner.choose if examiner else None
    tables = Tables([], setting.papers)
    for number, submission in enumerate(submissions, 1):
        report = marking.report(submission, setting.papers, grade, marks, choose)
        tables.reports.append(report)
        total = tables.total(report) if report.is_graded else "not graded"
        say(f"{number}/{len(submissions)} {str(submission.student)!r}: {total}")

    _write(tables, output, options.title or ", ".join(chapters), for_import=not setting.doubts)
    if examiner:
        write_key(examiner, tables.reports, chapters, _beside(output, "key.csv"))
        say(f"Wrote the true answers to {_beside(output, 'key.csv')}. Keep them from the class.")
    _update_workbook(tables.reports, marks, output)
    _advise(tables.reports, setting.doubts, examiner)


def _runner(chapters: list[str], timeout: int) -> marking.Grader:
    course = Course(timeout)
    for chapter in chapters:
        course.try_solutions(chapter)
    return lambda _, attempt, written: course.grade(attempt, written)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.grade", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="a zip from Canvas or Moodle, or a folder of students' work")
    add("--output", type=Path, default=Path("grades.csv"), help="default: grades.csv")
    add("--force", action="store_true", help="replace the output if it exists; marks are kept")
    add("--chapters", nargs="+", metavar="NAME", help="what you set; default: what most handed in")
    add("--edition", choices=[*earlier_editions(), PRESENT], help="default: what most handed in")
    add("--timeout", type=int, default=30, metavar="SECONDS", help="for each cell; default: 30")
    add("--no-writing", action="store_true", help="leave written answers out of the points")
    add("--title", help="the assignment's name in Canvas; default: the chapters")
    add("--secret", type=Path, metavar="FILE", help="as given to tools.assignments")
    add("--class-list", type=Path, metavar="FILE", help="as given to tools.assignments")
    return parser


def _check(options: argparse.Namespace) -> None:
    folder, output = options.folder, options.output
    known = list(ASSIGNMENTS) if options.secret else exercises.names()
    if not (folder.is_dir() or (folder.is_file() and folder.suffix.lower() == ".zip")):
        raise ValueError(f"{folder} is not a folder or a zip; give one that holds the class's work")
    for place in output, *(_beside(output, e) for e in ("feedback", "feedback.zip", "answers")):
        if place.resolve().is_relative_to(folder.resolve()):
            raise ValueError(f"{place} is among the submissions; give an --output outside {folder}")
    if output.is_dir() or not (output.parent.is_dir() and os.access(output.parent, os.W_OK)):
        raise ValueError(f"cannot write {output}; give as --output a file in a folder that exists")
    if output.exists() and not options.force:
        raise ValueError(f"{output} exists; give another --output, or --force to replace it")
    for file in filter(Path.exists, [output, *(_beside(output, e) for e in _TABLES)]):
        try:
            file.open("r+b").close()
        except OSError:
            raise ValueError(f"cannot write {file}; close it if it is open") from None
    if options.timeout < 1:
        raise ValueError(f"--timeout must be 1 second or more, got {options.timeout}")
    if bool(options.secret) != bool(options.class_list):
        raise ValueError("--secret and --class-list go together")
    if unknown := sorted(set(options.chapters or []) - set(known)):
        raise ValueError(f"no exercises for {', '.join(unknown)}; choose from {', '.join(known)}")


def _setting(
    submissions: list[Submission], remarks: list[str], options: argparse.Namespace
) -> Setting:
    setting = what_was_set(
        submissions,
        for_credit=bool(options.secret),
        chapters=options.chapters,
        edition=options.edition,
    )
    if not (submissions and setting.papers):
        notes = [f"{s.student}: left out {f}: {why}" for s in submissions for f, why in s.left_out]
        reasons = "".join(f"\n  {line}" for line in remarks + notes)
        kind = "assignment for credit" if options.secret else "exercise notebook"
        raise ValueError(f"found no {kind} in {options.folder}{reasons}")
    if options.no_writing:
        setting.papers = [replace(paper, questions=[]) for paper in setting.papers]
        for attempt in (attempt for each in submissions for attempt in each.attempts):
            attempt.paper = replace(attempt.paper, questions=[])
    return setting


def _write(tables: Tables, output: Path, title: str, *, for_import: bool) -> None:
    write_csv(tables.grades(), output, for_excel=True)
    say(f"Wrote {output}. Its last column says why points were lost.")
    for system, rows in {"Canvas": tables.canvas(title), "Moodle": tables.moodle()}.items():
        path = _beside(output, f"{system.lower()}.csv")
        path.unlink(missing_ok=True)
        if rows and for_import:
            write_csv(rows, path)
            say(f"Wrote {path}, for {system} to import. It is out of {tables.full}.")
    pages = _beside(output, "feedback")
    feedback.write_pages(tables.reports, pages)
    say(f"Wrote a page for each student in {pages}, and in {pages}.zip.")


def _update_workbook(reports: list[Report], marks: Marks, output: Path) -> None:
    workbook = _beside(output, "writing.xlsx")
    answers = [a for report in reports for each in report.results.values() for a in each.written]
    writing.add_answers(answers, workbook, _beside(output, "answers"))
    if waiting := sum(answer.mark is None for answer in answers):
        say(
            f"Written answers that count as 0 until marked: {waiting}. Enter marks in {workbook}, "
            "then run this again with --force added to its options."
        )
    marked = {key for key, (mark, _) in marks.items() if mark is not None}
    if unused := marked - {answer.key for answer in answers}:
        say(
            f"Look at {workbook}: {len(unused)} of its marks were not used, because the answer or "
            "the student's name has changed. Copy any that still hold to the answer's new row."
        )


def _advise(reports: list[Report], doubts: list[str], examiner: Examiner | None) -> None:
    """Say what is left for the lecturer to do."""
    submissions = [report.submission for report in reports]
    for report in reports:
        for concern in report.concerns:
            say(f"Look at {str(report.submission.student)!r}, {concern}")
    for students in examiner.shared_notebooks(submissions) if examiner else []:
        names = " and ".join(repr(str(student)) for student in students)
        say(f"Look at {names}, who handed in the same person's notebook")
    by_hand = [repr(str(r.submission.student)) for r in reports if not can_be_imported(r)]
    if by_hand and any(submission.student.system for submission in submissions):
        say(f"Not graded or without an ID, so left for you to enter: {', '.join(by_hand)}.")
    for doubt in doubts:
        say(f"The totals are provisional, and there is no table to import: {doubt}.")


def _beside(output: Path, ending: str) -> Path:
    return output.with_name(f"{output.stem}-{ending}")
