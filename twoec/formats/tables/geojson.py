"""GeoJSON as a table: a row for each feature, and a column for each property, for the id and for the geometry."""

import json
from typing import Any

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.readings import VertexTable
from twoec.formats.tables.header import Parts
from twoec.formats.tables.rows import SAMPLE_ROWS, Grid, Row
from twoec.formats.tables.table import Table
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.graph.earth import line_text
from twoec.stopping import checked

FEATURE_ID = "feature id"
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
    try:
        features = source.json["features"]
        records = [{**(each.get("properties") or {})} for each in features]
        ids = [each.get("id") for each in features]
        is_taken = any(record.get("id", own) != own for record, own in zip(records, ids, strict=True))
        for record, feature, own in checked(zip(records, features, ids, strict=True)):
            record |= {} if own is None else {FEATURE_ID if is_taken else "id": own}
            record |= {"geometry": text} if (text := _geometry(feature)) else {}
    except (TypeError, LookupError, AttributeError, OverflowError, ValueError) as error:
        if isinstance(error, GraphError):
            raise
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
