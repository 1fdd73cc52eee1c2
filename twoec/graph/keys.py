"""The keys of a graph's edges: a multigraph's, which tell parallel edges apart, or the ids that a file gave them."""

from __future__ import annotations

from collections import defaultdict
from itertools import count
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twoec.graph.digraph import Digraph

MARK = "twoec."
"""A name in `graph_data` that begins so records how the graph's file was written, and is not the user's data."""
KEYS_ARE_IDS = f"{MARK}keys_are_ids"


def users_data(graph: Digraph) -> dict[str, Any]:
    return {name: value for name, value in (graph.graph_data or {}).items() if not str(name).startswith(MARK)}


def has_multigraph_keys(graph: Digraph) -> bool:
    return graph.edge_keys is not None and KEYS_ARE_IDS not in (graph.graph_data or {})


def is_multigraph(graph: Digraph) -> bool:
    return has_multigraph_keys(graph) or graph.has_parallel_edges()


def distinct_keys(graph: Digraph) -> list[Any]:
    """Each edge's key, or a free number if it has none or an earlier edge has the same, as its way back may.

    networkx and Graphviz would merge such edges. Only a multigraph's keys may recur, between other ends.
    """
    keys = [None] * graph.m if graph.edge_keys is None else graph.edge_keys.tolist()
    scopes = graph.edges if has_multigraph_keys(graph) else [None] * graph.m
    owner: dict[tuple[Any, str], int] = {}
    lacking = [
        e for e, key in enumerate(keys) if key is None or owner.setdefault((scopes[e], str(key)), e) != e
    ]
    numbers: dict[Any, count[int]] = defaultdict(count)
    for e in lacking:
        keys[e] = next(key for key in numbers[scopes[e]] if (scopes[e], str(key)) not in owner)
    return keys
