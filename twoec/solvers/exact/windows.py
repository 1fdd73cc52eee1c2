"""The integer program of a huge subproblem, solved in windows round the places where its relaxation is fractional.

A window is a set of columns. Solving it with all other columns fixed gives a solution. Solving it with the rows that
cross its border priced by their duals gives a lower bound. Windows share no row that they do not price, so
their gains over the linear program add up. A window grows until its two answers agree.
"""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.solvers.exact.highs import on_all_cores
from twoec.solvers.exact.programs import HUGE, is_fractional, linked, positions, solve_integer

_SHORT_ROW = 16
"""Windows grow along rows of at most this many columns. A longer row would join windows that lie far apart."""
_GAP = 1e-4
"""How far from its optimum a window's bound may stop. The gaps of all windows add up."""
_AGREEMENT = 0.02


class Relaxed(NamedTuple):
    """A covering program in which each column counts 1, with an optimum of its relaxation."""

    rows: Any
    needed: np.ndarray
    cost: np.ndarray
    """A little under 1 for the columns that are preferred in a tie."""
    gap: float
    """0/1 values that cost at most this much over the cheapest have the fewest columns."""
    values: np.ndarray
    duals: np.ndarray


class Windows:
    def __init__(self, program: Relaxed, control: Control) -> None:
        self.program, self.control = program, control
        self._by_column, self._sizes = program.rows.T.tocsr(), np.diff(program.rows.indptr)
        self._short = program.rows[self._sizes <= _SHORT_ROW]
        self._slack = program.rows @ program.values - program.needed
        self._reduced = 1 - self._by_column @ program.duals

    def rounded(self) -> Iterator[tuple[np.ndarray, int]]:
        """Yields 0/1 values from narrow windows once, with a bound of 0. A stopped run yields nothing.

        The values may break a row that two windows share.
        """
        inside = self._grown(is_fractional(self.program.values), 1)
        windows, values = self._split(inside, inside), self.program.values.round()
        for window, found in zip(windows, on_all_cores(self._best, windows, self.control), strict=True):
            if found is None:
                return
            values[window] = found
        yield values, 0

    def widening(self) -> Iterator[tuple[np.ndarray, int]]:
        """Such values with a lower bound, after each widening, until all windows agree or one is huge itself."""
        program = self.program
        bound = program.duals @ program.needed + np.minimum(self._reduced, 0).sum()
        values, gains = program.values.round(), np.zeros(len(program.values))
        inside, unsettled = np.zeros(len(values), np.bool_), is_fractional(program.values)
        for steps in itertools.chain([2], itertools.repeat(6)):
            unsettled = self._grown(unsettled, steps)
            windows = self._split(inside | unsettled, unsettled & ~inside)
            if not windows or len(windows[0]) > HUGE or self.control.should_stop():
                return
            inside, unsettled = inside | unsettled, np.zeros_like(inside)
            results = on_all_cores(self._both, windows, self.control)
            for window, (found, gain) in zip(windows, results, strict=True):
                # A window's gain is kept at one of its columns, and is at least that of the windows within it.
                gain = max(gain, gains[window].sum())
                gains[window], gains[window[0]] = 0, gain
                if found is not None:
                    values[window] = found
                unsettled[window] = (values[window] - program.values[window]).sum() > gain + _AGREEMENT
            yield values, math.ceil(bound + gains.sum() - 1e-3)

    def _grown(self, columns: Mask, steps: int) -> Mask:
        for _ in range(steps):
            columns = columns | ((self._short @ columns > 0) @ self._short > 0)
        return columns

    def _split(self, inside: Mask, wanted: Mask) -> list[np.ndarray]:
        """The windows among the columns `inside` that hold a wanted column, the largest first."""
        columns = np.flatnonzero(inside)
        groups, _ = linked(self._short[:, columns])
        places = positions(groups.of, np.unique(groups.of[wanted[columns]]))
        return sorted((columns[place] for place in places), key=len, reverse=True)

    def _rows_of(self, window: np.ndarray) -> tuple[np.ndarray, Any]:
        rows = np.unique(self._by_column[window].indices)
        return rows, self.program.rows[rows][:, window]

    def _best(self, window: np.ndarray) -> np.ndarray | None:
        """The window's 0/1 optimum while every other column keeps its value."""
        (rows, matrix), values = self._rows_of(window), self.program.values[window]
        left = np.ceil(matrix @ values - self._slack[rows] - 1e-4)
        start = np.ceil(values - 1e-6)
        cost = self.program.cost[window]
        return solve_integer(
            matrix[left > 0], left[left > 0], cost, self.program.gap, self.control, start
        ).values

    def _both(self, window: np.ndarray) -> tuple[np.ndarray | None, float]:
        """That optimum, and by how much the window raises the linear program's bound."""
        found = None if self.control.should_stop() else self._best(window)
        if found is None or found.sum() <= self.program.values[window].sum() + _AGREEMENT:
            return found, 0.0
        rows, matrix = self._rows_of(window)
        is_own = np.diff(matrix.indptr) == self._sizes[rows]
        matrix, needed, duals = (
            matrix[is_own],
            self.program.needed[rows[is_own]],
            self.program.duals[rows[is_own]],
        )
        cost = self._reduced[window] + duals @ matrix
        least = solve_integer(matrix, needed, cost, _GAP, self.control, found).values
        linear = duals @ needed + np.minimum(self._reduced[window], 0).sum()
        return found, 0.0 if least is None else cost @ least - _GAP - linear
