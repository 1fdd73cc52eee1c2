"""What a reader returns, and the one way from there to a Digraph: spellings, directions, repeats and loops."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.readings import Options
from twoec.formats.repeats import listed_both_ways, repeated
from twoec.formats.text import limits
from twoec.formats.text.wording import counted
from twoec.graph import Arcs, Columns, Digraph
from twoec.graph.columns import appended
from twoec.kernels import Mask


class Way(IntEnum):
    """One bit for each direction."""

    NEITHER = 0
    FORWARD = 1
    BACK = 2
    BOTH = 3


class RawEdges(NamedTuple):
    """One row for each edge as the file has it, with loops and repeats. An undirected edge is one row."""

    labels: list[str]
    tail: np.ndarray
    head: np.ndarray
    ways: np.ndarray | None = None
    """The `Way` of each row. None if all go forwards."""
    is_declared: bool = False
    """Whether the format declares or delimits its edges, so that each row is an edge of its own."""
    is_saved: bool = False
    """A saved graph or a link comes back as it was, whatever `keep_parallel` and Unicode say."""
    positions: np.ndarray | None = None
    names: list[str] | None = None
    start: int | None = None
    floating: Mask | None = None
    edge_columns: Columns = Columns()
    back_columns: Mapping[str, str] = {}
    """For a column whose value is another column's on the way back, such as `cost`: that other column."""
    marks: Sequence[np.ndarray] = ()
    """Cells that tell rows apart, but are not kept as data, such as row numbers."""
    vertex_columns: Columns = Columns()
    keys: "np.ma.MaskedArray | None" = None
    """The ids that the file gives its edges, or a multigraph's keys."""
    graph_data: Mapping[str, Any] | None = None

    @property
    def arcs(self) -> Arcs:
        return Arcs(len(self.labels), *(np.require(ends, np.int32, "C") for ends in (self.tail, self.head)))

    def with_vertices(self, labels: Iterable[str]) -> "RawEdges":
        """These edges, with a further vertex for each of `labels` that is not among their vertices yet."""
        used = set(self.labels)
        new = [label for label in labels if label not in used]
        columns = self.vertex_columns.take(appended(len(self.labels), len(new)))
        return self._replace(labels=self.labels + new, vertex_columns=columns)

    def undirected(self) -> "RawEdges":
        return self._replace(ways=np.full(len(self.tail), Way.BOTH, np.uint8))


def to_digraph(edges: RawEdges, options: Options, notices: Sequence[str] = ()) -> Digraph:
    if not edges.labels:
        raise GraphError("The file holds no graph. Write one edge a line, such as `a b`.")
    limits.check_vertices(len(edges.labels))
    limits.check_edges(len(edges.tail))
    graph = Digraph(
        edges.labels,
        edges.arcs,
        positions=edges.positions,
        names=edges.names,
        start=edges.start or 0,
        floating=edges.floating,
        edge_columns=edges.edge_columns,
        vertex_columns=edges.vertex_columns,
        edge_keys=edges.keys,
        graph_data=edges.graph_data,
    )
    if not edges.is_saved:
        graph = _with_one_spelling(graph)
    _, tail, head = graph.arcs
    ways = edges.undirected().ways if options.two_way else edges.ways
    is_loop, is_repeat = tail == head, np.zeros(len(tail), np.bool_)
    if options.keep_parallel == "distinct" and not edges.is_declared:
        cells = [*edges.edge_columns.values(), *edges.marks, *([] if ways is None else [ways])]
        is_repeat = repeated(tail, head, cells) & ~is_loop
    repeats, stays = int(np.count_nonzero(is_repeat)), ~(is_loop | is_repeat)
    remarks: list[str] = []
    if ways is not None and (ways != Way.FORWARD).any():
        graph, remarks = _directed(graph, np.where(stays, ways, Way.NEITHER), edges)
    elif not stays.all():
        graph = graph.subgraph(stays)
    if not options.keep_parallel and not edges.is_saved and (is_repeat := repeated(*graph.arcs[1:])).any():
        graph, repeats = graph.subgraph(~is_repeat), int(np.count_nonzero(is_repeat))
    remarks += _dropped(repeats, int(np.count_nonzero(is_loop)))
    # The default start depends on the edges' directions, so it is left open only now.
    return replace(graph, notices=(*notices, *remarks), start=None if edges.start is None else graph.start)


def _with_one_spelling(graph: Digraph) -> Digraph:
    """Unicode can spell é as one character, or as e and an accent. Labels that differ only so are one vertex."""
    if unicodedata.is_normalized("NFC", "\n".join(graph.labels)):
        return graph
    number: dict[str, int] = {}
    merged = np.array(
        [number.setdefault(unicodedata.normalize("NFC", label), len(number)) for label in graph.labels],
        np.int32,
    )
    firsts, spellings = np.unique(merged, return_index=True)[1], np.bincount(merged)
    labels = [label if spellings[v] > 1 else graph.labels[firsts[v]] for label, v in number.items()]
    arcs = Arcs(len(labels), merged[graph.arcs.tail], merged[graph.arcs.head])
    return graph.rebuilt(labels, arcs, firsts, slice(None))


def _directed(graph: Digraph, ways: np.ndarray, edges: RawEdges) -> tuple[Digraph, list[str]]:
    """The edges that the rows stand for, each way back just after its way there; and notices that say so."""
    n, tail, head = graph.arcs
    remarks, is_two_way = [], ways == Way.BOTH
    upwards = _swapped(graph.edge_columns, edges.back_columns, tail > head)
    if not edges.is_declared and (twice := listed_both_ways(tail, head, is_two_way, upwards)).any():
        ways, is_two_way = np.where(twice, Way.FORWARD, ways), is_two_way & ~twice
        remarks.append(
            f"{np.count_nonzero(twice):,} two-way rows already had their opposites, and added no edge."
        )
    if both := int(np.count_nonzero(is_two_way)):
        remarks.append(
            "The graph is undirected, so each edge was read both ways."
            if both == np.count_nonzero(ways)
            else f"{counted(both, 'edge is', 'edges are').capitalize()} undirected, and so read both ways."
        )
    if backwards := int(np.count_nonzero(ways == Way.BACK)):
        remarks.append(f"{counted(backwards, 'edge runs', 'edges run').capitalize()} from target to source.")
    rows, is_back = np.divmod(np.flatnonzero(np.column_stack([ways & Way.FORWARD, ways & Way.BACK])), 2)
    limits.check_edges(len(rows))
    arcs = Arcs(n, np.where(is_back, head[rows], tail[rows]), np.where(is_back, tail[rows], head[rows]))
    graph = graph.rebuilt(graph.labels, arcs, slice(None), rows)
    return replace(graph, edge_columns=_swapped(graph.edge_columns, edges.back_columns, is_back)), remarks


def _swapped(columns: Columns, back_columns: Mapping[str, str], is_back: np.ndarray) -> Columns:
    swapped = {
        name: np.ma.where(is_back, columns[other], columns[name]) for name, other in back_columns.items()
    }
    return Columns({**columns, **swapped})


def _dropped(repeats: int, loops: int) -> list[str]:
    parts = [counted(count, noun) for count, noun in ((repeats, "repeated edge"), (loops, "loop")) if count]
    remedy = " If the repeats are parallel edges, --keep-parallel keeps them." * bool(repeats)
    verb = "was" if repeats + loops == 1 else "were"
    return [f"{' and '.join(parts).capitalize()} {verb} dropped.{remedy}"] if parts else []
