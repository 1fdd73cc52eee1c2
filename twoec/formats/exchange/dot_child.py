"""A program that parses DOT with Graphviz: a file's name and limits on memory and cells in, JSON out.

It runs apart from twoec and imports none of it. Graphviz reports errors only on standard error, keeps
global state, and lets `{a b c} -> {d e f}` grow into more edges than memory holds.
"""

import ctypes
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

_NODE, _EDGE = 1, 2
"""cgraph's numbers for the kinds of object."""


def _chain(first: Callable[[], Any], following: Callable[[Any], Any]) -> Iterator[Any]:
    with suppress(StopIteration, KeyError):
        item = first()
        while item is not None:
            yield item
            item = following(item)


def _text(value: bytes | str | None) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else value or ""


def _sequence_number(edge: Any) -> int:
    """The edge's place in the file: cgraph's AGSEQ macro, which pygraphviz does not wrap.

    Graphviz tells it in no other way without laying the graph out, so requirements.txt pins pygraphviz.
    """
    return ctypes.c_uint32.from_address(int(edge)).value >> 4


def main(path: str, memory: int, most_cells: int) -> None:
    from pygraphviz import graphviz as gv

    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    with open(path, "rb") as file:
        try:
            graph = gv.agread(file, None)
        except ValueError:
            sys.exit(2)
    nodes = list(_chain(lambda: gv.agfstnode(graph), lambda node: gv.agnxtnode(graph, node)))
    number = {int(node): v for v, node in enumerate(nodes)}
    of_nodes, of_edges = (
        {_text(gv.agattrname(each)): each for each in _chain(partial(following, None), following)}
        for following in (partial(gv.agnxtattr, graph, kind) for kind in (_NODE, _EDGE))
    )
    cells = max(len(of_nodes) * len(nodes), len(of_edges) * gv.agnedges(graph))
    if cells > most_cells:
        print(json.dumps({"cells": cells}))
        return

    def attributes(item: Any, declared: dict[str, Any]) -> dict[str, str]:
        return {name: value for name, each in declared.items() if (value := _text(gv.agxget(item, each)))}

    edges = []
    for v, node in enumerate(nodes):
        for edge in _chain(partial(gv.agfstout, graph, node), partial(gv.agnxtout, graph)):
            head, key = number[int(gv.aghead(edge))], _text(gv.agnameof(edge))
            edges.append((_sequence_number(edge), v, head, key, attributes(edge, of_edges)))
    described = [(_text(gv.agnameof(node)), attributes(node, of_nodes)) for node in nodes]
    ordered = [edge[1:] for edge in sorted(edges, key=lambda edge: edge[0])]
    directed = bool(gv.agisdirected(graph))
    print(json.dumps({"cells": cells, "directed": directed, "nodes": described, "edges": ordered}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
