"""Spending a budget greedily: each step makes the most pairs of vertices 2-edge-connected for its cost.

Candidates often help only together, as when a vertex lacks both a second way in and a second way out. So a step is
either one candidate, or a *chain*: the cheapest candidates that give one block two edge-disjoint paths to another,
and then two back. Chains are tried from each block to the largest that it could join and, if none of those fits
the budget, between neighbouring blocks. A step's gain is counted by finding the blocks again.
"""

import math
from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.kernels.routing import NO_PLACES, NO_SPANS, route
from twoec.problems.augment.candidates import Candidates
from twoec.solvers.base import Control
from twoec.solvers.instance import as_mask
from twoec.solvers.solution import ROUNDING
from twoec.stopping import Stopped, checkpoint, watching
from twoec.structure.connectivity import blocks, condense

_WORK_A_STEP = 2_000_000
"""In edges looked at. A larger graph tries only some proposals at each step: the most promising, and the stalest."""
_WORK_AN_EDGE, _LEAST_WORK = 1_000, 15_000_000
"""The work of a whole ranking: so much for each edge, but at least `_LEAST_WORK`. Its steps share that."""
_WORK_A_CALL = 2000
"""What finding the blocks takes however few edges there are."""

Proposal = tuple[int, ...]
"""One candidate's number, or a vertex from each of the two blocks that a chain is to join."""


class Addition(NamedTuple):
    edges: np.ndarray
    cost: float
    gain: int
    """The unordered pairs of vertices that become 2-edge-connected."""

    @property
    def merit(self) -> float:
        return self.gain / self.cost if self.cost else math.inf if self.gain else 0


