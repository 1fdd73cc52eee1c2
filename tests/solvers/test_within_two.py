"""The theorem of docs/within-two.md, and the solvers whose guarantee rests on it."""

from collections import Counter
from itertools import pairwise

import pytest

import twoec
from tests import naive
from tests.graphs import dense, dense_clusters, graphs_of, strong_graphs
from twoec.solvers.cuts import Separator
from twoec.solvers.match import solver as match
from twoec.solvers.match.exchange import Exchange


def in_blocks(g):
    return sum(len(block) for block in naive.blocks(g.vertices, g.edges) if len(block) > 1)


def most_edges(n, k):
    return 2 * n + 2 * k - 4 if k else 2 * n - 2


def is_minimal(g, edges, problem):
    solves = naive.checker(g.vertices, g.edges, problem)
    return solves(edges) and not any(solves(naive.without(edges, i)) for i in range(len(edges)))


def test_no_minimal_solution_is_above_the_bound():
    met = Counter()
    for seed, (g, start) in enumerate(strong_graphs(400, max_n=10)):
        edges = list(twoec.solve(g, "hybrid-b", start, seed, certificate=seed % 2 == 0).edges)
        k = in_blocks(g)
        assert is_minimal(g, edges, "B"), seed
        assert len(edges) <= most_edges(g.n, k), seed
        met[k > 0] += g.n > 2 and len(edges) == most_edges(g.n, k)
    assert met[True] and met[False]


@pytest.mark.parametrize(("n", "k"), [(n, k) for n in (2, 5, 8) for k in (0, *range(2, n + 1))])
def test_a_doubled_path_with_pendant_cycles_meets_the_bound(n, k):
    links = 2 * list(pairwise(range(k))) + [(0, v) for v in range(max(k, 1), n)]
    g = twoec.Digraph.from_edges(links + naive.reverse(links))
    assert (g.n, in_blocks(g), g.m) == (n, k, most_edges(n, k))
    assert is_minimal(g, list(g.edges), "B")


@pytest.mark.parametrize("problem", ["B", "BC"])
def test_match_is_within_two_even_if_its_repair_and_exchanges_achieve_nothing(problem, monkeypatch):
    graphs = [*graphs_of(dense, 4, range(7, 9)), *graphs_of(dense_clusters, 12, range(8, 12))]
    optima = [twoec.solve(g, "exact", problem=problem).size for g, _ in graphs]
    baseline, pruned = match.baseline, 0

    def from_every_edge(task, options):
        start = baseline(task, options)
        start.paper.stage[start.paper.stage == 0] = match.Stage.INPUT
        return start

    monkeypatch.setattr(match, "baseline", from_every_edge)
    monkeypatch.setattr(Separator, "mended", lambda self, edges: edges | True)
    monkeypatch.setattr(Exchange, "run", lambda *arguments: None)
    for (g, start), optimum in zip(graphs, optima, strict=True):
        solution = twoec.solve(g, "match", start, problem=problem)
        assert solution.size <= 2 * optimum and solution.guarantee == 2
        if g.m > 2 * optimum:
            pruned += 1
            assert is_minimal(g, list(solution.edges), problem)
    assert pruned >= 5
