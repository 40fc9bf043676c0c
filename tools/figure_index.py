"""The index from the papers' figures to ours, made from the cells' ``paper`` metadata."""

import re
from collections import defaultdict

import jupytext
from docutils.nodes import make_id

from .chapters import BOOK, executable_pages

INDEX = BOOK / "figure-index.md"
PAPER_TITLES = {
    "Ivanov": "Ivanov et al. (1998)",
    "Amaral": "Amaral et al. (1999)",
    "Hausdorff": "Hausdorff and Peng (1996)",
    "Khovanov": "Khovanov et al. (2009)",
    "Galhardo": "Galhardo et al.",
}


def panels_of(metadata: dict[str, str]) -> list[str]:
    """The parts of papers that a cell rebuilds, such as "Ivanov Fig. 2c"."""
    return [panel.strip() for panel in metadata.get("paper", "").split(";") if panel.strip()]


def index_text() -> str:
    """The page's introduction as it stands, and then a table for each paper."""
    rows = defaultdict(list)
    for page in executable_pages():
        headings: list[str] = []
        for cell in jupytext.read(page).cells:
            if cell.cell_type == "markdown":
                prose = re.sub(r"(?s)```.*?```", "", cell.source)
                headings += re.findall(r"(?m)^#+ (.+)$", prose)
            links = defaultdict(list)
            for panel in panels_of(cell.metadata):
                paper, part = panel.split(" ", 1)
                links[paper].append(f"[{part}]({page.name}#{make_id(panel)})")
            alt = cell.metadata.get("alt")
            shows = _subject(alt) if alt else f'Numbers, under "{headings[-1]}"'
            for paper, found in links.items():
                rows[PAPER_TITLES[paper]].append(
                    f"| {', '.join(found)} | {shows} | {headings[0]} |"
                )
    lines = [INDEX.read_text(encoding="utf-8").split("\n## ")[0].rstrip()]
    for title in PAPER_TITLES.values():
        lines += [f"\n## {title}\n", "| in the paper | ours shows | chapter |", "|---|---|---|"]
        lines += sorted(rows[title])
    return "\n".join(lines) + "\n"


def _subject(alt: str) -> str:
    """The first sentence of a figure's alt text, without its pointer to a panel."""
    sentence = re.sub(r"^(Above|Top|Left), ", "", alt.split(". ")[0].rstrip("."))
    return sentence[0].upper() + sentence[1:]
