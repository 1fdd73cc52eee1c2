"""A graph's labels, edges and weights as text, and the comments that hold the labels of numbered vertices."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.tables.freeform import unescaped
from twoec.formats.text import limits
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.graph.geography import is_map

_LABEL_COMMENT = re.compile(rb'\n[ \t]*+[c%] twoec-label (\d{1,9}) ("[^\r\n]*+)')
_EDGES_AT_ONCE = 1 << 18


def numerals(n: int, first: int = 1) -> list[str]:
    """The labels of n numbered vertices."""
    return list(map(str, range(first, first + n)))


def require_unicode(texts: Iterable[str]) -> None:
    if re.search("[\ud800-\udfff]", "".join(texts)):
        raise GraphError("A label is not valid Unicode: it holds half of a character. Rename it.")


def text_labels(graph: Digraph, keeps_spellings: bool = False) -> list[str]:
    """The labels as strings, or a GraphError if they would not read back as the same vertices."""
    labels = as_read = list(map(str, graph.labels))
    if not keeps_spellings and not unicodedata.is_normalized("NFC", "\n".join(labels)):
        as_read = [unicodedata.normalize("NFC", label) for label in labels]
    if len(set(as_read)) < len(labels):
        shared = Counter(as_read).most_common(1)[0][0]
        raise GraphError(f"Two vertices would both be written as {excerpt(shared)}. Rename one of them.")
    require_unicode(labels)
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


def labels_in_comments(text: bytes) -> dict[str, str]:
    """By the number of its vertex, each label that a `label_comment` holds. A line feed must precede each line."""
    labels, line, place = {}, 0, 0
    for found in _LABEL_COMMENT.finditer(text):
        line, place = line + text.count(b"\n", place, found.end()), found.end()
        labels[found[1].decode()] = unescaped(line, found[2].decode())
    return labels


def relabelled(numbers: list[str], text: bytes) -> list[str]:
    """The labels of numbered vertices, as `numbered` has left them in a file's comments."""
    if not (label_of := labels_in_comments(text)):
        return numbers
    if len(set(labels := [label_of.get(number, number) for number in numbers])) < len(labels):
        raise GraphError("The `twoec-label` lines give two vertices the same label. Correct or remove them.")
    return labels


def numbered(graph: Digraph, comment_mark: str) -> tuple[list[str], str]:
    """For formats with numbered vertices: the numbers, and comments that hold any labels other than 1 to n."""
    labels, numbers = text_labels(graph), numerals(graph.n)
    if set(labels) == set(numbers):
        return labels, ""
    return numbers, "".join(label_comment(comment_mark, i, label) for i, label in enumerate(labels, 1))


def display_names(graph: Digraph) -> list[str | None]:
    """Each vertex's name, or None where that is just its label."""
    return [None if graph.name(v) == str(label) else graph.name(v) for v, label in enumerate(graph.labels)]


def written_points(graph: Digraph, y_up: bool = False) -> list[list[float]]:
    """Each vertex's x and y, or an empty list if it has no position. A map's y always grows upwards."""
    if graph.positions is None:
        return [[]] * graph.n
    return list((graph.positions * (1, -1 if y_up or is_map(graph.positions) else 1) + 0.0).tolist())


def weight_column(graph: Digraph, can_hold: Callable[[np.ndarray], Any] = np.isfinite) -> str | None:
    """The column for a format with one number an edge: weight, or else the only numeric one that is no id.

    None if it has a blank, or a value for which `can_hold` is false.
    """
    columns = graph.edge_columns
    numeric = {name: str(name).lower() for name in columns if columns[name].dtype.kind in "iuf"}
    names = ["weight"] if "weight" in numeric else [name for name in numeric if numeric[name] == "weight"]
    names = names or [name for name in numeric if numeric[name] not in ("id", "key")]
    if len(names) != 1 or columns[names[0]].mask.any():
        return None
    values = columns[names[0]].data
    return names[0] if np.isfinite(values).all() and can_hold(values).all() else None


def weights(graph: Digraph, name: str | None, dtype: type | None = None) -> Iterator[str] | None:
    """The text after each edge's ends, if there is a column for it."""
    if name is None:
        return None
    return (f" {value}" for value in np.asarray(graph.edge_columns[name].data, dtype).tolist())


def edge_lines(
    graph: Digraph, words: Sequence[str], form: str = "{} {}\n", extras: Iterable[str] | None = None
) -> bytes:
    """One line an edge. The two {} in `form` take the `words` for its ends, and its text in `extras` follows them."""
    before, between, after = form.split("{}")
    as_tail = np.array([f"{before}{word}{between}" for word in words], object)
    as_head = np.array([f"{word}{after}" for word in words] if extras is None else words, object)
    endings, parts = (f"{extra}{after}" for extra in extras or ()), []
    for start in range(0, graph.m, _EDGES_AT_ONCE):
        _, tail, head = graph.arcs.only(slice(start, start + _EDGES_AT_ONCE))
        pieces = [as_tail[tail], as_head[head]]
        if extras is not None:
            pieces.append(np.array(list(islice(endings, _EDGES_AT_ONCE)), object))
        parts.append("".join(np.column_stack(pieces).ravel().tolist()).encode())
    return b"".join(parts)
