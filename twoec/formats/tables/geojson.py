"""GeoJSON as a table: a row for each feature, and a column for each property, for the id and for the geometry."""

import json
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.output import table as output
from twoec.formats.readings import VertexTable
from twoec.formats.tables.header import Parts
from twoec.formats.tables.rows import SAMPLE_ROWS, Grid, Row
from twoec.formats.tables.table import Table
from twoec.formats.text import limits
from twoec.formats.text.json_text import document_bytes
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.graph.earth import edge_courses, geometry_column, line_text, vertex_places
from twoec.stopping import checked

_FEATURE_ID = "feature id"
"""The column of the features' own ids, if a property has taken the name `id`."""


def _geometry(feature: dict[str, Any]) -> str | None:
    """A point or a line in Well-Known Text, as other tables hold it."""
    geometry = feature.get("geometry") or {}
    kind, points = geometry.get("type"), geometry.get("coordinates")
    if kind == "Point" and points:
        return f"POINT ({float(points[0])!r} {float(points[1])!r})"
    if kind not in ("LineString", "MultiLineString") or not points:
        return None
    parts = [points] if kind == "LineString" else points
    return line_text([[(float(point[0]), float(point[1])) for point in part] for part in parts])


def _records(source: Source) -> list[dict[str, Any]]:
    document = source.json
    try:
        features = document["features"]
        records = [{**(each.get("properties") or {})} for each in features]
        ids = [each.get("id") for each in features]
        is_taken = any(record.get("id", own) != own for record, own in zip(records, ids, strict=True))
        for record, feature, own in checked(zip(records, features, ids, strict=True)):
            record |= {} if own is None else {_FEATURE_ID if is_taken else "id": own}
            record |= {"geometry": text} if (text := _geometry(feature)) else {}
    except (TypeError, LookupError, AttributeError, OverflowError, ValueError):
        raise GraphError("This GeoJSON is not a collection of sound features. Export it again.") from None
    return records


def _cell(value: Any) -> str:
    return "" if value is None else json.dumps(value) if isinstance(value, bool | list | dict) else str(value)


def _table(records: list[dict[str, Any]]) -> Table:
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_cells(len(names) * len(records))
    values = {i: [record.get(name) for record in records] for i, name in enumerate(names)}
    rows = [
        Row(line, list(map(_cell, row))) for line, row in enumerate(zip(*values.values(), strict=True), 1)
    ]
    parts = Parts([], Row(0, names), rows[:SAMPLE_ROWS])
    return Table(parts, lambda _: Grid.of_rows(rows), values=values, row_name="Feature")


def _is_point(record: dict[str, Any]) -> bool:
    return str(record.get("geometry")).startswith("POINT")


def points(source: Source) -> Table:
    return _table(list(filter(_is_point, _records(source))))


def table(source: Source) -> Table:
    """Of the features that are no points, since a map's file may hold its junctions too."""
    records = _records(source)
    if records and all(map(_is_point, records)):
        raise VertexTable
    return _table([record for record in records if not _is_point(record)])


def read(source: Source) -> RawEdges:
    return table(source).edges(source)


def write_table(table: output.Table) -> bytes:
    """As RFC 7946 asks: a line for each edge, or a point for each vertex."""
    graph, kind = table.graph, "Point" if table.of_vertices else "LineString"
    every = vertex_places(graph) if table.of_vertices else edge_courses(graph)
    shapes = [every[item] for item in table.items.tolist()]
    if any(np.isnan(shape).any() for shape in shapes):
        raise _unplaced(graph)
    features, rows = [], table.records(without=geometry_column(graph.edge_columns))
    for shape, properties in zip(shapes, rows, strict=True):
        own = properties.pop(_FEATURE_ID, properties.get("id"))
        opening = {"type": "Feature"} if own is None else {"type": "Feature", "id": own}
        geometry = {"type": kind, "coordinates": shape.tolist()}
        features.append({**opening, "geometry": geometry, "properties": properties})
    return document_bytes({"type": "FeatureCollection", "features": features})


def _unplaced(graph: Digraph) -> GraphError:
    lost = np.isnan(vertex_places(graph)[:, 0])
    what = "this graph" if lost.all() else f"the vertex {excerpt(graph.name(int(lost.argmax())))}"
    return GraphError(
        f"GeoJSON needs longitude and latitude in degrees, and {what} has none. Use a file whose vertices have lon "
        "and lat, or whose edges have a geometry; or save it as CSV. A projection's metres must be converted first."
    )


def write(graph: Digraph) -> bytes:
    return write_table(output.Table.of_edges(graph))
