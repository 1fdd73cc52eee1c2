"""The detours on the one depth-first pass that gives the dominator tree, B and R. They read its arrays."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles
from twoec.drawing.scenes.words import listing, say
from twoec.lessons.ist_b.levels import FlowTour
from twoec.lessons.teacher import Draft
from twoec.structure.dominators import Search
from twoec.structure.paths import shortest_path

_LEGEND = {"kept": "the search's tree", "faint": "other edges"}
_MOST_ONE_BY_ONE = 40
"""With more vertices, two steps for each would be too many to sit through."""


def _numbers_panel(tour: FlowTour, search: Search, title: str) -> Panel:
    """The search's tree, with each vertex's number."""
    tags = {v: str(number) for number, v in enumerate(tour.dominators.order.tolist(), 1)}
    start = graph_panel(tour.studio, start=[tour.start])
    return start.but(say(title), {"kept": search.parent_edge[1:]}, "faint", vertex_tags=tags)


def _semi_panel(tour: FlowTour, search: Search, edges: Roles, ranks: list[int], first: int = 1) -> Panel:
    """The `_numbers_panel`, stressing some edges and ranks, with the semidominators of the ranks from `first` on."""
    panel = _numbers_panel(tour, search, "Own number | semidominator's number")
    order, semi = tour.dominators.order, search.semi[search.rank] + 1
    tags = {v: tag if search.rank[v] < first else f"{tag}|{semi[v]}" for v, tag in panel.vertex_tags.items()}
    return panel.but(edges={**panel.edges, **edges}, vertex_tags=tags).marking(focus=order[ranks])


def _best(worth: np.ndarray) -> int:
    """The rank, other than the start's, that makes the best example."""
    return 1 + int(worth[1:].argmax())


def _bypass(tour: FlowTour, search: Search, w: int) -> list[int]:
    """A path to rank w from its semidominator, through higher ranks only."""
    arcs, last, semi = tour.arcs, int(search.semi_edge[w]), int(tour.dominators.order[search.semi[w]])
    return [*shortest_path(arcs, semi, int(arcs.tail[last]), search.rank[arcs.head] > w), last]


def _settled(tour: FlowTour, search: Search, step: Draft, w: int, done: Roles) -> Draft:
    """Say and show how rank w gets its nearest dominator. `done` has the roles of the dominator tree's edges."""
    order, r = tour.dominators.order, int(search.relative[w])
    step.let(v=order[w], u=order[search.semi[w]], r=order[r], d=tour.dominators.idom[order[w]])
    step.say(
        "No vertex between {u} and {v} has an earlier bypass, so {u} is the nearest dominator of {v}. "
        if search.semi[r] == search.semi[w]
        else "Between {u} and {v}, {r} has the earliest bypass, so {v} shares its nearest dominator, {d}. "
    )
    vertices = {"start": [tour.start], "focus": [order[w]]}
    tree = step.panel("The dominator tree", done, picture=tour.dominator_tree, vertices=vertices)
    return step.show(_semi_panel(tour, search, {}, [w, r]), tree, **_LEGEND)


def how_dominators_are_found(tour: FlowTour) -> Iterator[Draft]:
    order, search = tour.dominators.order, tour.search
    if len(order) < 2 or search is None:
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
    path = _bypass(tour, search, w)
    step = tour.step("how-semi", "dominators", "Find the bypasses")
    step.let(v=order[w], u=order[search.semi[w]], path=tour.words.path(path)).say(
        "A bypass is another way to v: it leaves v's tree path, and then uses only vertices numbered above v. The "
        "earliest place where one can leave is v's [semidominator]; with no bypass, that is v's parent. The "
        "semidominator of {v} is {u}, by {path}. One sweep from the highest number down finds them all."
    )
    bypass = _semi_panel(tour, search, {"first": path}, [w, search.semi[w]])
    yield step.show(numbered, bypass.but(growth=path), first="the path", **_LEGEND)

    has_earlier_between = search.semi[np.r_[0, search.relative[1:]]] != search.semi
    w = _best(2 * has_earlier_between + (search.parent != search.semi))
    step = tour.step("how-dominators", "dominators", "From semidominators to dominators")
    step.say(
        "The nearest dominator of v is its semidominator, unless a vertex on the tree path between them has a "
        "bypass from earlier still, which v can use too. "
    )
    left, right = _settled(tour, search, step, w, {}).panels
    step.panels = [left, right.but(comes_from=left)]
    yield step.say("This is the method of Lengauer and Tarjan.")


def _offer(search: Search, w: int, rank: int) -> int:
    """The least rank from which a bypass to rank w can arrive by an edge from this rank."""
    least = rank
    while rank > w:
        least, rank = min(least, search.semi[rank]), search.parent[rank]
    return int(least)


def vertex_by_vertex(tour: FlowTour) -> Iterator[Draft]:
    """Lengauer and Tarjan's two sweeps: down the numbers for the semidominators, and up them for the dominators."""
    (_, tail, head), order, search = tour.arcs, tour.dominators.order, tour.search
    if len(order) > _MOST_ONE_BY_ONE or search is None:
        return
    for w in range(len(order) - 1, 0, -1):
        step = tour.step(f"semi-{order[w]}", "dominators", "Sweep down: the semidominator of {v}", v=order[w])
        entering = np.flatnonzero((head == order[w]) & (tail != head) & (search.rank[tail] >= 0))
        offers = sorted((_offer(search, w, search.rank[tail[e]]), e) for e in entering)
        listed = [say("{e} offers {k}", e=tour.words.edge(e), k=rank + 1) for rank, e in offers[:3]]
        path = _bypass(tour, search, w)
        step.let(offers=listing(listed, len(offers)), u=order[search.semi[w]], path=tour.words.path(path))
        if w == len(order) - 1:
            step.say(
                "The numbers come from a search. A bypass leaves a vertex's path in its tree and returns through "
                "higher numbers, and the earliest place where one can leave is the [semidominator]. "
            )
        step.say(
            "An edge from a lower number offers that number. One from a higher number offers the least "
            "[semidominator] found so far on the tree path to its tail. Least first: {offers}. "
            "The semidominator of {v} is {u}, by {path}."
        )
        panel = _semi_panel(tour, search, {"highlight": entering, "first": path}, [w], first=w)
        yield step.show(panel, **_LEGEND, first="the best offer's path", highlight="another offer")
    for w in range(1, len(order)):
        step = tour.step(f"idom-{order[w]}", "dominators", "Sweep up: the dominator of {v}", v=order[w])
        yield _settled(tour, search, step, w, {"faint": order[w:], "new": order[w : w + 1]})


def how_the_trees_are_found(tour: FlowTour) -> Iterator[Draft]:
    trees, words, search = tour.dominators, tour.words, tour.search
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
