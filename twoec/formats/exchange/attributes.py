"""A graph's columns as the attributes, or the one weight, that other programs' formats hold.

A column whose name a format cannot spell, or gives a meaning of its own, is written under a similar name. A note
in a comment records the true one, and `with_true_names` puts it back.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

import numpy as np

from twoec.formats.collecting import LATITUDE, LONGITUDE
from twoec.formats.direction import Way, way_of
from twoec.formats.edges import RawEdges
from twoec.formats.labels import PERCENT_LABEL, vertex_details
from twoec.formats.own.json_columns import written
from twoec.formats.tables.freeform import unescaped
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import check_count
from twoec.graph import Columns, Digraph
from twoec.graph.geography import is_map
from twoec.graph.keys import distinct_keys, users_data

_NOTE = re.compile(rb"twoec-column (edge|vertex) ([\w%.~]++) is ([\w%.~]*+)")
# networkx passes attributes as keyword arguments, beside these of its own.
_OF_NETWORKX = ("self", "node_for_adding", "u_of_edge", "v_of_edge", "u_for_edge", "v_for_edge")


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


class Attributes(NamedTuple):
    vertex: list[Attribute]
    edge: list[Attribute]
    notes: list[str]
    """For comments. They are ASCII, without quotes or dashes in a row."""


def attributes_of(graph: Digraph, dialect: Dialect, y_up: bool = False) -> Attributes:
    """The columns, with those that gave the vertices their positions and names brought up to date."""
    vertex, edge = _attributes(graph.vertex_columns), _attributes(graph.edge_columns)
    vertex, own_places = _placed(graph, vertex, dialect, y_up)
    vertex, own_names = _named(graph, vertex, dialect)
    notes: list[str] = []
    vertex = _renamed("vertex", vertex, own_names + own_places, dialect, notes)
    return Attributes(vertex, _renamed("edge", edge, [], dialect, notes), notes)


def _attributes(columns: Columns) -> list[Attribute]:
    return [
        Attribute(name, kind, [None if v == "NaN" else v for v in values] if kind == "float" else values)
        for name, kind, values in map(dict.values, written(columns))
    ]


def attributes_of_whole(graph: Digraph) -> list[Attribute]:
    """The graph's own data, such as its crs, as attributes with one value each."""
    return _attributes(Columns.from_records([users_data(graph)]))


def keys_of(graph: Digraph, name: str = "key") -> Attribute:
    return _attributes(Columns.from_lists({name: distinct_keys(graph)}))[0]


def _find(attributes: list[Attribute], names: Sequence[str]) -> int | None:
    """Where the attribute is that a reader would take: the first of `names` that is there, in any letter case."""
    return next((i for name in names for i, each in enumerate(attributes) if each.name.lower() == name), None)


def _placed(
    graph: Digraph, attributes: list[Attribute], dialect: Dialect, y_up: bool
) -> tuple[list[Attribute], list[Attribute]]:
    """The attributes with the current positions, and any x and y that the format needs beside them."""
    if graph.positions is None or not graph.n:
        return attributes, []
    has_x = _find(attributes, ["x"]) is not None
    axes = [_find(attributes, names) for names in ((["x"], ["y"]) if has_x else (LONGITUDE, LATITUDE))]
    at = [i for i in axes if i is not None and attributes[i].type in ("int", "float")]
    points = [point or [] for _, point in vertex_details(graph, y_up or (len(at) == 2 and not has_x))]
    if len(at) == 2:
        old = list(map(list, zip(*(attributes[i].values for i in at), strict=True)))
        if (
            is_map(np.array([point for point in old if None not in point]))
            and not is_map(graph.positions)
            and has_x
        ):
            return attributes, []  # a drawing's pixels must not replace a map's coordinates
        # Unless some vertex is still where its longitude and latitude say, the positions are those of a drawing.
        if has_x or any(map(list.__eq__, old, points)):
            # A graph from networkx may have a crs, and yet be drawn with y growing downwards.
            if old != points and not ("crs" in users_data(graph) and old == [[x, -y] for x, y in points]):
                for axis, i in enumerate(at):
                    attributes[i] = Attribute(attributes[i].name, "float", [point[axis] for point in points])
            return attributes, []
        points = [point or [] for _, point in vertex_details(graph, y_up)]
    own = [Attribute(name, "float", [point[axis] for point in points]) for axis, name in enumerate("xy")]
    return attributes, [] if dialect.has_positions else own


