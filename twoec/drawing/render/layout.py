"""Where vertices go, before the player fits them to a panel. Neighbours lie about STEP apart."""

import threading

import numpy as np

from twoec.drawing.render.map_layout import map_layout
from twoec.graph import Arcs
from twoec.kernels.dominators import depth_first
from twoec.stopping import checkpoint
from twoec.structure.dominators import roots_at

STEP = 100.0
ASPECT = 1.25
"""Width over height of a typical panel."""
_MOST_FOR_GRAPHVIZ = 200
"""It holds the interpreter lock, so more would stall other visitors."""
_GRAPHVIZ_LOCK = threading.Lock()  # Graphviz keeps global state.
_LINKS_A_VERTEX = 4
_MOST_CROSSED = 1500
"""dot's time grows with the number of layers that all the links cross."""


def graph_layout(arcs: Arcs) -> np.ndarray:
    """One (x, y) row a vertex, with the long axis lying flat. The same graph gets the same layout."""
    if arcs.n < 2:
        return np.zeros((arcs.n, 2))
    low, high = np.minimum(arcs.tail, arcs.head).astype(np.int64), np.maximum(arcs.tail, arcs.head)
    links = np.column_stack(np.divmod(np.unique((low * arcs.n + high)[low != high]), arcs.n))
    links = _thinned(links, arcs.n) if arcs.n <= _MOST_FOR_GRAPHVIZ else links
    points = (_by_stress if arcs.n <= _MOST_FOR_GRAPHVIZ else map_layout)(links, arcs.n)
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return _spread(_normalised(points)).round()


def layered_layout(arcs: Arcs, start: int) -> np.ndarray:
    """A flow graph from its start downwards. Only an edge that closes a cycle leads up."""
    _, rank, parent, _, _ = depth_first(*arcs.adjacency(), roots_at(start))
    size = np.ones(arcs.n, np.int64)
    for w in range(arcs.n - 1, 0, -1):
        size[parent[w]] += size[w]
    # From here on a vertex goes by its rank, and the search's subtree of v is the ranks from v to last[v].
    tail, head, last = rank[arcs.tail], rank[arcs.head], np.arange(arcs.n) + size - 1
    links = np.unique(np.column_stack([tail, head])[(tail < head) | (tail > last[head])], axis=0)
    layer = np.zeros(arcs.n, np.int64)
    # In reverse postorder, a vertex has its layer before any link leaves it.
    for u, v in links[np.lexsort((links[:, 0], -last[links[:, 0]]))].tolist():
        layer[v] = max(layer[v], layer[u] + 1)
    if arcs.n <= _MOST_FOR_GRAPHVIZ and np.diff(layer[links]).sum() <= _MOST_CROSSED:
        body = "".join(f"{u}->{v};" for u, v in links.tolist())
        points = _by_graphviz("dot", f'digraph {{ nslimit=5; node [label=""]; 0; {body} }}', arcs.n)
        return (points[rank] * (1, -1) * STEP / 72).round()  # dot's layers are 72 points apart
    in_layers, widths = np.argsort(layer, kind="stable"), np.bincount(layer)
    across = np.argsort(in_layers) - (np.cumsum(widths) - widths / 2)[layer]
    return STEP * np.column_stack([across, layer])[rank]


def _by_graphviz(program: str, text: str, n: int) -> np.ndarray:
    """Labels must be empty. To measure one, Graphviz loads the system's fonts, and may print warnings."""
    import pygraphviz

    with _GRAPHVIZ_LOCK:
        drawing = pygraphviz.AGraph(string=text)
        drawing.layout(program)
        points = np.array([drawing.get_node(v).attr["pos"].split(",") for v in range(n)], float)
        drawing.close()
    return points


def _by_stress(links: np.ndarray, n: int) -> np.ndarray:
    body = "".join(f"{v};" for v in range(n)) + "".join(f"{u}--{v};" for u, v in links.tolist())
    options = 'mode=sgd; pack=true; overlap=true; start=1; node [shape=point, label=""]'
    return _by_graphviz("neato", f"graph {{ {options}; {body} }}", n)


def _thinned(links: np.ndarray, n: int) -> np.ndarray:
    """A few links at each vertex: the rest would cost seconds and only pull a dense graph into a ball."""
    if len(links) <= _LINKS_A_VERTEX * n or n <= 30:
        return links
    degree = np.bincount(links.ravel(), minlength=n)
    chance = _LINKS_A_VERTEX / degree[links].min(axis=1)
    return links[np.random.default_rng(0).random(len(links)) < chance]


def _normalised(points: np.ndarray) -> np.ndarray:
    """Scaled so that the drawing has about one square of side STEP for each vertex."""
    if len(points) < 2 or not (extent := np.ptp(points, axis=0).max()):
        return points
    return (points - points.mean(axis=0)) / extent * STEP * np.sqrt(ASPECT * len(points))


def _spread(points: np.ndarray) -> np.ndarray:
    """Push apart the vertices that would hide each other."""
    # scipy.spatial would enter scipy.linalg in the middle, which is unsafe while another thread loads it.
    from scipy import linalg, spatial  # noqa: F401

    room, neighbours = (0.6 if len(points) <= _MOST_FOR_GRAPHVIZ else 0.35) * STEP, min(5, len(points))
    points = points + np.random.default_rng(0).normal(scale=1, size=points.shape)
    for _ in range(min(40, 3 + 200_000 // len(points))):
        checkpoint()
        distance, nearest = (each[:, 1:] for each in spatial.KDTree(points).query(points, neighbours))
        if distance.min() > 0.97 * room:
            break
        push = 0.4 * np.maximum(0, room - distance) / np.maximum(distance, 1e-9)
        points += ((points[:, None] - points[nearest]) * push[:, :, None]).sum(axis=1)
    return points


def fill_gaps(arcs: Arcs, points: np.ndarray) -> np.ndarray:
    """Give each vertex whose row is NaN a free spot near its neighbours, moving no other."""
    points = points.copy()
    known = points[~np.isnan(points[:, 0])]
    # The drawing has a scale of its own.
    step = np.ptp(known, axis=0).max() / np.sqrt(ASPECT * len(known)) or STEP
    turns = np.arange(1, 400)
    spiral = (
        0.25 * step * np.sqrt(turns)[:, None] * np.column_stack([np.cos(2.4 * turns), np.sin(2.4 * turns)])
    )
    for v in np.flatnonzero(np.isnan(points[:, 0])).tolist():
        placed = points[~np.isnan(points[:, 0])]
        near = points[np.concatenate([arcs.head[arcs.tail == v], arcs.tail[arcs.head == v]])]
        near = near[~np.isnan(near[:, 0])]
        spots = spiral + (near if len(near) else placed).mean(axis=0)
        room = np.linalg.norm(spots[:, None] - placed, axis=2).min(axis=1)
        points[v] = spots[np.minimum(room, 0.8 * step).argmax()].round(max(0, 2 - int(np.log10(step))))
    return points
