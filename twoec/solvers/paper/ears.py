"""A strongly connected spanning subgraph within 3/2 of Match's bound, in polynomial time.

It starts from a cover: edges that include one out of every vertex set whose leaving edges all share a tail, or
all share a head. Match's flow finds such a cover with no more edges than the optimum. Cycles are then contracted
until one vertex is left. With c cycles that keeps n - 1 + c edges.

A vertex is *rich* if it is the root 0, has two cover edges out, or was made by a contraction. Any other is *poor*,
and its one cover edge leads to its *successor*. The tally

    2 (cycles so far) + 2 (rich vertices) + (poor vertices) + (cover edges from rich to poor)

begins at no more than 3 |cover| - 2n + 2, and ends at 2c + 2. No step raises it, so n - 1 + c < 3/2 |cover|.
A contraction adds 4, for the cycle and the new rich vertex, so a step must take away 4 or more. Each rich vertex
on the cycle gives 2. A poor one gives 1, unless its successor is poor and off the cycle.

There is always such a step:

1. The successor of a poor vertex v reaches every other vertex without v. Otherwise only v would have edges out of
   the set of v and all that it so reaches, and none of them is in the cover.
2. So a cover edge from a rich vertex to a poor v lies on a cycle with v's successor next. That gives 2 + 1 + 1.
3. If there is no such edge, the cover's edges into poor vertices come from poor ones, and form disjoint *rings*.
   A ring of four or more gives 4.
4. Otherwise all rings are pairs and triangles. A cycle gets 2 from a pair that it holds, 3 from a triangle that
   it holds, and 1 from any other triangle that it meets: if in one vertex, by contracting the triangle as well.
5. Every other vertex reaches the predecessor of v on its ring without v. Otherwise the edges out of those that do
   not would all enter v, and none of them is in the cover.
6. If a neighbour of the root is rich, a cycle holds both. If it is in a pair, a cycle holds the root and the
   pair, by 1 or 5. Either gives 2 + 2.
7. Otherwise take a triangle T that the root has an edge to. By 5, two of its vertices are *entries*, and by 1, two
   are *exits*: they have a path from the root, or to it, that meets T nowhere else. If an exit has no edge to the
   root, its path ends through another triangle, and a cycle meets the root and both triangles: 2 + 1 + 1.
   If both have such an edge, one precedes an entry, and a cycle holds the root and all of T: 2 + 3.

Vetta, and Berman, DasGupta and Karpinski, also reach 3/2 from a matching bound.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.structure.paths import reach, tree_path

_ROOT = 0


def within_three_halves(arcs: Arcs, cover: Mask, control: Control) -> Mask | None:
    """The edges to keep, or None if stopped. The graph is strongly connected, and has no loops."""
    graph, kept = _Contracted(arcs, cover), np.zeros(arcs.m, np.bool_)
    while graph.arcs.tail.any():
        for edges in graph.steps():
            if control.should_stop():
                return None
            if edges:
                break
        assert edges, "the cover misses a cut"
        kept[edges] = True
        graph.contract(edges)
    return kept


class _Contracted:
    """The graph after some contractions. Edges keep their numbers, and a set is named after its first vertex."""

    def __init__(self, arcs: Arcs, cover: Mask) -> None:
        self.arcs, self.cover = arcs, cover
        self.is_rich = np.bincount(arcs.tail[cover], minlength=arcs.n) > 1
        self.is_rich[_ROOT] = True
        self.onward = np.zeros(arcs.n, np.int32)
        """The edge from each poor vertex to its successor."""
        self.onward[arcs.tail[cover]] = np.flatnonzero(cover)

    def contract(self, edges: list[int]) -> None:
        members, name = self.arcs.tail[edges], np.arange(self.arcs.n, dtype=np.int32)
        name[members], self.is_rich[members] = members.min(), True
        self.arcs = self.arcs.contracted(Partition(name, self.arcs.n))

    def steps(self) -> Iterator[list[int]]:
        """The edges of steps that do not raise the tally. An attempt that fails gives an empty list."""
        n, tail, head = self.arcs
        successor = head[self.onward]
        for e in np.flatnonzero(self.cover & self.is_rich[tail] & ~self.is_rich[head]).tolist():
            v = head[e]
            yield [e, self.onward[v], *(self._path(successor[v], tail[e], [v]) or [])]
        second, vertices = successor[successor], np.arange(n)
        for v in np.flatnonzero(
            ~self.is_rich & (second != vertices) & (successor[second] != vertices)
        ).tolist():
            yield list(self.onward[self._ring(v)])
        for v in np.setdiff1d(np.append(head[tail == _ROOT], tail[head == _ROOT]), _ROOT):
            for first in self._ring(v):
                ring = self._ring(first)
                for length in range(len(ring), 0, -1):
                    yield self._step_through(ring, length)

    def _ring(self, v: int) -> list[int]:
        """The ring of a poor vertex, from that vertex on. A rich vertex is alone."""
        ring = [v]
        while not self.is_rich[v] and (w := self.arcs.head[self.onward[ring[-1]]]) != v:
            ring.append(w)
        return ring

    def _step_through(self, ring: list[int], length: int) -> list[int]:
        """A cycle from the root along the first `length` vertices of a ring, if there is one and it gives enough."""
        there = self._path(_ROOT, ring[0], ring)
        if there is None:
            return []
        back = self._path(ring[length - 1], _ROOT, [*ring, *self.arcs.head[there]])
        if back is None:
            return []
        edges, given = [*there, *self.onward[ring[: length - 1]], *back], 0
        for members, met in Counter(frozenset(self._ring(v)) for v in self.arcs.tail[edges]).items():
            given += max(2, met) if met == len(members) else len(members) == 3
            if (met, len(members)) == (1, 3):
                edges += list(self.onward[list(members)])
        return edges if given >= 4 else []

    def _path(self, source: int, target: int, avoid: list[int]) -> list[int] | None:
        """The edges of a shortest path that has no inner vertex in `avoid`, or None."""
        tail = self.arcs.tail
        reached, last_edge = reach(self.arcs, source, (tail == source) | ~np.isin(tail, avoid))
        return tree_path(self.arcs, last_edge, target) if reached[target] else None
