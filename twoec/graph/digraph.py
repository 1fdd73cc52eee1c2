"""The graph that a user holds: edge arrays with labels, positions and data."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from twoec.errors import GraphError
from twoec.graph.arcs import Arcs
from twoec.graph.columns import Columns, Origins, rows_at, taken
from twoec.graph.conversion import fields_of
from twoec.kernels import Mask
from twoec.lazy import cached_property
from twoec.notebook import ShownInNotebook

if TYPE_CHECKING:
    import networkx as nx

Label = Any
Pair = tuple[Label, Label]

MARK = "twoec."
"""A name in `graph_data` that begins so records how the graph's file was written, and is not the user's data."""
KEYS_ARE_IDS = f"{MARK}keys_are_ids"


class Numbers(dict[Label, int]):
    """The number of the vertex that each label or name stands for.

    Unicode can spell é as one character, or as e and an accent. A text that is not here as given is found in
    another spelling.
    """

    @cached_property
    def _composed(self) -> dict[str, int]:
        texts = (text for text in self if isinstance(text, str) and not text.isascii())
        return {unicodedata.normalize("NFC", text): self[text] for text in texts}

    def __missing__(self, label: Label) -> int:
        return self._composed[unicodedata.normalize("NFC", label) if isinstance(label, str) else label]

    def get(self, label: Label, default: Any = None) -> Any:
        try:
            return self[label]
        except KeyError:
            return default

    def __contains__(self, label: Label) -> bool:
        return self.get(label) is not None


class _Start:
    """The field `Digraph.start`. Its default takes a search of the whole graph, so it is found on first use."""

    def __set__(self, graph: Digraph, start: int | None) -> None:
        vars(graph)["start"] = start

    def __get__(self, graph: Digraph | None, owner: type) -> int:
        if graph is None:
            return None  # type: ignore[return-value]  # dataclass asks the class for the default
        if vars(graph)["start"] is None:
            vars(graph)["start"] = int(graph.arcs.roots().argmax()) if graph.n else 0
        return int(vars(graph)["start"])


@dataclass(frozen=True, eq=False, repr=False)
class Digraph(ShownInNotebook):
    """A directed multigraph with labelled vertices. Build one with `from_edges` or `twoec.read_graph`.

    >>> g = Digraph.from_edges([("a", "b"), ("b", "a"), ("b", "c")])
    >>> g.vertices
    ['a', 'b', 'c']
    >>> g.largest_scc().edges
    [('a', 'b'), ('b', 'a')]
    """

    labels: Sequence[Label]
    arcs: Arcs
    notices: tuple[str, ...] = ()
    """What the reader assumed or dropped."""
    positions: np.ndarray | None = None
    """One (x, y) row a vertex, y growing downwards, where the file had them."""
    names: Sequence[str] | None = None
    """Display names, where the file had them beside the labels."""
    start: _Start = _Start()
    """The start vertex's number. Unless it is given: the first vertex that reaches all others, or else the first."""
    floating: Mask | None = None
    """The vertices whose positions an automatic layout chose. A picture may shift them, and no others."""
    edge_columns: Columns = field(default_factory=Columns)
    """Data about the edges, such as lengths and street names."""
    vertex_columns: Columns = field(default_factory=Columns)
    edge_keys: np.ma.MaskedArray | None = None
    """The keys of the edges, if a file or a networkx multigraph had any. An edge added since has a blank."""
    graph_data: Mapping[str, Any] | None = None
    """What a file or networkx's `G.graph` held about the graph as a whole."""

    @classmethod
    def from_edges(cls, pairs: Any, vertices: Iterable[Label] = ()) -> Digraph:
        """Build a graph from label pairs, keeping every edge as given.

        They may also come as an (m, 2) integer array, a DataFrame, a scipy sparse adjacency matrix, or
        networkx's `G.edges`, with or without data. A matrix's values become the column "weight".

        Vertices are ordered as in `vertices`, then by first appearance.

        Raises:
            GraphError: an item is not a pair of hashable labels, or `vertices` is not a list of such labels.
        """
        return cls(**fields_of(pairs, vertices))

    @property
    def n(self) -> int:
        return self.arcs.n

    @property
    def m(self) -> int:
        return self.arcs.m

    @property
    def vertices(self) -> list[Label]:
        return list(self.labels)

    @property
    def edges(self) -> list[Pair]:
        return self.pairs(slice(None))

    def pairs(self, edges: np.ndarray | slice) -> list[Pair]:
        """Label pairs of the edges picked by a mask, by numbers or by a slice."""
        _, tail, head = self.arcs.only(edges)
        return list(zip(self.labelled(tail), self.labelled(head), strict=True))

    def labelled(self, vertices: np.ndarray) -> list[Label]:
        labels = self.labels
        return [labels[v] for v in vertices.tolist()]

    def parents(self, parent: np.ndarray) -> dict[Label, Label]:
        """A forest in labels, from an array that holds -1 where a vertex has no parent."""
        children = np.flatnonzero(parent >= 0)
        return dict(zip(self.labelled(children), self.labelled(parent[children]), strict=True))

    def name(self, vertex: int) -> str:
        """What to show for a vertex."""
        return str((self.names or self.labels)[vertex])

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(zip(self.labels, range(self.n), strict=True))

    def number(self, label: Label) -> int:
        """The number of the vertex with this label, or a GraphError that suggests the likely one."""
        with suppress(KeyError, TypeError):
            return self.numbers[label]
        if isinstance(label, str) and self._name_uses[label] > 1:
            labels = ", ".join([repr(self.labels[v]) for v in range(self.n) if self.name(v) == label][:5])
            raise GraphError(
                f"Several vertices are called {label!r}. Give the label of one, such as {labels}."
            )
        if str(label) in self.numbers:
            hint = f"Labels read from a file are strings: use {str(label)!r}."
        else:
            hint = f"Its first vertices are {', '.join(map(repr, self.labels[:5])) or 'none: it is empty'}."
        raise GraphError(f"The graph has no vertex {label!r}. {hint}")

    @cached_property
    def _name_uses(self) -> Counter[str]:
        return Counter(self.names or ())

    @cached_property
    def _named(self) -> Numbers:
        """The display names that only one vertex has."""
        return Numbers((name, v) for v, name in enumerate(self.names or ()) if self._name_uses[name] == 1)

    def typed(self, text: str) -> int:
        """The vertex that a person means: by the name that they see, or else by its label."""
        text = text if text in self._named or text in self.numbers else text.strip()
        return self._named[text] if text in self._named else self.number(text)

    def to_type(self, vertex: int) -> str:
        """What a person would type for a vertex: its name if no other vertex has that, or else its label."""
        return self.name(vertex) if self.name(vertex) in self._named else str(self.labels[vertex])

    def rebuilt(
        self, labels: Sequence[Label], arcs: Arcs, vertex_origins: Origins, edge_origins: Origins
    ) -> Digraph:
        """A graph of these vertices and edges, in which each keeps all that this graph knows about it.

        Every change goes through here. The origins give, for each vertex and each edge of the new graph, its
        number in this one, or -1 if it is new. A mask or a slice will do where nothing is new.

        What is new has blanks in every column. A new vertex shows its label, and its position is NaN until the
        caller places it. If the start vertex is gone, the default takes its place.
        """
        graph = replace(
            self,
            labels=labels,
            arcs=arcs,
            edge_columns=self.edge_columns.take(edge_origins),
            edge_keys=None if self.edge_keys is None else taken(self.edge_keys, edge_origins),
        )
        if labels is self.labels and isinstance(vertex_origins, slice) and vertex_origins == slice(None):
            return graph
        origins = rows_at(np.arange(self.n), vertex_origins, -1)
        points = None if self.positions is None else np.asarray(self.positions, float)
        return replace(
            graph,
            positions=None if points is None else rows_at(points, origins, np.nan),
            names=self._names_after(labels, origins),
            start=next(iter(np.flatnonzero(origins == self.start).tolist()), None),
            floating=None if self.floating is None else rows_at(self.floating, origins, False),
            vertex_columns=self.vertex_columns.take(origins),
        )

    def _names_after(self, labels: Sequence[Label], origins: np.ndarray) -> list[str] | None:
        """A vertex that showed its label, for want of a name, goes on doing so when the label changes."""
        if self.names is None:
            return None
        return [
            str(label) if old < 0 or self.names[old] == str(self.labels[old]) else self.names[old]
            for label, old in zip(labels, origins.tolist(), strict=True)
        ]

    def subgraph(self, edges: np.ndarray | slice) -> Digraph:
        """All the vertices, and the edges picked by a mask or by numbers."""
        return replace(self.rebuilt(self.labels, self.arcs.only(edges), slice(None), edges), notices=())

    def induced(self, vertices: Mask) -> Digraph:
        """The vertices in a mask and the edges among them, both in their present order."""
        arcs, edges = self.arcs.induced(vertices), self.arcs.among(vertices)
        return self.rebuilt(self.labelled(np.flatnonzero(vertices)), arcs, vertices, edges)

    def largest_scc(self) -> Digraph:
        """The largest strongly connected component; among equals, the one with the earliest vertex."""
        components = self.arcs.strong_components()
        if components.limit <= 1:
            return self
        first_of_largest = components.sizes()[components.of].argmax()
        return self.induced(components.of == components.of[first_of_largest])

    def has_parallel_edges(self) -> bool:
        keys = np.sort(self.arcs.pair_numbers())
        return bool((keys[1:] == keys[:-1]).any())

    def users_data(self) -> dict[str, Any]:
        data = self.graph_data or {}
        return {name: value for name, value in data.items() if not str(name).startswith(MARK)}

    def has_multigraph_keys(self) -> bool:
        """Whether the edges' keys tell parallel edges apart, and are not just ids that a file gave them."""
        return self.edge_keys is not None and KEYS_ARE_IDS not in (self.graph_data or {})

    def needs_multigraph(self) -> bool:
        return self.has_multigraph_keys() or self.has_parallel_edges()

    def distinct_keys(self) -> list[Any]:
        """Each edge's key, or a free number if it has none or an earlier edge has the same, as its way back may.

        networkx and Graphviz would merge such edges. Only a multigraph's keys may recur, between other ends.
        """
        keys = [None] * self.m if self.edge_keys is None else self.edge_keys.tolist()
        scopes = self.edges if self.has_multigraph_keys() else [None] * self.m
        owner: dict[tuple[Any, str], int] = {}
        lacking = [
            e for e, key in enumerate(keys) if key is None or owner.setdefault((scopes[e], str(key)), e) != e
        ]
        numbers: dict[Any, count[int]] = defaultdict(count)
        for e in lacking:
            keys[e] = next(key for key in numbers[scopes[e]] if (scopes[e], str(key)) not in owner)
        return keys

    def to_networkx(self) -> nx.DiGraph:
        """With its columns as attributes. A MultiDiGraph if it came from one, or has parallel edges."""
        import networkx as nx

        graph = nx.MultiDiGraph() if self.needs_multigraph() else nx.DiGraph()
        graph.graph.update(self.users_data())
        graph.add_nodes_from(zip(self.labels, self.vertex_columns.records(self.n), strict=True))
        keys = [self.distinct_keys()] if graph.is_multigraph() and self.edge_keys is not None else []
        extras = zip(*keys, self.edge_columns.records(self.m), strict=True)
        graph.add_edges_from((*pair, *extra) for pair, extra in zip(self.edges, extras, strict=True))
        return graph

    def __repr__(self) -> str:
        return f"<Digraph: {self.n:,} vertices, {self.m:,} edges>"


def as_digraph(graph: Any) -> Digraph:
    """The Digraph for a caller's argument: itself, a Solution's subgraph, or what `from_edges` makes of it."""
    if isinstance(graph, Digraph):
        return graph
    if isinstance(kept := getattr(graph, "subgraph", None), Digraph):
        return kept
    if isinstance(graph, str | bytes | Mapping) or not isinstance(graph, Iterable):
        raise GraphError(
            f"Expected a twoec.Digraph, a networkx DiGraph or edges, not {type(graph).__name__}. "
            "Use twoec.read_graph for a file and twoec.Digraph.from_edges for a list of edges."
        )
    return Digraph.from_edges(graph)
