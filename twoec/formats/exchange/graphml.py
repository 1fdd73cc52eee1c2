"""GraphML, with its data, and the names and positions that networkx, Gephi, igraph and yEd write."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from twoec.formats.collecting import EdgeCollector, typed_key
from twoec.formats.edges import RawEdges, Way
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect
from twoec.formats.labels import edge_lines, text_labels
from twoec.formats.text import xml_text
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count
from twoec.formats.text.xml_text import TYPE_NAMES, Attributes, ending, quoted, quoted_value
from twoec.formats.values import typed_column
from twoec.graph import Digraph
from twoec.graph.digraph import MARK

_FREE_CONTENT = ("data", "default", "desc")
_OF_GRAPHONLINE = {"mainText": "label", "positionX": "x", "positionY": "y"}
_OF_GEPHI = {"r", "g", "b", "size"}
_OF_NETWORKX = ("node_default", "edge_default")
"""networkx's reader adds these to a graph's data, and its writer fails if a file has them."""
_DIALECT = Dialect(
    lambda owner, attribute: not attribute.name or (owner == "edge" and shared.turns_edges(attribute)),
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


class _Reader:
    """Reads one of the file's graphs, and the titles of all."""

    def __init__(self, source: Source, wanted: int) -> None:
        self.found, self.wanted = EdgeCollector(), wanted
        self.titles: list[str] = []
        self.declared_edges = ""
        self.keys: dict[str, _Key] = {}
        self.last_key = _Key("")
        self.graph_data: dict[str, Any] = {}
        self.ways: list[Way] = []
        """The usual way of an edge in each open <graph>. Several may be open, since a node can hold a graph."""
        self.items: list[tuple[dict[str, Any], dict[str, Any]]] = []
        """The data of each open <node> or <edge>, and what its drawing says of its name, place or direction."""
        self.has_groups = self.is_skipping = False
        self.open_data = 0
        xml_text.walk(source, self._opened, self._closed)

    def _opened(self, tag: str, attributes: Attributes) -> None:
        if tag in _FREE_CONTENT:
            self.open_data += 1
        elif self.open_data:
            if self.items:
                self.items[-1][1].update(_drawn(tag, attributes))
        elif tag == "graph":
            self._open_graph(attributes)
        elif self.is_skipping:
            return
        elif tag in ("node", "edge"):
            xml_text.check_required(tag, attributes)
            self.items.append(({}, {}))
        elif tag == "key":
            key, name = attributes.get("id", ""), attributes.get("attr.name")
            kind, owner = attributes.get("attr.type", "").lower(), attributes.get("for", "all")
            is_drawing = not name and "yfiles.type" in attributes
            self.last_key = self.keys[key] = _Key(name or key, kind, owner, is_drawing)
        elif tag == "hyperedge":
            raise xml_text.Fault("twoec reads no hyperedge. Replace it by edges between two vertices.")

    def _open_graph(self, attributes: Attributes) -> None:
        if self.items:
            self.items[-1][1]["group"] = self.has_groups = True
        elif not self.ways:
            self.is_skipping = len(self.titles) != self.wanted
            self.titles.append(attributes.get("id", ""))
            if not self.is_skipping:
                self.declared_edges = attributes.get("parse.edges", "")
        is_undirected = attributes.get("edgedefault", "").lower() == "undirected"
        self.ways.append(Way.BOTH if is_undirected else Way.FORWARD)

    def _closed(self, tag: str, attributes: Attributes, text: str) -> None:
        self.open_data -= tag in _FREE_CONTENT
        if self.open_data:
            if self.items and tag == "nodelabel":
                self.items[-1][1].setdefault("label", text.strip())
        elif tag == "graph":
            self.ways.pop()
            self.is_skipping &= bool(self.ways)
        elif self.is_skipping:
            return
        elif tag == "data":
            key = self.keys.get(key_id := attributes.get("key", "")) or _Key(key_id)
            # Space between the elements of a drawing is no data.
            if not key.is_drawing and (key.type or text.strip()):
                if self.items:
                    self.items[-1][0].setdefault(key.name, xml_text.declared_value(text, key.type))
                else:
                    self._set_graph_data(key, text)
        elif tag == "edge":
            self._add_edge(attributes, *self.items.pop())
        elif tag == "node":
            self._add_node(attributes, *self.items.pop())
        elif tag == "default" and not self.ways and text.strip() and not self.last_key.is_drawing:
            self._set_default(self.last_key, text)

    def _set_graph_data(self, key: _Key, text: str) -> None:
        value = typed_column([text]).tolist()[0] if key.type in ("int", "long") else None
        self.graph_data[key.name] = xml_text.declared_value(text, key.type) if value is None else value

    def _set_default(self, key: _Key, text: str) -> None:
        if key.owner == "graph":
            self._set_graph_data(key, text)
        for owner, defaults in self.found.defaults.items():
            if key.owner in (owner, "all"):
                defaults[key.name] = xml_text.declared_value(text, key.type)

    def _add_node(self, attributes: Attributes, data: dict[str, Any], drawn: dict[str, Any]) -> None:
        if "group" not in drawn:
            shown = {_OF_GRAPHONLINE[name]: attributes[name] for name in _OF_GRAPHONLINE.keys() & attributes}
            own = shared.lowered(data) | shown | drawn
            name = own.get("label") or own.get("name")
            place = self.found.coordinates(shared.lowered(self.found.defaults["node"]) | own)
            self.found.vertex(attributes["id"], name and str(name), *place, data=data)

    def _add_edge(self, attributes: Attributes, data: dict[str, Any], drawn: dict[str, Any]) -> None:
        usual = drawn.get("way") or (self.ways[-1] if self.ways else Way.FORWARD)
        way = shared.way_of(attributes, shared.way_of(self.found.defaults["edge"] | data, usual))
        key = typed_key(attributes.get("id"))
        self.found.edge(attributes["source"], attributes["target"], way, data, key)


