"""Taking pictures of one graph and of the graphs derived from it, within what a canvas can draw."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.drawing.scenes.scene import Group, Picture
from twoec.drawing.scenes.words import STAR, Words
from twoec.graph import Arcs, Digraph, Partition
from twoec.kernels import Mask
from twoec.lazy import cached_property
from twoec.structure.overview import Structure


class Limit(NamedTuple):
    vertices: int
    edges: int

    def holds(self, graph: Digraph) -> bool:
        return graph.n <= self.vertices and graph.m <= self.edges


LABELLED = Limit(300, 5000)
"""vis-network draws so much at once. More is painted as a map, and goes to vis as the user zooms in."""
EDITABLE = Limit(2000, 30_000)
STEPPED = Limit(5000, 30_000)
"""Drawn whole in a deck of many steps."""
MAPPED = Limit(150_000, 300_000)
"""Drawn whole in a single picture."""
NEIGHBOURHOOD = 30
"""How much of a large graph is drawn around a vertex."""
_MOST_ASKED_ABOUT = 130
"""Past so many vertices the pictures lack labels, and a question could not be answered."""


def neighbourhood(
    arcs: Arcs, centre: np.ndarray | Sequence[int], size: int, among: Mask | None = None
) -> Mask:
    """Up to `size` vertices: the centre, then the nearest by edges in either direction, within `among`."""
    joined: list[int] = np.asarray(centre)[:size].tolist()
    window = np.zeros(arcs.n, np.bool_)
    window[joined] = True
    lists = (arcs.adjacency(), arcs.reversed().adjacency())
    for v in joined:  # grows as it is read
        if len(joined) >= size:
            break
        near = np.unique(
            np.concatenate([side.neighbour[side.start[v] : side.start[v + 1]] for side in lists])
        )
        near = near[~window[near] if among is None else ~window[near] & among[near]][: size - len(joined)]
        window[near] = True
        joined += near.tolist()
    while np.count_nonzero(window[arcs.tail] & window[arcs.head]) > STEPPED.edges and len(joined) > 1:
        half = len(joined) // 2
        window[joined[half:]] = False
        del joined[half:]
    return window


def numbered(groups: Sequence[np.ndarray]) -> list[Group]:
    return [Group(str(index), vertices) for index, vertices in enumerate(groups, 1)]


def nontrivial_groups(classes: Partition) -> list[Group]:
    return numbered(classes.groups(min_size=2))


class Studio:
    """A graph with its structure, its wording and its pictures. A large graph is seen through `window`."""

    def __init__(
        self,
        graph: Digraph,
        window: Mask | None = None,
        structure: Structure | None = None,
        limit: Limit = STEPPED,
    ) -> None:
        self.graph, self.arcs = graph, graph.arcs
        self.words = Words(graph)
        self.structure = structure or Structure(graph.arcs)
        if window is None and not limit.holds(graph):
            window = neighbourhood(graph.arcs, [graph.start], NEIGHBOURHOOD)
        self.window = window
        self.is_small = graph.n <= _MOST_ASKED_ABOUT and window is None
        """Whether the graph is small enough for questions and detours."""

    @cached_property
    def whole(self) -> Picture:
        return self._with_ends(self.arcs.tail, self.arcs.head)

    def around(self, vertices: np.ndarray | Sequence[int]) -> "Studio":
        """This studio if it shows these vertices, and otherwise one whose window does."""
        centre = list(dict.fromkeys(np.asarray(vertices).tolist()))
        if self.window is None or self.window[centre].all():
            return self
        size = min(EDITABLE.vertices, max(NEIGHBOURHOOD, len(centre)))
        return Studio(self.graph, neighbourhood(self.arcs, centre, size), self.structure)

    def foreign(self, arcs: Arcs, names: Sequence[str]) -> Picture:
        """Another graph, which is no part of this one. So its vertices are numbered from n on."""
        rows, vertices = np.arange(arcs.m), self.arcs.n + np.arange(arcs.n)
        ends, suffixes = (vertices[arcs.tail], vertices[arcs.head]), dict(enumerate(names, self.arcs.n))
        return Picture(vertices, rows, *ends, np.full(arcs.m, -1), rows < 0, "own", None, suffixes)

    def with_edges(self, extra: Sequence[tuple[int, int]]) -> tuple[Picture, np.ndarray]:
        """The graph with some edges that it lacks, and their rows."""
        if not extra:
            return self.whole, np.zeros(0, np.int64)
        tail, head = np.array(extra, np.int32).T
        picture = self._with_ends(np.append(self.arcs.tail, tail), np.append(self.arcs.head, head))
        return picture, self.arcs.m + np.arange(len(extra))

    def _with_ends(self, tail: np.ndarray, head: np.ndarray) -> Picture:
        """All vertices, and edges of which the first m are the graph's own."""
        rows = np.arange(len(tail))
        origin = np.where(rows < self.arcs.m, rows, -1)
        return self._framed(Picture(np.arange(self.arcs.n), rows, tail, head, origin, rows < 0))

    def derived(
        self,
        vertices: np.ndarray,
        rows: np.ndarray,
        ends: tuple[np.ndarray, np.ndarray],
        origin: np.ndarray,
        stands_for: np.ndarray | None,
        auxiliary: np.ndarray | Sequence[int] = (),
    ) -> Picture:
        """A contraction of the graph, in the graph's own direction."""
        tail, head = ends
        shortcut = (tail != self.arcs.tail[origin]) | (head != self.arcs.head[origin])
        picture = Picture(
            vertices, rows, tail, head, origin, shortcut, "shared", stands_for, _stars(auxiliary)
        )
        return self._fitted(picture)

    def condensed(self, classes: Partition, edges: np.ndarray) -> Picture:
        """Each class as one vertex, in the place of its first member."""
        leader = classes.leaders()[classes.of]
        suffixes = {int(group[0]): self._suffix(group) for group in classes.groups(min_size=2)}
        ends = leader[self.arcs.tail[edges]], leader[self.arcs.head[edges]]
        no_shortcut = np.zeros(len(edges), bool)
        return self._fitted(
            Picture(np.unique(leader), edges, *ends, edges, no_shortcut, "shared", leader, suffixes)
        )

    def tree(
        self,
        vertices: np.ndarray,
        rows: np.ndarray,
        parent: np.ndarray,
        origin: np.ndarray,
        auxiliary: np.ndarray | Sequence[int] = (),
    ) -> Picture:
        """A rooted tree. The arrays run in step, with parent -1 at the root; `rows` name the entering edges."""
        child = parent >= 0
        edges = rows[child], parent[child], vertices[child], origin[child]
        no_shortcut = np.zeros(np.count_nonzero(child), bool)
        return self._fitted(Picture(vertices, *edges, no_shortcut, "tree", suffixes=_stars(auxiliary)))

    def _suffix(self, group: np.ndarray) -> str:
        names = [self.graph.name(v) for v in group[:7].tolist()]
        return (
            ",".join(["", *names[1:]])
            if len(",".join(names)) <= 7 and max(map(len, names)) <= 3
            else f" +{len(group) - 1}"
        )

    def _fitted(self, picture: Picture) -> Picture:
        """A small part of a large graph is drawn whole, wherever it lies."""
        if self.window is None or self.window[picture.vertices].all():
            return picture
        if len(picture.vertices) <= 4 * NEIGHBOURHOOD and len(picture.rows) <= STEPPED.edges:
            return replace(picture, layout="own") if picture.layout == "shared" else picture
        return self._framed(picture)

    def _framed(self, picture: Picture) -> Picture:
        return picture if self.window is None else _seen_through(picture, self.window)


