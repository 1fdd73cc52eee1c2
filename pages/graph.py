"""The Graph page, which is the front door: what twoec is for, and the editor."""

import secrets
from dataclasses import dataclass, field
from typing import Literal

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

import twoec.ui.shell as shell
from twoec.answers.overview import overview_deck
from twoec.formats.own.samples import samples
from twoec.render.payload import Json
from twoec.scenes.words import vertex_count
from twoec.ui import navigation
from twoec.ui.browser import canvas
from twoec.ui.sidebar import window
from twoec.ui.state import visitor
from twoec.ui.state.retyping import Typing, edge_list
from twoec.ui.state.workspace import Workspace
from twoec.ui.widgets import connect
from twoec.ui.widgets.choice import OneOf
from twoec.ui.widgets.text import notice
from twoec.ui.work import turns

MOST_LINES = 10_000
_TOWN = "A town's streets"
_JOBS = {
    "walkthrough": ("Learn the algorithm", "Step through it on this graph", ":material/school:"),
    "inspection": ("Study my network", "Find its weak points", ":material/troubleshoot:"),
    "debug": ("Check my work", "Have my own answer marked", ":material/task_alt:"),
}


class Graph:
    colour = OneOf("Colour by", ["block", "component"], title=lambda noun: f"Colour {noun}s")


def _welcome() -> None:
    me = visitor.current()
    with st.container(key="welcome", horizontal=True, vertical_alignment="center", gap="small"):
        st.title("twoec", anchor=False, width="content")
        st.markdown(
            "Which edges of a directed network can go, if every two places with a backup route must keep one?",
            width="stretch",
        )
        if me.document.title in samples() and me.document.title != _TOWN:
            st.button("Try a street map", on_click=lambda: me.open(visitor.sample_version(_TOWN)))
        with st.container(width=112):
            canvas.mount("openFile", "open_file", {})


def _offer_jobs() -> None:
    with st.container(key="jobs", gap="xsmall"):
        for page, (job, about, icon) in _JOBS.items():
            kind: Literal["primary", "secondary"] = "primary" if page == "walkthrough" else "secondary"
            if st.button(f"**{job}**  \n{about}", icon=icon, type=kind, width="stretch"):
                navigation.go_to(page, table="Weak edges")


def show() -> None:
    _take_typed_text()
    space = visitor.current().space
    window.choose(space)
    picture, side = st.columns([3, 1.05])
    with side:
        _offer_jobs()
        with st.container():
            _summary(space)
        _edge_list(space)
    deck = _deck(space)
    with picture:
        _editor(space, deck)


def _deck(space: Workspace) -> Json:
    is_apart = space.graph.n and not space.is_strongly_connected
    colour_by = connect.BY_STRONG_COMPONENT if is_apart else Graph.colour.value
    return space.deck(
        "overview", colour_by, lambda studio: overview_deck(studio, colour_by, connect.suggestions(space))
    )


@st.fragment
def _editor(drawn: Workspace, deck: Json) -> None:
    """The canvas. An edit reruns this fragment alone, so its colours come early; the canvas then asks for the page.

    `drawn` and `deck` are those of the latest run of the whole page.
    """
    space, context = visitor.current().space, get_script_run_ctx()
    is_early = bool(context and context.fragment_ids_this_run)
    if is_early:
        # Any other event, and an edit that needs a progress bar, is left to the whole page.
        if space is drawn or not space.is_quick:
            st.rerun()
        with turns.SCHEDULER.page():
            deck = _deck(space)
    editable = space.is_small and space.is_drawn_whole
    canvas.show(space, deck, "graph", reserve=132, editable=editable, is_early=is_early)


def _summary(space: Workspace) -> None:
    if not space.graph.n:
        st.info("Click the canvas to add a vertex, or type edges below.")
        return
    figures = space.work("figures", None, "Finding the blocks and components", space.studio.structure.figures)
    lines = [f"Strong bridges: **{figures['strong_bridges']:,}**"]
    nouns = "blocks", "components"
    lines += [f"2-edge-connected {noun}: **{figures[f'nontrivial_{noun}']:,}**" for noun in nouns]
    about = (
        "A **strong bridge** is an edge whose loss splits a strongly connected component. Two vertices share a "
        "**block** if they have two edge-disjoint paths each way, and a **component** if those paths can stay "
        "inside it. Single vertices are not counted."
    ) + "".join(f" The {noun} hold {vertex_count(figures[f'vertices_in_{noun}'])}." for noun in nouns)
    if not space.studio.structure.has_no_cycle:
        st.markdown("  \n".join(lines), help=about)
    if not space.is_strongly_connected:
        connect.offer(space)
    else:
        Graph.colour.buttons(width="stretch")


@dataclass
class _Box:
    """The edge list's text box. When the graph changes elsewhere, a new box with a new key takes its place,
    because under the old key a browser that lags would send back the old text."""

    revision: str
    typing: Typing
    key: str = field(default_factory=lambda: f"edge_list_{secrets.token_hex(4)}")
    notices: tuple[str, ...] = ()


def _take_typed_text() -> None:
    """Before anything is drawn, and even if an edit on the canvas came with the text."""
    me, box = visitor.current(), st.session_state.get("edge_box")
    if not box or (text := st.session_state.get(box.key, box.typing.text)) == box.typing.text:
        return
    was_in_step = box.revision == me.document.revision and box.typing.since.edges == me.document.graph.edges
    box.typing = box.typing._replace(text=text)
    with me.editing() as document:
        box.notices = document.retype(box.typing)
    if was_in_step and not document.refused:
        # The text already says what the graph is, so it stays as the user wrote it.
        box.revision, box.typing = document.revision, Typing(text, document.graph)
    st.rerun()


def _edge_list(space: Workspace) -> None:
    """The graph as text, in step with the canvas both ways."""
    if space.graph.m > MOST_LINES or not space.is_small:
        return
    document, box = visitor.current().document, st.session_state.get("edge_box")
    refused = document.refused
    if not box or (box.typing != refused.typing if refused else box.revision != document.revision):
        typing = refused.typing if refused else Typing(edge_list(space.graph), space.graph)
        box = st.session_state.edge_box = _Box(document.revision, typing)
    about = "One edge a line, such as `a b`, or `a b 5` with a weight. Press Ctrl+Enter, or click elsewhere, to apply."
    st.text_area("Edge list", box.typing.text, 250, key=box.key, help=about, placeholder="a b\nb c\nc a")
    if refused:
        st.error(notice(refused.error))
        st.button("Discard this text", on_click=_discard, width="stretch")
    for line in box.notices:
        st.caption(notice(line))


def _discard() -> None:
    visitor.current().document.refused = st.session_state.edge_box = None


shell.page(shell.Section("Graph", show, Graph, heading=_welcome))
