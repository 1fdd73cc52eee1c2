"""Answers that sort the vertices into blocks, components, or the trees of the canonical decomposition."""

from abc import abstractmethod
from collections import Counter
from dataclasses import replace
from typing import ClassVar

import numpy as np

from twoec.checking.kinds.answer import TRUTH, YOURS, Answer, FlowAnswer, LessonSteps, Lines, Mistake
from twoec.checking.witnesses.graphs import pair_step
from twoec.drawing.scenes.scene import Group, Panel, Step
from twoec.drawing.scenes.studio import Studio, nontrivial_groups, numbered
from twoec.drawing.scenes.words import count, say
from twoec.graph import Partition
from twoec.lazy import cached_property
from twoec.problems.blocks import recorded_ist_b
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.connectivity import Round, components
from twoec.structure.faults import split_pair
from twoec.structure.paths import path_vertices, shortest_path, tree_path


class _Classes(Answer):
    holds = "sets"
    noun: ClassVar[str]
    term: ClassVar[str]
    """The noun in a caption, with its entry in the glossary."""

    @property
    @abstractmethod
    def classes(self) -> Partition: ...

    def said(self) -> set[tuple[int, ...]]:
        return {tuple(sorted(line)) for line in self.lines if len(line) > 1}

    def truth(self) -> Lines:
        return [tuple(group.tolist()) for group in self.classes.groups(min_size=2)]

    def score(self) -> tuple[int, int]:
        mine, true = self.said(), set(self.truth())
        return len(mine & true), len(mine | true)

    def truth_panel(self, studio: Studio) -> Panel:
        return self._panel(studio, TRUTH, nontrivial_groups(self.classes))

    def _panel(self, studio: Studio, title: str, groups: list[Group]) -> Panel:
        what = count(len(groups), self.noun) if groups else "only single vertices"
        return Panel(studio.whole, say(title, what=what), groups=groups, grouped_by=self.noun)

    def _first_mistake(self) -> Mistake | None:
        times = Counter(v for line in self.lines for v in line)
        if repeated := [v for v in times if times[v] > 1]:
            return Mistake("repeated vertex", (repeated[0],))
        mine = Partition(np.arange(self.graph.n, dtype=np.int32), self.graph.n)
        for line in self.said():
            mine.of[list(line)] = line[0]
        if pair := split_pair(mine, self.classes):
            return Mistake(f"false {self.noun}", pair)
        pair = split_pair(self.classes, mine)
        return pair and Mistake(f"split {self.noun}", pair)

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        # A vertex that is listed twice is drawn with its first line. The order is the truth's, so colours match.
        first_line = {v: i for i, line in reversed(list(enumerate(self.lines))) for v in line}
        lines = [sorted({v for v in line if first_line[v] == i}) for i, line in enumerate(self.lines)]
        lines = sorted((line for line in lines if len(line) > 1), key=lambda line: (-len(line), line))
        both = self._panel(studio, YOURS, numbered(list(map(np.array, lines)))), self.truth_panel(studio)
        panels = [panel.marking(focus=mistake.vertices) for panel in both]
        names = studio.words.pair(mistake.vertices[0], mistake.vertices[-1])
        if mistake.fault == "repeated vertex":
            caption = say(
                f"You list {{u}} more than once, but each vertex is in just one {self.term}.", **names
            )
            return Step(say("Wrong: a vertex is listed twice"), caption, panels, legend={"focus": "repeated"})
        if mistake.fault.startswith("false"):
            shared, claim = "no", f"in one {self.term}, but they do not share one. "
        else:
            shared, claim = "a", f"apart, but they share a {self.term}. "
        title = say(f"Wrong: {{u}} and {{v}} share {shared} {self.noun}", **names)
        witness = self._witness(studio, mistake)
        caption = say("You have {u} and {v} " + claim, **names) + witness.caption
        return replace(witness, title=title, caption=caption, panels=[*panels, *witness.panels])

    def _witness(self, studio: Studio, mistake: Mistake) -> Step:
        return pair_step(studio, mistake.vertices)


