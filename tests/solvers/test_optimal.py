"""Match, Exact and LP-C. test_solvers.py holds them to brute force."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import twoec
from tests.cut_programs import optimum_by_every_cut, optimum_by_short_cuts
from tests.graphs import graphs_of, lettered, often_fractional, strong_graphs
from tests.spying import results_of
from twoec.graph import generators
from twoec.solvers.base import Control
from twoec.solvers.exact import fewest as exact
from twoec.solvers.exact.programs import CutProgram
from twoec.solvers.match import solver as matching
from twoec.solvers.paper import lp_c
from twoec.solvers.solution import Settings

PAPERS = {"B": "ist-b", "C": "zni-c", "BC": "ist-bc"}
OURS = [name for name, solver in twoec.SOLVERS.items() if not solver.from_paper and solver.algorithm != "ist"]


# On these, the cut LP stays fractional and Match without splicing misses its bound, in most orders of the edges.
HARD_FOR_C = [
    "ab ac ad ae cf cd ce da de ed eg eh ic ig gi gh hi hg hj jg jb ja bf fj fb fa fd",
    "ab cd ce cf bg cb eh ef eb fc fb bf bi ba bj ie ia ai ja jg ga gd gc dh hg hd gi hc hf",
    "ab ac ad ae af bf bg df ea hg ef fe fh de fg id hi gi gh gj jh jc ja ck kj kc ka gb ke",
]


def runs_that_reach_the_integer_solver(graphs, problem, monkeypatch):
    integer_solutions = results_of(monkeypatch, exact, "solve_integer")
    for seed, (g, start) in enumerate(graphs):
        integer_solutions.clear()
        solution = twoec.solve(g, f"exact-{problem}", start, seed)
        assert solution.optimal and twoec.verify(g, solution, problem).ok, seed
        if integer_solutions:
            yield g, solution


@pytest.fixture
def without_exchanges(monkeypatch):
    """On small graphs the local search nearly always meets the bound before the integer solver is asked."""
    monkeypatch.setattr(matching, "EXCHANGE_STEPS_A_VERTEX", 0)
    monkeypatch.setattr(exact, "_REPAIR_STEPS_A_VERTEX", 0)


@pytest.mark.parametrize("problem", [*PAPERS, "F", "V"])
def test_exact_equals_the_program_with_every_cut(problem):
    for seed, (g, start) in enumerate(strong_graphs(250, max_n=10)):
        if g.n > 4:
            solution = twoec.solve(g, f"exact-{problem}", start, seed)
            assert solution.size == solution.lower_bound == optimum_by_every_cut(g, problem), seed


@pytest.mark.parametrize("problem", PAPERS)
def test_the_integer_solver_equals_the_program_with_every_cut(problem, without_exchanges, monkeypatch):
    runs = list(
        runs_that_reach_the_integer_solver(graphs_of(often_fractional, 1500, [11]), problem, monkeypatch)
    )
    for g, solution in runs:
        assert solution.size == optimum_by_every_cut(g, problem) == optimum_by_short_cuts(g, problem)
    assert len(runs) >= 8


@pytest.mark.parametrize("edges", HARD_FOR_C, ids=range(len(HARD_FOR_C)))
def test_exact_needs_the_integer_solver_on_hard_small_graphs(edges, monkeypatch):
    monkeypatch.setattr("twoec.solvers.match.relaxation.splice_cycles", lambda *_: None)
    g = lettered(edges)
    runs = list(runs_that_reach_the_integer_solver([(g, None)] * 40, "C", monkeypatch))
    assert {solution.size for _, solution in runs} == {optimum_by_every_cut(g, "C")}
    assert len(runs) >= 10


@pytest.mark.parametrize("problem", PAPERS)
def test_the_integer_solver_finds_the_optimum_of_larger_graphs(problem, without_exchanges, monkeypatch):
    runs = list(
        runs_that_reach_the_integer_solver(graphs_of(often_fractional, 250, [40]), problem, monkeypatch)
    )
    for g, solution in runs:
        assert solution.size == optimum_by_short_cuts(g, problem)
    assert len(runs) >= 8


@pytest.mark.parametrize("problem", PAPERS)
def test_match_lies_between_the_optimum_and_the_papers_solver(problem):
    graphs = [family.make(60, seed) for family in generators.FAMILIES.values() for seed in range(5)]
    for seed, g in enumerate(graphs + [g for g, _ in strong_graphs(200, max_n=40)]):
        names = (f"exact-{problem}", f"match-{problem}", PAPERS[problem])
        best, match, paper = (twoec.solve(g, name, seed=seed) for name in names)
        assert best.optimal
        assert twoec.verify(g, best, problem).ok
        assert paper.lower_bound <= match.lower_bound <= best.size <= match.size <= paper.size, seed


def test_lp_c_is_within_three_halves_of_its_own_bound():
    for family in generators.FAMILIES.values():
        for seed in range(8):
            g = family.make(20 + 15 * seed, seed)
            solution = twoec.solve(g, "lp-c")
            assert twoec.verify(g, solution, "C").ok
            assert solution.lower_bound <= twoec.solve(g, "exact-c").size <= solution.size
            assert solution.size <= 1.5 * solution.lower_bound


def test_lp_c_rounds_a_fractional_optimum_as_cheaply_as_its_proof_says(monkeypatch):
    programs = []

    class Remembering(CutProgram):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            programs.append(self)

        def solve(self, cost):
            values = super().solve(cost)
            self.latest = self.by_edge(values)
            return values

    monkeypatch.setattr(lp_c, "CutProgram", Remembering)
    fractional = 0
    for seed, (g, start) in enumerate(graphs_of(often_fractional, 200, range(60, 141))):
        programs.clear()
        solution = twoec.solve(g, "lp-c", start)
        assert twoec.verify(g, solution, "C").ok, seed
        x = programs[0].latest
        component = {v: i for i, members in enumerate(twoec.components(g)) for v in members}
        inside = sum(component[u] == component[v] for u, v in solution.edges)
        assert x.sum() - 1e-6 <= inside <= x.sum() + (x * (1 - x)).sum() + 1e-6, seed
        if np.abs(x - x.round()).max() > 1e-6:
            fractional += 1
            assert solution.lower_bound <= twoec.solve(g, "exact-c").size <= solution.size, seed
            assert solution.size <= 1.5 * solution.lower_bound, seed
    assert fractional >= 25


class StopsAfter(Control):
    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    @property
    def is_cancelled(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize("name", OURS)
def test_a_stop_at_any_moment_gives_a_valid_result_and_a_true_bound(name):
    g, solver = generators.road(150, 3), twoec.SOLVERS[name]
    optimum = twoec.solve(g, f"exact-{solver.problem}").size
    for looks in sorted({int(1.3**power) - 1 for power in range(32)}):
        solution = Settings().run(g, solver, StopsAfter(looks))
        assert twoec.verify(g, solution, solver.problem).ok, looks
        assert solution.lower_bound <= optimum <= solution.size, looks
        assert solution.size <= (solution.guarantee or g.m) * optimum
        assert not solver.is_exact or solution.stopped_early != solution.optimal
    assert twoec.solve(g, name, time_limit=0).stopped_early


@pytest.mark.parametrize("name", OURS)
def test_the_same_input_gives_the_same_edges_even_in_threads(name):
    g = generators.road(200, 1)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda _: twoec.solve(g, name, seed=5).edges, range(3)))
    assert results == [twoec.solve(g, name, seed=5).edges] * 3


def test_match_b_is_the_default():
    assert twoec.solve(generators.road(20, 1)).algorithm == "match-b"
