"""The stages of IST-B in the user's labels, for comparing another implementation with ours."""

from typing import TYPE_CHECKING

import numpy as np

from twoec.errors import GraphError, only_the_largest
from twoec.graph import Digraph, Label, Pair, Partition
from twoec.lazy import cached_property
from twoec.problems.blocks import recorded_ist_b
from twoec.solvers.base import Outcome, added_in_phase
from twoec.structure.auxiliary import Level, auxiliary_graphs, contracted_into, contracted_twice
from twoec.structure.dominators import flow_dominators
from twoec.structure.overview import Structure

if TYPE_CHECKING:
    from networkx import DiGraph

_MOST_MEMBERS = 5_000_000
"""Each auxiliary graph lists every vertex of G as a member, so a level can take quadratic space."""


class Trace:
    """What `twoec.trace` gives. Each stage is worked out when it is first asked for."""

    def __init__(self, graph: Digraph) -> None:
        self._graph, self._structure = graph, Structure(graph.arcs)
        self._dominators = flow_dominators(graph)

    @cached_property
    @only_the_largest()
    def _run(self) -> Outcome:
        return recorded_ist_b(self._graph.arcs, self._graph.start)

    @cached_property
    def _first(self) -> Level:
        """The solver refuses a graph that is not strongly connected, but any flow graph has a first level."""
        if self._structure.strong_components.limit > 1:
            return auxiliary_graphs(self._graph.arcs.adjacency(), self._dominators)
        return self._run.trace.first  # type: ignore[no-any-return]

    @cached_property
    def dominators(self) -> dict[Label, Label]:
        return self._graph.parents(self._dominators.idom)

    @cached_property
    def decomposition(self) -> dict[Label, set[Label]]:
        graph, tree = self._graph, self._first.decomposition.tree
        return {
            graph.labels[tree[vs[0]]]: set(graph.labelled(vs)) for vs in Partition(tree, graph.n).groups()
        }

    @cached_property
    def trees(self) -> tuple[dict[Label, Label], ...]:
        tail = np.append(self._graph.arcs.tail, -1)  # The start's edge, -1, then has no tail.
        return tuple(
            self._graph.parents(tail[tree]) for tree in (self._dominators.blue, self._dominators.red)
        )

    @cached_property
    def first_level(self) -> "dict[Label, DiGraph]":
        first, graphs = self._first, {}
        for r in self._roots(first):
            edges = first.source[first.owner[first.arcs.tail] == r]
            graphs[self._graph.labels[r]] = self._contracted(
                contracted_into(first, r), edges, first.owner == r
            )
        return graphs

    @cached_property
    def second_level(self) -> "dict[Pair, DiGraph]":
        first, second, labels, graphs = self._first, self._run.trace.second, self._graph.labels, {}
        for q in self._roots(second):
            edges = first.source[second.source[second.owner[second.arcs.tail] == q]]
            graph = self._contracted(contracted_twice(first, second, q), edges, second.owner == q)
            graphs[labels[first.owner[q]], labels[first.named_after[q]]] = graph.reverse()
        return graphs

    @cached_property
    def phases(self) -> list[list[Pair]]:
        return [self._graph.pairs(added_in_phase(self._run.stage, phase)) for phase in (1, 2, 3)]

    @cached_property
    def condensed(self) -> "DiGraph":
        _, edges, parts = self._structure.condensed
        return self._contracted(parts.leaders()[parts.of], edges, np.ones(self._graph.n, np.bool_))

    def _roots(self, level: Level) -> list[int]:
        roots: list[int] = level.decomposition.marked().tolist()
        if len(roots) * self._graph.n > _MOST_MEMBERS:
            raise GraphError(
                f"The {len(roots):,} auxiliary graphs are too many to list with their members. "
                "For their edges, use twoec analyze --table auxiliary."
            )
        return roots

    def _contracted(self, image: np.ndarray, edges: np.ndarray, is_ordinary: np.ndarray) -> "DiGraph":
        """The given edges of G, once each vertex is contracted into its `image`."""
        import networkx as nx

        graph, made, classes = self._graph, nx.MultiDiGraph(), Partition(image, self._graph.n)
        for members in sorted(classes.groups(), key=lambda members: image[members[0]]):
            v = image[members[0]]
            made.add_node(graph.labels[v], auxiliary=not is_ordinary[v], members=set(graph.labelled(members)))
        tails, heads = map(graph.labelled, graph.arcs.only(edges).contracted(classes)[1:])
        for u, v, original in zip(tails, heads, graph.pairs(edges), strict=True):
            made.add_edge(u, v, original=original)
        return made if len(set(made.edges())) < len(edges) else nx.DiGraph(made)
