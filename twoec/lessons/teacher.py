"""How a lesson is written: a `Teacher` begins each step as a `Draft`, and sorts the steps into chapters."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Detour, Panel, Question, Selection, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Part, Text, say

_VERTEX_SLOTS = frozenset("dqrsuvw")
_FEWEST_MENTIONS = 3
"""A step on a street map uses a letter for a junction that it names this often."""


@dataclass(eq=False, kw_only=True)
class Draft(Step):
    """A step that is written bit by bit. Its texts are templates for `words.say`, which all share its `values`."""

    studio: Studio
    values: dict[str, Any] = field(default_factory=dict)

    def let(self, **values: Text | str | int | np.integer) -> Self:
        """Give values to slots. As in the paper, a number for e is an edge, and for d, q, r, s, u, v or w a vertex."""
        words = self.studio.words
        for slot, value in values.items():
            name = words.edge if slot == "e" else words.vertex if slot in _VERTEX_SLOTS else None
            self.values[slot] = name(value) if name and isinstance(value, int | np.integer) else value
        return self

    def text(self, template: str | Text) -> Text:
        return say(template, **self.values) if isinstance(template, str) else template

    def say(self, *templates: str | Text, **values: Text | str | int | np.integer) -> Self:
        """Add to the caption."""
        self.let(**values)
        self.caption = self.caption + [part for template in templates for part in self.text(template)]
        return self

    def cite(self, source: str) -> Self:
        """Name a place in the paper that is more exact than the section of the step's line."""
        self.source = source
        return self

    def panel(
        self, title: str, edges: Mapping[str, Selection] | None = None, rest: str = "plain", **fields: Any
    ) -> Panel:
        """A panel of the whole graph, unless the `fields` name another picture."""
        return replace(Panel(self.studio.whole, self.text(title), edges or {}, rest), **fields)

    def show(self, *panels: Panel, **legend: str) -> Self:
        """Add panels, and the legend's text for some roles."""
        self.panels, self.legend = [*self.panels, *panels], {**self.legend, **legend}
        return self

    def without_example(self, template: str, *panels: Panel) -> Self:
        """End a step that has no example in this graph, and offer the sample."""
        self.offers_sample = True
        return self.say(template).show(*panels)

    def detour(self, title: str, steps: Iterable[Step]) -> Self:
        """Pass the steps as a generator, which is run only if the graph is small."""
        if self.studio.is_small and (made := list(steps)):
            self.detours = [*self.detours, Detour(title, made)]
        return self

    def ask(self, kind: str, prompt: str, hint: str, key: str = "", **about: Any) -> "Draft":
        """Add a practice question if the graph is small. It is returned as a step, which still needs its panels.

        No question on a worksheet may show another's answer. So one that shows more than the graph needs
        `on_paper_with_bare_graph`, or `gives_away` among `about`, which are the fields of its `Question`.
        """
        title, key = say("Your turn"), f"ask-{key or self.key}"
        asked = Draft(title, self.text(prompt), [], key, studio=self.studio, values=self.values)
        asked.question = Question(kind, self.text(hint), **about)
        if self.studio.is_small:
            self.practice = [*self.practice, asked]
        return asked

    def on_paper_with_bare_graph(self, prompt: str) -> None:
        """A worksheet asks this question in these words, and shows only G with the first panel's vertex roles."""
        panel = graph_panel(self.studio, **self.panels[0].vertices)
        self.on_paper = replace(self, caption=self.text(prompt), panels=[panel])


class Teacher:
    """Writes steps about one graph, seen from its start vertex. Each lesson adds its solvers' runs to this."""

    def __init__(self, studio: Studio) -> None:
        self.studio, self.start = studio, studio.graph.start
        self.arcs, self.words, self.structure = studio.arcs, studio.words, studio.structure

    def step(self, key: str, line: str, title: str, **values: Text | str | int | np.integer) -> Draft:
        """Begin a step, at a line of the pseudocode. Its slot s is the start vertex."""
        step = Draft([], [], [], key, line=line, studio=self.studio).let(s=self.start, **values)
        step.title = step.text(title)
        return step

    def in_chapters(self, chapters: Mapping[str, Iterable[Step]]) -> list[Step]:
        return [self._lettered(replace(s, chapter=name)) for name, steps in chapters.items() for s in steps]

    def _lettered(self, step: Step) -> Step:
        """On a street map, a junction's title is too long to repeat, so a step gives it once and then uses a letter.

        The vertex that the step names most often becomes s if it is the start, and otherwise x.
        """
        mentions = Counter(v for part in (*step.title, *step.caption) if (v := _vertex_of(part)) is not None)
        if not self.words.is_street_map or max(mentions.values(), default=0) < _FEWEST_MENTIONS:
            return step
        ((vertex, _),) = mentions.most_common(1)
        letter = "s" if vertex == self.start else "x"

        def shortened(text: Text) -> Text:
            return [Part(letter, part.kind, vertex) if _vertex_of(part) == vertex else part for part in text]

        opening = say("Here {letter} is {title}. ", letter=letter, title=self.words.vertex(vertex))
        step.title, step.caption = shortened(step.title), opening + shortened(step.caption)
        step.panels = [replace(panel, title=shortened(panel.title)) for panel in step.panels]
        return step


def _vertex_of(part: Part) -> int | None:
    """The vertex that a part names alone and without a star."""
    return part.vertices[0] if part.suffixes == ("",) else None
