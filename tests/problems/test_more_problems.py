"""The k-blocks and the vertex components, and the problems K, VC and VBC that keep them."""

import json
import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import any_graph
from tests.shared import shared_file
from twoec.checking.witnesses.graphs import k_pair_step
from twoec.checking.witnesses.subgraphs import invalid_step, why_step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.graph import Digraph
from twoec.kernels.edge_tests import UNDECIDED
from twoec.problems.registry import find_problem
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.task import Task


def thick(seed, most_vertices, most_edges):
    """A strongly connected multigraph with weights, some of whose edges have several copies."""
    rng = random.Random(seed)
    n = rng.randint(2, most_vertices)
    edges = [(v, (v + 1) % n) for v in range(n)]
    while len(edges) < most_edges - 1:
        u, v = rng.randrange(n), rng.randrange(rng.randint(1, n))
        edges += rng.choice([[(u, v)], [(u, v), (v, u)], [(u, v), (v, u)]])
    rng.shuffle(edges)
    return Digraph.from_edges([(u, v, {"w": rng.randrange(4) + 0.25 * (seed % 2)}) for u, v in edges])


def sets(found, least=1):
    return {frozenset(each) for each in found if len(each) >= least}


@pytest.mark.usefixtures("both_ways")
def test_k_blocks_match_their_definition():
    seen = Counter()
    for seed in range(300):
        g, k = thick(seed, 7, 19) if seed % 2 else any_graph(seed, 7), seed // 2 % 4 + 1
        found = sets(twoec.blocks(g, k=k))
        assert found == naive.k_blocks(g.vertices, g.edges, k), seed
        seen[k] += 1 < len(found) < g.n
    assert min(seen[k] for k in (2, 3, 4)) >= 8


@pytest.mark.parametrize("k", [3, 4])
def test_k_blocks_match_networkx(k):
    for seed in range(12):
        graph = nx.gnm_random_graph(30, 40 * k, seed, directed=True)
        assert sets(twoec.blocks(graph, k=k)) == sets(nx.k_edge_components(graph, k))


@pytest.mark.usefixtures("both_ways")
def test_vertex_components_are_the_maximal_sets_that_are_blocks_by_their_own_edges():
    differ = 0
    for seed in range(200):
        g = thick(seed, 6, 15) if seed % 2 else any_graph(seed, 6)
        subsets = (frozenset(each) for size in range(2, g.n + 1) for each in combinations(g.vertices, size))
        whole = [s for s in subsets if s in naive.vertex_blocks(s, [e for e in g.edges if s.issuperset(e)])]
        found = sets(twoec.components(g, connectivity="vertex"), 2)
        assert found == {s for s in whole if not any(s < other for other in whole)}, seed
        assert found == naive.vertex_components(g.vertices, g.edges)
        differ += found != sets(twoec.blocks(g, connectivity="vertex"), 2)
    assert differ >= 20


@pytest.mark.parametrize("problem", ["K", "K4", "VC", "VBC"])
def test_verdicts_and_optima_agree_with_brute_force(problem):
    faults = Counter()
    for seed in range(100):
        g, rng = thick(seed, *((3, 11) if problem == "K4" else (5, 12))), random.Random(seed)
        solves, weights = naive.checker(g.vertices, g.edges, problem), g.edge_columns["w"].tolist()
        # A superset of a solution is one, so dropping one edge at a time reaches them all.
        valid = level = {frozenset(range(g.m))}
        while level:
            smaller = {each - {e} for each in level for e in each}
            level = {each for each in smaller if solves([g.edges[e] for e in each])}
            valid = valid | level
            for edges in rng.sample(sorted(smaller, key=sorted), min(2, len(smaller))):
                verdict = twoec.verify(g, [g.edges[e] for e in edges], problem)
                assert verdict.ok == (edges in level), seed
                if fault := verdict.fault:
                    faults[fault.kind, fault.needed] += 1
                    assert len(fault.kept) < fault.needed and len(fault.missing)
                    assert plain(invalid_step(Studio(g), verdict).caption)
        kept = rng.randrange(g.m)
        options = {"weight": "w", "keep": g.subgraph(np.arange(g.m) == kept)} if seed % 3 else {}
        exact, match = (twoec.solve(g, name, problem=problem, **options) for name in ("exact", "match"))
        required = set(np.flatnonzero(exact.task.required).tolist())
        least = min(sum(weights[e] if options else 1 for e in each) for each in valid if required <= each)
        assert match.lower_bound <= least == exact.weight == exact.lower_bound, seed
        assert all(frozenset(np.flatnonzero(run.kept).tolist()) in valid for run in (exact, match))
        assert plain(why_step(Studio(g), exact, kept).caption)
    own = {"K": ("block", 3), "K4": ("block", 4)}.get(problem, ("vertex component", 2))
    assert faults[own] >= 5, faults


