"""The whole walkthrough of IST-B, for the modified algorithm and for the original."""

from twoec.drawing.scenes.scene import Deck, Track
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.certificate import Certificate
from twoec.lessons.ist_b.decomposition import decomposition_steps
from twoec.lessons.ist_b.dominators import dominator_steps
from twoec.lessons.ist_b.first_level import first_level_steps
from twoec.lessons.ist_b.flow import flow_chapters
from twoec.lessons.ist_b.levels import FlowTour, Tour
from twoec.lessons.ist_b.phase_1 import phase_1_steps
from twoec.lessons.ist_b.phase_2 import phase_2_steps
from twoec.lessons.ist_b.phase_3 import phase_3_steps
from twoec.lessons.ist_b.problem import problem_steps
from twoec.lessons.ist_b.result import result_steps
from twoec.lessons.ist_b.second_level import second_level_steps
from twoec.problems.blocks import recorded_ist_b
from twoec.structure.dominators import dominate_in_detail, roots_at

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
_SOURCES = {
    "input": "Section 1",
    "dominators": "Section 2",
    **dict.fromkeys(("decompose", "first", "second", "blocks"), "Section 3.3"),
    "phase1": "Sections 2 and 3.3",
    **dict.fromkeys(("phase2", "phase3"), "Sections 3.3 and 3.3.1"),
    "return": "Theorem 3.5",
}


def ist_walkthrough(studio: Studio, every: bool = False, focus: int | None = None) -> Deck:
    """Small auxiliary graphs are summarised, unless `every` is set or they hold the vertex `focus`."""
    if studio.structure.strong_components.limit > 1:
        lists = studio.arcs.adjacency(), studio.arcs.reversed().adjacency()
        flow = FlowTour(studio, *dominate_in_detail(*lists, roots_at(studio.graph.start)))
        track = Track("Flow graph", flow.in_chapters(flow_chapters(flow)))
        code = {**PSEUDOCODE, "input": "input: a digraph G and a start s"}
        return Deck(studio.graph, [track], code, sources=_SOURCES, title="IST-B")
    modified, original = (recorded_ist_b(studio.arcs, studio.graph.start, each) for each in (True, False))
    tours = [Tour(studio, outcome.trace, every, focus) for outcome in (modified, original)]
    # The two versions are alike until the shortcuts of the first level.
    opening = [
        problem_steps(tours[0], modified.kept),
        dominator_steps(tours[0]),
        decomposition_steps(tours[0]),
    ]
    tracks = []
    for title, tour, outcome in zip(("Modified", "Original"), tours, (modified, original), strict=True):
        certificate = Certificate(tour, outcome.stage)
        levels = first_level_steps(tour), second_level_steps(tour)
        phases = [steps(tour, certificate) for steps in (phase_1_steps, phase_2_steps, phase_3_steps)]
        result = result_steps(tour, certificate, original.kept, modified.kept)
        chapters = dict(zip(CHAPTERS, (*opening, *levels, *phases, result), strict=True))
        tracks.append(Track(title, tour.in_chapters(chapters)))
    return Deck(studio.graph, tracks, PSEUDOCODE, sources=_SOURCES, title="IST-B")
