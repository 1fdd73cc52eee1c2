"""A visitor's document: one list of versions of their graph, and a cursor. It does not use Streamlit.

Every change is one step in that list, whether it comes from the canvas, the edge list, a button or a file. The
browser sends its changes as numbered operations, again and again until they are confirmed, and the document applies
each once. player/editor/sketch.js lists them. The start vertex and the request are no steps: they follow
their vertices and edges through an undo.
"""

import itertools
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from twoec.app.shared.state import retyping
from twoec.app.shared.state.patches import patched
from twoec.app.shared.state.version import DRAWING, Ids, Version, new_id, new_ids
from twoec.drawing.render.payload import Json
from twoec.drawing.scenes.studio import EDITABLE
from twoec.errors import GraphError
from twoec.graph import Columns, Digraph
from twoec.graph.changes import with_edges
from twoec.graph.earth import with_places_as_columns
from twoec.solvers.request import Request

MOST_VERSIONS, _MOST_EDGES_KEPT, _MOST_LISTINGS = 200, 2_000_000, 20
_TOO_OBVIOUS = re.compile(r"data: 'weight'\.|only one label")
"""The reader's notices on what the edge list itself shows."""


class Document:
    def __init__(self, version: Version, history: Sequence[Version] = ()) -> None:
        """`history` has the versions to undo and redo to, if any, and `version` among them."""
        self._versions = [*history] or [version]
        self._cursor = self._versions.index(version)
        self.applied = 0
        """The number of the browser's latest operation."""
        self.remarks: dict[str, Any] = {}
        """The reader's `notices` on the latest operation, or the `error` for which it was refused."""
        self.refused: Json | None = None
        """The edge list that could not be read, with its `error`. It stays through edits on the canvas."""
        self._listings: dict[str, retyping.Listing] = {}
        if EDITABLE.holds(version.graph):
            self.listing()  # after a restart, the browser may send an edit of this listing

    @property
    def current(self) -> Version:
        return self._versions[self._cursor]

    @property
    def graph(self) -> Digraph:
        return self.current.graph

    def revisions_within(self, steps: int) -> list[str]:
        near = self._versions[max(self._cursor - steps, 0) : self._cursor + steps + 1]
        return [*dict.fromkeys(each.revision for each in near)]

    def can_travel(self, steps: int) -> bool:
        return 0 <= self._cursor + steps < len(self._versions)

    def travel(self, steps: int) -> None:
        """Undo for -1, and redo for 1."""
        if self.can_travel(steps):
            left = self.current
            self._cursor += steps
            self._versions[self._cursor] = self.current.chosen_as_in(left)

    def step_to(self, version: Version) -> None:
        self._versions[self._cursor + 1 :] = [version]
        while (
            len(self._versions) > MOST_VERSIONS
            or sum(each.graph.m for each in self._versions[:-2]) > _MOST_EDGES_KEPT
        ):
            del self._versions[0]
        self._cursor = len(self._versions) - 1

    def amend(self, **fields: Any) -> None:
        """Change these fields of the graph without a step: the start, or the layout that it was given."""
        self._versions[self._cursor] = replace(self.current, graph=replace(self.graph, **fields))

    def ask(self, request: Request) -> None:
        """Change the request, which is no step either."""
        self._versions[self._cursor] = replace(self.current, request=request)

    def add_edges(self, ends: np.ndarray, columns: Columns | None = None) -> None:
        """`columns` describe the old edges and the new. Without them, the new edges have blanks."""
        graph, (vertex_ids, edge_ids) = with_edges(self.graph, ends), self.current.ids
        ids = Ids(vertex_ids, np.append(edge_ids, new_ids(len(ends))))
        self.step_to(self.current.edited_to(replace(graph, edge_columns=columns or graph.edge_columns), ids))

    def listing(self) -> tuple[str, retyping.Listing]:
        """The edge list to show, and the key by which an operation names it as the text that the user began from."""
        key = self.current.revision
        self._remember(key, self._listings.get(key) or retyping.listing_of(self.current))
        return key, self._listings[key]

    def _remember(self, key: str, listing: retyping.Listing) -> None:
        self._listings.pop(key, None)
        self._listings = dict([*self._listings.items(), (key, listing)][-_MOST_LISTINGS:])

    def apply(self, operations: Iterable[Json]) -> None:
        for operation in operations:
            if operation["number"] > self.applied:
                self.applied, self.remarks = operation["number"], {}
                try:
                    self._apply(operation)
                except GraphError as error:
                    self.remarks = {"error": str(error)}

    def _apply(self, operation: Json) -> None:
        if "travel" in operation:
            self.travel(operation["travel"])
        elif "clear" in operation:
            self.step_to(Version(Digraph.from_edges([]), DRAWING, view_id=operation["clear"]))
        elif "layout" in operation:
            graph = replace(with_places_as_columns(self.graph), positions=None, floating=None)
            self.step_to(replace(self.current, graph=graph, view_id=new_id()))
        elif "text" in operation:
            self._retype(operation)
        elif (version := patched(self.current, operation)) is not self.current:
            self.step_to(version)

    def _retype(self, operation: Json) -> None:
        """The user may type on before the answer comes, so the text is remembered under the operation's `key`."""
        since = self._listings.get(operation["since"]) or self.listing()[1]
        self._remember(operation["key"], since)
        self.refused = None
        try:
            version, listing = retyping.retyped(self.current, since, operation["text"])
        except GraphError as error:
            self.refused = {"text": operation["text"], "key": operation["key"], "error": str(error)}
            return
        self._remember(operation["key"], listing)
        self.remarks = {"notices": [each for each in listing.graph.notices if not _TOO_OBVIOUS.search(each)]}
        if version is not self.current:
            self.step_to(version)

    def file_under(self, record_id: str, taken: Collection[str]) -> None:
        """Move to this entry of the browser's recent graphs. A drawing takes the first title that is not taken."""
        title, old_id = self.current.title, self.current.record_id
        if self.current.is_drawing and title in taken:
            titles = (f"{DRAWING} {n}".removesuffix(" 1") for n in itertools.count(1))
            title = next(each for each in titles if each not in taken)
        self._versions = [
            replace(each, title=title, record_id=record_id) if each.record_id == old_id else each
            for each in self._versions
        ]
