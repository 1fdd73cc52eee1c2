"""How good a valid subgraph is: merely valid, minimal, or optimal."""

from collections.abc import Iterator
from itertools import takewhile
from typing import Literal, NamedTuple

import numpy as np

from twoec.checking.witnesses.verification import edge_names
from twoec.graph import Digraph
from twoec.kernels import Mask
from twoec.kernels.edge_tests import UNDECIDED
from twoec.problems.registry import exact_solver
from twoec.solvers.base import Control, Options
from twoec.solvers.solution import ROUNDING, Solution, run_solver
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.task import Task, fault_without
from twoec.stopping import Stopped, watching
from twoec.structure.connectivity import degree_bound
from twoec.totals import plain_number

GRADING_SECONDS = 10.0


class Grade(NamedTuple):
    level: Literal["valid", "minimal", "optimal"]
    reason: str
    spare: int | None = None
    """An edge that could be dropped."""
    smaller: Solution | None = None


_NO_TIME = Grade("valid", "There was no time to find out whether it is minimal.")


def spare_edges(task: Task, kept: Mask, control: Control) -> Iterator[int]:
    """Each edge that the solution `kept` could drop on its own. Ends early if `control` asks it to stop."""
    optional = kept & ~task.required
    if task.terminals is not None:
        edges = takewhile(lambda _: not control.should_stop(), np.flatnonzero(optional).tolist())
        yield from (edge for edge in edges if fault_without(task, kept, edge) is None)
    elif task.each_scc:
        core = task.core()
        in_graph = np.arange(task.arcs.m)[core.edges].tolist()
        yield from (in_graph[edge] for edge in spare_edges(core.task, kept[core.edges], control))
    else:
        yield from filter(optional.__getitem__, _spare_in_one_component(task, kept, control))


def _spare_in_one_component(task: Task, kept: Mask, control: Control) -> Iterator[int]:
    yield from np.flatnonzero(kept & (task.arcs.tail == task.arcs.head)).tolist()
    instance = task.pieces(task.classes).joined()
    instance = instance.only(kept[instance.source])
    subgraph = Subgraph(instance, np.ones(instance.arcs.m, np.bool_))
    waiting = np.arange(instance.arcs.m, dtype=np.int32)
    while len(waiting) and not control.should_stop():
        control.report(1 - len(waiting) / instance.arcs.m, "Looking for an edge to spare")
        tested, waiting = np.split(waiting, [subgraph.judge(waiting, drop=False)])
        verdicts = subgraph.verdicts[tested]
        for e in tested[(verdicts > 0) | (verdicts == UNDECIDED)].tolist():
            edge = int(instance.source[e])
            if control.should_stop():
                return
            if subgraph.verdicts[e] > 0 or fault_without(task, kept, edge) is None:
                yield edge


def grade(graph: Digraph, kept: Mask, task: Task, time_limit: float, control: Control) -> Grade:
    """Grade a valid subgraph. It claims only what it can prove within the time limit."""
    control.start_clock(time_limit)
    try:
        with watching(control.should_stop):
            return _grade(graph, kept, task, control)
    except Stopped:
        return _NO_TIME


def _grade(graph: Digraph, kept: Mask, task: Task, control: Control) -> Grade:
    size, weight, is_weighted = int(np.count_nonzero(kept)), task.weight_of(kept), task.weights is not None
    least = (
        f"weighs less than its {plain_number(weight)}"
        if is_weighted
        else f"has fewer than its {size:,} edges"
    )
    optimal = Grade("optimal", f"It is optimal: no solution {least}.")
    is_plain = not is_weighted and task.terminals is None and not task.each_scc
    if is_plain and size == degree_bound(task.classes):
        return optimal
    # An edge that weighs nothing keeps a solution from being minimal, but not from being optimal.
    not_minimal = None
    for spare in spare_edges(task, kept, control):
        reason = f"It is not minimal: {edge_names(graph, [spare])} could be dropped."
        not_minimal = Grade("valid", reason, spare)
        if task.weights is None or task.weights[spare] > 0:
            return not_minimal
    if control.should_stop():
        return not_minimal or _NO_TIME
    options = Options(graph.start, control=control)
    best = run_solver(graph, exact_solver(task.problem), options, None, control.seconds_left(), task)
    if weight <= best.lower_bound + ROUNDING * weight:
        return optimal
    if not_minimal:
        return not_minimal
    minimal = f"It is minimal: none of its {size:,} edges can be dropped"
    minimal += f". It weighs {plain_number(weight)}" * is_weighted
    if best.weight < weight - ROUNDING * weight:
        other = "the optimum" if best.optimal else "another solution"
        other += " weighs" if is_weighted else " has"
        return Grade("minimal", f"{minimal}. But {other} {plain_number(best.weight)}.", smaller=best)
    bound = plain_number(best.lower_bound)
    return Grade("minimal", f"{minimal}. In the time given, the optimum was proven to be {bound} or more.")
