"""Why a subgraph is no solution: two vertices, and a cut between them that too few of its edges leave."""

from typing import Literal, NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.structure import connectivity
from twoec.structure.overview import Structure
from twoec.structure.pairs import Bottleneck, Obstacle, both_ways_by_vertices
from twoec.structure.paths import disjoint_paths, reach
from twoec.structure.vertex_blocks import VertexBlocks, vertex_blocks

Kind = Literal["cut off", "block", "component", "vertex block", "vertex component", "closure", "required"]


class Fault(NamedTuple):
    kind: Kind
    source: int
    target: int
    side: Mask
    """The vertices on the source's side of the cut. The target is not among them."""
    beyond: Mask
    """The vertices on the other side. If a component is split, both sides hold only its own vertices."""
    kept: np.ndarray
    """The subgraph's edges from `side` to `beyond`: none if a vertex is cut off, and otherwise fewer than `needed`."""
    missing: np.ndarray
    """The graph's other edges from `side` to `beyond`. Every solution has at least one of them."""
    vertex: int | None = None
    """The vertex whose failure splits a vertex block, if no edge's does. It is on neither side, and no edge is kept."""
    needed: int = 2
    """For a k-block that is split, its k."""


def smaller_side(side: Mask, beyond: Mask) -> tuple[np.ndarray, str]:
    """The smaller side of a cut, and whether an edge from `side` to `beyond` "leaves" or "enters" it."""
    if np.count_nonzero(side) <= np.count_nonzero(beyond):
        return np.flatnonzero(side), "leaves"
    return np.flatnonzero(beyond), "enters"


def split_pair(before: Partition, after: Partition) -> tuple[int, int] | None:
    """Two vertices that were in one class and no longer are."""
    leader = before.leaders()[before.of]
    strays = np.flatnonzero(after.of != after.of[leader])
    return (int(leader[strays[0]]), int(strays[0])) if len(strays) else None


def within(classes: Partition, arcs: Arcs, kept: Mask, fault: Fault) -> Fault:
    """The same cut, among the vertices of its pair's class alone."""
    return restricted(fault, classes.of == classes.of[fault.source], arcs, kept)


def restricted(fault: Fault, members: Mask, arcs: Arcs, kept: Mask) -> Fault:
    pair, sides = (fault.source, fault.target), (fault.side & members, fault.beyond & members)
    return cut_fault(fault.kind, arcs, kept, pair, *sides)._replace(vertex=fault.vertex, needed=fault.needed)


def parted(
    kind: Kind,
    structure: Structure,
    kept: Mask,
    pair: tuple[int, int],
    edge: int | None = None,
    vertex: int | None = None,
) -> Fault:
    """The cut between a pair that the `kept` edges do not join both ways, once the given edge or vertex has failed."""
    arcs, parts = structure.arcs, structure.strong_components
    members = parts.of == parts.of[pair[0]]
    if vertex is not None:
        members[vertex] = False
    usable = kept & arcs.among(members)
    if edge is not None:
        usable[edge] = False
    u, v = pair[::-1] if reach(arcs, pair[0], usable)[0][pair[1]] else pair
    ahead, behind = reach(arcs, u, usable)[0], reach(arcs.reversed(), v, usable)[0]
    side = ahead if ahead.sum() <= behind.sum() else members & ~behind
    return cut_fault(kind, arcs, kept, (u, v), side, members & ~side)._replace(vertex=vertex)


def among(classes: Partition, terminals: np.ndarray | None) -> Partition:
    """With each vertex that is no terminal in a class of its own."""
    if terminals is None:
        return classes
    own = classes.limit + np.arange(len(classes.of), dtype=np.int32)
    own[terminals] = classes.of[terminals]
    return Partition(own, classes.limit + len(own))


def split_block(arcs: Arcs, kept: Mask, blocks: Partition) -> Fault | None:
    pair = split_pair(blocks, connectivity.blocks(arcs.only(kept)))
    return pair and narrow_cut(arcs, kept, pair, 2)


def narrow_cut(arcs: Arcs, kept: Mask, pair: tuple[int, int], needed: int) -> Fault:
    """A cut between a pair that lacks the `needed` paths one way. Of the two outermost, it is the smaller."""
    source, target = pair if len(disjoint_paths(arcs, *pair, kept, needed).paths) < needed else pair[::-1]
    side = disjoint_paths(arcs, source, target, kept, needed).side
    other_side = ~disjoint_paths(arcs.reversed(), target, source, kept, needed).side
    if np.count_nonzero(~other_side) < np.count_nonzero(side):
        side = other_side
    return cut_fault("block", arcs, kept, (source, target), side, ~side)._replace(needed=needed)


def split_vertex_block(structure: Structure, kept: Mask, blocks: VertexBlocks) -> Fault | None:
    ones, others = blocks.parted_in(vertex_blocks(structure.arcs.only(kept)))
    if not len(ones):
        return None
    found = both_ways_by_vertices(structure.arcs, int(ones[0]), int(others[0]), kept)
    if isinstance(found, Bottleneck):
        return parted("vertex block", structure, kept, found[:2], vertex=found.vertex)
    assert isinstance(found, Obstacle)
    return parted("vertex block", structure, kept, found[:2], edge=found.bridge)


def cut_fault(kind: Kind, arcs: Arcs, kept: Mask, pair: tuple[int, int], side: Mask, beyond: Mask) -> Fault:
    across = side[arcs.tail] & beyond[arcs.head]
    return Fault(kind, *pair, side, beyond, np.flatnonzero(across & kept), np.flatnonzero(across & ~kept))
