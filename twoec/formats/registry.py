"""The formats. A new one needs a module, an entry here, and a signature or a mark in `marks.py`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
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
from twoec.formats.lists import adjacency, counted, lgl, metis, multiline, sif, tgf
from twoec.formats.output import delimited, edge_list, workbook
from twoec.formats.output import geojson as geojson_output
from twoec.formats.output.table import Table as OutputTable
from twoec.formats.own import saved
from twoec.formats.tables import geojson, matrix, xlsx
from twoec.formats.tables.edgelist import Text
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
    unwritten: Callable[[Digraph], list[str]] | None = None
    """The names of a graph's columns that the file would not hold. None if it holds any."""
    table: Callable[[Source], Table] | None = None
    """Only for tables, whose columns can be chosen."""
    write_table: Callable[[OutputTable], bytes] | None = None
    """For a table, which can also be about a graph, such as its worst failures. It holds no isolated vertex."""

    @property
    def is_rows(self) -> bool:
        """Whether it is text with one edge a line."""
        return self.name in ("edgelist", "csv", "tsv")


def _vertex_columns(graph: Digraph) -> list[str]:
    return list(graph.vertex_columns)


def _rows(name: str, title: str, suffixes: str, delimiter: str | None, **writing: Any) -> Format:
    def table(source: Source) -> Table:
        return Text(source, delimiter).table()

    return Format(
        name, title, suffixes.split(), lambda source: Text(source, delimiter).edges(), table=table, **writing
    )


def _delimited(name: str, suffixes: str, delimiter: str, media_type: str) -> Format:
    write, write_table = (
        partial(each, delimiter=delimiter) for each in (delimited.write, delimited.write_table)
    )
    entry = _rows(name, name.upper(), suffixes, delimiter, write=write, write_table=write_table)
    return replace(entry, media_type=media_type, unwritten=_vertex_columns)


def _table(
    name: str, title: str, suffixes: str, reader: ModuleType, writer: ModuleType, media_type: str
) -> Format:
    entry = Format(name, title, suffixes.split(), reader.read, writer.write, media_type, _vertex_columns)
    return replace(entry, table=reader.table, write_table=writer.write_table)


def _of_module(
    name: str, title: str, suffixes: str, module: ModuleType, media_type: str = "text/plain"
) -> Format:
    write, unwritten = getattr(module, "write", _refuse_to_write), getattr(module, "unwritten", None)
    return Format(name, title, suffixes.split(), module.read, write, media_type, unwritten)


def _by_name(*formats: Format) -> dict[str, Format]:
    return {entry.name: entry for entry in formats}


FORMATS = _by_name(
    _rows(
        "edgelist",
        "Edge list",
        ".txt .edges .edgelist .el",
        None,
        write=edge_list.write,
        unwritten=counted.unwritten,
    ),
    _delimited("csv", ".csv", ",", "text/csv"),
    _delimited("tsv", ".tsv .tab", "\t", "text/tab-separated-values"),
    _table("xlsx", "Excel workbook", ".xlsx .xlsm", xlsx, workbook, _XLSX_TYPE),
    _of_module("graphml", "GraphML", ".graphml", graphml, "application/xml"),
    _of_module("gexf", "GEXF", ".gexf", gexf, "application/xml"),
    _of_module("gml", "GML", ".gml", gml),
    _of_module("dot", "Graphviz DOT", ".dot .gv", dot),
    _of_module("pajek", "Pajek", ".net .paj", pajek),
    _of_module("twoec", "twoec saved graph", ".twoec", saved, "application/json"),
    _of_module("json", "Node-link JSON", ".json .cyjs", node_link, "application/json"),
    _of_module("mtx", "Matrix Market", ".mtx", matrix_market),
    _of_module("dimacs", "DIMACS", ".gr .dimacs .col", dimacs),
    _of_module("matrix", "Adjacency matrix", ".matrix.csv", matrix, "text/csv"),
)
"""The formats that can hold any graph's labels."""

WRITABLE = FORMATS | _by_name(
    _of_module("counted", "Edge list under n m", ".counted.txt", counted),
    _table("geojson", "GeoJSON, for a GIS", ".geojson", geojson, geojson_output, "application/geo+json"),
)

READABLE = WRITABLE | _by_name(
    _of_module("adjlist", "Adjacency list", ".adjlist", adjacency),
    _of_module("multiline", "Multiline adjacency list", "", multiline),
    _of_module("metis", "METIS or PACE", ".metis .graph", metis),
    _of_module("lgl", "LGL", ".lgl", lgl),
    _of_module("sif", "SIF", ".sif", sif),
    _of_module("tgf", "Trivial Graph Format", ".tgf", tgf),
    _of_module("tntp", "TNTP", ".tntp", tntp),
    _of_module("graph6", "digraph6, graph6 or sparse6", ".d6 .g6 .s6", graph6),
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
