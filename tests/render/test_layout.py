import numpy as np
import pytest

from twoec import generators
from twoec.graph import Arcs
from twoec.render.layout import STEP, graph_layout, tree_layout


@pytest.mark.parametrize("family", ["social", "nested", "uniform"])
def test_layouts_keep_vertices_apart(family):
    points = graph_layout(generators.FAMILIES[family].make(60, 2).arcs)
    distances = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points)) * STEP
    assert distances.min() > 0.4 * STEP


def test_trees_hang_down_from_their_root():
    tail, head = np.array([[0, 0, 1, 1], [1, 2, 3, 4]], np.int32)
    points = tree_layout(Arcs(5, tail, head))
    assert (points[head, 1] > points[tail, 1]).all()
    assert points[3, 0] < points[1, 0] < points[4, 0] < points[2, 0]
