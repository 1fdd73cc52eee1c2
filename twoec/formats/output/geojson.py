"""GeoJSON (RFC 7946), which a GIS opens as a layer: a line for each edge, or a point for each vertex."""

import math
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.output.table import Table, plain_values
from twoec.formats.tables.geojson import FEATURE_ID
from twoec.formats.text.json_text import document_bytes
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.graph.earth import edge_courses, geometry_column, vertex_places


def records(table: Table, without: str | None = None) -> list[dict[str, Any]]:
    """Each row as an object that JSON can hold. It has no number for infinity, which becomes text."""
    columns = {
        name: [str(value) if value in (math.inf, -math.inf) else value for value in plain_values(column)]
        for name, column in table.columns.items()
        if name != without
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def write_table(table: Table) -> bytes:
    graph, kind = table.graph, "Point" if table.of_vertices else "LineString"
    every = vertex_places(graph) if table.of_vertices else edge_courses(graph)
    shapes = [every[item] for item in table.items.tolist()]
    if any(np.isnan(shape).any() for shape in shapes):
        raise _unplaced(graph)
    features, rows = [], records(table, without=geometry_column(graph.edge_columns))
    for shape, properties in zip(shapes, rows, strict=True):
        own = properties.pop(FEATURE_ID, properties.get("id"))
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
    return write_table(Table.of_edges(graph))
