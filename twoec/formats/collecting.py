"""Gathering the vertices and edges of a format that lists them one by one."""

import re
from array import array
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from twoec.formats.edges import RawEdges, Way
from twoec.formats.labels import require_unicode
from twoec.formats.text import limits
from twoec.formats.values import typed_column
from twoec.graph import Columns
from twoec.graph.columns import column_of
from twoec.graph.digraph import KEYS_ARE_IDS
from twoec.graph.geography import is_map

Data = Mapping[str, Any] | None

_FARTHEST = 1e12
_ITEMS_A_CHECK = 1000
"""Limits are checked, and a reading can be cancelled, after so many vertices or edges."""
_WHOLE = re.compile(r"0|[1-9][0-9]{0,17}")
LONGITUDE, LATITUDE = ("lon", "lng", "long", "longitude"), ("lat", "latitude")


def typed_key(text: Any) -> Any:
    """An edge's key, which is a number if it is written as one, as in networkx."""
    return int(text) if isinstance(text, str) and _WHOLE.fullmatch(text) else text


def with_column(edges: RawEdges, name: str, cells: Sequence[str | None]) -> RawEdges:
    """With a column that has one cell for each edge, unless all of them are blank."""
    return edges._replace(edge_columns=Columns({name: typed_column(cells)})) if any(cells) else edges


class _ColumnCollector:
    """Gathers the data of edges or vertices. Blanks take no room until the size of the table is known to be fine."""

    def __init__(self) -> None:
        self._filled: dict[str, dict[int, Any]] = {}

    def put(self, row: int, data: Mapping[str, Any]) -> None:
        for name, value in data.items():
            if name not in self._filled:
                limits.check_cells((len(self._filled) + 1) * (row + 1))
                self._filled[name] = {}
            if value is not None:
                self._filled[name][row] = float(value) if isinstance(value, float) else value

    def finish(self, count: int, defaults: Mapping[str, Any]) -> Columns:
        names = dict.fromkeys([*self._filled, *defaults] if count else self._filled)
        limits.check_cells(len(names) * count)
        columns = {}
        for name in names:
            filled = self._filled.get(name, {})
            # The rows without a value of their own share the default, which may be a blank.
            origins = np.full(count, len(filled))
            origins[list(filled)] = np.arange(len(filled))
            default = [defaults.get(name)] if len(filled) < count else []
            columns[name] = typed_column([*filled.values(), *default])[origins]
        return Columns(columns)


class EdgeCollector:
    """Gathers the vertices and edges of a format that declares them one by one.

    Data may be given as text: a column whose texts are all numbers becomes a column of numbers.
    """

    def __init__(self) -> None:
        self.number: dict[str, int] = {}
        self._ends = array("i")
        self._names: dict[int, str] = {}
        self._points: dict[int, tuple[float, float]] = {}
        self._edge_data, self._vertex_data = _ColumnCollector(), _ColumnCollector()
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        """By column, the value of a node or an edge that has none of its own."""
        self._keys: list[Any] = []
        self.is_multigraph = False
        """Whether the file says that its keys are a multigraph's. If not, keys that all differ are just ids."""
        self._ways = array("B")
        self.y_up: bool | None = None
        """Whether the file's y grows upwards. If None, it does just when the coordinates look like a map's."""

    def coordinates(self, attributes: Mapping[str, Any]) -> tuple[Any, Any]:
        """The x and y, or else the longitude and latitude, among a vertex's attributes (named in lower case)."""
        if "x" in attributes or attributes.keys().isdisjoint(LONGITUDE):
            return attributes.get("x"), attributes.get("y")
        east, north = (
            next((attributes[name] for name in names if name in attributes), None)
            for names in (LONGITUDE, LATITUDE)
        )
        if east is None or north is None:
            return None, None
        self.y_up = True
        return east, north

    def vertex(self, label: str, name: Any = None, x: Any = None, y: Any = None, data: Data = None) -> None:
        """A name that is not text, and coordinates that are not finite numbers, are left out."""
        v = self.number.setdefault(label, len(self.number))
        if not v % _ITEMS_A_CHECK:
            limits.check_vertices(v)
        if isinstance(name, str) and name and name != label:
            self._names[v] = name
        if x is not None:
            with suppress(TypeError, ValueError, OverflowError):
                if abs(float(x)) + abs(float(y)) < _FARTHEST:
                    self._points[v] = float(x), float(y)
        if data:
            self._vertex_data.put(v, data)

    def edge(self, tail: str, head: str, way: Way = Way.FORWARD, data: Data = None, key: Any = None) -> None:
        """`key` is the id that the file gives the edge, or a multigraph's key."""
        number, e = self.number, len(self._ways)
        if not e % _ITEMS_A_CHECK:
            limits.check_edges(e)
        if data:
            self._edge_data.put(e, data)
        self._ends.append(number.setdefault(tail, len(number)))
        self._ends.append(number.setdefault(head, len(number)))
        self._ways.append(way)
        self._keys.append(key)

    @property
    def edge_count(self) -> int:
        return len(self._ways)

    def finish(self, notices: list[str], y_up: bool | None = None, graph_data: Data = None) -> RawEdges:
        labels, ends = list(self.number), np.array(self._ends, np.int32)
        positions = None
        if labels and len(self._points) == len(labels):
            positions = np.array([self._points[v] for v in range(len(labels))])
            y_up = self.y_up if y_up is None else y_up
            positions = positions * (1, -1 if (is_map(positions) if y_up is None else y_up) else 1) + 0.0
        elif self._points:
            notices.append("Only some vertices have positions, so the positions were ignored.")
        names = [self._names.get(v, label) for v, label in enumerate(labels)] if self._names else None
        require_unicode(labels + (names or []))
        keys = None
        if self._keys.count(None) < len(self._keys):
            given = [str(key) if isinstance(key, list | dict) else key for key in self._keys]
            keys = column_of(given)
            if not self.is_multigraph and len(set(given) - {None}) == keys.count():
                graph_data = {**(graph_data or {}), KEYS_ARE_IDS: True}
        return RawEdges(
            labels,
            ends[0::2],
            ends[1::2],
            ways=np.array(self._ways, np.uint8),
            is_declared=True,
            positions=positions,
            names=names,
            edge_columns=self._edge_data.finish(self.edge_count, self.defaults["edge"]),
            vertex_columns=self._vertex_data.finish(len(labels), self.defaults["node"]),
            keys=keys,
            graph_data=graph_data or None,
        )
