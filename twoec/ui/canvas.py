"""The canvas: one Streamlit component that loads the player, and one that keeps it alive and feeds it."""

import functools
import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from twoec.graph import Arcs, Digraph
from twoec.render.assets import player_script, player_style
from twoec.render.payload import Json, place
from twoec.ui import workspace
from twoec.ui.workspace import Workspace

_HERE = Path(__file__).parents[1] / "player"


class Click(NamedTuple):
    number: int
    """Of the vertex or the edge."""
    panel: int


@functools.cache
def _sources() -> tuple[str, str, str]:
    library = ";\n".join(
        [
            player_script(),
            *((_HERE / name).read_text("utf-8") for name in ("editor.js", "address.js", "host.js")),
        ]
    )
    return (
        library,
        player_style() + (_HERE / "editor.css").read_text("utf-8"),
        (_HERE / "mount.js").read_text("utf-8"),
    )


def load_scripts() -> None:
    """The content never changes, so Streamlit sends it to a browser once."""
    library, style, _ = _sources()
    st.components.v2.component("twoec_scripts", js=library, css=style, isolate_styles=False)(
        key="twoec_scripts"
    )


def mount(kind: str, key: str, data: Json, on_event: Callable[[Any], None] | None = None) -> None:
    """One of the things that host.js can put on the page."""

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
            now.lay_out(place(replace(now.graph, positions=None)))
        elif event["layoutId"] == now.layout_id:
            if "positions" in event:
                now.move(event["positions"])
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
        "clicks": {"vertex": on_vertex is not None, "edge": on_edge is not None},
        "drawing": _drawing(space) if editable else None,
    }
    mount("player", f"canvas_{name}", data, handle)


def _drawing(space: Workspace) -> Json:
    graph = space.graph
    return {
        "edit": space.edit,
        "vertices": [
            {"label": str(label), "name": graph.name(v), "at": at}
            for v, (label, at) in enumerate(zip(graph.labels, space.placement.data().values(), strict=True))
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
    graph = Digraph(
        labels, Arcs(len(labels), tail, head), (), positions, None if names == labels else names, start
    )
    before = space.graph
    if space.is_drawn_whole and (labels, graph.names, graph.edges) == (
        before.vertices,
        before.names,
        before.edges,
    ):
        space.move({str(v): vertex["at"] for v, vertex in enumerate(vertices)})
        space.edit = drawing["edit"]
    else:
        workspace.revise(graph, drawing["edit"])
