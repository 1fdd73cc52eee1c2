"""The cuts whose edges all share one end. They are the first rows of Match and Exact.

Three kinds of cut have all their edges end at a vertex v, and each kind lies within the one before:

- v alone;
- the vertices that v dominates, which every path from outside enters through v;
- the complement of a set that can be left only towards v. Those are sinks among v's children in the
  reverse dominator tree.

Each needs two edges if it parts v from another of its class, and otherwise one. The reverse graph gives the
same for the edges that leave v. Among nested cuts, the ones that ask for most become the rows.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Adjacency, Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.kernels.covering import (
    FROM_BELOW,
    FROM_DOMINATOR,
    derived_tails,
)
from twoec.structure.dominators import dominate


class _TreeCuts(NamedTuple):
    """What one dominator tree shows."""

    from_outside: Mask
    """The edges that enter the set of vertices which their head dominates."""
    outside_need: np.ndarray
    """For each vertex, how many such edges must enter it."""
    source: Ints
    """For an edge into a set that only its tail leads to, the number of that set, and otherwise -1."""
    source_need: np.ndarray


def tree_cuts(arcs: Arcs, out: Adjacency, into: Adjacency, roots: Ints, classes: Partition) -> _TreeCuts:
    tree = dominate(out, into, roots)
    preorder, place, size = tree.preorder()
    derived = derived_tails(*out, preorder, tree.idom)
    first, last = np.full(classes.limit, arcs.n, np.int32), np.zeros(classes.limit, np.int32)
    np.minimum.at(first, classes.of, place)
    np.maximum.at(last, classes.of, place)
    has_mate_outside = (first[classes.of] < place) | (last[classes.of] >= place + size)

    siblings = Arcs(arcs.n, derived, arcs.head).only(derived >= 0)
    groups = siblings.strong_components()
    is_source = np.ones(arcs.n, np.bool_)
    is_source[groups.of[siblings.head[~siblings.within(groups)]]] = False
    edges = np.flatnonzero(derived == FROM_DOMINATOR)
    edges = edges[is_source[groups.of[arcs.head[edges]]]]
    source, source_need = np.full(arcs.m, -1, np.int32), np.zeros(arcs.n, np.int32)
    source[edges] = groups.of[arcs.head[edges]]
    source_need[source[edges]] = 1
    mates = groups.of[(classes.of == classes.of[tree.idom]) & (tree.idom >= 0)]
    source_need[mates] *= 2
    return _TreeCuts(derived != FROM_BELOW, (tree.idom >= 0) * (1 + has_mate_outside), source, source_need)


class Nest:
    """The cuts whose edges share their tail, or those whose edges share their head.

    They are numbered in three layers of n, one for each kind of cut in the module's docstring. The edges of a
    cut are among those of its `parent`, and `innermost` gives the smallest cut that holds each edge.
    """

    def __init__(self, ends: Ints, demand: np.ndarray, own: _TreeCuts, opposite: _TreeCuts) -> None:
        n = self.n = len(demand)
        self.innermost = ends + np.int32(n) * own.from_outside
        self.need = np.concatenate([demand, own.outside_need, opposite.source_need]).astype(np.int32)
        self.parent = np.tile(np.arange(n, dtype=np.int32), 3)
        edges = np.flatnonzero(opposite.source >= 0)
        sinks = 2 * n + opposite.source[edges]
        self.parent[sinks] = self.innermost[edges]
        self.innermost[edges] = sinks

    def _layers(self) -> tuple[slice, slice]:
        return slice(2 * self.n, None), slice(self.n, 2 * self.n)

    def count(self, edges: Mask | slice) -> np.ndarray:
        count = np.bincount(self.innermost[edges], minlength=3 * self.n)
        for layer in self._layers():
            np.add.at(count, self.parent[layer], count[layer].copy())
        return count

    def full(self) -> Mask:
        """The edges of the cuts that need every edge they have."""
        is_full = self.count(slice(None)) == self.need
        for layer in self._layers()[::-1]:
            is_full[layer] |= is_full[self.parent[layer]]
        return is_full[self.innermost]

    def rows(self, forced: Mask) -> tuple[Ints, np.ndarray]:
        """Choose cuts that share no edge as the rows.

        Returns the row of each edge (numbered from 1, with 0 for none), and how many edges each row needs
        besides the forced ones.
        """
        lacking, below = np.maximum(0, self.need - self.count(forced)), np.zeros(3 * self.n, np.int64)
        for layer in self._layers():
            np.add.at(below, self.parent[layer], np.maximum(lacking[layer], below[layer]))
        chosen = np.where(lacking > below, np.arange(1, 3 * self.n + 1, dtype=np.int32), 0)
        for layer in self._layers()[::-1]:
            outer = chosen[self.parent[layer]]
            chosen[layer] = np.where(outer > 0, outer, chosen[layer])
        is_row = np.append(False, chosen == np.arange(1, 3 * self.n + 1))
        return np.cumsum(is_row, dtype=np.int32)[chosen][self.innermost], lacking[is_row[1:]]
