import doctest
import importlib
import inspect
import io
import pickle
import subprocess
import sys
from dataclasses import replace

import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from nbclient import NotebookClient
from scipy import sparse

import twoec.api
from tests import naive
from tests.graphs import strong_graphs
from twoec import Digraph, GraphError
from twoec.home import HOME

TRIANGLE = Digraph.from_edges([(1, 2), (2, 3), (3, 1)])


@pytest.mark.parametrize("module", ["twoec.api", "twoec.graph.digraph", "twoec.formats.reading"])
def test_examples_in_docstrings(module):
    failed, tried = doctest.testmod(importlib.import_module(module))
    assert tried
    assert not failed


def test_networkx_graphs_keep_their_nodes_and_parallel_edges_and_are_left_alone():
    a, b = (0, "x"), frozenset([1])
    graph = nx.MultiDiGraph([(a, b), (b, a)] * 3)
    solution = twoec.solve(graph, "IST-B", start=b)
    assert twoec.blocks(graph) == [{a, b}]
    assert (solution.size, solution.optimal, solution.quality) == (4, True, 1.0)
    assert twoec.verify(graph, solution.edges).ok
    assert graph.number_of_edges() == 6


@pytest.mark.parametrize("problem", ["B", "C", "BC"])
def test_verify_agrees_with_the_definition(problem):
    for seed, (g, _) in enumerate(strong_graphs(500)):
        kept = [edge for i, edge in enumerate(g.edges) if (i * 7 + seed) % 9]
        assert twoec.verify(g, kept, problem).ok == naive.checker(g.vertices, g.edges, problem)(kept)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: twoec.solve(Digraph.from_edges([(1, 2)])), "2 strongly connected components.*largest_scc"),
        (lambda: twoec.solve(Digraph.from_edges([])), "no vertices"),
        (lambda: twoec.solve(TRIANGLE, "quick"), "no solver 'quick'.*ist-b"),
        (lambda: twoec.solve(TRIANGLE, start=9), "no vertex 9"),
        (lambda: twoec.solve(TRIANGLE, seed="x"), "whole number"),
        (lambda: twoec.solve(TRIANGLE, time_limit=-1), "0 or more"),
        (lambda: twoec.verify(TRIANGLE, [], "D"), "no problem 'D'"),
        (lambda: twoec.verify(TRIANGLE, [1, 2]), "Edge 1 is 1"),
        (lambda: twoec.blocks(nx.path_graph(3)), "undirected"),
        (lambda: twoec.blocks("roads.csv"), "read_graph"),
        (lambda: twoec.blocks(nx.path_graph(3).edges(data=True)), "undirected"),
        (lambda: twoec.solve(nx.DiGraph([(1, 2)])), r"g.subgraph\(max\(nx.strongly_connected_components"),
        (lambda: twoec.solve([(1, 2)]), r"from_edges\(g\).largest_scc"),
        (lambda: twoec.blocks(pd.DataFrame({"a": [1], "b": [2], "c": [3]})), "Which two columns"),
        (lambda: twoec.blocks(pd.DataFrame({"source": [1], "target": [None]})), "Row 0.*dropna"),
        (lambda: twoec.blocks(sparse.csr_array((2, 3))), "square"),
        (lambda: twoec.failures(TRIANGLE, "nodes"), '"edges" or "vertices"'),
        (lambda: twoec.lesson(TRIANGLE, chapters=["Phase 4"]), "no chapter 'phase 4'"),
        (lambda: twoec.lesson(TRIANGLE, chapters=5), "list of names, not 5.*Dominators"),
        (lambda: twoec.solve(TRIANGLE, certificate=np.ones(2)), "certificate must be True or False"),
    ],
)
def test_bad_arguments_name_the_remedy(call, message):
    with pytest.raises(GraphError, match=message):
        call()


ODD_VALUES = [
    *(None, True, 5, -1, 2.5, float("nan"), 10**400, 1j, "", "x", b"x", object(), len, list, pd.NA),
    *([], [None], [[1]], [(1, [2])], (1, [2]), {1: 2}, {1}, range(3)),
    *(np.array(5), np.array([1, 2]), np.zeros((2, 2, 2)), pd.Series([1, 2]), pd.DataFrame()),
    *(nx.DiGraph, nx.DiGraph(), nx.Graph([(1, 2)]), Digraph.from_edges([])),
]


