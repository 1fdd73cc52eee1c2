import pytest

import twoec
from tests import naive
from twoec.checking.hunt import Search
from twoec.formats import graph_bytes, read_bytes
from twoec.solvers.base import Control


def hunt(name, **limits):
    return Search(**{"time_limit": None, "most_tries": 500, "vertices": 5, **limits}).run(
        twoec.SOLVERS[name], Control()
    )


@pytest.mark.parametrize("name", ["ist-b", "hybrid-b", "zni-c", "ist-bc"])
@pytest.mark.parametrize("parallel", [False, True])
def test_the_worst_case_is_real_and_survives_a_file(name, parallel):
    worst = hunt(name, parallel_edges=parallel, vertices=4 if parallel else 5)
    g = worst.graph
    assert worst.ratio > 1.2
    assert parallel or not g.has_parallel_edges()
    assert naive.optimum(g.vertices, g.edges, twoec.SOLVERS[name].problem) == worst.optimum
    again = read_bytes(graph_bytes(g, "edgelist"), keep_parallel=True)
    assert twoec.solve(again, name, g.name(g.start)).size == worst.size


def test_no_single_edge_can_be_left_out_of_the_shrunk_case():
    worst = hunt("hybrid-b", vertices=7, most_tries=1500)
    for index in range(worst.graph.m):
        less = twoec.Digraph.from_edges(naive.without(worst.graph.edges, index))
        if less.largest_scc().n == worst.graph.n:
            size = twoec.solve(less, "hybrid-b", worst.graph.name(worst.graph.start)).size
            assert size / twoec.solve(less, "exact-b").size < worst.ratio


def test_the_seed_decides():
    assert hunt("ist-b", seed=4).graph.edges == hunt("ist-b", seed=4).graph.edges
    assert hunt("ist-b", seed=4).graph.edges != hunt("ist-b", seed=5).graph.edges


@pytest.mark.parametrize("limits", [{"vertices": 2}, {"most_tries": None}, {"time_limit": -1}])
def test_senseless_limits(limits):
    with pytest.raises(twoec.GraphError, match="A hunt"):
        hunt("ist-b", **limits)
