"""Write a PowerPoint deck for each chapter, from its script in slides/ and its own figures."""

import argparse
import re
import sys
from pathlib import Path

from nbclient.exceptions import CellExecutionError

from ..chapters import BOOK, ROOT, chapters
from ..console import say
from ..site.links import site_url
from .chapter import Chapter
from .deck import deck_of
from .running import outputs_of
from .script import Borrowed, scenes_of, script_of
from .slide import Slide
from .staging import Stage

# The site that `make book` builds, as seen from the decks' usual folder.
_LOCAL_SITE = "../html/"


def slides_of(page: Path) -> list[Slide]:
    chapter, script = Chapter(page), script_of(page)
    written = script.is_file() and page.resolve().parent == BOOK
    scenes = scenes_of(script.read_text(encoding="utf-8") if written else chapter.draft())
    wanted = [scene.exhibit for scene in scenes if isinstance(scene.exhibit, Borrowed)]
    return Stage(chapter, outputs_of(chapter, wanted), site_url() or _LOCAL_SITE).slides(scenes)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.slides", description=__doc__)
    parser.add_argument("chapters", nargs="*", help="such as dfa or book/dfa.md (default: all)")
    parser.add_argument(
        "--into", type=Path, default=ROOT / "_build" / "slides", help="default: _build/slides"
    )
    options = parser.parse_args(arguments)
    known = {page.stem: page for page in chapters()}
    pages = [known.get(name, Path(name)) for name in options.chapters or known]
    for page in pages:
        if not (page.suffix == ".md" and page.is_file()):
            parser.error(f"there is no chapter {page}; choose from {', '.join(known)}")
    failed = []
    for page in pages:
        try:
            options.into.mkdir(parents=True, exist_ok=True)
            deck = deck_of(slides_of(page))
            deck.save(str(path := options.into / f"{page.stem}.pptx"))
            say(f"{path}: {len(deck.slides)} slides")
        except (CellExecutionError, OSError, ValueError) as error:
            say(re.sub(r"\x1b\[[\d;]*m", "", f"{page.name}: {error}"))
            failed.append(page.name)
    if failed:
        sys.exit(f"No deck was written for {', '.join(failed)}.")


if __name__ == "__main__":
    main()