@pytest.mark.parametrize(
    "name", [name for name in twoec.__all__ if inspect.getmodule(getattr(twoec, name)) is twoec.api]
)
def test_any_odd_argument_gives_a_result_or_a_graph_error(name):
    function = getattr(twoec, name)
    parameters = inspect.signature(function).parameters
    g = Digraph.from_edges([*TRIANGLE.edges, (1, 3)])
    # A pruning solver is the kind that reads every option.
    good = {"g": g, "edges": g.edges, "start": 1, "u": 1, "v": 2, "algorithm": "hybrid-b"}
    good |= {"candidates": "reverse", "function": lambda g: g.edges, "tries": 2, "time_limit": 5}
    good = {key: value for key, value in good.items() if key in parameters}
    function(**good)
    for parameter in parameters:
        refused = 0
        for value in ODD_VALUES:
            try:
                function(**good | {parameter: value})
            except GraphError:
                refused += 1
        # A switch takes any value that is true or false.
        is_switch = parameter in (
            "certificate",
            "trivial_edges",
            "each_scc",
            "keep_parallel",
            "reverse",
            "send_start",
        )
        assert refused >= (1 if is_switch else len(ODD_VALUES) // 2), parameter


WATCHING_THE_PROCESS = """
import builtins, gc, sys

def state():
    settings = gc.isenabled(), gc.get_threshold(), sys.getrecursionlimit(), sys.getswitchinterval()
    return dict(vars(builtins)), settings

def watched(switch):
    def call(*arguments):
        caller = sys._getframe(1).f_globals["__name__"]
        assert not caller.startswith("twoec"), f"{caller} calls gc.{switch.__name__}"
        return switch(*arguments)
    return call

for name in ("disable", "enable", "freeze", "set_threshold"):
    setattr(gc, name, watched(getattr(gc, name)))

import pyvis.network  # It loads IPython, whose effects are not twoec's.
before = state()
import twoec.api

g = twoec.Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)])
for name in ("blocks", "components", "strong_bridges", "strong_articulation_points", "failures", "draw", "lesson"):
    getattr(twoec, name)(g)
twoec.dominators(g, 1), twoec.explain_pair(g, 1, 2), twoec.verify(g, twoec.solve(g, "exact-b"))
twoec.write_graph(g, sys.argv[1]), twoec.read_graph(sys.argv[1])
assert state() == before
"""


def test_library_calls_leave_the_process_alone(tmp_path):
    subprocess.run([sys.executable, "-c", WATCHING_THE_PROCESS, tmp_path / "g.csv"], check=True)


@pytest.mark.parametrize("name", ["ist-b", "hybrid-bc", "match-c"])
def test_a_solution_names_its_solver_and_survives_pickling(name):
    solution = twoec.solve(TRIANGLE, name)
    problem = name.rpartition("-")[2].upper()
    assert solution.solver is twoec.SOLVERS[name]
    assert repr(solution).startswith(
        f"Solution(algorithm='{name}', problem='{problem}', size=3, lower_bound=3,"
    )
    back = pickle.loads(pickle.dumps(solution))
    assert (repr(back), back.edges) == (repr(solution), TRIANGLE.edges)
    assert twoec.verify(back.graph, back, back.problem)


def test_a_solution_goes_back_to_networkx_with_all_that_came_in(tmp_path):
    graph = nx.MultiDiGraph(city="Rome")
    graph.add_nodes_from([("a", {"floor": 1}), ("b", {"floor": 2})])
    graph.add_edges_from((u, v, key, {"weight": i}) for i, key in enumerate("xyz") for u, v in ("ab", "ba"))
    solution = twoec.solve(graph, seed=1)
    back = solution.to_networkx()
    assert (type(back), back.graph, dict(back.nodes)) == (nx.MultiDiGraph, graph.graph, dict(graph.nodes))
    assert back.number_of_edges() == 4
    assert all(
        graph.edges[edge] == data and graph.edges[edge] is not data for edge, data in back.edges.items()
    )
    assert "'weight' played no part" in solution.notice
    twoec.write_graph(solution, tmp_path / "kept.txt")
    with open(tmp_path / "kept.txt") as text, open(tmp_path / "kept.txt", "rb") as binary:
        assert twoec.read_graph(text, True).edges == twoec.read_graph(binary, True).edges == solution.edges
    assert twoec.read_graph(io.StringIO("Łódź b\n")).edges == [("Łódź", "b")]


def test_edges_are_taken_as_other_libraries_hold_them():
    graph = nx.DiGraph([(0, 1, {"km": 5}), (1, 2, {"km": 6}), (2, 0, {"km": 7})])
    frame = nx.to_pandas_edgelist(graph)[["km", "target", "source"]]
    matrix = nx.to_scipy_sparse_array(graph)
    for edges in (
        frame,
        frame.set_index(["source", "target"]),
        matrix,
        graph.edges(data=True),
        graph.edges(data="km"),
    ):
        assert twoec.strong_bridges(edges) == Digraph.from_edges(edges).edges == list(graph.edges)
        assert twoec.verify(graph, edges)
    assert twoec.solve(frame).to_networkx().edges[1, 2] == {"km": 6}


def test_answers_are_true_when_they_say_yes_and_a_solution_is_judged_by_its_own_task():
    g = Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)])
    assert twoec.explain_pair(g, 1, 2) and not twoec.explain_pair(g, 1, 3)
    for options in ({"problem": "C"}, {"terminals": [3]}):
        solution = twoec.solve(g, **options)
        assert twoec.verify(g, solution) and twoec.verify(g.to_networkx(), solution)
        assert not twoec.verify(g, solution, "B") and not twoec.verify(g, solution.edges)
    assert not twoec.verify(g, solution, terminals=[3, 4])
    in_parts = [*g.edges, (4, 5)]
    assert twoec.verify(in_parts, twoec.solve(in_parts, each_scc=True, keep=[(1, 2)]))


