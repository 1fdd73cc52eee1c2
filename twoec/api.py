"""The public functions: labels in, labels out. Each takes a Digraph, a networkx digraph, or edges."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from twoec.checking.own_solver import own_solver, required_valid
from twoec.checking.programs.program import Program
from twoec.checking.trace import Trace
from twoec.checking.trials import CHECK_SECONDS, CHECK_TRIES, CHECK_VERTICES, CheckOptions
from twoec.checking.witnesses.tables import failure_table
from twoec.checking.witnesses.verification import verify_named
from twoec.errors import GraphError, NotStronglyConnected
from twoec.graph import Digraph, Label, Pair, Partition, as_digraph
from twoec.graph.conversion import is_networkx
from twoec.graph.listing import as_listing
from twoec.graph.naming import given_vertex
from twoec.problems.augment.augmentation import Augmentation, augmentation
from twoec.problems.registry import find_problem, named_solver
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control, Options
from twoec.solvers.own import Verdict
from twoec.solvers.request import Request
from twoec.solvers.solution import Solution, run_solver
from twoec.structure import connectivity
from twoec.structure.dominators import dominator_forest, roots_at
from twoec.structure.failures import failures as _failures
from twoec.structure.k_blocks import checked_k
from twoec.structure.overview import Structure
from twoec.structure.pairs import PairWitness, pair_witness
from twoec.structure.vertex_blocks import VertexBlocks

if TYPE_CHECKING:
    from pandas import DataFrame

    from twoec.checking.report import Report
    from twoec.drawing.drawing import Drawing
    from twoec.lessons.page import Lesson


def strong_bridges(g: Any) -> list[Pair]:
    """The edges whose removal adds a strongly connected component, in the graph's edge order.

    >>> strong_bridges(Digraph.from_edges([(1, 2), (2, 3), (3, 1), (1, 3)]))
    [(1, 2), (2, 3), (3, 1)]
    """
    graph = as_digraph(g)
    return graph.pairs(connectivity.strong_bridges(graph.arcs))


def strong_articulation_points(g: Any) -> list[Label]:
    """The vertices whose removal splits a strongly connected component, in the graph's order.

    >>> strong_articulation_points(Digraph.from_edges([(1, 2), (2, 1), (2, 3), (3, 2)]))
    [2]
    """
    graph = as_digraph(g)
    return graph.labelled(np.sort(_failures(graph.arcs, of_vertices=True).failed))


def failures(g: Any, of: str = "edges") -> "DataFrame":
    """A row for each strong bridge or, `of` "vertices", each strong articulation point, worst first.

    Its own strongly connected component falls into `parts`, of which the `largest` has so many vertices, and
    `pairs_lost` unordered pairs are no longer strongly connected. A failed vertex counts in none of the three.

    >>> failures(Digraph.from_edges([(1, 2), (2, 1), (2, 3), (3, 2)]), "vertices").to_dict("records")
    [{'vertex': 2, 'parts': 2, 'largest': 1, 'pairs_lost': 1}]
    """
    if not isinstance(of, str) or of not in ("edges", "vertices"):
        raise GraphError(f'What fails must be "edges" or "vertices", not {of!r}.')
    graph = as_digraph(g)
    return failure_table(graph, _failures(graph.arcs, of == "vertices"), of == "vertices")


def blocks(g: Any, connectivity: str = "edge", *, k: int = 2) -> list[set[Label]]:
    """The maximal sets whose members have two, or `k`, edge-disjoint paths to each other; singletons come last.

    >>> blocks(Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)]))
    [{1, 2}, {3}, {4}]

    With `connectivity="vertex"` the paths share no inner vertex either, and two blocks may have a vertex in common.

    >>> blocks([(1, 2), (2, 1), (2, 3), (3, 2)] * 2 + [(3, 4), (4, 3)], connectivity="vertex")
    [{1, 2}, {2, 3}, {4}]

    See Also:
        components: where the paths must stay inside the set.
    """
    graph, by_vertices, k = as_digraph(g), _is_by_vertices(connectivity), checked_k(k, least=1)
    structure = Structure(graph.arcs)
    if by_vertices and k != 2:
        raise GraphError('twoec finds vertex blocks only for k=2. Leave out k, or use connectivity="edge".')
    if by_vertices:
        return _label_sets(graph, structure.vertex_blocks)
    return _label_sets(graph, structure.levels(k)[-1] if k > 1 else structure.strong_components)


def components(g: Any, connectivity: str = "edge") -> list[set[Label]]:
    """The vertex sets of the maximal 2-edge-connected subgraphs; singletons come last.

    >>> components(Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)]))
    [{1}, {2}, {3}, {4}]

    With `connectivity="vertex"`, the maximal sets that their own edges make a vertex block. Two may share a vertex.
    """
    graph = as_digraph(g)
    structure = Structure(graph.arcs)
    return _label_sets(
        graph, structure.vertex_components.sets if _is_by_vertices(connectivity) else structure.components
    )


def _is_by_vertices(connectivity: Any) -> bool:
    if not isinstance(connectivity, str) or connectivity not in ("edge", "vertex"):
        raise GraphError(f'The connectivity must be "edge" or "vertex", not {connectivity!r}.')
    return connectivity == "vertex"


def dominators(g: Any, start: Label, *, reverse: bool = False) -> dict[Label, Label]:
    """The immediate dominator of each vertex that `start` reaches, other than `start` itself.

    With `reverse`, paths end at `start`, which gives the post-dominators of the vertices that reach it.

    >>> g = Digraph.from_edges([("a", "b"), ("b", "c"), ("b", "d"), ("c", "d")])
    >>> dominators(g, "a")
    {'b': 'a', 'c': 'b', 'd': 'b'}
    >>> dominators(g, "d", reverse=True)
    {'a': 'b', 'b': 'd', 'c': 'd'}

    Raises:
        GraphError: `start` is not a vertex.
    """
    graph = as_digraph(g)
    arcs = graph.arcs.reversed() if _yes_or_no("reverse", reverse) else graph.arcs
    return graph.parents(dominator_forest(arcs, roots_at(given_vertex(graph, start))).idom)


def trace(g: Any, start: Label = None) -> Trace:
    """Every stage of IST-B: `dominators`, `decomposition`, `first_level`, `second_level`, `trees`, `phases`, and
    the `condensed` graph. Only `second_level` and `phases` need more than a flow graph.

    >>> t = trace([(1, 2), (2, 3), (3, 1), (1, 3)])
    >>> t.decomposition, t.first_level[2].nodes[1]
    ({1: {1, 3}, 2: {2}}, {'auxiliary': True, 'members': {1, 3}})

    Raises:
        GraphError: `start` is not a vertex, or does not reach every vertex.
    """
    graph = as_digraph(g)
    return Trace(graph if start is None else replace(graph, start=given_vertex(graph, start)))


def solve(
    g: Any,
    algorithm: str | Callable[[Any], Any] | os.PathLike[str] | list[str] | None = None,
    start: Label = None,
    seed: int | None = None,
    time_limit: float | None = None,
    *,
    problem: str | None = None,
    k: int | None = None,
    certificate: bool = True,
    trivial_edges: bool = True,
    weight: Any = None,
    keep: Any = None,
    terminals: Iterable[Label] | None = None,
    each_scc: bool = False,
) -> Solution:
    """A small spanning subgraph that solves `problem`, by an `algorithm` such as "hybrid" or a name in `twoec.SOLVERS`.

    By default it is Match, and the problem is "B". It may also be your own solver: a function, which gets
    a networkx graph and returns the edges to keep, or a command, as a Path or a list of arguments. That is run
    once, and its result is verified. Problem "K" takes a `k`, which is 3 by default.

    Small means few edges or, given `weight`, the least total of that column. `keep` lists edges that must stay,
    or names a column of yes and no. With `terminals`, only their connections matter. With `each_scc`, any digraph
    is taken: each strongly connected component is solved, and the edges between them stay.

    `start` is the root of the spanning trees (default: the graph's own start). `seed` shuffles the order of the
    edges (default: as given). After `time_limit` seconds a solver returns the valid subgraph that it has;
    Match uses the time to go on improving.
    The pruning solvers start from the sparse `certificate` and skip `trivial_edges`, unless told not to.

    >>> solve(Digraph.from_edges([(1, 2), (2, 3), (3, 1)]), "ist-b").edges
    [(1, 2), (2, 3), (3, 1)]

    Raises:
        GraphError: the graph is not strongly connected, or an argument is not valid.
        InvalidResult: your own solver's result does not solve the problem.
    """
    graph = as_digraph(g)
    root = graph.start if start is None else given_vertex(graph, start)
    options = Options(
        root,
        certificate=_yes_or_no("certificate", certificate),
        trivial_edges=_yes_or_no("trivial_edges", trivial_edges),
        use_all_time=time_limit is not None,
    )
    solver = _solver(algorithm, problem, k)
    task = Request(weight, keep, terminals, _yes_or_no("each_scc", each_scc)).task(graph, solver.goal)
    with _remedy_for(g):
        return required_valid(run_solver(graph, solver, options, seed, time_limit, task))


def _solver(algorithm: Any, problem: str | None, k: Any) -> Solver:
    if k is not None and problem is not None:
        problem = find_problem(problem, k).key
    if callable(algorithm):
        name = getattr(algorithm, "__name__", "")
        return own_solver(algorithm, problem, *[name] * name.isidentifier())
    # A string is only ever a name, so that a mistyped one never starts a program.
    is_arguments = (
        isinstance(algorithm, list)
        and algorithm
        and all(isinstance(each, str | os.PathLike) for each in algorithm)
    )
    if is_arguments or isinstance(algorithm, os.PathLike):
        return own_solver(Program(algorithm), problem)
    return named_solver(algorithm, problem, k)


def verify(
    g: Any,
    edges: Any,
    problem: str | None = None,
    *,
    weight: Any = None,
    keep: Any = None,
    terminals: Iterable[Label] | None = None,
    each_scc: bool | None = None,
) -> Verdict:
    """Check that `edges` (label pairs, a graph or a Solution) solve a problem on `g`, such as "B", "C" or "BC".

    F keeps the strongly connected components after any one edge fails. V keeps the vertex blocks; it does not imply B.

    The four options are those of `solve`. An edge's columns, or its key, say which of several parallel copies it
    is. A bare pair stands for one that is to be kept, or else for the lightest.

    Unless you name a problem, it is B, and a Solution is judged by its own problem and the options that you leave out.

    >>> verify(Digraph.from_edges([(1, 2), (2, 1)]), [(1, 2)]).ok
    False

    Raises:
        GraphError: `g` itself is not strongly connected, or an argument is not valid.
    """
    graph = as_digraph(g)
    if problem is None and isinstance(edges, Solution):
        problem, own = edges.problem, edges.task
        if keep is None and own.keep is not None:
            keep = edges.graph.subgraph(own.keep)
        if terminals is None and own.terminals is not None:
            terminals = edges.graph.labelled(own.terminals)
        each_scc = own.each_scc if each_scc is None else each_scc
    request = Request(weight, keep, terminals, _yes_or_no("each_scc", each_scc))
    task = request.task(graph, find_problem("B" if problem is None else problem))
    with _remedy_for(g):
        task.check()
    return verify_named(graph, as_listing(edges, graph), task)


def check(
    function: Any,
    answer: str = "subgraph",
    problem: str = "B",
    *,
    graphs: Iterable[Any] = (),
    base: int = 1,
    ratio: float | None = None,
    keep_parallel: bool = False,
    send_start: bool = False,
    seed: int = 0,
    time_limit: float = CHECK_SECONDS,
    timeout: float | None = None,
    tries: int = CHECK_TRIES,
    vertices: int = CHECK_VERTICES,
) -> "Report":
    """Search for the smallest graph on which `function`, or a command given as a string, is wrong.

    It gets a networkx DiGraph whose vertices count from `base`; the lowest is the start. On a strongly connected
    graph, its `answer` is pairs ("subgraph" for the `problem`, or "bridges"), sets ("blocks" or "components"), or
    anything but False ("property"). On any flow graph it is a dict ("dominators"), sets ("decomposition"), two
    dicts ("trees"), or a dict of pairs ("auxiliary"), as `trace` has them.

    Raising fails too, as do taking over `timeout` seconds and a subgraph over `ratio` times the optimum. `graphs`
    are tried as well, and may be names of files. With `send_start`, a command's first line is `n m s`.
    The result is true if no fault was found.

    >>> found = check(lambda g: [], answer="bridges")
    >>> found.ok, found.graph.edges, found.smallest
    (False, [(1, 2), (2, 1)], True)

    Raises:
        GraphError: an argument is not valid, or the command cannot be started.
    """
    from twoec.checking import search

    parallel, send_start = _yes_or_no("keep_parallel", keep_parallel), _yes_or_no("send_start", send_start)
    options = CheckOptions(
        answer, problem, base, ratio, parallel, seed, time_limit, timeout, tries, vertices, send_start
    )
    return search.check(function, graphs, options, Control())


def augment(
    g: Any,
    candidates: Any,
    *,
    weight: Any = None,
    budget: float | None = None,
    time_limit: float | None = None,
) -> Augmentation:
    """The cheapest candidates that give any digraph the strongly connected components and blocks that all would.

    `candidates` is "reverse" (the opposite of each one-way edge), "any" (every pair, on up to 200 vertices), or a
    list, table, graph or file of edges. Each counts 1, unless `weight` names their column of costs.
    A `budget` is spent greedily, on the most pairs made 2-edge-connected for the cost; `ranking` has the steps.

    >>> augment([(1, 2), (2, 3), (3, 1)], "reverse").edges
    [(2, 1), (3, 2), (1, 3)]

    Raises:
        GraphError: a candidate has an unknown end or a bad weight, or an argument is not valid.
    """
    return augmentation(as_digraph(g), candidates, weight, budget, time_limit, Control())


def explain_pair(g: Any, u: Label, v: Label) -> PairWitness:
    """Two edge-disjoint paths each way between `u` and `v`, or the strong bridge that separates them.

    The result is true if they are 2-edge-connected.

    >>> g = Digraph.from_edges([(1, 2), (2, 1), (1, 3), (3, 2), (2, 4), (4, 1)])
    >>> explain_pair(g, 1, 2).paths
    [[1, 2], [1, 3, 2], [2, 1], [2, 4, 1]]
    >>> explain_pair(g, 1, 3).bridge
    (1, 3)

    Raises:
        GraphError: `u` or `v` is not a vertex.
    """
    graph = as_digraph(g)
    return pair_witness(graph, given_vertex(graph, u), given_vertex(graph, v))


def draw(g: Any) -> "Drawing":
    """A graph with its strong bridges and blocks, or a Solution with what it keeps, as a styled pyvis Network.

    It shows in a notebook. `save_graph("out.html")` and `show` write one page that works offline.

    >>> network = draw(Digraph.from_edges([("a", "b"), ("b", "a")]))
    >>> [(edge["from"], edge["to"], edge["role"]) for edge in network.edges]
    [('a', 'b', 'bridge'), ('b', 'a', 'bridge')]
    """
    from twoec.drawing.preview import drawing_of

    return drawing_of(g)


def lesson(g: Any, start: Label = None, *, chapters: Iterable[str] = (), lesson: str = "ist-b") -> "Lesson":
    """A lesson on this graph. It shows in a notebook, and `save("out.html")` works offline.

    `lesson` is "ist-b", "dropping" (Dropping edges) or "components" (Keeping components). `chapters` names those
    to show at first, such as "Dominators" and "Phase 1"; by default, all. On a graph that is not strongly
    connected, "ist-b" ends after the dominator tree and its decomposition.

    Raises:
        GraphError: another lesson's graph is not strongly connected, or `start`, the lesson or a chapter is unknown.
    """
    from twoec.lessons.catalogue import syllabus
    from twoec.lessons.page import Lesson, lesson_deck

    graph, title = as_digraph(g), f"{syllabus(lesson).title}, step by step"
    graph = graph if start is None else replace(graph, start=given_vertex(graph, start))
    with _remedy_for(g):
        return Lesson(lesson_deck(graph, lesson), title, chapters, lesson)


def _yes_or_no(name: str, value: Any) -> bool:
    try:
        return bool(value)
    except (TypeError, ValueError):
        raise GraphError(f"{name} must be True or False, not {type(value).__name__}.") from None


@contextmanager
def _remedy_for(g: Any) -> Iterator[None]:
    """Reword the advice to call `g.largest_scc()` if `g` is not a Digraph, and so has no such method."""
    try:
        yield
    except NotStronglyConnected as error:
        if isinstance(g, Digraph):
            raise
        by_networkx = "g.subgraph(max(nx.strongly_connected_components(g), key=len))"
        remedy = by_networkx if is_networkx(g) else "twoec.Digraph.from_edges(g).largest_scc()"
        raise NotStronglyConnected(error.cause, remedy, error.otherwise) from None


def _label_sets(graph: Digraph, sets: Partition | VertexBlocks) -> list[set[Label]]:
    groups = sets.groups() if isinstance(sets, VertexBlocks) else sets.groups(min_size=2)
    singles = ({label} for label in compress(graph.labels, (~sets.nontrivial()).tobytes()))
    return [*(set(graph.labelled(group)) for group in groups), *singles]
