"""Choosing the part of a large graph to draw."""

import numpy as np
import streamlit as st

from twoec.errors import GraphError
from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.scenes.studio import MAX_DRAWN_VERTICES, NEIGHBOURHOOD, neighbourhood
from twoec.scenes.words import vertex_count
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.dominators import dominator_forest, roots_at
from twoec.ui.text import literal
from twoec.ui.workspace import Workspace

_MOST_LISTED = 200
_PARTS = ["A neighbourhood", "A block", "An auxiliary graph"]


def choose(space: Workspace) -> None:
    """A box in the sidebar, for a graph that is too large to draw whole."""
    if space.is_drawn_whole:
        return
    with st.sidebar.container(border=True):
        part = st.selectbox(
            "Too large to draw whole. Draw:", _PARTS if space.is_strongly_connected else _PARTS[:2]
        )
        try:
            centre, among = (
                _neighbourhood(space) if part == _PARTS[0] else _one_class(space, part == _PARTS[1])
            )
        except GraphError as error:
            st.error(literal(str(error)))
            return
        size = st.select_slider(
            "Vertices, at most", [15, 30, NEIGHBOURHOOD, 120, 250, 500, MAX_DRAWN_VERTICES], NEIGHBOURHOOD
        )
    key = part, centre, size, space.graph.start
    space.memo(
        "window",
        key,
        lambda: space.look_through(neighbourhood(space.graph.arcs, [centre], size, among), centre),
    )


def _neighbourhood(space: Workspace) -> tuple[int, None]:
    graph = space.graph
    return graph.typed(st.text_input("Around the vertex", graph.to_type(graph.start))), None


def _one_class(space: Workspace, is_block: bool) -> tuple[int, Mask]:
    graph = space.graph

    def trees() -> Partition:
        return Partition(
            canonical_decomposition(dominator_forest(graph.arcs, roots_at(graph.start))).tree, graph.n
        )

    classes = space.studio.structure.blocks if is_block else space.memo("trees", graph.start, trees)
    sizes = classes.sizes()
    largest = [c for c in np.argsort(-sizes, kind="stable")[:_MOST_LISTED].tolist() if sizes[c] > is_block]
    if not largest:
        raise GraphError("Every block of this graph is a single vertex. Draw a neighbourhood instead.")
    first = classes.leaders() if is_block else np.arange(graph.n)
    titles = {f"Of {graph.to_type(first[c])}: {vertex_count(sizes[c])}": c for c in largest}
    chosen = titles[st.selectbox("Largest first", list(titles))]
    inside = classes.of == chosen
    # With its neighbours: a block's paths run outside it, and a tree's bridges end outside it.
    among = inside.copy()
    among[graph.arcs.head[inside[graph.arcs.tail]]] = among[graph.arcs.tail[inside[graph.arcs.head]]] = True
    return int(first[chosen]), among
