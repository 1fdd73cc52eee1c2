"""Where a graph lies on the Earth: its vertices' longitudes and latitudes, and the course of each edge."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from twoec.graph.arcs import Arcs
from twoec.graph.columns import Columns, plain_name
from twoec.graph.digraph import Digraph
from twoec.graph.geography import are_degrees, is_map

_EAST, _NORTH = "(?:lon|lng|long|longitude)", "(?:lat|latitude)"
_AT_TAIL, _AT_HEAD = "(?:from|source|src|start|origin|u|1)", "(?:to|target|dst|end|dest|destination|v|2)"
_LINE = re.compile(
    r"\s*(?:SRID=\d+;)?\s*(?:MULTI)?LINESTRING\s*Z?M?\s*\((.*)\)\s*", re.IGNORECASE | re.DOTALL
)
_WIDEST_UNNAMED = 5
"""In degrees. Numbers that are not called longitude and latitude, and spread further, are a drawing's pixels."""

_LENGTH = re.compile(
    "(?:shape|st|seg|segment|edge|link|arc|road|street|way|total)?(?:length|leng?|dist|distance)(?:in)?"
    "(?P<unit>k?m|ft|feet|mi|miles|(?:kilo)?met(?:re|er)s)?|(?P<alone>km|feet|miles|met(?:re|er)s)"
)
_METRES_IN_A_DEGREE = 111_195
_UNITS_IN_A_METRE = np.array([1, 1 / 1000, 1 / 0.3048, 1 / 1609.344])

Point = tuple[float, float]


def is_line(geometry: Any) -> bool:
    return _LINE.match(str(geometry)) is not None


def parts_of_line(geometry: Any) -> list[list[Point]]:
    """The points of a line in Well-Known Text, which is also how a shapely line prints. Empty for anything else."""
    if line := _LINE.fullmatch(str(geometry)):
        with suppress(ValueError):
            parts = [
                [point.split()[:2] for point in part.strip("() \n").split(",")]
                for part in re.split(r"\)\s*,", line[1])
            ]
            return [[(float(x), float(y)) for x, y in part] for part in parts if len(part) > 1]
    return []


def line_text(parts: Sequence[Sequence[Point]]) -> str:
    texts = [f"({', '.join(f'{x!r} {y!r}' for x, y in part)})" for part in parts]
    return f"LINESTRING {texts[0]}" if len(texts) == 1 else f"MULTILINESTRING ({', '.join(texts)})"


def reversed_line(geometry: Any) -> Any:
    """A line from its other end, as text or as a shapely line, with any heights. Any other value stays."""
    if not (line := _LINE.fullmatch(str(geometry))):
        return geometry
    if not isinstance(geometry, str):
        return geometry.reverse()
    points = ["(" * (")" in each) + each.strip("() \n") + ")" * ("(" in each) for each in line[1].split(",")]
    return f"{geometry[: line.start(1)]}{', '.join(points[::-1])})"


def _look_like_degrees(points: np.ndarray) -> bool:
    return are_degrees(points) and np.ptp(points, axis=0).max() < _WIDEST_UNNAMED


def _in_range(points: np.ndarray) -> np.ndarray:
    return np.asarray((np.abs(points) <= (180, 90)).all(axis=1))


def _known(points: np.ndarray) -> np.ndarray:
    return np.asarray(points[~np.isnan(points).any(axis=1)])


def _degrees(columns: Columns, end: str = "", has_crs: bool = False) -> np.ndarray | None:
    """Columns called x and y may hold a drawing's pixels, so they count only with a `crs`, or as a small map."""
    east, north, x, y = (
        f"(?:{end}|stop){axis}|{axis}{end}" for axis in (_EAST, _NORTH, "x(?:coord)?", "y(?:coord)?")
    )
    if (points := columns.points(east, north)) is not None:
        return points
    points = columns.points(x, y)
    return points if points is not None and (has_crs or _look_like_degrees(_known(points))) else None


def geometry_column(columns: Columns) -> str | None:
    texts = ((name, column) for name, column in columns.items() if column.dtype == object)
    return next((name for name, column in texts if any(map(is_line, column.compressed()[:100]))), None)


def _course(geometry: Any) -> np.ndarray | None:
    """None unless the geometry is a line in degrees."""
    points = np.array([point for part in parts_of_line(geometry) for point in part])
    return points if len(points) and _in_range(points).all() else None


def _own_courses(graph: Digraph) -> list[np.ndarray | None]:
    name = geometry_column(graph.edge_columns)
    return [None] * graph.m if name is None else list(map(_course, graph.edge_columns[name].tolist()))


def _places(graph: Digraph, courses: list[np.ndarray | None]) -> np.ndarray:
    places, (_, tail, head) = np.full((graph.n, 2), np.nan), graph.arcs

    def fill(vertices: np.ndarray, points: np.ndarray | None) -> None:
        if points is not None:
            wanted = np.isnan(places[vertices, 0]) & _in_range(points)
            places[vertices[wanted]] = points[wanted]

    has_crs = "4326" in str(graph.users_data().get("crs"))
    fill(np.arange(graph.n), _degrees(graph.vertex_columns, has_crs=has_crs))
    if graph.positions is not None and _look_like_degrees(graph.positions):
        placed = np.arange(graph.n) if graph.floating is None else np.flatnonzero(~graph.floating)
        fill(placed, graph.positions[placed] * (1, -1) + 0.0)
    fill(tail, _degrees(graph.edge_columns, _AT_TAIL))
    fill(head, _degrees(graph.edge_columns, _AT_HEAD))
    fill(np.arange(graph.n), _by_lines(graph.arcs, courses))
    return places