def _stars(auxiliary: np.ndarray | Sequence[int]) -> dict[int, str]:
    return dict.fromkeys(np.asarray(auxiliary, int).tolist(), STAR)


def _seen_through(picture: Picture, window: Mask) -> Picture:
    vertices = picture.vertices[window[picture.vertices]]
    shown = np.flatnonzero(window[picture.tail] & window[picture.head])[: STEPPED.edges]
    return replace(
        picture,
        vertices=vertices,
        rows=picture.rows[shown],
        tail=picture.tail[shown],
        head=picture.head[shown],
        origin=picture.origin[shown],
        shortcut=picture.shortcut[shown],
        left_out=len(picture.vertices) - len(vertices),
        unframed=picture,
    )


def widened(picture: Picture, wanted: Sequence[int], n: int) -> Picture:
    """The picture, with the wanted vertices that its window left out. The graph has n vertices."""
    if picture.unframed is None or np.isin(wanted, picture.vertices).all():
        return picture
    window = np.zeros(n, np.bool_)
    window[picture.vertices] = window[wanted] = True
    return _seen_through(picture.unframed, window)


def turned(picture: Picture) -> Picture:
    unframed = picture.unframed and turned(picture.unframed)
    return replace(picture, tail=picture.head, head=picture.tail, unframed=unframed)
