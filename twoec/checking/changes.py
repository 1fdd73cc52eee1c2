"""A graph as a list of edges, and the changes by which `check` and `hunt` get from one graph to the next."""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np

from twoec.graph import Arcs

Edges = list[tuple[int, int]]


def arcs_of(edges: Sequence[tuple[int, int]]) -> Arcs:
    ends = np.array(edges, np.int32).reshape(-1, 2)
    return Arcs(int(ends.max(initial=0)) + 1, ends[:, 0].copy(), ends[:, 1].copy())


def ring(vertices: Sequence[int]) -> Edges:
    return list(zip(vertices, [*vertices[1:], vertices[0]], strict=True))


def tidied(edges: Edges, parallel: bool) -> Edges:
    """The edges without loops and, unless `parallel`, without repeats."""
    return [(u, v) for u, v in (edges if parallel else dict.fromkeys(edges)) if u != v]


def renamed(edges: Edges, names: Mapping[int, int]) -> Edges:
    return [(names.get(u, u), names.get(v, v)) for u, v in edges]


def reordered(edges: Edges, rng: random.Random) -> Edges:
    return rng.sample(edges, len(edges))


def renumbered(edges: Edges, rng: random.Random, fixed: int = 0) -> Edges:
    """The first `fixed` vertices keep their numbers."""
    others = range(fixed, max(map(max, edges)) + 1)
    return renamed(edges, dict(zip(others, rng.sample(others, len(others)), strict=True)))


def reductions(
    edges: Edges, portion: int = 1, pick: Callable[[range], Iterable[int]] = iter
) -> Iterator[Edges]:
    """Graphs in which `portion` vertices in a row are deleted, or as many edges are contracted or deleted.

    `pick` is given the places at which a portion may begin, and chooses which to use and in which order.
    """
    for first in pick(range(0, max(map(max, edges)) + 1, portion)):
        yield [edge for edge in edges if not any(first <= v < first + portion for v in edge)]
    for first in pick(range(0, len(edges), portion)):
        merged: dict[int, int] = {}
        for high, low in sorted((max(edge), min(edge)) for edge in edges[first : first + portion]):
            merged[high] = merged.get(low, low)
        yield renamed(edges, merged)
    for first in pick(range(0, len(edges), portion)):
        yield edges[:first] + edges[first + portion :]


def _subdivided(edges: Edges, ends: set[int], middle: int) -> Edges:
    """Lead each edge between the two `ends` through the new vertex `middle`, keeping its place in the order."""
    return [e for u, v in edges for e in ([(u, middle), (middle, v)] if {u, v} == ends else [(u, v)])]


def mutated(edges: Edges, rng: random.Random) -> Edges:
    """The graph after one to three random changes. It need not be strongly connected."""
    edges = list(edges)
    for _ in range(rng.choice((1, 1, 1, 2, 2, 3))):
        if edges:
            edges = _changed_once(edges, rng)
    return edges


def _changed_once(edges: Edges, rng: random.Random) -> Edges:
    new = max(max(edge) for edge in edges) + 1
    a, b, index = rng.randrange(new), rng.randrange(new), rng.randrange(len(edges))
    (u, v), rest = edges[index], edges[:index] + edges[index + 1 :]

    def scattered(into: Edges, *added: tuple[int, int]) -> Edges:
        for edge in added:
            into.insert(rng.randint(0, len(into)), edge)
        return into

    changes: list[tuple[int, Callable[[], Edges]]] = [
        (5, lambda: scattered(edges, (a, b))),
        (2, lambda: scattered(edges, (v, u))),
        (4, lambda: rest),
        (4, lambda: [*edges[:index], rng.choice([(u, a), (a, v), (v, u)]), *edges[index + 1 :]]),
        (6, lambda: scattered(rest, (u, v))),
        (1, lambda: renamed(edges, {0: a, a: 0})),
        (1, lambda: renamed(edges, {u: v})),
        (2, lambda: _subdivided(edges, {u, v}, new)),
        (1, lambda: scattered(edges, (u, new), (new, v), (a, new), (new, b))),
        (1, lambda: scattered(edges, *renamed([edge for edge in edges if a in edge], {a: new}))),
    ]
    weights, actions = zip(*changes, strict=True)
    return rng.choices(actions, weights)[0]()  # type: ignore[no-any-return]
