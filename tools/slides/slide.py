"""One slide's content, before it is fitted to its layout."""

from dataclasses import dataclass, field

from PIL import Image

from .text import Paragraph, Text


@dataclass
class Slide:
    layout: str
    title: Text
    # The words above an equation, a table or code, or all the words of any other slide.
    body: list[Paragraph] = field(default_factory=list)
    below: list[Paragraph] = field(default_factory=list)
    picture: Image.Image | None = None
    alt: str = ""
    rows: list[list[Text]] = field(default_factory=list)
    code: list[Paragraph] = field(default_factory=list)
    # The sliders' values in words, and where to find the figure that moves.
    setting: Text = field(default_factory=list)
    link: Text = field(default_factory=list)
    notes: list[Paragraph] = field(default_factory=list)
    # Whether the audience should answer before the next slide.
    asks: bool = False
