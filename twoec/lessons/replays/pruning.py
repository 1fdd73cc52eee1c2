"""The replay of a pruning solver: where it starts, its tests in their order, and its result."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, say
from twoec.kernels import Mask
from twoec.lessons.dropping.sequence import edges_tested, steps_in_order
from twoec.solvers.paper.pruning import PruningTrace, Test

_BY_PATHS = {"paths": "   drop it if two edge-disjoint paths replace it"}
_RULES = {
    Test.PATHS: _BY_PATHS,
    Test.BLOCKS: {"blocks": "   drop it if the blocks stay the same without it"},
    Test.HYBRID: {**_BY_PATHS, "blocks": "   or if one does, and no block splits"},
}


def pseudocode(test: Test) -> dict[str, str]:
    return {
        "start": "for each edge x → y, in order:",
        "trivial": "   keep it if x or y has no edge to spare",
        **_RULES[test],
        "keep": "   otherwise keep it",
    }


def pruning_steps(
    studio: Studio, trace: PruningTrace, kept: Mask, tests_made: Sequence[int]
) -> Iterator[Step]:
    """`trace` is a recording of the first tests. `kept` and `tests_made` are those of the run that it repeats."""
    present = edges_tested(trace)
    yield _opening(studio, trace, present)
    for step in steps_in_order(studio, trace, tests_made):
        present[list(step.removed)] = False
        yield step
    rest = np.flatnonzero(present & ~kept)
    caption = (
        say("The remaining tests go the same way and drop {size}. ", size=count(len(rest), "more edge"))
        if len(rest)
        else []
    )
    if sum(tests_made) < (tests := sum(int((~done.instance.required).sum()) for done in trace.passes)):
        text = "The run was stopped early, after {made} of its {tests}. The untested edges stay. "
        caption += say(text, made=f"{sum(tests_made):,}", tests=count(tests, "test"))
    caption += say(
        "Of the {m} at the start, {size} are left.",
        m=count(int(trace.initial.sum()), "edge"),
        size=int(kept.sum()),
    )
    panels = [
        Panel(studio.whole, say("Before"), {"kept": trace.initial}, "faint"),
        Panel(studio.whole, say("After"), {"kept": kept, "cut": trace.initial & ~kept}, "faint"),
    ]
    yield Step(
        say("The result"),
        caption,
        panels,
        "result",
        "Result",
        legend={"faint": "never in", "cut": "dropped"},
        removed=rest.tolist(),
    )


def _opening(studio: Studio, trace: PruningTrace, present: Mask) -> Step:
    whole = trace.initial.all() and not trace.certificate.kept.all()
    caption = say(
        "{name} starts from all {size} of G, "
        if whole
        else "{name} starts from the sparse [certificate], with {size}, ",
        name=trace.test.value,
        size=count(int(trace.initial.sum()), "edge"),
    ) + say(
        "and tests them one at a time. The order matters: an edge that goes can make a later one necessary."
    )
    if trace.task.weights is not None:
        caption += say(" The dearest edges are tested first.")
    if (required := np.flatnonzero(trace.task.required)).size:
        caption += say(" The edges to keep are not tested: {edges}.", edges=studio.words.edges(required))
    unseen = np.flatnonzero(trace.initial & ~present)
    if len(unseen):
        caption += say(
            " No test is needed for {edges}: a loop or a merged [shortcut] goes at once.",
            edges=studio.words.edges(unseen),
        )
    panels = [
        Panel(studio.whole, say("The graph G")),
        Panel(studio.whole, say("The edges to test"), {"kept": present.copy(), "cut": unseen}, "faint"),
    ]
    legend = {"faint": "never in", "kept": "to test"}
    return Step(
        say("Test each edge"), caption, panels, "start", "Start", "start", legend, removed=unseen.tolist()
    )
