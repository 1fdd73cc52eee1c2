"""Why two vertices have disjoint paths or have none, and why they may share a block but no component."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Digraph, Label, Pair
from twoec.kernels import NO_MASK, Mask
from twoec.stopping import checked, checkpoint
from twoec.structure.connectivity import blocks
from twoec.structure.paths import Routes, disjoint_paths, leaving, path_vertices, reach, vertex_disjoint_paths


class Obstacle(NamedTuple):
    """Fewer than two paths lead from the source to the target."""

    source: int
    target: int
    routes: Routes
    bridge: int | None
    """The one edge out of `routes.side`, or None if there is no path at all."""


def both_ways(arcs: Arcs, u: int, v: int, keep: Mask = NO_MASK) -> list[list[int]] | Obstacle:
    """Two edge-disjoint paths from u to v and two back, as edges, or what rules them out."""
    there, back = disjoint_paths(arcs, u, v, keep), disjoint_paths(arcs, v, u, keep)
    source, target, routes = (u, v, there) if len(there.paths) <= len(back.paths) else (v, u, back)
    if len(routes.paths) == 2:
        return there.paths + back.paths
    out = leaving(arcs, routes.side)
    return Obstacle(source, target, routes, next((e for path in routes.paths for e in path if out[e]), None))


class Bottleneck(NamedTuple):
    """Every path from the source to the target passes through one other vertex."""

    source: int
    target: int
    vertex: int
    path: list[int]


def both_ways_by_vertices(
    arcs: Arcs, u: int, v: int, keep: Mask = NO_MASK
) -> list[list[int]] | Obstacle | Bottleneck:
    """As `both_ways`, with paths that share no inner vertex. An edge that rules them out is named before a vertex."""
    if isinstance(obstacle := both_ways(arcs, u, v, keep), Obstacle):
        return obstacle
    found = []
    for source, target in ((u, v), (v, u)):
        paths, vertex = vertex_disjoint_paths(arcs, source, target, keep)
        if vertex is not None:
            return Bottleneck(source, target, vertex, paths[0])
        found += paths
    return found


def lost_route(arcs: Arcs, gone: Mask, vertex: int | None = None) -> tuple[int, int] | None:
    """Two vertices of which the first reaches the second only by the edges `gone`: one, or all those of `vertex`.

    If there are any, a tail and a head of those edges are such a pair, as every lost path passes through both.
    """
    tails, heads = (ends[gone & (ends != vertex)] for ends in arcs[1:])
    # The vertices of a strongly connected component all reach the same, so one search serves them.
    _, firsts = np.unique(arcs.strong_components(~gone).of[tails], return_index=True)
    for tail in checked(tails[firsts].tolist()):
        if len(lost := heads[~reach(arcs, tail, ~gone)[0][heads]]):
            return tail, int(lost[0])
    return None


class Detour(NamedTuple):
    paths: list[list[int]]
    """Two each way, of which at least one leaves `inside`."""
    inside: Mask
    """Holds both vertices and their components, but too few paths between them."""
    rounds: int
    """1 if `inside` is their block; more if it is their block within that block, and so on."""


def detour(arcs: Arcs, u: int, v: int) -> Detour:
    """For two vertices that share a block but no component.

    A component survives when all but its block is taken away. So take that away again and again, until
    the two vertices part: the paths that they had before the last round must have used what it took.
    """
    among, classes, rounds = np.ones(arcs.m, np.bool_), blocks(arcs), 1
    while True:
        checkpoint()
        inside = classes.of == classes.of[u]
        within = inside[arcs.tail] & inside[arcs.head]
        classes = blocks(arcs.only(within))
        if classes.of[u] != classes.of[v]:
            paths = disjoint_paths(arcs, u, v, among).paths + disjoint_paths(arcs, v, u, among).paths
            return Detour(paths, inside, rounds)
        if np.array_equal(within, among):
            raise ValueError("the two vertices share a component")
        among, rounds = within, rounds + 1


@dataclass(frozen=True)
class PairWitness:
    connected: bool
    """Whether the two vertices are 2-edge-connected, that is, share a block."""
    reason: str
    paths: list[list[Label]] | None = None
    """If connected: two edge-disjoint paths from u to v, then two from v to u."""
    bridge: Pair | None = None
    """If not: a strong bridge that parts them, or None if one cannot reach the other at all."""

    def __bool__(self) -> bool:
        return self.connected


def pair_witness(graph: Digraph, u: int, v: int) -> PairWitness:
    if u == v:
        return PairWitness(
            True, "A vertex shares a block with itself.", [[graph.labels[u]] for _ in range(4)]
        )
    found = both_ways(graph.arcs, u, v)
    if not isinstance(found, Obstacle):
        paths = [[graph.labels[w] for w in path_vertices(graph.arcs, path)] for path in found]
        return PairWitness(
            True, f"{graph.name(u)} and {graph.name(v)} have two edge-disjoint paths each way.", paths
        )
    source, target = graph.name(found.source), graph.name(found.target)
    if found.bridge is None:
        return PairWitness(False, f"{source} cannot reach {target} at all.")
    tail, head = graph.arcs.tail[found.bridge], graph.arcs.head[found.bridge]
    reason = f"Every path from {source} to {target} uses {graph.name(tail)} → {graph.name(head)}."
    return PairWitness(False, reason, bridge=(graph.labels[tail], graph.labels[head]))
