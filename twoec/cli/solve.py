"""`twoec solve` and `twoec compare`."""

from functools import partial
from typing import Annotated

from typer import Exit, Option

from twoec.checking.comparison import UNCOMPILED_TIMES, Row, comparison_rows
from twoec.checking.own_solver import complaint, required_valid
from twoec.checking.witnesses.weakening import weakening
from twoec.cli import console
from twoec.cli.asking import RequestFor
from twoec.cli.input import Input
from twoec.cli.options import Algorithms, AsJson, File, Problem, Seed, TimeLimit, listed
from twoec.cli.outputs import Destination
from twoec.cli.own import Base, Solvers, one_solver, own_solvers
from twoec.errors import NO_CYCLE, GraphError
from twoec.graph import Digraph
from twoec.kernels.running import ENGINE
from twoec.problems.registry import (
    ALGORITHMS,
    find_problem,
    find_solver,
    problem_choices,
    solvers_of,
    usual_solvers,
)
from twoec.solvers.algorithms import Solver
from twoec.solvers.solution import Settings, Solution, in_a_sentence
from twoec.structure.overview import Structure

_ALGORITHMS = ", ".join(name for name in ALGORITHMS if "-" not in name)
"""A variant, such as hybrid-aux, is left to the manual."""


def _settings(
    seed: Seed = None,
    time_limit: TimeLimit = None,
    certificate: Annotated[bool, Option(help="Prune the sparse certificate, not the whole graph.")] = True,
    trivial_edges: Annotated[bool, Option(help="When pruning, keep trivial edges without a test.")] = True,
) -> Settings:
    return Settings(seed, time_limit, certificate, trivial_edges)


def run_shown(graph: Digraph, solver: Solver, settings: Settings) -> Solution:
    solution = console.with_progress(solver.title, partial(settings.run, graph, solver))
    if solution.notice:
        console.notice(f"Note: {solver.title}: {solution.notice}")
    if solution.stopped_early:
        console.notice(f"Note: {solver.title} stopped early, with the best subgraph that it had so far.")
    return solution


def _warn_of_caveats(solvers: list[Solver]) -> None:
    for problem in dict.fromkeys(solver.goal for solver in solvers if solver.goal.caveat):
        console.notice(f"Note: {problem.caveat}. {problem.explanation}")


def solve(
    *,
    file: File,
    algorithm: Annotated[
        str | None, Option("--algorithm", "-a", help=f"By default match. One of: {_ALGORITHMS}.")
    ] = None,
    problem: Problem = None,
    k: Annotated[
        int | None, Option("--k", help="For problem K. By default 3. Elsewhere, write --problem K4.")
    ] = None,
    own: Solvers = None,
    base: Base = 1,
    destination: Destination,
    request_for: RequestFor,
    source: Input,
    settings: Annotated[Settings, _settings],
    as_json: AsJson = False,
) -> None:
    """Find a small spanning subgraph. Without -o, its edges go to standard output."""
    problem = problem if k is None else find_problem(problem or "K", k).key
    solver, graph = one_solver(algorithm, own, problem, base), source.load(file)
    destination.require_fit(graph)
    settings = settings._replace(use_all_time=settings.time_limit is not None, request=request_for(graph))
    solution = required_valid(run_shown(graph, solver, settings))
    _warn_of_caveats([solver])
    structure = Structure(graph.arcs)
    if structure.has_no_cycle:
        console.notice(f"Note: {NO_CYCLE}")
    given_up = weakening(structure, solution.kept)
    if destination.is_file or not as_json:
        destination.write(solution.subgraph)
    if as_json:
        summary = console.attributes(solution, "algorithm", "problem", "size", "weight", "lower_bound")
        summary |= console.attributes(solution, "quality", "optimal", "stopped_early", "seconds")
        console.print_json(
            summary | given_up._asdict() | ({} if destination.is_file else {"edges": solution.edges})
        )
        return
    if destination == Destination() and graph.edge_columns and graph.has_parallel_edges():
        console.notice("Note: A pair does not say which parallel edge it is. Save it with -o kept.csv.")
    tell = console.say if destination.is_file else console.notice
    tell(f"{in_a_sentence(solution, solution.lower_bound)}\n{given_up.sentence()}")


def compare(
    *,
    file: File,
    algorithm: Algorithms = None,
    problem: Annotated[str | None, Option(help=f"Only the solvers of one of: {problem_choices()}.")] = None,
    own: Solvers = None,
    base: Base = 1,
    request_for: RequestFor,
    source: Input,
    settings: Annotated[Settings, _settings],
    as_json: AsJson = False,
) -> None:
    """Run several solvers and check each result. By default: all but Test2ECB, which Hybrid equals."""
    mine = own_solvers(own, problem, base)
    problem = mine[0].problem if mine and not algorithm else problem
    solvers = [find_solver(name, problem) for name in listed(algorithm)] or usual_solvers(problem)
    graph = source.load(file)
    settings = settings._replace(request=request_for(graph))
    if settings.request.terminals is not None and not algorithm:
        solvers = [solver for solver in solvers if solver.plans and solver.goal.takes_terminals]
    solvers = mine + [solver for solver in solvers if problem is None or solver in solvers_of(problem)]
    if not solvers:
        raise GraphError(f"None of those solvers is for problem {problem}. Leave out --problem or -a.")
    solutions = ENGINE.timed_alike(lambda: [run_shown(graph, solver, settings) for solver in solvers])
    if not ENGINE.is_compiled:
        console.notice(f"Note: {UNCOMPILED_TIMES}")
    rows = comparison_rows(solutions)
    if algorithm or problem:
        _warn_of_caveats(solvers)
    if as_json:
        console.print_json([row.fields() for row in rows])
    else:
        for number, title in enumerate(dict.fromkeys(row.problem for row in rows)):
            print(end="\n" * bool(number))
            _print_ranking([run for run in zip(rows, solutions, strict=True) if run[0].problem == title])
        for solution in solutions:
            if solution.is_refuted:
                console.notice(complaint(solution))
    raise Exit(0 if all(row.verified for row in rows) else 1)


def _print_ranking(runs: list[tuple[Row, Solution]]) -> None:
    """The runs of one problem: the answer, and then a row for each, from the best."""
    runs = sorted(runs, key=lambda run: (not run[0].verified, run[1].weight, run[0].seconds))
    first, best = runs[0]
    console.say(
        f"{first.problem}: {in_a_sentence(best, first.best_bound) if first.verified else 'No valid result.'}"
    )
    shown = ("solver", "edges", "weight", "gap", "quality", "seconds", "new_strong_bridges")
    table = [{name: row.fields().get(name) for name in shown} for row, _ in runs]
    for cells, (row, _) in zip(table, runs, strict=True):
        cells["gap"] = f"{row.gap:.2%}" if row.verified else "NOT VALID"
        cells["note"] = "stopped early" * row.stopped_early
    console.print_table(table)
