"""A graph's columns as the attributes that other programs' formats hold.

A column whose name a format cannot spell, or gives a meaning of its own, is written under a similar name. A note
in a comment records the true one, and `with_true_names` puts it back.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

import numpy as np

from twoec.formats.collecting import LATITUDE, LONGITUDE
from twoec.formats.edges import RawEdges, Way
from twoec.formats.labels import display_names, written_points
from twoec.formats.own.json_columns import written
from twoec.formats.text.source import Source
from twoec.graph import Columns, Digraph
from twoec.graph.geography import is_map

_NOTE = re.compile(rb"twoec-column (edge|vertex) ([\w%.~]++) is ([\w%.~]*+)")
# networkx passes attributes as keyword arguments, beside these of its own.
_OF_NETWORKX = ("self", "node_for_adding", "u_of_edge", "v_of_edge", "u_for_edge", "v_for_edge")

_NAMED = {
    **dict.fromkeys(("directed", "forward"), Way.FORWARD),
    **dict.fromkeys(("undirected", "mutual", "both", "bidirectional"), Way.BOTH),
}
_IF_ONE_WAY = {
    **dict.fromkeys(("true", "1", "yes"), Way.FORWARD),
    **dict.fromkeys(("false", "0", "no"), Way.BOTH),
    **_NAMED,
}
_IF_TWO_WAY = dict.fromkeys(("true", "1", "yes"), Way.BOTH)

_WAYS: dict[str, dict[str, Way]] = {
    **dict.fromkeys(("directed", "isdirect", "isdirected", "is_directed"), _IF_ONE_WAY),
    **dict.fromkeys(("undirected", "bidirectional"), _IF_TWO_WAY),
    **dict.fromkeys(("type", "edge type", "edgetype", "edge_type", "direction"), _NAMED),
}
"""An edge's way, by the name of an attribute and then its value, in lower case. tables/ways.py has a table's."""


class Attribute(NamedTuple):
    name: str
    type: str
    """float, int, bool or any."""
    values: list[Any]
    """As JSON holds them, so infinity is the text Infinity. None is a blank, which NaN becomes too."""


class Dialect(NamedTuple):
    """What a format can do with attributes."""

    is_reserved: Callable[[str, Attribute], bool]
    """Whether the attribute of an "edge" or a "vertex" would be read as something other than data."""
    spelled: Callable[[str], str] = str
    """The nearest name that the format can spell."""
    display: str | None = None
    """The attribute for display names, if the format has no place of its own for them."""
    has_positions: bool = True
    """If not, they are written as the attributes x and y."""


ValueText = Callable[[int, Attribute, Any], str]
"""Writes one value, given the place of its attribute, that attribute, and the value."""


def attributes_of(
    graph: Digraph, dialect: Dialect, y_up: bool = False
) -> tuple[list[Attribute], list[Attribute], list[str]]:
    """The attributes of the vertices and of the edges, and the notes on their names, for a comment.

    The columns that gave the vertices their positions and names are brought up to date. The notes are ASCII,
    without quotes or dashes in a row.
    """
    vertex, notes = _attributes(graph.vertex_columns), list[str]()
    own_places = _update_places(graph, vertex, dialect, y_up)
    vertex = _renamed("vertex", vertex, _update_names(graph, vertex, dialect) + own_places, dialect, notes)
    return vertex, _renamed("edge", _attributes(graph.edge_columns), [], dialect, notes), notes


def _attributes(columns: Columns) -> list[Attribute]:
    return [
        Attribute(name, kind, [None if v == "NaN" else v for v in values] if kind == "float" else values)
        for name, kind, values in map(dict.values, written(columns))
    ]


def attributes_of_whole(graph: Digraph) -> list[Attribute]:
    """The graph's own data, such as its crs, as attributes with one value each."""
    return _attributes(Columns.from_records([graph.users_data()]))


def keys_of(graph: Digraph, name: str = "key") -> Attribute:
    return _attributes(Columns.from_lists({name: graph.distinct_keys()}))[0]


def _find(attributes: list[Attribute], names: Sequence[str]) -> int | None:
    """Where the attribute is that a reader would take: the first of `names` that is there, in any letter case."""
    return next((i for name in names for i, each in enumerate(attributes) if each.name.lower() == name), None)


