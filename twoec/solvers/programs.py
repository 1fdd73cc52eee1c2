"""Covering programs on HiGHS: choose edges so that each known cut has enough of them."""

from typing import Any, NamedTuple

import numpy as np

from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.solvers.cuts import Cuts
from twoec.solvers.highs import Highs
from twoec.solvers.instance import Instance

TOLERANCE = 1e-6


def is_fractional(values: np.ndarray) -> Mask:
    return np.abs(values - values.round()) > TOLERANCE


def degree_cuts(
    instance: Instance, directions: tuple[int, ...] = (0, 1), roots: np.ndarray | None = None
) -> Cuts:
    """The edges into each vertex (direction 0) and out of it (1), except at the roots."""
    demand = instance.demand()
    demand[[] if roots is None else roots] = 0
    lists = [(instance.arcs if d else instance.arcs.reversed()).adjacency() for d in directions]
    sizes = np.concatenate([np.diff(adjacency.start) for adjacency in lists])
    return Cuts(sizes, np.concatenate([adjacency.edge for adjacency in lists]), np.tile(demand, len(lists)))


class CutProgram:
    """The linear program over the edges in `free`, with those in `fixed` taken. It restarts warm."""

    def __init__(self, free: Mask, fixed: Mask, control: Control) -> None:
        from scipy.sparse import csr_array

        self.edges, self.fixed, self.control = np.flatnonzero(free), fixed, control
        self.rows = csr_array((0, len(self.edges)))
        self.needed = np.zeros(0, np.int64)
        self.cost = np.ones(len(self.edges))
        self._highs = Highs(self.cost, control)
        self._highs.set(solver="simplex")

    def add(self, cuts: Cuts) -> None:
        from scipy.sparse import csr_array, vstack

        shape = len(cuts.sizes), len(self.fixed)
        rows = csr_array(
            (np.ones(len(cuts.edges)), cuts.edges, np.append(0, np.cumsum(cuts.sizes))), shape=shape
        )
        needed = cuts.needed - (rows @ self.fixed.astype(float)).round().astype(np.int64)
        rows = rows[:, self.edges]
        # Searches from both sides find the same cut; a random weighting tells rows apart.
        weights = np.random.default_rng(0).integers(2**30, size=len(self.edges)).astype(float)
        _, distinct = np.unique(rows @ weights + 0.25 * needed, return_index=True)
        wanted = np.sort(distinct[needed[distinct] > 0])
        self._highs.add_rows(rows[wanted], needed[wanted])
        self.rows, self.needed = (
            vstack([self.rows, rows[wanted]], "csr"),
            np.append(self.needed, needed[wanted]),
        )

    def solve(self, cost: np.ndarray) -> np.ndarray | None:
        """An extreme optimum, by free edge, or None if stopped."""
        changed = np.flatnonzero(cost != self.cost).astype(np.int32)
        self._highs.call("changeColsCost", len(changed), changed, cost[changed])
        self.cost = cost
        if not self._highs.run():
            return None
        return np.clip(self._highs.model.getSolution().col_value, 0.0, 1.0)

    def by_edge(self, values: np.ndarray) -> np.ndarray:
        capacity = self.fixed.astype(float)
        capacity[self.edges] = values
        return capacity

    def subproblems(self) -> tuple[Partition, np.ndarray]:
        """The groups of free edges that no cut ties to each other, and the group of each cut."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        first = self.rows.indices[self.rows.indptr[:-1]]
        ends = np.repeat(first, np.diff(self.rows.indptr)), self.rows.indices
        links = coo_array((self.rows.data, ends), shape=(len(self.edges), len(self.edges)))
        count, group = connected_components(links, directed=False)
        return Partition(group, count), group[first]


class IntegerResult(NamedTuple):
    values: np.ndarray | None
    bound: float


def solve_integer(
    rows: Any, needed: np.ndarray, cost: np.ndarray, gap: float, control: Control, start: np.ndarray
) -> IntegerResult:
    """A 0/1 solution within `gap` of the cheapest, beginning from the solution `start`."""
    highs, columns = Highs(cost, control), np.arange(len(cost), dtype=np.int32)
    highs.add_rows(rows, needed)
    highs.call("changeColsIntegrality", len(cost), columns, np.ones(len(cost), np.uint8))
    highs.set(mip_abs_gap=gap)
    highs.call("setSolution", len(cost), columns, start)
    finished, solution = highs.run(), highs.model.getSolution()
    values = np.round(solution.col_value) if finished and solution.value_valid else None
    return IntegerResult(values, max(0.0, highs.model.getInfo().mip_dual_bound))
