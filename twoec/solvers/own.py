"""A solver that is the user's own. `checking/own_solver.py` makes one from a function, a command or a ready answer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from twoec.graph import Digraph, Pair
from twoec.kernels import Mask
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control, Options
from twoec.solvers.task import Problem, Task
from twoec.structure.faults import Fault


@dataclass(frozen=True, eq=False)
class Verdict:
    ok: bool
    reason: str
    kept: Mask = field(repr=False)
    """The graph's edges that the subgraph lists."""
    fault: Fault | None = field(default=None, repr=False)
    foreign: Pair | None = field(default=None, repr=False)
    """The first listed edge that the graph does not have, or not that often."""
    foreign_ends: tuple[int, ...] = field(default=(), repr=False)
    """The numbers of those ends of `foreign` that are vertices of the graph."""
    notice: str = field(default="", repr=False)
    """For a typed answer: a remark on labels outside any edge that the graph does not have. It ends `reason`."""

    def __bool__(self) -> bool:
        return self.ok


Answer = Callable[[Digraph, np.ndarray | slice, Task, Control], tuple[Verdict, float]]
"""Given the graph and the order in which to show its edges: the verdict, and the seconds that the user's code took."""


def _needs_labels(task: Task, options: Options) -> NoReturn:
    raise TypeError("A user's solver needs the labelled graph, so it runs only through run_solver.")


@dataclass(frozen=True, kw_only=True)
class OwnSolver(Solver):
    """Nothing about it is trusted: it is never run for practice, and its result comes with a verdict."""

    answer: Answer = field(repr=False)

    @classmethod
    def of(cls, title: str, problem: Problem, answer: Answer) -> "OwnSolver":
        return cls(
            "own", None, "unknown", "Your own solver", _needs_labels, title=title, goal=problem, answer=answer
        )
