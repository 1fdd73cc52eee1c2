"""IST-B: a sparse certificate for the 2-edge-connected blocks, from independent spanning trees.

Phase 1 takes two independent spanning trees of G(s). Phase 2 takes two of the reverse of each first-level
auxiliary graph. Phase 3 keeps strongly connected each component of the second-level auxiliary graphs.
The modified algorithm spends no edge on an auxiliary vertex that no ordinary vertex depends on, and
reuses edges where it can, so it keeps at most 4n - 2 + 2n' edges, n' vertices being in nontrivial blocks.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.graph import Partition
from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.contraction import UNUSED, contract_cycles
from twoec.kernels.traversal import search_tree
from twoec.solvers.base import Options, Outcome, Stage, Stages, add_edges
from twoec.solvers.task import Task, require_strongly_connected
from twoec.structure.auxiliary import Level, auxiliary_graphs, second_level_components
from twoec.structure.dominators import Dominators, Search, dominate, dominate_in_detail, roots_at


class Tying(NamedTuple):
    """What the cycle contraction in the modified Phase 3 did with each second-level edge that it looked at."""

    edges: Ints
    had: Mask
    """Whether the certificate had the edge already."""
    cycle_of: Ints


class IstTrace(NamedTuple):
    """Everything that a run computed. The second level is built on the reverse of `first.arcs`."""

    modified: bool
    first: Level
    second: Level
    components: Partition
    """Of the vertices of `second`, once each graph's bridge is removed."""
    phase_2_blue: Ints
    """The edges of `first` that Phase 2 took from each tree."""
    phase_2_red: Ints
    phase_3_out: Ints
    """The edges of `second` that Phase 3 took; the modified algorithm lists only those between pieces."""
    phase_3_in: Ints
    tying: Tying | None
    search: Search | None
    """The depth-first search from which the dominators of G(s) were computed."""


def ist_b(task: Task, options: Options, modified: bool = True) -> Outcome:
    """IST-B, or with `modified` off the algorithm as first published.

    It makes no separate test of strong connectivity: its forward and backward searches both reach every
    vertex exactly when the graph is strongly connected.
    """
    arcs = task.arcs
    stage = np.zeros(arcs.m, np.uint8)

    def reusable(original: Ints | None = None) -> Mask:
        return ((stage if original is None else stage.take(original)) != 0) if modified else NO_MASK

    if not arcs.n:
        require_strongly_connected(arcs)
    out = arcs.adjacency()
    search: Search | None
    forward, search = dominate_in_detail(out, arcs.reversed().adjacency(), roots_at(options.start))
    if not forward.reaches_all:
        require_strongly_connected(arcs)
    search = search if options.record else None
    add_edges(stage, forward.blue, Stage.PHASE_1_BLUE)
    add_edges(stage, forward.red, Stage.PHASE_1_RED)

    first = auxiliary_graphs(out, forward, prefer=reusable())
    have = reusable(first.source)
    out = first.arcs.reversed().adjacency(first=have)
    backward = dominate(out, first.arcs.adjacency(first=have), first.decomposition.marked())
    if not backward.reaches_all:
        require_strongly_connected(arcs)
    blue, red = _needed_tree_edges(first, backward, have) if modified else (backward.blue, backward.red)
    add_edges(stage, blue, Stage.PHASE_2_BLUE, first.source)
    add_edges(stage, red, Stage.PHASE_2_RED, first.source)

    pairs_among = arcs.n if modified and not options.record else 0
    second = auxiliary_graphs(out, backward, reusable(first.source), options.record, pairs_among)
    del out
    components = second_level_components(second)
    phase_3 = _phase_3(arcs.n, first.source, second, components, stage, modified)

    outcome = Outcome(stage, Partition(components.of[: arcs.n], components.limit))
    if not options.record:
        return outcome
    blue, red = _present(blue), _present(red)
    return replace(outcome, trace=IstTrace(modified, first, second, components, blue, red, *phase_3, search))


def ist_b_original(task: Task, options: Options) -> Outcome:
    return ist_b(task, options, modified=False)


def _present(tree: Ints) -> Ints:
    return tree[tree >= 0]


def _needed_tree_edges(first: Level, trees: Dominators, have: Mask) -> tuple[Ints, Ints]:
    """The blue and red trees of the reversed auxiliary graphs, without their edges into auxiliary leaves.

    No path to an ordinary vertex uses such an edge. A vertex that is a leaf of both trees still needs one of
    its two edges for strong connectivity, and keeps one that the certificate already has if it can.
    """
    n = first.ordinary_count
    blue, red = trees.blue.copy(), trees.red.copy()
    parent = np.append(first.arcs.head, np.int32(0))  # A root's edge, -1, then names an ordinary vertex.
    needs_blue, needs_red = np.zeros((2, first.arcs.n), np.bool_)
    needs_blue.put(parent.take(blue), True)
    needs_red.put(parent.take(red), True)
    needs_blue, needs_red = needs_blue[n:], needs_red[n:]
    needs_red |= ~needs_blue & have.take(red[n:])
    needs_blue |= ~needs_red
    blue[n:], red[n:] = np.where(needs_blue, blue[n:], -1), np.where(needs_red, red[n:], -1)
    return blue, red


def _phase_3(
    n: int, first_source: Ints, second: Level, components: Partition, stage: Stages, modified: bool
) -> tuple[Ints, Ints, Tying | None]:
    """Add an out-tree and an in-tree for each component; return their edges, as edges of `second`."""
    in_play = second.decomposition.depth.take(second.owner) > 0
    if modified:
        in_play &= (np.bincount(components.of[:n], minlength=components.limit) > 1).take(components.of)
    edges = np.flatnonzero(in_play.take(second.arcs.tail)).astype(np.int32)
    edges = edges[second.arcs.only(edges).within(components)]
    if not len(edges):
        return edges, edges, None
    original = first_source[second.source[edges]]
    touched = np.zeros(second.arcs.n, np.bool_)
    touched[second.arcs.tail[edges]] = True
    graph, vertices = second.arcs.only(edges).induced(touched), np.flatnonzero(touched)
    ordinary = vertices < n
    _, first_members = np.unique(components.of[vertices], return_index=True)
    roots, wanted, usable = first_members.astype(np.int32), NO_MASK, NO_MASK

    tying = None
    if modified:
        # Contract each piece that the certificate already connects strongly, and let the cycle contraction of
        # Zhao et al. choose edges between the pieces. The paper's bound counts only an out-tree and an in-tree
        # that reach the ordinary vertices, so such trees are then taken from among the chosen edges.
        have = stage[original] != 0
        pieces = graph.strong_components(keep=have)
        graph, roots = graph.contracted(pieces), pieces.of[roots]
        wanted = np.bincount(pieces.of[ordinary], minlength=pieces.limit) > 0
        cycle_of, _ = contract_cycles(*graph.adjacency(first=have), graph.tail, graph.head, 0)
        usable, tying = have | (cycle_of != UNUSED), Tying(edges, have, cycle_of)

    trees = []
    for direction, step in ((graph, Stage.PHASE_3_OUT), (graph.reversed(), Stage.PHASE_3_IN)):
        free = stage[original] != 0 if modified else NO_MASK
        tree = _present(search_tree(*direction.adjacency(keep=usable), roots, free, wanted))
        add_edges(stage, tree, step, original)
        trees.append(edges[tree])
    return trees[0], trees[1], tying
