"""What the kinds of answer share."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple

from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain, say
from twoec.graph import Digraph
from twoec.lazy import cached_property
from twoec.solvers.task import Task
from twoec.structure.dominators import Dominators, dominator_forest, flow_dominators, roots_at

Lines = list[tuple[int, ...]]
"""An answer as a program would print it, with the graph's own vertex numbers."""
YOURS, TRUTH = "Yours: {what}", "The truth: {what}"

LessonSteps = Callable[[str], Sequence[Step]]
"""Gives the steps of the lesson with this name, on the answer's graph."""


class Mistake(NamedTuple):
    fault: str
    """A few words for its kind, such as "missing bridge"."""
    vertices: tuple[int, ...] = ()
    """The edge or the pair that it is about."""


class Answer(ABC):
    """One answer on one graph. Judging it is quick; its words and pictures are made only when asked for.

    Every kind takes its structure from `task`. Only a subgraph heeds the task's problem and options.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    """What the Debug page's menu calls it."""
    form: ClassVar[str]
    """What to write, in words that follow "Write"."""
    holds: ClassVar[Literal["edges", "pairs", "parents", "graphs", "sets", "nothing"]]
    """What a line is: an edge, a vertex and its parent, a vertex and two parents, a graph's root and an edge of
    that graph, or any number of vertices."""
    unit: ClassVar[str]
    """What its score counts."""
    is_unique: ClassVar[bool] = True
    """Whether only one answer is right."""
    praise: ClassVar[str] = "These are exactly the {what} of the graph."
    legend: Mapping[str, str] = {"bridge": "strong bridge"}
    stage: str | None = None
    """The chapter of the lesson on IST-B that the mistake belongs to."""
    step_key: ClassVar[str]
    """The step of that lesson which settles any mistake, unless `lesson_step` chooses one."""

    def __init__(self, graph: Digraph, task: Task, lines: Lines) -> None:
        self.graph, self.task, self.lines = graph, task, lines
        self.notices: tuple[str, ...] = ()
        """What was assumed in reading it."""

    @classmethod  # noqa: B027 (most kinds take any digraph)
    def require_fit(cls, graph: Digraph, task: Task) -> None:
        """Raises GraphError if the graph has no answer of this kind."""

    @cached_property
    def dominators(self) -> Dominators:
        return dominator_forest(self.graph.arcs, roots_at(self.graph.start))

    @cached_property
    def mistake(self) -> Mistake | None:
        return self._first_mistake()

    @property
    def ok(self) -> bool:
        return self.mistake is None

    @property
    def has_lesson(self) -> bool:
        """Whether a step of some lesson settles its mistake."""
        return not self.ok

    @cached_property
    def reason(self) -> str:
        return plain(self.step(Studio(self.graph, structure=self.task.structure)).caption)

    def witness(self) -> dict[str, Any] | None:
        """The mistake, in labels."""
        mistake, labels = self.mistake, self.graph.labels
        return mistake and {"fault": mistake.fault, "vertices": [labels[v] for v in mistake.vertices]}

    def said(self) -> set[tuple[int, ...]]:
        """What it claims, whatever the order. Two answers that mean the same give equal sets."""
        return set(self.lines)

    def score(self) -> tuple[int, int]:
        """How many items are right, and of how many. Each false item adds one to the total."""
        mine, true = Counter(self.lines), Counter(self.truth())
        return (mine & true).total(), (mine | true).total()

    def distance(self) -> int:
        """How far it is from being right, for choosing between two readings of one text."""
        return 0 if self.ok else 1 + len(self.said() ^ set(self.truth()))

    def step(self, studio: Studio) -> Step:
        """Yours beside the truth, with the witness of the mistake if there is one."""
        if self.mistake:
            return self._wrong_step(studio.around(self.mistake.vertices), self.mistake)
        caption = say(self.praise, what=self.name)
        return Step(say("Right"), caption, self.truth_panels(studio), legend=self.legend)

    def truth_panels(self, studio: Studio) -> list[Panel]:
        """The truth, and the graph too if the truth does not show it."""
        return [self.truth_panel(studio)]

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        """The name of the lesson that settles the mistake, and the key of its step."""
        return "ist-b", self.step_key

    @abstractmethod
    def truth(self) -> Lines:
        """The right answer or, if there are several, a good one."""

    @abstractmethod
    def truth_panel(self, studio: Studio) -> Panel: ...

    @abstractmethod
    def _first_mistake(self) -> Mistake | None: ...

    @abstractmethod
    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step: ...


class FlowAnswer(Answer):
    """An answer that depends on the start, and needs only that it reaches every vertex."""

    legend: Mapping[str, str] = {}

    @classmethod
    def require_fit(cls, graph: Digraph, task: Task) -> None:
        flow_dominators(graph)
