"""The searches that find every short cut of an instance, as graphs and terminals for `kernels.cuts`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.structure.connectivity import Condensed

FIRST = -100
"""The lateness of the terminals that must lead their group."""


class Terminals(NamedTuple):
    vertices: Ints
    rank: Ints
    group_start: Ints
    needed: int


class Remainder(NamedTuple):
    """The graph that is left to check after contracting each vertex set that no short cut can split."""

    arcs: Arcs
    source: Ints
    """The instance's edge behind each edge. Any further edges stand for vertices."""
    terminals: Terminals
    span: Ints = np.zeros((0, 2), np.int32)
    """For F: an edge counts twice for the vertices whose `position` lies in its span."""
    position: Ints = np.zeros(0, np.int32)

    def gather(self, capacity: np.ndarray) -> np.ndarray:
        """The capacity of each of its edges, from those of the instance's."""
        return np.append(capacity[self.source], np.ones(self.arcs.m - len(self.source), capacity.dtype))

    def lists(self, direction: int, live: Mask) -> tuple[Ints, Ints, Ints, Ints, Ints, Ints]:
        arcs = self.arcs.reversed() if direction else self.arcs
        into = arcs.reversed().adjacency(first=live)
        live_end = into.start[:-1] + np.bincount(arcs.head[live], minlength=arcs.n).astype(np.int32)
        return *into, live_end, arcs.tail, arcs.head


Searches = Iterator[tuple[Remainder, int]]
"""Each comes with its direction: 0 for paths to the terminals, and 1 for paths from them."""


def remainder(
    random: Generator,
    condensed: Condensed,
    whole: Mask,
    groups: Partition,
    needed: int,
    roots: np.ndarray | None,
    is_asked: Mask | None = None,
) -> Remainder | None:
    """The vertices of each group (that `is_asked`) as terminals, or None if contraction has left no two."""
    arcs, source, merged = condensed
    groups = Partition(groups.of[merged.leaders()], groups.limit)
    members = np.flatnonzero(groups.nontrivial() & (True if is_asked is None else is_asked[groups.of]))
    if not len(members):
        return None
    lateness = hubs_first(arcs.head[whole[source]], arcs.n)
    lateness[[] if roots is None else merged.of[roots]] = FIRST
    vertices, group_start = in_order(groups, random.permutation(members), lateness)
    return Remainder(arcs, source, Terminals(vertices, np.full(arcs.n, -1, np.int32), group_start, needed))


def both_ways(rest: Remainder | None) -> Searches:
    return iter([(rest, 0), (rest, 1)] if rest else [])


def hubs_first(ends: Ints, n: int) -> np.ndarray:
    """A search ends at any earlier terminal. With the hubs first, it need not go through their many edges."""
    return -np.frexp(np.bincount(ends, minlength=n) // 8)[1]


def in_order(groups: Partition, shuffled: np.ndarray, lateness: np.ndarray) -> tuple[Ints, Ints]:
    """The terminals group by group, and for each the place where its group begins."""
    # The terminals come in random batches of 1, 2, 4 and so on, which is random enough to keep the searches
    # short. Within a batch they are sorted by number, which suits the processor's cache.
    key = np.zeros(len(lateness), np.int16)
    key[shuffled] = np.frexp(np.arange(len(shuffled)))[1] + 64 * lateness[shuffled]
    members = np.sort(shuffled)
    members = members[np.argsort(key[members], kind="stable")]
    vertices = members[np.argsort(groups.of[members], kind="stable")].astype(np.int32)
    return vertices, np.searchsorted(groups.of[vertices], groups.of[vertices]).astype(np.int32)
