"""Saving a graph in a format of the user's choice."""

from collections.abc import Callable

import streamlit as st

from twoec.formats import FORMATS, graph_bytes
from twoec.graph import Digraph
from twoec.ui.text import errors_shown

_MOST_WRITTEN_AHEAD = 500


def graph_file(label: str, make: Callable[[], Digraph], stem: str, key: str, first: str = "edgelist") -> None:
    names = list(FORMATS)
    chosen = FORMATS[
        st.selectbox(
            "Format", names, names.index(first), lambda name: FORMATS[name].title, key=f"format {key}"
        )
    ]
    with errors_shown():
        graph = make()
        # A deferred download cannot explain a failure, so a format that may refuse the graph is tried first.
        if graph.m > _MOST_WRITTEN_AHEAD and not st.button(
            f"Prepare {label.lower()}", key=f"prepare {key}", width="stretch"
        ):
            return
        st.download_button(
            label,
            graph_bytes(graph, chosen.name),
            stem + chosen.suffixes[0],
            chosen.media_type,
            key=f"download {key}",
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
        )
