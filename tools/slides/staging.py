"""A script's scenes as slides, with the figures, tables and code that they borrow."""

from collections.abc import Sequence
from string import ascii_uppercase
from textwrap import dedent
from typing import TypeVar

from bs4 import BeautifulSoup
from markdown_it.tree import SyntaxTreeNode
from nbformat import NotebookNode

from . import pictures
from .chapter import Chapter
from .running import layout_of
from .script import SCRIPTS, Borrowed, Scene
from .slide import Slide
from .text import Paragraph, Run, Text, inline, plain, styled

T = TypeVar("T")


class Stage:
    def __init__(self, chapter: Chapter, outputs: dict[str, list[NotebookNode]], site: str) -> None:
        self.chapter, self.outputs, self.site = chapter, outputs, site
        self.pictures = {
            name: (each for each in found if "image/png" in each.get("data", {}))
            for name, found in outputs.items()
        }

    def slides(self, scenes: list[Scene]) -> list[Slide]:
        slides = [Slide("Title", scenes[0].title, scenes[0].before, notes=scenes[0].notes)]
        for scene in scenes[1:]:
            try:
                slides += self._slides_of(scene)
            except ValueError as error:
                raise ValueError(f"“{plain(scene.title)}”: {error}") from error
        return slides

    def _slides_of(self, scene: Scene) -> list[Slide]:
        slide = Slide("Words", scene.title, scene.before, scene.after, notes=scene.notes)
        slide.asks = plain(scene.title).startswith("Predict")
        shown = scene.exhibit
        if isinstance(shown, SyntaxTreeNode):
            _show_own(slide, shown)
        elif shown and shown.kind == "question":
            return self._question(slide, shown.name)
        elif shown and shown.kind == "figure":
            self._figure(slide, shown)
        elif shown and shown.kind == "table":
            slide.layout, slide.rows = "Table", self._table(shown)
        elif shown:
            slide.layout, slide.code = "Code", self._lines(shown)
        if slide.layout in ("Figure", "Wide figure", "Diagram"):
            slide.body, slide.below = slide.body + slide.below, []
        return [slide]

    def _figure(self, slide: Slide, figure: Borrowed) -> None:
        if not (output := next(self.pictures[figure.name], None)):
            raise ValueError(f"the cell {figure.name} draws no figure")
        slide.layout, slide.picture = layout_of(figure), pictures.decoded(output.data["image/png"])
        home, name = self.chapter.home_of(figure.name)
        slide.alt = home.cell(name).metadata.get("alt", "")
        if setting := figure.options.get("setting", output.metadata.get("setting")):
            slide.setting = inline(str(setting))
        if output.metadata.get("moves"):
            heading = home.headings[name]
            place = f"under “{plain(inline(heading))}”" if heading else "at its top"
            address = f"{self.site}book/{home.page.stem}.html#figure-{name}"
            where = f"the chapter, {place}" if home is self.chapter else f"“{home.title}”"
            slide.link = [Run("Live figure", link=address), Run(f": in {where}")]

    def _table(self, table: Borrowed) -> list[list[Text]]:
        html = "".join(
            each.get("data", {}).get("text/html", "") for each in self.outputs[table.name]
        )
        header, *rows = _cells(BeautifulSoup(html, "html.parser"), table.name)
        rows = _chosen(rows, table.options.get("rows"), "row")
        header, *rows = [
            _chosen(r, table.options.get("columns"), "column") for r in (header, *rows)
        ]
        found = [[[Run(cell)] for cell in row] for row in (header, *rows)]
        if "header" in table.options:
            found[0] = _reworded(table.options["header"], len(header), "header")
        if "labels" in table.options:
            labels = _reworded(table.options["labels"], len(rows), "labels")
            found[1:] = [[label, *row[1:]] for label, row in zip(labels, found[1:], strict=True)]
        return found

    def _lines(self, shown: Borrowed) -> list[Paragraph]:
        home, name = self.chapter.home_of(shown.name)
        text = home.cell(name).source
        if shown.kind == "printed":
            text = "".join(o.text for o in self.outputs[shown.name] if o.get("name") == "stdout")
        if not (lines := text.splitlines()):
            raise ValueError(f"the cell {shown.name} prints nothing")
        first, last = shown.options.get("lines", (1, len(lines)))
        chosen = _chosen(lines, range(first, last + 1), "line")
        return [Paragraph([Run(line, code=True)]) for line in dedent("\n".join(chosen)).split("\n")]

    def _question(self, slide: Slide, number: str) -> list[Slide]:
        if not (question := self.chapter.questions().get(number)):
            raise ValueError(f"{self.chapter.page.name} has no quick question {number}")
        asked = [*slide.body, Paragraph(inline(question.asked))]
        options = [Paragraph([Run(option)], "A") for option in question.options]
        rows = [[[Run("option")], [Run("is it right?")]]]
        for letter, (option, why) in zip(ascii_uppercase, question.options.items(), strict=False):
            rows.append([[Run(f"{letter}. ", bold=True), Run(option)], inline(why)])
        reasons = [Paragraph([option[0], *why]) for option, why in rows[1:]]
        return [
            Slide("Words", slide.title, asked + options, notes=reasons + slide.notes, asks=True),
            Slide("Table", [*slide.title, Run(": the answer")], asked[-1:], slide.below, rows=rows),
        ]


def _show_own(slide: Slide, block: SyntaxTreeNode) -> None:
    if block.type == "table":
        lines = [node for node in block.walk() if node.type == "tr"]
        slide.layout, slide.rows = "Table", [list(map(styled, line.children)) for line in lines]
    elif block.type == "math_block":
        slide.layout, slide.picture = "Equation", pictures.equation(block.content)
        slide.alt = plain(styled(block))
    else:
        image = next(node for node in block.walk() if node.type == "image")
        slide.layout, slide.picture = "Diagram", pictures.diagram(SCRIPTS / str(image.attrs["src"]))
        slide.alt = plain(styled(image))


def _cells(output: BeautifulSoup, name: str) -> list[list[str]]:
    """The text of a cell's table, or of its verdicts."""
    if claims := output.select(".hrv-claim > :first-child"):
        rows = [["the paper's claim", "our verdict", "in brief"]]
        for claim in claims:
            verdict, upshot = (
                "".join(each.extract().text for each in claim.select(part))
                for part in (".verdict", ".upshot")
            )
            rows.append([claim.text.strip(), verdict, upshot])
        return rows if any(row[2] for row in rows[1:]) else [row[:2] for row in rows]
    if lines := output.select(".hrv-table tr"):
        return [[cell.text for cell in line.select("th, td")] for line in lines]
    raise ValueError(f"the cell {name} shows no table and no verdict")


def _chosen(items: list[T], numbers: Sequence[int] | None, what: str) -> list[T]:
    for number in numbers or ():
        if number not in range(1, len(items) + 1):
            raise ValueError(f"there is no {what} {number}, only 1 to {len(items)}")
    return items if numbers is None else [items[number - 1] for number in numbers]


def _reworded(words: list[object], count: int, option: str) -> list[Text]:
    if len(words) != count:
        raise ValueError(f"“{option}” needs {count} entries, got {len(words)}")
    return [inline(str(each)) for each in words]
