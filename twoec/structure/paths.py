"""Edge-disjoint or vertex-disjoint paths, or the cut that rules them out (Menger's theorem)."""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs
from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.traversal import search_tree
from twoec.structure.dominators import roots_at


class Routes(NamedTuple):
    paths: list[list[int]]
    """As many edge-disjoint paths as there are, up to the number wanted, each a list of edges."""
    side: Mask
    """With fewer paths than wanted: a set around the source that just one edge of each path leaves."""


def reach(arcs: Arcs, source: int, keep: Mask = NO_MASK) -> tuple[Mask, Ints]:
    """The vertices that the source reaches by edges in `keep`, and the last edge of a shortest path to each."""
    last_edge = search_tree(*arcs.adjacency(keep), roots_at(source), NO_MASK, NO_MASK)
    reached = last_edge >= 0
    reached[source] = True
    return reached, last_edge


def tree_path(arcs: Arcs, last_edge: Ints, target: int) -> list[int]:
    """The edges from a tree's root to the target."""
    path = []
    while last_edge[target] >= 0:
        path.append(int(last_edge[target]))
        target = int(arcs.tail[path[-1]])
    return path[::-1]


def shortest_path(arcs: Arcs, source: int, target: int, keep: Mask = NO_MASK) -> list[int]:
    return tree_path(arcs, reach(arcs, source, keep)[1], target)


def path_vertices(arcs: Arcs, path: list[int]) -> list[int]:
    return [int(arcs.tail[path[0]]), *arcs.head[path].tolist()]


def disjoint_paths(arcs: Arcs, source: int, target: int, keep: Mask = NO_MASK, wanted: int = 2) -> Routes:
    """Augmenting paths between distinct vertices, over the edges in `keep` (default: all)."""
    flow = np.zeros(arcs.m, np.bool_)
    value = 0
    while value < wanted:
        residual = Arcs(arcs.n, np.where(flow, arcs.head, arcs.tail), np.where(flow, arcs.tail, arcs.head))
        side, last_edge = reach(residual, source, keep)
        if not side[target]:
            break
        flow[tree_path(residual, last_edge, target)] ^= True
        value += 1
    paths = []
    for _ in range(value):
        paths.append(shortest_path(arcs, source, target, flow))
        flow[paths[-1]] = False
    return Routes(paths, side)


def split(arcs: Arcs) -> Arcs:
    """Each vertex v as an edge from its entrance v to its exit n + v. These edges follow the graph's own."""
    vertices = np.arange(arcs.n, dtype=np.int32)
    n = np.int32(arcs.n)
    return Arcs(2 * arcs.n, np.append(arcs.tail + n, vertices), np.append(arcs.head, vertices + n))


def vertex_disjoint_paths(
    arcs: Arcs, source: int, target: int, keep: Mask = NO_MASK
) -> tuple[list[list[int]], int | None]:
    """Up to two paths that share no edge and no inner vertex; and, if that is what stops a second, a vertex on all.

    They are edge-disjoint paths in the `split` graph, where every second edge stands for a vertex.
    """
    n = arcs.n
    usable = np.append(keep, np.ones(n, np.bool_)) if len(keep) else NO_MASK
    paths, side = disjoint_paths(split(arcs), n + source, target, usable)
    narrow = np.flatnonzero(side[:n] & ~side[n:]).tolist() if len(paths) == 1 else []
    return [path[::2] for path in paths], next(iter(narrow), None)


def leaving(arcs: Arcs, side: Mask) -> Mask:
    """The edges from a vertex set to the rest."""
    return side[arcs.tail] & ~side[arcs.head]
