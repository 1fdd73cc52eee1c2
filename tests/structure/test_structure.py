from collections import Counter

import networkx as nx
import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import any_graph, joined_one_way, strong_graphs
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.task import Task
from twoec.structure import connectivity
from twoec.structure.dominators import dominator_forest, roots_at


def as_sets(classes):
    return {frozenset(c) for c in classes}


def numbered_edges(arcs):
    return list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))


@pytest.mark.usefixtures("both_ways")
def test_connectivity_matches_the_definitions_on_any_digraph():
    for seed in range(2000):
        g = any_graph(seed)
        vertices, edges = g.vertices, g.edges
        strong = as_sets(g.labelled(group) for group in g.arcs.strong_components().groups())
        assert strong == naive.strong_components(vertices, edges), seed
        assert twoec.strong_bridges(g) == [edges[i] for i in naive.strong_bridges(vertices, edges)], seed
        assert as_sets(twoec.blocks(g)) == naive.blocks(vertices, edges), seed
        assert as_sets(twoec.components(g)) == naive.components(vertices, edges), seed


@pytest.mark.usefixtures("both_ways")
def test_blocks_components_and_dominators_match_networkx():
    for seed in range(1, 450, 3):
        graph = any_graph(seed, max_n=16).to_networkx()
        if len(graph) == 1:
            continue  # networkx finds no block at all in a single vertex
        assert as_sets(twoec.blocks(graph)) == as_sets(nx.k_edge_components(graph, 2)), seed
        assert as_sets(twoec.components(graph)) == as_sets(nx.k_edge_subgraphs(graph, 2)), seed
        expected = {v: d for v, d in nx.immediate_dominators(graph, 0).items() if v != 0}
        assert twoec.dominators(graph, 0) == expected, seed


@pytest.mark.usefixtures("both_ways")
def test_trees_are_independent_and_share_only_the_bridges():
    for seed in range(2500):
        arcs = any_graph(seed, max_n=18).arcs
        edges, start = numbered_edges(arcs), seed % arcs.n
        prefer = np.random.default_rng(seed).random(arcs.m) < 0.5
        found = dominator_forest(arcs, roots_at(start), prefer)
        expected = naive.dominator_sets(edges, start)

        def path(v, parent_of, start=start, n=arcs.n):
            vertices = [v]
            while vertices[-1] != start and len(vertices) <= n:
                vertices.append(parent_of[vertices[-1]])
            return set(vertices)

        for v in set(expected) - {start}:
            assert arcs.head[found.blue[v]] == arcs.head[found.red[v]] == v, seed
            assert path(v, found.idom) == expected[v], seed
            assert path(v, arcs.tail[found.blue]) & path(v, arcs.tail[found.red]) == expected[v], seed
        assert set(found.bridges().tolist()) == naive.flow_bridges(edges, start), seed


def check_level(arcs, roots, level):
    """Rebuild each auxiliary graph by literal contraction, and compare."""
    edges, built = numbered_edges(arcs), numbered_edges(level.arcs)
    name = level.named_after.tolist()
    for root in roots:
        dominators = naive.dominator_sets(edges, root)
        bridge_into = {edges[i][1]: edges[i][0] for i in naive.flow_bridges(edges, root)}
        marked = {root, *bridge_into}
        chain = {v: sorted(d & marked, key=lambda r: len(dominators[r])) for v, d in dominators.items()}
        assert all(level.decomposition.tree[v] == chain[v][-1] for v in chain)
        for r in marked:
            image = {
                v: bridge_into[r] if r not in above else v if above[-1] == r else above[above.index(r) + 1]
                for v, above in chain.items()
            }
            ordinary = {v for v in chain if chain[v][-1] == r}
            expected = Counter((image[u], image[v]) for u, v in edges if u in image and image[u] != image[v])
            expected = {pair: count if set(pair) <= ordinary else 1 for pair, count in expected.items()}
            mine = [i for i, (u, _) in enumerate(built) if level.owner[u] == r]
            assert Counter((name[built[i][0]], name[built[i][1]]) for i in mine) == expected
            for i in mine:
                u, v = edges[level.source[i]]
                assert (image[u], image[v]) == (name[built[i][0]], name[built[i][1]])
            members = np.flatnonzero(level.owner == r).tolist()
            assert {v for v in members if v < arcs.n} == ordinary
            assert sorted(name[v] for v in members) == sorted(set(image.values()))


@pytest.mark.usefixtures("both_ways")
def test_both_levels_of_auxiliary_graphs_match_literal_contraction():
    for g, start in strong_graphs(1500):
        trace = ist_b(Task(g.arcs, BLOCKS), Options(start=g.number(start), record=True)).trace
        check_level(g.arcs, [g.number(start)], trace.first)
        check_level(trace.first.arcs.reversed(), trace.first.decomposition.marked().tolist(), trace.second)


def test_condensed_graph_has_one_vertex_a_component_and_every_edge_between_them():
    for g, _ in strong_graphs(1000):
        edges = numbered_edges(g.arcs)
        expected = naive.components(range(g.n), edges)
        condensed = connectivity.condense(g.arcs, connectivity.components(g.arcs))
        h = condensed.components.of
        assert as_sets(group.tolist() for group in condensed.components.groups()) == expected
        assert condensed.arcs.n == len(expected)
        assert condensed.source.tolist() == [i for i, (u, v) in enumerate(edges) if h[u] != h[v]]
        assert numbered_edges(condensed.arcs) == [(h[u], h[v]) for u, v in edges if h[u] != h[v]]


@pytest.mark.parametrize(
    ("edges", "block_count", "bridge_count"),
    [([(0, 0)], 1, 0), ([(0, 1)], 2, 0), ([(0, 1), (1, 0)], 2, 2), ([(0, 1), (1, 0)] * 2, 1, 0), ([], 0, 0)],
)
@pytest.mark.usefixtures("both_ways")
def test_tiny_graphs(edges, block_count, bridge_count):
    g = twoec.Digraph.from_edges(edges)
    assert len(twoec.blocks(g)) == len(twoec.components(g)) == block_count
    assert len(twoec.strong_bridges(g)) == bridge_count


def test_a_cycle_of_a_million_vertices():
    n = 1_000_000
    g = twoec.Digraph.from_edges(np.column_stack([np.arange(n), np.roll(np.arange(n), -1)]))
    assert connectivity.strong_bridges(g.arcs).all()
    assert not connectivity.blocks(g.arcs).nontrivial().any()
    assert not connectivity.components(g.arcs).nontrivial().any()
    assert twoec.solve(g, "ist-b").size == n


def test_blocks_of_graphs_that_only_look_strongly_connected():
    for g in joined_one_way(150):
        assert set(map(frozenset, twoec.blocks(g))) == set(map(frozenset, naive.blocks(g.vertices, g.edges)))
