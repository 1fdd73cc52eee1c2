"""A graph's structure, each part computed when first asked for, and the counts that describe it."""

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Ints, Mask
from twoec.lazy import cached_property
from twoec.structure import connectivity
from twoec.structure.chains import chains
from twoec.structure.failures import Failures, failures
from twoec.structure.k_blocks import k_blocks
from twoec.structure.vertex_blocks import VertexBlocks, VertexComponents, vertex_blocks, vertex_components


class Structure:
    def __init__(self, arcs: Arcs) -> None:
        self.arcs = arcs
        self._among: tuple[Ints, Failures] | None = None
        self._levels: list[Partition] | None = None

    @cached_property
    def strong_components(self) -> Partition:
        return self.arcs.strong_components()

    @property
    def has_no_cycle(self) -> bool:
        """Whether it has edges between vertices, but no two vertices reach each other."""
        arcs = self.arcs
        return self.strong_components.limit == arcs.n and bool((arcs.tail != arcs.head).any())

    @cached_property
    def strong_bridges(self) -> Mask:
        return connectivity.strong_bridges(self.arcs)

    @cached_property
    def blocks(self) -> Partition:
        return connectivity.blocks(self.arcs)

    def levels(self, k: int) -> list[Partition]:
        """The j-blocks for each j from 2 to k. The list ends early once they are all single vertices."""
        levels = self._levels or [self.blocks]
        while len(levels) < k - 1 and levels[-1].nontrivial().any():
            levels = self._levels = [*levels, k_blocks(self.arcs, len(levels) + 2, levels[-1])]
        return levels[: k - 1]

    @cached_property
    def vertex_components(self) -> VertexComponents:
        return vertex_components(self.arcs)

    @cached_property
    def vertex_blocks(self) -> VertexBlocks:
        return vertex_blocks(self.arcs)

    @cached_property
    def components(self) -> Partition:
        return connectivity.components(self.arcs)

    @cached_property
    def condensed(self) -> connectivity.Condensed:
        return connectivity.condense(self.arcs, self.components)

    @cached_property
    def edge_failures(self) -> Failures:
        return failures(self.arcs)

    def edge_failures_among(self, terminals: Ints | None) -> Failures:
        """As `edge_failures`, counting only the terminals if there are any. The latest result is kept."""
        if terminals is None:
            return self.edge_failures
        among = self._among
        if among is None or not np.array_equal(among[0], terminals):
            among = self._among = terminals, failures(self.arcs, terminals=terminals)
        return among[1]

    def worse_closures(self, kept: Mask, terminals: Ints | None = None) -> np.ndarray:
        """The `kept` edges whose failure parts more pairs (of terminals) in that subgraph than here, worst first.

        The subgraph must keep those pairs strongly connected while nothing fails. A failure then parts in it
        all the pairs that it parts in the graph, so an equal count means the same pairs.
        """
        before, after = (
            self.edge_failures_among(terminals),
            failures(self.arcs.only(kept), terminals=terminals),
        )
        allowed = np.zeros(self.arcs.m, np.int64)
        allowed[before.failed] = before.pairs_lost
        edges = np.flatnonzero(kept)[after.failed]
        return edges[after.pairs_lost > allowed[edges]]

    @cached_property
    def chains(self) -> list[list[int]]:
        """The places in `edge_failures` of each chain of strong bridges."""
        return chains(self.arcs, self.edge_failures)

    @cached_property
    def vertex_failures(self) -> Failures:
        return failures(self.arcs, of_vertices=True)

    def vertex_figures(self) -> dict[str, int]:
        """The counts about failing vertices. They are apart from `figures`, as they need kernels of their own."""
        memberships = self.vertex_blocks.memberships()
        return {
            "strong_articulation_points": len(self.vertex_failures.failed),
            "nontrivial_vertex_blocks": len(self.vertex_blocks.top),
            "vertices_in_vertex_blocks": int(np.count_nonzero(memberships)),
            "vertices_in_several_vertex_blocks": int(np.count_nonzero(memberships > 1)),
        }

    def figures(self) -> dict[str, int]:
        blocks, components = self.blocks.sizes(), self.components.sizes()
        return {
            "vertices": self.arcs.n,
            "edges": self.arcs.m,
            "strongly_connected_components": self.strong_components.limit,
            "strong_bridges": int(np.count_nonzero(self.strong_bridges)),
            "nontrivial_blocks": int(np.count_nonzero(blocks > 1)),
            "vertices_in_blocks": int(blocks[blocks > 1].sum()),
            "nontrivial_components": int(np.count_nonzero(components > 1)),
            "vertices_in_components": int(components[components > 1].sum()),
        }
