"""The deck's theme, master and layouts: all that a lecturer changes to restyle it."""

import re
from dataclasses import dataclass, replace
from typing import Any

import pptx
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.presentation import Presentation
from pptx.util import Pt

WIDTH, HEIGHT = 960, 540
# How far a list's items are indented, in points, by their mark.
INDENTS = {"": 0, "•": 24, "1": 36, "A": 40}
_COLOURS = {"dk2": "12395B", "lt2": "EAF3F9", "accent1": "0072B2", "accent2": "D55E00"}


@dataclass(frozen=True)
class Box:
    """A placeholder. Lengths and the size of its type are in points."""

    kind: str
    left: int
    top: int
    width: int
    height: int
    size: int = 24
    anchor: str = "t"
    colour: str = "tx1"
    align: str = "l"
    # The space after a paragraph, as a share of a line.
    gap: float = 0.5


_TITLE = Box("title", 48, 18, 864, 66, 30, "ctr", colour="tx2")
# Words above and below an exhibit share this room with it, each taking what it needs.
ROOM = Box("body", 48, 96, 864, 404)
_ABOVE, _BELOW = Box("body", 48, 96, 864, 90), Box("body", 48, 410, 864, 90)
_LINK = Box("body", 48, 490, 570, 18, 12, "ctr", colour="accent1")
FOOTER = {
    "footer": Box("ftr", 48, 510, 780, 18, 11, "ctr", colour="tx2"),
    "number": Box("sldNum", 852, 510, 60, 18, 11, "ctr", colour="tx2", align="r"),
}
LAYOUTS = {
    "Title": {
        "title": Box("ctrTitle", 72, 80, 816, 150, 44, "b", colour="tx2"),
        "body": Box("subTitle", 72, 256, 816, 230),
    },
    "Words": {"title": _TITLE, "body": Box("body", 48, 96, 864, 384, 26, "ctr", gap=0.6)},
    "Figure": {
        "title": _TITLE,
        "picture": Box("pic", 34, 88, 590, 400),
        "body": Box("body", 642, 92, 290, 366, 22, "ctr"),
        "setting": Box("body", 642, 462, 290, 46, 18, "b", colour="accent1"),
        "link": _LINK,
    },
    "Wide figure": {
        "title": _TITLE,
        "picture": Box("pic", 34, 86, 892, 300),
        "body": Box("body", 48, 390, 864, 96, 22, "ctr", gap=0.2),
        "setting": Box("body", 492, 488, 420, 22, 18, "ctr", colour="accent1", align="r"),
        "link": replace(_LINK, width=440),
    },
    # The diagrams are tall, so the title stands beside them.
    "Diagram": {
        "title": Box("title", 550, 18, 382, 110, 30, "ctr", colour="tx2"),
        "picture": Box("pic", 30, 10, 500, 496),
        "body": Box("body", 550, 136, 382, 364, 22),
    },
    **{
        name: {"title": _TITLE, "body": _ABOVE, part: box, "below": _BELOW}
        for name, part, box in [
            ("Equation", "picture", Box("pic", 48, 198, 864, 200)),
            ("Table", "table", Box("tbl", 48, 198, 864, 200, 20)),
            ("Code", "code", Box("body", 72, 198, 840, 200, 20, colour="tx2", gap=0)),
        ]
    },
}
# The number by which a slide's placeholder finds its layout's.
_PARTS = ("title", "body", "below", "picture", "table", "code", "setting", "link")
INDEX = {part: number for number, part in enumerate(_PARTS)} | {"footer": 11, "number": 12}


def blank_deck() -> Presentation:
    """python-pptx's 4:3 template, made over to 16:9 with our layouts."""
    deck = pptx.Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)
    master = deck.slide_master
    theme: Any = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    xml = theme.blob.decode().replace('"Calibri"', '"Arial"')
    for name, colour in _COLOURS.items():
        xml = re.sub(f"(?s)(<a:{name}>).*?(</a:{name}>)", rf'\1<a:srgbClr val="{colour}"/>\2', xml)
    theme.blob = xml.encode()
    _furnish(master, {"title": _TITLE, "body": ROOM} | FOOTER, inherited=[])
    for deeper in master.element.xpath(".//p:bodyStyle/*[position() > 1]/a:defRPr"):
        deeper.set("sz", "2000")

    for spare in list(deck.slide_layouts)[len(LAYOUTS) :]:
        deck.slide_layouts.remove(spare)
    for layout, (name, boxes) in zip(deck.slide_layouts, LAYOUTS.items(), strict=True):
        layout.name = name
        layout.element.attrib.pop("type", None)
        _furnish(layout, boxes | FOOTER, inherited=[_TITLE, ROOM])
        if name == "Title":
            tint(layout)
    return deck


def tint(sheet: Any) -> None:
    sheet.background.fill.solid()
    sheet.background.fill.fore_color.theme_color = MSO_THEME_COLOR.BACKGROUND_2


def _furnish(sheet: Any, boxes: dict[str, Box], inherited: list[Box]) -> None:
    """Replace the placeholders. Those that the master describes are left to follow it."""
    tree = sheet.shapes._spTree
    for shape in list(sheet.shapes):
        tree.remove(shape.element)
    for number, (name, box) in enumerate(boxes.items(), start=2):
        place, frame, style = ("", "<a:bodyPr/>", "") if box in inherited else _format(box)
        shape = f"""<p:sp {nsdecls("p", "a")}>
            <p:nvSpPr><p:cNvPr id="{number}" name="{name}"/>
              <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr>
              <p:nvPr><p:ph type="{box.kind}" idx="{INDEX[name]}"/></p:nvPr></p:nvSpPr>
            <p:spPr>{place}</p:spPr>
            <p:txBody>{frame}<a:lstStyle>{style}</a:lstStyle><a:p>{_content(name)}</a:p></p:txBody>
            </p:sp>"""
        tree.insert_element_before(parse_xml(shape), "p:extLst")


def _content(name: str) -> str:
    if name == "number":
        field = 'id="{C1FF6DA9-008F-8B48-92A6-B652298478BF}" type="slidenum"'
        return f"<a:fld {field}><a:t>‹#›</a:t></a:fld>"
    return "" if name == "footer" else "<a:r><a:t>Click to edit</a:t></a:r>"


def _format(box: Box) -> tuple[str, str, str]:
    gap = round(box.gap * 100_000) if box.kind in ("body", "subTitle") else 0
    return (
        f"""<a:xfrm><a:off x="{Pt(box.left)}" y="{Pt(box.top)}"/>
        <a:ext cx="{Pt(box.width)}" cy="{Pt(box.height)}"/></a:xfrm>
        <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>""",
        f"""<a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="{box.anchor}">
        <a:normAutofit/></a:bodyPr>""",
        f"""<a:lvl1pPr marL="0" indent="0" algn="{box.align}">
        <a:spcBef><a:spcPts val="0"/></a:spcBef><a:spcAft><a:spcPct val="{gap}"/></a:spcAft>
        <a:buNone/><a:defRPr sz="{box.size * 100}">
        <a:solidFill><a:schemeClr val="{box.colour}"/></a:solidFill></a:defRPr></a:lvl1pPr>""",
    )
