"""Exact: the fewest edges, with a proof, by cut generation on HiGHS.

The linear program starts with the rows of Match's flow. Each round solves it, and adds a row for each cut
that its optimum leaves short. Three things keep the number of rounds small:

- Edges that every solution has are fixed, after which the rows fall into independent subproblems. Each has
  its own lower bound, rounded up. Where the best solution so far meets that bound, its edges are left alone.
- Among equal optima the program prefers the one nearest to the best solution, so few new cuts become short.
- The optimum and the best solution then differ in a few separate places. In each place where the program's
  choice is valid, the best solution adopts it.

Only subproblems that stay fractional once no cut is short go to the integer solver. A huge one is tried in
`windows` first.

All this relies on counting edges. Where their weights differ, `weighted.search` runs instead.
"""

import math

import numpy as np

from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.cuts import Cuts, Separator
from twoec.solvers.exact.highs import on_all_cores, until_failure
from twoec.solvers.exact.programs import (
    HUGE,
    TOLERANCE,
    CutProgram,
    Subproblem,
    is_fractional,
    positions,
    solve_integer,
    subproblems,
)
from twoec.solvers.exact.weighted import Search
from twoec.solvers.exact.windows import Relaxed, Windows
from twoec.solvers.instance import Instance
from twoec.solvers.match.baseline import Baseline, baseline
from twoec.solvers.match.exchange import Exchange
from twoec.solvers.match.relaxation import Moves, Rows
from twoec.solvers.match.solver import exchange_steps, near_optimal, priced
from twoec.solvers.task import Task
from twoec.solvers.terminals.exact import exact_terminals
from twoec.solvers.terminals.match import may_leave_out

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


def exact(task: Task, options: Options) -> Outcome:
    if may_leave_out(task):
        return exact_terminals(task, options)
    start = baseline(task, options)
    if start.unit is None:
        return _lightest(task, start, options.control)
    stage, bound = _fewest(start.instance, start.stage, options.control)
    bound = max(bound, int(start.paper.bound))
    return start.outcome(stage, bound, int(np.count_nonzero(stage)) > bound)


def _lightest(task: Task, start: Baseline, control: Control) -> Outcome:
    prices = priced(task, start, control)
    prices.improve(commits=False)
    with until_failure(control):
        Search(prices).run()
    if control.failure:
        # Match has further rounds, which the search was to make needless.
        with until_failure(control):
            (rival := priced(task, start, control)).improve()
            prices.plan.stage = min(prices.plan, rival.plan, key=lambda plan: plan.spent).stage
    return prices.plan.outcome()


def _fewest(instance: Instance, fallback: Stages, control: Control) -> tuple[Stages, int]:
    """A solution and a lower bound, which are equal unless the run is stopped first."""
    first = near_optimal(instance, fallback, control)
    if first.kept.sum() <= first.bound or first.rows is None:
        return first.stage, first.bound
    search = _Search(instance, first.rows, first.kept, first.bound, control)
    with until_failure(control):
        while search.size > search.bound and not control.should_stop():
            search.report()
            if not search.advance():
                break
    stage = np.where(first.kept, first.stage, Stage.INTEGER_PROGRAM) * search.best.kept
    return stage.astype(np.uint8), search.bound


