"""The 2-vertex-connected blocks of any digraph, in O(m log n).

Two vertices are 2-vertex-connected if each has two paths to the other that share no edge and no inner vertex.
Parallel edges are separate paths. A vertex block is a maximal set of two or more vertices that are pairwise so
connected (Georgiadis, Italiano, Laura and Parotsidis). It lies within a 2-edge-connected block. Two vertex
blocks may share one vertex, but they form no cycle that way.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.graph.arcs import split_by
from twoec.kernels import Ints, Mask
from twoec.kernels.vertex_blocks import intersections, rooted, sibling_groups
from twoec.stopping import checkpoint
from twoec.structure.dominators import dominators_and_loops


class VertexBlocks(NamedTuple):
    """Block b holds `top[b]` and every v with `of[v] == b`. A vertex may be the top of several blocks."""

    of: Ints
    """By vertex: the one block that holds it other than as its top, or -1."""
    top: Ints

    def sizes(self) -> np.ndarray:
        return np.bincount(self.of + 1, minlength=len(self.top) + 1)[1:] + 1

    def entries(self) -> tuple[Ints, Ints]:
        """The vertex and the block of each membership, the tops first."""
        below = np.flatnonzero(self.of >= 0).astype(np.int32)
        return np.append(self.top, below), np.append(np.arange(len(self.top), dtype=np.int32), self.of[below])

    def seconds(self) -> Ints:
        """By block: its first vertex other than its top."""
        return Partition(self.of + np.int32(1), len(self.top) + 1).leaders()[1:]

    def memberships(self) -> np.ndarray:
        """By vertex: how many blocks hold it."""
        return np.bincount(self.top, minlength=len(self.of)) + (self.of >= 0)

    def nontrivial(self) -> Mask:
        """The vertices that are in a block."""
        return self.memberships() > 0

    def shared(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """The block that holds each pair of different vertices, or -1."""
        top, of_u, of_v = np.append(self.top, -1), self.of[u], self.of[v]
        return np.where((of_u == of_v) | (top[of_u] == v), of_u, np.where(top[of_v] == u, of_v, -1))

    def members(self, u: int, v: int) -> Mask:
        """The vertices of the block that holds this pair."""
        block = self.shared(np.array(u), np.array(v))
        return (self.of == block) | (np.arange(len(self.of)) == self.top[block])

    def joined(self) -> Partition:
        """The blocks, with those that overlap made one."""
        below = np.flatnonzero(self.of >= 0).astype(np.int32)
        above = self.top[self.of[below]]
        return Arcs(len(self.of), np.append(below, above), np.append(above, below)).strong_components()

    def groups(self) -> list[Ints]:
        """Each block's vertices in order; the largest block first, and then by their first vertices."""
        member, block = self.entries()
        order = member.argsort()
        groups = split_by(member[order], block[order])
        return sorted(groups, key=lambda group: (-len(group), group[0], group[1]))

    def numbers_of(self, vertices: np.ndarray) -> dict[int, list[int]]:
        """The blocks of each of these vertices, numbered from 1 in the order of `groups`."""
        numbers: dict[int, list[int]] = {v: [] for v in vertices.tolist()}
        is_asked = np.zeros(len(self.of), np.bool_)
        is_asked[vertices] = True
        for number, group in enumerate(self.groups(), 1):
            for v in group[is_asked[group]].tolist():
                numbers[v].append(number)
        return numbers

    def parted_in(self, other: "VertexBlocks") -> tuple[np.ndarray, np.ndarray]:
        """Pairs that share a block here and none in `other`: at least one for each block that is not within one.

        Blocks form no cycle, so a vertex that shares a block with each of two members of one is in that one.
        """
        below = np.flatnonzero(self.of >= 0)
        u, v = np.concatenate([self.top[self.of[below]], self.seconds()[self.of[below]]]), np.tile(below, 2)
        is_parted = (u != v) & (other.shared(u, v) < 0)
        return u[is_parted], v[is_parted]


def vertex_blocks(arcs: Arcs) -> VertexBlocks:
    parts, families = arcs.strong_components(), list[Ints]()
    inner = arcs.only(arcs.within(parts))
    for direction in (inner, inner.reversed()):
        dominators, header = dominators_and_loops(direction, parts.leaders())
        families += sibling_groups(dominators.order, dominators.idom, header, dominators.below_bridge())
    return VertexBlocks(*rooted(arcs.n, *intersections(*families)))


class VertexComponents(NamedTuple):
    """The maximal vertex sets that their own edges make a vertex block."""

    sets: VertexBlocks
    is_inner: Mask
    """The edges that lie in one."""


def vertex_components(arcs: Arcs) -> VertexComponents:
    """Drop every edge that lies in no vertex block, until none does."""
    is_inner = arcs.tail != arcs.head
    while True:
        checkpoint()
        blocks = vertex_blocks(rest := arcs.only(is_inner))
        if (stays := blocks.shared(rest.tail, rest.head) >= 0).all():
            return VertexComponents(blocks, is_inner)
        is_inner[is_inner.nonzero()] = stays
