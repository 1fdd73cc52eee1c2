import doctest
import importlib

import networkx as nx
import pytest

import twoec
from tests import naive
from tests.graphs import strong_graphs
from twoec import Digraph, GraphError

TRIANGLE = Digraph.from_edges([(1, 2), (2, 3), (3, 1)])


@pytest.mark.parametrize("module", ["twoec.api", "twoec.graph", "twoec.formats.reading"])
def test_examples_in_docstrings(module):
    failed, tried = doctest.testmod(importlib.import_module(module))
    assert tried
    assert not failed


def test_networkx_graphs_keep_their_nodes_and_parallel_edges_and_are_left_alone():
    a, b = (0, "x"), frozenset([1])
    graph = nx.MultiDiGraph([(a, b), (b, a)] * 3)
    solution = twoec.solve(graph, "IST-B", start=b)
    assert twoec.blocks(graph) == [{a, b}]
    assert (solution.size, solution.optimal, solution.quality) == (4, True, 1.0)
    assert twoec.verify(graph, solution.edges).ok
    assert graph.number_of_edges() == 6


@pytest.mark.parametrize("problem", ["B", "C", "BC"])
def test_verify_agrees_with_the_definition(problem):
    for seed, (g, _) in enumerate(strong_graphs(500)):
        kept = [edge for i, edge in enumerate(g.edges) if (i * 7 + seed) % 9]
        assert twoec.verify(g, kept, problem).ok == naive.checker(g.vertices, g.edges, problem)(kept)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: twoec.solve(Digraph.from_edges([(1, 2)])), "2 strongly connected components.*largest_scc"),
        (lambda: twoec.solve(Digraph.from_edges([])), "no vertices"),
        (lambda: twoec.solve(TRIANGLE, "quick"), "no solver 'quick'.*ist-b"),
        (lambda: twoec.solve(TRIANGLE, start=9), "no vertex 9"),
        (lambda: twoec.solve(TRIANGLE, seed="x"), "whole number"),
        (lambda: twoec.solve(TRIANGLE, time_limit=-1), "0 or more"),
        (lambda: twoec.verify(TRIANGLE, [], "D"), "no problem 'D'"),
        (lambda: twoec.verify(TRIANGLE, [1, 2]), "Edge 1 is 1"),
        (lambda: twoec.blocks(nx.path_graph(3)), "undirected"),
        (lambda: twoec.blocks([(1, 2)]), "from_edges"),
    ],
)
def test_bad_arguments_name_the_remedy(call, message):
    with pytest.raises(GraphError, match=message):
        call()
