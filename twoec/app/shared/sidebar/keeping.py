"""The sidebar's ways to keep the graph: a file, or a link."""

import re
from urllib.parse import urlsplit

import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.state.version import Version
from twoec.app.shared.state.visitor import Visitor
from twoec.app.shared.widgets import downloads


def show(me: Visitor) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if save := downloads.opened_menu("Save", "save", icon=":material/save:", width="stretch"):
            save.caption(
                "twoec's own format keeps the columns, the layout, the start vertex and your plan's choices."
            )
            with save:
                _offer_file(me, "graph")
        if share := downloads.opened_menu("Share", "share", icon=":material/link:", width="stretch"):
            with share:
                _share(me)


def offer_to_adopt(me: Visitor, example: Version) -> None:
    """For an example, this replaces Save and Share, which would act on a graph that is out of sight."""
    st.caption("This is an example. To save it, share it or choose its start vertex, make it your graph.")
    st.button("Make this my graph", on_click=me.open, args=(example,), width="stretch")


def _offer_file(me: Visitor, key: str) -> None:
    stem = re.sub(r"[^\w-]+", "-", me.document.current.title.partition(".")[0]).strip("-").lower()[:60]
    version, space = me.document.current, me.space
    downloads.graph_file(
        "The graph", lambda: version.with_request(space.to_save()), stem or "graph", key, "twoec", me.request
    )


def _share(me: Visitor) -> None:
    packed = me.packed
    if not packed or not packed.for_link:
        st.warning("This graph is too large for a link. Send the file instead.")
        _offer_file(me, "instead")
        return
    canvas.mount("share", "share_link", {})
    st.caption(
        "The link holds the graph, its layout, this page and this step. Nothing is stored on the server."
    )
    if packed.for_link != packed.whole:
        st.warning("The link has no room for all the columns. A plan keeps its own, and the file has all.")
        _offer_file(me, "instead")
    if urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1"):
        st.caption("It names localhost, so whoever opens it needs twoec running on their own computer.")
