"""A graph's structures as tables. Blocks and components are numbered as the pictures number them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from twoec.graph import Arcs, Digraph, Partition, naming
from twoec.problems.blocks import recorded_ist_b
from twoec.solvers.base import Stage
from twoec.solvers.solution import Solution
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.connectivity import flow_graphs
from twoec.structure.dominators import dominate, dominator_forest, post_dominators, roots_at
from twoec.structure.failures import Failures
from twoec.structure.overview import Structure
from twoec.structure.vertex_blocks import VertexBlocks

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_LETTERS = 46


def _labels(graph: Digraph, vertices: np.ndarray) -> Any:
    """The labels of these vertices, with None for -1.

    The array holds objects, because pandas would otherwise turn 7 and None into 7.0 and NaN.
    """
    import pandas as pd

    labels = [graph.labels[v] if v >= 0 else None for v in vertices.tolist()]
    is_uniform = len(set(map(type, labels))) == 1 and vertices.min() >= 0
    return pd.Series(labels, dtype=None if is_uniform else object)


def _ends(graph: Digraph, edges: np.ndarray | slice, prefix: str = "") -> dict[str, Any]:
    return {
        f"{prefix}source": _labels(graph, graph.arcs.tail[edges]),
        f"{prefix}target": _labels(graph, graph.arcs.head[edges]),
    }


def _frame(columns: dict[str, Any]) -> "DataFrame":
    import pandas as pd

    return pd.DataFrame(columns)


def failure_table(graph: Digraph, found: Failures, of_vertices: bool) -> "DataFrame":
    failed = {"vertex": _labels(graph, found.failed)} if of_vertices else _ends(graph, found.failed)
    return _frame({**failed, "parts": found.parts, "largest": found.largest, "pairs_lost": found.pairs_lost})


def titles_of(graph: Digraph, items: np.ndarray, of_vertices: bool) -> dict[str, list[str]]:
    """Columns that say what people call these vertices or edges. A graph without streets has none."""
    streets, junctions = naming.edge_titles(graph), naming.vertex_titles(graph)
    if streets is None or junctions is None:
        return {}
    if of_vertices:
        return {"junction": [junctions[v] for v in items.tolist()]}
    ends = {"from": graph.arcs.tail[items], "to": graph.arcs.head[items]}
    on = [streets[e] for e in items.tolist()]
    return {"street": on} | {
        word: [
            naming.title_along(graph, v, street) if street else junctions[v]
            for v, street in zip(vertices.tolist(), on, strict=True)
        ]
        for word, vertices in ends.items()
    }


def _shortened(names: list[str], joint: str) -> str:
    """The names of a chain, without the middle ones if a cell has no room for them. Its row opens into all of them."""
    whole = joint.join(names)
    return whole if len(whole) <= _MOST_LETTERS or len(names) < 3 else joint.join([names[0], "…", names[-1]])


def chain_table(graph: Digraph, found: Failures, chains: list[list[int]]) -> "DataFrame":
    """The ranking of edges as it is shown, with one row for each chain of strong bridges."""
    tail, head = graph.arcs.tail[found.failed].tolist(), graph.arcs.head[found.failed].tolist()

    def route(chain: list[int]) -> str:
        stops = [graph.name(v) for v in (tail[chain[0]], *(head[place] for place in chain))]
        is_two_way = len(chain) == 2 and tail[chain[0]] == head[chain[1]]
        return " ⇄ ".join(stops[:2]) if is_two_way else _shortened(stops, " → ")

    first = np.array([chain[0] for chain in chains], int)
    columns: dict[str, Any] = {"rank": np.arange(1, len(chains) + 1)}
    if titles := titles_of(graph, found.failed, of_vertices=False):
        # A chain that comes back to its start is told by its first edge, as its two ends would be the same.
        last = [chain[0] if tail[chain[0]] == head[chain[-1]] else chain[-1] for chain in chains]
        columns |= {
            "street": [
                _shortened([*dict.fromkeys(filter(None, (titles["street"][place] for place in chain)))], ", ")
                or "(no name)"
                for chain in chains
            ],
            "from": [titles["from"][place] for place in first.tolist()],
            "to": [titles["to"][place] for place in last],
        }
    routes = {"ids" if titles else "edge": list(map(route, chains))}
    damage = {name: getattr(found, name)[first] for name in ("pairs_lost", "parts", "largest")}
    return _frame(columns | {"edges": np.array(list(map(len, chains)), int)} | routes | damage)


def _numbered(classes: Partition) -> np.ndarray:
    place = np.empty(classes.limit, np.int64)
    place[np.lexsort((classes.leaders(), -classes.sizes()))] = np.arange(1, classes.limit + 1)
    return place[classes.of]


def vertex_table(graph: Digraph, structure: Structure) -> "DataFrame":
    vertices, start = np.arange(graph.n), roots_at(graph.start)[: graph.n]
    ahead, back = (dominator_forest(arcs, start) for arcs in (graph.arcs, graph.arcs.reversed()))
    after = {}
    if len(sinks := graph.arcs.sinks()):
        idom = post_dominators(graph.arcs, sinks).idom[: graph.n]
        # An added exit has no label.
        after["post_dominator"] = _labels(graph, np.where(idom < graph.n, idom, -1))
    tree = canonical_decomposition(ahead).tree
    memberships = structure.vertex_blocks.numbers_of(vertices).values()
    return _frame(
        {
            "vertex": _labels(graph, vertices),
            "strongly_connected_component": _numbered(structure.strong_components),
            "block": _numbered(structure.blocks),
            "component": _numbered(structure.components),
            "dominator": _labels(graph, ahead.idom),
            "reverse_dominator": _labels(graph, back.idom),
            "tree": _labels(graph, tree),
            "marked": tree == vertices,
            "boundary": np.isin(vertices, graph.arcs.tail[ahead.bridges()]),
            "articulation_point": np.isin(vertices, structure.vertex_failures.failed),
            "vertex_blocks": np.array(["+".join(map(str, each)) for each in memberships], object),
            **after,
        }
    )


def vertex_block_table(graph: Digraph, blocks: VertexBlocks) -> tuple["DataFrame", np.ndarray]:
    """A row for each vertex of each vertex block, so a shared vertex has several; and the vertex of each row."""
    groups = blocks.groups()
    sizes, members = np.array(list(map(len, groups)), int), np.concatenate([*groups, np.zeros(0, int)])
    columns = {
        "vertex_block": np.repeat(np.arange(1, len(groups) + 1), sizes),
        "size": np.repeat(sizes, sizes),
        "vertex": _labels(graph, members),
        "shared": blocks.memberships()[members] > 1,
    }
    return _frame(columns), members


def edge_table(graph: Digraph, solutions: Sequence[Solution] = ()) -> "DataFrame":
    """Each solver has a column that says whether it keeps the edge, and one with the stage that added it."""
    # Each strongly connected component is searched from the start if it holds that, or else from its first vertex.
    out, into, roots, components = flow_graphs(graph.arcs)
    if graph.n:
        roots[components.of[graph.start]] = graph.start
    ways = np.zeros(graph.m, np.int64)
    for way, dominators in enumerate((dominate(out, into, roots), dominate(into, out, roots)), 1):
        ways[dominators.bridges()] += way
    columns = {
        **_ends(graph, slice(None)),
        "strong_bridge": ways > 0,
        "direction": np.array(["", "forward", "reverse", "both"], object)[ways],
    }
    stages = np.array(["", *(stage.name.lower().replace("_", " ") for stage in list(Stage)[1:])], object)
    for solution in solutions:
        columns |= {solution.algorithm: solution.kept, f"{solution.algorithm} stage": stages[solution.stage]}
    return _frame(columns)


class AuxiliaryEdges(NamedTuple):
    """Every edge of one level's auxiliary graphs, with roots and ends given as vertices of G."""

    root: np.ndarray
    second_root: np.ndarray
    """-1 at the first level."""
    ends: Arcs
    is_starred: np.ndarray
    """Whether the tail, and the head, is auxiliary."""
    origin: np.ndarray


