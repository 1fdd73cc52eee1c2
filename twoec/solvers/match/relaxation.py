"""The fewest edges that satisfy the cuts of `nests`: a lower bound, by a flow."""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.kernels.covering import (
    absorb_cycles,
    alternating_paths,
    cover_greedily,
    merge_cycles,
)
from twoec.kernels.splicing import splice_cycles
from twoec.solvers.base import Control
from twoec.solvers.cuts import Cuts
from twoec.solvers.instance import Instance
from twoec.solvers.nests import Nest, tree_cuts


class VertexCuts:
    def __init__(self, instance: Instance) -> None:
        arcs, demand = instance.arcs, instance.demand()
        out, into = arcs.adjacency(), arcs.reversed().adjacency()
        # Each part is rooted at its best-connected vertex, so that a dominated set is the small side of its cut.
        degree = np.minimum(np.diff(out.start), np.diff(into.start))
        parts = arcs.strong_components()
        highest = np.zeros(parts.limit, np.int32)
        np.maximum.at(highest, parts.of, degree)
        roots = parts.leaders(degree == highest[parts.of])
        forward = tree_cuts(arcs, out, into, roots, instance.classes)
        backward = tree_cuts(arcs.reversed(), into, out, roots, instance.classes)
        self._nests = Nest(arcs.tail, demand, backward, forward), Nest(arcs.head, demand, forward, backward)
        if instance.promise:
            for nest in self._nests:
                instance.promise.rows(instance, nest)

    def full(self) -> Mask:
        """Edges that every solution has, the strong bridges among them."""
        return self._nests[0].full() | self._nests[1].full()

    def rows(self, forced: Mask) -> "Rows":
        (at_tail, tail_need), (at_head, head_need) = (nest.rows(forced) for nest in self._nests)
        at_head[at_head > 0] += len(tail_need)
        need = np.concatenate([[0], tail_need, head_need]).astype(np.int32)
        return Rows(np.stack([at_tail, at_head]), need, forced)


class Moves(NamedTuple):
    """A list of moves, each of which drops some edges from a subgraph and takes others.

    `edges` lists an edge to drop as e and an edge to take as ~e. Move i ends at position `ends[i]`.
    """

    edges: Ints
    ends: Ints
    steps: int = 0


class Rows:
    """Sets of edges, called rows. Every solution has `need[r]` edges of row r besides the forced ones.

    `kernels.covering` describes the arrays.
    """

    def __init__(self, row: np.ndarray, need: Ints, forced: Mask) -> None:
        self.row, self.need, self.forced = row, need, forced
        self.free = np.flatnonzero(~forced).astype(np.int32)
        # The edges are shuffled. In the graph's own order the flow tends to choose both u → v and v → u, and
        # repair must then join all those two-vertex cycles.
        self._order = np.random.default_rng(0).permutation(self.free[row[:, self.free].any(axis=0)])
        rows = row[:, self._order].ravel()
        self.start, self.edges, _ = Arcs(len(need), rows, np.tile(self._order, 2)).adjacency(keep=rows > 0)

    @property
    def cuts(self) -> Cuts:
        return Cuts(np.diff(self.start), self.edges, self.need)

    def paths(self, live: Mask, frozen: Mask, seed: int, stray: bool = False) -> Moves:
        return Moves(
            *alternating_paths(
                self.start, self.edges, self.row, self.need, self.free, live, frozen, seed, stray
            )
        )

    def cover(self, control: Control) -> Mask | None:
        """The fewest edges that satisfy the rows, with the forced ones. None if stopped."""
        live, phase = self.forced.copy(), 1
        cover_greedily(self.row, self.need, self._order, live)
        while len(edges := self.paths(live, self.forced, phase).edges):
            if control.should_stop():
                return None
            live[np.maximum(edges, ~edges)] = edges < 0
            phase += 1
        return live

    def merged(self, arcs: Arcs, cover: Mask) -> Mask:
        """A cover of the same size that falls into fewer strongly connected components."""
        patched, parts = self._patched(arcs, cover)
        loose, grown = _on_own_cycle(arcs.only(patched), parts), patched.copy()
        absorb_cycles(
            self.start, self.edges, self.row, arcs.tail, arcs.head, self.forced, loose.copy(), grown
        )
        if not np.array_equal(grown, patched):
            grown, fewer = self._patched(arcs, grown)
            if fewer.class_count() < parts.class_count():
                patched, loose = grown, _on_own_cycle(arcs.only(grown), fewer)
        ends = np.stack([arcs.tail, arcs.head])
        splice_cycles(self.start, self.edges, self.row, ends, self.forced, loose, patched)
        return patched

    def with_ears(self, arcs: Arcs, cover: Mask) -> Mask:
        """Open the separate cycles of a cover into paths from and to its largest strongly connected component.

        That takes two edges and drops one, where a repair would only take two.
        """
        parts, live = arcs.strong_components(cover), cover.copy()
        is_main = parts.of == parts.sizes().argmax()
        entering, leaving = np.full((2, arcs.n), -1)
        for chosen, near, far in ((entering, arcs.head, arcs.tail), (leaving, arcs.tail, arcs.head)):
            edges = np.flatnonzero(is_main[far] & ~is_main[near])
            np.maximum.at(chosen, near[edges], edges)
        may_open = cover & ~self.forced & _on_own_cycle(arcs.only(cover), parts)[arcs.tail]
        edges = np.flatnonzero(may_open & (entering[arcs.head] >= 0) & (leaving[arcs.tail] >= 0))
        edges = edges[np.unique(parts.of[arcs.tail[edges]], return_index=True)[1]]
        live[edges], live[entering[arcs.head[edges]]], live[leaving[arcs.tail[edges]]] = False, True, True
        return live

    def _patched(self, arcs: Arcs, cover: Mask) -> tuple[Mask, Partition]:
        live, parts = cover.copy(), arcs.strong_components(cover)
        for _ in range(3):
            if not merge_cycles(self.start, self.edges, self.row, arcs.tail, arcs.head, parts.of, live):
                break
            parts = arcs.strong_components(live)
        return live, parts


def _on_own_cycle(arcs: Arcs, parts: Partition) -> Mask:
    """The vertices of the strongly connected `parts` that are cycles, with no other edge in or out."""
    degrees = [np.bincount(ends, minlength=arcs.n) for ends in (arcs.tail, arcs.head)]
    branches = (degrees[0] != 1) | (degrees[1] != 1)
    return (np.bincount(parts.of, branches) == 0)[parts.of] & parts.nontrivial()
