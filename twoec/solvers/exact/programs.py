"""Covering programs on HiGHS: choose edges so that each known cut has enough of them."""

from typing import Any, NamedTuple

import numpy as np

from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.solvers.cuts import Cuts
from twoec.solvers.exact.highs import Highs, on_all_cores
from twoec.solvers.instance import Instance

TOLERANCE = 1e-6
_LARGE, HUGE = 300, 20_000
"""Numbers of columns in a subproblem."""
_SMALL_AT_ONCE = 200


class Subproblem(NamedTuple):
    columns: np.ndarray
    rows: np.ndarray


def positions(group: np.ndarray, wanted: np.ndarray) -> list[np.ndarray]:
    """For each wanted group number, the positions at which it occurs in `group`."""
    order = np.argsort(group, kind="stable")
    begins, ends = (np.searchsorted(group[order], wanted, side) for side in ("left", "right"))
    return [order[begin:end] for begin, end in zip(begins, ends, strict=True)]


def is_fractional(values: np.ndarray) -> Mask:
    return np.abs(values - values.round()) > TOLERANCE


def linked(rows: Any) -> tuple[Partition, np.ndarray]:
    """The groups of columns that the rows link, and the group of each row that is not empty."""
    from scipy import sparse

    rows = rows[np.diff(rows.indptr) > 0]
    first = rows.indices[rows.indptr[:-1]]
    links = sparse.coo_array(
        (rows.data, (np.repeat(first, np.diff(rows.indptr)), rows.indices)), shape=2 * rows.shape[1:]
    )
    count, group = sparse.csgraph.connected_components(links, directed=False)
    return Partition(group, count), group[first]


def degree_cuts(
    instance: Instance, directions: tuple[int, ...] = (0, 1), roots: np.ndarray | None = None
) -> Cuts:
    """The cuts around single vertices, other than `roots`: the edges in (direction 0) and out (direction 1)."""
    demand = instance.demand()
    demand[[] if roots is None else roots] = 0
    lists = [(instance.arcs if d else instance.arcs.reversed()).adjacency() for d in directions]
    sizes = np.concatenate([np.diff(adjacency.start) for adjacency in lists])
    return Cuts(sizes, np.concatenate([adjacency.edge for adjacency in lists]), np.tile(demand, len(lists)))


class _Linear:
    """A HiGHS model of some of a program's subproblems. It can grow, and each solve resumes from the last one."""

    def __init__(self, control: Control) -> None:
        self.columns, self._rows, self._cost = np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0)
        self._highs = Highs(self._cost, control)
        self._highs.set(solver="simplex")

    def grow(self, program: "CutProgram", columns: np.ndarray, rows: np.ndarray) -> None:
        from scipy import sparse

        columns, rows = np.setdiff1d(columns, self.columns, True), np.setdiff1d(rows, self._rows, True)
        self._highs.call("addVars", len(columns), np.zeros(len(columns)), np.ones(len(columns)))
        self.columns, self._rows = np.append(self.columns, columns), np.append(self._rows, rows)
        self._cost = np.append(self._cost, np.zeros(len(columns)))
        place, new = np.empty(len(program.edges), np.int32), program.rows[rows]
        place[self.columns] = np.arange(len(self.columns))
        matrix = sparse.csr_array((new.data, place[new.indices], new.indptr), (len(rows), len(self.columns)))
        self._highs.add_rows(matrix, program.needed[rows])

    def solve(self, cost: np.ndarray) -> np.ndarray | None:
        """An extreme optimum, or None if stopped."""
        if self._highs.is_abandoned:
            return None
        changed = np.flatnonzero(cost != self._cost).astype(np.int32)
        self._highs.call("changeColsCost", len(changed), changed, cost[changed])
        self._cost = cost
        return np.clip(self._highs.model.getSolution().col_value, 0.0, 1.0) if self._highs.run() else None

    def write_duals(self, by_row: np.ndarray) -> None:
        by_row[self._rows] = np.maximum(self._highs.model.getSolution().row_dual, 0)


