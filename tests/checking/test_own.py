"""A user's function or command as a solver: run once, always verified, and never trusted."""

import json
import sys

import networkx as nx
import pytest
from typer.testing import CliRunner

import twoec
from tests.graphs import PRACTICE_GRAPH
from twoec.checking.comparison import comparison_rows
from twoec.checking.hunt import Search
from twoec.checking.own_solver import own_solver
from twoec.checking.programs.program import Program
from twoec.cli import cli
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings

ECHO = (
    "import sys\nopen(sys.argv[0] + '.runs', 'a').write('x')\nsys.stdin.readline()\nprint(sys.stdin.read())\n"
)
TREES = """
import networkx as nx

def trees(g):
    print("thinking")
    start = g.graph["start"]
    return {*nx.bfs_edges(g, start), *((v, u) for u, v in nx.bfs_edges(g, start, reverse=True))}

def crash(g):
    return g.edges["no", "such"]
"""


def trees(g):
    """Strongly connected, but blind to the blocks."""
    start = g.graph["start"]
    return {*nx.bfs_edges(g, start), *((v, u) for u, v in nx.bfs_edges(g, start, reverse=True))}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "echo.py").write_text(ECHO)
    (tmp_path / "mine.py").write_text(TREES)
    twoec.write_graph(PRACTICE_GRAPH, tmp_path / "g.txt")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return tmp_path


def command(*arguments):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False)


def test_a_function_gets_labels_and_columns_and_is_called_once():
    graph, calls = nx.DiGraph(), []
    graph.add_weighted_edges_from([("a", 2, 1), (2, (3,), 1), ((3,), "a", 1), ("a", (3,), 9)], "length")

    def shortest(g):
        calls.append(g)
        return [(u, v) for u, v, length in g.edges(data="length") if length < 5]

    solution = twoec.solve(graph, shortest, weight="length")
    assert len(calls) == 1 and nx.utils.edges_equal(calls[0].edges(data=True), graph.edges(data=True))
    assert (solution.algorithm, solution.problem, solution.weight, solution.optimal) == (
        "shortest",
        "B",
        3,
        True,
    )
    assert solution.guarantee is None and set(solution.edges) == {("a", 2), (2, (3,)), ((3,), "a")}


@pytest.mark.parametrize("answer", [lambda g: g, lambda g: g.edges, lambda g: iter(g.edges), twoec.solve])
def test_edges_may_come_back_in_any_usual_form(answer):
    solution = twoec.solve(PRACTICE_GRAPH, answer, seed=3)
    assert twoec.verify(PRACTICE_GRAPH, solution.edges).ok
    assert solution.lower_bound <= twoec.solve(PRACTICE_GRAPH, "exact-b").size <= solution.size


def test_parallel_edges_may_come_back_with_their_keys():
    graph = nx.MultiDiGraph([(1, 2), (1, 2), (2, 1), (2, 1), (2, 1)])
    assert twoec.solve(graph, lambda g: [edge for edge in g.edges if edge[2] < 2]).size == 4


def test_the_problem_is_b_unless_another_is_named():
    blocks_only = nx.DiGraph([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)])
    ring = [(1, 3), (3, 2), (2, 4), (4, 1)]
    assert twoec.solve(blocks_only, lambda g: ring, problem="C").size == 4
    with pytest.raises(twoec.InvalidResult, match="does not solve 2EC-B") as caught:
        twoec.solve(blocks_only, lambda g: ring)
    witness = caught.value.witness
    assert witness["fault"] == "split block" and {witness["from"], witness["to"]} == {1, 2}


def test_a_problem_chooses_match_and_must_agree_with_a_named_solver():
    assert twoec.solve(PRACTICE_GRAPH, problem="C").algorithm == "match-c"
    with pytest.raises(twoec.GraphError, match="IST-B solves problem B, not C"):
        twoec.solve(PRACTICE_GRAPH, "ist-b", problem="C")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "returned NoneType"),
        (7, "returned int"),
        ([("a", "z")], "no vertex z"),
        ([], "cannot reach|no path|cut"),
    ],
)
def test_a_wrong_result_raises_its_cause(answer, cause):
    with pytest.raises(twoec.InvalidResult, match=cause):
        twoec.solve(PRACTICE_GRAPH, lambda g: answer)


