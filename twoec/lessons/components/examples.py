"""Fresh graphs to practise on."""

import functools

import numpy as np

from twoec.graph import Digraph
from twoec.lessons.grids import grid_arcs, lettered_graph
from twoec.structure.connectivity import blocks, components

_COLUMNS, _ROWS = 5, 2
_SIZES = [4, 3]
"""The components of every practice graph, so that all are about as hard."""


@functools.lru_cache(maxsize=64)
def practice_graph(seed: int) -> Digraph:
    """A random graph on a grid, with two components, and a block that is larger than a component."""
    random = np.random.default_rng(seed)
    row, column = np.divmod(np.arange(_COLUMNS * _ROWS), _COLUMNS)
    places = np.column_stack([column, row])
    while True:
        grid = grid_arcs(places, random.choice([-1, 1], _COLUMNS)[np.minimum(column[:, None], column)])
        arcs = grid.only(random.random(grid.m) < 0.8)
        if arcs.strong_components().limit > 1:
            continue
        parts = components(arcs)
        sizes = [len(group) for group in parts.groups(min_size=2)]
        if sizes == _SIZES and blocks(arcs).class_count() < parts.class_count():
            return lettered_graph(arcs, places * (100.0, 150.0))
