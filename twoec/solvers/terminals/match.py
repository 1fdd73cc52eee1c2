"""Match with terminals: cheapest routes that reuse each other's edges, and a bound from shared costs.

The routes that the bound finds show which edges a good solution has, so later networks are built with those
edges made cheaper. The best network is the result.
"""

import math
from itertools import count

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control, Options, Outcome, Stage
from twoec.solvers.task import Task
from twoec.solvers.terminals.demands import Demands
from twoec.solvers.terminals.network import Network
from twoec.solvers.terminals.sharing import Shares
from twoec.stopping import Stopped

_PHASES = 10
_ROUNDS_A_PHASE = 40
_FIRST_STEP, _LAST_STEP = 10.0, 1.0
_LEAST_GAIN = 0.02
"""Match ends after two phases in a row that each close less than this share of the gap."""
_WIDE_GAP = 1.05
"""While its weight is above this ratio to its bound, Match may spend as much as it would on many terminals."""
_MORE_WITH_TIME_TO_SPARE = 5
_CLOSE_ENOUGH = 1.001
"""Unless it has time to spare, Match ends once its weight is within this ratio of its bound."""


def may_leave_out(task: Task) -> bool:
    """Whether some vertex is no terminal. If not, the ordinary solvers answer the task."""
    return task.terminals is not None and len(task.terminals) < task.arcs.n


def match_terminals(task: Task, options: Options) -> Outcome:
    return near_optimal(Demands(task), options.control, options.use_all_time)


def near_optimal(demands: Demands, control: Control, use_all_time: bool = False) -> Outcome:
    task = demands.task
    if not demands.all:
        return Outcome(
            _stages(demands, demands.required, demands.required), task.classes, proven(demands, 0.0)
        )
    control.report(0.0, "Joining the terminals")
    best, shares = Network(demands, control), Shares(demands, control)
    if not best.build(demands.cost):
        raise Stopped
    first = best.kept
    times, ratio = (_MORE_WITH_TIME_TO_SPARE, 1 + 1e-9) if use_all_time else (1, _CLOSE_ENOUGH)
    allowed, most = (times * _search_steps(task, each) for each in (len(demands.all), math.inf))
    a_phase, idle = allowed // (times * _PHASES), 0
    shares.ascend()
    best.improve(a_phase // 2)
    best.prune()

    def bound() -> float:
        return proven(demands, shares.bound)

    for phase in count():
        done = min(1, max(demands.steps / allowed, phase / (times * _PHASES)))
        gap = best.weight - shares.best_round
        is_spent = done == 1 and (best.weight <= _WIDE_GAP * bound() or demands.steps >= most)
        if is_spent or idle == 2 * times or best.weight <= ratio * bound() or control.should_stop():
            break
        control.report(done, progress(best.weight, bound()))
        step, end = _FIRST_STEP * (_LAST_STEP / times / _FIRST_STEP) ** done, demands.steps + a_phase // 2
        for _ in range(min(_ROUNDS_A_PHASE, task.arcs.m)):
            if demands.steps < end:
                shares.adjust(step)
        rival = Network(demands, control)
        if rival.build(demands.cost * (1.03 - shares.usage / (shares.usage.max() or 1))):
            rival.improve(a_phase // 3)
            if rival.weight < best.weight:
                rival.prune()
                best = rival
        idle = idle + 1 if best.weight - shares.best_round > (1 - _LEAST_GAIN) * gap else 0
    if shares.best_round and bound() < best.weight:
        shares.ascend()
    stopped = control.should_stop() and bound() < best.weight
    return Outcome(_stages(demands, best.kept, first), task.classes, min(bound(), best.weight), stopped)


def _search_steps(task: Task, demands: float) -> int:
    """Match's effort. It grows with the graph and, up to a limit, with the number of demands."""
    return int(min(300_000_000, (task.arcs.m + 8_000) * min(1300, 200 + 12 * demands)))


def are_whole(weights: np.ndarray) -> bool:
    return bool((weights % 1 == 0).all())


def proven(demands: Demands, least: float) -> float:
    """The bound for a solution that spends at least `least` besides the edges to keep."""
    return demands.task.weight_of(demands.required) + (math.ceil(least) if are_whole(demands.cost) else least)


def progress(weight: float, bound: float) -> str:
    return f"Best {weight:,.8g}, bound {bound:,.8g}: a gap of {1 - bound / weight:.1%}"


def _stages(demands: Demands, kept: Mask, first: Mask) -> np.ndarray:
    reasons = [Stage.DROPPED, Stage.FORCED, Stage.REPAIR]
    return np.select([~kept, demands.required, first], reasons, Stage.EXCHANGE).astype(np.uint8)
