"""The canvas: one Streamlit component that loads the player, and one that keeps it alive and feeds it."""

import functools
import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from twoec.graph import Arcs, Digraph
from twoec.render.assets import PLAYER, player_script, player_style
from twoec.render.payload import Json
from twoec.ui import window, workspace
from twoec.ui.workspace import Workspace
from twoec.warmup import screens_are_ready


class Click(NamedTuple):
    number: int
    """Of the vertex or the edge."""
    panel: int


@functools.cache
def _sources() -> tuple[str, str, str]:
    # Streamlit calls a component's default export, and this one only has to be loaded.
    library = player_script("streamlit") + "\nexport default function () {}"
    style = player_style() + (PLAYER / "editor.css").read_text("utf-8")
    return library, style, (PLAYER / "mount.js").read_text("utf-8")


def load_scripts() -> None:
    """The content never changes, so Streamlit sends it to a browser once."""
    library, style, _ = _sources()
    st.components.v2.component("twoec_scripts", js=library, css=style, isolate_styles=False)(
        key="twoec_scripts"
    )


def mount(kind: str, key: str, data: Json, on_event: Callable[[Any], None] | None = None) -> None:
    """One of the things that host/streamlit.js can put on the page."""

    def handle() -> None:
        if on_event and (event := st.session_state[key].get("event")) is not None:
            on_event(event)

    component = st.components.v2.component("twoec_canvas", js=_sources()[2], isolate_styles=False)
    # As bytes, which Streamlit does not search for data frames.
    packed = json.dumps({**data, "kind": kind}, separators=(",", ":")).encode()
    component(key=key, data=packed, on_event_change=handle)


def show(
    space: Workspace,
    deck: Json,
    name: str,
    reserve: int,
    *,
    editable: bool = False,
    choose_start: bool = False,
    on_vertex: Callable[[Click], None] | None = None,
    on_edge: Callable[[Click], None] | None = None,
) -> None:
    """Draw a deck as tall as the window, less `reserve` pixels. The canvas lives as long as `name` shows."""

    def handle(event: Json) -> None:
        now = workspace.current()
        # An edit carries the whole graph. Other events mean nothing once the picture has changed.
        if "edit" in event:
            _apply_edit(now, event)
        elif "layout" in event:
            now.lay_out_afresh()
        elif event["layoutId"] == now.layout_id:
            if "positions" in event:
                now.move(event["positions"], event["floating"])
            if "part" in event and 0 <= event["vertex"] < now.graph.n:
                window.open_part(now, event["part"], event["vertex"])
            if 0 <= event.get("start", -1) < now.graph.n:
                now.set_start(event["start"])
            for click in event.get("clicks", ()):
                action, limit = (
                    (on_vertex, now.graph.n) if click["kind"] == "vertex" else (on_edge, now.graph.m)
                )
                if action and click["time"] > now.last_click and 0 <= click["number"] < limit:
                    now.last_click = click["time"]
                    action(Click(click["number"], click["panel"]))

    data = {
        "deck": deck,
        "name": name,
        "reserve": reserve,
        "layoutId": space.layout_id,
        "viewId": space.view_id,
        "chooseStart": choose_start,
        "parts": window.parts(space) if screens_are_ready() else [],
        "clicks": {"vertex": on_vertex is not None, "edge": on_edge is not None},
        "drawing": _drawing(space) if editable else None,
    }
    mount("player", f"canvas_{name}", data, handle)


def _drawing(space: Workspace) -> Json:
    graph, (_, points, floating) = space.graph, space.whole_placement
    return {
        "edit": space.edit,
        "vertices": [
            {"label": str(label), "name": graph.name(v), "at": at, "floating": bool(floating[v])}
            for v, (label, at) in enumerate(zip(graph.labels, points.tolist(), strict=True))
        ],
        "edges": np.column_stack([graph.arcs.tail, graph.arcs.head]).tolist(),
        "start": graph.start,
    }


def _apply_edit(space: Workspace, drawing: dict[str, Any]) -> None:
    vertices = drawing["vertices"]
    labels, names = [vertex["label"] for vertex in vertices], [vertex["name"] for vertex in vertices]
    tail, head = np.array(drawing["edges"], np.int32).reshape(-1, 2).T.copy()
    # The kernels do not check their indices.
    if not all(0 <= v < len(labels) for v in (*tail.tolist(), *head.tolist())):
        return
    positions = np.array([vertex["at"] for vertex in vertices], float).reshape(-1, 2)
    start = drawing["start"] if 0 <= drawing["start"] < len(labels) else 0
    floating = np.array([bool(vertex["floating"]) for vertex in vertices], bool)
    arcs = Arcs(len(labels), tail, head)
    graph = Digraph(labels, arcs, (), positions, None if names == labels else names, start, floating)
    before = space.graph
    if space.is_drawn_whole and (labels, graph.names, graph.edges) == (
        before.vertices,
        before.names,
        before.edges,
    ):
        space.move(
            {str(v): vertex["at"] for v, vertex in enumerate(vertices)}, np.flatnonzero(floating).tolist()
        )
        space.edit = drawing["edit"]
    else:
        workspace.revise(graph, drawing["edit"])
