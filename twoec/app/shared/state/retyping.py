"""The graph as an edge list that the user can type in, and the patch that a changed list stands for."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from twoec.app.shared.state.patches import patched
from twoec.app.shared.state.version import DRAWING, Ids, Version, new_id, new_ids
from twoec.drawing.render.payload import Json
from twoec.errors import GraphError
from twoec.formats import read_bytes
from twoec.formats.readings import AmbiguousFile
from twoec.formats.repeats import repeated
from twoec.formats.tables.freeform import coded, word_for
from twoec.formats.text.wording import excerpt, listed
from twoec.graph import Columns, Digraph, naming
from twoec.graph.earth import geometry_column

_Line = tuple[int, int, tuple[tuple[str, str], ...]]
"""The ids of an edge's ends, and its cells."""


class Listing(NamedTuple):
    """An edge list as a graph: its labels are the words of the list, and its columns the cells that it shows."""

    graph: Digraph
    ids: Ids

    @property
    def text(self) -> str:
        words, (n, tail, head) = list(map(word_for, self.graph.labels)), self.graph.arcs
        lines = []
        for u, v, cells in zip(tail, head, self.graph.edge_columns.records(len(tail)), strict=True):
            weight = f" {cells.pop('weight')}" if "weight" in cells else ""
            data = " ".join(
                f"{name if name.isalnum() else repr(name)}={value!r}" for name, value in cells.items()
            )
            lines.append(f"{words[u]} {words[v]}{weight}" + f" [{data}]" * bool(data))
        lines += [words[v] for v in np.setdiff1d(np.arange(n), [tail, head])]
        return "".join(f"{line}\n" for line in lines)


def listing_of(version: Version) -> Listing:
    """The listing uses the names that the picture shows. Parallel edges show the columns that tell them apart."""
    graph, (_, tail, head) = version.graph, version.graph.arcs
    words = [naming.vertex_to_type(graph, v) for v in range(graph.n)]
    columns, shown = graph.edge_columns, {}
    if "weight" in columns and columns["weight"].dtype.kind in "if":
        shown["weight"] = columns["weight"]
    pairs = tail.astype(np.int64) * graph.n + head
    is_single = ~np.isin(pairs, pairs[repeated(tail, head)])
    for name in sorted(
        columns.keys() - {"weight", geometry_column(columns)}, key=lambda name: (name != "name", name)
    ):
        if (
            repeated(tail, head, [*shown.values(), columns[name]]).sum()
            < repeated(tail, head, shown.values()).sum()
        ):
            shown[name] = np.ma.masked_where(is_single, columns[name])
    texts = {
        name: [each if each is None else _cell(each) for each in column.tolist()]
        for name, column in shown.items()
    }
    labels = words if len(set(words)) == graph.n else list(map(str, graph.labels))
    return Listing(Digraph(labels, graph.arcs, edge_columns=Columns.from_lists(texts)), version.ids)


def _cell(value: Any) -> str:
    return re.sub(r"[\s\[\]{}#%]+", " ", str(value)).strip().removesuffix(".0")


