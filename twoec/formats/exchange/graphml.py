"""GraphML, with its data, and the names and positions that networkx, Gephi, igraph and yEd write."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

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
from twoec.formats.labels import edge_lines, ids_of_repeats, text_labels
from twoec.formats.text import xml_text
from twoec.formats.text.source import Source
from twoec.formats.text.wording import ONLY_FIRST_GRAPH
from twoec.formats.text.xml_text import TYPE_NAMES, Element, quoted
from twoec.graph import Digraph

_FREE_CONTENT = ("data", "default", "desc")
_OF_GRAPHONLINE = {"mainText": "label", "positionX": "x", "positionY": "y"}
_OF_GEPHI = {"r", "g", "b", "size"}
_DIALECT = Dialect(
    lambda owner, attribute: not attribute.name or (owner == "edge" and turns_edges(attribute)),
    xml_text.legal,
    display="label",
    has_positions=False,
)


class _Key(NamedTuple):
    name: str
    type: str = ""
    owner: str = "all"
    is_drawing: bool = False
    """Whether it is for yEd's graphics."""


class _Item(NamedTuple):
    """A node or an edge."""

    data: dict[str, Any]
    hints: dict[str, Any]
    """What may give its name, place or direction: its data and its drawing, by names in lower case."""


class _Reader:
    def __init__(self) -> None:
        self.found = EdgeCollector()
        self.keys: dict[str, _Key] = {}
        self.last_key = _Key("")
        self.default_hints: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self.directed: list[bool] = []
        """Whether each open <graph> is directed. Several may be open, since a node can hold a graph."""
        self.nodes: list[_Item] = []
        self.groups: set[str] = set()
        self.graphs = 0
        self.edge: _Item | None = None
        """The <edge> that is being read, or None outside one."""
        self.open_data = 0

    def opened(self, element: Element) -> None:
        tag, attributes = element.tag, element.attributes
        if tag in _FREE_CONTENT:
            self.open_data += 1
        elif self.open_data:
            self._drawn(element)
        elif tag == "graph":
            self.graphs += not self.directed
            self.directed.append(attributes.get("edgedefault", "").lower() != "undirected")
            self.groups.update(node.hints["id"] for node in self.nodes[-1:])
        elif self.graphs > 1:
            return
        elif tag == "key":
            key, name = attributes.get("id", ""), attributes.get("attr.name")
            self.last_key = self.keys[key] = _Key(
                name or key,
                attributes.get("attr.type", "").lower(),
                attributes.get("for", "all"),
                not name and "yfiles.type" in attributes,
            )
        elif tag == "node":
            shown = {
                ours: attributes[theirs] for theirs, ours in _OF_GRAPHONLINE.items() if theirs in attributes
            }
            self.nodes.append(_Item({}, {"id": element.required("id"), **shown}))
        elif tag == "edge":
            self.edge = _Item({}, {})
        elif tag == "hyperedge":
            raise GraphError(
                f"Line {element.line} has a hyperedge. Replace it by edges between two vertices."
            )

    def _drawn(self, element: Element) -> None:
        """Inside <data>, only yEd's geometry and arrows are read. Even a <node> or an <edge> is ignored there."""
        if element.tag == "geometry" and self.nodes and self.edge is None:
            self.nodes[-1].hints.update(_centre(element.attributes))
        elif element.tag == "arrows" and self.edge is not None:
            self.edge.hints["arrows"] = [
                element.attributes.get(end, "none") != "none" for end in ("source", "target")
            ]

    def closed(self, element: Element) -> None:
        tag = element.tag
        self.open_data -= tag in _FREE_CONTENT
        if self.open_data:
            if self.nodes and tag == "nodelabel":
                self.nodes[-1].hints.setdefault("label", "".join(element.text).strip())
        elif tag == "graph":
            self.directed.pop()
        elif tag == "default" and not self.directed:
            self._set_default(self.last_key, "".join(element.text))
        elif tag == "data" and (self.nodes or self.edge):
            self._add_data(self.edge or self.nodes[-1], element)
        elif tag == "edge" and self.edge is not None:
            self._add_edge(element, self.edge)
            self.edge = None
        elif self.nodes and tag == "node":
            data, hints = self.nodes.pop()
            hints = self.default_hints["node"] | hints
            if hints["id"] not in self.groups:
                name = hints.get("label") or hints.get("name")
                self.found.vertex(hints["id"], name, *self.found.coordinates(hints), data=data)

    def _set_default(self, key: _Key, text: str) -> None:
        for owner, defaults in (("node", self.found.vertex_defaults), ("edge", self.found.edge_defaults)):
            if key.owner in (owner, "all") and text.strip() and not key.is_drawing:
                defaults[key.name] = xml_text.declared_value(text, key.type)
                if key.name.lower() in ("x", "y") or way_of({key.name: text}, Way.FORWARD) is not Way.FORWARD:
                    self.default_hints[owner][key.name.lower()] = text

    def _add_data(self, item: _Item, element: Element) -> None:
        key_id, text = element.attributes.get("key", ""), "".join(element.text)
        key = self.keys.get(key_id) or _Key(key_id)
        item.hints.setdefault(key.name.lower(), text)
        # Space between the elements of a drawing is no data.
        if not key.is_drawing and (text.strip() or key.type):
            item.data.setdefault(key.name, xml_text.declared_value(text, key.type))

    def _add_edge(self, element: Element, edge: _Item) -> None:
        way = Way.BOTH if self.directed[-1:] == [False] else Way.FORWARD
        if isinstance(arrows := edge.hints.get("arrows"), list):
            way = by_arrowheads(*arrows)
        self.found.edge(
            element.required("source"),
            element.required("target"),
            way_of(element.attributes, way_of(self.default_hints["edge"] | edge.hints, way)),
            edge.data,
            element.attributes.get("id"),
        )


