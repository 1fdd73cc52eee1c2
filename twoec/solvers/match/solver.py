"""Match: near-optimal solutions from a flow, with no integer programming.

It first fixes the edges that every solution must have. Satisfying the cuts of `relaxation` with the fewest
further edges is then a bipartite flow problem, and the size of that cover is a lower bound. The cover is
repaired into a solution by adding edges, and exchanges then shrink it towards the bound.

Where the edges differ in weight, `pricing` takes over from the same rows.
"""

from typing import NamedTuple

import numpy as np

from twoec.kernels import Mask
from twoec.kernels.edge_tests import UNDECIDED
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.cuts import Separator
from twoec.solvers.exact.lightest import Rounded
from twoec.solvers.instance import Instance
from twoec.solvers.match.baseline import Baseline, baseline
from twoec.solvers.match.exchange import Exchange
from twoec.solvers.match.incumbent import Plan
from twoec.solvers.match.pricing import Prices
from twoec.solvers.match.relaxation import Rows, VertexCuts
from twoec.solvers.paper.pruning import drop_spare
from twoec.solvers.subgraph import Subgraph
from twoec.solvers.task import Task
from twoec.solvers.terminals.match import match_terminals, may_leave_out

EXCHANGE_STEPS_A_VERTEX = 300
"""How many search steps Match spends on exchanges for each vertex. `exchange_steps` makes it a total."""
_WIDE_GAP = 1.007
_WIDE_GAP_WITH_FAR_PATHS = 1.012
"""The rows count no cut that a vertex makes, so V's bound lies further below its optimum."""
_MORE_FOR_A_WIDE_GAP = (1, 4)
"""While the solution exceeds `_WIDE_GAP` times the bound, exchanges get these multiples of their budget again."""
_MORE_WITH_TIME_TO_SPARE = 50
_STEPS_FOR_FORCED_EDGES = 300_000
_THIN, _THIN_FROM_VERTICES = 1.0025, 2_000
_THIN_STEPS_A_VERTEX = 4
"""Takes the place of `EXCHANGE_STEPS_A_VERTEX` for a solution that `_is_thin`."""


class Match(NamedTuple):
    stage: Stages
    bound: int
    rows: Rows | None
    """The cuts that gave the bound, or None if the run was stopped early."""


def match(task: Task, options: Options) -> Outcome:
    if may_leave_out(task):
        return match_terminals(task, options)
    start = baseline(task, options)
    if start.unit is None:
        if not (prices := priced(start, options.control)):
            return start.stopped()
        if start.instance.confirm:
            Rounded(prices).run()
        else:
            prices.improve(options.use_all_time)
        return prices.plan.outcome()
    found = near_optimal(start.instance, start.stage, options.control, options.use_all_time)
    return start.outcome(found.stage, found.bound, found.rows is None)


def priced(start: Baseline, control: Control) -> Prices | None:
    """The start of Match and Exact where the weights differ: the same forced edges and rows. None if stopped."""
    control.report(0.1, "Finding the edges that no solution can lose")
    if control.should_stop():
        return None
    cuts = VertexCuts(start.instance)
    forced = forced_edges(start.instance, cuts, start.stage != 0, control)
    return None if control.should_stop() else Prices(Plan(start, forced, control), cuts.rows(forced))


def near_optimal(instance: Instance, fallback: Stages, control: Control, use_all_time: bool = False) -> Match:
    """`fallback` is a solution, which is returned if this finds no smaller one in time."""
    arcs, valid = instance.arcs, fallback != 0
    control.report(0.1, "Finding the edges that no solution can lose")
    if control.should_stop():
        return Match(fallback, 0, None)
    cuts = VertexCuts(instance)
    forced = forced_edges(instance, cuts, valid, control)
    control.report(0.3, "Solving the flow")
    if control.should_stop() or (cover := (rows := cuts.rows(forced)).cover(control)) is None:
        return Match(fallback, int(forced.sum()), None)
    bound = int(cover.sum())
    if valid.sum() == bound:
        return Match(fallback, bound, rows)
    control.report(0.5, "Repairing")
    cover = rows.merged(arcs, cover)
    repaired = Separator(instance, control).mended(
        rows.with_ears(arcs, cover) if _is_thin(instance, cover) else cover
    )
    if repaired is None:
        return Match(fallback, bound, None)
    exchange, steps = Exchange(instance, rows, repaired), exchange_steps(instance, EXCHANGE_STEPS_A_VERTEX)
    is_thin = _is_thin(instance, repaired)
    exchange.run(exchange_steps(instance, _THIN_STEPS_A_VERTEX) if is_thin else steps, bound, control)
    if valid.sum() < exchange.size:
        exchange = Exchange(instance, rows, valid)
    wide_gap = _WIDE_GAP_WITH_FAR_PATHS if instance.has_far_paths else _WIDE_GAP
    for times in _MORE_FOR_A_WIDE_GAP:
        exchange.run(times * steps, int(wide_gap * bound), control)
    if exchange.size > 2 * bound:
        # The bound does not show a ratio of 2, but a minimal solution has it (docs/within-two.md).
        minimal = drop_spare(instance, exchange.kept, np.flatnonzero(exchange.kept & ~forced), control)
        exchange = Exchange(instance, rows, minimal)
    finished = not control.should_stop() or exchange.size == bound
    if use_all_time:
        exchange.run(_MORE_WITH_TIME_TO_SPARE * steps, bound, control, patience=4)
    reasons = [Stage.DROPPED, Stage.FORCED, Stage.DEGREE_FLOW, Stage.REPAIR]
    stage = np.select([~exchange.kept, forced, cover, repaired], reasons, Stage.EXCHANGE).astype(np.uint8)
    return Match(stage, bound, rows if finished else None)


def _is_thin(instance: Instance, edges: Mask) -> bool:
    """Whether a large subgraph has barely more than one edge for each vertex.

    It then consists of long paths without a branch, so an edge test walks most of it, and exchanges are at their
    dearest. They also have little to gain, since every solution needs an edge for each vertex.
    """
    vertices = np.count_nonzero(instance.demand())
    return bool(vertices >= _THIN_FROM_VERTICES and np.count_nonzero(edges) <= _THIN * vertices)


def exchange_steps(instance: Instance, a_vertex: int) -> int:
    """The budget of search steps for exchanges: `a_vertex` for each vertex, and as much for every six edges.

    Small graphs are quick anyway, so they get more: the first 15,000 vertices count twice, and every graph
    counts as 2,000 vertices larger than it is.
    """
    n, m = instance.arcs.n, instance.arcs.m
    return a_vertex * (n + m // 6 + min(n, 15_000) + 2_000)


def forced_edges(instance: Instance, cuts: VertexCuts, solution: Mask, control: Control) -> Mask:
    """Edges that every solution has, the edges to keep among them.

    The search for a cut that needs an edge has a limit on its steps, so on a large instance some may be
    missed.
    """
    forced = cuts.full() | instance.required
    # With no class and no promise, only the strong bridges are needed, and `cuts` has found them all.
    if not (instance.promise or instance.classes.nontrivial().any()) or control.should_stop():
        return forced
    order = np.flatnonzero(solution & ~forced).astype(np.int32)
    whole = Subgraph(instance, np.ones(instance.arcs.m, np.bool_))
    effort, done = max(100, _STEPS_FOR_FORCED_EDGES // (len(order) + 1)), 0
    while done < len(order) and not control.should_stop():
        done += whole.judge(order[done:], drop=False, effort=effort)
    return forced | ((whole.verdicts < 0) & (whole.verdicts != UNDECIDED))
