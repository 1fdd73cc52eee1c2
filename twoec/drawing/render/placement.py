"""The layout that a deck's pictures share."""

from typing import Any, NamedTuple

import numpy as np

from twoec.drawing.render.layout import graph_layout
from twoec.graph import Digraph, geography
from twoec.kernels import Mask


class Placement(NamedTuple):
    vertices: np.ndarray
    points: np.ndarray
    floating: Mask
    """Those that the player may shift to make room for names. The others stay as they were placed."""

    def data(self) -> dict[str, Any]:
        aspect = geography.aspect(self.points)
        return {
            "positions": dict(zip(self.vertices.tolist(), self.points.tolist(), strict=True)),
            "floating": self.vertices[self.floating].tolist(),
            "aspect": None if self.floating.all() and aspect == 1 else aspect,
        }


def as_placed(graph: Digraph) -> Placement:
    assert graph.positions is not None
    floating = np.zeros(graph.n, np.bool_) if graph.floating is None else graph.floating
    return Placement(np.arange(graph.n), np.array(graph.positions, float), floating)


def place(graph: Digraph, window: Mask | None = None) -> Placement:
    """The graph's own positions if it has any, and otherwise a fresh layout. In a window, all may shift."""
    part = graph if window is None else graph.induced(window)
    vertices = np.arange(graph.n) if window is None else np.flatnonzero(window)
    everything = np.ones(part.n, np.bool_)
    if part.positions is None or 2 * len(set((part.positions @ (1, 1j)).tolist())) <= part.n:
        return Placement(vertices, graph_layout(part.arcs), everything)
    return as_placed(part) if window is None else Placement(vertices, as_placed(part).points, everything)
