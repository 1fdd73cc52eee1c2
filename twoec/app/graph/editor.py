"""The welcome, the editor and the edge list."""

from typing import Literal

import streamlit as st

from twoec.app import navigation, shell
from twoec.app.shared.browser import canvas, editing, storage
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import connect
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.text import notice
from twoec.app.shared.work import turns
from twoec.drawing.render.payload import Json
from twoec.drawing.scenes.words import vertex_count
from twoec.formats.own.samples import samples

MOST_LINES = 10_000
_TOWN = "A town's streets"
_JOBS = {
    "walkthrough": ("Learn the algorithm", "Step through it on this graph", ":material/school:"),
    "inspection": ("Study my network", "Find its weak points", ":material/troubleshoot:"),
    "debug": ("Check my work", "Have my own answer marked", ":material/task_alt:"),
}


class Graph:
    colour = OneOf("Colour by", ["block", "component"], title=lambda noun: f"Colour {noun}s")


def welcome() -> None:
    me = visitor.current()
    with st.container(key="welcome", horizontal=True, vertical_alignment="center", gap="small"):
        st.title("twoec", anchor=False, width="content")
        st.markdown(
            "Which edges of a directed network can go, if every two places with a backup route must keep one?",
            width="stretch",
        )
        if me.document.current.title in samples() and me.document.current.title != _TOWN:
            st.button("Try a street map", on_click=lambda: me.open(visitor.sample_version(_TOWN)))
        if me.document.current.title in samples():
            with st.container(width="content"):
                canvas.mount("lastDrawing", "last_drawing", {}, storage.open_kept)
        with st.container(width=112):
            canvas.mount("openFile", "open_file", {})


def _offer_jobs() -> None:
    with st.container(key="jobs", gap="xsmall"):
        for page, (job, about, icon) in _JOBS.items():
            kind: Literal["primary", "secondary"] = "primary" if page == "walkthrough" else "secondary"
            if st.button(f"**{job}**  \n{about}", icon=icon, type=kind, width="stretch"):
                navigation.go_to(page, table="Weak edges")


def show(space: Workspace) -> None:
    picture, side = st.columns([3, 1.05])
    with side:
        _offer_jobs()
        with st.container():
            _summary(space)
        _edge_list(space)
        if not space.is_small:
            _offer_undo()
    deck = connect.overview(space, Graph.colour.value)
    with picture:
        _editor(space, deck)


@st.fragment
def _editor(drawn: Workspace, deck: Json) -> None:
    """The canvas. An edit reruns this fragment alone, so its colours come early; the canvas then asks for the page.

    `drawn` and `deck` are those of the latest run of the whole page.
    """
    space, is_early = visitor.current().space, not shell.is_running()
    if is_early:
        # Any other event, and an edit that needs a progress bar, is left to the whole page.
        if space is drawn or not space.is_quick:
            st.rerun()
        with turns.SCHEDULER.page():
            deck = connect.overview(space, Graph.colour.value)
    editable = space.is_small and space.is_drawn_whole
    canvas.show(space, deck, "graph", reserve=132, editable=editable, is_early=is_early)


def _summary(space: Workspace) -> None:
    if not space.graph.n:
        st.info("Click the canvas to add a vertex, or type edges below.")
        return
    figures = space.work("figures", None, "Finding the blocks and components", space.structure.figures)
    lines = [f"Strong bridges: **{figures['strong_bridges']:,}**"]
    nouns = "blocks", "components"
    lines += [f"2-edge-connected {noun}: **{figures[f'nontrivial_{noun}']:,}**" for noun in nouns]
    about = (
        "A **strong bridge** is an edge whose loss splits a strongly connected component. Two vertices share a "
        "**block** if they have two edge-disjoint paths each way, and a **component** if those paths can stay "
        "inside it. Single vertices are not counted."
    ) + "".join(f" The {noun} hold {vertex_count(figures[f'vertices_in_{noun}'])}." for noun in nouns)
    if not space.structure.has_no_cycle:
        st.markdown("  \n".join(lines), help=about)
    if not space.is_strongly_connected:
        connect.offer(space)
    else:
        Graph.colour.buttons(width="stretch")


def _edge_list(space: Workspace) -> None:
    """The graph as text, in step with the canvas both ways."""
    me = visitor.current()
    if space.graph.m > MOST_LINES or not space.is_small:
        return
    canvas.mount("edgeList", "edge_list", editing.list_data(me))
    if me.document.refused:
        st.error(notice(me.document.refused["error"]))
        st.button("Discard this text", on_click=setattr, args=(me.document, "refused", None), width="stretch")
    for line in me.document.remarks.get("notices", ()):
        st.caption(notice(line))


def _offer_undo() -> None:
    """Buttons for a graph that is too large for the editor, which has its own."""
    me = visitor.current()
    with st.container(horizontal=True):
        for title, steps in (("Undo", -1), ("Redo", 1)):
            if me.document.can_travel(steps) and st.button(title):
                with me.editing() as document:
                    document.travel(steps)
                st.rerun()
