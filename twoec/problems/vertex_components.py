"""Problem VC: keep the 2-vertex-connected components. Problem VBC: keep the vertex blocks too.

Components share no edge, and any subgraph that keeps one serves the rest of the graph as well as the whole
component does. So each problem is two independent tasks: V on the components' own edges, and one for the others.
"""

from abc import abstractmethod
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Digraph, Partition
from twoec.kernels import Ints, Mask
from twoec.problems import blocks, vertex_blocks
from twoec.solvers.algorithms import Solver, solvers_for
from twoec.solvers.base import Options, Outcome, Stage
from twoec.solvers.instance import Instance, Pieces, as_mask
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Task
from twoec.structure.connectivity import condense
from twoec.structure.faults import Fault, restricted, split_vertex_block
from twoec.structure.overview import Structure
from twoec.structure.paths import split
from twoec.structure.vertex_blocks import VertexBlocks


class Part(NamedTuple):
    arcs: Arcs
    source: np.ndarray
    """The graph's edge behind each of its edges, or -1 for one that is always there, and free."""
    solvers: list[Solver]


class KeepsVertexComponents(vertex_blocks.KeepsVertexBlocks):
    @abstractmethod
    def outer(self, structure: Structure) -> Part:
        """The task for the edges that lie in no component."""

    def sets(self, structure: Structure) -> VertexBlocks:
        return structure.vertex_components.sets

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        """Only the search for a spare edge uses them. The solvers work on the parts."""

        def confirm(edges: Ints) -> bool:
            return not self.fault(task, as_mask(edges, task.arcs.m))

        return Pieces(None, whole._replace(confirm=confirm))

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        arcs, (sets, is_inner) = task.arcs, task.structure.vertex_components
        if not (fault := split_vertex_block(task.structure, kept & is_inner, sets)):
            return None
        members = sets.members(fault.source, fault.target)
        return restricted(fault, members, arcs, kept)._replace(kind="vertex component")


class Components(KeepsVertexComponents):
    def classes(self, structure: Structure) -> Partition:
        return structure.vertex_components.sets.joined()

    def outer(self, structure: Structure) -> Part:
        """Strong connectivity, once the components are contracted. That is B where each vertex is an edge."""
        contracted, source, _ = condense(structure.arcs, self.classes(structure))
        return Part(split(contracted), np.append(source, np.full(contracted.n, -1)), blocks.SOLVERS)


class Both(KeepsVertexComponents):
    def outer(self, structure: Structure) -> Part:
        source = np.where(structure.vertex_components.is_inner, -1, np.arange(structure.arcs.m))
        return Part(structure.arcs, source, vertex_blocks.SOLVERS)

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        return vertex_blocks.VERTEX_BLOCKS.fault(task, kept) or super().fault(task, kept)


def _solve_parts(algorithm: str, task: Task, options: Options) -> Outcome:
    task.check()
    assert isinstance(task.problem, KeepsVertexComponents)
    inner, control = np.flatnonzero(task.structure.vertex_components.is_inner), options.control
    parts = [Part(task.arcs.only(inner), inner, vertex_blocks.SOLVERS), task.problem.outer(task.structure)]
    stage, runs = (task.required * Stage.REQUIRED).astype(np.uint8), []
    for done, (arcs, source, solvers) in enumerate(parts):
        control.report(done / 2, "Solving " + ("inside the components", "between the components")[done])
        solver, is_free = next(each for each in solvers if each.algorithm == algorithm), source < 0
        weights = None if task.weights is None else np.append(task.weights, 0)[source]
        part = Task(arcs, solver.goal, weights, np.append(task.required, True)[source], each_scc=True)
        own, seconds = replace(options, start=0, control=control.part()), control.seconds_left() / (2 - done)
        runs.append(found := run_solver(Digraph(range(arcs.n), arcs), solver, own, None, seconds, part))
        stage[source[~is_free]] = found.stage[~is_free]
        control.failure = control.failure or own.control.failure
    bound = task.weight_of(stage != 0) - sum(run.weight - run.lower_bound for run in runs)
    return Outcome(stage, task.classes, bound, any(run.stopped_early for run in runs))


_CERTIFICATE = partial(_solve_parts, "ist")
_PROBLEMS = (
    Components(
        key="VC",
        title="Problem VC",
        button="Vertex components",
        keeps="2-vertex-connected components",
        explanation="A set of vertices that survives any one vertex's or edge's failure by its own edges still does.",
        coloured_by="vertex component",
        certificate=_CERTIFICATE,
    ),
    Both(
        key="VBC",
        title="Problem VBC",
        button="Vertex blocks and components",
        keeps="2-vertex-connected blocks and components",
        explanation="The vertex blocks and the vertex components both stay.",
        coloured_by="vertex component",
        certificate=_CERTIFICATE,
    ),
)
SOLVERS = [
    replace(solver, solve=partial(_solve_parts, solver.algorithm))
    for problem in _PROBLEMS
    for solver in solvers_for(problem, None)
]
