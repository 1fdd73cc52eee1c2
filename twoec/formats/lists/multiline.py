"""networkx's multiline adjacency list: `a 2`, and then a line for each of its 2 successors.

networkx's own parser splits a tuple at its space, and names no lines.
"""

import re
from itertools import islice

from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import misfit, texts
from twoec.formats.tables.freeform import attributes_in
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count

_VERTEX = re.compile(r"(.*[^\s,;])[\s,;]++([0-9]{1,9})")


def read(source: Source) -> RawEdges:
    found, lines = EdgeCollector(), texts(source, "#")
    for number, text in lines:
        if not (vertex := _VERTEX.fullmatch(text)):
            raise misfit(number, text, "a vertex and the number of its successors")
        found.vertex(vertex[1])
        declared = found.edge_count + int(vertex[2])
        for _, successor in islice(lines, int(vertex[2])):
            head, _, attributes = successor.partition("{")
            found.edge(vertex[1], head.rstrip(" \t,;"), data=attributes_in(attributes))
        check_count(declared, found.edge_count, source.notices)
    return found.finish(source.notices)
