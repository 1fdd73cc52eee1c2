"""Where vertices go: Graphviz for graphs, rows by depth for trees. Neighbours lie about STEP apart."""

import numpy as np

from twoec.formats.exchange.graphviz import GRAPHVIZ_LOCK
from twoec.graph import Arcs

STEP = 100.0
ASPECT = 1.25
"""Width over height of a typical panel."""
_MOST_FOR_STRESS = 300
_LINKS_A_VERTEX = 4
_MOST_LEAVES_IN_A_ROW = 14


def graph_layout(arcs: Arcs) -> np.ndarray:
    """One (x, y) row a vertex, with the long axis lying flat. The same graph gets the same layout."""
    import pygraphviz

    if arcs.n < 2:
        return np.zeros((arcs.n, 2))
    links = np.unique(np.sort(np.column_stack([arcs.tail, arcs.head]), axis=1), axis=0)
    links = _thinned(links[links[:, 0] != links[:, 1]], arcs.n)
    body = "".join(f"{v};" for v in range(arcs.n)) + "".join(f"{u}--{v};" for u, v in links.tolist())
    small = arcs.n <= _MOST_FOR_STRESS
    options = "mode=sgd; pack=true; overlap=true" if small else "overlap=scale"
    with GRAPHVIZ_LOCK:
        drawing = pygraphviz.AGraph(string=f"graph {{ {options}; start=1; node [shape=point]; {body} }}")
        drawing.layout("neato" if small else "sfdp")
        points = np.array([drawing.get_node(v).attr["pos"].split(",") for v in range(arcs.n)], float)
        drawing.close()
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return _spread(normalised(points)).round()


def _thinned(links: np.ndarray, n: int) -> np.ndarray:
    """A few links at each vertex: the rest would cost seconds and only pull a dense graph into a ball."""
    if len(links) <= _LINKS_A_VERTEX * n or n <= 30:
        return links
    degree = np.bincount(links.ravel(), minlength=n)
    chance = _LINKS_A_VERTEX / degree[links].min(axis=1)
    return links[np.random.default_rng(0).random(len(links)) < chance]


def normalised(points: np.ndarray) -> np.ndarray:
    """Scaled so that the drawing has about one square of side STEP for each vertex."""
    if len(points) < 2 or not (extent := np.ptp(points, axis=0).max()):
        return points
    return (points - points.mean(axis=0)) / extent * STEP * np.sqrt(ASPECT * len(points))


def _spread(points: np.ndarray) -> np.ndarray:
    """Push apart the vertices that would hide each other."""
    from scipy.spatial import KDTree

    room = 0.6 * STEP
    points = points + np.random.default_rng(0).normal(scale=0.01, size=points.shape)
    for _ in range(40):
        a, b = KDTree(points).query_pairs(0.97 * room, output_type="ndarray").T
        if not len(a):
            break
        apart = points[a] - points[b]
        distance = np.linalg.norm(apart, axis=1, keepdims=True)
        push = apart / distance * (room - distance) * 0.4
        np.add.at(points, a, push)
        np.add.at(points, b, -push)
    return points


def tree_layout(arcs: Arcs) -> np.ndarray:
    """A forest whose edges run from parent to child: leaves side by side, each parent above its children."""
    children: list[list[int]] = [[] for _ in range(arcs.n)]
    for parent, child in zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True):
        children[parent].append(child)
    points = np.zeros((arcs.n, 2))
    preorder: list[int] = []
    leaves: list[int] = []
    stack = np.setdiff1d(np.arange(arcs.n), arcs.head)[::-1].tolist()
    while stack:
        v = stack.pop()
        preorder.append(v)
        points[children[v], 1] = points[v, 1] + 1
        stack += reversed(children[v])
        if not children[v]:
            points[v, 0] = len(leaves)
            leaves.append(v)
    for v in reversed(preorder):
        if children[v]:
            points[v, 0] = (points[children[v][0], 0] + points[children[v][-1], 0]) / 2
    width, height = max(1, len(leaves) - 1), max(1.0, points[:, 1].max(initial=0))
    if len(leaves) > _MOST_LEAVES_IN_A_ROW:
        by_row = np.lexsort(points.T)
        points[by_row[1::2], 1] += min(0.4, 2 * ASPECT * height / width)
    across = np.clip(ASPECT * height / width, 1, 2)
    down = max(1.0, width / height / ASPECT / (1.4 if height == 1 else 1))
    return (points * STEP * [across, down]).round()


def fill_gaps(arcs: Arcs, points: np.ndarray) -> np.ndarray:
    """Give each vertex whose row is NaN a free spot near its neighbours, moving no other."""
    points = points.copy()
    turns = np.arange(1, 400)
    spiral = (
        0.25 * STEP * np.sqrt(turns)[:, None] * np.column_stack([np.cos(2.4 * turns), np.sin(2.4 * turns)])
    )
    for v in np.flatnonzero(np.isnan(points[:, 0])).tolist():
        placed = points[~np.isnan(points[:, 0])]
        near = points[np.concatenate([arcs.head[arcs.tail == v], arcs.tail[arcs.head == v]])]
        near = near[~np.isnan(near[:, 0])]
        spots = spiral + (near if len(near) else placed).mean(axis=0)
        room = np.linalg.norm(spots[:, None] - placed, axis=2).min(axis=1)
        points[v] = spots[np.minimum(room, 0.8 * STEP).argmax()].round()
    return points
