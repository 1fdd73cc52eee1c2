"""Contest and course files: the numbers of vertices and edges, and then the edges or a matrix."""

import re
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import is_count, opening, texts
from twoec.formats.tables import matrix
from twoec.formats.tables.edgelist import Text
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, offset_of_line
from twoec.formats.text.wording import check_count
from twoec.graph import Arcs, Digraph, Partition


class _Opening(NamedTuple):
    n: int
    m: int | None
    is_no_edge: bool
    """Whether the counts are shaped unlike the rows below them."""
    needed: int
    """How many vertices the first rows need."""
    rows: list[list[str]]
    last_line: int


def _opening(source: Source) -> _Opening | None:
    lines = [
        (number, text.replace(",", " ").replace("->", " ").split())
        for number, text in texts(opening(source)[0])
    ]
    taken = 2 if [len(words) for _, words in lines[:2]] == [1, 1] else 1
    words, rows = [word for _, line in lines[:taken] for word in line], [words for _, words in lines[taken:]]
    if not 0 < len(words) < 5 or not all(map(is_count, words)):
        return None
    counts = list(map(int, words))
    # A sparse matrix gives its rows, its columns and its entries.
    n, *m = counts[1:] if len(counts) == 3 and counts[0] == counts[1] != len(rows) else counts[:2]
    labels = {label for row in rows for label in row[:2]}
    are_numbers = all(map(is_count, labels))
    needed = max(map(int, labels), default=0) + ("0" in labels) if are_numbers else len(labels)
    is_no_edge = not are_numbers or any(len(row) != len(lines[0][1]) for row in rows[:1])
    return _Opening(n, m[0] if m else None, is_no_edge, needed, rows, lines[taken - 1][0])


def _below(source: Source, line: int) -> Source:
    below = source.holding(b"\n" * line + source.utf8[offset_of_line(source.utf8, line + 1) :])
    below.options = source.options._replace(header=False)
    return below


def _is_over_matrix(source: Source, first: _Opening) -> bool:
    is_square = first.m in (None, first.n) and [first.n] == [len(row) for row in first.rows[:1]]
    return is_square and matrix.has_mark(_below(source, first.last_line))


def _rows_below(source: Source, first: _Opening) -> int:
    return len(first.rows) if opening(source)[1] else count_lines(source.utf8.rstrip()) + 1 - first.last_line


def has_mark(source: Source) -> bool:
    """A first line `n m` that matches the rest. One number alone counts the vertices or the edges."""
    first = _opening(source)
    if (
        not first
        or len(set(map(len, first.rows))) != 1
        or len(first.rows[0]) < 2
        or first.rows[0][0].endswith(":")
    ):
        return False
    if _is_over_matrix(source, first):
        return True
    if first.m is None:
        return first.needed <= first.n or first.n == _rows_below(source, first)
    # Among rows of three numbers, the first may match by chance.
    is_chance = len(first.rows[0]) > 2 and not first.is_no_edge and first.n != first.m
    return first.needed <= first.n and (
        first.is_no_edge or (first.m == _rows_below(source, first) and not is_chance)
    )


def may_be_cut_short(source: Source) -> bool:
    """Whether the first line, though no mark, is likelier to be `n m` than an edge: no other line has the vertex m."""
    first = _opening(source)
    if not first or first.m is None or len(first.rows) < 2 or first.needed > first.n:
        return False
    others = source.utf8[offset_of_line(source.utf8, first.last_line + 1) :]
    if first.m < _rows_below(source, first) or (len(first.rows[0]) > 2 and not first.is_no_edge):
        return False
    return (
        first.is_no_edge
        or first.m == first.n == len(first.rows)
        or not re.search(rb"%d(?!\d)(?<!\d%d)" % (first.m, first.m), others)
    )


def read(source: Source) -> RawEdges:
    """The start is the lowest vertex, as in a program that reads such a file."""
    if not (first := _opening(source)):
        raise GraphError(
            "The file does not begin with its numbers of vertices and edges. Choose another format."
        )
    limits.check_vertices(first.n)
    below = _below(source, first.last_line)
    source.notices.append(
        f"The numbers above line {first.last_line + 1} were taken for the size of the graph."
    )
    if _is_over_matrix(source, first):
        return matrix.read(below)
    below.options = below.options._replace(columns=(0, 1))
    edges = Text(below).edges()._replace(is_declared=True)
    if first.m is not None:
        check_count(first.m, len(edges.tail), source.notices)
    if not all(map(is_count, edges.labels)):
        return edges
    if first.m is not None or first.n != len(edges.tail):  # one number alone may count the edges
        limits.check_declared(first.n, len(edges.tail))
        base = 0 if "0" in edges.labels else 1
        edges = edges.with_vertices(map(str, range(base, base + first.n)))
    return edges._replace(start=int(np.argmin(list(map(int, edges.labels)) or [0])))


def write(graph: Digraph) -> bytes:
    """Labels that count from 0 or from 1 stay. Any others become 1 to n, with 1 for the start."""
    base, arcs = as_labelled(graph) or (1, from_start(graph.arcs, graph.start))
    return counted_text(arcs, base).encode()


def unwritten(graph: Digraph) -> list[str]:
    return [*graph.edge_columns, *graph.vertex_columns]


def as_labelled(graph: Digraph) -> tuple[int, Arcs] | None:
    """If the labels count from 0 or from 1: that base, and the edges with the vertices in the labels' order."""
    labels = list(map(str, graph.labels))
    base = int("0" not in labels)
    if set(labels) != set(map(str, range(base, base + graph.n))):
        return None
    return base, graph.arcs.contracted(Partition(np.array(list(map(int, labels)), np.int32) - base, graph.n))


def from_start(arcs: Arcs, start: int) -> Arcs:
    """The start and vertex 0 exchange their numbers."""
    number = np.arange(arcs.n, dtype=np.int32)
    if start:
        number[[0, start]] = start, 0
    return arcs.contracted(Partition(number, arcs.n))


def counted_text(arcs: Arcs, base: int = 1) -> str:
    """`n m`, and then a line `u v` for each edge, with the vertices numbered from `base`."""
    ends = zip((arcs.tail + base).tolist(), (arcs.head + base).tolist(), strict=True)
    return f"{arcs.n} {arcs.m}\n" + "".join(f"{u} {v}\n" for u, v in ends)
