"""The `twoec` command. Exit status 1 means a failed verification, and 2 bad input."""

import io
import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from twoec import console
from twoec.cli.options import (
    Algorithms,
    AsJson,
    Certificate,
    Columns,
    Encoding,
    File,
    FormatName,
    Largest,
    Parallel,
    Seed,
    Start,
    TimeLimit,
    TrivialEdges,
)
from twoec.errors import GraphError
from twoec.explain import grading
from twoec.explain.comparison import comparison_rows
from twoec.explain.hunt import Search
from twoec.explain.verification import verify_typed, witness_data
from twoec.formats import graph_bytes, write_graph
from twoec.formats.registry import format_to_write
from twoec.graph import Digraph
from twoec.problems import problem_key, require_strongly_connected
from twoec.solvers.base import Control
from twoec.solvers.registry import DEFAULT_SOLVER, SOLVERS, Solver, find_solver, usual_solvers
from twoec.solvers.solution import Settings, Solution
from twoec.structure.figures import Structure

cli = typer.Typer(
    help="See and solve 2-edge-connectivity problems in directed graphs.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _starting_at(graph: Digraph, start: str | None) -> Digraph:
    if start is None:
        return graph
    return replace(graph, start=graph.numbers[start] if start in graph.numbers else graph.typed(start))


def _spare_input(file: str, output: str | None) -> None:
    if output and os.path.isfile(file) and os.path.isfile(output) and os.path.samefile(file, output):
        raise GraphError(f"{output} is the input, and would be overwritten. Choose another name for -o.")


def _run(graph: Digraph, solver: Solver, settings: Settings) -> Solution:
    return console.with_progress(solver.title, partial(settings.run, graph, solver))


def _names(algorithms: list[str] | None) -> list[str]:
    return [name.strip() for names in algorithms or () for name in names.split(",") if name.strip()]


@cli.command()
def app(
    file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="A graph to open on.")] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free one from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 lets other computers connect.")] = "localhost",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
) -> None:
    """Open the app."""
    from twoec.ui import launch

    if file is not None:
        graph = _starting_at(console.load(file, largest_scc, keep_parallel, format, columns, encoding), start)
        launch.OPENING.append((graph, "Standard input" if file == "-" else Path(file).name))
    launch.serve(host, port, open_browser=not no_browser)


