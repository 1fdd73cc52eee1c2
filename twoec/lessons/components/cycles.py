"""The chapter on 2EC-C between the components: cycle contraction, the ratio of 2, and the idea of 3/2."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import compared_panels
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, edge_count, say, vertex_count
from twoec.kernels import Mask
from twoec.kernels.contraction import TWO_WAY_TREE
from twoec.lessons.components.run import Run
from twoec.solvers.instance import as_mask

_MOST_CYCLES = 2
_AIM = "Between the components, 2EC-C needs only strong connectivity. "
_SEARCH = (
    "So we look for a cycle of three or more edges, by a depth-first search, and keep it. "
    "That ties its vertices together, so we contract them into one. "
)


def cycle_steps(run: Run) -> Iterator[Step]:
    yield from contraction_steps(run, _MOST_CYCLES)
    yield _ratio_of_two(run)
    yield _three_halves(run)


def contraction_steps(run: Run, most: int) -> Iterator[Step]:
    """A step for each of the first `most` cycles, one for the others, and one for the two-way pairs that are left."""
    cycle_of, source = run.outcome("zni-c").trace.cycle_of, run.condensed.source
    cycles, kept = int(cycle_of.max(initial=-1)) + 1, run.inside

    def step(key: str, title: Text, text: str, chosen: Mask) -> Step:
        nonlocal kept
        before, new = kept, source[chosen]
        kept = before | as_mask(new, run.arcs.m)
        left = _contracted(run.studio, before, new, in_a_cycle=key.startswith("cycle-"))
        edges = run.words.edges(np.asarray(left.growth), 4)
        remaining = vertex_count(run.arcs.strong_components(kept).limit)
        caption = say(text, size=count(len(new), "edge"), edges=edges, left=remaining)
        legend = {"highlight": "picked now"}
        return run.adding(title, caption, left, before, new, key, "cycles", legend)

    for k in range(min(cycles, most)):
        opening = "The search goes on in the smaller graph. " if k else _AIM + _SEARCH
        text = opening + "This cycle has {size}, which in G are {edges}. Contracting it leaves {left}."
        yield step(f"cycle-{k}", say("Contract cycle {k} of {all}", k=k + 1, all=cycles), text, cycle_of == k)
    if cycles > most:
        text = "The other cycles go the same way, and add {size}. Contracting them leaves {left}."
        yield step("cycles", say("The other cycles"), text, cycle_of >= most)
    opening = "" if cycles else _AIM + _SEARCH + "The condensed graph has no such cycle. "
    if (pairs := cycle_of == TWO_WAY_TREE).any():
        text = (
            "The only cycles that are left have two edges. They come last, as each spends two edges to merge just "
            "one vertex away. We keep one edge each way between neighbours: {edges}."
        )
    else:
        text = "One vertex is left, so we are done. In other graphs, cycles of two edges remain, and are kept last."
    last = step("two-way", say("What the cycles leave"), opening + text, pairs)
    yield replace(last, offers_sample=not (cycles and pairs.any()))


def _contracted(studio: Studio, kept: Mask, new: np.ndarray, in_a_cycle: bool) -> Panel:
    """The graph with what the kept edges connect as single vertices. A cycle's edges grow in its order."""
    arcs = studio.arcs
    merged = arcs.only(kept).strong_components()
    order = new.tolist()
    if in_a_cycle:
        leaving = dict(zip(merged.of[arcs.tail[new]].tolist(), order, strict=True))
        for place in range(1, len(order)):
            order[place] = leaving[merged.of[arcs.head[order[place - 1]]]]
    picture = studio.condensed(merged, np.flatnonzero(~arcs.within(merged)))
    title = say("Before this step: {n}", n=vertex_count(merged.limit))
    return Panel(picture, title, {"highlight": new}, growth=order)


def _ratio_of_two(run: Run) -> Step:
    step, n = run.expanded("zni-c", "expand-c"), run.condensed.arcs.n
    if n > 1:
        between = say(
            " Between components we spent at most two edges for each vertex, and any solution needs an edge into each "
            "of the condensed graph's {n} vertices. So both parts are within twice the fewest edges possible, and so "
            "is the whole.",
            n=n,
        )
    else:
        between = say(" G is a single component, so the result is within twice the fewest edges possible.")
    closing = say(
        " The fewest is called the optimum, and ZNI-C has an [approximation ratio] of 2 (Theorem 3.3 of the paper)."
    )
    return replace(
        step,
        title=say("Expand: at most twice the fewest"),
        caption=step.caption + between + closing,
        detours=run.studio.detour("Why three edges or more?", _why_long_cycles(run)),
    )


