"""Graphs that the browser keeps: the current one, to outlive this session, and the recent ones.

The server stores nothing. See player/host/storage.js.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import Ids, Version
from twoec.app.shared.state.visitor import Packed, Visitor
from twoec.app.shared.widgets.common import usual_weight
from twoec.app.shared.widgets.text import literal
from twoec.drawing.scenes.studio import MAPPED
from twoec.errors import GraphError
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.graph import Columns, Digraph
from twoec.graph.earth import geometry_column
from twoec.solvers.request import Request

IN_THIS_TAB = "tab"
"""Stands in the address for a graph that is too large for a link, before the id of its record in the browser."""
LONGEST_IN_A_LINK = 6000
"""Characters of a packed graph. Mail and chat programs cut longer links short."""
_MOST_KEPT_BYTES = 200_000_000
"""A graph's size before packing. The limits on messages in .streamlit/config.toml let this through, both ways."""
_STEPS_KEPT_BY_A_TAB = 30
"""An open tab holds the versions this near to the current one, so that Undo reaches back past a restart."""
_WITHOUT_COLUMNS = "The link had no room for all of the graph's columns. Ask for the saved file."


def _fits_a_link(packed: str) -> bool:
    """A repetitive column can be short when packed, and yet unpack to more than a link is allowed to."""
    with suppress(GraphError):
        return len(packed) <= LONGEST_IN_A_LINK and bool(link.unpack(packed))
    return False


def _packed(graph: Digraph, title: str, is_small: bool) -> Packed:
    whole = link.pack(graph, title, most_bytes=_MOST_KEPT_BYTES)
    if _fits_a_link(whole):
        return Packed(whole, whole)
    # The streets' courses take the most room and are missed the least, so they go first.
    courses = geometry_column(graph.edge_columns)
    others = Columns({name: column for name, column in graph.edge_columns.items() if name != courses})
    straight = replace(graph, edge_columns=others)
    shorter = (link.pack(straight, title, columns) for columns in (True, False) if is_small)
    return Packed(whole, next(filter(_fits_a_link, shorter), ""))


def pack(me: Visitor) -> None:
    """Bring `me.packed` up to date with the layout, the start vertex and the question."""
    space, version = me.space, me.document.current
    if not MAPPED.holds(space.graph):
        me.packed = Packed("", "")
        return
    layout = [array.tobytes() for array in space.whole_placement[:3]] if space.is_small else []
    me.packed = space.work(
        "packed",
        (version.title, version.request, *layout),
        "Keeping the graph in your browser",
        lambda: _packed(version.with_request(space.drawn()), version.title, space.is_small),
    )


def keep(me: Visitor) -> None:
    if me.packed is None:
        return
    document, version, packed = me.document, me.document.current, me.packed.whole
    graph, sample = version.graph, samples().get(version.title)
    # Merely looking at the Plan page chooses the usual weight, which is no work of the user's.
    has_choices = version.request not in (Request(), Request(usual_weight()))
    as_shipped = sample and not has_choices and link.pack(version.with_request(sample.graph), version.title)
    is_users_work = version.is_users_work or has_choices
    data = {
        "record": {"title": version.title, "size": version.size, "isUsersWork": is_users_work},
        "copy": {
            "packed": packed,
            "recordId": version.record_id,
            "revision": version.revision,
            "viewId": me.space.view_id,
            "ids": [each.tolist() for each in version.ids] if me.space.is_small else None,
            "applied": document.applied,
        },
        "history": document.revisions_within(_STEPS_KEPT_BY_A_TAB),
        "isRecent": bool(MAPPED.holds(graph) and graph.n and packed != as_shipped),
        "isDrawing": version.is_drawing,
    }

    def file_under(event: Mapping[str, Any]) -> None:
        if event["from"] == me.document.current.record_id:
            me.document.file_under(event["to"], event["takenTitles"])

    canvas.mount("storage", "storage", data, file_under)


@contextmanager
def _errors_reported() -> Iterator[None]:
    """Leaves a GraphError for `show_error`."""
    try:
        yield
    except GraphError as error:
        st.session_state.link_error = str(error), visitor.current().document.current.revision


def show_error() -> None:
    """The error of a link stays until the visitor moves on to another graph, or closes it."""
    message, revision = st.session_state.get("link_error", ("", None))
    if revision == visitor.current().document.current.revision:
        text, button = st.columns([8, 1], vertical_alignment="center")
        text.error(literal(message))
        button.button("Close", on_click=st.session_state.pop, args=("link_error",), width="stretch")


def _unpacked(packed: str, most_bytes: int = _MOST_KEPT_BYTES) -> Version:
    graph, title = link.unpack(packed, most_bytes)
    sample = samples().get(title)
    return Version(graph, title, sample.lesson if sample and sample.graph.edges == graph.edges else "")


@_errors_reported()
def open_linked(address: Mapping[str, str]) -> None:
    """Begin with the graph in these parameters of an address, if they have one."""
    if address.get("g", "").startswith(IN_THIS_TAB):
        raise GraphError(
            "The graph was too large for this browser to keep, or is forgotten. Open it from its file."
        )
    if address.get("g"):
        version = _unpacked(address["g"], link.MAX_UNPACKED_BYTES)
        visitor.current().begin_with(
            replace(version, note=_WITHOUT_COLUMNS) if "omitted" in address else version
        )


def _kept(copy: Mapping[str, Any]) -> Version:
    """A record, or the tab's own copy, which also has the ids that its operations name."""
    version = _unpacked(copy["packed"])
    ids = Ids(*(np.array(each, np.int64) for each in copy["ids"])) if copy.get("ids") else version.ids
    fields = {"recordId": "record_id", "revision": "revision", "viewId": "view_id"}
    return replace(
        version, ids=ids, **{field: copy[name] for name, field in fields.items() if copy.get(name)}
    )


@_errors_reported()
def open_kept(record: Mapping[str, Any]) -> None:
    visitor.current().open(_kept(record))


@_errors_reported()
def restore(copy: Mapping[str, Any]) -> None:
    history = {each["revision"]: _kept(each) for each in copy.get("history", ())}
    visitor.current().begin_with(history.get(copy.get("revision")) or _kept(copy), [*history.values()])
