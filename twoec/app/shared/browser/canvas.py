"""The canvas: one Streamlit component that loads the player, and one that keeps it alive and feeds it."""

import functools
import json
import re
import secrets
from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from twoec.app.shared.browser import editing
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.drawing.render.assets import PLAYER, player_script, player_style
from twoec.drawing.render.payload import Json
from twoec.drawing.scenes.scene import Step, still
from twoec.drawing.scenes.studio import Studio

_SUFFIX = re.compile(r"\.[A-Za-z]\w*")
"""Of a file's name, within a graph's title."""


OnClick = Callable[[int, int], None]
"""Is given the number of the vertex or the edge, and that of the panel."""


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
    """Put something of the player on the page. `kind` is a key of MOUNTS in player/host/streamlit.js."""

    def handle() -> None:
        # Streamlit drops a component's state on a change of page. The browser repeats what must not be lost.
        if on_event and (event := st.session_state.get(key, {}).get("event")) is not None:
            on_event(event)

    state = st.session_state
    session = state.setdefault("session", secrets.token_hex(6))
    component = st.components.v2.component("twoec_canvas", js=_sources()[2], isolate_styles=False)
    # The data goes as bytes, because Streamlit would search a large dict for data frames at every run.
    packed = json.dumps(
        {**data, "kind": kind, "session": session, "inherits": state.get("inherits")}, separators=(",", ":")
    ).encode()
    component(key=key, data=packed, on_event_change=handle)


def show(
    space: Workspace,
    deck: Json,
    name: str,
    reserve: int,
    *,
    editable: bool = False,
    is_early: bool = False,
    lesson: Json | None = None,
    on_lesson: Callable[[Json], None] | None = None,
    on_vertex: OnClick | None = None,
    on_edge: OnClick | None = None,
) -> None:
    """Draw a deck as tall as the window, less `reserve` pixels. The canvas lives as long as `name` shows.

    `is_early` says that the deck answers an edit which the rest of the page does not show yet.
    """

    def handle(event: Json) -> None:
        graph = (now := visitor.current().space).graph
        # An operation names vertices by their ids, so it always applies. A click or a move names them by number,
        # so it applies only to the picture that it was made on.
        if "operations" in event:
            editing.apply(event["operations"])
        elif "lesson" in event and on_lesson:
            on_lesson(event["lesson"])
        elif event["layoutId"] == now.layout_id:
            if "positions" in event:
                now.move(event["positions"], event["floating"])
            if "part" in event and 0 <= event["vertex"] < graph.n:
                window.open_part(now, event["part"], event["vertex"])
            if 0 <= event.get("start", -1) < graph.n:
                visitor.current().start_from(event["start"])
            for click in event.get("clicks", ()):
                action, limit = (on_vertex, graph.n) if click["kind"] == "vertex" else (on_edge, graph.m)
                if action and click["time"] > now.last_click and 0 <= click["number"] < limit:
                    now.last_click = click["time"]
                    action(click["number"], click["panel"])

    data = {
        "deck": deck,
        "name": name,
        "graphName": _SUFFIX.sub("", visitor.current().document.current.title),
        "reserve": reserve,
        "layoutId": space.layout_id,
        "viewId": space.view_id,
        "lesson": lesson,
        "opensAt": lesson and st.session_state.get("opening step"),
        "parts": window.parts(space),
        "clicks": {"vertex": on_vertex is not None, "edge": on_edge is not None},
        "isEarly": is_early,
        "drawing": editing.sketch_data(visitor.current()) if editable else None,
    }
    if lesson and lesson["other"]:
        data.update(layoutId=deck["id"], viewId=deck["id"], parts=[])
    mount("player", f"canvas_{name}", data, handle)


def picture(
    space: Workspace, name: str, key: Hashable, build: Callable[[Studio], Step], reserve: int, **clicks: Any
) -> None:
    """As `show`, for a single step. It is built again only when `key` changes."""
    deck = space.deck(name, key, lambda studio: still(studio.graph, build(studio)))
    show(space, deck, name, reserve, **clicks)
