"""The detours on the one depth-first pass that gives the dominator tree, B and R. They read its arrays."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Group, Panel, Picture, Roles, Step
from twoec.drawing.scenes.words import Text, say
from twoec.lessons.ist_b.levels import Tour
from twoec.structure.paths import reach, tree_path


class _Pass:
    def __init__(self, tour: Tour) -> None:
        assert tour.trace.search is not None
        self.studio, self.search = tour.studio, tour.trace.search
        self.dominators = tour.trace.first.dominators
        self.order, self.start = self.dominators.order, tour.start
        self.tree_edges = self.search.parent_edge[1:]

    def named(self, rank: int) -> Text:
        return self.studio.words.vertex(self.order[rank])

    def panel(self, title: str, edges: Roles, focus: list[int], with_semi: bool = True) -> Panel:
        tags = {
            v: f"{rank + 1}|{self.search.semi[rank] + 1}" if with_semi and rank else str(rank + 1)
            for rank, v in enumerate(self.order.tolist())
        }
        vertices: Roles = {"start": [self.start], "focus": self.order[focus]}
        return Panel(
            self.studio.whole,
            say(title),
            {"kept": self.tree_edges, **edges},
            "faint",
            vertices,
            vertex_tags=tags,
        )

    def best(self, worth: np.ndarray) -> int:
        """The rank, other than the start's, that makes the best example."""
        return 1 + int(worth[1:].argmax())

    def semi_path(self, w: int) -> list[int]:
        arcs, rank, last = self.studio.arcs, self.search.rank, int(self.search.semi_edge[w])
        source = int(self.order[self.search.semi[w]])
        if arcs.tail[last] == source:
            return [last]
        return [*tree_path(arcs, reach(arcs, source, rank[arcs.head] > w)[1], int(arcs.tail[last])), last]


_LEGEND = {
    "kept": "the search's tree",
    "faint": "other edges",
    "first": "the path",
    "highlight": "last edge of a bypass",
    "blue": "tree B",
    "red": "tree R",
}


def _step(title: str, caption: Text, panels: list[Panel], key: str, line: str = "dominators") -> Step:
    return Step(say(title), caption, panels, f"how-{key}", line=line, legend=_LEGEND)


def how_dominators_are_found(tour: Tour, tree: Picture) -> Iterator[Step]:
    if tour.studio.arcs.n < 2:
        return
    run = _Pass(tour)
    search, words = run.search, tour.studio.words
    numbered = replace(run.panel("The search, and its numbers", {}, [], False), growth=run.tree_edges)
    caption = say(
        "A depth-first search goes as deep as it can before it turns back, and numbers the vertices as it meets "
        "them: {order}. Its tree has one path to each vertex, so all the dominators of a vertex lie on that path. "
        "What remains is to find which of them can be bypassed.",
        order=words.vertices(run.order),
    )
    yield _step(
        "Number the vertices", caption, [graph_panel(tour.studio, start=[tour.start]), numbered], "search"
    )

    w = run.best(search.parent - search.semi)
    path = run.semi_path(w)
    caption = say(
        "A bypass is another way to v: it leaves v's tree path, and then uses only vertices numbered above v. The "
        "earliest place where one can leave is v's [semidominator]; with no bypass, that is v's parent. The "
        "semidominator of {v} is {semi}, by {path}. One sweep from the highest number down finds them all.",
        v=run.named(w),
        semi=run.named(search.semi[w]),
        path=words.path(path),
    )
    bypass = replace(
        run.panel("Own number | semidominator's number", {"first": path}, [w, search.semi[w]]), growth=path
    )
    yield _step("Find the bypasses", caption, [replace(numbered, growth=()), bypass], "semi")

    w = run.best(
        2 * (search.semi[np.r_[0, search.relative[1:]]] != search.semi) + (search.parent != search.semi)
    )
    r, v = int(search.relative[w]), int(run.order[w])
    names = {
        "v": run.named(w),
        "semi": run.named(search.semi[w]),
        "r": run.named(r),
        "d": words.vertex(run.dominators.idom[v]),
    }
    caption = say(
        "The nearest dominator of v is its semidominator, unless a vertex on the tree path between them has a "
        "bypass from earlier still, which v can use too. "
    )
    if search.semi[r] == search.semi[w]:
        caption += say(
            "No vertex between {semi} and {v} has one, so {semi} is the nearest dominator of {v}. ", **names
        )
    else:
        caption += say(
            "Between {semi} and {v}, {r} has the earliest, so {v} shares its nearest dominator, {d}. ",
            **names,
        )
    caption += say("This is the method of Lengauer and Tarjan.")
    left = run.panel("Own number | semidominator's number", {}, [w, r])
    right = Panel(
        tree, say("The dominator tree"), vertices={"start": [tour.start], "focus": [v]}, comes_from=left
    )
    yield _step("From semidominators to dominators", caption, [left, right], "dominators")


def how_the_trees_are_found(tour: Tour) -> Iterator[Step]:
    if tour.studio.arcs.n < 2:
        return
    run = _Pass(tour)
    search, trees, words = run.search, run.dominators, tour.studio.words
    both = search.semi_edge[1:] == run.tree_edges
    w = run.best(search.semi_edge != search.parent_edge)
    caption = say(
        "The search that found the dominators leaves two edges into each vertex: its tree edge, and the last edge of "
        "its earliest bypass. For {v} they are {tree} and {bypass}. With no bypass, the tree edge serves twice, and "
        "exactly then it is a [bridge].",
        v=run.named(w),
        tree=words.edge(search.parent_edge[w]),
        bypass=words.edge(search.semi_edge[w]),
    )
    roles: Roles = {"highlight": search.semi_edge[1:], "bridge": run.tree_edges[both]}
    left = run.panel("Own number | semidominator's number", roles, [w])
    panels = [run.panel("The search", {}, [], False), left]
    yield _step("Two edges into each vertex", caption, panels, "two-edges", "phase1")

    others = run.order[1:]
    is_blue = trees.blue[others] == search.semi_edge[1:]
    caption = say(
        "A B-vertex gives its bypass edge to B and its tree edge to R, and an R-vertex does the opposite. Each vertex "
        "but the start is a B-vertex, unless one between it and its [semidominator] has an earlier bypass: then it "
        "does the opposite to the one with the earliest, so that the two paths do not meet. "
    )
    caption += (
        say("The R-vertices are {red}.", red=words.vertices(others[~is_blue]))
        if not is_blue.all()
        else say("Here there is no R-vertex.")
    )
    groups = [Group("B", others[is_blue]), Group("R", others[~is_blue])]
    edges: Roles = {"blue": trees.blue[others], "red": trees.red[others], "bridge": trees.bridges()}
    right = Panel(
        tour.studio.whole,
        say("B and R"),
        edges,
        "faint",
        {"start": [tour.start]},
        groups,
        "takes the vertex's bypass edge",
    )
    yield _step("Deal them out", caption, [replace(left, vertices={}), right], "colours", "phase1")
