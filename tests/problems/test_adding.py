"""A new problem is one file and one entry in the registry. Solvers are found by algorithm and problem."""

import subprocess
import sys

import pytest

import twoec
from tests.graphs import PRACTICE_GRAPH
from twoec.home import HOME
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Problem

# It runs in a process of its own, so that no other test sees the new problem.
WITH_STRONG = """
import importlib.util, itertools, pathlib, sys
import networkx as nx
from tests.problems import strong

spec = importlib.util.find_spec("twoec.problems.registry")
registry = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
registry.strong, last = strong, "*vertex_blocks.SOLVERS"
exec(pathlib.Path(spec.origin).read_text("utf-8").replace(last, f"{last}, *strong.SOLVERS"), vars(registry))

import twoec
from tests.app.app import opened

def is_strong(edges):
    graph = nx.DiGraph(edges)
    return len(graph) == g.n and nx.is_strongly_connected(graph)

g = twoec.Digraph.from_edges(map(tuple, "ab ba ac ca bc cb cd dc de ed ce ec".split()))
fewest = next(k for k in itertools.count() if any(map(is_strong, itertools.combinations(g.edges, k))))
match, exact = (twoec.solve(g, algorithm, problem="S") for algorithm in ("match", "exact"))
assert is_strong(match.edges) and is_strong(exact.edges) and exact.optimal
assert match.lower_bound <= exact.size == fewest == 6 < twoec.solve(g, "exact").size
assert twoec.verify(g, exact.edges, "S").ok and not twoec.verify(g, exact.edges, "B").ok
assert "cannot reach" in twoec.verify(g, exact.edges[1:], "S").reason

app = opened("compare", g, problem="S")
assert app.subheader[0].value == "6 of 12 edges can go, and no more"
assert app.dataframe[0].value.solver.tolist() == ["Exact-S", "Match-S"]
"""


def test_match_exact_verify_and_compare_work_on_a_new_problem():
    run = subprocess.run([sys.executable, "-c", WITH_STRONG], cwd=HOME, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_a_problem_cannot_be_half_added():
    class WithoutVerifier(Problem):
        classes, pieces = BLOCKS.classes, BLOCKS.pieces

    with pytest.raises(TypeError, match="fault"):
        WithoutVerifier(**vars(BLOCKS))


@pytest.mark.parametrize(
    ("algorithm", "problem", "name"),
    [
        ("hybrid", "BC", "hybrid-bc"),
        ("Hybrid", None, "hybrid-b"),
        ("hybrid-aux", "bc", "hybrid-bc-aux"),
        ("ist-original", None, "ist-b-original"),
        ("ist", "V", "ist-v"),
        ("zni", None, "zni-c"),
        ("exact", "F", "exact-f"),
    ],
)
def test_an_algorithm_and_a_problem_name_a_solver(algorithm, problem, name):
    assert twoec.solve(PRACTICE_GRAPH, algorithm, problem=problem).algorithm == name


def test_an_algorithm_that_the_problem_lacks_is_refused():
    with pytest.raises(twoec.GraphError, match=r"not C.*choose match-c"):
        twoec.solve(PRACTICE_GRAPH, "hybrid", problem="C")
