"""An answer that gives two independent spanning trees, as each vertex's two parents. Any such pair is right."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from twoec.checking.kinds.answer import FlowAnswer, Lines, Mistake
from twoec.drawing.scenes.scene import Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.lazy import cached_property
from twoec.solvers.instance import as_mask
from twoec.stopping import checkpoint
from twoec.structure.paths import path_vertices, reach, shortest_path, tree_path

_REASONS = {
    "not one parent": "Each vertex needs one parent in each tree, and the start none. That fails at {v}.",
    "foreign edge": "You give {u} as a parent of {v}, but the graph has no edge from there to {v}.",
    "cycle": "In one of your trees, the parents of {v} lead round a cycle, and never to the start.",
    "dependent trees": "Your paths {one} and {two} both pass {u}. But {way} avoids it, so {u} does not "
    "[dominate|dominator] {v}, and the trees are not [independent].",
}
"""By the fault. A later fault may only follow from an earlier one."""


class IndependentTrees(FlowAnswer):
    name, title, holds, unit = "trees", "Two independent trees", "parents", "vertices"
    form = "“v b r” for each vertex v but the start, where b and r are its parents in the two trees"
    stage, step_key, is_unique = "Phase 1", "1R", False
    praise = "These are two [independent] spanning trees."
    legend = {"blue": "first tree", "red": "second tree", "bridge": "in both", "faint": ""}  # noqa: RUF012

    def said(self) -> set[tuple[int, ...]]:
        return set(self.lines) - {(self.graph.start,) * 3}

    def truth(self) -> Lines:
        below, tail = np.sort(self.dominators.order[1:]), self.graph.arcs.tail
        parents = tail[self.dominators.blue[below]], tail[self.dominators.red[below]]
        return list(map(tuple, np.column_stack([below, *parents]).tolist()))

    def truth_panel(self, studio: Studio) -> Panel:
        if self.ok:
            return self._panel(studio, "Yours", *self._trees)
        return self._panel(studio, "A right pair", self.dominators.blue, self.dominators.red)

    def score(self) -> tuple[int, int]:
        below = self.graph.n - 1
        return below - len({each.vertices[0] for each in self._mistakes} - {self.graph.start}), below

    def _panel(self, studio: Studio, title: str, blue: np.ndarray, red: np.ndarray) -> Panel:
        roles = {"blue": blue[blue >= 0], "red": red[red >= 0], "bridge": blue[(blue == red) & (blue >= 0)]}
        return Panel(studio.whole, say(title), roles, "faint", {"start": [self.graph.start]})

    @cached_property
    def _trees(self) -> np.ndarray:
        """For each tree, the edge into each vertex, or -1. Of parallel edges, the trees take different ones."""
        edges, trees = list(enumerate(self.graph.arcs.pairs())), np.full((2, self.graph.n), -1, np.int32)
        for i, tree in enumerate(trees):
            number = {pair: e for e, pair in (edges if i else reversed(edges))}
            for v, *parents in self.said():
                tree[v] = number.get((parents[i], v), -1)
        return trees

    @cached_property
    def _mistakes(self) -> list[Mistake]:
        """At most one for each vertex, nearest the start first."""
        arcs, start, trees = self.graph.arcs, self.graph.start, self._trees
        times, given = Counter(line[0] for line in self.said()), {line[0]: line[1:] for line in self.said()}
        in_both = np.all([reach(arcs, start, as_mask(tree[tree >= 0], arcs.m))[0] for tree in trees], axis=0)
        idom, found = self.dominators.idom.tolist(), []

        def between(v: int, tree: int) -> Iterator[int]:
            """The inner vertices of the path from d(v) to v. The rest of the path to v is d(v)'s concern."""
            end = idom[v]
            while (v := given[v][tree]) != end:
                yield v

        for v in self.dominators.order.tolist():
            checkpoint()
            if times[v] != (v != start):
                found.append(Mistake("not one parent", (v,)))
            elif v == start:
                continue
            elif trees[:, v].min() < 0:
                found.append(Mistake("foreign edge", (v, given[v][trees[:, v].argmin()])))
            elif not in_both[v]:
                found.append(Mistake("cycle", (v,)))
            elif shared := set(between(v, 0)).intersection(between(v, 1)):
                found.append(Mistake("dependent trees", (v, min(shared))))
        return found

    def _first_mistake(self) -> Mistake | None:
        return min(self._mistakes, key=lambda each: list(_REASONS).index(each.fault), default=None)

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        v, u, arcs, words = mistake.vertices[0], mistake.vertices[-1], studio.arcs, studio.words
        marks, names = {"start": [self.graph.start], "focus": [v]}, words.pair(u, v)
        panels = [self._panel(studio, "Yours", *self._trees), self.truth_panel(studio)]
        panels = [panel.but(vertices=marks) for panel in panels]
        if mistake.fault == "dependent trees":
            one, two = (tree_path(arcs, tree, v) for tree in self._trees)
            way = shortest_path(arcs, self.graph.start, v, arcs.head != u)
            names |= {"one": words.path(one), "two": words.path(two), "way": words.path(way)}
            roles: Roles = {"blue": one, "red": two, "bridge": np.intersect1d(one, two)}
            picture = studio.around([u, *path_vertices(arcs, one + two)]).whole
            both = Panel(picture, say("Your paths to {v}", **names), roles, "faint", marks)
            panels.append(both.marking(failed=[u]))
        title, legend = say("Wrong: the trees at {v}", **names), {**self.legend, "failed": "on both paths"}
        return Step(title, say(_REASONS[mistake.fault], **names), panels, legend=legend)