def retyped(current: Version, since: Listing, text: str) -> tuple[Version, Listing]:
    """What the user changed `since` that list, done to the current version. Raises GraphError for what is no list."""
    typed = _read(text, since)
    old_words = dict(zip(since.graph.labels, since.ids.vertices.tolist(), strict=True))
    known = {word: key for word in typed.labels if (key := old_words.get(word) or _meant(current, word))}
    named = _renamed(since.graph, typed, old_words, known) if known else {}
    fresh = dict(zip(typed.labels, new_ids(typed.n).tolist(), strict=True))
    vertex_ids = np.array(
        [known.get(word) or named.get(word) or fresh[word] for word in typed.labels], np.int64
    )
    before, now = _lines(since.graph, since.ids.vertices), _lines(typed, vertex_ids)
    origins, ids = _origins(before, now), Ids(vertex_ids, new_ids(typed.m))
    ids.edges[origins >= 0] = since.ids.edges[origins[origins >= 0]]
    if not known:
        drawing = Version(replace(typed, notices=()), DRAWING, ids=ids)
        return drawing if typed.n or since.graph.n else current, Listing(typed, ids)
    patch: Json = {"gone": np.setdiff1d(np.concatenate(since.ids), np.concatenate(ids)).tolist(), "edges": []}
    patch["vertices"] = [
        {"id": key, "isNew": word not in named, "name": word}
        for word, key in zip(typed.labels, vertex_ids.tolist(), strict=True)
        if word not in known
    ]
    for key, origin, (tail, head, cells) in zip(ids.edges.tolist(), origins, now, strict=True):
        *was, old_cells = before[origin] if origin >= 0 else (None, None, ())
        # A cell that the list showed, and shows no longer, was deleted on purpose.
        changed = {name: "" for name, _ in old_cells if name == "weight"} | dict(cells)
        changed = {name: cell for name, cell in changed.items() if (name, cell) not in old_cells}
        ends = {} if was == [tail, head] else {"tail": tail, "head": head}
        patch["edges"].append({"id": key, "isNew": origin < 0, "cells": changed, **ends})
    version = patched(current, patch | {"order": ids.edges.tolist()})
    # With most of the edges gone, it is another drawing.
    if 2 * np.count_nonzero(origins >= 0) < since.graph.m:
        version = replace(version, title=DRAWING, file=None, record_id=new_id(), is_edited=False)
    return version, Listing(typed, ids)


def _read(text: str, since: Listing) -> Digraph:
    """A text that shares a line with `since` is read as an edge list. Any other may be in any format."""
    read = partial(read_bytes, text.encode(errors="replace"), keep_parallel=True, encoding="utf-8")
    if not any(map(coded, text.splitlines())):
        return Digraph.from_edges([])
    if set(since.text.splitlines()).isdisjoint(text.splitlines()):
        with suppress(AmbiguousFile):
            return read()
    return read(format="edgelist", header=False)


def _meant(current: Version, word: str) -> int | None:
    """The id of the vertex that a word stands for, though the list did not show it so: by its label or its title."""
    graph = current.graph
    with suppress(GraphError):
        return int(current.ids.vertices[naming.typed_vertex(graph, word)])
    if bearers := [str(graph.labels[v]) for v, name in enumerate(graph.names or ()) if name == word]:
        raise GraphError(f"Several vertices are called {excerpt(word)}. Type one's id: {listed(bearers)}.")
    return None


def _renamed(
    before: Digraph, typed: Digraph, old_words: dict[str, int], known: dict[str, int]
) -> dict[str, int]:
    """The ids of the new words that have taken over all the lines of a word that is gone."""

    def lines_of(graph: Digraph, ids: dict[str, int]) -> dict[str, Counter[tuple[int, int | None]]]:
        stays = set(known.values())
        found = {
            word: Counter[tuple[int, int | None]]() for word in graph.labels if ids.get(word) not in stays
        }
        for ends in graph.edges:
            for side, (word, other) in enumerate((ends, ends[::-1])):
                if word in found:
                    found[word][side, None if other in found else ids[other]] += 1
        return found

    new, named = lines_of(typed, known), {}
    for gone, lines in lines_of(before, old_words).items():
        if word := next(
            (word for word in new if lines <= new[word] and bool(lines) == bool(new[word])), None
        ):
            named[word] = old_words[gone]
            del new[word]
    return named


def _lines(graph: Digraph, vertex_ids: np.ndarray) -> list[_Line]:
    cells = (
        tuple(sorted((name, _cell(value)) for name, value in row.items()))
        for row in graph.edge_columns.records(graph.m)
    )
    return list(zip(*(vertex_ids[ends].tolist() for ends in graph.arcs[1:]), cells, strict=True))


def _origins(before: list[_Line], now: list[_Line]) -> np.ndarray:
    """For each line, the old one that it is, or -1: the same, or else with other cells, or else turned round."""
    origins, unused = np.full(len(now), -1), dict(enumerate(before))
    for length, is_turned in ((3, False), (2, False), (3, True), (2, True)):
        waiting = defaultdict(list)
        for origin, (tail, head, cells) in reversed(unused.items()):
            waiting[((head, tail, cells) if is_turned else (tail, head, cells))[:length]].append(origin)
        for e in np.flatnonzero(origins < 0):
            if waiting[now[e][:length]]:
                origins[e] = waiting[now[e][:length]].pop()
                del unused[origins[e]]
    return origins
