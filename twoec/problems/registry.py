"""The one list of problems and their solvers. The app, the command line and the benchmarks all read it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from string import digits
from types import MappingProxyType
from typing import Any

from twoec.errors import GraphError
from twoec.problems import blocks, both, components, failures, k_blocks, vertex_blocks, vertex_components
from twoec.solvers.algorithms import Solver
from twoec.solvers.task import Problem
from twoec.structure.k_blocks import checked_k

_ALL = [
    *blocks.SOLVERS,
    *components.SOLVERS,
    *both.SOLVERS,
    *failures.SOLVERS,
    *vertex_blocks.SOLVERS,
    *k_blocks.SOLVERS,
    *vertex_components.SOLVERS,
]

SOLVERS: Mapping[str, Solver] = MappingProxyType({solver.name: solver for solver in _ALL})
PROBLEMS = {solver.problem: solver.goal for solver in _ALL}
PAPERS_PROBLEMS = {solver.problem for solver in _ALL if solver.from_paper}
ALGORITHMS = list(dict.fromkeys(solver.algorithm for solver in _ALL))


def problem_choices() -> str:
    return ", ".join(f"{each.key} ({each.button.lower()})" for each in PROBLEMS.values())


def find_problem(name: Problem | str, k: Any = None) -> Problem:
    """A problem by its key or its title, in any letter case. A number after the key, as in "K4", is its `k`."""
    if not isinstance(name, Problem):
        key = str(name).upper().removeprefix("2EC").removeprefix("PROBLEM ").replace("-", "")
        if not (parts := re.fullmatch("([A-Z]+)([0-9]{0,99})", key)) or parts[1] not in PROBLEMS:
            raise GraphError(f"There is no problem {name!r}. Choose one of: {problem_choices()}.")
        name, k = PROBLEMS[parts[1]], int(parts[2]) if parts[2] and k is None else k
    return name if k is None else name.with_k(checked_k(k, least=2))


def solvers_of(problem: Problem | str) -> list[Solver]:
    goal = find_problem(problem)
    own = (solver for solver in _ALL if solver.problem == goal.key.rstrip(digits))
    return [
        each if each.goal is goal else replace(each, goal=goal, title=each.pattern.format(goal.key))
        for each in own
    ]


def find_solver(name: str, problem: Problem | str | None = None) -> Solver:
    """By its full name, or by its algorithm: for the problem if it solves that, or else for the first that it does."""
    key = "-".join(str(name).lower().replace("_", " ").split())
    if problem is None:
        problem = numbered[1] if (numbered := re.search("-([a-z]+[0-9]+)$", key)) else "B"
    for solver in [*solvers_of(problem), *_ALL]:
        if key in (solver.name, solver.algorithm):
            return solver
    raise GraphError(f"There is no solver {name!r}. Choose one of: {', '.join(SOLVERS)}.")


def named_solver(name: str | None, problem: str | None, k: Any = None) -> Solver:
    """As `find_solver`, but it is Match by default, and it must solve the problem if one is given."""
    solver = find_solver("match" if name is None else name, problem)
    if problem is not None and solver.problem != (key := find_problem(problem).key):
        raise GraphError(
            f"{solver.title} solves problem {solver.problem}, not {key}. "
            f"Leave out the problem, or choose {match_solver(key).name}."
        )
    return solver if k is None else find_solver(solver.algorithm, find_problem(solver.goal, k))


def exact_solver(problem: Problem | str) -> Solver:
    return find_solver("exact", problem)


def match_solver(problem: Problem | str) -> Solver:
    return find_solver("match", problem)


def usual_solvers(problem: Problem | str | None = None) -> list[Solver]:
    """Those of one problem or, if none is named, of the paper's three."""
    every = (
        [each for each in _ALL if each.problem in PAPERS_PROBLEMS] if problem is None else solvers_of(problem)
    )
    return [solver for solver in every if solver.is_usual]
