"""LP-C: the 3/2-approximation for 2EC-C.

Inside the components it is the algorithm of Laekhanukit, Oveis Gharan and Singh, without its randomness.
Let x be an extreme optimum of the cut LP. Take the cheapest two edge-disjoint out-trees under the cost
1 - x, then the fewest further edges that hold two edge-disjoint in-trees. Both are integral LPs for which x
is feasible, so the union has at most sum(x) + sum(x(1 - x)) edges, and at an extreme point that is at most
3/2 sum(x). Edges with x = 1 are in that count already, so they are taken outright.

On the condensed graph the paper uses Vetta's algorithm. Here Match runs instead, and if its result is more
than 3/2 of its proven bound, `ears` builds one that is not. Both take polynomial time.
"""

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.cuts import Separator
from twoec.solvers.exact.highs import until_failure
from twoec.solvers.exact.programs import TOLERANCE, CutProgram, degree_cuts
from twoec.solvers.instance import Instance
from twoec.solvers.match.relaxation import VertexCuts
from twoec.solvers.match.solver import forced_edges, near_optimal
from twoec.solvers.paper.condensed import zni_c
from twoec.solvers.paper.ears import within_three_halves
from twoec.solvers.task import Task


def lp_c(task: Task, options: Options) -> Outcome:
    paper, control = zni_c(task, options.unrecorded()), options.control
    stage = paper.stage.copy()
    inside, between = Task.of(task.structure, task.problem).pieces(paper.classes)
    stage[between.source], bound = _connect(between, stage[between.source], control)
    finished = int(np.count_nonzero(stage[between.source])) <= 1.5 * bound
    if inside is not None and inside.arcs.m:
        kept, inner_bound = None, 0
        with until_failure(control):
            kept, inner_bound = _round(inside, stage[inside.source] != 0, control)
        bound, finished = bound + inner_bound, finished and kept is not None
        if kept is not None:
            stage[inside.source] = kept * Stage.LINEAR_PROGRAM
    return Outcome(stage, paper.classes, max(bound, paper.bound), not finished)


def _connect(instance: Instance, fallback: Stages, control: Control) -> tuple[Stages, int]:
    """A solution on the condensed graph and a lower bound, at most 3/2 apart unless the run is stopped first."""
    first = near_optimal(instance, fallback, control)
    if np.count_nonzero(first.stage) <= 1.5 * first.bound or first.rows is None:
        return first.stage, first.bound
    cover = first.rows.cover(control)
    kept = None if cover is None else within_three_halves(instance.arcs, cover, control)
    return first.stage if kept is None else kept * np.uint8(Stage.CYCLE), first.bound


def _round(instance: Instance, solution: Mask, control: Control) -> tuple[Mask | None, int]:
    """Round the cut LP. Returns the edges kept (None if the run was stopped), and a lower bound."""
    separator, roots = Separator(instance, control), instance.classes.leaders()

    def optimum(free: Mask, fixed: Mask, cost: np.ndarray, directions: tuple[int, ...]) -> np.ndarray | None:
        first = degree_cuts(instance, directions, roots if len(directions) == 1 else None)
        program = CutProgram(free, fixed, first, control)
        while (values := program.solve(cost[free])) is not None:
            found = separator.violated(program.by_edge(values), directions, roots)
            if found is None or not len(found.sizes):
                return None if found is None else program.by_edge(values)
            program.add(found)
        return None

    control.report(0.3, "Solving the cut LP")
    forced, ones = forced_edges(instance, VertexCuts(instance), solution, control), np.ones(instance.arcs.m)
    x = optimum(~forced, forced, ones, (0, 1))
    if x is None:
        return None, 0
    bound = int(np.ceil(np.bincount(instance.classes.of[instance.arcs.tail], x) - 1e-3).sum())
    kept = x > 1 - TOLERANCE
    for direction, cost in enumerate((1 - x, ones)):
        control.report(0.8, "Rounding it to trees")
        trees = optimum((x > TOLERANCE) & ~kept, kept, cost, (direction,))
        if trees is None:
            return None, bound
        kept = trees > TOLERANCE
    return kept, bound