def test_k_is_given_by_name_or_after_the_key():
    g = Digraph.from_edges([(1, 2), (2, 1)] * 6)
    assert twoec.solve(g, "exact", problem="K").size == twoec.solve(g, "match-k").size == 6
    runs = [
        twoec.solve(g, "exact", problem="K", k=4),
        twoec.solve(g, "exact-k", k=4),
        twoec.solve(g, "exact-k4"),
    ]
    assert {(run.algorithm, run.problem, run.size) for run in runs} == {("exact-k4", "K4", 8)}
    assert twoec.verify(g, runs[0]).ok and twoec.solve(g, problem="K", k=10**12).size == 12
    assert "share a 4-block" in twoec.verify(g, runs[0].edges[1:], "K4").reason
    for wrong, complaint in (({"k": 3}, "takes no k"), ({"problem": "K", "k": 1.5}, "whole number")):
        with pytest.raises(twoec.GraphError, match=complaint):
            twoec.solve(g, **wrong)


def test_a_pair_gets_its_paths_or_a_cut_with_too_few_edges():
    answers = Counter()
    for seed in range(60):
        g = thick(seed, 4, 14)
        step = k_pair_step(Studio(g), [0, 1], 3)
        is_shared = any({g.labels[0], g.labels[1]} <= each for each in naive.k_blocks(g.vertices, g.edges))
        answers[is_shared] += 1
        assert ("share a 3-block" in plain(step.title)) == is_shared
        for panel in step.panels:
            edges = [e for role in panel.edges.values() for e in role]
            assert len(set(edges)) == len(edges) and (len(edges) >= 3) == is_shared
    assert min(answers[True], answers[False]) >= 10


@pytest.mark.parametrize("name", ["rome99.gr", "wb-cs-stanford.txt"])
def test_the_reference_values(name):
    reference = json.loads(shared_file("graphs", "connectivity.json").read_text())[name]
    g = twoec.read_graph(shared_file("graphs", name), keep_parallel=False).largest_scc()
    blocks, components = sets(twoec.blocks(g, k=3), 2), sets(twoec.components(g, "vertex"), 2)
    three = {
        "blocks": len(blocks),
        "vertices": sum(map(len, blocks)),
        "fewest": twoec.solve(g, "exact-k").size,
    }
    vertex = {"components": len(components), "vertices": len(set().union(*components))}
    assert three == reference["k=3"]
    assert (
        vertex | {key: twoec.solve(g, "exact", problem=key).size for key in ("VC", "VBC")}
        == reference["vertex"]
    )


def test_a_strong_bridge_stays_when_its_search_runs_out_of_steps():
    rings = [(first + v, first + (v + 1) % 50) for first in (0, 50) for v in range(50)]
    g = Digraph.from_edges([(0, 50), (50, 0), *3 * rings])
    task, bridge = Task(g.arcs, find_problem("K")), np.zeros(1, np.int32)
    instance, every_edge = task.pieces(task.classes).outer, np.ones(g.m, np.bool_)
    quick, confirmed = (Subgraph(each, every_edge) for each in (instance._replace(confirm=None), instance))
    for subgraph in (quick, confirmed):
        subgraph.judge(bridge, effort=g.m)
    assert quick.verdicts[0] == UNDECIDED
    assert confirmed.verdicts[0] < 0 and confirmed.live().all()


@pytest.mark.parametrize("problem", ["V", "VC", "VBC"])
def test_the_paths_that_replace_an_edge_share_no_vertex(problem):
    g = Digraph.from_edges(map(tuple, ["sm", "sm", "mt", "mt", "sa", "ab", "bt", "ts"]))
    paths = find_problem(problem).paths(g.arcs, g.number("s"), g.number("t"), np.ones(g.m, np.bool_))
    assert sorted("".join(v for _, v in g.pairs(np.array(path))) for path in paths) == ["abt", "mt"]
