"""Diagrams and equations, as pictures that any slide program shows."""

import base64
import io
import re
import warnings
from pathlib import Path

import matplotlib
import resvg_py
from PIL import Image

from .text import mathml

# It finds its fonts with a function that only Python 3.11 and 3.12 call deprecated.
with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
    import ziamath

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
# An equation is drawn at this many pixels to the inch, in type of 36 points.
EQUATION_DPI = 288


def decoded(content: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(content)))


def diagram(path: Path) -> Image.Image:
    # The last resort for a machine that has none of the fonts that the diagram names.
    png = resvg_py.svg_to_bytes(
        path.read_text(encoding="utf-8"),
        zoom=2.5,
        font_dirs=[str(FONTS)],
        sans_serif_family="DejaVu Sans",
    )
    return Image.open(io.BytesIO(png))


def equation(latex: str) -> Image.Image:
    mathml(latex)
    # ziamath lacks "gathered", spaces the sign in "= -x" as a subtraction, and lets rows touch.
    latex = " ".join(latex.replace("{gathered}", "{matrix}").split())
    markup = ziamath.zmath.tex2mml(re.sub(r"(=|\\approx) ?(-|\\pm\b)", r"\1 {\2}", latex))
    markup = re.sub(r'rowspacing="[^"]*"', 'rowspacing="0.5em"', markup)
    svg = ziamath.Math(markup, size=EQUATION_DPI / 2).svg()
    return Image.open(io.BytesIO(resvg_py.svg_to_bytes(svg, skip_system_fonts=True)))
