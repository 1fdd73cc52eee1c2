"""The one list of problems and their solvers. The app, the command line and the benchmarks all read it."""

from collections.abc import Mapping
from types import MappingProxyType

from twoec.errors import GraphError
from twoec.problems import blocks, both, components, failures, vertex_blocks
from twoec.solvers.algorithms import Solver
from twoec.solvers.task import Problem

_ALL = [*blocks.SOLVERS, *components.SOLVERS, *both.SOLVERS, *failures.SOLVERS, *vertex_blocks.SOLVERS]

SOLVERS: Mapping[str, Solver] = MappingProxyType({solver.name: solver for solver in _ALL})
PROBLEMS = {solver.problem: solver.goal for solver in _ALL}
PAPERS_PROBLEMS = {solver.problem for solver in _ALL if solver.from_paper}
ALGORITHMS = list(dict.fromkeys(solver.algorithm for solver in _ALL))


def problem_choices() -> str:
    return ", ".join(f"{each.key} ({each.button.lower()})" for each in PROBLEMS.values())


def find_problem(name: Problem | str) -> Problem:
    """A problem by its key or its title, in any letter case. A Problem is returned as it is."""
    if isinstance(name, Problem):
        return name
    key = str(name).upper().removeprefix("2EC").removeprefix("PROBLEM ").replace("-", "")
    if key not in PROBLEMS:
        raise GraphError(f"There is no problem {name!r}. Choose one of: {problem_choices()}.")
    return PROBLEMS[key]


def solvers_of(problem: Problem | str) -> list[Solver]:
    return [solver for solver in _ALL if solver.goal == find_problem(problem)]


def find_solver(name: str, problem: Problem | str | None = None) -> Solver:
    """By its full name, or by its algorithm: for the problem if it solves that, or else for the first that it does."""
    key = "-".join(str(name).lower().replace("_", " ").split())
    for solver in [*solvers_of("B" if problem is None else problem), *_ALL]:
        if key in (solver.name, solver.algorithm):
            return solver
    raise GraphError(f"There is no solver {name!r}. Choose one of: {', '.join(SOLVERS)}.")


def named_solver(name: str | None, problem: str | None) -> Solver:
    """As `find_solver`, but it is Match by default, and it must solve the problem if one is given."""
    solver = find_solver("match" if name is None else name, problem)
    if problem is not None and solver.problem != (key := find_problem(problem).key):
        raise GraphError(
            f"{solver.title} solves problem {solver.problem}, not {key}. "
            f"Leave out the problem, or choose {match_solver(key).name}."
        )
    return solver


def exact_solver(problem: Problem | str) -> Solver:
    return find_solver("exact", problem)


def match_solver(problem: Problem | str) -> Solver:
    return find_solver("match", problem)


def usual_solvers(problem: Problem | str | None = None) -> list[Solver]:
    """Those of one problem or, if none is named, of the paper's three."""
    keys = PAPERS_PROBLEMS if problem is None else {find_problem(problem).key}
    return [solver for solver in _ALL if solver.is_usual and solver.problem in keys]
