"""Seeded families of strongly connected digraphs, from a handful of vertices to millions of edges.

Each takes a number of vertices and a seed. The random ones return their largest strongly connected
component, so the size is approximate.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Digraph

GRID_STEP = 100.0


def _simple_strong(
    n: int, tail: np.ndarray, head: np.ndarray, positions: np.ndarray | None = None
) -> Digraph:
    keys = np.sort((tail.astype(np.int64) * n + head)[tail != head])
    keys = keys[np.diff(keys, prepend=-1) != 0]
    arcs = Arcs(n, (keys // n).astype(np.int32), (keys % n).astype(np.int32))
    graph = Digraph(range(n), arcs, positions=positions).largest_scc()
    return Digraph([str(v + 1) for v in range(graph.n)], graph.arcs, positions=graph.positions)


def _popular(rng: np.random.Generator, n: int, count: int, skew: float) -> np.ndarray:
    """Vertices drawn with a heavy tail."""
    return rng.permutation(n)[(n * rng.random(count) ** skew).astype(np.int64)]


def road(n: int, seed: int) -> Digraph:
    """A grid with some streets missing and some one-way."""
    rng = np.random.default_rng(seed)
    columns = math.ceil(math.sqrt(n))
    v = np.arange(n)
    across, down = v[(v % columns < columns - 1) & (v + 1 < n)], v[v + columns < n]
    a, b = np.concatenate([across, down]), np.concatenate([across + 1, down + columns])
    kind = rng.choice(4, len(a), p=[0.16, 0.1, 0.1, 0.64])
    forward, backward = kind & 1 > 0, kind & 2 > 0
    tail, head = np.concatenate([a[forward], b[backward]]), np.concatenate([b[forward], a[backward]])
    return _simple_strong(n, tail, head, GRID_STEP * np.column_stack([v % columns, v // columns]))


def web(n: int, seed: int) -> Digraph:
    """Sites that are trees of pages with links up and across, joined by links to popular home pages."""
    rng = np.random.default_rng(seed)
    v = np.arange(n)
    homes = np.flatnonzero((rng.random(n) < 1 / min(40, 1 + math.sqrt(n))) | (v == 0))
    site = np.searchsorted(homes, v, side="right") - 1
    home = homes[site]

    def earlier_page(pages: np.ndarray, skew: float) -> np.ndarray:
        return home[pages] + ((pages - home[pages]) * rng.random(len(pages)) ** skew).astype(np.int64)

    linkers = np.repeat(v, np.minimum(rng.geometric(1 / max(1.0, math.log(n) - 2), n), 60))
    sideways, outward = v[rng.random(n) < 0.7], np.concatenate([homes, v[rng.random(n) < 0.3]])
    tail = [earlier_page(v, 1), linkers, earlier_page(sideways, 1), outward, homes]
    linked, popular = earlier_page(linkers, 2), homes[_popular(rng, len(homes), len(outward), 2)]
    head = [v, linked, sideways, popular, np.roll(homes, 1)]
    return _simple_strong(n, np.concatenate(tail), np.concatenate(head))


def social(n: int, seed: int) -> Digraph:
    """A few hubs and many quiet members; a third of the links are returned."""
    rng = np.random.default_rng(seed)
    count = int(n * max(2.0, 0.7 * math.log(n)))
    tail, head = _popular(rng, n, 2 * count, 3.5).reshape(2, count)
    returned = rng.random(count) < 0.35
    return _simple_strong(n, np.concatenate([tail, head[returned]]), np.concatenate([head, tail[returned]]))


def uniform(n: int, seed: int) -> Digraph:
    """A cycle through every vertex, and one and a half random edges a vertex."""
    rng = np.random.default_rng(seed)
    cycle, extra = rng.permutation(n), rng.integers(n, size=(2, 3 * n // 2))
    return _simple_strong(n, np.concatenate([cycle, extra[0]]), np.concatenate([np.roll(cycle, 1), extra[1]]))


def nested(n: int, seed: int) -> Digraph:
    """Two-way triangles, each entered by one bridge and left by edges that may skip levels."""
    rng = np.random.default_rng(seed)
    count = max(1, n // 3)
    parent = [0] + [int(rng.integers(max(0, c - 3), c)) for c in range(1, count)]
    edges = [(3 * c + i, 3 * c + j) for c in range(count) for i in range(3) for j in range(3) if i != j]
    for c in range(1, count):
        edges.append((3 * parent[c] + int(rng.integers(3)), 3 * c))
        edges += [(3 * c + 1, 3 * parent[c] + int(rng.integers(3))), (3 * c + 2, 3 * parent[parent[c]])]
    tail, head = np.array(edges).T
    return _simple_strong(3 * count, tail, head)


def ring_and_detour(n: int, seed: int) -> Digraph:
    """The optimum has 2n - 4 edges, yet a minimal solution has 3n - 9. The seed plays no part."""
    k = max(3, n - 4)
    ring = [f"x{i + 1}" for i in range(k)]
    around = list(zip(ring, ring[1:] + ring[:1], strict=True))
    edges = [("y", "s"), ("s", "r"), ("r", "z"), *(("z", x) for x in ring), *((x, "y") for x in ring)]
    graph = Digraph.from_edges(edges + around + [(v, u) for u, v in around], ["s", "r", "z", "y", *ring])
    radius = GRID_STEP * max(1.3, k / 5)
    angle = 2 * math.pi * (np.arange(k) + 0.5) / k
    corners = radius * np.array([[0.7, -1.6], [-0.7, -1.6], [-2, -0.5], [2, -0.5]])
    positions = np.vstack([corners, radius * np.column_stack([np.sin(angle), -np.cos(angle)])])
    return Digraph(graph.labels, graph.arcs, positions=positions)


class Family(NamedTuple):
    title: str
    make: Callable[[int, int], Digraph]


FAMILIES = {
    "road": Family("Road-like grid", road),
    "web": Family("Web-like", web),
    "social": Family("Social network", social),
    "uniform": Family("Uniform random", uniform),
    "nested": Family("Nested bridges", nested),
    "ring": Family("Ring and detour (2n − 4 against 3n − 9)", ring_and_detour),
}


def with_edges(family: str, m: int, seed: int = 0) -> Digraph:
    """A member of the family with close to m edges."""
    make = FAMILIES[family].make
    n = max(8, m // 10)
    for _ in range(2):
        n = max(8, round(n * m / max(1, make(n, seed).m)))
    return make(n, seed)
