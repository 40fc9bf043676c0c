import ast
import contextlib
import io
import re
from pathlib import Path
from types import SimpleNamespace

import jupytext
import numpy as np
import pptx
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from tools.slides.arranging import arranged
from tools.slides.outline import outline
from tools.slides.positions import named_positions

from hrvcourse import sliders, table
from hrvcourse._frames import data_url, webp
from tools.chapters import chapters
from tools.slides import pictures
from tools.slides.__main__ import main
from tools.slides.deck import deck_of
from tools.slides.text import blocks, plain, sentences, styled

CHAPTER = r"""---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---

# Tiny

Why is it *red*?

> **What you will learn.** What Ivanov et al. Found. How to look.

> **Predict, then move it.** Press play. Will this field redden?

```{code-cell} ipython3
---
alt: A red field.
telling: {red: 180}
slides: {also: [{red: 20}]}
---
import matplotlib.pyplot as plt
from hrvcourse import explore

def draw(red):
    return plt.figure(figsize=(2, 1), facecolor=(red / 255, 0, 0))

explore(draw, red=range(0, 241, 20), labels={"red": "redness"}, start={"red": 60})
```

**Figure (simulated).** A field of $2^{15}$ points.

<details><summary>Answer</summary>

It will.

</details>

## Squares

![A blue square.](square.svg)

**Figure (diagram).** A square.

Mind the corners. Its size is its **area**.

It has four **sides**. Count them.

```{code-cell} ipython3
print("area", 2 * 2)
```

It grows as

$$ A = \frac{s^2}{1} $$

<details><summary>A proof</summary>

$$ s \times s $$

</details>

## Summary

- Squares [grow](dfa.md).

## Quick questions

**1. Which?**

<details><summary>This &amp; that</summary>

**No.** Wrong.

</details>
<details><summary>Neither</summary>

**Yes.** Right.

</details>
"""
SQUARE = """<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">
<rect width="20" height="20" fill="#00f"/></svg>"""
DOT = Image.new("RGB", (2, 2))
DOT_URL = data_url("image/webp", webp(DOT))
STILL = new_output("display_data", {"image/png": DOT_URL, "text/html": '<div class="hrv-live">'})


def shown(slide):
    return [
        s.text.replace("\xa0", " ")
        for s in slide.shapes
        if s.has_text_frame and s.placeholder_format.idx < 10
    ]


def notes(slide):
    return slide.notes_slide.notes_text_frame.text if slide.has_notes_slide else ""


def picture(slide):
    (shape,) = [shape for shape in slide.shapes if hasattr(shape, "image")]
    return shape, Image.open(io.BytesIO(shape.image.blob)).convert("RGB")


