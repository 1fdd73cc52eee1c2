"""Node-link JSON, as networkx and D3 write it, and its near relatives in Cytoscape, vis.js and graphology."""

import json
import re
from typing import Any

from twoec.errors import GraphError
from twoec.formats.direction import Way, by_arrowheads, way_of
from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.exchange.json_shapes import REMEDY, flat, names_of_ends, parts_of
from twoec.formats.labels import text_labels, vertex_details
from twoec.formats.text.json_text import COMMENT, document_bytes
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph

_OPENING = re.compile(
    rf"""(?:\s|{COMMENT})*+(?:\{{(?:\s|{COMMENT})*+(?:["'}}]|\d++\s*+:)|\[(?:\s|{COMMENT})*+[\[{{\]"]|[\[{{]\s*\Z)""",
    re.DOTALL,
)


def recognise(source: Source, by_name: bool) -> bool:
    return _OPENING.match(source.head) is not None


def _label(value: Any, where: str) -> str:
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        value = next((value[key] for key in ("id", "name", "index") if key in value), None)
    if value is None or isinstance(value, dict):
        raise GraphError(f"In the JSON, {where} is missing. {REMEDY}")
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list) else str(value)


def _ends(edge: Any, position: int) -> tuple[Any, Any]:
    if isinstance(edge, list) and len(edge) >= 2:
        return edge[0], edge[1]
    if isinstance(edge, dict):
        members = flat(edge)
        # Attributes that are nested may have the same names as the ends.
        if names := names_of_ends(tuple(edge)) or names_of_ends(tuple(members)):
            return members[names[0]], members[names[1]]
        if "source" in members or "target" in members:
            return members.get("source"), members.get("target")
    raise GraphError(f"In the JSON, edge {position} has no source and target: {excerpt(str(edge))}. {REMEDY}")


def _way(edge: Any, usual: Way) -> Way:
    members = flat(edge) if isinstance(edge, dict) else edge[-1] if isinstance(edge[-1], dict) else {}
    arrows = members.get("arrows")  # vis.js
    if isinstance(arrows, dict):
        arrows = " ".join(
            end for end, on in arrows.items() if (on.get("enabled", True) if isinstance(on, dict) else on)
        )
    if isinstance(arrows, str) and "middle" not in arrows:
        return by_arrowheads("from" in arrows, "to" in arrows)
    return way_of(members, usual)


def read(source: Source) -> RawEdges:
    nodes, edges, directed = parts_of(source.json, source.notices)
    if any(isinstance(edge, list) and len(edge) > 2 for edge in edges):
        source.notices.append(
            "Each array was read as an edge between its first two items; the rest were ignored."
        )
    found = EdgeCollector()
    details = [flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    key = next(
        (key for key in ("id", "key", "name", "label") if details and all(key in node for node in details)),
        "",
    )
    labels = [
        _label(node[key], f"the {key} of node {v + 1}") if key else str(v) for v, node in enumerate(details)
    ]
    pairs = [_ends(edge, position) for position, edge in enumerate(edges, 1)]
    # Older D3 files give each end as a place in the list of nodes.
    by_place = bool(pairs) and all(
        type(end) is int and 0 <= end < len(nodes) for pair in pairs for end in pair
    )
    known = set(labels)
    by_place = by_place and (
        key in ("name", "label") or not all(str(end) in known for pair in pairs for end in pair)
    )
    if by_place and len(known) < len(labels):
        labels = list(map(str, range(len(nodes))))
    for label, node in zip(labels, details, strict=True):
        position = node["pos"] if isinstance(node.get("pos"), list) else found.coordinates(node)
        found.vertex(label, node.get("label") or node.get("name"), *position[:2])
    declared = len(found.number)
    for position, pair in enumerate(pairs, 1):
        tail, head = (
            labels[end] if by_place else _label(end, f"the {role} of edge {position}")
            for end, role in zip(pair, ("source", "target"), strict=True)
        )
        found.edge(tail, head, _way(edges[position - 1], Way.FORWARD if directed else Way.BOTH))
    if 0 < declared < len(found.number):
        stranger = excerpt(list(found.number)[declared])
        source.notices.append(
            f"The edges name vertices that are not among the nodes, starting with {stranger}."
        )
    return found.finish(source.notices)


def write(graph: Digraph) -> bytes:
    labels = text_labels(graph)
    nodes = [
        {"id": label, **({"name": name} if name else {}), **dict(zip("xy", point or (), strict=False))}
        for label, (name, point) in zip(labels, vertex_details(graph), strict=True)
    ]
    ends = zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True)
    edges = [{"source": labels[u], "target": labels[v]} for u, v in ends]
    multigraph = graph.has_parallel_edges()
    return document_bytes(
        {"directed": True, "multigraph": multigraph, "graph": {}, "nodes": nodes, "edges": edges}
    )
