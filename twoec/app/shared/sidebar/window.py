"""Choosing what to draw of a large graph: the whole, as a map, or a labelled part around a vertex."""

from functools import partial
from typing import NamedTuple

import numpy as np
import streamlit as st

from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.choice import Choice, whole_number
from twoec.app.shared.widgets.text import vertex_box
from twoec.drawing.scenes.studio import EDITABLE, LABELLED, MAPPED, NEIGHBOURHOOD, Limit, neighbourhood
from twoec.drawing.scenes.words import vertex_count
from twoec.graph import Partition, naming
from twoec.kernels import Mask
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.dominators import dominator_forest, roots_at

_MOST_LISTED = 200
_WHOLE, _AROUND, _BLOCK, _AUXILIARY = "map", "neighbourhood", "block", "auxiliary graph"
_TITLES = {
    _WHOLE: "The whole graph",
    _AROUND: "A neighbourhood",
    _BLOCK: "A block",
    _AUXILIARY: "An auxiliary graph",
}
_SIZES = [15, NEIGHBOURHOOD, 60, 120, 250, 500, EDITABLE.vertices]


class Part(NamedTuple):
    """What is drawn of a large graph."""

    kind: str
    centre: int
    size: int


def _part_named(text: str) -> Part:
    kind, centre, size = text.split(",")
    if kind not in (_AROUND, _BLOCK, _AUXILIARY) or whole_number(size) not in _SIZES:
        raise ValueError(text)
    return Part(kind, whole_number(centre, 0, visitor.current().space.graph.n - 1), int(size))


class Window:
    """Every page has this choice."""

    part = Choice[Part | None]("Draw", None, _part_named, of_graph=True)


def parts(space: Workspace) -> list[str]:
    """The kinds of part that a click on a vertex can open."""
    if LABELLED.holds(space.graph):
        return []
    return [_AROUND, _BLOCK, _AUXILIARY] if space.is_strongly_connected else [_AROUND, _BLOCK]


def open_part(space: Workspace, kind: str, centre: int) -> None:
    if kind in parts(space):
        before = Window.part.value
        Window.part.set(Part(kind, centre, before.size if before else NEIGHBOURHOOD))


def look_at(centre: int) -> None:
    Window.part.set(Part(_AROUND, centre, NEIGHBOURHOOD))


def choose(space: Workspace, limit: Limit = MAPPED) -> None:
    """For a large graph, offers in the sidebar to draw a part. Past `limit`, the page cannot draw the whole."""
    if not parts(space):
        return
    fits = limit.holds(space.graph)
    shown = Window.part.value
    if not shown or shown.kind not in parts(space):
        shown = None if fits else Part(_AROUND, space.graph.start, NEIGHBOURHOOD)
    if shown and fits:
        back = partial(Window.part.set, None)
        st.button("Back to the whole graph", icon=":material/map:", type="tertiary", on_click=back)
    with st.sidebar.container(border=True):
        if (chosen := _chosen(space, shown, fits)) != shown:
            Window.part.set(chosen)
            st.rerun()
    window = shown and space.work("part", shown, "Finding the part", lambda: _window(space, shown))
    space.memo("window", shown, lambda: space.look_through(window))


def _chosen(space: Workspace, shown: Part | None, fits: bool) -> Part | None:
    graph, key = space.graph, f"{visitor.current().document.current.revision} {shown} {fits}"
    kinds = [_WHOLE] * fits + parts(space)
    before = shown.kind if shown else _WHOLE
    kind = st.selectbox("Draw", kinds, kinds.index(before), _TITLES.__getitem__, key=f"part {key}")
    if kind == _WHOLE:
        return None
    if kind != before or not shown:
        return Part(kind, graph.start if kind == _AROUND else _largest(space, kind)[0], NEIGHBOURHOOD)
    if kind == _AROUND:
        centre = vertex_box(graph, "Around the vertex", shown.centre, key=f"centre {key}")
    else:
        classes = _classes(space, kind)
        sizes = classes.sizes()
        centre = st.selectbox(
            "Largest first",
            (centres := list(dict.fromkeys([*_largest(space, kind), shown.centre]))),
            centres.index(shown.centre),
            lambda v: f"Of {naming.vertex_to_type(graph, v)}: {vertex_count(int(sizes[classes.of[v]]))}",
            key=f"centre {key}",
        )
    return Part(kind, centre, st.select_slider("Vertices, at most", _SIZES, shown.size, key=f"size {key}"))


def _classes(space: Workspace, kind: str) -> Partition:
    """The blocks, or the trees of the canonical decomposition, each of which has an auxiliary graph."""

    def find() -> Partition:
        if kind == _BLOCK:
            return space.structure.blocks
        forest = dominator_forest(space.graph.arcs, roots_at(space.graph.start))
        tree, n = canonical_decomposition(forest).tree, space.graph.n
        return Partition(np.where(tree < 0, np.arange(n, dtype=np.int32), tree), n)

    return space.work(kind, None, "Finding the part", find)


def _largest(space: Workspace, kind: str) -> list[int]:
    """One vertex of each of the largest blocks or trees."""
    classes = _classes(space, kind)
    sizes = classes.sizes()
    largest = np.argsort(-sizes, kind="stable")[:_MOST_LISTED]
    largest = largest[sizes[largest] >= min(2, sizes.max())]
    return list((classes.leaders()[largest] if kind == _BLOCK else largest).tolist())


def _window(space: Workspace, part: Part) -> Mask:
    arcs, among = space.graph.arcs, None
    if part.kind != _AROUND:
        classes = _classes(space, part.kind)
        inside = classes.of == classes.of[part.centre]
        # The neighbours are drawn too, because a block's paths and a tree's bridges reach outside it.
        among = inside.copy()
        among[arcs.head[inside[arcs.tail]]] = among[arcs.tail[inside[arcs.head]]] = True
    return neighbourhood(arcs, [part.centre], part.size, among)
