"""Match and Exact with terminals, against trying every set of edges."""

import itertools
import json
import math
import random

import pytest

import twoec
from tests.shared import shared_file
from tests.solvers.requests import WEIGHTS, checker
from tests.spying import results_of
from twoec import Digraph
from twoec.problems.registry import PROBLEMS
from twoec.solvers.base import Control, Options, Stage
from twoec.solvers.request import Request
from twoec.solvers.solution import run_solver
from twoec.solvers.task import find_fault
from twoec.solvers.terminals import exact, match
from twoec.solvers.terminals.network import Network
from twoec.solvers.terminals.sharing import Shares
from twoec.stopping import Pace


def small_case(seed):
    rng = random.Random(seed)
    n, values = rng.randint(3, 6), list(WEIGHTS.values())[seed % len(WEIGHTS)]
    ends = [(v, (v + 1) % n) for v in range(n)]
    ends += [(rng.randrange(n), rng.randrange(n)) for _ in range(12 - n)]
    rng.shuffle(ends)
    edges = [(*pair, {"w": rng.choice(values or [1]), "stay": rng.random() < 0.15}) for pair in ends]
    options = {"terminals": rng.sample(range(n), rng.randint(1, n - 1))}
    options |= ({"weight": "w"} if values else {}) | ({"keep": "stay"} if rng.random() < 0.3 else {})
    return Digraph.from_edges(edges), options


def lightest(graph, is_solution, total=math.fsum):
    """A superset of a solution is one, so dropping one edge at a time reaches them all."""
    weights = graph.edge_columns["w"].tolist()

    def search(edges, first):
        smaller = (([f for f in edges if f != e], e + 1) for e in edges if e >= first)
        own = total(weights[e] for e in edges)
        return min([own, *(search(*each) for each in smaller if is_solution(each[0]))])

    return search(list(range(graph.m)), 0)


def check_against_brute_force(seed):
    graph, options = small_case(seed)
    is_solution = checker(graph, options)
    optimum = lightest(graph, is_solution)
    for name in ("match-b", "exact-b"):
        solution = twoec.solve(graph, name, **options)
        kept = solution.kept.nonzero()[0].tolist()
        assert is_solution(kept)
        assert not any(is_solution([f for f in kept if f != e]) for e in kept)
        assert solution.lower_bound <= optimum * (1 + 1e-13)
        assert not solution.stopped_early
    assert solution.optimal
    assert solution.weight == pytest.approx(optimum, rel=1e-13, abs=0)
    return len({v for e in kept for v in graph.edges[e]}) < graph.n


def test_results_are_valid_and_minimal_bounds_are_true_and_exact_is_optimal():
    assert sum(map(check_against_brute_force, range(40))) >= 10, "too few results leave a vertex out"


@pytest.mark.parametrize("values", [[10**15 + each for each in range(5)], [0.1, 0.2, 0.3, 0.7, 1.1]])
def test_no_rounding_lifts_a_bound_over_the_optimum_and_huge_whole_weights_are_exact(values):
    for seed in range(25):
        rng = random.Random(seed)
        ends = [(v, (v + 1) % 6) for v in range(6)] + [rng.sample(range(6), 2) for _ in range(6)]
        graph = Digraph.from_edges([(*pair, {"w": rng.choice(values), "stay": False}) for pair in ends])
        options = {"terminals": rng.sample(range(6), 3), "weight": "w"}
        is_whole = isinstance(values[0], int)
        optimum = lightest(graph, checker(graph, options), sum if is_whole else math.fsum)
        near, best = (twoec.solve(graph, name, **options) for name in ("match-b", "exact-b"))
        assert near.lower_bound <= optimum and best.optimal and not best.stopped_early
        assert best.weight == (optimum if is_whole else pytest.approx(optimum, rel=1e-13))


def test_the_street_map_s_eight_places_get_their_proven_shortest_network():
    name = "pictures/streets-of-rome.graphml"
    known = json.loads(shared_file("graphs", "designs.json").read_text("utf-8"))[name]["terminals"]
    graph = twoec.read_graph(shared_file(name), keep_parallel=True).largest_scc()
    solution = twoec.solve(graph, "exact-b", weight="length", terminals=known["vertices"])
    assert solution.optimal
    assert solution.weight == pytest.approx(known["shortest"], abs=1e-3)


