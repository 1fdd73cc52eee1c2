"""What people call the parts of a street map: an edge by its street, and a junction by the streets that meet there.

These titles are only for showing and typing. Labels, files and the library's results keep the ids.
"""

import ast
import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from twoec.errors import GraphError
from twoec.graph.columns import Columns
from twoec.graph.digraph import Digraph, Label

_STREET_COLUMNS = ("name", "street", "streetname", "roadname", "road", "fullname", "label", "ref")
_ID = re.compile(r"[A-Za-z]{0,4}[-_:/ ]?\d+(?:\.0)?|-?[\d.]+ -?[\d.]+")
"""A number, perhaps after a few letters; or a point, where lines met without an id."""
_LETTER = re.compile(r"[^\W\d_]")
_JOINT = " / "
_NUMBER = re.compile(r" \((?:point )?\d+\)$")

T = TypeVar("T")


def once_a_graph(compute: Callable[[Digraph], T]) -> Callable[[Digraph], T]:
    known: WeakKeyDictionary[Digraph, T] = WeakKeyDictionary()

    @functools.wraps(compute)
    def recall(graph: Digraph) -> T:
        if graph not in known:
            known[graph] = compute(graph)
        return known[graph]

    return recall


def _readable(value: Any) -> str:
    """A cell as a name, or "" if it holds none. osmnx gives a list, or a list's text, where it merged streets."""
    if isinstance(value, str) and value.startswith(("['", '["')):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            value = ast.literal_eval(value)
    if isinstance(value, list | tuple):
        return " & ".join(sorted({_readable(each) for each in value if isinstance(each, str)} - {""}))
    is_name = isinstance(value, str) and value != "nan" and _LETTER.search(value)
    return " ".join(value.split()) if is_name else ""


def _titles(columns: Columns, wanted: tuple[str, ...]) -> list[str] | None:
    """For each row, the name in the first of the wanted columns that has one."""
    of_text = functools.cache(_readable)
    cells = [
        [of_text(cell) if isinstance(cell, str) else _readable(cell) for cell in column.tolist()]
        for name in wanted
        for column in columns.called(name, "O")
    ]
    titles = [next(filter(None, row), "") for row in zip(*cells, strict=True)]
    return titles if any(titles) else None


@once_a_graph
def edge_titles(graph: Digraph) -> list[str] | None:
    """Each edge's street, or "" where it has none. None if no edge has a name."""
    return _titles(graph.edge_columns, _STREET_COLUMNS)


def has_street_names(graph: Digraph) -> bool:
    """Unlike an automaton's "a" and "b", or a program's "calls" and "imports", which say nothing of a vertex."""
    titles = set(edge_titles(graph) or ()) - {""}
    proper = sum(len(title) > 2 and not title.islower() for title in titles)
    return 1 < len(titles) < 2 * proper


def _streets_at(graph: Digraph, streets: list[str]) -> list[list[str]]:
    """The streets at each vertex. Those with more edges in the whole graph come first, as they are better known."""
    ranked = [street for street, _ in Counter(filter(None, streets)).most_common()]
    rank = {street: place for place, street in enumerate(ranked)}
    codes = np.tile(np.array([rank.get(street, -1) for street in streets]), 2)
    ends = np.concatenate(graph.arcs[1:]).astype(np.int64)
    vertices, codes = np.divmod(np.unique((ends * len(ranked) + codes)[codes >= 0]), len(ranked))
    found: list[list[str]] = [[] for _ in range(graph.n)]
    for v, code in zip(vertices.tolist(), codes.tolist(), strict=True):
        found[v].append(ranked[code])
    return found


def _dead_ends(graph: Digraph) -> list[bool]:
    """Whether each vertex has only one neighbour."""
    n, tail, head = graph.arcs
    links = np.unique(np.minimum(tail, head).astype(np.int64) * n + np.maximum(tail, head))
    return list((np.bincount(np.concatenate(np.divmod(links, n)), minlength=n) == 1).tolist())


