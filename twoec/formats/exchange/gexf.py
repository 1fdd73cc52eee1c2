"""GEXF, Gephi's format. Its y axis points up."""

import re
from collections.abc import Iterator
from typing import Any

from twoec.formats.collecting import EdgeCollector, typed_key
from twoec.formats.edges import RawEdges, Way
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect
from twoec.formats.labels import display_names, edge_lines, text_labels, written_points
from twoec.formats.text import xml_text
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count
from twoec.formats.text.xml_text import Attributes, declared_value, ending, quoted, quoted_value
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
    def __init__(self, source: Source) -> None:
        self.found = EdgeCollector()
        self.is_drawn = re.search(rb"<(?:\w+:)?position\s", source.utf8) is not None
        """If not, coordinates among the nodes' data place them."""
        self.default_type, self.declaring, self.last_declared = "undirected", "node", ("", "")
        self.declared: dict[tuple[str, str], tuple[str, str]] = {}
        """The title and the type of each attribute, by its class (node or edge) and its id."""
        self.open: list[tuple[str, str, dict[str, Any]]] = []
        """The tag, the id and the data of each open <node> or <edge>. A node may hold others."""
        xml_text.walk(source, self._opened, self._closed)

    def _opened(self, tag: str, attributes: Attributes) -> None:
        if tag == "graph":
            self.default_type = attributes.get("defaultedgetype", self.default_type)
        elif tag == "attributes":
            self.declaring = attributes.get("class", "node")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self.last_declared = attributes.get("title") or key, attributes.get("type", "").lower()
            self.declared[self.declaring, key] = self.last_declared
        elif tag == "node":
            xml_text.check_required(tag, attributes)
            self.found.vertex(attributes["id"], attributes.get("label"))
            self.open.append((tag, attributes["id"], {}))
        elif tag == "edge":
            xml_text.check_required(tag, attributes)
            own = {name: attributes[name] for name in _ON_THE_EDGE if name in attributes}
            self.open.append((tag, "", own))
        elif tag == "position" and self.open and self.open[-1][0] == "node":
            self.found.vertex(self.open[-1][1], None, attributes.get("x"), attributes.get("y"))
        elif tag == "attvalue" and self.open:
            (owner, _, data), key = self.open[-1], attributes.get("for", attributes.get("id", ""))
            title, kind = self.declared.get((owner, key), (key, ""))
            # Of a value that changes over time, the first is kept.
            data.setdefault(title, declared_value(attributes.get("value", ""), kind))

    def _closed(self, tag: str, attributes: Attributes, text: str) -> None:
        if tag == "default" and text.strip():
            title, kind = self.last_declared
            self.found.defaults["edge" if self.declaring == "edge" else "node"][title] = declared_value(
                text, kind
            )
        elif tag == "node":
            _, label, data = self.open.pop()
            x, y = self.found.coordinates({} if self.is_drawn else shared.lowered(data))
            self.found.vertex(label, None, x, y, data)
        elif tag == "edge":
            *_, data = self.open.pop()
            way = shared.way_of({"type": attributes.get("type", self.default_type)}, Way.BOTH)
            key = typed_key(data.pop(_NETWORKX_KEY, attributes.get("id")))
            self.found.edge(attributes["source"], attributes["target"], way, data, key)
        elif tag == "edges":
            check_count(attributes.get("count"), self.found.edge_count, [])


def read(source: Source) -> RawEdges:
    reader = _Reader(source)
    return shared.with_true_names(reader.found.finish(source.notices, reader.is_drawn or None), source)


def write(graph: Digraph) -> bytes:
    ids = list(map(quoted, text_labels(graph)))
    vertex, edge, notes = shared.attributes_of(graph, _DIALECT)
    # Gephi looks for the weight and the label on the edge itself.
    own = [each for each in edge if each[:2] in (("weight", "float"), ("weight", "int"), ("label", "any"))]
    edge = [each for each in edge if each not in own]
    keys = shared.keys_of(graph, _NETWORKX_KEY)
    edge_ids = range(graph.m) if graph.has_multigraph_keys() else keys.values
    edge += [keys] * graph.has_multigraph_keys()
    lines = [
        xml_text.DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        *(f" <!-- {note} -->" for note in notes),
        ' <graph defaultedgetype="directed">',
        *_declarations("node", vertex),
        *_declarations("edge", edge),
        "  <nodes>",
    ]
    points = written_points(graph, y_up=True)
    details = zip(ids, display_names(graph), points, _values(vertex, graph.n), strict=True)
    for node_id, name, point, values in details:
        inside = values + (f'<viz:position x="{point[0]}" y="{point[1]}" z="0"/>' if point else "")
        label = quoted(name) if name else node_id
        lines.append(f"   <node id={node_id} label={label}{ending('node', inside)}")
    lines += "  </nodes>", "  <edges>", ""
    on_edges = shared.rows(
        own, graph.m, lambda _, each, value: f" {each.name}={quoted_value(value, each.type)}"
    )
    extras = (
        f" id={quoted_value(edge_id)}{on_edge}{ending('edge', values)}"
        for edge_id, on_edge, values in zip(edge_ids, on_edges, _values(edge, graph.m), strict=True)
    )
    edges = edge_lines(graph, ids, "   <edge source={} target={}\n", extras)
    return "\n".join(lines).encode() + edges + b"  </edges>\n </graph>\n</gexf>\n"


def _declarations(owner: str, attributes: list[Attribute]) -> list[str]:
    lines = [
        f'   <attribute id="{i}" title={quoted(name)} type="{xml_text.TYPE_NAMES[kind]}"/>'
        for i, (name, kind, _) in enumerate(attributes)
    ]
    return lines and [f'  <attributes class="{owner}">', *lines, "  </attributes>"]


def _values(attributes: list[Attribute], count: int) -> Iterator[str]:
    def element(i: int, attribute: Attribute, value: Any) -> str:
        return f'<attvalue for="{i}" value={quoted_value(value, attribute.type)}/>'

    return (row and f"<attvalues>{row}</attvalues>" for row in shared.rows(attributes, count, element))
