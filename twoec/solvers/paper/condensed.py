"""Keeping the components: solve inside each one, then on the condensed multigraph, and expand."""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints
from twoec.kernels.contraction import TWO_WAY_TREE, contract_cycles
from twoec.solvers.base import Options, Outcome, Stage, Stages, add_edges
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.task import Task, require_strongly_connected
from twoec.structure.connectivity import Condensed
from twoec.structure.dominators import dominator_forest


class CondensedTrace(NamedTuple):
    condensed: Condensed
    cycle_of: Ints | None = None
    """For ZNI-C, what `contract_cycles` made of each edge of the condensed graph."""


def component_trees(arcs: Arcs, condensed: Condensed, start: int, found: list[Ints] | None = None) -> Stages:
    """In each component, keep two edge-disjoint spanning trees out of one root and two into it.

    That keeps the component 2-edge-connected, with at most twice the fewest edges possible. For a lesson, the
    edges of each of the four trees are appended to `found`.
    """
    stage = np.zeros(arcs.m, np.uint8)
    parts = condensed.components
    if parts.limit == arcs.n:
        return stage
    inner = np.flatnonzero(arcs.within(parts)).astype(np.int32)
    inside, roots = arcs.only(inner), parts.leaders()
    roots[parts.of[start]] = start
    for direction, step in ((inside, Stage.COMPONENT_OUT), (inside.reversed(), Stage.COMPONENT_IN)):
        trees = dominator_forest(direction, roots, prefer=stage[inner] != 0)
        for tree in (trees.blue, trees.red):
            add_edges(stage, tree, step, inner)
            if found is not None:
                found.append(inner[tree[tree >= 0]])
    return stage


def _expanded_blocks(condensed: Condensed, blocks: Partition) -> Partition:
    """The graph's blocks, from those of its condensed graph."""
    return Partition(blocks.of[condensed.components.of], blocks.limit)


def _condensed(task: Task) -> Condensed:
    require_strongly_connected(task.arcs)
    return task.structure.condensed


def ist_bc(task: Task, options: Options) -> Outcome:
    condensed = _condensed(task)
    stage = component_trees(task.arcs, condensed, options.start)
    between = ist_b(
        Task(condensed.arcs, task.problem), Options(start=int(condensed.components.of[options.start]))
    )
    stage[condensed.source] = between.stage
    return Outcome(stage, _expanded_blocks(condensed, between.classes), trace=CondensedTrace(condensed))


def zni_c(task: Task, options: Options) -> Outcome:
    condensed = _condensed(task)
    stage = component_trees(task.arcs, condensed, options.start)
    between = condensed.arcs
    start = int(condensed.components.of[options.start])
    cycle_of, cycles = contract_cycles(*between.adjacency(), between.tail, between.head, start)
    tree_edges = condensed.source[cycle_of == TWO_WAY_TREE]
    add_edges(stage, condensed.source[cycle_of >= 0], Stage.CYCLE)
    add_edges(stage, tree_edges, Stage.TWO_WAY_TREE)
    inside = 2 * int(np.count_nonzero(condensed.components.nontrivial()))
    bound = inside + (max(between.n, cycles + len(tree_edges)) if between.n > 1 else 0)
    return Outcome(stage, condensed.components, bound, trace=CondensedTrace(condensed, cycle_of=cycle_of))
