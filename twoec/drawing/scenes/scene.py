"""The scene model: a deck of steps, each a caption and some panels, each panel a styled picture.

Every picture uses the graph's own vertex numbers: a contracted vertex has the number of the vertex that it is
named after. Every drawn edge records which edge of the graph it stands for. So pointing at a vertex or edge in
one panel can light it up in all. A role says what a vertex or edge means at this step; `render.palette` decides
how each role looks.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from twoec.drawing.scenes.words import Text
from twoec.graph import Digraph
from twoec.stopping import checkpoint

Selection = np.ndarray | Sequence[int]
"""Some vertices or edges: either their numbers, or a boolean mask."""
Roles = dict[str, Selection]


@dataclass(frozen=True, eq=False)
class Picture:
    vertices: np.ndarray
    rows: np.ndarray
    """Each edge's index in the array that the picture was taken from. A panel's roles refer to edges by it."""
    tail: np.ndarray
    head: np.ndarray
    origin: np.ndarray
    """For each drawn edge, the edge of the graph that it stands for, or -1 if there is none."""
    shortcut: np.ndarray
    layout: Literal["shared", "tree", "own"] = "shared"
    stands_for: np.ndarray | None = None
    """For each vertex of the graph, the vertex of this picture that it was contracted into."""
    suffixes: Mapping[int, str] = field(default_factory=dict)
    """Text to show after the name of a vertex that stands for several. A vertex that the graph lacks is numbered
    from n on, and this is all its name."""
    left_out: int = 0
    """How many vertices are not drawn because the graph is too large."""
    unframed: "Picture | None" = None
    """The whole picture, including the vertices that are left out of this one."""


class Group(NamedTuple):
    tag: str | Text
    vertices: np.ndarray
    grey: bool = False
    shift: int = 0
    """Groups take the palette's colours in turn. With this they begin further on, so as not to look like blocks."""


@dataclass(frozen=True, eq=False)
class Panel:
    picture: Picture
    title: Text
    edges: Mapping[str, Selection] = field(default_factory=dict)
    """The picture's `rows` that have each role. An edge gets the last role that lists it, or else `rest`."""
    rest: str = "plain"
    vertices: Mapping[str, Selection] = field(default_factory=dict)
    """The vertices that have each role. A vertex may have several roles."""
    groups: Sequence[Group] = ()
    grouped_by: str = ""
    edge_tags: Mapping[int, str] = field(default_factory=dict)
    vertex_tags: Mapping[int, str] = field(default_factory=dict)
    comes_from: "Panel | None" = None
    """The panel that the step's animation starts from. By default, the one in this place at the step before."""
    growth: Sequence[int] | np.ndarray = ()
    """The `rows` of edges that the animation reveals one by one, in this order."""

    def but(
        self,
        title: Text | None = None,
        edges: Mapping[str, Selection] | None = None,
        rest: str = "",
        **fields: Any,
    ) -> "Panel":
        """A copy, in which whatever is given has changed."""
        title, edges = self.title if title is None else title, self.edges if edges is None else edges
        return replace(self, title=title, edges=edges, rest=rest or self.rest, **fields)

    def marking(self, **vertices: Selection) -> "Panel":
        """A copy in which these vertices have their roles too."""
        return replace(self, vertices={**self.vertices, **vertices})

    def grouped(self, groups: Sequence[Group], by: str) -> "Panel":
        return replace(self, groups=groups, grouped_by=by)


class Question(NamedTuple):
    """A practice question, answered by clicks on the step's first panel.

    marking.js and claims.js in player/lesson/ list the kinds of question, and mark the answers.
    """

    kind: str
    hint: Text
    source: int = -1
    target: int = -1
    given: Selection = ()
    """Edges of the graph that the question starts from."""
    example: Selection = ()
    """One whole right answer, for a question whose answer the player cannot find by trying each click alone."""
    edge: int = -1
    """The edge of the graph that the question is about."""
    gives_away: bool = False
    """Whether it cannot be asked without showing another question's answer. A worksheet then leaves it out."""


class Detour(NamedTuple):
    title: str
    steps: "Sequence[Step]"


class Table(NamedTuple):
    title: str
    rows: Sequence[Sequence[str]]
    """The first row names the columns, and the first cell of each other row names that row."""


class Tally(NamedTuple):
    value: int
    limit: int
    text: str


@dataclass(eq=False)
class Step:
    title: Text
    caption: Text
    panels: Sequence[Panel]
    key: str = ""
    """Names the step. Switching to another track opens the step that has the same key."""
    chapter: str = ""
    line: str = ""
    """The key of the current line of pseudocode."""
    source: str = ""
    """Where the paper has this step, such as "Lemma 3.1". By default, where the deck says that it has the `line`."""
    legend: Mapping[str, str] = field(default_factory=dict)
    """The legend's text for some roles, in place of the palette's. An empty text hides the role there."""
    added: Sequence[int] = ()
    removed: Sequence[int] = ()
    tally: Tally | None = None
    detours: Sequence[Detour] = ()
    practice: "Sequence[Step]" = ()
    """Asked before this step, when Practice is on."""
    question: Question | None = None
    on_paper: "Step | None" = None
    """The question as a worksheet asks it, if this step shows another question's answer."""
    absorbs: tuple[str, ...] = ()
    """Prefixes of keys. A link to a step that has such a key, but is not in the deck, opens this step instead."""
    offers_sample: bool = False
    """Whether to offer a sample graph, because this graph has no example of what the step is about."""
    subject: Selection | None = None
    """The vertices that a large picture moves to. With None the player takes what the caption names and the
    panels stress; with no vertices it stays on the whole."""
    table: "Table | None" = None
    """Shown beside the panels."""

    def __post_init__(self) -> None:
        checkpoint()  # a deck of a large graph takes long to build

    def named(self) -> list[int]:
        """The vertices that the step's caption and titles mention."""
        texts = (self.caption, self.title, *(panel.title for panel in self.panels))
        return [v for text in texts for part in text for v in part.vertices]


class Track(NamedTuple):
    title: str
    steps: Sequence[Step]


@dataclass(frozen=True, eq=False)
class Deck:
    graph: Digraph
    tracks: Sequence[Track]
    """Alternative runs that the player can switch between."""
    pseudocode: Mapping[str, str] = field(default_factory=dict)
    lesson: str = ""
    """The name of the lesson that the deck is. The player keeps each lesson's answers apart."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """The section of the paper for each line of pseudocode."""
    title: str = ""
    """The lesson's, for the head of a handout."""


def still(graph: Digraph, step: Step) -> Deck:
    """A deck of one step."""
    return Deck(graph, [Track("", [step])])


def numbers(selection: Selection) -> np.ndarray:
    array = np.asarray(selection)
    return np.flatnonzero(array) if array.dtype == np.bool_ else array.astype(np.int64)
