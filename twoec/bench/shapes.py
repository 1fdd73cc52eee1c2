"""Families that are hard for some solver, each on about n vertices."""

from collections.abc import Callable
from dataclasses import replace
from itertools import permutations

import numpy as np

from twoec.graph import Columns, Digraph


def _graph(*runs: tuple[np.ndarray, np.ndarray], two_way: bool = False) -> Digraph:
    edges = np.concatenate([np.column_stack(np.broadcast_arrays(*run)).reshape(-1, 2) for run in runs])
    return Digraph.from_edges(np.concatenate([edges, edges[:, ::-1]]) if two_way else edges)


def strip(n: int, width: int) -> Digraph:
    """A two-way grid: a path, a ladder, or wider."""
    v = np.arange(n - n % width)
    inner = v[(v + 1) % width > 0]
    return _graph((inner, inner + 1), (v[:-width], v[width:]), two_way=True)


def ring_lattice(n: int) -> Digraph:
    v = np.arange(n)
    return _graph((v, (v + 1) % n), (v, (v + 2) % n), two_way=True)


def hubs(n: int) -> Digraph:
    return _graph(*((np.array(hub), np.arange(3, n)) for hub in range(3)), two_way=True)


def onion(n: int) -> Digraph:
    """Triangles that come loose one at a time as strong bridges are cut."""
    a = np.arange(0, n - n % 3, 3)
    triangles = [(a + i, a + j) for i in range(3) for j in range(3) if i != j]
    zero = np.zeros(len(a) - 1, int)
    return _graph(
        *triangles, (a[1:], zero), (zero + 2, a[1:] + 2), (zero + 1, a[1:]), (a[:-1] + 1, a[1:] + 1)
    )


def split(graph: Digraph) -> Digraph:
    """Each vertex as an edge. No block is left, so the optimum is a Hamiltonian cycle, if there is one."""
    v = np.arange(graph.n)
    return _graph((2 * v, 2 * v + 1), (2 * graph.arcs.tail + 1, 2 * graph.arcs.head))


def split_grid(n: int) -> Digraph:
    side = 2 * round((n / 8) ** 0.5)
    return split(strip(side * side, side))


def split_cubic(n: int) -> Digraph:
    """From a ring with a random perfect matching."""
    v = np.arange(n // 4 * 2)
    one, other = np.random.default_rng(0).permutation(v).reshape(2, -1)
    return split(_graph((v, np.roll(v, 1)), (one, other), two_way=True))


def band(n: int) -> Digraph:
    """A ring with short random chords, whose cut LP is often fractional."""
    v, random = np.arange(n), np.random.default_rng(0)
    tails = {step: v[random.random(n) < (1 if step == 1 else 0.4)] for step in (1, -4, -3, -2, -1, 2, 3, 4)}
    return _graph(*((tail, (tail + step) % n) for step, tail in tails.items()))


def back_to_root(n: int) -> Digraph:
    v = np.arange(1, n)
    return _graph((v - 1, v), (v, np.array(0)))


def nested_returns(n: int) -> Digraph:
    """A path whose edges back nest like brackets."""
    v, opening = np.arange(1, n), np.arange(n // 2)
    return _graph((v - 1, v), (n - 1 - opening, opening))


def triangle_chain(n: int) -> Digraph:
    tips = np.arange(1, n - 1, 2)
    return _graph((tips - 1, tips), (tips, tips + 1), (tips - 1, tips + 1), two_way=True)


def layers(n: int) -> Digraph:
    """A ring of layers of three, with every edge from one layer to the next."""
    v = np.arange(n - n % 3)
    return _graph(*((v, (v - v % 3 + step) % len(v)) for step in (3, 4, 5)))


def comb(n: int) -> Digraph:
    """A ring with a tooth at each vertex. Each tooth is also entered from the middle, and leads to the start."""
    ring = np.arange(n // 2)
    teeth = ring + len(ring)
    return _graph((ring, np.roll(ring, -1)), (ring, teeth), (ring[len(ring) // 2], teeth), (teeth, ring[0]))


def sparse_random(n: int) -> Digraph:
    """A ring, and twice as many random edges."""
    v, (tails, heads) = np.arange(n), np.random.default_rng(0).integers(n, size=(2, 2 * n))
    return _graph((v, np.roll(v, -1)), (tails, heads))


def wheel(n: int) -> Digraph:
    rim = np.arange(1, n)
    return _graph((rim, np.roll(rim, 1)), (np.array(0), rim), two_way=True)


def necklace(n: int) -> Digraph:
    """Complete graphs of four vertices in a one-way ring."""
    first = np.arange(0, n - n % 4, 4)
    return _graph(
        *((first + i, first + j) for i, j in permutations(range(4), 2)), (first + 3, np.roll(first, -1))
    )


def weighted(graph: Digraph) -> Digraph:
    lengths = np.ma.array(np.random.default_rng(0).integers(20, 300, graph.m))
    return replace(graph, edge_columns=Columns({"length": lengths}))


def shuffled(graph: Digraph, seed: int) -> Digraph:
    """With its vertices and edges in a random order. The order in which a shape is built flatters the solvers."""
    random = np.random.default_rng(seed)
    ends = random.permutation(graph.n)[np.column_stack(graph.arcs[1:])]
    return Digraph.from_edges(ends[random.permutation(graph.m)])


SHAPES: dict[str, Callable[[int], Digraph]] = {
    "path": lambda n: strip(n, 1),
    "ladder": lambda n: strip(n, 2),
    "three-wide": lambda n: strip(n, 3),
    "ring-lattice": ring_lattice,
    "hubs": hubs,
    "onion": onion,
    "band": band,
    "back-to-root": back_to_root,
    "nested-returns": nested_returns,
    "triangle-chain": triangle_chain,
    "layers": layers,
    "comb": comb,
    "sparse-random": sparse_random,
    "split-ladder": lambda n: split(strip(n // 2, 2)),
    "split-grid": split_grid,
    "split-cubic": split_cubic,
    "wheel": wheel,
    "necklace": necklace,
}


def with_edges(shape: str, m: int) -> Digraph:
    sample = SHAPES[shape](1000)
    return SHAPES[shape](max(12, m * sample.n // sample.m))