class CutProgram:
    """The linear program over the edges in `free`, with those in `fixed` taken."""

    def __init__(self, free: Mask, fixed: Mask, first: Cuts, control: Control) -> None:
        with control.pace.paused():
            from scipy import sparse

        self.edges, self.fixed, self.control = np.flatnonzero(free), fixed, control
        self.rows = sparse.csr_array((0, len(self.edges)))
        self.needed = np.zeros(0, np.int64)
        self._models: list[_Linear] = []
        self.add(first)

    def add(self, cuts: Cuts) -> None:
        from scipy import sparse

        shape = len(cuts.sizes), len(self.fixed)
        rows = sparse.csr_array(
            (np.ones(len(cuts.edges)), cuts.edges, np.append(0, np.cumsum(cuts.sizes))), shape=shape
        )
        needed = cuts.needed - (rows @ self.fixed.astype(float)).round().astype(np.int64)
        rows = rows[:, self.edges]
        # The searches from both sides can find the same cut. A sum of random edge weights serves as a hash of
        # each row, by which the repeats are dropped.
        weights = np.random.default_rng(0).integers(2**30, size=len(self.edges)).astype(float)
        _, distinct = np.unique(rows @ weights + 0.25 * needed, return_index=True)
        wanted = np.sort(distinct[needed[distinct] > 0])
        self.rows, self.needed = (
            sparse.vstack([self.rows, rows[wanted]], "csr"),
            np.append(self.needed, needed[wanted]),
        )

    def retain(self, rows: np.ndarray) -> None:
        """Forget all other rows."""
        self.rows, self.needed, self._models = self.rows[rows], self.needed[rows], []

    def solve(self, cost: np.ndarray) -> np.ndarray | None:
        """An extreme optimum of the whole program, with a value for each free edge, or None if stopped."""
        self._models = self._models or [_Linear(self.control)]
        self._models[0].grow(self, np.arange(len(self.edges)), np.arange(len(self.needed)))
        return self._models[0].solve(cost)

    def solve_apart(self, subproblems: list[Subproblem], costs: list[np.ndarray]) -> np.ndarray:
        """Solve these subproblems on all cores, under the last of `costs`. All other edges get the value NaN.

        A large subproblem keeps its model from call to call, and a huge one is first solved under the earlier
        costs, as a warm start. Small ones get a new model each time, which many of them share.
        """
        large = [one for one in subproblems if len(one.columns) >= _LARGE]
        small = [one for one in subproblems if len(one.columns) < _LARGE]
        earlier = sorted(self._models, key=lambda model: -len(model.columns))
        firsts = np.array([model.columns[0] for model in earlier], np.int64)
        inherited = (np.flatnonzero(np.isin(firsts, one.columns)) for one in large)
        self._models = [earlier[found[0]] if len(found) else _Linear(self.control) for found in inherited]
        jobs = list(zip(self._models, large, strict=True))
        for i in range(0, len(small), _SMALL_AT_ONCE):
            batch = zip(*small[i : i + _SMALL_AT_ONCE], strict=True)
            jobs.append((_Linear(self.control), Subproblem(*map(np.concatenate, batch))))
        values = np.full(len(self.edges), np.nan)

        def solve(job: tuple[_Linear, Subproblem]) -> None:
            model, subproblem = job
            model.grow(self, *subproblem)
            found = [
                model.solve(cost[model.columns])
                for cost in (costs if len(model.columns) > HUGE else costs[-1:])
            ]
            values[model.columns] = np.nan if found[-1] is None else found[-1]

        on_all_cores(solve, jobs, self.control)
        return values

    def duals(self) -> np.ndarray:
        """By row, after a `solve_apart` that was not stopped. Only the rows of large subproblems have any."""
        by_row = np.zeros(len(self.needed))
        for model in self._models:
            model.write_duals(by_row)
        return by_row

    def part(self, subproblem: Subproblem) -> tuple[Any, np.ndarray]:
        """A subproblem's matrix, and what each of its rows needs."""
        return self.rows[subproblem.rows][:, subproblem.columns], self.needed[subproblem.rows]

    def by_edge(self, values: np.ndarray) -> np.ndarray:
        capacity = self.fixed.astype(float)
        capacity[self.edges] = values
        return capacity


class IntegerResult(NamedTuple):
    values: np.ndarray | None
    bound: float


def solve_integer(
    rows: Any,
    needed: np.ndarray,
    cost: np.ndarray,
    gap: float,
    control: Control,
    start: np.ndarray,
    most: np.ndarray | None = None,
) -> IntegerResult:
    """A 0/1 solution within `gap` of the cheapest, beginning from the solution `start`.

    With `most`, each variable is a whole number up to its entry there.
    """
    highs = Highs(cost, control, most)
    highs.add_rows(rows, needed)
    values, bound, is_finished = highs.run_integer(start, gap)
    return IntegerResult(values if is_finished else None, bound)
