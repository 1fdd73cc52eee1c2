"""The edges that may be added, from what a user gives, and what each costs."""

import os
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats import read_graph
from twoec.graph import Columns, Digraph, Label, as_digraph
from twoec.graph.changes import with_edges
from twoec.graph.naming import given_vertex
from twoec.graph.streets import turned_round
from twoec.solvers.request import weights_of

REVERSE, ANY = "reverse", "any"
MOST_FOR_ANY = 200
"""Vertices. A ranking weighs a candidate for each pair of them at every step."""


class Candidates(NamedTuple):
    graph: Digraph
    """The user's graph, with the candidates after its own edges."""
    own: int
    """How many of the edges are the graph's own."""
    weights: np.ndarray | None = None
    """For every edge, with 0 for the graph's own. None if each candidate counts 1."""
    are_all_pairs: bool = False

    @property
    def is_new(self) -> np.ndarray:
        return np.arange(self.graph.m) >= self.own


def candidates_for(graph: Digraph, given: Any, weight: Any = None) -> Candidates:
    if isinstance(given, str) and given == ANY:
        return _all_pairs(graph, weight)
    if isinstance(given, str) and given == REVERSE:
        return reversals(graph, weight)
    return _listed(graph, _as_graph(given), weight)


def _priced(joined: Digraph, own: int, weights: np.ndarray | None) -> Candidates:
    return Candidates(
        joined, own, None if weights is None else np.append(np.zeros(own, weights.dtype), weights)
    )


def reversals(graph: Digraph, weight: Any = None) -> Candidates:
    """The opposite of each edge that has none, with that edge's columns turned round."""
    n, tail, head = arcs = graph.arcs
    # On a million keys, this search takes a tenth of the time of `np.isin`.
    present, opposite = np.append(np.sort(arcs.pair_numbers()), n * n), arcs.reversed().pair_numbers()
    one_way = np.flatnonzero(present[present.searchsorted(opposite)] != opposite)
    # Only these edges need a weight, but a missing column is an error even if there is no such edge.
    weighed = graph.subgraph(one_way) if len(one_way) else graph
    weights = None if weight is None else weights_of(weighed, weight)[: len(one_way)]
    joined = with_edges(graph, np.column_stack([head[one_way], tail[one_way]]))
    turned = turned_round(graph.edge_columns.take(one_way))
    columns = {name: np.ma.concatenate([own, turned[name]]) for name, own in graph.edge_columns.items()}
    return _priced(replace(joined, edge_columns=Columns(columns)), graph.m, weights)


def _all_pairs(graph: Digraph, weight: Any) -> Candidates:
    """Enough for two edges from each vertex to each other. A third would never help."""
    if weight is not None:
        raise GraphError(
            'With "any", each new edge counts 1, so there is no weight to read. '
            "Leave the weight out, or give a table of candidates with their costs."
        )
    if (n := graph.n) > MOST_FOR_ANY:
        raise GraphError(
            f'"any" takes up to {MOST_FOR_ANY} vertices, and this graph has {n:,}. '
            'List the candidates in a table, or use "reverse".'
        )
    copies = np.bincount(graph.arcs.pair_numbers(), minlength=n * n).reshape(n, n) + 2 * np.eye(n, dtype=int)
    ends = np.vstack([np.argwhere(copies < 1), np.argwhere(copies < 2)])
    return Candidates(with_edges(graph, ends), graph.m, are_all_pairs=True)


def _as_graph(given: Any) -> Digraph:
    if isinstance(given, str) and not os.path.exists(given):
        raise GraphError(
            f'The candidates must be "reverse", "any", some edges or a file, and there is no file {given!r}.'
        )
    if isinstance(given, str | os.PathLike):
        return read_graph(given, keep_parallel=True)
    if isinstance(given, list | tuple) and all(
        isinstance(row, list | tuple) and len(row) == 3 and isinstance(row[2], Real) for row in given
    ):
        given = [(tail, head, {"weight": weight}) for tail, head, weight in given]
    return as_digraph(given)


def _listed(graph: Digraph, listed: Digraph, weight: Any) -> Candidates:
    # A file's labels are text, and a table's may be numbers, whichever the graph's are.
    by_text = {str(label): v for v, label in enumerate(graph.labels)}

    def number(label: Label) -> int:
        found = graph.numbers.get(label, by_text.get(str(label)))
        return given_vertex(graph, label) if found is None else found

    used, ends = np.unique(np.concatenate(listed.arcs[1:]), return_inverse=True)
    try:
        numbers = np.array([number(label) for label in listed.labelled(used)], np.int32)
        weights = None if weight is None else weights_of(listed, weight)
    except GraphError as error:
        raise GraphError(f"The candidates cannot be used. {error}") from None
    joined = with_edges(graph, numbers[ends].reshape(2, -1).T)
    filled = {
        name: joined.edge_columns[name][: graph.m].tolist()
        if name in graph.edge_columns
        else [None] * graph.m
        for name in listed.edge_columns
    }
    columns = Columns.from_lists(
        {name: own + listed.edge_columns[name].tolist() for name, own in filled.items()}
    )
    return _priced(
        replace(joined, edge_columns=Columns({**joined.edge_columns, **columns})), graph.m, weights
    )
