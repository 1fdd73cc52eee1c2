"""METIS and PACE: the counts, and then the neighbours of vertex 1, of vertex 2 and so on, a line each.

METIS lists each edge at both its ends. PACE's digraphs have the same form, with each edge once.
"""

import re
from itertools import islice

import numpy as np

from twoec.errors import GraphError
from twoec.formats.collecting import with_column
from twoec.formats.edges import RawEdges
from twoec.formats.labels import numerals
from twoec.formats.lists.adjacency import check_words
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, numbered_lines
from twoec.formats.text.wording import misfit
from twoec.formats.values import is_count, typed_column
from twoec.graph import Columns

_HEADER = re.compile(r"(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,3}))?)?\s*(?:%.*)?", re.ASCII)


def has_mark(source: Source) -> bool:
    """A first line `n m` above n lists with m or 2m entries in all, which are unlike the rows of an edge list."""
    first, *rows = [text.split() for _, text in source.opening().lines()] or [[""]]
    if not is_count(first[0]) or set(map(len, rows)) in ({2}, {3}):
        return False
    spare_lines = count_lines(source.utf8) + 1 - int(first[0])
    return 0 <= spare_lines <= limits.SPARE_LINES and len(read(source).tail) > 0


def read(source: Source) -> RawEdges:
    check_words(source)
    first, text = next(source.lines(), (1, ""))
    if not (header := _HEADER.fullmatch(text)):
        raise misfit(first, text, "METIS's numbers of vertices and edges, and perhaps its flags, such as 011")
    n, m = int(header[1]), int(header[2])
    has_size, has_weights, has_edge_weights = map(int, (header[3] or "").zfill(3))
    limits.check_declared(n, min(m, len(source.utf8)))
    count, step = has_weights * max(1, int(header[4] or 1)), 1 + has_edge_weights
    names = ["size"] * has_size + [f"weight {i + 1}" if count > 1 else "weight" for i in range(count)]
    below = islice(numbered_lines(source.utf8), first, None)
    lines = [(number, line.split()) for number, line in below if not line.lstrip().startswith(("%", "#"))]
    # An empty line is a vertex without edges, unless the others are enough.
    lines = filled if len(filled := [line for line in lines if line[1]]) == n else lines
    tails, heads, weights = [], [], []
    for v, (number, words) in enumerate(lines):
        neighbours, text = words[len(names) :: step], " ".join(words)
        if (words and v >= n) or not all(is_count(word) and 0 < int(word) <= n for word in neighbours):
            raise misfit(number, text, f"the METIS neighbours of one of the vertices 1 to {n:,}")
        if words and len(words) != len(names) + step * len(neighbours):
            raise misfit(number, text, f"a METIS list with all the weights that line {first} announces")
        tails += [v] * len(neighbours)
        heads += [int(word) - 1 for word in neighbours]
        weights += words[len(names) + 1 :: 2] if has_edge_weights else []
    tail, head = np.array(tails, np.int64), np.array(heads, np.int64)
    is_symmetric = (np.sort(tail * n + head) == np.sort(head * n + tail)).all()
    if len(head) != m and not (len(head) == 2 * m and is_symmetric):
        raise GraphError(
            f"Line {first} declares {m:,} edges, but the METIS lists have {len(head):,} entries, and not each edge "
            "at both its ends. The file may be cut short; download it again."
        )
    rows = [words for _, words in lines[:n]] + [[]] * (n - len(lines))
    data = {name: typed_column(["".join(row[i : i + 1]) for row in rows]) for i, name in enumerate(names)}
    once = np.flatnonzero((tail <= head) | (len(head) == m))
    edges = RawEdges(numerals(n), tail[once], head[once], is_declared=True, vertex_columns=Columns(data))
    edges = with_column(edges, "weight", weights and [weights[e] for e in once.tolist()])
    return edges if len(head) == m else edges.undirected()
