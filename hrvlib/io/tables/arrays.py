"""NumPy's .npy and .npz files, and MATLAB's .mat."""

import io
import struct
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .limits import check_size
from .preamble import read_preamble
from .source import Source, parsing
from .table import TABLE_ROWS, Table, as_cells

Arrays: TypeAlias = dict[str, NDArray[Any]]
_MOST_COLUMNS = 1000
_COMPRESSED = 15


def npy_arrays(source: Source, name: str = "") -> Arrays:
    """Return the array under this name, or its fields under theirs."""
    stream = io.BytesIO(source.read())
    try:
        array = np.load(stream, allow_pickle=False)
    except Exception as error:  # its header's parser raises many kinds
        raise ValueError(
            f"this is no whole NumPy array of numbers ({error}); save it again, as in "
            "np.save(path, np.asarray(rr, float))"
        ) from None
    if not (array.ndim or name):
        raise ValueError("it holds a single number; save the values as a vector")
    return {field: array[field] for field in array.dtype.names or ()} or {name: array}


def npz_arrays(members: dict[str, Source]) -> Arrays:
    """Return the arrays of numbers, and pass over any others."""
    arrays: Arrays = {}
    for name, member in members.items():
        if b"'|O'" not in member.start[:200]:  # pickled objects
            arrays |= npy_arrays(member, name.removesuffix(".npy"))
    return {name: array for name, array in arrays.items() if array.dtype.kind in "fiuM"}


def mat_arrays(source: Source) -> Arrays:
    """Return the variables, and the fields of structures."""
    from scipy.io import loadmat  # slow to import, and most files do not need it

    content = source.read()
    _check_unpacked_size(content)
    with parsing("MATLAB file"):
        found = dict(_numeric("", loadmat(io.BytesIO(content), simplify_cells=True)))
    # A field goes by its own name, unless another has that name too.
    leaves = {path: path.rpartition(".")[2] for path in found}
    uses = Counter(leaves.values())
    return {path if uses[leaf] > 1 else leaf: found[path] for path, leaf in leaves.items()}


def array_tables(arrays: Arrays, beside: Arrays) -> Iterator[Table]:
    """Make a column of each vector, and of each series along a matrix's longer side.

    A single number ``beside`` them, such as ``fs``, may be their sampling rate.
    """
    names, columns = [], []
    for name, array in arrays.items():
        matrix = np.atleast_2d(array.squeeze())
        if matrix.ndim > 2 or not 0 < min(matrix.shape) <= _MOST_COLUMNS:
            raise ValueError(f"its array has the shape {array.shape}; save one series alone")
        if array.dtype.kind not in "fiuM":
            raise ValueError(f"its array holds {array.dtype}; save the values as numbers")
        series = list(matrix if matrix.shape[0] <= matrix.shape[1] else matrix.T)
        # A matrix named RR may hold the times too.
        names += [name] if len(series) == 1 else [""] * len(series)
        columns += series
    preamble = read_preamble([f"{n} = {a.item()}" for n, a in beside.items() if a.size == 1])
    for first in range(0, columns[0].size, TABLE_ROWS):
        data = [each[first : first + TABLE_ROWS] for each in columns]
        lines = first + 1 + np.arange(data[0].size)
        cells = [as_cells(each) if each.dtype.kind == "M" else each for each in data]
        yield Table(names, cells, lines, place="value", preamble=preamble)


def _numeric(name: str, value: object) -> Iterator[tuple[str, NDArray[Any]]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            if not key.startswith("__"):
                yield from _numeric(f"{name}.{key}".lstrip("."), inner)
    elif isinstance(value, np.ndarray | int | float) and np.asarray(value).dtype.kind in "fiu":
        yield name, np.asarray(value)


def _check_unpacked_size(content: bytes) -> None:
    """Put a limit on the compressed variables, which SciPy would unpack at any size."""
    layout, place, total = "<II" if content[126:128] == b"IM" else ">II", 128, 0
    while place + 8 <= len(content):
        kind, size = struct.unpack_from(layout, content, place)
        packed, place = content[place + 8 : place + 8 + size], place + 8 + size
        unpacker = zlib.decompressobj()
        with suppress(zlib.error):  # SciPy will report it
            for start in range(0, len(packed) if kind == _COMPRESSED else 0, 2**11):
                check_size(total := total + len(unpacker.decompress(packed[start : start + 2**11])))
