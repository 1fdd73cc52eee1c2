"""The closing chapter: minimal is not minimum, the guarantee of 4, the family that nears 2, and the open question."""

import math
from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import compared_panels, kept_panel
from twoec.drawing.scenes.scene import Panel, Picture, Step
from twoec.drawing.scenes.words import count, say
from twoec.graph import Arcs
from twoec.kernels import Mask
from twoec.lessons.dropping.runs import Cancellable, Runs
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


def quality_steps(runs: Runs) -> Iterator[Step]:
    results = _in_other_orders(runs)
    most, fewest = (pick(results, key=np.count_nonzero) for pick in (max, min))
    yield _order_matters(runs, most, fewest, len(results))
    yield _at_most_four(runs)
    yield _nearly_two(runs.studio.arcs.n)
    yield _open_question(runs, fewest)


def _in_other_orders(runs: Runs) -> list[Mask]:
    """Hybrid's results from all of G: in the lesson's order, backwards, and on a small graph in shuffled orders."""
    run, random = runs.hybrid, np.random.default_rng(0)
    m, everything = run.arcs.m, np.ones(run.arcs.m, np.bool_)
    orders = [np.arange(m)[::-1], *(random.permutation(m) for _ in range(_SHUFFLES * runs.studio.is_small))]
    results = (drop_spare(run.instance, everything, order, Cancellable()) for order in orders)
    return [run.kept, *(as_mask(run.source[kept], runs.studio.arcs.m) for kept in results)]


def _order_matters(runs: Runs, most: Mask, fewest: Mask, tried: int) -> Step:
    title, (large, small) = say("Minimal is not minimum"), (int(most.sum()), int(fewest.sum()))
    caption = say(
        "A [minimal] result need not be the [optimum]. An edge that goes early can make two later ones "
        "necessary, so the order of the tests matters. "
    )
    if large == small:
        text = "On this graph Hybrid kept {size} in each of {tried} orders, but on the sample they differ."
        caption += say(text, size=count(small, "edge"), tried=tried)
        return Step(
            title,
            caption,
            [kept_panel(runs.blocks, "Hybrid", most)],
            "order",
            line="start",
            offers_sample=True,
        )
    text = (
        "We ran Hybrid from all of G in other orders too. In one order Hybrid keeps {large} edges, and in another "
        "{small}. No single edge can be dropped from either."
    )
    panels = compared_panels(runs.blocks, {"One order": most, "Another order": fewest})
    legend = {"kept": "kept in both", "first": "only in the one", "second": "only in the other"}
    return Step(
        title, caption + say(text, large=large, small=small), panels, "order", line="start", legend=legend
    )


def _at_most_four(runs: Runs) -> Step:
    run, blocks = runs.hybrid, runs.studio.structure.blocks
    caption = say(
        "Each of the n vertices needs an edge in, and each of the n′ that share a [block] needs two. So the "
        "[optimum] is at least n + n′ = {bound}. IST-B never keeps more than 4(n + n′) edges. Run it on Hybrid's "
        "result, which is [minimal], and it can drop nothing. So IST-B's limit holds for that result too: at most 4 "
        "times the optimum, whatever the order of the tests (Corollary 3.6). Test2EDP and Hybrid-Aux get the same "
        "guarantee by starting from the [certificate].",
        bound=degree_bound(blocks),
    )
    needs = run.instance.demand()
    tags = {v: f"needs {needs[v]}" for v in range(len(needs))} if runs.studio.is_small else {}
    left = Panel(runs.studio.whole, say("How many edges must enter each vertex"), vertex_tags=tags)
    edges = np.flatnonzero(run.kept)
    again = ist_b(Task(runs.studio.arcs.only(edges), BLOCKS), Options(start=runs.start)).kept
    right = kept_panel(runs.blocks, "IST-B on Hybrid's result", as_mask(edges[again], len(run.kept)))
    return Step(
        say("Never more than 4 times the optimum"),
        caption,
        [left if tags else runs.blocks, right],
        "four",
        line="return",
    )


def closed_path(n: int) -> Arcs:
    """A two-way path of n vertices. Edge 0 closes it into a ring, and the edges that run against the ring come next."""
    low = np.arange(n - 1, dtype=np.int32)
    return Arcs(
        n,
        np.concatenate([[n - 1], low + 1, low], dtype=np.int32),
        np.concatenate([[0], low, low + 1], dtype=np.int32),
    )


def _nearly_two(first_free: int) -> Step:
    """The ring is no part of G, so its vertices are numbered from `first_free` on."""
    ring = closed_path(_RING)
    rows, vertices = np.arange(ring.m), first_free + np.arange(_RING)
    names = {int(v): str(place) for place, v in enumerate(vertices, 1)}
    ends = vertices[ring.tail], vertices[ring.head]
    picture = Picture(vertices, rows, *ends, np.full(ring.m, -1), rows < 0, "own", None, names)
    panels, sizes = [], []
    for when, order in (("first", rows), ("last", np.roll(rows, -1))):
        kept = order[prune(Task(ring.only(order), BLOCKS), Options(certificate=False), Test.HYBRID).kept]
        gone = np.setdiff1d(rows, kept)
        title = say("Closing edge tested {when}: {size} edges", when=when, size=len(kept))
        panels.append(Panel(picture, title, {"dropped": gone}, "kept", edge_tags={0: "closing"}, growth=gone))
        sizes.append(len(kept))
    caption = say(
        "Leave G for a moment. Here is a two-way path, and one edge that closes it into a ring. Tested "
        "first, that edge goes, and all {many} others are then needed. Tested last, it lets the whole way "
        "back go, and {few} edges remain. With n vertices that is 2n − 2 against n, so Hybrid comes as "
        "close to twice the [optimum] as we like.",
        many=sizes[0],
        few=sizes[1],
    )
    return Step(say("Nearly twice the optimum"), caption, panels, "family", line="start", subject=())


def _open_question(runs: Runs, fewest: Mask) -> Step:
    run, bound = runs.hybrid, degree_bound(runs.studio.structure.blocks)
    caption = say(
        "So at its worst Hybrid keeps between 2 and 4 times the [optimum]. If all of G is one [block], "
        "Hybrid is Test2EDP, and the factor is known to be at most 2. Is it at most 2 on every graph? The paper "
        "leaves that open. "
    )
    if run.size > bound:
        caption += say(
            "On this graph the optimum is at least {bound} and at most {best}, so the {size} edges of our first run "
            "of Hybrid are at most {excess}% too many.",
            bound=bound,
            best=int(fewest.sum()),
            size=run.size,
            excess=math.ceil(100 * (run.size - bound) / bound),
        )
    else:
        caption += say(
            "On this graph Hybrid meets the bound of {bound}, so its result is the optimum.", bound=bound
        )
    panels = [runs.blocks, kept_panel(runs.blocks, "Hybrid", run.kept)]
    return Step(say("An open question"), caption, panels, "open", line="return")
