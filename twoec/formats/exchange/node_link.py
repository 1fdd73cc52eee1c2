"""Node-link JSON, as networkx and D3 write it, and its near relatives in Cytoscape, vis.js and graphology."""

import json
import re
from typing import Any

from twoec.errors import GraphError
from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.labels import text_labels, vertex_details
from twoec.formats.text.json_text import document_bytes, parse_json
from twoec.formats.text.source import Source
from twoec.formats.text.wording import ONLY_FIRST_GRAPH, excerpt
from twoec.graph import Digraph

_OPENING = re.compile(r"""\s*+(?:\{\s*+["'}]|\[\s*+[\[{\]"]|[\[{]\s*\Z)""")
_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"))
_REMEDY = 'Write it as {"nodes": [{"id": "a"}, …], "links": [{"source": "a", "target": "b"}, …]}.'


def recognise(source: Source, by_name: bool) -> bool:
    return _OPENING.match(source.head) is not None


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """An object's members by their names in lower case, with those that some programs nest."""
    nested = [item[key] for key in ("data", "attributes", "position") if isinstance(item.get(key), dict)]
    return {key.lower(): value for part in (*nested, item) for key, value in part.items()}


def _label(value: Any, where: str) -> str:
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        value = next((value[key] for key in ("id", "name", "index") if key in value), None)
    if value is None or isinstance(value, dict):
        raise GraphError(f"In the JSON, {where} is missing. {_REMEDY}")
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list) else str(value)


def _parts(document: Any, notices: list[str]) -> tuple[list[Any], list[Any], bool]:
    """The nodes, the edges, and whether they are directed."""
    if isinstance(document, list):
        document = {"edges": document}
    if not isinstance(document, dict):
        raise GraphError(f"This JSON holds no graph. {_REMEDY}")
    top = {key.lower(): value for key, value in document.items()}
    if isinstance(graphs := top.get("graphs"), list) and graphs:
        notices += [ONLY_FIRST_GRAPH] * (len(graphs) > 1)
        return _parts(graphs[0], notices)
    nodes, edges = top.get("nodes", top.get("vertices", [])), top.get("links", top.get("edges"))
    if isinstance(nodes, dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
    if edges is None and isinstance(rows := top.get("adjacency"), list) and isinstance(nodes, list):
        rows = [row if isinstance(row, list) else [] for row in rows]
        edges = [[node, head] for node, row in zip(nodes, rows, strict=False) for head in row]
        return nodes, edges, True
    if edges is None and not nodes:
        if isinstance(elements := top.get("elements"), list):
            ends = [isinstance(item, dict) and "source" in _flat(item) for item in elements]
            nodes, edges = (
                [e for e, is_edge in zip(elements, ends, strict=True) if is_edge == kind]
                for kind in (False, True)
            )
        elif isinstance(inner := top.get("elements", top.get("graph")), dict):
            return _parts({"directed": top.get("directed"), **inner}, notices)
        elif document and all(isinstance(heads, list) for heads in document.values()):
            notices.append("The JSON was read as a list of successors for each vertex.")
            nodes, edges = (
                list(document),
                [[tail, head] for tail, heads in document.items() for head in heads],
            )
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise GraphError(f'This JSON has no list of "links" or "edges". {_REMEDY}')
    options = top["options"] if isinstance(top.get("options"), dict) else {}
    return nodes, edges, top.get("directed") not in (False, "false") and options.get("type") != "undirected"


def _ends(edge: Any, position: int) -> tuple[Any, Any]:
    if isinstance(edge, list) and len(edge) >= 2:
        return edge[0], edge[1]
    members = _flat(edge) if isinstance(edge, dict) else {}
    for source, target in _END_NAMES:
        if source in members or target in members:
            return members.get(source), members.get(target)
    raise GraphError(
        f"In the JSON, edge {position} has no source and target: {excerpt(str(edge))}. {_REMEDY}"
    )


def read(source: Source) -> RawEdges:
    nodes, edges, directed = _parts(parse_json(source.utf8), source.notices)
    is_square = len(edges) > 2 and all(isinstance(row, list) and len(row) == len(edges) for row in edges)
    if is_square and all(entry in (0, 1) for row in edges for entry in row):
        raise GraphError("This JSON is an adjacency matrix. Save it as CSV, or as a list of links.")
    found = EdgeCollector()
    details = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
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
        found.edge(tail, head, directed)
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
