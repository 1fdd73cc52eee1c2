"""The whole walkthrough of IST-B, for the modified algorithm and for the original."""

from dataclasses import replace

from twoec.problems import require_strongly_connected
from twoec.scenes.scene import Deck, Track
from twoec.scenes.studio import Studio
from twoec.solvers.base import Options
from twoec.solvers.condensed import ist_bc, zni_c
from twoec.solvers.ist import ist_b, ist_b_original
from twoec.walkthrough.auxiliary import first_level_steps, second_level_steps
from twoec.walkthrough.dominators import decomposition_steps, dominator_steps
from twoec.walkthrough.levels import Tour
from twoec.walkthrough.phases import Certificate, phase_1_steps, phase_2_steps, phase_3_steps, result_steps
from twoec.walkthrough.problem import problem_steps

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
    plain, recorded = Options(start=start), Options(start=start, record=True)
    modified, original = ist_b(studio.arcs, recorded), ist_b_original(studio.arcs, recorded)
    solutions = {
        "B": modified.kept,
        "C": zni_c(studio.arcs, plain).kept,
        "BC": ist_bc(studio.arcs, plain).kept,
    }
    opening = list(problem_steps(studio, solutions))
    tracks = []
    for title, outcome in (("Modified", modified), ("Original", original)):
        tour = Tour(studio, outcome.trace, every, focus)
        certificate = Certificate(tour)
        chapters = {
            "Problem": opening,
            "Dominators": dominator_steps(tour),
            "Decomposition": decomposition_steps(tour),
            "First level": first_level_steps(tour),
            "Second level": second_level_steps(tour),
            "Phase 1": phase_1_steps(tour, certificate),
            "Phase 2": phase_2_steps(tour, certificate),
            "Phase 3": phase_3_steps(tour, certificate),
            "Result": result_steps(tour, certificate, original.kept, modified.kept),
        }
        tracks.append(
            Track(title, [replace(step, chapter=name) for name, steps in chapters.items() for step in steps])
        )
    return Deck(studio.graph, tracks, PSEUDOCODE)
