"""Making a failure small, and finding out whether any smaller graph fails too."""

import math
import random
import time
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, permutations

import numpy as np

from twoec.checking.cases import (
    TINY,
    arcs_of,
    as_case,
    edges_of,
    every_graph,
    renumbered,
    reordered,
    seeded_graphs,
    size,
    tiny_graphs,
)
from twoec.checking.hunt import Edges, mutated
from twoec.checking.trials import Trial, Trials
from twoec.graph import Arcs, Partition

_MOST_SETS = 60_000
"""Sets of edges to look through for one number of vertices."""
_MOST_ORDERS = 15_000
_ORDERS_TO_COMPARE = 4
_PATIENCE = 1500
"""Runs without a smaller failure, after which the search among other graphs ends."""
_MOST_MERGED = 16
"""On up to so many vertices, any two are merged, and not only the ends of an edge."""


class Shrinker:
    """`failure` is always the smallest so far, so the work may be stopped at any moment."""

    def __init__(self, trials: Trials, failure: Trial, parallel: bool, seed: int, until: float) -> None:
        self.trials, self.failure, self._parallel, self._until = trials, failure, parallel, until
        self._rng = random.Random(seed)
        self.order_matters = False
        """Whether the failing graph was seen to pass with its edges in another order."""

    def shrink(self) -> None:
        while self.failure.case.m > 2:
            self._descend()
            self._tidy()
            if not (self._take(self._smaller_graphs()) or self._found_elsewhere()):
                return

    def all_smaller_pass(self, in_every_order: bool) -> bool:
        """Whether every smaller graph has passed in every numbering."""
        if not self._can_enumerate():
            return False
        graphs = chain(*self._every_smaller())
        cases = chain.from_iterable(map(_every_order, graphs)) if in_every_order else graphs
        return all(map(self.trials.has_passed, cases))

    def cleared_vertices(self) -> int:
        """Every simple graph of up to so many vertices passed, with its edges in rising order."""
        failing = (case.n for case in chain(*tiny_graphs()) if not self.trials.has_passed(case))
        return min(self.failure.case.n, *failing, TINY + 1) - 1

    def _take(self, cases: Iterable[Arcs | None]) -> bool:
        """Go on from the first of the cases that fails."""
        self.trials.control.message = (
            f"Shrinking a failure: {self.failure.case.n:,} vertices and {self.failure.case.m:,} edges"
        )
        found = self.trials.first_failure(filter(None, cases), self._until, self._short_timeout())
        self.failure = found or self.failure
        return found is not None

    def _short_timeout(self) -> float | None:
        """Each step towards a smaller hang costs a whole timeout. The result is run again with the full one."""
        if self.failure.fault != "hang":
            return None
        return min(self.trials.timeout(self.failure.case), 0.25 + 3 * (self.trials.startup or 10))

    def _descend(self) -> None:
        """Delete and contract, in ever smaller portions, until no single step keeps the failure."""
        portion = 1 << max(0, self.failure.case.n.bit_length() - 2)
        while portion:
            smaller = _reductions(self.failure.case, portion, self._rng)
            if not self._take(self._cases(smaller)):
                portion //= 2

    def _cases(self, graphs: Iterable[Arcs]) -> Iterator[Arcs | None]:
        return (as_case(arcs, self._parallel) for arcs in graphs)

    def _can_enumerate(self) -> bool:
        n, m = size(self.failure.case)
        # With parallel edges, there is no end to the graphs that have fewer vertices.
        is_finite = n == 2 or not self._parallel
        return is_finite and n <= TINY + 1 and sum(math.comb(n * n - n, k) for k in range(n, m)) <= _MOST_SETS

    def _every_smaller(self) -> tuple[list[Arcs], Iterator[Arcs]]:
        """As far as there are few enough: one of each tiny shape, and all the others."""
        n, m = size(self.failure.case)
        first, others = ([case for case in cases if size(case) < (n, m)] for cases in tiny_graphs())
        sizes = []
        if self._parallel:
            sizes = [
                (few, k, True) for few in (2, 3) for k in range(few, 7 if n > 2 else m) if (few, k) < (n, m)
            ]
        elif n > TINY and self._can_enumerate():
            sizes = [(n, k, False) for k in range(n, m)]
        # Other numberings of tiny graphs seldom hold a failure that shrinks no further than this.
        return first, chain(others * (n <= TINY + 2), *(every_graph(*each) for each in sizes))

    def _smaller_graphs(self) -> Iterator[Arcs]:
        """The likeliest first, in case time runs out."""
        (first, others), rng = self._every_smaller(), self._rng
        yield from first
        if self.failure.case.n > TINY + 2:
            yield from others
            return
        graphs = [*first, *others]
        if self.order_matters:
            yield from (reordered(renumbered(case, rng), rng) for _ in range(3) for case in first)
        yield from graphs
        affordable = (self._until - time.monotonic()) / (2 * (self.trials.startup or 1))
        if self.order_matters and sum(math.factorial(case.m) for case in graphs) <= min(
            affordable, _MOST_ORDERS
        ):
            yield from chain.from_iterable(map(_every_order, graphs))
        else:
            rounds = 20 if self.order_matters else 2
            yield from (reordered(renumbered(case, rng), rng) for _ in range(rounds) for case in first)

    def _found_elsewhere(self) -> bool:
        """Look for a smaller failure that no single step leads to: afresh, and by a walk among failing relatives.

        The walk may add edges, as that often lets a vertex go.
        """
        goal, rng, case = size(self.failure.case), self._rng, self.failure.case
        if case.n <= TINY:
            return False
        fewer = case.n - 1
        fresh = seeded_graphs(rng, lambda _: rng.randint(max(TINY, fewer // 2), fewer), self._parallel)
        patience, widest = self.trials.count + _PATIENCE, (case.n, case.m + 4)
        for _ in range(_PATIENCE):
            if self.trials.count > patience or time.monotonic() > self._until:
                break
            edges = edges_of(case)
            relatives = [arcs_of(mutated(edges, rng)) for _ in range(4)]
            relatives += [renumbered(case, rng), case.reversed(), _bypassed(edges, rng.randrange(case.n))]
            relatives += [_merged(case, [rng.choice(edges)]) for _ in range(3)]
            near = [each for each in self._cases(relatives) if each and size(each) <= widest]
            tried = sorted([next(fresh), *rng.sample(near, len(near))], key=lambda each: each.n)
            if found := self.trials.first_failure(tried, self._until, self._short_timeout()):
                case = found.case
                if size(case) < goal:
                    self.failure = found
                    return True
        return False

    def _tidy(self) -> None:
        """Sort the edges if the failure survives that, and see whether their order matters."""
        case = self.failure.case
        others = [case.only(np.lexsort((case.head, case.tail))[::step]) for step in (1, -1)]
        others += [reordered(case, self._rng) for _ in range(_ORDERS_TO_COMPARE)]
        untried = (other for other in others[1:] if not self.trials.has_tried(other))
        self._take(other for other in others[:1] if not self.trials.has_tried(other))
        for _ in self.trials.of(untried, self._until, self._short_timeout()):
            pass
        self.order_matters = any(map(self.trials.has_passed, others))


def _every_order(case: Arcs) -> Iterator[Arcs]:
    return (case.only(np.array(order)) for order in permutations(range(case.m)))


def _merged(case: Arcs, pairs: Iterable[tuple[int, int]]) -> Arcs:
    """The first vertex of each pair becomes the second."""
    into = np.arange(case.n, dtype=np.int32)
    for u, v in pairs:
        while into[u] != u:
            into[u] = u = into[into[u]]
        while into[v] != v:
            into[v] = v = into[into[v]]
        into[u] = v
    while not np.array_equal(into, further := into[into]):
        into = further
    return case.contracted(Partition(into, case.n))


def _bypassed(edges: Edges, vertex: int) -> Arcs:
    """Without the vertex, but with an edge for each way through it."""
    heads = [v for u, v in edges if u == vertex]
    return arcs_of([(u, w) for u, v in edges if u != vertex for w in (heads if v == vertex else [v])])


def _reductions(case: Arcs, portion: int, rng: random.Random) -> Iterator[Arcs]:
    """Graphs with about `portion` fewer vertices or edges. They need not be strongly connected."""
    edges = edges_of(case)

    def portions(count: int) -> list[slice]:
        # A fixed order would try the same hopeless steps first after each success.
        starts = range(0, count, portion)
        return [slice(start, start + portion) for start in rng.sample(starts, len(starts))]

    def without(count: int, part: slice) -> np.ndarray:
        kept = np.ones(count, np.bool_)
        kept[part] = False
        return kept

    tries = None if portion == 1 else 6
    yield from (case.induced(without(case.n, part)) for part in portions(case.n)[:tries])
    for part in portions(case.m)[:tries]:
        yield _merged(case, [(max(edge), min(edge)) for edge in edges[part]])
    yield from (case.only(without(case.m, part)) for part in portions(case.m)[:tries])
    if portion == 1 and case.n <= _MOST_MERGED:
        yield from (_bypassed(edges, v) for v in range(case.n))
        yield from (_merged(case, [(min(edge), max(edge))]) for edge in edges)
        yield from (_merged(case, [(v, u)]) for u, v in combinations(range(case.n), 2))
