"""Saving a graph or a table in a format of the user's choice."""

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from twoec.app.shared.state import visitor
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.text import errors_shown, literal
from twoec.formats.registry import WRITABLE
from twoec.formats.writing import loss_notice
from twoec.graph import Digraph

ICON = ":material/download:"
_MOST_WRITTEN_AHEAD = 500


def button(label: str, data: Any, name: str, media_type: str = "text/csv", **looks: Any) -> None:
    st.download_button(label, data, name, media_type, on_click="ignore", icon=ICON, **looks)


def opened_menu(label: str, key: str, **looks: Any) -> DeltaGenerator | None:
    """Draws a popover, and returns it only while it is open, so that no file is written for a closed one."""
    menu = st.popover(label, key=key, on_change="rerun", **looks)
    return menu if menu.open else None


def graph_file(
    label: str, make: Callable[[], Digraph], stem: str, key: str, first: str, about: Hashable
) -> None:
    """`first` is the default format. `about` changes whenever `make` would give another graph."""

    def write(name: str) -> tuple[bytes, str]:
        graph = make()
        return WRITABLE[name].write(graph), loss_notice(graph, WRITABLE[name])

    offer(label, WRITABLE, first, write, stem, key, about)


def offer(
    label: str,
    formats: Iterable[str],
    first: str,
    write: Callable[[str], tuple[bytes, str]],
    stem: str,
    key: str,
    about: Hashable,
) -> None:
    """A menu of formats, and a button. `write` gives a format's bytes, and a notice of what they leave out."""

    class Download:
        format = OneOf("Format", formats, first, lambda name: WRITABLE[name].title, per=lambda: key)

    chosen, space, state = WRITABLE[Download.format.menu()], visitor.current().space, st.session_state
    wanted = space.layout_id, space.graph.start, about, chosen.name
    # A download that is written only when clicked cannot explain a refusal, so the file is written first.
    if space.graph.m > _MOST_WRITTEN_AHEAD and state.get(f"prepared {key}") != wanted:
        prepare = partial(state.update, {f"prepared {key}": wanted})
        st.button(f"Prepare {label.lower()}", key=f"prepare {key}", on_click=prepare, width="stretch")
        return
    with errors_shown():
        moved = space.whole_placement.points.tobytes() if space.is_small else b""
        data, lost = space.work(
            f"file {key}", (wanted, moved), "Writing the file", partial(write, chosen.name)
        )
        button(
            label, data, stem + chosen.suffixes[0], chosen.media_type, key=f"download {key}", width="stretch"
        )
        if lost:
            st.caption(literal(lost))
