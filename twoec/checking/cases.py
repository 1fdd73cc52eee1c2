"""The graphs that `check` tries. A case is a list of edges without loops, whose start is 0.

It is strongly connected or, where `flow` is set, any graph in which the start reaches every vertex.
"""

import functools
import itertools
import random
from collections.abc import Callable, Iterator

from twoec.checking.changes import Edges, arcs_of, mutated, renumbered, reordered, ring, tidied
from twoec.formats.lists.counted import from_start
from twoec.graph.generators import FAMILIES
from twoec.structure.paths import reach

TINY = 4
"""Graphs of up to so many vertices are few enough to try in every numbering: 1,625, or 2,466 flow graphs."""


def vertex_count(case: Edges) -> int:
    return max(map(max, case)) + 1


def size(case: Edges) -> tuple[int, int]:
    """Fewer vertices make a graph smaller, and with equally many, fewer edges."""
    return vertex_count(case), len(case)


def as_case(edges: Edges, parallel: bool, flow: bool = False) -> Edges:
    """The largest strongly connected component, or all that the lowest tail reaches. It may be empty.

    Its vertices and edges keep their order.
    """
    arcs = arcs_of(tidied(edges, parallel))
    if flow and arcs.m:
        start = int(arcs.tail.min())
        reached = reach(arcs, start)[0]
        return from_start(arcs.induced(reached), int(reached[:start].sum())).pairs()
    parts = arcs.strong_components()
    return arcs.induced(parts.of == parts.of[parts.sizes()[parts.of].argmax()]).pairs()


@functools.cache
def every_graph(n: int, m: int, parallel: bool = False, flow: bool = False) -> list[Edges]:
    """Each case of this size, in every numbering, with its edges in rising order."""
    choose = itertools.combinations_with_replacement if parallel else itertools.combinations
    graphs = map(list, choose(itertools.permutations(range(n), 2), m))
    if flow:
        entered = (edges for edges in graphs if len({0, *(v for _, v in edges)}) == n)
        return [edges for edges in entered if reach(arcs_of(edges), 0)[0].all()]
    entered = (edges for edges in graphs if len({u for u, _ in edges}) == len({v for _, v in edges}) == n)
    return [edges for edges in entered if arcs_of(edges).strong_components().limit == 1]


@functools.cache
def tiny_graphs(flow: bool = False) -> tuple[list[Edges], list[Edges]]:
    """Every simple case of up to TINY vertices, smallest first, in two lists.

    The first has all with fewer than TINY vertices, and one numbering of each other shape. The second has the rest.
    """
    first: list[Edges] = []
    others: list[Edges] = []
    seen: set[frozenset[tuple[int, int]]] = set()
    for n in range(2, TINY + 1):
        for case in (case for m in range(n - flow, n * n - n + 1) for case in every_graph(n, m, False, flow)):
            (others if frozenset(case) in seen else first).append(case)
            if n == TINY and first[-1] is case:
                seen |= {
                    frozenset((to[u], to[v]) for u, v in case) for to in itertools.permutations(range(n))
                }
    return first, others


def _ears(n: int, rng: random.Random) -> Edges:
    """Paths that leave and rejoin the graph so far. If they keep to its newest part, the dominator tree is deep."""
    edges: Edges = []
    reach, count = rng.choice((2, 3, 5, n)), 1
    while count < n:
        ends = [rng.randrange(max(0, count - reach), count) for _ in range(2)]
        inner = range(count, min(n, count + rng.choice((0, 0, 1, 1, 1, 2, 3))))
        edges += itertools.pairwise([ends[0], *inner, ends[1]])
        count += len(inner)
    return edges


def _chain(n: int, rng: random.Random) -> Edges:
    """A path with skips ahead and loops back: long searches, and semidominators that are no dominators."""
    skips, span = rng.choice((0.1, 0.4, 0.9)), rng.choice((2, 3, 6))
    edges = [(v, v + 1) for v in range(n - 1)] + [(n - 1, 0)]
    edges += [(v, min(n - 1, v + rng.randint(2, span))) for v in range(n) if rng.random() < skips]
    return edges + [(v, max(0, v - rng.randint(1, span))) for v in range(n) if rng.random() < 0.7]


