"""Hybrid's verdicts from routes, for graphs on which a search from each edge is long.

`kernels.rerouting` explains the method, and the tables that are built here.
"""

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.kernels import rerouting as kernel
from twoec.kernels.dominators import depth_first
from twoec.kernels.edge_tests import BLOCKS_HOLD, SPLITS_BLOCK, UNTESTED
from twoec.kernels.running import ENGINE
from twoec.solvers import subgraph
from twoec.solvers.instance import Instance, as_mask
from twoec.structure.connectivity import flow_graphs

_FIRST_ROOM = 8
"""The uses that there is room for at first, for each vertex and edge."""
_MOST_USES_AN_EDGE = 20
"""This bounds the memory. Routes usually have fewer than 10."""


class Routes:
    """Judges the `pending` edges of a live subgraph in order, as if each that can go were dropped."""

    def __init__(self, instance: Instance, live: Mask, pending: Ints, skip_trivial: bool) -> None:
        # The edges to be tested last are listed first, so routes prefer them and need less mending.
        arcs = instance.arcs.only(
            np.append(np.flatnonzero(live & ~as_mask(pending, len(live))), pending[::-1])
        )
        n, m = arcs.n, arcs.m
        # Vertices and edges are numbered along a depth-first search, so that a route stays in few cache lines.
        out, _, roots, _ = flow_graphs(arcs)
        visited, place = depth_first(*out, roots)[:2]
        arcs, number = Arcs(n, place[arcs.tail], place[arcs.head]), np.empty(m, np.int32)
        number[arcs.adjacency().edge] = np.arange(m)
        vertex, edge = np.zeros((n, 14), np.int32), np.zeros((m, 6), np.int32)
        slots, needs = np.empty((2, m, 2), np.int32), skip_trivial * instance.demand()[visited]
        for d, direction in enumerate((arcs, arcs.reversed())):
            start, far, edges = direction.adjacency()
            vertex[:, kernel.BEGIN + d], vertex[:, kernel.END + d] = start[:-1], start[1:]
            vertex[:, kernel.SPARE + d] = np.diff(start) - needs
            slots[d, :, kernel.FAR], slots[d, :, kernel.NUMBER] = far, number[edges]
            edge[number, d], edge[number[edges], kernel.SLOT + d] = direction.tail, np.arange(m)
        _rank(vertex, arcs, Partition(instance.classes.of[visited], instance.classes.limit))
        # Long routes are laid first. An edge lists its latest use first, so cheap searches try it before long ones.
        digits_of_rank = np.frexp(vertex[:, kernel.RANK])[1].astype(np.uint8)
        self._sources = np.argsort(digits_of_rank, kind="stable").astype(np.int32)
        self._order = number[::-1][: len(pending)].copy()
        self._graph, self._queue = (vertex, edge, slots), np.empty(n, np.int32)
        self._scalars, self._verdicts = np.zeros(7, np.int64), np.zeros(m, np.int32)
        self._make_room(np.empty((0, 4), np.int32), _FIRST_ROOM * (n + m))

    def _make_room(self, old: np.ndarray, size: int) -> None:
        vertex, edge, _ = self._graph
        edge[:, kernel.FIRST_USE] = -1
        self._use = np.empty((size, 4), np.int32)
        self._bucket = np.full(2 ** size.bit_length(), -1, np.int32)
        self._scalars[kernel.USES] = kernel.copy_uses(vertex, edge, old, self._use, self._bucket)

    @property
    def work(self) -> int:
        return int(self._scalars[kernel.WORK])

    @property
    def left(self) -> int:
        """How many of the pending edges are still to come."""
        return len(self._order) - int(self._scalars[kernel.JUDGED])

    def verdicts(self) -> Ints:
        """Those of the pending edges. They say only whether an edge goes, and not why."""
        verdicts = self._verdicts[self._order]
        kinds = [verdicts == kernel.DROPPED, verdicts == kernel.NEEDED]
        return np.select(kinds, [BLOCKS_HOLD, SPLITS_BLOCK], UNTESTED).astype(np.int32)

    def judge(self, allowance: int) -> bool:
        """Work for about `QUOTA` steps. False if the routes have taken `allowance` steps, or too much memory."""
        scalars, n = self._scalars, len(self._queue)
        if scalars[kernel.USES] + n > len(self._use):
            old = self._use[: scalars[kernel.USES]]
            held = int(np.count_nonzero(old[:, kernel.DEMAND] >= 0))
            if held > _MOST_USES_AN_EDGE * len(self._verdicts):
                return False
            self._make_room(old, max(len(self._use), 2 * (held + n)))
        # The kernel's stamps have 32 bits, and it takes a new one at most once in four steps.
        quota = min(min(allowance, 2**32) - self.work, ENGINE.quota(subgraph.QUOTA))
        tables = *self._graph, self._use, self._bucket, self._queue, scalars
        kernel.judge_by_routes(*tables, self._verdicts, self._sources, self._order, quota)
        return quota > 0


def _rank(vertex: np.ndarray, arcs: Arcs, classes: Partition) -> None:
    """Rank the vertices at random. The ranks change the time taken, and never a verdict.

    A vertex with many edges tends to rank early, so that searches end at it and do not scan it.
    """
    degree = np.bincount(np.append(arcs.tail, arcs.head), minlength=arcs.n)
    ranked = np.argsort(np.random.default_rng(0).exponential(size=arcs.n) / (degree + 1))
    vertex[ranked, kernel.RANK] = np.arange(arcs.n)
    by_class = ranked[np.argsort(classes.of[ranked], kind="stable")]
    is_first = np.diff(classes.of[by_class], prepend=-1) != 0
    vertex[by_class, kernel.CLASS] = by_class[is_first][np.cumsum(is_first) - 1]
    vertex[by_class, kernel.PREVIOUS] = np.where(is_first, -1, np.roll(by_class, 1))
