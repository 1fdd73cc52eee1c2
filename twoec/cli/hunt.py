"""`twoec hunt`."""

from functools import partial
from typing import Annotated

from typer import Option

from twoec.checking.hunt import Search
from twoec.cli import console
from twoec.cli.options import AsJson, Problem
from twoec.cli.outputs import save
from twoec.cli.own import Base, Solvers, one_solver
from twoec.drawing.render.html import standalone_page
from twoec.drawing.render.payload import deck_data
from twoec.drawing.scenes.comparison import difference
from twoec.drawing.scenes.scene import still
from twoec.drawing.scenes.studio import Studio
from twoec.formats.registry import format_to_write
from twoec.formats.writing import is_page
from twoec.graph import Digraph
from twoec.lessons.replays.replay import replay
from twoec.problems.registry import exact_solver
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings


def _page(graph: Digraph, solver: Solver) -> bytes:
    """The solver's run step by step. A user's solver shows no steps, so its result stands beside the optimum."""
    solution = Settings().run(graph, solver, Control())
    if solution.verdict is None:
        deck = replay(solution, Settings())
    else:
        best = Settings().run(graph, exact_solver(solver.problem), Control())
        deck = still(graph, difference(Studio(graph), solution, best))
    return standalone_page(deck_data(deck), f"{solver.title} at its worst")


def hunt(
    algorithm: Annotated[
        str | None, Option("--algorithm", "-a", help="The solver to mislead; by default hybrid-b.")
    ] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", help="Save the graph; or, as .html, the solver's run on it step by step."),
    ] = None,
    vertices: Annotated[int, Option(help="The most vertices to use, up to 26.")] = 10,
    seed: int = 0,
    time_limit: Annotated[float | None, Option(help="Seconds; by default 10, unless --tries.")] = None,
    tries: Annotated[int | None, Option(help="Stop after this many, for a repeatable result.")] = None,
    keep_parallel: Annotated[bool, Option("--keep-parallel", help="Allow parallel edges.")] = False,
    as_json: AsJson = False,
    own: Solvers = None,
    problem: Problem = None,
    base: Base = 1,
) -> None:
    """Search small graphs for the one on which a solver is furthest from the optimum."""
    solver = one_solver(algorithm if algorithm or own or problem else "hybrid-b", own, problem, base)
    if output and not is_page(output):
        format_to_write(output, None)  # refuses a format that is not written
    search = Search(seed, 10 if time_limit is tries is None else time_limit, tries, vertices, keep_parallel)
    find, worst = console.with_progress(solver.title, partial(search.run, solver))
    graph, ratio = find.graph(), float(worst.ratio)
    if output:
        save(output, _page(graph, solver) if is_page(output) else format_to_write(output, None).write(graph))
    if output == "-":
        return
    found = {"tries": find.tries, "vertices": graph.n, "start": graph.name(graph.start)}
    if as_json:
        sizes = {"ratio": ratio, "size": worst.size, "optimum": worst.optimum}
        console.print_json({"algorithm": solver.name, **sizes, **found, "edges": graph.edges})
    else:
        console.say(
            f"At its worst, {solver.title} kept {worst.size} edges where the optimum has {worst.optimum}: "
            f"a ratio of {ratio:.4g}."
        )
        console.print_fields(found | {"edges": ", ".join(f"{u}->{v}" for u, v in graph.edges)})
