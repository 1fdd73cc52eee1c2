"""The graph as an edge list that the user can type in, and the graph that a changed list stands for."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats import graph_bytes, read_bytes
from twoec.formats.readings import AmbiguousFile
from twoec.formats.text.wording import excerpt, listed
from twoec.graph import Columns, Digraph, Label
from twoec.graph.changes import matched
from twoec.graph.columns import appended
from twoec.render.layout import fill_gaps

_WORD = r"""(?:"(?:[^"\n]|"")*"|[^\s"<>,;#-][^\s<>,;]*(?<!:))"""
_PAIR_LINE = re.compile(rf"^[ \t]*{_WORD}[ \t]+{_WORD}[ \t]*$", re.MULTILINE)
_WEIGHTED_LINE = re.compile(rf"^[ \t]*{_WORD}[ \t]+{_WORD}[ \t]+-?\.?\d[\d.e+-]*[ \t]*$", re.MULTILINE)
_OTHER_LINE = re.compile(rf"^[ \t]*(?:{_WORD}[ \t]+){{2}}\S|[:>]\s", re.MULTILINE)


class Typing(NamedTuple):
    text: str
    since: Digraph
    """The graph whose edge list the user began from. The canvas may have changed the graph in the meantime."""


class Retyped(NamedTuple):
    graph: Digraph
    is_another: bool
    """Most of the edges are gone, so this is a new drawing and not an edit."""
    notices: tuple[str, ...]


def edge_list(graph: Digraph) -> str:
    """With the names that the picture shows, where they tell the vertices apart."""
    names = [graph.to_type(v) for v in range(graph.n)]
    shown = replace(graph, labels=names) if len(set(names)) == graph.n else graph
    lines = graph_bytes(shown, "edgelist").decode().split("\n") if graph.n else []
    if _shows_weights(graph):
        first = int(lines[0].startswith("#"))
        for line, weight in enumerate(graph.edge_columns["weight"].tolist(), first):
            lines[line] += "" if weight is None else f" {weight!r}".removesuffix(".0")
    return "\n".join(lines)


def _shows_weights(graph: Digraph) -> bool:
    return (
        bool(graph.m) and "weight" in graph.edge_columns and graph.edge_columns["weight"].dtype.kind in "if"
    )


def _read(text: str) -> Digraph:
    """A number after an edge is its weight, even if the user has yet to give the other edges theirs."""
    if not text.strip():
        return Digraph.from_edges([])
    data = text.encode(errors="replace")
    if not _WEIGHTED_LINE.search(text) or _OTHER_LINE.search(_WEIGHTED_LINE.sub("", text)):
        try:
            return read_bytes(data, keep_parallel=True)
        except AmbiguousFile:
            return read_bytes(data, keep_parallel=True, format="edgelist")
    data = _PAIR_LINE.sub(r"\g<0> NA", text).encode(errors="replace")
    graph = read_bytes(data, keep_parallel=True, format="edgelist", columns=(0, 1), header=False)
    return replace(graph, notices=tuple(each for each in graph.notices if "'weight'" not in each))


def retyped(current: Digraph, typing: Typing) -> Retyped:
    """Raises GraphError if the text is no edge list."""
    typed = _read(typing.text)
    notices = typed.notices
    typed = _with_changes(_relabelled(typed, typing.since), typing.since, current)
    vertex_origins, edge_origins = matched(current, typed)
    if not (vertex_origins >= 0).any():
        return Retyped(replace(typed, notices=()), bool(current.n), notices)
    graph = current.rebuilt(typed.labels, typed.arcs, vertex_origins, edge_origins)
    # The list shows the weights, so a weight that is no longer in it was deleted on purpose.
    unlisted = {
        name: each
        for name, each in graph.edge_columns.items()
        if name != "weight" or not _shows_weights(typing.since)
    }
    graph = replace(graph, notices=(), edge_columns=_overlaid(Columns(unlisted), typed.edge_columns))
    is_another = 2 * int(np.count_nonzero(edge_origins >= 0)) < current.m
    return Retyped(_placed(graph, vertex_origins < 0), is_another, notices)


def _relabelled(typed: Digraph, shown: Digraph) -> Digraph:
    """With the label of the vertex that each word means. A word may be a vertex's name or its label."""
    if not shown.names:
        return typed
    is_listed_by_name = len({shown.to_type(v) for v in range(shown.n)}) == shown.n

    def label_of(word: str) -> Label:
        bearers = [label for label, name in zip(shown.labels, shown.names or (), strict=True) if name == word]
        if word in shown.numbers and (len(bearers) != 1 or not is_listed_by_name):
            return word
        if len(bearers) > 1:
            raise GraphError(
                f"Several vertices are called {excerpt(word)}. Type one's id: {listed(bearers)}."
            )
        return bearers[0] if bearers else word

    label = {word: label_of(word) for word in typed.labels}
    graph = Digraph.from_edges([(label[u], label[v]) for u, v in typed.edges], label.values())
    return replace(graph, edge_columns=typed.edge_columns).subgraph(graph.arcs.tail != graph.arcs.head)


def _with_changes(typed: Digraph, since: Digraph, current: Digraph) -> Digraph:
    """The typed graph, with the edges and vertices that the canvas has added or removed since the typing began."""
    before, now = Counter(since.edges), Counter(current.edges)
    if before == now and since.vertices == current.vertices:
        return typed
    removed, kept = before - now, []
    for e, pair in enumerate(typed.edges):
        removed[pair] -= 1
        kept += [e] * (removed[pair] < 0)
    added = list(((now - before) - (Counter(typed.edges) - before)).elements())
    vertices = [label for label in typed.labels if label in current.numbers or label not in since.numbers]
    vertices += [label for label in current.labels if label not in since.numbers]
    graph = Digraph.from_edges(typed.pairs(np.array(kept, int)) + added, vertices)
    columns = typed.edge_columns.take(np.array(kept, int)).take(appended(len(kept), len(added)))
    return replace(graph, edge_columns=columns)


def _overlaid(old: Columns, typed: Columns) -> Columns:
    """A value that is typed after an edge replaces the one that the edge had."""
    merged = {name: column.tolist() for name, column in typed.items()}
    for name in merged.keys() & old.keys():
        merged[name] = [
            was if new is None else new for was, new in zip(old[name].tolist(), merged[name], strict=True)
        ]
    return Columns({**old, **Columns.from_lists(merged)})


def _placed(graph: Digraph, is_new: np.ndarray) -> Digraph:
    """New vertices go near their neighbours. If most are new, the whole graph is left to be laid out afresh."""
    if graph.positions is None or 2 * np.count_nonzero(is_new) > graph.n:
        return replace(graph, positions=None, floating=None)
    floating = None if graph.floating is None else graph.floating | is_new & graph.floating.any()
    return replace(graph, positions=fill_gaps(graph.arcs, graph.positions), floating=floating)
