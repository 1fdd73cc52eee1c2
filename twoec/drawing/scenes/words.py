"""Captions as lists of parts. A label is only ever the text of a part, so it can never become markup."""

import copy
import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from twoec.drawing.scenes.copies import copy_numbers
from twoec.drawing.scenes.glossary import GLOSSARY
from twoec.graph import Digraph, naming
from twoec.kernels import Mask
from twoec.structure.paths import path_vertices

LONGEST_NAME = 60
_MOST_TITLES = 2
"""A list of streets or junctions is cut after so many, as their titles are long."""
STAR = "*"
"""Follows the name of an auxiliary vertex."""


class Part(NamedTuple):
    text: str
    kind: str = "text"
    """text, term, vertex, edge, copy, sub or sup."""
    about: int | str | None = None
    """The glossary entry, or the number of the vertex or edge."""
    vertices: tuple[int, ...] = ()
    """The vertices that the text names, joined by arrows. The player names them as its pictures do."""
    suffixes: tuple[str, ...] = ()
    """What follows each of their names."""


Text = list[Part]
_SLOT = re.compile(r"(_?\{\w+\}|\[[^\]]+\]|\^R)")


def say(template: str, **values: Text | str | int | np.integer) -> Text:
    """Fill a template: {name} is a value, _{name} a subscript, ^R a reversal, [words|term] a defined term."""
    parts: Text = []
    for index, piece in enumerate(_SLOT.split(template)):
        if index % 2 == 0:
            parts += [Part(piece)] if piece else []
        elif piece == "^R":
            parts.append(Part("R", "sup"))
        elif piece.startswith("["):
            shown, _, term = piece[1:-1].partition("|")
            assert (term or shown) in GLOSSARY, piece
            parts.append(Part(shown, "term", term or shown))
        else:
            value = values[piece.removeprefix("_")[1:-1]]
            filled = (
                value
                if isinstance(value, list)
                else [Part(value if isinstance(value, str) else f"{value:,}")]
            )
            parts += [filled[0]._replace(text=plain(filled), kind="sub")] if piece.startswith("_") else filled
    return parts


def plain(text: Text) -> str:
    return "".join(part.text for part in text)


