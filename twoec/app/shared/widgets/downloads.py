"""Saving a graph or a table in a format of the user's choice."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress

import streamlit as st

from twoec.app.shared.state import visitor
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.text import errors_shown, literal
from twoec.app.shared.work import progress
from twoec.formats.output.table import Table
from twoec.formats.registry import WRITABLE, Format
from twoec.formats.writing import loss_notice
from twoec.graph import Digraph

_MOST_WRITTEN_AHEAD = 500


def graph_file(
    label: str,
    make: Callable[[], Digraph],
    stem: str,
    key: str,
    first: str = "edgelist",
    about: Hashable = None,
) -> None:
    """`about` changes whenever `make` would give another graph of the current workspace."""

    def write(chosen: Format) -> tuple[bytes, str]:
        graph = make()
        return chosen.write(graph), loss_notice(graph, chosen)

    _offer(label, list(WRITABLE), first, write, stem, key, about)


def table_file(table: Table, stem: str, about: Hashable) -> None:
    """In a format other than CSV, which has a button of its own."""
    writers = {
        name: entry.write_table for name, entry in WRITABLE.items() if entry.write_table and name != "csv"
    }
    _offer(
        "The table",
        list(writers),
        "xlsx",
        lambda chosen: (writers[chosen.name](table), ""),
        stem,
        "table",
        about,
    )


def _offer(
    label: str,
    formats: Sequence[str],
    first: str,
    write: Callable[[Format], tuple[bytes, str]],
    stem: str,
    key: str,
    about: Hashable,
) -> None:
    """`write` gives the file's content, and a notice of what it leaves out."""

    class Download:
        format = OneOf(
            "Format", formats, first, lambda name: WRITABLE[name].title, per=lambda: key, in_link=False
        )

    chosen = WRITABLE[Download.format.menu()]
    space = visitor.current().space
    wanted = space.layout_id, space.graph.start, about, chosen.name
    # A download that is written only when clicked cannot explain a refusal, so the file is written first.
    if space.graph.m > _MOST_WRITTEN_AHEAD and st.session_state.get(f"prepared {key}") != wanted:
        state = {f"prepared {key}": wanted}
        st.button(
            f"Prepare {label.lower()}",
            key=f"prepare {key}",
            on_click=st.session_state.update,
            args=(state,),
            width="stretch",
        )
        return
    with errors_shown(), suppress(progress.Pending):
        moved = space.whole_placement.points.tobytes() if space.is_small else b""
        data, lost = space.work(f"file {key}", (wanted, moved), "Writing the file", lambda: write(chosen))
        st.download_button(
            label,
            data,
            stem + chosen.suffixes[0],
            chosen.media_type,
            key=f"download {key}",
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
        )
        if lost:
            st.caption(literal(lost))
