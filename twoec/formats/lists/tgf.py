"""Trivial Graph Format: the vertices with their names, a line with only #, and the edges."""

import re

from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import misfit, texts, with_column
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines

_DIVIDER = re.compile(rb"[\r\n]#[ \t]*+(?:[\r\n]|\Z)")


def has_mark(source: Source) -> bool:
    """A line with only #, above edges between the vertices that stand above it."""
    if source.head.lstrip().startswith("#") or b"#" not in source.utf8 or not _DIVIDER.search(source.utf8):
        return False
    edges = read(source)
    # An edge list may have an empty comment too, but then its second words are vertices.
    return len(edges.tail) > 0 and not (edges.names and set(edges.labels).issuperset(edges.names))


def read(source: Source) -> RawEdges:
    if divider := _DIVIDER.search(source.utf8):
        limits.check_rows(count_lines(source.utf8[divider.end() :]))
    found, lines, edge_labels = EdgeCollector(), texts(source, ""), []
    for number, text in lines:
        if text == "#":
            break
        label, *name = text.split(None, 1)
        if label in found.number:
            raise misfit(number, text, "a new vertex, or the # above the edges")
        found.vertex(label, name[0] if name else None)
    else:
        raise misfit(1, source.head, "the first of the vertices, with a line of only # after them")
    for number, text in lines:
        words = text.split(None, 2)
        if len(words) < 2 or not all(end in found.number for end in words[:2]):
            raise misfit(number, text, "an edge between two of the vertices above the #")
        found.edge(words[0], words[1])
        edge_labels.append("".join(words[2:]))
    return with_column(found.finish(source.notices), "label", edge_labels)
