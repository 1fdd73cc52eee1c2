"""Solvers' results as rows of a table, each checked by the verifier."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from twoec.checking.witnesses.weakening import Weakening, weakening
from twoec.solvers.solution import Solution
from twoec.solvers.task import find_fault
from twoec.stopping import checkpoint
from twoec.structure.overview import Structure
from twoec.totals import rounded

UNCOMPILED_TIMES = "The solvers ran uncompiled, which starts sooner. Compiled, they take far less time."


class Row(NamedTuple):
    solver: str
    source: str
    """One of "paper", for the fourteen of the paper's experiments, "twoec", and "you"."""
    problem: str
    edges: int
    quality: float
    lower_bound: float
    """The lower bound that this run proved."""
    best_bound: float
    """The highest bound that any run of the same problem proved. It is the optimum if a run meets it."""
    gap: float
    """The share by which the edges exceed `best_bound`."""
    guarantee: float | None
    seconds: float
    verified: bool
    optimal: bool
    stopped_early: bool
    weakening: Weakening
    weight: float | None = None
    """None if the task counts edges. Otherwise the bounds and the gap are about this."""
    fault: str = ""
    """Why a user's solver failed the verifier."""

    def fields(self) -> dict[str, Any]:
        """Flat, for a table or for JSON."""
        fields = self._asdict()
        del fields["weakening"]
        if self.weight is None:
            del fields["weight"]
        if not self.fault:
            del fields["fault"]
        return fields | self.weakening._asdict()


def comparison_rows(solutions: Sequence[Solution]) -> list[Row]:
    """All the solutions must be of one graph."""
    if not solutions:
        return []
    structure, rows = Structure(solutions[0].graph.arcs), []
    for solution in solutions:
        checkpoint()
        solver, task = solution.solver, solution.task.sharing(structure)
        bound = max(other.lower_bound for other in solutions if other.problem == solution.problem)
        is_valid = not solution.is_refuted and find_fault(task, solution.kept) is None
        rows.append(
            Row(
                solver=solver.title,
                source="you" if solution.is_users else "paper" if solver.from_paper else "twoec",
                problem=task.problem.title,
                edges=solution.size,
                quality=solution.quality,
                lower_bound=solution.lower_bound,
                best_bound=bound,
                gap=max(0.0, solution.weight / bound - 1) if bound else 0.0,
                guarantee=solution.guarantee,
                seconds=solution.seconds,
                verified=is_valid,
                optimal=is_valid and solution.weight <= bound,
                stopped_early=solution.stopped_early,
                weakening=weakening(structure, solution.kept),
                weight=None if task.weights is None else solution.weight,
                fault=solution.verdict.reason if solution.verdict is not None and not is_valid else "",
            )
        )
    return rows


def headline(edges: int, kept: int, bound: float) -> str:
    """How many of a graph's edges can go, if a solution keeps `kept` and none has fewer than `bound`."""
    if kept < edges:
        more = "no more" if kept == bound else f"at most {kept - bound:,} more"
        return f"{edges - kept:,} of {edges:,} edges can go, and {more}"
    if kept == bound:
        return "No edge can go"
    return f"No edge was dropped, and at most {edges - bound:,} of {edges:,} can go"


def weighted_headline(column: str, total: float, row: Row) -> str:
    """The same for a result that minimises a column."""
    assert row.weight is not None
    more = "no more" if row.optimal else f"at most {rounded(row.weight - row.best_bound)} more"
    return f"{rounded(total - row.weight)} of {rounded(total)} in {column} can go, and {more}"
