"""Weights and edges to keep, against brute force."""

import itertools
import json
import math
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import twoec
from tests.shared import shared_file
from tests.solvers.requests import cases, checker
from twoec import Digraph
from twoec.lessons.replays.replay import replay
from twoec.solvers.base import Control, Options
from twoec.solvers.exact.integer import cheapest
from twoec.solvers.instance import as_mask
from twoec.solvers.request import Request
from twoec.solvers.solution import Settings, run_solver
from twoec.solvers.task import find_fault


def exact_weight(task, edges):
    return len(edges) if task.weights is None else sum(map(Fraction, task.weights[list(edges)].tolist()))


def brute_force(task, is_solution):
    """The least weight, as a fraction. Dropping edges never mends a solution, so the search goes downwards."""

    def least(edges, first):
        fewer = ((edges[:i] + edges[i + 1 :], i) for i in range(first, len(edges)))
        return min(
            (least(*each) for each in fewer if is_solution(each[0])), default=exact_weight(task, edges)
        )

    return least(tuple(range(task.arcs.m)), 0)


def assert_planned_well(graph, problem, options):
    best, quick = (twoec.solve(graph, f"{name}-{problem}", **options) for name in ("exact", "match"))
    task = best.task

    def is_solution(edges):
        kept = as_mask(np.array(edges, int), graph.m)
        return kept[task.required].all() and find_fault(task, kept) is None

    least = brute_force(task, is_solution)
    assert best.optimal
    assert not best.stopped_early
    assert exact_weight(task, np.flatnonzero(best.kept)) == least
    for solution in (best, quick):
        edges = np.flatnonzero(solution.kept).tolist()
        assert (checker(graph, options) if problem == "B" else is_solution)(edges)
        assert solution.lower_bound <= type(solution.weight)(least)
        assert not any(is_solution([f for f in edges if f != e]) for e in edges)
    return best, quick


@pytest.mark.parametrize("problem", ["B", "C", "BC"])
def test_exact_is_optimal_and_match_has_a_true_bound(problem):
    for graph, options in cases(50, problem, terminals=False):
        assert_planned_well(graph, problem, options)


def tangled(seed, draw, n=5, m=12):
    """A strongly connected multigraph with many two-way pairs, which the first cuts do not settle."""
    rng = random.Random(seed)
    ends = [(v, (v + 1) % n) for v in range(n)]
    while len(ends) < m:
        ends.append(rng.choice(ends)[::-1] if rng.random() < 0.6 else tuple(rng.sample(range(n), 2)))
    rng.shuffle(ends)
    return Digraph.from_edges([(*pair, {"w": draw(rng), "stay": rng.random() < 0.1}) for pair in ends])


HARD_WEIGHTS = {
    "spread": lambda rng: 10 ** rng.uniform(-6, 9),
    "tiers": lambda rng: rng.choice([1e-6, 2e-6, 1e9, 1e9]),
    "near ties": lambda rng: 1e9 + rng.randrange(9) * 1e-6,
    "tiny": lambda rng: rng.uniform(1e-6, 2e-6),
    "huge integers": lambda rng: rng.randint(1, 2) * 2**58 + rng.randrange(9),
    "mostly free": lambda rng: rng.choice([0, 0, 0, 1]),
}


@pytest.mark.parametrize("kind", HARD_WEIGHTS)
@pytest.mark.usefixtures("both_ways")
def test_exact_finds_the_very_optimum_at_any_range_of_weights(kind):
    for seed in range(6):
        best, _ = assert_planned_well(tangled(seed, HARD_WEIGHTS[kind]), "B", {"weight": "w"})
        assert best.guarantee == 1


def test_a_result_a_rounding_step_above_the_optimum_is_not_called_optimal():
    graph = tangled(0, HARD_WEIGHTS["near ties"], 7, 18)
    near, best = (twoec.solve(graph, name, weight="w") for name in ("match-b", "exact-b"))
    assert best.weight < near.weight < best.weight * (1 + 1e-13)
    assert (best.optimal, near.optimal) == (True, False)


