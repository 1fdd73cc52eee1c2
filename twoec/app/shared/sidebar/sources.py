"""The sidebar: where the graph comes from, and which vertex is the start.

The sample and the start vertex can also change elsewhere, so their widgets have the current value in their
keys. Under an unchanged key, a browser that lags would send back the old value as if the user had chosen it.
"""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from twoec.app.shared.browser import canvas, storage
from twoec.app.shared.server import room
from twoec.app.shared.sidebar import upload
from twoec.app.shared.state.version import Version
from twoec.app.shared.state.visitor import Visitor, sample_version
from twoec.app.shared.widgets.choice import Number, OneOf
from twoec.app.shared.widgets.text import literal, notice, vertex_box
from twoec.errors import GraphError
from twoec.formats.own.samples import samples
from twoec.graph import Digraph, naming
from twoec.graph.generators import FAMILIES

_SIZES = [6, 9, 12, 16, 20, 30, 50, 100, 200, 500, 1000, 2000, 10_000, 100_000]


class Generator:
    family = OneOf("Family", FAMILIES, title=lambda name: FAMILIES[name].title, in_link=False)
    vertices = OneOf("Vertices, about", in_link=False)
    seed = Number("Seed", 1, in_link=False)


def show(me: Visitor, example: Version | None) -> tuple[DeltaGenerator, str]:
    """Returns the place for Save and Share, which are drawn after the page has run, and any error to show.

    `example` is the graph that the page shows in place of the visitor's, if there is one.
    """
    with st.sidebar:
        heading, keeping = st.container(), st.container()
        _choose_sample(me, (example or me.document.current).title)
        canvas.mount("recent", "recent", {}, storage.open_kept)
        upload.show(me)
        _generate(me)
        mistake = "" if example else _choose_start(me)
        shown = example or me.document.current
        heading.markdown(f"**{literal(shown.title)}**  \n{shown.size}")
        for line in (shown.note, *shown.graph.notices):
            if line:
                heading.caption(notice(line))
    return keeping, mistake


def _choose_sample(me: Visitor, title: str) -> None:
    titles = list(samples())
    index = titles.index(title) if title in titles else None
    chosen = st.selectbox("Sample graph", titles, index, key=f"sample {index}", placeholder="Choose a sample")
    if chosen and chosen != title:
        me.open(sample_version(chosen))
        st.rerun()


def _generate(me: Visitor) -> None:
    with st.expander("Generate a graph"):
        family = FAMILIES[Generator.family.menu()]
        sizes = [str(n) for n in _SIZES if 10 * n <= room.limits().edges] or [str(_SIZES[0])]
        size = int(Generator.vertices.among(sizes, min(_SIZES.index(20), len(sizes) - 1)).slider())
        seed = Generator.seed.box()
        if st.button("Generate", width="stretch"):
            me.open_later(f"{family.title}, seed {seed}", partial(family.make, size, seed))
            st.rerun()


def _choose_start(me: Visitor) -> str:
    """Returns the error to show if the vertex is mistyped."""
    graph = me.space.graph
    if not graph.n:
        return ""
    about = "The root of the dominator tree and the spanning trees. In the walkthrough you can also click a vertex."
    box: dict[str, Any] = {"key": f"start {me.space.layout_id} {graph.start}", "help": about}
    try:
        if me.space.is_small:
            start = st.selectbox("Start vertex", range(graph.n), graph.start, partial(_shown, graph), **box)
        else:
            start = vertex_box(graph, "Start vertex", graph.start, **box)
    except GraphError as error:
        return f"The start vertex in the sidebar is mistyped. {error}"
    if start != graph.start:
        me.start_from(start)
        st.rerun()
    return ""


def _shown(graph: Digraph, v: int) -> str:
    name, label = naming.vertex_title(graph, v), graph.labels[v]
    return name if name == label else f"{name} ({label})"
