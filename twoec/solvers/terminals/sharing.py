"""Lower bounds from sharing each edge's cost among the demands.

Let each demand take its cheapest route, paying only its own share of each edge. A solution has a route for
every demand, and the shares of an edge add up to at most its cost. So the payments add up to a lower bound,
whatever the shares are. The best shares give the value of the linear program.
"""

import math

import numpy as np

from twoec.solvers.base import Control
from twoec.solvers.terminals.demands import Demands

_ROUNDING = 1e-10
"""Costs and claims are updated in place, so a bound from them is lowered by this part of itself."""
_COMMON_CLAIM = 1.0
"""What all demands together claim of each edge at first, besides the shares of the ascent."""
_MOST_CLAIMS = 20_000_000
_LARGEST_TOTAL = 1e150
"""The claims on an edge stop growing here, far short of overflow."""


class Shares:
    """A demand's share of an edge is its part of all the claims on it. Only claims that have risen are stored."""

    def __init__(self, demands: Demands, control: Control) -> None:
        self.demands, self.control, self.bound = demands, control, 0.0
        self._least = _COMMON_CLAIM / len(demands.all)
        self._claims = [(np.zeros(0, np.int32), np.zeros(0))] * len(demands.all)
        self._total = np.full(len(demands.cost), _COMMON_CLAIM)
        self._own = np.zeros(len(demands.cost))
        self.usage = np.zeros(len(demands.cost))
        """How often each edge was on a route in the last rounds, from 0 to 1."""

    def ascend(self) -> None:
        """Dual ascent: each demand, the most local first, takes what its route needs of the costs that are left."""
        demands, cost, stored = self.demands, self.demands.cost, 0
        left, potential, payments = cost.copy(), np.zeros(len(demands.rank)), []
        for number, demand in reversed(list(enumerate(demands.all))):
            if self.control.should_stop():
                break
            route, arcs = demands.route(demand, left), demands.arcs[demand.backward]
            payments.append(route.cost)
            edges = demands.leaving(demand, route.vertices)
            potential[route.vertices] = route.potentials
            share = np.minimum(left[edges], potential[arcs.tail[edges]] - potential[arcs.head[edges]])
            potential[route.vertices] = 0
            edges, share = edges[share > 0], share[share > 0]
            left[edges] -= share
            if (stored := stored + len(edges)) <= _MOST_CLAIMS:
                self._claims[number] = edges, self._least + share / cost[edges]
                self._total[edges] += share / cost[edges]
        self.bound = math.fsum(payments) * (1 - _ROUNDING)

    def adjust(self, step: float) -> None:
        """One round: each demand takes its cheapest route, and its claims there grow by `step` times themselves."""
        demands, own, paid = self.demands, self._own, 0.0
        rate = demands.cost / self._total
        price, is_used = self._least * rate, np.zeros(len(rate), np.bool_)
        demands.steps += len(rate) // 20
        for number, demand in enumerate(demands.all):
            if self.control.should_stop():
                return
            edges, claims = self._claims[number]
            price[edges] = claims * rate[edges]
            route = demands.route(demand, price)
            price[edges], own[edges] = self._least * rate[edges], claims
            new = route.edges[own[route.edges] == 0]
            own[new], edges = self._least, np.concatenate((edges, new))
            rise = step * own[route.edges] * (self._total[route.edges] < _LARGEST_TOTAL)
            own[route.edges] += rise
            self._total[route.edges] += rise
            self._claims[number], own[edges] = (edges, own[edges]), 0
            paid, is_used[route.edges] = paid + route.cost, True
        self.usage += 0.05 * (is_used - self.usage)
        self.bound = max(self.bound, paid * (1 - _ROUNDING))
