"""What a graph knows about its drawn edges, for the player: their streets, their courses and a few columns."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from twoec.graph import Digraph, geography
from twoec.graph.earth import edge_courses, geometry_column
from twoec.graph.naming import edge_titles, once_a_graph
from twoec.stopping import checkpoint

_MOST_EDGES = 60_000
"""With more, reading the courses and sending the columns would hold up every picture."""
_MOST_COLUMNS = 6
_MOST_KINDS = 16
"""Different values in a column of text that is worth colouring by."""
_CHORD = 200
"""A course is sent in whole units, of which the straight line between its ends has this many."""
_NOT_MEASURES = {"u", "v", "key", "id", "fid", "osmid", "from", "to", "source", "target", "name"}


def edge_data(graph: Digraph, drawn: np.ndarray) -> dict[str, Any] | None:
    """Each table has its different `values` once, and `of` says which of them each of the `edges` has."""
    if not graph.edge_columns or len(drawn) > _MOST_EDGES:
        return None
    edges = drawn.tolist()
    titles, bends = edge_titles(graph), _bends(graph)
    columns = [
        {"name": str(name), **table}
        for name, column in graph.edge_columns.items()
        if str(name).lower() not in _NOT_MEASURES
        and name != geometry_column(graph.edge_columns)
        and (table := _column_table(column[drawn].tolist()))
    ]
    return {
        "edges": edges,
        "titles": _table(titles[e] for e in edges) if titles else None,
        "courses": _table(bends[e] for e in edges) if any(bends) else None,
        "columns": columns[:_MOST_COLUMNS],
    }


def _table(values: Iterable[Hashable]) -> dict[str, Any]:
    places: dict[Hashable, int] = {}
    of = [places.setdefault(value, len(places)) for value in values]
    return {"values": list(places), "of": of}


def _column_table(values: list[Any]) -> dict[str, Any] | None:
    """None unless the values differ, and are numbers or a few kinds of text."""
    values = [None if isinstance(value, float) and not math.isfinite(value) else value for value in values]
    if is_numeric := all(type(value) in (int, float) for value in values if value is not None):
        values = [float(f"{value:.5g}") if isinstance(value, float) else value for value in values]
    else:
        values = [None if value is None else str(value)[:60] or None for value in values]
    kinds = Counter(value for value in values if value is not None)
    if len(kinds) < 2 or (not is_numeric and (len(kinds) > _MOST_KINDS or max(kinds.values()) < 2)):
        return None
    return {"isNumeric": is_numeric, **_table(values)}


@once_a_graph
def _bends(graph: Digraph) -> list[tuple[int, ...]]:
    """For each edge, where its course turns: how far along, and how far aside of, the line between its ends.

    The line runs from the end with the lower number, so the two directions of a street share one entry.
    """
    if graph.positions is None or graph.m > _MOST_EDGES or geometry_column(graph.edge_columns) is None:
        return []
    aspect = geography.aspect(graph.positions)
    places = (graph.positions @ (aspect, 1j)).tolist()
    found = []
    for course, (u, v) in zip(edge_courses(graph), graph.arcs.pairs(), strict=True):
        checkpoint()
        points = (course @ (aspect, -1j)).tolist()
        found.append(_turns(points if u < v else points[::-1], places[min(u, v)], places[max(u, v)]))
    return found


def _turns(points: list[complex], start: complex, end: complex) -> tuple[int, ...]:
    """Nothing for a straight course, or for one whose vertices have been moved away from its ends."""
    if start == end or not abs(points[0] - start) + abs(points[-1] - end) < 0.05 * abs(end - start):
        return ()
    along = [(point - start) / (end - start) * _CHORD for point in points]
    kept = [along[0]]
    for point, following in pairwise(along[1:]):
        ahead = following - kept[-1]
        if not ahead or abs(((point - kept[-1]) * ahead.conjugate()).imag) > abs(ahead):
            kept.append(point)
    return tuple(round(part) for point in kept[1:] for part in (point.real, point.imag))
