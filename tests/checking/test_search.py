import itertools
import random
import threading
from collections import Counter

import networkx as nx
import pytest

import twoec
from tests import naive
from tests.checking.programs import RIGHT, WRONG, on_networkx
from twoec.checking import shrinking
from twoec.checking.cases import seeded_graphs, size, tiny_graphs, vertex_count
from twoec.errors import GraphError
from twoec.problems.registry import PROBLEMS


def check(function, answer="subgraph", graphs=(), **options):
    """No time limit decides what these tests find."""
    return twoec.check(function, answer, graphs=graphs, **{"time_limit": 3000, "timeout": 100, **options})


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    """Most of a check's time goes into looking in vain for a still smaller failure."""
    monkeypatch.setattr(shrinking, "_PATIENCE", 150)
    monkeypatch.setattr(shrinking, "_MOST_ORDERS", 3000)


def test_the_tiny_graphs_are_all_there():
    first, others = tiny_graphs()
    assert Counter(vertex_count(case) for case in first + others) == {2: 1, 3: 18, 4: 1606}
    shapes = [nx.DiGraph(case) for case in first if vertex_count(case) == 4]
    assert len(shapes) == 83
    assert not any(itertools.starmap(nx.is_isomorphic, itertools.combinations(shapes, 2)))


@pytest.mark.parametrize("parallel", [False, True])
def test_seeded_graphs_keep_their_promises_and_are_rich(parallel):
    seen = Counter()
    for case in itertools.islice(seeded_graphs(random.Random(0), lambda _: 12, parallel), 70):
        vertices, edges = range(vertex_count(case)), case
        assert 2 <= vertex_count(case) <= 12 and all(u != v for u, v in edges)
        assert len(naive.strong_components(vertices, edges)) == 1
        blocks = naive.blocks(vertices, edges)
        seen["parallel"] += len(set(edges)) < len(edges)
        seen["deep"] += max(map(len, naive.dominator_sets(edges, 0).values())) > 6
        seen["blocks"] += sum(len(block) > 1 for block in blocks) > 2
        seen["detours"] += blocks != naive.components(vertices, edges)
    assert bool(seen.pop("parallel")) == parallel
    assert min(seen.values()) > 0


@pytest.mark.parametrize("name", [name for name in WRONG if name not in ("bit-set-of-32", "counts-singles")])
def test_a_wrong_program_is_found_and_shrunk(name, monkeypatch):
    answer, program, fewest = WRONG[name]
    if fewest > 4:
        monkeypatch.setattr(shrinking.Shrinker, "_smaller_graphs", lambda _: [])
    found = check(on_networkx(program), answer)
    assert not found and fewest <= found.graph.n <= fewest + 2 * (fewest > 4)
    assert not found.smallest or fewest <= 4
    again = check(on_networkx(program), answer, [found.graph], tries=1)
    assert (again.ok, again.graph.n <= found.graph.n) == (False, True)


@pytest.mark.parametrize("answer", RIGHT)
def test_a_right_program_passes(answer):
    found = check(on_networkx(RIGHT[answer]), answer, tries=160, vertices=8)
    assert (bool(found), found.fault, found.graph, found.tried) == (True, None, None, 160)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_subgraph_is_judged_by_its_problem(problem):
    assert check(lambda g: g, problem=problem, keep_parallel=True, tries=130)
    assert not check(lambda g: list(g.edges)[:5], problem=problem)


def test_the_function_gets_what_is_promised_and_the_report_has_it():
    given = []

    def fails_on_a_falling_list(g):
        given.append(g)
        return {} if list(g[0]) == [2, 1] else nx.immediate_dominators(g, 0)

    found = check(fails_on_a_falling_list, "dominators", base=0)
    assert all(type(g) is nx.DiGraph and list(g) == list(range(len(g))) for g in given)
    assert found.graph.edges == list(given[-1].edges) and found.graph.edges[:2] == [(0, 2), (0, 1)]
    assert (found.graph.n, found.graph.m, found.smallest) == (3, 2, True)
    assert "in another order" in str(found) and str(found.graph.edges) in repr(found)
    assert "<iframe" in found._repr_html_()


