"""A whole problem, for the test that adds one: keep nothing but strong connectivity."""

import numpy as np

from twoec.graph import Partition
from twoec.solvers.algorithms import solvers_for
from twoec.solvers.base import Outcome, Stage, add_edges
from twoec.solvers.instance import Pieces
from twoec.solvers.task import Problem
from twoec.structure.paths import reach


class Strong(Problem):
    def classes(self, structure):
        return Partition(np.arange(structure.arcs.n, dtype=np.int32), structure.arcs.n)

    def pieces(self, task, whole):
        return Pieces(None, whole)

    def fault(self, task, kept):
        return None


def two_trees(task, options):
    task.check()
    stage = np.zeros(task.arcs.m, np.uint8)
    for arcs, step in ((task.arcs, Stage.TREES_OUT), (task.arcs.reversed(), Stage.TREES_IN)):
        add_edges(stage, reach(arcs, options.start)[1], step)
    return Outcome(stage, task.classes)


STRONG = Strong(
    key="S",
    title="Problem S",
    button="Strong",
    keeps="paths between all vertices",
    explanation="Every vertex still reaches every other.",
    coloured_by="block",
    certificate=two_trees,
)
SOLVERS = solvers_for(STRONG, 2)
