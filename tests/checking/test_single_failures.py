"""Problems F and V: the verifier, its witnesses and the pictures of them, against the definitions."""

import random
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import any_graph, lettered, strong_graphs
from twoec.app.inspection.table_pictures import vertex_blocks_step
from twoec.checking.witnesses import tables
from twoec.checking.witnesses.grading import spare_edges
from twoec.checking.witnesses.graphs import vertex_pair_step
from twoec.checking.witnesses.subgraphs import invalid_step, needed_step, why_step
from twoec.checking.witnesses.verification import witness_data
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.solvers.base import Control
from twoec.structure.overview import Structure
from twoec.structure.pairs import Bottleneck, Obstacle, both_ways_by_vertices
from twoec.structure.paths import path_vertices

BOW_TIE = lettered("ab ba bc cb ac ca cd dc de ed ce ec")
"""Two triangles that share c: one block, and two vertex blocks."""


def joined(edges, u, v):
    return v in naive.reachable(edges, u) and u in naive.reachable(edges, v)


def is_valid(graph, kept, problem, terminals):
    vertices, edges = graph.vertices, graph.edges
    if problem == "F":
        return naive.closure_checker(vertices, edges, terminals)(kept)
    return all(f(vertices, kept) == f(vertices, edges) for f in (naive.strong_components, naive.vertex_pairs))


def assert_witness_holds(graph, kept, data, terminals):
    u, v, cut = data["from"], data["to"], set(data["cut"])
    (members,) = [set(part) for part in naive.strong_components(graph.vertices, graph.edges) if u in part]
    members.discard(data.get("through"))
    side = cut if data["direction"] == "out" else members - cut
    assert u in side and v in members - side and {u, v} <= set(terminals or graph.vertices)
    for edges, named in ((kept, data["kept"]), (graph.edges, data["kept"] + data["missing"])):
        assert Counter((a, b) for a, b in edges if a in side and b in members - side) == Counter(named)
    assert len(data["kept"]) == (data["fault"] != "cut off" and "through" not in data)
    whole = [edge for edge in graph.edges if data.get("through") not in edge]
    assert joined(naive.without(whole, whole.index(data["kept"][0])) if data["kept"] else whole, u, v)


@pytest.mark.parametrize(("problem", "has_terminals"), [("F", False), ("F", True), ("V", False)])
def test_the_verifier_agrees_with_the_definition(problem, has_terminals):
    seen = Counter()
    for seed in range(1200):
        rng, graph, each_scc = random.Random(seed), any_graph(seed, 8), seed % 4 == 0
        graph = graph if each_scc else graph.largest_scc()
        largest = graph.largest_scc().vertices
        terminals = rng.sample(largest, min(len(largest), 3)) if has_terminals else None
        between = ~graph.arcs.within(graph.arcs.strong_components())
        kept = graph.pairs(between | [rng.random() < 0.88 for _ in range(graph.m)]) if graph.m else []
        verdict = twoec.verify(graph, kept, problem, terminals=terminals, each_scc=each_scc and not terminals)
        assert verdict.ok == is_valid(graph, kept, problem, terminals), seed
        if verdict.ok:
            seen["valid", len(kept) < graph.m] += 1
            continue
        data = witness_data(graph, verdict)
        assert_witness_holds(graph, kept, data, terminals)
        seen[data["fault"], "through" in data] += 1
        if len(data["cut"]) < 7 and len(data["missing"]) == 1 and not graph.has_parallel_edges():
            assert plain(invalid_step(Studio(graph), verdict).caption) == verdict.reason
    assert len(seen) == (4 if problem == "F" else 5) and min(seen.values()) >= 5, seen


def test_f_asks_more_than_b():
    graph = twoec.Digraph.from_edges(tuple(edge) for edge in ["ab", "bc", "ca", "ba"])
    kept = graph.edges[:3]
    assert twoec.verify(graph, kept, "B")
    verdict = twoec.verify(graph, kept, "F")
    assert witness_data(graph, verdict)["missing"] == [("b", "a")]
    step = needed_step(Studio(graph), [], np.ones(4, bool), 3, verdict.fault)
    assert plain(step.caption).startswith("It is the backup for b → c, the only other edge that ")


