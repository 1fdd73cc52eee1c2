"""A picture as pyvis network data."""

import json
from typing import Any

import numpy as np

from twoec.graph import Arcs, Digraph
from twoec.render.layout import graph_layout, tree_layout
from twoec.scenes.scene import Picture

_OPTIONS = {
    "physics": False,
    "layout": {"improvedLayout": False},
    "interaction": {"selectConnectedEdges": False, "zoomSpeed": 0.6},
}


def network_data(graph: Digraph, picture: Picture, placed: np.ndarray) -> dict[str, Any]:
    """Nodes carry a position only if the picture has its own layout. `placed` has those in the shared one."""
    # pyvis imports IPython, which a command that draws nothing should not wait for.
    from pyvis.edge import Edge
    from pyvis.network import Network
    from pyvis.node import Node

    network = Network(directed=True)
    network.options = _OPTIONS
    own = _own_positions(picture, placed)
    # add_node and add_edge search a list on every call, and add_node loses an empty label.
    for index, v in enumerate(picture.vertices.tolist()):
        place = {} if own is None else dict(zip("xy", own[index].tolist(), strict=True))
        network.nodes.append(Node(v, "custom", picture.names.get(v, graph.name(v)), **place).options)
    columns = (picture.tail, picture.head, picture.origin, picture.shortcut)
    for tail, head, origin, shortcut in zip(*(column.tolist() for column in columns), strict=True):
        network.edges.append(Edge(tail, head, origin=origin, **({"shortcut": 1} if shortcut else {})).options)
    nodes, edges, *_, options = network.get_network_data()
    return {
        "nodes": nodes,
        "edges": edges,
        "options": json.loads(options),
        "layout": "shared" if own is None else "tree" if picture.layout == "tree" else "own",
        "standsFor": _contractions(picture, placed),
        "leftOut": picture.left_out,
    }


def _own_positions(picture: Picture, placed: np.ndarray) -> np.ndarray | None:
    if picture.layout == "shared" and np.isin(picture.vertices, placed).all():
        return None
    order = np.argsort(picture.vertices).astype(np.int32)
    tail, head = (
        order[np.searchsorted(picture.vertices, ends, sorter=order)] for ends in (picture.tail, picture.head)
    )
    return (tree_layout if picture.layout == "tree" else graph_layout)(Arcs(len(order), tail, head))


def _contractions(picture: Picture, placed: np.ndarray) -> dict[int, int]:
    if picture.stands_for is None:
        return {}
    moved = placed[picture.stands_for[placed] != placed]
    return dict(zip(moved.tolist(), picture.stands_for[moved].tolist(), strict=True))
