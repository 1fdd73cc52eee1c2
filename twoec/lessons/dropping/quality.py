"""The closing chapter: minimal is not minimum, the guarantee of 4, the family that nears 2, and the proof of 2."""

import math

import numpy as np

from twoec.drawing.scenes.panels import compared_panels, kept_panel
from twoec.drawing.scenes.words import count
from twoec.graph import Arcs
from twoec.kernels import Mask
from twoec.lessons.dropping.runs import Cancellable, Runs
from twoec.lessons.teacher import Draft
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options
from twoec.solvers.instance import as_mask
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.paper.pruning import Test, drop_spare, prune
from twoec.solvers.task import Task
from twoec.structure.connectivity import degree_bound

_SHUFFLES = 20
_RING = 8
"""How many vertices the pictured member of the family has."""


def quality_steps(runs: Runs) -> list[Draft]:
    results = _in_other_orders(runs)
    most, fewest = (pick(results, key=np.count_nonzero) for pick in (max, min))
    order = _order_matters(runs, most, fewest, len(results))
    return [order, _at_most_four(runs), _nearly_two(runs), _at_most_two(runs, fewest)]


def _in_other_orders(runs: Runs) -> list[Mask]:
    """Hybrid's results from all of G: in the lesson's order, backwards, and on a small graph in shuffled orders."""
    run, random = runs.hybrid, np.random.default_rng(0)
    m, everything = run.arcs.m, np.ones(run.arcs.m, np.bool_)
    orders = [np.arange(m)[::-1], *(random.permutation(m) for _ in range(_SHUFFLES * runs.studio.is_small))]
    results = (drop_spare(run.instance, everything, order, Cancellable()) for order in orders)
    return [run.kept, *(as_mask(run.source[kept], runs.arcs.m) for kept in results)]


def _order_matters(runs: Runs, most: Mask, fewest: Mask, tried: int) -> Draft:
    step = runs.step("order", "start", "Minimal is not minimum").cite("Section 5")
    step.say(
        "A [minimal] result need not be the [optimum]. An edge that goes early can make two later ones "
        "necessary, so the order of the tests matters. "
    )
    if most.sum() == fewest.sum():
        step.let(size=count(most.sum(), "edge"), tried=tried)
        text = "On this graph Hybrid kept {size} in each of {tried} orders, but on the sample they differ."
        return step.without_example(text, kept_panel(runs.blocks, "Hybrid", most))
    step.let(large=most.sum(), small=fewest.sum()).say(
        "We ran Hybrid from all of G in other orders too. In one order Hybrid keeps {large} edges, and in another "
        "{small}. No single edge can be dropped from either."
    )
    panels = compared_panels(runs.blocks, {"One order": most, "Another order": fewest})
    return step.show(*panels, kept="kept in both", first="only in the one", second="only in the other")


def _at_most_four(runs: Runs) -> Draft:
    step = runs.step("four", "return", "Never more than 4 times the optimum").cite("Corollary 3.6")
    step.let(bound=degree_bound(runs.structure.blocks)).say(
        "Each of the n vertices needs an edge in, and each of the n′ that share a [block] needs two. So the "
        "[optimum] is at least n + n′ = {bound}. IST-B never keeps more than 4(n + n′) edges. Run it on Hybrid's "
        "result, which is [minimal], and it can drop nothing. So IST-B's limit holds for that result too: at most 4 "
        "times the optimum, whatever the order of the tests. Test2EDP and Hybrid-Aux get the same "
        "guarantee by starting from the [certificate]."
    )
    left, edges = runs.blocks, np.flatnonzero(runs.hybrid.kept)
    if runs.studio.is_small:
        tags = {v: f"needs {needed}" for v, needed in enumerate(runs.hybrid.instance.demand())}
        left = step.panel("How many edges must enter each vertex", vertex_tags=tags)
    again = edges[ist_b(Task(runs.arcs.only(edges), BLOCKS), Options(start=runs.start)).kept]
    return step.show(left, kept_panel(runs.blocks, "IST-B on Hybrid's result", as_mask(again, runs.arcs.m)))


def closed_path(n: int) -> Arcs:
    """A two-way path of n vertices. Edge 0 closes it into a ring, and the edges that run against the ring come next."""
    low = np.arange(n - 1, dtype=np.int32)
    return Arcs(n, *np.array([[n - 1, *(low + 1), *low], [0, *low, *(low + 1)]], np.int32))


def _nearly_two(runs: Runs) -> Draft:
    step, ring = runs.step("family", "start", "Nearly twice the optimum"), closed_path(_RING)
    rows, picture = np.arange(ring.m), runs.studio.foreign(ring, [str(v + 1) for v in range(_RING)])
    for when, order in (("first", rows), ("last", np.roll(rows, -1))):
        kept = order[prune(Task(ring.only(order), BLOCKS), Options(certificate=False), Test.HYBRID).kept]
        title, gone = f"Closing edge tested {when}: {len(kept)} edges", np.setdiff1d(rows, kept)
        panel = step.panel(title, {"dropped": gone}, "kept", picture=picture, edge_tags={0: "closing"})
        step.let(**{when: len(kept)}).show(panel.but(growth=gone))
    step.subject = ()
    return step.cite("Section 5").say(
        "Leave G for a moment. Here is a two-way path, and one edge that closes it into a ring. Tested "
        "first, that edge goes, and all {first} others are then needed. Tested last, it lets the whole way "
        "back go, and {last} edges remain. With n vertices that is 2n − 2 against n, so Hybrid comes as "
        "close to twice the [optimum] as we like."
    )


def _at_most_two(runs: Runs, fewest: Mask) -> Draft:
    size, bound = runs.hybrid.size, degree_bound(runs.structure.blocks)
    step = runs.step("open", "return", "Never more than twice", size=size, bound=bound)
    step.cite("Section 5; the answer is our own").say(
        "Can Hybrid do worse than twice the [optimum]? The paper proves 4, and leaves that open. The answer is no: "
        "a [minimal] solution never has more than 2(n + n′) edges. Our proof is in twoec's manual, and no outside "
        "referee has read it. Test2EDP and Hybrid-Aux need not be minimal, so their worst case stays open. "
    )
    if size > bound:
        step.let(best=fewest.sum(), excess=math.ceil(100 * (size - bound) / bound)).say(
            "On this graph the optimum is at least {bound} and at most {best}, so the {size} edges of our first run "
            "of Hybrid are at most {excess}% too many."
        )
    else:
        step.say("On this graph Hybrid meets the bound of {bound}, so its result is the optimum.")
    return step.show(runs.blocks, kept_panel(runs.blocks, "Hybrid", runs.hybrid.kept))
