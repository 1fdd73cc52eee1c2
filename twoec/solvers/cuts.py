"""An instance's cuts: each needs an entering edge, and two if it splits a class."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from twoec.graph import Partition
from twoec.kernels import Ints, Mask
from twoec.kernels.cuts import mend_cuts, short_cuts
from twoec.solvers.base import Control
from twoec.solvers.instance import Instance


class Cuts(NamedTuple):
    sizes: np.ndarray
    edges: np.ndarray
    """The entering edges of one cut after another."""
    needed: np.ndarray


class _Terminals(NamedTuple):
    vertices: Ints
    rank: Ints
    group_start: Ints
    needed: int


class Separator:
    """`directions` is (0,) for the cuts that a root lies outside, and (1,) for those it lies inside."""

    def __init__(self, instance: Instance, control: Control) -> None:
        self.arcs, self.control = instance.arcs, control
        self._graphs = [
            (*arcs.reversed().adjacency(), arcs.tail, arcs.head) for arcs in (self.arcs, self.arcs.reversed())
        ]
        parts = self.arcs.strong_components()
        # A part that is one class is covered by that class.
        mixed = (
            np.bincount(parts.of, instance.classes.sizes()[instance.classes.of] < parts.sizes()[parts.of]) > 0
        )
        self._groups = [
            (instance.classes, np.flatnonzero(instance.classes.nontrivial()), 2),
            (parts, np.flatnonzero(mixed[parts.of]), 1),
        ]
        self._random = np.random.default_rng(0)
        self._quota = 2_000_000 + 4 * self.arcs.m

    def _terminals(self, roots: np.ndarray | None = None) -> Iterator[_Terminals]:
        for groups, members, needed in self._groups:
            yield _in_random_order(groups, self._random.permutation(members), needed, roots)

    def violated(
        self, capacity: np.ndarray, directions: tuple[int, ...] = (0, 1), roots: np.ndarray | None = None
    ) -> Cuts | None:
        """Some cuts that are short, and none only if none is. None if stopped before that was clear."""
        sizes, edges, needs = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)], [np.zeros(0, np.int64)]
        for terminals in self._terminals(roots):
            for d in directions:
                place = 0
                while place < len(terminals.vertices):
                    if self.control.should_stop():
                        return None
                    found, entering, place = short_cuts(
                        *self._graphs[d], capacity, *terminals, place, self._quota
                    )
                    sizes.append(found)
                    edges.append(entering)
                    needs.append(np.full(len(found), terminals.needed))
        return Cuts(np.concatenate(sizes), np.concatenate(edges), np.concatenate(needs))

    def mended(self, edges: Mask) -> Mask | None:
        """A solution that holds the given edges, or None if stopped."""
        live = edges.copy()
        for terminals in self._terminals():
            for graph in self._graphs:
                place = 0
                while place < len(terminals.vertices):
                    if self.control.should_stop():
                        return None
                    place = mend_cuts(*graph, live, *terminals, place, self._quota)
        return live


def _in_random_order(
    groups: Partition, shuffled: np.ndarray, needed: int, roots: np.ndarray | None
) -> _Terminals:
    if roots is not None:
        shuffled = shuffled[np.argsort(~np.isin(shuffled, roots), kind="stable")]
    vertices = shuffled[np.argsort(groups.of[shuffled], kind="stable")].astype(np.int32)
    rank = np.full(len(groups.of), -1, np.int32)
    rank[vertices] = np.arange(len(vertices))
    group_start = np.searchsorted(groups.of[vertices], groups.of[vertices]).astype(np.int32)
    return _Terminals(vertices, rank, group_start, needed)