class _Search:
    """The state of the cut generation. Its arrays have one entry for each edge that is not fixed."""

    def __init__(self, instance: Instance, rows: Rows, best: Mask, bound: int, control: Control) -> None:
        self.instance, self.rows, self.bound, self.control = instance, rows, bound, control
        self.best, self.separator = Exchange(instance, rows, best), Separator(instance, control)
        self.program = CutProgram(~rows.forced, rows.forced, control)
        self.program.add(Cuts(np.diff(rows.start), rows.edges, rows.need))
        self.shares = np.zeros(len(self.program.edges))
        """Each subproblem's lower bound, stored at one of its edges so that the bounds of merged ones add up."""
        self.integral = best[self.program.edges].astype(float)
        """The latest 0/1 optimum of each subproblem, which later cuts may have made infeasible."""
        self.rounds = self.stalled = 0
        self.opening_gap = self.size - bound

    @property
    def size(self) -> int:
        return self.best.size

    def report(self) -> None:
        gap = self.size - self.bound
        text = f"Best {self.size:,}, bound {self.bound:,}: a gap of {gap:,}"
        self.control.report(1 - gap / self.opening_gap, text)

    def advance(self) -> bool:
        """Run one round. Returns False if it was stopped."""
        program, before = self.program, (self.size, self.bound)
        groups, group_of_row = program.independent()

        def total(values: np.ndarray) -> np.ndarray:
            return np.bincount(groups.of, values, groups.limit)

        best = self.best.kept[program.edges].astype(float)
        cost = 1 - best * _DISCOUNT / np.maximum(1, total(best))[groups.of]
        bounds, has_rows = total(self.shares), np.bincount(group_of_row, minlength=groups.limit) > 0
        unsettled = subproblems(groups.of, group_of_row, np.flatnonzero(has_rows & (total(best) > bounds)))
        relaxed = program.solve_apart(unsettled, [1 - best * _ROUGH_DISCOUNT, cost])
        relaxed[~has_rows[groups.of]] = 0
        bounds = np.fmax(bounds, np.ceil(total(cost * relaxed) - 1e-3))
        self._record(groups, bounds)
        if self.control.should_stop():
            return False
        broken = np.bincount(group_of_row, program.rows @ self.integral < program.needed, groups.limit) > 0
        relaxed = np.where((~broken & (total(self.integral) <= bounds))[groups.of], self.integral, relaxed)
        relaxed = np.where((total(best) <= bounds)[groups.of], best, relaxed)
        self._adopt(relaxed)
        if self.size <= self.bound:
            return True
        cuts = self.separator.violated(program.by_edge(relaxed))
        found = [cuts]
        huge = [
            one for one in unsettled if len(one.columns) > HUGE and is_fractional(relaxed[one.columns]).any()
        ]
        if huge and self.stalled <= _STALLED_BEFORE_WIDENING:
            if self.bound == before[1]:
                for one in huge:
                    self._try_windows(one, relaxed, cost, groups, bounds)
                found.append(self.separator.violated(program.by_edge(relaxed)))
        elif cuts is not None and (not len(cuts.sizes) or self.stalled >= _STALLED_ROUNDS):
            self.stalled, fractional = 0, np.unique(groups.of[is_fractional(relaxed)])
            jobs = list(
                zip(subproblems(groups.of, group_of_row, fractional), bounds[fractional], strict=True)
            )
            results = on_all_cores(lambda job: self._solve_integer(*job, relaxed, cost), jobs, self.control)
            bounds[fractional] = [bound for _, bound in results]
            self._record(groups, bounds)
            for ((columns, _), _), (values, _) in zip(jobs, results, strict=True):
                if values is None:
                    return False
                relaxed[columns] = self.integral[columns] = values
            self._adopt(relaxed)
            found.append(self.separator.violated(program.by_edge(relaxed)))
        for cuts in found:
            if cuts is None:
                return False
            program.add(cuts)
        if self.size == before[0]:
            self._repair(program.by_edge(relaxed) > 0.5)
        self.stalled = self.stalled + 1 if (self.size, self.bound) == before else 0
        return True

    def _record(self, groups: Partition, bounds: np.ndarray) -> None:
        self.shares[:] = 0
        self.shares[groups.leaders()] = bounds
        self.bound = max(self.bound, int(self.rows.forced.sum() + round(bounds.sum())))

    def _try_windows(
        self,
        subproblem: Subproblem,
        relaxed: np.ndarray,
        cost: np.ndarray,
        groups: Partition,
        bounds: np.ndarray,
    ) -> None:
        """Round a huge subproblem's part of `relaxed`. Once that no longer helps, raise its entry of `bounds` too."""
        (edges, rows), program = subproblem, self.program
        if self.control.should_stop():
            return
        matrix, duals, group = program.rows[rows][:, edges], program.duals()[rows], groups.of[edges[0]]
        part = Relaxed(matrix, program.needed[rows], cost[edges], _INTEGER_GAP, relaxed[edges], duals)
        windows = Windows(part, self.control)
        for values, bound in (
            windows.widening() if self.stalled == _STALLED_BEFORE_WIDENING else windows.rounded()
        ):
            relaxed[edges], bounds[group] = values, max(bounds[group], bound)
            self._record(groups, bounds)
            self._adopt(relaxed)
            self.report()

    def _solve_integer(
        self, subproblem: Subproblem, bound: float, relaxed: np.ndarray, cost: np.ndarray
    ) -> tuple[np.ndarray | None, float]:
        """A subproblem's 0/1 optimum (None if the run was stopped), and its lower bound."""
        edges, rows = subproblem
        relaxed, cost = relaxed[edges], cost[edges]
        matrix, needed = self.program.rows[rows][:, edges], self.program.needed[rows]
        best = self.best.kept[self.program.edges[edges]].astype(float)
        # First solve only for the edges on which the linear program and the best solution disagree. That
        # problem is far smaller, and if its answer meets the bound, the whole one is not needed.
        open_ = np.abs(relaxed - best) > TOLERANCE
        left = needed - matrix @ (best * ~open_)
        near = solve_integer(
            matrix[left > 0][:, open_], left[left > 0], cost[open_], _INTEGER_GAP, self.control, best[open_]
        )
        if near.values is None:
            return None, bound
        best[open_] = near.values
        if best.sum() <= bound:
            return best, bound
        whole = solve_integer(matrix, needed, cost, _INTEGER_GAP, self.control, best)
        return whole.values, max(bound, np.ceil(whole.bound - 1e-3))

    def _adopt(self, values: np.ndarray) -> None:
        """Improve the best solution from the program's `values`.

        The two differ in separate places. A place is tried if its values are all 0 or 1 and save an edge.
        """
        saved = self.best.kept[self.program.edges] - values
        columns = np.flatnonzero(np.abs(saved) > TOLERANCE)
        places, _ = self.program.independent(columns)
        is_whole = np.bincount(places.of, is_fractional(values[columns]), places.limit) == 0
        wanted = np.flatnonzero(is_whole & (np.bincount(places.of, saved[columns], places.limit) > 0.5))
        if len(wanted):
            edges = self.program.edges[columns[np.concatenate(positions(places.of, wanted))]].astype(np.int32)
            ends = np.cumsum(places.sizes()[wanted], dtype=np.int32)
            moves = Moves(np.where(self.best.kept[edges], edges, ~edges), ends)
            self.best.make(moves, _TEST_STEPS, math.inf, self.control)
        chosen = self.program.by_edge(values) > 0.5
        if chosen.sum() < self.size and self.separator.is_solution(chosen):
            self.best = Exchange(self.instance, self.rows, chosen)

    def _repair(self, core: Mask) -> None:
        if (repaired := self.separator.mended(core)) is not None:
            self.rounds += 1
            rival = Exchange(self.instance, self.rows, repaired, self.rounds)
            rival.run(exchange_steps(self.instance, _REPAIR_STEPS_A_VERTEX), self.bound, self.control.part())
            self._adopt(rival.kept[self.program.edges].astype(float))
