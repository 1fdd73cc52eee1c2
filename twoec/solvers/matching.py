"""Match: near-optimal solutions from the degree relaxation, with no integer programming.

With the edges that no solution can lose fixed, giving every vertex its one or two edges in and out by as
few edges as possible is a bipartite flow problem. Its value is a lower bound. Its edges are then repaired
into a solution, pruned, and improved by local exchanges.
"""

from typing import NamedTuple

import numpy as np

from twoec.graph import Arcs
from twoec.kernels import Mask
from twoec.kernels.edge_tests import UNDECIDED
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.baseline import baseline
from twoec.solvers.cuts import Separator
from twoec.solvers.instance import Instance
from twoec.solvers.subgraph import Subgraph
from twoec.structure.connectivity import strong_bridges

# Effort is counted in search steps, not seconds, so that a run gives the same result on any machine.
EXCHANGE_STEPS_A_VERTEX = 600
_STEPS_FOR_FORCED_EDGES = 3_000_000
_IDLE_SWEEPS = 40


class Match(NamedTuple):
    kept: Mask
    forced: Mask
    bound: int
    stage: Stages
    finished: bool


def match(arcs: Arcs, options: Options, problem: str) -> Outcome:
    start = baseline(arcs, options, problem)
    found = near_optimal(start.instance, start.stage, options.control)
    return start.outcome(found.stage, found.bound, not found.finished)


def near_optimal(instance: Instance, fallback: Stages, control: Control) -> Match:
    """`fallback` is a solution, which is returned if this finds no smaller one in time."""
    valid = fallback != 0
    control.report(0.1, "Finding the edges that no solution can lose")
    forced = forced_edges(instance, valid, control)
    if control.should_stop():
        return Match(valid, forced, 0, fallback, False)
    control.report(0.3, "Solving the degree relaxation")
    cover = degree_cover(instance, forced)
    bound = int(cover.sum())
    control.report(0.5, "Repairing")
    repaired = Separator(instance, control).mended(cover)
    if repaired is None:
        return Match(valid, forced, bound, fallback, False)
    steps = EXCHANGE_STEPS_A_VERTEX * instance.arcs.n
    kept = improved(instance, repaired, cover, forced, bound, steps, control)
    finished = not control.should_stop() or kept.sum() == bound
    if kept.sum() > valid.sum():
        return Match(valid, forced, bound, fallback, finished)
    reasons = [Stage.DROPPED, Stage.FORCED, Stage.DEGREE_FLOW, Stage.REPAIR]
    stage = np.select([~kept, forced, cover, repaired], reasons, Stage.EXCHANGE).astype(np.uint8)
    return Match(kept, forced, bound, stage, bool(finished))


def forced_edges(instance: Instance, solution: Mask, control: Control) -> Mask:
    """Edges that every solution has. On a large instance, those whose cut is far to seek may be missed."""
    forced = strong_bridges(instance.arcs)
    order = np.flatnonzero(solution & ~forced).astype(np.int32)
    whole = Subgraph(instance, np.ones(instance.arcs.m, np.bool_))
    effort, done = max(100, _STEPS_FOR_FORCED_EDGES // (len(order) + 1)), 0
    while done < len(order) and not control.should_stop():
        done += whole.judge(order[done:], drop=False, effort=effort)
    return forced | ((whole.verdicts < 0) & (whole.verdicts != UNDECIDED))


def unmet_degrees(instance: Instance, edges: Mask) -> tuple[np.ndarray, np.ndarray]:
    """How many more edges out, and in, each vertex needs."""
    arcs, demand = instance.arcs, instance.demand()
    out, into = (
        np.maximum(0, demand - np.bincount(ends[edges], minlength=arcs.n)) for ends in (arcs.tail, arcs.head)
    )
    return out, into


def degree_cover(instance: Instance, forced: Mask) -> Mask:
    """The fewest edges, the forced ones among them, that give every vertex its degrees.

    A maximum flow finds the most edges that serve both their ends; each need that is left takes an edge.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    arcs, n, cover = instance.arcs, instance.arcs.n, forced.copy()
    out, into = unmet_degrees(instance, forced)
    useful = np.flatnonzero(~forced & (out[arcs.tail] > 0) & (into[arcs.head] > 0))
    if len(useful):
        # In the graph's own numbering the flow would pair opposite edges, which repair must then undo.
        random = np.random.default_rng(0)
        left, right = random.permutation(n), n + random.permutation(n)
        tail, head, source, sink = left[arcs.tail[useful]], right[arcs.head[useful]], 2 * n, 2 * n + 1
        ends = (
            np.concatenate([tail, np.full(n, source), right]),
            np.concatenate([head, left, np.full(n, sink)]),
        )
        capacity = np.concatenate([np.ones(len(useful)), out, into]).astype(np.int32)
        network = csr_array(
            (capacity, (ends[0].astype(np.int32), ends[1].astype(np.int32))), shape=(sink + 1, sink + 1)
        )
        flow = np.ravel(maximum_flow(network, source, sink).flow[tail, head])
        cover[useful[_place_among_equals(tail * (sink + 1) + head) < flow]] = True
    for ends_of, unmet in zip((arcs.tail, arcs.head), unmet_degrees(instance, cover), strict=True):
        spare = np.flatnonzero(~cover & (unmet[ends_of] > 0))
        cover[spare[_place_among_equals(ends_of[spare]) < unmet[ends_of[spare]]]] = True
    return cover


def _place_among_equals(keys: np.ndarray) -> np.ndarray:
    order = np.argsort(keys, kind="stable")
    place = np.empty(len(keys), np.int64)
    place[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return place


def improved(
    instance: Instance,
    solution: Mask,
    core: Mask,
    forced: Mask,
    bound: int,
    steps: int,
    control: Control,
    seed: int = 1,
) -> Mask:
    """Prune a solution, the edges outside `core` first, then exchange edges for about `steps` steps."""
    arcs, demand, subgraph = instance.arcs, instance.demand(), Subgraph(instance, solution, seed)
    order = np.concatenate(
        [np.flatnonzero(solution & ~core), np.flatnonzero(solution & core & ~forced)]
    ).astype(np.int32)
    done = 0
    while done < len(order) and not control.should_stop():
        done += subgraph.judge(order[done:])
    live, random = subgraph.live(), np.random.default_rng(seed)
    size, last, idle = int(live.sum()), subgraph.work + steps, 0
    while size > bound and subgraph.work < last and idle < _IDLE_SWEEPS and not control.should_stop():
        control.report(
            1 - 0.4 * (last - subgraph.work) / steps, f"{size:,} edges; no solution has fewer than {bound:,}"
        )
        loose = np.flatnonzero(live & ~forced)
        spare_tail, spare_head = (
            (np.bincount(ends[live], minlength=arcs.n) > demand)[ends[loose]]
            for ends in (arcs.tail, arcs.head)
        )
        saved = subgraph.exchange(
            random.permutation(loose[spare_tail | spare_head]).astype(np.int32), forced, 20_000
        )
        live, size, idle = subgraph.live(), size - saved, 0 if saved else idle + 1
    return live
