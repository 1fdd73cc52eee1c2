"""Match, Exact and LP-C. test_solvers.py holds them to brute force."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import twoec
from tests import naive
from tests.graphs import strong_graphs
from twoec import generators
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings

PAPERS = {"B": "ist-b", "C": "zni-c", "BC": "ist-bc"}
OURS = [name for name, solver in twoec.SOLVERS.items() if not solver.from_paper]


def optimum_by_every_cut(g, problem):
    """One integer program with a row for each vertex set, which reaches further than brute force."""
    blocks = naive.blocks(g.vertices, g.edges) if "B" in problem else []
    components = naive.components(g.vertices, g.edges) if "C" in problem else []
    rows, needed = [], []
    for side in (set(c) for size in range(1, g.n) for c in combinations(g.vertices, size)):
        rows.append([u in side and v not in side for u, v in g.edges])
        needed.append(1 + any(block & side and block - side for block in blocks))
        for component in (c for c in components if side < c):
            rows.append([u in side and v in component - side for u, v in g.edges])
            needed.append(2)
    cuts = LinearConstraint(np.array(rows, float), needed)
    return round(milp(np.ones(g.m), constraints=cuts, integrality=1, bounds=(0, 1)).fun)


@pytest.mark.parametrize("problem", PAPERS)
def test_exact_equals_the_program_with_every_cut(problem):
    for seed, (g, start) in enumerate(strong_graphs(250, max_n=10)):
        if g.n > 4:
            solution = twoec.solve(g, f"exact-{problem}", start, seed)
            assert solution.size == solution.lower_bound == optimum_by_every_cut(g, problem), seed


@pytest.mark.parametrize("problem", PAPERS)
def test_match_lies_between_the_optimum_and_the_papers_solver(problem):
    graphs = [family.make(60, seed) for family in generators.FAMILIES.values() for seed in range(5)]
    for seed, g in enumerate(graphs + [g for g, _ in strong_graphs(80, max_n=40)]):
        names = (f"exact-{problem}", f"match-{problem}", PAPERS[problem])
        exact, match, paper = (twoec.solve(g, name, seed=seed) for name in names)
        assert exact.optimal
        assert twoec.verify(g, exact, problem).ok
        assert paper.lower_bound <= match.lower_bound <= exact.size <= match.size <= paper.size, seed


def test_lp_c_is_within_three_halves_of_its_own_bound():
    for family in generators.FAMILIES.values():
        for seed in range(8):
            g = family.make(20 + 15 * seed, seed)
            solution = twoec.solve(g, "lp-c")
            assert twoec.verify(g, solution, "C").ok
            assert solution.lower_bound <= twoec.solve(g, "exact-c").size <= solution.size
            assert solution.size <= 1.5 * solution.lower_bound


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
        assert solver.family != "exact" or solution.stopped_early != solution.optimal
    assert twoec.solve(g, name, time_limit=0).stopped_early


@pytest.mark.parametrize("name", OURS)
def test_the_same_input_gives_the_same_edges_even_in_threads(name):
    g = generators.road(200, 1)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(lambda _: twoec.solve(g, name, seed=5).edges, range(3)))
    assert results == [twoec.solve(g, name, seed=5).edges] * 3


def test_match_b_is_the_default():
    assert twoec.solve(generators.road(20, 1)).algorithm == "match-b"


def test_warming_leaves_nothing_to_compile_or_import_during_a_run():
    script = """
import sys, twoec
from twoec import generators
from twoec.solvers.solution import warm

def loaded():
    kernels = [m for name, m in list(sys.modules.items()) if name.startswith("twoec.kernels.")]
    counts = {name: len(f.signatures) for m in kernels for name, f in vars(m).items() if hasattr(f, "py_func")}
    return counts, "highspy" in sys.modules

graphs = [generators.road(150, 3), generators.web(150, 1)]
for solver in twoec.SOLVERS.values():
    warm(solver)
before = loaded()
for name in twoec.SOLVERS:
    for g in graphs:
        twoec.solve(g, name)
assert loaded() == before, (before, loaded())
assert max(before[0].values()) == 1, before
"""
    subprocess.run([sys.executable, "-c", script], check=True)
