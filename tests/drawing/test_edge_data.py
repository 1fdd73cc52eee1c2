"""The courses and columns that the player is sent."""

from dataclasses import replace

import networkx as nx
import numpy as np

from twoec.drawing.render.edge_data import edge_data
from twoec.graph import Digraph


def test_both_directions_share_a_course_until_a_vertex_moves():
    streets = nx.DiGraph()
    streets.add_nodes_from([("a", {"x": 30.5, "y": 0.0}), ("b", {"x": 30.6, "y": 0.0})])
    line = "LINESTRING (30.5 0, 30.5125 0.01, 30.525 0.02, 30.6 0)"
    streets.add_edge("a", "b", geometry=line, length=1.5, osmid=1, lit="yes")
    streets.add_edge("b", "a", geometry=line, length=float("nan"), osmid=2, lit="yes")
    graph = Digraph.from_edges(streets)
    data = edge_data(graph, np.arange(2))
    assert data["courses"] == {"values": [(50, -40)], "of": [0, 0]}
    assert data["columns"] == []
    moved = replace(graph, positions=graph.positions + np.array([[0, 0], [0, 0.05]]))
    assert edge_data(moved, np.arange(2))["courses"] is None
