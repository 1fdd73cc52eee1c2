"""Exact: the optimum, with a proof. It begins with Match, and `search` closes the gap that Match leaves."""

import numpy as np

from twoec.solvers.base import Control, Options, Outcome, Stage
from twoec.solvers.exact.fewest import Fewest
from twoec.solvers.exact.highs import until_failure
from twoec.solvers.exact.lightest import Lightest
from twoec.solvers.match.baseline import Baseline, baseline
from twoec.solvers.match.solver import near_optimal, priced
from twoec.solvers.task import Task
from twoec.solvers.terminals.exact import exact_terminals
from twoec.solvers.terminals.match import may_leave_out


def exact(task: Task, options: Options) -> Outcome:
    if may_leave_out(task):
        return exact_terminals(task, options)
    start = baseline(task, options)
    return _lightest(start, options.control) if start.unit is None else _fewest(start, options.control)


def _lightest(start: Baseline, control: Control) -> Outcome:
    if not (prices := priced(start, control)):
        return start.stopped()
    if not start.instance.confirm:
        prices.improve(commits=False)
    Lightest(prices).run()
    if control.failure and (rival := priced(start, control)):
        # Match has further rounds, which the search was to make needless.
        with until_failure(control):
            rival.improve()
            prices.plan.stage = min(prices.plan, rival.plan, key=lambda plan: plan.spent).stage
    return prices.plan.outcome()


def _fewest(start: Baseline, control: Control) -> Outcome:
    stage, bound, rows = near_optimal(start.instance, start.stage, control)
    if np.count_nonzero(stage) > bound and rows is not None:
        search = Fewest(start.instance, rows, stage != 0, bound, control)
        search.run()
        stage = (np.where(stage, stage, Stage.INTEGER_PROGRAM) * search.best.kept).astype(np.uint8)
        bound = search.bound
    return start.outcome(stage, bound, bool(np.count_nonzero(stage) > max(bound, start.paper.bound)))
