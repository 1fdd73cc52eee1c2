"""The replay of the solvers that keep components: components, condense, solve, expand."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from twoec.kernels import Ints
from twoec.kernels.contraction import TWO_WAY_TREE
from twoec.scenes.panels import components_panel
from twoec.scenes.scene import Panel, Step
from twoec.scenes.studio import Studio, numbered
from twoec.scenes.words import Text, count, say, vertex_count
from twoec.solvers.base import Outcome, Stage
from twoec.solvers.condensed import CondensedTrace

MOST_CYCLES = 60
PSEUDOCODE = {
    "Components": "find the components",
    "Inside": "keep two trees out of and two into each",
    "Condense": "contract each component",
    "Solve": "solve on the condensed graph",
    "Expand": "expand the components again",
}


class _Pipeline:
    def __init__(self, studio: Studio, outcome: Outcome) -> None:
        self.studio, self.stage = studio, outcome.stage
        self.trace: CondensedTrace = outcome.trace
        self.kept = np.zeros(studio.arcs.m, np.bool_)
        self.components = components_panel(studio)
        self.groups = studio.structure.components.groups(min_size=2)
        picture = studio.condensed(studio.structure.components, self.trace.condensed.source)
        leaders = numbered([group[:1] for group in self.groups])
        self.condensed = Panel(picture, say("The condensed graph"), groups=leaders, grouped_by="component")

    def step(
        self,
        chapter: str,
        key: str,
        title: Text,
        caption: Text,
        left: Panel,
        new: np.ndarray,
        legend: Mapping[str, str] | None = None,
    ) -> Step:
        before = np.flatnonzero(self.kept)
        self.kept[new] = True
        heading = say("Kept so far: {size}", size=count(len(before) + len(new), "edge"))
        right = Panel(self.studio.whole, heading, {"kept": before, "new": new}, "faint")
        wording = {"faint": "not used", "bridge": "strong bridge", **(legend or {})}
        return Step(title, caption, [left, right], key, chapter, chapter, wording, new.tolist())


def pipeline_steps(studio: Studio, outcome: Outcome) -> Iterator[Step]:
    run, words, nothing = _Pipeline(studio, outcome), studio.words, np.zeros(0, int)
    if run.groups:
        caption = say(
            "The [components|component] are {sets}. Each must stay 2-edge-connected by its own edges, so each is "
            "solved apart from the rest.",
            sets=words.sets(run.groups),
        )
    else:
        caption = say("Every [component] of G is a single vertex, so there is nothing to solve inside one.")
    yield run.step("Components", "components", say("Find the components"), caption, run.components, nothing)
    for stage, role, title, text in (
        (
            Stage.COMPONENT_OUT,
            "out",
            "Two trees out",
            "Two [edge-disjoint] [spanning trees|spanning tree] lead out of one root in each component. ",
        ),
        (
            Stage.COMPONENT_IN,
            "in",
            "Two trees in",
            "Two more lead back to it, reusing what they can. That is at most twice the optimum. ",
        ),
    ):
        if run.groups:
            new = np.flatnonzero(run.stage == stage)
            left = replace(run.components, edges={role: new}, rest="faint")
            caption = say(text + "New: {edges}.", edges=words.edges(new))
            yield run.step("Inside", role, say(title), caption, left, new, {role: "in these trees, new"})
    condensed = run.trace.condensed
    caption = say(
        "With each component as one vertex, the [condensed graph] has {n} and {m}. Parallel edges stay, because "
        "two of them are a backup where one is not.",
        n=vertex_count(condensed.arcs.n),
        m=count(condensed.arcs.m, "edge"),
    )
    yield run.step("Condense", "condense", say("Condense"), caption, run.condensed, nothing)
    if run.trace.cycle_of is None:
        new = condensed.source[run.stage[condensed.source] != 0]
        caption = say(
            "IST-B keeps {size} of the condensed graph: enough for it to stay [strongly connected] with the same "
            "[blocks|block]. The Walkthrough page shows how IST-B works.",
            size=count(len(new), "edge"),
        )
        left = replace(run.condensed, edges={"new": new}, rest="faint")
        yield run.step("Solve", "solve", say("IST-B on the condensed graph"), caption, left, new)
    else:
        yield from _cycle_steps(run, run.trace.cycle_of)
    caption = say(
        "Each edge of the condensed graph is an edge of G. With the trees inside the components, that makes {size}.",
        size=count(int(run.kept.sum()), "edge"),
    )
    left = replace(run.condensed, edges={"kept": run.kept.copy()}, rest="faint")
    yield run.step("Expand", "expand", say("Expand"), caption, left, nothing)


def _cycle_steps(run: _Pipeline, cycle_of: Ints) -> Iterator[Step]:
    studio, source = run.studio, run.trace.condensed.source
    cycles = int(cycle_of.max(initial=-1)) + 1

    def step(key: str, title: Text, text: str, chosen: np.ndarray) -> Step:
        new, merged = source[chosen], studio.arcs.only(run.kept).strong_components()
        picture = studio.condensed(merged, np.flatnonzero(~studio.arcs.within(merged)))
        left = Panel(picture, say("Contracted so far: {n}", n=vertex_count(merged.limit)), {"new": new})
        return run.step(
            "Solve", key, title, say(text, size=len(new), edges=studio.words.edges(new, 4)), left, new
        )

    for k in range(min(cycles, MOST_CYCLES)):
        text = (
            "The depth-first search can go no deeper, and closes a cycle of {size} edges: {edges}. It keeps them and "
            "contracts the cycle into one vertex. Cycles of two edges must wait: they join too little for their cost."
        )
        yield step(f"cycle-{k}", say("Contract cycle {k} of {all}", k=k + 1, all=cycles), text, cycle_of == k)
    if cycles > MOST_CYCLES:
        yield step(
            "cycles",
            say("The other cycles"),
            "They go the same way, and add {size} edges.",
            cycle_of >= MOST_CYCLES,
        )
    if (cycle_of == TWO_WAY_TREE).any():
        text = (
            "No cycle of three or more edges is left, so what remains is a tree of two-way pairs. "
            "All are needed: {edges}."
        )
        yield step("two-way", say("The two-way tree"), text, cycle_of == TWO_WAY_TREE)
