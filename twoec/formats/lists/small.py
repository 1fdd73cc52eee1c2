"""Four small formats without quotes, in which each line gives a vertex or its edges: LGL, SIF, TGF and multiline."""

import re
from collections.abc import Iterator
from itertools import islice

from twoec.formats.collecting import EdgeCollector, with_column
from twoec.formats.edges import RawEdges
from twoec.formats.lists.adjacency import check_words
from twoec.formats.tables.freeform import attributes_in
from twoec.formats.tables.rows import is_word
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines
from twoec.formats.text.wording import check_count, misfit

_DIVIDER = re.compile(rb"[\r\n]#[ \t]*+(?:[\r\n]|\Z)")
_VERTEX_AND_DEGREE = re.compile(r"(.*[^\s,;])[\s,;]++([0-9]{1,9})")


def read_lgl(source: Source) -> RawEdges:
    """As igraph writes it: `# a`, and then a line for each successor, with or without a weight."""
    limits.check_rows(count_lines(source.utf8) - source.utf8.count(b"#"))
    found, vertices, weights = EdgeCollector(), [], []
    for number, text in source.lines(""):
        first, *rest = text.split()
        if first == "#" and len(rest) == 1:
            vertices += rest
        elif first != "#" and vertices and len(rest) < 2 and not (rest and text[-1].isalpha()):
            found.edge(vertices[-1], first)
            weights.append("".join(rest))
        else:
            raise misfit(number, text, "`# VERTEX` or a successor")
    source.notices.append(
        "LGL does not say if edges are directed. Each was read from the vertex after the #."
    )
    edges = found.finish(source.notices).with_vertices(dict.fromkeys(vertices))
    return with_column(edges._replace(is_declared=False), "weight", weights)


def read_multiline(source: Source) -> RawEdges:
    """networkx's multiline adjacency list: `a 2`, and then a line for each of its 2 successors.

    networkx's own parser splits a tuple at its space, and names no lines.
    """
    found, lines = EdgeCollector(), source.lines("#")
    for number, text in lines:
        if not (vertex := _VERTEX_AND_DEGREE.fullmatch(text)):
            raise misfit(number, text, "a vertex and the number of its successors")
        found.vertex(vertex[1])
        declared = found.edge_count + int(vertex[2])
        for _, successor in islice(lines, int(vertex[2])):
            head, _, attributes = successor.partition("{")
            found.edge(vertex[1], head.rstrip(" \t,;"), data=attributes_in(attributes))
        check_count(declared, found.edge_count, source.notices)
    return found.finish(source.notices)


def _sif_rows(source: Source) -> Iterator[list[str]]:
    separator = "\t" if "\t" in source.head else None
    for number, text in source.lines("#"):
        words = list(filter(None, map(str.strip, text.split(separator))))
        if len(words) == 2:
            raise misfit(number, text, "a vertex, a relation and its targets")
        yield words


def is_sif(source: Source) -> bool:
    """A word that recurs, and is never a vertex, stands second in lines of several lengths."""
    rows = list(_sif_rows(source.opening()))
    relations = [row[1] for row in rows if row[1:]]
    tails, heads = {row[0] for row in rows}, {head for row in rows for head in row[2:]}
    is_plain = not any(re.search(r'[",;:{]|->', " ".join(row)) for row in rows)
    are_relations = len(set(relations)) < len(relations) and all(map(is_word, relations))
    is_no_table = len(set(map(len, rows))) > 1 and bool(tails & heads)
    return is_plain and are_relations and is_no_table and (tails | heads).isdisjoint(relations)


def read_sif(source: Source) -> RawEdges:
    """Cytoscape's simple interaction format: a vertex, a relation, and any number of targets."""
    check_words(source)
    found, relations = EdgeCollector(), []
    for tail, *rest in _sif_rows(source):
        found.vertex(tail)
        for head in rest[1:]:
            found.edge(tail, head)
            relations.append(rest[0])
    return with_column(found.finish(source.notices)._replace(is_declared=False), "relation", relations)


def is_tgf(source: Source) -> bool:
    """A line with only #, above edges between the vertices that stand above it."""
    if source.head.lstrip().startswith("#") or b"#" not in source.utf8 or not _DIVIDER.search(source.utf8):
        return False
    edges = read_tgf(source)
    # An edge list may have an empty comment too, but then its second words are vertices.
    return len(edges.tail) > 0 and not (edges.names and set(edges.labels).issuperset(edges.names))


def read_tgf(source: Source) -> RawEdges:
    """Trivial Graph Format: the vertices with their names, a line with only #, and the edges."""
    if divider := _DIVIDER.search(source.utf8):
        limits.check_rows(count_lines(source.utf8[divider.end() :]))
    found, lines, edge_labels = EdgeCollector(), source.lines(""), []
    for number, text in lines:
        if text == "#":
            break
        label, *name = text.split(None, 1)
        if label in found.number:
            raise misfit(number, text, "a new vertex, or the # above the edges")
        found.vertex(label, "".join(name))
    else:
        raise misfit(1, source.head, "the first of the vertices, with a line of only # after them")
    for number, text in lines:
        words = text.split(None, 2)
        if len(words) < 2 or not all(end in found.number for end in words[:2]):
            raise misfit(number, text, "an edge between two of the vertices above the #")
        found.edge(words[0], words[1])
        edge_labels.append("".join(words[2:]))
    return with_column(found.finish(source.notices), "label", edge_labels)
