"""Node-link JSON, as networkx and D3 write it, and its near relatives in Cytoscape, vis.js and graphology."""

import json
from collections.abc import Collection
from functools import partial
from typing import Any

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges, Way
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect
from twoec.formats.exchange.json_shapes import NESTS, REMEDY, flat, names_of_ends, parts_of
from twoec.formats.labels import numerals, text_labels
from twoec.formats.own.json_columns import plain
from twoec.formats.text.json_text import document_bytes
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.formats.values import value_names
from twoec.graph import Digraph
from twoec.stopping import checked

_IDS = ("id", "key", "name", "label")
"""The members that may identify a node. The first that all nodes have does."""


def _label(value: Any, where: str) -> str:
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        value = next((value[key] for key in ("id", "name", "index") if key in value), None)
    if value is None or isinstance(value, dict):
        raise GraphError(f"In the JSON, {where} is missing. {REMEDY}")
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list) else str(value)


def _data(item: dict[str, Any], used: Collection[str]) -> dict[str, Any]:
    """The members that are data, given the names of those that were `used` as the id or the ends."""
    nested = {key: item[key] for key in NESTS if isinstance(item.get(key), dict)}
    data = {**nested.get("data", {}), **nested.get("attributes", {})}
    own = {name: value for name, value in item.items() if name not in nested}
    # Where the id or the ends are nested too, as in Cytoscape, the members around them only say how to draw.
    is_wrapped = any(name in data and name not in own for name in used)
    outer, inner = (data, {}) if is_wrapped else (own, data)
    return inner | {name: value for name, value in outer.items() if name not in used}


def _parts(edge: Any, position: int) -> tuple[Any, Any, dict[str, Any], Any]:
    """An edge's source, target and data, and its key if it is an array that has one."""
    if isinstance(edge, list) and len(edge) >= 2:
        source, target, *rest = edge
        if rest and isinstance(rest[-1], dict) and len(rest) <= 2:
            return source, target, dict(rest[-1]), rest[0] if len(rest) == 2 else None
        values = zip(value_names(len(rest)), rest, strict=True)
        return source, target, {name: value for name, value in values if value is not None}, None
    if isinstance(edge, dict):
        members = flat(edge)
        # Attributes that are nested may have the same names as the ends.
        if names := names_of_ends(tuple(edge)) or names_of_ends(tuple(members)):
            return members[names[0]], members[names[1]], _data(edge, (*names, "arrows")), None
        if "source" in members or "target" in members:
            return members.get("source"), members.get("target"), {}, None
    raise GraphError(f"In the JSON, edge {position} has no source and target: {excerpt(str(edge))}. {REMEDY}")


def _way(edge: Any, usual: Way) -> Way:
    members = flat(edge) if isinstance(edge, dict) else edge[-1] if isinstance(edge[-1], dict) else {}
    arrows = members.get("arrows")  # vis.js
    if isinstance(arrows, dict):
        arrows = " ".join(
            end for end, on in arrows.items() if (on.get("enabled", True) if isinstance(on, dict) else on)
        )
    if isinstance(arrows, str) and "middle" not in arrows:
        return shared.by_arrowheads("from" in arrows, "to" in arrows)
    return shared.way_of(members, usual)


def read(source: Source) -> RawEdges:
    found = EdgeCollector()
    nodes, edges, directed, found.is_multigraph, about = parts_of(source.json, source)
    details = [flat(node) if isinstance(node, dict) else {"id": node} for node in checked(nodes)]
    shared_keys = (key for key in _IDS if details and all(key in node for node in details))
    key, labels = next(shared_keys, ""), numerals(len(nodes), 0)
    if key:
        labels = [_label(node[key], f"the {key} of node {v}") for v, node in enumerate(details, 1)]
    parts = [_parts(edge, position) for position, edge in enumerate(checked(edges), 1)]
    every_end, known = [end for edge in parts for end in edge[:2]], set(labels)
    # Older D3 files give each end as a place in the list of nodes.
    by_place = bool(parts) and all(type(end) is int and 0 <= end < len(nodes) for end in every_end)
    by_place = by_place and (key in ("name", "label") or not known.issuperset(map(str, every_end)))
    if by_place and len(known) < len(labels):
        labels = numerals(len(nodes), 0)
    for label, node, given in zip(labels, details, nodes, strict=True):
        position = node["pos"] if isinstance(node.get("pos"), list) else found.coordinates(node)
        # A name or a label is data, even where it serves as the id.
        used = [key] * (key in ("id", "key")) + ["pos"] * (position is node.get("pos"))
        data = _data(given, used) if isinstance(given, dict) else None
        x, y = [*position, None, None][:2]
        found.vertex(label, node.get("label") or node.get("name"), x, y, data)
    declared = len(found.number)
    for position, (*ends, data, edge_key) in enumerate(parts, 1):
        tail, head = (
            labels[end] if by_place else _label(end, f"the {role} of edge {position}")
            for end, role in zip(ends, ("source", "target"), strict=True)
        )
        if found.is_multigraph and edge_key is None:
            edge_key = data.pop("key", None)
        way = _way(edges[position - 1], Way.FORWARD if directed else Way.BOTH)
        found.edge(tail, head, way, data, edge_key)
    if 0 < declared < len(found.number):
        stranger = (
            f"vertices that are not among the nodes, starting with {excerpt([*found.number][declared])}"
        )
        # Ends that count the nodes from 1, or that match none, are not further vertices but another way to name them.
        if not key or known.isdisjoint(map(str, every_end)):
            raise GraphError(f"In the JSON, the edges name {stranger}. {REMEDY}")
        source.notices.append(f"The edges name {stranger}.")
    about = plain(about) if isinstance(about, dict) else {}
    graph_data = {name: value for name, value in about.items() if not str(value).startswith("twoec-column ")}
    return shared.with_true_names(found.finish(source.notices, None, graph_data), source)


def _is_reserved(owner: str, attribute: Attribute, has_keys: bool) -> bool:
    name, _, values = attribute
    if name in NESTS:
        return any(isinstance(value, dict) for value in values)
    if name == "format":  # as a saved graph is marked
        return "twoec" in values
    if owner == "vertex":
        return name == "id" or (name.lower() == "pos" and any(isinstance(value, list) for value in values))
    is_an_end_or_key = name in ("source", "target") or (has_keys and name == "key")
    return is_an_end_or_key or name.lower() == "arrows" or shared.turns_edges(attribute)


def write(graph: Digraph) -> bytes:
    labels, multigraph = text_labels(graph), graph.needs_multigraph()
    dialect = Dialect(partial(_is_reserved, has_keys=multigraph), display="name", has_positions=False)
    vertex, edge, notes = shared.attributes_of(graph, dialect)
    if multigraph and graph.edge_keys is not None:
        edge.insert(0, shared.keys_of(graph))
    nodes = [{"id": label} for label in labels]
    ends = zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True)
    edges = [{"source": labels[u], "target": labels[v]} for u, v in ends]
    for items, attributes in ((nodes, vertex), (edges, edge)):
        for name, _, values in attributes:
            for item, value in zip(items, values, strict=True):
                if value is not None:
                    item[name] = value
    opening = {"directed": True, "multigraph": multigraph, "graph": plain(graph.users_data())}
    opening |= {"comment": "; ".join(notes)} if notes else {}
    return document_bytes(opening | {"nodes": nodes, "edges": edges})