def slides_of(markdown, *outputs, source="", **metadata):
    cells = [new_markdown_cell(f"# Title\n\n## Part\n\n{markdown}")]
    cells.append(new_code_cell(source, outputs=list(outputs), metadata=metadata))
    return list(deck_of(outline(new_notebook(cells=cells), Path("tiny.md"))).slides)[1:-1]


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    (folder / "tiny.md").write_text(CHAPTER, encoding="utf-8")
    (folder / "square.svg").write_text(SQUARE, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SITE_URL", "https://example.org/course")
        main([str(folder / "tiny.md"), "--into", str(folder / "decks")])
    return pptx.Presentation(folder / "decks" / "tiny.pptx")


def test_the_deck_follows_the_chapter(deck):
    caption = "Figure (simulated)\nA field of 215 points."
    link = "Live figure: https://example.org/course/book/tiny.html"
    assert [shown(slide) for slide in deck.slides][:-1] == [
        ["Tiny", "Why is it red?"],
        ["What you will learn", "What Ivanov et al. Found.\nHow to look."],
        ["Predict: Tiny", "Will this field redden?", "Setting · redness: 60", link],
        ["Tiny", caption, "Setting · redness: 60", link],
        ["Answer: Tiny", "It will.", "Setting · redness: 20", link],
        ["Answer: Tiny", "It will.", "Setting · redness: 180", link],
        ["Squares", "Figure (diagram)\nA square."],
        [
            "Squares",
            "Mind the corners. Its size is its area. It has four sides. Count them.",
            "area 4",
        ],
        ["Squares", "It grows as"],
        ["Summary", "Squares grow."],
        ["Quick question 1", "Which?", "This & that\nNeither"],
        ["Quick question 1: the answer", "Which?"],
    ]
    assert "CC BY 4.0" in shown(deck.slides[-1])[1]
    assert deck.slides[3].element.xpath(".//a:r[a:rPr/@baseline > 0]/a:t/text()") == ["15"]
    targets = [each.target_ref for each in deck.slides[3].part.rels.values() if each.is_external]
    assert targets == ["https://example.org/course/book/tiny.html"]


def test_answers_and_asides_are_in_the_notes(deck):
    assert notes(deck.slides[2]) == "Answer\nIt will."
    assert "Aside: A proof\ns × s" in notes(deck.slides[8])
    assert notes(deck.slides[10]) == "Answer\nA: No. Wrong.\nB: Yes. Right."


def test_each_picture_is_the_one_that_its_slide_names(deck):
    wanted = {2: (60, 0, 0), 3: (60, 0, 0), 4: (20, 0, 0), 5: (180, 0, 0), 6: (0, 0, 255)}
    for number, colour in wanted.items():
        shape, image = picture(deck.slides[number])
        assert image.getpixel((5, 5)) == pytest.approx(colour, abs=2)
        assert shape.width / shape.height == pytest.approx(image.width / image.height, rel=1e-3)
        assert shape.crop_left == shape.crop_top == 0
        alt = shape.element.nvPicPr.cNvPr.get("descr")
        assert alt == ("A blue square." if number == 6 else "A red field.")


def test_everything_is_a_placeholder_on_a_wide_slide_and_nothing_overlaps(deck):
    assert deck.slide_width * 9 == deck.slide_height * 16
    for slide in deck.slides:
        covered = np.zeros((540, 960), int)
        for shape in slide.shapes:
            assert shape.is_placeholder
            left, top = round(shape.left.pt), round(shape.top.pt)
            right, bottom = left + int(shape.width.pt), top + int(shape.height.pt)
            assert 0 <= left < right <= 960 and 0 <= top < bottom <= 540
            covered[top:bottom, left:right] += 1
        assert covered.max() == 1


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\alpha = -\beta/2", "α = −β/2"),
        (r"\sqrt{\pi/2} \approx \sqrt2\,b", "√(π/2) ≈ √2 b"),
        (r"\frac{a + b}{2c}", "((a + b)/(2c))"),
        (r"4\sin^2 \pi f", "4 sin^2 πf"),
        (r"e^{-b g^2}", "e^−^b^g^^^2"),
        (r"T_\text{lock}", "T_lock"),
        (r"\bar x + G''", "x\u0304 + G″"),
    ],
)
def test_inline_maths_is_text(latex, expected):
    runs = styled(blocks(f"${latex}$")[0])
    assert "".join(["", "^", "_"][run.level] + run.text for run in runs) == expected


def test_an_unknown_command_is_refused():
    with pytest.raises(ValueError, match=r"cannot set \\nonesuch"):
        pictures.equation(r"x = \nonesuch")


def test_a_long_list_goes_on_over_slides_and_loses_nothing():
    points = [f"Point {number} " + "goes on " * 12 + "and ends." for number in range(14)]
    slides = slides_of("\n".join(f"- {point}" for point in points))
    pages = [shown(slide)[1].split("\n") for slide in slides]
    assert [point for page in pages for point in page] == points
    # Each point takes two lines, and a slide has room for 16 at 20 points.
    assert max(map(len, pages)) <= 7


def test_a_long_table_repeats_its_header_and_stays_on_the_slide():
    html = table(["n", "square"], [[n, n * n] for n in range(30)])._repr_html_()
    found = []
    for slide in slides_of("Squares:", new_output("display_data", {"text/html": html})):
        (frame,) = [shape for shape in slide.shapes if hasattr(shape, "table")]
        header, *rows = [[cell.text for cell in row.cells] for row in frame.table.rows]
        assert header == ["n", "square"]
        assert (frame.top + frame.height) / 12700 <= 510
        found += rows
    assert found == [[str(n), str(n * n)] for n in range(30)]


def test_a_term_is_recalled_unless_the_deck_defines_it():
    reminder, _ = slides_of("The local exponent is level.")
    (frame,) = [shape for shape in reminder.shapes if hasattr(shape, "table")]
    term, meaning = [cell.text for cell in frame.table.rows[1].cells]
    assert term == "Local exponent" and "slope" in meaning and "See" not in meaning
    assert len(slides_of("The **local exponent** is a slope. The local exponent is level.")) == 1


