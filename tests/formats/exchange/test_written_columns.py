"""Whatever columns a graph has, a written file has the same edges, and holds the columns or says that it does not."""

import io
import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from tests.formats.helpers import TRIANGLE, read
from tests.shared import shared_file
from twoec import Digraph
from twoec.formats import FORMATS, graph_bytes, read_graph
from twoec.graph import Columns

BY_NETWORKX = {
    "graphml": lambda data: nx.read_graphml(io.BytesIO(data)),
    "gexf": lambda data: nx.read_gexf(io.BytesIO(data)),
    "gml": lambda data: nx.read_gml(io.BytesIO(data)),
    "json": lambda data: nx.node_link_graph(json.loads(data), edges="edges"),
    "dot": lambda data: nx.nx_agraph.from_agraph(pygraphviz.AGraph(data.decode())),
}
NAMES = [
    *[
        "source",
        "target",
        "Source",
        "id",
        "ID",
        "key",
        "key_",
        "label",
        "name",
        "weight",
        "x",
        "y",
        "pos",
        "u",
        "v",
    ],
    *[
        "type",
        "directed",
        "bidirectional",
        "arrows",
        "dir",
        "style",
        "data",
        "graphics",
        "node",
        "self",
        "inf",
    ],
    *["max speed", "max_speed", "2nd", "größe", "a--b", 'a "b"', "a\\", "", "a\x01", "said_key", "format"],
]
VALUES = [
    [0, 1, -7, 2**60],
    [0.5, 1e-05, -1e22, 3.0, float("inf"), float("-inf")],
    [True, False],
    ["undirected", "both", "false", "invis", "from", "twoec"],
    ['a "b"', "é\\", "<&#92;>", "a\r\nb\t", "007", " x ", "# ]", "l" * 4500],
]


def random_columns(rng, count):
    lists = {}
    for name in rng.sample(NAMES, rng.randint(1, 12)):
        values = rng.choice(VALUES)
        lists[name] = [rng.choice(values), *(rng.choice([*values, None]) for _ in range(count - 1))]
    return Columns.from_lists(lists)


def as_held(name, records):
    """GML has numbers for true and false, and DOT has text."""
    held = {"gml": int, "dot": str}.get(name, bool)
    return [{key: held(v) if isinstance(v, bool) else v for key, v in row.items()} for row in records]


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_columns_survive(name):
    with_parallel = 0
    for seed in range(rounds := 20 if name == "dot" else 150):
        rng = random.Random(seed)
        graph = Digraph.from_edges([rng.sample("abcd", 2) for _ in range(4)], "abcd")
        graph = replace(graph, edge_columns=random_columns(rng, 4), vertex_columns=random_columns(rng, 4))
        data = graph_bytes(graph, name)
        again = read(data, keep_parallel="distinct")
        assert (again.labels, again.edges) == (graph.labels, graph.edges), seed
        assert again.edge_columns.records(4) == as_held(name, graph.edge_columns.records(4)), seed
        assert again.vertex_columns.records(4) == as_held(name, graph.vertex_columns.records(4)), seed
        assert sorted(edge[:2] for edge in BY_NETWORKX[name](data).edges) == sorted(graph.edges), seed
        with_parallel += graph.has_parallel_edges()
    assert 0 < with_parallel < rounds


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_parallel_edges_without_data_survive_and_gain_no_column(name):
    graph = Digraph.from_edges([*TRIANGLE, ("a", "b"), ("a", "b")])
    again = read(graph_bytes(graph, name), keep_parallel="distinct")
    assert (again.edges, list(again.edge_columns)) == (graph.edges, [])


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_values_that_few_formats_have(name):
    columns = Columns.from_lists({"km": [np.nan, 1.5, 2], "ways": [["a", "b"], "c\x01", None]})
    again = read(graph_bytes(replace(Digraph.from_edges(TRIANGLE), edge_columns=columns), name)).edge_columns
    assert again["km"].tolist() == [None, 1.5, 2]
    first, second = (
        ["a", "b"] if name == "json" else "['a', 'b']",
        "c\ufffd" if name in ("graphml", "gexf") else "c\x01",
    )
    assert again["ways"].tolist() == [first, second, None]


@pytest.mark.parametrize("name", BY_NETWORKX)
@pytest.mark.parametrize(("east", "north", "called"), [("x", "y", "label"), ("Lon", "Lat", "name")])
def test_a_moved_and_renamed_vertex_is_written_as_it_is_now(name, east, north, called):
    places = [{"id": v, east: 12.5 + i / 8, north: 41.5, called: v.upper()} for i, v in enumerate("abc")]
    graph = read(json.dumps({"nodes": places, "links": [["a", "b"]]}))
    assert dict(graph.to_networkx().nodes["c"]) == {east: 12.75, north: 41.5, called: "C"}
    graph = replace(graph, positions=graph.positions - [[0, 0], [0, 0], [0, 0.25]], names=["A", "B", "Quay"])
    again = read(graph_bytes(graph, name))
    assert (again.positions.tolist(), again.names) == (graph.positions.tolist(), graph.names)
    assert again.vertex_columns.records(3)[2].items() >= {east: 12.75, north: 41.75, called: "Quay"}.items()

    drawn = replace(graph, positions=np.array([[0.0, 0], [100, 50], [200, 0]]))
    again = read(graph_bytes(drawn, name))
    assert again.vertex_columns[east].tolist() == [12.5, 12.625, 12.75]
    # Where the columns x and y are also the layout, the places on the map win.
    has_one_layout = east == "x" and name in ("graphml", "json")
    assert again.positions[:, 0].tolist() == ([12.5, 12.625, 12.75] if has_one_layout else [0, 100, 200])


@pytest.mark.parametrize("name", ["pajek", "dimacs", "mtx"])
@pytest.mark.parametrize(
    ("lists", "held", "not_by"),
    [
        ({"km": [4, 5, 6], "weight": [1, 1, 1]}, "weight", ""),
        ({"km": [4.0, -5.0, 6.0], "id": [1, 2, 3], "name": list("pqr")}, "km", ""),
        ({"km": [0.5, 1e-07, 2]}, "km", "dimacs"),
        ({"km": [0, 1, 2]}, "km", "mtx"),
        ({"km": [1, None, 2]}, None, ""),
        ({"km": [1, np.inf, 2]}, None, ""),
        ({"km": [1, 2, 3], "lanes": [1, 2, 3]}, None, ""),
    ],
)
def test_formats_with_one_number_an_edge(name, lists, held, not_by):
    held, heights = None if name == not_by else held, Columns.from_lists({"height": [1, 2, 3]})
    graph = replace(
        Digraph.from_edges(TRIANGLE), edge_columns=Columns.from_lists(lists), vertex_columns=heights
    )
    again = read(graph_bytes(graph, name))
    assert again.edges == TRIANGLE
    assert {key: column.tolist() for key, column in again.edge_columns.items()} == (
        {"weight": lists[held]} if held else {}
    )
    assert FORMATS[name].unwritten(graph) == [*(key for key in lists if key != held), "height"]


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_the_street_map_survives(name):
    graph = read_graph(shared_file("pictures", "streets-of-rome.graphml"), "distinct")
    again = read(graph_bytes(graph, name), keep_parallel="distinct")
    assert graph.edge_columns["length"].dtype == float
    assert graph.edge_columns["name"].count() > 100
    assert (again.edges, again.positions.tolist()) == (graph.edges, graph.positions.tolist())
    assert (again.edge_columns, again.vertex_columns) == (graph.edge_columns, graph.vertex_columns)
