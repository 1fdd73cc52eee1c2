"""The one rule for repeated edges.

A format that declares its edges keeps them all. In a table or a plain list, rows that are alike in every cell are
one edge, and two opposite two-way rows are one street if their other cells agree.
"""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from twoec.formats.cells import WORTH_A_KERNEL
from twoec.graph import Columns
from twoec.kernels import Ints, Mask
from twoec.kernels.numbering import is_plainly_simple

_TELLS_DIRECTION = re.compile(
    r"reversed?|.*(?:direct|(?:one|two).?way|bearing|azimuth|heading|grade|incline|slope).*|(?:[xy]|lon|lat)[12]"
    r"|(?:from|to|start|end|source|target|src|dst|[uv])(?:[^a-z].*)?"
)
"""The columns in which the two directions of one street differ, such as osmnx's `reversed`, or `from_lon`."""
_ROW_ID = re.compile(r"key|(?:[fgu]|object|feature.?|edge.?|link.?|ogc_f)?id|index")


def repeated(tail: Ints, head: Ints, cells: Iterable[np.ndarray] = ()) -> Mask:
    if len(tail) >= WORTH_A_KERNEL and is_plainly_simple(int(max(tail.max(), head.max())) + 1, tail, head):
        return np.zeros(len(tail), np.bool_)
    return copy_numbers(tail, head, cells) > 0


def copy_numbers(tail: Ints, head: Ints, cells: Iterable[np.ndarray] = ()) -> Ints:
    """For each edge, how many earlier ones have its ends, and its value in each of the `cells`."""
    pairs, earlier = _joined(tail, head), np.zeros(len(tail), np.int32)
    # Most files repeat few edges or none, so a plain sort first finds the few that need comparing.
    ordered = np.sort(pairs)
    if len(twice := ordered[1:][ordered[1:] == ordered[:-1]]):
        suspects = np.flatnonzero(np.isin(tail, twice >> 32))
        suspects = suspects[np.isin(pairs[suspects], twice)]
        alike = _classes(pairs[suspects], (_codes(column[suspects], repr) for column in cells))
        earlier[suspects] = _ranks(alike)
    return earlier


def listed_both_ways(tail: Ints, head: Ints, two_way: Mask, columns: Columns) -> Mask:
    """The two-way rows for which another row is the same street, from its other end."""
    rows = np.flatnonzero(two_way)
    street, is_back = _joined(np.minimum(tail, head), np.maximum(tail, head))[rows], (tail > head)[rows]
    found = np.zeros(len(tail), np.bool_)
    if not _are_paired(street, is_back).any():
        return found
    codes = {
        name: _codes(column[rows], _either_way)
        for name, column in columns.items()
        if not _TELLS_DIRECTION.fullmatch(name.lower())
    }
    # A table that lists every street both ways gives each direction its own id, so there the ids tell the direction.
    without_ids = _classes(street, (codes[name] for name in codes if not _ROW_ID.fullmatch(name.lower())))
    lists_all = len(rows) > 2 and _are_paired(without_ids, is_back).all()
    found[rows] = lists_all or _are_paired(_classes(street, codes.values()), is_back)
    return found


def _either_way(value: Any) -> Any:
    """What a cell says, whichever end the street is listed from.

    A sum then differs in its last digits, and a line's points or a list's items come in another order.
    """
    if isinstance(value, float):
        return f"{value:.9g}"
    text = str(value)
    return tuple(sorted(re.split(r"\s*[,()\[\]]\s*", text))) if text.endswith((")", "]")) else text


def _are_paired(classes: np.ndarray, is_back: Mask) -> Mask:
    """Within a class, the k-th row of one direction is paired with the k-th of the other, if there is one."""
    sides = 2 * _classes(classes, ()) + is_back
    return np.less(_ranks(sides), np.bincount(sides, minlength=2 * len(sides))[sides ^ 1])


def _joined(high: np.ndarray, low: np.ndarray) -> np.ndarray:
    """One number for each pair of numbers below 2 ** 31."""
    pairs = high.astype(np.int64)
    pairs <<= 32
    pairs |= low
    return pairs


def _classes(first: np.ndarray, others: Iterable[np.ndarray]) -> np.ndarray:
    """Small numbers that are equal for the rows that agree in all these arrays."""
    classes = np.unique(first, return_inverse=True)[1]
    for codes in others:
        classes = np.unique(_joined(classes, codes), return_inverse=True)[1]
    return classes


def _ranks(classes: np.ndarray) -> np.ndarray:
    """How many earlier rows are in each row's class."""
    order, ranks = np.argsort(classes, kind="stable"), np.empty(len(classes), np.int64)
    ranks[order] = np.arange(len(classes)) - np.searchsorted(classes[order], classes[order])
    return ranks


def _codes(column: np.ndarray, key: Any) -> np.ndarray:
    """Numbers that are equal where the keys of the values are."""
    number: dict[Any, int] = {}
    values = [repr(value) if isinstance(value, list | dict) else value for value in column.tolist()]
    code = {value: number.setdefault(key(value), len(number)) for value in dict.fromkeys(values)}
    return np.fromiter(map(code.__getitem__, values), np.int64, len(values))
