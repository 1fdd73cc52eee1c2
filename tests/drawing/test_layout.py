import numpy as np
import pytest

from twoec.drawing.render.layout import STEP, graph_layout
from twoec.graph import Arcs, generators


@pytest.mark.parametrize("family", ["social", "nested", "uniform"])
def test_layouts_keep_vertices_apart(family):
    points = graph_layout(generators.FAMILIES[family].make(60, 2).arcs)
    distances = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points)) * STEP
    assert distances.min() > 0.4 * STEP


def test_a_map_keeps_neighbours_near_even_in_separate_pieces():
    road = generators.FAMILIES["road"].make(1500, 1).arcs
    arcs = Arcs(2 * road.n + 3, *(np.append(ends, ends + road.n) for ends in road[1:]))
    points = graph_layout(arcs)
    lengths = np.linalg.norm(points[arcs.tail] - points[arcs.head], axis=1)
    assert np.percentile(lengths, 99) < 0.06 * np.ptp(points, axis=0).max()
    assert len(np.unique(points, axis=0)) == arcs.n
    assert (graph_layout(arcs) == points).all()
