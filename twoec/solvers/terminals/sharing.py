"""Lower bounds from sharing each edge's cost among the demands.

Let each demand take its cheapest route, paying only its own share of each edge. A solution has a route for
every demand, and the shares of an edge add up to at most its cost. So the payments add up to a lower bound,
whatever the shares are. The best shares give the value of the linear program.
"""

import math

import numpy as np

from twoec.kernels import Ints
from twoec.solvers.base import Control
from twoec.solvers.terminals.demands import Demand, Demands

_ROUNDING = 1e-10
"""Costs and claims are updated in place, so a bound from them is lowered by this part of itself."""
_COMMON_CLAIM = 0.2
"""What all demands together claim of each edge after an ascent, besides its shares."""
_MOST_CLAIMS = 20_000_000
_LARGEST_TOTAL = 1e150
"""The claims on an edge stop growing here, far short of overflow."""
_NONE = np.zeros(0, np.int32), np.zeros(0)


class Shares:
    """A demand's share of an edge is its part of all the claims on it. Only claims that have risen are stored."""

    def __init__(self, demands: Demands, control: Control) -> None:
        self.demands, self.control, self.bound = demands, control, 0.0
        self.best_round = 0.0
        """The most that a round of `adjust` has paid. It lags the bound of the first ascent for a while."""
        self._least = 0.0
        """What each demand claims of every edge."""
        self._claims = [_NONE] * len(demands.all)
        self._total = np.ones(len(demands.cost))
        self._own, self._potential = np.zeros(len(demands.cost)), np.zeros(len(demands.rank))
        self.usage = np.zeros(len(demands.cost))
        """How often each edge was on a route in the last rounds, from 0 to 1."""

    def _needed(self, demand: Demand, price: np.ndarray) -> tuple[float, Ints, np.ndarray]:
        """What the demand's cheapest route costs, and the least prices of some edges at which it still does."""
        route, arcs = self.demands.route(demand, price), self.demands.arcs[demand.backward]
        edges, potential = self.demands.leaving(demand, route.vertices), self._potential
        potential[route.vertices] = route.potentials
        share = np.minimum(price[edges], potential[arcs.tail[edges]] - potential[arcs.head[edges]])
        potential[route.vertices] = 0
        return route.cost, edges[share > 0], share[share > 0]

    def _trimmed(self) -> list[tuple[Ints, np.ndarray]]:
        """Each demand's shares, without what it could give back and still pay the same."""
        rate, shares, stored = self.demands.cost / self._total, [_NONE] * len(self._claims), 0
        price = self._least * rate
        for number, (edges, claims) in enumerate(self._claims):
            if len(edges) and stored <= _MOST_CLAIMS and not self.control.should_stop():
                price[edges] = claims * rate[edges]
                shares[number] = self._needed(self.demands.all[number], price)[1:]
                price[edges], stored = self._least * rate[edges], stored + len(shares[number][0])
        return shares

    def ascend(self) -> None:
        """Dual ascent: each demand, the most local first, takes what its route needs of the costs that are left.

        After rounds of `adjust`, which leave much of each share unused, it adds up to a fifth to their bound.
        """
        cost, shares, stored, payments = self.demands.cost, self._trimmed(), 0, []
        left = cost.copy()
        for edges, share in shares:
            left[edges] = np.maximum(0, left[edges] - share)
        self._least, self._total[:] = _COMMON_CLAIM / len(shares), _COMMON_CLAIM
        for number, demand in reversed(list(enumerate(self.demands.all))):
            if self.control.should_stop():
                break
            left[shares[number][0]] += shares[number][1]
            paid, edges, share = self._needed(demand, left)
            payments.append(paid)
            left[edges] -= share
            edges, share = (edges, share) if (stored := stored + len(edges)) <= _MOST_CLAIMS else _NONE
            self._claims[number] = edges, self._least + share / cost[edges]
            self._total[edges] += share / cost[edges]
        self.bound = max(self.bound, math.fsum(payments) * (1 - _ROUNDING))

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
        self.best_round = max(self.best_round, paid * (1 - _ROUNDING))
        self.bound = max(self.bound, self.best_round)
