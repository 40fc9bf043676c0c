"""Grade one student's submission, on what was set and on nothing that others handed in."""

from collections.abc import Callable

from .attempts import Attempt
from .course import cause
from .papers import Paper
from .results import FLAG, Concern, Marks, Report, Result, Written, flagged, written_answers
from .submissions import NO_NOTEBOOK, Student, Submission

Grader = Callable[[Student, Attempt, list[Written]], Result]
Chooser = Callable[[Student, list[Attempt]], Attempt]
MOST_NOTEBOOKS, _MOST_NOTES, _MOST_FILES = 5, 10, 4


def report(
    submission: Submission,
    papers: list[Paper],
    grade: Grader,
    marks: Marks,
    choose: Chooser | None = None,
) -> Report:
    """Of several notebooks the best counts, unless ``choose`` picks one before any is marked."""
    chapters = {paper.chapter for paper in papers}
    strays = [attempt for attempt in submission.attempts if attempt.paper.chapter not in chapters]
    notes = ["late"] * submission.late
    notes += [Concern(f"left out {a.file}: {a.paper.chapter} was not set") for a in strays]
    for file, why in submission.left_out:
        note = f"left out {file}: {why}"
        notes.append(note if why == NO_NOTEBOOK else Concern(note))
    if len(notes) > _MOST_NOTES:
        # Whatever is wrong with a notebook matters more than the other files beside it.
        notes.sort(key=lambda note: note.endswith(NO_NOTEBOOK))
        notes[_MOST_NOTES:] = [f"left out {len(notes) - _MOST_NOTES} more files"]

    unread = [file for file, _ in submission.left_out] + [attempt.file for attempt in strays]
    results = {}
    for paper in papers:
        attempts = [a for a in submission.attempts if a.paper.chapter == paper.chapter]
        if attempts and submission.forgery:
            result = flagged(attempts[0].paper, submission.forgery)
        elif attempts:
            result = _the_one_that_counts(submission.student, attempts, grade, marks, choose)
            result.notes += _notes_on_writing(result.written, unread)
            if result.points is not None and result.paper.full != paper.full:
                out_of = f"{result.points:g} of {result.paper.full}"
                result.notes.append(f"{out_of} on another edition, scaled to {paper.full}")
        elif unread:
            why = f"not graded: no notebook, but the work may be in {_some(unread)}"
            result = Result(paper, None, [Concern(why)])
        else:
            result = Result(paper, 0, [Concern("no notebook")])
        results[paper.chapter] = result
    return Report(submission, results, notes)


def _the_one_that_counts(
    student: Student, attempts: list[Attempt], grade: Grader, marks: Marks, choose: Chooser | None
) -> Result:
    longest = sorted(attempts, key=lambda each: -sum(len(cell.source) for cell in each.cells))
    results = []
    for attempt in [choose(student, attempts)] if choose else longest[:MOST_NOTEBOOKS]:
        written = written_answers(student, attempt, marks)
        try:
            result = grade(student, attempt, written)
        except Exception as error:  # one notebook must not cost the others their grades
            result = Result(attempt.paper, None, [Concern(f"not graded: {cause(error)}")], written)
        results.append((attempt, result))
    counted, result = max(results, key=lambda each: _rank(each[1]))
    others = [attempt for attempt in attempts if attempt is not counted]
    if others and choose:
        files = _some([other.file for other in others])
        note = f"{FLAG}: {len(attempts)} notebooks; marked {counted.file}, and not {files}"
        result.notes.insert(0, Concern(note))
    elif others:
        among = f"the {len(results)} longest of " * (len(attempts) > len(results))
        verb = "is one" if result.flagged else "is the best"
        result.notes.insert(0, f"{counted.file} {verb} of {among}{len(attempts)} notebooks")
        if unrun := [each.file for each in longest[MOST_NOTEBOOKS:]]:
            result.notes.append(Concern(f"did not run {_some(unrun)}"))
        marked = {"", *counted.writing().values()}
        if unread := [each.file for each in others if set(each.writing().values()) - marked]:
            result.notes.append(Concern(f"other writing, in {_some(unread)}, does not count"))
    return result


def _some(files: list[str]) -> str:
    return ", ".join(files[:_MOST_FILES] + ["others"] * (len(files) > _MOST_FILES))


def _rank(result: Result) -> tuple[bool, float, int]:
    """Marks play no part, or entering them could change which notebook counts."""
    share = -1 if result.checked is None else result.checked / result.paper.full
    return result.flagged, share, sum(len(answer.text) for answer in result.written)


def _notes_on_writing(written: list[Written], unread: list[str]) -> list[str]:
    notes: list[str] = []
    for answer in written:
        title, points = answer.question.title, len(answer.question.rubric)
        if not answer.shown:
            note = f"no written answer to {title!r}"
            notes.append(Concern(f"{note}, unless it is in {_some(unread)}") if unread else note)
        elif not answer.text:
            notes.append(f"the answer to {title!r} was taken from outside its cell")
        if answer.shown and answer.mark is not None and answer.mark < points:
            notes.append(f"{answer.mark:g} of {points} for {title!r}")
    if waiting := sum(answer.mark is None for answer in written):
        notes.append(f"{waiting} in writing still to be marked")
    return notes
