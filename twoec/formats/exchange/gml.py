"""GML, through networkx's parser.

That parser refuses repeated edges, forgets their order, and turns the label 007 into 7. So one pass first
declares a multigraph, numbers the edges and quotes the labels. It adds no lines: errors name the right one.
"""

import itertools
import re
from typing import Any

from twoec.errors import GraphError
from twoec.formats.direction import Way, by_arrowheads, way_of
from twoec.formats.edges import EdgeCollector, RawEdges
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


def recognise(source: Source, by_name: bool) -> bool:
    return _OPENING.match(source.head) is not None


def _prepared(text: str) -> str:
    numbers = itertools.count()

    def prepare(match: re.Match[str]) -> str:
        if block := (match["block"] or "").lower():
            extra = {"graph": " directed 1 multigraph 1 ", "edge": f" key {next(numbers)} "}.get(block, "")
            return f"{block}{match['gap']}[{extra}"
        if key := (match["key"] or "").lower():
            renamed = f"said_{key}" if key in ("directed", "multigraph", "key") else key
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
        return nx.parse_gml(lines, label=None)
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


def read(source: Source) -> RawEdges:
    graph, found = _parse(source), EdgeCollector()
    shown = {node: data.get("label", data.get("name")) for node, data in graph.nodes(data=True)}
    # networkx reads these two strings as an empty tuple and an empty list.
    shown = {node: str(text) if text in ((), []) else text for node, text in shown.items()}
    by_label = all(isinstance(text, str) for text in shown.values()) and len(set(shown.values())) == len(
        shown
    )
    label = shown if by_label else {node: str(node) for node in shown}
    for node, data in graph.nodes(data=True):
        place = data["graphics"] if isinstance(data.get("graphics"), dict) else data
        point = found.coordinates({key.lower(): value for key, value in place.items()})
        found.vertex(label[node], data.get("name") if by_label else shown[node], *point)
    usual = way_of({"directed": graph.graph.get("said_directed")}, Way.BOTH)
    by_yed = bool(re.search(r'Creator\s+"yFiles', source.head))
    for tail, head, _, data in sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2]):
        found.edge(label[tail], label[head], _way(data, usual, by_yed))
    return found.finish(source.notices, bool(re.search(r'Creator\s+"Gephi', source.head)) or None)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", text) + '"'


def write(graph: Digraph) -> bytes:
    lines = ["graph [", "  directed 1", *["  multigraph 1"] * graph.has_parallel_edges()]
    for v, (label, (name, point)) in enumerate(zip(text_labels(graph), vertex_details(graph), strict=True)):
        named = f" name {_quoted(name)}" if name else ""
        placed = f" graphics [ x {point[0]:f} y {point[1]:f} ]" if point else ""
        lines.append(f"  node [ id {v} label {_quoted(label)}{named}{placed} ]")
    edges = edge_lines(graph, list(map(str, range(graph.n))), " target ", "  edge [ source ", " ]\n")
    return "\n".join([*lines, ""]).encode() + edges + b"]\n"
