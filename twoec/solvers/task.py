"""What is asked: a graph's edges, the problem to solve on them, and the user's options, all by numbers."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twoec.errors import NO_CYCLE, GraphError, NotStronglyConnected
from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.solvers.base import Options, Outcome
from twoec.solvers.instance import Instance, Pieces
from twoec.solvers.survival.closures import Closures
from twoec.structure.faults import Fault, among, cut_fault, parted, split_pair
from twoec.structure.overview import Structure
from twoec.structure.paths import disjoint_paths
from twoec.structure.vertex_blocks import VertexBlocks


class PlanWords(NamedTuple):
    """How the Plan page offers a problem to someone who knows no graph theory."""

    title: str
    caption: str
    """Stands under the title. `{edge}` becomes "street" on a map."""
    promise: str
    """Ends the sentence "In a plan, all the places still reach each other, and"."""
    is_default: bool = False


@dataclass(frozen=True, kw_only=True)
class Problem(ABC):
    """All that the solvers, the verifier and the pages know of a problem. Each one is a file in `twoec.problems`.

    Every problem asks for the fewest edges that keep a digraph strongly connected, and for something more.
    """

    key: str
    """What a user types to choose it."""
    title: str
    button: str
    keeps: str
    """What a solution keeps besides strong connectivity, in words."""
    explanation: str
    """One line for someone who is choosing a problem."""
    coloured_by: str
    """What one of its `sets` is called."""
    certificate: Callable[[Task, Options], Outcome]
    """Finds a first solution quickly. The solvers that improve a solution start from it."""
    caveat: str = ""
    """A short warning, shown wherever the problem is chosen."""
    takes_terminals: bool = False
    plan: PlanWords | None = None
    """Only a problem that has these words is offered on the Plan page. It must take terminals."""

    @abstractmethod
    def classes(self, structure: Structure) -> Partition:
        """The vertex sets that a solution keeps 2-edge-connected."""

    @abstractmethod
    def pieces(self, task: Task, whole: Instance) -> Pieces:
        """The independent instances, given the whole graph as one. Their classes or promises say which cuts count."""

    @abstractmethod
    def fault(self, task: Task, kept: Mask) -> Fault | None:
        """Why the `kept` edges, which are as strongly connected as the task asks, are no solution."""

    def sets(self, structure: Structure) -> Partition | VertexBlocks:
        """The vertex sets that a picture colours."""
        return self.classes(structure)

    def with_k(self, k: int) -> Problem:
        raise GraphError(f"{self.title} takes no k. Leave it out, or choose the problem K.")

    def paths(self, arcs: Arcs, source: int, target: int, kept: Mask) -> list[list[int]]:
        """Up to two paths that are as disjoint as the problem asks, for a picture."""
        return disjoint_paths(arcs, source, target, kept).paths

    def closures(self, arcs: Arcs, root: int) -> Closures | None:
        """The table of what each failure parts, if terminals in different classes need more than one path."""
        return None


class Task:
    """Solvers, the verifier and grading all take one. Making it computes nothing.

    `structure` finds the blocks and components when they are first needed and then keeps them, so two
    callers that are given the same task share that work. `Request` makes a task from labels and column names.

    Args:
        weights: what each edge costs, finite and not negative, as int64 or float64. None counts edges.
        keep: the edges that every solution must have.
        terminals: the only vertices whose connections matter. The others may be left out.
        each_scc: each strongly connected component is solved, and the edges between them stay.
    """

    def __init__(
        self,
        arcs: Arcs,
        problem: Problem,
        weights: np.ndarray | None = None,
        keep: Mask | None = None,
        terminals: Ints | None = None,
        each_scc: bool = False,
    ) -> None:
        self.structure, self.problem = Structure(arcs), problem
        self.weights, self.keep, self.terminals, self.each_scc = weights, keep, terminals, each_scc

    @classmethod
    def of(cls, structure: Structure, problem: Problem) -> Task:
        """A task on the graph of `structure`, which reuses whatever that has computed."""
        return cls(structure.arcs, problem).sharing(structure)

    @property
    def arcs(self) -> Arcs:
        return self.structure.arcs

    @property
    def classes(self) -> Partition:
        return self.problem.classes(self.structure)

    def pieces(self, classes: Partition) -> Pieces:
        """The one place where a task becomes instances.

        `classes` is the partition `self.classes`, numbered in any way. A solver passes the one that its
        certificate found on the way, which saves finding the blocks a second time.
        """
        edges, vertices = (np.arange(count, dtype=np.int32) for count in (self.arcs.m, self.arcs.n))
        whole = Instance(self.arcs, classes, edges, vertices, keep=self.keep)
        return self.problem.pieces(self, whole.only(self.arcs.tail != self.arcs.head))

    @property
    def required(self) -> Mask:
        """The edges that every solution has because the user said so."""
        required = np.zeros(self.arcs.m, np.bool_) if self.keep is None else self.keep
        return required | ~self.arcs.within(self.structure.strong_components) if self.each_scc else required

    def weight_of(self, edges: Mask) -> float:
        """Their total weight or, without weights, their number. It is an int unless the weights are floats."""
        if self.weights is None:
            return int(np.count_nonzero(edges))
        values = self.weights[edges]
        if values.dtype.kind == "f":
            return math.fsum(values.tolist())
        # numpy's sum of whole numbers could overflow, but those of their upper and lower halves cannot.
        return (int((values >> 32).sum()) << 32) + int((values & (2**32 - 1)).sum())

    def sharing(self, structure: Structure) -> Task:
        """The same question, answered with the help of `structure`, which must be of the same graph."""
        task = copy(self)
        task.structure = structure
        return task

    def only(self, edges: np.ndarray | slice) -> Task:
        """The same question about some of the edges, in the given order, and with nothing computed yet."""
        weights, keep = (None if each is None else each[edges] for each in (self.weights, self.keep))
        return Task(self.arcs.only(edges), self.problem, weights, keep, self.terminals, self.each_scc)

    def check(self) -> None:
        """Raises GraphError unless the graph is connected enough to have a solution."""
        if not self.arcs.n or (self.terminals is None and not self.each_scc):
            require_strongly_connected(self.arcs)

    def core(self) -> Core:
        """The part that a solver has to work on, as a task on one strongly connected graph.

        Several strongly connected components become one by making one vertex of each into the same vertex. No
        path gains by passing through another component, as it would have to come back to that vertex. So the
        solutions of the joined graph are exactly the unions of the components' own solutions.
        """
        arcs = self.arcs
        if not arcs.n or (self.terminals is None and not self.each_scc):
            return Core(self.only(slice(None)), slice(None), None)
        parts = self.structure.strong_components
        matters = np.ones(arcs.n, np.bool_)
        if self.terminals is not None:
            matters = np.isin(np.arange(arcs.n), self.terminals)
        leaders = parts.leaders(matters)
        is_solved = leaders[parts.of] >= 0
        is_other = is_solved & (leaders[parts.of] != np.arange(arcs.n))
        vertex = np.where(is_solved, np.cumsum(is_other) * is_other, -1).astype(np.int32)
        edges = np.flatnonzero(arcs.within(parts) & is_solved[arcs.tail])
        inner, joined = self.only(edges), Partition(vertex, int(np.count_nonzero(is_other)) + 1)
        terminals = None if self.terminals is None else np.unique(vertex[self.terminals])
        return Core(
            Task(inner.arcs.contracted(joined), self.problem, inner.weights, inner.keep, terminals),
            edges,
            vertex,
        )


class Core(NamedTuple):
    task: Task
    edges: np.ndarray | slice
    """The edge of the whole graph behind each of its edges."""
    vertex: Ints | None
    """Its number for each vertex of the whole graph, or -1 for one that is left out. None if they are the same."""


def require_strongly_connected(arcs: Arcs) -> None:
    if arcs.n == 0:
        raise GraphError("The graph has no vertices. Add some edges first.")
    structure = Structure(arcs)
    components = structure.strong_components
    if components.limit > 1:
        take = f"{NO_CYCLE} Otherwise take" if structure.has_no_cycle else "Take"
        raise NotStronglyConnected(
            f"The graph is not strongly connected: it has {components.limit:,} strongly connected components. "
            f"{take} the largest ({components.sizes().max():,} of {arcs.n:,} vertices)"
        )


def find_fault(task: Task, kept: Mask) -> Fault | None:
    """Why the `kept` edges do not solve the task, or None if they do. `task.check()` must pass."""
    arcs = task.arcs
    if len(lacking := np.flatnonzero(task.required & ~kept)[:1]):
        u, v = int(arcs.tail[lacking[0]]), int(arcs.head[lacking[0]])
        side = np.arange(arcs.n) == u
        return Fault("required", u, v, side, ~side, lacking[:0], lacking)
    return _cut_off(task, kept) or task.problem.fault(task, kept)


def _cut_off(task: Task, kept: Mask) -> Fault | None:
    """Two vertices that matter, and are strongly connected in the graph but not in the subgraph."""
    strong = task.arcs.strong_components(kept)
    if task.terminals is not None or task.each_scc:
        pair = split_pair(among(task.structure.strong_components, task.terminals), strong)
        return pair and parted("cut off", task.structure, kept, pair)
    if strong.limit <= 1:
        return None
    # The first component is a sink and the last a source. The smaller makes the clearer witness.
    sink, source = strong.of == 0, strong.of == strong.limit - 1
    side = sink if sink.sum() <= source.sum() else ~source
    return cut_fault("cut off", task.arcs, kept, (int(sink.argmax()), int(source.argmax())), side, ~side)


def fault_without(task: Task, kept: Mask, edge: int) -> Fault | None:
    """What a solution would lose with one of its edges, or None if it can spare it."""
    rest = kept.copy()
    rest[edge] = False
    return find_fault(task, rest)
