"""A graph's labels and edges as text, for the writers."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from twoec.errors import GraphError
from twoec.formats.text import limits
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.graph.geography import is_map

PERCENT_LABEL = re.compile(r'% twoec-label (\d{1,9}) (".*)', re.ASCII)
"""Reads back a `label_comment` in the formats whose comments begin with %."""
_EDGES_AT_ONCE = 1 << 18


def text_labels(graph: Digraph, keeps_spellings: bool = False) -> list[str]:
    """The labels as strings, or a GraphError if they would not read back as the same vertices."""
    labels = as_read = list(map(str, graph.labels))
    if not keeps_spellings and not unicodedata.is_normalized("NFC", "\n".join(labels)):
        as_read = [unicodedata.normalize("NFC", label) for label in labels]
    if len(set(as_read)) < len(labels):
        shared = Counter(as_read).most_common(1)[0][0]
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


def label_comment(mark: str, number: int, label: str) -> str:
    return f"{mark} twoec-label {number} {json.dumps(label)}\n"


def numbered(graph: Digraph, comment_mark: str) -> tuple[list[str], str]:
    """For formats with numbered vertices: the numbers, and comments that hold any labels other than 1 to n."""
    labels, numbers = text_labels(graph), list(map(str, range(1, graph.n + 1)))
    if set(labels) == set(numbers):
        return labels, ""
    return numbers, "".join(label_comment(comment_mark, i, label) for i, label in enumerate(labels, 1))


def vertex_details(graph: Digraph, y_up: bool = False) -> Iterator[tuple[str | None, list[float] | None]]:
    """Each vertex's display name, if it is not just the label, and its position, if any."""
    y_up = y_up or (graph.positions is not None and is_map(graph.positions))
    points = None if graph.positions is None else (graph.positions * (1, -1 if y_up else 1) + 0.0).tolist()
    for v, label in enumerate(graph.labels):
        yield None if graph.name(v) == str(label) else graph.name(v), points and points[v]


def edge_lines(
    graph: Digraph,
    words: Sequence[str],
    between: str,
    before: str = "",
    after: str = "\n",
    extras: Iterable[str] | None = None,
) -> bytes:
    """One line an edge, with `words[v]` for vertex v. Each edge's text in `extras` follows its head."""
    as_tail = np.array([f"{before}{word}{between}" for word in words], object)
    as_head = np.array([f"{word}{after}" for word in words] if extras is None else words, object)
    endings = (f"{extra}{after}" for extra in extras or ())
    parts = []
    for start in range(0, graph.m, _EDGES_AT_ONCE):
        edges = slice(start, start + _EDGES_AT_ONCE)
        pieces = [as_tail[graph.arcs.tail[edges]], as_head[graph.arcs.head[edges]]]
        if extras is not None:
            pieces.append(np.array(list(islice(endings, _EDGES_AT_ONCE)), object))
        parts.append("".join(np.column_stack(pieces).ravel().tolist()).encode())
    return b"".join(parts)
