"""A program that parses DOT with Graphviz: a file's name and a memory limit in, JSON out.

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


def _chain(first: Callable[[], Any], following: Callable[[Any], Any]) -> Iterator[Any]:
    with suppress(StopIteration, KeyError):
        item = first()
        while item is not None:
            yield item
            item = following(item)


def _text(value: bytes | str | None) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else value or ""


def _sequence_number(edge: Any) -> int:
    """cgraph's AGSEQ macro, which pygraphviz does not wrap: the edge's place in the file."""
    return ctypes.c_uint32.from_address(int(edge)).value >> 4


def main(path: str, memory: int) -> None:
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
    edges = []
    for v, node in enumerate(nodes):
        for edge in _chain(partial(gv.agfstout, graph, node), partial(gv.agnxtout, graph)):
            looks = (_text(gv.agget(edge, key)) for key in (b"style", b"dir"))
            edges.append((_sequence_number(edge), v, number[int(gv.aghead(edge))], *looks))
    keys = (b"twoec_label", b"label", b"pos", b"style")
    described = [[_text(gv.agnameof(node)), *(_text(gv.agget(node, key)) for key in keys)] for node in nodes]
    print(json.dumps({"directed": bool(gv.agisdirected(graph)), "nodes": described, "edges": sorted(edges)}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
