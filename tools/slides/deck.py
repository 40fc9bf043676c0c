"""Slides as a PowerPoint deck."""

import copy
import io
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import yaml
from PIL import Image
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.presentation import Presentation
from pptx.util import Pt

from ..chapters import ROOT
from . import fitting
from .pictures import EQUATION_DPI
from .slide import Slide
from .template import INDENTS, INDEX, LAYOUTS, ROOM, Box, blank_deck, tint
from .text import Paragraph, Run, Text, plain, typeset

_BASELINES = {1: "30000", -1: "-25000"}
_MARKS = {
    "•": 'buChar char="•"',
    "1": 'buAutoNum type="arabicPeriod"',
    "A": 'buAutoNum type="alphaUcPeriod"',
}
# The space between an exhibit and the words above or below it, in points.
_APART = 20


def deck_of(slides: list[Slide]) -> Presentation:
    book = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    credit = [
        f"From the course “{book['title']}”, by {book['author']}.",
        "Text and figures are under CC BY 4.0: use and change them freely, with credit. "
        "See creativecommons.org/licenses/by/4.0.",
        "The recordings keep their own terms: see the course's page on data and credits.",
        "For teaching, not for diagnosis.",
    ]
    closing = Slide("Words", [Run("Credit and licence")], [Paragraph([Run(c)]) for c in credit])
    deck = blank_deck()
    about = deck.core_properties
    about.title, about.author = plain(slides[0].title), book["author"]
    about.last_modified_by = about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    for slide in [*slides, closing]:
        try:
            _add(deck, slide, f"{book['title']} · {book['author']} · CC BY 4.0")
        except ValueError as error:
            raise ValueError(f"“{plain(slide.title)}”: {error}") from error
    return deck


def _add(deck: Presentation, slide: Slide, footer: str) -> None:
    layout: Any = deck.slide_layouts.get_by_name(slide.layout)
    page = deck.slides.add_slide(layout)
    if slide.asks:
        tint(page)
    texts = {"body": slide.body, "below": slide.below, "code": slide.code}
    for name in ("title", "setting", "link"):
        texts[name] = [Paragraph(text)] if (text := getattr(slide, name)) else []
    usual = LAYOUTS[slide.layout]
    for name, box in (usual | _stacked(slide) if "below" in usual else usual).items():
        holder: Any = page.placeholders[INDEX[name]]
        if name == "picture":
            _place_picture(holder, slide, box)
        elif name == "table":
            _place_table(holder, slide.rows, box)
        elif texts[name]:
            _place_text(holder, texts[name], box, usual[name])
        else:
            holder.element.getparent().remove(holder.element)

    # python-pptx leaves a layout's footer and slide number behind.
    for name in ("footer", "number"):
        shape = copy.deepcopy(layout.placeholders.get(idx=INDEX[name]).element)
        shape.nvSpPr.cNvPr.id = 100 + INDEX[name]
        shape.spPr.clear()
        page.shapes._spTree.append(shape)
    page.placeholders[INDEX["footer"]].text_frame.text = footer

    if slide.notes:
        _write(page.notes_slide.notes_text_frame, slide.notes)


def _stacked(slide: Slide) -> dict[str, Box]:
    """Boxes for an exhibit and the words above and below it, in the largest type that fits."""
    usual = LAYOUTS[slide.layout]
    _, _, exhibit, _ = usual
    for smaller in range(ROOM.size - fitting.SMALLEST + 1):
        words = replace(ROOM, size=ROOM.size - smaller)
        middle = replace(usual[exhibit], size=usual[exhibit].size - smaller * 2 // 3)
        if slide.code:
            middle = replace(middle, size=fitting.code_size(slide.code, middle))
        heights = {
            "body": fitting.height(slide.body, words, words.size),
            exhibit: _exhibit_height(slide, middle),
            "below": fitting.height(slide.below, words, words.size),
        }
        spare = ROOM.height + _APART - sum(each + _APART for each in heights.values() if each)
        if spare >= 0:
            top, boxes = ROOM.top + spare / 3, {}
            for name, height in heights.items():
                box = middle if name == exhibit else words
                boxes[name] = replace(box, top=int(top), height=int(height) + 1)
                top += height + _APART * bool(height)
            return boxes
    raise ValueError("this is too much for one slide; cut some words, or make it two slides")


def _exhibit_height(slide: Slide, box: Box) -> float:
    if slide.picture:
        return slide.picture.height * min(72 / EQUATION_DPI, box.width / slide.picture.width)
    if slide.rows:
        return sum(fitting.row_heights(_with_bold_header(slide.rows), box))
    return fitting.height(slide.code, box, box.size)


def _with_bold_header(rows: list[list[Text]]) -> list[list[Text]]:
    return [[[replace(run, bold=True) for run in cell] for cell in rows[0]], *rows[1:]]


def _write(frame: Any, paragraphs: list[Paragraph], size: int | None = None) -> None:
    for number, each in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        if each.mark:
            style = paragraph._p.get_or_add_pPr()
            indent = Pt(INDENTS[each.mark])
            style.attrib.update({"marL": str(indent), "indent": str(-indent)})
            style.append(parse_xml(f"<a:{_MARKS[each.mark]} {nsdecls('a')}/>"))
        if size:
            paragraph.font.size = Pt(size)
        for run in typeset(each.text):
            written = paragraph.add_run()
            written.text = run.text
            font = written.font
            font.bold, font.italic = run.bold or None, run.italic or None
            font.name = "Courier New" if run.code else None
            font.size = Pt(size) if size else None
            if run.link:
                written.hyperlink.address = run.link
            if run.level:
                font._element.set("baseline", _BASELINES[run.level])


def _place_text(holder: Any, paragraphs: list[Paragraph], box: Box, usual: Box) -> None:
    """A slide states only where it departs from its layout, so that the layout can restyle it."""
    if box != usual:
        holder.left, holder.top = Pt(box.left), Pt(box.top)
        holder.width, holder.height = Pt(box.width), Pt(box.height)
    size = fitting.largest_size(paragraphs, box)
    _write(holder.text_frame, paragraphs, size if size != usual.size else None)


def _place_picture(holder: Any, slide: Slide, box: Box) -> None:
    image = slide.picture
    assert isinstance(image, Image.Image)
    file = io.BytesIO()
    image.save(file, "png")
    picture = holder.insert_picture(file)
    scale = min(box.width / image.width, box.height / image.height)
    if slide.layout == "Equation":
        scale = min(scale, 72 / EQUATION_DPI)
    width, height = image.width * scale, image.height * scale
    # A placeholder crops a picture to fill itself.
    picture.crop_left = picture.crop_right = picture.crop_top = picture.crop_bottom = 0
    picture.left = Pt(box.left + (box.width - width) / 2)
    picture.top = Pt(box.top + (box.height - height) / 2)
    picture.width, picture.height = Pt(width), Pt(height)
    picture.element.nvPicPr.cNvPr.set("descr", slide.alt)


def _place_table(holder: Any, rows: list[list[Text]], box: Box) -> None:
    rows = _with_bold_header(rows)
    frame = holder.insert_table(len(rows), len(rows[0]))
    frame.top, table = Pt(box.top), frame.table
    for column, width in zip(table.columns, fitting.column_widths(rows, box), strict=True):
        column.width = Pt(width)
    for row, texts, height in zip(table.rows, rows, fitting.row_heights(rows, box), strict=True):
        row.height = Pt(height)
        for cell, text in zip(row.cells, texts, strict=True):
            _write(cell.text_frame, [Paragraph(text)], box.size)
