"""GML, through networkx's parser.

That parser refuses repeated edges, forgets their order, and turns the label 007 into 7. So one pass first
declares a multigraph, numbers the edges and quotes the labels. It adds no lines: errors name the right one.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any

from twoec.base.stopping import checked, checkpoint
from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.direction import Way, by_arrowheads, way_of
from twoec.formats.edges import RawEdges
from twoec.formats.exchange.attributes import (
    Attribute,
    Dialect,
    attributes_of,
    rows,
    turns_edges,
    with_true_names,
)
from twoec.formats.labels import edge_lines, text_labels, vertex_details
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.graph import Digraph

_OPENING = re.compile(
    r"(?:\s|#[^\r\n]*+|(?:creator|version|comment)\b[^\r\n\[]*+)*+graph\s*+\[", re.IGNORECASE
)
_STRING = re.compile(rb'"[^"]*+"|#[^\n]*+')
_TO_PREPARE = re.compile(
    r'"[^"]*+"|#[^\n]*+'
    r"|\b(?P<block>(?i:graph|node|edge))(?P<gap>\s*+)\["
    r"|\b(?P<key>(?i:id|label|name|source|target|directed|multigraph|key))(?P<space>\s++)(?P<value>[^\s\"\[\]]++)"
    r"|(?<=\s)(?P<unreal>[-+]?(?i:nan|inf))(?=[\s\]])"
    r"|(?<![\w.])(?P<whole>\d++)(?=[eE][-+]?\d)"
)
_PLACE = re.compile(r" at \((\d+), \d+\)")
# A backtick may open Markdown's block of code, which is cut out before the file is read.
_DAMAGED = re.compile(r'(?im)[^`]*?^[ \t]*+(?:(?:graph|node|edge)\s*+\[|graph[ \t\r]*+$|creator\s++")')
_OF_THE_PARSER = ("directed", "multigraph", "key")
"""The parser acts on these keys, so the file's own reach it with said_ before them."""
_DRAWING = ("graphics", "labelgraphics", "edgeanchor")
_RESERVED = {
    *("id", "label", "source", "target", "graph", "node", "edge", "nan", "inf"),
    *_DRAWING,
    *_OF_THE_PARSER,
}


def _prepared(text: str) -> str:
    numbers = itertools.count()

    def prepare(match: re.Match[str]) -> str:
        if block := (match["block"] or "").lower():
            checkpoint()
            extra = (
                f" key {next(numbers)} "
                if block == "edge"
                else " directed 1 multigraph 1 " * (block == "graph")
            )
            return f"{block}{match['gap']}[{extra}"
        if key := (match["key"] or "").lower():
            renamed = f"said_{key}" if key in _OF_THE_PARSER else match["key"] if key == "name" else key
            return f'{renamed}{match["space"]}"{match["value"]}"'
        if match["unreal"]:
            return f'"{match[0]}"'
        if match["whole"]:
            return f"{match['whole']}.0"
        # The parser takes a line with a single quote for the start of a long string, even in a comment.
        lines = match[0].count("\n")
        return "" if match[0].startswith("#") else match[0].replace("\n", "&#10;") + "\n" * lines

    return _TO_PREPARE.sub(prepare, text.replace("\r\n", "\n").replace("\r", "\n"))


def _parse(source: Source) -> Any:
    import networkx as nx

    limits.check_document(len(source.utf8), "GML")
    limits.check_brackets(source.utf8, _STRING)
    lines = _prepared(source.utf8.decode()).split("\n")
    if unclosed := next((number for number, line in enumerate(lines, 1) if line.count('"') % 2), None):
        raise GraphError(
            f"Line {unclosed} has a quote that is not closed. Close it; inside a label, write &quot;."
        )
    try:
        return nx.parse_gml(checked(lines), label=None)
    except nx.NetworkXError as error:
        place = _PLACE.search(str(error))
        where = f"Line {min(int(place[1]), len(lines))}" if place else "The file"
        cause = _PLACE.sub("", str(error))[:120].replace("EOF", "the end of the file")
        raise GraphError(f"{where} is not valid GML: {cause}. Mend it or export it again.") from None
    except (TypeError, AttributeError, ValueError, LookupError):
        raise GraphError(
            "The file is not valid GML: each node needs one id, and each edge one source and one target."
        ) from None