def test_smallest_is_said_only_once_every_numbering_has_passed():
    rare = {(1, 4), (4, 3), (3, 2), (2, 1), (4, 2)}
    given = set()

    def program(g):
        given.add(frozenset(g.edges))
        return [] if set(g.edges) == rare or len(g.edges) > 8 else g.edges

    found = check(program)
    assert (set(found.graph.edges), found.smallest) == (rare, True)
    assert all(
        frozenset((u + 1, v + 1) for u, v in case) in given
        for case in itertools.chain(*tiny_graphs())
        if size(case) < (4, 5)
    )
    # With parallel edges, endlessly many graphs have fewer vertices.
    assert not check(lambda g: [] if len(g) > 2 else g, keep_parallel=True).smallest


def test_smallest_is_not_said_while_a_smaller_graph_is_untried():
    # With no time, only the graph of two vertices and the user's are run. A triangle would fail too.
    found = check(lambda g: [] if len(g) > 2 else g, graphs=[nx.cycle_graph(4, nx.DiGraph)], time_limit=0)
    assert (found.graph.n, found.tried, found.smallest) == (4, 2, False)
    assert "A smaller graph may fail too" in str(found)


def test_a_graph_of_the_users_is_tried_and_shrunk():
    def program(g):
        return [] if max(degree for _, degree in g.out_degree) > 11 else g.edges

    found = check(program, graphs=[nx.wheel_graph(200).to_directed()], tries=1)
    assert found.graph.n == 13 and found.fault == "cut off"


def test_a_ratio_is_a_failure_only_above_the_limit():
    found = check(lambda g: g, ratio=1.5)
    assert (found.fault, found.graph.n, found.graph.m, found.smallest) == ("ratio", 3, 5, True)
    assert naive.optimum([1, 2, 3], found.graph.edges, "B") == 3 and "1.667" in found.reason
    assert "too large" in found._repr_html_()


def spin(g):
    while len(g) > 2:
        pass
    return g


@pytest.mark.parametrize(
    ("function", "fault", "words"),
    [
        (spin, "hang", "did not return"),
        (lambda g: g if len(g) < 3 else 1 / 0, "crash", "ZeroDivisionError"),
        (lambda g: g if len(g) < 3 else exit(), "crash", "SystemExit"),
        (lambda g: g if len(g) < 3 else itertools.repeat((1, 2)), "flood", "stopped"),
        (lambda g: g if len(g) < 3 else None, "unreadable", "returned None"),
        (lambda g: g if len(g) < 3 else [(0, 1)], "unreadable", "Item 1"),
    ],
)
def test_a_function_without_an_answer_fails(function, fault, words):
    before = set(threading.enumerate())
    found = check(function, timeout=0.4 if fault == "hang" else 100)
    assert (found.fault, found.graph.m, found.smallest) == (fault, 3, True)
    assert words in found.reason and "<iframe" in found._repr_html_()
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_a_function_that_answers_differently_is_reported_as_such():
    calls = itertools.count()
    found = check(lambda g: g if next(calls) % 3 < 2 else [])
    assert (found.fault, found.smallest) == ("flaky", False)
    assert "differently on the same input" in found.reason
    rng = random.Random(0)
    found = check(lambda g: RIGHT["subgraph"](len(g), rng.sample(list(g.edges), len(g.edges))), tries=110)
    assert found.ok and "differently on the same input" in found.reason


@pytest.mark.parametrize(
    "options",
    [
        {"answer": "forests"},
        {"problem": "Z"},
        {"base": 2},
        {"ratio": 0.5},
        {"ratio": 2, "answer": "blocks"},
        {"seed": "x"},
        {"time_limit": float("nan")},
        {"vertices": 1},
        {"graphs": [[(1, 2)]]},
        {"graphs": 5},
    ],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(GraphError):
        check(lambda g: g, **options)
