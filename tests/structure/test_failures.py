import pytest

import twoec
from tests import naive
from tests.graphs import any_graph
from tests.shared import shared_file
from twoec.structure.failures import failures


@pytest.mark.usefixtures("both_ways")
def test_failures_and_articulation_points_equal_brute_force():
    parallel = apart = many_parts = 0
    for seed in range(3000):
        g = any_graph(seed, max_n=14)
        by_edge, by_vertex = (
            naive.failures(g.vertices, g.edges, of_vertices) for of_vertices in (False, True)
        )
        edges, vertices = (
            list(twoec.failures(g, of).itertuples(index=False, name=None)) for of in ("edges", "vertices")
        )
        assert edges == sorted(
            ((*g.edges[e], *row) for e, row in sorted(by_edge.items())), key=lambda row: -row[-1]
        ), seed
        assert {v: tuple(row) for v, *row in vertices} == by_vertex, seed
        assert [row[-1] for row in vertices] == sorted((row[-1] for row in vertices), reverse=True)
        assert twoec.strong_articulation_points(g) == [v for v in g.vertices if v in by_vertex]
        parallel += g.has_parallel_edges() and bool(edges)
        apart += g.largest_scc().n < g.n and bool(edges)
        many_parts += any(row[0] > 3 for row in by_edge.values())
    assert min(parallel, apart, many_parts) > 200


@pytest.mark.parametrize("of_vertices", [False, True])
def test_the_worst_failures_are_those_that_part_the_most_pairs(of_vertices):
    milder_left_out = 0
    for seed in range(300):
        g = any_graph(seed, max_n=14)
        wanted = naive.failures(g.vertices, g.edges, of_vertices)
        losses = sorted((row[-1] for row in wanted.values()), reverse=True)
        found = failures(g.arcs, of_vertices)
        for count in (0, 1, 3, len(wanted), len(wanted) + 1):
            worst = found.worst(count)
            assert worst.pairs_lost.tolist() == losses[:count], seed
            assert len(set(worst.failed)) == len(worst.failed)
            for failed, *row in zip(*worst, strict=True):
                assert tuple(row) == wanted[g.vertices[failed] if of_vertices else failed], seed
        milder_left_out += len(losses) > 3 and losses[2] > losses[-1]
    assert milder_left_out > 20


def test_an_empty_graph_has_the_columns_and_no_rows():
    table = twoec.failures(twoec.Digraph.from_edges([]))
    assert (list(table), len(table)) == (["source", "target", "parts", "largest", "pairs_lost"], 0)


@pytest.mark.parametrize(
    ("name", "count"), [("rome99.gr", 789), ("p2p-Gnutella25.txt.gz", 1840), ("p2p-Gnutella31.txt.gz", 5357)]
)
def test_articulation_points_of_the_reference_graphs(name, count):
    graph = twoec.read_graph(shared_file("graphs", name), keep_parallel=False)
    assert len(twoec.strong_articulation_points(graph.largest_scc())) == count
