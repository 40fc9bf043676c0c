"""A lecture's script: Markdown in which each heading starts a slide."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from markdown_it.tree import SyntaxTreeNode

from ..chapters import ROOT
from .text import Paragraph, Text, blocks, paragraphs, plain, styled

SCRIPTS = ROOT / "slides"
# What a script can take from its chapter, and the options of each.
_OPTIONS = {
    "figure": {"at", "panels", "layout", "setting", "words"},
    "table": {"rows", "columns", "header", "labels"},
    "code": {"lines"},
    "printed": {"lines"},
    "question": set(),
}


@dataclass
class Borrowed:
    """Something of the chapter's: the name of its cell, or the number of a quick question."""

    kind: str
    name: str
    options: dict[str, Any]


@dataclass
class Scene:
    """What the script says of one slide."""

    title: Text
    before: list[Paragraph] = field(default_factory=list)
    # Borrowed from the chapter, or else the script's own equation, table or diagram.
    exhibit: Borrowed | SyntaxTreeNode | None = None
    after: list[Paragraph] = field(default_factory=list)
    notes: list[Paragraph] = field(default_factory=list)


def script_of(page: Path) -> Path:
    return SCRIPTS / page.name


def scenes_of(script: str) -> list[Scene]:
    scenes: list[Scene] = []
    for block in blocks(script):
        if block.type == "heading":
            scenes.append(Scene(styled(block)))
        elif not scenes:
            raise ValueError("a script starts with its title, as in “# DFA from scratch”")
        else:
            try:
                _add(scenes[-1], block)
            except (ValueError, yaml.YAMLError) as error:
                raise ValueError(f"“{plain(scenes[-1].title)}”: {error}") from error
    return scenes


def _add(scene: Scene, block: SyntaxTreeNode) -> None:
    is_diagram = any(node.type == "image" for node in block.walk())
    if block.type == "blockquote":
        scene.notes += [each for child in block.children for each in paragraphs(child)]
    elif block.type in ("paragraph", "bullet_list", "ordered_list") and not is_diagram:
        (scene.after if scene.exhibit else scene.before).extend(paragraphs(block))
    elif scene.exhibit:
        raise ValueError("a slide has room for one figure, table, equation or piece of code")
    elif block.type == "fence":
        scene.exhibit = _borrowed(block)
    elif is_diagram or block.type in ("table", "math_block"):
        scene.exhibit = block
    else:
        raise ValueError(f"a slide cannot show {block.type.replace('_', ' ')}")


def _borrowed(fence: SyntaxTreeNode) -> Borrowed:
    opening = re.fullmatch(r"\{(\w+)\} +(\S+)", fence.info.strip())
    if not opening or opening[1] not in _OPTIONS:
        kinds = ", ".join(f"{{{kind}}}" for kind in _OPTIONS)
        raise ValueError(f"open a fence with one of {kinds} and a name, not “{fence.info}”")
    kind, name = opening.groups()
    options = yaml.safe_load(fence.content) or {}
    if not isinstance(options, dict) or options.keys() - _OPTIONS[kind]:
        known = ", ".join(sorted(_OPTIONS[kind])) or "none"
        raise ValueError(f"the options of {{{kind}}} are {known}, got “{fence.content.strip()}”")
    if options.get("layout") not in (None, "wide", "row"):
        raise ValueError(f"layout is wide or row, got {options['layout']!r}")
    return Borrowed(kind, name, options)
