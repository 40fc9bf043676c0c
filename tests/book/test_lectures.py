"""The scripts in slides/, against their chapters and against the rule that a deck stands alone."""

import re
from types import SimpleNamespace

import nbformat
import pytest

from tools.chapters import BOOK, chapters, expected_notebook
from tools.slides.__main__ import slides_of
from tools.slides.chapter import Chapter
from tools.slides.deck import deck_of
from tools.slides.script import SCRIPTS, Borrowed, scenes_of, script_of
from tools.slides.text import plain

# The course takes these as known, or also uses them in their everyday sense.
EVERYDAY = {
    *("amplitude", "control", "coupling", "coverage", "density", "drift", "feedback", "input"),
    *("frequency", "median", "memory", "older", "persistence", "potential", "surge", "walker"),
    *("tails", "trend", "variance", "verdict", "younger", "corner", "mixture", "twin", "phase"),
    *("standard deviation", "gaussian", "percentile", "asymmetry", "bursts", "decade", "bias"),
}
NEEDS_THE_PAGE = (
    r"\b(press|click|unfold|folded|buttons?|knobs?|sliders?|sittings?|(next|this) cell"
    r"|(last|next|previous) chapter|(?<!would )drag)\b"
)


def words_of(scene):
    words = [scene.title, *(each.text for each in scene.before + scene.after)]
    if isinstance(scene.exhibit, Borrowed):
        options = scene.exhibit.options
        extra = [*options.get("header", []), *options.get("labels", [])]
        return " ".join([*map(plain, words), *map(str, extra)])
    cells = scene.exhibit.walk() if scene.exhibit and scene.exhibit.type == "table" else []
    return " ".join([*map(plain, words), *(c.content for c in cells if c.type == "inline")])


def numbers_in(text):
    return {each.replace(",", "") for each in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)}


def strange_numbers(script, page):
    """Those of a script's numbers that its chapter neither states nor prints.

    The chapters that it borrows from count too.
    """
    pages = [page, *map(page.with_stem, re.findall(r"```\{\w+\} ([\w-]+)/", script))]
    printed = [
        output.get("text") or "".join(output.get("data", {}).values())
        for each in pages
        for cell in nbformat.read(expected_notebook(each), 4).cells
        for output in cell.outputs
        # A figure's account holds so many numbers that it would allow almost any.
        if "figure" not in cell.metadata or "scorecard(" in cell.source
    ]
    known = numbers_in(" ".join([*(each.read_text("utf-8") for each in pages), *printed]))
    said = re.sub(r"(?m)^(lines|panels|rows|columns|at|words): .*", "", script)
    return {each for each in numbers_in(said) - known if "." in each or int(each) > 10}


def used_before_defined(slides):
    """The glossary's terms that a slide uses before any has set them in bold."""
    entries = re.findall(r"(?m)^\*\*(.+?)\.?\*\*", (BOOK / "glossary.md").read_text("utf-8"))
    terms = {term for entry in entries for term in entry.split(", ")} | {"random walk"}
    terms = {term for term in terms if term.lower() not in EVERYDAY and not term.startswith("The ")}
    defined, found = "", {}
    for slide in slides[1:]:
        texts = [slide.title, *(each.text for each in slide.body + slide.below)]
        runs = [
            run for text in texts + [cell for row in slide.rows for cell in row] for run in text
        ]
        defined += " ".join(run.text for run in runs if run.bold) + " "
        words = " ".join(run.text for run in runs if not run.code)
        for term in terms:
            pattern = rf"(?i)(?<![\w-]){re.escape(term.removesuffix('s'))}s?(?![\w-])"
            if re.search(pattern, words) and not re.search(pattern, defined):
                found.setdefault(term, plain(slide.title))
    return found


@pytest.fixture(scope="module", params=chapters(), ids=lambda page: page.stem)
def lecture(request):
    script = script_of(request.param).read_text(encoding="utf-8")
    return SimpleNamespace(
        page=request.param,
        chapter=Chapter(request.param),
        script=script,
        scenes=scenes_of(script),
        slides=slides_of(request.param),
    )


def test_every_script_has_a_chapter():
    assert {each.name for each in SCRIPTS.glob("*.md")} - {"README.md"} == {
        page.name for page in chapters()
    }


def test_the_deck_is_built_and_fits_a_lecture(lecture):
    assert plain(lecture.slides[0].title) == lecture.chapter.title
    assert 15 <= len(deck_of(lecture.slides).slides) <= 36


def test_no_slide_is_bare_or_shows_raw_markup(lecture):
    for slide in lecture.slides:
        assert slide.body or slide.below, plain(slide.title)
        words = [each.text for each in slide.body + slide.below + slide.notes]
        for text in [slide.title, *words, *(cell for row in slide.rows for cell in row)]:
            shown = plain([run for run in text if not run.code])
            assert not re.search(r"[\\$`]|\*\*|\]\(\S+\.(md|ipynb)|</?[a-z]+>|&#?\w+;", shown)


def test_no_slide_needs_the_page(lecture):
    for slide in lecture.slides:
        texts = [slide.title, *(each.text for each in slide.body + slide.below)]
        words = " ".join(map(plain, texts + [cell for row in slide.rows for cell in row]))
        assert not re.search(NEEDS_THE_PAGE, words, re.IGNORECASE), words


def test_a_prediction_asks_and_its_notes_answer(lecture):
    predictions = [scene for scene in lecture.scenes if plain(scene.title).startswith("Predict")]
    assert predictions
    for scene in predictions:
        assert "?" in words_of(scene) and scene.notes, plain(scene.title)


def test_every_number_is_the_chapters(lecture):
    assert not strange_numbers(lecture.script, lecture.page)


def test_every_term_is_defined_before_it_is_used(lecture):
    assert not used_before_defined(lecture.slides)


def test_a_figure_is_shown_where_the_chapters_answer_puts_its_slider(lecture):
    figures = [s.exhibit for s in lecture.scenes if getattr(s.exhibit, "kind", "") == "figure"]
    for name in {figure.name for figure in figures if "/" not in figure.name}:
        telling = lecture.chapter.cell(name).metadata.get("telling", {})
        shown = [figure.options.get("at", {}) for figure in figures if figure.name == name]
        assert any(telling.items() <= position.items() for position in shown), name


def test_these_checks_can_fail():
    script = "# DFA\n\nα is 0.5, or 0.777.\n\n## One\n\nA crossover.\n\n## Two\n\nA **crossover**."
    assert strange_numbers(script, BOOK / "dfa.md") == {"0.777"}
    slides = [
        SimpleNamespace(title=scene.title, body=scene.before, below=[], rows=[])
        for scene in scenes_of(script)
    ]
    assert used_before_defined(slides) == {"Crossover": "One"}
