"""One form for all the problems, and for the pieces that they fall into.

An instance is a multigraph made of strongly connected parts, with its vertices sorted into classes. A
solution keeps each part strongly connected and each class 2-edge-connected. A problem that asks for more than
its classes say adds a promise.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from twoec.graph import Arcs, Partition
from twoec.kernels import NO_MASK, Ints, Mask
from twoec.solvers.nests import Nest
from twoec.solvers.searches import Searches
from twoec.structure.auxiliary import auxiliary_graphs
from twoec.structure.dominators import dominate, roots_at


class Instance(NamedTuple):
    arcs: Arcs
    """It has no loops."""
    classes: Partition
    source: Ints
    """For each edge, the number of the graph's edge that it stands for."""
    named_after: Ints
    """For each vertex, its number in the graph. A contracted set has the number of one of its members."""
    auxiliary: int = 0
    """How many of the last vertices are auxiliary ones."""
    keep: Mask | None = None
    """The task's edges to keep, by the graph's numbers."""
    promise: "Promise | None" = None
    confirm: Callable[[Ints], bool] | None = None
    """Where the quick edge test can only refute: whether these strongly connected edges are a solution."""

    @property
    def required(self) -> Mask:
        return np.zeros(self.arcs.m, np.bool_) if self.keep is None else self.keep[self.source]

    @property
    def has_far_paths(self) -> bool:
        return self.promise is not None and self.promise.has_far_paths

    def only(self, edges: np.ndarray) -> "Instance":
        return self._replace(arcs=self.arcs.only(edges), source=self.source[edges])

    def keeps_promise(self, edges: Mask) -> bool:
        """Whether these edges solve an instance that has a promise."""
        assert self.promise is not None
        return self.arcs.strong_components(edges).limit == 1 and self.promise.holds(self.source[edges])

    def demand(self) -> np.ndarray:
        """How many entering edges each vertex needs, and equally how many leaving ones: 0, 1 or 2."""
        has_edges = np.bincount(self.arcs.tail, minlength=self.arcs.n) > 0
        return has_edges * (1 + self.classes.nontrivial())


class Tested(NamedTuple):
    """What `kernels.edge_tests` works on. Any edges of `arcs` beyond the instance's own are always there."""

    arcs: Arcs
    classes: Partition
    sizes: np.ndarray
    closures: Ints = np.zeros((0, 2, 5), np.int32)
    forest: Ints = np.zeros(0, np.int32)


class Promise(ABC):
    """What a problem asks of an instance beyond its classes. Its arrays go by the graph's own edge numbers."""

    has_far_paths = False
    """Whether the second path of a small class may run round the whole graph."""

    @abstractmethod
    def holds(self, edges: Ints) -> bool:
        """Whether these edges, which are strongly connected, keep the promise."""

    @abstractmethod
    def rows(self, instance: Instance, nest: Nest) -> None:
        """Raise `nest.need` where the promise asks more of the first cuts than the classes do."""

    @abstractmethod
    def separate(self, instance: Instance, whole: Mask, random: Generator) -> Searches:
        """The searches for short cuts that need two edges or more. The edges in `whole` have full capacity."""

    def tested(self, instance: Instance) -> Tested | None:
        """The instance in a form in which the quick edge test decides. Without one, it needs `Instance.confirm`."""
        return None

    def connected(self, instance: Instance) -> list[Arcs]:
        """The graphs, on the instance's edges, whose parts must stay strongly connected."""
        return [instance.arcs]


class Pieces(NamedTuple):
    """A task as instances that share no edge, and so can be solved apart."""

    inner: Instance | None
    """The edges inside the components, if the problem keeps those."""
    outer: Instance
    """The condensed graph if the problem keeps the components, and otherwise the graph itself."""

    def joined(self) -> Instance:
        """Both as one instance, side by side."""
        one, other = self
        if one is None:
            return other
        tail = np.append(one.arcs.tail, other.arcs.tail + one.arcs.n)
        head = np.append(one.arcs.head, other.arcs.head + one.arcs.n)
        classes = np.append(one.classes.of, other.classes.of + one.classes.limit)
        return Instance(
            Arcs(one.arcs.n + other.arcs.n, tail, head),
            Partition(classes, one.classes.limit + other.classes.limit),
            np.append(one.source, other.source),
            np.append(one.named_after, other.named_after),
            keep=one.keep,
        )


def second_level(instance: Instance, start: int, prefer: Mask = NO_MASK) -> Instance:
    """The second-level auxiliary graphs of a strongly connected instance, with edges in its own direction.

    Any solution of these graphs gives a solution of the instance, by taking the edges that its edges stand
    for. That holds because a path through an auxiliary vertex continues in the graphs of the vertices that it
    stands for. Several edges here may stand for the same edge of the instance. Parallel edges at an auxiliary
    vertex become one, which is in `prefer` if possible.
    """
    arcs, out = instance.arcs, instance.arcs.adjacency()
    forward = dominate(out, arcs.reversed().adjacency(), roots_at(start))
    first = auxiliary_graphs(out, forward, prefer=prefer)
    out = first.arcs.reversed().adjacency()
    backward = dominate(out, first.arcs.adjacency(), first.decomposition.marked())
    second = auxiliary_graphs(out, backward, prefer=prefer[first.source] if len(prefer) else prefer)
    extra = second.arcs.n - arcs.n
    classes = Partition(
        np.append(instance.classes.of, instance.classes.limit + np.arange(extra, dtype=np.int32)),
        instance.classes.limit + extra,
    )
    source, named_after = first.source[second.source], first.named_after[second.named_after]
    return Instance(
        second.arcs.reversed(),
        classes,
        instance.source[source],
        instance.named_after[named_after],
        extra,
        instance.keep,
    )


def as_mask(edges: np.ndarray, m: int) -> Mask:
    mask = np.zeros(m, np.bool_)
    mask[edges] = True
    return mask
