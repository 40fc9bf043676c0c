"""Alt text, anchors, captions and answer buttons."""

from html import escape

from docutils import nodes
from sphinx.application import Sphinx

from ..figure_index import panels_of


def describe_figures(_app: Sphinx, doctree: nodes.document) -> None:
    """Give each figure the alt text and the anchors of its cell, and mark the captions."""
    for cell in doctree.findall(nodes.container):
        if not (metadata := cell.get("cell_metadata")):
            continue
        cell["ids"] += [nodes.make_id(panel) for panel in panels_of(metadata)]
        if "name" in metadata:
            cell["ids"].append(f"figure-{metadata['name']}")
        alt = metadata.get("alt", "")
        for image in cell.findall(nodes.image):
            image["alt"] = alt
        for raw in cell.findall(nodes.raw):
            raw[:] = [nodes.Text(raw.astext().replace('<img alt=""', f'<img alt="{escape(alt)}"'))]
    for paragraph in doctree.findall(nodes.paragraph):
        if paragraph.astext().startswith("Figure ("):
            paragraph["classes"].append("hrv-caption")


def mark_options(_app: Sphinx, doctree: nodes.document) -> None:
    """Say of each option of a quick question whether it is right, for the style sheet."""
    for raw in doctree.findall(nodes.raw):
        if "quick-questions" in raw.parent["ids"] and "<details>" in raw.astext():
            answer = raw.next_node(descend=False, siblings=True).astext()
            verdict = "right" if answer.startswith("Yes.") else "wrong"
            opening = f'<details class="hrv-option {verdict}">'
            raw[:] = [nodes.Text(raw.astext().replace("<details>", opening))]
