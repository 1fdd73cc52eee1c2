"""IST-F and IST-V: at most 6(n - 1) edges that behave like the graph when any one edge or vertex fails.

In the graph and in its reverse, two independent spanning trees keep the dominators and the bridges. They hold
the depth-first tree, so one more edge for each vertex keeps every loop strongly connected. The dominator trees
and the loops together decide the strongly connected components after a failure: see `structure.failures`.
"""

import numpy as np

from twoec.kernels import NO_MASK
from twoec.kernels.traversal import search_tree
from twoec.solvers.base import Options, Outcome, Stage, add_edges
from twoec.solvers.survival.nesting import Nesting
from twoec.solvers.task import Task, require_strongly_connected
from twoec.structure.dominators import dominators_and_loops, roots_at


def certificate(task: Task, options: Options) -> Outcome:
    arcs = task.arcs
    require_strongly_connected(arcs)
    stage, loops = np.zeros(arcs.m, np.uint8), []
    for direction, step in ((arcs, Stage.TREES_OUT), (arcs.reversed(), Stage.TREES_IN)):
        trees, header = dominators_and_loops(direction, roots_at(options.start), prefer=stage != 0)
        add_edges(stage, trees.blue, step)
        add_edges(stage, trees.red, step)
        loops.append((direction, Nesting(trees.order, header, np.ones(arcs.n, np.bool_))))
    vertices = np.arange(arcs.n, dtype=np.int32)
    for direction, nesting in loops:
        # Each loop gets a tree that leads to its head, from edges that are already kept where it can.
        backwards = nesting.levels(direction).reversed().adjacency()
        add_edges(stage, search_tree(*backwards, vertices, stage != 0, NO_MASK), Stage.LOOP)
    return Outcome(stage, task.classes)
