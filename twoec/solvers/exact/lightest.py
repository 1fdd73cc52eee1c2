"""Exact's search where the weights differ. It starts from the cuts to which Match gave a price.

Each round solves only the subproblems whose last optimum a new cut has made infeasible. When all are settled and no
cut is short, their optima together are a solution, and none is cheaper.
"""

import numpy as np

from twoec.solvers.base import Stage
from twoec.solvers.exact.integer import cheapest, is_too_fine, safe_bound, scale_for
from twoec.solvers.exact.programs import TOLERANCE, IntegerResult, Subproblem, is_fractional
from twoec.solvers.exact.search import Search
from twoec.solvers.match.pricing import Prices
from twoec.stopping import Stopped

_ROUNDS_A_REPAIR = 4


class Lightest(Search):
    step = Stage.INTEGER_PROGRAM

    def __init__(self, prices: Prices) -> None:
        if len(prices.price):
            prices.program.retain(np.flatnonzero(prices.price > 0))
        super().__init__(prices.plan.instance, prices.program)
        self.plan, self.weights = prices.plan, prices.plan.weights[self.program.edges]
        self.is_settled = np.ones(len(self.weights), np.bool_)
        """Whether the value is part of a proven 0/1 optimum of its subproblem."""
        self.is_exact = False
        """Whether to heed differences too fine for HiGHS. That is slow, so it waits until the cuts are known."""
        self.rounds, self.opening_gap = 0, self.plan.spent - self.plan.bound

    def report(self) -> bool:
        gap = self.plan.spent - self.plan.bound
        return self.plan.report(1 - gap / self.opening_gap if self.opening_gap > 0 else 0)

    def take_bound(self, bound: float) -> None:
        self.plan.bound = max(self.plan.bound, bound)

    def relax(self) -> None:
        program, groups, largest = self.program, self.groups, np.zeros(self.groups.limit)
        wanted = np.unique(self.group_of_row[program.rows @ self.values < program.needed - 10 * TOLERANCE])
        np.maximum.at(largest, groups.of, self.weights)
        exponent, parts = scale_for(largest), self.subproblems(wanted)
        cost = np.ldexp(self.weights.astype(float), exponent[groups.of])
        values = program.solve_apart(parts, [cost])
        self.raise_bounds(wanted, safe_bound(self.total(cost * values), groups.sizes(), exponent)[wanted])
        self.require_solved(parts, values)
        for columns, _ in parts:
            found = self.values[columns] = values[columns]
            is_doubtful = self.is_exact and is_too_fine(self.weights[columns])
            self.is_settled[columns] = not is_doubtful and not is_fractional(found).any()

    def round_off(self, is_feasible: bool) -> bool:
        if not is_feasible or self.is_settled.all():
            return False
        self.is_settled[self.solve_integers(np.unique(self.groups.of[~self.is_settled]))] = True
        return True

    def solve_integer(self, subproblem: Subproblem) -> IntegerResult:
        columns, program = subproblem.columns, self.program
        best = self.plan.kept[program.edges[columns]].astype(float)
        return cheapest(*program.part(subproblem), self.weights[columns], self.control, best, self.is_exact)

    def improve(self, is_feasible: bool, is_rounded: bool) -> None:
        plan, values = self.plan, self.program.by_edge(self.values)
        self.rounds += 1
        if is_feasible:
            plan.take(values > 0.5, self.step)
            if not self.is_exact:
                self.is_exact = True
                for columns, _ in self.subproblems(np.unique(self.groups.of[self.values > 0.5])):
                    self.is_settled[columns] = not is_too_fine(self.weights[columns])
            plan.is_proven = bool(self.is_settled.all())
        elif is_rounded or self.rounds % _ROUNDS_A_REPAIR == 0:
            plan.offer(values, plan.weights, self.step)


class Rounded(Lightest):
    """Match where edge tests are slow. A rounded linear program leaves few spare edges to test, unlike `Prices`."""

    step = Stage.LINEAR_PROGRAM

    def round_off(self, is_feasible: bool) -> bool:
        if is_feasible and not self.is_settled.all():
            self.plan.offer(self.program.by_edge(self.values), self.plan.weights, self.step)
            raise Stopped
        return False
