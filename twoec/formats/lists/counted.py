"""Contest and course files: the numbers of vertices and edges, and then the edges or a matrix."""

import re
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import numerals
from twoec.formats.tables import edgelist, matrix
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, offset_of_line
from twoec.formats.text.wording import check_count
from twoec.formats.values import is_count
from twoec.graph import Arcs, Digraph, Partition


class _Opening(NamedTuple):
    n: int
    m: int | None
    is_no_edge: bool
    """Whether the counts are shaped unlike the rows below them."""
    fits: bool
    """Whether the first rows are alike in length, and need no more than n vertices."""
    source: Source
    last_line: int

    @property
    def below(self) -> Source:
        utf8 = self.source.utf8
        return self.source.holding(b"\n" * self.last_line + utf8[offset_of_line(utf8, self.last_line + 1) :])

    @property
    def rows(self) -> int:
        below = self.below
        return len(list(below.lines())) if below.opening() is below else count_lines(below.utf8.strip()) + 1


def _opening(source: Source) -> _Opening | None:
    lines = [(number, re.split(r"(?:->|[\s,])+", text)) for number, text in source.opening().lines()]
    taken = 2 if [len(words) for _, words in lines[:2]] == [1, 1] else 1
    words, rows = [word for _, line in lines[:taken] for word in line], [words for _, words in lines[taken:]]
    if not 0 < len(words) < 5 or not all(map(is_count, words)):
        return None
    # A sparse matrix gives its rows, its columns and its entries.
    n, *m = map(int, words[1:] if len(words) == 3 and words[0] == words[1] != str(len(rows)) else words[:2])
    labels, widths = {label for row in rows for label in row[:2]}, set(map(len, rows))
    are_numbers = all(map(is_count, labels))
    needed = max(map(int, labels), default=0) + ("0" in labels) if are_numbers else len(labels)
    is_no_edge = not any(map(is_count, labels)) or widths != {len(lines[0][1])}
    fits = needed <= n and len(widths) == 1 and min(widths) > 1 and not rows[0][0].endswith(":")
    last = lines[taken - 1][0]
    return _Opening(n, m[0] if m else None, is_no_edge, fits and (is_no_edge or widths == {2}), source, last)


def _is_over_matrix(first: _Opening) -> bool:
    return first.m in (None, first.n) and first.rows == first.n and matrix.has_mark(first.below)


def has_mark(source: Source) -> bool:
    """A first line `n m` that matches the rest. One number alone counts the vertices or the edges."""
    if not (first := _opening(source)):
        return False
    if first.m is None:
        return ":" not in source.head[:1000] and (first.fits or first.n == first.rows)
    return (first.fits and first.m == first.rows) or _is_over_matrix(first)


def may_be_cut_short(source: Source) -> bool:
    """Whether the first line, though no mark, is likelier to be `n m` than an edge: no other line has the vertex m."""
    first = _opening(source)
    if not first or not first.fits or first.m is None or not 2 <= first.rows <= first.m:
        return False
    is_vertex = re.search(rb"%d(?!\d)(?<!\d%d)" % (first.m, first.m), first.below.utf8)
    return first.is_no_edge or first.m == first.n == first.rows or not is_vertex


def read(source: Source) -> RawEdges:
    """The start is the lowest vertex, as in a program that reads such a file."""
    if not (first := _opening(source)):
        raise GraphError(
            "The file does not begin with its numbers of vertices and edges. Choose another format."
        )
    limits.check_vertices(first.n)
    source.notices.append("The first numbers were taken for the size of the graph.")
    if _is_over_matrix(first):
        return matrix.read(first.below)
    below = first.below
    below.options = source.options._replace(header=False, columns=(0, 1))
    edges = edgelist.read(below)._replace(is_declared=True)
    check_count(first.m, len(edges.tail), source.notices)
    if not all(map(is_count, edges.labels)):
        return edges
    if first.m is not None or first.n != len(edges.tail):  # one number alone may count the edges
        limits.check_declared(first.n, len(edges.tail))
        edges = edges.with_vertices(numerals(first.n, first=int("0" not in edges.labels)))
    return edges._replace(start=int(np.argmin(list(map(int, edges.labels)) or [0])))


def write(graph: Digraph) -> bytes:
    """Labels that count from 0 or from 1 stay. Any others become 1 to n, with 1 for the start."""
    base, arcs = as_labelled(graph) or (1, from_start(graph.arcs, graph.start))
    return counted_text(arcs, base).encode()


def held_weight(graph: Digraph) -> None:
    """The format holds only pairs."""


def as_labelled(graph: Digraph) -> tuple[int, Arcs] | None:
    """If the labels count from 0 or from 1: that base, and the edges with the vertices in the labels' order."""
    labels = list(map(str, graph.labels))
    base = int("0" not in labels)
    if set(labels) != set(numerals(graph.n, base)):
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
