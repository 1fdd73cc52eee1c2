"""The tests of a recorded run in their order. Trivial edges that follow one another share a step."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from twoec.drawing.scenes.scene import Step, Tally
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, edge_count
from twoec.kernels import Mask
from twoec.kernels.edge_tests import ONE_PATH, TRIVIAL
from twoec.lessons.dropping.judging import LEGEND, Tests
from twoec.lessons.teacher import Draft, Teacher
from twoec.solvers.paper.pruning import PruningTrace, Test

_MOST_EDGES_SHOWN = 1_000_000
"""The most edges that all steps together may show, which bounds what is sent to the browser."""
_PLACES = {"components": "a component", "auxiliary graphs": "a second-level auxiliary graph"}


def edges_tested(trace: PruningTrace) -> Mask:
    """The edges of G that some pass has, and those to keep."""
    present = trace.task.required.copy()
    for done in trace.passes:
        present[done.instance.source] = True
    return present


def steps_in_order(teacher: Teacher, trace: PruningTrace, tests_made: Sequence[int]) -> Iterator[Step]:
    """`tests_made` says where each pass ends, which may be before its recording does."""
    studio, present, settled = teacher.studio, edges_tested(trace), trace.task.required.copy()
    most = max(20, _MOST_EDGES_SHOWN // (studio.arcs.m + 1))
    for done, made in zip(trace.passes, tests_made, strict=True):
        tests, shown, total = Tests(studio, done), 0, int(np.count_nonzero(~done.instance.required))
        for edges in _batches(tests, made)[:most]:
            e, originals = edges[0], tests.source[edges]
            goes, shown = done.verdicts[e] > 0, shown + len(edges)
            settled[originals] |= not goes
            if goes:
                present[originals] = tests.without(e)[tests.source == originals[0]].any()
            step, gone = _test_step(teacher, tests, trace.test, edges), originals[~present[originals]]
            if goes and not len(gone):
                step.say(" In G it stays for now, because another auxiliary graph still has it.")
            roles = {"plain": present.copy(), "kept": settled.copy(), "dropped": gone}
            step.show(step.panel(f"The subgraph: {edge_count(present)}", roles, "faint"))
            step.tally = Tally(shown, total, f"{shown:,} of {count(total, 'edge')} tested")
            step.removed = gone.tolist()
            yield near_its_subject(studio, step)


def near_its_subject(studio: Studio, step: Step) -> Step:
    """Of a graph that is too large to draw whole, the step shows what it names in place of the usual window."""
    if any(panel.picture is studio.whole for panel in step.panels):
        near = studio.around(step.named()).whole
        step.panels = [
            each.but(picture=near) if each.picture is studio.whole else each for each in step.panels
        ]
    return step


def _batches(tests: Tests, made: int) -> list[list[int]]:
    """The edges of each step: one that needed a search, or a run of trivial ones."""
    verdicts, order = tests.done.verdicts, tests.done.order[:made].tolist()
    return [list(run) for _, run in groupby(order, lambda e: -1 if verdicts[e] == TRIVIAL else e)]


def _test_step(teacher: Teacher, tests: Tests, test: Test, edges: list[int]) -> Draft:
    e, where = edges[0], tests.done.where
    finding, verdict = tests.finding(e), tests.done.verdicts[e]
    title = "Keep {size} trivial edges" if len(edges) > 1 else "Drop {e}" if verdict > 0 else "Keep {e}"
    step = teacher.step(f"{where}-{e}", finding.line, title, e=tests.source[e], size=len(edges))
    step.chapter, step.absorbs = f"Tests in the {where}", tuple(f"{where}-{each}" for each in edges[1:])
    step.say(finding.caption).show(**LEGEND, kept="tested and kept", dropped="just dropped")
    if len(edges) > 1:
        step.say(" The same goes for {others}.", others=teacher.words.edges(tests.source[edges[1:]], 4))
    if verdict == ONE_PATH and not tests.is_inside_block[e]:
        step.say(" {test} does not ask whether a [block] needs a second path.", test=test.value)
    panel = tests.panel(finding, step.text("The test, in " + _PLACES.get(where, f"the {where}")))
    if verdict != TRIVIAL:
        return step.show(panel)
    panel = panel.but(edges={"plain": panel.edges["plain"], "highlight": tests.row[edges]})
    return step.show(panel, highlight="trivial", focus="has none to spare")