def _why_long_cycles(run: Run) -> Iterator[Step]:
    if run.condensed.arcs.n < 2:
        return
    cycle_of, source = run.outcome("zni-c").trace.cycle_of, run.condensed.source
    cycles, pairs = int(cycle_of.max(initial=-1)) + 1, source[cycle_of == TWO_WAY_TREE]
    caption = say(
        "A cycle of t edges merges t − 1 vertices away. That is at most 3/2 edges a vertex if t is three or more, "
        "but 2 for a two-way pair. Zhao, Nagamochi and Ibaraki (hence ZNI) show that the optimum must also pay for "
        "each cycle and pair, so their search is within 5/3 of it. Here it keeps {size} between the components, "
        "and no solution has fewer than {bound} there.",
        size=count(np.count_nonzero(cycle_of >= 0) + len(pairs), "edge"),
        bound=max(run.condensed.arcs.n, cycles + len(pairs)),
    )
    panel = replace(
        run.condensed_panel, edges={"first": source[cycle_of >= 0], "second": pairs}, rest="faint"
    )
    legend = {"first": "in a long cycle", "second": "in a two-way pair"}
    yield Step(say("Long cycles are cheap"), caption, [panel], "five-thirds", line="cycles", legend=legend)


def _compared(run: Run, title: str, caption: Text, key: str, among: Mask, on: Panel) -> Step:
    """What ZNI-C and LP-C keep among some edges."""
    results = {"ZNI-C": run.outcome("zni-c").kept & among, "LP-C": run.outcome("lp-c").kept & among}
    legend = {"kept": "kept by both", "first": "only ZNI-C", "second": "only LP-C", "faint": ""}
    return Step(say(title), caption, compared_panels(on, results), key, line="expand", legend=legend)


def _three_halves(run: Run) -> Step:
    outcome = run.outcome("lp-c")
    caption = say(
        "With more time, the ratio can be 3/2 (also Theorem 3.3). The idea is to choose edges that serve twice. "
        "Inside a component, pick the trees out and the trees in so that they share many edges. Between components, "
        "start from the fewest edges that give each vertex one in and one out. A [linear program] finds the edges to "
        "share, hence the letters LP. Our version, LP-C, "
        + (
            "had too little time here, and stopped at {size}."
            if outcome.stopped_early
            else "keeps {size} here."
        ),
        size=edge_count(outcome.kept),
    )
    everything = np.ones(run.arcs.m, np.bool_)
    step = _compared(run, "The idea of 3/2", caption, "three-halves", everything, run.components_panel)
    return replace(step, detours=run.studio.detour("Where does 3/2 come from?", _why_three_halves(run)))


def _why_three_halves(run: Run) -> Iterator[Step]:
    inside = say(
        "Give each edge a share x from 0 to 1, so that the shares leaving any part of a component add up to 2 or "
        "more. A [linear program] finds the least total, which is at most the optimum. Draw the pair of trees out "
        "and the pair in at random, each pair using an edge with chance x. The edge is then kept with chance "
        "2x − x². Laekhanukit, Oveis Gharan and Singh show that these add up to at most 3/2 of the total."
    )
    between = say(
        "The fewest edges that give each vertex one in and one out come from a matching, and no solution has fewer. "
        "They may fall into separate pieces. Vetta's algorithm starts from such a matching, and joins the pieces "
        "within 3/2 of the optimum in polynomial time. LP-C has its own way to do that. It first tries "
        "local exchanges, which usually do far better."
    )
    if not run.groups:
        inside += say(" Every component of G is a single vertex.")
    fractions = _compared(
        run, "Inside: fractions of edges", inside, "fractions", run.is_inner, run.components_panel
    )
    yield replace(fractions, offers_sample=not run.groups)
    yield _compared(run, "Between: a matching first", between, "matching", ~run.is_inner, run.condensed_panel)
