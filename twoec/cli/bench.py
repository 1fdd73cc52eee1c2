"""`twoec bench`: from its arguments to its tables."""

import importlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from twoec.bench.experiment import STRUCTURES, Plan, Recipe, experiment
from twoec.bench.measure import hardware
from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import Algorithms, AsJson, Problem, Seed, TimeLimit, listed
from twoec.cli.own import Base, Solvers, own_solvers
from twoec.errors import GraphError
from twoec.formats.text import limits
from twoec.graph import Digraph, generators
from twoec.kernels.running import ENGINE
from twoec.problems.registry import named_solver, usual_solvers
from twoec.solvers.algorithms import Solver

OTHER_SUITES = ("start", "app", "classroom", "reading", "stopping", "scaling", "waits")
DEFAULT_GRAPHS = "road,web,social:3000"


def bench(
    *,
    paths: Annotated[
        list[str] | None, Argument(metavar="[FILE or DIR ...]", help="By default, generated graphs.")
    ] = None,
    algorithm: Algorithms = None,
    own: Solvers = None,
    problem: Problem = None,
    base: Base = 1,
    generate: Annotated[
        list[str] | None, Option(help="Families and edge counts, such as road,web:1e4,1e5.")
    ] = None,
    memory: Annotated[bool, Option("--memory", help="Also measure peak memory.")] = False,
    networkx: Annotated[
        bool, Option("--networkx", help="Also time networkx's blocks and components.")
    ] = False,
    suite: Annotated[str, Option(help=f"What to measure: solvers, {', '.join(OTHER_SUITES)}.")] = "solvers",
    source: Annotated[Input, "largest_scc", "start", "coordinates"],
    seed: Seed = None,
    time_limit: TimeLimit = 60,
    as_json: AsJson = False,
) -> None:
    """Time the solvers on each graph's largest strongly connected component, or measure the app."""
    # The paper's graphs have no parallel edges.
    read = replace(source, largest_scc=True, keep_parallel=bool(source.keep_parallel)).load
    tasks = _tasks(listed(algorithm), own_solvers(own, problem, base), problem)
    plan = Plan(tasks, memory, networkx, seed, time_limit)
    ENGINE.compile_from_now_on()
    if suite in OTHER_SUITES:
        measure = importlib.import_module(f"twoec.bench.{suite}").measure
        _print({suite: measure(list(map(Path, paths or []))) if suite == "app" else measure()}, as_json)
    elif suite == "solvers":
        _experiment(list(_recipes(paths or [], generate or [], read)), paths or [], plan, as_json)
    else:
        raise GraphError(f"There is no suite {suite!r}. Choose among solvers, {', '.join(OTHER_SUITES)}.")


def _tasks(names: Sequence[str], own: Sequence[Solver], problem: str | None) -> list[str | Solver]:
    """Unless names are given: the usual solvers of the problem or, without one, the paper's experiment."""
    if names:
        return [*own, *(name if name in STRUCTURES else named_solver(name, problem) for name in names)]
    problem = own[0].problem if own else problem
    usual = sorted(usual_solvers(problem), key=lambda solver: solver.problem)
    return [*own, *usual] if problem else [*STRUCTURES, *usual]


def _recipes(
    paths: Sequence[str], generate: Sequence[str], read: Callable[[str], Digraph]
) -> Iterator[Recipe]:
    for path in paths:
        if not Path(path).is_dir():
            yield Path(path).name, partial(read, path)
            continue
        for file in sorted(Path(path).iterdir()):
            if file.is_file() and not file.name.startswith(".") and file.suffix != ".md":
                yield file.name, partial(read, str(file))
    for text in generate or ([] if paths else [DEFAULT_GRAPHS]):
        for family, edges in _parse(text):
            yield f"{family}:{edges:.3g}".replace("+0", ""), partial(generators.with_edges, family, edges)


def _parse(recipe: str) -> list[tuple[str, int]]:
    families, _, sizes = recipe.partition(":")
    try:
        pairs = [(family, int(float(size))) for family in families.split(",") for size in sizes.split(",")]
    except (ValueError, OverflowError):
        pairs = []
    if not pairs or not all(
        family in generators.FAMILIES and 0 < m <= limits.MAX_EDGES for family, m in pairs
    ):
        raise GraphError(
            f"Cannot generate {recipe!r}. Give families and edge counts up to {limits.MAX_EDGES:,}, such as "
            f"road,web:1e4,1e5. The families are {', '.join(generators.FAMILIES)}."
        )
    return pairs


def _experiment(recipes: Sequence[Recipe], paths: Sequence[str], plan: Plan, as_json: bool) -> None:
    report = console.with_progress("Measuring", partial(experiment, recipes, plan))
    named = {Path(path).name for path in paths if not Path(path).is_dir()}
    if len(report.skipped) == len(recipes) == 1 and named:
        raise GraphError(*report.skipped.values())
    for note in report.shortfalls():
        console.notice(note)
    if len(report.skipped) == len(recipes):
        raise GraphError("There is no graph to measure. Name graph files, or a folder that holds some.")
    if report.datasets and report.datasets[0]["Y_seconds"] is None:
        console.notice("Note: Times are in seconds only. Install igraph to have them in the unit Y as well.")
    tables: dict[str, Any] = {"datasets": report.datasets}
    if as_json:
        tables |= console.attributes(report, "results", "skipped", "runs_not_made")
    else:
        for row in report.marked_results():
            tables.setdefault(f"On {row['graph']}", []).append(row | {"graph": None})
    _print(tables, as_json)
    # A folder may hold other things than graphs, but a file that was named is bad input.
    skipped = {
        name for (name, _), title in zip(recipes, report.titles, strict=True) if title in report.skipped
    }
    if skipped & named:
        raise Exit(2)


def _print(tables: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        console.print_json({"hardware": hardware(), **tables})
        return
    print(hardware())
    for title, rows in tables.items():
        console.say(f"\n{title[0].upper()}{title[1:]}:")
        console.print_table(rows)
