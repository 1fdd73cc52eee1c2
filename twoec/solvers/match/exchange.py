"""Making a solution smaller by exchanging edges.

An alternating path of Match's flow names edges to drop and, one fewer, edges to take. The exchange is made as
far as the result is still a solution.
"""

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control
from twoec.solvers.instance import Instance
from twoec.solvers.match.relaxation import Moves, Rows
from twoec.solvers.subgraph import Subgraph
from twoec.structure.rings import with_rings_closed

_IDLE_ROUNDS = 30
_LEAST_EFFORT = 200


class Exchange:
    """Effort is counted in search steps, not seconds, so that a run gives the same result on any machine."""

    def __init__(self, instance: Instance, rows: Rows, solution: Mask, seed: int = 1) -> None:
        # A ring's edges are forced, so none of them is ever tested.
        instance = instance._replace(arcs=with_rings_closed(instance.arcs))
        self.kept, self._rows, self._subgraph = solution.copy(), rows, Subgraph(instance, solution, seed)
        self._seed, self._path_steps, self._rounds, self._idle = seed, 0, 0, 0

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.kept))

    @property
    def _work(self) -> int:
        return self._subgraph.work + self._path_steps

    def run(self, steps: int, bound: int, control: Control, patience: int = 1) -> None:
        """Exchange edges until the size meets `bound`, about `steps` are spent, or many rounds save nothing."""
        last = self._work + steps
        while self.size > bound and self._work < last and self._idle < patience * _IDLE_ROUNDS:
            if control.should_stop():
                return
            before = self.size
            control.report(
                1 - 0.4 * (last - self._work) / steps,
                f"{before:,} edges; no solution has fewer than {bound:,}",
            )
            self._round(last, control)
            self._rounds, self._idle = self._rounds + 1, 0 if self.size < before else self._idle + 1

    def _round(self, last: int, control: Control) -> None:
        """Make the exchanges of one batch of paths after another, until a batch has few paths.

        An edge that turns out to be needed is frozen, which keeps the round's later paths away from it.
        """
        rows, frozen, most = self._rows, self._rows.forced.copy(), 0
        while self._work < last and not control.should_stop():
            self._seed += 1
            paths = rows.paths(self.kept, frozen, self._seed, self._rounds % 2 == 1 and self._rounds > 2)
            self._path_steps += paths.steps
            if 20 * len(paths.ends) <= (most := max(most, len(paths.ends))):
                return
            # Testing one edge can search the whole graph, so each test gets only a share of the steps left.
            self.make(paths, max(_LEAST_EFFORT, (last - self._work) // most), last, control, frozen)

    def make(
        self, moves: Moves, effort: int, last: float, control: Control, frozen: Mask | None = None
    ) -> None:
        swap = frozen is not None and self._rounds > 0
        frozen, done = self._rows.forced.copy() if frozen is None else frozen, 0
        while done < len(moves.ends) and self._work < last and not control.should_stop():
            done = self._subgraph.make(moves, done, self.kept, self._rows.forced, frozen, swap, effort)
