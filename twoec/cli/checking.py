"""`twoec analyze` and `twoec verify`."""

from functools import partial
from typing import Annotated

import typer

from twoec.cli import console
from twoec.cli.options import (
    AsJson,
    Columns,
    Encoding,
    File,
    FormatName,
    Largest,
    Parallel,
)
from twoec.defaults import GRADING_SECONDS
from twoec.errors import GraphError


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
    from twoec.structure.figures import Structure

    figures = Structure(
        console.load(file, largest_scc, keep_parallel, format, columns, encoding).arcs
    ).figures()
    (console.print_json if as_json else console.print_fields)(figures)


def verify(
    file: File,
    subgraph: Annotated[str, typer.Argument(metavar="SUBGRAPH", help="The edges to check, or -.")],
    problem: Annotated[str, typer.Option(help="B (blocks), C (components) or BC (both).")] = "B",
    time_limit: Annotated[
        float, typer.Option(min=0, help="Seconds for finding out if it is minimal or optimal.")
    ] = GRADING_SECONDS,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Check a subgraph: valid, minimal or optimal, or else its fault. The reading options apply to FILE."""
    from twoec.explain import grading
    from twoec.explain.verification import verify_typed, witness_data
    from twoec.problems import problem_key, require_strongly_connected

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
