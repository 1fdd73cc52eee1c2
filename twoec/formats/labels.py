"""A graph's labels and edges as text, for the writers."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from twoec.errors import GraphError
from twoec.formats import limits
from twoec.formats.wording import excerpt
from twoec.graph import Digraph

_EDGES_AT_ONCE = 1 << 18


def text_labels(graph: Digraph) -> list[str]:
    """The labels as strings, or a GraphError if they would not read back as the same vertices."""
    labels = list(map(str, graph.labels))
    if len(set(labels)) < len(labels):
        shared = Counter(labels).most_common(1)[0][0]
        raise GraphError(f"Two vertices would both be written as {excerpt(shared)}. Rename one of them.")
    try:
        "".join(labels).encode()
    except UnicodeEncodeError:
        raise GraphError("A label is not valid Unicode: it holds a lone surrogate. Rename it.") from None
    # Two labels share a line, and an escaped character takes up to twelve.
    longest = limits.MAX_LINE_LENGTH // 25
    if max(map(len, labels), default=0) > longest:
        raise GraphError(f"A label is longer than {longest:,} characters, which is the limit. Shorten it.")
    return labels


def isolated_vertices(graph: Digraph) -> list[int]:
    isolated = np.ones(graph.n, np.bool_)
    isolated[graph.arcs.tail] = isolated[graph.arcs.head] = False
    return np.flatnonzero(isolated).tolist()


def edge_lines(
    graph: Digraph, words: Sequence[str], between: str, before: str = "", after: str = "\n"
) -> bytes:
    """One line an edge, with `words[v]` for vertex v."""
    as_tail = np.array([f"{before}{word}{between}" for word in words], object)
    as_head = np.array([f"{word}{after}" for word in words], object)
    parts = []
    for start in range(0, graph.m, _EDGES_AT_ONCE):
        edges = slice(start, start + _EDGES_AT_ONCE)
        halves = np.column_stack([as_tail[graph.arcs.tail[edges]], as_head[graph.arcs.head[edges]]])
        parts.append("".join(halves.ravel().tolist()).encode())
    return b"".join(parts)
