"""Problem F's table: whether an edge's failure parts two vertices, in constant time.

Only a strong bridge parts any. It cuts off a subtree of the dominator tree, of the reverse one, or of each. The
strongly connected components within such a subtree are loops, and all the other vertices stay with the root. So
the bridge parts two vertices exactly if a subtree holds one of them, but not the smallest loop that holds both.
"""

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.solvers.survival.nesting import Nesting
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.dominators import dominators_and_loops, roots_at


class Side:
    """What one direction shows: the graph's own, or the reverse."""

    def __init__(self, arcs: Arcs, root: int) -> None:
        dominators, header = dominators_and_loops(arcs, roots_at(root))
        decomposition = canonical_decomposition(dominators)
        self.trees, self.roots = Partition(decomposition.tree, arcs.n), decomposition.marked()
        """The dominator tree without its bridges."""
        _, self.place, size = dominators.preorder()
        below = dominators.below_bridge()
        self.span = np.zeros((arcs.m, 2), np.int32)
        """For a bridge, the first place of the subtree that it cuts off, and the place after its last."""
        self.span[dominators.bridges()] = np.column_stack([self.place, self.place + size])[below]
        is_part = (header < 0) | (decomposition.tree[header] != decomposition.tree)
        self.parts = Nesting(dominators.order, header, is_part)
        """The whole graph, and the loops that some bridge's failure leaves as strongly connected components."""


class Closures:
    """The graph must be strongly connected. Any root gives the same answers."""

    def __init__(self, arcs: Arcs, root: int) -> None:
        self.sides = Side(arcs, root), Side(arcs.reversed(), root)
        self.spans = np.stack([side.span for side in self.sides], axis=1)

    def places(self, pairs: Arcs) -> Ints:
        """For each pair and each side: the places of its two vertices, and of the smallest loop that holds both."""
        by_side = [
            side.place[np.column_stack([pairs.tail, pairs.head, side.parts.common_head(pairs)])]
            for side in self.sides
        ]
        return np.stack(by_side, axis=1)


def is_parted(spans: Ints, places: Ints) -> Mask:
    """Whether the failure of each edge, given by its `spans`, parts its pair, given by its `places`."""
    is_cut_off = (spans[..., :1] <= places) & (places < spans[..., 1:])
    return (is_cut_off[..., :2] != is_cut_off[..., 2:]).any(axis=(-2, -1))