@pytest.mark.parametrize("algorithm", ["ist-b", "exact-b", "zni-c", "match-f", "match-v", lambda g: g.edges])
def test_the_ratio_of_a_graph_in_parts_is_over_the_sum_of_their_bounds(algorithm):
    cycles = [(1, 2), (2, 1), (3, 4), (4, 3), (5, 6), (6, 5)]
    for edges in (cycles, [*cycles, (2, 3), (6, 7)], cycles * 2, cycles + cycles[2:]):
        solution = twoec.solve(edges, algorithm, each_scc=True)
        assert (solution.quality, solution.optimal) == (1.0, True)


def test_a_vertex_is_given_by_its_label_or_else_by_its_name():
    ring = Digraph.from_edges([("0", "1"), ("1", "2"), ("2", "3"), ("3", "0"), ("0", "2")])
    g = replace(ring, names=["Ash", "Elm", "Oak", "0"])
    assert twoec.dominators(g, "Elm") == twoec.dominators(g, "1") == {"2": "1", "3": "2", "0": "3"}
    assert twoec.dominators(g, "0") == twoec.dominators(g, "Ash")
    assert twoec.explain_pair(g, "Oak", "0").bridge == ("2", "3")
    solution = twoec.solve(g, start="Oak", terminals=["Ash", "2"], keep=[("Ash", "Elm")])
    assert ("0", "1") in solution.edges and solution.task.terminals.tolist() == [0, 2]
    assert twoec.verify(g, [("Ash", "Oak"), ("2", "3"), ("3", "Ash")], terminals=["Ash", "Oak"])
    assert twoec.augment(g, [("Elm", "Ash"), ("Oak", "Elm"), ("3", "Oak"), ("Ash", "3")]).edges
    assert twoec.lesson(g, "Elm")
    with pytest.raises(twoec.GraphError, match=r"Several vertices are called 'Ash'.*'0', '2'"):
        twoec.dominators(replace(ring, names=["Ash", "Elm", "Ash", "Oak"]), "Ash")


def test_a_notebook_gives_the_bound_of_a_weighted_solution_as_a_weight():
    g = twoec.Digraph.from_edges([(u, v, {"cost": 10}) for u, v in [(1, 2), (2, 3), (3, 1), (1, 3)]])
    shown = replace(twoec.solve(g, weight="cost"), lower_bound=25)._repr_html_()
    assert "kept 3 of 4 edges, which weigh 30; no solution weighs less than 25." in shown


def test_the_example_notebook_runs_and_shows_its_pictures():
    notebook = nbformat.read(HOME / "docs" / "example.ipynb", 4)
    NotebookClient(notebook, timeout=300).execute()
    shown = [
        output["data"].get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        if "data" in output
    ]
    assert sum("<iframe" in each for each in shown) == 3
    assert any("Match-B kept" in each for each in shown)
