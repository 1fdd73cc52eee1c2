"""Adjacency matrices, in text or on a sheet. An entry that is not zero is an edge from its row to its column."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import numerals, text_labels, weight_column
from twoec.formats.tables import delimited
from twoec.formats.tables.column_names import certain_ends
from twoec.formats.tables.edgelist import Text
from twoec.formats.tables.rows import SAMPLE_ROWS, Row, Split, is_numeric
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import counted, excerpt
from twoec.formats.values import Style, are_whole, number_in
from twoec.graph import Columns, Digraph
from twoec.stopping import checked

CORNER = "from/to"
"""What a matrix written here has above its row labels."""
_NO_EDGE = re.compile(
    r"[-+]?0*[.,]?0*(?:e[-+]0+)?|[-+]?(?:inf|infinity|∞|nan)|n/?a|null|none|false", re.IGNORECASE
)
_UNIT = re.compile(r"1(?:[.,]0*)?(?:e\+0+)?|x|true", re.IGNORECASE)
_NO_DECIMAL_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d++,|;")
_NO_WEIGHT = float(np.finfo(np.float64).min)
"""Stands in the matrix for an entry that is an edge, but no number."""


def _is_entry(cell: str) -> bool:
    return is_numeric(cell.replace(",", ".", 1)) or bool(_NO_EDGE.fullmatch(cell) or _UNIT.fullmatch(cell))


def _text(source: Source) -> Text:
    """Where spaces part the entries and each comma stands within a number, the commas become points."""
    if "," in source.head and " " in source.head and not _NO_DECIMAL_COMMA.search(source.head[:-1]):
        source = source.holding(source.utf8.replace(b",", b"."))
    return Text(source, ",")


def has_mark(source: Source) -> bool:
    return is_matrix(_text(source).first)


def is_matrix(first: Sequence[Row]) -> bool:
    """Whether a table's first rows have the same labels along the top and down the side, or are a square of numbers
    that no list of edges would be: all 0 or 1, empty on the diagonal, or too many for attributes.
    """
    grid = [row.cells for row in _without_margins(first) if row.split is not Split.ARROWS]
    if len(grid) < 3 or certain_ends(grid[0]):
        return False
    top, sides = set(grid[0]), list(zip(*grid[1:], strict=False))
    may_be_labels = len(top) > 5 or not is_numeric(grid[0][0]) or len(top) < len(sides)
    is_top_a_side = any(4 * len(top.intersection(side)) > 2 * len(side) + 2 for side in sides[:3])
    if len(sides) > 2 and len(top) == len(grid[0]) and may_be_labels and is_top_a_side:
        return sum(map(_is_entry, grid[-1])) >= 2
    if all(cell in ("0", "1") for cells in grid for cell in cells[:50]) and len(grid[0]) > 3:
        return True  # if it is not square, its reader says so
    for body in (grid, grid[1:]):
        n = len(body) if len(first) < SAMPLE_ROWS else len(body[0]) - (not _is_entry(body[0][0]))
        square = [cells[-n:] for cells in body]
        if not (len(body) <= n > 2 and all(0 <= len(cells) - n <= 2 for cells in body)):
            continue
        has_labels, entries = len(body[0]) > n, {cell for cells in square for cell in cells[:50]}
        if not all(map(_is_entry, entries)) or (has_labels and len({cells[0] for cells in body}) < len(body)):
            continue
        if all(_NO_EDGE.fullmatch(cells[i]) for i, cells in enumerate(square)):
            return True
        is_binary = all(_NO_EDGE.fullmatch(cell) or _UNIT.fullmatch(cell) for cell in entries)
        if body is grid and (n > 5 or is_binary) and not (has_labels and is_numeric(body[0][0])):
            return True
    return False


def _without_margins(rows: Sequence[Row]) -> Sequence[Row]:
    """Without a title above, notes below, and empty columns on the left."""
    if not rows:
        return rows
    names = {cell for row in rows[:3] for cell in row.filled}
    first = next((i for i, row in enumerate(rows[:3]) if len(row.filled) > 1), 0)
    last = len(rows)
    while last > first + 3 and len(rows[last - 1].filled) < 2 and rows[last - 1].cells[0] not in names:
        last -= 1
    margin = min(next((i for i, cell in enumerate(row.cells) if cell), 0) for row in rows[first:last])
    return [row._replace(cells=row.cells[margin:]) for row in rows[first:last]]


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "a matrix")
    edges = from_rows(_text(source).rows(), source.notices)
    labels = list(map(delimited.label_for, edges.labels))
    return edges._replace(labels=labels) if len(set(labels)) == len(labels) else edges


def _parts(grid: Sequence[Row]) -> tuple[list[str], Sequence[Row], bool]:
    """The labels of the columns, the rows of entries, and whether each of those begins with its label."""
    top, width, n = grid[0].cells, len(grid[-1].cells), len(grid) - 1
    is_labelled = not is_numeric(top[0]) or n > 4 or len(top) == n
    if n and width > n and is_labelled and len({*top[-n:]} & {row.cells[0] for row in grid[1:]}) == n:
        return top[-n:], grid[1:], True
    is_spare_row = width <= n and len(set(top[-n:])) == n
    has_top = not all(map(_is_entry, top[-2:])) or is_spare_row or top[0] in ("", CORNER)
    body, n = grid[has_top:], len(grid) - has_top
    firsts = [row.cells[0] for row in body]
    has_side = bool(body) and (not _is_entry(firsts[-1]) or width > n == len(set(firsts)))
    if not n <= width <= n + 2 * has_side or (has_top and has_side and len(grid[0].filled) > n + 2):
        raise GraphError(
            f"The adjacency matrix that begins on line {grid[0].line} has {counted(n, 'row')} and "
            f"{counted(width - has_side, 'column')}. Make it square, or read the file with --format edgelist."
        )
    return top[-n:] if has_top else firsts if has_side else numerals(n), body, has_side


def _value(line: int, cell: str) -> float:
    if not _is_entry(cell):
        raise GraphError(
            f"Line {line} has {excerpt(cell)} in the matrix. Write 1 for an edge and 0 for none."
        )
    if _NO_EDGE.fullmatch(cell):
        return 0
    if cell.isalpha():
        return 1  # a mark such as x
    with suppress(ValueError):
        return float(cell.replace(",", "."))
    # Groups of thousands. What is left is a date, a time or the like, which is an edge without a weight.
    return number_in(cell, decimal_comma=True) or Style.GROUPED.number(cell) or _NO_WEIGHT


def edges_of(labels: list[str], entries: np.ndarray) -> RawEdges:
    """An edge for each finite entry other than zero. The entries are the weights, unless all of them are 1."""
    is_edge = np.isfinite(entries) & (entries != 0)
    limits.check_edges(int(np.count_nonzero(is_edge)))
    tail, head = np.nonzero(is_edge)
    weights = entries[is_edge]
    is_blank = weights == _NO_WEIGHT
    weights[is_blank] = 1
    if are_whole(weights).all():
        weights = weights.astype(np.int64)
    columns = {"weight": np.ma.MaskedArray(weights, is_blank)} if (weights[tail != head] != 1).any() else {}
    return RawEdges(labels, tail, head, edge_columns=Columns(columns))


def from_rows(rows: Iterable[Row], notices: list[str]) -> RawEdges:
    every = list(islice(checked(rows), limits.MAX_MATRIX_VERTICES + SAMPLE_ROWS))
    if not (grid := _without_margins(every)):
        raise GraphError("The file holds no matrix. Write one row of 0s and 1s for each vertex.")
    limits.check_matrix(max(len(grid), len(grid[-1].cells)) - 1)
    labels, body, has_side = _parts(grid)
    n, number = len(body), {str(label): v for v, label in enumerate(labels)}
    tails = [number.get(row.cells[0], -1) for row in body] if has_side else list(range(n))
    if len(number) < n or sorted(tails) != list(range(n)):
        odd = next((row for v, row in enumerate(body) if tails[v] < 0 or tails[v] in tails[:v]), grid[0])
        raise GraphError(
            f"Line {odd.line}: the matrix needs the same labels along the top and down the side, each of them once. "
            f"It has {counted(n, 'row')} and {counted(len(body[0].cells) - has_side, 'column')}."
        )
    entries, skipped = np.zeros((n, n)), max(has_side, len(body[-1].cells) - n)
    for v, row in zip(tails, checked(body), strict=True):
        if len(cells := row.cells[skipped:]) != n:
            raise GraphError(
                f"Line {row.line} has {counted(len(cells), 'entry', 'entries')}, not {n:,}. Complete the row."
            )
        value_of = {cell: _value(row.line, cell) for cell in set(cells)}
        entries[v] = list(map(value_of.__getitem__, cells))
    if len(grid) < len(every):
        notices.append(
            f"Only lines {grid[0].line} to {grid[-1].line} were read, and not the title or notes round them."
        )
    if grid[0].cells[0] != CORNER:
        numbered = "" if has_side or n < len(grid) else f", and its vertices were numbered 1 to {n:,}"
        notices.append(
            f"The table was read as an adjacency matrix, with edges from rows to columns{numbered}."
        )
    return edges_of(list(number), entries)


def held_weight(graph: Digraph) -> str | None:
    """A zero would be no edge, and the entries are read as floats."""
    return weight_column(graph, lambda each: (each != 0) & ((abs(each) < 2**53) | (each.dtype.kind == "f")))


def write(graph: Digraph) -> bytes:
    limits.check_matrix(graph.n)
    if graph.has_parallel_edges():
        raise GraphError("A matrix cannot hold parallel edges. Save the graph as an edge list.")
    cells, name = list(map(delimited.cell_for, text_labels(graph))), held_weight(graph)
    values = np.ones(graph.m, np.int64) if name is None else graph.edge_columns[name].data
    matrix = np.zeros((graph.n, graph.n), values.dtype)
    matrix[graph.arcs.tail, graph.arcs.head] = values
    lines = [",".join([CORNER, *cells])]
    for cell, row in zip(cells, matrix, strict=True):
        entries, heads = ["0"] * graph.n, np.flatnonzero(row)
        for head, value in zip(heads.tolist(), row[heads].tolist(), strict=True):
            entries[head] = repr(value)
        lines.append(",".join([cell, *entries]))
    return delimited.table_bytes("\n".join([*lines, ""]).encode())