def test_edges_to_keep_are_added_to_the_result():
    best = twoec.solve(PRACTICE_GRAPH, "exact-b").edges
    spare = next(edge for edge in PRACTICE_GRAPH.edges if edge not in best)
    assert set(twoec.solve(PRACTICE_GRAPH, lambda g: best, keep=[spare]).edges) == {*best, spare}


def test_a_string_never_starts_a_program(folder):
    with pytest.raises(twoec.GraphError, match="There is no solver"):
        twoec.solve(PRACTICE_GRAPH, f"{sys.executable} echo.py")
    assert not (folder / "echo.py.runs").exists()
    assert twoec.solve(PRACTICE_GRAPH, [sys.executable, "echo.py"]).size == PRACTICE_GRAPH.m
    assert (folder / "echo.py.runs").read_text() == "x"


def test_a_program_is_stopped_at_the_time_limit():
    with pytest.raises(twoec.InvalidResult, match="Allow more time"):
        twoec.solve(PRACTICE_GRAPH, [sys.executable, "-c", "while True: pass"], time_limit=0.1)


def test_an_invalid_result_is_a_marked_row_that_proves_nothing():
    solvers = own_solver(trees), twoec.SOLVERS["exact-b"]
    mine, exact = comparison_rows([Settings().run(PRACTICE_GRAPH, solver, Control()) for solver in solvers])
    assert mine.edges < exact.edges == exact.best_bound and exact.optimal
    assert (mine.source, mine.verified, mine.optimal) == ("you", False, False) and mine.fault


def test_a_hunt_misleads_a_valid_solver_and_ends_at_an_invalid_result():
    search = Search(time_limit=None, most_tries=60, vertices=5)
    find, worst = search.run(own_solver(lambda g: g.edges), Control())
    assert worst.size == find.graph().m > worst.optimum == twoec.solve(find.graph(), "exact-b").size
    with pytest.raises(twoec.InvalidResult, match="The graph was a b"):
        search._replace(most_tries=2000).run(own_solver(trees), Control())


def test_the_commands_run_each_solver_once_and_mark_the_wrong_ones(folder):
    echo = f'all="{sys.executable}" echo.py'
    own = [
        "--solver",
        echo,
        "--solver",
        "trees=mine.py:trees",
        "--solver",
        "mine.py:crash",
        "-a",
        "ist-b",
        "--json",
    ]
    compared = command("compare", "g.txt", *own)
    rows = json.loads(compared.stdout)
    assert compared.exit_code == 1
    assert [(row["solver"], row["verified"]) for row in rows] == [
        ("all", True), ("trees", False), ("Yours-3", False), ("IST-B", True)
    ]  # fmt: skip
    assert "KeyError" in rows[2]["fault"]
    timed = json.loads(command("bench", "g.txt", *own).stdout)["results"]
    assert [row["verified"] for row in timed] == [True, False, False, True]
    assert (
        json.loads(command("solve", "g.txt", "--solver", echo, "--json").stdout)["size"] == PRACTICE_GRAPH.m
    )
    assert (folder / "echo.py.runs").read_text() == "xxx"
    assert (
        json.loads(command("hunt", "--solver", echo, "--tries", "3", "-o", "h.html", "--json").stdout)[
            "ratio"
        ]
        >= 1
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--solver", "./absent"], "Cannot start"),
        (["--solver", "absent.py:f"], "no file absent.py"),
        (["--solver", "mine.py:absent"], "no function absent"),
        (["--solver", "ist-b=mine.py:trees"], "already a solver"),
        (["--solver", "mine.py:trees", "-a", "ist-b"], "Name one solver"),
        (["--solver", "mine.py:trees", "-o", "out.txt"], "does not solve 2EC-B"),
    ],
)
def test_solve_names_the_cause_and_writes_nothing(folder, arguments, cause):
    with pytest.raises(twoec.GraphError, match=cause):
        command("solve", "g.txt", *arguments)
    assert not (folder / "out.txt").exists()


def test_a_cancelled_program_is_stopped_early_and_not_refuted():
    control = Control()
    control.cancel()
    solution = Settings().run(
        PRACTICE_GRAPH, own_solver(Program([sys.executable, "-c", "import time; time.sleep(600)"])), control
    )
    (row,) = comparison_rows([solution])
    assert (row.stopped_early, row.verified, row.source, row.edges) == (True, True, "you", PRACTICE_GRAPH.m)
