"""`twoec analyze`."""

import json
from collections.abc import Callable
from typing import Annotated

import numpy as np
from typer import Option

from twoec.checking.witnesses import tables
from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import Algorithms, AsJson, File, listed
from twoec.cli.outputs import save, with_writing_shown
from twoec.cli.solve import run_shown
from twoec.errors import NO_CYCLE, GraphError
from twoec.formats.output.table import Table
from twoec.formats.registry import FORMATS, format_to_write
from twoec.graph import Digraph
from twoec.problems.registry import find_solver
from twoec.solvers.solution import Settings
from twoec.structure.overview import Structure

_TABLES = ("vertices", "edges", "edge-failures", "vertex-failures", "vertex-blocks", "auxiliary")
_WORST = 3


def analyze(
    *,
    file: File,
    table: Annotated[
        str | None, Option(help=f"Write one, with the file's own columns: {', '.join(_TABLES)}.")
    ] = None,
    output: Annotated[
        str,
        Option("--output", "-o", help="Where the table goes: .csv, .tsv, .xlsx, .geojson or .json."),
    ] = "-",
    algorithm: Algorithms = None,
    source: Input,
    as_json: AsJson = False,
) -> None:
    """Count the strong bridges, blocks, components and vertex blocks, and name the worst failures. Or write a table."""
    if table not in _TABLES and (table or output != "-" or algorithm):
        raise GraphError(f"Choose a --table among: {', '.join(_TABLES)}.")
    if algorithm and table != "edges":
        raise GraphError(
            "Only the table of edges has columns for solvers. Leave out -a, or use --table edges."
        )
    write = _table_writer(output, as_json)
    graph = source.load(file)
    structure = Structure(graph.arcs)
    if structure.has_no_cycle:
        console.notice(f"Note: {NO_CYCLE}")
    if table:
        rows = _table(table, graph, structure, listed(algorithm))
        save(output, with_writing_shown(lambda: write(rows)))
        return
    figures = structure.figures() | structure.vertex_figures()
    worst = {}
    for noun, found in (("edges", structure.edge_failures), ("vertices", structure.vertex_failures)):
        frame = tables.failure_table(graph, found.worst(_WORST), noun == "vertices")
        titles = {} if as_json else tables.titles_of(graph, found.failed[:_WORST], noun == "vertices")
        worst[f"worst_{noun}"] = frame.assign(**titles)[[*titles, *frame]].to_dict("records")
    if as_json:
        console.print_json(figures | worst | ({"notice": NO_CYCLE} if structure.has_no_cycle else {}))
        return
    console.print_fields(figures)
    for name, rows in worst.items():
        if rows:
            print(f"\nThe {name.replace('_', ' ')} to lose:")
            console.print_table(rows)


def _table_writer(output: str, as_json: bool) -> Callable[[Table], bytes]:
    chosen = format_to_write(output, None)
    if chosen is FORMATS["json"] or (as_json and chosen is FORMATS["edgelist"]):
        return lambda table: (
            json.dumps(table.records(), ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
        )
    if not (write := (FORMATS["csv"] if chosen is FORMATS["edgelist"] else chosen).write_table):
        raise GraphError(
            f"{chosen.title} cannot hold a table. End the name in .csv, .tsv, .xlsx, .geojson or .json."
        )
    return write


def _table(name: str, graph: Digraph, structure: Structure, solvers: list[str]) -> Table:
    import pandas as pd

    of_vertices = name.startswith("vert")
    if name == "edges":
        solutions = [run_shown(graph, solver, Settings()) for solver in list(map(find_solver, solvers))]
        frame, items = tables.edge_table(graph, solutions), np.arange(graph.m)
    elif name == "auxiliary":
        levels = tables.auxiliary_edges(graph)
        frame = pd.concat([tables.auxiliary_table(graph, level) for level in levels])
        items = np.concatenate([level.origin for level in levels])
    elif name == "vertex-blocks":
        frame, items = tables.vertex_block_table(graph, structure.vertex_blocks)
    elif name == "vertices":
        frame, items = tables.vertex_table(graph, structure), np.arange(graph.n)
    else:
        found = structure.vertex_failures if of_vertices else structure.edge_failures
        frame, items = tables.failure_table(graph, found, of_vertices), found.failed
    return Table.of_frame(frame, graph, items, of_vertices)