def _drawn(tag: str, attributes: Attributes) -> dict[str, Any]:
    """Inside <data>, only yEd's arrows and geometry are read. Even a <node> or an <edge> is ignored there."""
    if tag == "arrows":
        at_source, at_target = (attributes.get(end, "none") != "none" for end in ("source", "target"))
        return {"way": shared.by_arrowheads(at_source, at_target)}
    if tag == "geometry":
        with suppress(KeyError, ValueError):
            # yEd gives a box by its corner and its size.
            width, height = (float(attributes.get(side, 0)) for side in ("width", "height"))
            return {"x": float(attributes["x"]) + width / 2, "y": float(attributes["y"]) + height / 2}
    return {}


def read(source: Source) -> RawEdges:
    reader = _Reader(source, 0)
    if wanted := source.chosen_part(reader.titles or [""]):
        reader = _Reader(source, wanted)
    check_count(reader.declared_edges, reader.found.edge_count, [])
    if reader.has_groups:
        source.notices.append("The file has groups of vertices, which were read as one flat graph.")
    keys = reader.keys.values()
    of_graph = (key.name for key in keys if key.owner in ("graph", "all"))
    y_up = _is_y_up(of_graph, (key.name for key in keys if key.owner != "edge"))
    edges = reader.found.finish(source.notices, y_up or None, reader.graph_data)
    marks = {
        _declared_as_text(owner, key.name): True
        for owner, columns in (("node", edges.vertex_columns), ("edge", edges.edge_columns))
        for key in keys
        if key.type == "string" and key.owner in (owner, "all") and key.name in columns
        if columns[key.name].dtype.kind != "O"
    }
    graph_data = {**(edges.graph_data or {}), **marks}
    return shared.with_true_names(edges._replace(graph_data=graph_data or None), source)


def _declared_as_text(owner: str, name: str) -> str:
    """Marks a column of numbers that was declared as text, and is written so again. osmnx loads only text."""
    return f"{MARK}text.{owner}.{name}"


def _is_y_up(of_graph: Iterable[Any], of_vertices: Iterable[Any]) -> bool:
    """By the names of the data: a map names its coordinate reference system (crs), and Gephi has colours."""
    has_colours = {str(name).lower() for name in of_vertices} >= _OF_GEPHI
    return has_colours or any(str(name).lower() == "crs" for name in of_graph)


def write(graph: Digraph) -> bytes:
    ids, marks = list(map(quoted, text_labels(graph))), graph.graph_data or {}
    vertex, edge, notes = shared.attributes_of(graph, _DIALECT, _is_y_up(marks, graph.vertex_columns))
    whole = [each for each in shared.attributes_of_whole(graph) if each.name not in _OF_NETWORKX]
    lines = [xml_text.DECLARATION, '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines += (f" <!-- {note} -->" for note in notes)
    for owner, attributes in (("graph", whole), ("node", vertex), ("edge", edge)):
        for i, (name, kind, _) in enumerate(attributes):
            declared = "string" if _declared_as_text(owner, name) in marks else TYPE_NAMES[kind]
            about = f'for="{owner}" attr.name={quoted_value(name)} attr.type="{declared}"'
            lines.append(f' <key id="d{owner[0]}{i}" {about}/>')
    lines.append(f' <graph edgedefault="directed">{next(_data("g", whole, 1))}')
    for node_id, data in zip(ids, _data("n", vertex, graph.n), strict=True):
        lines.append(f"  <node id={node_id}{ending('node', data)}")
    # Without ids, networkx would merge parallel edges that agree in a column named key.
    keys = shared.keys_of(graph).values if graph.edge_keys is not None or graph.has_parallel_edges() else None
    endings = (
        (f" id={quoted_value(keys[e])}" if keys else "") + ending("edge", data)
        for e, data in enumerate(_data("e", edge, graph.m))
    )
    edges = edge_lines(graph, ids, "  <edge source={} target={}\n", endings)
    return "\n".join([*lines, ""]).encode() + edges + b" </graph>\n</graphml>\n"


def _data(prefix: str, attributes: list[Attribute], count: int) -> Iterator[str]:
    def element(i: int, attribute: Attribute, value: Any) -> str:
        return f'<data key="d{prefix}{i}">{quoted_value(value, attribute.type)[1:-1]}</data>'

    return shared.rows(attributes, count, element)
