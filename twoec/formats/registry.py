"""The formats, and the choice among them. A new one needs a module and an entry in FORMATS."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from twoec.errors import GraphError
from twoec.formats import dimacs, edgelist, saved
from twoec.formats.edgelist_writers import write_delimited, write_words
from twoec.formats.edges import RawEdges
from twoec.formats.foreign import foreign_by_suffix, refuse_foreign
from twoec.formats.source import Source, suffix_of
from twoec.formats.table import TablePreview
from twoec.graph import Digraph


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


FORMATS: dict[str, Format] = {
    entry.name: entry
    for entry in (
        Format(
            "edgelist",
            "Edge list",
            (".txt", ".edges", ".edgelist", ".el"),
            edgelist.read,
            write_words,
            preview=edgelist.preview,
        ),
        _delimited("csv", (".csv",), ",", "text/csv"),
        _delimited("tsv", (".tsv", ".tab"), "\t", "text/tab-separated-values"),
        Format(
            "dimacs",
            "DIMACS",
            (".gr", ".dimacs", ".col"),
            dimacs.read,
            dimacs.write,
            recognise=dimacs.recognise,
        ),
        Format(
            "twoec",
            "twoec saved graph",
            (".twoec",),
            saved.read,
            saved.write,
            "application/json",
            saved.recognise,
        ),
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
