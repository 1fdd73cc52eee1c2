"""Problem F: any one edge's failure leaves the same strongly connected components as in the graph."""

import numpy as np
from numpy.random import Generator

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.solvers.algorithms import IST_WITH_LOOPS, solvers_for
from twoec.solvers.instance import Instance, Pieces, Promise, Tested
from twoec.solvers.nests import Nest
from twoec.solvers.searches import Searches, remainder
from twoec.solvers.survival.closures import Closures, is_parted
from twoec.solvers.task import PlanWords, Problem, Task
from twoec.structure.connectivity import blocks, condense
from twoec.structure.faults import Fault, among, parted, split_pair
from twoec.structure.overview import Structure


class SameFailures(Promise):
    """A cut needs two edges, unless it has a strong bridge whose failure leaves its sides apart."""

    def __init__(self, structure: Structure) -> None:
        arcs, blocks = structure.arcs, structure.blocks
        self._structure = structure
        # With the root in the largest block, a bridge cuts off the small side, and searches stay short.
        self.closures = Closures(arcs, int(blocks.sizes()[blocks.of].argmax()))
        self.places = self.closures.places(arcs)
        self.levels = [side.parts.levels(arcs) for side in self.closures.sides]

    def holds(self, edges: Ints) -> bool:
        kept = np.bincount(edges, minlength=self._structure.arcs.m) > 0
        return not len(self._structure.worse_closures(kept))

    def rows(self, instance: Instance, nest: Nest) -> None:
        """A cut needs two edges unless it has a strong bridge without which none of its others lies on a cycle."""
        spans, places = self.closures.spans[instance.source], self.places[instance.source]
        is_bridge = (spans[:, :, 0] < spans[:, :, 1]).sum(axis=1) > 0
        edges, cut = np.arange(len(is_bridge)), nest.innermost
        bridges, bridge = nest.count(is_bridge), np.zeros(3 * nest.n, np.int64)
        nest.need[(bridges == 0) & (nest.need > 0)] = 2
        for layer in (2, 1, 0):
            is_asked = (cut // nest.n == layer) & (bridges[cut] == 1)
            bridge[cut[is_asked & is_bridge]] = edges[is_asked & is_bridge]
            others = edges[is_asked & ~is_bridge]
            nest.need[cut[others][~is_parted(spans[bridge[cut[others]]], places[others])]] = 2
            cut = np.where(cut // nest.n == layer, nest.parent[cut], cut)

    def separate(self, instance: Instance, whole: Mask, random: Generator) -> Searches:
        """A failure that leaves a vertex with the root in the graph must do so in the subgraph.

        So each vertex needs two paths from the root of its tree in the canonical decomposition. They may share
        a bridge of the reverse graph that cuts the vertex off anyway. The same holds with the directions swapped.
        """
        arcs, sides = instance.arcs, self.closures.sides
        condensed = condense(arcs, blocks(arcs.only(whole)))
        for direction, (side, opposite) in enumerate((sides, sides[::-1])):
            if rest := remainder(random, condensed, whole, side.trees, 2, side.roots):
                span = opposite.span[instance.source[rest.source]]
                yield (
                    rest._replace(span=span, position=opposite.place[condensed.components.leaders()]),
                    direction,
                )

    def connected(self, instance: Instance) -> list[Arcs]:
        return [level.only(instance.source) for level in self.levels]

    def tested(self, instance: Instance) -> Tested:
        closures = np.concatenate([self.closures.spans, self.places], axis=2)[instance.source]
        return Tested(instance.arcs, instance.classes, instance.classes.sizes(), closures)


class Failures(Problem):
    def classes(self, structure: Structure) -> Partition:
        return structure.blocks

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        return Pieces(None, whole._replace(promise=SameFailures(task.structure)))

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        """Two vertices that one edge's failure parts in the subgraph, and not in the graph."""
        if not len(worse := task.structure.worse_closures(kept, task.terminals)):
            return None
        arcs, others = task.arcs, np.arange(task.arcs.m) != worse[0]
        pair = split_pair(
            among(arcs.strong_components(others), task.terminals), arcs.strong_components(kept & others)
        )
        assert pair
        return parted("closure", task.structure, kept, pair, edge=int(worse[0]))

    def closures(self, arcs: Arcs, root: int) -> Closures:
        return Closures(arcs, root)


FAILURES = Failures(
    key="F",
    title="Problem F",
    button="Every backup",
    keeps="strongly connected components after any one edge fails",
    explanation="Whichever one edge fails, it parts no more vertices than it would in the whole graph.",
    coloured_by="block",
    certificate=IST_WITH_LOOPS.solve,
    takes_terminals=True,
    plan=PlanWords(
        "No closure gets worse",
        "A closed {edge} cuts off no more than now.",
        "a single closure parts two of them only if it does so now.",
        is_default=True,
    ),
)
SOLVERS = solvers_for(FAILURES, 6, IST_WITH_LOOPS)
