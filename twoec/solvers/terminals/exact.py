"""Exact with terminals: an integer program with a flow for each demand, within the edges that are chosen.

A flow on every edge for every demand would not fit in memory. So each demand has a region around its terminal,
and its flow only has to leave that region or reach a goal. That asks less than the task, so the program's bound
holds. If its optimum meets every demand, it is optimal. If not, the regions of the unmet demands grow.
"""

import math
from collections.abc import Iterator

import numpy as np

from twoec.kernels import Ints, Mask
from twoec.solvers.base import Control, Options, Outcome, Stage
from twoec.solvers.exact.highs import Highs, until_failure
from twoec.solvers.exact.integer import by_digits
from twoec.solvers.task import Task
from twoec.solvers.terminals.demands import Demand, Demands
from twoec.solvers.terminals.match import are_whole, near_optimal, progress, proven
from twoec.solvers.terminals.network import Network

_FIRST_REGION = 4
"""A region starts with this many times the vertices that the search for the demand's cheapest route settles."""
_MOST_FLOWS = 600_000
"""The most flow variables in a program. HiGHS needs over a kilobyte for each."""
_SCALE_BITS = 25
"""Costs are scaled so that the best solution weighs about 2 to this power.

HiGHS's tolerances are absolute, about 1e-7. They then come to less than the rounding of a sum of weights.
"""
_NOISE = 1e-12
"""The part by which HiGHS's sum of a solution's costs may differ from the true one."""
_MOST_UNITS = 1e11
"""In a larger total of whole weights, a difference of 1 could pass for noise. It is then minimised digit by digit."""
_MARGIN = 1e-7
"""A bound short of a proof is lowered by this part of the best weight, for HiGHS's tolerances."""


def exact_terminals(task: Task, options: Options) -> Outcome:
    demands, control = Demands(task), options.control
    first = near_optimal(demands, control)
    kept, bound = first.kept, first.bound
    sizes = [
        _FIRST_REGION * len(demands.route(demand, demands.cost).vertices)
        for demand in _unless_stopped(demands, control)
    ]
    while bound < (weight := task.weight_of(kept)) and not control.should_stop():
        control.report(bound / weight, progress(weight, bound))
        to_beat = task.weight_of(kept & ~demands.required)
        if not to_beat:
            bound = weight
            break
        solved, by_digit = None, to_beat > _MOST_UNITS and are_whole(demands.cost)
        with until_failure(control):
            solved = _solve(demands, sizes, kept, to_beat, by_digit, control)
        if solved is None:
            break
        chosen, least, is_finished = solved
        bound = max(bound, proven(demands, max(0.0, least - _MARGIN * to_beat)))
        price = np.where(chosen | demands.required, 0.0, math.inf)
        routes = (demands.route(demand, price) for demand in _unless_stopped(demands, control))
        unmet = [number for number, route in enumerate(routes) if route.cost == math.inf]
        # This network is pruned even if time has run out, as it would otherwise lose the program's solution.
        rival = Network(demands, Control())
        if chosen.any() and rival.build(demands.cost * ~chosen if unmet or not is_finished else price):
            rival.prune()
            kept = rival.kept if rival.weight < weight else kept
        paid = task.weight_of(kept & ~demands.required)
        if paid < to_beat / 2:
            continue  # The scale was too coarse for a proof about so light a solution.
        if is_finished and by_digit:
            bound = max(bound, task.weight_of(chosen | demands.required))
        elif is_finished and least >= paid * (1 - _NOISE):
            bound = task.weight_of(kept)
        if not unmet:
            break
        for number in unmet:
            sizes[number] *= 2
    stage = np.where(first.kept, first.stage, Stage.INTEGER_PROGRAM) * kept
    weight = task.weight_of(kept)
    return Outcome(stage.astype(np.uint8), task.classes, min(bound, weight), bound < weight)


def _unless_stopped(demands: Demands, control: Control) -> Iterator[Demand]:
    return (demand for demand in demands.all if not control.should_stop())


def _region(demands: Demands, demand: Demand, size: int) -> Ints:
    """About `size` vertices that the demand's paths reach first, without its goals. The terminal leads."""
    head, rank = demands.arcs[demand.backward].head, demands.rank
    is_seen = (demand.first_goal <= rank) & (rank < demand.end_goal)
    is_seen[demand.terminal] = True
    layers = [np.array([demand.terminal], np.int32)]
    while len(layers[-1]) and (size := size - len(layers[-1])) > 0:
        reached = head[demands.leaving(demand, layers[-1])]
        layers.append(np.unique(reached[~is_seen[reached]]))
        is_seen[layers[-1]] = True
    return np.concatenate(layers)


def _solve(
    demands: Demands, sizes: list[int], kept: Mask, to_beat: float, by_digit: bool, control: Control
) -> tuple[Mask, float, bool] | None:
    """The program's best edges, its bound without the edges to keep, and whether it was solved to the end.

    None if it is too large, or the run was stopped before the program was built.
    """
    with control.pace.paused():
        from scipy import sparse

    balances, supplies, carriers, count = [], [], [], 0
    row = np.full(len(demands.rank), -1)
    for demand, size in zip(demands.all, sizes, strict=True):
        arcs, region = demands.arcs[demand.backward], _region(demands, demand, size)
        edges = demands.leaving(demand, region)
        edges = edges[(demands.cost[edges] <= to_beat) & (arcs.head[edges] != demand.terminal)]
        edges = np.append(edges, demands.shared(demand, edges))
        if (count := count + len(edges)) > _MOST_FLOWS or control.should_stop():
            return None
        row[region] = np.arange(len(region))
        rows, columns = np.append(row[arcs.tail[edges]], row[arcs.head[edges]]), np.arange(len(edges))
        row[region], signs, inside = -1, np.repeat([1.0, -1.0], len(edges)), rows >= 0
        entries = signs[inside], (rows[inside], np.tile(columns, 2)[inside])
        balances.append(sparse.coo_array(entries, (len(region), len(edges))))
        supplies.append(demand.paths * (region == demand.terminal))
        carriers.append(edges)
    edges, carrier = np.unique(np.concatenate(carriers), return_inverse=True)
    choice = sparse.coo_array((np.ones(count), (np.arange(count), carrier)), (count, len(edges)))
    blocks = [[None, sparse.block_diag(balances)], [choice, -sparse.eye_array(count)]]
    matrix, supply = sparse.block_array(blocks, format="csr"), np.concatenate(supplies).astype(float)
    shift = _SCALE_BITS - math.frexp(to_beat)[1]
    highs = Highs(np.append(np.ldexp(demands.cost[edges], shift), np.zeros(count)), control)
    needed = np.append(supply, np.zeros(count))
    highs.add_rows(matrix, needed, np.append(supply, np.full(count, np.inf)))
    highs.set(mip_feasibility_tolerance=1e-8)
    values, bound, is_finished = highs.run_integer(kept[edges].astype(float), gap=0.0)
    chosen = np.zeros(len(kept), np.bool_)
    if values is not None:
        if is_finished and by_digit:
            assert demands.task.weights is not None
            weights = np.pad((demands.task.weights * ~demands.required)[edges], (0, count))
            # `by_digits` takes only lower limits, so each balance gets a second, negated row.
            both_ways = sparse.vstack([matrix, -matrix[: len(supply)]], "csr")
            finest = by_digits(both_ways, np.append(needed, -supply), weights, control, values)
            values, is_finished = values if finest is None else finest, finest is not None
        chosen[edges] = values[: len(edges)] > 0.5
    return chosen, math.ldexp(bound, -shift), is_finished
