"""The lesson's questions, and fresh graphs to practise on."""

import functools
import string
from collections.abc import Callable, Collection

import numpy as np

from twoec.drawing.scenes.questions import same_blocks_question, two_paths_question
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.graph import Arcs, Digraph
from twoec.kernels import Ints
from twoec.kernels.edge_tests import BLOCKS_HOLD, ONE_PATH, SPLITS_BLOCK, TRIVIAL, TWO_PATHS
from twoec.problems.blocks import BLOCKS
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.task import Task

_SIDE = 3
"""A practice graph lies on a square grid with so many vertices a side."""
_FEWEST_EDGES, _MOST_EDGES = 19, 22


def verdicts_alone(arcs: Arcs, skip_trivial: bool) -> Ints:
    """Hybrid's verdict on each edge of a small graph, if that edge were tested first. A loop gets none."""
    task = Task(arcs, BLOCKS)
    instance = task.pieces(task.classes).outer
    subgraph, done = Subgraph(instance, np.ones(instance.arcs.m, np.bool_)), 0
    order = np.arange(instance.arcs.m, dtype=np.int32)
    while done < len(order):
        done += subgraph.judge(order[done:], skip_trivial=skip_trivial, drop=False)
    verdicts = np.zeros(arcs.m, np.int32)
    verdicts[instance.source] = subgraph.verdicts
    return verdicts


def path_questions(studio: Studio, shown: Collection[int]) -> list[Step]:
    return _questions(studio, shown, "paths", two_paths_question, (TWO_PATHS, ONE_PATH))


def block_questions(studio: Studio, shown: Collection[int]) -> list[Step]:
    return _questions(studio, shown, "blocks", same_blocks_question, (BLOCKS_HOLD, SPLITS_BLOCK))


def _questions(
    studio: Studio,
    shown: Collection[int],
    key: str,
    ask: Callable[[Studio, str, int], list[Step]],
    wanted: tuple[int, int],
) -> list[Step]:
    """A question for each wanted verdict: if possible, about an edge that was no example and is not trivial."""
    if not studio.is_small:
        return []
    verdicts, is_trivial = verdicts_alone(studio.arcs, False), verdicts_alone(studio.arcs, True) == TRIVIAL
    kinds = [np.flatnonzero(verdicts == verdict).tolist() for verdict in wanted]
    edges = [min(kind, key=lambda e: (e in shown, is_trivial[e])) for kind in kinds if kind]
    # In the order of their numbers, so that a question's place does not tell its answer.
    return [step for i, e in enumerate(sorted(edges), 1) for step in ask(studio, f"{key}-{i}", e)]


@functools.lru_cache(maxsize=64)
def practice_graph(seed: int) -> Digraph:
    """A random graph on a small grid that has an edge for each of the four questions."""
    random, n = np.random.default_rng(seed), _SIDE**2
    points = np.column_stack(np.divmod(np.arange(n), _SIDE)[::-1])
    apart = points[:, None] - points
    tail, head = np.nonzero((np.abs(apart).max(axis=2) == 1) & (apart.prod(axis=2) <= 0))
    grid = Arcs(n, tail.astype(np.int32), head.astype(np.int32))
    while True:
        arcs = grid.only(random.permutation(grid.m)[: random.integers(_FEWEST_EDGES, _MOST_EDGES + 1)])
        if arcs.strong_components().limit > 1:
            continue
        if np.isin([TWO_PATHS, ONE_PATH, BLOCKS_HOLD, SPLITS_BLOCK], verdicts_alone(arcs, False)).all():
            return Digraph(list(string.ascii_lowercase[:n]), arcs, positions=points * (150.0, 120.0))