def _centre(box: dict[str, str]) -> dict[str, str]:
    """The centre of a box that yEd gives by its corner and its size."""
    try:
        return {
            axis: str(float(box[axis]) + float(box.get(size, 0)) / 2)
            for axis, size in (("x", "width"), ("y", "height"))
        }
    except (KeyError, ValueError):
        return {}


def read(source: Source) -> RawEdges:
    reader = _Reader()
    xml_text.walk(source, reader.opened, reader.closed)
    if reader.graphs > 1:
        source.notices.append(ONLY_FIRST_GRAPH)
    if reader.groups:
        source.notices.append("The file has groups of vertices, which were read as one flat graph.")
    # y grows upwards in a map, which names its coordinate reference system (crs), and in a file from Gephi.
    names = {key.name.lower() for key in reader.keys.values() if key.owner in ("graph", "all")}
    y_up = "crs" in names or _is_from_gephi(key.name for key in reader.keys.values() if key.owner != "edge")
    return with_true_names(reader.found.finish(source.notices, y_up or None), source)


def _is_from_gephi(vertex_columns: Iterable[Any]) -> bool:
    return {str(name).lower() for name in vertex_columns} >= _OF_GEPHI


def write(graph: Digraph) -> bytes:
    ids = list(map(quoted, text_labels(graph)))
    vertex, edge, notes = attributes_of(graph, _DIALECT, _is_from_gephi(graph.vertex_columns))
    lines = [xml_text.DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines += (f" <!-- {note} -->" for note in notes)
    for owner, attributes in (("node", vertex), ("edge", edge)):
        lines += (
            f' <key id="d{owner[0]}{i}" for="{owner}" attr.name={quoted(name)} attr.type="{TYPE_NAMES[kind]}"/>'
            for i, (name, kind, _) in enumerate(attributes)
        )
    lines.append(' <graph edgedefault="directed">')
    for node_id, data in zip(ids, _data("n", vertex, graph.n), strict=True):
        lines.append(f"  <node id={node_id}>{data}</node>" if data else f"  <node id={node_id}/>")
    repeats = ids_of_repeats(graph)
    endings = (
        (f' id="{repeats[e]}"' if e in repeats else "") + (f">{data}</edge>" if data else "/>")
        for e, data in enumerate(_data("e", edge, graph.m))
    )
    after, extras = ("\n", endings) if edge or repeats else ("/>\n", None)
    edges = edge_lines(graph, ids, " target=", "  <edge source=", after, extras)
    return "\n".join([*lines, ""]).encode() + edges + b" </graph>\n</graphml>\n"


def _data(prefix: str, attributes: list[Attribute], count: int) -> Iterator[str]:
    def element(i: int, value: Any) -> str:
        return f'<data key="d{prefix}{i}">{xml_text.quoted_value(value, attributes[i].type)[1:-1]}</data>'

    return rows(attributes, count, element)


def unwritten(graph: Digraph) -> list[str]:
    """The format holds every column."""
    return []
