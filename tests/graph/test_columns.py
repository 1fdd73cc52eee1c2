import pickle
import random
from math import nan

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from twoec import Digraph, GraphError
from twoec.graph import Columns
from twoec.graph.changes import with_edges
from twoec.graph.naming import edge_titles


@pytest.mark.parametrize(
    ("values", "dtype"),
    [
        ([1.5, None, np.float32(2)], np.float64),
        ([1, None, np.int8(2)], np.int64),
        ([True, None, np.False_], np.bool_),
        ([1, 2.5], np.float64),
        ([2**53 + 1, 2.5], object),
        ([np.int64(2**53 + 1), 2.5], object),
        ([10**400, 2.5], object),
        ([2**63, 1], object),
        ([np.uint64(2**63), 1], object),
        ([True, 2], object),
        (["7", 7], object),
        ([[1, 2], [3, 4]], object),
        ([None, None], object),
    ],
)
def test_a_column_has_the_most_compact_type_that_changes_no_value(values, dtype):
    columns = Columns.from_lists({"c": values})
    assert columns["c"].dtype == dtype
    assert columns.records(len(values)) == [{} if value is None else {"c": value} for value in values]
    assert pickle.loads(pickle.dumps(columns)) == columns != columns.take(slice(1))


def test_a_float_costs_nine_bytes_and_cannot_be_changed():
    column = Columns.from_records({"km": e / 2} for e in range(100))["km"]
    assert column.data.nbytes + column.mask.nbytes == 900
    for value in (1.0, np.ma.masked):
        with pytest.raises(ValueError, match="read-only"):
            column[0] = value


def test_rows_are_taken_by_numbers_a_mask_or_a_slice():
    columns = Columns.from_lists({"c": [1, None, 3]})
    for origins, expected in [
        ([2, -1, 1, 2], [3, None, None, 3]),
        ([True, True, False], [1, None]),
        ([], []),
    ]:
        assert columns.take(np.array(origins))["c"].tolist() == expected
    assert columns.take(slice(0)).take(np.array([-1]))["c"].tolist() == [None]
    assert not Columns().take(np.array([5]))


def test_networkx_gets_back_what_it_gave():
    given = nx.MultiDiGraph(crs="epsg:4326")
    given.add_nodes_from([("a", {"pos": (0, 1), 7: None}), ("b", {"pos": (2, 3)})])
    given.add_edges_from(
        [("a", "b", 1, {"km": 1, "ids": [1, 2]}), ("a", "b", ("x", 0), {"km": 2.5, "ids": None})]
    )
    graph = Digraph.from_edges(given)
    assert nx.utils.graphs_equal(graph.to_networkx(), given)
    # The new edge comes first, and must not take the key 1 from the old one.
    reordered = with_edges(graph, np.array([[0, 1], [0, 1]])).subgraph(np.array([2, 3, 0])).to_networkx()
    assert reordered.number_of_edges() == 3
    assert reordered.edges["a", "b", 1] == {"km": 1, "ids": [1, 2]}
    assert Digraph.from_edges(nx.MultiDiGraph()).to_networkx().is_multigraph()


def test_a_data_frame_keeps_its_values_and_can_be_changed_afterwards():
    frame = pd.DataFrame(
        {
            "source": [1, 2],
            "target": [2, 1],
            "km": np.array([1.5, nan], np.float32),
            "name": ["High", nan],
            "lanes": pd.array([2, None], "Int64"),
            "id": np.array([2**63, 1], np.uint64),
            "built": pd.to_datetime(["2020-01-01", "2021-01-01"]),
            0: [True, False],
        }
    )
    graph, expected = Digraph.from_edges(frame), frame.iloc[:, 2:].to_dict("records")
    frame.loc[0, 0] = False
    assert repr(graph.edge_columns.records(2)) == repr(expected)
    assert graph.edge_columns["km"].dtype == np.float64
    assert edge_titles(graph) == ["High", ""]


@pytest.mark.parametrize(
    "call",
    [
        *(
            lambda v=v: Digraph.from_edges([(1, 2)], v)
            for v in ([[1]], [(1, {})], 5, None, np.array(1), np.eye(2))
        ),
        *(
            lambda e=e: Digraph.from_edges(e)
            for e in (5, None, "ab", [([1], 2)], np.array(1), [(1, 2, [], {})])
        ),
        lambda: Digraph.from_edges([(1, 2)]).number((1, [])),
    ],
)
def test_odd_arguments_raise_a_graph_error(call):
    with pytest.raises(GraphError):
        call()


def test_an_array_of_any_integers_is_taken_with_its_vertices():
    assert Digraph.from_edges(np.array([[0, 10**15]]), [0]).vertices == [0, 10**15]
    assert Digraph.from_edges(np.array([[0, 9]], np.uint8), range(300)).edges == [(0, 9)]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_or_view_converts_as_its_own_lists_say(kind):
    rng, whole = random.Random(0), kind()
    whole.add_nodes_from((v, {"height": v}) for v in rng.sample(range(30), 30))
    whole.add_edges_from((rng.randrange(9), rng.randrange(9), {rng.choice("ab"): e}) for e in range(60))
    for given in (whole, whole.reverse(copy=False), whole.subgraph([7, 1, 4, 20]), kind()):
        graph = Digraph.from_edges(given, ["further"])
        keys = {"keys": True} if given.is_multigraph() else {}
        found = zip(graph.edges, graph.distinct_keys(), graph.edge_columns.records(graph.m), strict=True)
        assert [(*pair, *[key] * len(keys), data) for pair, key, data in found] == list(
            given.edges(data=True, **keys)
        )
        vertices = zip(graph.vertices, graph.vertex_columns.records(graph.n), strict=True)
        assert list(vertices) == [*given.nodes(data=True), ("further", {})]
    assert Digraph.from_edges(whole).has_parallel_edges() == whole.is_multigraph()
