"""The chapter on 2EC-C between the components: cycle contraction, the ratio of 2, and the idea of 3/2."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import compared_panels
from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, edge_count, say, vertex_count
from twoec.kernels import Mask
from twoec.kernels.contraction import TWO_WAY_TREE
from twoec.lessons.components.run import Run
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask

_MOST_CYCLES = 2
_PLAN = (
    "Between the components, 2EC-C needs only strong connectivity. "
    "So we look for a cycle of three or more edges, by a search that goes as deep as it can, and keep it. "
    "That ties its vertices together, so we contract them into one. "
)


def cycle_steps(run: Run) -> list[Draft]:
    return [*contraction_steps(run, _MOST_CYCLES), _ratio_of_two(run), _three_halves(run)]


def contraction_steps(run: Run, most: int) -> Iterator[Draft]:
    """A step for each of the first `most` cycles, one for the others, and one for the two-way pairs that are left."""
    cycle_of, source = run.outcome("zni-c").trace.cycle_of, run.condensed.source
    cycles, kept = int(cycle_of.max(initial=-1)) + 1, run.inside

    def keeping(key: str, title: str, chosen: Mask, in_a_cycle: bool = False) -> Draft:
        nonlocal kept
        step, new = run.step(key, "cycles", title).show(highlight="picked now"), source[chosen]
        left = _contracted(run.studio, kept, new, in_a_cycle)
        kept = run.add(step, left, kept, new)
        remaining = vertex_count(run.arcs.strong_components(kept).limit)
        return step.let(size=count(len(new), "edge"), edges=run.words.edges(left.growth, 4), left=remaining)

    for k in range(min(cycles, most)):
        step = keeping(f"cycle-{k}", f"Contract cycle {k + 1} of {cycles:,}", cycle_of == k, in_a_cycle=True)
        step.say("The search goes on in the smaller graph. " if k else _PLAN)
        yield step.say("This cycle has {size}, which in G are {edges}. Contracting it leaves {left}.")
    if cycles > most:
        step = keeping("cycles", "The other cycles", cycle_of >= most)
        yield step.say("The other cycles go the same way, and add {size}. Contracting them leaves {left}.")
    step = keeping("two-way", "What the cycles leave", cycle_of == TWO_WAY_TREE)
    step.offers_sample = not (cycles and step.added)
    if not cycles:
        step.say(_PLAN, "The condensed graph has no such cycle. ")
    yield step.say(
        "The only cycles that are left have two edges. They come last, as each spends two edges to merge just "
        "one vertex away. We keep one edge each way between neighbours: {edges}."
        if step.added
        else "One vertex is left, so we are done. In other graphs, cycles of two edges remain, and are kept last."
    )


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


def _ratio_of_two(run: Run) -> Draft:
    step = run.expanded("zni-c", "expand-c", "Expand: at most twice the fewest")
    if run.condensed.arcs.n > 1:
        step.let(n=run.condensed.arcs.n).say(
            " Between components we spent at most two edges for each vertex, and any solution needs an edge into each "
            "of the condensed graph's {n} vertices. So both parts are within twice the fewest edges possible, and so "
            "is the whole."
        )
        step.detour("Why three edges or more?", _why_long_cycles(run))
    else:
        step.say(" G is a single component, so the result is within twice the fewest edges possible.")
    return step.cite("Theorem 3.3").say(
        " The fewest is called the [optimum], and that factor of 2 is ZNI-C's [approximation ratio]."
    )


def _why_long_cycles(run: Run) -> Iterator[Draft]:
    cycle_of, source = run.outcome("zni-c").trace.cycle_of, run.condensed.source
    long, pairs = source[cycle_of >= 0], source[cycle_of == TWO_WAY_TREE]
    step = run.step(
        "five-thirds", "cycles", "Long cycles are cheap", size=count(len(long) + len(pairs), "edge")
    )
    step.let(bound=max(run.condensed.arcs.n, cycle_of.max(initial=-1) + 1 + len(pairs))).say(
        "A cycle of t edges merges t − 1 vertices away. That is at most 3/2 edges a vertex if t is three or more, "
        "but 2 for a two-way pair, which is a cycle of two edges. Zhao, Nagamochi and Ibaraki show that the optimum "
        "must also pay for each cycle and pair, so their search is within 5/3 of it. Here it keeps {size} between the "
        "components, and no solution has fewer than {bound} there."
    )
    left = run.condensed_panel.but(edges={"first": long}, rest="faint")
    right = _contracted(run.studio, run.inside | as_mask(long, run.arcs.m), pairs, in_a_cycle=False)
    right = right.but(say("With the long cycles contracted"), {"second": pairs}, "faint")
    yield step.show(left, right, first="picked for a long cycle", second="in a two-way pair", faint="")


def _compared(run: Run, key: str, title: str, on: Panel, among: Mask | bool = True) -> Draft:
    """Begin a step that shows what ZNI-C and LP-C keep among some edges."""
    results = {"ZNI-C": run.outcome("zni-c").kept & among, "LP-C": run.outcome("lp-c").kept & among}
    step = run.step(key, "expand", title).cite("Theorem 3.3").show(*compared_panels(on, results))
    return step.show(kept="kept by both", first="only ZNI-C", second="only LP-C", faint="")


def _three_halves(run: Run) -> Draft:
    outcome = run.outcome("lp-c")
    step = _compared(run, "three-halves", "The idea of 3/2", run.components_panel).say(
        "With more time, the ratio can be 3/2. The idea is to choose edges that serve twice. "
        "Inside a component, pick the trees out and the trees in so that they share many edges. Between components, "
        "start from the fewest edges that give each vertex one in and one out. The edges to share come from a "
        "[linear program], or LP: a quick way to choose when fractions of edges are allowed. Our version, LP-C, ",
        "had too little time here, and stopped at {size}." if outcome.stopped_early else "keeps {size} here.",
        size=edge_count(outcome.kept),
    )
    return step.detour("Where does 3/2 come from?", _why_three_halves(run))


def _why_three_halves(run: Run) -> Iterator[Draft]:
    step = _compared(run, "fractions", "Inside: fractions of edges", run.components_panel, run.is_inner).say(
        "Give each edge a share x from 0 to 1, so that the shares leaving any part of a component add up to 2 or "
        "more. A [linear program] finds the least total, which is at most the optimum. Draw the pair of trees out "
        "and the pair in at random, each pair using an edge with chance x. The edge is then kept with chance "
        "2x − x². Laekhanukit, Oveis Gharan and Singh show that these add up to at most 3/2 of the total."
    )
    yield step if run.groups else step.without_example(" Every component of G is a single vertex.")
    yield _compared(run, "matching", "Between: a matching first", run.condensed_panel, ~run.is_inner).say(
        "No solution is smaller than the fewest edges that give each vertex one in and one out. Those come from a "
        "largest matching: a set of edges of which no two leave the same vertex, or enter the same. They may fall "
        "into separate pieces. Vetta's algorithm joins the pieces within 3/2 of the optimum, in polynomial time: at "
        "most a fixed power of the graph's size. LP-C has its own way to do that. It first tries to exchange a few "
        "kept edges for fewer others, again and again, which usually does far better."
    )
