"""Files that describe the vertices of another: a table of them, a TNTP node file or a DIMACS .co file.

In all of them, y points up.
"""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from twoec.errors import GraphError
from twoec.formats.tables.column_names import EAST, NORTH, VERTEX_ID, VERTEX_NAME, called
from twoec.formats.tables.delimited import label_for
from twoec.formats.tables.edgelist import Text
from twoec.formats.tables.table import Table
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.graph import Columns, Digraph
from twoec.graph.geography import are_degrees

DIMACS = r"(?:\s|c\b[^\r\n]*+)*+(?:p\s++aux\s++sp\s++co\s|(?:v \d++ -?\d++ -?\d++\s++){3})"
TNTP = r"(?i)(?:\s*+[<~][^\n]*+\n){0,20}?[\s~]*+node(?:_?id)?[ \t]++(?:x|lon)\w*+[ \t]++(?:y|lat)"
ZONE_SIDES = " (origin)", " (destination)"
"""A TNTP zone is two vertices, whose labels end in these."""
_POINT = re.compile(r"(?:SRID=\d+;)?POINT\s*Z?M?\s*\(\s*([-+.\de]+)\s+([-+.\de]+)", re.IGNORECASE)


def text_table(source: Source) -> Table:
    """Those of DIMACS and TNTP are first rewritten as plain tables."""
    if re.match(r"\s*+v \d|" + DIMACS, source.head):
        lines = re.findall(rb"(?m)^v[ \t]++([^\r\n]++)", source.utf8)
        source = source.holding(b"id x y\n" + b"\n".join(lines))
    elif re.match(r"(?:\s*+[^\s;]++){3}\s++;", source.head) or re.match(TNTP, source.head):
        lines = re.findall(rb"(?m)^[ \t]*+(\d\S*+[ \t]++\S++[ \t]++[^\s;]++)", source.utf8)
        source = source.holding(b"id x y\n" + b"\n".join(lines).replace(b"\t", b" "))
    return Text(source, ",").table()


def _rows_of(graph: Digraph, ids: list[str]) -> np.ndarray:
    """The row of each vertex, or -1."""
    row = {unicodedata.normalize("NFC", label_for(text)): i for i, text in enumerate(ids)}
    labels = (unicodedata.normalize("NFC", str(label)) for label in graph.labels)
    bare = (label.removesuffix(ZONE_SIDES[0]).removesuffix(ZONE_SIDES[1]) for label in labels)
    return np.array([row.get(label, -1) for label in bare], np.intp)


def described(graph: Digraph, table: Table, in_millionths: bool) -> Digraph:
    """The graph with the table's columns, and with the names and the positions among them."""
    grid, names = table.body((0, 0)), table.parts.names
    candidates = [*called(names, VERTEX_ID), *called(names, VERTEX_NAME), 0]
    found = {i: _rows_of(graph, grid.column(i).to_pylist()) for i in candidates}
    key = max(found, key=lambda i: np.count_nonzero(found[i] >= 0))
    if (is_missing := found[key] < 0).any():
        raise GraphError(
            f"This table of vertices has no edges, and leaves out {np.count_nonzero(is_missing):,} of the graph's "
            f"vertices, starting with {excerpt(str(graph.labels[int(is_missing.argmax())]))}. Open the file of edges "
            "that it belongs to first."
        )
    columns = table.data(grid, [key], [])[0].take(found[key])
    points, shown = _points(columns), next(iter(columns.called(VERTEX_NAME, "Oifb")), None)
    if points is not None and in_millionths and are_degrees(points / 1e6):
        points = points / 1e6
        columns = Columns({"lon": points[:, 0], "lat": points[:, 1]})
    if points is not None:
        graph = replace(graph, positions=points * (1, -1) + 0.0, floating=None)
    if shown is not None and shown.count():
        names = [graph.name(v) if each is None else str(each) for v, each in enumerate(shown.tolist())]
        graph = replace(graph, names=names)
    return replace(graph, vertex_columns=Columns({**graph.vertex_columns, **columns}))


def _points(columns: Columns) -> np.ndarray | None:
    """Each vertex's x and y, from two columns or from a point in Well-Known Text. None unless all have them."""
    if (points := columns.points(EAST, NORTH)) is not None:
        return points if np.isfinite(points).all() else None
    for column in columns.values():
        if len(column) and all(found := [_POINT.match(str(cell)) for cell in column.tolist()]):
            return np.array([match.groups() for match in found if match], float)
    return None
