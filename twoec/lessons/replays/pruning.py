"""The replay of a pruning solver: where it starts, its tests in their order, and its result."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.words import count, edge_count
from twoec.kernels import Mask
from twoec.lessons.dropping.sequence import edges_tested, steps_in_order
from twoec.lessons.teacher import Draft, Teacher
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
    teacher: Teacher, trace: PruningTrace, kept: Mask, tests_made: Sequence[int]
) -> Iterator[Step]:
    """`trace` is a recording of the first tests. `kept` and `tests_made` are those of the run that it repeats."""
    present = edges_tested(trace)
    yield _opening(teacher, trace, present.copy())
    for test in steps_in_order(teacher, trace, tests_made):
        present[list(test.removed)] = False
        yield test
    step, rest = teacher.step("result", "", "The result"), np.flatnonzero(present & ~kept)
    step.chapter, step.removed = "Result", rest.tolist()
    if len(rest):
        step.say("The remaining tests go the same way and drop {size}. ", size=count(len(rest), "more edge"))
    if sum(tests_made) < (tests := sum(int((~done.instance.required).sum()) for done in trace.passes)):
        text = "The run was stopped early, after {made} of its {tests}. The untested edges stay. "
        step.say(text, made=sum(tests_made), tests=count(tests, "test"))
    step.say("Of the {m} at the start, {size} are left.", m=edge_count(trace.initial), size=kept.sum())
    before = step.panel("Before", {"kept": trace.initial}, "faint")
    after = step.panel("After", {"kept": kept, "cut": trace.initial & ~kept}, "faint")
    yield step.show(before, after, faint="never in", cut="dropped")


def _opening(teacher: Teacher, trace: PruningTrace, present: Mask) -> Draft:
    step = teacher.step(
        "start", "start", "Test each edge", name=trace.test.value, size=edge_count(trace.initial)
    )
    if trace.initial.all() and not trace.certificate.kept.all():
        step.say("{name} starts from all {size} of G, ")
    else:
        step.say("{name} starts from the sparse [certificate], with {size}, ")
    step.say(
        "and tests them one at a time. The order matters: an edge that goes can make a later one necessary."
    )
    if trace.task.weights is not None:
        step.say(" The dearest edges are tested first.")
    if len(required := np.flatnonzero(trace.task.required)):
        step.say(" The edges to keep are not tested: {edges}.", edges=teacher.words.edges(required))
    if len(unseen := np.flatnonzero(trace.initial & ~present)):
        text = " No test is needed for {edges}: a loop or a merged [shortcut] goes at once."
        step.say(text, edges=teacher.words.edges(unseen))
    step.chapter, step.removed = "Start", unseen.tolist()
    right = step.panel("The edges to test", {"kept": present, "cut": unseen}, "faint")
    return step.show(graph_panel(teacher.studio), right, faint="never in", kept="to test")