def _update_places(
    graph: Digraph, attributes: list[Attribute], dialect: Dialect, y_up: bool
) -> list[Attribute]:
    """Puts the current positions into the attributes that hold them, or else returns the x and y to add."""
    if graph.positions is None or not graph.n:
        return []
    has_x = _find(attributes, ["x"]) is not None
    axes = [_find(attributes, names) for names in ((["x"], ["y"]) if has_x else (LONGITUDE, LATITUDE))]
    at = [i for i in axes if i is not None and attributes[i].type in ("int", "float")]
    if len(at) == 2:
        points = written_points(graph, y_up or not has_x)
        old = list(map(list, zip(*(attributes[i].values for i in at), strict=True)))
        was_map = is_map(np.array([point for point in old if None not in point]))
        if has_x and was_map and not is_map(graph.positions):
            return []  # a drawing's pixels must not replace a map's coordinates
        # Unless some vertex is still where its longitude and latitude say, the positions are those of a drawing.
        if has_x or any(map(list.__eq__, old, points)):
            # A graph from networkx may have a crs, and yet be drawn with y growing downwards.
            if old != points and not ("crs" in graph.users_data() and old == [[x, -y] for x, y in points]):
                for axis, i in enumerate(at):
                    attributes[i] = Attribute(attributes[i].name, "float", [point[axis] for point in points])
            return []
    points = written_points(graph, y_up)
    own = [Attribute(name, "float", [point[axis] for point in points]) for axis, name in enumerate("xy")]
    return [] if dialect.has_positions else own


def _update_names(graph: Digraph, attributes: list[Attribute], dialect: Dialect) -> list[Attribute]:
    """Puts the current display names into the attribute that holds them, or else returns the one to add."""
    names = display_names(graph)
    if (i := _find(attributes, ("label", "name"))) is not None:
        name, _, old = attributes[i]
        agrees = [value is not None and str(value) == graph.name(v) for v, value in enumerate(old)]
        # A column in which no vertex has its name is other data, and stays as it is.
        if any(agrees):
            new = [
                value if agrees[v] or (value is None and not names[v]) else graph.name(v)
                for v, value in enumerate(old)
            ]
            attributes[i] = attributes[i] if new == old else Attribute(name, "any", new)
            if not dialect.is_reserved("vertex", attributes[i]):
                return []
    return [Attribute(dialect.display, "any", names)] if dialect.display and any(names) else []


def _renamed(
    owner: str, attributes: list[Attribute], own: list[Attribute], dialect: Dialect, notes: list[str]
) -> list[Attribute]:
    """`own`, and then the attributes under names that are free."""
    taken = {each.name for each in own}
    taken |= {"label"} if "name" in taken else set()  # a reader would show a label in place of the name
    used, renamed = {each.name for each in attributes}, list(own)
    for attribute in attributes:
        name = dialect.spelled(attribute.name)
        while (
            name.lower() in taken
            or name in _OF_NETWORKX
            or (name != attribute.name and name in used)
            or dialect.is_reserved(owner, attribute._replace(name=name))
        ):
            name += "_"
        if name != attribute.name:
            used.add(name)
            words = (quote(word, safe="").replace("-", "%2D") for word in (name, attribute.name))
            notes.append(f"twoec-column {owner} {' is '.join(words)}")
        renamed.append(attribute._replace(name=name))
    return renamed


def way_of(attributes: Mapping[str, Any], usual: Way) -> Way:
    for name, value in attributes.items():
        if (ways := _WAYS.get(name.lower())) and (way := ways.get(str(value).strip().lower())):
            return way
    return usual


def by_arrowheads(at_source: bool, at_target: bool) -> Way:
    """A line without any is undirected."""
    return Way.BOTH if at_source == at_target else Way.FORWARD if at_target else Way.BACK


def turns_edges(attribute: Attribute) -> bool:
    """Whether a reader would take some of its values for the direction of their edges."""
    values = {str(value) for value in attribute.values} if attribute.type != "float" else {"0", "1"}
    return any(way_of({attribute.name: value}, Way.FORWARD) is not Way.FORWARD for value in values)


def rows(attributes: list[Attribute], count: int, text: ValueText) -> Iterator[str]:
    """For each row, the joined texts of its values."""
    for row in range(count):
        yield "".join(
            text(i, each, value)
            for i, each in enumerate(attributes)
            if (value := each.values[row]) is not None
        )


def with_true_names(edges: RawEdges, source: Source) -> RawEdges:
    true_names: dict[bytes, dict[str, str]] = {b"edge": {}, b"vertex": {}}
    for owner, spelled, true in _NOTE.findall(source.data):
        true_names[owner][unquote(spelled)] = unquote(true)

    def restored(columns: Columns, true: dict[str, str]) -> Columns:
        displaced = {true[name] for name in columns if name in true} - true.keys()
        return Columns({true.get(name, name): columns[name] for name in columns if name not in displaced})

    return edges._replace(
        edge_columns=restored(edges.edge_columns, true_names[b"edge"]),
        vertex_columns=restored(edges.vertex_columns, true_names[b"vertex"]),
    )


def lowered(data: Mapping[str, Any]) -> dict[str, Any]:
    return {name.lower(): value for name, value in data.items()}
