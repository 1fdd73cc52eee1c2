"""What the terminals ask for, as a list of flows.

The terminals are put in an order in which those of a block come together. The first of a block needs a path to
and from any earlier terminal. Each other one needs two edge-disjoint paths to and from the earlier ones of its
block. That is enough: if a cut parts two terminals (of a block), some terminal is the first on its side, and
its paths cross the cut. In random order the i-th search ends after about n / i vertices.

For problem F the first of a block needs two paths to and from each of up to three earlier blocks. They may share
the edges whose failure parts the two blocks anyway. One is the root's block, for the failures that leave the
terminal with the root. For the other failures, it takes the smallest of each side's `parts` that it shares with an
earlier block, and the first block there.
"""

import math
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs
from twoec.kernels import Ints
from twoec.kernels.loops import subtree_maxima
from twoec.kernels.routing import NO_PLACES, NO_SPANS, route
from twoec.solvers.survival.closures import Closures, is_parted
from twoec.solvers.task import Task

_STEPS_A_CALL = 150


class Demand(NamedTuple):
    terminal: int
    first_goal: int
    end_goal: int
    """Its paths may end at the terminals from the place `first_goal` in the order up to, but not including, this."""
    paths: int
    backward: bool
    """Whether its paths run against the edges."""
    places: Ints = NO_PLACES
    """For F, the `Closures.places` of the terminal and its goal."""


class Route(NamedTuple):
    cost: float
    """Infinite if the demand cannot be met."""
    edges: Ints
    vertices: Ints
    potentials: np.ndarray
    """One for each of `vertices`. All other vertices have the potential 0."""


class Demands:
    """A task's demands, and the cheapest way to meet each one alone."""

    def __init__(self, task: Task) -> None:
        assert task.terminals is not None
        arcs, block = task.arcs, task.classes.of
        self.task, self.required = task, task.required
        """The edges to keep and, for F, those whose failure parts two terminals."""
        order = np.random.default_rng(0).permutation(task.terminals)
        sizes = np.bincount(block[order])
        order = order[np.lexsort((block[order], -sizes[block[order]]))]
        self.rank = np.full(arcs.n, -1, np.int32)
        self.rank[order] = np.arange(len(order))
        self.all: list[Demand] = []
        leader, self._spans = 0, NO_SPANS
        between: dict[int, list[Demand]] = {}
        if closures := task.problem.closures(arcs, int(order[0])):
            self.required = self.required.copy()
            self.required[task.structure.edge_failures_among(task.terminals).failed] = True
            self._spans, between = closures.spans, _between_blocks(closures, order, block)
        self.cost = np.where(self.required, 0.0, 1.0 if task.weights is None else task.weights)
        for place, terminal in enumerate(order.tolist()[1:], 1):
            leader = leader if block[terminal] == block[order[leader]] else place
            first_goal, paths = (0, 1) if leader == place else (leader, 2)
            forward = between.get(place) or [Demand(terminal, first_goal, place, paths, False)]
            self.all += [each._replace(backward=backward) for each in forward for backward in (False, True)]
        self.arcs = arcs, arcs.reversed()
        """Indexed by `Demand.backward`, like `_lists`."""
        self._lists = [each.adjacency(arcs.tail != arcs.head) for each in self.arcs]
        self._room = np.zeros((2, arcs.n)), np.zeros((2, arcs.n), np.int32)
        self.steps = 0
        """A measure of the work so far, which is the same on any machine."""

    def route(self, demand: Demand, cost: np.ndarray, limit: float = math.inf) -> Route:
        terminal, first_goal, end_goal, paths, backward, places = demand
        graph = *self._lists[backward], self.arcs[backward].tail, cost, self.rank
        asked = terminal, first_goal, end_goal, paths, self._spans, places
        found = Route(*route(*graph, *asked, limit, *self._room))
        self.steps += _STEPS_A_CALL + paths * len(found.vertices) + len(found.edges)
        return found

    def leaving(self, demand: Demand, vertices: Ints) -> Ints:
        """The edges by which the demand's paths can leave these vertices."""
        start, _, edge = self._lists[demand.backward]
        sizes = start[vertices + 1] - start[vertices]
        return edge[np.repeat(start[vertices + 1] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())]

    def shared(self, demand: Demand, edges: Ints) -> Ints:
        """Those of `edges` that both of the demand's paths may use."""
        return edges[is_parted(self._spans[edges], demand.places)] if len(demand.places) else edges[:0]


def _between_blocks(closures: Closures, order: Ints, block: Ints) -> dict[int, list[Demand]]:
    """For F: the forward demands of the first terminal of each block but the first, by its place in `order`."""
    count, n = len(order), len(block)
    leaders = np.flatnonzero(np.diff(block[order], prepend=-1))
    pairs = {(leader, 0) for leader in leaders[1:].tolist()}
    for side in closures.sides:
        parent, earliness = side.parts.parent, np.zeros(2 * n, np.int32)
        earliness[order[leaders]] = count - leaders
        first = count - np.maximum(earliness, subtree_maxima(side.parts.preorder, parent, earliness))
        joining = np.flatnonzero((first < count) & (parent >= 0) & (first != first[parent]))
        pairs.update(zip(first[joining].tolist(), first[parent[joining]].tolist(), strict=True))
    own, goal = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
    end = np.append(leaders, count)[np.searchsorted(leaders, goal) + 1]
    demands: dict[int, list[Demand]] = {}
    for i, places in enumerate(closures.places(Arcs(n, order[own], order[goal]))):
        demand = Demand(int(order[own[i]]), int(goal[i]), int(end[i]), 2, False, places)
        demands.setdefault(int(own[i]), []).append(demand)
    return demands
