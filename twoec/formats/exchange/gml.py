"""GML: keys, each with a number, a string, or a block of further keys in brackets.

networkx's parser is slow, refuses repeated edges, forgets their order, and turns the label 007 into 7.
"""

import html
import re
import sys
from typing import Any

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector, typed_key
from twoec.formats.edges import RawEdges, Way
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect
from twoec.formats.labels import edge_lines, numerals, text_labels, written_points
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.stopping import checked

_GAP = r"\s*+(?:#[^\r\n]*+\s*+)*+"
_TOKEN = re.compile(
    rf"""{_GAP}(?:(?P<close>\])|(?P<key>[^\W\d]\w*+){_GAP}(?:(?P<open>\[)|"(?P<string>[^"]*+)"(?!\w)"""
    r"|(?P<int>[-+]?[0-9]{1,18}+)(?=[\s\]])|(?P<float>[-+]?(?:[0-9]++\.[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)(?=[\s\]])"
    r"""|(?P<word>[^\s"\[\]]++))|(?P<end>\Z)|(?P<fault>.))"""
)
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#x[0-9a-fA-F]{1,6}|\w+);")
_AS_TYPED = ("id", "label", "name", "source", "target", "key")
"""The keys whose numbers stay text."""
_STRUCTURE = ("graph", "node", "edge", "id", "label", "source", "target", "directed", "multigraph", "key")
"""These are understood in any letter case."""
_DRAWING = ("graphics", "labelgraphics", "edgeanchor")
_RESERVED = {"nan", "inf", *_STRUCTURE, *_DRAWING}
_TOKENS_A_CHECK = 10_000

Block = dict[str, Any]


class _Repeated(list[Any]):
    """The values of a key that a block has more than once."""


def _invalid(where: str, cause: str) -> GraphError:
    return GraphError(f"{where} is not valid GML: {cause}. Mend it or export it again.")


def _character(entity: re.Match[str]) -> str:
    """HTML would drop a control character, or take it for one of Windows-1252."""
    return chr(int(entity[1])) if entity[1] and int(entity[1]) <= sys.maxunicode else html.unescape(entity[0])


def _parse(text: str) -> Block:
    block: Block = {}
    outer: list[Block] = []
    for count, token in enumerate(_TOKEN.finditer(text)):
        if not count % _TOKENS_A_CHECK:
            limits.check_cells(count, "values")
        kind, key = token.lastgroup or "", token["key"]
        if key is None:
            if kind == "close" and outer:
                block = outer.pop()
                continue
            if kind == "end" and not outer:
                break
            line = 1 + len(re.findall(r"\r\n?|\n", text[: token.start(kind)]))
            rest = excerpt(text[token.start(kind) :][:80].partition("\n")[0])
            cause = f"{rest} lacks a key, a value or a quote" if token[kind] else "the file ends before a ]"
            raise _invalid(f"Line {line}", cause)
        value: Any = token[kind]
        key = lower if (lower := key.lower()) in _STRUCTURE else key
        if kind == "open":
            value = {}
        elif kind == "string":
            value = _ENTITY.sub(_character, value) if "&" in value else value
        elif kind != "word" and lower not in _AS_TYPED:
            value = int(value) if kind == "int" else float(value)
        if key not in block:
            block[key] = value
        elif isinstance(block[key], _Repeated):
            block[key].append(value)
        else:
            block[key] = _Repeated([block[key], value])
        if kind == "open":
            outer.append(block)
            block = value
            if len(outer) > limits.MAX_DEPTH:
                raise limits.too_deep()
    return block


def _blocks(block: Block, key: str, *required: str) -> list[Block]:
    """The blocks under a key, each of which must have one value for each of the `required` keys."""
    found = block.get(key, _Repeated())
    found = found if isinstance(found, _Repeated) else [found]
    for place, each in enumerate(found, 1):
        if not isinstance(each, dict) or not all(isinstance(each.get(name), str) for name in required):
            raise _invalid("The file", f"{key} {place} needs one {' and one '.join(required) or 'block'}")
    return found


def _way(edge: Block, usual: Way, by_yed: bool) -> Way:
    if isinstance(drawn := edge.get("graphics"), dict) and drawn:
        at_source, at_target = (
            drawn.get(f"{end}Arrow", "none") != "none" or drawn.get("arrow") in (side, "both")
            for end, side in (("source", "first"), ("target", "last"))
        )
        if at_source or at_target or by_yed:
            return shared.by_arrowheads(at_source, at_target)
    return shared.way_of(edge, usual)


