"""The chapter on 2EC-B-C: IST-B on the condensed graph, why the blocks survive expanding, and dropping edges."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Group, Panel, Step
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import edge_count, say
from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.lessons.components.problem import PAIR_LEGEND, bottleneck, two_paths
from twoec.lessons.components.run import Run
from twoec.solvers.instance import as_mask
from twoec.structure.connectivity import degree_bound
from twoec.structure.faults import split_block, split_pair
from twoec.structure.paths import leaving

_CUT_LEGEND = {"highlight": "kept, and leaves U", "faint": ""}


def both_steps(run: Run) -> Iterator[Step]:
    yield _lost_block(run)
    between = between_components(run)
    lemma = say(" Expanding then keeps the blocks of G too (Lemma 3.2 of the paper).")
    cuts = (case(run) for case in (_cut_through_a_component, _cut_between_components))
    detours = run.studio.detour("Why do the blocks survive?", cuts)
    yield replace(between, caption=between.caption + lemma, detours=detours)
    yield _ratio_of_four(run)
    yield _dropping(run)


def _lost_block(run: Run) -> Step:
    title, kept = "ZNI-C can split a block", run.outcome("zni-c").kept
    closing = "The problem 2EC-B-C asks for the fewest edges that keep both the components and the blocks."
    if not (fault := split_block(run.arcs, kept, run.blocks)):
        text = "ZNI-C does nothing for a block that is not a component, and may split it. It splits no block of G. "
        return run.lacking(title, text + closing, "lost", "ist", run.showing("ZNI-C", kept, run.blocks_panel))
    u, v = fault.source, fault.target
    right, reason = bottleneck(run, u, v, run.showing("ZNI-C", kept), kept)
    caption = say(
        "{u} and {v} share a block of G. But among ZNI-C's edges, {reason}. So one failure can now part them. "
        + closing,
        **run.words.pair(u, v),
        reason=reason,
    )
    left = two_paths(run, u, v)[0]
    return Step(say(title), caption, [left, right], "lost", line="ist", legend=PAIR_LEGEND)


def between_components(run: Run) -> Step:
    between = run.outcome("ist-bc").kept & ~run.is_inner
    caption = say(
        "The algorithm IST-BC keeps the four trees inside each component. The [condensed graph] has the "
        "[blocks|block] of G, with each component as one vertex, so there it runs IST-B. That algorithm, which has "
        "a lesson of its own, keeps a graph strongly connected with the same blocks. Here it keeps {size} of {all}.",
        size=np.count_nonzero(between),
        all=edge_count(~run.is_inner),
    )
    new = np.flatnonzero(between)
    left = replace(
        run.condensed_panel,
        edges={"highlight": new},
        rest="faint",
        groups=run.blocks_panel.groups,
        grouped_by="block",
        growth=new,
    )
    title, legend = say("IST-B on the condensed graph"), {"highlight": "picked now"}
    return run.adding(title, caption, left, run.inside, new, "between", "ist", legend)


def _cut_panel(title: str, on: Panel, kept: Mask, side: Mask, out: Mask) -> Panel:
    return replace(
        on,
        title=say(title),
        edges={"kept": kept, "highlight": out},
        rest="faint",
        groups=[Group("U", np.flatnonzero(side))],
        grouped_by="the cut",
        growth=np.flatnonzero(out),
    )


def _cut_through_a_component(run: Run) -> Step:
    title = "Do the blocks survive? Look at cuts"
    opening = (
        "A [cut] is a set U of vertices. [Menger's theorem] says that a block survives exactly if at least two "
        "kept edges leave every cut that holds only part of the block. "
    )
    if not run.groups:
        text = "If U splits a component, the trees of that component leave it twice. G has no component to split."
        return run.lacking(title, opening + text, "cut-inside", "expand", run.blocks_panel)
    group = run.groups[0]
    side = as_mask(group[: len(group) // 2], run.arcs.n)
    out = run.inside & leaving(run.arcs, side)
    caption = say(
        opening
        + "There are two cases. First, U may split a component, as {set} does. Then the trees of that "
        "component leave it at least twice: here by {edges}.",
        set=run.words.set(np.flatnonzero(side)),
        edges=run.words.edges(np.flatnonzero(out), 2),
    )
    right = _cut_panel("A cut that splits a component", run.components_panel, run.inside, side, out)
    return Step(
        say(title), caption, [run.components_panel, right], "cut-inside", line="expand", legend=_CUT_LEGEND
    )


def _cut_between_components(run: Run) -> Step:
    title = "A cut of the condensed graph"
    closing = "So expanding keeps the blocks as well as the components (Lemma 3.2 of the paper)."
    if not (pair := split_pair(run.blocks, run.components)):
        text = (
            "Otherwise U holds whole components, so it is a cut of the condensed graph, whose blocks IST-B kept. "
            "No such cut splits a block of G, as each is one component. "
        )
        return run.lacking(title, text + closing, "cut-between", "expand", run.condensed_panel)
    u, v = sorted(pair, key=lambda v: -run.components.sizes()[run.components.of[v]])
    kept, side = run.outcome("ist-bc").kept, run.components.of == run.components.of[u]
    out = kept & leaving(run.arcs, side)
    caption = say(
        "Otherwise U holds whole components. {set} does, and it parts {u} from {v}, which share a block. Such a U is a "
        "cut of the condensed graph too, with the same edges leaving. IST-B kept the blocks there, so it kept at "
        "least two of those: {edges}. " + closing,
        set=run.words.set(np.flatnonzero(side), 3),
        **run.words.pair(u, v),
        edges=run.words.edges(np.flatnonzero(out), 2),
    )
    left = _cut_panel("In the condensed graph", run.condensed_panel, kept, side, out)
    right = replace(_cut_panel("The same cut in G", run.components_panel, kept, side, out), comes_from=left)
    return Step(say(title), caption, [left, right], "cut-between", line="expand", legend=_CUT_LEGEND)


def _ratio_of_four(run: Run) -> Step:
    step, n = run.expanded("ist-bc", "expand-bc"), run.condensed.arcs.n
    caption, (left, right) = step.caption, step.panels
    # The bound counts the vertices in blocks, so the condensed graph is coloured by those.
    blocks = Partition(run.blocks.of[run.components.leaders()], run.blocks.limit)
    groups = numbered([run.components.leaders()[group] for group in blocks.groups(min_size=2)])
    left = replace(left, groups=groups, grouped_by="block")
    if n > 1:
        caption += say(
            " In the condensed graph, every vertex needs an edge in, and one that shares a block needs two: "
            "{bound} in all. IST-B never keeps more than four times that.",
            bound=degree_bound(blocks),
        )
    caption += say(
        " Inside we keep at most twice the fewest, so IST-BC has an approximation ratio of 4 (Theorem 3.5 of the "
        "paper)."
    )
    return replace(
        step,
        title=say("Expand: at most 4 times the fewest"),
        caption=caption,
        panels=[left, replace(right, groups=[], comes_from=left)],
    )


def _dropping(run: Run) -> Step:
    before, outcome = run.outcome("ist-bc").kept, run.outcome("hybrid-bc")
    gone = before & ~outcome.kept
    caption = say(
        "Some of those edges may be spare. An algorithm called Hybrid-BC tests each in turn. Inside a component, an "
        "edge goes if two edge-disjoint paths there replace it. In the condensed graph, it goes if the graph stays "
        "strongly connected with the same blocks. Hybrid-BC drops {inside} inside and {between} between.",
        inside=edge_count(gone & run.is_inner),
        between=np.count_nonzero(gone & ~run.is_inner),
    )
    if outcome.stopped_early:
        caption += say(" It had too little time here to test them all.")
    else:
        caption += say(" What is left is [minimal]: no single edge can go.")
    left = kept_panel(run.components_panel, "IST-BC", before, dropped=gone)
    return Step(
        say("Then drop what can be spared"),
        caption,
        [left, run.showing("Hybrid-BC", outcome.kept)],
        "dropping",
        line="drop",
        legend={"faint": "", "dropped": "dropped now"},
        detours=run.studio.detour("The paper's other tests", _other_tests(run)),
        offers_sample=not gone.any(),
    )


def _other_tests(run: Run) -> Iterator[Step]:
    paths, hybrid = (run.outcome(name).kept for name in ("test2edp-bc", "hybrid-bc"))
    variants = say(
        "Each test of the lesson “Dropping edges” can run on the condensed graph. Test2EDP-BC asks for two paths "
        "there too, which is quicker but can keep more. Test2ECB-BC finds the blocks afresh for every edge, and ends "
        "with the same edges as Hybrid-BC. The Aux forms test within small parts of the condensed graph. All only "
        "drop edges from IST-BC's, so all are within 4."
    )
    minimal = say(
        "A minimal solution of the condensed graph is within 4 even if the tests began from all its edges. Run IST-B "
        "on that solution: it can drop nothing, and it never keeps more than four times the fewest possible. With "
        "the trees inside the components, the ratio is again 4 (Corollary 3.6 of the paper)."
    )
    panels = [run.showing("Test2EDP-BC", paths), run.showing("Hybrid-BC", hybrid)]
    between = [
        run.showing(name, edges & ~run.is_inner, run.condensed_panel)
        for name, edges in (("The condensed graph", np.ones_like(hybrid)), ("Hybrid-BC", hybrid))
    ]
    yield Step(say("Five ways to drop edges"), variants, panels, "other-tests", line="drop")
    yield Step(say("Minimal is within 4"), minimal, between, "minimal", line="drop")
