"""The slide builder, on a tiny chapter whose pictures can be told by their colour."""

import io
import re

import matplotlib.pyplot as plt
import numpy as np
import pptx
import pytest
from nbformat.v4 import new_output
from PIL import Image

from hrvcourse import panels, table
from tools.slides.__main__ import main
from tools.slides.chapter import Chapter
from tools.slides.deck import deck_of
from tools.slides.projecting import redrawn
from tools.slides.running import outputs_of
from tools.slides.script import Borrowed, scenes_of
from tools.slides.staging import Stage
from tools.slides.text import blocks, inline, plain, styled, typeset

CHAPTER = r"""---
jupytext:
  text_representation: {extension: .md, format_name: myst}
kernelspec: {display_name: Python 3, language: python, name: python3}
---

# Tiny

```{code-cell} ipython3
:alt: A red field.
:name: field

import matplotlib.pyplot as plt
from hrvcourse import explore

def draw(red):
    return plt.figure(figsize=(2, 1), facecolor=(red / 255, 0, 0))

explore(draw, red=range(0, 241, 20), labels={"red": "redness"}, start={"red": 60})
```

**Figure (simulated).** A field.

## Squares

```{code-cell} ipython3
:name: area

side = 2
print("side", side)
print("area", side * side)
```

```{code-cell} ipython3
:alt: A green field.

plt.figure(facecolor=(0, 1, 0))
plt.show()
```

## Summary

- Squares [grow](dfa.md).

Next come cubes.

## Quick questions

**1. Which?**

<details><summary>This &amp; that</summary>

**No.** Wrong.

</details>
<details><summary>Neither</summary>

**Yes.** Right.

</details>
"""
SCRIPT = r"""# Tiny

Why is it *red*?

## Predict: will it redden?

```{figure} field
```

It has $2^{15}$ points.

> It will.

## It does

```{figure} field
at: {red: 180}
layout: wide
```

- Far redder.

## A square

![A blue square.](SQUARE)

Mind the corners.

## The code

We multiply.

```{code} area
lines: [1, 1]
```

## The result

```{printed} area
lines: [2, 2]
```

That is small.

## The rule

It grows as

$$ A = \frac{s^2}{1} $$

1. Measure.
2. Multiply.

## Quick question 1

```{question} 1
```
"""
SQUARE = """<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20">
<rect width="20" height="20" fill="#00f"/></svg>"""
SITE = "https://example.org/course/"


def shown(slide):
    return [
        s.text.replace("\xa0", " ")
        for s in slide.shapes
        if s.has_text_frame and s.placeholder_format.idx < 10
    ]


def cells(slide):
    (frame,) = [shape for shape in slide.shapes if hasattr(shape, "table")]
    return [[cell.text for cell in row.cells] for row in frame.table.rows]


def picture(slide):
    (shape,) = [shape for shape in slide.shapes if hasattr(shape, "image")]
    return shape, Image.open(io.BytesIO(shape.image.blob)).convert("RGB")


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    (folder / "tiny.md").write_text(CHAPTER, encoding="utf-8")
    (folder / "square.svg").write_text(SQUARE, encoding="utf-8")
    return folder / "tiny.md"


@pytest.fixture(scope="module")
def deck(page):
    scenes = scenes_of(SCRIPT.replace("SQUARE", page.with_name("square.svg").as_posix()))
    wanted = [scene.exhibit for scene in scenes if isinstance(scene.exhibit, Borrowed)]
    chapter = Chapter(page)
    deck_of(Stage(chapter, outputs_of(chapter, wanted), SITE).slides(scenes)).save(
        file := io.BytesIO()
    )
    return pptx.Presentation(file)


def slide_of(page, script, html=""):
    """One slide, as if the cell "area" had shown this HTML."""
    outputs = {"area": [new_output("display_data", {"text/html": html})]}
    slides = Stage(Chapter(page), outputs, SITE).slides(scenes_of(f"# T\n\n## Mine\n\n{script}"))
    return deck_of(slides).slides[1]


