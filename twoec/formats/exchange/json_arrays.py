"""JSON that is an array of arrays, but no list of edges: the successors of 0, 1, 2 and so on, or a matrix."""

from itertools import chain
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.collecting import with_column
from twoec.formats.edges import RawEdges
from twoec.formats.labels import numerals
from twoec.formats.tables.matrix import edges_of
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.values import is_count

_NAMES_OF_LABELS = ("labels", "nodes", "vertices", "names", "index")


def _arrays(source: Source) -> tuple[list[list[Any]], list[str]]:
    """The rows, which may be a member of an object; and the labels beside them, if any."""
    rows, labels = source.json, list[Any]()
    if isinstance(rows, dict) and not {"edges", "links"}.intersection(map(str.lower, rows)):
        labels = next((rows[key] for key in _NAMES_OF_LABELS if key in rows), [])
        names = ("adj", "matrix", "graph", "succ", *["data"] * (rows.get("columns") == labels))
        rows = next((rows[key] for key in rows if key.lower().startswith(names)), None)
    are_rows = isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows)
    are_labels = isinstance(labels, list) and all(isinstance(label, str | int) for label in labels)
    if not are_rows or not are_labels or len(set(map(str, labels))) not in (0, len(rows)):
        raise GraphError("This JSON is not an array with an array for each vertex. Choose another format.")
    return rows, [str(label).encode(errors="replace").decode() for label in labels]


def are_lists(source: Source) -> bool:
    """Arrays of vertices that no list of edges would be: short, uneven or wide, with weights, or under a name."""
    rows, _ = _arrays(source)
    widths = set(map(len, rows))
    has_weights = any(isinstance(item, list) for row in rows[:1000] for item in row)
    if widths in ({2}, {3}) and not has_weights and isinstance(source.json, list):
        return False
    edges = read_lists(source)
    return min(widths) < 2 or not (edges.tail == edges.head).any()


def read_lists(source: Source) -> RawEdges:
    rows, labels = _arrays(source)
    limits.check_edges(sum(map(len, rows)))
    pairs = [item if isinstance(item, list) and len(item) == 2 else [item, None] for item in chain(*rows)]
    words = [str(head).removesuffix(".0") for head, _ in pairs]
    head = np.array([int(word) if is_count(word) else -1 for word in words], np.int64)
    first = int(head.max(initial=0) == len(rows))
    if not ((first <= head) & (head < first + len(rows))).all():
        raise GraphError("The arrays do not hold the numbers of vertices. Choose another format.")
    tail = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    edges = RawEdges(labels or numerals(len(rows), first), tail, head - first, is_declared=True)
    return with_column(edges, "weight", [None if weight is None else str(weight) for _, weight in pairs])


def _square(source: Source) -> tuple[np.ndarray, list[str]]:
    rows, labels = _arrays(source)
    if any(len(row) != len(rows) or not all(isinstance(x, int | float | None) for x in row) for row in rows):
        raise GraphError("This JSON is not a square matrix of numbers. Choose another format.")
    limits.check_matrix(len(rows))
    try:
        return np.nan_to_num(np.array(rows, np.float64), posinf=0), labels
    except OverflowError:
        raise GraphError("The matrix holds a number with hundreds of digits. Correct it.") from None


def is_matrix(source: Source) -> bool:
    """A square that no list of edges would be: under a name, large, all 0 or 1, or empty on the diagonal."""
    entries, _ = _square(source)
    is_telling = np.isin(entries, (0, 1)).all() or not entries.diagonal().any()
    return isinstance(source.json, dict) or len(entries) > 4 or (len(entries) > 2 and bool(is_telling))


def read_matrix(source: Source) -> RawEdges:
    entries, labels = _square(source)
    source.notices.append("The JSON was read as an adjacency matrix, with edges from rows to columns.")
    return edges_of(labels or numerals(len(entries), 0), entries)
