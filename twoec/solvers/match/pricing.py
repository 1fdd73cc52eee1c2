"""Match for weights: prices on cuts give a lower bound, and point to the edges worth keeping.

Give each cut any price of 0 or more, and offer it to each of its edges. A solution has the edges that each cut
needs, so its edges are offered at least the sum of price times need. It therefore costs at least that sum,
less what all edges are offered beyond their weight. This holds for any prices, so the bound does not depend
on how well `kernels.pricing` has converged.

The first cuts are the rows of Match's flow. Each round adds those that the edges' values leave short.
"""

import numpy as np

from twoec.kernels.pricing import adjust_prices
from twoec.solvers.base import Stage
from twoec.solvers.cuts import Separator
from twoec.solvers.exact.programs import CutProgram
from twoec.solvers.match.incumbent import Plan
from twoec.solvers.match.relaxation import Rows

_GAIN = 4.0
"""An offer of 1 / _GAIN of an edge's weight above that weight raises its value from 0 to 1."""
_SWEEPS, _SWEEPS_AT_ONCE = 100, 10
_ROUNDS, _MORE_WITH_TIME_TO_SPARE = 7, 8
_MOST_LEAN = 1.0
"""In the last round, a taken edge seems cheaper than a dropped one by this share of its weight."""
_GOOD_GAP = 0.005
"""Rounds end once the free edges weigh at most this share more than their bound."""
_LONG = 50
_SUM_ERROR = 1e-11
"""More than the share by which the floating-point sums in a bound can be off."""


class Prices:
    def __init__(self, plan: Plan, rows: Rows) -> None:
        self.plan, self.program = plan, CutProgram(plan.free, ~plan.free, rows.cuts, plan.control)
        self._separator, self._has_run = Separator(plan.instance, plan.control), False
        weights = plan.weights[plan.free].astype(float)
        self._unit = float(weights.max(initial=0)) or 1.0
        self._cost = weights / self._unit
        self._gain = _GAIN / np.maximum(self._cost, 1e-100)
        self.price, self._values = np.zeros(0), np.zeros(len(weights))

    def improve(self, use_all_time: bool = False, commits: bool = True) -> None:
        """Improve the plan and its bound for a limited number of rounds, or until the gap is small.

        If it is still wide and the run `commits`, further rounds lean towards the edges that have most value.
        That leaves fewer edges half taken, whose repair is dear.
        """
        times, good_gap = (_MORE_WITH_TIME_TO_SPARE, 0) if use_all_time else (1, _GOOD_GAP)
        self._rounds([0.0] * _ROUNDS * times, good_gap, 0.3)
        if commits:
            self._rounds(np.linspace(0, _MOST_LEAN, _ROUNDS * times + 1)[1:].tolist(), 2 * good_gap, 0.65)

    def _rounds(self, leans: list[float], good_gap: float, progress: float) -> None:
        plan, program = self.plan, self.program
        for done, lean in enumerate(leans):
            is_good = self._has_run and plan.spent <= (1 + good_gap) * plan.bound
            if not plan.report(progress + 0.35 * done / len(leans)) or is_good or plan.control.should_stop():
                return
            if self._has_run:
                # The values are only near an optimum. Rounding them hides the cuts that are short by a trifle.
                rounded = np.ceil(4 * program.by_edge(self._values) - 0.3).clip(0) / 4
                if (cuts := self._separator.violated(rounded, is_quick=True)) is None:
                    return
                self._forget_idle_cuts()
                program.add(cuts)
            if self._settle(lean):
                dearness = np.zeros(len(plan.free))
                dearness[program.edges] = self._reduced_cost()
                plan.offer(program.by_edge(self._values), dearness, Stage.LINEAR_PROGRAM)

    def _forget_idle_cuts(self) -> None:
        """Drop the long cuts that have no price and plenty of edges. They can take most of a sweep's time."""
        rows = self.program.rows
        is_idle = (self.price == 0) & (rows @ self._values > self.program.needed + 0.5)
        stay = np.flatnonzero(~is_idle | (np.diff(rows.indptr) < _LONG))
        self.program.retain(stay)
        self.price = self.price[stay]

    def _reduced_cost(self) -> np.ndarray:
        return self._cost - self.price @ self.program.rows

    def _settle(self, lean: float) -> bool:
        """Adjust the prices to the cuts now known, and raise the bound. Returns False if it was stopped."""
        rows, need = self.program.rows, self.program.needed.astype(float)
        lists = rows.indptr.astype(np.int32), rows.indices.astype(np.int32)
        self.price = np.append(self.price, np.zeros(len(need) - len(self.price)))
        reduced, self._has_run = self._reduced_cost(), True
        for _ in range(_SWEEPS // _SWEEPS_AT_ONCE):
            if self.plan.control.should_stop():
                return False
            level = self._values - self._gain * reduced + _GAIN * lean * (self._values - 0.5)
            adjust_prices(*lists, need, self._gain, self.price, level, self._values, _SWEEPS_AT_ONCE)
            reduced = self._reduced_cost()
            offered, excess = (self.price * need).sum(), -reduced.clip(max=0).sum()
            bound = offered - excess - _SUM_ERROR * (offered + excess)
            self.plan.bound = max(self.plan.bound, float(bound) * self._unit)
        return True