def count(number: int | np.integer, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def edge_count(edges: Mask) -> str:
    return count(np.count_nonzero(edges), "edge")


def vertex_count(number: int | np.integer) -> str:
    return count(number, "vertex", "vertices")


def joined(items: Iterable[Text], separator: str) -> Text:
    parts: Text = []
    for item in items:
        parts += [Part(separator), *item] if parts else item
    return parts


def listing(items: Sequence[Text], total: int | None = None) -> Text:
    """ "a, b and c", or "a, b and 7 more" when `total` exceeds the items given."""
    more = 0 if total is None else total - len(items)
    items = [*items, say("{more} more", more=more)] if more else items
    if len(items) < 2:
        return items[0] if items else say("none")
    return [*joined(items[:-1], ", "), Part(" and "), *items[-1]]


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"


class Words:
    """Names for one graph's vertices and edges."""

    def __init__(self, graph: Digraph) -> None:
        self.graph = graph
        self._room = 2 if graph.n <= 99 and all(len(graph.name(v)) <= 2 for v in range(graph.n)) else 1
        """Short names leave room for longer lists."""
        self._starred: frozenset[int] = frozenset()

    @property
    def is_street_map(self) -> bool:
        return naming.vertex_titles(self.graph) is not None

    def _most(self, most: int) -> int:
        return min(most, _MOST_TITLES) if self.is_street_map else most

    def starring(self, auxiliary: np.ndarray) -> "Words":
        """These words with a star on each auxiliary vertex. `edge` and `path` still name what is in G."""
        words = copy.copy(self)
        words._starred = frozenset(auxiliary.tolist())
        return words

    def _naming(self, kind: str, about: int, *vertices: int, starred: bool = True) -> Text:
        suffixes = tuple(STAR * (starred and v in self._starred) for v in vertices)
        text = " → ".join(self.name(v) + suffix for v, suffix in zip(vertices, suffixes, strict=True))
        return [Part(text, kind, about, vertices, suffixes)]

    def name(self, v: int | np.integer) -> str:
        return _shortened(naming.vertex_title(self.graph, int(v)))

    def _which_copy(self, e: int | np.integer) -> Text:
        """What follows the name of an edge that has parallel copies."""
        number = copy_numbers(self.graph)[e]
        return [Part(f" (copy {number})", "copy", int(e))] if number else []

    def street(self, e: int | np.integer) -> Text:
        """The edge's own name, or nothing if it has none."""
        title = naming.edge_title(self.graph, int(e))
        return [Part(_shortened(title), "edge", int(e)), *self._which_copy(e)] if title else []

    def vertex(self, v: int | np.integer) -> Text:
        return self._naming("vertex", int(v), int(v))

    def pair(self, u: int | np.integer, v: int | np.integer) -> dict[str, Text]:
        """The values of {u} and {v} in a template."""
        return {"u": self.vertex(u), "v": self.vertex(v)}

    def arrow(self, u: int | np.integer, v: int | np.integer, edge: int | np.integer) -> Text:
        """An edge of a derived graph, tied to the original edge that it stands for."""
        is_as_in_graph = edge >= 0 and (u, v) == (self.graph.arcs.tail[edge], self.graph.arcs.head[edge])
        return self._naming("edge", int(edge), int(u), int(v)) + (
            self._which_copy(edge) if is_as_in_graph else []
        )

    def edge(self, e: int | np.integer) -> Text:
        """ "a → b", or on a street map "High Street (Mill Lane → Ash Road)"."""
        ends = int(self.graph.arcs.tail[e]), int(self.graph.arcs.head[e])
        if self.is_street_map and (street := naming.edge_title(self.graph, int(e))):
            tail, head = (_shortened(naming.title_along(self.graph, v, street)) for v in ends)
            return [Part(f"{_shortened(street)} ({tail} → {head})", "edge", int(e)), *self._which_copy(e)]
        return self._naming("edge", int(e), *ends, starred=False) + self._which_copy(e)

    def vertices(self, vertices: Sequence[int] | np.ndarray, most: int = 5) -> Text:
        return listing(
            [self.vertex(v) for v in _first(vertices, self._most(most * self._room))], len(vertices)
        )

    def edges(self, edges: Sequence[int] | np.ndarray, most: int = 3) -> Text:
        return listing([self.edge(e) for e in _first(edges, 1 if self.is_street_map else most)], len(edges))

    def set(self, vertices: Sequence[int] | np.ndarray, most: int = 5) -> Text:
        shown = [self.vertex(v) for v in _first(vertices, 1 if self.is_street_map else most * self._room)]
        if len(shown) < len(vertices):
            shown.append(say("… {n} in all", n=len(vertices)))
        return [Part("{"), *joined(shown, ", "), Part("}")]

    def sets(self, groups: Sequence[np.ndarray], most: int = 3) -> Text:
        return listing([self.set(group) for group in groups[: self._most(most)]], len(groups))

    def path(self, edges: list[int]) -> Text:
        if self.is_street_map and (streets := [street for street in map(self.street, edges) if street]):
            return self._in_turn([next(same) for _, same in groupby(streets, plain)])
        first, *others = map(self.vertex, path_vertices(self.graph.arcs, edges))
        return self._in_turn(
            [first, *(stop + self._which_copy(e) for stop, e in zip(others, edges, strict=True))]
        )

    def route(self, vertices: Sequence[int] | np.ndarray) -> Text:
        return self._in_turn([self.vertex(v) for v in vertices])

    def _in_turn(self, stops: list[Text]) -> Text:
        most, first, last = (3, 1, 1) if self.is_street_map else (7, 3, 2)
        return joined(stops if len(stops) <= most else [*stops[:first], say("…"), *stops[-last:]], " → ")


def _first(items: Sequence[int] | np.ndarray, most: int) -> Sequence[int] | np.ndarray:
    """One over the limit is shown whole: "and 1 more" would be no shorter."""
    return items if len(items) <= most + 1 else items[:most]