class CanonicalTrees(_Classes, FlowAnswer):
    name, title, unit = "decomposition", "The canonical decomposition", "trees"
    noun, term, form = "tree", "[tree|canonical decomposition]", "a line of vertices for each tree T(r)"
    stage, step_key, praise = "Decomposition", "cut", "This is exactly the [canonical decomposition]."

    @cached_property
    def classes(self) -> Partition:
        return Partition(canonical_decomposition(self.dominators).tree, self.graph.n)

    def _first_mistake(self) -> Mistake | None:
        """A tree that is split is reported at an edge of the dominator tree, which was cut but is no bridge."""
        mistake = super()._first_mistake()
        if not mistake or mistake.fault != "split tree":
            return mistake
        line = {v: line[0] for line in self.said() for v in line}
        edges = (
            (int(self.dominators.idom[v]), v)
            for v in self.dominators.order.tolist()
            if self.classes.of[v] != v
        )
        return Mistake(mistake.fault, next((d, v) for d, v in edges if line.get(d, d) != line.get(v, v)))

    def _witness(self, studio: Studio, mistake: Mistake) -> Step:
        arcs, words, start, trees = studio.arcs, studio.words, self.graph.start, self.dominators
        depth = canonical_decomposition(trees).depth
        u, v = sorted(mistake.vertices, key=depth.__getitem__)
        if mistake.fault == "split tree":
            one, two = (tree_path(arcs, tree, v) for tree in (trees.blue, trees.red))
            roles, names = {"first": one, "second": two}, {"one": words.path(one), "two": words.path(two)}
            why = "{u} is the immediate dominator of {v}, and no [bridge] enters {v}: "
            why += "{one} and {two} arrive by different edges."
        else:
            bridge = int(trees.blue[self.classes.of[v]])
            one = shortest_path(arcs, start, u, np.arange(arcs.m) != bridge)
            roles, names = (
                {"first": one, "bridge": [bridge]},
                {"e": words.edge(bridge), "one": words.path(one) if one else []},
            )
            why = "Every path from the start to {v} uses the [bridge] {e}, but "
            why += "{one} reaches {u} without it." if one else "{u} is the start itself."
        shown = [edge for path in roles.values() for edge in path]
        picture, marks = studio.around(path_vertices(arcs, shown)).whole, {"start": [start], "focus": [u, v]}
        panel = Panel(picture, say("From the start"), roles, vertices=marks)
        return Step([], say(why, **names, **words.pair(u, v)), [panel])


class Blocks(_Classes):
    name, title, noun, term, unit = "blocks", "The blocks", "block", "[block]", "blocks"
    form = "a line of vertices for each block"

    @property
    def classes(self) -> Partition:
        return self.task.structure.blocks

    @cached_property
    def stage(self) -> str | None:  # type: ignore[override]
        if self.task.structure.strong_components.limit > 1:
            return None
        return "Decomposition" if self.lesson_step(lambda _: ())[1] == "cut" else "Second level"

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        """The step at which the algorithm parts the pair, or finds that it stays together."""
        if not self.mistake or len(self.mistake.vertices) < 2:
            return "ist-b", "blocks"
        trace = recorded_ist_b(self.graph.arcs, self.graph.start).trace
        pair = list(self.mistake.vertices)
        (r, other_r), (q, other_q) = (level.decomposition.tree[pair] for level in (trace.first, trace.second))
        if r != other_r:
            return "ist-b", "cut"
        if q != other_q or q == r:
            return "ist-b", f"reverse-{r}"
        return "ist-b", f"second-{r}-{trace.first.named_after[q]}-pieces"


class Components(_Classes):
    name, title, noun, term, unit = "components", "The components", "component", "[component]", "components"
    form = "a line of vertices for each component"

    @property
    def classes(self) -> Partition:
        return self.task.structure.components

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        """The round that sets aside one of a pair that the answer has together, or else the result."""
        if self.mistake and self.mistake.fault == "false component":
            rounds: list[Round] = []
            components(self.graph.arcs, rounds)
            pair = self.mistake.vertices
            number = 1 + sum(bool(np.isin(pair, each.vertices).all()) for each in rounds)
            keys = {step.key for step in steps_of("components")}
            has_single = not self.classes.nontrivial()[list(pair)].all()
            if has_single and f"aside-{number}" in keys:
                return "components", f"aside-{number}"
        return "components", "found"
