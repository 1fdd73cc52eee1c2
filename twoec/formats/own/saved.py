"""twoec's own file: a graph with its positions, display names, start vertex, columns and question.

See docs/formats.md.
"""

from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.labels import text_labels
from twoec.formats.own import json_columns, json_question
from twoec.formats.text.json_text import document_bytes
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph

VERSION = 1


def read(source: Source) -> RawEdges:
    return from_document(source.json)


def _damaged(what: str) -> GraphError:
    return GraphError(f"This saved graph is damaged: {what}. Mend it in an editor, or save the graph again.")


def from_document(document: Any) -> RawEdges:
    if not isinstance(document, dict) or document.get("format") != "twoec":
        raise _damaged('it lacks "format": "twoec"')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise _damaged("it has no version number")
    if version > VERSION:
        raise GraphError(
            f"This graph was saved by a newer twoec, in format version {version}; this one reads up to "
            f"version {VERSION}. Upgrade twoec to open it."
        )
    vertices, edges = document.get("vertices"), document.get("edges")
    if not isinstance(vertices, list) or not isinstance(edges, list):
        raise _damaged('"vertices" and "edges" must be lists')
    keys, graph_data = document.get("edge_keys", [None] * len(edges)), document.get("graph_data", {})
    if not isinstance(keys, list) or len(keys) != len(edges) or not isinstance(graph_data, dict):
        raise _damaged('"edge_keys" needs one key for each edge, and "graph_data" must be an object')
    found = EdgeCollector()
    found.is_multigraph = True  # if the keys are only ids, `graph_data` says so
    for position, vertex in enumerate(vertices, 1):
        label = vertex.get("label") if isinstance(vertex, dict) else None
        if not isinstance(label, str) or label in found.number:
            raise _damaged(f"vertex {position} has no label of its own")
        found.vertex(label, vertex.get("name"), vertex.get("x"), vertex.get("y"))
    for position, edge in enumerate(edges, 1):
        if not isinstance(edge, list) or len(edge) != 2 or not all(_is_among(end, found) for end in edge):
            raise _damaged(f"edge {position} is not a pair of its vertices")
        found.edge(edge[0], edge[1], key=keys[position - 1])
    start = document.get("start")
    if start is not None and not _is_among(start, found):
        raise _damaged(f"its start vertex {excerpt(str(start))} is not among its vertices")
    floating = np.array([vertex.get("floating") is True for vertex in vertices], bool)
    try:
        edge_columns = json_columns.columns_in(document, "edge_columns", len(edges))
        vertex_columns = json_columns.columns_in(document, "vertex_columns", len(vertices))
        question = json_question.mark_in(document, found.number)
    except GraphError as error:
        raise _damaged(str(error)) from None
    return found.finish([], False, json_columns.plain(graph_data) | question)._replace(
        start=None if start is None else found.number[start],
        is_saved=True,
        floating=floating if floating.any() else None,
        edge_columns=edge_columns,
        vertex_columns=vertex_columns,
    )


def _is_among(label: Any, found: EdgeCollector) -> bool:
    return isinstance(label, str) and label in found.number


def plain_numbers(values: list[float]) -> list[float]:
    return [int(value) if value % 1 == 0 else value for value in values]


def to_document(graph: Digraph) -> dict[str, Any]:
    labels = text_labels(graph, keeps_spellings=True)
    vertices: list[dict[str, Any]] = [{"label": label} for label in labels]
    for v, name in enumerate(graph.names or ()):
        vertices[v]["name"] = name
    if graph.positions is not None:
        for vertex, point in zip(vertices, graph.positions.tolist(), strict=True):
            vertex["x"], vertex["y"] = plain_numbers(point)
        for v in [] if graph.floating is None else np.flatnonzero(graph.floating).tolist():
            vertices[v]["floating"] = True
    ends = np.array(labels, object)[np.column_stack([graph.arcs.tail, graph.arcs.head])]
    start = labels[graph.start] if labels else None
    return {
        "format": "twoec",
        "version": VERSION,
        "start": start,
        "vertices": vertices,
        "edges": ends.tolist(),
        **json_columns.members_of(graph),
        **json_question.members_of(graph, labels),
    }


def write(graph: Digraph) -> bytes:
    return document_bytes(to_document(graph))
