"""The chapter on the canonical decomposition."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Group, Panel, Selection
from twoec.drawing.scenes.words import listing, say
from twoec.graph.arcs import split_by
from twoec.lessons.ist_b.levels import FlowTour
from twoec.lessons.teacher import Draft
from twoec.structure.paths import reach, shortest_path

TREE_LEGEND = {"cut": "bridge, cut"}


def tree_panels(tour: FlowTour, **vertices: Selection) -> list[Panel]:
    """G and its dominator tree, coloured by the trees T(r). Single vertices go without when there are many."""
    members = np.flatnonzero((tour.tree_of >= 0) & (tour.tree_size[tour.tree_of] > (len(tour.marked) > 8)))
    groups = [
        Group(say("T({r})", r=tour.words.vertex(tour.tree_of[group[0]])), group)
        for group in split_by(members, tour.tree_of[members])
    ]
    graph, cut = graph_panel(tour.studio, **vertices).grouped(groups, "tree"), tour.dominators.below_bridge()
    return [
        graph.but(say("G, coloured by tree"), {"bridge": tour.dominators.bridges()}),
        graph.but(say("The dominator tree, cut at its bridges"), {"cut": cut}, picture=tour.dominator_tree),
    ]


def over_a_bridge(tour: FlowTour, step: Draft, pair: Sequence[int], path: list[int], bridge: int) -> Draft:
    """Show the `tree_panels`, with a path between the pair and the bridge that it cannot avoid."""
    whole, tree = tree_panels(tour, focus=pair)
    left = whole.but(say("One of the paths"), {"first": path, "bridge": [bridge]}, "faint", growth=path)
    return step.show(left, tree, **TREE_LEGEND, first="a path", faint="")


def decomposition_steps(tour: FlowTour) -> list[Draft]:
    return [_cut(tour), _marked(tour)]


def _cut(tour: FlowTour) -> Draft:
    trees = [
        say(
            "T({r}) = {set}", r=tour.words.vertex(r), set=tour.words.set(np.flatnonzero(tour.tree_of == r), 4)
        )
        for r in tour.marked[:3]
    ]
    step = tour.step("cut", "decompose", "Cut the bridges", trees=listing(trees, len(tour.marked)))
    step.say("Cutting the bridges out of the dominator tree leaves the [canonical decomposition]: {trees}. ")
    if len(tour.marked) > 1:
        step.say("At least one bridge stands between any two trees, so every [block] lies within one tree.")
        step.detour("Why is a block in one tree?", _why_one_tree(tour))
    else:
        step.say("With no bridge to cut, the tree stays whole.")
    return step.show(*tree_panels(tour), **TREE_LEGEND)


def _why_one_tree(tour: FlowTour) -> Iterator[Draft]:
    r = int(tour.marked[1:][tour.tree_size[tour.marked[1:]].argmax()])
    arcs, tree_of, bridge = tour.arcs, tour.tree_of, int(tour.dominators.blue[r])
    above = reach(arcs.reversed(), r)[0] & (tree_of == tree_of[arcs.tail[bridge]])
    u, v = (int(np.flatnonzero(among)[-1]) for among in (above, tree_of == r))
    step = tour.step("why-one-tree", "decompose", "A bridge between any two trees", u=u, v=v, r=r, e=bridge)
    step.say(
        "Take {u}, in the tree above T({r}), and {v}, within it. A path between them that avoided the bridge would "
        "give the start a way into T({r}) without it. So every path from {u} to {v} uses {e}, and they share no "
        "[block]. Any two trees have such a bridge, one way or the other."
    )
    yield over_a_bridge(tour, step, [u, v], shortest_path(arcs, u, v), bridge)


def _marked(tour: FlowTour) -> Draft:
    boundary = np.unique(tour.arcs.tail[tour.dominators.bridges()])
    step = tour.step("marked", "decompose", "Marked and boundary vertices")
    step.show(*tree_panels(tour, marked=tour.marked, boundary=boundary), **TREE_LEGEND)
    step.say("The root of each tree is [marked]: {marked}. ", marked=tour.words.vertices(tour.marked))
    if not len(boundary):
        return step.say("No bridge leaves any vertex, so there is no [boundary] vertex.")
    step.let(boundary=tour.words.vertices(boundary), r=tour.marked[1], e=tour.dominators.blue[tour.marked[1]])
    step.say(
        "A vertex from which a bridge leaves is a [boundary] vertex: {boundary}. The only edge into T({r}) and all "
        "below it, from the rest of G, is {e}."
    )
    prompt = "Each tree has a root, which we call [marked]. Click the roots in G."
    hint = "One is the start. Each of the others is the head of a bridge."
    asked = step.ask("marked", prompt, hint, source=tour.start)
    asked.show(
        graph_panel(tour.studio, start=[tour.start]), Panel(tour.dominator_tree, say("The dominator tree"))
    )
    asked.on_paper_with_bare_graph(
        "Cutting the bridges out of the dominator tree from {s} leaves some trees. Click their roots, the "
        "[marked] vertices."
    )
    return step
