"""An instance's cuts: each needs an entering edge, and two if it splits a class."""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.kernels.cuts import mend_cuts, short_cuts
from twoec.solvers.base import Control
from twoec.solvers.instance import Instance
from twoec.structure.connectivity import blocks, condense


class Cuts(NamedTuple):
    sizes: np.ndarray
    edges: np.ndarray
    """The entering edges of one cut after another."""
    needed: np.ndarray


NO_CUTS = Cuts(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int64))
_TRACE = 1e-4
_LAYERS = 8


def joined(several: list[Cuts]) -> Cuts:
    return Cuts(*map(np.concatenate, zip(*several, strict=True)))


class _Terminals(NamedTuple):
    vertices: Ints
    rank: Ints
    group_start: Ints
    needed: int


class _Remainder(NamedTuple):
    """What is left to check once the sets that no short cut can part are contracted."""

    arcs: Arcs
    source: Ints
    terminals: _Terminals

    def lists(self, direction: int, live: Mask) -> tuple[Ints, Ints, Ints, Ints, Ints, Ints]:
        arcs = self.arcs.reversed() if direction else self.arcs
        into = arcs.reversed().adjacency(first=live)
        live_end = into.start[:-1] + np.bincount(arcs.head[live], minlength=arcs.n).astype(np.int32)
        return *into, live_end, arcs.tail, arcs.head


class Separator:
    """`directions` is (0,) for the cuts that a root lies outside, and (1,) for those it lies inside."""

    def __init__(self, instance: Instance, control: Control) -> None:
        self.arcs, self.control = instance.arcs, control
        self._groups = {2: instance.classes, 1: self.arcs.strong_components()}
        parts = self._groups[1]
        # A part that is one class is covered by that class.
        is_mixed = (
            np.bincount(parts.of, instance.classes.sizes()[instance.classes.of] < parts.sizes()[parts.of]) > 0
        )
        self._members = {2: instance.classes.nontrivial(), 1: is_mixed[parts.of]}
        self._random = np.random.default_rng(0)

    def _remainder(self, whole: Mask, needed: int, roots: np.ndarray | None = None) -> _Remainder | None:
        """`whole` has the edges that count in full. None if they already give what is needed."""
        if not self._members[needed].any():
            return None
        arcs, source, merged = condense(
            self.arcs, blocks(self.arcs.only(whole)) if needed == 2 else self.arcs.strong_components(whole)
        )
        leaders = merged.leaders()
        groups = Partition(self._groups[needed].of[leaders], self._groups[needed].limit)
        members = np.flatnonzero(self._members[needed][leaders] & groups.nontrivial())
        if not len(members):
            return None
        # Hubs come first, so that a search ends at one and need not list its edges.
        lateness = -np.frexp(np.bincount(arcs.head[whole[source]], minlength=arcs.n) // 8)[1]
        lateness[[] if roots is None else merged.of[roots]] = -100
        return _Remainder(
            arcs, source, _in_order(groups, self._random.permutation(members), lateness, needed)
        )

    def is_solution(self, edges: Mask) -> bool:
        return not self._remainder(edges, 1) and not self._remainder(edges, 2)

    def violated(
        self, capacity: np.ndarray, directions: tuple[int, ...] = (0, 1), roots: np.ndarray | None = None
    ) -> Cuts | None:
        """Some cuts that are short, and none only if none is. None if stopped before that was clear."""
        found = [NO_CUTS]
        for needed in (2, 1):
            if not (rest := self._remainder(capacity > 1 - 1e-9, needed, roots)):
                continue
            for direction in directions:
                room = capacity[rest.source]
                if (cuts := self._short(rest, direction, room)) is None:
                    return None
                # A trace of capacity on every edge leads to the cuts with the fewest, which bind most.
                if len(cuts.sizes) and (sparse := self._short(rest, direction, np.maximum(room, _TRACE))):
                    found.append(sparse._replace(edges=rest.source[sparse.edges]))
                # With the cuts found so far filled, those behind them show, which saves a round each.
                for _ in range(_LAYERS):
                    if not cuts or not len(cuts.sizes):
                        break
                    found.append(cuts._replace(edges=rest.source[cuts.edges]))
                    room[cuts.edges] = 1
                    cuts = self._short(rest, direction, room)
        return joined(found)

    def _short(self, rest: _Remainder, direction: int, room: np.ndarray) -> Cuts | None:
        lists, found, place = rest.lists(direction, room > 0), [NO_CUTS], 0
        while place < len(rest.terminals.vertices):
            if self.control.should_stop():
                return None
            sizes, entering, place = short_cuts(*lists, room, *rest.terminals, place, _quota(rest))
            found.append(Cuts(sizes, entering, np.full(len(sizes), rest.terminals.needed)))
        return joined(found)

    def mended(self, edges: Mask) -> Mask | None:
        """A solution that holds the given edges, or None if stopped."""
        edges = edges.copy()
        for needed in (2, 1):
            if not (rest := self._remainder(edges, needed)):
                continue
            live, group_start = edges[rest.source], rest.terminals.group_start
            sizes = np.bincount(group_start).astype(np.int32)[group_start]
            for lists in (rest.lists(d, live) for d in (0, 1)):
                place = 0
                while place < len(group_start):
                    if self.control.should_stop():
                        return None
                    place = mend_cuts(*lists, live, *rest.terminals, sizes, place, _quota(rest))
            edges[rest.source] = live
        return edges


def _quota(rest: _Remainder) -> int:
    return 2_000_000 + 4 * rest.arcs.m


def _in_order(groups: Partition, shuffled: np.ndarray, lateness: np.ndarray, needed: int) -> _Terminals:
    # Each doubling is a random sample, which is all that the searches need. In order, it suits the cache.
    key = np.zeros(len(lateness), np.int16)
    key[shuffled] = np.frexp(np.arange(len(shuffled)))[1] + 64 * lateness[shuffled]
    members = np.sort(shuffled)
    members = members[np.argsort(key[members], kind="stable")]
    vertices = members[np.argsort(groups.of[members], kind="stable")].astype(np.int32)
    rank = np.full(len(groups.of), -1, np.int32)
    rank[vertices] = np.arange(len(vertices))
    group_start = np.searchsorted(groups.of[vertices], groups.of[vertices]).astype(np.int32)
    return _Terminals(vertices, rank, group_start, needed)
