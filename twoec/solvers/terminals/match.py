"""Match with terminals: cheapest routes that reuse each other's edges, and a bound from shared costs.

The routes that the bound finds show which edges a good solution has, so later networks are built with those
edges made cheaper. The best network is the result.
"""

import math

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
_STEPS_A_PHASE = 2_000_000
"""The search steps that a phase may spend on the bound. It may spend half as many on its network."""
_FIRST_STEP, _LAST_STEP = 3.0, 0.2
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
    shares.ascend()
    best.improve(_STEPS_A_PHASE)
    best.prune()

    def bound() -> float:
        return proven(demands, shares.bound)

    phases, ratio = (
        (_MORE_WITH_TIME_TO_SPARE * _PHASES, 1 + 1e-9) if use_all_time else (_PHASES, _CLOSE_ENOUGH)
    )
    for phase, step in enumerate(np.geomspace(_FIRST_STEP, _LAST_STEP * _PHASES / phases, phases)):
        if best.weight <= ratio * bound() or control.should_stop():
            break
        control.report((phase + 1) / (phases + 1), progress(best.weight, bound()))
        end = demands.steps + _STEPS_A_PHASE
        for _ in range(min(_ROUNDS_A_PHASE, task.arcs.m)):
            if demands.steps < end:
                shares.adjust(step)
        rival = Network(demands, control)
        if rival.build(demands.cost * (1.03 - shares.usage)):
            rival.improve(_STEPS_A_PHASE // 2)
            if rival.weight < best.weight:
                rival.prune()
                best = rival
    stopped = control.should_stop() and bound() < best.weight
    return Outcome(_stages(demands, best.kept, first), task.classes, min(bound(), best.weight), stopped)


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