def street_grid(side=8):
    rng = random.Random(side)
    places = list(itertools.product(range(side), repeat=2))
    streets = [(a, b) for a in places for b in places if math.dist(a, b) == 1 and rng.random() < 0.85]
    graph = Digraph.from_edges([(*street, {"w": rng.uniform(1, 9)}) for street in streets]).largest_scc()
    return graph, {"weight": "w", "terminals": rng.sample(list(graph.vertices), 12)}


@pytest.fixture(scope="module")
def grid():
    graph, options = street_grid()
    return graph, options, twoec.solve(graph, "exact-b", **options)


def test_match_is_repeatable_and_close_to_the_optimum(grid):
    graph, options, best = grid
    one, other = (twoec.solve(graph, "match-b", **options) for _ in range(2))
    assert best.optimal
    assert one.edges == other.edges
    assert 0.95 * best.weight <= one.lower_bound <= best.weight <= one.weight <= 1.05 * best.weight


@pytest.fixture
def weak_match(monkeypatch):
    """Leaves Match only its first network, so that the integer program has to find the optimum."""
    monkeypatch.setattr(Network, "improve", lambda *_: None)
    monkeypatch.setattr(Shares, "ascend", lambda *_: None)
    monkeypatch.setattr(match, "_CLOSE_ENOUGH", 1e300)
    monkeypatch.setattr(match, "_PHASES", 1)
    monkeypatch.setattr(match, "_ROUNDS_A_PHASE", 1)


def test_the_program_finds_the_optimum_by_itself_as_its_regions_grow(grid, weak_match, monkeypatch):
    graph, options, best = grid
    monkeypatch.setattr(exact, "_FIRST_REGION", 0.1)
    programs = results_of(monkeypatch, exact, "_solve")
    solution = twoec.solve(graph, "exact-b", **options)
    assert len(programs) > 1
    assert Stage.INTEGER_PROGRAM in solution.stage
    assert solution.optimal
    assert solution.weight == pytest.approx(best.weight, rel=1e-13)


def test_the_program_is_exact_with_weights_of_very_different_sizes(weak_match, monkeypatch):
    programs = results_of(monkeypatch, exact, "_solve")
    for seed in range(list(WEIGHTS).index("wide"), 80, len(WEIGHTS)):
        check_against_brute_force(seed)
    assert len(programs) >= 10


def test_a_program_that_is_too_large_leaves_match_s_result(grid, weak_match, monkeypatch):
    graph, options, best = grid
    monkeypatch.setattr(exact, "_MOST_FLOWS", 10)
    solution = twoec.solve(graph, "exact-b", **options)
    assert solution.edges == twoec.solve(graph, "match-b", **options).edges
    assert solution.lower_bound < best.weight
    assert (solution.stopped_early, solution.guarantee) == (True, None)


@pytest.mark.parametrize("name", ["match-b", "exact-b"])
def test_a_stopped_run_is_valid_and_its_bound_is_true(grid, weak_match, name):
    graph, options, best = grid
    task, weights = Request(**options).task(graph, PROBLEMS["B"]), set()
    for patience in (0, 10, 30, 60, 100, 150, 200, 250, 300):
        control, asked = Control(), itertools.count()
        control.pace = Pace()
        control.pace.give_way = lambda c=control, a=asked, p=patience: next(a) >= p and c.cancel()
        solution = run_solver(graph, twoec.SOLVERS[name], Options(control=control), task=task)
        assert find_fault(task, solution.kept) is None
        assert solution.lower_bound <= best.weight * (1 + 1e-13)
        weights.add(solution.weight if solution.stopped_early else None)
    assert len(weights - {None}) > 1


def test_with_every_vertex_as_a_terminal_the_usual_solver_answers(grid):
    graph = grid[0]
    for name in ("match-b", "exact-b"):
        assert twoec.solve(graph, name, terminals=graph.vertices).edges == twoec.solve(graph, name).edges
