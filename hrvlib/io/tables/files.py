"""Recognise a file by its content. If it has parts, find the one that holds what is wanted."""

import os
import stat
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Generic, Protocol, TypeAlias, TypeVar

from ..._arguments import check_count
from .archives import gzip_member, zip_members
from .arrays import Arrays, array_tables, mat_arrays, npy_arrays, npz_arrays
from .cells import quoted
from .limits import TooLargeError, check_size
from .source import Options, Source
from .table import Table
from .text import file_tables
from .workbook import sheet_rows, sheet_tables

_FEWEST_BESIDE_A_WAVEFORM = 10
_UNREAD = {
    "mat 7.3": "in MATLAB's HDF5 format; save it again with -v7",
    "xls": "old or locked Excel; save it as .xlsx or CSV",
    "PDF": "a PDF; export the RR intervals or the ECG as text or CSV",
    None: "not text, WAV, EDF, FIT, xlsx, npy, mat, zip, gzip, or a WFDB file with its .hea beside "
    "it; in the program that recorded it, export the ECG or the RR intervals as text or CSV",
}


class WaveformError(ValueError):
    """The file holds a waveform, which `read_ecg` reads and `read_rr` does not."""


class _Noted(Protocol):
    notes: tuple[str, ...]

    def __len__(self) -> int: ...


Found = TypeVar("Found", bound=_Noted)
# By name: a guess at each part's number of rows, and the function that reads it.
Parts: TypeAlias = Mapping[str, tuple[int, Callable[[Options], Found]]]


