"""GEXF, Gephi's format. Its y axis points up."""

from twoec.formats.direction import Way, way_of
from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.labels import text_labels, vertex_details
from twoec.formats.text import xml_text
from twoec.formats.text.source import Source
from twoec.formats.text.xml_text import Element, quoted
from twoec.graph import Digraph


def recognise(source: Source, by_name: bool) -> bool:
    return xml_text.has_root(source, "gexf")


def read(source: Source) -> RawEdges:
    found = EdgeCollector()
    open_nodes: list[str] = []
    default_type = "undirected"

    def opened(element: Element) -> None:
        nonlocal default_type
        attributes = element.attributes
        if element.tag == "graph":
            default_type = attributes.get("defaultedgetype", default_type)
        elif element.tag == "node":
            open_nodes.append(element.required("id"))
            found.vertex(open_nodes[-1], attributes.get("label"))
        elif element.tag == "position" and open_nodes:
            found.vertex(open_nodes[-1], None, attributes.get("x"), attributes.get("y"))
        elif element.tag == "edge":
            way = way_of({"type": attributes.get("type", default_type)}, Way.BOTH)
            found.edge(element.required("source"), element.required("target"), way)

    def closed(element: Element) -> None:
        if element.tag == "node":
            open_nodes.pop()

    xml_text.walk(source, opened, closed)
    return found.finish(source.notices, y_up=True)


def write(graph: Digraph) -> bytes:
    ids = list(map(quoted, text_labels(graph)))
    lines = [
        xml_text.DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">',
        ' <graph defaultedgetype="directed">',
        "  <nodes>",
    ]
    for node_id, (name, point) in zip(ids, vertex_details(graph, y_up=True), strict=True):
        ending = f'><viz:position x="{point[0]}" y="{point[1]}" z="0"/></node>' if point else "/>"
        lines.append(f"   <node id={node_id} label={quoted(name) if name else node_id}{ending}")
    lines += "  </nodes>", "  <edges>"
    ends = zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True)
    lines += (f'   <edge id="{e}" source={ids[u]} target={ids[v]}/>' for e, (u, v) in enumerate(ends))
    return "\n".join([*lines, "  </edges>", " </graph>", "</gexf>", ""]).encode()
