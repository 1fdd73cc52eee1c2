"""What holds for every solver in the registry."""

import functools

import pytest

import twoec
from tests import naive
from tests.cut_programs import optimum_by_every_cut
from tests.graphs import dense, dense_clusters, graphs_of, joined_one_way, strong_graphs, worst_cases


@functools.cache
def small_graphs(problem):
    return [
        (g, start, naive.optimum(g.vertices, g.edges, problem))
        for g, start in strong_graphs(400, max_n=7, max_m=14)
    ]


@functools.cache
def dense_graphs(problem):
    """Too large for brute force, so the optimum is Exact's, which test_optimal.py checks."""
    graphs = [*graphs_of(dense, 50, range(12, 19)), *graphs_of(dense_clusters, 50, range(14, 23))]
    if problem in ("F", "V"):  # Their guarantee is wider, so the graphs must be denser.
        graphs = [*graphs_of(dense, 20, range(18, 22)), *graphs_of(dense_clusters, 20, range(28, 32))]
    return [(g, start, twoec.solve(g, f"exact-{problem}").size) for g, start in graphs]


@functools.cache
def hunted_graphs(problem):
    """They were hunted for their ratio, and so are only for the problems that have a guarantee."""
    graphs = worst_cases() if twoec.SOLVERS[f"match-{problem.lower()}"].guarantee else []
    return [(g, start, optimum_by_every_cut(g, problem)) for g, start in graphs]


def checked_ratio(name, g, start, optimum):
    solution = twoec.solve(g, name, start)
    assert (
        solution.lower_bound <= optimum <= solution.size <= (twoec.SOLVERS[name].guarantee or g.m) * optimum
    )
    return solution.size / max(1, optimum)


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_valid_for_its_problem(name):
    problem = twoec.SOLVERS[name].problem
    for seed, (g, start) in enumerate(strong_graphs(500 if problem in ("B", "C", "BC") else 150, max_n=30)):
        solution = twoec.solve(g, name, start, seed, certificate=seed % 4 > 0)
        assert twoec.verify(g, solution.edges, problem).ok, seed
        if g.n <= 8:
            assert naive.checker(g.vertices, g.edges, problem)(solution.edges), seed
        assert not solution.stopped_early


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_within_its_guarantee_with_a_true_bound(name, both_ways):
    problem = twoec.SOLVERS[name].problem
    for case in small_graphs(problem)[:: 1 if both_ways else 5] + hunted_graphs(problem):
        checked_ratio(name, *case)


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, solver in twoec.SOLVERS.items()
        if (solver.guarantee or 0) > 1 or (solver.guarantee and solver.problem in ("B", "C", "BC", "F", "V"))
    ],
)
def test_within_its_guarantee_where_keeping_every_edge_is_not(name):
    solver, too_many_edges = twoec.SOLVERS[name], 0
    for g, start, optimum in dense_graphs(solver.problem):
        checked_ratio(name, g, start, optimum)
        too_many_edges += g.m > solver.guarantee * optimum
    assert too_many_edges >= 0.9 * len(dense_graphs(solver.problem))


@pytest.mark.parametrize(
    ("name", "ratio"),
    [("ist-b", 3.4), ("ist-bc", 3.4), ("test2edp-b", 2.25), ("hybrid-b", 1.75), ("zni-c", 1.65)],
)
def test_the_worst_cases_known_still_mislead_their_solvers(name, ratio):
    """If a solver has changed so that they do not, `twoec hunt` finds new ones."""
    assert max(checked_ratio(name, *case) for case in hunted_graphs(twoec.SOLVERS[name].problem)) >= ratio


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_every_graph_that_is_not_strongly_connected_is_refused(name):
    for g in [twoec.Digraph.from_edges([]), *joined_one_way(60)]:
        with pytest.raises(twoec.GraphError, match="not strongly connected" if g.n else "no vertices"):
            twoec.solve(g, name)
