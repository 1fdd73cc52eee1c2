from dataclasses import replace

from tests.graphs import PRACTICE_GRAPH
from twoec.bench import experiment
from twoec.problems.registry import SOLVERS
from twoec.solvers.base import Control
from twoec.stopping import checkpoint

PLAN = experiment.Plan(["ist-b", "hybrid-b", "test2edp-b"], repeat_for=0.001)
GOOD = "good", lambda: PRACTICE_GRAPH


def test_a_cancelled_experiment_marks_the_run_that_it_cut_and_starts_no_other(monkeypatch):
    control, hybrid = Control(), SOLVERS["hybrid-b"]

    def cancelling(task, options):
        control.cancel()
        return hybrid.solve(task, options)

    solver = replace(hybrid, solve=cancelling)
    control = Control()
    monkeypatch.setattr(experiment, "SOLVERS", {**SOLVERS, "hybrid-b": solver})
    report = experiment.experiment([GOOD, GOOD], PLAN, control)
    whole, cut = report.marked_results()
    assert whole["quality"] > 1 and "unfinished_quality" not in whole
    assert cut["quality"] is None and cut["unfinished_quality"] > 1 and cut["verified"]
    assert report.shortfalls() == [
        "Cancelled with 4 of 6 runs still to make.",
        "Stopped early, so the ratio and the time are unfinished: hybrid-b on good.",
    ]


def test_cancelling_while_a_graph_is_read_keeps_the_earlier_results():
    control = Control()

    def slow_to_read():
        control.cancel()
        checkpoint()

    report = experiment.experiment([GOOD, ("slow", slow_to_read)], PLAN, control)
    assert (len(report.results), report.runs_not_made) == (3, 3)
