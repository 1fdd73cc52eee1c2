"""How a command reads its graph. The options for that are declared here, once for all commands."""

import sys
from dataclasses import asdict, dataclass, replace
from typing import Annotated, Any

from typer import Option

from twoec.cli.console import notice
from twoec.errors import NO_CYCLE, GraphError
from twoec.formats import READABLE, read_graph
from twoec.graph import Digraph
from twoec.graph.naming import given_vertex


@dataclass(frozen=True)
class Input:
    """Each field is an option of the commands. All but `largest_scc` and `start` are arguments of `read_graph`."""

    largest_scc: Annotated[
        bool, Option("--largest-scc", help="Use the largest strongly connected component.")
    ] = False
    keep_parallel: Annotated[
        bool | None,
        Option(
            "--keep-parallel/--no-keep-parallel",
            help="Keep every repeated edge, or none. By default only identical rows of a table or list are one edge.",
        ),
    ] = None
    start: Annotated[str | None, Option(help="The start vertex; by default the first that reaches all.")] = (
        None
    )
    format: Annotated[str | None, Option(help=f"Read as: {', '.join(READABLE)}.")] = None
    columns: Annotated[str | None, Option(help="A table's source and target columns: from,to or 2,3.")] = None
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether a table's first row names its columns.")
    ] = None
    direction: Annotated[
        str | None,
        Option(help="A table's column that says which rows go both ways: a name, a number or none."),
    ] = None
    encoding: Annotated[str | None, Option(help="For text that is not Unicode, such as cp1250.")] = None
    coordinates: Annotated[
        str | None, Option(help="A table of the vertices, with their positions, names or data.")
    ] = None
    two_way: Annotated[bool, Option("--two-way", help="Read every edge both ways.")] = False
    sheet: Annotated[
        str | None, Option(help="A workbook's sheet, or one of a file's graphs: a name, or a number from 1.")
    ] = None

    def load(self, file: str) -> Digraph:
        """Read a file, or standard input for "-". What was assumed or dropped is reported on standard error."""
        reading: dict[str, Any] = asdict(self) | {
            "keep_parallel": "distinct" if self.keep_parallel is None else self.keep_parallel,
            "columns": _end_columns(self.columns),
            "direction": _direction_column(self.direction),
        }
        del reading["largest_scc"], reading["start"]
        graph = read_graph(sys.stdin.buffer if file == "-" else file, **reading)
        for text in graph.notices:
            notice(f"Note: {text}")
        if self.largest_scc and (largest := graph.largest_scc()) is not graph:
            if largest.n == 1 and graph.m:
                notice(f"Note: {NO_CYCLE}")
            notice(
                f"Note: Took the largest strongly connected component: {largest.n:,} of {graph.n:,} vertices."
            )
            graph = largest
        return graph if self.start is None else replace(graph, start=given_vertex(graph, self.start))


def _end_columns(text: str | None) -> tuple[str | int, str | int] | None:
    if text is None:
        return None
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2 or "0" in names:
        raise GraphError(
            f"--columns needs two header names or numbers from 1, such as from,to or 2,3; not {text!r}."
        )
    source, target = (int(name) - 1 if name.isdecimal() else name for name in names)
    return source, target


def _direction_column(text: str | None) -> str | int | None:
    if text is None or not text.isdecimal():
        return text
    if not text.strip("0") or len(text) > 9:
        raise GraphError(f"--direction needs a header name, a number from 1, or none; not {text!r}.")
    return int(text) - 1
