"""Strongly connected sets that nest, as one graph in which each set can be checked apart from the others."""

import numpy as np

from twoec.graph import Arcs
from twoec.kernels import Ints, Mask
from twoec.kernels.auxiliary import decompose, tree_preorder
from twoec.kernels.loops import branches


class Nesting:
    """The loops of the vertices in `is_chosen`, the root among them, as a tree.

    Node v is the vertex v, and node n + v is the loop of v. `order` lists each header before its loop's vertices.
    """

    def __init__(self, order: Ints, header: Ints, is_chosen: Mask) -> None:
        n = self.n = len(header)
        # `decompose` begins a new tree at each vertex where its last two arguments agree.
        smallest = n + decompose(order, header, is_chosen.astype(np.int32), np.ones(n, np.int32))[0]
        self.parent = np.append(smallest, np.where(is_chosen & (header >= 0), smallest[header], -1))
        nodes = np.append(n + order[is_chosen[order]], order)
        self.preorder, self._place, self._size = tree_preorder(nodes, self.parent)

    def _branches(self, arcs: Arcs) -> Ints:
        return branches(*arcs.adjacency(), self.parent, self.preorder, self._place, self._size)

    def levels(self, arcs: Arcs) -> Arcs:
        """Each edge within the smallest loop that holds both its ends, where the loops inside are single nodes.

        A subgraph keeps every loop strongly connected exactly if it keeps this graph's components so.
        """
        return Arcs(2 * self.n, self._branches(arcs), self._branches(arcs.reversed()))

    def common_head(self, pairs: Arcs) -> Ints:
        """For each pair, the vertex whose loop is the smallest that holds both."""
        return self.parent[self._branches(pairs)] - np.int32(self.n)
