"""What each single failure does to the strongly connected components, all in O(m log n).

This follows Georgiadis, Italiano and Parotsidis, "Strong Connectivity in Directed Graphs under Failures, with
Applications". Within one component, let A be the vertices that the start no longer reaches, and B those that no
longer reach it. Each is a subtree of a dominator tree, less its root if a vertex failed. The parts within A are
the loops whose head is in A and whose next loop's head is not; so too in B; and all the rest is one part. A part
within both is counted twice, so those are summed over a rectangle of the two preorders, and taken off.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs
from twoec.kernels import Ints
from twoec.kernels.auxiliary import tree_preorder
from twoec.kernels.loops import corner_sums, subtree_maxima
from twoec.structure.dominators import dominators_and_loops


class Failures(NamedTuple):
    """One entry for each strong bridge, or each strong articulation point, worst first."""

    failed: np.ndarray
    parts: np.ndarray
    largest: np.ndarray
    pairs_lost: np.ndarray

    def worst(self, count: int) -> "Failures":
        return Failures(*(column[:count] for column in self))


def _pairs(size: np.ndarray) -> np.ndarray:
    return size * (size - 1) // 2


class _Direction:
    """The dominator forest and the loops, with or against the edges."""

    def __init__(self, arcs: Arcs, roots: Ints, of_vertices: bool, counts: Ints) -> None:
        self.dominators, header = dominators_and_loops(arcs, roots)
        idom, order, n = self.dominators.idom, self.dominators.order, arcs.n
        by_loop, place, size = tree_preorder(order, header)
        before = np.append(0, np.cumsum(counts[by_loop])).astype(np.int32)
        loop = before[place + size] - before[place]
        _, self.first, size = self.dominators.preorder()
        self.end = self.first + size
        self.largest = subtree_maxima(order, idom, loop)
        # A loop is a part for each subtree that holds `enters` and not `leaves`; -1 is in none.
        self.enters, self.leaves = idom, np.where(header >= 0, idom[header], -1)
        if not of_vertices:
            self.largest = np.maximum(self.largest, loop)
            is_above = (header >= 0) & (self.first[header] <= self.first) & (self.first < self.end[header])
            self.enters, self.leaves = np.arange(n, dtype=np.int32), np.where(is_above, header, self.leaves)
        self.loop = loop.astype(np.int64)

    def points(self, loops: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """In preorder: a place, the loop that is added or taken off there, and its count, size and pairs."""
        at = np.concatenate([self.enters[loops], self.leaves[loops]])
        real = np.flatnonzero(at >= 0)
        real = real[np.argsort(self.first[at[real]])]
        which, sign = loops[real % max(1, len(loops))], np.where(real < len(loops), 1, -1)
        size = self.loop[which]
        return (
            self.first[at[real]],
            which,
            np.column_stack([sign * (size > 0), sign * size, sign * _pairs(size)]),
        )

    def within(self, tops: np.ndarray) -> np.ndarray:
        """The count, size and pairs of the parts in the subtree of each vertex, or zeros for -1."""
        places, _, weights = self.points(np.flatnonzero(self.enters != self.leaves))
        before = np.vstack([np.zeros(3, np.int64), np.cumsum(weights, axis=0)])
        count = np.append(0, np.cumsum(np.bincount(places, minlength=len(self.first))))
        return (before[count[self.end[tops]]] - before[count[self.first[tops]]]) * (tops >= 0)[:, None]


def _within_both(
    ahead: _Direction, back: _Direction, a: np.ndarray, b: np.ndarray, of_vertices: bool
) -> np.ndarray:
    sums, asked = np.zeros((len(a), 3), np.int64), np.flatnonzero((a >= 0) & (b >= 0))
    places, loops, weights = ahead.points(np.flatnonzero(ahead.enters != ahead.leaves))
    edges = np.concatenate([ahead.end[a[asked]], ahead.first[a[asked]]])
    low, high = np.tile(back.first[b[asked]] + np.int32(of_vertices), 2), np.tile(back.end[b[asked]], 2)
    order = np.argsort(edges)
    corners = np.empty((len(edges), 3), np.int64)
    corners[order] = corner_sums(
        len(back.first), places, back.first[loops], weights, edges[order], low[order], high[order]
    )
    sums[asked] = corners[: len(asked)] - corners[len(asked) :]
    return sums


def failures(arcs: Arcs, of_vertices: bool = False, terminals: Ints | None = None) -> Failures:
    """With `terminals`, only they count in a part, and a failure that parts none of them has no entry."""
    components = arcs.strong_components()
    source, roots = np.flatnonzero(arcs.within(components)), components.leaders()
    arcs = arcs.only(source)
    counts = np.full(arcs.n, terminals is None, np.int32)
    if terminals is not None:
        counts[terminals] = 1
    sizes = np.bincount(components.of[counts > 0], minlength=components.limit)
    ahead, back = (_Direction(way, roots, of_vertices, counts) for way in (arcs, arcs.reversed()))
    if of_vertices:
        a, b = (np.where(side.end - side.first > 1, np.arange(arcs.n), -1) for side in (ahead, back))
        failed = np.flatnonzero((a >= 0) | (b >= 0))
        a, b, whole = a[failed], b[failed], sizes[components.of[failed]] - counts[failed]
    else:
        failed = np.union1d(ahead.dominators.bridges(), back.dominators.bridges())
        a, b = (
            np.where(side.dominators.below_bridge()[end] & (side.dominators.blue[end] == failed), end, -1)
            for side, end in ((ahead, arcs.head[failed]), (back, arcs.tail[failed]))
        )
        whole, failed = sizes[components.of[arcs.tail[failed]]], source[failed].astype(np.int32)
    count, size, pairs = (ahead.within(a) + back.within(b) - _within_both(ahead, back, a, b, of_vertices)).T
    rest = whole - size
    largest = np.maximum(rest, np.maximum(ahead.largest[a] * (a >= 0), back.largest[b] * (b >= 0)))
    parts, lost = count + (rest > 0), _pairs(whole) - pairs - _pairs(rest)
    worst = np.argsort(-lost, kind="stable")[: np.count_nonzero(lost)]
    return Failures(failed[worst], parts[worst], largest[worst], lost[worst])
