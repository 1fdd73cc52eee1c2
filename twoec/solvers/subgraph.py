"""A subgraph of an instance whose edges can be tested, dropped and exchanged one at a time."""

from typing import NamedTuple

import numpy as np

from twoec.kernels import Ints, Mask
from twoec.kernels import edge_tests as tests
from twoec.kernels.running import ENGINE
from twoec.solvers.instance import Instance, Tested
from twoec.solvers.match.relaxation import Moves

QUOTA = 2_000_000
"""How many search steps a kernel takes before it returns to check the clock: a few hundredths of a second."""


class Evidence(NamedTuple):
    """What the latest test saw."""

    flow: np.ndarray
    """The edges of the paths that it found."""
    side: np.ndarray
    """With fewer than two paths: the vertices that the search could not get beyond."""
    backwards: bool
    """Whether `side` comes from the backward search, which starts at the edge's head."""


class Subgraph:
    """Holds the tables on which `kernels.edge_tests` works.

    The edges now in the subgraph are called live. They must solve the instance at the start and after each
    change.
    """

    def __init__(self, instance: Instance, live: Mask, seed: int = 1) -> None:
        plain = Tested(instance.arcs, instance.classes, instance.classes.sizes())
        arcs, classes, sizes, closures, forest = (
            instance.promise and instance.promise.tested(instance)
        ) or plain
        live = np.append(live, np.ones(arcs.m - len(live), np.bool_))
        vertex = np.zeros((arcs.n, 16), np.int32)
        edge = np.empty((arcs.m, 4), np.int32)
        slots = np.empty((2, arcs.m, 2), np.int32)
        for d, direction in enumerate((arcs, arcs.reversed())):
            start, far, number = direction.adjacency(first=live)
            vertex[:, tests.BEGIN + d], vertex[:, tests.END + d] = start[:-1], start[1:]
            vertex[:, tests.LIVE_END + d] = start[:-1] + np.bincount(direction.tail[live], minlength=arcs.n)
            vertex[:, tests.ON_PATH + d] = -1
            slots[d, :, tests.FAR], slots[d, :, tests.NUMBER] = far, number
            edge[:, d], edge[number, tests.SLOT + d] = direction.tail, np.arange(arcs.m)
        vertex[:, tests.CLASS] = classes.of
        lists = np.zeros((10, max(arcs.n + arcs.m // tests.HUB_DEGREE, classes.limit)), np.int32)
        lists[tests.CLASS_SIZE, : classes.limit] = sizes
        scalars = np.zeros(9, np.int64)
        scalars[tests.RANDOM] = seed
        self._vertex, self._edge, self._lists, self._scalars = vertex, edge[: instance.arcs.m], lists, scalars
        self._tables = vertex, edge, slots, lists, scalars, closures, forest
        self._instance, self.verdicts = instance, np.zeros(instance.arcs.m, np.int32)
        self.full_effort = 8 * (arcs.n + arcs.m) + 100
        """More steps than two searches of the whole graph take. Only a test of the blocks can run out of them."""

    @property
    def work(self) -> int:
        return int(self._scalars[tests.WORK])

    def live(self) -> Mask:
        return self._edge[:, tests.SLOT] < self._vertex[self._edge[:, 0], tests.LIVE_END]

    def drop(self, e: int) -> None:
        tests.set_live(*self._tables[:3], e, 0)

    def judge(
        self,
        order: Ints,
        by_blocks: bool = True,
        skip_trivial: bool = True,
        drop: bool = True,
        effort: int = 0,
    ) -> int:
        """Test edges from the front of `order` for about `QUOTA` steps, and return how many got a verdict."""
        effort, confirm = effort or self.full_effort, self._instance.confirm
        if confirm is None:
            how = int(by_blocks), skip_trivial, drop, effort, ENGINE.quota(QUOTA)
            return tests.judge_edges(*self._tables, order, self.verdicts, *how)
        tests.judge_edges(*self._tables, order[:1], self.verdicts, 1, skip_trivial, False, effort, QUOTA)
        if self.verdicts[e := int(order[0])] > 0 or self.verdicts[e] == tests.UNDECIDED:
            if effort < len(self.verdicts):  # confirming looks at every edge
                self.verdicts[e] = tests.UNDECIDED
            else:
                rest = self._instance.only(self.live() & (np.arange(len(self.verdicts)) != e))
                # An undecided search may have found no path at all.
                holds = rest.arcs.strong_components().limit == 1 and confirm(rest.source)
                self.verdicts[e] = tests.BLOCKS_HOLD if holds else tests.SPLITS_BLOCK
                if drop and holds:
                    self.drop(e)
        return 1

    def make(
        self, moves: Moves, begin: int, live: Mask, forced: Mask, frozen: Mask, swap: bool, effort: int
    ) -> int:
        """Make moves from number `begin` on for a while, and return the number of the next one to try.

        `live` must equal `self.live()`, and is updated along with it.
        """
        return tests.make_moves(
            *self._tables, moves.edges, moves.ends, live, forced, frozen, swap, effort, begin, QUOTA // 4
        )

    def evidence(self) -> Evidence:
        lists, scalars = self._lists, self._scalars
        first = lists[tests.FIRST_PATH, : scalars[tests.FIRST_LENGTH]]
        second = lists[tests.SECOND_PATH, : scalars[tests.SECOND_LENGTH]]
        side = lists[tests.QUEUE + scalars[tests.SIDE], : scalars[tests.SIDE_SIZE]]
        return Evidence(np.setxor1d(first, second), side.copy(), bool(scalars[tests.SIDE]))
