"""Run a chapter, so that its cells hold the figures and results that its slides borrow."""

import copy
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

_SETUP = f"""import sys
sys.path.append({str(ROOT)!r})
from tools.slides import projecting as _slides
_slides.begin()"""


def layout_of(figure: Borrowed) -> str:
    return "Wide figure" if "layout" in figure.options else "Figure"


def outputs_of(chapter: Chapter, wanted: list[Borrowed]) -> dict[str, list[NotebookNode]]:
    """Each cell's outputs. A figure's cell has a picture for each time that it is wanted."""
    views: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for each in wanted:
        if each.kind != "question":
            chapter.cell(each.name)
        if each.kind == "figure":
            box = LAYOUTS[layout_of(each)]["picture"]
            views[each.name].append(each.options | {"size": (box.width, box.height)})
    cells = [new_code_cell(_SETUP)]
    for name, cell in chapter.cells.items():
        cells += [new_code_cell(f"_slides.views[:] = {views[name]!r}"), copy.deepcopy(cell)]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / f"{chapter.page.stem}.ipynb"
        nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), path)
        executed = execute(path, "sample").cells[2::2]
    return {name: cell.outputs for name, cell in zip(chapter.cells, executed, strict=True)}
