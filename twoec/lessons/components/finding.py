"""The chapter on finding the components: set vertices aside, cut edges, and repeat."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.words import say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.solvers.instance import as_mask
from twoec.structure.connectivity import Round, components, strong_bridges

_MOST_STEPS = 4
_LEGEND = {"auxiliary": "set aside", "failed": "short of edges", "faint": "gone", "cut": "goes now"}


def finding_steps(run: Run) -> Iterator[Step]:
    rounds: list[Round] = []
    components(run.arcs, rounds)
    steps = list(islice(_Search(run).steps(rounds), _MOST_STEPS + 1))
    yield from steps[:_MOST_STEPS]
    last = found(run)
    opening = "More rounds go the same way. " * (len(steps) > _MOST_STEPS) + (
        "The search ends when each piece that is left is strongly connected, and stays so whichever one edge fails. "
    )
    is_cut = any(step.key.startswith("cut") for step in steps)
    closing = "" if is_cut else " In other graphs, edges whose failure parts a piece must be cut first."
    yield replace(
        last,
        caption=say(opening) + last.caption + say(closing),
        detours=run.studio.detour("How long does this take?", [_how_long(last)]),
        offers_sample=not is_cut or not run.groups,
    )


def found(run: Run) -> Step:
    if run.groups:
        caption = say(
            "The [components|component] of two or more vertices are {sets}.", sets=run.words.sets(run.groups)
        )
    else:
        caption = say("Every [component] of G is a single vertex.")
    left = replace(
        run.components_panel, title=say("What is left"), edges={"plain": run.is_inner}, rest="faint"
    )
    right = replace(run.components_panel, title=say("The components in G"))
    return Step(say("The components"), caption, [left, right], "found", line="find", legend={"faint": "gone"})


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

    def steps(self, rounds: list[Round]) -> Iterator[Step]:
        arcs = self.run.arcs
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

    def _setting_aside(self, number: int, stays: Mask) -> Iterator[Step]:
        arcs, words = self.run.arcs, self.run.words
        short = ~(stays | self.aside | self.finished)
        if not short.any():
            return
        degrees = np.array(
            [np.bincount(ends[self.edges], minlength=arcs.n) for ends in (arcs.head, arcs.tail)]
        )
        v = int((short & (degrees.min(axis=0) < 2)).argmax())
        side = int(degrees[:, v].argmin())
        opening = (
            "Inside a component of two or more vertices, each has at least two edges in and two out. "
            + "Loops do not count. " * bool((arcs.tail == arcs.head).any())
            if not self.is_rule_told
            else "Cutting has left more vertices short, so the search begins another round. "
        )
        caption = say(
            opening
            + "{v} has {few} {way}, so it is a component by itself. We set it aside with its edges, which "
            "may leave others short in turn. This round sets aside {all}.",
            v=words.vertex(v),
            few=("no edge", "only one edge")[degrees[side, v]],
            way=("in", "out")[side],
            all=words.vertices(np.flatnonzero(short), 4),
        )
        before, going = self._panel("Before"), np.flatnonzero(self.edges & ~arcs.among(stays))
        left = replace(
            before,
            edges={**before.edges, "cut": going},
            vertices={**before.vertices, "failed": short},
            comes_from=before,
            growth=going,
        )
        self.edges[going], self.aside = False, self.aside | short
        self.is_rule_told = True
        title = say("Round {number}: set vertices aside", number=number)
        yield Step(
            title, caption, [left, self._panel("After")], f"aside-{number}", line="find", legend=_LEGEND
        )

    def _cutting(self, number: int, cut: np.ndarray, settled: Mask) -> Iterator[Step]:
        run, words = self.run, self.run.words
        before, present = self._panel("Before"), np.flatnonzero(self.edges)
        self.edges[cut] = False
        self.edges &= ~settled[run.arcs.tail]
        self.finished |= settled & run.components.nontrivial()
        self.aside |= settled & ~self.finished
        if not len(cut):
            return
        bridges = present[strong_bridges(run.arcs.only(present))]
        if len(bridges):
            e = int(bridges[0])
            caption = say(
                "In what is left, every path from {u} to {v} uses {e}. Such an edge is a [strong bridge], and no "
                "component can hold it. We cut the strong bridges. ",
                **words.pair(run.arcs.tail[e], run.arcs.head[e]),
                e=words.edge(e),
            )
        else:
            caption = say("What is left is not strongly connected. ")
        if len(others := np.setdiff1d(cut, bridges)):
            caption += say(
                "Looking for bridges {also}reveals some edges whose ends lack two paths each way here, and we cut "
                "those: {edges}. Others may wait for a later round. ",
                edges=words.edges(others, 2),
                also="also " * bool(len(bridges)),
            )
        if done := run.components.groups_among(settled & self.finished):
            caption += say(
                "No one failure parts {sets}, so the search is over there.", sets=words.sets(done, 2)
            )
        left = replace(
            before,
            edges={**before.edges, "cut": others, "bridge": bridges},
            comes_from=before,
            growth=[*bridges, *others],
        )
        title = say("Round {number}: cut edges", number=number)
        legend = {**_LEGEND, "bridge": "strong bridge"}
        yield Step(title, caption, [left, self._panel("After")], f"cut-{number}", line="find", legend=legend)


def _how_long(last: Step) -> Step:
    caption = say(
        "A round takes about as long as reading the graph, and real networks need only a handful. But each round can "
        "make the next one necessary, so n vertices and m edges could take O(mn) time. When the rounds drag on, "
        "twoec also searches near the edges just cut, and then needs only O(√m) rounds. The paper cites a method "
        "that takes O(n²) time. Once the components are known, the rest of ZNI-C takes about linear time."
    )
    return replace(last, title=say("The slow part"), caption=caption, key="how-long")
