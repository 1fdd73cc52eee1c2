import itertools

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import graphs_of, narrow_ring, strong_graphs
from tests.spying import results_of
from twoec.graph import generators
from twoec.kernels.edge_tests import BLOCKS_HOLD, NO_PATH, SPLITS_BLOCK
from twoec.problems.blocks import BLOCKS
from twoec.solvers import subgraph
from twoec.solvers.base import Control, Options
from twoec.solvers.paper import pruning
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Task


def literal_pruning(edges, can_go):
    kept = list(edges)
    position = 0
    while position < len(kept):
        rest = naive.without(kept, position)
        if can_go(kept[position], rest):
            kept = rest
        else:
            position += 1
    return kept


@pytest.mark.usefixtures("both_ways")
def test_test2edp_and_test2ecb_are_the_algorithms_as_defined():
    def two_paths(edge, rest):
        x, y = edge
        return all(y in naive.reachable(naive.without(rest, i), x) for i in range(len(rest) + 1))

    for g, start in strong_graphs(400, max_n=9):
        solves = naive.checker(g.vertices, g.edges, "B")
        for certificate in (True, False):
            edges = twoec.solve(g, "ist-b", start).edges if certificate else g.edges
            assert twoec.solve(g, "test2edp-b", start, certificate=certificate).edges == literal_pruning(
                edges, two_paths
            )
        expected = literal_pruning(g.edges, lambda _, rest, solves=solves: solves(rest))
        assert twoec.solve(g, "test2ecb-b", start, certificate=False).edges == expected


@pytest.mark.parametrize("problem", ["b", "bc"])
def test_hybrid_equals_test2ecb_edge_for_edge(problem):
    for seed, (g, start) in enumerate(strong_graphs(700, max_n=36)):
        options = {"start": start, "seed": seed, "certificate": seed % 2 == 0}
        reference = twoec.solve(g, f"test2ecb-{problem}", **options, trivial_edges=seed % 3 > 0)
        hybrid = twoec.solve(g, f"hybrid-{problem}", **options, trivial_edges=seed % 5 > 0)
        assert (hybrid.kept == reference.kept).all(), seed


@pytest.mark.parametrize("family", ["road", "web", "social", "uniform", "nested"])
def test_hybrid_decides_by_local_searches_on_larger_graphs(family, monkeypatch):
    g = generators.FAMILIES[family].make(400, 3)
    monkeypatch.setattr("twoec.solvers.paper.pruning.MOST_RECORDED", g.m)
    outcome = twoec.SOLVERS["hybrid-b"].solve(Task(g.arcs, BLOCKS), Options(record=True, certificate=False))
    assert (outcome.kept == twoec.solve(g, "hybrid-b", certificate=False).kept).all()
    assert (outcome.kept == twoec.solve(g, "test2ecb-b", certificate=False).kept).all()
    assert {BLOCKS_HOLD, SPLITS_BLOCK} & set(outcome.trace.passes[0].verdicts.tolist())


@pytest.mark.parametrize("problem", ["b", "bc"])
def test_hybrid_equals_test2ecb_where_it_gives_up_searching_and_recomputes(problem, monkeypatch):
    recomputed, reached = results_of(monkeypatch, pruning, "_recompute_blocks"), 0
    for seed, (g, start) in enumerate(graphs_of(narrow_ring, 200, [200])):
        recomputed.clear()
        hybrid = twoec.solve(g, f"hybrid-{problem}", start, certificate=False)
        if recomputed:
            reached += 1
            assert twoec.verify(g, hybrid, hybrid.problem).ok, seed
            assert hybrid.edges == twoec.solve(g, f"test2ecb-{problem}", start, certificate=False).edges, seed
    assert reached >= 10


def test_hybrid_is_the_algorithm_as_defined_however_soon_it_gives_up(monkeypatch):
    """With its usual patience it finds the cuts by searching, and recomputes only where the blocks hold."""

    class Impatient(subgraph.Subgraph):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.full_effort = next(efforts)

    efforts = itertools.cycle([3, 10, 20, 40])
    monkeypatch.setattr(pruning, "Subgraph", Impatient)
    recomputed = results_of(monkeypatch, pruning, "_recompute_blocks")
    for g, start in strong_graphs(400):
        solves = naive.checker(g.vertices, g.edges, "B")
        expected = literal_pruning(g.edges, lambda _, rest, solves=solves: solves(rest))
        assert twoec.solve(g, "hybrid-b", start, certificate=False, trivial_edges=False).edges == expected
    assert min(map(recomputed.count, (BLOCKS_HOLD, SPLITS_BLOCK, NO_PATH))) >= 20


@pytest.mark.usefixtures("both_ways")
def test_hybrid_b_is_minimal():
    for seed, (g, start) in enumerate(strong_graphs(300)):
        edges, solves = twoec.solve(g, "hybrid-b", start, seed).edges, naive.checker(g.vertices, g.edges, "B")
        assert not any(solves(naive.without(edges, i)) for i in range(len(edges))), seed


class StopAfter(Control):
    def __init__(self, looks):
        super().__init__()
        self.looks = itertools.count(looks, -1)

    def seconds_left(self):
        return 0.0 if next(self.looks) <= 0 else 100.0


@pytest.mark.parametrize("name", [name for name, solver in twoec.SOLVERS.items() if solver.prunes])
def test_a_run_that_is_stopped_returns_the_valid_subgraph_reached(name, monkeypatch):
    monkeypatch.setattr(subgraph, "QUOTA", 50)
    g = generators.web(150, 1)
    sizes = []
    for looks in (0, 4, 8):
        solution = run_solver(g, twoec.SOLVERS[name], Options(control=StopAfter(looks)))
        assert solution.stopped_early
        assert twoec.verify(g, solution, solution.problem).ok
        sizes.append(solution.size)
    assert sizes[0] >= sizes[1] >= sizes[2] > twoec.solve(g, name).size
    assert twoec.solve(g, name, time_limit=0).stopped_early


def test_the_seed_sets_the_order_and_repeats_exactly():
    g = generators.social(80, 1)
    results = [twoec.solve(g, "hybrid-b", seed=seed).kept for seed in (1, 1, 2)]
    assert np.array_equal(results[0], results[1])
    assert not np.array_equal(results[0], results[2])
