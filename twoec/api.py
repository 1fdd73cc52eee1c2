"""The public functions: labels in, labels out. Each takes a Digraph or a networkx DiGraph or MultiDiGraph."""

import gc
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from twoec.defaults import DEFAULT_SOLVER
from twoec.explain.pairs import PairWitness, pair_witness
from twoec.explain.verification import Verdict, verify_pairs
from twoec.graph import Digraph, Label, Pair, Partition, as_digraph, as_pairs
from twoec.problems import problem_key, require_strongly_connected
from twoec.solvers.base import Options
from twoec.solvers.registry import find_solver
from twoec.solvers.solution import Solution, run_solver
from twoec.structure import connectivity
from twoec.structure.dominators import dominator_forest, roots_at

if TYPE_CHECKING:
    from twoec.render.drawing import Drawing
    from twoec.render.lesson_page import Lesson


def strong_bridges(g: Any) -> list[Pair]:
    """The edges whose removal adds a strongly connected component, in the graph's edge order.

    >>> strong_bridges(Digraph.from_edges([(1, 2), (2, 3), (3, 1), (1, 3)]))
    [(1, 2), (2, 3), (3, 1)]
    """
    graph = as_digraph(g)
    return graph.pairs(connectivity.strong_bridges(graph.arcs))


def blocks(g: Any) -> list[set[Label]]:
    """The maximal sets whose members have two edge-disjoint paths to each other; singletons come last.

    >>> blocks(Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)]))
    [{1, 2}, {3}, {4}]

    See Also:
        components: where the paths must stay inside the set.
    """
    graph = as_digraph(g)
    return _label_sets(graph, connectivity.blocks(graph.arcs))


def components(g: Any) -> list[set[Label]]:
    """The vertex sets of the maximal 2-edge-connected subgraphs; singletons come last.

    >>> components(Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)]))
    [{1}, {2}, {3}, {4}]
    """
    graph = as_digraph(g)
    return _label_sets(graph, connectivity.components(graph.arcs))


def dominators(g: Any, start: Label) -> dict[Label, Label]:
    """The immediate dominator of each vertex that `start` reaches, other than `start` itself.

    >>> dominators(Digraph.from_edges([("a", "b"), ("b", "c"), ("b", "d"), ("c", "d")]), "a")
    {'b': 'a', 'c': 'b', 'd': 'b'}

    Raises:
        GraphError: `start` is not a vertex.
    """
    graph = as_digraph(g)
    idom = dominator_forest(graph.arcs, roots_at(graph.number(start))).idom
    dominated = np.flatnonzero(idom >= 0)
    return dict(zip(graph.labelled(dominated), graph.labelled(idom[dominated]), strict=True))


def solve(
    g: Any,
    algorithm: str = DEFAULT_SOLVER,
    start: Label = None,
    seed: int | None = None,
    time_limit: float | None = None,
    *,
    certificate: bool = True,
    trivial_edges: bool = True,
) -> Solution:
    """A small spanning subgraph that solves the problem of `algorithm`, one of `twoec.SOLVERS`.

    `start` is the root of the spanning trees (default: the first vertex). `seed` shuffles the order of the
    edges (default: as given). After `time_limit` seconds a solver returns the valid subgraph that it has.
    The pruning solvers start from the sparse `certificate` and skip `trivial_edges`, unless told not to.

    >>> solve(Digraph.from_edges([(1, 2), (2, 3), (3, 1)]), "ist-b").edges
    [(1, 2), (2, 3), (3, 1)]

    Raises:
        GraphError: the graph is not strongly connected, or an argument is not valid.
    """
    graph = as_digraph(g)
    root = graph.start if start is None else graph.number(start)
    options = Options(start=root, certificate=certificate, trivial_edges=trivial_edges)
    return run_solver(graph, find_solver(algorithm), options, seed, time_limit)


def verify(g: Any, edges: Any, problem: str = "B") -> Verdict:
    """Check that `edges` (label pairs, a graph or a Solution) solve problem "B", "C" or "BC" on `g`.

    >>> verify(Digraph.from_edges([(1, 2), (2, 1)]), [(1, 2)]).ok
    False

    Raises:
        GraphError: `g` itself is not strongly connected, or an argument is not valid.
    """
    graph, key = as_digraph(g), problem_key(problem)
    require_strongly_connected(graph.arcs)
    if hasattr(edges, "is_multigraph"):
        edges = as_digraph(edges)
    if isinstance(edges, Digraph | Solution):
        edges = edges.edges
    elif callable(edges):
        edges = edges()  # networkx's edge view, which adds keys on a multigraph unless it is called
    return verify_pairs(graph, as_pairs(edges), key)


def explain_pair(g: Any, u: Label, v: Label) -> PairWitness:
    """Two edge-disjoint paths each way between `u` and `v`, or the strong bridge that separates them.

    >>> g = Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)])
    >>> explain_pair(g, 1, 2).paths
    [[1, 2], [1, 3, 2], [2, 1], [2, 4, 1]]
    >>> explain_pair(g, 1, 3).bridge
    (1, 3)

    Raises:
        GraphError: `u` or `v` is not a vertex.
    """
    graph = as_digraph(g)
    return pair_witness(graph, graph.number(u), graph.number(v))


def draw(g: Any) -> "Drawing":
    """A graph with its strong bridges and blocks, or a Solution with what it keeps, as a styled pyvis Network.

    It shows in a notebook. `save_graph("out.html")` and `show` write one page that works offline.

    >>> network = draw(Digraph.from_edges([("a", "b"), ("b", "a")]))
    >>> [(edge["from"], edge["to"], edge["role"]) for edge in network.edges]
    [('a', 'b', 'bridge'), ('b', 'a', 'bridge')]
    """
    from twoec.answers.comparison import side_by_side
    from twoec.answers.overview import overview_deck
    from twoec.render.drawing import Drawing
    from twoec.scenes.studio import MAPPED, Studio

    if isinstance(g, Solution):
        studio = Studio(g.graph, limit=MAPPED)
        return Drawing(studio, replace(side_by_side(studio, [g]), title=[]))
    studio = Studio(as_digraph(g), limit=MAPPED)
    step = overview_deck(studio).tracks[0].steps[0]
    return Drawing(studio, replace(step, panels=[replace(step.panels[0], vertices={})]))


def lesson(g: Any, start: Label = None, *, chapters: Iterable[str] = ()) -> "Lesson":
    """The walkthrough of IST-B on this graph. It shows in a notebook, and `save("out.html")` works offline.

    `chapters` names those to show at first, such as "Dominators" and "Phase 1"; by default, all.

    Raises:
        GraphError: the graph is not strongly connected, or `start` or a chapter is unknown.
    """
    from twoec.render.lesson_page import Lesson, lesson_deck

    graph = as_digraph(g)
    graph = graph if start is None else replace(graph, start=graph.number(start))
    return Lesson(lesson_deck(graph), "IST-B, step by step", chapters)


def _label_sets(graph: Digraph, classes: Partition) -> list[set[Label]]:
    nontrivial = [set(graph.labelled(group)) for group in classes.groups(min_size=2)]
    # Making thousands of sets sets off collections that take longer than finding the classes did.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return nontrivial + [{label} for label in graph.labelled(np.flatnonzero(~classes.nontrivial()))]
    finally:
        if collecting:
            gc.enable()
