"""The detours on the one depth-first pass that gives the dominator tree, B and R. They read its arrays."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles
from twoec.drawing.scenes.words import say
from twoec.lessons.ist_b.levels import Tour
from twoec.lessons.teacher import Draft
from twoec.structure.dominators import Search
from twoec.structure.paths import reach, tree_path

_LEGEND = {"kept": "the search's tree", "faint": "other edges"}


def _numbers_panel(tour: Tour, search: Search, title: str) -> Panel:
    """The search's tree, with each vertex's number."""
    tags = {v: str(number) for number, v in enumerate(tour.dominators.order.tolist(), 1)}
    start = graph_panel(tour.studio, start=[tour.start])
    return start.but(say(title), {"kept": search.parent_edge[1:]}, "faint", vertex_tags=tags)


def _semi_panel(tour: Tour, search: Search, edges: Roles, ranks: list[int]) -> Panel:
    """The `_numbers_panel` with the semidominators' numbers too, which stresses some edges and ranks."""
    panel = _numbers_panel(tour, search, "Own number | semidominator's number")
    semi = search.semi[search.rank] + 1
    tags = {v: tag if v == tour.start else f"{tag}|{semi[v]}" for v, tag in panel.vertex_tags.items()}
    vertices = {**panel.vertices, "focus": tour.dominators.order[ranks]}
    return panel.but(edges={**panel.edges, **edges}, vertices=vertices, vertex_tags=tags)


def _best(worth: np.ndarray) -> int:
    """The rank, other than the start's, that makes the best example."""
    return 1 + int(worth[1:].argmax())


def how_dominators_are_found(tour: Tour) -> Iterator[Draft]:
    arcs, order, search = tour.arcs, tour.dominators.order, tour.trace.search
    if arcs.n < 2 or search is None:
        return
    step = tour.step("how-search", "dominators", "Number the vertices", order=tour.words.vertices(order)).say(
        "A depth-first search goes as deep as it can before it turns back, and numbers the vertices as it meets "
        "them: {order}. Its tree has one path to each vertex, so all the dominators of a vertex lie on that path. "
        "What remains is to find which of them can be bypassed."
    )
    graph = graph_panel(tour.studio, start=[tour.start])
    numbered = _numbers_panel(tour, search, "The search, and its numbers")
    yield step.show(graph, numbered.but(growth=search.parent_edge[1:]), **_LEGEND)

    w = _best(search.parent - search.semi)
    last, semi = int(search.semi_edge[w]), int(order[search.semi[w]])
    path = [*tree_path(arcs, reach(arcs, semi, search.rank[arcs.head] > w)[1], int(arcs.tail[last])), last]
    step = tour.step("how-semi", "dominators", "Find the bypasses")
    step.let(v=order[w], u=semi, path=tour.words.path(path)).say(
        "A bypass is another way to v: it leaves v's tree path, and then uses only vertices numbered above v. The "
        "earliest place where one can leave is v's [semidominator]; with no bypass, that is v's parent. The "
        "semidominator of {v} is {u}, by {path}. One sweep from the highest number down finds them all."
    )
    bypass = _semi_panel(tour, search, {"first": path}, [w, search.semi[w]])
    yield step.show(numbered, bypass.but(growth=path), first="the path", **_LEGEND)

    has_earlier_between = search.semi[np.r_[0, search.relative[1:]]] != search.semi
    w = _best(2 * has_earlier_between + (search.parent != search.semi))
    r, v = int(search.relative[w]), int(order[w])
    step = tour.step("how-dominators", "dominators", "From semidominators to dominators")
    step.let(v=v, u=order[search.semi[w]], r=order[r], d=tour.dominators.idom[v]).say(
        "The nearest dominator of v is its semidominator, unless a vertex on the tree path between them has a "
        "bypass from earlier still, which v can use too. "
    )
    if search.semi[r] == search.semi[w]:
        step.say("No vertex between {u} and {v} has one, so {u} is the nearest dominator of {v}. ")
    else:
        step.say("Between {u} and {v}, {r} has the earliest, so {v} shares its nearest dominator, {d}. ")
    step.say("This is the method of Lengauer and Tarjan.")
    left, vertices = _semi_panel(tour, search, {}, [w, r]), {"start": [tour.start], "focus": [v]}
    right = step.panel("The dominator tree", picture=tour.dominator_tree, vertices=vertices, comes_from=left)
    yield step.show(left, right, **_LEGEND)


def how_the_trees_are_found(tour: Tour) -> Iterator[Draft]:
    trees, words, search = tour.dominators, tour.words, tour.trace.search
    if tour.arcs.n < 2 or search is None:
        return
    w = _best(search.semi_edge != search.parent_edge)
    step = tour.step("how-two-edges", "phase1", "Two edges into each vertex", v=trees.order[w])
    step.let(tree=words.edge(search.parent_edge[w]), bypass=words.edge(search.semi_edge[w])).say(
        "The search that found the dominators has a tree path to each vertex. A bypass is another way there, and the "
        "earliest place where one leaves that path is the vertex's [semidominator]. That gives two edges into each "
        "vertex: its tree edge, and the last edge of its earliest bypass. For {v} they are {tree} and {bypass}. With "
        "no bypass, the tree edge serves twice, and exactly then it is a [bridge]."
    )
    left = _semi_panel(tour, search, {"highlight": search.semi_edge[1:], "bridge": trees.bridges()}, [w])
    legend = {**_LEGEND, "highlight": "last edge of a bypass", "blue": "tree B", "red": "tree R"}
    yield step.show(_numbers_panel(tour, search, "The search"), left, **legend)

    others = trees.order[1:]
    is_blue = trees.blue[others] == search.semi_edge[1:]
    step = tour.step("how-colours", "phase1", "Deal them out", red=words.vertices(others[~is_blue])).say(
        "A B-vertex gives its bypass edge to B and its tree edge to R, and an R-vertex does the opposite. Each vertex "
        "but the start is a B-vertex, unless one between it and its [semidominator] has an earlier bypass: then it "
        "does the opposite to the one with the earliest, so that the two paths do not meet. ",
        "Here there is no R-vertex." if is_blue.all() else "The R-vertices are {red}.",
    )
    groups = [Group("B", others[is_blue]), Group("R", others[~is_blue])]
    edges = {"blue": trees.blue[others], "red": trees.red[others], "bridge": trees.bridges()}
    right = step.panel("B and R", edges, "faint", vertices={"start": [tour.start]})
    yield step.show(left.but(vertices={}), right.grouped(groups, "takes the vertex's bypass edge"), **legend)
