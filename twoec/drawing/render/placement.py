"""The layout that a deck's pictures share."""

from typing import Any, NamedTuple

import numpy as np

from twoec.drawing.render.layout import graph_layout, layered_layout
from twoec.graph import Digraph, geography
from twoec.kernels import Mask

_FEW = 30
"""A flow graph of at most so many vertices gets layers even if only one of them cannot return to the start."""


class Placement(NamedTuple):
    vertices: np.ndarray
    points: np.ndarray
    floating: Mask
    """Those that the player may shift to make room for names. The others stay as they were placed."""
    is_layered: bool = False
    """Whether the player must keep each vertex in its row."""

    def data(self) -> dict[str, Any]:
        aspect = geography.aspect(self.points)
        return {
            "positions": dict(zip(self.vertices.tolist(), self.points.tolist(), strict=True)),
            "floating": self.vertices[self.floating].tolist(),
            "isLayered": self.is_layered,
            "aspect": None if self.floating.all() and aspect == 1 else aspect,
        }


def as_placed(graph: Digraph) -> Placement:
    assert graph.positions is not None
    floating = np.zeros(graph.n, np.bool_) if graph.floating is None else graph.floating
    return Placement(np.arange(graph.n), np.array(graph.positions, float), floating)


def _is_flow_graph(graph: Digraph) -> bool:
    """Whether the start reaches all, and most cannot return. A network with a few dead ends has no direction."""
    roots = graph.arcs.roots()
    return bool(roots[graph.start] and roots.sum() < graph.n / (2 if graph.n > _FEW else 1))


def place(graph: Digraph, window: Mask | None = None) -> Placement:
    """The graph's own positions if it has any, and otherwise a fresh layout. In a window, all may shift."""
    part = graph if window is None else graph.induced(window)
    vertices = np.arange(graph.n) if window is None else np.flatnonzero(window)
    everything = np.ones(part.n, np.bool_)
    if part.positions is None or 2 * len(set((part.positions @ (1, 1j)).tolist())) <= part.n:
        if window is None and graph.n > 2 and _is_flow_graph(graph):
            return Placement(vertices, layered_layout(graph.arcs, graph.start), everything, True)
        return Placement(vertices, graph_layout(part.arcs), everything)
    if window is not None:
        return Placement(vertices, as_placed(part).points, everything)
    # Layers that were saved, and that nobody has touched since, are still layers.
    placed = as_placed(graph)
    is_untouched = graph.n > 2 and placed.floating.all() and placed.points[:, 1].argmin() == graph.start
    return placed._replace(is_layered=bool(is_untouched) and _is_flow_graph(graph))
