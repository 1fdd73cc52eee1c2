"""The one kind of edit: a patch, which names vertices and edges by their ids.

    {"vertices": [{"id": 7, "name": "Quay"}], "edges": [{"id": 9, "isNew": true, "tail": 7, "head": 3}], "gone": [4]}

A vertex may also get a position `at`, and either may get `cells`. What names something that is gone has no effect.
player/editor/sketch.js does the same in the browser, to show an edit at once.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from twoec.app.shared.state.version import Ids, Version, new_id
from twoec.drawing.render.layout import fill_gaps
from twoec.drawing.render.payload import Json
from twoec.errors import GraphError
from twoec.formats.text.wording import excerpt
from twoec.formats.values import number_in, typed_column
from twoec.graph import Arcs, Columns, Digraph, naming
from twoec.graph.columns import column_of
from twoec.graph.earth import lengths_by_the_map


def patched(version: Version, patch: Json) -> Version:
    """The version itself if nothing changes. `patch["order"]` may list the edges in a new order."""
    old, gone = version.graph, set(patch.get("gone", ()))
    vertices = _rows(version.ids.vertices, patch.get("vertices", ()), gone)
    number = {each["id"]: v for v, each in enumerate(vertices)}
    tails, heads = (version.ids.vertices[ends].tolist() for ends in old.arcs[1:])
    edges = [
        each if each["origin"] < 0 else {"tail": tails[each["origin"]], "head": heads[each["origin"]]} | each
        for each in _rows(version.ids.edges, patch.get("edges", ()), gone)
    ]
    edges = [each for each in edges if len({each["tail"], each["head"]} & number.keys()) == 2]
    place = {edge_id: i for i, edge_id in enumerate(patch.get("order", ()))}
    edges.sort(key=lambda each: place.get(each["id"], len(place)))
    arcs = Arcs(
        len(vertices),
        *(np.array([number[each[end]] for each in edges], np.int32) for end in ("tail", "head")),
    )
    vertex_origins, edge_origins = (
        np.array([each["origin"] for each in rows], np.intp) for rows in (vertices, edges)
    )
    labels, names = _names(old, vertices)
    graph = _placed(replace(old.rebuilt(labels, arcs, vertex_origins, edge_origins), names=names), vertices)
    columns = _with_cells(lengths_by_the_map(graph, edge_origins < 0), edges)
    graph = replace(graph, edge_columns=columns, vertex_columns=_with_cells(graph.vertex_columns, vertices))
    ids = Ids(*(np.array([each["id"] for each in rows], np.int64) for rows in (vertices, edges)))
    if _content(graph, ids) != _content(old, version.ids):
        edited = version.edited_to(graph, ids)
        return edited if graph.positions is not None else replace(edited, view_id=new_id())
    return version if np.array_equal(graph.positions, old.positions) else replace(version, graph=graph)  # type: ignore[arg-type]


def _rows(ids: np.ndarray, changes: list[Json], gone: set[int]) -> list[Json]:
    """For each vertex or edge that there will be, its changes and its `origin`: its old number, or -1."""
    rows = {each: {"id": each, "origin": origin} for origin, each in enumerate(ids.tolist())}
    for change in changes:
        if change["id"] in rows or change.get("isNew"):
            rows[change["id"]] = rows.get(change["id"], {"origin": -1}) | change
    return [row for row in rows.values() if row["id"] not in gone]


def _content(graph: Digraph, ids: Ids) -> tuple[object, ...]:
    numbers = [array.tolist() for array in (*ids, *graph.arcs[1:])]
    return numbers, list(map(graph.name, range(graph.n))), graph.edge_columns, graph.vertex_columns


def _names(old: Digraph, vertices: list[Json]) -> tuple[list[Any], list[str] | None]:
    """A new name is the label too, unless the vertex has an id besides what the picture calls it, as on a map."""
    labels = [old.labels[each["origin"]] if each["origin"] >= 0 else None for each in vertices]
    names = [each.get("name") or old.name(each["origin"]) for each in vertices]
    for v, each in enumerate(vertices):
        if "name" in each and (
            labels[v] is None or naming.vertex_title(old, each["origin"]) == str(labels[v])
        ):
            labels[v], taken = None, set(map(str, labels[:v] + labels[v + 1 :]))
            while names[v] in taken:  # the canvas and the edge list may each have given the same name
                names[v] += "′"
            labels[v] = names[v]
    return labels, None if names == list(map(str, labels)) else names


def _placed(graph: Digraph, vertices: list[Json]) -> Digraph:
    """A vertex without a position goes near its neighbours. If most have none, the graph is laid out afresh."""
    points = np.full((graph.n, 2), np.nan) if graph.positions is None else graph.positions.copy()
    floating = np.zeros(graph.n, np.bool_) if graph.floating is None else graph.floating.copy()
    for v, each in enumerate(vertices):
        if "at" in each:
            points[v], floating[v] = each["at"], each.get("floating", False)
    if 2 * np.count_nonzero(is_unplaced := np.isnan(points[:, 0])) > graph.n:
        return replace(graph, positions=None, floating=None)
    points = fill_gaps(graph.arcs, points) if is_unplaced.any() else points
    return replace(graph, positions=points, floating=floating | is_unplaced & floating.any())


def _with_cells(columns: Columns, rows: list[Json]) -> Columns:
    """A cell comes as it was typed, and must fit its column: text would make a column of lengths useless."""
    changed = {}
    for name in dict.fromkeys(name for row in rows for name in row.get("cells", ())):
        values = columns[name].tolist() if name in columns else [None] * len(rows)
        kind = columns[name].dtype.kind if name in columns and columns[name].count() else ""
        for i, row in enumerate(rows):
            if name in row.get("cells", ()):
                values[i] = _value(name, kind, str(row["cells"][name]).strip())
        changed[name] = column_of(values) if kind in ("O", "b") else typed_column(values)
    return Columns({**columns, **changed})


def _value(name: str, kind: str, text: str) -> Any:
    truths = {"true": True, "yes": True, "false": False, "no": False}
    if text and (
        number_in(text) is None if kind in ("i", "f") else kind == "b" and text.lower() not in truths
    ):
        wanted = "yes or no" if kind == "b" else "a number, such as 12.5"
        raise GraphError(f"{excerpt(text)} does not fit the column {excerpt(name)}. Type {wanted}.")
    return truths[text.lower()] if text and kind == "b" else text or None
