"""The whole walkthrough of IST-B, for the modified algorithm and for the original."""

from collections.abc import Iterable
from dataclasses import replace

from twoec.drawing.scenes.scene import Deck, Step, Track
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.certificate import Certificate
from twoec.lessons.ist_b.decomposition import decomposition_steps
from twoec.lessons.ist_b.dominators import dominator_steps
from twoec.lessons.ist_b.first_level import first_level_steps
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.ist_b.phase_1 import phase_1_steps
from twoec.lessons.ist_b.phase_2 import phase_2_steps
from twoec.lessons.ist_b.phase_3 import phase_3_steps
from twoec.lessons.ist_b.problem import problem_steps
from twoec.lessons.ist_b.result import result_steps
from twoec.lessons.ist_b.second_level import second_level_steps
from twoec.lessons.lettering import lettered
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options
from twoec.solvers.paper.ist_b import ist_b, ist_b_original
from twoec.solvers.task import Task, require_strongly_connected

CHAPTERS = (
    "Problem",
    "Dominators",
    "Decomposition",
    "First level",
    "Second level",
    "Phase 1",
    "Phase 2",
    "Phase 3",
    "Result",
)
PSEUDOCODE = {
    "input": "input: a strongly connected digraph G",
    "dominators": "find the dominator tree and bridges of G(s)",
    "decompose": "cut the bridges, leaving the trees T(r)",
    "first": "for each r: build the auxiliary graph H",
    "second": "   reverse H, cut, and build its auxiliary graphs",
    "blocks": "   remove each one's bridge; find its pieces S",
    "phase1": "1: keep two independent trees of G(s)",
    "phase2": "2: keep two independent trees of each reversed H",
    "phase3": "3: keep each piece S strongly connected",
    "return": "return the edges kept",
}


def ist_walkthrough(studio: Studio, start: int = 0, every: bool = False, focus: int | None = None) -> Deck:
    """Small auxiliary graphs are summarised, unless `every` is set or they hold the vertex `focus`."""
    require_strongly_connected(studio.arcs)
    task, recorded = Task.of(studio.structure, BLOCKS), Options(start=start, record=True)
    modified, original = ist_b(task, recorded), ist_b_original(task, recorded)
    tracks = []
    opening: list[Iterable[Step]] = []
    for title, outcome in (("Modified", modified), ("Original", original)):
        tour = Tour(studio, outcome.trace, every, focus)
        certificate = Certificate(tour, outcome.stage)
        # The two versions part only at the shortcuts of the first level.
        opening = opening or [
            list(problem_steps(studio, modified.kept)),
            list(dominator_steps(tour)),
            list(decomposition_steps(tour)),
        ]
        chapters = [
            *opening,
            first_level_steps(tour),
            second_level_steps(tour),
            phase_1_steps(tour, certificate),
            phase_2_steps(tour, certificate),
            phase_3_steps(tour, certificate),
            result_steps(tour, certificate, original.kept, modified.kept),
        ]
        steps = [
            lettered(replace(step, chapter=name), studio.words, start)
            for name, steps in zip(CHAPTERS, chapters, strict=True)
            for step in steps
        ]
        tracks.append(Track(title, steps))
    return Deck(replace(studio.graph, start=start), tracks, PSEUDOCODE)