def _named(
    graph: Digraph, attributes: list[Attribute], dialect: Dialect
) -> tuple[list[Attribute], list[Attribute]]:
    """The attributes with the current display names, and any attribute that the format needs for those."""
    names, is_shown = [name for name, _ in vertex_details(graph)], False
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
            is_shown = not dialect.is_reserved("vertex", attributes[i])
    if is_shown or not dialect.display or not any(names):
        return attributes, []
    return attributes, [Attribute(dialect.display, "any", names)]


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


def turns_edges(attribute: Attribute) -> bool:
    """Whether a reader would take some of its values for the direction of their edges."""
    values = {str(value) for value in attribute.values} if attribute.type != "float" else {"0", "1"}
    return any(way_of({attribute.name: value}, Way.FORWARD) is not Way.FORWARD for value in values)


def rows(attributes: list[Attribute], count: int, text: Callable[[int, Any], str]) -> Iterator[str]:
    """For each row, the joined texts of its values. `text` also gets the place of the value's attribute."""
    for row in range(count):
        yield "".join(
            text(i, value) for i, each in enumerate(attributes) if (value := each.values[row]) is not None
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


def labels_in_comments(utf8: bytes) -> dict[str, str]:
    """By the number of its vertex, each label that a `% twoec-label` comment holds."""
    lines = numbered_lines(utf8) if b"twoec-label" in utf8 else ()
    return {
        found[1]: unescaped(at, found[2])
        for at, line in lines
        if (found := PERCENT_LABEL.match(line.strip()))
    }


def lowered(data: Mapping[str, Any]) -> dict[str, Any]:
    return {name.lower(): value for name, value in data.items()}


def check_declared_edges(declared: str, found: int) -> None:
    """`declared` is where a file may say how many edges it has. It may count only a part, so more are no fault."""
    if re.fullmatch(r"[0-9]{1,30}", declared):
        check_count(int(declared), found, [])


def weight_column(graph: Digraph, can_hold: Callable[[np.ndarray], Any] = np.isfinite) -> str | None:
    """The column for a format with one number an edge: weight, or else the only numeric one that is no id.

    None if it has a blank, or a value for which `can_hold` is false.
    """
    columns = graph.edge_columns
    numeric = [
        name
        for name in columns
        if columns[name].dtype.kind in "iuf" and str(name).lower() not in ("id", "key")
    ]
    names = (
        [name for name in numeric if name == "weight"]
        or [name for name in numeric if str(name).lower() == "weight"]
        or numeric
    )
    if len(names) != 1 or columns[names[0]].mask.any():
        return None
    values = columns[names[0]].data
    return names[0] if np.isfinite(values).all() and can_hold(values).all() else None


def value_names(count: int) -> list[str]:
    """For values that a file gives an edge without naming them."""
    return [f"value {place}" if place > 1 else "weight" for place in range(1, count + 1)]


def are_whole(values: np.ndarray) -> np.ndarray:
    """Which values are whole numbers that a float holds exactly."""
    return np.logical_and(values == np.round(values), np.abs(values) <= 1 << 53)  # type: ignore[no-any-return]


def weights(graph: Digraph, name: str | None, dtype: type | None = None) -> Iterator[str] | None:
    """The text after each edge's ends, if there is a column for it."""
    if name is None:
        return None
    return (f" {value}" for value in np.asarray(graph.edge_columns[name].data, dtype).tolist())


def all_but(graph: Digraph, weight: str | None) -> list[str]:
    """The names of the columns that a format with one number an edge leaves out."""
    names = [*(name for name in graph.edge_columns if name != weight), *graph.vertex_columns]
    return list(dict.fromkeys(map(str, names)))
