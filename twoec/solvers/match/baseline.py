"""The starting point of the solvers that improve a solution: the paper's result, and the task as an instance."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.solvers.base import Options, Outcome, Stage, Stages
from twoec.solvers.instance import Instance
from twoec.solvers.paper.condensed import zni_c
from twoec.solvers.task import Task


class Baseline(NamedTuple):
    instance: Instance
    paper: Outcome
    """The problem's certificate."""
    task: Task

    @property
    def stage(self) -> Stages:
        """The paper's solution and the edges to keep, with one entry for each edge of the instance."""
        return with_required(self.paper.stage, self.task)[self.instance.source]

    @property
    def unit(self) -> float | None:
        """The weight of every edge that may go, or None if they differ or are zero. With a unit, fewest is cheapest.

        Exchanges need a quick edge test that decides, so an instance without one is always solved by its weights.
        """
        if self.instance.confirm:
            return None
        if self.task.weights is None:
            return 1
        weights = self.task.weights[self.instance.source[~self.instance.required]]
        return weights[0].item() if len(weights) and 0 < weights.min() == weights.max() else None

    def by_graph(self, stage: Stages) -> Stages:
        """Turn a solution of the instance into one of the whole graph."""
        by_graph = np.zeros_like(self.paper.stage)
        by_graph[self.instance.source] = stage
        return with_required(by_graph, self.task)

    def stopped(self) -> Outcome:
        return Outcome(self.by_graph(self.stage), self.paper.classes, stopped_early=True)

    def outcome(self, stage: Stages, bound: int, stopped_early: bool) -> Outcome:
        """`bound` counts edges of the instance, so the task must have a `unit`."""
        task, by_graph, unit = self.task, self.by_graph(stage), self.unit
        assert unit is not None
        count, required = max(bound, self.paper.bound), int(np.count_nonzero(self.instance.required))
        if count >= np.count_nonzero(stage):
            least = task.weight_of(by_graph != 0)
        else:
            least = task.weight_of(task.required) + unit * max(0, count - required)
        return Outcome(by_graph, self.paper.classes, least, stopped_early)


def with_required(stage: Stages, task: Task) -> Stages:
    return stage if task.keep is None else np.where(task.keep, np.uint8(Stage.REQUIRED), stage)


def baseline(task: Task, options: Options) -> Baseline:
    paper = task.problem.certificate(task, options.unrecorded())
    instance = task.pieces(paper.classes).joined()
    if not instance.promise and not paper.classes.nontrivial().any():
        # With no nontrivial block, only strong connectivity is left to keep, and ZNI-C often does that better.
        cycles = zni_c(task, options.unrecorded())
        stage = min(paper.stage, cycles.stage, key=np.count_nonzero)
        # ZNI-C's bound counts the components, which V need not keep.
        paper = replace(paper, stage=stage, bound=0 if cycles.classes.nontrivial().any() else cycles.bound)
    if instance.confirm and task.weights is None:
        task = task.sharing(task.structure)
        task.weights = np.ones(task.arcs.m, np.int64)
    return Baseline(instance, paper, task)
