"""The graph that a user holds: edge arrays with labels, positions and data."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from twoec.errors import GraphError
from twoec.graph.arcs import Arcs
from twoec.graph.columns import Columns, Origins, appended, rows_at, taken
from twoec.graph.conversion import edges_of, is_networkx, positions_in
from twoec.graph.keys import distinct_keys, is_multigraph, users_data
from twoec.kernels import Mask
from twoec.lazy import cached_property
from twoec.notebook import ShownInNotebook

if TYPE_CHECKING:
    import networkx as nx

Label = Any
Pair = tuple[Label, Label]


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
    start: int = 0
    """The number of the start vertex to use when none is named."""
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
        given = edges_of(pairs)
        graph = cls._from_pairs(given.pairs, [*given.vertices, *_as_labels(vertices)])
        described = len(given.vertex_data)
        vertex_columns = Columns.from_records(given.vertex_data)
        return replace(
            graph,
            positions=positions_in(given.vertex_data) if described == graph.n else None,
            edge_columns=given.columns,
            vertex_columns=vertex_columns and vertex_columns.take(appended(described, graph.n - described)),
            edge_keys=given.keys,
            graph_data=given.graph_data,
        )

    @classmethod
    def _from_pairs(cls, pairs: Any, vertices: list[Label]) -> Digraph:
        number: dict[Hashable, int] = {v: i for i, v in enumerate(dict.fromkeys(vertices))}
        if isinstance(pairs, np.ndarray):
            pairs = np.asarray(pairs)  # A np.matrix would stay two-dimensional when flattened.
            if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
                raise GraphError(f"An edge array needs the shape (m, 2), but this one has {pairs.shape}.")
            if pairs.dtype.kind in "iu" and not number:
                import pandas as pd

                codes, labels = pd.factorize(pairs.ravel())
                return cls._from_ends(labels.tolist(), codes)
            if (
                pairs.dtype.kind in "iu"
                and vertices == list(range(len(number)))
                and 0 <= pairs.min(initial=0) <= int(pairs.max(initial=0)) < len(number)
            ):
                return cls._from_ends(vertices, pairs.ravel())
            pairs = pairs.tolist()
        ends = []
        for pair in _as_pairs(pairs):
            ends += [number.setdefault(label, len(number)) for label in pair]
        return cls._from_ends(list(number), np.array(ends, np.int32))

    @classmethod
    def _from_ends(cls, labels: list[Label], ends: np.ndarray) -> Digraph:
        return cls(labels, Arcs(len(labels), ends[0::2].astype(np.int32), ends[1::2].astype(np.int32)))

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
        return list(
            zip(self.labelled(self.arcs.tail[edges]), self.labelled(self.arcs.head[edges]), strict=True)
        )

    def labelled(self, vertices: np.ndarray) -> list[Label]:
        labels = self.labels
        return [labels[v] for v in vertices.tolist()]

    def name(self, vertex: int) -> str:
        """What to show for a vertex."""
        return str((self.names or self.labels)[vertex])

    def edge_name(self, edge: int) -> str:
        """The edge's entry in the column "name", such as its street, or "" if it has none."""
        names = self.edge_columns.get("name")
        (name,) = [None] if names is None else names[[edge]].tolist()
        return "" if name is None or (isinstance(name, float) and np.isnan(name)) else str(name)

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers((label, v) for v, label in enumerate(self.labels))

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
        caller places it. If the start vertex is gone, the first vertex becomes the start.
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
        return replace(
            graph,
            positions=None
            if self.positions is None
            else rows_at(np.asarray(self.positions, float), origins, np.nan),
            names=self._names_after(labels, origins),
            start=int((origins == self.start).argmax()) if len(origins) else 0,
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
        edges = self.arcs.among(vertices)
        arcs = self.arcs.only(edges).without_others(vertices)
        return self.rebuilt(self.labelled(np.flatnonzero(vertices)), arcs, vertices, edges)

    def largest_scc(self) -> Digraph:
        """The largest strongly connected component; among equals, the one with the earliest vertex."""
        components = self.arcs.strong_components()
        if components.limit <= 1:
            return self
        first_of_largest = components.sizes()[components.of].argmax()
        return self.induced(components.of == components.of[first_of_largest])

    def has_parallel_edges(self) -> bool:
        keys = np.sort(self.arcs.tail.astype(np.int64) * self.n + self.arcs.head)
        return bool((keys[1:] == keys[:-1]).any())

    def to_networkx(self) -> nx.DiGraph:
        """With its columns as attributes. A MultiDiGraph if it came from one, or has parallel edges."""
        import networkx as nx

        graph = nx.MultiDiGraph() if is_multigraph(self) else nx.DiGraph()
        graph.graph.update(users_data(self))
        graph.add_nodes_from(zip(self.labels, self.vertex_columns.records(self.n), strict=True))
        keys = [distinct_keys(self)] if graph.is_multigraph() and self.edge_keys is not None else []
        extras = zip(*keys, self.edge_columns.records(self.m), strict=True)
        graph.add_edges_from((*pair, *extra) for pair, extra in zip(self.edges, extras, strict=True))
        return graph

    def __repr__(self) -> str:
        return f"<Digraph: {self.n:,} vertices, {self.m:,} edges>"


def _as_labels(vertices: Iterable[Label]) -> list[Label]:
    try:
        labels = list(vertices)
        hash(tuple(labels))
    except TypeError as error:
        raise GraphError(
            f"The vertices must be a list of hashable labels, such as strings or numbers ({error})."
        ) from None
    return labels


def _as_pairs(items: Iterable[Any]) -> Iterable[Pair]:
    """The items as (tail, head) tuples, or a GraphError at the first that is not one."""
    if not np.iterable(items) or isinstance(items, str | bytes):
        raise GraphError(f"Edges must be a list of (tail, head) pairs, not {type(items).__name__}.")
    for position, item in enumerate(items, 1):
        try:
            tail, head = item if not isinstance(item, str | bytes) else list[Label]()
            hash((tail, head))
        except (TypeError, ValueError):
            raise GraphError(
                f"Edge {position} is {item!r}, but an edge must be a (tail, head) pair of hashable labels."
            ) from None
        yield tail, head


def as_digraph(graph: Any) -> Digraph:
    """The Digraph for a caller's argument: itself, a Solution's subgraph, or what `from_edges` makes of it."""
    if isinstance(graph, Digraph):
        return graph
    if isinstance(kept := getattr(graph, "subgraph", None), Digraph):
        return kept
    if not is_networkx(graph) and (
        isinstance(graph, str | bytes | Mapping) or not isinstance(graph, Iterable)
    ):
        raise GraphError(
            f"Expected a twoec.Digraph, a networkx DiGraph or edges, not {type(graph).__name__}. "
            "Use twoec.read_graph for a file and twoec.Digraph.from_edges for a list of edges."
        )
    return Digraph.from_edges(graph)
