"""The chapters on dominator trees and the canonical decomposition."""

from collections.abc import Iterator

import numpy as np

from twoec.graph import Partition
from twoec.scenes.scene import Group, Panel, Picture, Selection, Step
from twoec.scenes.studio import Studio
from twoec.scenes.words import count, listing, say
from twoec.structure.dominators import Dominators, dominator_forest, roots_at
from twoec.walkthrough.levels import Tour


def dominator_picture(studio: Studio, dominators: Dominators) -> Picture:
    """Its rows are the vertices that the tree's edges enter."""
    vertices = np.arange(studio.arcs.n)
    return studio.tree(
        vertices, vertices, dominators.idom, np.where(dominators.below_bridge(), dominators.blue, -1)
    )


def tree_groups(tour: Tour) -> list[Group]:
    """The trees T(r). Single vertices go without a colour when there are many."""
    studio, tree = tour.studio, tour.trace.first.decomposition.tree
    groups = Partition(tree, studio.arcs.n).groups(min_size=1 if len(tour.marked) <= 8 else 2)
    return [Group(say("T({r})", r=studio.words.vertex(tree[group[0]])), group) for group in groups]


def dominator_steps(tour: Tour) -> Iterator[Step]:
    studio, words, s = tour.studio, tour.studio.words, tour.start
    forward = tour.trace.first.dominators
    start, tree = words.vertex(s), dominator_picture(studio, forward)
    roles: dict[str, Selection] = {"start": [s]}

    caption = say("Pick a start vertex, here {s}. ", s=start)
    deep = np.flatnonzero((forward.idom >= 0) & (forward.idom != s))
    pair = []
    if len(deep):
        telling = deep[~forward.below_bridge()[deep]]
        v = int((telling if len(telling) else deep)[0])
        pair = [int(forward.idom[v]), v]
        caption += say(
            "Every path from {s} to {v} passes through {d}, so {d} [dominates|dominator] {v}. The [dominator tree] "
            "hangs each vertex from the last vertex that all its paths from {s} must pass.",
            s=start,
            v=words.vertex(v),
            d=words.vertex(forward.idom[v]),
        )
    else:
        caption += say(
            "A vertex [dominates|dominator] another if every path from {s} to the other passes through it. Here no "
            "vertex but {s} is unavoidable, so in the [dominator tree] all the others hang directly from {s}.",
            s=start,
        )
    titles = say("The flow graph G({s})", s=start), say("Its dominator tree D({s})", s=start)
    focused = {**roles, "focus": pair}
    panels = [Panel(studio.whole, titles[0], vertices=focused), Panel(tree, titles[1], vertices=focused)]
    yield Step(say("Vertices that cannot be avoided"), caption, panels, "dominators", line="dominators")

    bridges = forward.bridges()
    if len(bridges):
        caption = say(
            "Every path from {s} to {v} uses {e}, so it is a [bridge] of the [flow graph]. A bridge is always an "
            "edge of the dominator tree too. G({s}) has {count}: {all}.",
            s=start,
            v=words.vertex(studio.arcs.head[bridges[0]]),
            e=words.edge(bridges[0]),
            count=count(len(bridges), "bridge"),
            all=words.edges(bridges),
        )
    else:
        caption = say(
            "{s} has two [edge-disjoint] paths to every vertex, so the [flow graph] has no [bridge].", s=start
        )
    panels = [
        Panel(studio.whole, titles[0], {"bridge": bridges}, vertices=roles),
        Panel(tree, titles[1], {"bridge": forward.below_bridge()}, vertices=roles),
    ]
    yield Step(say("Edges that cannot be avoided"), caption, panels, "flow-bridges", line="dominators")

    backward = dominator_forest(studio.arcs.reversed(), roots_at(s))
    only_back = np.setdiff1d(backward.bridges(), bridges)
    caption = say(
        "Now turn every edge around. Bridges of the [reverse] are edges that all paths back to {s} need. ",
        s=start,
    )
    if len(only_back):
        caption += say("This uncovers {edges} in G. ", edges=words.edges(only_back))
    else:
        caption += say("Here that uncovers nothing new. ")
    caption += say(
        "The two directions together give all the [strong bridges|strong bridge]: {total}.",
        total=len(bridges) + len(only_back),
    )
    panels = [
        Panel(
            studio.reverse,
            say("The reverse G^R({s})", s=start),
            {"bridge": backward.bridges()},
            vertices=roles,
        ),
        Panel(
            dominator_picture(studio, backward),
            say("Its dominator tree D^R({s})", s=start),
            {"bridge": backward.below_bridge()},
            vertices=roles,
        ),
    ]
    yield Step(say("The way back"), caption, panels, "reverse", line="dominators")


def decomposition_steps(tour: Tour) -> Iterator[Step]:
    studio, words = tour.studio, tour.studio.words
    dominators, tree_of = tour.trace.first.dominators, tour.trace.first.decomposition.tree
    tree, groups, bridges = dominator_picture(studio, dominators), tree_groups(tour), dominators.bridges()

    def panels(roles: dict[str, Selection]) -> list[Panel]:
        cut = dominators.below_bridge()
        return [
            Panel(
                studio.whole,
                say("G, coloured by tree"),
                {"bridge": bridges},
                "plain",
                roles,
                groups,
                "tree",
            ),
            Panel(
                tree,
                say("The dominator tree, cut at its bridges"),
                {"cut": cut},
                "plain",
                roles,
                groups,
                "tree",
            ),
        ]

    trees = [
        say("T({r}) = {set}", r=words.vertex(r), set=words.set(np.flatnonzero(tree_of == r), 4))
        for r in tour.marked[:3]
    ]
    caption = say(
        "Cutting the bridges out of the dominator tree leaves the [canonical decomposition]: {trees}. ",
        trees=listing(trees, len(tour.marked)),
    )
    if len(bridges):
        caption += say("One bridge stands between any two trees, so every [block] lies within one tree.")
    else:
        caption += say("With no bridge to cut, the tree stays whole.")
    yield Step(
        say("Cut the bridges"), caption, panels({}), "cut", line="decompose", legend={"cut": "bridge, cut"}
    )

    boundary = np.unique(studio.arcs.tail[bridges])
    caption = say("The root of each tree is [marked]: {marked}. ", marked=words.vertices(tour.marked))
    if len(bridges):
        caption += say(
            "A vertex from which a bridge leaves is a [boundary] vertex: {boundary}. The only way from {s} into "
            "T({r}), or anything below it, is from {d} to {r}.",
            boundary=words.vertices(boundary),
            s=words.vertex(tour.start),
            r=words.vertex(tour.marked[1]),
            d=words.vertex(dominators.idom[tour.marked[1]]),
        )
    else:
        caption += say("No bridge leaves any vertex, so there is no [boundary] vertex.")
    both = panels({"marked": tour.marked, "boundary": boundary})
    yield Step(
        say("Marked and boundary vertices"),
        caption,
        both,
        "marked",
        line="decompose",
        legend={"cut": "bridge, cut"},
    )
