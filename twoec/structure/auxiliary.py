"""The canonical decomposition and the two levels of auxiliary graphs.

Deleting the bridges of G(s) from its dominator tree leaves the trees T(r), whose roots r are the marked
vertices. The auxiliary graph G_r keeps T(r) as its ordinary vertices. It contracts the subtree of each
marked vertex just below T(r) into that vertex, and all that r does not dominate into d(r); those are its
auxiliary vertices. The second level repeats this on the reverse of every G_r, from r.

All graphs of a level lie side by side in one graph, so that no step loops over them in Python.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Adjacency, Arcs, Partition
from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.auxiliary import auxiliary_edges, auxiliary_vertices, decompose
from twoec.structure.dominators import Dominators


class Decomposition(NamedTuple):
    tree: Ints
    """The marked vertex r of the tree T(r) that holds each vertex, or -1 if the start does not reach it."""
    depth: Ints
    """The number of bridges above each vertex."""

    def marked(self) -> Ints:
        return np.flatnonzero(self.tree == np.arange(len(self.tree), dtype=np.int32)).astype(np.int32)


class Level(NamedTuple):
    """The auxiliary graphs of a flow graph. Its vertices keep their numbers, as the ordinary ones."""

    dominators: Dominators
    decomposition: Decomposition
    arcs: Arcs
    source: Ints
    """The flow graph's edge that each edge stands for."""
    named_after: Ints
    """The flow graph's vertex that each vertex is, or that others were contracted into."""
    owner: Ints
    """The marked vertex r of the graph G_r that holds each vertex."""

    @property
    def ordinary_count(self) -> int:
        return len(self.decomposition.tree)

    def is_outside(self, vertices: np.ndarray) -> Mask:
        """Whether each vertex is the d(r) of its graph, which stands for all that r does not dominate."""
        extra = vertices - self.ordinary_count
        return (extra >= 0) & (extra & 1 == 1)


def canonical_decomposition(dominators: Dominators) -> Decomposition:
    tree, depth = decompose(dominators.order, dominators.idom, dominators.blue, dominators.red)
    if not dominators.reaches_all:
        tree[dominators.unreached()] = depth[dominators.unreached()] = -1
    return Decomposition(tree, depth)


def auxiliary_graphs(
    out: Adjacency,
    dominators: Dominators,
    prefer: Mask = NO_MASK,
    with_roots: bool = True,
    pairs_among: int = 0,
) -> Level:
    """The auxiliary graphs of a flow graph in which every vertex is reached.

    A shortcut that could stand for several edges takes one in `prefer`. Without `with_roots`, the graphs
    of the start vertices get no edges: at the second level they are the largest, and blocks need none.
    Nor do they need a graph that holds fewer than two of the first `pairs_among` vertices, if that is given.
    """
    idom = dominators.idom
    tree, depth = decomposition = canonical_decomposition(dominators)
    preorder = dominators.preorder()[0]
    bridges = int(np.count_nonzero(dominators.below_bridge()))
    copy, named_after, owner = auxiliary_vertices(preorder, idom, tree, bridges)
    # An edge shows at most twice, and only one edge a vertex shows as an edge to d(r).
    below = depth > 0
    shown = len(out.edge) if with_roots else int((np.diff(out.start) * below).sum())
    capacity = shown + int(np.count_nonzero(below)) + 2 * bridges
    wanted = below | with_roots
    if pairs_among:
        wanted &= np.bincount(tree[:pairs_among], minlength=len(tree)) > 1
    tail, head, source = auxiliary_edges(
        *out, preorder, idom, dominators.blue, tree, depth, copy, prefer, wanted, capacity
    )
    return Level(dominators, decomposition, Arcs(len(owner), tail, head), source, named_after, owner)


def contracted_into(level: Level, r: int) -> np.ndarray:
    """For each vertex of the flow graph, the one whose name it goes by in the auxiliary graph of r."""
    tree, depth = level.decomposition
    preorder, place, size = level.dominators.preorder()
    below = preorder[place[r] : place[r] + size[r]]
    # In preorder, a contracted subtree is the run that follows its marked vertex.
    keeps_name = (depth[below] == depth[r]) | ((depth[below] == depth[r] + 1) & (tree[below] == below))
    image = np.full(len(tree), level.dominators.idom[r])
    image[below] = below[np.maximum.accumulate(np.where(keeps_name, np.arange(len(below)), 0))]
    return image


def contracted_twice(first: Level, second: Level, q: int) -> np.ndarray:
    """As `contracted_into`, for the second-level graph of q: first into a vertex of G_r, and that into one of q's."""
    r, name = first.owner[q], first.named_after
    by_name = np.zeros(first.ordinary_count, np.int32)
    by_name[name[first.owner == r]] = name[contracted_into(second, q)[first.owner == r]]
    return by_name[contracted_into(first, r)]


def second_level_components(second: Level) -> Partition:
    """The strongly connected components of each second-level graph once its bridge is removed.

    The graph of a start vertex has no bridge to remove, so it is one component, with or without its edges.
    """
    components = second.arcs.strong_components(keep=~second.is_outside(second.arcs.tail))
    whole = second.decomposition.depth.take(second.owner) == 0
    return Partition(np.where(whole, components.of.take(second.owner), components.of), components.limit)
