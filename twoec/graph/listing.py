"""Which of a graph's edges a list means, such as an answer or the edges to keep.

Two ends name an edge, unless it has parallel copies. Then a row's cells choose among those, in the columns that
the list shares with the graph and in which the copies differ. A multigraph's key counts as the column "key".
"""

import re
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from twoec.graph.columns import column_of
from twoec.graph.digraph import Digraph, Pair, as_digraph
from twoec.kernels import Mask

Column: TypeAlias = "np.ma.MaskedArray"
Cells = dict[str, Hashable]
"""An edge's values by column, as `_comparable` gives them."""

_NUMBER = re.compile(r"[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
_WORDS = {"true": 1, "false": 0} | dict.fromkeys(("", "nan", "none", "<na>", "nat"))
_UNNAMED = re.compile(r"weight|column\d+")
"""What the readers call a column that has no name in its file."""
_ENOUGH_GROUPS = 1000
"""To tell by their values which column an unnamed one is."""


class Group(NamedTuple):
    """The graph's edges and the list's rows that have the same two ends."""

    copies: list[int]
    rows: list[int]


class Unmatched(NamedTuple):
    """A row of the list that got no edge."""

    row: int
    pair: Pair
    why: Literal["no edge", "no copy", "too often"]
    cells: str = ""
    """For "no copy": what the row asks for, such as "length 250"."""


class _Course(tuple[Hashable, ...]):
    """The numbers of a line on a map."""


def as_listing(edges: Any, graph: Digraph) -> Digraph:
    """Edges of `graph`, given as pairs, as any kind of graph or table, or as a multigraph's (tail, head, key)."""
    if isinstance(edges, Digraph) or isinstance(getattr(edges, "subgraph", None), Digraph):
        return as_digraph(edges)
    if isinstance(edges, set | Iterator):
        edges = list(edges)
    if graph.edge_keys is not None and isinstance(edges, list | tuple) and all(map(_ends_in_key, edges)):
        keys = column_of([edge[2] for edge in edges])
        return replace(Digraph.from_edges([edge[:2] for edge in edges]), edge_keys=keys)
    return Digraph.from_edges(edges)


def _ends_in_key(edge: Any) -> bool:
    return isinstance(edge, tuple) and len(edge) == 3 and isinstance(edge[2], Hashable)


def listed_edges(graph: Digraph, listing: Digraph, preference: np.ndarray) -> tuple[Mask, list[Unmatched]]:
    """The edges that `listing` names, a different one for each row; and the rows that got none, in their order.

    `preference` has all the graph's edges. Of the copies that fit a row, the one that comes first there is taken.
    """
    vertex = np.array([graph.numbers.get(label, graph.n) for label in listing.labels], np.int64)
    ends = graph.arcs.tail.astype(np.int64) * (graph.n + 1) + graph.arcs.head
    asked = vertex[listing.arcs.tail] * (graph.n + 1) + vertex[listing.arcs.head]
    # Most rows are alone in naming an edge that has no copy. The first rows stay, for `_source_of` to look at.
    distinct, numbered = np.unique(np.append(ends, asked), return_inverse=True)
    ends, asked = numbered[: graph.m], numbered[graph.m :]
    is_plain = (np.bincount(ends, minlength=len(distinct)) == 1) & (
        np.bincount(asked, minlength=len(distinct)) == 1
    )
    is_plain[asked[:_ENOUGH_GROUPS]] = False
    is_open = np.isin(ends, asked[~is_plain[asked]], kind="table")
    copies_of = _by_pair(ends, preference[is_open[preference]])
    rows_of = _by_pair(asked, np.flatnonzero(~is_plain[asked]))
    groups = [Group(copies_of.get(each, []), rows) for each, rows in rows_of.items()]
    own, given = _shared_cells(graph, listing, groups)

    is_listed, unmatched = is_plain[ends], []
    for copies, rows in groups:
        edge_of, misfits = dict(zip(rows, copies, strict=False)), dict[int, Cells]()
        if len(copies) > 1 and given:
            edge_of, misfits = _choose({e: own[e] for e in copies}, {row: given[row] for row in rows})
        for row in rows:
            if row in edge_of:
                is_listed[edge_of[row]] = True
                continue
            (pair,) = listing.pairs(slice(row, row + 1))
            cells = " and ".join(f"{name} {value!r}" for name, value in misfits.get(row, {}).items())
            why: Any = "no copy" if cells else "too often" if copies else "no edge"
            unmatched.append(Unmatched(row, pair, why, cells))
    return is_listed, sorted(unmatched)


def _by_pair(pair: np.ndarray, order: np.ndarray) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for edge, own in zip(order.tolist(), pair[order].tolist(), strict=True):
        groups[own].append(edge)
    return groups


def _shared_cells(
    graph: Digraph, listing: Digraph, groups: list[Group]
) -> tuple[dict[int, Cells], dict[int, Cells]]:
    """The cells of the parallel copies, and of the rows that name them, under the graph's names for the columns."""
    ours, theirs = _columns(graph), _columns(listing)
    parallel = [group for group in groups if len(group.copies) > 1]
    if not (ours and theirs and parallel):
        return {}, {}
    spelt = {_plain(name): name for name in ours}
    shared = {spelt[_plain(name)]: column for name, column in theirs.items() if _plain(name) in spelt}
    for name, column in theirs.items():
        if _plain(name) not in spelt and _UNNAMED.fullmatch(_plain(name)):
            unused = {each: own for each, own in graph.edge_columns.items() if each not in shared}
            source = _source_of(column, unused, groups[:_ENOUGH_GROUPS] + parallel[:_ENOUGH_GROUPS])
            if source is not None:
                shared[source] = column
    edges = [e for group in parallel for e in group.copies]
    rows = [row for group in parallel for row in group.rows]
    return _cells({name: ours[name] for name in shared}, edges), _cells(shared, rows)


def _source_of(column: Column, among: Mapping[str, Column], groups: Sequence[Group]) -> str | None:
    """The graph's column that a list's unnamed one was made from, as far as their values tell."""
    given = _cells({"": column}, [row for group in groups for row in group.rows])
    own = _cells(among, [e for group in groups for e in group.copies])
    fits: Counter[str] = Counter()
    for copies, rows in groups:
        for name in among:
            held = {own[e][name] for e in copies} - {None}
            fits[name] += sum(given[row][""] in held for row in rows)
    if fits.total():
        return fits.most_common(1)[0][0]
    # A number that fits nothing must be refused, unless it is the 1 that an adjacency matrix has for any edge.
    if column.dtype.kind in "if" and (column != 1).any():
        return next((name for name in among if among[name].dtype.kind in "if"), None)
    return None


def _columns(graph: Digraph) -> dict[str, Column]:
    return {**({} if graph.edge_keys is None else {"key": graph.edge_keys}), **graph.edge_columns}


def _plain(name: Any) -> str:
    """Formats differ in what a name may hold, and a table marks a column whose name it needed itself."""
    return re.sub(r" \(file\)$|[\W_]", "", str(name).casefold())


def _cells(columns: Mapping[str, Column], edges: list[int]) -> dict[int, Cells]:
    cells: dict[int, Cells] = {e: {} for e in edges}
    for name, column in columns.items():
        for e, value in zip(edges, column[np.array(edges, np.intp)].tolist(), strict=True):
            cells[e][name] = _comparable(value)
    return cells


def _comparable(value: Any) -> Hashable:
    """The same for a value and for whatever a file makes of it: 2, 2.0 and "2", or a list and its text.

    None stands for every kind of blank.
    """
    text = unicodedata.normalize("NFC", " ".join(str(value).split()))
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _NUMBER.fullmatch(text):
        # A spreadsheet keeps 15 digits, but a long whole number is an id.
        return int(text) if text.isdigit() and len(text) < 100 else float(f"{float(text):.15g}")
    if text.startswith(("[", "(", "{")):
        return tuple(map(_comparable, re.findall(r"[^\s,:'\"()\[\]{}]+", text)))
    if "LINESTRING" in text[:40].upper():
        return _Course(map(float, _NUMBER.findall(text)))
    return text


def _choose(copies: dict[int, Cells], rows: dict[int, Cells]) -> tuple[dict[int, int], dict[int, Cells]]:
    """A copy for each row that can have one; and the cells of the rows that fit no copy at all."""
    first = next(iter(copies.values()))
    telling = [name for name in first if any(cells[name] != first[name] for cells in copies.values())]
    whole = {row: {name: cells[name] for name in telling} for row, cells in rows.items()}
    binding = {row: _binding(cells, len(rows)) for row, cells in whole.items()}
    # Rows that agree with a copy in every cell choose first. The rest follow, those that say most ahead.
    turns = [*whole.items(), *sorted(binding.items(), key=lambda turn: -len(turn[1]))]
    fitting: dict[tuple[str, ...], dict[tuple[Hashable, ...], deque[int]]] = {}
    chosen: dict[int, int] = {}
    taken: set[int] = set()
    for row, cells in turns:
        if (names := tuple(cells)) not in fitting:
            fitting[names] = {}
            for e, own in copies.items():
                fitting[names].setdefault(tuple(own[name] for name in names), deque()).append(e)
        waiting = fitting[names].get(tuple(cells.values()))
        while waiting and row not in chosen:
            if (e := waiting.popleft()) not in taken:
                chosen[row] = e
                taken.add(e)
    return chosen, {
        row: cells for row, cells in binding.items() if tuple(cells.values()) not in fitting[tuple(cells)]
    }


def _binding(cells: Cells, listed: int) -> Cells:
    """The cells that a copy must agree with. The others only choose among the copies that do.

    A blank may mean that the user did not say. A map's writer turns a course round, or draws a missing one.
    And networkx gives the `listed` copies of an edge the keys 0, 1 and so on, if they come without any.
    """
    return {
        name: value
        for name, value in cells.items()
        if not (value is None or isinstance(value, _Course) or (name == "key" and value in range(listed)))
    }
