"""The closing chapter: the result, its guarantee, and the two versions side by side."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel, compared_panels, graph_panel, kept_panel
from twoec.drawing.scenes.words import count, edge_count
from twoec.kernels import Mask
from twoec.lessons.ist_b.certificate import Certificate
from twoec.lessons.ist_b.examples import four_times
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.teacher import Draft
from twoec.problems.blocks import recorded_ist_b
from twoec.solvers.base import added_in_phase
from twoec.structure.connectivity import degree_bound, strong_bridges

_FAMILY_VERTICES = 8
_TERMS = (
    "Phase 1 takes two edges into each vertex but the start, and only one below each of the β bridges. ",
    "Phase 2 takes at most two edges for each ordinary vertex but a root, and one for each starred vertex "
    "below a bridge. ",
    "Phase 3 takes at most two edges for each of the n′ vertices in blocks, and 2β for all the starred vertices. ",
)


def result_steps(tour: Tour, certificate: Certificate, original: Mask, modified: Mask) -> list[Draft]:
    kept, structure = certificate.kept, tour.structure
    step = tour.step("result", "return", "The result", size=kept.sum(), m=count(tour.arcs.m, "edge")).say(
        "The [certificate] keeps {size} of {m}, is [strongly connected] and has the same [blocks|block]. "
        "It has {after}, where G has {before}. "
        "Each of the n vertices needs an edge in, and each of the n′ that share a block needs two, so no "
        "solution has fewer than n + n′ = {bound}. ",
        after=count(strong_bridges(tour.arcs.only(kept)).sum(), "strong bridge"),
        before=structure.strong_bridges.sum(),
        bound=degree_bound(structure.blocks),
    )
    if tour.trace.modified:
        step.say("IST-B never needs more than four times that. ")
        step.detour("Where does 4(n + n′) come from?", _why_four(tour, certificate))
        step.detour("Can it really be four times?", _four_is_tight(tour))
    step.say("The fewest edges possible, the [optimum], lie between that bound and the certificate's size.")
    left, step.tally = blocks_panel(tour.studio), certificate.tally()
    step.show(
        left, certificate.panel().grouped(left.groups, "block"), faint="dropped", bridge="strong bridge"
    )
    return [step, _both_versions(tour, original, modified)]


def _why_four(tour: Tour, certificate: Certificate) -> Iterator[Draft]:
    if (n := tour.arcs.n) < 2:
        return
    b, k = len(tour.marked) - 1, degree_bound(tour.structure.blocks) - n
    limits = {"2n − β − 2": 2 * n - b - 2, "2n − β": 2 * n - b, "2n′ + 2β": 2 * k + 2 * b}
    left = blocks_panel(tour.studio).but(edges={"bridge": tour.dominators.bridges()})
    before = np.zeros(tour.arcs.m, bool)
    for phase, (text, (term, limit)) in enumerate(zip(_TERMS, limits.items(), strict=True), 1):
        step = tour.step(f"why-four-{phase}", f"phase{phase}", f"Phase {phase}: at most {term}", term=term)
        mine = added_in_phase(certificate.stage, phase)
        step.cite("Theorem 3.5").let(n=n, k=k, b=b, limit=limit, size=mine.sum())
        step.say(
            text, "With n = {n}, n′ = {k} and β = {b}, that is at most {term} = {limit}, and it added {size}."
        )
        if phase == 3:
            step.say(" The three terms add up to 4n + 2n′ − 2, which is below 4(n + n′).")
        step.show(left, step.panel(f"Added by Phase {phase}", {"kept": before, "new": mine}, "faint"))
        yield step.show(kept="from earlier phases", new="from this phase", faint="", bridge="bridge of G(s)")
        before = before | mine


def _four_is_tight(tour: Tour) -> Iterator[Draft]:
    family = four_times(_FAMILY_VERTICES)
    kept, ring = recorded_ist_b(family).kept, family.head == (family.tail + 1) % family.n
    step = tour.step("tight", "return", "Nearly four times the optimum", size=kept.sum(), n=family.n)
    step.cite("Section 5; the answer is our own").say(
        "Leave G for a moment. The ring on the right is a solution with n edges, as no two vertices share a block. "
        "But s and t also lead to every numbered vertex, and each of those leads to y and z. In a bad order of "
        "edges, Phase 1 buys two ways into each, and Phase 2 two ways out. That makes 4n − 12 edges, here {size} "
        "against {n}. So the factor comes as close to 4 as we like. To follow it step by step, open the sample "
        "“Nearly four times the optimum”."
    )
    picture = tour.studio.foreign(family, ["s", "t", *map(str, range(1, family.n - 3)), "y", "z"])
    on, step.subject = step.panel("", picture=picture), ()
    yield step.show(kept_panel(on, "IST-B", kept), kept_panel(on, "The optimum", ring))


def _both_versions(tour: Tour, original: Mask, modified: Mask) -> Draft:
    step = tour.step("saved", "return", "Original against modified").cite("Sections 3.3.1 and 3.4")
    step.let(original=edge_count(original), modified=modified.sum()).say(
        "IST-B is a modified form of an earlier algorithm. The original algorithm keeps {original} and the "
        "modified one {modified}. The modified one reuses edges, spends at most one on an [auxiliary vertex] in "
        "Phase 2, and skips pieces with no block in Phase 3. That is what proves the factor of 4, though it need "
        "not do better on every graph."
    )
    panels = compared_panels(graph_panel(tour.studio), {"Original": original, "Modified": modified})
    return step.show(*panels, kept="kept by both", first="only the original", second="only the modified")
