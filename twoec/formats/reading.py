"""From a file or its bytes to a graph."""

import os
import re
from typing import IO, Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.choice import SIGNATURES, chosen_format
from twoec.formats.edges import to_digraph
from twoec.formats.readings import AmbiguousFile, KeepParallel, Options, VertexTable
from twoec.formats.registry import Format, by_suffix, format_named
from twoec.formats.tables import geojson, vertices, xlsx
from twoec.formats.tables.column_names import describes_vertices
from twoec.formats.tables.table import TablePreview
from twoec.formats.text import limits
from twoec.formats.text.source import AnyPath, Source, path_text, suffix_of, unpack
from twoec.formats.text.wording import reason_for
from twoec.graph import Digraph


def read_graph(
    path: AnyPath | IO[Any],
    keep_parallel: KeepParallel = "distinct",
    *,
    format: str | None = None,
    columns: tuple[str | int, str | int] | None = None,
    encoding: str | None = None,
    coordinates: AnyPath | None = None,
    header: bool | None = None,
    direction: str | int | bool | None = None,
    two_way: bool = False,
    sheet: str | int | None = None,
) -> Digraph:
    """Read a graph file in any of the formats of docs/formats.md, gzipped or not, by its name or already open.

    Labels are strings as typed, in order of first appearance. Loops are dropped. The graph's `notices` say what
    was dropped or assumed.

    Args:
        keep_parallel: True keeps every repeated edge, and False none. By default all stay, except that the rows
            of a table or a plain list that are alike in every cell are one edge.
        format: a name in docs/formats.md; by default it follows from the content and the suffix.
        columns: a table's source and target columns, by header name or by number from 0.
        encoding: for text that is not Unicode; by default it is detected.
        coordinates: a table of the vertices, with their names, places or other columns.
        header: whether a table's first row names its columns; by default it is detected.
        direction: the column of a table that says which rows go both ways, by name or by number from 0,
            or False to read each row as one edge. By default a column such as `oneway` is heeded.
        two_way: read every row both ways.
        sheet: which of a workbook's sheets, or of a file's graphs, to read: its name, or its number from 1.

    Raises:
        GraphError: the file cannot be opened, holds no graph, can be read as several, or is past the limits.
    """
    if hasattr(path, "read"):
        name, data = str(getattr(path, "name", "")), _content(path, "the open file", "Open it in binary mode")
        if isinstance(data, str):
            data, encoding = data.encode(errors="replace"), "utf-8"
    else:
        data = file_bytes(name := path_text(path))
    options = Options(keep_parallel, format, encoding, columns, header, direction, two_way, sheet)
    graph = read_bytes(data, name, **options._asdict())
    return graph if coordinates is None else with_coordinates(graph, file_bytes(path_text(coordinates)))


def read_bytes(
    data: bytes, name: str = "", keep_parallel: KeepParallel = "distinct", **options: Any
) -> Digraph:
    """Like `read_graph`, for the content of a file. Its `name`, if any, may choose the format.

    >>> read_bytes(b"a -> b -> a").edges
    [('a', 'b'), ('b', 'a')]
    """
    chosen, source = _opened(data, name, Options(keep_parallel, **options))
    for option in ("columns", "header", "direction"):
        if getattr(source.options, option) is not None and not chosen.table:
            raise GraphError(
                f"This is a {chosen.title} file, and the option {option} is for tables. Leave it out."
            )
    try:
        return to_digraph(chosen.read(source), source.options, source.notices)
    except (AmbiguousFile, VertexTable, limits.PastLimit):
        raise
    except GraphError as error:
        is_by_suffix = chosen is by_suffix(suffix_of(name)) and not chosen.table and not source.options.format
        if is_by_suffix and not SIGNATURES.get(chosen.name, lambda _: False)(source):
            remedy = f"Its name says {chosen.title}; if it is not, choose with --format."
            raise GraphError(f"{error} {remedy}") from None
        raise


def preview_table(data: bytes, name: str = "", **options: Any) -> TablePreview | None:
    """The start of a table, to choose its columns by, or None if the format is not a table.

    Raises:
        GraphError: the content cannot be split into rows at all, or there is a question about its format.
    """
    chosen, source = _opened(data, name, Options(**options))
    return chosen.table(source).preview(source.options) if chosen.table else None


def with_coordinates(graph: Digraph, data: bytes, name: str = "") -> Digraph:
    """The graph with the names, places and other columns in a file of its vertices."""
    source = _source(data, Options())
    if SIGNATURES["xlsx"](source):
        table = xlsx.table(source, lambda sheet, _: describes_vertices(sheet.parts.names))
    else:
        table = geojson.points(source) if SIGNATURES["geojson"](source) else vertices.text_table(source)
    is_dimacs = not table.sheets and re.match(vertices.DIMACS, source.head) is not None
    return vertices.described(graph, table, in_millionths=is_dimacs)


def _opened(data: bytes, name: str, options: Options) -> tuple[Format, Source]:
    named = by_suffix(suffix := suffix_of(name))
    chosen, source = chosen_format(_source(data, options), suffix, named.name if named else None)
    return format_named(chosen), source


def _source(data: bytes, options: Options) -> Source:
    """With the options checked, and numpy's scalars among them as Python's own types."""

    def own(value: Any) -> Any:
        return value.item() if isinstance(value, np.generic) else value

    keep_parallel, _, _, columns, header, direction, two_way, _ = options = Options(*map(own, options))
    if not isinstance(data, bytes | bytearray | memoryview):
        raise GraphError(f"Expected the bytes of a file, not {type(data).__name__}.")
    if isinstance(keep_parallel, str) and keep_parallel != "distinct":
        raise GraphError(f'Give keep_parallel as True, False or "distinct"; not {keep_parallel!r}.')
    for name, value in (("header", False if header is None else header), ("two_way", two_way)):
        if not isinstance(value, bool):
            raise GraphError(f"Give {name} as True or False; not {value!r}.")
    if direction is True or not isinstance(direction, str | int | None):
        raise GraphError(
            f"Give direction as a column's name, its number from 0, or False for none; not {direction!r}."
        )
    if columns is not None:
        ends: Any = tuple(map(own, columns)) if isinstance(columns, list | tuple | range) else ()
        if len(ends) != 2 or not all(isinstance(column, str | int) for column in ends):
            raise GraphError(f"Give the columns as two header names or two numbers from 0, not {columns!r}.")
        options = options._replace(columns=ends)
    return Source(unpack(bytes(data)), options)


def _content(file: Any, name: str, remedy: str) -> Any:
    """A pipe has no size to go by, and may never end, so no more is read than the limit."""
    try:
        data = file.read(limits.MAX_BYTES + 1)
    except (OSError, ValueError, EOFError) as error:
        raise GraphError(f"Cannot read {name}: {reason_for(error)}. {remedy}.") from None
    limits.check_size(len(data))
    return data


def file_bytes(name: str) -> bytes:
    if os.path.isdir(name):
        raise GraphError(f"{name} is a directory. Name a graph file inside it.")
    try:
        with open(name, "rb") as file:
            limits.check_size(size := os.fstat(file.fileno()).st_size)
            return file.read() if size else bytes(_content(file, name, "Check its permissions"))
    except GraphError:
        raise
    except FileNotFoundError:
        raise GraphError(f"The file {name} does not exist. Check its name and its folder.") from None
    except (OSError, ValueError) as error:
        raise GraphError(
            f"Cannot read {name}: {reason_for(error)}. Check its name and permissions."
        ) from None
