"""Long, thin and hub-heavy graphs. Effort is counted in search steps, so nothing here is timed."""

import os

import numpy as np
import pytest

import twoec
from tests.graphs import graphs_of, narrow_ring, strong_graphs, two_way_ears
from tests.spying import results_of
from twoec.bench.shapes import SHAPES
from twoec.graph import generators
from twoec.problems.registry import find_problem
from twoec.solvers.exact import programs
from twoec.solvers.match import exchange, solver
from twoec.solvers.paper import pruning
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.task import Task
from twoec.structure import rings
from twoec.structure.connectivity import strong_bridges


def search_steps(shape, n, name, monkeypatch):
    made = [results_of(monkeypatch, module, "Subgraph") for module in (exchange, solver, pruning)]
    g = SHAPES[shape](n)
    assert twoec.verify(g, twoec.solve(g, name)).ok
    return sum(subgraph.work for subgraphs in made for subgraph in subgraphs)


@pytest.mark.parametrize(
    ("shape", "name"),
    [
        *((shape, "match-b") for shape in ("ladder", "three-wide", "ring-lattice", "hubs")),
        ("path", "hybrid-b"),
        ("necklace", "match-v"),
    ],
)
def test_ten_times_the_size_takes_at_most_twenty_times_the_steps(shape, name, monkeypatch):
    small, large = (search_steps(shape, n, name, monkeypatch) for n in (4_000, 40_000))
    assert large <= 20 * max(small, 4_000)


@pytest.mark.parametrize("shape", ["split-grid", "split-ladder"])
def test_a_hamiltonian_cycle_is_nearly_found_and_soon_proven(shape):
    g = SHAPES[shape](5000)
    assert twoec.solve(g, "match-b").size <= 1.02 * g.n
    for seed in range(3):
        # Shuffled, the cycle no longer falls out of ZNI-C's search.
        assert (
            twoec.solve(g, "match-b", seed=seed).size <= 1.02 * g.n < twoec.solve(g, "zni-c", seed=seed).size
        )
    g = SHAPES[shape](392)
    best = twoec.solve(g, "exact-b")
    assert best.size == best.lower_bound == g.n


@pytest.mark.parametrize("seed", range(3))
def test_match_finds_the_ring_hidden_among_random_edges(seed):
    n, rng = 3000, np.random.default_rng(seed)
    edges = np.r_[np.c_[:n, 1 : n + 1] % n, rng.integers(n, size=(2 * n, 2))]
    g = twoec.Digraph.from_edges(rng.permutation(edges).tolist())
    found = twoec.solve(g, "match-c")
    assert found.size == n and twoec.verify(g, found, "C").ok


@pytest.mark.parametrize("seed", range(3))
def test_match_spends_few_steps_on_a_solution_that_is_nearly_one_cycle(seed, monkeypatch):
    g, made = SHAPES["split-grid"](20_000), results_of(monkeypatch, exchange, "Subgraph")
    found = twoec.solve(g, "match-b", seed=seed)
    assert found.lower_bound < found.size <= 1.002 * g.n and twoec.verify(g, found).ok
    assert sum(subgraph.work for subgraph in made) <= 20 * g.n


def test_hybrid_equals_test2ecb_where_it_finds_the_strong_bridges_at_once(monkeypatch):
    monkeypatch.setattr(pruning, "_STEPS_AN_EDGE_BEFORE_BRIDGES", 0)
    monkeypatch.setattr(pruning, "QUOTA", 0)
    monkeypatch.setattr("twoec.solvers.subgraph.QUOTA", 30)
    found, reached = results_of(monkeypatch, pruning, "strong_bridges"), 0
    for make in (narrow_ring, two_way_ears):
        for seed, (g, start) in enumerate(graphs_of(make, 100, [40])):
            found.clear()
            hybrid = twoec.solve(g, "hybrid-b", start)
            reached += any(bridges.any() for bridges in found)
            assert hybrid.edges == twoec.solve(g, "test2ecb-b", start).edges, seed
    assert reached >= 100


def test_the_number_of_cores_changes_no_edge(monkeypatch):
    monkeypatch.setattr(programs, "_LARGE", 5)
    monkeypatch.setattr(solver, "EXCHANGE_STEPS_A_VERTEX", 0)
    batches, g, results = results_of(monkeypatch, programs, "on_all_cores"), generators.road(1500, 2), []
    for cores in (1, 2, 7):
        monkeypatch.setattr(os, "cpu_count", lambda cores=cores: cores)
        results.append(twoec.solve(g, "exact-b"))
    assert max(map(len, batches)) >= 3
    assert results[0].optimal and results[0].edges == results[1].edges == results[2].edges


def test_match_improves_further_when_it_is_given_time():
    g = generators.with_edges("web", 20_000)
    usual, longer = twoec.solve(g, "match-b"), twoec.solve(g, "match-b", time_limit=600)
    assert longer.lower_bound <= longer.size < usual.size
    assert twoec.verify(g, longer).ok and not longer.stopped_early


@pytest.mark.parametrize("problem", ["B", "BC", "F", "V"])
def test_closing_the_rings_changes_no_verdict_on_an_edge(problem, monkeypatch):
    monkeypatch.setattr(rings, "LONG", 2)
    closed = 0
    for g, _ in strong_graphs(300, max_n=14):
        task = Task(g.arcs, find_problem(problem))
        instance = task.pieces(task.classes).joined()
        other = instance._replace(arcs=rings.with_rings_closed(instance.arcs))
        closed += (other.arcs.head != instance.arcs.head).any()
        may_go = []
        for each in (instance, other):
            subgraph = Subgraph(each, np.ones(each.arcs.m, np.bool_))
            order = np.flatnonzero(~strong_bridges(instance.arcs)).astype(np.int32)
            assert subgraph.judge(order, effort=10**6) == len(order)
            may_go.append((subgraph.verdicts > 0).tolist())
        assert may_go[0] == may_go[1]
    assert closed >= 100
