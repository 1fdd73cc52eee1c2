"""Parallel edges would have the same name, so captions and pictures number them: "a → b (copy 2)"."""

import numpy as np

from twoec.graph import Digraph, naming


@naming.once_a_graph
def copy_numbers(graph: Digraph) -> np.ndarray:
    """For each edge, its place among those of the same name, from 1. It is 0 where no other has that name."""
    if not graph.has_parallel_edges():
        return np.zeros(graph.m, np.int8)
    name = np.array([graph.arcs.tail, graph.arcs.head])
    if naming.vertex_titles(graph) is not None and (streets := naming.edge_titles(graph)):
        name = np.vstack([name, np.unique(streets, return_inverse=True)[1]])
    order = np.lexsort(name)
    firsts = np.flatnonzero(np.r_[True, np.diff(name[:, order]).any(axis=0)])
    sizes = np.diff(firsts, append=graph.m)
    numbers = np.empty(graph.m, np.int32)
    numbers[order] = (np.arange(graph.m) - np.repeat(firsts, sizes) + 1) * np.repeat(sizes > 1, sizes)
    return numbers
