"""Adjacency matrices, in text or on a sheet. An entry that is not zero is an edge from its row to its column."""

from collections.abc import Iterable, Sequence

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import text_labels
from twoec.formats.readings import Fit
from twoec.formats.tables.delimited import DelimitedSyntax, cell_for, label_for, table_bytes
from twoec.formats.tables.lookalikes import CORNER, is_entry, labels_first, means_no_edge
from twoec.formats.tables.rows import Row, is_numeric
from twoec.formats.tables.sniffing import sniff
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import counted, excerpt
from twoec.graph import Digraph


def recognise(source: Source, by_name: bool) -> bool:
    return source.head.startswith(f"{CORNER},")


def fit(source: Source) -> Fit | None:
    layout = sniff(source, None).layout
    if not layout.is_matrix:
        return None
    cells = [cell for row in layout.parts.body for cell in row.cells]
    could_have_weights = layout.width < 5 and all(map(str.isdigit, cells)) and not set(cells) <= {"0", "1"}
    return Fit.LIKELY if could_have_weights else Fit.CERTAIN


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "a matrix")
    syntax = DelimitedSyntax(",") if source.head.startswith(f"{CORNER},") else sniff(source, None).syntax
    edges = from_rows(syntax.rows(numbered_lines(source.utf8)), source.notices)
    labels = list(map(label_for, edges.labels))
    return edges._replace(labels=labels) if len(set(labels)) == len(labels) else edges


def _grid(rows: Iterable[Row]) -> list[Row]:
    """Without the empty columns that a sheet may have on either side."""
    grid: list[Row] = []
    for row in rows:
        limits.check_matrix(max(len(row.cells) - 1, len(grid) - limits.SPARE_LINES))
        grid.append(row)
    if not grid:
        raise GraphError("The file holds no matrix. Write one row of 0s and 1s for each vertex.")
    used = [[i for i, cell in enumerate(row.cells) if cell] or [0] for row in grid[:3] + grid[-3:]]
    first = min(columns[0] for columns in used)
    while first and any(any(row.cells[:first]) for row in grid):
        first -= 1
    width = max(len(row.cells) for row in grid[len(grid) // 2 :])
    while width > len(grid) and not any(row.cell(first + width - 1) for row in grid):
        width -= 1
    return [
        row._replace(cells=row.cells[first : first + width] + list(filter(None, row.cells[first + width :])))
        for row in grid
    ]


def _has_mostly_entries(cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells))
    return 2 * sum(map(is_entry, filled)) >= len(filled)


def _parts(grid: Sequence[Row]) -> tuple[Sequence[Row], Row | None, Sequence[Row], bool]:
    """The title, the row of labels, the rows of entries, and whether each of those begins with a label."""
    width = max(len(row.cells) for row in grid[len(grid) // 2 :])
    n, above = width - 1, len(grid) - width
    side = {row.cells[0] for row in grid[above + 1 :]}
    if above >= 0 and 0 < len(side) == n and side == set(grid[above].cells[-n:]):
        # In a small matrix without labels, the first row and column can match by chance.
        is_chance = n < 5 and len(grid[above].cells) > n and is_numeric(grid[above].cells[0])
        if not is_chance:
            return grid[:above], grid[above], grid[above + 1 :], True
    has_side = not is_entry(grid[-1].cells[0]) or len({row.cells[0] for row in grid}) == len(grid) == n
    n = width - has_side
    start = next((i for i, row in enumerate(grid) if len(row.filled) > 1), 0)
    while start < len(grid) - 1 and not _has_mostly_entries(grid[start].cells[has_side:]):
        start += 1
    has_side = has_side or (start > 0 and not grid[start - 1].cells[0] and len(grid) - start < width)
    n = width - has_side
    if len(grid) - start == n + 1 and len(set(grid[start].cells[-n:])) == n:
        start += 1  # numbers as labels
    if len(grid) - start != n:
        raise GraphError(
            f"The adjacency matrix that begins on line {grid[start].line} has {counted(len(grid) - start, 'row')} and "
            f"{counted(n, 'column')}. Make it square, or read the file as an edge list."
        )
    has_top = start > 0 and len(grid[start - 1].filled) in (n, n + has_side)
    return grid[: start - has_top], grid[start - 1] if has_top else None, grid[start:], has_side


def from_rows(rows: Iterable[Row], notices: list[str]) -> RawEdges:
    title, top, body, has_side = _parts(labels_first(_grid(rows)))
    n = len(body)
    columns = (
        top.cells[-n:]
        if top
        else [row.cells[0] for row in body]
        if has_side
        else [str(v + 1) for v in range(n)]
    )
    number = {str(label): v for v, label in enumerate(columns)}
    tails = [number.get(row.cells[0], -1) for row in body] if has_side else list(range(n))
    if len(number) < n or sorted(tails) != list(range(n)):
        odd = next(
            (row for v, row in enumerate(body) if tails[v] < 0 or tails[v] in tails[:v]), top or body[0]
        )
        raise GraphError(
            f"Line {odd.line}: the matrix needs the same labels along the top and down the side, each of them once."
        )
    is_edge: dict[str, bool] = {}
    entries = np.zeros((n, n), np.bool_)
    for v, row in zip(tails, body, strict=True):
        cells = row.cells[has_side:]
        if len(cells) != n:
            raise GraphError(
                f"Line {row.line} has {counted(len(cells), 'entry', 'entries')}, not {n:,}. Complete the row."
            )
        for cell in set(cells).difference(is_edge):
            if not is_entry(cell):
                raise GraphError(
                    f"Line {row.line} has {excerpt(cell)} in the matrix. Write 1 for an edge and 0 for none."
                )
            is_edge[cell] = not means_no_edge(cell)
        entries[v] = list(map(is_edge.__getitem__, cells))
    if title:
        notices.append(f"The title was skipped: {excerpt(' '.join(title[0].filled))}.")
    if not (top and top.cells[0] == CORNER):
        numbered = "" if top or has_side else f", and its vertices were numbered 1 to {n:,}"
        notices.append(
            f"The table was read as an adjacency matrix, with edges from rows to columns{numbered}."
        )
    if any(
        is_numeric(cell) and cell.rstrip("0").rstrip(".,") != "1" for cell, edge in is_edge.items() if edge
    ):
        notices.append("Each entry other than zero was read as one edge; its value was ignored.")
    tail, head = np.nonzero(entries)
    return RawEdges(list(number), tail.astype(np.int32), head.astype(np.int32))


def write(graph: Digraph) -> bytes:
    limits.check_matrix(graph.n)
    if graph.has_parallel_edges():
        raise GraphError("A matrix of 0s and 1s cannot hold parallel edges. Save the graph as an edge list.")
    cells = list(map(cell_for, text_labels(graph)))
    rows = np.tile(np.frombuffer(b",0", np.uint8), (graph.n, graph.n))
    rows[graph.arcs.tail, 2 * graph.arcs.head + 1] = ord("1")
    lines = [cell.encode() + row.tobytes() for cell, row in zip(cells, rows, strict=True)]
    return table_bytes(b"\n".join([",".join([CORNER, *cells]).encode(), *lines, b""]))
