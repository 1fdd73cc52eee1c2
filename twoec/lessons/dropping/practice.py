"""The lesson's questions, and fresh graphs to practise on."""

import functools
from collections.abc import Callable

import numpy as np

from twoec.graph import Arcs, Digraph
from twoec.kernels import Ints
from twoec.kernels.edge_tests import BLOCKS_HOLD, ONE_PATH, SPLITS_BLOCK, TRIVIAL, TWO_PATHS
from twoec.lessons.grids import grid_arcs, lettered_graph
from twoec.lessons.teacher import Draft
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


def ask_about_edges(
    step: Draft, ask: Callable[[Draft, int], None], wanted: tuple[int, int], shown: set[int]
) -> None:
    """A question for each wanted verdict: if possible, about an edge that was not `shown` and is not trivial."""
    if not step.studio.is_small:
        return
    verdicts, counted = (verdicts_alone(step.studio.arcs, skip_trivial) for skip_trivial in (False, True))
    kinds = [np.flatnonzero(verdicts == verdict).tolist() for verdict in wanted]
    # In the order of their numbers, so that a question's place does not tell its answer.
    for e in sorted(min(kind, key=lambda e: (e in shown, counted[e] == TRIVIAL)) for kind in kinds if kind):
        ask(step, e)


def ask_by_paths(step: Draft, e: int) -> None:
    prompt = "May {e} go by Test2EDP? It may if, without it, {u} still has two [edge-disjoint] paths to {v}."
    hint = (
        "Find another path from its tail to its head, and try to avoid each of that path's edges in turn. If you "
        "always can, it may go. Otherwise it must stay."
    )
    _ask(step, e, "two paths", "paths", prompt, hint)


def ask_by_blocks(step: Draft, e: int) -> None:
    prompt = (
        "May {e} go by Test2ECB? It may if, without it, the graph is still [strongly connected] and has the same "
        "[blocks|block]."
    )
    hint = (
        "Find the blocks first. With no way round it must stay. Otherwise it may go, unless two vertices of one "
        "block need it for their second path."
    )
    _ask(step, e, "same blocks", "blocks", prompt, hint)


def _ask(step: Draft, e: int, kind: str, key: str, prompt: str, hint: str) -> None:
    step.let(e=e, u=step.studio.arcs.tail[e], v=step.studio.arcs.head[e])
    asked = step.ask(kind, prompt, hint, f"{key}-{len(step.practice) + 1}", edge=e)
    asked.show(step.panel("The graph", {"dropped": [e]}), dropped="the edge in question")


@functools.lru_cache(maxsize=64)
def practice_graph(seed: int) -> Digraph:
    """A random graph on a small grid that has an edge for each of the four questions."""
    random, n = np.random.default_rng(seed), _SIDE**2
    places = np.column_stack(np.divmod(np.arange(n), _SIDE)[::-1])
    grid = grid_arcs(places)
    while True:
        arcs = grid.only(random.permutation(grid.m)[: random.integers(_FEWEST_EDGES, _MOST_EDGES + 1)])
        if arcs.strong_components().limit > 1:
            continue
        if np.isin([TWO_PATHS, ONE_PATH, BLOCKS_HOLD, SPLITS_BLOCK], verdicts_alone(arcs, False)).all():
            return lettered_graph(arcs, places * (150.0, 120.0))
