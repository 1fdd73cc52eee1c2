"""A visitor's document: the graph, its title, the file that it came from, and its earlier versions.

The canvas keeps the undo list, as sketches that hold no columns. Each sketch names a *base*, a version that
the document remembers, and says which vertex and edge of that base each of its own came from. So an undo
brings a deleted street back with its name, and a drawing back with its title.
"""

import itertools
import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats import TablePreview, preview_table, read_bytes
from twoec.formats.reading import with_coordinates
from twoec.formats.readings import Options
from twoec.graph import Columns, Digraph
from twoec.graph.changes import matched, with_edges
from twoec.graph.question import Question
from twoec.kernels import Mask
from twoec.scenes.studio import EDITABLE
from twoec.scenes.words import count, vertex_count
from twoec.ui.state.retyping import Typing, retyped

DRAWING = "My drawing"
_EDITED = ", edited"
MOST_BASES = 60
_SHAPING_THE_PREVIEW = ("format", "encoding", "header", "direction", "sheet")


def new_id() -> str:
    return secrets.token_hex(6)


@dataclass(frozen=True, eq=False)
class OpenedFile:
    name: str
    data: bytes = field(repr=False)
    options: Options = Options()  # noqa: RUF009 (a tuple, so sharing it is safe)
    preview: TablePreview | None = None
    vertex_table: "OpenedFile | None" = None
    """The file that was opened after this one, to place and name its vertices."""
    id: str = field(default_factory=new_id)

    def read(self) -> Digraph:
        graph = read_bytes(self.data, self.name, **self.options._asdict())
        if table := self.vertex_table:
            try:
                return with_coordinates(graph, table.data, table.name)
            except GraphError as error:
                return replace(graph, notices=(*graph.notices, f"{table.name} no longer applies. {error}"))
        return graph

    def previewed(self) -> "OpenedFile":
        """With its first rows, if it is a table."""
        options = {name: getattr(self.options, name) for name in _SHAPING_THE_PREVIEW}
        return replace(self, preview=preview_table(self.data, self.name, **options))


@dataclass(frozen=True, eq=False)
class Version:
    graph: Digraph
    title: str
    note: str = ""
    """What a sample is meant to show."""
    file: OpenedFile | None = None
    record_id: str = field(default_factory=new_id)
    """Names its entry among the browser's recent graphs. The edits of a drawing update that entry."""
    is_edited: bool = False

    @property
    def size(self) -> str:
        return f"{vertex_count(self.graph.n)}, {count(self.graph.m, 'edge')}"

    @property
    def is_drawing(self) -> bool:
        return re.fullmatch(rf"{DRAWING}( \d+)?", self.title) is not None

    @property
    def is_users_work(self) -> bool:
        """Drawn or edited here, so that no file or seed could bring it back."""
        return self.is_drawing or self.title.endswith(_EDITED)

    def edited_to(self, graph: Digraph) -> "Version":
        edited = replace(self, graph=replace(graph, notices=()), note="", is_edited=True)
        if self.is_users_work:
            return edited
        return replace(edited, title=self.title + _EDITED, record_id=self.record_id + _EDITED)


class Refused(NamedTuple):
    typing: Typing
    error: str


class Sketch(NamedTuple):
    """A graph as the canvas holds it: no columns, but the origin of each vertex and edge, or -1 if it is new."""

    graph: Digraph
    base_id: str
    vertex_origins: np.ndarray
    edge_origins: np.ndarray

    @classmethod
    def of_base(cls, graph: Digraph, base_id: str) -> "Sketch":
        return cls(graph, base_id, np.arange(graph.n), np.arange(graph.m))

    def differs_only_in_layout(self, other: "Sketch") -> bool:
        def content(sketch: Sketch) -> tuple[object, ...]:
            graph, numbers = sketch.graph, (*sketch.graph.arcs[1:], *sketch[2:])
            names = [(str(label), graph.name(v)) for v, label in enumerate(graph.labels)]
            return sketch.base_id, names, [array.tolist() for array in numbers]

        return content(self) == content(other)


