"""One visitor's graph and all that has been worked out from it. Nothing here is shared between visitors."""

import secrets
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import streamlit as st

from twoec.graph import Digraph
from twoec.kernels import Mask
from twoec.render.payload import Json, Placement, deck_data, place
from twoec.samples import samples
from twoec.scenes.scene import Deck, Step, still
from twoec.scenes.studio import Studio
from twoec.ui import launch
from twoec.ui.jobs import Jobs

_Value = TypeVar("_Value")
_DRAWING = "My drawing"


class Workspace:
    """A change to the vertices or edges makes a new workspace, so nothing derived can go stale."""

    def __init__(self, graph: Digraph, title: str, note: str = "") -> None:
        self.graph, self.title, self.note = graph, title, note
        self.studio = Studio(graph)
        self.jobs, self.recordings = Jobs(), Jobs()
        self.layout_id = self.view_id = secrets.token_hex(6)
        """The canvas keeps its own positions until the first changes, and its zoom until the second does."""
        self.edit: str | None = None
        """The canvas's name for the edit that led here, or None if the change came from elsewhere."""
        self.focus: int | None = None
        self.pair: list[int] = []
        self.edge: int | None = None
        """The vertices and the edge that the user is asking about."""
        self.last_click = 0.0
        self._memos: dict[str, tuple[Hashable, Any]] = {}

    @cached_property
    def placement(self) -> Placement:
        return place(self.graph, self.studio.window)

    @property
    def is_drawn_whole(self) -> bool:
        return self.studio.window is None

    @property
    def is_strongly_connected(self) -> bool:
        return self.studio.structure.strong_components.limit == 1

    def drawn(self) -> Digraph:
        """The graph with its vertices where the user sees them."""
        return replace(self.graph, positions=self.placement.points) if self.is_drawn_whole else self.graph

    def memo(self, name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """Only the latest value under each name is kept, which bounds a visitor's memory."""
        if name not in self._memos or self._memos[name][0] != key:
            self._memos[name] = key, compute()
        return self._memos[name][1]  # type: ignore[no-any-return]

    def deck(self, name: str, key: Hashable, build: Callable[[Studio], Deck]) -> Json:
        key = key, self.graph.start, self.layout_id
        data = self.memo(f"deck {name}", key, lambda: deck_data(build(self.studio), self.placement))
        return {**data, "positions": self.placement.data()}

    def still(self, name: str, key: Hashable, build: Callable[[Studio], Step]) -> Json:
        return self.deck(name, key, lambda studio: still(studio.graph, build(studio)))

    def set_start(self, start: int) -> None:
        self.graph = self.studio.graph = replace(self.graph, start=start)

    def move(self, positions: Mapping[str, Sequence[float]]) -> None:
        points = [positions[str(v)] for v in self.placement.vertices.tolist()]
        self.placement = self.placement._replace(points=np.array(points, float).reshape(-1, 2))

    def lay_out(self, placement: Placement) -> None:
        self.placement, self.edit = placement, None
        self.layout_id = self.view_id = secrets.token_hex(6)

    def look_through(self, window: Mask, focus: int) -> None:
        self.studio, self.focus = Studio(self.graph, window, self.studio.structure), focus
        self.lay_out(place(self.graph, window))


def current() -> Workspace:
    if "workspace" not in st.session_state:
        if launch.OPENING:
            open_graph(*launch.OPENING[0])
        else:
            open_sample(next(iter(samples())))
    return st.session_state.workspace  # type: ignore[no-any-return]


def open_graph(graph: Digraph, title: str, note: str = "") -> Workspace:
    workspace = Workspace(graph, title, note)
    if "workspace" in st.session_state:
        st.session_state.workspace.jobs.cancel()
        st.session_state.workspace.recordings.cancel()
    st.session_state.workspace = workspace
    return workspace


def open_sample(title: str) -> None:
    sample = samples()[title]
    open_graph(sample.graph, title, sample.lesson)


def revise(graph: Digraph, edit: str | None = None) -> None:
    """Replace the graph by a changed one that carries its positions, and leave the view where it is."""
    before = current()
    is_new = not graph.n or before.title == _DRAWING
    title = _DRAWING if is_new else before.title.removesuffix(", edited") + ", edited"
    after = open_graph(replace(graph, notices=()), title)
    after.edit = edit
    if graph.positions is not None and after.is_drawn_whole:
        after.placement, after.view_id = Placement(np.arange(graph.n), graph.positions), before.view_id
