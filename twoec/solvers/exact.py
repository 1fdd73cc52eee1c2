"""Exact: the fewest edges, with a proof, by cut generation on HiGHS.

The program starts with the degree constraints and gains a row for each cut that its solution leaves short.
Three things keep the rounds few:

- Edges that no solution can lose are fixed, after which the rows fall into independent subproblems. Each
  has its own bound, rounded up, and one that the best solution already meets is left as that solution has it.
- Among equal optima the program takes the nearest to the best solution, so it opens few new cuts.
- Each relaxed solution is repaired, which often reaches the bound before the program does.

Only subproblems that stay fractional once no cut is short go to the integer solver.
"""

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.baseline import baseline
from twoec.solvers.cuts import Separator
from twoec.solvers.instance import Instance
from twoec.solvers.matching import improved, near_optimal
from twoec.solvers.programs import TOLERANCE, CutProgram, degree_cuts, is_fractional, solve_integer

_DISCOUNT = 0.1
"""Off the best solution's edges in a subproblem, all together. Costs stay at most 1, so bounds stay true."""
_INTEGER_GAP = 0.95 - _DISCOUNT
_REPAIR_STEPS_A_VERTEX = 60
_STALLED_ROUNDS = 12


def exact(arcs: Arcs, options: Options, problem: str) -> Outcome:
    start = baseline(arcs, options, problem)
    stage, bound = within_ratio(start.instance, start.stage, 1.0, options.control)
    bound = max(bound, start.paper.bound)
    return start.outcome(stage, bound, int(np.count_nonzero(stage)) > bound)


def within_ratio(instance: Instance, fallback: Stages, ratio: float, control: Control) -> tuple[Stages, int]:
    """A solution and a lower bound, at most `ratio` apart unless the run is stopped first."""
    first = near_optimal(instance, fallback, control)
    if first.kept.sum() <= ratio * first.bound or not first.finished:
        return first.stage, first.bound
    search = _Search(instance, first.kept, first.forced, first.bound, control)
    opening_gap = search.size - search.bound
    while search.size > ratio * search.bound and not control.should_stop():
        gap = search.size - search.bound
        control.report(
            1 - gap / opening_gap, f"Best {search.size:,}, bound {search.bound:,}: a gap of {gap:,}"
        )
        if not search.advance():
            break
    stage = np.where(first.kept, first.stage, Stage.INTEGER_PROGRAM) * search.best
    return stage.astype(np.uint8), search.bound


class _Search:
    """Arrays other than `best` and `forced` have one entry a free edge."""

    def __init__(self, instance: Instance, best: Mask, forced: Mask, bound: int, control: Control) -> None:
        self.instance, self.best, self.forced, self.bound, self.control = (
            instance,
            best,
            forced,
            bound,
            control,
        )
        self.separator = Separator(instance, control)
        self.program = CutProgram(~forced, forced, control)
        self.program.add(degree_cuts(instance))
        self.shares = np.zeros(len(self.program.edges))
        """Each subproblem's bound, held at one of its edges, so that bounds add up when subproblems merge."""
        self.integral = best[self.program.edges].astype(float)
        """The latest 0/1 optimum of each subproblem, which later cuts may have made infeasible."""
        self.rounds = self.stalled = 0

    @property
    def size(self) -> int:
        return int(self.best.sum())

    def advance(self) -> bool:
        """One round. False if it was stopped."""
        program, before = self.program, (self.size, self.bound)
        groups, group_of_row = program.subproblems()

        def total(values: np.ndarray) -> np.ndarray:
            return np.bincount(groups.of, values, groups.limit)

        best = self.best[program.edges].astype(float)
        cost = 1 - best * _DISCOUNT / np.maximum(1, total(best))[groups.of]
        relaxed = program.solve(1 - best * _DISCOUNT / max(1, total(best).max()))
        if relaxed is None:
            return False
        bounds = np.maximum(total(self.shares), np.ceil(total(program.cost * relaxed) - 1e-3))
        broken = np.bincount(group_of_row, program.rows @ self.integral < program.needed, groups.limit) > 0
        relaxed = np.where((~broken & (total(self.integral) <= bounds))[groups.of], self.integral, relaxed)
        relaxed = np.where((total(best) <= bounds)[groups.of], best, relaxed)
        self._record(groups, bounds)
        if self.size <= self.bound:
            return True
        cuts = self.separator.violated(program.by_edge(relaxed))
        found = [cuts]
        if cuts is not None and (not len(cuts.sizes) or self.stalled >= _STALLED_ROUNDS):
            self.stalled = 0
            for group in np.unique(groups.of[is_fractional(relaxed)]).tolist():
                edges, rows = np.flatnonzero(groups.of == group), np.flatnonzero(group_of_row == group)
                values, bounds[group] = self._solve_integer(
                    edges, rows, relaxed[edges], cost[edges], bounds[group]
                )
                self._record(groups, bounds)
                if values is None:
                    return False
                relaxed[edges] = self.integral[edges] = values
            found.append(self.separator.violated(program.by_edge(relaxed)))
        self._repair(program.by_edge(relaxed) > 0.5)
        for cuts in found:
            if cuts is None:
                return False
            program.add(cuts)
        self.stalled = self.stalled + 1 if (self.size, self.bound) == before else 0
        return True

    def _record(self, groups: Partition, bounds: np.ndarray) -> None:
        self.shares[:] = 0
        self.shares[groups.leaders()] = bounds
        self.bound = max(self.bound, int(self.forced.sum() + round(bounds.sum())))

    def _solve_integer(
        self, edges: np.ndarray, rows: np.ndarray, relaxed: np.ndarray, cost: np.ndarray, bound: float
    ) -> tuple[np.ndarray | None, float]:
        """A subproblem's 0/1 optimum, or None if stopped, and its bound."""
        matrix, needed = self.program.rows[rows][:, edges], self.program.needed[rows]
        best = self.best[self.program.edges[edges]].astype(float)
        # First only where the linear program and the best solution disagree: a far smaller problem.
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

    def _repair(self, core: Mask) -> None:
        if (repaired := self.separator.mended(core)) is not None:
            self.rounds += 1
            steps = _REPAIR_STEPS_A_VERTEX * self.instance.arcs.n
            kept = improved(
                self.instance,
                repaired,
                core,
                self.forced,
                self.bound,
                steps,
                self.control.part(),
                self.rounds,
            )
            if kept.sum() < self.size:
                self.best = kept
