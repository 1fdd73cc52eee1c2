"""JSON that is an array of arrays, but no list of edges: the successors of 0, 1, 2 and so on, or a matrix."""

from itertools import chain
from typing import Any

import numpy as np

from twoec.base.stopping import checked
from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import is_count
from twoec.formats.tables.matrix import edges_of
from twoec.formats.text import limits
from twoec.formats.text.json_text import TypedNumber
from twoec.formats.text.source import Source
from twoec.formats.values import typed_column
from twoec.graph import Columns

_LABEL_KEYS = ("labels", "nodes", "vertices", "names", "index")
_ENTRIES = {int, float, TypedNumber, bool, type(None)}


def _arrays(source: Source) -> tuple[list[list[Any]], list[str] | None]:
    """The rows, which may be the one such member of an object, and the labels beside them."""
    rows, labels = source.json, None
    if isinstance(rows, dict) and not {"edges", "links"}.intersection(map(str.lower, rows)):
        members = rows
        tables = [key for key, value in members.items() if _are_rows(value)]
        rows = members[tables[0]] if len(tables) == 1 and _is_name_of_rows(tables[0], members) else None
        labels = next((members[key] for key in _LABEL_KEYS if isinstance(members.get(key), list)), None)
    if not _are_rows(rows) or (
        labels and (len(set(map(str, labels))) != len(rows) or isinstance(labels[0], dict))
    ):
        raise GraphError("This JSON is not an array with an array for each vertex. Choose another format.")
    return rows, labels and list(map(str, labels))


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, list) for row in value)


def _is_name_of_rows(key: str, members: dict[str, Any]) -> bool:
    is_frame = key == "data" and members.get("columns", ()) == members.get("index")
    return is_frame or key.lower().startswith(("adj", "matrix", "graph", "succ"))


def _whole(item: Any) -> Any:
    digits = str(item).removesuffix(".0")
    return int(digits) if is_count(digits) else item


def _successors(rows: list[list[Any]]) -> tuple[list[list[int]], int]:
    """Without their weights, and the number of the first vertex."""
    limits.check_edges(sum(map(len, rows)))
    lists = [
        [_whole(item[0] if isinstance(item, list) and len(item) == 2 else item) for item in row]
        for row in checked(rows)
    ]
    if all(type(item) is int for row in lists for item in row):
        used = {item for row in lists for item in row}
        for first in (0, 1):
            if all(first <= item < first + len(rows) for item in used):
                return lists, first
    raise GraphError("The arrays do not hold the numbers of vertices. Choose another format.")


def are_lists(source: Source) -> bool:
    """Arrays of vertices that no list of edges would be: short, uneven or wide, with weights, or under a name."""
    rows, _ = _arrays(source)
    widths = set(map(len, rows))
    has_weights = any(isinstance(item, list) for row in rows[:1000] for item in row)
    if widths in ({2}, {3}) and not has_weights and isinstance(source.json, list):
        return False
    lists, first = _successors(rows)
    return min(widths) < 2 or all(len({v, *row}) > len(row) for v, row in enumerate(lists, first))


def read_lists(source: Source) -> RawEdges:
    rows, labels = _arrays(source)
    lists, first = _successors(rows)
    labels = labels or [str(v + first) for v in range(len(rows))]
    found = EdgeCollector()
    for label in labels:
        found.vertex(label)
    for tail, row in zip(labels, lists, strict=True):
        for head in row:
            found.edge(tail, labels[head - first])
    source.notices.append(f"Each array was read as the successors of one vertex, starting with {labels[0]}.")
    edges = found.finish(source.notices)
    if not any(isinstance(item, list) for row in rows for item in row):
        return edges
    weights = [item[1] if isinstance(item, list) else None for row in rows for item in row]
    plain = [float(weight) if isinstance(weight, float) else weight for weight in weights]
    return edges._replace(edge_columns=Columns({"weight": typed_column(plain)}))


def _square(source: Source) -> tuple[list[list[Any]], list[str] | None]:
    rows, labels = _arrays(source)
    if any(len(row) != len(rows) or not _ENTRIES.issuperset(map(type, row)) for row in rows):
        raise GraphError("This JSON is not a square matrix of numbers. Choose another format.")
    return rows, labels


def is_matrix(source: Source) -> bool:
    """A square that no list of edges would be: under a name, large, all 0 or 1, or empty on the diagonal."""
    rows, _ = _square(source)
    is_telling = set(chain(*rows)) <= {0, 1} or not any(row[v] for v, row in enumerate(rows))
    return isinstance(source.json, dict) or len(rows) > 4 or (len(rows) > 2 and is_telling)


def read_matrix(source: Source) -> RawEdges:
    rows, labels = _square(source)
    limits.check_matrix(len(rows))
    try:
        entries = np.array(rows, np.float64)
    except OverflowError:
        raise GraphError("The matrix holds a number with hundreds of digits. Correct it.") from None
    found = EdgeCollector()
    for label in labels or map(str, range(len(rows))):
        found.vertex(label)
    source.notices.append(
        "Each entry of the matrix other than zero was read as an edge from its row to its column."
    )
    return edges_of(found.finish(source.notices).labels, entries)
