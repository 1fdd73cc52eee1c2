"""The tests of a recorded run in their order. Trivial edges that follow one another share a step."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from twoec.drawing.scenes.scene import Panel, Step, Tally
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels import Mask
from twoec.kernels.edge_tests import ONE_PATH, TRIVIAL
from twoec.lessons.dropping.judging import LEGEND, Tests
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


def steps_in_order(studio: Studio, trace: PruningTrace, tests_made: Sequence[int]) -> Iterator[Step]:
    """`tests_made` says where each pass ends, which may be before its recording does."""
    present, settled = edges_tested(trace), trace.task.required.copy()
    most = max(20, _MOST_EDGES_SHOWN // (studio.arcs.m + 1))
    for done, made in zip(trace.passes, tests_made, strict=True):
        tests, shown, total = Tests(studio, done), 0, int(np.count_nonzero(~done.instance.required))
        for edges in _batches(tests, made)[:most]:
            e, originals = edges[0], tests.source[edges]
            goes, shown = done.verdicts[e] > 0, shown + len(edges)
            settled[originals] |= not goes
            if goes:
                present[originals] = tests.without(e)[tests.source == originals[0]].any()
            step = _test_step(tests, trace.test, edges)
            if goes and present[originals[0]]:
                note = say(" In G it stays for now, because another auxiliary graph still has it.")
                step = replace(step, caption=step.caption + note)
            gone = originals[~present[originals]]
            heading = say("The subgraph: {size}", size=edge_count(present))
            roles = {"plain": present.copy(), "kept": settled.copy(), "dropped": gone}
            step = replace(
                step,
                panels=[*step.panels, Panel(studio.whole, heading, roles, "faint")],
                removed=gone.tolist(),
                tally=Tally(shown, total, f"{shown:,} of {count(total, 'edge')} tested"),
            )
            yield near_its_subject(studio, step)


def near_its_subject(studio: Studio, step: Step) -> Step:
    """Of a graph that is too large to draw whole, the step shows what it names in place of the usual window."""
    if not any(panel.picture is studio.whole for panel in step.panels):
        return step
    picture = studio.around(step.named()).whole
    panels = [
        replace(each, picture=picture) if each.picture is studio.whole else each for each in step.panels
    ]
    return replace(step, panels=panels)


def _batches(tests: Tests, made: int) -> list[list[int]]:
    """The edges of each step: one that needed a search, or a run of trivial ones."""
    verdicts, order = tests.done.verdicts, tests.done.order[:made].tolist()
    return [list(run) for _, run in groupby(order, lambda e: -1 if verdicts[e] == TRIVIAL else e)]


def _test_step(tests: Tests, test: Test, edges: list[int]) -> Step:
    e, words, where = edges[0], tests.studio.words, tests.done.where
    finding, verdict = tests.finding(e), tests.done.verdicts[e]
    caption, legend = finding.caption, {**LEGEND, "kept": "tested and kept", "dropped": "just dropped"}
    title = say("Drop {e}" if verdict > 0 else "Keep {e}", e=words.edge(tests.source[e]))
    panel = tests.panel(finding, say("The test, in {place}", place=_PLACES.get(where, f"the {where}")))
    if verdict == TRIVIAL:
        panel = replace(panel, edges={"plain": panel.edges["plain"], "highlight": tests.row[edges]})
        legend |= {"highlight": "trivial", "focus": "has none to spare"}
    if len(edges) > 1:
        title = say("Keep {size} trivial edges", size=len(edges))
        caption = caption + say(
            " The same goes for {others}.", others=words.edges(tests.source[edges[1:]], 4)
        )
    x, y = tests.instance.classes.of[list(tests.ends(e))]
    if verdict == ONE_PATH and x != y:
        caption = caption + say(
            " {test} does not ask whether a [block] needs a second path.", test=test.value
        )
    keys = [f"{where}-{each}" for each in edges]
    chapter = f"Tests in the {where}"
    return Step(title, caption, [panel], keys[0], chapter, finding.line, legend, absorbs=tuple(keys[1:]))
