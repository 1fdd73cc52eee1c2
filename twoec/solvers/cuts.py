"""Finding the cuts that a subgraph leaves short, and mending them.

A cut is a vertex set within a strongly connected part of the instance. It needs one entering edge, or two if
it splits a class, and it is short if it has fewer. An instance's `Promise` may ask for other cuts.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from twoec.kernels import Mask
from twoec.kernels.cuts import mend_cuts, short_cuts
from twoec.kernels.running import ENGINE
from twoec.solvers.base import Control
from twoec.solvers.instance import Instance
from twoec.solvers.searches import Remainder, Searches, both_ways, remainder
from twoec.structure.connectivity import blocks, condense


class Cuts(NamedTuple):
    sizes: np.ndarray
    edges: np.ndarray
    """The entering edges of all cuts in one array: the first cut has the first `sizes[0]`, and so on."""
    needed: np.ndarray


NO_CUTS = Cuts(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int64))
_TRACE = 1e-4
_LAYERS = 8
_NEAR, _ANY_DISTANCE = 2_000, 2**60
"""The steps that the searches for one terminal may take."""
_FEW_EDGES = 50
"""Once a pass of limited reach adds no more edges than this, the next pass has no limit."""


def joined(several: list[Cuts]) -> Cuts:
    return Cuts(*map(np.concatenate, zip(*several, strict=True)))


class Separator:
    """Finds the short cuts of an instance.

    In `directions`, 0 asks for the cuts that do not contain the root, and 1 for those that do.
    """

    def __init__(self, instance: Instance, control: Control) -> None:
        self.instance, self.control, self._random = instance, control, np.random.default_rng(0)
        graphs = instance.promise.connected(instance) if instance.promise else [instance.arcs]
        self._connected = [(graph, graph.strong_components()) for graph in graphs]

    def is_solution(self, edges: Mask) -> bool:
        if self.instance.promise:
            return self.instance.keeps_promise(edges)
        return not any(self._for_one_path(edges)) and not any(self._for_two_paths(edges))

    def _searches(self, whole: Mask, roots: np.ndarray | None = None) -> Searches:
        """The searches that are still needed, given that the edges in `whole` have full capacity.

        The caller may add edges to `whole` between one search and the next.
        """
        return chain(self._for_two_paths(whole, roots), self._for_one_path(whole, roots))

    def _for_two_paths(self, whole: Mask, roots: np.ndarray | None = None) -> Searches:
        arcs, classes = self.instance.arcs, self.instance.classes
        if self.instance.promise:
            yield from self.instance.promise.separate(self.instance, whole, self._random)
        elif classes.nontrivial().any():
            condensed = condense(arcs, blocks(arcs.only(whole)))
            yield from both_ways(remainder(self._random, condensed, whole, classes, 2, roots))

    def _for_one_path(self, whole: Mask, roots: np.ndarray | None = None) -> Searches:
        arcs, classes = self.instance.arcs, self.instance.classes
        for graph, parts in self._connected:
            # A part that is a single class needs no check for one edge: the check for two covers it.
            is_mixed = np.ones(parts.limit, np.bool_)
            if graph is arcs:
                is_mixed = np.bincount(parts.of, classes.sizes()[classes.of] < parts.sizes()[parts.of]) > 0
            if is_mixed.any():
                condensed = condense(graph, graph.strong_components(whole))
                yield from both_ways(remainder(self._random, condensed, whole, parts, 1, roots, is_mixed))

    def violated(
        self,
        capacity: np.ndarray,
        directions: tuple[int, ...] = (0, 1),
        roots: np.ndarray | None = None,
        is_quick: bool = False,
    ) -> Cuts | None:
        """Some of the cuts that are short under `capacity`, and at least one if there is any.

        `is_quick` leaves out the search for cuts with few edges, which takes most of the time on a web graph.
        For V it also leaves out the long searches, and so may find none.
        Returns None if the run was stopped before the answer was known.
        """
        if self.instance.has_far_paths:
            # Each small vertex block may search the whole graph, so such searches wait until no other finds a cut.
            near = self._violated(capacity, directions, roots, is_quick, _NEAR)
            if near is None or len(near.sizes) or is_quick:
                return near
        return self._violated(capacity, directions, roots, is_quick, _ANY_DISTANCE)

    def _violated(
        self,
        capacity: np.ndarray,
        directions: tuple[int, ...],
        roots: np.ndarray | None,
        is_quick: bool,
        steps: int,
    ) -> Cuts | None:
        found = [NO_CUTS]
        for rest, direction in self._searches(capacity > 1 - 1e-9, roots):
            if direction not in directions:
                continue
            # More capacity leaves no new cut short, so later searches skip the terminals that had enough.
            room, is_asked = rest.gather(capacity), np.ones(len(rest.terminals.vertices), np.bool_)
            if (cuts := self._short(rest, direction, room, steps, is_asked)) is None:
                return None
            # With a tiny capacity on every edge, the search prefers cuts with few edges. Those constrain
            # the program most.
            wants_sparse = len(cuts.sizes) and not is_quick
            if wants_sparse and (
                sparse := self._short(rest, direction, np.maximum(room, _TRACE), steps, is_asked.copy())
            ):
                found.append(_by_instance(rest, sparse))
            # Giving full capacity to the edges of the cuts found reveals the short cuts behind them. Each
            # such layer would otherwise cost another round of the linear program.
            for _ in range(_LAYERS):
                if not cuts or not len(cuts.sizes):
                    break
                found.append(_by_instance(rest, cuts))
                room[cuts.edges] = 1
                cuts = self._short(rest, direction, room, steps, is_asked)
        return joined(found)

    def _short(
        self, rest: Remainder, direction: int, room: np.ndarray, steps: int, is_asked: Mask
    ) -> Cuts | None:
        lists, found, place = rest.lists(direction, room > 0), [NO_CUTS], 0
        while place < len(rest.terminals.vertices):
            if self.control.should_stop():
                return None
            sizes, entering, place = short_cuts(
                *lists, room, *rest.terminals, rest.span, rest.position, steps, is_asked, place, _quota(rest)
            )
            found.append(Cuts(sizes, entering, np.full(len(sizes), rest.terminals.needed)))
        return joined(found)

    def mended(self, edges: Mask) -> Mask | None:
        """A solution that holds the given edges, or None if stopped.

        For F it lets no edge count twice, so in rare cases it adds an edge to what is a solution already.
        """
        edges = edges.copy()
        # The second path of a small vertex block may run round the whole graph. Searches of a limited reach mend
        # the two ends of such paths, and each pass leaves fewer blocks for the next, which reaches further.
        reach = int(self.instance.has_far_paths)
        while True:
            before = np.count_nonzero(edges)
            if (searches := self._mend(edges, reach)) is None:
                return None
            if not reach or not searches:
                return edges
            reach = 8 * reach if np.count_nonzero(edges) - before > _FEW_EDGES else 0

    def _mend(self, edges: Mask, reach: int) -> int | None:
        """One pass of `mend_cuts`. Returns the number of searches that were needed, or None if stopped."""
        searches = 0
        for rest, direction in self._searches(edges):
            searches += 1
            live = rest.gather(edges)
            if rest.terminals.needed > 2:
                is_mended = self._mend_cut_by_cut(rest, direction, live)
            else:
                is_mended = self._mend_by_paths(rest, direction, live, reach)
            if not is_mended:
                return None
            edges[rest.source] = live[: len(rest.source)]
        return searches

    def _mend_by_paths(self, rest: Remainder, direction: int, live: Mask, reach: int) -> bool:
        """Add to `live` until each terminal has its one or two paths. Returns False if stopped."""
        lists, place, group_start = rest.lists(direction, live), 0, rest.terminals.group_start
        sizes = np.bincount(group_start).astype(np.int32)[group_start]
        while place < len(group_start):
            if self.control.should_stop():
                return False
            place = mend_cuts(*lists, live, *rest.terminals, sizes, reach, place, _quota(rest))
        return True

    def _mend_cut_by_cut(self, rest: Remainder, direction: int, live: Mask) -> bool:
        """For more paths than `mend_cuts` can find: take the first missing edge of each short cut, until none is."""
        is_asked = np.ones(len(rest.terminals.vertices), np.bool_)
        while (cuts := self._short(rest, direction, 1.0 * live, _ANY_DISTANCE, is_asked)) and len(cuts.sizes):
            missing = np.where(live[cuts.edges], len(live), cuts.edges)
            live[np.minimum.reduceat(missing, np.cumsum(cuts.sizes) - cuts.sizes)] = True
        return cuts is not None


def _quota(rest: Remainder) -> int:
    return ENGINE.quota(2_000_000) + 4 * rest.arcs.m


def _by_instance(rest: Remainder, cuts: Cuts) -> Cuts:
    """The same cuts by the instance's edges. An edge that stands for a vertex is always there, and lowers the need."""
    is_vertex = cuts.edges >= len(rest.source)
    cut = np.searchsorted(np.cumsum(cuts.sizes), np.flatnonzero(is_vertex), "right")
    vertices = np.bincount(cut, minlength=len(cuts.sizes))
    return Cuts(cuts.sizes - vertices, rest.source[cuts.edges[~is_vertex]], cuts.needed - vertices)
