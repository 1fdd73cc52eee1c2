"""Columns of text in pyarrow arrays, where millions of cells need no Python objects.

pyarrow imports pandas as soon as it is given a Python list or scalar, which would double the wait for a small
file. So arrays are passed to and from it only through these functions.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar

import numpy as np

from twoec.kernels import Ints, Mask

Cells = Any
"""A pyarrow ChunkedArray of strings. A blank is the empty string."""

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_THREADS = 2
_MOST_DIGITS = 9


def in_parallel(work: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    """pyarrow releases the GIL, so the parts of a large file are worked on side by side."""
    if len(items) < 2:
        return list(map(work, items))
    context = copy_context()  # which holds the caller's way to cancel
    with ThreadPoolExecutor(_THREADS, "twoec-reading") as pool:
        return list(pool.map(lambda item: context.copy().run(work, item), items))


def cells_of(texts: Iterable[str]) -> Cells:
    import pyarrow as pa

    encoded = [text.encode(errors="replace") for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = map(pa.py_buffer, (offsets, b"".join(encoded)))
    return pa.chunked_array([pa.StringArray.from_buffers(len(encoded), *buffers)])


def joined(parts: Iterable[Cells]) -> Cells:
    import pyarrow as pa

    return pa.chunked_array([chunk for part in parts for chunk in part.chunks if len(chunk)], pa.string())


def to_arrow(numbers: np.ndarray) -> Any:
    import pyarrow as pa

    buffer = pa.py_buffer(np.ascontiguousarray(numbers))
    return pa.Array.from_buffers(pa.from_numpy_dtype(numbers.dtype), len(numbers), [None, buffer])


def to_numpy(array: Any) -> np.ndarray:
    """From an array of numbers or booleans, chunked or not."""
    if array.type == "bool":
        return to_numpy(array.cast("uint8")).view(np.bool_)
    if not len(array):
        return np.zeros(0, "float64" if array.type == "double" else str(array.type))
    return np.from_dlpack(array.combine_chunks() if hasattr(array, "chunks") else array)


def matching(cells: Cells, pattern: str) -> Mask:
    """The cells that the pattern matches whole, in any letter case."""
    from pyarrow import compute as pc

    return to_numpy(pc.match_substring_regex(cells, f"(?is)^(?:{pattern})$"))


def all_match(cells: Cells, pattern: str) -> bool:
    return bool(matching(cells[:1], pattern).all() and matching(cells, pattern).all())


def is_blank(cells: Cells) -> Mask:
    from pyarrow import compute as pc

    return np.equal(to_numpy(pc.binary_length(cells)), 0)


def encoded(cells: Any) -> tuple[Any, Ints]:
    """The distinct values, and each one's place among them."""
    found = (cells if len(cells) else cells_of([])).combine_chunks().dictionary_encode()
    return found.dictionary, to_numpy(found.indices)


def respelled(cells: Cells, spelling: Callable[[str], str]) -> Cells:
    distinct, codes = encoded(cells)
    return cells_of(map(spelling, distinct.to_pylist())).take(to_arrow(codes))


def numbered(tails: Cells, heads: Cells) -> tuple[list[str], Ints, Ints]:
    """The labels in the order in which the rows first name them, and each row's ends as places among them."""
    ends = joined([tails, heads])
    integers = in_parallel(_as_integers, ends.chunks)
    if integers and all(part is not None and part.max() < 4 * len(ends) for part in integers):
        used, tail, head = _by_first_appearance(*np.split(np.concatenate(integers), 2))  # type: ignore[arg-type]
        return to_arrow(used).cast("string").to_pylist(), tail, head
    distinct, codes = encoded(ends)
    used, tail, head = _by_first_appearance(*np.split(codes, 2))
    return distinct.take(to_arrow(used)).to_pylist(), tail, head


def _by_first_appearance(tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, Ints, Ints]:
    """The distinct values, which are small, row by row; and the tails and the heads as places among them."""
    m, limit = len(tails), int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1

    def firsts(side: int) -> np.ndarray:
        found = np.full(limit, 2 * m, np.int32)
        np.minimum.at(found, (tails, heads)[side], np.arange(side, 2 * m, 2, dtype=np.int32))
        return found

    place = np.minimum(*in_parallel(firsts, (0, 1)))
    rows, is_head = np.divmod(np.sort(place[place < 2 * m]), 2)
    used = np.where(is_head, heads[rows], tails[rows])
    place[used] = np.arange(len(used))
    tail, head = in_parallel(place.take, (tails, heads))
    return used, tail, head


def _as_integers(chunk: Any) -> np.ndarray | None:
    """The labels as numbers, which are many times faster to tell apart, if each prints as its number: 7, not 007."""
    from pyarrow import compute as pc

    lengths = to_numpy(pc.binary_length(chunk))
    if lengths.max() > _MOST_DIGITS or not pc.all(pc.ascii_is_decimal(chunk)).as_py():
        return None
    has_zero = to_numpy(pc.starts_with(chunk, "0"))
    return None if (lengths[has_zero] > 1).any() else to_numpy(chunk.cast("int32"))