@cli.command()
def analyze(
    file: File,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Count the strong bridges, blocks and components."""
    figures = Structure(
        console.load(file, largest_scc, keep_parallel, format, columns, encoding).arcs
    ).figures()
    (console.print_json if as_json else console.print_fields)(figures)


@cli.command()
def solve(
    file: File,
    algorithm: Annotated[str, typer.Option("--algorithm", "-a", help=", ".join(SOLVERS))] = DEFAULT_SOLVER,
    output: Annotated[str | None, typer.Option("--output", "-o", help="Its suffix picks the format.")] = None,
    output_format: Annotated[
        str | None, typer.Option(help="Write in this format, whatever the name.")
    ] = None,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    seed: Seed = None,
    time_limit: TimeLimit = None,
    certificate: Certificate = True,
    trivial_edges: TrivialEdges = True,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Find a small spanning subgraph. Without -o, its edges go to standard output."""
    _spare_input(file, output)
    solver, to_file = find_solver(algorithm), output not in (None, "-")
    written = format_to_write(output or "", output_format).name
    graph = _starting_at(console.load(file, largest_scc, keep_parallel, format, columns, encoding), start)
    solution = _run(graph, solver, Settings(seed, time_limit, certificate, trivial_edges))
    names = ("algorithm", "problem", "size", "lower_bound", "quality", "optimal", "stopped_early", "seconds")
    summary = {name: getattr(solution, name) for name in names}
    if output and to_file:
        write_graph(graph.subgraph(solution.kept), output, format=written)
        (console.print_json if as_json else console.print_fields)(summary)
    elif as_json:
        console.print_json({**summary, "edges": solution.edges})
    else:
        console.save("-", graph_bytes(graph.subgraph(solution.kept), written))
        early = ", stopping early" if solution.stopped_early else ""
        console.notice(
            f"{solver.title} kept {solution.size:,} of {graph.m:,} edges{early}. "
            f"No solution has fewer than {solution.lower_bound:,}."
        )


@cli.command()
def compare(
    file: File,
    algorithm: Algorithms = None,
    problem: Annotated[str | None, typer.Option(help="Only the solvers of B, C or BC.")] = None,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    seed: Seed = None,
    time_limit: TimeLimit = None,
    certificate: Certificate = True,
    trivial_edges: TrivialEdges = True,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Run several solvers and check each result. By default: all but Test2ECB, which Hybrid equals."""
    solvers = [find_solver(name) for name in _names(algorithm)] or usual_solvers()
    solvers = [solver for solver in solvers if problem is None or solver.problem == problem_key(problem)]
    if not solvers:
        raise GraphError(f"None of those solvers is for problem {problem}. Leave out --problem or -a.")
    graph = _starting_at(console.load(file, largest_scc, keep_parallel, format, columns, encoding), start)
    settings = Settings(seed, time_limit, certificate, trivial_edges)
    rows = comparison_rows([_run(graph, solver, settings) for solver in solvers])
    if as_json:
        console.print_json([row._asdict() for row in rows])
    else:
        console.print_table([{**row._asdict(), "gap": f"{row.gap:.2%}"} for row in rows])
    raise typer.Exit(0 if all(row.verified for row in rows) else 1)


@cli.command()
def verify(
    file: File,
    subgraph: Annotated[str, typer.Argument(metavar="SUBGRAPH", help="The edges to check, or -.")],
    problem: Annotated[str, typer.Option(help="B (blocks), C (components) or BC (both).")] = "B",
    time_limit: Annotated[
        float, typer.Option(min=0, help="Seconds for finding out if it is minimal or optimal.")
    ] = grading.DEFAULT_SECONDS,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Check a subgraph: valid, minimal or optimal, or else its fault. The reading options apply to FILE."""
    if file == subgraph == "-":
        raise GraphError(
            "Only one of the two graphs can come from standard input. Name a file for the other."
        )
    graph = console.load(file, largest_scc, keep_parallel, format, columns, encoding)
    answer = console.load(subgraph, keep_parallel=graph.has_parallel_edges(), encoding=encoding)
    require_strongly_connected(graph.arcs)
    verdict = verify_typed(graph, answer.edges, problem_key(problem))
    report = {
        "ok": verdict.ok,
        "grade": None,
        "reason": verdict.reason,
        "witness": witness_data(graph, verdict),
    }
    if verdict.ok:
        work = partial(grading.grade, graph, verdict.kept, problem_key(problem), time_limit)
        grade = console.with_progress("Grading", work)
        report.update(grade=grade.level, reason=f"{verdict.reason} {grade.reason}")
        if grade.spare is not None:
            report["witness"] = {"spare": graph.pairs(slice(grade.spare, grade.spare + 1))[0]}
    if as_json:
        console.print_json(report)
    else:
        print(console.printable(f"{'Valid' if verdict.ok else 'Not valid'}. {report['reason']}"))
    raise typer.Exit(0 if verdict.ok else 1)


@cli.command()
def walkthrough(
    file: File,
    output: Annotated[
        str, typer.Option("--output", "-o", help="The HTML file to write, or -.")
    ] = "walkthrough.html",
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
) -> None:
    """Write the walkthrough of IST-B as one HTML file that works offline."""
    from twoec.render.html import standalone_page
    from twoec.render.payload import deck_data, place
    from twoec.scenes.studio import Studio
    from twoec.walkthrough.ist import ist_walkthrough

    _spare_input(file, output)
    graph = _starting_at(console.load(file, largest_scc, keep_parallel, format, columns, encoding), start)
    studio = Studio(graph)
    deck = deck_data(ist_walkthrough(studio, graph.start), place(graph, studio.window))
    if studio.window is not None:
        console.notice(
            "Note: The graph is too large to draw whole, so the pictures show the start vertex's neighbourhood."
        )
    console.save(output, standalone_page(deck, f"IST-B on {Path(file).name}"))


@cli.command()
def hunt(
    algorithm: Annotated[str, typer.Option("--algorithm", "-a", help="The solver to mislead.")] = "hybrid-b",
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", help="Save the graph; or, as .html, the solver's run on it step by step."
        ),
    ] = None,
    vertices: Annotated[int, typer.Option(help="The most vertices to use, up to 26.")] = 10,
    seed: int = 0,
    time_limit: Annotated[float | None, typer.Option(help="Seconds; by default 10, unless --tries.")] = None,
    tries: Annotated[int | None, typer.Option(help="Stop after this many, for a repeatable result.")] = None,
    keep_parallel: Annotated[bool, typer.Option("--keep-parallel", help="Allow parallel edges.")] = False,
    as_json: AsJson = False,
) -> None:
    """Search small graphs for the one on which a solver is furthest from the optimum."""
    solver, as_page = find_solver(algorithm), (output or "").lower().endswith((".html", ".htm"))
    written = "" if as_page else format_to_write(output or "", None).name
    search = Search(seed, 10 if time_limit is tries is None else time_limit, tries, vertices, keep_parallel)
    worst = console.with_progress(solver.title, partial(search.run, solver))
    if output and as_page:
        from twoec.render.html import standalone_page
        from twoec.render.payload import deck_data, place
        from twoec.replays.replay import replay

        deck = deck_data(replay(worst.graph, solver, Settings(), Control()), place(worst.graph))
        console.save(output, standalone_page(deck, f"{solver.title} at its worst"))
    elif output == "-":
        console.save(output, graph_bytes(worst.graph, written))
        return
    elif output:
        write_graph(worst.graph, output)
    found = {name: getattr(worst, name) for name in ("algorithm", "ratio", "size", "optimum", "tries")}
    found.update(vertices=worst.graph.n, start=worst.graph.name(0))
    if as_json:
        console.print_json({**found, "edges": worst.graph.edges})
    else:
        console.print_fields({**found, "edges": ", ".join(f"{u} {v}" for u, v in worst.graph.edges)})


