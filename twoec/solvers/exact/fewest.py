"""Exact's search where all edges count alike. It starts from the rows of Match's flow.

Counting edges allows three things that keep the number of rounds small:

- Each subproblem's bound is rounded up. Where the best solution so far meets that bound, its edges are left alone.
- Among equal optima the program prefers the one nearest to the best solution, so few new cuts become short.
- The optimum and the best solution then differ in a few separate places. In each place where the program's
  choice is valid, the best solution adopts it.

A huge subproblem is tried in `windows` before it goes to the integer solver.
"""

import math

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.solvers.exact.programs import (
    HUGE,
    TOLERANCE,
    CutProgram,
    IntegerResult,
    Subproblem,
    is_fractional,
    linked,
    positions,
    solve_integer,
)
from twoec.solvers.exact.search import Search
from twoec.solvers.exact.windows import Relaxed, Windows
from twoec.solvers.instance import Instance
from twoec.solvers.match.exchange import Exchange
from twoec.solvers.match.relaxation import Moves, Rows
from twoec.solvers.match.solver import exchange_steps

_DISCOUNT = 0.1
"""An edge costs 1, but those of the best solution cost a little less, so that ties go to them.

This is the total discount in one subproblem, shared equally among those edges. No cost is above 1, so a lower
bound on the cost is also one on the number of edges.
"""
_ROUGH_DISCOUNT = 1e-3
"""A larger discount for each of those edges, with which a huge subproblem is solved first.

It gives the simplex method a good start, as that is slow on costs that differ by little more than its
tolerance.
"""
_INTEGER_GAP = 0.95 - _DISCOUNT
"""A 0/1 solution that costs at most this much over the cheapest has the fewest edges, discount or not."""
_REPAIR_STEPS_A_VERTEX = 60
_STALLED_ROUNDS = 12
_STALLED_BEFORE_WIDENING = 2
_TEST_STEPS = 200_000


