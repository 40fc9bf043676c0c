"""The files in a folder or a zip. Zips are read in memory, so no name in one can place a file."""

import contextlib
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

MB = 10**6
# What may be read from one file, from a zip, and from a zip within a zip with all that it holds.
FILE_LIMIT, ZIP_LIMIT, INNER_ZIP_LIMIT = 100 * MB, 2000 * MB, 200 * MB
DEPTH_LIMIT = 3
# Each file counts as this much at least, which limits their number.
_LEAST = 10_000

Parts = tuple[str, ...]


@dataclass
class File:
    """A file's path, through folders and zips, with its content or the reason for having none."""

    parts: Parts
    content: bytes = b""
    problem: str = ""


@dataclass
class _Allowance:
    limit: int
    used: int = 0


def files_in(place: Path, wanted: Callable[[Parts], bool]) -> Iterator[File]:
    """Yield every file, but read only those that are ``wanted``. A folder's path ends in ""."""
    for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
        parts = _parts(path.relative_to(place).as_posix())
        if _is_litter(parts):
            continue
        try:
            if path.is_dir():
                yield File((*parts, ""))
            elif not path.is_file():
                yield File(parts, problem="not a file")
            elif _is_zip(path.name) or path == place:
                yield from _unzip(path, parts, wanted, _Allowance(ZIP_LIMIT), depth=1)
            elif not wanted(parts):
                yield File(parts)
            elif path.stat().st_size > FILE_LIMIT:
                yield File(parts, problem=f"larger than {FILE_LIMIT // MB} MB")
            else:
                yield File(parts, path.read_bytes())
        except OSError as error:
            yield File(parts, problem=f"cannot be read ({error.strerror})")


def _unzip(
    source: Path | io.BytesIO,
    base: Parts,
    wanted: Callable[[Parts], bool],
    allowance: _Allowance,
    depth: int,
) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(source)
    except Exception:  # a damaged zip raises errors of many kinds
        yield File(base, problem="corrupt, or not a zip")
        return
    with archive:
        if not archive.infolist():
            yield File(base, problem="an empty zip")
        for member in archive.infolist():
            name = _name(member)
            parts = (*base, *_parts(name))
            if _is_litter(parts) or parts == base:
                continue
            if name.endswith("/"):
                yield File((*parts, ""))
                continue
            needed = _is_zip(name) or wanted(parts)
            problem = _refusal(member, depth) if needed else ""
            allowance.used += max(_LEAST, member.file_size if needed and not problem else 0)
            if allowance.used > allowance.limit:
                size = allowance.limit // MB
                yield File(base, problem=f"the rest of a zip that unpacks to over {size} MB")
                return
            if problem or not needed:
                yield File(parts, problem=problem)
                continue
            try:
                with archive.open(member) as stream:
                    # The stated size may be a lie.
                    content = stream.read(member.file_size + 1)
            except Exception:
                yield File(parts, problem="corrupt, or locked with a password")
                continue
            if _is_zip(name):
                inner = _Allowance(INNER_ZIP_LIMIT) if depth == 1 else allowance
                yield from _unzip(io.BytesIO(content), parts, wanted, inner, depth + 1)
            else:
                yield File(parts, content)


def _refusal(member: zipfile.ZipInfo, depth: int) -> str:
    if member.file_size > FILE_LIMIT:
        return f"larger than {FILE_LIMIT // MB} MB"
    if _is_zip(member.filename) and depth == DEPTH_LIMIT:
        return f"zips nested more than {DEPTH_LIMIT} deep"
    # Python unpacks the other methods with no bound on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "compressed by an unusual method; unpack it yourself"
    return ""


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    # macOS writes UTF-8 without setting the flag that says so.
    if not member.flag_bits & 0x800:
        with contextlib.suppress(UnicodeError):
            return name.encode("cp437").decode("utf-8")
    return name


def _parts(name: str) -> Parts:
    name = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "\ufffd", name)
    return tuple(p for p in unicodedata.normalize("NFC", name).split("/") if p.strip("."))


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_litter(parts: Parts) -> bool:
    """Jupyter's checkpoints, Python's caches and what macOS adds to an archive."""
    # A student with one name may be enrolled with a full stop for the other.
    return any(re.match(r"\.(?! )", part) or part in ("__MACOSX", "__pycache__") for part in parts)
