"""An answer that lists the strong bridges."""

from collections import Counter

import numpy as np

from twoec.checking.kinds.answer import TRUTH, YOURS, Answer, LessonSteps, Lines, Mistake
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, say
from twoec.structure.faults import smaller_side
from twoec.structure.paths import path_vertices, reach, tree_path

_TITLES = {
    "missing bridge": "Wrong: a strong bridge is missing",
    "false bridge": "Wrong: an edge is no strong bridge",
    "foreign edge": "Wrong: a foreign edge",
    "repeated edge": "Wrong: a strong bridge is listed twice",
}
_LEGEND = {
    "highlight": "in your list",
    "bridge": "strong bridge",
    "cut": "failed",
    "suggested": "not in the graph",
    "first": "a way round",
    "focus": "its ends",
}


class Bridges(Answer):
    name, title, holds, unit = "bridges", "The strong bridges", "edges", "strong bridges"
    form = "“u v” for each strong bridge"

    def truth(self) -> Lines:
        return [*self.graph.arcs.only(self.task.structure.strong_bridges).pairs()]

    def truth_panel(self, studio: Studio) -> Panel:
        bridges = self.task.structure.strong_bridges
        title = say(TRUTH, what=count(np.count_nonzero(bridges), "strong bridge"))
        return Panel(studio.whole, title, {"bridge": bridges})

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        if not self.mistake or self.mistake.fault != "missing bridge":
            return "ist-b", "bridges"
        forward = self.dominators.bridges()
        return "ist-b", "flow-bridges" if self._edges([self.mistake.vertices])[0] in forward else "reverse"

    def _edges(self, lines: Lines) -> np.ndarray:
        arcs = self.graph.arcs
        keys = arcs.tail.astype(np.int64) * arcs.n + arcs.head
        return np.flatnonzero(np.isin(keys, [u * arcs.n + v for u, v in lines]))

    def _first_mistake(self) -> Mistake | None:
        truth, listed = self.truth(), Counter(self.lines)
        if false := listed.keys() - set(truth):
            return Mistake("false bridge" if len(self._edges([min(false)])) else "foreign edge", min(false))
        if missing := [line for line in truth if line not in listed]:
            return Mistake("missing bridge", missing[0])
        return next((Mistake("repeated edge", line) for line, times in listed.items() if times > 1), None)

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        (u, v), words = mistake.vertices, studio.words
        names = words.pair(u, v)
        title = say(YOURS, what=count(len(self.lines), "strong bridge"))
        roles: Roles = {"highlight": self._edges(self.lines)}
        picture, witness = studio.whole, list[Panel]()
        if mistake.fault == "foreign edge":
            picture, roles["suggested"] = studio.with_edges([(u, v)] * (u != v))
            caption = say("You list {u} → {v}, which is not an edge of the graph.", **names)
            caption += say(" It has only {v} → {u}.", **names) if len(self._edges([(v, u)])) else []
        elif mistake.fault == "repeated edge":
            caption = say("You list {u} → {v} more than once, so your count is too high.", **names)
        else:
            caption, *witness = _without(studio, int(self._edges([(u, v)])[0]))
            opening = "Your list lacks" if mistake.fault == "missing bridge" else "You list"
            caption = say(opening + " {u} → {v}", **names) + caption
        panels = [Panel(picture, title, roles), self.truth_panel(studio), *witness]
        panels = [panel.marking(focus=[u, v]) for panel in panels]
        return Step(say(_TITLES[mistake.fault]), caption, panels, legend=_LEGEND)


def _without(studio: Studio, edge: int) -> tuple[Text, Panel]:
    """Whether the edge's tail still reaches its head: the end of a sentence, and its picture."""
    arcs, words = studio.arcs, studio.words
    u, v, parts = int(arcs.tail[edge]), int(arcs.head[edge]), studio.structure.strong_components.of
    names, title = words.pair(u, v), say("Without {e}", e=words.edge(edge))
    side, last_edge = reach(arcs, u, np.arange(arcs.m) != edge)
    if parts[u] != parts[v] or u == v:
        caption = say(", but it lies on no cycle of two vertices or more, so it is no [strong bridge].")
        return caption, Panel(studio.whole, title, {"cut": [edge]})
    if side[v]:
        path = tree_path(arcs, last_edge, v)
        way = words.path(path) if path[1:] else say("its parallel edge")
        caption = say(
            ", but it is no [strong bridge]: without it {u} reaches {v} by {way}.", way=way, **names
        )
        picture = studio.around(path_vertices(arcs, path)).whole
        return caption, Panel(picture, title, {"first": path, "cut": [edge]})
    cut, crosses = smaller_side(side, ~side)
    caption = say(
        ", a [strong bridge]: it is the only edge that {crosses} {cut}, so without it {u} cannot reach {v}.",
        crosses=crosses,
        cut=words.set(cut),
        **names,
    )
    return caption, Panel(studio.whole, title, {"cut": [edge]}, groups=[Group("", cut)], grouped_by="the cut")