def test_a_section_of_code_alone_shows_its_code():
    (slide,) = slides_of("", source="def twice(x):\n    return 2 * x")
    assert shown(slide) == ["Part", "def twice(x):\n    return 2 * x"]
    assert not slides_of("", source="def twice(x): ...", tags=["hide-input"])


def test_a_direction_goes_to_the_notes_with_the_sentence_that_needs_it():
    paragraph = "Balls roll. Drag the ball. It rolls back. Walls are steep."
    (slide,) = slides_of(paragraph)
    assert shown(slide) == ["Part", "Balls roll.\nWalls are steep."]
    assert paragraph in notes(slide)


def test_a_still_follows_its_question_and_names_its_chapter(monkeypatch):
    for name in ("SITE_URL", "GITHUB_REPOSITORY"):
        monkeypatch.delenv(name, raising=False)
    question, figure = slides_of(
        "> **Predict.** Drag it. Well?", STILL, slides={"question": "Will it *roll*?"}
    )
    assert shown(question) == ["Predict: Part", "Will it roll?"]
    assert shown(figure) == ["Part", "Live figure: under “Part” in the chapter “Title”"]


def test_a_figure_can_stay_beside_the_list_that_reads_it():
    cells = [
        new_markdown_cell("# Title\n\n## Part"),
        new_code_cell(outputs=[STILL], metadata={"slides": {"stays": 2}}),
        new_markdown_cell("Set the dial to 2.\n\n- A is flat.\n- B is steep.\n\nSo it bends."),
    ]
    *_, beside, after = outline(new_notebook(cells=cells), Path("tiny.md"))
    assert beside.picture and not after.picture
    assert list(map(plain, beside.body)) == ["We set the dial to 2.", "A is flat.", "B is steep."]


def test_a_tall_figure_is_cut_between_its_panels():
    tall = np.full((300, 100, 3), 255, np.uint8)
    tall[5:80], tall[95:200], tall[215:295] = 0, 100, 200
    pieces = pictures.cut_up(Image.fromarray(tall))
    assert [set(np.unique(piece)) for piece in pieces] == [{0, 255}, {100, 255}, {200, 255}]
    assert np.array_equal(np.vstack(pieces), tall)
    assert pictures.cut_up(DOT) == [DOT]


def test_a_table_is_shown_again_for_prose_about_its_rows():
    text = "Sums:\n\n| a |\n|---|\n| 1 |\n\nIt is small.\n\nThe first row is odd."
    first, second = slides_of(text)
    assert shown(first) == ["Part", "Sums:", "It is small."]
    assert shown(second) == ["Part", "The first row is odd."]
    assert any(hasattr(shape, "table") for shape in second.shapes)


def test_a_cell_can_keep_itself_or_its_section_off_the_slides():
    assert len(slides_of("Upload it.", STILL, slides={"leave_out": "cell"})) == 1
    assert not slides_of("Upload it.", STILL, slides={"leave_out": "section"})


def test_text_that_cannot_fit_is_refused():
    with pytest.raises(ValueError, match="too long for a slide"):
        slides_of("> **Predict.** " + "Why? " * 900)


def test_an_unknown_chapter_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["nonesuch"])
    assert "no chapter nonesuch; choose from" in capsys.readouterr().err


def stand_in_for_sliders(cell):
    """A cell's real sliders, with blank frames. Values that need data are those that it names."""
    known = {"np": np}

    def value(node, otherwise=None):
        with contextlib.suppress(NameError):
            return eval(ast.unparse(node), known)
        return otherwise

    *before, last = ast.parse(cell.source).body
    for line in before:
        simple = isinstance(line, ast.Assign) and isinstance(line.targets[0], ast.Name)
        if simple and (found := value(line.value)) is not None:
            known[line.targets[0].id] = found
    given = {each.arg: value(each.value) for each in last.value.keywords}
    start, labels, fps = (given.pop(name, None) for name in ("start", "labels", "fps"))
    named = [start or {}, *named_positions(cell.metadata)]
    for name, values in given.items():
        if values is None:
            given[name] = list(dict.fromkeys([-2, *(at[name] for at in named if name in at), -1]))
    controls = sliders._sliders(given, labels or {}, start or {})
    # This refuses a position that the slider does not have.
    for position in named:
        sliders._places_of(controls, position)
    html, _ = sliders._static(SimpleNamespace(picture=lambda _: DOT), controls, fps)
    cell.metadata.alt, cell.metadata.texts = cell.source, controls[0].texts
    return new_output("display_data", {"text/html": html})


