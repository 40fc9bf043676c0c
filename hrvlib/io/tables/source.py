"""What every reader is given: a file, on the disk or in an archive, and the user's options."""

import io
import json
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, NamedTuple

from .limits import MOST_BYTES, TooLargeError, check_size

_BLOCK = 2**18
_SIGNATURES = {
    "zip": rb"PK\x03\x04",
    "gzip": rb"\x1f\x8b\x08",
    "npy": rb"\x93NUMPY",
    # Version 4 has no mark: only a type, a shape, a flag, and a name with its length before it.
    "mat": rb"MATLAB 5\.0 MAT|.\0{3}.{8}[\0\1]\0{3}.\0{3}\w+\0|\0\0[\3\4].{9}\0{3}.\0{3}.\w+\0",
    "mat 7.3": rb"MATLAB 7\.3 MAT",
    "xls": rb"\xd0\xcf\x11\xe0",
    "PDF": rb"%PDF",
    "FIT": rb".{8}\.FIT",
    "WAV": rb"(RIF[FX]|RF64).{4}WAVE",
    "EDF": rb"0[ \0]{7}([^\n]{160}\d\d\D\d\d\D|[^\d\n][^\n]*\Z)",
}


class Options(NamedTuple):
    """The arguments of `read_rr`. For a waveform, ``column`` is the channel."""

    unit: str | None = None
    column: str | int | None = None
    rate: float | None = None
    insist: bool = False


@dataclass
class Source:
    """A file whose format is told from its ``start``, so that the rest is read only if needed."""

    path: Path
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    size: int
    options: Options
    packed: bool = False

    @cached_property
    def start(self) -> bytes:
        return self.read(_BLOCK)

    @cached_property
    def kind(self) -> str | None:
        """The binary format whose signature the file starts with."""
        kinds = (kind for kind, mark in _SIGNATURES.items() if re.match(mark, self.start, re.S))
        return next(kinds, None)

    @cached_property
    def encoding(self) -> str:
        if (marked := json.detect_encoding(self.start)) in ("utf-16", "utf-32"):
            return marked
        even, odd = (self.start[:1000].rstrip(b"\0")[first::2].count(0) for first in (0, 1))
        if max(even, odd) > len(self.start[:1000]) / 4:
            return "utf-16-be" if even > odd else "utf-16-le"
        # Digits and separators are the same in every legacy code page; only names can suffer.
        return "cp1252" if "\ufffd" in self.start.decode(errors="replace")[:-1] else "utf-8"

    @cached_property
    def head(self) -> str | None:
        """The start as text, or None if it is no text. A file that starts with zeros is none."""
        head = self.start[:1000].decode(self.encoding, "replace").rstrip("\0\x1a").lstrip("\ufeff")
        controls = len(re.findall(r"[\x00-\x08\x0e-\x19]", head))
        return head if any(self.start[:1000] or b" ") and controls <= len(head) / 50 else None

    def read(self, count: int | None = None) -> bytes:
        check_size(count or self.size)
        with self.open() as stream:
            return stream.read(count or self.size)

    def blocks(self) -> Iterator[str]:
        """Yield the text, many whole lines at a time, with plain line ends."""
        with self.open() as stream, io.TextIOWrapper(stream, self.encoding, "replace") as text:
            while block := text.read(_BLOCK) + text.readline(MOST_BYTES):
                check_size(len(block))
                block = block.rstrip("\0\x1a").replace("\ufeff", "")
                yield block.replace("\x85", "\n").replace("\u2028", "\n")

    def text(self) -> str:
        check_size(self.size)
        return "".join(self.blocks())

    def unused_options(self) -> tuple[str, ...]:
        """Return the note for a format that leaves nothing to choose."""
        note = "the format fixes the unit and the column, so the options were unused"
        return (note,) if any(self.options) else ()


@contextmanager
def parsing(what: str) -> Iterator[list[str]]:
    """Turn a library's failure into advice, and its warnings into a list of notes."""
    remarks: list[str] = []
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            yield remarks
        except FileNotFoundError as error:
            missing = Path(error.filename or "a file of the record").name
            raise ValueError(f"{missing} is missing; put it beside the header") from None
        except (PermissionError, TooLargeError):
            raise
        except Exception as error:  # on damaged files the libraries raise errors of every type
            raise ValueError(
                f"this {what} is damaged or cut off ({error}); copy or export it again"
            ) from None
    remarks += [str(each.message) for each in caught if issubclass(each.category, UserWarning)]