def _by_lines(arcs: Arcs, courses: Sequence[Any]) -> np.ndarray:
    """Each vertex lies at the end that the lines of its edges have most often in common, or else at NaN.

    Both directions of a street may share one line, so a line's ends alone do not say which is the tail's.
    """
    places, (_, tail, head) = np.full((arcs.n, 2), np.nan), arcs
    votes: dict[int, dict[tuple[float, ...], float]] = {}
    for u, v, course in zip(tail.tolist(), head.tolist(), courses, strict=True):
        if course is not None:
            first, last = tuple(course[0]), tuple(course[-1])
            for vertex, likelier, other in ((u, first, last), (v, last, first)):
                tally = votes.setdefault(vertex, {})
                tally[likelier], tally[other] = tally.get(likelier, 0) + 1.001, tally.get(other, 0) + 1
    for vertex, tally in votes.items():
        places[vertex] = max(tally, key=tally.__getitem__)
    return places


def positions_by_lines(arcs: Arcs, columns: Columns) -> np.ndarray | None:
    """Positions to draw the vertices at, in the units of the edges' lines, if those place every vertex."""
    name = geometry_column(columns)
    lines = map(parts_of_line, [None] * arcs.m if name is None else columns[name].tolist())
    places = _by_lines(arcs, [(parts[0][0], parts[-1][-1]) if parts else None for parts in lines])
    return places * (1, -1) + 0.0 if np.isfinite(places).all() else None


def vertex_places(graph: Digraph) -> np.ndarray:
    """Each vertex's longitude and latitude, or NaN where neither its data nor its edges' say."""
    return _places(graph, _own_courses(graph))


def edge_courses(graph: Digraph) -> list[np.ndarray]:
    """Each edge's points from tail to head: the file's own geometry, or else its two ends, which may be NaN."""
    own = _own_courses(graph)
    places, courses = _places(graph, own), []
    for course, u, v in zip(own, graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True):
        ends = places[[u, v]]
        if course is not None and np.abs(course[[-1, 0]] - ends).sum() < np.abs(course[[0, -1]] - ends).sum():
            course = course[::-1]
        courses.append(ends if course is None else course)
    return courses


def spans(graph: Digraph) -> np.ndarray:
    """The metres from each edge's tail to its head, in a straight line. NaN where the graph is no map."""
    points = vertex_places(graph)
    if not np.isnan(points).all():
        points = points * (np.cos(np.radians(np.nanmean(points[:, 1]))), 1) * _METRES_IN_A_DEGREE
    elif graph.positions is not None and is_map(graph.positions) and not are_degrees(graph.positions):
        points = graph.positions
    return np.asarray(np.hypot(*(points[graph.arcs.tail] - points[graph.arcs.head]).T))


def units_in_a_metre(column: np.ma.MaskedArray, metres: np.ndarray) -> float | None:
    """For a column of lengths that agree with the edges' `spans` as metres, kilometres, feet or miles."""
    known = (metres > 0) & ~np.ma.getmaskarray(column)
    ratio = np.median(column.data[known] / metres[known]) if known.any() else 0
    return next((float(unit) for unit in _UNITS_IN_A_METRE if 0.9 < ratio / unit < 1.5), None)


def is_length(column: str) -> bool:
    """By the whole name, such as `Shape_Length` or `length (km)`, so that `speed_km_h` is none."""
    return _LENGTH.fullmatch(plain_name(column)) is not None


def is_in_metres(graph: Digraph, column: str) -> bool:
    """Whether a length's name says so or, if it has no unit, its values agree with the longitudes and latitudes.

    A projected map does not tell, as it may be in feet.
    """
    if not (name := _LENGTH.fullmatch(plain_name(column))):
        return False
    if unit := name["unit"] or name["alone"]:
        return unit in ("m", "metres", "meters")
    is_placed = not np.isnan(vertex_places(graph)).all()
    return is_placed and units_in_a_metre(graph.edge_columns[column], spans(graph)) == 1


def lengths_by_the_map(graph: Digraph, is_new: np.ndarray) -> Columns:
    """The edges' columns, in which each new edge has its straight length wherever the others have theirs."""
    columns = dict(graph.edge_columns)
    names = [name for name in columns if is_length(name) and columns[name].dtype.kind in "if"]
    metres = spans(graph) if names and is_new.any() else np.full(graph.m, np.nan)
    for name in names:
        if unit := units_in_a_metre(column := columns[name], metres):
            lengths = np.nan_to_num(metres * unit).round(0 if column.dtype.kind == "i" else 3)
            columns[name] = np.ma.where(is_new & (metres >= 0), lengths.astype(column.dtype), column)
    return Columns(columns)


def _places_in(graph: Digraph) -> np.ndarray | None:
    """From the vertices' columns alone, in degrees or in a projection's metres."""
    points = graph.vertex_columns.points(f"{_EAST}|x(?:coord)?", f"{_NORTH}|y(?:coord)?")
    return points if points is not None and is_map(_known(points)) else None


def with_places_as_columns(graph: Digraph) -> Digraph:
    """A map whose positions are about to be replaced by a drawing's keeps them as data."""
    if graph.positions is None or not is_map(graph.positions) or _places_in(graph) is not None:
        return graph
    names = ("lon", "lat") if are_degrees(graph.positions) else ("x", "y")
    places = dict(zip(names, (graph.positions * (1, -1) + 0.0).T, strict=True))
    return replace(graph, vertex_columns=Columns({**graph.vertex_columns, **places}))


def on_its_map(graph: Digraph) -> Digraph:
    """A map that is shown in another layout, with its vertices at their places again, if all have one."""
    points = None if graph.positions is None or is_map(graph.positions) else _places_in(graph)
    if points is None or np.isnan(points).any():
        return graph
    return replace(graph, positions=points * (1, -1) + 0.0, floating=None)
