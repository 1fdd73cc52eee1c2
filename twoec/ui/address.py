"""The address bar as a share link: the graph, and the choices made on the page. address.js adds the step."""

import secrets
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import streamlit as st

from twoec.errors import GraphError
from twoec.formats.own import link
from twoec.samples import samples
from twoec.ui import canvas, launch, workspace
from twoec.ui.text import literal
from twoec.ui.workspace import Workspace

LONGEST_GRAPH = 6000
"""Characters. Common proxies refuse an address past 8,000."""
_IN_THIS_TAB = "tab"


class Parameter(NamedTuple):
    """One of a page's choices, as a link carries it."""

    value: Callable[[], Any]
    """None leaves it out of the link."""
    take: Callable[[str], None]
    """Ignores a text that means nothing."""


Parameters = Mapping[str, Parameter]


def widget(key: str | Callable[[], str], read: Callable[[str], Any], blank: bool = False) -> Parameter:
    """The value of the widget with this key. `read` gives None for a wrong text, which may `blank` it."""

    def name() -> str:
        return key if isinstance(key, str) else key()

    def take(text: str) -> None:
        if (value := read(text)) is not None or blank:
            st.session_state[name()] = value

    return Parameter(lambda: st.session_state.get(name()), take)


def among(options: Collection[str]) -> Callable[[str], str | None]:
    return lambda text: text if text in options else None


def switch(text: str) -> bool | None:
    return {"true": True, "false": False}.get(text)


def number(text: str, limit: int = 10**9 + 1) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 12 and int(text) < limit else None


def open_link(parameters: Parameters) -> None:
    """Take the graph from the address when a visitor arrives, and the choices once their graph is open."""
    state, query = st.session_state, st.query_params.to_dict()
    if "link_read" not in state:
        state.link_read, state.link_choices = True, query
        if query.get("g") == _IN_THIS_TAB:
            state.link_waiting = True
        elif "g" in query:
            _open(query["g"])
    if "link_waiting" not in state:
        chosen = state.pop("link_choices", {})
        for name, parameter in parameters.items():
            if name in chosen:
                parameter.take(chosen[name])


def _open(packed: str) -> None:
    try:
        graph, title = link.unpack(packed)
    except GraphError as error:
        st.session_state.link_error = str(error), workspace.current()
        return
    sample = samples().get(title)
    workspace.open_graph(graph, title, sample.lesson if sample and sample.graph.edges == graph.edges else "")


def show_error() -> None:
    """It stays until the visitor moves on to another graph, or closes it."""
    message, space = st.session_state.get("link_error", ("", None))
    if space is workspace.current():
        text, button = st.columns([8, 1], vertical_alignment="center")
        text.error(literal(message))
        button.button("Close", on_click=st.session_state.pop, args=("link_error",), width="stretch")


def packed_graph(space: Workspace) -> str | None:
    """None for a graph that is too large to edit, and so far too large for a link."""
    if not space.is_small:
        return None
    key = space.graph.start, space.whole_placement.points.tobytes(), space.whole_placement.floating.tobytes()
    return space.memo("link", key, lambda: link.pack(space.drawn(), space.title))


def _restore(event: Mapping[str, str]) -> None:
    if not st.session_state.pop("link_waiting", False):
        return
    if event["stored"]:
        _open(event["stored"])
    else:
        message = (
            "The graph was too large to keep in this address, and is not shown. Open the graph from its file."
        )
        st.session_state.link_error = message, workspace.current()


def publish(parameters: Parameters) -> None:
    """After the page has run, so that the address shows what it changed."""
    state, space = st.session_state, workspace.current()
    if "link_waiting" in state:
        canvas.mount("address", "address", {"restore": True}, _restore)
        return
    values = {name: parameter.value() for name, parameter in parameters.items()}
    query = {name: _text(value) for name, value in values.items() if value is not None}
    packed, kept = packed_graph(space), None
    if packed and len(packed) > LONGEST_GRAPH:
        packed, kept = _IN_THIS_TAB, packed
    elif not packed and not any(space.graph.arcs is graph.arcs for graph, _ in launch.OPENING):
        packed, kept = _IN_THIS_TAB, ""  # so that a refresh says where the graph went
    query = {**query, "g": packed} if packed else query
    canvas.mount("address", "address", {"query": query, "kept": kept, "run": secrets.token_hex(4)})


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
