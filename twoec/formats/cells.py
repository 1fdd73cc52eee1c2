"""Columns of text in pyarrow arrays, where millions of cells need no Python objects.

pyarrow imports pandas as soon as it is given a Python list or scalar, which would double the wait for a small
file. So arrays are passed to and from it only through these functions.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from typing import Any, TypeVar

import numpy as np

from twoec.kernels import Ints, Mask
from twoec.kernels.numbering import renumber

Cells = Any
"""A pyarrow ChunkedArray of strings. A blank is the empty string."""

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_THREADS = 2
WORTH_A_KERNEL = 200_000
"""Rows. Below this, loading numba costs more than it saves."""


def in_parallel(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """pyarrow releases the GIL, so the parts of a large file are worked on side by side, each as soon as it is made."""
    running: list[Future[_Result]] = []
    with ThreadPoolExecutor(_THREADS, "twoec-reading") as pool:
        for item in items:
            running.append(pool.submit(copy_context().run, work, item))  # the context holds the way to cancel
            if len(running) > 2 * _THREADS:
                running[-2 * _THREADS - 1].result()
        return [each.result() for each in running]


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
    offsets = [_offsets(chunk) for chunk in cells.chunks if len(chunk)]
    return np.concatenate([np.zeros(0, np.bool_), *(each[1:] == each[:-1] for each in offsets)])


def encoded(cells: Any) -> tuple[Any, Ints]:
    """The distinct values, and each one's place among them."""
    found = (cells if len(cells) else cells_of([])).combine_chunks().dictionary_encode()
    return found.dictionary, to_numpy(found.indices)


def respelled(cells: Cells, spelling: Callable[[str], str]) -> Cells:
    distinct, codes = encoded(cells)
    return cells_of(map(spelling, distinct.to_pylist())).take(to_arrow(codes))


def characters(chunk: Any) -> np.ndarray:
    """The bytes of all the cells in one chunk."""
    first, last = _offsets(chunk)[[0, -1]]
    return np.frombuffer(chunk.buffers()[2] or b"", np.uint8)[first:last]


def _offsets(chunk: Any) -> Ints:
    return np.frombuffer(chunk.buffers()[1], np.int32, len(chunk) + 1, 4 * chunk.offset)


def are_unsigned(chunk: Any, lowest: str) -> bool:
    """Whether each cell has only the characters from `lowest` to 9, and none is a code such as 007."""
    text, offsets = characters(chunk), _offsets(chunk)
    if not (offsets[1:] > offsets[:-1]).all() or text.min() < ord(lowest) or text.max() > ord("9"):
        return False
    zeros = np.flatnonzero(text.take(offsets[:-1] - offsets[0]) == ord("0"))
    seconds = offsets[zeros] + 1
    return not (text[seconds[seconds < offsets[zeros + 1]] - offsets[0]] >= ord("0")).any()


def numbered(tails: Cells, heads: Cells) -> tuple[list[str], Ints, Ints]:
    """The labels in the order in which the rows first name them, and each row's ends as places among them."""
    ends, m = joined([tails, heads]), len(tails)
    if m < WORTH_A_KERNEL:
        distinct, codes = encoded(ends.take(to_arrow(np.arange(2 * m).reshape(2, m).T.ravel())))
        return distinct.to_pylist(), codes[0::2].copy(), codes[1::2].copy()

    # Numbers are many times faster to tell apart than texts.
    def as_integers(chunk: Any) -> np.ndarray | None:
        with suppress(ValueError):
            if are_unsigned(chunk, "0") and (numbers := to_numpy(chunk.cast("int32"))).max() < 8 * m:
                return numbers
        return None

    integers = [part for part in in_parallel(as_integers, ends.chunks) if part is not None]
    distinct, codes = (None, np.concatenate(integers)) if len(integers) == ends.num_chunks else encoded(ends)
    tail, head = np.split(np.require(codes, requirements="W"), 2)
    used = to_arrow(renumber(tail, head, int(max(tail.max(), head.max())) + 1))
    return (used.cast("string") if distinct is None else distinct.take(used)).to_pylist(), tail, head
