"""Windows round a relaxation's fractional places: their bounds are true, and Exact stays exact with them."""

import numpy as np
from scipy import optimize, sparse

import twoec
from twoec.graph import generators
from twoec.solvers.base import Control
from twoec.solvers.exact import fewest, programs
from twoec.solvers.exact.windows import Relaxed, Windows


def covering_program(seed):
    """Cover the edges of a long path that has triangles here and there, and meet a few long rows."""
    rng, n = np.random.default_rng(seed), 300
    rows = [[v, v + 1] for v in range(n - 1)] + [[v, v + 2] for v in rng.choice(n - 2, 12, replace=False)]
    rows += [rng.choice(n, 20, replace=False) for _ in range(3)]
    needed = np.array([len(row) // 2 + (len(row) > 2) for row in rows])
    matrix = sparse.csr_array(np.array([np.bincount(row, minlength=n) for row in rows], float))
    linear = optimize.linprog(np.ones(n), -matrix, -needed, bounds=(0, 1), method="highs-ds")
    return Relaxed(matrix, needed, np.ones(n), 0.5, linear.x, np.maximum(-linear.ineqlin.marginals, 0))


def test_a_bound_never_passes_the_optimum_and_often_passes_the_relaxation():
    raised = proven = 0
    for seed in range(12):
        program = covering_program(seed)
        constraint = optimize.LinearConstraint(program.rows, program.needed)
        optimum = round(optimize.milp(program.cost, integrality=1, bounds=(0, 1), constraints=constraint).fun)
        bounds = [bound for _, bound in Windows(program, Control()).widening()]
        assert bounds == sorted(bounds) and all(bound <= optimum for bound in bounds)
        raised += max(bounds, default=0) > np.ceil(program.values.sum() - 1e-6)
        proven += optimum in bounds
    assert raised >= 6 and proven >= 6


def test_exact_finds_the_same_optimum_when_every_large_subproblem_counts_as_huge(monkeypatch):
    graphs = [generators.FAMILIES["road"].make(6000, seed) for seed in range(4)]
    optima = [twoec.solve(graph, "exact-c").size for graph in graphs]
    widened, widening = [], Windows.widening
    monkeypatch.setattr(Windows, "widening", lambda self: widened.append(self) or widening(self))
    monkeypatch.setattr(fewest, "HUGE", 10)
    monkeypatch.setattr(programs, "_LARGE", 10)
    solutions = [twoec.solve(graph, "exact-c") for graph in graphs]
    assert [(each.size, each.optimal) for each in solutions] == [(size, True) for size in optima]
    assert widened
