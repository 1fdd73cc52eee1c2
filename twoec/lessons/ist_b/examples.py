"""Finding what makes a good lesson: the start that shows the most, and fresh graphs to practise on."""

import functools
from itertools import pairwise

import numpy as np

from twoec.graph import Arcs, Digraph
from twoec.lessons.grids import grid_arcs, lettered_graph
from twoec.problems.blocks import recorded_ist_b
from twoec.solvers.base import Stage
from twoec.structure.connectivity import blocks

_MOST_TRIED = 40
_PRACTICE_VERTICES = 8


def four_times(n: int) -> Arcs:
    """From vertex 0 and in this order of edges, IST-B keeps 4n − 12 edges, though the ring 0, 1, …, n − 1 will do."""
    s, t, *middle, y, z = range(n)
    into = [(u, v) for u in (s, t) for v in reversed([t, *middle]) if u != v]
    out = [(u, v) for v in (z, y) for u in [*middle, y] if u != v]
    return Arcs(n, *np.array([*into, *out, (z, s), *pairwise(middle)], np.int32).T.copy())


def interest(arcs: Arcs, start: int) -> int:
    """How many of the lesson's ideas have an example from this start."""
    outcome, n = recorded_ist_b(arcs, start), arcs.n
    first, second = outcome.trace.first, outcome.trace.second
    sizes = np.bincount(first.decomposition.tree, minlength=n)
    behind = np.bincount(second.decomposition.tree[:n][second.decomposition.depth[:n] > 0], minlength=1)
    trees = (np.count_nonzero(sizes) > 1, np.count_nonzero(sizes > 1) > 1)
    later = (behind.any(), (behind > 1).any(), (outcome.stage >= Stage.PHASE_3_OUT).any())
    return 2 * int(sizes[start] > 1) + sum(map(int, trees + later))


def suggested_start(graph: Digraph) -> int:
    """The user's start vertex, unless the lesson has more to show from one of the best connected others."""
    degree = np.minimum(*(np.bincount(ends, minlength=graph.n) for ends in graph.arcs[1:]))
    candidates = [graph.start, *np.argsort(-degree, kind="stable")[:_MOST_TRIED].tolist()]
    return max(candidates, key=lambda start: interest(graph.arcs, start))


@functools.lru_cache(maxsize=64)
def practice_graph(seed: int) -> Digraph:
    """The most interesting of some random graphs on eight vertices, whose edges join near places on a grid."""
    random, n = np.random.default_rng(seed), _PRACTICE_VERTICES
    places = np.column_stack(np.divmod(np.arange(n), 2))
    grid = grid_arcs(places)
    found: list[tuple[int, Arcs, int]] = []
    while len(found) < 25:
        arcs = grid.only(random.random(grid.m) < 0.72)
        if arcs.strong_components().limit == 1:
            start = int(random.integers(n))
            found.append((interest(arcs, start) * bool(blocks(arcs).nontrivial().any()), arcs, start))
    _, arcs, start = max(found, key=lambda each: each[0])
    return lettered_graph(arcs, places * (100.0, 150.0), start)