@cli.command()
def bench(
    paths: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE or DIR ...]", help="By default, generated graphs.")
    ] = None,
    algorithm: Algorithms = None,
    generate: Annotated[
        list[str] | None, typer.Option(help="Families and edge counts, such as road,web:1e4,1e5.")
    ] = None,
    memory: Annotated[bool, typer.Option("--memory", help="Also measure peak memory.")] = False,
    networkx: Annotated[
        bool, typer.Option("--networkx", help="Also time networkx's blocks and components.")
    ] = False,
    suite: Annotated[
        str, typer.Option(help="What to measure: solvers, app, classroom or reading.")
    ] = "solvers",
    largest_scc: Annotated[bool, typer.Option("--largest-scc", hidden=True)] = True,
    keep_parallel: Parallel = False,
    seed: Seed = None,
    time_limit: TimeLimit = None,
    format: FormatName = None,
    as_json: AsJson = False,
) -> None:
    """Time the solvers on each graph's largest strongly connected component, or measure the app."""
    from twoec.bench import command

    read = partial(console.load, largest_scc=largest_scc, keep_parallel=keep_parallel, format=format)
    plan = command.plan(_names(algorithm), memory, networkx, seed, time_limit)
    command.run(suite, command.graphs(paths or [], generate or [], read), plan, as_json)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="twoec")
    except GraphError as error:
        console.notice(f"Error: {error}")
        sys.exit(2)
    except MemoryError:
        console.notice("Error: The computer ran out of memory. Try a smaller graph or a faster solver.")
        sys.exit(2)
