"""Problem V: keep the 2-vertex-connected blocks."""

import numpy as np
from numpy.random import Generator

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.solvers.algorithms import IST_WITH_LOOPS, solvers_for
from twoec.solvers.instance import Instance, Pieces, Promise, Tested
from twoec.solvers.nests import Nest
from twoec.solvers.searches import FIRST, Remainder, Searches, Terminals, hubs_first, in_order
from twoec.solvers.task import Problem, Task
from twoec.structure.faults import Fault, split_vertex_block
from twoec.structure.overview import Structure
from twoec.structure.paths import split, vertex_disjoint_paths
from twoec.structure.vertex_blocks import VertexBlocks, vertex_blocks


class SameVertexBlocks(Promise):
    """In the `split` graph, paths that share no edge share no inner vertex either."""

    has_far_paths = True

    def __init__(self, structure: Structure) -> None:
        self._arcs, self.blocks = structure.arcs, structure.vertex_blocks
        self.member, self.block = self.blocks.entries()

    def holds(self, edges: Ints) -> bool:
        return not len(self.blocks.parted_in(vertex_blocks(self._arcs.only(edges)))[0])

    def rows(self, instance: Instance, nest: Nest) -> None:
        """The first cuts have no failed vertex, so the classes already say what they need."""

    def separate(self, instance: Instance, whole: Mask, random: Generator) -> Searches:
        """By Even's method: two paths each way between the first two vertices of a block, and for each
        later one, paths from two different earlier ones and to two.

        The largest block that `whole` has within each one comes first, and is not searched.
        """
        arcs, member, block = instance.arcs, self.member, self.block
        count, kept = len(self.blocks.top), vertex_blocks(arcs.only(whole))
        by_size, largest = np.argsort(kept.sizes(), kind="stable"), np.full(count, -1)
        np.maximum.at(largest, self.blocks.shared(kept.top, kept.seconds())[by_size], np.arange(len(by_size)))
        seed = np.append(by_size, -1)[largest][block]
        is_seed = (seed >= 0) & ((kept.of[member] == seed) | (np.append(kept.top, -1)[seed] == member))
        # A search from a hub reads all its edges, so a hub goes first unless the seed has more edges than it has.
        ends, most = np.append(arcs.tail, arcs.head), np.zeros(count, np.int64)
        degree = np.bincount(ends)[member]
        np.maximum.at(most, block[~is_seed], degree[~is_seed])
        is_seed &= (np.bincount(block, degree * is_seed, count) >= most)[block]
        asked = np.flatnonzero((np.bincount(block[~is_seed], minlength=count) > 0)[block])
        if not len(asked):
            return
        lateness = np.where(is_seed, FIRST, hubs_first(ends, arcs.n)[member])
        entries, group_start = in_order(Partition(block, count), random.permutation(asked), lateness)
        place = np.arange(len(entries), dtype=np.int32)
        firsts = np.flatnonzero((group_start == place) & ~is_seed[entries])
        group_start = np.where(is_seed[entries] | (place == group_start + 1), place, group_start)
        # Paths start at a terminal's entrance, so that no two come from the same one. Each block's first pair is
        # a group of its own, whose paths both start at the exit.
        pairs = np.column_stack(
            [member[entries[firsts]] + np.int32(arcs.n), member[entries[firsts + 1]]]
        ).ravel()
        vertices = np.append(pairs, member[entries])
        group_start = np.append(np.arange(len(pairs)) // 2 * 2, group_start + len(pairs)).astype(np.int32)
        graph, source = split(arcs), np.arange(arcs.m, dtype=np.int32)
        for direction, copies in enumerate((vertices, (vertices + np.int32(arcs.n)) % np.int32(graph.n))):
            yield (
                Remainder(graph, source, Terminals(copies, np.full(graph.n, -1, np.int32), group_start, 2)),
                direction,
            )

    def tested(self, instance: Instance) -> Tested:
        """Each vertex is a class of its own, with the size of its largest block.

        The forest lists each vertex's blocks and each block's vertices, where block b is called n + b. The list of
        x runs from position `forest[x]` to `forest[x + 1]` of the same array.
        """
        n, block = self._arcs.n, self.block + np.int32(self._arcs.n)
        largest = np.ones(n, np.int64)
        np.maximum.at(largest, self.member, self.blocks.sizes()[self.block])
        both_ways = np.append(self.member, block), np.append(block, self.member)
        start, neighbour, _ = Arcs(n + len(self.blocks.top), *both_ways).adjacency()
        forest = np.append(start + np.int32(len(start)), neighbour)
        singles = Partition(np.arange(2 * n, dtype=np.int32), 2 * n)
        return Tested(split(instance.arcs), singles, np.tile(largest, 2), forest=forest)


class KeepsVertexBlocks(Problem):
    def classes(self, structure: Structure) -> Partition:
        return structure.vertex_blocks.joined()

    def sets(self, structure: Structure) -> VertexBlocks:
        return structure.vertex_blocks

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        promise = SameVertexBlocks(task.structure) if whole.classes.nontrivial().any() else None
        return Pieces(None, whole._replace(promise=promise))

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        return split_vertex_block(task.structure, kept, task.structure.vertex_blocks)

    def paths(self, arcs: Arcs, source: int, target: int, kept: Mask) -> list[list[int]]:
        return vertex_disjoint_paths(arcs, source, target, kept)[0]


VERTEX_BLOCKS = KeepsVertexBlocks(
    key="V",
    title="Problem V",
    button="Vertex blocks",
    keeps="2-vertex-connected blocks",
    explanation="Two vertices that no one vertex's or edge's failure can part stay that safe. "
    "This does not keep the 2-edge-connected blocks: a pair whose two paths share a vertex may lose one.",
    coloured_by="vertex block",
    certificate=IST_WITH_LOOPS.solve,
    caveat="V does not imply B",
)
SOLVERS = solvers_for(VERTEX_BLOCKS, 6, IST_WITH_LOOPS)
