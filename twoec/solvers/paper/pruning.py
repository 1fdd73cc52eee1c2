"""The solvers that start from many edges and test one at a time: Test2EDP, Test2ECB and Hybrid.

Test2EDP drops an edge if two edge-disjoint paths replace it. Test2ECB drops it if the graph stays strongly
connected with the same blocks, which it recomputes; it is the reference, and slow on purpose. Hybrid
reaches the same verdicts from the paths and the cuts that a search finds. Where the searches are long,
`rerouting` takes over from them.

With weights they test the dearest edges first, and start from every edge: the certificate ignores weights, and
would have left cheap edges out. The edges to keep are there from the start, and are not tested.
"""

from enum import Enum
from typing import NamedTuple

import numpy as np

from twoec.kernels import NO_MASK, Ints, Mask
from twoec.kernels.edge_tests import BLOCKS_HOLD, NO_PATH, SPLITS_BLOCK, TRIVIAL, UNDECIDED, UNTESTED
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.instance import Instance, as_mask, second_level
from twoec.solvers.match.baseline import with_required
from twoec.solvers.paper.routes import Routes
from twoec.solvers.subgraph import QUOTA, Evidence, Subgraph
from twoec.solvers.task import Task
from twoec.structure.connectivity import blocks, strong_bridges

MOST_RECORDED = 250
"""A recorded run ends each pass after this many tests, because a replay shows no more."""
_STEPS_AN_EDGE_BEFORE_BRIDGES = 30
_STEPS_AN_EDGE_FOR_ROUTES = 200
"""Routes take about as long as this many search steps, so they take over if more are expected."""
_LEAST_SAVING = 3_000_000
"""The expectation is often twice too high, so a few hundredths of a second are not worth the change."""
_STEPS_AN_EDGE_SAMPLED = 8
"""No expectation rests on fewer steps."""


class Test(Enum):
    PATHS = "Test2EDP"
    BLOCKS = "Test2ECB"
    HYBRID = "Hybrid"


class Pass(NamedTuple):
    """One round of tests, on the graph, its components, its condensed graph or its auxiliary graphs."""

    where: str
    instance: Instance
    order: Ints
    verdicts: Ints
    evidence: dict[int, Evidence]
    """What the test of an edge saw. Only a recorded run has it."""

    @property
    def tests_made(self) -> int:
        """How far along `order` the pass came."""
        untested = self.verdicts[self.order] == 0
        return int(untested.argmax()) if untested.any() else len(self.order)


class PruningTrace(NamedTuple):
    test: Test
    initial: Mask
    passes: list[Pass]
    certificate: Outcome
    task: Task


def prune(task: Task, options: Options, test: Test, auxiliary: bool = False) -> Outcome:
    certificate = task.problem.certificate(task, options.unrecorded())
    is_sparse = options.certificate and task.weights is None
    stage = with_required(
        certificate.stage if is_sparse else np.full_like(certificate.stage, Stage.INPUT), task
    )
    inner, outer = task.pieces(certificate.classes)
    passes, where, start = [], "graph", options.start
    if inner is not None:
        inner = inner.only(stage[inner.source] != 0)
        order = _dearest_first(inner, task.weights)
        passes.append(_run_pass("components", inner, order, Test.PATHS, options))
        where, start = "condensed graph", int(task.structure.condensed.components.of[start])
    passes.append(_main_pass(where, outer, start, stage, test, auxiliary, options, task.weights))
    kept = np.concatenate([done.instance.source[done.verdicts <= 0] for done in passes])
    return Outcome(
        with_required(stage * as_mask(kept, len(stage)), task),
        certificate.classes,
        stopped_early=not all(done.verdicts.all() for done in passes),
        trace=PruningTrace(test, stage != 0, passes, certificate, task) if options.record else None,
        tests_made=tuple(done.tests_made for done in passes),
    )


def drop_spare(instance: Instance, solution: Mask, edges: np.ndarray, control: Control) -> Mask:
    """The solution without those of `edges` that Hybrid drops, if it tests them in this order.

    It only searches, so that Match does not have to compile the routes.
    """
    live, options = np.flatnonzero(solution), Options(control=control.part())
    order = np.searchsorted(live, edges).astype(np.int32)
    done = _run_pass("solution", instance.only(live), order, Test.HYBRID, options, may_route=False)
    return as_mask(live[done.verdicts <= 0], len(solution))


def _dearest_first(instance: Instance, weights: np.ndarray | None) -> Ints:
    if weights is None:
        return np.arange(instance.arcs.m, dtype=np.int32)
    return np.argsort(-weights[instance.source], kind="stable").astype(np.int32)


def _first_choices(instance: Instance, weights: np.ndarray) -> Mask:
    """Of each set of parallel edges, one to keep or else the cheapest."""
    arcs, order = instance.arcs, np.lexsort((weights[instance.source], ~instance.required))
    return as_mask(order[arcs.only(order).first_copies()], arcs.m)


