"""The formats. A new one needs a module, an entry here, and a signature or a mark in `choice.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Any

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.exchange import (
    dimacs,
    dot,
    gexf,
    gml,
    graph6,
    graphml,
    json_arrays,
    matrix_market,
    node_link,
    pajek,
    tntp,
)
from twoec.formats.lists import adjacency, counted, metis, small
from twoec.formats.output import delimited, edge_list
from twoec.formats.output.table import Table as OutputTable
from twoec.formats.own import saved
from twoec.formats.tables import edgelist, geojson, matrix, xlsx
from twoec.formats.tables.table import Table
from twoec.formats.text import foreign
from twoec.formats.text.source import Source, suffix_of
from twoec.graph import Digraph

_XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_NOT_WRITTEN = (
    ".shx .dbf .kml .kmz .gpx .gdb .fgb .topojson .dxf .sqlite .db .parquet .feather .arrow "
    ".h5 .hdf5 .mat .npy .npz .pickle .pkl .gpickle .rds .xlsb .yaml .yml"
)
"""Suffixes that promise a format which twoec does not write, besides those of `foreign.py`."""


def _refuse_to_write(graph: Digraph) -> bytes:
    raise GraphError(f"twoec reads this format, but does not write it. Choose among {', '.join(WRITABLE)}.")


@dataclass(frozen=True, eq=False)
class Format:
    name: str
    title: str
    suffixes: Sequence[str]
    """A file is saved with the first of these."""
    read: Callable[[Source], RawEdges]
    write: Callable[[Digraph], bytes] = _refuse_to_write
    media_type: str = "text/plain"
    held_weight: Callable[[Digraph], str | None] | None = None
    """For a format that holds at most one number an edge: the name of the graph's column that it writes, if any."""
    table: Callable[[Source], Table] | None = None
    """Only for tables, whose columns can be chosen."""
    write_table: Callable[[OutputTable], bytes] | None = None
    """For a table, which can also be about a graph, such as its worst failures. It holds no isolated vertex."""

    def unwritten(self, graph: Digraph) -> list[str]:
        """The names of the graph's columns that a file would not hold."""
        lost = list(graph.vertex_columns) if self.write_table or self.held_weight else []
        if self.held_weight:
            weight = self.held_weight(graph)
            lost = [*(name for name in graph.edge_columns if name != weight), *lost]
        return list(dict.fromkeys(map(str, lost)))


def _functions(*modules: ModuleType) -> dict[str, Any]:
    """The functions of a `Format` that these modules define."""
    roles = ("read", "write", "held_weight", "table", "write_table")
    return {role: vars(module)[role] for module in modules for role in roles if role in vars(module)}


def _format(name: str, title: str, suffixes: str, *modules: ModuleType, **fields: Any) -> Format:
    return Format(name, title, suffixes.split(), **_functions(*modules), **fields)


def _delimited(name: str, suffixes: str, delimiter: str, media_type: str) -> Format:
    functions = _functions(edgelist, delimited)
    bound = {role: partial(function, delimiter=delimiter) for role, function in functions.items()}
    return _format(name, name.upper(), suffixes, media_type=media_type, **bound)


def _by_name(*formats: Format) -> dict[str, Format]:
    return {entry.name: entry for entry in formats}


FORMATS = _by_name(
    _format("edgelist", "Edge list", ".txt .edges .edgelist .el", edgelist, edge_list),
    _delimited("csv", ".csv", ",", "text/csv"),
    _delimited("tsv", ".tsv .tab", "\t", "text/tab-separated-values"),
    _format("xlsx", "Excel workbook", ".xlsx .xlsm", xlsx, media_type=_XLSX_TYPE),
    _format("graphml", "GraphML", ".graphml", graphml, media_type="application/xml"),
    _format("gexf", "GEXF", ".gexf", gexf, media_type="application/xml"),
    _format("gml", "GML", ".gml", gml),
    _format("dot", "Graphviz DOT", ".dot .gv", dot),
    _format("pajek", "Pajek", ".net .paj", pajek),
    _format("twoec", "twoec saved graph", ".twoec", saved, media_type="application/json"),
    _format("json", "Node-link JSON", ".json .cyjs", node_link, media_type="application/json"),
    _format("mtx", "Matrix Market", ".mtx", matrix_market),
    _format("dimacs", "DIMACS", ".gr .dimacs .col", dimacs),
    _format("matrix", "Adjacency matrix", ".matrix.csv", matrix, media_type="text/csv"),
)
"""The formats that can hold any graph's labels."""

WRITABLE = FORMATS | _by_name(
    _format("counted", "Edge list under n m", ".counted.txt", counted),
    _format("geojson", "GeoJSON, for a GIS", ".geojson", geojson, media_type="application/geo+json"),
)

READABLE = WRITABLE | _by_name(
    _format("adjlist", "Adjacency list", ".adjlist", adjacency),
    _format("multiline", "Multiline adjacency list", "", read=small.read_multiline),
    _format("metis", "METIS or PACE", ".metis .graph", metis),
    _format("lgl", "LGL", ".lgl", read=small.read_lgl),
    _format("sif", "SIF", ".sif", read=small.read_sif),
    _format("tgf", "Trivial Graph Format", ".tgf", read=small.read_tgf),
    _format("tntp", "TNTP", ".tntp", tntp),
    _format("graph6", "digraph6, graph6 or sparse6", ".d6 .g6 .s6", graph6),
    Format("json-lists", "JSON arrays of successors", (), json_arrays.read_lists),
    Format("json-matrix", "JSON matrix", (), json_arrays.read_matrix),
)


def format_named(name: str) -> Format:
    if not isinstance(name, str) or name.lower() not in READABLE:
        raise GraphError(f"There is no format {name!r}. Choose among {', '.join(READABLE)}.")
    return READABLE[name.lower()]


def by_suffix(suffix: str) -> Format | None:
    return next((entry for entry in READABLE.values() if suffix in entry.suffixes), None)


def format_to_write(file_name: str, format_name: str | None) -> Format:
    """The format that was asked for, else the one that the suffix names, else an edge list."""
    if format_name is not None:
        return format_named(format_name)
    named = by_suffix(suffix := suffix_of(file_name))
    if named and named.name in WRITABLE:
        return named
    if named or suffix in foreign.SUFFIXES or suffix in _NOT_WRITTEN.split():
        known = ", ".join(entry.suffixes[0] for entry in WRITABLE.values())
        raise GraphError(
            f"twoec does not write graphs as {suffix} files. End the name in one of {known}. "
            "A GIS opens .geojson, and a spreadsheet .csv or .xlsx."
        )
    return FORMATS["edgelist"]
