import pytest

import twoec
from tests import naive
from twoec.checking.hunt import Search
from twoec.formats import graph_bytes, read_bytes
from twoec.solvers.base import Control


def hunt(name, **limits):
    search = Search(**{"time_limit": None, "most_tries": 500, "vertices": 5, **limits})
    find, worst = search.run(twoec.SOLVERS[name], Control())
    return find.graph(), worst


@pytest.mark.parametrize("name", ["ist-b", "hybrid-b", "zni-c", "ist-bc"])
@pytest.mark.parametrize("parallel", [False, True])
def test_the_worst_case_is_real_and_survives_a_file(name, parallel):
    g, worst = hunt(name, parallel_edges=parallel, vertices=4 if parallel else 5)
    assert worst.ratio > 1.2
    assert parallel or not g.has_parallel_edges()
    assert naive.optimum(g.vertices, g.edges, twoec.SOLVERS[name].problem) == worst.optimum
    again = read_bytes(graph_bytes(g, "edgelist"), keep_parallel=True)
    assert twoec.solve(again, name, g.name(g.start)).size == worst.size


def test_no_single_edge_can_be_left_out_of_the_shrunk_case():
    g, worst = hunt("hybrid-b", vertices=7, most_tries=1500)
    for index in range(g.m):
        less = twoec.Digraph.from_edges(naive.without(g.edges, index))
        if less.largest_scc().n == g.n:
            size = twoec.solve(less, "hybrid-b", g.name(g.start)).size
            assert size / twoec.solve(less, "exact-b").size < float(worst.ratio)


def test_the_seed_decides():
    assert hunt("ist-b", seed=4)[0].edges == hunt("ist-b", seed=4)[0].edges
    assert hunt("ist-b", seed=4)[0].edges != hunt("ist-b", seed=5)[0].edges


@pytest.mark.parametrize("limits", [{"vertices": 2}, {"most_tries": None}, {"time_limit": -1}])
def test_senseless_limits(limits):
    with pytest.raises(twoec.GraphError, match="A hunt"):
        hunt("ist-b", **limits)