@pytest.fixture(scope="module", params=chapters(), ids=lambda page: page.stem)
def chapter(request):
    """A chapter and its slides. It is not run, so its figures are blank and nothing is printed."""
    notebook = jupytext.read(request.param)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HRVLIB_SLIDERS", "static")
        for name in ("diagram", "equation"):
            patch.setattr(pictures, name, lambda _: DOT)
        for cell in notebook.cells:
            if cell.cell_type != "code":
                continue
            if re.search(r"(?m)^(explore|animate)\(", cell.source):
                cell.outputs = [stand_in_for_sliders(cell)]
            elif re.search(r"(?m)^live\(", cell.source):
                cell.outputs = [STILL]
            elif "alt" in cell.metadata:
                cell.outputs = [new_output("display_data", {"image/png": DOT_URL})]
        slides = outline(notebook, request.param)
    return SimpleNamespace(cells=notebook.cells, outline=slides, slides=arranged(slides))


def words_of(slide):
    return " ".join(plain([run for run in text if not run.code]) for text in slide.shown)


def test_every_chapter_fits_its_slides(chapter):
    assert len(deck_of(chapter.outline).slides) == len(chapter.slides) + 1


def test_no_slide_shows_raw_markup(chapter):
    for slide in chapter.slides:
        for text in [slide.title, *slide.shown, *slide.answers, *slide.notes]:
            words = plain([run for run in text if not run.code])
            assert not re.search(r"[\\$`]|\*\*|\]\(\S+\.(md|ipynb)|</?[a-z]+>|&#?\w+;", words)


def test_no_title_is_bare_and_no_figure_lacks_its_words(chapter):
    for slide in chapter.slides:
        assert slide.title and (slide.picture or any(slide.shown)), plain(slide.title)
        if slide.layout in ("Figure", "Predict", "Prediction"):
            assert slide.body and all(slide.body), plain(slide.title)
        if slide.layout in ("Predict", "Prediction"):
            assert "?" in words_of(slide)


def test_no_slide_asks_for_a_control_or_points_to_a_fold(chapter):
    hands_on = (
        r"\b(press|play these|slider|click|unfold|folded|buttons?|knobs?"
        r"|sittings?|next cell|(?<!would )drag)\b"
    )
    for slide in chapter.slides:
        assert not re.search(hands_on, words_of(slide), re.IGNORECASE), words_of(slide)


def test_arranging_loses_no_sentence(chapter):
    words = " ".join(words_of(slide) for slide in chapter.slides)
    for slide in chapter.outline:
        for sentence in (each for text in slide.shown for each in sentences(text)):
            assert plain([run for run in sentence if not run.code]) in words


def test_every_term_that_the_visible_prose_defines_is_on_a_slide(chapter):
    words = " ".join(words_of(slide) for slide in chapter.slides)
    titles = {slide.section for slide in chapter.slides}
    text = "\n\n".join(cell.source for cell in chapter.cells if cell.cell_type == "markdown")
    for section in re.split(r"(?m)^##+ ", re.sub(r"(?s)<details>.*?</details>", "", text))[1:]:
        heading, _, prose = section.partition("\n")
        if heading in titles:
            for term in re.findall(r"(?<= )\*\*([a-z][\w -]+)\*\*", prose):
                assert term in words


def test_each_position_that_an_answer_names_is_shown_with_a_link(chapter):
    # As in "With 32 inputs", "symmetric at A = 0.9" and "at a drive of 0.335".
    opening = r"(?:\b(?:At|With|For) |\b(?:[Aa]t|With) (?:an? [a-z ]+ of |\S+ = ))"
    for cell in chapter.cells:
        own = [slide for slide in chapter.slides if slide.alt == cell.source]
        if "texts" not in cell.metadata or "leave_out" in cell.metadata.get("slides", {}):
            continue
        assert own and all(slide.link for slide in own)
        settings = {plain(slide.below[0]).rpartition(": ")[2] for slide in own}
        answers = [slide for slide in own if plain(slide.title).startswith("Answer")]
        answer = " ".join(plain(text) for slide in answers for text in slide.body)
        named = {*re.findall(rf"{opening}(\d+(?:\.\d+)?)", answer), *re.findall('"(.+?)"', answer)}
        assert named & set(cell.metadata.texts) <= settings, answer
