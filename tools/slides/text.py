"""Markdown and inline maths as runs of styled, editable text."""

import re
from dataclasses import dataclass, replace
from itertools import islice
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True)
_SPACED = set("=≈≠≡∝~∼<>≤≥≪≫→+−±×")
_ACCENTS = {"¯": "\u0304", "―": "\u0305", "^": "\u0302", "~": "\u0303", "˙": "\u0307"}
_FUNCTIONS = {"sin", "cos", "tan", "tanh", "exp", "ln", "log", "min", "max"}
# Each rule replaces one letter by another.
_TYPOGRAPHY = {
    r'(?<![^\s(“])"': "“",
    '"': "”",
    "'": "’",
    r" (?=[=≈<>±∝+−] )|(?<=[=≈<>±∝+−]) ": "\xa0",
    r"(?<=\d) (?=(?:s|ms|Hz|min|h|mmHg|SDs?)\b)": "\xa0",
    r"(?:(?<=Fig\.)|(?<=Eq\.)) | (?=al\.)| (?=\d+(?:\.\d+)?\.$)": "\xa0",
}


@dataclass(frozen=True)
class Run:
    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    # 1 in a superscript and -1 in a subscript.
    level: int = 0
    link: str = ""


Text = list[Run]


@dataclass(frozen=True)
class Paragraph:
    text: Text
    # "•", "1" or "A" in a list.
    mark: str = ""


def plain(text: Text) -> str:
    return "".join(run.text for run in text)


def blocks(markdown: str) -> list[SyntaxTreeNode]:
    return SyntaxTreeNode(_MARKDOWN.parse(markdown)).children


def styled(node: SyntaxTreeNode, style: Run | None = None) -> Text:
    """The words of a paragraph, heading, list item or table cell."""
    style = style or Run("")
    if node.type in ("text", "code_inline"):
        words = replace(style, text=node.content, code=node.type != "text")
        return [words] if node.content else []
    if node.type in ("softbreak", "hardbreak"):
        return [replace(style, text=" ")]
    if node.type.startswith("math"):
        return _flat(mathml(node.content), style)
    style = replace(
        style, bold=style.bold or node.type == "strong", italic=style.italic or node.type == "em"
    )
    text: Text = []
    for child in node.children:
        text += [Run(" ")] * (bool(text) and child.type in ("paragraph", "list_item"))
        text += styled(child, style)
    return text


def inline(markdown: str) -> Text:
    return [run for block in blocks(markdown) for run in styled(block)]


def paragraphs(block: SyntaxTreeNode) -> list[Paragraph]:
    """A paragraph, or the items of a list."""
    if mark := {"bullet_list": "•", "ordered_list": "1"}.get(block.type):
        return [Paragraph(styled(item), mark) for item in block.children]
    return [Paragraph(styled(block))]


def typeset(text: Text) -> Text:
    """With curly quotation marks, and no line break inside a quantity or a short formula."""
    words = plain(text)
    for pattern, letter in _TYPOGRAPHY.items():
        words = re.sub(pattern, letter, words)
    letters = iter(words)
    runs = [replace(run, text="".join(islice(letters, len(run.text)))) for run in text]
    return [old if old.code else new for old, new in zip(text, runs, strict=True)]


def mathml(latex: str) -> Element:
    """The formula's tree. The converter would pass a command that it lacks through as text."""
    tree = convert_to_element(latex)
    for element in tree.iter():
        written = re.sub(r"&#x(\w+);", lambda code: chr(int(code[1], 16)), element.text or "")
        if written.startswith("\\"):
            raise ValueError(f"cannot set {written} in ${latex.strip()}$; write it another way")
        element.text = written
    return tree


def _flat(element: Element, style: Run) -> Text:
    """A formula on one line, with brackets where its layout did the grouping."""
    tag, parts, symbol = element.tag, list(element), element.text or ""

    def sign(text: str) -> Text:
        return [replace(style, text=text)]

    def grouped(part: Element) -> Text:
        text = _flat(part, style)
        single = re.fullmatch(
            r"[\d.]+|[Δ∂d]?\w", plain([r for r in text if r.level == style.level])
        )
        return text if single else sign("(") + text + sign(")")

    def script(part: Element, level: int) -> Text:
        if set(plain(text := _flat(part, style))) <= set("′″"):
            return text
        if style.level:
            # A slide has only one level of script.
            return sign("^" if level > 0 else "_") + grouped(part)
        return _flat(part, replace(style, level=level))

    if tag in ("msub", "msup", "msubsup", "munder", "munderover"):
        levels = [1] if tag == "msup" else [-1, 1]
        scripts = [script(part, level) for part, level in zip(parts[1:], levels, strict=False)]
        base = _flat(parts[0], style)
        # An italic f leans into its exponent.
        base += sign("\u202f") * (tag == "msup" and plain(base) == "f")
        return base + [run for each in scripts for run in each]
    if tag == "mover":
        base, mark = _flat(parts[0], style), plain(_flat(parts[1], style))
        if mark not in _ACCENTS:
            return base + script(parts[1], 1)
        return [replace(run, text="".join(c + _ACCENTS[mark] for c in run.text)) for run in base]
    if tag == "mfrac":
        quotient = grouped(parts[0]) + sign("/") + grouped(parts[1])
        return sign("½") if plain(quotient) == "1/2" else sign("(") + quotient + sign(")")
    if tag == "msqrt":
        return sign("√") + grouped(parts[0])
    if tag == "mroot":
        return script(parts[1], 1) + sign("√") + grouped(parts[0])
    if tag == "mspace":
        return [] if element.get("width", "").startswith(("-", "negative")) else sign("\xa0")
    if not parts:
        variable = tag == "mi" and re.fullmatch("[A-Za-zα-ωϵ]", symbol)
        italic = bool(variable) and element.get("mathvariant") != "normal"
        return [] if symbol == "&" else [replace(style, text=symbol, italic=italic)]
    text: Text = []
    after_function = False
    for part in parts:
        before, piece = plain(text)[-1:], _flat(part, style)
        word = plain(piece)
        function = bool(piece) and piece[0].text in _FUNCTIONS
        opening = not before or before in " ([/"
        if word in _SPACED and not (opening or style.level):
            piece = sign(f" {word} ")
        elif word == ",":
            piece = sign(", ")
        elif (function and not opening and before != "−") or (
            after_function and word[:1].isalnum()
        ):
            piece = sign(" ") + piece
        text, after_function = text + piece, function
    return text
