"""What every solver takes and gives."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twoec.graph import Partition
from twoec.kernels import Ints, Mask
from twoec.stopping import Pace, current_pace

Stages = NDArray[np.uint8]


class Stage(IntEnum):
    """The step of a solver that put an edge in its result. Captions call it by its `title`."""

    title: str

    def __new__(cls, value: int, title: str = "") -> "Stage":
        stage = int.__new__(cls, value)
        stage._value_, stage.title = value, title
        return stage

    DROPPED = 0
    PHASE_1_BLUE = 1, "Phase 1, spanning tree B"
    PHASE_1_RED = 2, "Phase 1, spanning tree R"
    PHASE_2_BLUE = 3, "Phase 2, spanning tree B"
    PHASE_2_RED = 4, "Phase 2, spanning tree R"
    PHASE_3_OUT = 5, "Phase 3, an out-tree"
    PHASE_3_IN = 6, "Phase 3, an in-tree"
    COMPONENT_OUT = 7, "the two trees out of a component's root"
    COMPONENT_IN = 8, "the two trees into a component's root"
    CYCLE = 9, "a contracted cycle"
    TWO_WAY_TREE = 10, "the two-way tree left after the contractions"
    INPUT = 11, "the input, without a certificate"
    FORCED = 12, "the edges that no solution can lose"
    DEGREE_FLOW = 13, "the flow that gives each vertex the edges it needs"
    REPAIR = 14, "the repair of cuts that lacked an edge"
    EXCHANGE = 15, "local exchanges"
    INTEGER_PROGRAM = 16, "the integer program"
    LINEAR_PROGRAM = 17, "the rounded linear program"
    REQUIRED = 18, "the edges that have to be kept"
    TREES_OUT = 19, "the two independent trees out of the start vertex"
    TREES_IN = 20, "the two independent trees into the start vertex"
    LOOP = 21, "the edges that keep each loop strongly connected"


def added_in_phase(stage: Stages, phase: int) -> Mask:
    """The edges that IST-B's Phase 1, 2 or 3 added."""
    return np.isin(stage, [each for each in Stage if each.name.startswith(f"PHASE_{phase}")])


def add_edges(stage: Stages, edges: Ints, step: Stage, source: Ints | None = None) -> None:
    """Add `edges` to the result and record `step` as their stage, unless an earlier step added them.

    Entries of -1 are skipped. For edges of a derived graph, `source` gives the original edge of each.
    """
    edges = edges[edges >= 0] if source is None else source[edges[edges >= 0]]
    stage[edges[stage[edges] == 0]] = step


class Control:
    """Lets a running solver report its progress, and lets whoever waits for it ask it to stop."""

    def __init__(self, within: "Control | None" = None) -> None:
        self.fraction = 0.0
        self.message = "Starting"
        self.pace: Pace = within.pace if within else current_pace()
        """Its clock leaves out the pauses, so they count neither against a time limit nor as a solver's time."""
        self.failure = ""
        """Why HiGHS could not go on, in the run since `start_clock`."""
        self._within = within
        self._deadline = math.inf
        self._cancelled = False

    def part(self) -> "Control":
        """A control for part of the work. It has its own progress and clock, and stops when this one does."""
        return Control(self)

    def start_clock(self, time_limit: float | None) -> None:
        self._deadline = math.inf if time_limit is None else self.pace.now() + time_limit
        self.failure = ""

    @contextmanager
    def out_of_time(self) -> Iterator[None]:
        """Meanwhile, all work under this control is told to stop."""
        deadline, self._deadline = self._deadline, -math.inf
        try:
            yield
        finally:
            self._deadline = deadline

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def is_cancelled(self) -> bool:
        return self._cancelled or (self._within is not None and self._within.is_cancelled)

    def seconds_left(self) -> float:
        own = 0.0 if self.is_cancelled else max(0.0, self._deadline - self.pace.now())
        return min(own, self._within.seconds_left()) if self._within else own

    def should_stop(self) -> bool:
        self.pace.give_way()
        return self.seconds_left() == 0

    def report(self, fraction: float, message: str) -> None:
        self.fraction, self.message = fraction, message


@dataclass(frozen=True)
class Options:
    start: int = 0
    record: bool = False
    """Hand back the intermediate arrays that the walkthrough draws."""
    control: Control = field(default_factory=Control)
    certificate: bool = True
    """Whether the pruning solvers start from the sparse certificate. If not, they start from every edge."""
    trivial_edges: bool = True
    """Whether the pruning solvers keep an edge without a test when one of its ends has no edge to spare."""
    use_all_time: bool = False
    """Match goes on improving past its usual effort, as far as the time limit allows."""

    def unrecorded(self) -> "Options":
        return replace(self, record=False)


@dataclass(frozen=True)
class Outcome:
    stage: Stages
    classes: Partition
    """The blocks, or for 2EC-C the components. The k of the bound n + k counts the vertices that share one."""
    bound: float = 0
    """A lower bound on the optimum, where the solver proved one. From a solver that `plans`, it is a weight if the
    task has weights, and it includes the edges to keep. From any other it counts edges."""
    stopped_early: bool = False
    trace: Any = None
    tests_made: tuple[int, ...] = ()

    @property
    def kept(self) -> Mask:
        return self.stage != Stage.DROPPED.value
