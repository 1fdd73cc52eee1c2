"""The chapter on finding the components: set vertices aside, cut edges, and repeat."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.words import say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask
from twoec.structure.connectivity import Round, components, strong_bridges

_MOST_STEPS = 4
_LEGEND = {"auxiliary": "set aside", "failed": "short of edges", "faint": "gone", "cut": "goes now"}


def finding_steps(run: Run) -> list[Draft]:
    steps = list(islice(_Search(run).steps(), _MOST_STEPS + 1))
    opening = "More rounds go the same way. " * (len(steps) > _MOST_STEPS) + (
        "The search ends when each piece that is left is strongly connected, and stays so whichever one edge fails. "
    )
    last = found(run, opening)
    last.offers_sample = not run.groups
    if not any(step.key.startswith("cut") for step in steps):
        last.without_example(" In other graphs, edges whose failure parts a piece must be cut first.")
    how_long = run.step("how-long", "find", "The slow part").say(
        "A round takes about as long as reading the graph, and real networks need only a handful. But each round can "
        "make the next one necessary, so n vertices and m edges could take O(mn) time: at most a constant times mn. "
        "When the rounds drag on, twoec also searches near the edges just cut, and then needs only O(√m) rounds. The "
        "paper cites a method that takes O(n²) time. The rest of ZNI-C takes about as long as one round."
    )
    last.detour("How long does this take?", [how_long.show(*last.panels, **last.legend)])
    return [*steps[:_MOST_STEPS], last]


def found(run: Run, opening: str = "") -> Draft:
    step = run.step("found", "find", "The components").say(opening)
    if run.groups:
        step.say(
            "The [components|component] of two or more vertices are {sets}.", sets=run.words.sets(run.groups)
        )
    else:
        step.say("Every [component] of G is a single vertex.")
    left = run.components_panel.but(say("What is left"), {"plain": run.is_inner}, "faint")
    return step.show(left, run.components_panel.but(say("The components in G")), faint="gone")


class _Search:
    """The solver's rounds, followed with the graph's own numbers."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.edges = run.arcs.tail != run.arcs.head
        """The edges that are left, outside the finished components."""
        self.aside = np.zeros(run.arcs.n, np.bool_)
        self.finished = np.zeros(run.arcs.n, np.bool_)
        self.is_rule_told = False
        """Whether a step has said why vertices are set aside."""

    def steps(self) -> Iterator[Draft]:
        arcs = self.run.arcs
        rounds: list[Round] = []
        components(arcs, rounds)
        for number, (vertices, uncut, settled) in enumerate(rounds, 1):
            yield from self._setting_aside(number, as_mask(vertices, arcs.n))
            cut = np.flatnonzero(self.edges)[~uncut]
            yield from self._cutting(number, cut, as_mask(vertices[settled], arcs.n))
        yield from self._setting_aside(len(rounds) + 1, np.zeros(arcs.n, np.bool_))

    def _panel(self, title: str) -> Panel:
        run = self.run
        edges = self.edges | (run.is_inner & self.finished[run.arcs.tail])
        groups = [group for group in run.components_panel.groups if self.finished[group.vertices[0]]]
        roles = {"auxiliary": self.aside.copy()}
        return Panel(run.studio.whole, say(title), {"plain": edges}, "faint", roles, groups, "component")

    def _setting_aside(self, number: int, stays: Mask) -> Iterator[Draft]:
        arcs, short = self.run.arcs, ~(stays | self.aside | self.finished)
        if not short.any():
            return
        step = self.run.step(f"aside-{number}", "find", f"Round {number}: set vertices aside")
        if self.is_rule_told:
            step.say("Cutting has left more vertices short, so the search begins another round. ")
        else:
            step.say(
                "Inside a component of two or more vertices, each has at least two edges in and two out. "
            )
            step.say("Loops do not count. " * bool((arcs.tail == arcs.head).any()))
        degrees = np.array(
            [np.bincount(ends[self.edges], minlength=arcs.n) for ends in (arcs.head, arcs.tail)]
        )
        v = int((short & (degrees.min(axis=0) < 2)).argmax())
        side = int(degrees[:, v].argmin())
        step.let(v=v, few=("no edge", "only one edge")[degrees[side, v]], way=("in", "out")[side]).say(
            "{v} has {few} {way}, so it is a component by itself. We set it aside with its edges, which "
            "may leave others short in turn. This round sets aside {all}.",
            all=self.run.words.vertices(np.flatnonzero(short), 4),
        )
        before, going = self._panel("Before"), np.flatnonzero(self.edges & ~arcs.among(stays))
        left = before.but(edges={**before.edges, "cut": going}).marking(failed=short)
        self.edges[going], self.aside, self.is_rule_told = False, self.aside | short, True
        yield step.show(left.but(comes_from=before, growth=going), self._panel("After"), **_LEGEND)

    def _cutting(self, number: int, cut: np.ndarray, settled: Mask) -> Iterator[Draft]:
        run, words = self.run, self.run.words
        before, present = self._panel("Before"), np.flatnonzero(self.edges)
        self.edges[cut] = False
        self.edges &= ~settled[run.arcs.tail]
        self.finished |= settled & run.components.nontrivial()
        self.aside |= settled & ~self.finished
        if not len(cut):
            return
        step = run.step(f"cut-{number}", "find", f"Round {number}: cut edges")
        if len(bridges := present[strong_bridges(run.arcs.only(present))]):
            step.let(e=bridges[0], u=run.arcs.tail[bridges[0]], v=run.arcs.head[bridges[0]]).say(
                "In what is left, every path from {u} to {v} uses {e}. Such an edge is a [strong bridge], and no "
                "component can hold it. We cut the strong bridges. "
            )
        else:
            step.say("What is left is not strongly connected. ")
        if len(others := np.setdiff1d(cut, bridges)):
            step.let(edges=words.edges(others, 2), also="also " * bool(len(bridges))).say(
                "Looking for bridges {also}reveals some edges whose ends lack two paths each way here, and we cut "
                "those: {edges}. Others may wait for a later round. "
            )
        if done := run.components.groups_among(settled & self.finished):
            step.say("No one failure parts {sets}, so the search is over there.", sets=words.sets(done, 2))
        edges = {**before.edges, "cut": others, "bridge": bridges}
        left = before.but(edges=edges, comes_from=before, growth=[*bridges, *others])
        yield step.show(left, self._panel("After"), **_LEGEND, bridge="strong bridge")
