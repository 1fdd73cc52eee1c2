"""One visitor: their document, what they have chosen, and what is being worked out for them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from twoec.app.shared.server import given, seats
from twoec.app.shared.state.document import Document
from twoec.app.shared.state.version import OpenedFile, Version, new_id
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.work import progress
from twoec.app.shared.work.jobs import Jobs
from twoec.errors import GraphError
from twoec.formats.own.samples import samples
from twoec.formats.readings import Options, Reading
from twoec.graph import Columns, Digraph
from twoec.solvers.request import Request


class Packed(NamedTuple):
    """The graph as text. Either is empty if the graph is too large for that use."""

    whole: str
    """For the browser's storage."""
    for_link: str
    """The same or, where that would make a link too long, the graph with fewer columns."""


@dataclass
class Upload:
    """A file that is being read, or that could not be. Once it is read, it belongs to the document."""

    file: OpenedFile
    error: str = ""
    offers: dict[Reading, str] = field(default_factory=dict)
    """The readings to choose among, each with a glimpse of its graph."""


class Visitor:
    def __init__(self, first: Version) -> None:
        self.document = Document(first)
        self.choices: dict[str, str] = {}
        """The values of the pages' choices, as texts; see `widgets/choice.py`."""
        self.selection: dict[str, str] = {}
        """The same for choices that name vertices or edges. A new revision of the graph empties it."""
        self.space = Workspace(first.graph, first.view_id)
        self.packed: Packed | None = None
        """None until the current revision has been packed."""
        self.upload: Upload | None = None
        self.uploader_id = new_id()
        """Change this to empty the file uploader."""
        self.files: dict[str, list[OpenedFile]] = {}
        """What was uploaded on the pages, by the uploader's label; see `widgets/uploads.py`."""
        self.readings, self.hunts, self.experiments = Jobs(), Jobs(), Jobs()
        """Work that does not depend on the current graph, and so outlives it."""
        self._coming: tuple[str, Callable[[], Digraph]] | None = None

    def begin_with(self, version: Version, history: Sequence[Version] = ()) -> None:
        """Start a new history, for a link's graph or a restored tab. No undo leads back to the first sample."""
        self.document = Document(version, history=history)
        self._start_afresh()

    def open(self, version: Version) -> None:
        with self.editing() as document:
            document.step_to(version)
            document.refused = None
        if not self.upload or self.upload.error:
            self.uploader_id = new_id()
        self.upload = None
        self.readings.cancel()

    def read_again(self, file: OpenedFile, options: Options) -> None:
        """Have the sidebar read the file with these options, on the next run."""
        self.upload = Upload(replace(file, options=options))

    def open_later(self, title: str, make: Callable[[], Digraph]) -> None:
        """Open a graph that may take long to make. `finish_opening` makes it, in the background."""
        self._coming = title, make

    def finish_opening(self) -> None:
        if not self._coming:
            return
        title, make = self._coming
        try:
            self.open(Version(progress.result(self.space.chores, make, "Making the graph", make), title))
        except GraphError:
            self._coming = None
            raise
        st.rerun()

    @contextmanager
    def editing(self) -> Iterator[Document]:
        """Yields the document, to be changed. The picture then stays as it was, apart from the change."""
        document, space = self.document, self.space
        if space.is_small:
            document.amend(positions=space.whole_placement.points, floating=space.whole_placement.floating)
        before = document.current
        yield document
        if (now := document.current).revision != before.revision:
            self._start_afresh()
        elif now is not before:
            space.studio.graph = now.graph
            space.lay_out(now.view_id)

    def add_edges(self, ends: np.ndarray, columns: Columns | None = None) -> None:
        with self.editing() as document:
            document.add_edges(ends, columns)

    def start_from(self, start: int) -> None:
        """What has been worked out about the graph stays, unless it depends on the start vertex."""
        self.document.amend(start=start)
        self.space.studio.graph = self.document.graph

    @property
    def request(self) -> Request:
        return self.document.current.request

    def ask(self, **changes: Any) -> None:
        self.document.ask(self.request._replace(**changes))

    def _start_afresh(self) -> None:
        for queue in (self.space.solver_jobs, self.space.recordings, self.space.chores):
            queue.cancel()
        self.space, self.selection = Workspace(self.document.graph, self.document.current.view_id), {}
        self.packed = self._coming = None


def sample_version(title: str) -> Version:
    sample = samples()[title]
    return Version(sample.graph, title, sample.lesson)


def adopt(token: str) -> bool:
    """Go on as the visitor that this tab was in its former session, if the server still has that visitor."""
    if not (seat := seats.take_over(token)) or not seat.visitor:
        return False
    st.session_state.visitor = seat.visitor
    # A reloaded page counts its time from zero again.
    seat.visitor.space.last_click = 0.0
    return True


def current() -> Visitor:
    if "visitor" not in st.session_state:
        first = Version(*given.OPENING[0]) if given.OPENING else sample_version(next(iter(samples())))
        st.session_state.visitor = seats.current().visitor = Visitor(first)
    return st.session_state.visitor  # type: ignore[no-any-return]
