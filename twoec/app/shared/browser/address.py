"""The address bar as a share link, and how a new session learns what its tab was showing.

A reload, a restarted server and a long loss of the connection each give the tab a new session that knows
nothing, so the session asks the tab before it draws anything. With the tab's token, it goes on as the same visitor.
If the server no longer has that visitor, or the tab is a duplicate, it loads the browser's copy of the graph and
the choices. The link is in the address's fragment, which no request carries, so that too comes from the tab.
See player/host/session.js; address.js adds the lesson's step to the link.
"""

import secrets
from collections.abc import Iterable, Mapping
from typing import Any

import streamlit as st

from twoec.app.shared.browser import canvas, editing, storage
from twoec.app.shared.server import given, seats
from twoec.app.shared.state import visitor
from twoec.app.shared.widgets.choice import Choice


def arrive(choices: Iterable[Choice[Any]]) -> bool:
    """Take the graph and the page's choices from the address. False while the tab has yet to answer."""
    state = st.session_state
    if "link" not in state:
        state.link = st.query_params.to_dict()
        # A client with no time zone is no browser. It has no tab to ask, and gives its link as a query.
        state.awaits_tab = st.context.timezone is not None
        if not state.awaits_tab:
            storage.open_linked(state.link)
    if state.awaits_tab:
        canvas.mount("address", "address", {"restore": True}, _answered)
        return False
    link, given = state.link, state.pop("given_choices", {})
    for choice in choices:
        # A link leaves out the choices that have their default, so one that is missing is reset.
        if link is not None and choice.in_link:
            choice.set(link.get(choice.name))
        if choice.name in given:
            choice.set(given[choice.name])
    state.link = None
    return True


def _answered(event: dict[str, Any]) -> None:
    """The browser sends operations, or hands over what it holds to a new session."""
    if "operations" in event:
        editing.apply(event["operations"])
    elif "lost" in event and st.session_state.get("inherits") != event["lost"]:
        _take_over(event)


def _take_over(tab: Mapping[str, Any]) -> None:
    state, view = st.session_state, tab["view"]
    state.inherits, state.awaits_tab = tab["lost"], False
    state.pop("link_error", None)
    # A tab that was not reloaded has newer state than any address that Streamlit remembers.
    state.link = None if tab["isLive"] else {**(state.link or {}), **tab["link"]}
    link = {"g": view.get("g") or ""} if state.link is None else state.link
    is_same_graph = tab["isLive"] or link.get("g") in (storage.IN_THIS_TAB, view.get("g"))
    if is_same_graph and visitor.adopt(str(view.get("token"))):
        return
    me = visitor.current()
    if tab.get("packed"):
        storage.restore(tab)
    else:
        storage.open_linked(link)
    me.document.applied = tab.get("applied", 0)
    if is_same_graph:
        me.selection.update(view.get("selection", {}) if tab.get("packed") else {})
        me.choices.update(view.get("choices", {}))


def publish(choices: Iterable[Choice[Any]]) -> None:
    """Call this after the page has run, so that the address shows what the page changed."""
    me = visitor.current()
    space, packed = me.space, me.packed
    query = {each.name: text for each in choices if each.in_link and (text := each.link_text) is not None}
    is_from_command = any(space.graph.arcs is graph.arcs for graph, _ in given.OPENING)
    if packed and packed.for_link:
        query |= {"omitted": "columns"} if packed.for_link != packed.whole else {}
        query["g"] = packed.for_link
    elif (packed and packed.whole) or not is_from_command:
        query["g"] = f"{storage.IN_THIS_TAB}.{me.document.current.record_id}"
    data = {
        "query": packed and query,
        "choices": me.choices,
        "selection": me.selection,
        "applied": me.document.applied,
        "token": seats.current().token,
        "run": secrets.token_hex(4),
    }
    canvas.mount("address", "address", data, _answered)
