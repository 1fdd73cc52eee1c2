"""Exact for weights: cut generation on HiGHS, from the cuts to which Match gave a price.

The rows fall into independent subproblems, and each round solves only those whose last optimum a new cut has
made infeasible. Once no cut is short, the integer solver takes those that are not yet settled. When all are
settled and still no cut is short, their optima together are a solution, and none is cheaper.
"""

import numpy as np

from twoec.graph import Partition
from twoec.solvers.base import Stage
from twoec.solvers.cuts import Separator
from twoec.solvers.exact.highs import on_all_cores
from twoec.solvers.exact.integer import cheapest, is_too_fine, safe_bound, scale_for
from twoec.solvers.exact.programs import TOLERANCE, IntegerResult, Subproblem, is_fractional, subproblems
from twoec.solvers.match.pricing import Prices

_ROUNDS_A_REPAIR = 4


class Search:
    """Its arrays have one entry for each free edge."""

    def __init__(self, prices: Prices) -> None:
        self.plan, self.program, self.control = prices.plan, prices.program, prices.plan.control
        self.program.retain(np.flatnonzero(prices.price > 0))
        self.weights = self.plan.weights[self.program.edges]
        self.values = np.zeros(len(self.weights))
        self.is_settled = np.ones(len(self.weights), np.bool_)
        """Whether the value is part of a proven 0/1 optimum of its subproblem."""
        self.shares = np.zeros(len(self.weights))
        """Each subproblem's lower bound, stored at one of its edges so that the bounds of merged ones add up."""
        self.is_exact = False
        """Whether to heed differences too fine for HiGHS. That is slow, so it waits until the cuts are known."""

    def run(self) -> None:
        plan, program = self.plan, self.program
        separator, opening_gap, rounds = Separator(plan.instance, self.control), plan.spent - plan.bound, 0
        while plan.report(1 - (plan.spent - plan.bound) / opening_gap if opening_gap > 0 else 0):
            groups, group_of_row = program.independent()
            if self.control.should_stop() or not self._relax(groups, group_of_row):
                return
            cuts, rounds = separator.violated(program.by_edge(self.values)), rounds + 1
            needs_integers = cuts is not None and not len(cuts.sizes) and not self.is_settled.all()
            if needs_integers:
                if not self._settle(groups, group_of_row):
                    return
                cuts = separator.violated(program.by_edge(self.values))
            if cuts is None:
                return
            if not len(cuts.sizes):
                plan.take(program.by_edge(self.values) > 0.5, Stage.INTEGER_PROGRAM)
                if not self.is_exact:
                    self._become_exact(groups, group_of_row)
                plan.is_proven = bool(self.is_settled.all())
            elif needs_integers or rounds % _ROUNDS_A_REPAIR == 0:
                plan.offer(program.by_edge(self.values), plan.weights, Stage.INTEGER_PROGRAM)
            program.add(cuts)

    def _become_exact(self, groups: Partition, group_of_row: np.ndarray) -> None:
        self.is_exact = True
        for columns, _ in subproblems(groups.of, group_of_row, np.unique(groups.of[self.values > 0.5])):
            self.is_settled[columns] = not is_too_fine(self.weights[columns])

    def _relax(self, groups: Partition, group_of_row: np.ndarray) -> bool:
        """Solve the linear programs that have a short cut. Returns False if it was stopped."""
        program, largest = self.program, np.zeros(groups.limit)
        wanted = np.unique(group_of_row[program.rows @ self.values < program.needed - 10 * TOLERANCE])
        np.maximum.at(largest, groups.of, self.weights)
        exponent, parts = scale_for(largest), subproblems(groups.of, group_of_row, wanted)
        cost = np.ldexp(self.weights.astype(float), exponent[groups.of])
        values = program.solve_apart(parts, [cost])
        totals = np.bincount(groups.of, cost * values, groups.limit)
        self._record(groups, wanted, safe_bound(totals, groups.sizes(), exponent)[wanted])
        for columns, _ in parts:
            found = self.values[columns] = values[columns]
            is_doubtful = self.is_exact and is_too_fine(self.weights[columns])
            self.is_settled[columns] = not is_doubtful and not is_fractional(found).any()
        return not np.isnan(self.values).any()

    def _settle(self, groups: Partition, group_of_row: np.ndarray) -> bool:
        """Solve the integer programs that are not settled. Returns False if it was stopped."""
        program, best = self.program, self.plan.kept[self.program.edges].astype(float)

        def solve(part: Subproblem) -> IntegerResult:
            columns, rows = part
            matrix = program.rows[rows][:, columns]
            return cheapest(
                matrix,
                program.needed[rows],
                self.weights[columns],
                self.control,
                best[columns],
                self.is_exact,
            )

        wanted = np.unique(groups.of[~self.is_settled])
        parts = subproblems(groups.of, group_of_row, wanted)
        results = on_all_cores(solve, parts, self.control)
        self._record(groups, wanted, np.array([result.bound for result in results]))
        for (columns, _), (values, _) in zip(parts, results, strict=True):
            if values is not None:
                self.values[columns], self.is_settled[columns] = values, True
        return bool(self.is_settled.all())

    def _record(self, groups: Partition, wanted: np.ndarray, found: np.ndarray) -> None:
        bounds = np.bincount(groups.of, self.shares, groups.limit)
        bounds[wanted] = np.fmax(bounds[wanted], found)
        self.shares[:] = 0
        self.shares[groups.leaders()] = bounds
        self.plan.bound = max(self.plan.bound, float(bounds.sum()))
