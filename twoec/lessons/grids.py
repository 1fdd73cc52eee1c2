"""The grids whose edges the lessons' practice graphs are drawn from."""

import string

import numpy as np

from twoec.graph import Arcs, Digraph


def grid_arcs(places: np.ndarray, slope: int | np.ndarray = -1) -> Arcs:
    """Edges both ways between neighbouring places. Each square has one diagonal, of this slope, so no edges cross."""
    apart = places[:, None] - places
    is_near = (np.abs(apart).sum(axis=2) == 1) | (apart.prod(axis=2) == slope)
    return Arcs(len(places), *np.array(np.nonzero(is_near), np.int32))


def lettered_graph(arcs: Arcs, positions: np.ndarray, start: int = 0) -> Digraph:
    return Digraph(list(string.ascii_lowercase[: arcs.n]), arcs, positions=positions, start=start)
