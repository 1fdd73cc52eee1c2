"""Families that are hard for some solver, each on about n vertices."""

from collections.abc import Callable

import numpy as np

from twoec.graph import Digraph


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


SHAPES: dict[str, Callable[[int], Digraph]] = {
    "path": lambda n: strip(n, 1),
    "ladder": lambda n: strip(n, 2),
    "three-wide": lambda n: strip(n, 3),
    "ring-lattice": ring_lattice,
    "hubs": hubs,
    "onion": onion,
    "band": band,
    "split-ladder": lambda n: split(strip(n // 2, 2)),
    "split-grid": split_grid,
    "split-cubic": split_cubic,
}


def with_edges(shape: str, m: int) -> Digraph:
    sample = SHAPES[shape](1000)
    return SHAPES[shape](max(12, m * sample.n // sample.m))