def pairs_within(sizes: np.ndarray) -> int:
    return int((sizes.astype(np.int64) * (sizes.astype(np.int64) - 1) // 2).sum())


class _Round:
    """The graph after some steps, with each block as one vertex. That changes no cut of fewer than two edges."""

    def __init__(self, arcs: Arcs, costs: np.ndarray, has: Mask, goal: Partition, left: float) -> None:
        self.arcs, self.source, self.blocks = condense(arcs, blocks(arcs.only(has)))
        self.has, self.left = has[self.source], left
        self.costs = np.where(self.has, 0.0, costs[self.source])
        self.sizes, self.leaders = self.blocks.sizes(), self.blocks.leaders()
        self.goal = Partition(goal.of[self.leaders], goal.limit)
        self._present, self._pairs = np.flatnonzero(self.has), pairs_within(self.sizes)
        self._out = self.arcs.adjacency()
        self._gains: dict[bytes, int] = {}
        self.work = 0

    def singles(self) -> list[Proposal]:
        """Of candidates that join the same two blocks in the same direction, only the cheapest."""
        fitting = np.flatnonzero(~self.has & (self.costs <= self.left))
        fitting = fitting[np.argsort(self.costs[fitting], kind="stable")]
        return [(e,) for e in self.source[fitting[self.arcs.only(fitting).first_copies()]].tolist()]

    def chains_to_largest(self) -> list[Proposal]:
        by_size = np.argsort(-self.sizes, kind="stable")
        largest = by_size[Partition(self.goal.of[by_size], self.goal.limit).leaders()[self.goal.of[by_size]]]
        return self._chains(np.column_stack([by_size, largest])[by_size != largest])

    def chains_to_neighbours(self) -> list[Proposal]:
        """Those joined by the cheapest edges, as there may be a candidate for every pair of blocks."""
        links = np.flatnonzero(self.arcs.within(self.goal))
        links = links[np.argsort(self.costs[links], kind="stable")[: 4 * self.arcs.n]]
        ends = np.column_stack(self.arcs.only(links)[1:])
        return self._chains(np.unique(np.sort(ends, axis=1), axis=0))

    def _chains(self, ends: np.ndarray) -> list[Proposal]:
        return list(map(tuple, self.leaders[ends].tolist()))

    def tried(self, proposal: Proposal) -> Addition:
        """It gains nothing if it costs more than is left. Its edges have this round's numbers."""
        checkpoint()
        if len(proposal) == 1:
            edges = self.source.searchsorted(np.array(proposal, np.int32))
        else:
            one, other = self.blocks.of[list(proposal)].tolist()
            there = self._paths(self.costs, one, other)
            edges = np.flatnonzero((there | self._paths(self.costs * ~there, other, one)) & ~self.has)
        cost = math.fsum(self.costs[edges])
        return Addition(edges, cost, self._gain(edges) if cost <= self.left else 0)

    def _paths(self, costs: np.ndarray, source: int, target: int) -> Mask:
        # The search takes as its goals the vertices whose rank is below the source's.
        rank, n = (np.arange(self.arcs.n) != target).astype(np.int32), self.arcs.n
        room = np.zeros((2, n)), np.zeros((2, n), np.int32)
        graph, goals = (*self._out, self.arcs.tail, costs, rank), (0, int(rank[source]))
        edges = route(*graph, source, *goals, 2, NO_SPANS, NO_PLACES, math.inf, *room)[1]
        self.work += self.arcs.m // 2
        return as_mask(edges, self.arcs.m)

    def _gain(self, edges: np.ndarray) -> int:
        if (key := edges.tobytes()) not in self._gains:
            self.work += len(self._present) + _WORK_A_CALL
            joined = blocks(self.arcs.only(np.append(self._present, edges)))
            self._gains[key] = pairs_within(np.bincount(joined.of, self.sizes)) - self._pairs
        return self._gains[key]

    def trimmed(self, step: Addition) -> Addition:
        """Without the candidates that add nothing to its gain, and with the whole graph's numbers."""
        edges = step.edges
        for e in step.edges[np.argsort(-self.costs[step.edges], kind="stable")]:
            checkpoint()
            if self._gain(fewer := edges[edges != e]) == step.gain:
                edges = fewer
        return Addition(self.source[edges], math.fsum(self.costs[edges]), step.gain)


class _Trials:
    """What each proposal was worth when it was last tried, and when that was."""

    def __init__(self) -> None:
        self._merits: dict[Proposal, float] = {}
        self._times: dict[Proposal, int] = {}
        self._count = 0

    def best(self, now: _Round, proposals: list[Proposal], allowed: float) -> Addition | None:
        """It goes past the work `allowed` only while it has found nothing."""
        promising = sorted(proposals, key=lambda each: -self._merits.get(each, 0))
        stalest = sorted(proposals, key=lambda each: self._times.get(each, 0))
        best = None
        for proposal in dict.fromkeys(each for pair in zip(promising, stalest, strict=True) for each in pair):
            if best and now.work >= allowed:
                break
            step = now.tried(proposal)
            self._count += 1
            self._merits[proposal], self._times[proposal] = step.merit, self._count
            if step.gain and (not best or (step.merit, step.gain) > (best.merit, best.gain)):
                best = step
        return best


def ranked(
    candidates: Candidates, goal: Partition, possible: int, budget: float, control: Control
) -> tuple[list[Addition], bool]:
    """The steps in the order taken, and whether a stop cut them short.

    With every candidate, the graph would have the blocks `goal`, and would gain `possible` pairs.
    """
    arcs, has, trials, steps = candidates.graph.arcs, ~candidates.is_new, _Trials(), list[Addition]()
    costs = np.ones(arcs.m) if candidates.weights is None else candidates.weights.astype(float)
    work = max(_LEAST_WORK, _WORK_AN_EDGE * arcs.m)
    try:
        with watching(control.should_stop):
            while (gained := sum(step.gain for step in steps)) < possible:
                spent = math.fsum(step.cost for step in steps)
                fraction = max(gained / possible, spent / budget if budget else 0)
                control.report(fraction, f"Step {len(steps) + 1:,}: {gained:,} pairs gained so far")
                now = _Round(arcs, costs, has, goal, budget * (1 + ROUNDING) - spent)
                allowed = min(_WORK_A_STEP, work * (fraction / len(steps) if steps else 1))
                best = trials.best(now, now.chains_to_largest() + now.singles(), allowed)
                if not (best := best or trials.best(now, now.chains_to_neighbours(), allowed)):
                    break
                steps.append(now.trimmed(best))
                has[steps[-1].edges] = True
    except Stopped:
        return steps, True
    return steps, False
