"""One form for all three problems, and for the pieces that they fall into.

An instance is a multigraph made of strongly connected parts, with its vertices sorted into classes. A
solution keeps each part strongly connected and each class 2-edge-connected. For 2EC-B the classes are the
blocks. 2EC-C and 2EC-B-C split exactly into the components, each a part and a class, and the condensed
graph, whose classes are single vertices or its blocks.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.structure.auxiliary import auxiliary_graphs
from twoec.structure.connectivity import Condensed
from twoec.structure.dominators import dominate, roots_at


class Instance(NamedTuple):
    arcs: Arcs
    """Without loops."""
    classes: Partition
    source: Ints
    """The graph's edge behind each edge."""
    named_after: Ints
    """The graph's vertex that each vertex is, or that others were contracted into."""
    auxiliary: int = 0
    """How many of the last vertices are auxiliary ones."""

    def only(self, edges: np.ndarray) -> "Instance":
        return self._replace(arcs=self.arcs.only(edges), source=self.source[edges])

    def demand(self) -> np.ndarray:
        """The edges that each vertex needs in each direction."""
        has_edges = np.bincount(self.arcs.tail, minlength=self.arcs.n) > 0
        return has_edges * (1 + self.classes.nontrivial())


def _numbers(count: int) -> Ints:
    return np.arange(count, dtype=np.int32)


def singletons(n: int) -> Partition:
    return Partition(_numbers(n), n)


def whole(arcs: Arcs, blocks: Partition) -> Instance:
    return Instance(arcs, blocks, _numbers(arcs.m), _numbers(arcs.n)).only(arcs.tail != arcs.head)


def inside_components(arcs: Arcs, condensed: Condensed) -> Instance:
    instance = whole(arcs, condensed.components)
    return instance.only(instance.arcs.within(condensed.components))


def between_components(condensed: Condensed, classes: Partition) -> Instance:
    return Instance(condensed.arcs, classes, condensed.source, condensed.components.leaders())


def joined(one: Instance, other: Instance) -> Instance:
    shift = one.arcs.n
    tail, head = (
        np.append(one.arcs.tail, other.arcs.tail + shift),
        np.append(one.arcs.head, other.arcs.head + shift),
    )
    classes = np.append(one.classes.of, other.classes.of + one.classes.limit)
    return Instance(
        Arcs(shift + other.arcs.n, tail, head),
        Partition(classes, one.classes.limit + other.classes.limit),
        np.append(one.source, other.source),
        np.append(one.named_after, other.named_after),
    )


def split(arcs: Arcs, condensed: Condensed, blocks: Partition | None) -> Instance:
    """2EC-B-C, given the blocks of the condensed graph, or else 2EC-C."""
    classes = singletons(condensed.arcs.n) if blocks is None else blocks
    return joined(inside_components(arcs, condensed), between_components(condensed, classes))


def second_level(instance: Instance, start: int) -> Instance:
    """The second-level auxiliary graphs of a one-part instance, turned back to its direction.

    The edges behind any solution of theirs solve the instance: a path through an auxiliary vertex
    continues in the graphs of the vertices that it stands for. An edge may stand behind several.
    """
    arcs, out = instance.arcs, instance.arcs.adjacency()
    forward = dominate(out, arcs.reversed().adjacency(), roots_at(start))
    first = auxiliary_graphs(out, forward)
    out = first.arcs.reversed().adjacency()
    second = auxiliary_graphs(out, dominate(out, first.arcs.adjacency(), first.decomposition.marked()))
    extra = second.arcs.n - arcs.n
    classes = Partition(
        np.append(instance.classes.of, instance.classes.limit + _numbers(extra)),
        instance.classes.limit + extra,
    )
    source, named_after = first.source[second.source], first.named_after[second.named_after]
    return Instance(
        second.arcs.reversed(), classes, instance.source[source], instance.named_after[named_after], extra
    )


def as_mask(edges: np.ndarray, m: int) -> Mask:
    mask = np.zeros(m, np.bool_)
    mask[edges] = True
    return mask
