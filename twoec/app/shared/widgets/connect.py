"""What a page needs of the graph, and what to offer when the graph is not strongly connected."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.server import room
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.common import Common, usual_weight
from twoec.app.shared.widgets.text import Pending
from twoec.drawing.render.payload import Json
from twoec.drawing.scenes.overview import overview_deck
from twoec.drawing.scenes.words import count, vertex_count
from twoec.errors import GraphError
from twoec.graph import Arcs, Digraph, geography
from twoec.problems.augment.augmentation import connected_by_reversals
from twoec.problems.augment.candidates import reversals
from twoec.structure.connecting import connecting_edges

_SECONDS = 20


def is_map(space: Workspace) -> bool:
    positions = space.graph.positions
    return space.studio.words.is_street_map or (positions is not None and geography.is_map(positions))


def suggestions(space: Workspace) -> list[tuple[int, int]]:
    """The edges that would connect the graph. A map gets none, as they would run through buildings."""
    if not space.is_small or is_map(space):
        return []
    strong = space.structure.strong_components
    return space.memo("connecting", None, lambda: connecting_edges(space.graph.arcs, strong))


def overview(space: Workspace, colour_by: str = "") -> Json:
    """The graph's picture. One that is not strongly connected shows its parts, and the edges that would join them."""
    if space.graph.n and not space.is_strongly_connected:
        colour_by = "strongly connected component"
    return space.deck(
        "overview", colour_by, lambda studio: overview_deck(studio, colour_by, suggestions(space))
    )


def _way_on(label: str, action: Callable[..., None], *arguments: Any, about: str | None = None) -> None:
    st.button(label, help=about, on_click=action, args=arguments, width="stretch")


def offer(space: Workspace, horizontal: bool = False, each_scc: bool = False) -> None:
    strong, has_no_cycle = space.structure.strong_components, space.structure.has_no_cycle
    st.warning(
        "Not strongly connected yet: it has no cycle, so no two vertices reach each other."
        if has_no_cycle
        else f"Not strongly connected yet: it falls into {strong.limit:,} strongly connected components."
    )
    with st.container(horizontal=horizontal):
        if has_no_cycle:
            about = "For cables, pipes or streets that are listed once, but work in both directions."
            _way_on("Read every edge both ways", _read_both_ways, space, about=about)
        else:
            label = f"Keep the largest ({vertex_count(int(strong.sizes().max()))})"
            _way_on(label, _replace_graph, space, "largest component", Digraph.largest_scc)
        if each_scc and not has_no_cycle:
            about = (
                "Solves each component by itself and keeps the edges between them. The graph stays as it is."
            )
            _way_on("Solve each part", Common.each_scc.set, True, about=about)
        if is_map(space):
            _offer_two_way(space)
        if edges := suggestions(space):
            _way_on(
                f"Add {count(len(edges), 'edge')} to connect it", visitor.current().add_edges, np.array(edges)
            )


def _replace_graph(space: Workspace, suffix: str, change: Callable[[Digraph], Digraph]) -> None:
    """The new graph keeps the request, and the layout if the user or the file has placed any vertex."""
    version = (me := visitor.current()).document.current
    graph = version.with_request(space.graph if space.placement.floating.all() else space.drawn())
    me.open_later(f"{version.title}, {suffix}", partial(change, graph))


def _read_both_ways(space: Workspace) -> None:
    """The file is read again if there is one that still gives this graph. Otherwise each edge gets its opposite."""
    me = visitor.current()
    version = me.document.current
    if version.file and not version.is_edited:
        me.read_again(version.file, version.file.options._replace(two_way=True))
    else:
        both = reversals(space.graph).graph
        me.add_edges(np.column_stack(both.arcs[1:])[space.graph.m :], both.edge_columns)


def _offer_two_way(space: Workspace) -> None:
    n, tail, head = space.graph.arcs
    both_ways = Arcs(n, np.append(tail, head), np.append(head, tail))
    parts = space.memo("parts if two-way", None, lambda: both_ways.strong_components().limit)
    if parts < space.structure.strong_components.limit:
        label = "Make streets two-way " + ("to connect it" if parts == 1 else f"({parts:,} parts remain)")
        about = "Changes as little as possible. Parts that no street joins stay apart."
        weight = usual_weight() if visitor.current().request.weight is None else Common.weight.value or None
        change = partial(_with_two_way, weight=weight, seconds=room.seconds_allowed(_SECONDS))
        _way_on(label, _replace_graph, space, "more two-way", change, about=about)


def _with_two_way(graph: Digraph, weight: str | None, seconds: float) -> Digraph:
    """The button offers no choice of column, so a faulty weight, as on a newly drawn edge, must not stop it."""
    notices: tuple[str, ...] = ()
    try:
        reversals(graph, weight)
    except GraphError:
        weight, notices = None, (f"Edges were counted, because some have no usable {weight}.",)
    after = connected_by_reversals(graph, weight, seconds)
    return replace(after, notices=after.notices + notices)


def require_vertices(space: Workspace) -> None:
    if not space.graph.n:
        st.info("The graph is empty. Draw one on the Graph page, or choose a sample in the sidebar.")
        raise Pending


def require_small(space: Workspace, what: str) -> None:
    if not space.is_small:
        st.info(f"{what} needs a graph of at most 2,000 vertices. Try a sample, or generate a smaller graph.")
        raise Pending


def require_connected(space: Workspace, each_scc: bool = False, above: int = 0) -> None:
    """If the solvers cannot run, says why, offers the ways on, and raises Pending.

    A page that passes `common.current_request()` to its solvers sets `each_scc`, to offer "Solve each part" too.
    `above` is the height in pixels of what the page has drawn already.
    """
    require_vertices(space)
    if space.is_strongly_connected:
        return
    if not (each_scc and Common.each_scc.value) or space.structure.has_no_cycle:
        offer(space, horizontal=True, each_scc=each_scc)
        canvas.show(space, overview(space), "apart", reserve=210 + above)
        raise Pending
    parts = space.structure.strong_components.limit
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Each of the {parts:,} strongly connected components is solved alone, and the edges between them stay.",
            width="content",
        )
        st.button("Stop solving each part", on_click=Common.each_scc.set, args=(False,), type="tertiary")
