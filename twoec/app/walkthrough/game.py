"""The game of taking edges away by hand. The subgraph is a valid solution after every move."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from twoec.checking.witnesses.grading import spare_edges
from twoec.graph import Digraph
from twoec.kernels import Mask
from twoec.problems.registry import exact_solver
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings, Solution
from twoec.solvers.task import Task, fault_without, find_fault
from twoec.structure.faults import Fault

_SECONDS_FOR_A_HINT = 2


class Event(NamedTuple):
    kind: Literal["dropped", "restored", "refused", "hint to drop", "hint to restore"]
    edge: int
    fault: Fault | None = None


class Challenge:
    def __init__(self, graph: Digraph, task: Task) -> None:
        self.graph, self.task = graph, task
        self.restart()

    def restart(self) -> None:
        self.kept = np.ones(self.graph.m, np.bool_)
        self.moves: list[int] = []
        self.hints = self.refusals = 0
        self.latest: Event | None = None
        self.wants_hint = False
        """The player has asked for a hint, and it has yet to be found. A move withdraws the request."""
        self._hints_given: set[Event] = set()

    @property
    def played(self) -> list[int]:
        """The game as a link has it: its hints, its refusals, and the dropped edges, the latest last."""
        dropped = [edge for edge in dict.fromkeys(reversed(self.moves)) if not self.kept[edge]]
        return [self.hints, self.refusals, *reversed(dropped)]

    def resume(self, played: Sequence[int]) -> None:
        """Continue a saved game. It starts afresh if dropping its edges leaves no valid solution."""
        self.restart()
        self.hints, self.refusals, *dropped = played
        self.moves = [edge for edge in dict.fromkeys(dropped) if edge < self.graph.m]
        for edge in self.moves:
            self._flip(edge)
        if self.moves and find_fault(self.task, self.kept):
            self.restart()

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.kept))

    def toggle(self, edge: int, goal: int = 0) -> None:
        """Drop the edge if the subgraph can spare it, or put it back. A refusal counts only above `goal` edges."""
        if self.kept[edge] and (fault := fault_without(self.task, self.kept, edge)):
            self.refusals += self.size > goal
            self.latest = Event("refused", edge, fault)
        else:
            self.moves.append(edge)
            self._flip(edge)

    def undo(self) -> None:
        if self.moves:
            self._flip(self.moves.pop())

    def _flip(self, edge: int) -> None:
        self.kept[edge] ^= True
        self.wants_hint = False
        self.latest = Event("restored" if self.kept[edge] else "dropped", edge)

    def is_minimal(self) -> bool:
        return next(spare_edges(self.task, self.kept, Control()), None) is None

    def ask_for_hint(self) -> None:
        self.wants_hint = True

    def give(self, hint: Event) -> None:
        """A hint counts once, however often it is shown."""
        self.hints += hint not in self._hints_given
        self._hints_given.add(hint)
        self.latest, self.wants_hint = hint, False


def find_hint(kept: Mask, best: Solution) -> Event:
    """A move from `kept` towards a solution as small as `best`, keeping the player's choices if possible.

    `kept` must be the larger of the two. This can take seconds.
    """
    goal = best.kept
    if (goal & ~kept).any():
        # A valid subgraph has the graph's blocks or components, so its solutions solve the graph too.
        within = Settings(time_limit=_SECONDS_FOR_A_HINT).run(
            best.graph.subgraph(kept), exact_solver(best.problem), Control()
        )
        if within.size > best.size:
            return Event("hint to restore", int((goal & ~kept).argmax()))
        goal = kept.copy()
        goal[kept] = within.kept
    return Event("hint to drop", int((kept & ~goal).argmax()))
