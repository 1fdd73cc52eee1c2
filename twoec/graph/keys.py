"""The keys of a graph's edges: a multigraph's, which tell parallel edges apart, or the ids that a file gave them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import count
from typing import Any, Protocol

import numpy as np

MARK = "twoec."
"""A name in `graph_data` that begins so records how the graph's file was written, and is not the user's data."""
KEYS_ARE_IDS = f"{MARK}keys_are_ids"


class Keyed(Protocol):
    """What this module needs of a Digraph, which imports it."""

    @property
    def edges(self) -> list[tuple[Any, Any]]: ...
    @property
    def edge_keys(self) -> np.ma.MaskedArray | None: ...
    @property
    def graph_data(self) -> Mapping[str, Any] | None: ...
    def has_parallel_edges(self) -> bool: ...


def users_data(graph: Keyed) -> dict[str, Any]:
    return {name: value for name, value in (graph.graph_data or {}).items() if not str(name).startswith(MARK)}


def has_multigraph_keys(graph: Keyed) -> bool:
    return graph.edge_keys is not None and KEYS_ARE_IDS not in (graph.graph_data or {})


def is_multigraph(graph: Keyed) -> bool:
    return has_multigraph_keys(graph) or graph.has_parallel_edges()


def distinct_keys(graph: Keyed) -> list[Any]:
    """Each edge's key, or a free number if it has none or an earlier edge has the same, as its way back may.

    networkx and Graphviz would merge such edges. Only a multigraph's keys may recur, between other ends.
    """
    pairs = graph.edges
    keys = [None] * len(pairs) if graph.edge_keys is None else graph.edge_keys.tolist()
    scopes = pairs if has_multigraph_keys(graph) else [None] * len(pairs)
    owner: dict[tuple[Any, str], int] = {}
    lacking = [
        e for e, key in enumerate(keys) if key is None or owner.setdefault((scopes[e], str(key)), e) != e
    ]
    numbers: dict[Any, count[int]] = defaultdict(count)
    for e in lacking:
        keys[e] = next(key for key in numbers[scopes[e]] if (scopes[e], str(key)) not in owner)
    return keys
