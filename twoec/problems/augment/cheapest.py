"""The cheapest candidates that do all that every candidate together could do.

That is problem B on the graph with its candidates, where the graph's own edges are kept and cost nothing.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Digraph, Partition
from twoec.problems.augment.candidates import Candidates
from twoec.problems.augment.splitting import fewest_pairs
from twoec.problems.registry import SOLVERS
from twoec.solvers.base import Control, Options
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Task
from twoec.stopping import Stopped, watching
from twoec.structure.connectivity import condense
from twoec.structure.paths import split

EXACT = SOLVERS["exact-b"]


class Chosen(NamedTuple):
    edges: np.ndarray
    """Their numbers in the graph with its candidates."""
    bound: float | None
    """No valid choice costs less. None if this one is proven to be the cheapest."""
    stopped_early: bool = False


def for_blocks(candidates: Candidates, own_blocks: Partition, control: Control) -> Chosen:
    """The same strongly connected components and blocks as with every candidate."""
    arcs, own = candidates.graph.arcs, candidates.own
    if candidates.are_all_pairs:
        return _among_all_pairs(arcs, own, control)
    # A cut that splits one of the graph's own blocks already has two edges, so each block can be one vertex.
    small, source, _ = condense(arcs, own_blocks)
    return _solved(candidates, small, source, control)


def for_reach(candidates: Candidates, control: Control) -> Chosen:
    """The same strongly connected components as with every candidate, whatever the blocks."""
    arcs = candidates.graph.arcs
    small, source, _ = condense(arcs, arcs.only(slice(candidates.own)).strong_components())
    # Each vertex becomes an edge from its way in to its way out. No two vertices then share a block.
    return _solved(candidates, split(small), np.append(source, np.full(small.n, -1)), control)


def _solved(candidates: Candidates, arcs: Arcs, source: np.ndarray, control: Control) -> Chosen:
    """`source` has the edge behind each of `arcs`, or -1 for a further one that is kept and free."""
    inner = arcs.within(arcs.strong_components())
    arcs, source = arcs.only(inner), source[inner]
    is_own = source < candidates.own
    if is_own.all():
        return Chosen(source[:0], None)
    weights = None if candidates.weights is None else np.where(is_own, 0, candidates.weights[source])
    task = Task(arcs, EXACT.goal, weights, is_own, each_scc=True)
    graph, options = Digraph(range(arcs.n), arcs), Options(control=control)
    found = run_solver(graph, EXACT, options, time_limit=control.seconds_left(), task=task)
    bound = found.lower_bound - task.weight_of(is_own)
    return Chosen(source[found.kept & ~is_own], None if found.optimal else bound, found.stopped_early)


def _among_all_pairs(arcs: Arcs, own: int, control: Control) -> Chosen:
    try:
        with watching(control.should_stop):
            pairs = fewest_pairs(arcs.only(slice(own)))
        is_stopped = False
    except Stopped:
        # A ring in both directions makes any graph 2-edge-connected. Those of its edges that exist are not added.
        ring = [(v, (v + 1) % arcs.n) for v in range(arcs.n)]
        pairs, is_stopped = ring + [(v, u) for u, v in ring], True
        for pair in zip(arcs.tail[:own].tolist(), arcs.head[:own].tolist(), strict=True):
            if pair in pairs:
                pairs.remove(pair)
    is_unused, edges = np.arange(arcs.m) >= own, []
    for u, v in pairs:
        edges.append((is_unused & (arcs.tail == u) & (arcs.head == v)).argmax())
        is_unused[edges[-1]] = False
    return Chosen(np.array(edges, np.intp), 0 if is_stopped else None, is_stopped)
