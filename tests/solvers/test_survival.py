"""The problems F and V, against their definitions. The tests of every solver in the registry cover them too."""

import json
import random

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import graphs_of, strong_graphs, subdivided, two_way_ears
from tests.shared import shared_file
from tests.solvers.requests import cases, checker
from tests.solvers.test_terminals import lightest
from twoec import Digraph
from twoec.bench.shapes import SHAPES
from twoec.graph import Arcs
from twoec.kernels.edge_tests import BLOCKS_HOLD
from twoec.problems.blocks import BLOCKS
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.cuts import Separator
from twoec.solvers.instance import as_mask
from twoec.solvers.match.relaxation import VertexCuts
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.survival.closures import Closures, is_parted
from twoec.solvers.task import Task, find_fault


@pytest.mark.usefixtures("both_ways")
def test_the_certificate_behaves_like_the_graph_after_every_failure():
    sparser = 0
    for seed, (g, start) in enumerate(strong_graphs(200, max_n=10)):
        edges, kept = g.edges, twoec.solve(g, "ist-v", start, seed).edges
        assert len(kept) <= 6 * (g.n - 1)
        assert naive.closure_checker(g.vertices, edges)(kept), seed
        for failed in g.vertices:
            before, after = ([e for e in each if failed not in e] for each in (edges, kept))
            assert naive.strong_components(g.vertices, before) == naive.strong_components(g.vertices, after)
        sparser += len(kept) < g.m
    assert sparser >= 80


def test_the_table_of_closures_tells_which_pairs_each_failure_parts():
    parted_away_from_the_root = 0
    for g, start in strong_graphs(120, max_n=9):
        closures, pairs = Closures(g.arcs, g.number(start)), np.indices((g.n, g.n), np.int32).reshape(2, -1)
        places = closures.places(Arcs(g.n, *pairs))
        for e in range(g.m):
            parts = naive.strong_components(g.vertices, naive.without(g.edges, e))
            part = np.array([next(i for i, each in enumerate(parts) if v in each) for v in g.vertices])
            found = is_parted(closures.spans[e], places)
            assert found.tolist() == (part[pairs[0]] != part[pairs[1]]).tolist()
            parted_away_from_the_root += len(parts) > 2
    assert parted_away_from_the_root >= 100


@pytest.mark.parametrize("problem", "FV")
def test_the_edge_test_and_the_cut_search_agree_with_the_verifier(problem):
    without_two_paths = needed_beyond_b = 0
    for seed, (g, _) in enumerate(strong_graphs(150, max_n=14)):
        task, blocks = Task(g.arcs, find_problem(problem)), Task(g.arcs, BLOCKS)
        instance = task.pieces(task.classes).outer
        live, forced = np.ones(instance.arcs.m, bool), VertexCuts(instance).full()
        subgraph, separator = Subgraph(instance, live), Separator(instance, Control())
        for e in np.random.default_rng(seed).permutation(instance.arcs.m):
            before, live[e] = live.copy(), False
            kept = as_mask(instance.source[live], g.m)
            can_go = find_fault(task, kept) is None
            subgraph.judge(np.array([e], np.int32), skip_trivial=False, effort=10**6)
            assert (subgraph.verdicts[e] > 0) == can_go == separator.is_solution(live), seed
            if forced[e]:
                assert not can_go
            else:
                cuts = separator.violated(live.astype(float))
                assert (len(cuts.sizes) == 0) == can_go, seed
                cut = np.repeat(np.arange(len(cuts.sizes)), cuts.sizes)
                assert (np.bincount(cut, before[cuts.edges]) >= cuts.needed).all()
                needed_beyond_b += not can_go and find_fault(blocks, kept) is None
            without_two_paths += subgraph.verdicts[e] == BLOCKS_HOLD
            live[e] = not can_go
    assert needed_beyond_b >= 10
    assert problem == "F" or without_two_paths >= 100


def test_without_vertex_blocks_match_v_is_no_worse_than_cycle_contraction():
    g = SHAPES["split-cubic"](400)
    assert not Task(g.arcs, find_problem("V")).classes.nontrivial().any()
    assert twoec.solve(g, "match-v").size <= twoec.solve(g, "zni-c").size < twoec.solve(g, "ist-v").size


def check_options(graph, options, problem):
    is_solution = checker(graph, options, problem)
    optimum = lightest(graph, is_solution)
    for family in ("match", "exact"):
        solution = twoec.solve(graph, f"{family}-{problem}", **options)
        assert is_solution(solution.kept.nonzero()[0].tolist())
        assert solution.lower_bound <= optimum * (1 + 1e-13)
    assert solution.optimal
    assert solution.weight == pytest.approx(optimum, rel=1e-13, abs=0)
    return solution


@pytest.mark.parametrize("problem", "FV")
@pytest.mark.usefixtures("both_ways")
def test_exact_equals_brute_force_with_every_option(problem):
    used = set()
    for graph, options in cases(100, problem, most_edges=10):
        check_options(graph, options, problem)
        used |= set(options)
    assert used == {"weight", "keep", "each_scc"} | ({"terminals"} if problem == "F" else set())


def terminal_case(seed):
    """Sparse graphs, where the terminals lie in several blocks."""
    rng = random.Random(seed)
    ((graph, _),) = graphs_of(
        lambda _, n: rng.choice([two_way_ears, subdivided])(rng, n), 1, [rng.randint(4, 7)]
    )
    edges = [(*pair, {"w": rng.choice([1, 2, 5]), "stay": False}) for pair in graph.edges]
    return Digraph.from_edges(edges), {
        "weight": "w",
        "terminals": rng.sample(graph.vertices, rng.randint(2, graph.n - 1)),
    }


@pytest.mark.usefixtures("both_ways")
def test_f_with_terminals_equals_brute_force_and_asks_more_than_b():
    dearer = 0
    for graph, options in map(terminal_case, range(60)):
        if graph.m <= 13:
            dearer += (
                check_options(graph, options, "F").weight > twoec.solve(graph, "exact-b", **options).weight
            )
    assert dearer >= 3


@pytest.mark.parametrize(("problem", "name"), [("F", "failures"), ("V", "vertex")])
def test_the_street_map_s_fewest_and_shortest(problem, name):
    file = "pictures/streets-of-rome.graphml"
    known = json.loads(shared_file("graphs", "designs.json").read_text("utf-8"))[file][name]
    graph = twoec.read_graph(shared_file(file), keep_parallel=True).largest_scc()
    for weight, optimum in ((None, known["fewest"]), ("length", known["shortest"])):
        best, quick = (
            twoec.solve(graph, f"{family}-{problem}", weight=weight) for family in ("exact", "match")
        )
        assert best.optimal and best.weight == pytest.approx(optimum, abs=1e-3)
        assert quick.lower_bound <= best.weight <= quick.weight <= 1.02 * quick.lower_bound
