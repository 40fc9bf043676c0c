"""The parts of a chapter that its slides can borrow."""

import re
from dataclasses import dataclass
from html import unescape
from pathlib import Path

import jupytext
from nbformat import NotebookNode


@dataclass
class Question:
    """A quick question, with each option and its reason. All are Markdown."""

    asked: str
    options: dict[str, str]


class Chapter:
    def __init__(self, page: Path) -> None:
        self.page = page
        self.notebook = jupytext.read(page)
        self.text = "\n\n".join(c.source for c in self.notebook.cells if c.cell_type == "markdown")
        self.title = (re.findall(r"(?m)^# (.+)", self.text) or [page.stem])[0]
        # The code cells by name. One that has no name goes by its place.
        self.cells: dict[str, NotebookNode] = {}
        # The heading above each of them, if that is not the title.
        self.headings: dict[str, str] = {}
        heading = ""
        for place, cell in enumerate(self.notebook.cells):
            if cell.cell_type == "markdown":
                heading = [heading, *re.findall(r"(?m)^##+ (.+)", cell.source)][-1]
            elif cell.cell_type == "code":
                name = cell.metadata.get("name", f"cell-{place}")
                if name in self.cells:
                    raise ValueError(f"two cells of {page.name} are named {name}")
                self.cells[name], self.headings[name] = cell, heading

    def cell(self, name: str) -> NotebookNode:
        if name not in self.cells:
            named = ", ".join(key for key, cell in self.cells.items() if "name" in cell.metadata)
            raise ValueError(f"{self.page.name} has no cell named {name}, only {named or 'none'}")
        return self.cells[name]

    def home_of(self, name: str) -> tuple["Chapter", str]:
        """The chapter that holds a cell such as "leash" or "dfa/leash", and its name there."""
        stem, _, name = name.rpartition("/")
        if stem and not self.page.with_stem(stem).is_file():
            raise ValueError(f"there is no chapter {stem}")
        home = Chapter(self.page.with_stem(stem)) if stem else self
        home.cell(name)
        return home, name

    def section(self, heading: str) -> str:
        found = re.search(rf"(?ms)^## {re.escape(heading)}\n(.*?)(?=^## |\Z)", self.text)
        return found[1].strip() if found else ""

    def questions(self) -> dict[str, Question]:
        """The quick questions, by their numbers."""
        _, *parts = re.split(r"(?m)^\*\*(\d+)\. ", self.section("Quick questions"))
        found = {}
        for number, text in zip(parts[::2], parts[1::2], strict=True):
            options = re.findall(r"(?s)<summary>(.*?)</summary>(.*?)</details>", text)
            asked = "**" + text.partition("<details>")[0].strip()
            found[number] = Question(asked, {unescape(key): why.strip() for key, why in options})
        return found

    def draft(self) -> str:
        """A script for a chapter that has none: its figures, summary and quick questions."""
        parts = [f"# {self.title}"]
        places = {id(cell): place for place, cell in enumerate(self.notebook.cells)}
        for name, cell in self.cells.items():
            if "alt" in cell.metadata:
                later = self.notebook.cells[places[id(cell)] + 1 :]
                caption = later[0].source.split("\n\n")[0] if later else ""
                parts += [f"## {self.headings[name] or self.title}", f"```{{figure}} {name}\n```"]
                parts.append(caption if caption.startswith("**Figure") else cell.metadata.alt)
        if summary := self.section("Summary"):
            parts += ["## Summary", summary.split("\n\n")[0]]
        for number in self.questions():
            parts += [f"## Quick question {number}", f"```{{question}} {number}\n```"]
        return "\n\n".join(parts) + "\n"
