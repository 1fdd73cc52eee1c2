"""The formats, and the choice among them. A new one needs a module and an entry in FORMATS."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from types import ModuleType

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.exchange import dimacs, dot, gexf, gml, graphml, matrix_market, node_link, pajek
from twoec.formats.own import saved
from twoec.formats.tables import edgelist, matrix, xlsx
from twoec.formats.tables.edgelist_writers import write_delimited, write_words
from twoec.formats.tables.table import TablePreview
from twoec.formats.text.foreign import foreign_by_suffix, refuse_foreign
from twoec.formats.text.source import Source, suffix_of
from twoec.graph import Digraph

_XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]
    """The first is the one to save under."""
    read: Callable[[Source], RawEdges]
    write: Callable[[Digraph], bytes]
    media_type: str = "text/plain"
    recognise: Callable[[Source, bool], bool] | None = None
    """Whether the content is in this format, given whether the name says so. None goes by the name."""
    preview: Callable[[Source], TablePreview] | None = None
    """Only for tables, whose columns can be chosen."""


def _delimited(name: str, suffixes: tuple[str, ...], delimiter: str, media_type: str) -> Format:
    return Format(
        name,
        name.upper(),
        suffixes,
        partial(edgelist.read, delimiter=delimiter),
        partial(write_delimited, delimiter=delimiter),
        media_type,
        preview=partial(edgelist.preview, delimiter=delimiter),
    )


def _of_module(
    name: str, title: str, suffixes: str, module: ModuleType, media_type: str = "text/plain"
) -> Format:
    preview = getattr(module, "preview", None)
    return Format(
        name, title, tuple(suffixes.split()), module.read, module.write, media_type, module.recognise, preview
    )


def _is_not_a_table(source: Source) -> bool:
    return any(_recognises(entry.recognise, source, False) for entry in FORMATS.values() if entry.recognise)


# Content is tried in this order, so a format stands before any that would also claim its files.
FORMATS: dict[str, Format] = {
    entry.name: entry
    for entry in (
        Format(
            "edgelist",
            "Edge list",
            (".txt", ".edges", ".edgelist", ".el"),
            edgelist.read,
            partial(write_words, is_other_format=_is_not_a_table),
            preview=edgelist.preview,
        ),
        _delimited("csv", (".csv",), ",", "text/csv"),
        _delimited("tsv", (".tsv", ".tab"), "\t", "text/tab-separated-values"),
        _of_module("xlsx", "Excel workbook", ".xlsx .xlsm", xlsx, _XLSX_TYPE),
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
}


def format_named(name: str) -> Format:
    if not isinstance(name, str) or name.lower() not in FORMATS:
        raise GraphError(f"There is no format {name!r}. Choose among {', '.join(FORMATS)}.")
    return FORMATS[name.lower()]


def _by_suffix(suffix: str) -> Format | None:
    return next((entry for entry in FORMATS.values() if suffix in entry.suffixes), None)


def format_to_read(source: Source, file_name: str, format_name: str | None) -> Format:
    """The format asked for, else the one that the content shows, else the one that the suffix names."""
    suffix = suffix_of(file_name)
    named = _by_suffix(suffix) if format_name is None else format_named(format_name)
    for entry in FORMATS.values():
        is_candidate = format_name is None or entry is named
        if is_candidate and entry.recognise and _recognises(entry.recognise, source, entry is named):
            return entry
    refuse_foreign(source, "" if named else suffix)
    if named and (format_name is not None or not named.recognise):
        return named
    if named:
        source.notices.append(f"The name ends in {suffix}, but the content was read as an edge list.")
    return FORMATS["edgelist"]


def _recognises(recognise: Callable[[Source, bool], bool], source: Source, by_name: bool) -> bool:
    try:
        return recognise(source, by_name)
    except GraphError:
        # The content is not text, which leaves the binary formats and a better diagnosis to try.
        return False


def format_to_write(file_name: str, format_name: str | None) -> Format:
    if format_name is not None:
        return format_named(format_name)
    suffix = suffix_of(file_name)
    named = _by_suffix(suffix)
    if not named and foreign_by_suffix(suffix):
        usual = ", ".join(entry.suffixes[0] for entry in FORMATS.values())
        raise GraphError(f"twoec does not write graphs as {suffix} files. End the name in one of {usual}.")
    return named or FORMATS["edgelist"]
