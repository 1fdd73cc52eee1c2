"""Flow graphs: dominator trees, bridges and independent spanning trees.

In the flow graph G(s), u dominates v if every path from s to v contains u, and an edge is a bridge if
every path from s to its head contains it. Two spanning trees B and R are independent if their paths to
any vertex share only that vertex's dominators; the edges that they share are then exactly the bridges.
"""

from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.graph import Adjacency, Arcs, Digraph
from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.auxiliary import tree_preorder
from twoec.kernels.dominators import depth_first, dominators_and_trees, semidominators
from twoec.kernels.loops import loop_nesting


class Dominators(NamedTuple):
    """Arrays by vertex, holding -1 at the roots and wherever no root reaches."""

    idom: Ints
    blue: Ints
    """The edge that enters the vertex in B."""
    red: Ints
    order: Ints
    """The reached vertices, each after its dominators."""

    @property
    def reaches_all(self) -> bool:
        return len(self.order) == len(self.idom)

    def unreached(self) -> Mask:
        lost = np.ones(len(self.idom), np.bool_)
        lost[self.order] = False
        return lost

    def below_bridge(self) -> Mask:
        """The vertices that a bridge enters."""
        return (self.blue == self.red) & (self.blue >= 0)

    def bridges(self) -> Ints:
        return self.blue[self.below_bridge()]

    def preorder(self) -> tuple[Ints, Ints, Ints]:
        return tree_preorder(self.order, self.idom)


class Search(NamedTuple):
    """The pass that finds dominators. All but `rank` go by rank, which is a vertex's place in `Dominators.order`."""

    rank: Ints
    parent: Ints
    parent_edge: Ints
    semi: Ints
    semi_edge: Ints
    relative: Ints


def roots_at(*vertices: int) -> Ints:
    return np.array(vertices, np.int32)


def dominate(out: Adjacency, into: Adjacency, roots: Ints) -> Dominators:
    """Dominators from several roots at once, no two of which may reach a common vertex.

    The trees favour the edges that come first in the adjacency lists.
    """
    return dominate_in_detail(out, into, roots)[0]


def dominate_in_detail(out: Adjacency, into: Adjacency, roots: Ints) -> tuple[Dominators, Search]:
    order, rank, parent, parent_edge, reach = depth_first(*out, roots)
    semi, semi_edge, relative = semidominators(*into, order, rank, parent, parent_edge, reach)
    idom, blue, red = dominators_and_trees(len(rank), order, parent_edge, semi, semi_edge, relative)
    return Dominators(idom, blue, red, order), Search(rank, parent, parent_edge, semi, semi_edge, relative)


def dominators_and_loops(arcs: Arcs, roots: Ints, prefer: Mask = NO_MASK) -> tuple[Dominators, Ints]:
    """The dominators, and each vertex's loop header, both from one depth-first search that must reach all."""
    out = arcs.adjacency(first=prefer)
    dominators, search = dominate_in_detail(out, arcs.reversed().adjacency(first=prefer), roots)
    return dominators, loop_nesting(out.start, out.neighbour, dominators.order, search.rank, search.parent)


def dominator_forest(arcs: Arcs, roots: Ints, prefer: Mask = NO_MASK) -> Dominators:
    """As `dominate`, with trees that favour the edges in `prefer`."""
    return dominate(arcs.adjacency(first=prefer), arcs.reversed().adjacency(first=prefer), roots)


def post_dominators(arcs: Arcs, ends: np.ndarray) -> Dominators:
    """The dominators of the reverse graph from the only end, or else from an added vertex n that follows them all."""
    if len(ends) > 1:
        tail, head = np.append(arcs.tail, ends), np.append(arcs.head, np.full(len(ends), arcs.n))
        arcs, ends = Arcs(arcs.n + 1, tail.astype(np.int32), head.astype(np.int32)), roots_at(arcs.n)
    return dominator_forest(arcs.reversed(), roots_at(*ends))


def flow_dominators(graph: Digraph) -> Dominators:
    """Those of the graph from its start. Raises GraphError unless the start reaches every vertex."""
    if not graph.n:
        raise GraphError("The graph has no vertices. Add some edges first.")
    found = dominator_forest(graph.arcs, roots_at(graph.start))
    if not found.reaches_all:
        lost = graph.name(int(found.unreached().argmax()))
        raise GraphError(
            f"This is no flow graph: its start, {graph.name(graph.start)}, does not reach {lost}. "
            "Choose a start that reaches every vertex, or remove those that it does not."
        )
    return found
