"""Strong bridges, 2-edge-connected blocks and components, and the condensed graph, of any digraph.

A strong bridge is an edge whose removal adds a strongly connected component. Two vertices are
2-edge-connected if each has two edge-disjoint paths to the other, and the classes of that relation are
the blocks. The components are the maximal 2-edge-connected subgraphs: their paths must stay inside, so
each lies within a block.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Adjacency, Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.kernels.peeling import cut_loose_sets, two_core
from twoec.kernels.traversal import strong_components
from twoec.stopping import checkpoint
from twoec.structure.auxiliary import auxiliary_graphs, canonical_decomposition, second_level_components
from twoec.structure.dominators import dominate


def flow_graphs(arcs: Arcs) -> tuple[Adjacency, Adjacency, Ints, Partition]:
    """Each strongly connected component as a flow graph of its own: the lists out and in, the roots, and the parts."""
    out = arcs.adjacency()
    components = Partition(*strong_components(out.start, out.neighbour))
    if components.limit == 1:
        return out, arcs.reversed().adjacency(), np.zeros(1, np.int32), components
    inner = arcs.within(components)
    return arcs.adjacency(inner), arcs.reversed().adjacency(inner), components.leaders(), components


def strong_bridges(arcs: Arcs) -> Mask:
    """The bridges of G(s) and of its reverse (Italiano, Laura and Santaroni)."""
    out, into, roots, _ = flow_graphs(arcs)
    is_bridge = np.zeros(arcs.m, np.bool_)
    is_bridge[dominate(out, into, roots).bridges()] = True
    is_bridge[dominate(into, out, roots).bridges()] = True
    return is_bridge


def blocks(arcs: Arcs) -> Partition:
    """The ordinary vertices of each component of the second-level auxiliary graphs, in O(m log n)."""
    out, into, roots, _ = flow_graphs(arcs)
    dominators = dominate(out, into, roots)
    del into
    first = auxiliary_graphs(out, dominators)
    out = first.arcs.reversed().adjacency()
    dominators = dominate(out, first.arcs.adjacency(), first.decomposition.marked())
    del first
    pieces = second_level_components(auxiliary_graphs(out, dominators, with_roots=False, pairs_among=arcs.n))
    return Partition(pieces.of[: arcs.n], pieces.limit)


class Round(NamedTuple):
    """One round of `components`. It begins by discarding vertices that lack two edges in and two out."""

    vertices: Ints
    """Those that were not discarded."""
    uncut: Mask
    """For each edge that is left among them, in the graph's order, whether the round spared it."""
    settled: Mask
    """For each of them, whether the round found its component."""


def _allowance(arcs: Arcs) -> int:
    """How many edges the rounds may read before they heed a stop, and before local searches begin.

    That much costs no more than the rest of a solver's first solution.
    """
    return 4 * arcs.m + 10_000


def components(arcs: Arcs, rounds: list[Round] | None = None) -> Partition:
    """Cut every edge that no component can hold, until no strong bridge is left.

    Each round cuts all edges between trees of the canonical decomposition, in both directions, and not
    only the bridges. Real graphs need a handful of rounds. Any further ones are each followed by local searches,
    which keep their number to O(√m).

    For a lesson, the rounds before the first local search are appended to `rounds`. If that is not all of them,
    it is at least five.
    """
    component = np.arange(arcs.n, dtype=np.int32)
    vertices = component.copy()
    rest = arcs.only(arcs.tail != arcs.head)
    allowance = _allowance(arcs)
    while True:
        if (allowance := allowance - rest.m) < 0:
            checkpoint()
        stays = np.ones(rest.n, np.bool_)
        two_core(*rest.adjacency()[:2], *rest.reversed().adjacency()[:2], stays)
        vertices = vertices[stays]
        if not len(vertices):
            return Partition(component, arcs.n)
        rest = rest.induced(stays)
        out, into, roots, strong = flow_graphs(rest)
        forward = canonical_decomposition(dominate(out, into, roots))
        backward = canonical_decomposition(dominate(into, out, roots))
        has_bridge = np.zeros(strong.limit, np.bool_)
        has_bridge[strong.of[(forward.depth > 0) | (backward.depth > 0)]] = True
        settled = ~has_bridge[strong.of]
        component[vertices[settled]] = vertices[forward.tree[settled]]
        uncut = rest.within(Partition(forward.tree, rest.n)) & rest.within(Partition(backward.tree, rest.n))
        if rounds is not None:
            rounds.append(Round(vertices, uncut, settled))
        cut, rest = rest.only(~uncut), rest.only(uncut & ~settled[rest.tail])
        if allowance < 0 and rest.m:
            rest, rounds = without_loose_sets(rest, cut), None


def without_loose_sets(rest: Arcs, cut: Arcs) -> Arcs:
    """Cut off the small sets that the loss of `cut` has left with at most one edge out or in, and so on in turn.

    Such a set holds an end of a lost edge. The searches stop after O(m) steps, about the time of a round.

    Why O(√m) rounds are then enough: searches that reach up to √m edges take O(√m) steps for each lost edge, so
    they use up a call's steps only O(√m) times. Whenever they all fail, the next split of a large piece has about
    √m edges or more on both sides, which can happen O(√m) times. A piece of O(√m) edges loses one in every round.
    """
    n, uncut = rest.n, np.ones(rest.m, np.bool_)
    both = Arcs(2 * n, np.append(rest.tail, rest.head + n), np.append(rest.head, rest.tail + n))
    start, _, edge = both.adjacency()
    ends = np.append(cut.tail, cut.head + n)
    cut_loose_sets(start, edge, both.tail, both.head, ends, rest.m // 16, 64 * rest.m, uncut)
    return rest.only(uncut)


class Condensed(NamedTuple):
    """The multigraph left by contracting each 2-edge-connected component, without its loops."""

    arcs: Arcs
    source: Ints
    """The original edge behind each edge."""
    components: Partition
    """The supervertex h(v) of each original vertex."""


def condense(arcs: Arcs, parts: Partition) -> Condensed:
    used = parts.sizes() > 0
    parts = Partition((np.cumsum(used) - 1).astype(np.int32)[parts.of], int(np.count_nonzero(used)))
    source = np.flatnonzero(~arcs.within(parts)).astype(np.int32)
    return Condensed(arcs.only(source).contracted(parts), source, parts)


def degree_bound(classes: Partition) -> int:
    """The paper's n + k: a vertex needs one entering edge, or two if it shares its block or component."""
    n = len(classes.of)
    return n + int(np.count_nonzero(classes.nontrivial())) if n > 1 else 0
