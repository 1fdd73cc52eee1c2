"""Where the solvers that go past the paper begin: any problem as one instance, and the paper's solution."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs
from twoec.solvers import instance as instances
from twoec.solvers.base import Options, Outcome, Stages
from twoec.solvers.condensed import ist_bc, zni_c
from twoec.solvers.instance import Instance
from twoec.solvers.ist import ist_b


class Baseline(NamedTuple):
    instance: Instance
    paper: Outcome
    """From IST-B, IST-BC or ZNI-C."""

    @property
    def stage(self) -> Stages:
        """The paper's solution, by the instance's edges."""
        return self.paper.stage[self.instance.source]

    def outcome(self, stage: Stages, bound: int, stopped_early: bool) -> Outcome:
        """From a solution of the instance."""
        by_graph = np.zeros_like(self.paper.stage)
        by_graph[self.instance.source] = stage
        return Outcome(by_graph, self.paper.classes, max(bound, self.paper.bound), stopped_early)


def baseline(arcs: Arcs, options: Options, problem: str) -> Baseline:
    paper = {"B": ist_b, "BC": ist_bc, "C": zni_c}[problem](arcs, options.unrecorded())
    if problem != "C" and not paper.classes.nontrivial().any():
        # Without blocks, all three problems ask for strong connectivity alone.
        cycles = zni_c(arcs, options.unrecorded())
        stage = min(paper.stage, cycles.stage, key=np.count_nonzero)
        paper = replace(paper, stage=stage, bound=cycles.bound)
    if problem == "B":
        return Baseline(instances.whole(arcs, paper.classes), paper)
    blocks = paper.trace.blocks if problem == "BC" else None
    return Baseline(instances.split(arcs, paper.trace.condensed, blocks), paper)
