"""The text box that holds the graph as an edge list, in step with the canvas both ways."""

import secrets
from dataclasses import dataclass, field, replace

import numpy as np
import streamlit as st

from twoec.errors import GraphError
from twoec.formats import graph_bytes, read_bytes
from twoec.graph import Digraph
from twoec.render.layout import fill_gaps
from twoec.ui import workspace
from twoec.ui.text import literal
from twoec.ui.workspace import Workspace

MOST_LINES = 10_000


@dataclass
class _Box:
    """Its key is new whenever the graph changes elsewhere: a browser that lags would send back the old text."""

    layout_id: str
    text: str
    key: str = field(default_factory=lambda: f"edge_list_{secrets.token_hex(4)}")
    error: str = ""
    notices: tuple[str, ...] = ()


def show(space: Workspace) -> None:
    if space.graph.m > MOST_LINES or not space.is_drawn_whole:
        return
    box = st.session_state.get("edge_box")
    if box is None or box.layout_id != space.layout_id:
        text = graph_bytes(space.graph, "edgelist").decode() if space.graph.n else ""
        box = st.session_state.edge_box = _Box(space.layout_id, text)
    about = "One edge a line, such as `a b` or `a -> b`. Press Ctrl+Enter, or click elsewhere, to apply."
    text = st.text_area("Edge list", box.text, 220, key=box.key, help=about, placeholder="a b\nb c\nc a")
    if text != box.text:
        _apply(box, text)
        st.rerun()
    if box.error:
        st.error(literal(box.error))
    for notice in box.notices:
        st.caption(literal(notice))


def _apply(box: _Box, text: str) -> None:
    before, box.text = workspace.current().drawn(), text
    try:
        graph = Digraph.from_edges([])
        if box.text.strip():
            graph = read_bytes(box.text.encode(errors="replace"), keep_parallel=before.has_parallel_edges())
    except GraphError as error:
        box.error = str(error)
        return
    workspace.revise(_as_revision_of(before, graph))
    box.layout_id, box.error, box.notices = workspace.current().layout_id, "", graph.notices


def _as_revision_of(before: Digraph, graph: Digraph) -> Digraph:
    """Vertices that were there before keep their places and names, and the start stays the start."""
    old = np.array([before.numbers.get(label, -1) for label in graph.labels], int)
    if before.positions is None or 2 * np.count_nonzero(old >= 0) < max(1, graph.n):
        return graph
    positions = fill_gaps(graph.arcs, np.where((old >= 0)[:, None], before.positions[old], np.nan))
    names = before.names and [
        before.name(v) if v >= 0 else label for v, label in zip(old.tolist(), graph.labels, strict=True)
    ]
    return replace(graph, positions=positions, names=names, start=int((old == before.start).argmax()))
