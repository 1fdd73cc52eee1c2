"""GEXF, Gephi's format. Its y axis points up."""

from collections.abc import Iterator
from typing import Any

from twoec.formats.collecting import EdgeCollector
from twoec.formats.direction import Way, way_of
from twoec.formats.edges import RawEdges
from twoec.formats.exchange.attributes import Attribute, Dialect, attributes_of, rows, with_true_names
from twoec.formats.labels import edge_lines, text_labels, vertex_details
from twoec.formats.text import xml_text
from twoec.formats.text.source import Source
from twoec.formats.text.xml_text import Element, declared_value, quoted, quoted_value
from twoec.graph import Digraph

_ON_THE_EDGE = ("weight", "label", "kind")
"""The data that an <edge> has among its own attributes."""
_NETWORKX_KEY = "networkx_key"
# networkx reads these as parts of the edge itself.
_DIALECT = Dialect(
    lambda owner, attribute: (
        not attribute.name or (owner == "edge" and attribute.name in ("id", "key", _NETWORKX_KEY))
    ),
    xml_text.legal,
)


class _Reader:
    def __init__(self) -> None:
        self.found = EdgeCollector()
        self.default_type = "undirected"
        self.declared: dict[tuple[str, str], tuple[str, str]] = {}
        """The title and the type of each attribute, by its class (node or edge) and its id."""
        self.declaring = "node"
        self.last_declared = "", ""
        self.open: list[tuple[str, dict[str, Any]]] = []
        """The tag and the data of each open <node> or <edge>. A node may hold others."""
        self.open_nodes: list[str] = []
        self.is_drawn = False
        self.points_in_data: dict[str, tuple[Any, Any]] = {}
        """The coordinates among each node's data, which place it if the file has no drawing."""

    def opened(self, element: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag == "graph":
            self.default_type = attributes.get("defaultedgetype", self.default_type)
        elif tag == "attributes":
            self.declaring = attributes.get("class", "node")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self.last_declared = attributes.get("title") or key, attributes.get("type", "").lower()
            self.declared[self.declaring, key] = self.last_declared
        elif tag == "node":
            self.open_nodes.append(element.required("id"))
            self.found.vertex(self.open_nodes[-1], attributes.get("label"))
            self.open.append((tag, {}))
        elif tag == "edge":
            self.open.append((tag, {name: attributes[name] for name in _ON_THE_EDGE if name in attributes}))
        elif tag == "position" and self.open_nodes:
            self.found.vertex(self.open_nodes[-1], None, attributes.get("x"), attributes.get("y"))
            self.is_drawn = True
        elif tag == "attvalue" and self.open:
            (owner, data), key = self.open[-1], attributes.get("for", attributes.get("id", ""))
            title, kind = self.declared.get((owner, key), (key, ""))
            # Of a value that changes over time, the first is kept.
            data.setdefault(title, declared_value(attributes.get("value", ""), kind))

    def closed(self, element: Element) -> None:
        if element.tag == "default" and (text := "".join(element.text)).strip():
            title, kind = self.last_declared
            defaults = self.found.edge_defaults if self.declaring == "edge" else self.found.vertex_defaults
            defaults[title] = declared_value(text, kind)
        elif element.tag == "node":
            label, (_, data) = self.open_nodes.pop(), self.open.pop()
            self.found.vertex(label, data=data)
            if data and not self.is_drawn:
                lowered = {name.lower(): value for name, value in data.items()}
                self.points_in_data[label] = self.found.coordinates(lowered)
        elif element.tag == "edge":
            _, data = self.open.pop()
            way = way_of({"type": element.attributes.get("type", self.default_type)}, Way.BOTH)
            data.pop(_NETWORKX_KEY, None)  # the id tells the edges apart as well
            ends = element.required("source"), element.required("target")
            self.found.edge(*ends, way, data, element.attributes.get("id"))


def read(source: Source) -> RawEdges:
    reader = _Reader()
    xml_text.walk(source, reader.opened, reader.closed)
    if not reader.is_drawn:
        for label, point in reader.points_in_data.items():
            reader.found.vertex(label, None, *point)
    return with_true_names(reader.found.finish(source.notices, reader.is_drawn or None), source)


def write(graph: Digraph) -> bytes:
    ids = list(map(quoted, text_labels(graph)))
    vertex, edge, notes = attributes_of(graph, _DIALECT)
    # Gephi looks for the weight and the label on the edge itself.
    own = [each for each in edge if each[:2] in (("weight", "float"), ("weight", "int"), ("label", "any"))]
    edge = [each for each in edge if each not in own]
    lines = [
        xml_text.DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        *(f" <!-- {note} -->" for note in notes),
        ' <graph defaultedgetype="directed">',
        *_declarations("node", vertex),
        *_declarations("edge", edge),
        "  <nodes>",
    ]
    details = zip(ids, vertex_details(graph, y_up=True), _values(vertex, graph.n), strict=True)
    for node_id, (name, point), values in details:
        inside = values + (f'<viz:position x="{point[0]}" y="{point[1]}" z="0"/>' if point else "")
        lines.append(
            f"   <node id={node_id} label={quoted(name) if name else node_id}{_ending('node', inside)}"
        )
    lines += "  </nodes>", "  <edges>", ""
    on_edges = rows(own, graph.m, lambda i, value: f" {own[i].name}={quoted_value(value, own[i].type)}")
    extras = (
        f' id="{e}"{on_edge}{_ending("edge", values)}'
        for e, (on_edge, values) in enumerate(zip(on_edges, _values(edge, graph.m), strict=True))
    )
    edges = edge_lines(graph, ids, " target=", "   <edge source=", extras=extras)
    return "\n".join(lines).encode() + edges + b"  </edges>\n </graph>\n</gexf>\n"


def _declarations(owner: str, attributes: list[Attribute]) -> list[str]:
    lines = [
        f'   <attribute id="{i}" title={quoted(name)} type="{xml_text.TYPE_NAMES[kind]}"/>'
        for i, (name, kind, _) in enumerate(attributes)
    ]
    return lines and [f'  <attributes class="{owner}">', *lines, "  </attributes>"]


def _values(attributes: list[Attribute], count: int) -> Iterator[str]:
    def element(i: int, value: Any) -> str:
        return f'<attvalue for="{i}" value={quoted_value(value, attributes[i].type)}/>'

    return (row and f"<attvalues>{row}</attvalues>" for row in rows(attributes, count, element))


def _ending(tag: str, inside: str) -> str:
    return f">{inside}</{tag}>" if inside else "/>"


def unwritten(graph: Digraph) -> list[str]:
    """The format holds every column."""
    return []
