"""networkx's multiline adjacency list: `a 2`, and then a line for each of its 2 successors.

networkx's own parser splits a tuple at its space, and names no lines.
"""

import re
from collections.abc import Iterator
from itertools import islice

from twoec.errors import GraphError
from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.lists.lines import misfit, texts
from twoec.formats.readings import Fit
from twoec.formats.text.source import Source

_VERTEX = re.compile(r"(.*[^\s,;])[\s,;]++([0-9]{1,9})")
_SUCCESSOR = re.compile(r"([^{]*[^\s,;{])(?:[\s,;]++(\{.*\}))?")


def _entries(source: Source) -> Iterator[tuple[str, str | None, bool]]:
    """Each vertex with None, and each edge with whether it has attributes."""
    lines = texts(source, "#")
    for number, text in lines:
        if not (vertex := _VERTEX.fullmatch(text)):
            raise misfit(number, text, "a vertex and the number of its successors")
        yield vertex[1], None, False
        for _ in range(int(vertex[2])):
            if not (line := next(lines, None)):
                raise GraphError(
                    f"Line {number} announces more successors than follow. The file is cut short."
                )
            if not (successor := _SUCCESSOR.fullmatch(line[1])):
                raise misfit(*line, "a successor")
            yield vertex[1], successor[1], bool(successor[2])


def fit(source: Source) -> Fit | None:
    edges = [(head, marked) for _, head, marked in islice(_entries(source), 1000) if head]
    if edges and all(marked or not re.search(r"[\s,;]", head) for head, marked in edges):
        return Fit.CERTAIN if edges[0][1] else Fit.LIKELY if len(edges) > 2 else None
    return None


def read(source: Source) -> RawEdges:
    found = EdgeCollector()
    for tail, head, _ in _entries(source):
        found.vertex(tail)
        if head:
            found.edge(tail, head)
    return found.finish(source.notices)
