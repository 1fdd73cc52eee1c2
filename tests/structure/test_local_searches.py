"""The local searches by which `components` peels layers without a round for each."""

import random

import networkx as nx
import numpy as np
import pytest

from tests import naive
from tests.graphs import any_graph
from twoec.graph import Arcs
from twoec.structure import connectivity


def layered(rng, count, size, doubled=False, strays=0):
    """Rings that come loose one at a time, from the last, with the vertices and edges shuffled.

    A ring is two-way, or has each edge twice. It has one edge to the first ring and one to the next, and three in.
    """
    n = count * size
    ring = [(v, v - v % size + (v + 1) % size) for v in range(n)]
    edges = ring + (ring if doubled else naive.reverse(ring))
    for first in range(size, n, size):
        for one, other in ((first, 0), (0, first), (0, first), (first - size, first)):
            edges.append((one + rng.randrange(size), other + rng.randrange(size)))
    edges += [(rng.randrange(n), rng.randrange(n)) for _ in range(strays)]
    name = rng.sample(range(n), n)
    return Arcs(
        n, *np.array([(name[u], name[v]) for u, v in rng.sample(edges, len(edges))], np.int32).T.copy()
    )


def pairs(arcs):
    return list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))


def found(arcs):
    return {frozenset(group.tolist()) for group in connectivity.components(arcs).groups()}


@pytest.fixture
def cuts(monkeypatch):
    """How many edges each call of the local searches has cut."""
    counts, search = [], connectivity.without_loose_sets

    def counting(rest, cut):
        left = search(rest, cut)
        counts.append(rest.m - left.m)
        return left

    monkeypatch.setattr(connectivity, "without_loose_sets", counting)
    return counts


@pytest.mark.usefixtures("both_ways")
def test_searching_from_the_first_round_on_gives_the_components_of_the_definition(monkeypatch, cuts):
    monkeypatch.setattr(connectivity, "_allowance", lambda arcs: 0)
    for seed in range(120):
        rng = random.Random(seed)
        arcs = layered(rng, rng.randint(4, 7), rng.randint(1, 4), seed % 3 == 0, rng.randrange(3))
        arcs = arcs.reversed() if seed % 2 else arcs
        assert found(arcs) == naive.components(range(arcs.n), pairs(arcs)), seed
    assert np.count_nonzero(cuts) > 40
    cuts.clear()
    for seed in range(8):
        arcs = layered(random.Random(seed), 8, 3 + seed, strays=seed % 3)
        graph = nx.DiGraph((u, v) for u, v in pairs(arcs) if u != v)
        simple = Arcs(arcs.n, *np.array(graph.edges, np.int32).T.copy())
        assert found(simple) == set(map(frozenset, nx.k_edge_subgraphs(graph, 2))), seed
    assert np.count_nonzero(cuts) > 4


@pytest.mark.usefixtures("both_ways")
def test_no_search_cuts_an_edge_of_a_component():
    cut = 0
    for seed in range(600):
        arcs = any_graph(seed, max_n=14).arcs
        left = connectivity.without_loose_sets(arcs, arcs)
        inner = [each.only(each.within(connectivity.components(arcs))) for each in (arcs, left)]
        assert pairs(inner[0]) == pairs(inner[1]), seed
        cut += inner[0].m > 0 and left.m < arcs.m
    assert cut > 50


@pytest.mark.parametrize("size", [1, 3, 10, 60])
@pytest.mark.parametrize("doubled", [False, True])
def test_hundreds_of_layers_take_a_few_rounds(size, doubled, cuts):
    forwards = layered(random.Random(size), 400, size, doubled)
    for arcs in (forwards, forwards.reversed()):
        cuts.clear()
        assert sorted(map(len, found(arcs))) == [size] * 400
        assert len(cuts) <= 4
        assert size == 1 or sum(cuts) > 4 * 380


def test_a_lesson_gets_only_the_rounds_before_the_first_search(monkeypatch):
    arcs, early, every = layered(random.Random(0), 1500, 3), [], []
    connectivity.components(arcs, early)
    assert len(early) == 5

    def enough(rest, cut):
        return rest.only(slice(0))

    monkeypatch.setattr(connectivity, "_allowance", lambda arcs: 8 * arcs.m)
    monkeypatch.setattr(connectivity, "without_loose_sets", enough)
    connectivity.components(arcs, every)
    assert len(every) > 5
    assert all(map(np.array_equal, sum(early, ()), sum(every, ())))
