"""Run a chapter, so that its cells hold the figures and results that its slides borrow."""

import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from ..chapters import ROOT, execute
from ..lab.pages import KERNEL
from .chapter import Chapter
from .script import Borrowed
from .template import LAYOUTS

View = dict[str, Any]
_SETUP = f"""import sys
sys.path.append({str(ROOT)!r})
from tools.slides import projecting as _slides
_slides.begin()"""


def layout_of(figure: Borrowed) -> str:
    return "Wide figure" if "layout" in figure.options else "Figure"


def outputs_of(chapter: Chapter, wanted: list[Borrowed]) -> dict[str, list[NotebookNode]]:
    """The wanted cells' outputs. A figure's cell has a picture for each time that it is wanted."""
    homes = {each.name: chapter.home_of(each.name) for each in wanted if each.kind != "question"}
    views: dict[Path, dict[str, list[View]]] = defaultdict(dict)
    for each in wanted:
        if each.name in homes:
            home, name = homes[each.name]
            views[home.page].setdefault(name, [])
            if each.kind == "figure":
                box = LAYOUTS[layout_of(each)]["picture"]
                views[home.page][name].append(each.options | {"size": (box.width, box.height)})
    chapters = {home.page: home for home, _ in homes.values()}
    outputs = {page: _run(chapters[page], of_page) for page, of_page in views.items()}
    return {key: outputs[home.page][name] for key, (home, name) in homes.items()}


def _run(chapter: Chapter, views: dict[str, list[View]]) -> dict[str, list[NotebookNode]]:
    """Run the cells, as far as the last that is wanted."""
    names = list(chapter.cells)
    names = names[: 1 + max(map(names.index, views))]
    cells = [new_code_cell(_SETUP)]
    for name in names:
        cells += [new_code_cell(f"_slides.views[:] = {views.get(name, [])!r}"), chapter.cells[name]]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / f"{chapter.page.stem}.ipynb"
        nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), path)
        executed = execute(path, "sample").cells[2::2]
    return {name: cell.outputs for name, cell in zip(names, executed, strict=True)}
