"""Every witness is checked from the definitions, with none of the code that found it."""

import random
from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import any_graph, strong_graphs
from twoec.app.walkthrough.game import Challenge, find_hint
from twoec.checking.witnesses.grading import grade, spare_edges
from twoec.checking.witnesses.verification import witness_data
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.task import Task, fault_without
from twoec.structure.pairs import detour

PROBLEMS = ("B", "C", "BC")


def together(classes, u, v):
    return any(u in members and v in members for members in classes)


def assert_two_each_way(edges, paths, u, v):
    assert [(path[0], path[-1]) for path in paths] == [(u, v), (u, v), (v, u), (v, u)]
    for two in (paths[:2], paths[2:]):
        assert Counter(edge for path in two for edge in pairwise(path)) <= Counter(edges)


def test_a_pair_has_disjoint_paths_or_a_bridge_that_separates_it():
    kinds = Counter()
    for seed in range(300):
        graph = any_graph(seed, 9)
        vertices, edges = graph.vertices, graph.edges
        blocks, strong = naive.blocks(vertices, edges), naive.strong_components(vertices, edges)
        for u, v in combinations(vertices, 2):
            witness = twoec.explain_pair(graph, u, v)
            assert witness.connected == together(blocks, u, v)
            assert (witness.bridge is not None) == (not witness.connected and together(strong, u, v))
            if witness.connected:
                assert_two_each_way(edges, witness.paths, u, v)
            elif witness.bridge:
                rest = naive.without(edges, edges.index(witness.bridge))
                assert not together(naive.strong_components(vertices, rest), u, v)
            kinds[witness.connected, witness.bridge is None] += 1
    assert min(kinds.values()) > 100 and len(kinds) == 3


def test_explain_pair_takes_networkx_and_names_a_missing_vertex():
    graph = nx.MultiDiGraph([((0, 0), "x")] * 2 + [("x", (0, 0))] * 2)
    assert twoec.explain_pair(graph, "x", (0, 0)).paths[0] == ["x", (0, 0)]
    assert twoec.verify(graph, graph.edges).ok
    assert twoec.explain_pair(graph, "x", "x").connected
    with pytest.raises(twoec.GraphError, match="no vertex 'y'"):
        twoec.explain_pair(graph, "x", "y")


def test_a_block_without_a_component_needs_paths_that_leave():
    rounds = Counter()
    for graph, _ in strong_graphs(400):
        edges, components = graph.edges, naive.components(graph.vertices, graph.edges)
        for block in naive.blocks(graph.vertices, edges):
            for u, v in combinations(block, 2):
                if together(components, u, v):
                    continue
                found = detour(graph.arcs, graph.number(u), graph.number(v))
                inside = set(graph.labelled(np.flatnonzero(found.inside)))
                paths = [
                    [graph.pairs(path)[0][0], *(head for _, head in graph.pairs(path))]
                    for path in found.paths
                ]
                assert_two_each_way(edges, paths, u, v)
                assert {u, v} <= inside <= block and not inside.issuperset(w for path in paths for w in path)
                assert not together(naive.blocks(inside, [e for e in edges if inside.issuperset(e)]), u, v)
                rounds[min(found.rounds, 2)] += 1
    assert rounds[1] and rounds[2]


def assert_cut_is_short(graph, kept, data):
    """Returns how many edges the cut needs."""
    u, v, cut, members = data["from"], data["to"], set(data["cut"]), set(graph.vertices)
    if data["fault"] == "split block":
        assert together(naive.blocks(graph.vertices, graph.edges), u, v)
    if data["fault"] == "split component":
        (members,) = [c for c in naive.components(graph.vertices, graph.edges) if {u, v} <= c]
    side = cut if data["direction"] == "out" else members - cut
    assert u in side and v not in side

    def across(edges):
        return Counter((a, b) for a, b in edges if a in side and b in members - side)

    assert across(kept) == Counter(data["kept"])
    assert across(graph.edges) == Counter(data["kept"] + data["missing"])
    needed = 1 if data["fault"] == "cut off" else 2
    assert len(data["kept"]) < needed
    return needed


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_wrong_answer_has_a_cut_with_too_few_edges(problem):
    rng, faults = random.Random(0), set()
    for graph, _ in strong_graphs(400):
        kept = [edge for edge in graph.edges if rng.random() < 0.85]
        verdict = twoec.verify(graph, kept, problem)
        assert verdict.ok == naive.checker(graph.vertices, graph.edges, problem)(kept)
        if not verdict.ok:
            assert_cut_is_short(graph, kept, witness_data(graph, verdict))
            faults.add(verdict.fault.kind)
    assert len(faults) == 1 + len(problem)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_edge_is_spare_or_crosses_a_tight_cut(problem):
    for graph, _ in strong_graphs(120, 10):
        solves, task = (
            naive.checker(graph.vertices, graph.edges, problem),
            Task(graph.arcs, find_problem(problem)),
        )
        kept = twoec.solve(graph, "zni-c" if problem == "C" else "ist-bc").kept | (
            np.arange(graph.m) % 4 == 0
        )
        spare = set(spare_edges(task, kept, Control()))
        for edge in np.flatnonzero(kept).tolist():
            rest = graph.pairs(kept & (np.arange(graph.m) != edge))
            assert (edge in spare) == solves(rest) == (fault_without(task, kept, edge) is None)
            if edge not in spare:
                data = witness_data(graph, twoec.verify(graph, rest, problem))
                assert assert_cut_is_short(graph, rest, data) == len(data["kept"]) + 1
                assert graph.edges[edge] in data["missing"]


@pytest.mark.parametrize("problem", [*PROBLEMS, "F", "V", "K", "VC", "VBC"])
def test_grades_and_hints_agree_with_brute_force(problem):
    levels, rng = Counter(), random.Random(0)
    for graph, _ in strong_graphs(120, 8, 15):
        solves = naive.checker(graph.vertices, graph.edges, problem)
        optimum = naive.optimum(graph.vertices, graph.edges, problem)
        game = Challenge(graph, Task(graph.arcs, find_problem(problem)))
        for edge in rng.sample(range(graph.m), graph.m)[rng.choice([0, 0, 3]) :]:
            allowed = solves(graph.pairs(game.kept & (np.arange(graph.m) != edge)))
            game.toggle(edge)
            assert game.kept[edge] != allowed
        kept = graph.pairs(game.kept)
        minimal = not any(solves(naive.without(kept, i)) for i in range(len(kept)))
        level = grade(graph, game.kept, game.task, 10, Control()).level
        assert level == ("optimal" if len(kept) == optimum else "minimal" if minimal else "valid")
        levels[level] += 1
        best = twoec.solve(graph, f"exact-{problem}")
        for _ in range(2 * graph.m):
            if game.size > optimum:
                game.give(find_hint(game.kept, best))
                game.toggle(game.latest.edge)
                assert game.latest.kind != "refused"
        assert game.size == optimum
        while game.moves:
            game.undo()
        assert game.kept.all()
    assert len(levels) == 3
