"""A graph's own data and the keys of its edges go out as they came in."""

import io
import json

import networkx as nx
import numpy as np
import pytest

from tests.formats.exchange.test_written_columns import BY_NETWORKX
from tests.formats.helpers import read
from twoec import Digraph
from twoec.formats import graph_bytes
from twoec.formats.own import link


def streets():
    """As osmnx saves them: all data as text. The coordinates lie too near the origin to look like a map's."""
    graph = nx.MultiDiGraph(crs="epsg:4326", simplified="True", version="2")
    graph.add_nodes_from([("1", {"x": "0.5", "y": "0.25"}), ("2", {"x": "0.0", "y": "0.75"})])
    for u, v, key, length in [("1", "2", 0, "170.5"), ("1", "2", 1, "70.0"), ("2", "1", 0, "3.0")]:
        graph.add_edge(u, v, key, length=length, lanes="2", oneway="True")
    return graph


def as_graphml(graph):
    nx.write_graphml_xml(graph, stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "kept",
    [lambda g: g, lambda g: read(graph_bytes(g, "twoec")), lambda g: link.unpack(link.pack(g, "")).graph],
)
def test_a_part_of_a_street_map_is_written_as_it_was_read(kept):
    expected = streets()
    graph = kept(read(as_graphml(expected))).subgraph(np.array([1, 2]))
    assert graph.edge_columns["length"].tolist() == [70, 3]
    assert graph.to_networkx().graph == expected.graph
    again = nx.read_graphml(io.BytesIO(graph_bytes(graph, "graphml")), force_multigraph=True)
    expected.remove_edge("1", "2", 0)
    assert (again.adj, again.nodes) == (expected.adj, expected.nodes)
    assert again.graph == expected.graph | {"node_default": {}, "edge_default": {}}
    as_graphml(nx.read_graphml(io.BytesIO(graph_bytes(again, "graphml"))))


@pytest.mark.parametrize("name", ["graphml", "json"])
def test_the_data_of_a_networkx_graph_keeps_its_types(name):
    graph = nx.DiGraph([("a", "b")], crs="4326", year=2020, scale=0.5, simplified=True)
    nx.set_node_attributes(graph, {"a": {"x": 0.5, "y": 1.0}, "b": {"x": 0.0, "y": 2.0}})
    data = graph_bytes(graph, name)
    assert json.dumps(read(data).to_networkx().graph) == json.dumps(graph.graph)
    assert BY_NETWORKX[name](data).graph.items() >= graph.graph.items()
    assert BY_NETWORKX[name](data).nodes == graph.nodes


@pytest.mark.parametrize("name", [*BY_NETWORKX, "twoec"])
@pytest.mark.parametrize("keys", [(5, 0, 5), ("high", "low", "007")])
def test_the_keys_of_a_multigraph_survive(name, keys):
    edges = [("a", "b", keys[0]), ("a", "b", keys[1]), ("b", "a", keys[2])]
    graph = read(graph_bytes(nx.MultiDiGraph([(*edge, {}) for edge in edges]), name))
    assert (list(graph.to_networkx().edges), list(graph.edge_columns)) == (edges, [])


@pytest.mark.parametrize("name", ["graphml", "gexf", "dot", "twoec"])
def test_ids_are_kept_and_make_no_multigraph(name):
    edges = '<edge id="e0" source="a" target="b"/><edge id="e7" source="b" target="a"/>'
    graph = read(graph_bytes(read(f"<graphml><graph>{edges}</graph></graphml>"), name))
    assert graph.edge_keys.tolist() == ["e0", "e7"]
    assert (type(graph.to_networkx()), graph.to_networkx().graph) == (nx.DiGraph, {})


@pytest.mark.parametrize("name", BY_NETWORKX)
@pytest.mark.parametrize("second", ["0", "1"])
def test_no_edge_is_lost_to_a_key_that_its_way_back_shares(name, second):
    edges = f'<edge id="0" source="a" target="b"/><edge id="{second}" source="b" target="a"/>'
    graph = read(f'<graphml><graph edgedefault="undirected">{edges}</graph></graphml>')
    assert graph.to_networkx().size() == BY_NETWORKX[name](graph_bytes(graph, name)).size() == 4


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_a_new_edge_takes_no_key_of_an_old_one(name):
    graph = Digraph.from_edges([("a", "b", None, {}), ("a", "b", 0, {})])
    assert BY_NETWORKX[name](graph_bytes(graph, name)).size() == 2
