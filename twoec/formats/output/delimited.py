"""Writing CSV and TSV. No cell can become a formula, whichever delimiter a spreadsheet assumes."""

import functools
from typing import Any

from twoec.formats.labels import edge_lines, text_labels
from twoec.formats.output.table import Table, plain_values
from twoec.formats.tables.delimited import cell_for, table_bytes
from twoec.graph import Columns, Digraph


def write_table(table: Table, delimiter: str = ",") -> bytes:
    return write_columns(table.columns, delimiter)


def write_columns(columns: Columns, delimiter: str = ",") -> bytes:
    text_cell = functools.cache(cell_for)

    def cell(value: Any) -> str:
        return text_cell(value) if isinstance(value, str) else "" if value is None else repr(value)

    # Only a label is quoted for being called source or target, so that its row is not taken for a header.
    header = [name if name in ("source", "target") else cell_for(name) for name in columns]
    rows = zip(*(map(cell, plain_values(column)) for column in columns.values()), strict=True)
    return table_bytes("\n".join([delimiter.join(header), *map(delimiter.join, rows), ""]).encode())


def write(graph: Digraph, delimiter: str) -> bytes:
    labels = text_labels(graph)
    if graph.edge_columns or graph.has_parallel_edges():
        return write_table(Table.of_edges(graph), delimiter)
    # Bare pairs are put together several times faster, which matters for millions of edges.
    cells, form = list(map(cell_for, labels)), "{}" + delimiter + "{}\n"
    return table_bytes(form.format("source", "target").encode() + edge_lines(graph, cells, form))
