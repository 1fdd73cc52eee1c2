"""networkx's multiline adjacency list: `a 2`, and then a line for each of its 2 successors.

networkx's own parser splits a tuple at its space, and names no lines.
"""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any
from warnings import catch_warnings

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import misfit, texts
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import LineNotices

_VERTEX = re.compile(r"(.*[^\s,;])[\s,;]++([0-9]{1,9})")
_SUCCESSOR = re.compile(r"([^{]*[^\s,;{])(?:[\s,;]++(\{.*\}))?")
_NUMPY_NUMBER = re.compile(r"np\.(?:float|int)\d+(?=\()")


def _entries(source: Source) -> Iterator[tuple[int, str, str | None, str | None]]:
    """The line, the tail, the head and the attributes of each edge. A vertex's own line has no head."""
    lines = texts(source, "#")
    for number, text in lines:
        if not (vertex := _VERTEX.fullmatch(text)):
            raise misfit(number, text, "a vertex and the number of its successors")
        yield number, vertex[1], None, None
        for _ in range(int(vertex[2])):
            if not (line := next(lines, None)):
                raise GraphError(
                    f"Line {number} announces more successors than follow. The file is cut short."
                )
            if not (successor := _SUCCESSOR.fullmatch(line[1])):
                raise misfit(*line, "a successor")
            yield line[0], vertex[1], successor[1], successor[2]


def has_mark(source: Source) -> bool:
    """As many lines follow each vertex as it announces, each with its attributes in braces, or with one word."""
    edges = [(head, marked) for _, _, head, marked in islice(_entries(source), 200) if head]
    is_sound = all(marked or not re.search(r"[\s,;]", head) for head, marked in edges)
    return is_sound and bool(edges) and (len(edges) > 2 or bool(edges[0][1]))


def _data(attributes: str) -> dict[str, Any] | None:
    """None if they are not a dictionary of plain values, as Python prints one."""
    with (
        suppress(ValueError, SyntaxError, TypeError, MemoryError, RecursionError),
        catch_warnings(action="ignore"),
    ):
        if isinstance(data := ast.literal_eval(_NUMPY_NUMBER.sub("", attributes)), dict):
            return {str(name): value for name, value in data.items()}
    return None


def read(source: Source) -> RawEdges:
    limits.check_rows(source.utf8.count(b"}\n"))
    found, remarks = EdgeCollector(), LineNotices()
    for number, tail, head, attributes in _entries(source):
        found.vertex(tail)
        if head:
            data = _data(attributes) if attributes and attributes != "{}" else {}
            if data is None:
                remarks.add(number, "has attributes that are not plain values, which were ignored")
            found.edge(tail, head, data=data)
    source.notices += remarks.sentences()
    return found.finish(source.notices)
