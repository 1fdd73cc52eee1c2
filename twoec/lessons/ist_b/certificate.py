"""What the three phases share: the certificate growing beside each tree, and what breaks without a phase."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.scene import Detour, Group, Panel, Roles, Step, Tally
from twoec.drawing.scenes.words import Text, count, say
from twoec.kernels import Mask
from twoec.lessons.ist_b.levels import Tour
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Stage, Stages
from twoec.solvers.task import Task, find_fault
from twoec.structure.paths import reach, tree_path

LEGEND = {"faint": "", "kept": "kept"}


class Certificate:
    """The edges that the steps so far have added. `stage` is the finished run's."""

    def __init__(self, tour: Tour, stage: Stages) -> None:
        self.studio, self.stage = tour.studio, stage
        self.kept = np.zeros(self.studio.arcs.m, np.bool_)

    def aside(self) -> "Certificate":
        """A copy for a detour, whose steps must add nothing to this certificate."""
        other = copy.copy(self)
        other.kept = self.kept.copy()
        return other

    def of_phase(self, phase: int) -> Mask:
        return np.isin(self.stage, [stage for stage in Stage if stage.name.startswith(f"PHASE_{phase}")])

    def lacks(self, edges: np.ndarray) -> np.ndarray:
        return np.unique(edges[~self.kept[edges]])

    def tree_roles(self, role: str, rows: np.ndarray, origins: np.ndarray) -> Roles:
        return {f"{role}-reused": rows[self.kept[origins]], role: rows[~self.kept[origins]]}

    def news(self, edges: np.ndarray) -> Text:
        if not len(new := self.lacks(edges)):
            return say("This adds nothing to the [certificate].")
        return say("New in the [certificate], as edges of G: {edges}.", edges=self.studio.words.edges(new))

    def tally(self) -> Tally:
        size, m = int(self.kept.sum()), self.studio.arcs.m
        return Tally(size, m, f"{size:,} of G's {count(m, 'edge')}")

    def panel(self) -> Panel:
        return Panel(self.studio.whole, say("The certificate"), {"kept": self.kept.copy()}, "faint")

    def step(
        self,
        title: Text,
        caption: Text,
        left: Panel,
        edges: np.ndarray,
        key: str,
        line: str,
        legend: Mapping[str, str] | None = None,
    ) -> Step:
        """Add the edges, and show the result beside `left`."""
        new, before = self.lacks(edges), self.panel()
        self.kept[new] = True
        right = replace(before, edges={**before.edges, "new": new}, comes_from=before)
        wording = {**LEGEND, **(legend or {})}
        return Step(
            title,
            caption,
            [left, right],
            key,
            line=line,
            legend=wording,
            added=new.tolist(),
            tally=self.tally(),
        )

    def what_breaks_without(self, phase: int) -> list[Detour]:
        return self.studio.detour(f"What breaks without Phase {phase}?", self._without(phase))

    def _without(self, phase: int) -> Iterator[Step]:
        studio, words = self.studio, self.studio.words
        mine = self.of_phase(phase)
        rest = (self.stage != 0) & ~mine
        fault = find_fault(Task.of(studio.structure, BLOCKS), rest)
        caption = say("Take the edges that Phase {phase} adds out of the finished certificate. ", phase=phase)
        left = Panel(studio.whole, say("Without Phase {phase}", phase=phase), {"kept": rest}, "faint")
        if fault is None:
            caption += say("On this graph nothing breaks, but the algorithm cannot know that in advance.")
        else:
            pair = words.pair(fault.source, fault.target)
            roles: Roles = {"kept": rest}
            if fault.kind == "cut off":
                caption += say("Then {u} cannot reach {v} at all.", **pair)
            else:
                caption += say(
                    "Then every path from {u} to {v} uses {e}, though they share a [block] of G.",
                    **pair,
                    e=words.edge(fault.kept[0]),
                )
                roles |= {
                    "first": tree_path(studio.arcs, reach(studio.arcs, fault.source, rest)[1], fault.target),
                    "bridge": fault.kept,
                }
            groups = [Group("", np.flatnonzero(fault.side))]
            left = replace(
                left,
                edges=roles,
                vertices={"focus": [fault.source, fault.target]},
                groups=groups,
                grouped_by="still in reach",
            )
        right = replace(left, title=say("With it"), edges={"kept": rest, "new": mine}, groups=())
        legend = {
            **LEGEND,
            "new": f"from Phase {phase}",
            "first": "a path",
            "bridge": "the weak edge",
            "focus": "the pair",
        }
        step = Step(
            left.title, caption, [left, right], f"without-{phase}", line=f"phase{phase}", legend=legend
        )
        yield replace(step, offers_sample=fault is None)

    def in_bulk(self, title: str, caption: Text, edges: np.ndarray, key: str, line: str) -> Step:
        left = Panel(self.studio.whole, say("Their trees, as edges of G"), {"highlight": edges}, "faint")
        legend = {"highlight": "in one of these trees"}
        return self.step(say(title), caption + self.news(edges), left, edges, key, line, legend)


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