def _main_pass(
    where: str,
    instance: Instance,
    start: int,
    stage: Stages,
    test: Test,
    auxiliary: bool,
    options: Options,
    weights: np.ndarray | None,
) -> Pass:
    instance = instance.only(stage[instance.source] != 0)
    if not auxiliary:
        return _run_pass(where, instance, _dearest_first(instance, weights), test, options)
    instance = second_level(
        instance, start, NO_MASK if weights is None else _first_choices(instance, weights)
    )
    # An edge is dropped only if every auxiliary graph can spare it. The edges that one of them must keep will
    # stay anyway, so they are tested last, and until then help to replace other edges.
    staying = as_mask(instance.source[_trivial(instance)], len(stage))[instance.source]
    by_weight = () if weights is None else (-weights[instance.source],)
    order = np.lexsort((instance.source, *by_weight, staying)).astype(np.int32)
    return _run_pass("auxiliary graphs", instance, order, test, options)


def _trivial(instance: Instance) -> Mask:
    """The edges at a vertex that has none to spare."""
    arcs, demand = instance.arcs, instance.demand()
    tight = [(np.bincount(ends, minlength=arcs.n) <= demand).take(ends) for ends in (arcs.tail, arcs.head)]
    return tight[0] | tight[1]


def _run_pass(
    where: str, instance: Instance, order: Ints, test: Test, options: Options, may_route: bool = True
) -> Pass:
    subgraph = Subgraph(instance, np.ones(instance.arcs.m, np.bool_))
    verdicts, control, m = subgraph.verdicts, options.control, instance.arcs.m
    evidence: dict[int, Evidence] = {}
    required = instance.required
    verdicts[required], order = TRIVIAL, order[~required[order]]
    if options.record:
        order = order[:MOST_RECORDED]

    def goes_on(left: int) -> bool:
        if not left or control.should_stop():
            return False
        tested = len(order) - left
        control.report(tested / len(order), f"Tested {tested:,} of {len(order):,} edges in the {where}")
        return True

    # With no search allowed, every edge that is not trivial comes back undecided.
    effort = -1 if test is Test.BLOCKS else subgraph.full_effort
    takes_shortcuts = test is not Test.BLOCKS and not options.record
    may_route = may_route and takes_shortcuts and _routes_decide(instance, test)
    patience = _STEPS_AN_EDGE_BEFORE_BRIDGES * m + QUOTA // 4
    cost_of_routes, sample = _STEPS_AN_EDGE_FOR_ROUTES * m + _LEAST_SAVING, _STEPS_AN_EDGE_SAMPLED * m
    pending, searched = order, 0
    # Trivial edges cost nothing and may all come last, so the expected work counts only the others.
    is_open = ~_trivial(instance) if may_route and options.trivial_edges else np.ones(m, np.bool_)
    while goes_on(len(pending)):
        expected = 0
        if may_route and subgraph.work >= sample:
            expected = subgraph.work * int(np.count_nonzero(is_open.take(pending))) // max(searched, 1)
        if expected > cost_of_routes:
            routes = Routes(instance, subgraph.live(), pending, options.trivial_edges)
            while routes.judge(2 * expected) and goes_on(routes.left):
                pass
            verdicts[pending] = routes.verdicts()
            dropped, pending = pending[verdicts[pending] > 0], pending[verdicts[pending] == UNTESTED]
            if not len(pending) or control.should_stop():
                break
            # The routes gave up, so the searches go on until they look much dearer.
            cost_of_routes = 4 * expected
            for e in dropped.tolist():
                subgraph.drop(e)
        elif takes_shortcuts and subgraph.work > patience:
            pending, patience = _without_bridges(instance, subgraph, pending), 2 * subgraph.work
        else:
            count = 1 if options.record else len(pending)
            count = subgraph.judge(
                pending[:count], test is not Test.PATHS, options.trivial_edges, effort=effort
            )
            searched += int(np.count_nonzero(is_open.take(pending[:count])))
            e, pending = int(pending[count - 1]), pending[count:]
            if verdicts[e] == UNDECIDED:
                verdicts[e] = _recompute_blocks(instance, subgraph.live(), e)
                if verdicts[e] > 0:
                    subgraph.drop(e)
            elif options.record and verdicts[e] != TRIVIAL:
                evidence[e] = subgraph.evidence()
    return Pass(where, instance, order, verdicts, evidence)


def _routes_decide(instance: Instance, test: Test) -> bool:
    """Whether the test asks just that the classes hold. Within a class, two paths replace an edge exactly then."""
    return not instance.promise and (
        test is Test.HYBRID or bool(instance.arcs.within(instance.classes).all())
    )


def _without_bridges(instance: Instance, subgraph: Subgraph, pending: Ints) -> Ints:
    """Mark the strong bridges among the `pending` edges as kept, and return the other edges.

    Dropping more edges never makes a strong bridge dispensable, and finding all of them at once is cheaper
    than a long search from each.
    """
    live = np.flatnonzero(subgraph.live())
    is_bridge = as_mask(live[strong_bridges(instance.arcs.only(live))], instance.arcs.m)[pending]
    subgraph.verdicts[pending[is_bridge]] = NO_PATH
    return pending[~is_bridge]


def _recompute_blocks(instance: Instance, live: Mask, e: int) -> int:
    live[e] = False
    if instance.promise:
        return BLOCKS_HOLD if instance.keeps_promise(live) else SPLITS_BLOCK
    rest = instance.arcs.only(live)
    strong = rest.strong_components()
    if strong.of[instance.arcs.tail[e]] != strong.of[instance.arcs.head[e]]:
        return NO_PATH
    return BLOCKS_HOLD if blocks(rest).class_count() == instance.classes.class_count() else SPLITS_BLOCK