class Fewest(Search):
    def __init__(self, instance: Instance, rows: Rows, best: Mask, bound: int, control: Control) -> None:
        super().__init__(instance, CutProgram(~rows.forced, rows.forced, rows.cuts, control))
        self.instance, self.rows, self.best, self.bound = (
            instance,
            rows,
            Exchange(instance, rows, best),
            bound,
        )
        self.integral = best[self.program.edges].astype(float)
        """The latest 0/1 optimum of each subproblem, which later cuts may have made infeasible."""
        self.repairs = self.stalled = 0
        self.opening_gap = self.best.size - bound

    def report(self) -> bool:
        gap = self.best.size - self.bound
        text = f"Best {self.best.size:,}, bound {self.bound:,}: a gap of {gap:,}"
        self.control.report(1 - gap / self.opening_gap, text)
        return gap > 0

    def take_bound(self, bound: float) -> None:
        self.bound = max(self.bound, int(self.rows.forced.sum() + round(bound)))

    def relax(self) -> None:
        program, group, total = self.program, self.groups.of, self.total
        self.size_before, self.bound_before = self.best.size, self.bound
        best = self.best.kept[program.edges].astype(float)
        self.cost = 1 - best * _DISCOUNT / np.maximum(1, total(best))[group]
        has_rows = np.bincount(self.group_of_row, minlength=self.groups.limit) > 0
        self.unsettled = self.subproblems(np.flatnonzero(has_rows & (total(best) > self.bounds)))
        relaxed = program.solve_apart(self.unsettled, [1 - best * _ROUGH_DISCOUNT, self.cost])
        relaxed[~has_rows[group]] = 0
        self.raise_bounds(slice(None), np.ceil(total(self.cost * relaxed) - 1e-3))
        self.require_solved(self.unsettled, relaxed)
        short = np.bincount(self.group_of_row, program.rows @ self.integral < program.needed, len(has_rows))
        relaxed = np.where(
            ((short == 0) & (total(self.integral) <= self.bounds))[group], self.integral, relaxed
        )
        self.values = np.where((total(best) <= self.bounds)[group], best, relaxed)
        self._adopt(self.values)

    def round_off(self, is_feasible: bool) -> bool:
        fractional = is_fractional(self.values)
        huge = [one for one in self.unsettled if len(one.columns) > HUGE and fractional[one.columns].any()]
        if huge and self.stalled <= _STALLED_BEFORE_WIDENING:
            if is_stuck := self.bound == self.bound_before:
                for one in huge:
                    self._try_windows(one)
            return is_stuck
        if not is_feasible and self.stalled < _STALLED_ROUNDS:
            return False
        self.stalled, solved = 0, self.solve_integers(np.unique(self.groups.of[fractional]))
        self.integral[solved] = self.values[solved]
        self._adopt(self.values)
        return True

    def _try_windows(self, subproblem: Subproblem) -> None:
        """Round a huge subproblem's values. Once that no longer helps, raise its bound too."""
        if self.control.should_stop():
            return
        edges, duals = subproblem.columns, self.program.duals()[subproblem.rows]
        part = Relaxed(
            *self.program.part(subproblem), self.cost[edges], _INTEGER_GAP, self.values[edges], duals
        )
        windows = Windows(part, self.control)
        for values, bound in (
            windows.widening() if self.stalled == _STALLED_BEFORE_WIDENING else windows.rounded()
        ):
            self.values[edges] = values
            self.raise_bounds(self.groups.of[edges[:1]], [bound])
            self._adopt(self.values)
            self.report()

    def solve_integer(self, subproblem: Subproblem) -> IntegerResult:
        edges, (matrix, needed) = subproblem.columns, self.program.part(subproblem)
        cost, best = self.cost[edges], self.best.kept[self.program.edges[edges]].astype(float)
        # First solve only for the edges on which the linear program and the best solution disagree. That
        # problem is far smaller, and if its answer meets the bound, the whole one is not needed.
        open_ = np.abs(self.values[edges] - best) > TOLERANCE
        left = needed - matrix @ (best * ~open_)
        near = solve_integer(
            matrix[left > 0][:, open_], left[left > 0], cost[open_], _INTEGER_GAP, self.control, best[open_]
        )
        if near.values is None:
            return IntegerResult(None, 0)
        best[open_] = near.values
        if best.sum() <= self.shares[edges].sum():
            return IntegerResult(best, 0)
        whole = solve_integer(matrix, needed, cost, _INTEGER_GAP, self.control, best)
        return IntegerResult(whole.values, np.ceil(whole.bound - 1e-3))

    def improve(self, is_feasible: bool, is_rounded: bool) -> None:
        core = self.program.by_edge(self.values) > 0.5
        if self.best.size == self.size_before and (repaired := self.separator.mended(core)) is not None:
            self.repairs += 1
            rival = Exchange(self.instance, self.rows, repaired, self.repairs)
            rival.run(exchange_steps(self.instance, _REPAIR_STEPS_A_VERTEX), self.bound, self.control.part())
            self._adopt(rival.kept[self.program.edges].astype(float))
        is_stalled = (self.best.size, self.bound) == (self.size_before, self.bound_before)
        self.stalled = self.stalled + 1 if is_stalled else 0

    def _adopt(self, values: np.ndarray) -> None:
        """Improve the best solution from the program's `values`.

        The two differ in separate places. A place is tried if its values are all 0 or 1 and save an edge.
        """
        saved = self.best.kept[self.program.edges] - values
        columns = np.flatnonzero(np.abs(saved) > TOLERANCE)
        places, _ = linked(self.program.rows[:, columns])
        is_whole = np.bincount(places.of, is_fractional(values[columns]), places.limit) == 0
        wanted = np.flatnonzero(is_whole & (np.bincount(places.of, saved[columns], places.limit) > 0.5))
        if len(wanted):
            edges = self.program.edges[columns[np.concatenate(positions(places.of, wanted))]].astype(np.int32)
            ends = np.cumsum(places.sizes()[wanted], dtype=np.int32)
            moves = Moves(np.where(self.best.kept[edges], edges, ~edges), ends)
            self.best.make(moves, _TEST_STEPS, math.inf, self.control)
        chosen = self.program.by_edge(values) > 0.5
        if chosen.sum() < self.best.size and self.separator.is_solution(chosen):
            self.best = Exchange(self.instance, self.rows, chosen)