def _data(block: Block) -> Block:
    return {
        name: list(value) if isinstance(value, _Repeated) else value
        for name, value in block.items()
        if name.lower() not in _DRAWING
    }


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "GML")
    limits.check_containers(source.utf8.count(b"["), len(source.utf8), "blocks")
    if not (graphs := _blocks(_parse(source.utf8.decode()), "graph")):
        raise _invalid("The file", "it has no `graph [`")
    graph = graphs[source.chosen_part([str(each.get("label", each.get("name", ""))) for each in graphs])]
    found, label = EdgeCollector(), {}
    nodes = _blocks(graph, "node", "id")
    shown = [node.get("label", shared.lowered(node).get("name")) for node in nodes]
    by_label = all(isinstance(text, str) for text in shown) and len(set(shown)) == len(shown)
    for node, text in checked(zip(nodes, shown, strict=True)):
        if (node_id := node.pop("id")) in label:
            raise _invalid("The file", f"two nodes have the id {excerpt(node_id)}")
        label[node_id] = node.pop("label", text) if by_label else node_id
        hints = shared.lowered(node)
        place = shared.lowered(node["graphics"]) if isinstance(node.get("graphics"), dict) else hints
        name = hints.get("name") if by_label else text
        found.vertex(label[node_id], name, *found.coordinates(place), _data(node))
    usual = shared.way_of({"directed": graph.get("directed")}, Way.BOTH)
    by_yed, by_gephi = (bool(re.search(rf'Creator\s+"{name}', source.head)) for name in ("yFiles", "Gephi"))
    found.is_multigraph = str(graph.get("multigraph")) == "1"
    for edge in _blocks(graph, "edge", "source", "target"):
        for end in ("source", "target"):
            if edge[end] not in label:
                raise _invalid("The file", f"an edge has the undefined {end} {excerpt(edge[end])}")
        tail, head = label[edge.pop("source")], label[edge.pop("target")]
        key = typed_key(edge.pop("key", None)) if found.is_multigraph else None
        found.edge(tail, head, _way(edge, usual, by_yed), _data(edge), key)
    return shared.with_true_names(found.finish(source.notices, by_gephi or None), source)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", text) + '"'


def _real(value: float | str) -> str:
    """A real number needs its point, even before an exponent."""
    if isinstance(value, str):
        return "-INF" if value.startswith("-") else "+INF"
    return repr(value) if "." in repr(value) else repr(value).replace("e", ".0e")


def _pair(_: int, attribute: Attribute, value: Any) -> str:
    name, kind = attribute.name, attribute.type
    return (
        f" {name} {_quoted(str(value)) if kind == 'any' else _real(value) if kind == 'float' else int(value)}"
    )


def _is_reserved(owner: str, attribute: Attribute) -> bool:
    if owner == "edge" and attribute.name in ("id", "label"):
        return False
    return attribute.name.lower() in _RESERVED or (owner == "edge" and shared.turns_edges(attribute))


def _as_key(name: str) -> str:
    key = re.sub(r"\W", "_", name, flags=re.ASCII)
    return key if key[:1].isalpha() else f"column{key}"


def write(graph: Digraph) -> bytes:
    vertex, edge, notes = shared.attributes_of(graph, Dialect(_is_reserved, _as_key, display="name"))
    lines = ["graph [", "  directed 1", *["  multigraph 1"] * graph.needs_multigraph()]
    edge = [shared.keys_of(graph), *edge] if graph.has_multigraph_keys() else edge
    lines += (f"  # {note}" for note in notes)
    details = zip(text_labels(graph), written_points(graph), shared.rows(vertex, graph.n, _pair), strict=True)
    for v, (label, point, pairs) in enumerate(details):
        placed = f" graphics [ x {_real(point[0])} y {_real(point[1])} ]" if point else ""
        lines.append(f"  node [ id {v} label {_quoted(label)}{pairs}{placed} ]")
    extras = shared.rows(edge, graph.m, _pair)
    edges = edge_lines(graph, numerals(graph.n, 0), "  edge [ source {} target {} ]\n", extras)
    return "\n".join([*lines, ""]).encode() + edges + b"]\n"