class Document:
    def __init__(self, version: Version) -> None:
        self._bases: dict[str, Version] = {}
        self.open(version)

    @property
    def graph(self) -> Digraph:
        return self.current.graph

    @property
    def title(self) -> str:
        return self.current.title

    @property
    def sketch(self) -> Sketch:
        if self._origins is None:
            return Sketch.of_base(self.graph, self.base_id)
        return Sketch(self.graph, self.base_id, *self._origins)

    @property
    def is_base(self) -> bool:
        """Whether the graph still has just the vertices and edges of its base."""
        return self._origins is None

    def open(self, version: Version) -> None:
        """Make this the current version, and the base of the sketches that follow."""
        self._show(version, new_id(), None)
        self.refused: Refused | None = None
        """Text in the edge list that could not be read. It stays through edits on the canvas."""
        self._latest_typing: tuple[str, Typing] | None = None
        """The text that made this base, and the base that it replaced."""
        self.remember(self.base_id, version)

    def remember(self, base_id: str, version: Version) -> None:
        """Only a graph that the canvas can edit is ever returned to by an undo."""
        if EDITABLE.holds(version.graph):
            self._bases[base_id] = version
            self._bases = dict(list(self._bases.items())[-MOST_BASES:])

    def _show(self, version: Version, base_id: str, origins: tuple[np.ndarray, np.ndarray] | None) -> None:
        self.current, self.base_id, self._origins = version, base_id, origins
        self.revision = new_id()
        """Changes whenever the vertices or the edges do, but not with the layout or the start vertex."""

    def set_start(self, start: int) -> None:
        self.current = replace(self.current, graph=replace(self.graph, start=start))

    def ask(self, question: Question) -> None:
        """The base learns the question too, so that an undo brings a deleted place back as a place."""
        self.current = replace(self.current, graph=replace(self.graph, question=question))
        if base := self._bases.get(self.base_id):
            sizes = base.graph.n, base.graph.m
            now = (_inverse(origins, size) for origins, size in zip(self.sketch[2:], sizes, strict=True))
            self._bases[self.base_id] = replace(base, graph=_asked_as(self.graph, base.graph, *now))

    def place(self, positions: np.ndarray | None, floating: Mask | None) -> None:
        self.current = replace(
            self.current, graph=replace(self.graph, positions=positions, floating=floating)
        )

    def add_edges(self, ends: np.ndarray, columns: Columns | None = None) -> None:
        """`columns` describe the old edges and the new. Without them, the new edges have blanks."""
        refused, graph = self.refused, with_edges(self.graph, ends)
        self.open(self.current.edited_to(replace(graph, edge_columns=columns or graph.edge_columns)))
        self.refused = refused

    def draw(self, sketch: Sketch, seen_base_id: str = "") -> None:
        """Take an edit, an undo or a redo from the canvas, which was showing the base `seen_base_id`."""
        crossed, refused = self._latest_typing, self.refused
        self._take(sketch)
        self.refused = refused
        # The user typed, and drew before the canvas had shown what they typed. Both changes count.
        if crossed and crossed[0] == seen_base_id:
            self.retype(crossed[1])
            self._latest_typing = crossed

    def _take(self, sketch: Sketch) -> None:
        drawn, base_id, vertex_origins, edge_origins = sketch
        if sketch.differs_only_in_layout(self.sketch):
            self.place(drawn.positions, drawn.floating)
            return
        if base_id not in self._bases and (vertex_origins < 0).all():
            self.remember(base_id, Version(Digraph.from_edges([]), DRAWING))
        base = self._bases.get(base_id)
        if not base or (vertex_origins >= base.graph.n).any() or (edge_origins >= base.graph.m).any():
            # The base is forgotten, so the labels are all that there is to go by.
            self.open(self.current.edited_to(_with_columns(drawn, self.graph, *matched(self.graph, drawn))))
            return
        graph = _with_columns(drawn, base.graph, vertex_origins, edge_origins)
        if base.record_id.removesuffix(_EDITED) == self.current.record_id.removesuffix(_EDITED):
            graph = _asked_as(self.graph, graph, *self._unknown_to_base(sketch))
        if sketch.differs_only_in_layout(Sketch.of_base(base.graph, base_id)):
            self._show(replace(base, graph=replace(graph, notices=base.graph.notices)), base_id, None)
        else:
            self._show(base.edited_to(graph), base_id, (vertex_origins, edge_origins))

    def _unknown_to_base(self, sketch: Sketch) -> list[np.ndarray]:
        """The current number of each of the sketch's vertices and edges, or -1 where its base knows better."""
        now, question = self.sketch, self.graph.question
        is_same_base = now.base_id == sketch.base_id
        if is_same_base and all(map(np.array_equal, now[2:], sketch[2:])):
            return [np.arange(len(origins)) for origins in sketch[2:]]
        if is_same_base and not (question.places or question.keep):
            return [np.full(len(origins), -1) for origins in sketch[2:]]
        found = zip(matched(self.graph, sketch.graph), sketch[2:], strict=True)
        return [np.where(is_same_base & (origins >= 0), -1, numbers) for numbers, origins in found]

    def retype(self, typing: Typing) -> tuple[str, ...]:
        """Take the edge list as the user has changed it, and return the reader's notices.

        Text that is no edge list leaves the graph as it was, and is kept in `refused`.
        """
        try:
            graph, is_another, notices = retyped(self.graph, typing)
        except GraphError as error:
            self.refused = Refused(typing, str(error))
            return ()
        unseen = self.base_id, typing
        self.open(Version(graph, DRAWING) if is_another else self.current.edited_to(graph))
        self._latest_typing = unseen
        return notices

    def rename_drawing(self, taken: Collection[str]) -> None:
        """Give a drawing the first of the titles "My drawing", "My drawing 2" and so on that is not taken."""
        if not self.current.is_drawing:
            return
        title = next(
            each for n in itertools.count(1) if (each := f"{DRAWING} {n}".removesuffix(" 1")) not in taken
        )
        for base_id, version in self._bases.items():
            if version.record_id == self.current.record_id:
                self._bases[base_id] = replace(version, title=title)
        self.current = replace(self.current, title=title)


def _inverse(origins: np.ndarray, size: int) -> np.ndarray:
    """For each of `size` old vertices or edges, its new number, or -1 if it is gone."""
    numbers = np.full(size, -1)
    numbers[origins[origins >= 0]] = np.flatnonzero(origins >= 0)
    return numbers


def _asked_as(
    source: Digraph, graph: Digraph, vertex_origins: np.ndarray, edge_origins: np.ndarray
) -> Digraph:
    """The graph with the question of `source`. What has no origin in `source` stays chosen if it was."""
    question, own = (
        source.question.following(source.n, source.m, vertex_origins, edge_origins),
        graph.question,
    )
    places = (*(v for v in own.places if vertex_origins[v] < 0), *question.places)
    keep = (*(e for e in own.keep if edge_origins[e] < 0), *question.keep)
    return replace(graph, question=question._replace(places=places, keep=keep))


def _with_columns(
    drawn: Digraph, base: Digraph, vertex_origins: np.ndarray, edge_origins: np.ndarray
) -> Digraph:
    """The drawn graph, with the data that its vertices and edges have in `base`."""
    graph = base.rebuilt(drawn.labels, drawn.arcs, vertex_origins, edge_origins)
    return replace(
        graph, names=drawn.names, positions=drawn.positions, floating=drawn.floating, start=drawn.start
    )
