"""The chapter on Phase 1: two independent spanning trees of G(s)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.questions import asking
from twoec.drawing.scenes.scene import Panel, Question, Roles, Step
from twoec.drawing.scenes.words import say
from twoec.lessons.ist_b.certificate import Certificate, outwards
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.ist_b.search import how_the_trees_are_found
from twoec.structure.paths import tree_path

_TREES = {
    "B": (
        "Phase 1: one way out of {s}",
        "Phase 1 secures the ways out of the start. The edges that we keep are the [certificate], which begins empty. "
        "Take a [spanning tree] B: one path from the start to every vertex. ",
    ),
    "R": (
        "A second way out of {s}",
        "A second tree R is [independent] of B: the two paths to a vertex share only its dominators, and no edge but a "
        "[bridge]. So the certificate has the same dominator tree and bridges as G. ",
    ),
}


def phase_1_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    studio, trees = tour.studio, tour.trace.first.dominators
    s, roles = studio.words.vertex(tour.start), {"start": [tour.start]}
    blue, red = (
        outwards(tree[tree >= 0], studio.arcs.tail, studio.arcs.head) for tree in (trees.blue, trees.red)
    )
    steps = []
    for role, letter, edges in (("blue", "B", blue), ("red", "R", red)):
        heading, (title, text) = say("The tree {letter} of G({s})", letter=letter, s=s), _TREES[letter]
        bare = Panel(studio.whole, heading, {}, "faint", roles)
        left = replace(bare, edges=certificate.tree_roles(role, edges, edges), growth=edges, comes_from=bare)
        steps.append(
            certificate.step(
                say(title, s=s), say(text) + certificate.news(edges), left, edges, f"1{letter}", "phase1"
            )
        )
    practice = asking(
        tour.studio,
        "1R",
        say(
            "Grow a second tree from {s}, edge by edge. Its path to each vertex may share with B's only "
            "[dominators|dominator] of that vertex, and no edge but a [bridge].",
            s=s,
        ),
        [Panel(studio.whole, say("The tree B, and yours"), {"blue": blue}, "plain", roles)],
        Question(
            "second tree",
            say("Enter each vertex from another side than B does."),
            tour.start,
            given=blue,
            example=red,
        ),
        {"blue": "tree B"},
    )
    yield steps[0]
    detours = studio.detour("How are B and R found?", how_the_trees_are_found(tour))
    detours += studio.detour("Why two trees?", _why_two(tour, certificate, blue, red))
    yield replace(steps[1], detours=detours, practice=practice if len(red) else [], absorbs=("1both",))


def _why_two(tour: Tour, certificate: Certificate, blue: np.ndarray, red: np.ndarray) -> Iterator[Step]:
    studio, words, trees = tour.studio, tour.studio.words, tour.trace.first.dominators
    twice = np.flatnonzero(tour.trace.first.decomposition.tree == tour.start)
    twice = twice[twice != tour.start]
    caption = say("A failure that is not a bridge breaks at most one of the two paths to any vertex. ")
    roles: Roles = {"start": [tour.start]}
    left = Panel(
        studio.whole,
        say("B and R together"),
        {"blue": blue, "red": red, "bridge": trees.bridges()},
        "faint",
        roles,
    )
    right = certificate.panel()
    if len(twice):
        one, two = (tree_path(studio.arcs, tree, int(twice[-1])) for tree in (trees.blue, trees.red))
        caption += say(
            "{s} has two [edge-disjoint] paths to {v}: {one} and {two}. ",
            s=words.vertex(tour.start),
            v=words.vertex(twice[-1]),
            one=words.path(one),
            two=words.path(two),
        )
        right = Panel(
            studio.whole, say("One path in each"), {"blue": one, "red": two}, "faint", roles, growth=one + two
        )
    caption += say("Every flow graph has two such trees (Section 2 of the paper).")
    legend = {"blue": "tree B", "red": "tree R", "bridge": "bridge, in both", "faint": "", "kept": ""}
    yield Step(say("Two independent trees"), caption, [left, right], "1both", line="phase1", legend=legend)
