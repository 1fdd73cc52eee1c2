"""The chapter on dominator trees and bridges."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.questions import asking, with_bare_graph
from twoec.drawing.scenes.scene import Panel, Picture, Question, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, say
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.ist_b.search import how_dominators_are_found
from twoec.structure.dominators import Dominators, dominator_forest, roots_at


def dominator_picture(studio: Studio, dominators: Dominators) -> Picture:
    """The dominator tree. Each edge's row is the vertex that it enters."""
    vertices = np.arange(studio.arcs.n)
    return studio.tree(
        vertices, vertices, dominators.idom, np.where(dominators.below_bridge(), dominators.blue, -1)
    )


def dominator_steps(tour: Tour) -> Iterator[Step]:
    tree = dominator_picture(tour.studio, tour.trace.first.dominators)
    yield _tree(tour, tree)
    yield _bridges(tour, tree)


def _panels(tour: Tour, tree: Picture, vertices: Roles) -> list[Panel]:
    s, roles = tour.studio.words.vertex(tour.start), {"start": [tour.start], **vertices}
    graph = Panel(tour.studio.whole, say("The flow graph G({s})", s=s), vertices=roles)
    return [graph, Panel(tree, say("Its dominator tree D({s})", s=s), vertices=roles, comes_from=graph)]


def _tree(tour: Tour, tree: Picture) -> Step:
    words, forward = tour.studio.words, tour.trace.first.dominators
    s = words.vertex(tour.start)
    caption = say("To find the blocks, look at G from one start vertex, here {s}. ", s=s)
    deep = np.flatnonzero((forward.idom >= 0) & (forward.idom != tour.start))
    pair, practice = [], []
    if len(deep):
        telling = deep[~forward.below_bridge()[deep]]
        v = int((telling if len(telling) else deep)[0])
        pair = [int(forward.idom[v]), v]
        caption += say(
            "Every path from {s} to {v} passes through {d}, so {d} [dominates|dominator] {v}. ",
            s=s,
            v=words.vertex(v),
            d=words.vertex(forward.idom[v]),
        )
        practice = asking(
            tour.studio,
            "dominators",
            say(
                "Which vertices lie on every path from {s} to {v}? Click them, apart from those two.",
                s=s,
                v=words.vertex(v),
            ),
            _panels(tour, tree, {"focus": [v]})[:1],
            Question(
                "dominators", say("Take any one path, and try to avoid each of its vertices."), tour.start, v
            ),
        )
    else:
        caption += say(
            "A vertex [dominates|dominator] another if every path from the start to the other passes through it. "
            "Here only {s} dominates others. ",
            s=s,
        )
    caption += say(
        "The [dominator tree] hangs each vertex from the last one before it that no path from the start can avoid."
    )
    return Step(
        say("Vertices that cannot be avoided"),
        caption,
        _panels(tour, tree, {"focus": pair}),
        "dominators",
        line="dominators",
        detours=tour.studio.detour("How is the tree found?", how_dominators_are_found(tour, tree)),
        practice=practice,
    )


def _bridges(tour: Tour, tree: Picture) -> Step:
    words, bridges = tour.studio.words, tour.trace.first.dominators.bridges()
    s, practice = words.vertex(tour.start), []
    if len(bridges):
        caption = say(
            "Every path from {s} to {v} uses {e}, so it is a [bridge] of the [flow graph], which is G with "
            "its start. A bridge is an edge of the dominator tree too. It is also a strong bridge, but a "
            "strong bridge need not be one. G({s}) has {count}: {all}.",
            s=s,
            v=words.vertex(tour.studio.arcs.head[bridges[0]]),
            e=words.edge(bridges[0]),
            count=count(len(bridges), "bridge"),
            all=words.edges(bridges),
        )
        prompt = say("Click each edge of G that lies on every path from {s} to its head.", s=s)
        question = Question("bridges", say("Such an edge is also an edge of the dominator tree."), tour.start)
        practice = asking(tour.studio, "flow-bridges", prompt, _panels(tour, tree, {}), question)
        practice = with_bare_graph(tour.studio, practice, prompt, {"start": [tour.start]})
    else:
        caption = say(
            "{s} has two [edge-disjoint] paths to every other vertex, so the [flow graph] has no [bridge].",
            s=s,
        )
    graph, below = _panels(tour, tree, {})
    below = replace(below, edges={"bridge": tour.trace.first.dominators.below_bridge()}, comes_from=None)
    return Step(
        say("Edges that cannot be avoided"),
        caption,
        [replace(graph, edges={"bridge": bridges}), below],
        "flow-bridges",
        line="dominators",
        detours=tour.studio.detour("Why does reversing help?", _why_reverse(tour, bridges)),
        practice=practice,
        absorbs=("reverse",),
    )


def _why_reverse(tour: Tour, bridges: np.ndarray) -> Iterator[Step]:
    studio, s = tour.studio, tour.studio.words.vertex(tour.start)
    backward = dominator_forest(studio.arcs.reversed(), roots_at(tour.start))
    only_back = np.setdiff1d(backward.bridges(), bridges)
    caption = say(
        "Bridges only speak of the ways out of {s}. Turn every edge round, and the ways back become ways out, which "
        "the same method can see. ",
        s=s,
    )
    if len(only_back):
        caption += say(
            "The bridges of the [reverse] uncover {edges} in G. ", edges=studio.words.edges(only_back)
        )
    else:
        caption += say("Here the bridges of the [reverse] uncover nothing new. ")
    caption += say(
        "The two directions together give all the [strong bridges|strong bridge]: {total} (Section 2 of the paper).",
        total=len(bridges) + len(only_back),
    )
    roles: Roles = {"start": [tour.start]}
    left = Panel(
        studio.reverse, say("The reverse G^R({s})", s=s), {"bridge": backward.bridges()}, vertices=roles
    )
    tree = dominator_picture(studio, backward)
    right = Panel(
        tree,
        say("Its dominator tree D^R({s})", s=s),
        {"bridge": backward.below_bridge()},
        vertices=roles,
        comes_from=left,
    )
    title = say("The way back")
    yield Step(title, caption, [left, right], "reverse", line="dominators", offers_sample=not len(only_back))
