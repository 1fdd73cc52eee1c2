"""Why a subgraph is no solution: two vertices, and a cut between them that too few of its edges leave."""

from typing import Literal, NamedTuple

import numpy as np

from twoec.explain.pairs import Bottleneck, Obstacle, both_ways_by_vertices
from twoec.explain.paths import disjoint_paths, reach
from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.solvers.task import Task
from twoec.structure import connectivity
from twoec.structure.vertex_blocks import vertex_blocks

Kind = Literal["cut off", "block", "component", "vertex block", "closure", "required"]


class Fault(NamedTuple):
    kind: Kind
    source: int
    target: int
    side: Mask
    """The vertices on the source's side of the cut. The target is not among them."""
    beyond: Mask
    """The vertices on the other side. If a component is split, both sides hold only its own vertices."""
    kept: np.ndarray
    """The subgraph's edges from `side` to `beyond`: none if a vertex is cut off, and otherwise at most one."""
    missing: np.ndarray
    """The graph's other edges from `side` to `beyond`. Every solution has at least one of them."""
    vertex: int | None = None
    """The vertex whose failure splits a vertex block, if no edge's does. It is on neither side, and no edge is kept."""

    def template(self) -> str:
        """The fault in words, for the terminal and for captions alike."""
        if self.kind == "required":
            return "The subgraph lacks {missing}, which has to be kept."
        if self.kind == "cut off":
            opening = (
                "The subgraph is not strongly connected: {u} cannot reach {v}, as no edge {crosses} {set}."
            )
        elif self.kind == "closure":
            opening = (
                "If {kept} fails, {u} and {v} stay strongly connected in the graph but not in the subgraph: "
                "no other edge {crosses} {set}, so {u} cannot reach {v}."
            )
        elif self.vertex is not None:
            opening = (
                "{u} and {v} share a vertex block in the graph but not in the subgraph: every path from {u} to {v} "
                "passes through {w}, as no edge that avoids {w} {crosses} {set}."
            )
        else:
            among = "within that component, " * (self.kind == "component")
            opening = (
                f"{{u}} and {{v}} share a {self.kind} in the graph but not in the subgraph: {among}"
                + ("only {kept}" if len(self.kept) else "no edge")
                + " {crosses} {set}, and two paths from {u} to {v} need two edges there."
            )
        return self.scoped(opening) + " The graph also has {missing} there."

    def scoped(self, template: str) -> str:
        """A cut of one strongly connected component may be crossed by edges to others, so the words must say so."""
        covered = np.count_nonzero(self.side | self.beyond) + (self.vertex is not None)
        if self.kind == "component" or covered == len(self.side):
            return template
        return template.replace("{set}", "{set} within their strongly connected component")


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


def find_fault(task: Task, kept: Mask) -> Fault | None:
    """Why the `kept` edges do not solve the task, or None if they do. `task.check()` must pass."""
    arcs, structure = task.arcs, task.structure
    if len(lacking := np.flatnonzero(task.required & ~kept)[:1]):
        u, v = int(arcs.tail[lacking[0]]), int(arcs.head[lacking[0]])
        side = np.arange(arcs.n) == u
        return Fault("required", u, v, side, ~side, lacking[:0], lacking)
    if fault := _cut_off(task, kept):
        return fault
    if task.problem.keeps_failures:  # which implies that it keeps the blocks
        return _worse_closure(task, kept)
    if task.problem.keeps_vertex_blocks:
        return _split_vertex_block(task, kept)
    if task.problem.keeps_blocks:
        is_whole = task.terminals is None and not task.each_scc
        inner = kept if is_whole else kept & arcs.within(structure.strong_components)
        if fault := split_block(arcs, inner, _among(structure.blocks, task.terminals)):
            return _within(structure.strong_components, "block", arcs, kept, fault)
    # A component is still 2-edge-connected exactly if the kept edges inside it make it one block.
    if task.problem.keeps_components and (
        fault := split_block(arcs, kept & arcs.within(structure.components), structure.components)
    ):
        return _within(structure.components, "component", arcs, kept, fault)
    return None