def test_v_does_not_imply_b():
    """Each side of a one-way triangle has a detour, so its corners make a block. No two are 2-vertex-connected."""
    ring = [tuple(edge) for edge in ["ap", "pb", "bq", "qc", "cr", "ra"]]
    graph = twoec.Digraph.from_edges([*ring, ("a", "b"), ("b", "c"), ("c", "a")])
    assert twoec.verify(graph, ring, "V") and not twoec.verify(graph, ring, "B")


@pytest.mark.parametrize("problem", ["F", "V"])
def test_each_kept_edge_is_spare_or_said_to_be_needed(problem):
    seen = Counter()
    for graph, _ in strong_graphs(60, 9):
        studio, solution = Studio(graph), twoec.solve(graph, f"ist-{problem}")
        solves = naive.checker(graph.vertices, graph.edges, problem)
        spare = set(spare_edges(solution.task, solution.kept, Control()))
        for edge in np.flatnonzero(solution.kept).tolist():
            can_go = solves(graph.pairs(solution.kept & (np.arange(graph.m) != edge)))
            assert (edge in spare) == can_go
            assert plain(why_step(studio, solution, edge).title).endswith(
                "be dropped" if can_go else "is needed"
            )
            seen[can_go] += 1
    assert min(seen[True], seen[False]) > 20


def test_the_library_and_the_tables_list_a_shared_vertex_twice():
    graph = twoec.Digraph.from_edges([*BOW_TIE.edges, ("e", "f"), ("f", "e")])
    assert twoec.blocks(graph, connectivity="vertex") == [set("abc"), set("cde"), {"f"}]
    structure = Structure(graph.arcs)
    assert list(structure.vertex_figures().values()) == [2, 2, 5, 1]
    assert tables.vertex_table(graph, structure).vertex_blocks.tolist() == ["1", "1", "1+2", "2", "2", ""]
    rows = tables.vertex_block_table(graph, structure.vertex_blocks)[0]
    assert rows[rows.shared].to_numpy().tolist() == [[1, 3, "c", True], [2, 3, "c", True]]
    with pytest.raises(twoec.GraphError, match='"edge" or "vertex"'):
        twoec.blocks(graph, connectivity="node")


def test_a_pair_has_vertex_disjoint_paths_or_a_failure_that_parts_it():
    kinds = Counter()
    for seed in range(450):
        graph = any_graph(seed, 8)
        arcs, edges = graph.arcs, list(zip(*(ends.tolist() for ends in graph.arcs[1:]), strict=True))
        pairs = naive.vertex_pairs(range(graph.n), edges)
        for u, v in combinations(range(graph.n), 2):
            found = both_ways_by_vertices(arcs, u, v)
            kinds[type(found)] += 1
            assert isinstance(found, list) == ({u, v} in pairs)
            if isinstance(found, Bottleneck):
                assert found.vertex not in (u, v) and found.vertex in path_vertices(arcs, found.path)
                assert found.target not in naive.reachable(
                    [e for e in edges if found.vertex not in e], found.source
                )
            elif isinstance(found, list):
                for one, other, ends in ((*found[:2], {u, v}), (*found[2:], {u, v})):
                    stops = [path_vertices(arcs, path) for path in (one, other)]
                    assert set(stops[0]) & set(stops[1]) == ends and not set(one) & set(other)
                    assert [*pairwise(stops[0]), *pairwise(stops[1])] == [edges[e] for e in one + other]
                assert [path_vertices(arcs, path)[-1] for path in found] == [v, v, u, u]
    assert min(kinds[kind] for kind in (list, Obstacle, Bottleneck)) > 30


def test_the_pictures_show_the_shared_vertex():
    studio, (a, b, c, d) = Studio(BOW_TIE), map(BOW_TIE.number, "abcd")
    step = vertex_blocks_step(studio, None)
    assert plain(step.caption).endswith("c is in more than one.")
    assert step.panels[0].vertex_tags == {c: "1+2"}
    assert plain(vertex_blocks_step(studio, c).caption).endswith("c is in vertex blocks 1 and 2.")
    assert plain(vertex_pair_step(studio, [a, b]).title) == "a and b share a vertex block"
    parted = vertex_pair_step(studio, [a, d])
    assert "every path from a to d passes through c" in plain(parted.caption)
    assert parted.panels[0].vertices["failed"] == [c]
