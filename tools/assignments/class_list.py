"""Read a class list: Canvas's gradebook, Moodle's worksheet, a CSV file, or one name a line."""

import csv
import hashlib
import io
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

# The first of each that a table has. Moodle's "Identifier" changes with the assignment.
_KEYS = ("id", "email address", "email", "id number", "username")
_NAMES = ("student", "full name", "name")


@dataclass(frozen=True)
class Member:
    """The recordings depend on ``key`` alone: the ID if the list has one, or else the name.

    ``participant`` is Moodle's number for the student, in the assignment that the list came from.
    """

    name: str
    key: str
    participant: str = ""
    is_from_canvas: bool = False

    @property
    def folder(self) -> str:
        """Named with a hash in place of an email address, which others might see."""
        if "@" not in self.key:
            return self._folder(self.key)
        return self._folder(hashlib.sha256(self.key.encode()).hexdigest()[:6])

    @property
    def folders(self) -> tuple[str, str]:
        """The folder, and the name that version 0.2 gave it."""
        return self.folder, self._folder(self.key)

    def _folder(self, tag: str) -> str:
        label = self.name if self.name == self.key else f"{self.name[:30]} {tag}"
        return re.sub(r"[^\w@.-]+", "_", label).strip("._")[:70] or "_"

    @property
    def spellings(self) -> set[str]:
        """What a download may call this student. Canvas puts the surname first."""
        *given, surname = self.name.split()
        turned = self.name.replace(",", "") if "," in self.name else surname + "".join(given)
        return {squash(self.name), squash(turned), squash(self.key)} - {""}


def squash(name: str) -> str:
    """A name without case or punctuation, and with "Lee, Ann" turned into "Ann Lee"."""
    surname, _, given = unicodedata.normalize("NFC", name).casefold().partition(",")
    return re.sub(r"[\W_]", "", given + surname)


def read_class_list(path: Path) -> list[Member]:
    try:
        text = unicodedata.normalize("NFC", path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeError):
        raise ValueError(f"cannot read the class list {path}; give a CSV file in UTF-8") from None
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    delimiter = max(",;\t", key="".join(lines[:1]).count)
    table = list(csv.reader(io.StringIO(text.strip()), delimiter=delimiter)) or [[]]
    header = [cell.strip().lower() for cell in table[0]]
    if {*header} & {*_KEYS, *_NAMES, "first name"}:
        rows = [dict(zip(header, map(str.strip, row), strict=False)) for row in table[1:]]
        members = [member for member in map(_member, rows) if member]
    elif "identifier" in header:
        raise ValueError(f"{path} is a worksheet for blind marking; give a list with the names")
    else:
        members = [Member(line, line) for line in lines]
    if not members:
        raise ValueError(f"{path} names no student; give one a line, or the columns name and id")
    for same in (lambda m: m.key, lambda m: m.folder.casefold()):
        name, count = Counter(map(same, members)).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{path} has {name!r} {count} times; give each student their own id")
    return members


def _member(row: dict[str, str]) -> Member | None:
    in_parts = f"{row.get('first name', '')} {row.get('last name') or row.get('surname', '')}"
    name = next(filter(None, map(row.get, _NAMES)), in_parts.strip())
    key = next(filter(None, map(row.get, _KEYS)), name)
    participant = re.sub(r"\D", "", row.get("identifier", ""))
    # Canvas puts this row under its header.
    if not key or name == "Points Possible":
        return None
    return Member(name or key, key, participant, is_from_canvas="sis login id" in row)
