"""Making a failure small, and finding out whether any smaller graph fails too."""

import math
import random
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, permutations

from twoec.checking.cases import TINY, as_case, every_graph, seeded_graphs, size, tiny_graphs
from twoec.checking.changes import Edges, mutated, reductions, renamed, renumbered, reordered
from twoec.checking.trials import Trial, Trials
from twoec.stopping import now

_PROVABLE, _PROVABLE_FLOW = (5, 7), (5, 5)
"""Up to this size, the simple graphs that are smaller still are few enough to try them all."""
_MOST_ORDERS = 15_000
_ORDERS_TO_COMPARE = 4
_PATIENCE = 1500
"""Runs without a smaller failure, after which the search among other graphs ends."""
_MOST_MERGED = 16
"""On up to so many vertices, any two are merged, and not only the ends of an edge."""


class Shrinker:
    """`failure` is always the smallest so far, so the work may be stopped at any moment."""

    def __init__(self, trials: Trials, failure: Trial, until: float) -> None:
        self.trials, self.failure, self._until = trials, failure, until
        self._parallel, self._rng = trials.options.parallel, random.Random(int(trials.options.seed))
        self._flow, self._tiny = trials.options.flow, tiny_graphs(trials.options.flow)
        self._provable = _PROVABLE_FLOW if self._flow else _PROVABLE
        self.order_matters = False
        """Whether the failing graph was seen to pass with its edges in another order."""

    def shrink(self) -> None:
        while size(self.failure.case) > size(self._tiny[0][0]):
            self._descend()
            self._compare_orders()
            if not (self._take(self._smaller_graphs()) or self._found_elsewhere()):
                return

    def extent(self) -> tuple[bool, str]:
        """Whether the failure is proven to be the smallest, and what is known of smaller graphs, in words."""
        n, m = size(self.failure.case)
        order = " This one passes with its edges in another order." * self.order_matters
        if (n, m) == size(self._tiny[0][0]):
            return True, "There is no smaller graph."
        # With parallel edges, there is no end to the graphs that have fewer vertices.
        is_listed_whole = n == 2 or (not self._parallel and (n, m) <= self._provable)
        if not (is_listed_whole and all(map(self.trials.has_passed, self._every_smaller()))):
            unproven = (size(case)[0] for case in chain(*self._tiny) if not self.trials.has_passed(case))
            cleared = min(n, *unproven, TINY + 1) - 1
            passed = f", though all simple ones of up to {cleared} vertices pass" if cleared > 2 else ""
            return False, f"A smaller graph may fail too{'' if order else passed}.{order}"
        if order and not all(map(self.trials.has_passed, _in_every_order(self._every_smaller()))):
            return False, f"Every smaller graph passes, though not every order of its edges was tried.{order}"
        how = " and every order of its edges" if order else ", with its edges in rising order"
        return True, f"No smaller graph fails: each was tried in every numbering{how}.{order}"

    def _trials_of(self, graphs: Iterable[Edges]) -> Iterator[Trial]:
        # Each step towards a smaller hang costs a whole timeout. The result is run again with the full one.
        short = min(self.trials.timeout(self.failure.case), 0.25 + 3 * (self.trials.startup or 10))
        return self.trials.of(graphs, self._until, short if self.failure.fault == "hang" else None)

    def _take(self, cases: Iterable[Edges]) -> bool:
        """Go on from the first of the cases that fails."""
        n, m = size(self.failure.case)
        self.trials.control.message = f"Shrinking a failure: {n:,} vertices and {m:,} edges"
        found = next((trial for trial in self._trials_of(cases) if trial.fault), None)
        self.failure = found or self.failure
        return found is not None

    def _cases(self, graphs: Iterable[Edges]) -> Iterator[Edges]:
        return filter(None, (as_case(edges, self._parallel, self._flow) for edges in graphs))

    def _descend(self) -> None:
        """Delete and contract, in ever smaller portions, until no single step keeps the failure."""
        portion = 1 << max(0, self.failure.graph.n.bit_length() - 2)
        while portion:
            if not self._take(self._cases(self._reductions(portion))):
                portion //= 2

    def _reductions(self, portion: int) -> Iterator[Edges]:
        case, n, most = self.failure.case, self.failure.graph.n, None if portion == 1 else 6
        # A fixed order would try the same hopeless steps first after each success.
        yield from reductions(case, portion, lambda places: self._rng.sample(places, len(places))[:most])
        if portion == 1 and n <= _MOST_MERGED:
            yield from (_bypassed(case, v) for v in range(n))
            yield from (renamed(case, {min(edge): max(edge)}) for edge in case)
            yield from (renamed(case, {v: u}) for u, v in combinations(range(n), 2))

    def _compare_orders(self) -> None:
        """Sort the edges if the failure survives that, and see whether their order matters."""
        case = self.failure.case
        others = [sorted(case)[::-1], *(reordered(case, self._rng) for _ in range(_ORDERS_TO_COMPARE))]
        self._take([sorted(case)] * (case != sorted(case)))
        list(self._trials_of(other for other in others if other != case))
        self.order_matters = any(map(self.trials.has_passed, [sorted(case), *others]))

    def _every_smaller(self) -> list[Edges]:
        """The graphs that are smaller than the failure, in every numbering, as far as they are few enough."""
        n, m = limit = size(self.failure.case)
        graphs = list(chain(*self._tiny))
        if self._parallel:
            sizes = ((few, k) for few in (2, 3) for k in range(few - self._flow, 7 if n > 2 else m))
            graphs += (case for each in sizes for case in every_graph(*each, True, self._flow))
        elif n > TINY and limit <= self._provable:
            graphs += (
                case for k in range(n - self._flow, m) for case in every_graph(n, k, False, self._flow)
            )
        return [case for case in graphs if size(case) < limit]

    def _smaller_graphs(self) -> Iterator[Edges]:
        """Tiny graphs that are smaller than the failure. The likeliest to fail come first, as time may run out."""
        rng, shapes = self._rng, [case for case in self._tiny[0] if size(case) < size(self.failure.case)]

        def shuffled(rounds: int) -> Iterator[Edges]:
            return (reordered(renumbered(case, rng, self._flow), rng) for case in shapes * rounds)

        yield from shapes
        # Other numberings of tiny graphs seldom hold a failure that shrinks no further than this.
        if self.failure.graph.n > TINY + 2:
            return
        yield from shuffled(3 * self.order_matters)
        yield from (graphs := self._every_smaller())
        affordable = min(_MOST_ORDERS, (self._until - now()) / (2 * (self.trials.startup or 1)))
        if self.order_matters and sum(math.factorial(len(case)) for case in graphs) <= affordable:
            yield from _in_every_order(graphs)
        else:
            yield from shuffled(20 if self.order_matters else 2)

    def _found_elsewhere(self) -> bool:
        """Look for a smaller failure that no single step leads to: afresh, and by a walk among failing relatives.

        The walk may add edges, as that often lets a vertex go.
        """
        case, rng = self.failure.case, self._rng
        n, m = size(case)
        if n <= TINY:
            return False
        fresh = seeded_graphs(
            rng, lambda _: rng.randint(max(TINY, (n - 1) // 2), n - 1), self._parallel, self._flow
        )
        patience = self.trials.count + _PATIENCE
        for _ in range(_PATIENCE):
            if self.trials.count > patience or now() > self._until:
                break
            relatives = [mutated(case, rng) for _ in range(4)]
            relatives += [renumbered(case, rng), [(v, u) for u, v in case], _bypassed(case, rng.randrange(n))]
            relatives += [renamed(case, dict([rng.choice(case)])) for _ in range(3)]
            near = [each for each in self._cases(relatives) if size(each) <= (n, m + 4)]
            tried = sorted([next(fresh), *rng.sample(near, len(near))], key=lambda each: size(each)[0])
            if found := next((trial for trial in self._trials_of(tried) if trial.fault), None):
                case = found.case
                if size(case) < (n, m):
                    self.failure = found
                    return True
        return False


def _in_every_order(cases: Iterable[Edges]) -> Iterator[Edges]:
    return (list(order) for case in cases for order in permutations(case))


def _bypassed(edges: Edges, vertex: int) -> Edges:
    """The graph without the vertex, but with an edge for each way through it."""
    heads = [v for u, v in edges if u == vertex]
    return [(u, w) for u, v in edges if u != vertex for w in (heads if v == vertex else [v])]