def test_the_deck_follows_its_script(deck):
    link = "Live figure: in the chapter, at its top"
    assert [shown(slide) for slide in deck.slides][:-1] == [
        ["Tiny", "Why is it red?"],
        ["Predict: will it redden?", "It has 215 points.", "redness: 60", link],
        ["It does", "Far redder.", "redness: 180", link],
        ["A square", "Mind the corners."],
        ["The code", "We multiply.", "side = 2"],
        ["The result", "area 4", "That is small."],
        ["The rule", "It grows as", "Measure.\nMultiply."],
        ["Quick question 1", "Which?\nThis & that\nNeither"],
        ["Quick question 1: the answer", "Which?"],
    ]
    assert cells(deck.slides[8])[1:] == [
        ["A. This & that", "No. Wrong."],
        ["B. Neither", "Yes. Right."],
    ]
    assert "CC BY 4.0" in shown(deck.slides[-1])[1]
    assert deck.slides[1].element.xpath(".//a:r[a:rPr/@baseline > 0]/a:t/text()") == ["15"]
    assert len(deck.slides[6].element.xpath(".//a:buAutoNum")) == 2


def test_a_figure_that_moves_links_to_its_place_on_the_site(deck):
    targets = [each.target_ref for each in deck.slides[2].part.rels.values() if each.is_external]
    assert targets == [f"{SITE}book/tiny.html#figure-field"]


def test_answers_are_in_the_notes(deck):
    notes = [deck.slides[number].notes_slide.notes_text_frame.text for number in (1, 7)]
    assert notes == ["It will.", "A. No. Wrong.\nB. Yes. Right."]


def test_each_picture_is_the_one_that_its_slide_names(deck):
    for number, colour in {1: (60, 0, 0), 2: (180, 0, 0), 3: (0, 0, 255)}.items():
        shape, image = picture(deck.slides[number])
        assert image.getpixel((5, 5)) == pytest.approx(colour, abs=2)
        assert shape.width / shape.height == pytest.approx(image.width / image.height, rel=1e-3)
        assert shape.crop_left == shape.crop_top == 0
        alt = shape.element.nvPicPr.cNvPr.get("descr")
        assert alt == ("A blue square." if number == 3 else "A red field.")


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


def test_a_chapter_with_no_script_gets_its_figures_summary_and_questions(page):
    main([str(page), "--into", str(page.parent / "decks")])
    slides = list(pptx.Presentation(page.parent / "decks" / "tiny.pptx").slides)
    assert [shown(slide)[:2] for slide in slides[:5]] == [
        ["Tiny"],
        ["Tiny", "Figure (simulated). A field."],
        ["Squares", "A green field."],
        ["Summary", "Squares grow."],
        ["Quick question 1", "Which?\nThis & that\nNeither"],
    ]
    assert picture(slides[2])[1].getpixel((5, 5)) == (0, 255, 0)


def test_a_figure_can_come_from_another_chapter(page):
    (other := page.with_stem("other")).write_text("# Other\n", encoding="utf-8")
    scenes = scenes_of("# T\n\n## Recall\n\n```{figure} tiny/field\nat: {red: 20}\n```")
    outputs = outputs_of(Chapter(other), [scenes[1].exhibit])
    slide = Stage(Chapter(other), outputs, SITE).slides(scenes)[1]
    assert slide.picture.getpixel((5, 5))[:3] == (20, 0, 0)
    assert plain(slide.link) == "Live figure: in “Tiny”"
    assert slide.link[0].link == f"{SITE}book/tiny.html#figure-field"


