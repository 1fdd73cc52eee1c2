"""Finding what makes a good lesson: the start that shows the most, and fresh graphs to practise on."""

import functools
import string
from dataclasses import replace

import numpy as np

from twoec.graph import Arcs, Digraph
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options, Stage
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.task import Task
from twoec.structure.connectivity import blocks

_MOST_TRIED = 40
_PRACTICE_VERTICES = 8


def interest(arcs: Arcs, start: int) -> int:
    """How many of the lesson's ideas have an example from this start."""
    outcome, n = ist_b(Task(arcs, BLOCKS), Options(start=start, record=True)), arcs.n
    first, second = outcome.trace.first, outcome.trace.second
    sizes = np.bincount(first.decomposition.tree, minlength=n)
    behind = np.bincount(second.decomposition.tree[:n][second.decomposition.depth[:n] > 0], minlength=1)
    return sum(
        [
            2 * int(sizes[start] > 1),
            int(np.count_nonzero(sizes) > 1),
            int(np.count_nonzero(sizes > 1) > 1),
            int(behind.any()),
            int((behind > 1).any()),
            int((outcome.stage >= Stage.PHASE_3_OUT).any()),
        ]
    )


def suggested_start(graph: Digraph) -> int:
    """The graph's own, unless another shows more. Of a large graph, only the best connected are tried."""
    degree = np.minimum(*(np.bincount(ends, minlength=graph.n) for ends in graph.arcs[1:]))
    candidates = [graph.start, *np.argsort(-degree, kind="stable")[:_MOST_TRIED].tolist()]
    return max(candidates, key=lambda start: interest(graph.arcs, start))


@functools.lru_cache(maxsize=64)
def practice_graph(seed: int) -> Digraph:
    """The most interesting of some random graphs on eight vertices, whose edges join near places on a grid."""
    random, n = np.random.default_rng(seed), _PRACTICE_VERTICES
    points = np.column_stack(np.divmod(np.arange(n), 2)) * 100.0
    apart = points[:, None] - points
    tail, head = (
        ends.astype(np.int32)
        for ends in np.nonzero((np.abs(apart).max(axis=2) == 100) & (apart.prod(axis=2) <= 0))
    )
    found: list[tuple[int, Digraph]] = []
    while len(found) < 25:
        arcs = Arcs(n, tail, head).only(random.random(len(tail)) < 0.72)
        if arcs.strong_components().limit == 1:
            graph = Digraph(list(string.ascii_lowercase[:n]), arcs, positions=points * (1, 1.5))
            start = int(random.integers(n))
            found.append(
                (interest(arcs, start) * bool(blocks(arcs).nontrivial().any()), replace(graph, start=start))
            )
    return max(found, key=lambda each: each[0])[1]
