"""The chapter on the canonical decomposition."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.questions import asking, with_bare_graph
from twoec.drawing.scenes.scene import Group, Panel, Question, Roles, Step
from twoec.drawing.scenes.words import listing, say
from twoec.graph import Partition
from twoec.lessons.ist_b.dominators import dominator_picture
from twoec.lessons.ist_b.levels import Tour
from twoec.structure.paths import reach, tree_path

TREE_LEGEND = {"cut": "bridge, cut"}
PATH_LEGEND = {**TREE_LEGEND, "first": "a path", "faint": ""}


def tree_panels(tour: Tour, roles: Roles) -> list[Panel]:
    """G and its dominator tree, coloured by the trees T(r). Single vertices go without when there are many."""
    studio, dominators, tree = tour.studio, tour.trace.first.dominators, tour.trace.first.decomposition.tree
    groups = [
        Group(say("T({r})", r=studio.words.vertex(tree[group[0]])), group)
        for group in Partition(tree, studio.arcs.n).groups(min_size=1 if len(tour.marked) <= 8 else 2)
    ]
    picture, cut = dominator_picture(studio, dominators), {"cut": dominators.below_bridge()}
    shared = Panel(studio.whole, say("G, coloured by tree"), vertices=roles, groups=groups, grouped_by="tree")
    return [
        replace(shared, edges={"bridge": dominators.bridges()}),
        replace(shared, picture=picture, title=say("The dominator tree, cut at its bridges"), edges=cut),
    ]


def over_a_bridge(tour: Tour, pair: Sequence[int], path: list[int], bridge: int) -> list[Panel]:
    """The `tree_panels`, with a path between the pair and the bridge that it cannot avoid."""
    whole, tree = tree_panels(tour, {"focus": pair})
    edges = {"first": path, "bridge": [bridge]}
    return [replace(whole, title=say("One of the paths"), edges=edges, rest="faint", growth=path), tree]


def decomposition_steps(tour: Tour) -> Iterator[Step]:
    yield _cut(tour)
    yield _marked(tour)


def _cut(tour: Tour) -> Step:
    words, tree_of = tour.studio.words, tour.trace.first.decomposition.tree
    trees = [
        say("T({r}) = {set}", r=words.vertex(r), set=words.set(np.flatnonzero(tree_of == r), 4))
        for r in tour.marked[:3]
    ]
    caption = say(
        "Cutting the bridges out of the dominator tree leaves the [canonical decomposition]: {trees}. ",
        trees=listing(trees, len(tour.marked)),
    )
    if len(tour.marked) > 1:
        caption += say(
            "At least one bridge stands between any two trees, so every [block] lies within one tree."
        )
    else:
        caption += say("With no bridge to cut, the tree stays whole.")
    detours = tour.studio.detour("Why is a block in one tree?", _why_one_tree(tour))
    return Step(
        say("Cut the bridges"),
        caption,
        tree_panels(tour, {}),
        "cut",
        line="decompose",
        legend=TREE_LEGEND,
        detours=detours,
    )


def _why_one_tree(tour: Tour) -> Iterator[Step]:
    if len(tour.marked) < 2:
        return
    arcs, words, first = tour.studio.arcs, tour.studio.words, tour.trace.first
    r = int(tour.marked[1:][tour.tree_size[tour.marked[1:]].argmax()])
    tree_of, bridge = first.decomposition.tree, int(first.dominators.blue[r])
    u, v = (int(np.flatnonzero(tree_of == root)[-1]) for root in (tree_of[arcs.tail[bridge]], r))
    path = tree_path(arcs, reach(arcs, u)[1], v)
    caption = say(
        "Take {u}, in the tree above T({r}), and {v}, within it. A path between them that avoided the bridge would "
        "give the start a way into T({r}) without it. So every path from {u} to {v} uses {e}, and they share no "
        "[block]. Any two trees have such a bridge, one way or the other (Section 3.3 of the paper).",
        **words.pair(u, v),
        r=words.vertex(r),
        e=words.edge(bridge),
    )
    title, panels = say("A bridge between any two trees"), over_a_bridge(tour, [u, v], path, bridge)
    yield Step(title, caption, panels, "why-one-tree", line="decompose", legend=PATH_LEGEND)


def _marked(tour: Tour) -> Step:
    words, dominators = tour.studio.words, tour.trace.first.dominators
    boundary = np.unique(tour.studio.arcs.tail[dominators.bridges()])
    caption = say("The root of each tree is [marked]: {marked}. ", marked=words.vertices(tour.marked))
    practice = []
    if len(boundary):
        caption += say(
            "A vertex from which a bridge leaves is a [boundary] vertex: {boundary}. The only edge into T({r}) and all "
            "below it, from the rest of G, is {e}.",
            boundary=words.vertices(boundary),
            r=words.vertex(tour.marked[1]),
            e=words.edge(dominators.blue[tour.marked[1]]),
        )
        practice = asking(
            tour.studio,
            "marked",
            say("Each tree has a root, which we call [marked]. Click the roots in G."),
            [
                graph_panel(tour.studio, start=[tour.start]),
                Panel(dominator_picture(tour.studio, dominators), say("The dominator tree")),
            ],
            Question(
                "marked", say("One is the start. Each of the others is the head of a bridge."), tour.start
            ),
        )
        prompt = say(
            "Cutting the bridges out of the dominator tree from {s} leaves some trees. Click their roots, the "
            "[marked] vertices.",
            s=words.vertex(tour.start),
        )
        practice = with_bare_graph(tour.studio, practice, prompt, {"start": [tour.start]})
    else:
        caption += say("No bridge leaves any vertex, so there is no [boundary] vertex.")
    panels = tree_panels(tour, {"marked": tour.marked, "boundary": boundary})
    return Step(
        say("Marked and boundary vertices"),
        caption,
        panels,
        "marked",
        line="decompose",
        legend=TREE_LEGEND,
        practice=practice,
    )