def _way(edge: dict[str, Any], usual: Way, by_yed: bool) -> Way:
    drawn = edge["graphics"] if isinstance(edge.get("graphics"), dict) else {}
    at_source, at_target = (
        drawn.get(f"{end}Arrow", "none") != "none" or drawn.get("arrow") in (side, "both")
        for end, side in (("source", "first"), ("target", "last"))
    )
    if at_source or at_target or (by_yed and drawn):
        return by_arrowheads(at_source, at_target)
    return way_of({name.removeprefix("said_"): value for name, value in edge.items()}, usual)


def _data(attributes: dict[str, Any], left_out: str | None) -> dict[str, Any]:
    return {
        name.removeprefix("said_"): value
        for name, value in attributes.items()
        if name != left_out and name.lower() not in _DRAWING
    }


def _name(node: dict[str, Any]) -> Any:
    return node.get("name", node.get("Name", node.get("NAME")))


def read(source: Source) -> RawEdges:
    graph, found = _parse(source), EdgeCollector()
    shown = {node: data.get("label", _name(data)) for node, data in graph.nodes(data=True)}
    # networkx reads these two strings as an empty tuple and an empty list.
    shown = {node: str(text) if text in ((), []) else text for node, text in shown.items()}
    by_label = all(isinstance(text, str) for text in shown.values()) and len(set(shown.values())) == len(
        shown
    )
    label = shown if by_label else {node: str(node) for node in shown}
    for node, data in graph.nodes(data=True):
        place = data["graphics"] if isinstance(data.get("graphics"), dict) else data
        point = found.coordinates({key.lower(): value for key, value in place.items()})
        name = _name(data) if by_label else shown[node]
        found.vertex(label[node], name, *point, data=_data(data, "label" if by_label else None))
    usual = way_of({"directed": graph.graph.get("said_directed")}, Way.BOTH)
    by_yed = bool(re.search(r'Creator\s+"yFiles', source.head))
    is_multigraph = graph.graph.get("said_multigraph") == "1"
    for tail, head, place, data in sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2]):
        # In a multigraph, every edge has a key of its own, whether it is written or not.
        key = data.get("said_key", place) if is_multigraph else None
        columns = _data(data, "said_key" if is_multigraph else None)
        found.edge(label[tail], label[head], _way(data, usual, by_yed), columns, key)
    by_gephi = bool(re.search(r'Creator\s+"Gephi', source.head))
    return with_true_names(found.finish(source.notices, by_gephi or None), source)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", text) + '"'


def _real(value: float | str) -> str:
    """A real number needs its point, even before an exponent."""
    if isinstance(value, str):
        return "-INF" if value.startswith("-") else "+INF"
    return repr(value) if "." in repr(value) else repr(value).replace("e", ".0e")


def _pairs(attributes: list[Attribute], count: int) -> Iterator[str]:
    def pair(i: int, value: Any) -> str:
        name, kind, _ = attributes[i]
        return f" {name} {_quoted(str(value)) if kind == 'any' else _real(value) if kind == 'float' else int(value)}"

    return rows(attributes, count, pair)


def _is_reserved(owner: str, attribute: Attribute) -> bool:
    if owner == "edge" and attribute.name in ("id", "label"):
        return False
    return attribute.name.lower() in _RESERVED or (owner == "edge" and turns_edges(attribute))


def _as_key(name: str) -> str:
    key = re.sub(r"\W", "_", name, flags=re.ASCII)
    return key if key[:1].isalpha() and not key.startswith("said_") else f"column{key}"


def write(graph: Digraph) -> bytes:
    vertex, edge, notes = attributes_of(graph, Dialect(_is_reserved, _as_key, display="name"))
    lines = ["graph [", "  directed 1", *["  multigraph 1"] * graph.has_parallel_edges()]
    lines += (f"  # {note}" for note in notes)
    details = zip(text_labels(graph), vertex_details(graph), _pairs(vertex, graph.n), strict=True)
    for v, (label, (_, point), pairs) in enumerate(details):
        placed = f" graphics [ x {_real(point[0])} y {_real(point[1])} ]" if point else ""
        lines.append(f"  node [ id {v} label {_quoted(label)}{pairs}{placed} ]")
    numbers, extras = list(map(str, range(graph.n))), _pairs(edge, graph.m) if edge else None
    edges = edge_lines(graph, numbers, " target ", "  edge [ source ", " ]\n", extras)
    return "\n".join([*lines, ""]).encode() + edges + b"]\n"


def unwritten(graph: Digraph) -> list[str]:
    """The format holds every column."""
    return []
