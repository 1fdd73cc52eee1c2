"""All that has been worked out from one revision of a visitor's graph: its structure, layout and pictures."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import streamlit as st

from twoec.app.shared.server import seats
from twoec.app.shared.state.version import new_id
from twoec.app.shared.work import progress
from twoec.app.shared.work.jobs import Jobs
from twoec.drawing.render.payload import Json, deck_data
from twoec.drawing.render.placement import Placement, place
from twoec.drawing.scenes.scene import Deck
from twoec.drawing.scenes.studio import EDITABLE, MAPPED, Limit, Studio
from twoec.graph import Digraph
from twoec.graph.earth import on_its_map
from twoec.kernels import Mask
from twoec.lazy import cached_property
from twoec.structure.overview import Structure

_Value = TypeVar("_Value")
_QUICK = Limit(300, 2000)


class Workspace:
    """A change to the vertices or edges makes a new workspace, so no result in one can go stale."""

    def __init__(self, graph: Digraph, view_id: str = "") -> None:
        self.studio = Studio(graph, limit=MAPPED)
        self.solver_jobs, self.recordings, self.chores = Jobs(), Jobs(), Jobs()
        """Each kind of job has a queue of its own, so that drawing never waits for a solver."""
        self.layout_id = new_id()
        """Change this to make the canvas reload its positions."""
        self.view_id = view_id or self.layout_id
        """Change this to make the canvas reset its zoom."""
        self.last_click = 0.0
        """The browser's time of the latest click that was acted on. The canvas repeats its recent clicks."""
        self._memos: dict[str, tuple[Hashable, Any]] = {}

    @property
    def graph(self) -> Digraph:
        return self.studio.graph

    @property
    def structure(self) -> Structure:
        return self.studio.structure

    @cached_property
    def whole_placement(self) -> Placement:
        return place(self.graph)

    @property
    def placement(self) -> Placement:
        if self.is_drawn_whole:
            return self.whole_placement
        return self.memo("part placement", self.view_id, lambda: place(self.graph, self.studio.window))

    @property
    def is_small(self) -> bool:
        """Whether the graph is small enough to edit and to replay."""
        return EDITABLE.holds(self.graph)

    @property
    def is_quick(self) -> bool:
        """Whether any result on this graph takes only a moment, and so needs no progress bar."""
        return _QUICK.holds(self.graph)

    @property
    def is_drawn_whole(self) -> bool:
        return self.studio.window is None

    @property
    def is_strongly_connected(self) -> bool:
        return self.structure.strong_components.limit == 1

    def to_save(self) -> Digraph:
        """The graph as it is drawn, except that a map keeps its longitudes and latitudes under any layout."""
        return on_its_map(self.drawn())

    def drawn(self) -> Digraph:
        """The graph with its vertices where the user sees them."""
        if not self.is_small:
            return self.graph
        _, points, floating, _ = self.whole_placement
        return replace(self.graph, positions=points, floating=floating)

    def memo(self, name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """The value is computed again when `key` or the start vertex has changed.

        Only the latest value under each name is kept, which bounds a visitor's memory.
        """
        key = key, self.graph.start
        if name not in self._memos or self._memos[name][0] != key:
            self._memos[name] = key, compute()
        return self._memos[name][1]  # type: ignore[no-any-return]

    def work(self, name: str, key: Hashable, title: str, compute: Callable[[], _Value]) -> _Value:
        """As `memo`, but on a large graph in the background, with progress and Cancel.

        `compute` may run on another thread, so it must not read a `Choice` or anything else of the session.
        """
        if self.is_quick or not seats.current_session():
            return self.memo(name, key, compute)
        job_key = name, key, self.graph.start
        # The place for the progress bar is there even when the value is ready. Otherwise all that follows it
        # would move up on the next run, and the browser would build it anew, forgetting a table's order.
        with st.container():
            return self.memo(name, key, lambda: progress.result(self.chores, job_key, title, compute))

    def prepare(self) -> None:
        """Work out the connectivity and the layout, which every page reads without showing progress."""
        self.work(
            "prepared", None, "Laying out the graph", lambda: (self.is_strongly_connected, self.placement)
        )

    def deck(self, name: str, key: Hashable, build: Callable[[Studio], Deck]) -> Json:
        key = key, self.layout_id
        data = self.work(
            f"deck {name}", key, "Drawing", lambda: deck_data(build(self.studio), self.placement)
        )
        return {**data, "placement": self.placement.data()} if self.is_small else data

    def move(self, positions: Mapping[str, Sequence[float]], floating: Sequence[int]) -> None:
        if self.is_drawn_whole:
            vertices = self.whole_placement.vertices
            points = np.array([positions[str(v)] for v in vertices.tolist()], float).reshape(-1, 2)
            self.whole_placement = Placement(vertices, points, np.isin(vertices, floating))

    def lay_out(self, view_id: str) -> None:
        """Take the graph's own positions again, after they alone have changed."""
        self.whole_placement, self.layout_id, self.view_id = place(self.graph), new_id(), view_id

    def look_through(self, window: Mask | None) -> None:
        """Draw only the vertices in `window`. None draws the whole graph."""
        if window is not None or not self.is_drawn_whole:
            self.studio = Studio(self.graph, window, self.structure, MAPPED)
            self.layout_id = self.view_id = new_id()
