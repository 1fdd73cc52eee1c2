"""A list of edges names a parallel copy by its columns or its key, wherever such a list is taken."""

import unicodedata

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import twoec
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.table import find_kind
from twoec.checking.reading import typed_answer
from twoec.formats import graph_bytes
from twoec.problems.registry import find_problem
from twoec.solvers.request import Request

BACK = ("b", "a", {"name": "Quay", "length": 5})
DEAR = ("a", "b", {"name": "Mill Lane", "length": 30})
TOWN = twoec.Digraph.from_edges([("a", "b", {"name": "Back Lane", "length": 20}), DEAR, BACK])


def kept(graph, keep, weight=None):
    return np.flatnonzero(Request(weight, keep).task(graph, find_problem("B")).keep).tolist()


def frame(**columns):
    return pd.DataFrame({"source": "a", "target": "b", **columns})


@pytest.mark.parametrize(
    "listing",
    [
        [DEAR],
        TOWN.subgraph(np.array([1])),
        nx.DiGraph([DEAR]),
        nx.MultiDiGraph([DEAR]),
        frame(Name=["Mill Lane"], remark=["resurfaced"]),
        frame(length=[30.0], name=[np.nan]),
        frame(length=["30"]),
        frame(weight=[30]),
    ],
)
def test_a_dear_copy_that_is_named_stays(listing):
    assert twoec.solve(TOWN, "exact-b", weight="length", keep=listing).weight == 35


def test_a_bare_pair_means_the_lightest_copy_that_no_other_row_names():
    assert kept(TOWN.subgraph(np.array([1, 0, 2])), [("a", "b")], "length") == [1]
    assert kept(TOWN, frame(name=[None, "Back Lane"]), "length") == [0, 1]
    assert kept(TOWN, frame(name=["Back Lane", "Back Lane"]), "length") == [0]


def test_a_solution_is_verified_and_kept_with_its_own_copies():
    dear = twoec.solve(TOWN, "exact-b", weight="length", keep=[DEAR])
    assert twoec.verify(TOWN, dear, weight="length").kept.tolist() == [False, True, True]
    assert kept(TOWN, dear, "length") == [1, 2]
    assert not twoec.verify(TOWN, dear, keep=frame(name=["Back Lane"])).ok


@pytest.mark.parametrize("cells", [{"name": "Mill Lane", "length": 20}, {"name": "Elm Row"}, {"weight": 25}])
def test_a_row_that_fits_no_copy_is_refused(cells):
    with pytest.raises(twoec.GraphError, match="several edges a → b, but none with"):
        kept(TOWN, [("a", "b", cells)])
    assert (
        "fits none of its parallel copies" in twoec.verify(TOWN, [("a", "b", cells), ("b", "a", {})]).reason
    )


def test_an_edge_without_copies_is_named_by_its_ends_alone():
    assert kept(TOWN, [("b", "a", {"length": 6})]) == [2]


@pytest.mark.parametrize(
    ("values", "listed"),
    [
        ([["A", "B"], ["A", "C"]], '["A","C"]'),
        ([1.5, np.nan], None),
        ([0.1, 0.1 + 0.2], "0.3"),
        ([False, True], "true"),
        (["7", "007"], "007"),
        ([2**60, 2**60 + 1], str(2**60 + 1)),
        (["LINESTRING (0 0, 1 1)", "LINESTRING (0 0, 2 2, 1 1)"], "LINESTRING(0.0 0.0,2.0 2.0,1.0 1.0)"),
    ],
)
def test_a_value_is_known_in_the_form_that_a_file_gives_it(values, listed):
    graph = twoec.Digraph.from_edges([("a", "b", {"x": value}) for value in values])
    assert kept(graph, frame(x=[listed])) == [1]


def test_a_key_names_a_copy():
    graph = nx.MultiDiGraph([("a", "b", "old", {}), ("a", "b", "new", {}), ("b", "a", "back", {})])
    part = graph.edge_subgraph([("a", "b", "new"), ("b", "a", "back")])
    table = nx.to_pandas_edgelist(part, edge_key="key")
    for listing in (part, part.edges, list(part.edges), table):
        assert twoec.verify(graph, listing).kept.tolist() == [False, True, True]
    assert not twoec.verify(graph, [("a", "b", "other"), ("b", "a", "back")]).ok
    assert twoec.verify(graph, nx.MultiDiGraph([("a", "b"), ("b", "a")])).ok


def test_a_solver_of_ones_own_gets_the_copy_that_it_chose():
    for answer in ([("a", "b", 1), ("b", "a", 0)], nx.DiGraph([DEAR, BACK])):
        assert twoec.solve(TOWN, lambda _, answer=answer: answer, weight="length").weight == 35


@pytest.mark.parametrize(
    "format", ["csv", "xlsx", "graphml", "gexf", "gml", "dot", "json", "dimacs", "pajek"]
)
def test_a_written_answer_names_its_copy(format):
    data, task = graph_bytes([DEAR, BACK], format), Request("length").task(TOWN, find_problem("B"))
    assert typed_answer(KeptEdges, TOWN, task, data).verdict.kept.tolist() == [False, True, True]


def test_candidates_with_the_same_ends_keep_their_own_columns():
    offers = [("a", "b", {"name": "tunnel", "cost": 9}), ("a", "b", {"name": "ferry", "cost": 2})]
    added = twoec.augment([("a", "b"), ("b", "a"), ("b", "a")], offers, weight="cost")
    assert added.subgraph.edge_columns.records(1) == [{"name": "ferry", "cost": 2}]


def test_a_sparse_matrix_keeps_its_values_as_weights():
    matrix = sparse.coo_array(([2.5, 0, 1, 3], ([1, 1, 0, 0], [0, 1, 1, 1])), shape=(2, 2))
    graph = twoec.Digraph.from_edges(matrix)
    assert (graph.edges, graph.edge_columns["weight"].tolist()) == ([(0, 1), (1, 0)], [4, 2.5])
    assert twoec.solve(matrix, weight="weight").weight == 6.5


@pytest.mark.parametrize(("held", "typed"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_a_vertex_is_found_in_another_unicode_spelling(held, typed):
    own, other = (unicodedata.normalize(form, "Café") for form in (held, typed))
    graph = twoec.Digraph.from_edges([("a", own), (own, "a")])
    assert graph.typed(other) == 1
    assert twoec.solve(graph, keep=[("a", other)], terminals=["a", other]).size == 2
    assert twoec.verify(graph, [("a", other), (other, "a")]).ok
    for kind in ("subgraph", "bridges"):
        text = f"a {other}\n{other} a\n".encode()
        assert typed_answer(find_kind(kind), graph, Request().task(graph, find_problem("B")), text).ok
    both = twoec.Digraph.from_edges([(own, other)])
    assert (both.number(own), both.number(other)) == (0, 1)