def test_a_figure_can_be_given_other_words_but_only_for_its_own():
    figure, ax = panels()
    ax.set_title("model")
    view = {"size": (400, 400), "words": {"model": "surrogate"}}
    assert redrawn(figure, view).axes[0].get_title("left") == "surrogate"
    with pytest.raises(ValueError, match="no title, label or legend that reads “mode”"):
        redrawn(figure, view | {"words": {"mode": "surrogate"}})
    plt.close(figure)


def test_a_table_keeps_its_numbers_under_new_words(page):
    html = table(["n", "square", "cube"], [[n, n**2, n**3] for n in (1, 2, 3)])._repr_html_()
    options = "rows: [3, 2]\ncolumns: [1, 3]\nheader: [side, volume]\nlabels: [three, two]"
    slide = slide_of(page, f"```{{table}} area\n{options}\n```", html)
    assert cells(slide) == [["side", "volume"], ["three", "27"], ["two", "8"]]


def test_panels_that_are_moved_take_their_neighbours_labels():
    figure, (top, middle, bottom) = panels(3, 1, sharex=True)
    for ax, name in zip((top, middle, bottom), "abc", strict=True):
        ax.plot([0, 1], label=name)
        ax.set_title(name)
    bottom.set_xlabel("time")
    figure.legend(*bottom.get_legend_handles_labels())
    row = redrawn(figure, {"size": (864, 324), "panels": [2, 1], "layout": "row"})
    row.draw_without_rendering()
    left, right = sorted(row.axes, key=lambda ax: ax.get_position().x0)
    assert [(ax.get_title("left"), ax.get_xlabel()) for ax in (left, right)] == [
        ("b", "time"),
        ("a", "time"),
    ]
    assert left.get_position().y0 == pytest.approx(right.get_position().y0)
    assert right.get_xticklabels() and not row.legends
    assert row.get_size_inches().tolist() == [8, 3]
    assert len(redrawn(figure, {"size": (400, 400), "panels": [3]}).legends) == 1
    assert len(figure.axes) == 3 and not top.get_xlabel()
    with pytest.raises(ValueError, match="has panels 1 to 3"):
        redrawn(figure, {"size": (400, 400), "panels": [4]})
    plt.close(figure)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("Why? " * 900, "too long for its place"),
        ("$$x$$\n\n" + "Why? " * 400, "too much for one slide"),
        ("$$x$$\n\n$$y$$", "room for one"),
        ("```python\nx = 1\n```", "open a fence with one of {figure}"),
        ("```{figure} field\nposition: 3\n```", "options of {figure} are at, layout, panels"),
        ("```{figure} field\nlayout: tall\n```", "wide or row"),
        ("```{figure} area\n```", "draws no figure"),
        ("```{code} volume\n```", "no cell named volume, only field, area"),
        ("```{code} huge/area\n```", "no chapter huge"),
        ("```{code} area\nlines: [2, 9]\n```", "no line 4, only 1 to 3"),
        ("```{printed} area\n```", "prints nothing"),
        ("```{table} area\n```", "shows no table"),
        ("```{question} 2\n```", "no quick question 2"),
        (r"$$x = \nonesuch$$", r"cannot set \nonesuch"),
    ],
)
def test_a_fault_in_a_script_is_named_with_its_slide(page, script, message):
    with pytest.raises(ValueError, match=f"^“Mine”: .*{re.escape(message)}"):
        slide_of(page, script)


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\alpha = -\beta/2", "α = −β/2"),
        (r"\sqrt{\pi/2} \approx \sqrt2\,b", "√(π/2) ≈ √2\xa0b"),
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


def test_quotation_marks_curl_and_quantities_hold_together_except_in_code():
    text = typeset(inline("""It's "**odd**" that x = 5 ms, says `f("a = 1")`"""))
    assert plain(text) == 'It’s “odd” that x\xa0=\xa05\xa0ms, says f("a = 1")'
    assert [run.text for run in text if run.bold and run.text] == ["odd"]


def test_an_unknown_chapter_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["nonesuch"])
    assert "no chapter nonesuch; choose from" in capsys.readouterr().err
