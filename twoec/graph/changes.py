"""Changes to a graph that keep its columns with the edges and vertices that they describe."""

import numpy as np

from twoec.graph.arcs import Arcs
from twoec.graph.columns import appended
from twoec.graph.digraph import Digraph


def with_edges(graph: Digraph, ends: np.ndarray) -> Digraph:
    """The graph with a new edge for each (tail, head) row of vertex numbers. Their columns are blank."""
    tail, head = np.asarray(ends, np.int32).reshape(-1, 2).T
    arcs = Arcs(graph.n, np.append(graph.arcs.tail, tail), np.append(graph.arcs.head, head))
    return graph.rebuilt(graph.labels, arcs, slice(None), appended(graph.m, len(tail)))


def without_isolated(graph: Digraph, but: np.ndarray | None = None) -> Digraph:
    """Without the vertices that have no edge, except those in `but`."""
    stays = np.zeros(graph.n, np.bool_)
    stays[graph.arcs.tail] = stays[graph.arcs.head] = stays[[] if but is None else but] = True
    return graph.induced(stays)
