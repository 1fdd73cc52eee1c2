"""An answer that gives each vertex its immediate dominator, seen from the graph's start."""

from collections import Counter
from dataclasses import replace

import numpy as np

from twoec.checking.kinds.answer import TRUTH, YOURS, FlowAnswer, Lines, Mistake
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, say
from twoec.graph import Arcs, Digraph
from twoec.kernels import Ints
from twoec.solvers.task import Task
from twoec.structure.paths import path_vertices, reach, tree_path

_LEGEND = {
    "dropped": "yours",
    "new": "the truth",
    "first": "a path from the start",
    "failed": "avoided",
    "focus": "the vertex",
}


class ImmediateDominators(FlowAnswer):
    name, title, holds = "dominators", "The immediate dominators", "pairs"
    form = "“v d” for each vertex v but the start, where d is its immediate dominator"
    stage, step_key, unit = "Dominators", "dominators", "dominators"

    @classmethod
    def require_fit(cls, graph: Digraph, task: Task) -> None:
        """Any digraph will do, as a vertex that the start does not reach has no dominator."""

    def said(self) -> set[tuple[int, ...]]:
        """Many programs make the start its own dominator, which is no mistake."""
        return set(self.lines) - {(self.graph.start, self.graph.start)}

    def truth(self) -> Lines:
        return [(v, d) for v, d in enumerate(self.dominators.idom.tolist()) if d >= 0]

    def truth_panel(self, studio: Studio) -> Panel:
        return self._tree_panel(studio, TRUTH, self.dominators.idom)

    def truth_panels(self, studio: Studio) -> list[Panel]:
        graph = Panel(studio.whole, say("The graph"), vertices={"start": [self.graph.start]})
        return [graph, self.truth_panel(studio)]

    def score(self) -> tuple[int, int]:
        true = set(self.truth())
        vertices, wrong = ({line[0] for line in lines} for lines in (self.said() | true, self.said() ^ true))
        return len(vertices - wrong), len(vertices)

    def _first_mistake(self) -> Mistake | None:
        """The mistake nearest the start, since mistakes further down the tree often only follow from it."""
        times = Counter(v for v, _ in self.said())
        if repeated := [v for v in times if times[v] > 1]:
            return Mistake("repeated vertex", (min(repeated),))
        mine, true = {v: d for v, d in self.said()}, self.dominators.idom.tolist()  # noqa: C416 (mypy needs the pairs)
        for v in [*self.dominators.order.tolist(), *sorted(mine)]:
            if v in mine and mine[v] != true[v]:
                return Mistake("wrong dominator", (v, mine[v]))
            if v not in mine and true[v] >= 0:
                return Mistake("missing vertex", (v,))
        return None

    def _tree_panel(self, studio: Studio, title: str, parent: Ints) -> Panel:
        start, child = self.graph.start, np.flatnonzero(parent >= 0).astype(np.int32)
        vertices = np.unique(np.concatenate([[start], child, parent[child]]))
        is_tree = (
            parent[start] < 0 and reach(Arcs(len(parent), parent[child], child), start)[0][vertices].all()
        )
        picture = studio.tree(vertices, vertices, parent[vertices], np.full(len(vertices), -1))
        what = "the dominator tree" if is_tree else "not a tree from the start"
        picture = picture if is_tree else replace(picture, layout="own", unframed=None)
        return Panel(picture, say(title, what=what), vertices={"start": [start]})

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        v, start, words = mistake.vertices[0], self.graph.start, studio.words
        mine = np.full(self.graph.n, -1, np.int32)
        for child, parent in self.lines:
            mine[child] = -1 if child == parent else parent
        caption, panel = self._why(studio, mistake)
        yours, truth = self._tree_panel(studio, YOURS, mine), self.truth_panel(studio)
        panels = [yours.but(edges={"dropped": [v]}), truth.but(edges={"new": [v]}), panel]
        panels = [each.marking(start=[start], focus=[v]) for each in panels]
        return Step(say("Wrong: the dominator of {v}", v=words.vertex(v)), caption, panels, legend=_LEGEND)

    def _why(self, studio: Studio, mistake: Mistake) -> tuple[Text, Panel]:
        v, d, start = mistake.vertices[0], mistake.vertices[-1], self.graph.start
        arcs, words, true = studio.arcs, studio.words, int(self.dominators.idom[v])
        shown = {"v": v, "d": d, "s": start, "true": max(true, 0)}
        names = {name: words.vertex(vertex) for name, vertex in shown.items()}
        panel = Panel(studio.whole, say("The graph, from {s}", **names))
        claim = {
            "repeated vertex": "You give {v} more than one immediate dominator. ",
            "missing vertex": "You give {v} no immediate dominator. ",
        }.get(mistake.fault, "You give {d} as the immediate dominator of {v}. ")
        if true < 0:
            why = "But the start has none." if v == start else "But the start, {s}, does not reach {v}."
            return say(claim + why, **names), panel
        if d not in (v, start):
            reached, last_edge = reach(arcs, start, (arcs.tail != d) & (arcs.head != d))
            if reached[v]:
                path = tree_path(arcs, last_edge, v)
                why = "But the path {path} avoids {d}, so {d} does not [dominate|dominator] {v}. The truth is {true}."
                picture = studio.around([d, *path_vertices(arcs, path)]).whole
                title = say("A path that avoids {d}", **names)
                panel = Panel(picture, title, {"first": path}, vertices={"failed": [d]})
                return say(claim + why, path=words.path(path), **names), panel
        if true == start:
            why = "It is the start, {s}: no other vertex lies on every path to {v}."
            return say(claim + why, **names), panel
        touching = (arcs.tail == true) | (arcs.head == true)
        lost = ~reach(arcs, start, ~touching)[0] & (self.dominators.idom >= 0) & (np.arange(arcs.n) != true)
        why = (
            "It is {true}, the last vertex that every path from {s} to {v} passes through."
            if d == v
            else "But {true} is closer: every path from {d} to {v} passes through it."
        )
        roles = {"failed": np.array([true]), "lost": lost}
        panel = Panel(studio.around([v, true]).whole, say("Without {true}", **names), vertices=roles)
        return say(claim + why, **names), panel
