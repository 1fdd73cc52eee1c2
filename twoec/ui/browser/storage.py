"""Graphs that the browser keeps: the current one, to outlive this session, and the recent ones.

The server stores nothing. See player/host/storage.js.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from twoec.errors import GraphError
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.graph import Digraph
from twoec.graph.question import Question
from twoec.scenes.studio import MAPPED
from twoec.ui.browser import canvas
from twoec.ui.state import visitor
from twoec.ui.state.document import Version
from twoec.ui.state.visitor import Packed, Visitor

LONGEST_IN_A_LINK = 6000
"""Characters of a packed graph. Mail and chat programs cut longer links short."""
_MOST_KEPT_BYTES = 200_000_000
"""Before packing. The limits on messages in .streamlit/config.toml let a graph of this size through, both ways."""
_WITHOUT_COLUMNS = "The link had no room for the graph's columns, such as names. Ask for the saved file."


def _fits_a_link(packed: str) -> bool:
    """A repetitive column can be short when packed, and yet unpack to more than a link is allowed to."""
    with suppress(GraphError):
        return len(packed) <= LONGEST_IN_A_LINK and bool(link.unpack(packed))
    return False


def _packed(graph: Digraph, title: str, is_small: bool) -> Packed:
    whole = link.pack(graph, title, most_bytes=_MOST_KEPT_BYTES)
    has_columns = bool(
        graph.edge_columns or graph.vertex_columns or graph.graph_data or graph.edge_keys is not None
    )
    if has_columns and _fits_a_link(whole):
        return Packed(whole, whole)
    if not has_columns:
        return Packed(whole, whole if len(whole) <= LONGEST_IN_A_LINK else "")
    bare = link.pack(graph, title, columns=False) if is_small else ""
    return Packed(whole, bare if _fits_a_link(bare) else "")


def pack(me: Visitor) -> None:
    """Bring `me.packed` up to date with the layout, the start vertex and the question."""
    space, title = me.space, me.document.title
    if not MAPPED.holds(space.graph):
        me.packed = Packed("", "")
        return
    layout = [array.tobytes() for array in space.whole_placement] if space.is_small else []
    me.packed = space.work(
        "packed",
        (title, space.graph.question, *layout),
        "Keeping the graph in your browser",
        lambda: _packed(space.drawn(), title, space.is_small),
    )


def keep(me: Visitor) -> None:
    if me.packed is None:
        return
    document, packed = me.document, me.packed.whole
    graph, sample = document.graph, samples().get(document.title)
    # Merely looking at the Plan page chooses a weight, which does not make a sample the user's own.
    looked_at = Question(graph.question.weight)
    is_as_shipped = sample and packed == link.pack(replace(sample.graph, question=looked_at), document.title)
    record = {
        "id": document.current.record_id,
        "title": document.title,
        "size": document.current.size,
        "packed": packed,
        "isUsersWork": document.current.is_users_work,
    }
    data = {
        "record": record,
        "isRecent": bool(MAPPED.holds(graph) and graph.n and not is_as_shipped),
        "isDrawing": document.current.is_drawing,
        "viewId": me.space.view_id,
        "base": document.base_id if document.is_base and me.space.is_small else None,
    }
    canvas.mount("storage", "storage", data, lambda event: document.rename_drawing(event["takenTitles"]))


def report(message: str) -> None:
    """Leave an error for `address.show_error`."""
    st.session_state.link_error = message, visitor.current().document.revision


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
        visitor.current().open(replace(version, note=_WITHOUT_COLUMNS) if lacks_columns else version)


def _open_kept(event: Mapping[str, Any]) -> None:
    try:
        visitor.current().open(_unpacked(event["packed"]))
    except GraphError as error:
        report(str(error))


def restore(tab: Mapping[str, Any]) -> None:
    """Open the graph that the tab was showing, and learn the earlier versions that its undo list needs."""
    me = visitor.current()
    for base_id, packed in tab["bases"].items():
        with suppress(GraphError):
            me.document.remember(base_id, _unpacked(packed))
    _open_kept(tab)
    me.space.view_id = tab["viewId"] or me.space.view_id


def offer_recent_graphs() -> None:
    canvas.mount("recent", "recent", {}, _open_kept)
