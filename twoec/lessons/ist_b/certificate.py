"""What the three phases share: the certificate growing beside each tree, and what breaks without a phase."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.scene import Group, Panel, Roles, Tally
from twoec.drawing.scenes.words import Text, count, say
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.teacher import Draft
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Stages, added_in_phase
from twoec.solvers.instance import as_mask
from twoec.solvers.task import Task, find_fault
from twoec.structure.paths import shortest_path

LEGEND = {"faint": "", "kept": "kept"}


class Certificate:
    """The edges that the steps so far have added. `stage` is the finished run's."""

    def __init__(self, tour: Tour, stage: Stages) -> None:
        self.tour, self.stage = tour, stage
        self.kept = np.zeros(tour.arcs.m, np.bool_)
        """Replaced as it grows, and never changed in place, because earlier panels still show it."""

    def lacks(self, edges: np.ndarray) -> np.ndarray:
        return np.unique(edges[~self.kept[edges]])

    def tree_roles(self, role: str, rows: np.ndarray, origins: np.ndarray) -> Roles:
        return {f"{role}-reused": rows[self.kept[origins]], role: rows[~self.kept[origins]]}

    def news(self, edges: np.ndarray) -> Text:
        if not len(new := self.lacks(edges)):
            return say("This adds nothing to the [certificate].")
        return say("New in the [certificate], as edges of G: {edges}.", edges=self.tour.words.edges(new))

    def tally(self) -> Tally:
        size, m = int(self.kept.sum()), self.tour.arcs.m
        return Tally(size, m, f"{size:,} of G's {count(m, 'edge')}")

    def panel(self) -> Panel:
        return Panel(self.tour.studio.whole, say("The certificate"), {"kept": self.kept}, "faint")

    def add(self, step: Draft, left: Panel, edges: np.ndarray, **legend: str) -> Draft:
        """Add the edges, and let the step show the result beside `left`."""
        new, before = self.lacks(edges), self.panel()
        self.kept = self.kept | as_mask(new, len(self.kept))
        step.added, step.tally = new.tolist(), self.tally()
        right = step.panel("The certificate", {**before.edges, "new": new}, "faint", comes_from=before)
        return step.show(left, right, **LEGEND | legend)

    def add_in_bulk(self, step: Draft, edges: np.ndarray) -> Draft:
        left = step.panel("Their trees, as edges of G", {"highlight": edges}, "faint")
        return self.add(step.say(self.news(edges)), left, edges, highlight="in one of these trees")

    def open_phase(self, step: Draft, phase: int, purpose: str) -> None:
        """Let a phase's first step begin with its purpose, and have a first detour on what breaks without it."""
        later, step.detours, step.caption = step.detours, [], say(purpose) + step.caption
        step.detour(f"What breaks without Phase {phase}?", self._without(phase))
        step.detours = [*step.detours, *later]

    def _without(self, phase: int) -> Iterator[Draft]:
        tour, mine = self.tour, added_in_phase(self.stage, phase)
        rest = (self.stage != 0) & ~mine
        step = tour.step(f"without-{phase}", f"phase{phase}", "Without Phase {phase}", phase=phase)
        step.say("Take the edges that Phase {phase} adds out of the finished certificate. ")
        edges: Roles = {"kept": rest}
        if not (fault := find_fault(Task.of(tour.structure, BLOCKS), rest)):
            text = "On this graph nothing breaks, but the algorithm cannot know that in advance."
            step.without_example(text, step.panel("Without Phase {phase}", edges, "faint"))
        else:
            u, v = fault.source, fault.target
            if fault.kind == "cut off":
                step.say("Then {u} cannot reach {v} at all.", u=u, v=v)
            else:
                text = "Then every path from {u} to {v} uses {e}, though they share a [block] of G."
                step.say(text, u=u, v=v, e=fault.kept[0])
                edges |= {"first": shortest_path(tour.arcs, u, v, rest), "bridge": fault.kept}
            left = step.panel("Without Phase {phase}", edges, "faint", vertices={"focus": [u, v]})
            step.show(left.grouped([Group("", np.flatnonzero(fault.side))], "still in reach"))
        right = step.panels[0].but(say("With it"), {"kept": rest, "new": mine}, groups=())
        legend = {"new": f"from Phase {phase}", "first": "a path", "bridge": "the weak edge"}
        yield step.show(right, focus="the pair", **LEGEND, **legend)


def outwards(rows: np.ndarray, tail: np.ndarray, head: np.ndarray) -> np.ndarray:
    """The rows of a forest, each after the one that enters its tail.

    Large ones are not animated, and stay as they are.
    """
    if len(rows) > 200:
        return rows
    depth, entering = np.zeros(len(rows), int), head[rows] == tail[rows][:, None]
    for _ in rows:
        depth = (entering * (depth + 1)).max(axis=1)
    return rows[np.argsort(depth, kind="stable")]
