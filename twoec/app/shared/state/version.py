"""One version of a visitor's graph, with its title, its file, what is asked about it, and the ids that edits name."""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from twoec.drawing.scenes.words import count, vertex_count
from twoec.errors import GraphError
from twoec.formats import TablePreview, preview_table, read_bytes
from twoec.formats.own.json_question import question_of, with_question
from twoec.formats.reading import with_coordinates
from twoec.formats.readings import Options
from twoec.graph import Digraph
from twoec.solvers.request import EdgeNumbers, Request

DRAWING = "My drawing"
_EDITED = ", edited"
_SHAPING_THE_PREVIEW = ("format", "encoding", "header", "direction", "sheet")
_QUESTION = {"weight": "weight", "places": "terminals", "keep": "keep"}
_QUESTION |= {"keep_column": "keep_column", "each_scc": "each_scc", "promise": "problem"}
"""The field of `Request` for each member of a saved question."""


def new_id() -> str:
    return secrets.token_hex(6)


def new_ids(count: int) -> np.ndarray:
    """Numbers for vertices or edges, which JavaScript holds exactly and which no other graph is likely to have."""
    return secrets.randbits(52) + np.arange(count)


class Ids(NamedTuple):
    """A vertex or an edge keeps its id through every edit, while its number changes."""

    vertices: np.ndarray
    edges: np.ndarray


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
        """This file with a preview of its first rows, if it is a table."""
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
    """Names the graph's entry among the browser's recent graphs. The edits of a drawing update that entry."""
    is_edited: bool = False
    ids: Ids = None  # type: ignore[assignment]  # a graph that is opened gets new ones
    revision: str = field(default_factory=new_id)
    """Changes whenever the vertices, the edges or their data do, but not with the layout or the user's choices."""
    view_id: str = field(default_factory=new_id)
    """Versions that share this are drawn at one scale, so that going from one to another moves no vertex."""
    request: Request = Request()  # noqa: RUF009 (a tuple, so sharing it is safe)
    """What the user asks about the graph. Its `weight` is None until one is chosen, and "" to count edges."""

    def __post_init__(self) -> None:
        # A graph from a saved file or a link brings a question, which from here on only `request` holds.
        if question := question_of(self.graph):
            request = Request(**{_QUESTION[name]: value for name, value in question.items()})
            object.__setattr__(self, "request", request)
            object.__setattr__(self, "request", self.picking(self.places, self.keep))  # lists become tuples
            object.__setattr__(self, "graph", with_question(self.graph))
        if self.ids is None:
            object.__setattr__(self, "ids", Ids(new_ids(self.graph.n), new_ids(self.graph.m)))

    @property
    def size(self) -> str:
        return f"{vertex_count(self.graph.n)}, {count(self.graph.m, 'edge')}"

    @property
    def is_drawing(self) -> bool:
        return re.fullmatch(rf"{DRAWING}( \d+)?", self.title) is not None

    @property
    def is_users_work(self) -> bool:
        """Whether the graph was drawn or edited here, so that no file or seed could bring it back."""
        return self.is_drawing or self.title.endswith(_EDITED)

    @property
    def places(self) -> tuple[int, ...]:
        """The request's terminals by number, in the order in which they were chosen."""
        return tuple(map(self.graph.number, self.request.terminals or ()))

    @property
    def keep(self) -> tuple[int, ...]:
        return tuple(self.request.keep or ())

    def picking(self, places: Iterable[int], keep: Iterable[int]) -> Request:
        """The request with these vertices as its terminals, and these edges to keep."""
        terminals = tuple(self.graph.labels[v] for v in dict.fromkeys(places))
        return self.request._replace(
            terminals=terminals or None, keep=EdgeNumbers(dict.fromkeys(keep)) or None
        )

    def with_request(self, graph: Digraph) -> Digraph:
        """This version's graph, in any layout, with the request as the question that a saved graph or a link has."""
        return with_question(graph, **{name: getattr(self.request, each) for name, each in _QUESTION.items()})

    def chosen_as_in(self, other: "Version") -> "Version":
        """This version with the start and the request of another one. Vertices and edges are matched by their ids.

        A vertex or an edge that only this version has stays chosen if it was.
        """
        if not np.isin(self.ids.vertices, other.ids.vertices).any():
            return self

        def carried(side: int, chosen: tuple[int, ...], own: tuple[int, ...]) -> list[int]:
            before, after = other.ids[side], self.ids[side]
            only_here = [item for item in own if after[item] not in before]
            return only_here + [
                int(item) for each in chosen for item in np.flatnonzero(after == before[each])
            ]

        start = [*carried(0, (other.graph.start,), (self.graph.start,)), self.graph.start][0]
        version = replace(self, graph=replace(self.graph, start=start), request=other.request)
        picked = version.picking(carried(0, other.places, self.places), carried(1, other.keep, self.keep))
        return replace(version, request=picked)

    def edited_to(self, graph: Digraph, ids: Ids) -> "Version":
        graph = replace(graph, notices=())
        edited = replace(self, graph=graph, ids=ids, note="", is_edited=True, revision=new_id())
        edited = replace(edited, request=Request()).chosen_as_in(self)
        if self.is_users_work:
            return edited
        return replace(edited, title=self.title + _EDITED, record_id=new_id())
