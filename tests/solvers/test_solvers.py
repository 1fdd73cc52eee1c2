"""What holds for every solver in the registry."""

import functools

import pytest

import twoec
from tests import naive
from tests.graphs import strong_graphs


@functools.cache
def small_graphs(problem):
    return [
        (g, start, naive.optimum(g.vertices, g.edges, problem))
        for g, start in strong_graphs(200, max_n=7, max_m=14)
    ]


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_valid_for_its_problem(name):
    problem = twoec.SOLVERS[name].problem
    for seed, (g, start) in enumerate(strong_graphs(120, max_n=30)):
        solution = twoec.solve(g, name, start, seed, certificate=seed % 4 > 0)
        assert twoec.verify(g, solution.edges, problem).ok, seed
        if g.n <= 8:
            assert naive.checker(g.vertices, g.edges, problem)(solution.edges), seed
        assert not solution.stopped_early


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_within_its_guarantee_with_a_true_bound(name):
    solver = twoec.SOLVERS[name]
    for g, start, optimum in small_graphs(solver.problem):
        solution = twoec.solve(g, name, start)
        assert solution.lower_bound <= optimum <= solution.size <= (solver.guarantee or g.m) * optimum
