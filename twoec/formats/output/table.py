"""A table about a graph's edges or vertices, with the graph's own columns after the table's."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from twoec.formats.labels import text_labels
from twoec.formats.repeats import copy_numbers
from twoec.formats.tables.table import COPY
from twoec.formats.tables.ways import direction_column, with_tags
from twoec.formats.text.wording import valid_text
from twoec.formats.values import typed_column
from twoec.graph import Columns, Digraph
from twoec.graph.columns import column_of

if TYPE_CHECKING:
    from pandas import DataFrame


class Table(NamedTuple):
    graph: Digraph
    columns: Columns
    items: np.ndarray
    """The number of the edge, or of the vertex, that each row is about."""
    of_vertices: bool = False

    @classmethod
    def of_edges(cls, graph: Digraph) -> "Table":
        """The graph itself: each edge's source, target and data."""
        labels = np.array(text_labels(graph), object)
        own = {"source": labels[graph.arcs.tail], "target": labels[graph.arcs.head]}
        # A row that says oneway=no would be read back as two edges, though a result may keep only one of them.
        if direction_column(with_tags(graph.edge_columns)) is not None:
            own["directed"] = np.ones(graph.m, np.bool_)
        columns = _joined(own, graph.edge_columns)
        # Rows that are alike in every cell would be read back as one edge.
        if graph.has_parallel_edges():
            written = [typed_column(plain_values(column)) for column in graph.edge_columns.values()]
            if (copies := copy_numbers(*graph.arcs[1:], written)).any():
                columns = Columns({**columns, COPY: copies + 1})
        return cls(graph, columns, np.arange(graph.m))

    @classmethod
    def of_frame(cls, frame: "DataFrame", graph: Digraph, items: np.ndarray, of_vertices: bool) -> "Table":
        data = (graph.vertex_columns if of_vertices else graph.edge_columns).take(items)
        if of_vertices and graph.names:
            # The user may have renamed a vertex since the file gave it this column.
            data = Columns({**data, "name": np.array(graph.names, object)[items]})
        return cls(graph, _joined(columns_of(frame), data), items, of_vertices)

    def records(self, without: str | None = None) -> list[dict[str, Any]]:
        """Each row as an object that JSON can hold. It has no number for infinity, which becomes text."""
        columns = {
            name: [str(value) if value in (math.inf, -math.inf) else value for value in plain_values(column)]
            for name, column in self.columns.items()
            if name != without
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def frame(self) -> "DataFrame":
        import pandas as pd

        def series(column: np.ma.MaskedArray) -> Any:
            if column.dtype != object and not column.mask.any():
                return column.data
            # pandas would turn whole numbers into decimals to make room for the blanks.
            return pd.array(column.tolist(), {"i": "Int64", "f": "Float64"}.get(column.dtype.kind, object))

        return pd.DataFrame({name: series(column) for name, column in self.columns.items()})


def columns_of(frame: "DataFrame") -> Columns:
    """An empty text in the frame is a blank."""
    return Columns(
        {
            name: values.to_numpy()
            if values.dtype.kind in "biuf"
            else column_of([None if cell == "" else cell for cell in values.tolist()])
            for name, values in frame.items()
        }
    )


def _joined(own: Mapping[str, np.ndarray], data: Columns) -> Columns:
    """A column of the graph whose name is taken is marked as the file's."""
    columns = dict(own)
    for name, column in data.items():
        name = str(name)
        while name.lower() in (*own, COPY) or name in columns:
            name += " (file)"
        columns[name] = column
    return Columns(columns)


def plain_values(column: np.ma.MaskedArray) -> list[Any]:
    """Python's numbers, booleans and texts, with None for a blank or a NaN. Any other value becomes its text."""
    values = column.tolist()
    if column.dtype == object:
        values = [value.item() if isinstance(value, np.generic) else value for value in values]
        values = [value if isinstance(value, int | float | None) else valid_text(value) for value in values]
    return [None if value != value else value for value in values]
