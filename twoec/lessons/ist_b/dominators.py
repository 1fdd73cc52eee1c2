"""The chapter on dominator trees and bridges."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.scene import Panel, Selection
from twoec.drawing.scenes.studio import turned
from twoec.drawing.scenes.words import count
from twoec.lessons.ist_b.levels import FlowTour, dominator_picture
from twoec.lessons.ist_b.search import how_dominators_are_found, vertex_by_vertex
from twoec.lessons.teacher import Draft
from twoec.structure.dominators import dominator_forest, roots_at


def dominator_steps(tour: FlowTour) -> list[Draft]:
    return [_tree(tour), _bridges(tour)]


def _panels(tour: FlowTour, step: Draft, **vertices: Selection) -> tuple[Panel, Panel]:
    graph = step.panel("The flow graph G({s})", vertices={"start": [tour.start], **vertices})
    tree = graph.but(step.text("Its dominator tree D({s})"), picture=tour.dominator_tree, comes_from=graph)
    return graph, tree


def _tree(tour: FlowTour) -> Draft:
    step = tour.step("dominators", "dominators", "Vertices that cannot be avoided")
    idom, pair = tour.dominators.idom, []
    if tour.is_strong:
        step.say(
            "To find the blocks, look at G from one start vertex, here {s}. G with a start is a [flow graph]. "
        )
    if len(deep := np.flatnonzero((idom >= 0) & (idom != tour.start))):
        # The best example is a vertex that no bridge enters.
        v = int(deep[tour.dominators.below_bridge()[deep].argmin()])
        pair = [int(idom[v]), v]
        step.let(v=v, d=idom[v])
        step.say("Every path from {s} to {v} passes through {d}, so {d} [dominates|dominator] {v}. ")
        prompt = "Which vertices lie on every path from {s} to {v}? Click them, apart from those two."
        hint = "Take any one path, and try to avoid each of its vertices."
        asked = step.ask("dominators", prompt, hint, source=tour.start, target=v)
        asked.show(_panels(tour, step, focus=[v])[0])
    else:
        step.say(
            "A vertex [dominates|dominator] another if every path from the start to the other passes through it. "
            "Here only {s} dominates others. "
        )
    step.say(
        "The [dominator tree] hangs each vertex from the last one before it that no path from the start can avoid."
    )
    step.detour("How is the tree found?", how_dominators_are_found(tour))
    step.detour("Lengauer and Tarjan, vertex by vertex", vertex_by_vertex(tour))
    return step.show(*_panels(tour, step, focus=pair))


def _bridges(tour: FlowTour) -> Draft:
    step = tour.step("flow-bridges", "dominators", "Edges that cannot be avoided")
    graph, tree = _panels(tour, step)
    if len(bridges := tour.dominators.bridges()):
        step.let(e=bridges[0], v=tour.arcs.head[bridges[0]], count=count(len(bridges), "bridge")).say(
            "Every path from {s} to {v} uses {e}, so it is a [bridge] of the [flow graph]. "
            "A bridge is an edge of the dominator tree too. ",
            "It is also a strong bridge, but a strong bridge need not be one. " * tour.is_strong,
            "G({s}) has {count}: {all}.",
            all=tour.words.edges(bridges),
        )
        prompt = "Click each edge of G that lies on every path from {s} to its head."
        hint = "Such an edge is also an edge of the dominator tree."
        asked = step.ask("bridges", prompt, hint, source=tour.start)
        asked.show(graph, tree).on_paper_with_bare_graph(prompt)
    else:
        step.say(
            "{s} has two [edge-disjoint] paths to every other vertex, so the [flow graph] has no [bridge]."
        )
    step.absorbs = ("reverse",)
    if tour.is_strong:
        step.detour("Why does reversing help?", _why_reverse(tour, bridges))
    right = tree.but(edges={"bridge": tour.dominators.below_bridge()}, comes_from=None)
    return step.show(graph.but(edges={"bridge": bridges}), right)


def _why_reverse(tour: FlowTour, bridges: np.ndarray) -> Iterator[Draft]:
    backward = dominator_forest(tour.arcs.reversed(), roots_at(tour.start))
    only_back = np.setdiff1d(backward.bridges(), bridges)
    step = tour.step("reverse", "dominators", "The way back", total=len(bridges) + len(only_back)).say(
        "Bridges only speak of the ways out of {s}. Turn every edge round, and the ways back become ways out, which "
        "the same method can see. "
    )
    if len(only_back):
        step.say("The bridges of the [reverse] uncover {edges} in G. ", edges=tour.words.edges(only_back))
    else:
        step.without_example("Here the bridges of the [reverse] uncover nothing new. ")
    step.say("The two directions together give all the [strong bridges|strong bridge]: {total}.")
    title, roles = step.text("The reverse G^R({s})"), {"start": [tour.start]}
    left = Panel(turned(tour.studio.whole), title, {"bridge": backward.bridges()}, vertices=roles)
    title, tree = step.text("Its dominator tree D^R({s})"), dominator_picture(tour.studio, backward)
    yield step.show(left, left.but(title, {"bridge": backward.below_bridge()}, picture=tree, comes_from=left))
