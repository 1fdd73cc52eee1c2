"""Graphs that the browser keeps: the current one, to outlive this session, and the recent ones.

The server stores nothing. See player/host/storage.js.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import Ids, Version
from twoec.app.shared.state.visitor import Packed, Visitor
from twoec.app.shared.widgets.common import usual_weight
from twoec.drawing.scenes.studio import MAPPED
from twoec.errors import GraphError
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.graph import Digraph
from twoec.solvers.request import Request

LONGEST_IN_A_LINK = 6000
"""Characters of a packed graph. Mail and chat programs cut longer links short."""
_MOST_KEPT_BYTES = 200_000_000
"""Before packing. The limits on messages in .streamlit/config.toml let a graph of this size through, both ways."""
_STEPS_KEPT_BY_A_TAB = 30
"""An open tab holds the versions this near to the current one, so that Undo reaches back past a restart."""
_WITHOUT_COLUMNS = "The link had no room for the graph's columns, such as names. Ask for the saved file."


def _fits_a_link(packed: str) -> bool:
    """A repetitive column can be short when packed, and yet unpack to more than a link is allowed to."""
    with suppress(GraphError):
        return len(packed) <= LONGEST_IN_A_LINK and bool(link.unpack(packed))
    return False


def _packed(graph: Digraph, title: str, is_small: bool) -> Packed:
    whole = link.pack(graph, title, most_bytes=_MOST_KEPT_BYTES)
    if _fits_a_link(whole):
        return Packed(whole, whole)
    bare = link.pack(graph, title, columns=False) if is_small else ""
    return Packed(whole, bare if _fits_a_link(bare) else "")


def pack(me: Visitor) -> None:
    """Bring `me.packed` up to date with the layout, the start vertex and the question."""
    space, version = me.space, me.document.current
    if not MAPPED.holds(space.graph):
        me.packed = Packed("", "")
        return
    layout = [array.tobytes() for array in space.whole_placement] if space.is_small else []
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
    data = {
        "record": {
            "title": version.title,
            "size": version.size,
            "isUsersWork": version.is_users_work or has_choices,
        },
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


def report(message: str) -> None:
    """Leave an error for `address.show_error`."""
    st.session_state.link_error = message, visitor.current().document.current.revision


def _unpacked(packed: str, most_bytes: int = _MOST_KEPT_BYTES) -> Version:
    graph, title = link.unpack(packed, most_bytes)
    sample = samples().get(title)
    return Version(graph, title, sample.lesson if sample and sample.graph.edges == graph.edges else "")


def open_linked(packed: str, lacks_columns: bool) -> None:
    try:
        version = _unpacked(packed, link.MAX_UNPACKED_BYTES)
    except GraphError as error:
        report(str(error))
    else:
        visitor.current().begin_with(replace(version, note=_WITHOUT_COLUMNS) if lacks_columns else version)


def _kept(copy: Mapping[str, Any]) -> Version:
    """A record, or the tab's own copy, which also has the ids that its operations name."""
    version = _unpacked(copy["packed"])
    given = {
        "record_id": copy.get("recordId"),
        "revision": copy.get("revision"),
        "view_id": copy.get("viewId"),
    }
    ids = Ids(*(np.array(each, np.int64) for each in copy["ids"])) if copy.get("ids") else version.ids
    return replace(version, ids=ids, **{name: value for name, value in given.items() if value})


def open_kept(record: Mapping[str, Any]) -> None:
    try:
        visitor.current().open(_kept(record))
    except GraphError as error:
        report(str(error))


def restore(copy: Mapping[str, Any]) -> None:
    try:
        history = {each["revision"]: _kept(each) for each in copy.get("history", ())}
        visitor.current().begin_with(history.get(copy.get("revision")) or _kept(copy), [*history.values()])
    except GraphError as error:
        report(str(error))


def offer_recent_graphs() -> None:
    canvas.mount("recent", "recent", {}, open_kept)
