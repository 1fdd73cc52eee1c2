"""A two-way street is two edges. This module pairs them, and gives a new direction of a street its columns."""

import re
from collections import defaultdict
from typing import Any

import numpy as np

from twoec.graph import earth, geography, naming
from twoec.graph.columns import Columns, column_of, plain_name
from twoec.graph.digraph import Digraph
from twoec.kernels import Mask

_HEAD_WORDS = {"from": "to", "source": "target", "src": "dst", "start": "end", "origin": "destination"}
_HEAD_WORDS |= {"u": "v", "tail": "head", "f": "t", "1": "2"}
_DETAIL = "(?:[xyz]|lon|lng|long|longitude|lat|latitude|node|junction|osm)?(?:id|coord|name(?!1))?"
_OF_THE_TAIL = re.compile(f"({_DETAIL})({'|'.join(_HEAD_WORDS)})({_DETAIL})")
"""Such as `u`, `from_lon` or `x1`, without punctuation. `start_date` and `name1` are about the whole street."""
_TURNED: dict[str, tuple[str, Any]] = {"reversed": ("b", np.logical_not), "grade": ("if", np.negative)}
_TURNED["bearing"] = "if", lambda degrees: (degrees + 180) % 360
"""osmnx's columns that depend on the direction: the kinds of their values, and how to turn those."""


@naming.once_a_graph
def has_streets(graph: Digraph) -> bool:
    """Whether the graph lies on a map, or its edges have names like those of streets."""
    is_map = graph.positions is not None and geography.is_map(graph.positions)
    return is_map or naming.has_street_names(graph)


@naming.once_a_graph
def opposites(graph: Digraph) -> np.ndarray:
    """For each edge, the other direction of its street, or -1. The two have the same ends, name and course."""
    found, waiting = np.full(graph.m, -1), defaultdict[tuple[Any, ...], list[int]](list)
    if not has_streets(graph):
        return found
    blanks, geometry = [""] * graph.m, earth.geometry_column(graph.edge_columns)
    lines = blanks if geometry is None else graph.edge_columns[geometry].tolist()
    names = naming.edge_titles(graph) or blanks
    for e, (u, v) in enumerate(np.column_stack(graph.arcs[1:]).tolist()):
        bends = frozenset(point for part in earth.parts_of_line(lines[e]) for point in part[1:-1])
        if others := waiting.get((v, u, names[e], bends)):
            found[e], found[others[0]] = others[0], e
            del others[0]
        else:
            waiting[u, v, names[e], bends].append(e)
    return found


def one_for_each_street(graph: Digraph, edges: Mask) -> np.ndarray:
    """The numbers of the edges in a mask, without the second direction of a street that has both there."""
    return np.flatnonzero(edges & ~(with_opposite_in(graph, edges) & (opposites(graph) < np.arange(graph.m))))


def with_opposite_in(graph: Digraph, edges: Mask) -> Mask:
    """A mask of the edges whose other direction is in the mask `edges`."""
    return np.append(edges, False)[opposites(graph)]


def turned_round(columns: Columns) -> Columns:
    """The columns of edges that run the other way along the same streets."""
    turned, names = dict(columns), {plain_name(name): name for name in columns}
    for plain, name in names.items():
        end = _OF_THE_TAIL.fullmatch(plain)
        if end and (other := names.get(end[1] + _HEAD_WORDS[end[2]] + end[3])):
            turned[name], turned[other] = columns[other], columns[name]
        elif plain in _TURNED and columns[name].dtype.kind in _TURNED[plain][0]:
            turned[name] = _TURNED[plain][1](columns[name])
    if (geometry := earth.geometry_column(columns)) is not None:
        turned[geometry] = column_of(list(map(earth.reversed_line, columns[geometry].tolist())))
    return Columns(turned)
