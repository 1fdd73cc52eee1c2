"""Rings: cycles of vertex sets, each of which one edge enters and one edge leaves.

A path that leaves such a set must go round the whole ring, and come back by the set's only entering edge. So within
the set, the rest of the ring is as good as one edge.
"""

import numpy as np

from twoec.graph import Arcs
from twoec.graph.arcs import split_by
from twoec.kernels.auxiliary import tree_preorder
from twoec.kernels.dominators import depth_first

LONG = 100
"""A search soon goes round a ring of fewer edges."""


def with_rings_closed(arcs: Arcs) -> Arcs:
    """The edge that leaves each set of a long ring leads straight back into it. Every edge must lie on a cycle."""
    if arcs.m < LONG:
        return arcs
    _, rank, parent, parent_edge, _ = depth_first(*arcs.adjacency(), arcs.strong_components().leaders())
    # Each edge outside the search tree gets random bits, and each other edge the XOR of those that cross its subtree's
    # border. Two edges then have the same bits if they form a cut, and otherwise with a chance of 2⁻⁶³.
    bits, below = np.random.default_rng(0).integers(2**63, size=arcs.m), np.flatnonzero(parent >= 0)
    bits[parent_edge[below]], at_rank = 0, np.zeros(arcs.n + 1, np.int64)
    for ends in (arcs.tail, arcs.head):
        np.bitwise_xor.at(at_rank, rank[ends] + 1, bits)
    before = np.bitwise_xor.accumulate(at_rank)
    size = tree_preorder(np.arange(arcs.n, dtype=np.int32), parent)[2]
    bits[parent_edge[below]] = before[below] ^ before[below + size[below]]
    rings, counts = np.unique(bits[parent_edge[below]], return_counts=True)
    head = arcs.head.copy()
    edges = np.flatnonzero(np.isin(bits, rings[counts >= LONG - 1]))
    edges = edges[np.argsort(rank[arcs.tail[edges]])]  # the search passes a ring's edges in their order
    for ring in split_by(edges, bits[edges]):
        head[ring] = np.roll(head[ring], 1)
    return Arcs(arcs.n, arcs.tail, head)
