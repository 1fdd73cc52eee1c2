"""The chapter on Phase 1: two independent spanning trees of G(s)."""

from collections.abc import Iterator

import numpy as np

from twoec.lessons.ist_b.certificate import Certificate, outwards
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.ist_b.search import how_the_trees_are_found
from twoec.lessons.teacher import Draft
from twoec.structure.paths import tree_path


def phase_1_steps(tour: Tour, certificate: Certificate) -> list[Draft]:
    trees, roles = tour.dominators, {"start": [tour.start]}
    blue, red = (
        outwards(tree[tree >= 0], tour.arcs.tail, tour.arcs.head) for tree in (trees.blue, trees.red)
    )
    first = tour.step("1B", "phase1", "Phase 1: one way out of {s}", letter="B").say(
        "Phase 1 secures the ways out of the start. The edges that we keep are the [certificate], which begins empty. "
        "Take a [spanning tree] B: one path from the start to every vertex. "
    )
    second = tour.step("1R", "phase1", "A second way out of {s}", letter="R").say(
        "A second tree R is [independent] of B: the two paths to a vertex share only its dominators, and no edge but a "
        "[bridge]. So the certificate has the same dominator tree and bridges as G. "
    )
    for step, role, edges in ((first, "blue", blue), (second, "red", red)):
        bare = step.panel("The tree {letter} of G({s})", {}, "faint", vertices=roles)
        left = bare.but(edges=certificate.tree_roles(role, edges, edges), growth=edges, comes_from=bare)
        certificate.add(step.say(certificate.news(edges)), left, edges)
    if len(red):
        prompt = (
            "Grow a second tree from {s}, edge by edge. Its path to each vertex may share with B's only "
            "[dominators|dominator] of that vertex, and no edge but a [bridge]."
        )
        hint = "Enter each vertex from another side than B does."
        asked = second.ask("second tree", prompt, hint, source=tour.start, given=blue, example=red)
        asked.show(asked.panel("The tree B, and yours", {"blue": blue}, vertices=roles), blue="tree B")
    second.detour("How are B and R found?", how_the_trees_are_found(tour))
    second.detour("Why two trees?", _why_two(tour, certificate, blue, red))
    second.absorbs = ("1both",)
    return [first, second]


def _why_two(tour: Tour, certificate: Certificate, blue: np.ndarray, red: np.ndarray) -> Iterator[Draft]:
    step, trees = tour.step("1both", "phase1", "Two independent trees"), tour.dominators
    step.say("A failure that is not a bridge breaks at most one of the two paths to any vertex. ")
    edges = {"blue": blue, "red": red, "bridge": trees.bridges()}
    left = step.panel("B and R together", edges, "faint", vertices={"start": [tour.start]})
    right = certificate.panel()
    if len(twice := np.setdiff1d(np.flatnonzero(tour.tree_of == tour.start), tour.start)):
        one, two = (tree_path(tour.arcs, tree, int(twice[-1])) for tree in (trees.blue, trees.red))
        step.let(v=twice[-1], one=tour.words.path(one), two=tour.words.path(two))
        step.say("{s} has two [edge-disjoint] paths to {v}: {one} and {two}. ")
        right = left.but(step.text("One path in each"), {"blue": one, "red": two}, growth=one + two)
    step.say("Every flow graph has two such trees.")
    yield step.show(left, right, blue="tree B", red="tree R", bridge="bridge, in both", faint="", kept="")
