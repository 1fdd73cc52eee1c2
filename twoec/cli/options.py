"""The arguments and options that several commands share."""

from typing import Annotated

import typer

File = Annotated[str, typer.Argument(metavar="FILE", help="A graph file, or - for standard input.")]
Largest = Annotated[bool, typer.Option("--largest-scc", help="Use the largest strongly connected component.")]
Parallel = Annotated[bool, typer.Option("--keep-parallel", help="Keep repeated edges.")]
FormatName = Annotated[str | None, typer.Option("--format", help="Read as: {formats}.")]
Columns = Annotated[str | None, typer.Option(help="A table's source and target columns: from,to or 2,3.")]
Encoding = Annotated[str | None, typer.Option(help="For text that is not Unicode, such as cp1250.")]
Coordinates = Annotated[str | None, typer.Option(help="A DIMACS .co file that places the vertices.")]
Start = Annotated[str | None, typer.Option(help="The start vertex; by default the first.")]
Seed = Annotated[int | None, typer.Option(help="Shuffle the order of the edges.")]
TimeLimit = Annotated[float | None, typer.Option(help="Seconds, after which a solver returns what it has.")]
Certificate = Annotated[bool, typer.Option(help="Prune the sparse certificate, not the whole graph.")]
TrivialEdges = Annotated[bool, typer.Option(help="When pruning, keep trivial edges without a test.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Algorithms = Annotated[list[str] | None, typer.Option("--algorithm", "-a", help="Repeat it, or use commas.")]


def listed(algorithms: list[str] | None) -> list[str]:
    return [name.strip() for names in algorithms or () for name in names.split(",") if name.strip()]
