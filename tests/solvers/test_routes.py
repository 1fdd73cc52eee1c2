"""Pruning by routes. Effort is counted in steps, so nothing here is timed."""

import itertools
import random

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import graphs_of, narrow_ring, short_chords, strong_graphs
from tests.spying import results_of
from twoec import Digraph
from twoec.bench.shapes import SHAPES
from twoec.graph import generators
from twoec.kernels.rerouting import ONWARD
from twoec.problems.blocks import BLOCKS
from twoec.solvers import subgraph
from twoec.solvers.base import Control, Options
from twoec.solvers.paper import pruning, routes
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Task


def judged_by_routes(g, skip_trivial=True):
    task = Task(g.arcs, BLOCKS)
    instance = task.pieces(task.classes).outer
    m = instance.arcs.m
    judge = routes.Routes(instance, np.ones(m, np.bool_), np.arange(m, dtype=np.int32), skip_trivial)
    while judge.left:
        assert judge.judge(2**40)
    return judge, g.pairs(instance.source[judge.verdicts() < 0])


@pytest.mark.usefixtures("both_ways")
def test_routes_drop_the_edges_that_the_definition_drops(monkeypatch):
    monkeypatch.setattr(routes, "_FIRST_ROOM", 2)
    monkeypatch.setattr(subgraph, "QUOTA", 40)
    for seed, (g, _) in enumerate(strong_graphs(200)):
        solves, kept, position = naive.checker(g.vertices, g.edges, "B"), list(g.edges), 0
        while position < len(kept):
            rest = naive.without(kept, position)
            kept, position = (rest, position) if solves(rest) else (kept, position + 1)
        assert judged_by_routes(g, seed % 2 == 0)[1] == kept, seed


def small_blocks_round_a_large_one(rng, n):
    """The second path between two vertices of a small block leads out through one bridge, and back through another."""
    edges = [(v, (v + 1) % n) for v in range(n)] + [
        (rng.randrange(n), rng.randrange(n)) for _ in range(2 * n)
    ]
    for first in range(n, 2 * n, 5):
        members, (entrance, way_out) = range(first, first + 3), (first + 3, first + 4)
        edges += [(rng.randrange(n), entrance), (way_out, rng.randrange(n))]
        for v in members:
            edges += [(v, first + (v + 1 - first) % 3), (entrance, v), (v, way_out)]
        edges += [(first + rng.randrange(5), first + rng.randrange(5)) for _ in range(3)]
    rng.shuffle(edges)
    return Digraph.from_edges(edges)


def test_small_blocks_are_routed_from_both_ends(monkeypatch, both_ways):
    monkeypatch.setattr(pruning, "_STEPS_AN_EDGE_FOR_ROUTES", 10**9)
    for seed in range(30 if both_ways else 4):
        g = small_blocks_round_a_large_one(random.Random(seed), 200)
        judge, kept = judged_by_routes(g)
        assert kept == twoec.solve(g, "hybrid-b", certificate=False).edges, seed
        assert judge._graph[0][:, ONWARD].any()


@pytest.fixture
def routes_made(monkeypatch):
    """The solvers turn to routes as soon as they have searched at all."""
    monkeypatch.setattr(pruning, "_STEPS_AN_EDGE_FOR_ROUTES", 0)
    monkeypatch.setattr(pruning, "_LEAST_SAVING", 0)
    monkeypatch.setattr(pruning, "_STEPS_AN_EDGE_SAMPLED", 0)
    monkeypatch.setattr(subgraph, "QUOTA", 200)
    return results_of(monkeypatch, pruning, "Routes")


@pytest.mark.parametrize("name", ["hybrid-b", "hybrid-bc", "hybrid-b-aux", "test2edp-bc"])
def test_a_solver_keeps_the_same_edges_whether_routes_finish_or_give_up(name, routes_made, monkeypatch):
    allowances, judge = itertools.cycle([10**9, 10**9, 3000, 6000, 9000]), routes.Routes.judge
    monkeypatch.setattr(routes.Routes, "judge", lambda self, _: judge(self, allowance))
    graphs = [*graphs_of(narrow_ring, 30, [40]), *graphs_of(short_chords, 30, [40])]
    for seed, (g, start) in enumerate(graphs):
        options = {"certificate": seed % 2 == 0, "keep": g.edges[: seed % 3] or None}
        allowance = next(allowances)
        by_routes = twoec.solve(g, name, start, **options)
        with monkeypatch.context() as patch:
            patch.setattr(pruning, "_STEPS_AN_EDGE_FOR_ROUTES", 10**9)
            assert by_routes.edges == twoec.solve(g, name, start, **options).edges, seed
    assert any(not made.left for made in routes_made)
    assert any(made.left and (made.verdicts() > 0).any() for made in routes_made)


def test_routes_give_up_before_they_fill_the_memory(routes_made, monkeypatch):
    monkeypatch.setattr(routes, "_FIRST_ROOM", 2)
    monkeypatch.setattr(routes, "_MOST_USES_AN_EDGE", 0)
    monkeypatch.setattr(subgraph, "QUOTA", 5000)
    g = SHAPES["ladder"](200)
    assert twoec.solve(g, "hybrid-b", seed=1).edges == twoec.solve(g, "test2ecb-b", seed=1).edges
    assert routes_made[0].left


def test_a_run_that_is_stopped_among_the_routes_returns_the_valid_subgraph_reached(routes_made, monkeypatch):
    class StopHalfway(Control):
        def seconds_left(self):
            return 0.0 if routes_made and routes_made[0].left < g.n else 100.0

    judge = routes.Routes.judge
    monkeypatch.setattr(routes.Routes, "judge", lambda self, _: judge(self, 10**9))
    g = generators.web(150, 1)
    stopped = run_solver(g, twoec.SOLVERS["hybrid-b"], Options(control=StopHalfway()))
    assert stopped.stopped_early and (routes_made[0].verdicts() > 0).any()
    assert twoec.verify(g, stopped).ok
    whole = twoec.solve(g, "hybrid-b")
    assert stopped.size > whole.size and (stopped.kept >= whole.kept).all()


@pytest.mark.parametrize("shape", ["ladder", "ring-lattice", "three-wide"])
def test_ten_times_the_size_takes_hybrid_at_most_twenty_times_the_steps(shape, monkeypatch):
    steps = []
    made = [results_of(monkeypatch, pruning, name) for name in ("Subgraph", "Routes")]
    for n in (3_000, 30_000):
        g = SHAPES[shape](n)
        assert twoec.verify(g, twoec.solve(g, "hybrid-b", seed=1)).ok
        steps.append(sum(judge.work for judges in made for judge in judges) - sum(steps))
    assert steps[1] <= 20 * steps[0]
