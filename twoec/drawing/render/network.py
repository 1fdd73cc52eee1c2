"""A picture as a pyvis network. The player styles it from `styles`, by the roles of each step."""

from typing import Any

import numpy as np

from twoec.drawing.render.layout import graph_layout
from twoec.drawing.scenes.scene import Picture
from twoec.drawing.scenes.studio import LABELLED
from twoec.graph import Arcs, Digraph


def network_data(graph: Digraph, picture: Picture, placed: np.ndarray) -> dict[str, Any]:
    """`placed` has the vertices of the shared layout. A picture that lies elsewhere carries positions."""
    vertices = np.sort(picture.vertices)
    nodes: dict[str, Any] = {"id": vertices}
    layout = picture.layout
    if layout == "shared" and np.isin(vertices, placed).sum() < 0.6 * len(vertices):
        layout = "own"
    if layout == "own":
        tail, head = (
            np.searchsorted(vertices, ends).astype(np.int32) for ends in (picture.tail, picture.head)
        )
        nodes["x"], nodes["y"] = graph_layout(Arcs(len(vertices), tail, head)).T
    edges = {"from": picture.tail, "to": picture.head, "origin": picture.origin}
    if picture.shortcut.any():
        edges["shortcut"] = picture.shortcut.astype(np.int8)
    data: dict[str, Any] = {
        kind: {name: column.tolist() for name, column in columns.items()}
        for kind, columns in (("nodes", nodes), ("edges", edges))
    }
    # A map stays in columns, which are a third of the size.
    if len(vertices) <= LABELLED.vertices and len(picture.tail) <= LABELLED.edges:
        data["nodes"], data["edges"], *_ = _network(graph, **data).get_network_data()
    return {
        **data,
        "layout": layout,
        "suffixes": dict(picture.suffixes),
        "standsFor": _contractions(picture, placed),
        "leftOut": picture.left_out,
    }


def _network(graph: Digraph, nodes: dict[str, list[Any]], edges: dict[str, list[Any]]) -> Any:
    # pyvis imports IPython, which a command that draws nothing should not wait for.
    import pyvis

    network = pyvis.network.Network(directed=True)
    network.options = {}
    # add_node and add_edge search a list on every call, and add_node loses an empty label.
    for v, *point in zip(*nodes.values(), strict=True):
        network.nodes.append(
            pyvis.node.Node(
                v, "box", graph.name(v) if v < graph.n else "", **dict(zip("xy", point, strict=False))
            ).options
        )
    for tail, head, *rest in zip(*edges.values(), strict=True):
        network.edges.append(
            pyvis.edge.Edge(tail, head, **dict(zip(("origin", "shortcut"), rest, strict=False))).options
        )
    return network


def _contractions(picture: Picture, placed: np.ndarray) -> dict[int, int]:
    if picture.stands_for is None:
        return {}
    moved = placed[picture.stands_for[placed] != placed]
    return dict(zip(moved.tolist(), picture.stands_for[moved].tolist(), strict=True))
