"""The cheapest solution so far with the best bound, and the way from a program's values to a solution."""

import math

import numpy as np

from twoec.kernels import Mask
from twoec.solvers.base import Control, Outcome, Stage
from twoec.solvers.cuts import Separator
from twoec.solvers.instance import as_mask
from twoec.solvers.match.baseline import Baseline
from twoec.solvers.paper.pruning import drop_spare
from twoec.solvers.subgraph import Subgraph

_UNPROVEN = 1e-12
"""A bound that is no proof stays this share below the weight, so that nobody takes the rest for rounding."""
_TRACE = 0.02
_STEPS_AN_EDGE, _STEPS_TO_SHARE = 3_000, 50_000_000


class Plan:
    """Its arrays have one entry for each edge of the instance."""

    def __init__(self, start: Baseline, forced: Mask, control: Control) -> None:
        task = start.task
        assert task.weights is not None
        self.task, self.start, self.instance, self.control = task, start, start.instance, control
        self.weights, self.forced = task.weights[start.instance.source], forced
        self.free = ~forced & (self.weights > 0)
        """The edges to decide on. A program takes all others, as they are forced or cost nothing."""
        self.stage = start.stage
        self.bound = 0.0
        """No solution spends less on the free edges."""
        self.is_proven = False

    @property
    def kept(self) -> Mask:
        return self.stage != 0

    @property
    def spent(self) -> float:
        return math.fsum(self.weights[self.kept & self.free].tolist())

    def _total(self, edges: Mask) -> float:
        return self.task.weight_of(
            as_mask(self.instance.source[edges], self.task.arcs.m) | self.task.required
        )

    def totals(self) -> tuple[float, float]:
        """The solution's weight and the lower bound, both with the forced edges and the edges to keep."""
        weight, fixed = self._total(self.kept), self._total(self.forced)
        if self.is_proven or not (self.kept & self.free).any():
            return weight, weight
        if isinstance(weight, int):
            return weight, fixed + math.ceil(self.bound)
        return weight, min(fixed + self.bound, weight - _UNPROVEN * weight)

    def report(self, fraction: float) -> bool:
        """Report the progress, and return whether a gap is left."""
        weight, bound = self.totals()
        self.control.report(fraction, f"Best weight {weight:,.7g}; no solution has less than {bound:,.7g}")
        return bound < weight

    def offer(self, values: np.ndarray, dearness: np.ndarray, step: Stage) -> None:
        """Repair and prune the edges that have some value, and keep the result if it is the cheapest so far.

        The repair prefers edges of low `dearness`.
        """
        chosen, order = values > _TRACE, np.argsort(dearness, kind="stable")
        mended = Separator(self.instance.only(order), self.control).mended(chosen[order])
        if mended is None:
            return
        kept = self._pruned(as_mask(order[mended], len(order)), self.weights * (1.01 - values))
        if self._total(kept) <= self._total(self.kept):
            self.take(kept, np.where(chosen, step, Stage.REPAIR))

    def take(self, kept: Mask, step: np.ndarray | Stage) -> None:
        self.stage = (np.where(self.forced, Stage.FORCED, step) * kept).astype(np.uint8)

    def _pruned(self, kept: Mask, urgency: np.ndarray) -> Mask:
        """Drop free edges, the most urgent first. An edge whose test takes too many steps stays."""
        edges = np.flatnonzero(kept & self.free)
        order = edges[np.argsort(-urgency[edges], kind="stable")].astype(np.int32)
        subgraph, done = Subgraph(self.instance, kept), 0
        effort = _STEPS_AN_EDGE + _STEPS_TO_SHARE // (len(order) + 1)
        while done < len(order) and not self.control.should_stop():
            done += subgraph.judge(order[done:], effort=effort)
        return subgraph.live()

    def outcome(self) -> Outcome:
        """The result, without the edges of weight zero that it can spare."""
        weightless = np.flatnonzero(self.kept & ~self.forced & ~self.free)
        if len(weightless):
            self.stage = self.stage * drop_spare(self.instance, self.kept, weightless, self.control)
        weight, bound = self.totals()
        stopped_early = bound < weight and (self.control.should_stop() or bool(self.control.failure))
        return Outcome(self.start.by_graph(self.stage), self.start.paper.classes, bound, stopped_early)