def _clusters(n: int, rng: random.Random) -> Edges:
    """A tree of small two-way rings and single vertices, with one or two edges each way: many blocks and bridges."""
    clusters: list[range] = []
    edges, count = [], 0
    while count < n:
        cluster = range(count, min(n, count + rng.choice((1, 2, 3, 3, 3, 4))))
        edges += ring(cluster) + ring(cluster[::-1])
        if clusters:
            above, back = rng.choice(clusters[-3:]), rng.choice(clusters[-3:])
            for tails, heads in ((above, cluster), (cluster, rng.choice((above, back)))):
                edges += [(rng.choice(tails), rng.choice(heads)) for _ in range(rng.choice((1, 1, 2)))]
        clusters.append(cluster)
        count = cluster.stop
    return edges


def _detours(n: int, rng: random.Random) -> Edges:
    """Two rings through the same vertices, with some edges led through new ones: blocks that are no components."""
    core = max(2, int(n * rng.uniform(0.4, 0.9)))
    edges = ring(range(core)) + ring(rng.choice((range(core)[::-1], rng.sample(range(core), core))))
    for middle in range(core, n):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, middle), (middle, v)]
    return edges


def _peeling(n: int, rng: random.Random) -> Edges:
    """A two-way ring and a strip that comes off it one vertex at a time, as strong bridges are removed."""
    core = min(n, rng.randint(3, 4))
    edges = ring(range(core)) + ring(range(core)[::-1])
    for v in range(core, n):
        edges += [(v, v - 1), (v, rng.randrange(v)), (rng.randrange(core), v)]
    return edges


def _bouquet(n: int, rng: random.Random) -> Edges:
    """Small graphs that hang together at single vertices. One run then tries many, each from its own start."""
    edges: Edges = []
    count, shapes = 1, tiny_graphs()[0]
    while count < n:
        piece = rng.choice(shapes[len(shapes) // 5 :])
        if n - count < vertex_count(piece) or rng.random() < 0.3:
            piece = rng.choice((_detours, _peeling, _chain))(min(n - count + 1, rng.randint(5, 8)), rng)
        new = range(count, count + vertex_count(piece) - 1)
        number = [rng.choice((0, count - 1, rng.randrange(count))), *new]
        rng.shuffle(number)
        edges += [(number[u], number[v]) for u, v in piece]
        count += len(new)
    return edges


def _scattered(n: int, rng: random.Random) -> Edges:
    count = int(n * rng.choice((0.5, 1, 1.5, 2, 3)))
    return ring(range(n)) + [(rng.randrange(n), rng.randrange(n)) for _ in range(count)]


def _of_a_family(n: int, rng: random.Random) -> Edges:
    return rng.choice(list(FAMILIES.values())).make(n, rng.getrandbits(32)).arcs.pairs()


def _with_exits(case: Edges, rng: random.Random) -> Edges:
    """A flow graph in which some vertices have no way on, and the start perhaps no way in."""
    tree, share = set(reach(arcs_of(case), 0)[1].tolist()), rng.choice((0.1, 0.3, 0.6))
    exits, closed = {v for v in range(vertex_count(case)) if rng.random() < share}, rng.choice((0, None))
    return [(u, v) for e, (u, v) in enumerate(case) if e in tree or (u not in exits and v != closed)]


_MAKERS = (_bouquet, _chain, _clusters, _detours, _ears, _peeling, _bouquet, _scattered, _of_a_family)


def seeded_graphs(
    rng: random.Random, vertices: Callable[[int], int], parallel: bool, flow: bool = False
) -> Iterator[Edges]:
    """Random cases, without end. `vertices(i)` is the most that the i-th may have."""
    for index, make in enumerate(itertools.cycle(_MAKERS)):
        edges = make(n := vertices(index), rng)
        if edges and rng.random() < 0.5:
            edges = mutated(edges, rng)
        if parallel and edges:
            edges += rng.choices(edges, k=rng.randint(0, 1 + n // 3))
        case = as_case(edges, parallel)
        if case and vertex_count(case) <= n:
            case = [(v, u) for u, v in case] if rng.random() < 0.4 else case
            # The makers' own numbering and order give the deepest trees, so some cases keep them.
            case = renumbered(case, rng, rng.choice((0, 0, 1, n)))
            case = _with_exits(case, rng) if flow and rng.random() < 0.5 else case
            yield reordered(case, rng) if rng.random() < 0.75 else case
