"""METIS and PACE: the counts, and then the neighbours of vertex 1, of vertex 2 and so on, a line each.

METIS lists each edge at both its ends. PACE's digraphs have the same form, with each edge once.
"""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import check_words, is_count, misfit, opening_words, texts, with_column
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, numbered_lines
from twoec.formats.values import typed_column
from twoec.graph import Columns

_MOST_VERTEX_WEIGHTS = 1000


class _Header(NamedTuple):
    line: int
    n: int
    m: int
    vertex_columns: list[str]
    """The names of the values that open each vertex's line."""
    step: int
    """2 if a weight follows each neighbour, and else 1."""

    def neighbours(self, words: list[str]) -> list[str]:
        return words[len(self.vertex_columns) :: self.step]


def _header(source: Source) -> _Header:
    number, text = next(texts(source), (1, ""))
    words = text.partition("%")[0].split()
    flags = "".join(words[2:3]).zfill(3)
    if not 2 <= len(words) <= 4 or not all(map(is_count, words)) or len(flags) > 3 or flags.strip("01"):
        raise misfit(
            number, text, "METIS's numbers of vertices and edges, and perhaps its flags, such as 011"
        )
    has_size, has_weights, has_edge_weights = map(int, flags)
    weights = has_weights * min(max(1, int(words[3]) if words[3:] else 1), _MOST_VERTEX_WEIGHTS)
    names = ["size"] * has_size + [f"weight {i + 1}" if weights > 1 else "weight" for i in range(weights)]
    return _Header(number, int(words[0]), int(words[1]), names, 1 + has_edge_weights)


def has_mark(source: Source) -> bool:
    """A first line `n m` above n lists with m or 2m entries in all, which are unlike the rows of an edge list."""
    header, rows = _header(source), opening_words(source)[1:]
    if not header.m or not all(map(is_count, chain(*rows))) or set(map(len, rows)) in ({2}, {3}):
        return False
    is_long_enough = header.n <= count_lines(source.utf8) + 1 <= header.n + limits.SPARE_LINES
    return is_long_enough and len(read(source).tail) > 0


def _lists(source: Source, header: _Header) -> Iterator[tuple[int, str]]:
    """The line of each vertex. An empty one is a vertex without edges, unless the others are enough."""
    lines = islice(numbered_lines(source.utf8), header.line, None)
    if count_lines(source.utf8) > header.line + header.n:
        filled = sum(1 for _ in islice(texts(source), 1, header.n + 2))
        if filled == header.n:
            return islice(texts(source), 1, None)
    return ((number, line) for number, line in lines if not line.lstrip().startswith(("%", "#")))


def read(source: Source) -> RawEdges:
    first, n, m, names, step = header = _header(source)
    if n > count_lines(source.utf8) + limits.SPARE_LINES:
        raise GraphError(
            f"Line {first} declares {n:,} vertices for METIS, but fewer lines follow. The file is cut short."
        )
    check_words(source)
    limits.check_declared(n, min(m, len(source.utf8)))
    degrees: list[int] = []
    heads: list[int] = []
    weights: list[str] = []
    values: list[list[str]] = []
    for number, line in _lists(source, header):
        words = line.split()
        if len(degrees) == n and not words:
            continue
        neighbours = header.neighbours(words)
        if len(degrees) == n or not all(is_count(word) and 0 < int(word) <= n for word in neighbours):
            raise misfit(number, line, f"the METIS neighbours of one of the vertices 1 to {n:,}")
        if words and len(words) != len(names) + step * len(neighbours):
            raise misfit(number, line, f"a METIS list with all the weights that line {first} announces")
        degrees.append(len(neighbours))
        heads += map(int, neighbours)
        weights += words[len(names) + 1 :: 2] if step == 2 else []
        values += [words[: len(names)] or [""] * len(names)] if names else []
        limits.check_edges(len(heads))
    tail, head = np.repeat(np.arange(len(degrees)), degrees), np.array(heads, np.int64) - 1
    if len(head) != m:
        if len(head) != 2 * m:
            raise GraphError(
                f"Line {first} declares {m:,} edges, but the METIS lists have {len(head):,} entries. "
                "The file may be cut short; download it again."
            )
        if (np.sort(tail * n + head) != np.sort(head * n + tail)).any():
            raise GraphError(
                f"METIS lists each edge at both its ends, but this file does not. Mend the lists, or declare "
                f"{len(head):,} edges on line {first} to read them as directed."
            )
    columns = {
        name: typed_column([row[i] for row in values] + [""] * (n - len(values)))
        for i, name in enumerate(names)
    }
    labels = list(map(str, range(1, n + 1)))
    once = np.flatnonzero((tail <= head) | (len(head) == m))
    ends = tail[once].astype(np.int32), head[once].astype(np.int32)
    edges = RawEdges(labels, *ends, is_declared=True, vertex_columns=Columns(columns))
    edges = with_column(edges, "weight", weights and [weights[e] for e in once.tolist()])
    return edges if len(head) == m else edges.undirected()