@once_a_graph
def vertex_titles(graph: Digraph) -> list[str] | None:
    """A different title for each vertex, or None unless the vertices have only ids and the edges have streets.

    A vertex is called by its column "place", or else "High Street / Mill Lane", "End of Mill Lane" or
    "Mill Lane (point 2)". Equal titles are numbered. One that has a name of its own, or no street, keeps what it had.
    """
    streets = edge_titles(graph)
    if streets is None or not has_street_names(graph):
        return None
    own = [graph.name(v) for v in range(graph.n)]
    is_id = [_ID.fullmatch(name) is not None for name in own]
    if 2 * sum(is_id) <= graph.n:
        return None
    places = _titles(graph.vertex_columns, ("place",)) or [""] * graph.n
    titles, is_along = list(own), [False] * graph.n
    for v, (here, is_end) in enumerate(zip(_streets_at(graph, streets), _dead_ends(graph), strict=True)):
        if is_id[v] and (places[v] or here):
            is_along[v] = not places[v] and len(here) == 1 and not is_end
            titles[v] = places[v] or ("End of " if is_end and len(here) == 1 else "") + _JOINT.join(here[:2])
    uses, numbers = Counter(titles), Counter[str]()
    for v, title in enumerate(titles):
        if is_along[v] or uses[title] > 1:
            while titles[v] in uses:
                numbers[title] += 1
                titles[v] = f"{title} ({'point ' * is_along[v]}{numbers[title]})"
    return titles


def vertex_title(graph: Digraph, vertex: int) -> str:
    """What to call a vertex: its title, or else its display name or label."""
    titles = vertex_titles(graph)
    return graph.name(vertex) if titles is None else titles[vertex]


def edge_title(graph: Digraph, edge: int) -> str:
    titles = edge_titles(graph)
    return "" if titles is None else titles[edge]


def title_along(graph: Digraph, vertex: int, street: str) -> str:
    """A vertex's title for a reader who knows that it lies on this street: "Mill Lane", "point 2" or "its end"."""
    title = vertex_title(graph, vertex)
    bare = _NUMBER.sub("", title)
    if bare == street and bare != title:
        return title[len(bare) :].strip(" ()")
    if bare == f"End of {street}":
        return "its end"
    others = [each for each in bare.split(_JOINT) if each != street]
    return others[0] if others and _JOINT in bare else title


def _spelling(title: str) -> tuple[str, ...]:
    streets = unicodedata.normalize("NFC", title).casefold().split("/")
    return tuple(sorted(" ".join(street.split()) for street in streets))


@once_a_graph
def _titled(graph: Digraph) -> dict[str | tuple[str, ...], int]:
    """The vertex of each title, and of each `_spelling` that only one title has."""
    titles = vertex_titles(graph) or []
    spellings = list(map(_spelling, titles))
    uses = Counter(spellings)
    by_spelling = ((each, v) for v, each in enumerate(spellings) if uses[each] == 1)
    return dict([*by_spelling, *((title, v) for v, title in enumerate(titles))])


def typed_vertex(graph: Digraph, text: str) -> int:
    """As `Digraph.typed`, but a title works too, in any case and with its streets in either order."""
    if text.strip() not in graph.numbers:
        for key in (text, _spelling(text)):
            if key in _titled(graph):
                return _titled(graph)[key]
    return graph.typed(text)


def given_vertex(graph: Digraph, given: Label) -> int:
    """The vertex that an argument of a function or a command means: by its label, or else by its name or title."""
    is_a_name = isinstance(given, str) and given not in graph.numbers
    return typed_vertex(graph, given) if is_a_name else graph.number(given)


def with_labels_of(graph: Digraph, listing: Digraph) -> Digraph:
    """`listing`, with the label that `given_vertex` finds in `graph` for each of its own. An unknown one stays."""

    def label(given: Label) -> Label:
        with suppress(GraphError):
            return graph.labels[given_vertex(graph, given)]
        return given

    return replace(listing, labels=list(map(label, listing.labels)))


def vertex_to_type(graph: Digraph, vertex: int) -> str:
    """What a box shows for a vertex, and `typed_vertex` reads back."""
    titles = vertex_titles(graph)
    return graph.to_type(vertex) if titles is None else titles[vertex]
