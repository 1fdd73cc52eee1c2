"""Exact's loop: cut generation on HiGHS.

Once the edges that every solution has are fixed, the known cuts fall into independent subproblems, each with a lower
bound of its own. A round solves their linear programs, and looks for cuts that the result leaves short. Only when it
finds none do the subproblems that are still unsettled go to the integer solver.
"""

from abc import ABC, abstractmethod
from contextlib import suppress

import numpy as np

from twoec.solvers.cuts import Cuts, Separator
from twoec.solvers.exact.highs import on_all_cores, until_failure
from twoec.solvers.exact.programs import CutProgram, IntegerResult, Subproblem, linked, positions
from twoec.solvers.instance import Instance
from twoec.stopping import Stopped


class Search(ABC):
    """A subclass says what an edge costs, and holds the best solution. Arrays go by the program's free edges."""

    def __init__(self, instance: Instance, program: CutProgram) -> None:
        self.program, self.control = program, program.control
        self.separator = Separator(instance, self.control)
        self.values = np.zeros(len(program.edges))
        """The latest optimum of each subproblem."""
        self.shares = np.zeros(len(program.edges))
        """Each subproblem's lower bound, stored at one of its edges so that the bounds of merged ones add up."""

    def run(self) -> None:
        with until_failure(self.control), suppress(Stopped):
            while self.report() and not self.control.should_stop():
                self.groups, self.group_of_row = linked(self.program.rows)
                self.relax()
                cuts = [self._short_cuts()]
                if is_rounded := self.round_off(is_feasible=not len(cuts[0].sizes)):
                    cuts.append(self._short_cuts())
                for found in cuts:
                    self.program.add(found)
                self.improve(not len(cuts[-1].sizes), is_rounded)

    def _short_cuts(self) -> Cuts:
        if (cuts := self.separator.violated(self.program.by_edge(self.values))) is None:
            raise Stopped
        return cuts

    def require_solved(self, parts: list[Subproblem], values: np.ndarray) -> None:
        """`solve_apart` gives NaN for a subproblem at which it was stopped."""
        if any(np.isnan(values[columns[0]]) for columns, _ in parts):
            raise Stopped

    def total(self, values: np.ndarray) -> np.ndarray:
        """The sum within each subproblem."""
        return np.bincount(self.groups.of, values, self.groups.limit)

    def subproblems(self, wanted: np.ndarray) -> list[Subproblem]:
        return list(map(Subproblem, positions(self.groups.of, wanted), positions(self.group_of_row, wanted)))

    @property
    def bounds(self) -> np.ndarray:
        return self.total(self.shares)

    def raise_bounds(self, wanted: np.ndarray | slice, found: np.ndarray | list[float]) -> None:
        bounds = self.bounds
        bounds[wanted] = np.fmax(bounds[wanted], found)
        self.shares[:] = 0
        self.shares[self.groups.leaders()] = bounds
        self.take_bound(float(bounds.sum()))

    def solve_integers(self, wanted: np.ndarray) -> np.ndarray:
        """Give these subproblems their 0/1 optimum, and return which edges they have."""
        parts = self.subproblems(wanted)
        results = on_all_cores(self.solve_integer, parts, self.control)
        self.raise_bounds(wanted, [result.bound for result in results])
        for (columns, _), (values, _) in zip(parts, results, strict=True):
            if values is None:
                raise Stopped
            self.values[columns] = values
        return np.isin(self.groups.of, wanted)

    @abstractmethod
    def report(self) -> bool:
        """Report the progress, and return whether a gap is left."""

    @abstractmethod
    def take_bound(self, bound: float) -> None:
        """No solution spends less than this on the free edges."""

    @abstractmethod
    def relax(self) -> None:
        """Solve the linear programs that need it, to update `values` and the bounds."""

    @abstractmethod
    def round_off(self, is_feasible: bool) -> bool:
        """Make `values` whole if it is time to, and return whether it was. `is_feasible` says that no cut is short."""

    @abstractmethod
    def solve_integer(self, subproblem: Subproblem) -> IntegerResult: ...

    @abstractmethod
    def improve(self, is_feasible: bool, is_rounded: bool) -> None:
        """Look for a better solution near `values`."""
