"""What to offer when the graph is not strongly connected."""

from dataclasses import replace

import numpy as np
import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.server import room
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.common import Common, usual_weight
from twoec.drawing.scenes.overview import overview_deck
from twoec.drawing.scenes.words import count, vertex_count
from twoec.errors import GraphError
from twoec.graph import Arcs, Digraph, geography
from twoec.problems.augment.augmentation import connected_by_reversals
from twoec.problems.augment.candidates import reversals
from twoec.structure.connecting import connecting_edges

BY_STRONG_COMPONENT = "strongly connected component"
_SECONDS = 20


def is_map(space: Workspace) -> bool:
    positions = space.graph.positions
    return space.studio.words.is_street_map or (positions is not None and geography.is_map(positions))


def suggestions(space: Workspace) -> list[tuple[int, int]]:
    """None on a map, where they would run through buildings."""
    if not space.is_small or is_map(space):
        return []
    strong = space.studio.structure.strong_components
    return space.memo("connecting", None, lambda: connecting_edges(space.graph.arcs, strong))


def offer(space: Workspace, horizontal: bool = False, each_scc: bool = False) -> None:
    strong, has_no_cycle = space.studio.structure.strong_components, space.studio.structure.has_no_cycle
    st.warning(
        "Not strongly connected yet: it has no cycle, so no two vertices reach each other."
        if has_no_cycle
        else f"Not strongly connected yet: it falls into {strong.limit:,} strongly connected components."
    )
    with st.container(horizontal=horizontal):
        if has_no_cycle:
            st.button(
                "Read every edge both ways",
                on_click=_read_both_ways,
                args=(space,),
                help="For cables, pipes or streets that are listed once, but work in both directions.",
                width="stretch",
            )
        else:
            largest = vertex_count(int(strong.sizes().max()))
            st.button(f"Keep the largest ({largest})", on_click=_keep_largest, args=(space,), width="stretch")
        if each_scc and not has_no_cycle:
            st.button(
                "Solve each part",
                on_click=Common.each_scc.set,
                args=(True,),
                help="Solves each component by itself and keeps the edges between them. The graph stays as it is.",
                width="stretch",
            )
        if is_map(space):
            _offer_two_way(space)
        if edges := suggestions(space):
            st.button(
                f"Add {count(len(edges), 'edge')} to connect it",
                on_click=_add,
                args=(edges,),
                width="stretch",
            )


def _read_both_ways(space: Workspace) -> None:
    """The file is read again if there is one that still gives this graph. Otherwise each edge gets its opposite."""
    me = visitor.current()
    version = me.document.current
    if version.file and not version.is_edited:
        me.read_again(version.file, version.file.options._replace(two_way=True))
        return
    graph, both = space.graph, reversals(space.graph).graph
    with me.editing() as document:
        document.add_edges(np.column_stack(both.arcs[1:])[graph.m :], both.edge_columns)


def _offer_two_way(space: Workspace) -> None:
    n, tail, head = space.graph.arcs
    both_ways = Arcs(n, np.append(tail, head), np.append(head, tail))
    parts = space.memo("parts if two-way", None, lambda: both_ways.strong_components().limit)
    if parts < space.studio.structure.strong_components.limit:
        st.button(
            "Make streets two-way to connect it"
            if parts == 1
            else f"Make streets two-way ({parts:,} parts remain)",
            help="Changes as little as possible. Parts that no street joins stay apart.",
            on_click=_make_two_way,
            args=(space,),
            width="stretch",
        )


def _to_change(space: Workspace) -> Digraph:
    """The graph with its request, and with its layout if the user or the file has placed any vertex."""
    graph = space.graph if space.placement.floating.all() else space.drawn()
    return visitor.current().document.current.with_request(graph)


def _make_two_way(space: Workspace) -> None:
    me, seconds = visitor.current(), room.seconds_allowed(_SECONDS)
    weight = usual_weight() if me.request.weight is None else Common.weight.value or None
    graph = _to_change(space)
    me.open_later(f"{me.document.current.title}, more two-way", lambda: _with_two_way(graph, weight, seconds))


def _with_two_way(graph: Digraph, weight: str | None, seconds: float) -> Digraph:
    """The button offers no choice of column, so a faulty weight, as on a newly drawn edge, must not stop it."""
    notices: tuple[str, ...] = ()
    try:
        reversals(graph, weight)
    except GraphError:
        weight, notices = None, (f"Edges were counted, because some have no usable {weight}.",)
    after = connected_by_reversals(graph, weight, seconds)
    return replace(after, notices=after.notices + notices)


def _keep_largest(space: Workspace) -> None:
    me, graph = visitor.current(), _to_change(space)
    me.open_later(f"{me.document.current.title}, largest component", graph.largest_scc)


def _add(edges: list[tuple[int, int]]) -> None:
    with visitor.current().editing() as document:
        document.add_edges(np.array(edges, np.int32))


def _say_each_is_solved(space: Workspace) -> None:
    parts = space.studio.structure.strong_components.limit
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Each of the {parts:,} strongly connected components is solved alone, and the edges between them stay.",
            width="content",
        )
        st.button("Stop solving each part", on_click=Common.each_scc.set, args=(False,), type="tertiary")


def ready(space: Workspace, each_scc: bool = False, above: int = 0) -> bool:
    """Whether the solvers can run. If not, the page says why and offers the ways on.

    A page that passes `common.current_request()` to its solvers sets `each_scc`, to offer "Solve each part" too.
    `above` is the height in pixels of what the page has drawn already.
    """
    if not space.graph.n:
        st.info("The graph is empty. Draw one on the Graph page, or choose a sample in the sidebar.")
    elif not space.is_strongly_connected:
        if each_scc and Common.each_scc.value and not space.studio.structure.has_no_cycle:
            _say_each_is_solved(space)
            return True
        offer(space, horizontal=True, each_scc=each_scc)
        deck = space.deck(
            "apart", None, lambda studio: overview_deck(studio, BY_STRONG_COMPONENT, suggestions(space))
        )
        canvas.show(space, deck, "apart", reserve=210 + above)
    return space.is_strongly_connected
