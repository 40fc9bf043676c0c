"""Zip and gzip, unpacked only once the unpacked size is known to be allowed."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from .limits import check_limit, check_size
from .source import Options, Source

_MOST_FILES = 10_000


def gzip_member(source: Source) -> Source:
    unpack = partial(_unpacking, gzip.open, source.path)
    size = 0
    # The size that the file states wraps at 4 GB, and may be false.
    with unpack() as stream:
        while block := stream.read(2**20):
            check_size(size := size + len(block))
    return Source(source.path.with_suffix(""), unpack, size, source.options, packed=True)


def zip_members(source: Source) -> dict[str, Source]:
    """Open a zip or an xlsx. No member is ever unpacked beyond the size that it declares."""
    content = io.BytesIO(source.read())
    with _unpacking(lambda file: nullcontext(zipfile.ZipFile(file)), content) as archive:
        listed = archive.infolist()
    check_limit(len(listed), _MOST_FILES, "files")
    check_size(sum(member.file_size for member in listed))
    # zipfile puts no bound on what the rarer methods unpack.
    usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if any(member.flag_bits & 1 or member.compress_type not in usual for member in listed):
        raise ValueError("this zip has a password or an unusual compression; unpack it first")
    if len(set(archive.namelist())) < len(listed):
        raise ValueError("this zip has two files of one name; unpack it first")
    members = {}
    for each in listed:
        # macOS adds a hidden twin of each file.
        if each.file_size and not (name := Path(each.filename).name).startswith("."):
            opener = partial(_unpacking, archive.open, each)
            members[each.filename] = Source(Path(name), opener, each.file_size, Options(), True)
    if not members:
        raise ValueError("this archive is empty; export it again")
    return members


@contextmanager
def _unpacking(opener: Callable[[Any], AbstractContextManager[Any]], file: object) -> Iterator[Any]:
    try:
        with opener(file) as opened:
            yield opened
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError):
        raise ValueError("this archive or xlsx is damaged or cut off; save it again") from None
