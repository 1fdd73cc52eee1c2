"""A user's function or command as a solver, whose every result goes through the verifier."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.programs.program import Program, ProgramError
from twoec.checking.reading import printed_answer, rows_of
from twoec.checking.witnesses.verification import verify_edges, verify_mask, witness_data
from twoec.errors import GraphError
from twoec.formats.lists.counted import from_start
from twoec.graph import Digraph
from twoec.graph.listing import as_listing
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.own import OwnSolver, Verdict
from twoec.solvers.solution import Solution
from twoec.solvers.task import Task
from twoec.stopping import Stopped

YOURS = "Yours"
Function = Callable[[Any], Any]


class InvalidResult(GraphError):
    """A user's solver gave a wrong result. `verdict` says why, and `witness` has all of that in labels."""

    def __init__(
        self, message: str, verdict: Verdict | None = None, witness: dict[str, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.verdict, self.witness = verdict, witness


def own_solver(source: Function | Program, problem: str | None = None, title: str = YOURS) -> OwnSolver:
    """A function gets a networkx graph. A program gets `n m` and the edges, with the start as its lowest vertex."""
    edges = partial(_printed, source) if isinstance(source, Program) else partial(_returned, source)
    return OwnSolver.of(title, find_problem(problem or "B"), partial(_judged, edges))


def required_valid(solution: Solution) -> Solution:
    """Raises InvalidResult, with the witness, if the solution is a user's and failed the verifier."""
    verdict = solution.verdict
    if verdict is None or verdict.ok:
        return solution
    witness = witness_data(solution.graph, verdict) if verdict.fault or verdict.foreign else None
    raise InvalidResult(complaint(solution), verdict, witness)


def complaint(solution: Solution) -> str:
    verdict = solution.verdict
    assert verdict is not None
    is_answer = verdict.fault or verdict.foreign
    what = f"does not solve {solution.task.problem.title}" if is_answer else "gave no answer"
    return f"{solution.solver.title} {what}. {verdict.reason}"


def _judged(
    edges: Callable[[Digraph, Task, Control], Digraph],
    graph: Digraph,
    order: np.ndarray | slice,
    task: Task,
    control: Control,
) -> tuple[Verdict, float]:
    began = control.pace.now()
    try:
        listing = edges(
            graph if isinstance(order, slice) else graph.subgraph(order), task.only(order), control
        )
    except ProgramError as error:
        if error.fault == "missing":
            raise
        return Verdict(False, str(error), np.zeros(graph.m, np.bool_)), control.pace.now() - began
    seconds = control.pace.now() - began
    verdict = verify_edges(graph, listing, task)
    if not verdict.foreign and (task.required & ~verdict.kept).any():
        # The solver was not told which edges must stay, so they are added, as they are for the published solvers.
        verdict = verify_mask(graph, verdict.kept | task.required, task)
    return verdict, seconds


def _printed(program: Program, graph: Digraph, task: Task, control: Control) -> Digraph:
    try:
        output = program.run(from_start(graph.arcs, graph.start), control.should_stop)
    except Stopped:
        if control.is_cancelled or control.seconds_left():
            raise  # Whoever waited has stopped it, which says nothing about the program.
        raise ProgramError(
            "The program was stopped before it had answered. Allow more time.", "hang"
        ) from None
    exchanged = {0: graph.start, graph.start: 0}
    vertices = {str(sent + program.base): exchanged.get(sent, sent) for sent in range(graph.n)}
    pairs = printed_answer(KeptEdges, graph, task, rows_of(output), [vertices]).lines
    return Digraph.from_edges([(graph.labels[u], graph.labels[v]) for u, v in pairs])


def _with_data(edges: Iterable[Any], graph: Digraph) -> list[Any]:
    """Each (tail, head, key) with its copy's data, since networkx made up the keys if the graph had none."""
    data = {edge[:3]: edge[3] for edge in graph.to_networkx().edges(keys=True, data=True)}
    return [
        (*edge[:2], edge[2] if edge[2:] and isinstance(edge[2], dict) else data.get(edge[:3], {}))
        if isinstance(edge, tuple | list)
        else edge
        for edge in edges
    ]


def _returned(function: Function, graph: Digraph, task: Task, control: Control) -> Digraph:
    given = graph.to_networkx()
    given.graph.setdefault("start", graph.labels[graph.start])
    result = function(given)
    if given.is_multigraph() and isinstance(result, list | tuple | set | Iterator):
        result = _with_data(result, graph)
    try:
        return as_listing(result, graph)
    except GraphError as error:
        raise ProgramError(
            f"It returned {type(result).__name__}, but must return the edges to keep, as pairs or as a graph. {error}"
        ) from None
