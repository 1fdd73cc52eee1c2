"""The polynomial 3/2-approximation of the smallest strongly connected spanning subgraph."""

import random
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import strong_graphs
from twoec.graph import Arcs, Partition
from twoec.solvers.base import Control, Stage
from twoec.solvers.instance import Instance
from twoec.solvers.match.relaxation import VertexCuts
from twoec.solvers.paper import ears, lp_c


def as_arcs(n, edges):
    return Arcs(n, *np.array(edges, np.int32).T.copy())


def flow_cover(arcs):
    numbers = np.arange(arcs.n, dtype=np.int32)
    cuts = VertexCuts(Instance(arcs, Partition(numbers, arcs.n), np.arange(arcs.m, dtype=np.int32), numbers))
    return cuts.rows(cuts.full()).cover(Control())


def is_cover(n, edges, chosen):
    """Whether `chosen` enters and leaves each set that is entered, or left, only from or to one vertex."""
    for every, some in ((edges, chosen), (naive.reverse(edges), naive.reverse(chosen))):
        for v in range(n):
            others, before = [e for e in every if v not in e], {u for u, w in some if w == v}
            if not all(before & set(naive.reachable(others, u)) for u in range(n) if u != v):
                return False
    return True


def checked_size(n, edges, cover):
    kept = ears.within_three_halves(as_arcs(n, edges), np.asarray(cover), Control())
    assert len(naive.strong_components(range(n), [edges[e] for e in np.flatnonzero(kept)])) == 1, edges
    assert kept.sum() <= 1.5 * sum(cover) - 1, edges
    return kept.sum()


def planted(rng, sizes):
    """Rings that are a cover, and other edges of which none can go. The rings' edges come first."""
    rings, n = [], 0
    for size in sizes:
        rings += [(n + i, n + (i + 1) % size) for i in range(size)]
        n += size
    others = [e for e in permutations(range(n), 2) if e not in rings]
    while not is_cover(n, rings + (extra := rng.sample(others, min(len(others), 4 * n))), rings):
        pass
    for e in list(extra):
        if is_cover(n, rings + (fewer := [f for f in extra if f != e]), rings):
            extra = fewer
    return n, rings + extra, [True] * n + [False] * len(extra)


def test_the_flow_gives_a_cover_and_the_result_is_within_three_halves_of_it():
    for g, _ in strong_graphs(300, max_n=10):
        edges = [(u, v) for u, v in zip(g.arcs.tail.tolist(), g.arcs.head.tolist(), strict=True) if u != v]
        if edges:
            cover = flow_cover(as_arcs(g.n, edges))
            assert is_cover(g.n, edges, [edges[e] for e in np.flatnonzero(cover)]), edges
            checked_size(g.n, edges, cover)


def test_covers_of_short_rings_reach_every_case_of_the_proof(monkeypatch):
    seen, step_through = Counter(), ears._Contracted._step_through

    def watched(graph, ring, length):
        edges = step_through(graph, ring, length)
        if edges:
            members = set(graph.arcs.tail[edges].tolist())
            seen[len(ring), "whole" if length == len(ring) else "part"] += 1
            seen["a triangle as well"] += len(edges) > len(members)
        return edges

    monkeypatch.setattr(ears._Contracted, "_step_through", watched)
    at_the_limit = 0
    for seed in range(120):
        rng = random.Random(seed)
        n, edges, cover = planted(rng, [2, *rng.choices([2, 3, 3, 3, 4], k=rng.randint(1, 3))])
        at_the_limit += checked_size(n, edges, cover) == int(1.5 * n - 1)
    cases = (1, "whole"), (2, "whole"), (3, "whole"), (3, "part"), "a triangle as well"
    assert at_the_limit and all(seen[case] for case in cases), seen


@pytest.mark.parametrize("is_stopped", [False, True])
def test_lp_c_keeps_its_ratio_when_match_does_not(monkeypatch, is_stopped):
    n, near_optimal = 12, lp_c.near_optimal
    path = [(v, v + 1) for v in range(n - 1)]
    graph = twoec.Digraph.from_edges([*path, *naive.reverse(path), (n - 1, 0)])

    def keeping_everything(instance, fallback, control):
        found = near_optimal(instance, fallback, control)
        if is_stopped:
            monkeypatch.setattr(control, "should_stop", lambda: True)
        return found._replace(stage=np.full(instance.arcs.m, Stage.REPAIR, np.uint8))

    twoec.solve(graph, "lp-c")
    monkeypatch.setattr(lp_c, "near_optimal", keeping_everything)
    solution = twoec.solve(graph, "lp-c")
    assert twoec.verify(graph, solution, "C").ok
    assert (solution.size, solution.lower_bound) == (graph.m if is_stopped else n, n)
    assert solution.guarantee == (None if is_stopped else 1.5)
