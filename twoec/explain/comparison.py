"""Solvers' results as rows of a table, each checked by the verifier."""

from collections.abc import Sequence
from typing import NamedTuple

from twoec.explain.verification import verify_mask
from twoec.problems import PROBLEMS
from twoec.solvers.registry import SOLVERS
from twoec.solvers.solution import Solution


class Row(NamedTuple):
    solver: str
    problem: str
    edges: int
    quality: float
    lower_bound: int
    guarantee: float | None
    seconds: float
    verified: bool
    optimal: bool
    stopped_early: bool


def comparison_rows(solutions: Sequence[Solution]) -> list[Row]:
    """All the solutions must be of one graph."""
    rows = []
    for solution in solutions:
        solver = SOLVERS[solution.algorithm]
        rows.append(
            Row(
                solver=solver.title,
                problem=PROBLEMS[solution.problem].title,
                edges=solution.size,
                quality=solution.quality,
                lower_bound=solution.lower_bound,
                guarantee=solution.guarantee,
                seconds=solution.seconds,
                verified=verify_mask(solution.graph, solution.kept, solution.problem).ok,
                optimal=solution.optimal,
                stopped_early=solution.stopped_early,
            )
        )
    return rows