def auxiliary_edges(graph: Digraph) -> list[AuxiliaryEdges]:
    """The edges of both levels of auxiliary graphs. Those of the second level point against G's."""
    trace = recorded_ist_b(graph.arcs, graph.start).trace
    first, second = trace.first, trace.second

    def ends(arcs: Arcs, named_after: np.ndarray) -> tuple[Arcs, np.ndarray]:
        return arcs.contracted(Partition(named_after, graph.n)), np.array(arcs[1:]) >= graph.n

    name, owner = first.named_after, second.owner[second.arcs.tail]
    first_roots = first.owner[first.arcs.tail], np.full(first.arcs.m, -1)
    second_ends = ends(second.arcs, name[second.named_after])
    return [
        AuxiliaryEdges(*first_roots, *ends(first.arcs, name), first.source),
        AuxiliaryEdges(first.owner[owner], name[owner], *second_ends, first.source[second.source]),
    ]


def auxiliary_table(
    graph: Digraph, edges: AuxiliaryEdges, rows: np.ndarray | slice = slice(None)
) -> "DataFrame":
    tail, head, origin = edges.ends.tail[rows], edges.ends.head[rows], edges.origin[rows]
    is_second = edges.second_root[rows] >= 0
    return _frame(
        {
            "level": 1 + is_second,
            "root": _labels(graph, edges.root[rows]),
            "second_root": _labels(graph, edges.second_root[rows]),
            "source": _labels(graph, tail),
            "target": _labels(graph, head),
            "source_is_auxiliary": edges.is_starred[0][rows],
            "target_is_auxiliary": edges.is_starred[1][rows],
            "shortcut": (np.where(is_second, head, tail) != graph.arcs.tail[origin])
            | (np.where(is_second, tail, head) != graph.arcs.head[origin]),
            **_ends(graph, origin, "original_"),
        }
    )


def auxiliary_graph(graph: Digraph, edges: AuxiliaryEdges, rows: np.ndarray) -> Digraph:
    """One auxiliary graph as a Digraph. An auxiliary vertex's label gets enough stars to make it unique."""
    ends = np.column_stack([edges.ends.tail[rows], edges.ends.head[rows]])
    starred = set(ends[edges.is_starred[:, rows].T].tolist())
    root = int(edges.second_root[rows[0]] if edges.second_root[rows[0]] >= 0 else edges.root[rows[0]])
    vertices = list(dict.fromkeys([root, *np.unique(ends).tolist()]))
    taken, labels = {str(graph.labels[v]) for v in vertices if v not in starred}, {}
    for v in vertices:
        labels[v] = str(graph.labels[v]) + "*" * (v in starred)
        while v in starred and labels[v] in taken:
            labels[v] += "*"
        taken.add(labels[v])
    made = Digraph.from_edges([(labels[u], labels[v]) for u, v in ends.tolist()], labels.values())
    names = graph.names and [graph.name(v) + "*" * (v in starred) for v in vertices]
    return Digraph(made.labels, made.arcs, names=names)
