"""Digraphs as edge arrays.

Vertices are numbered 0 to n - 1 and edges 0 to m - 1. An edge keeps its number in every array that
describes the graph, so a subgraph is a mask and a derived edge names its original by that number.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.traversal import group_edges, strong_components


def split_by(items: np.ndarray, keys: np.ndarray) -> list[np.ndarray]:
    """The items grouped by key, largest group first, then by first item."""
    order = keys.argsort(kind="stable")
    items, starts = items[order], (np.flatnonzero(np.diff(keys[order])) + 1).tolist()
    groups = [items[begin:end] for begin, end in pairwise([0, *starts, len(items)]) if begin < end]
    return sorted(groups, key=lambda group: (-len(group), group[0]))


class Adjacency(NamedTuple):
    """Slots start[v] to start[v + 1] hold the edges that leave v, and the vertices they reach."""

    start: Ints
    neighbour: Ints
    edge: Ints


class Partition(NamedTuple):
    """Vertices sorted into classes: `of[v]` is below `limit`, though not every number need be used."""

    of: Ints
    limit: int

    def sizes(self) -> np.ndarray:
        return np.bincount(self.of, minlength=self.limit)

    def class_count(self) -> int:
        return int(np.count_nonzero(self.sizes()))

    def nontrivial(self) -> Mask:
        """The vertices that share their class with another."""
        return (self.sizes() > 1).take(self.of)

    def groups(self, min_size: int = 1) -> list[Ints]:
        """The classes of at least `min_size` vertices, largest first, then by first vertex."""
        return self.groups_among((self.sizes() >= min_size).take(self.of))

    def groups_among(self, members: Mask) -> list[Ints]:
        vertices = members.nonzero()[0].astype(np.int32)
        return split_by(vertices, self.of[vertices])

    def leaders(self, among: Mask | None = None) -> Ints:
        """The first vertex of each class (of those in `among`), or -1 for a class without one."""
        vertices = np.arange(len(self.of)) if among is None else np.flatnonzero(among)
        leader = np.full(self.limit, len(self.of), np.int64)
        np.minimum.at(leader, self.of[vertices], vertices)
        return np.where(leader < len(self.of), leader, -1).astype(np.int32)


class Arcs(NamedTuple):
    """A multigraph without labels: edge e runs from tail[e] to head[e]. Loops are allowed."""

    n: int
    tail: Ints
    head: Ints

    @property
    def m(self) -> int:
        return len(self.tail)

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.tail.tolist(), self.head.tolist(), strict=True))

    def reversed(self) -> Arcs:
        return Arcs(self.n, self.head, self.tail)

    def only(self, edges: np.ndarray | slice) -> Arcs:
        """The spanning subgraph of the given edges (a mask or numbers), numbered afresh in that order."""
        return Arcs(self.n, self.tail[edges], self.head[edges])

    def contracted(self, classes: Partition) -> Arcs:
        """Each class as one vertex. Every edge stays, so those within a class become loops."""
        return Arcs(classes.limit, classes.of[self.tail], classes.of[self.head])

    def induced(self, vertices: Mask) -> Arcs:
        """The vertices in a mask and the edges among them, both numbered afresh in their present order."""
        renumbered = Partition((np.cumsum(vertices) - 1).astype(np.int32), int(np.count_nonzero(vertices)))
        return self.only(self.among(vertices)).contracted(renumbered)

    def among(self, vertices: Mask) -> Mask:
        """The edges with both ends in a mask."""
        return vertices[self.tail] & vertices[self.head]

    def within(self, classes: Partition) -> Mask:
        """The edges whose ends share a class."""
        return classes.of.take(self.tail) == classes.of.take(self.head)

    def pair_numbers(self) -> np.ndarray:
        """A number for each edge, which only its parallel copies share."""
        return self.tail.astype(np.int64) * self.n + self.head

    def first_copies(self) -> np.ndarray:
        """The edges that are no parallel copy of an earlier one, in order."""
        return np.sort(np.unique(self.pair_numbers(), return_index=True)[1])

    def adjacency(self, keep: Mask = NO_MASK, first: Mask = NO_MASK) -> Adjacency:
        """The edges that leave each vertex, among those in `keep` (default: all). Edges in `first` lead each list."""
        return Adjacency(*group_edges(self.n, self.tail, self.head, keep, first))

    def strong_components(self, keep: Mask = NO_MASK) -> Partition:
        """Strongly connected components, numbered so that no edge leads to a higher number."""
        out = self.adjacency(keep)
        return Partition(*strong_components(out.start, out.neighbour))

    def roots(self) -> Mask:
        """The vertices that reach all: those of the only strongly connected component that no edge enters, if any."""
        components = self.strong_components()
        entered = np.zeros(components.limit, np.bool_)
        entered[components.of[self.head[~self.within(components)]]] = True
        return ~entered[components.of] & (np.count_nonzero(~entered) == 1)

    def sinks(self) -> np.ndarray:
        """The vertices with no edge to another."""
        return np.flatnonzero(np.bincount(self.tail[self.tail != self.head], minlength=self.n) == 0)