@dataclass(frozen=True)
class Reader(Generic[Found]):
    """Reads one kind of content from any file.

    ``what`` it seeks and the ``option`` that chooses a column are words for its messages. It
    prefers the parts that it finds ``is_named``, and passes over those of under ``fewest`` values.
    ``formats`` pairs a test of a file with the function that reads it; the first that fits decides.
    Any other file becomes a table, for ``read_tables``.
    """

    what: str
    option: str
    is_named: Callable[[str], object]
    formats: Sequence[tuple[Callable[[Source], object], Callable[[Source], Found]]]
    read_tables: Callable[[Iterator[Table], Options], Found]
    fewest: int = 0

    def read(self, path: str | os.PathLike[str], options: Options) -> tuple[Found, str]:
        """Return what a file on the disk holds, and a name for it."""
        if not isinstance(path, str | os.PathLike):
            raise ValueError(f"path must be the name of a file, got {type(path).__name__}")
        if not isinstance(options.column, str | None):
            label = f"{self.option} (a name, or a number counted from 1)"
            options = options._replace(column=check_count(label, options.column))
        file = Path(path).expanduser().absolute()
        if not file.is_file() and Path(f"{file}.hea").is_file():  # a WFDB record's bare name
            file = Path(f"{file}.hea")
        try:
            if not stat.S_ISREG((status := file.stat()).st_mode):
                raise ValueError("this is a folder or a device; give the name of a file")
            found = self._file(Source(file, lambda: file.open("rb"), status.st_size, options))
        except ValueError as error:
            raise _reworded(error, f"{Path(path).name}: ") from None
        return found, Path(file.name.removesuffix(".gz")).stem

    def _file(self, source: Source, options: Options | None = None) -> Found:
        source = replace(source, options=options) if options else source
        for fits, read in self.formats:
            if fits(source):
                return read(source)
        members = zip_members(source) if source.kind == "zip" else {}
        if any(name.startswith("xl/") for name in members):
            rows = sheet_rows(source).items()
            sheets = {title: (len(each), partial(self._sheet, each)) for title, each in rows}
            return self._one_part("sheet", sheets, source.options)
        if source.packed and source.kind in ("zip", "gzip"):
            raise ValueError("this is an archive inside an archive; unpack the outer one first")
        if source.kind == "zip":
            return self._zip(members, source.options)
        if source.kind == "gzip":
            return self._file(gzip_member(source))
        if source.kind == "npy":
            return self._arrays(npy_arrays(source), {}, source.options)
        if source.kind == "mat":
            return self._variables(mat_arrays(source), source.options)
        if source.kind in _UNREAD and (source.kind or source.head is None):
            check_size(source.size)
            raise ValueError(f"this file is {_UNREAD[source.kind]}")
        # Only a signal has a least length, and nothing quotes its sound cells.
        return self.read_tables(file_tables(source, as_numbers=self.fewest > 0), source.options)

    def _zip(self, members: dict[str, Source], options: Options) -> Found:
        if all(name.endswith(".npy") for name in members):
            column = options.column.removesuffix(".npy") if options.column in members else None
            options = options._replace(column=column or options.column)
            return self._variables(npz_arrays(members), options)
        # Only these count as rows, so that a picture or a long read-me is not taken for data.
        sizes = {n: m.size // 5 * n.lower().endswith((".csv", ".fit")) for n, m in members.items()}
        files = {name: (sizes[name], partial(self._file, each)) for name, each in members.items()}
        return self._one_part("file", files, options)

    def _sheet(self, rows: list[str], options: Options) -> Found:
        return self.read_tables(sheet_tables(rows, options.column), options)

    def _arrays(self, arrays: Arrays, beside: Arrays, options: Options) -> Found:
        return self.read_tables(array_tables(arrays, beside), options)

    def _variables(self, arrays: Arrays, options: Options) -> Found:
        """Variables of one length make a table."""
        asked = str(options.column).casefold()
        tables: dict[int, Arrays] = {}
        for name, array in arrays.items():
            if name.casefold() == asked and array.squeeze().ndim > 1:
                return self._arrays({name: array}, arrays, options._replace(column=None))
            if array.size > 1:
                tables.setdefault(max(array.shape), {})[name] = array
        if not tables:
            raise ValueError(f"it has no array of numbers; save {self.what} as a vector")
        lengths = [length for length, each in tables.items() if asked in map(str.casefold, each)]
        lengths = lengths or [n for n, each in tables.items() if any(map(self.is_named, each))]
        # A signal is longer than whatever is saved with it.
        lengths = [max(lengths or tables)] if self.fewest else lengths or list(tables)
        names = {n: max(tables[n], key=lambda name: bool(self.is_named(name))) for n in lengths}
        parts = {name: (n, partial(self._arrays, tables[n], arrays)) for n, name in names.items()}
        return self._one_part("variable", parts, options)

    def _one_part(self, kind: str, parts: Parts[Found], options: Options) -> Found:
        """Read the part that the option names, or else the only one that can be read."""
        names = [name for name in parts if kind == "file" and self.is_named(Path(name).stem)]
        if len(parts) > 1 and options.column in parts:
            names, options = [str(options.column)], options._replace(column=None)
        found: dict[str, Found] = {}
        problems: dict[str, ValueError] = {}
        for name in names or parts:
            try:
                if len(content := parts[name][1](options)) >= self.fewest or len(parts) == 1:
                    found[name] = content
            except TooLargeError:
                raise
            except ValueError as error:
                problems[name] = error
            if len(found) > 1:
                first, second = (repr(each[:200]) for each in found)
                raise ValueError(
                    f"the {kind}s {first} and {second} both could hold {self.what}; set "
                    f"{self.option} to the name of one {kind}, or save it on its own"
                )
        # A small summary must not stand in for a long part that has one bad cell, nor a few
        # settings, such as a sampling rate, for a waveform.
        size = max((max(parts[name][0], len(each)) for name, each in found.items()), default=-1)
        is_series = any(len(each) >= _FEWEST_BESIDE_A_WAVEFORM for each in found.values())
        for name in sorted(problems, key=lambda name: -parts[name][0]):
            is_waveform = isinstance(problems[name], WaveformError)
            if not is_series if is_waveform else parts[name][0] > size:
                remedy = "".join(f" (or set {self.option} to {each[:200]!r})" for each in found)
                raise _reworded(problems[name], f"in {kind} {quoted(name)}, ", remedy)
        if not found:
            raise ValueError(f"no {kind} in it is long enough to hold {self.what}")
        ((name, content),) = found.items()
        others = ", ".join([quoted(each) for each in parts if each != name][:10])
        note = f"{kind} {quoted(name)}" + (f"; passed over: {others}" if others else "")
        content.notes = (note, *content.notes)
        return content


def _reworded(error: ValueError, before: str, after: str = "") -> ValueError:
    """Return the error with more words around it. A waveform's keeps its type."""
    kind = WaveformError if isinstance(error, WaveformError) else ValueError
    return kind(f"{before}{error}{after}")