@pytest.mark.parametrize("kind", HARD_WEIGHTS)
def test_the_integer_program_is_exact_where_the_linear_one_is_fractional(kind):
    # Covering the pairs of a dense graph by their ends has half-integral optima.
    choices = np.array(list(itertools.product((0, 1), repeat=8)))
    for seed in range(8):
        rng = random.Random(seed)
        rows = np.array([as_mask(np.array(rng.sample(range(8), 2)), 8) for _ in range(14)], float)
        weights = np.array([HARD_WEIGHTS[kind](rng) or 2 for _ in range(8)])
        exact = np.array([Fraction(weight) for weight in weights.tolist()], object)
        least = min(choices[(choices @ rows.T >= 1).all(axis=1)] @ exact)
        values, bound = cheapest(sparse.csr_array(rows), np.ones(14), weights, Control(), np.ones(8), True)
        assert (rows @ values >= 1).all()
        assert bound <= exact[values > 0].sum() == least


@pytest.mark.parametrize("name", ["match-b", "exact-b", "exact-bc"])
def test_a_run_stopped_at_any_point_is_valid_and_has_a_true_bound(name):
    class Impatient(Control):
        def seconds_left(self):
            self.asked = getattr(self, "asked", 0) + 1
            return math.inf if self.asked < patience else 0.0

    graph, solver = tangled(1, HARD_WEIGHTS["spread"], 20, 60), twoec.SOLVERS[name]
    best = twoec.solve(graph, f"exact-{solver.problem}", weight="w", keep="stay")
    stopped = []
    for patience in (int(1.7**k) for k in range(20)):  # noqa: B007
        found = run_solver(graph, solver, Options(control=Impatient()), task=best.task)
        assert find_fault(best.task, found.kept) is None
        assert found.lower_bound <= best.weight <= found.weight
        stopped.append(found.stopped_early)
    assert set(stopped) == {True, False}


@pytest.mark.parametrize("problem", ["B", "BC"])
def test_pruning_tries_the_dearest_first_and_hybrid_equals_test2ecb(problem):
    for graph, options in cases(60, problem, terminals=False):
        hybrid, slow = (twoec.solve(graph, f"{name}-{problem}", **options) for name in ("hybrid", "test2ecb"))
        assert hybrid.kept.tolist() == slow.kept.tolist()
        task, kept = hybrid.task, np.ones(graph.m, bool)
        if task.weights is not None:
            for e in np.argsort(-task.weights, kind="stable"):
                kept[e] = False
                kept[e] = task.required[e] or find_fault(task, kept) is not None
            assert hybrid.kept.tolist() == kept.tolist()


@pytest.mark.parametrize("name", [name for name, s in twoec.SOLVERS.items() if s.plans or s.prunes])
def test_the_cheapest_parallel_copies_are_kept(name):
    copies = [("a", "b", 5), ("a", "b", 2), ("a", "b", 9), ("a", "b", 1), ("b", "a", 7)]
    for order in itertools.permutations(copies):
        graph = Digraph.from_edges([(u, v, {"w": w}) for u, v, w in order])
        # F keeps two copies, as one alone would be a new strong bridge.
        right = (10,) if name.endswith("-f") else (8, 10) if "test2edp" in name else (8,)
        assert twoec.solve(graph, name, weight="w").weight in right


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_any_solver_is_valid_and_its_replay_ends_at_its_edges(name):
    solver = twoec.SOLVERS[name]
    for graph, options in cases(14, solver.problem, terminals=False):
        settings = Settings(request=Request(**options))
        solution = settings.run(graph, solver, Control())
        assert twoec.verify(graph, solution, solver.problem, **options).ok
        shown = solution.kept & False
        steps = replay(solution, settings).tracks[0].steps
        for step in steps:
            shown[list(step.added)] = True
        if steps[-1].key == "result" and solution.tests_made:
            shown = steps[-1].panels[0].edges["kept"].copy()
            for step in steps:
                shown[list(step.removed)] = False
        assert shown.tolist() == solution.kept.tolist()


@pytest.mark.parametrize(
    ("file", "column"), [("pictures/streets-of-rome.graphml", "length"), ("graphs/rome99.gr", "weight")]
)
def test_the_shortest_road_networks(file, column):
    shortest = json.loads(shared_file("graphs", "designs.json").read_text())[file]["edge"]["shortest"]
    graph = twoec.read_graph(shared_file(file), keep_parallel=True).largest_scc()
    best, quick = (twoec.solve(graph, name, weight=column) for name in ("exact-b", "match-b"))
    assert best.optimal
    assert best.weight == pytest.approx(shortest, abs=1e-3)
    assert quick.lower_bound <= best.weight <= quick.weight <= 1.01 * quick.lower_bound
