"""The Graph page: draw or type a graph, and see its bridges and blocks."""

import streamlit as st

from twoec.answers.overview import overview_deck
from twoec.scenes.words import vertex_count
from twoec.ui import canvas, connect, edge_list, shell, window, workspace
from twoec.ui.workspace import Workspace


def show() -> None:
    space = workspace.current()
    window.choose(space)
    picture, side = st.columns([3, 1.05])
    with side:
        with st.container():
            colour_by = _summary(space)
        edge_list.show(space)
    deck = space.deck(
        "overview", colour_by, lambda studio: overview_deck(studio, colour_by, connect.suggestions(space))
    )
    with picture:
        canvas.show(space, deck, "graph", reserve=74, editable=space.is_drawn_whole)


def _summary(space: Workspace) -> str:
    """Shows the graph's figures, and returns what to colour the vertices by."""
    if not space.graph.n:
        st.info("Click the canvas to add a vertex, or type edges below.")
        return "block"
    figures = space.memo("figures", None, space.studio.structure.figures)
    lines = [f"Strong bridges: **{figures['strong_bridges']:,}**"]
    for noun in ("blocks", "components"):
        inside = figures[f"vertices_in_{noun}"]
        lines.append(
            f"{noun.title()}: **{figures[f'nontrivial_{noun}']:,}**"
            + (f", with {vertex_count(inside)}" if inside else " (of 2+ vertices)")
        )
    about = (
        "A **strong bridge** is an edge whose loss splits a strongly connected component. Two vertices share a "
        "**block** if they have two edge-disjoint paths each way, and a **component** if those paths can stay "
        "inside it. Single vertices are not counted."
    )
    st.markdown("  \n".join(lines), help=about)
    if not space.is_strongly_connected:
        connect.offer(space)
        return connect.BY_STRONG_COMPONENT
    colour_by = st.segmented_control(
        "Colour by",
        ["block", "component"],
        default="block",
        required=True,
        format_func=lambda noun: f"{noun.title()}s",
        width="stretch",
        key="colour",
        persist_state="session",
    )
    if st.button("Walk through IST-B", type="primary", icon=":material/arrow_forward:", width="stretch"):
        st.switch_page(shell.page_link("walkthrough"))
    return str(colour_by)