def _cut_off(task: Task, kept: Mask) -> Fault | None:
    """Two vertices that matter, and are strongly connected in the graph but not in the subgraph."""
    strong = task.arcs.strong_components(kept)
    if task.terminals is not None or task.each_scc:
        pair = split_pair(_among(task.structure.strong_components, task.terminals), strong)
        return pair and _parted("cut off", task, kept, pair)
    if strong.limit <= 1:
        return None
    # The first component is a sink and the last a source. The smaller makes the clearer witness.
    sink, source = strong.of == 0, strong.of == strong.limit - 1
    side = sink if sink.sum() <= source.sum() else ~source
    return _fault("cut off", task.arcs, kept, (int(sink.argmax()), int(source.argmax())), side, ~side)


def _within(classes: Partition, kind: Kind, arcs: Arcs, kept: Mask, fault: Fault) -> Fault:
    """The same cut, among the vertices of its pair's class alone."""
    members = classes.of == classes.of[fault.source]
    return _fault(
        kind, arcs, kept, (fault.source, fault.target), fault.side & members, fault.beyond & members
    )


def _worse_closure(task: Task, kept: Mask) -> Fault | None:
    """Two vertices that one edge's failure parts in the subgraph, and not in the graph."""
    if not len(worse := task.structure.worse_closures(kept, task.terminals)):
        return None
    arcs, others = task.arcs, np.arange(task.arcs.m) != worse[0]
    pair = split_pair(
        _among(arcs.strong_components(others), task.terminals), arcs.strong_components(kept & others)
    )
    assert pair
    return _parted("closure", task, kept, pair, edge=int(worse[0]))


def _split_vertex_block(task: Task, kept: Mask) -> Fault | None:
    ones, others = task.structure.vertex_blocks.parted_in(vertex_blocks(task.arcs.only(kept)))
    if not len(ones):
        return None
    found = both_ways_by_vertices(task.arcs, int(ones[0]), int(others[0]), kept)
    if isinstance(found, Bottleneck):
        return _parted("vertex block", task, kept, found[:2], vertex=found.vertex)
    assert isinstance(found, Obstacle)
    return _parted("vertex block", task, kept, found[:2], edge=found.bridge)


def _parted(
    kind: Kind,
    task: Task,
    kept: Mask,
    pair: tuple[int, int],
    edge: int | None = None,
    vertex: int | None = None,
) -> Fault:
    """The cut between a pair that the `kept` edges do not join both ways, once the given edge or vertex has failed."""
    arcs, parts = task.arcs, task.structure.strong_components
    members = parts.of == parts.of[pair[0]]
    if vertex is not None:
        members[vertex] = False
    usable = kept & arcs.among(members)
    if edge is not None:
        usable[edge] = False
    u, v = pair[::-1] if reach(arcs, pair[0], usable)[0][pair[1]] else pair
    ahead, behind = reach(arcs, u, usable)[0], reach(arcs.reversed(), v, usable)[0]
    side = ahead if ahead.sum() <= behind.sum() else members & ~behind
    return _fault(kind, arcs, kept, (u, v), side, members & ~side)._replace(vertex=vertex)


def _among(classes: Partition, terminals: np.ndarray | None) -> Partition:
    """With each vertex that is no terminal in a class of its own."""
    if terminals is None:
        return classes
    own = classes.limit + np.arange(len(classes.of), dtype=np.int32)
    own[terminals] = classes.of[terminals]
    return Partition(own, classes.limit + len(own))


def split_block(arcs: Arcs, kept: Mask, blocks: Partition) -> Fault | None:
    pair = split_pair(blocks, connectivity.blocks(arcs.only(kept)))
    if pair is None:
        return None
    routes = disjoint_paths(arcs, *pair, kept)
    source, target = pair if len(routes.paths) < 2 else pair[::-1]
    side = routes.side if len(routes.paths) < 2 else disjoint_paths(arcs, source, target, kept).side
    other_side = ~disjoint_paths(arcs.reversed(), target, source, kept).side
    if np.count_nonzero(~other_side) < np.count_nonzero(side):
        side = other_side
    return _fault("block", arcs, kept, (source, target), side, ~side)


def _fault(kind: Kind, arcs: Arcs, kept: Mask, pair: tuple[int, int], side: Mask, beyond: Mask) -> Fault:
    across = side[arcs.tail] & beyond[arcs.head]
    return Fault(kind, *pair, side, beyond, np.flatnonzero(across & kept), np.flatnonzero(across & ~kept))


def fault_without(task: Task, kept: Mask, edge: int) -> Fault | None:
    """What a solution would lose with one of its edges, or None if it can spare it."""
    rest = kept.copy()
    rest[edge] = False
    return find_fault(task, rest)
