"""The chapter on 2EC-B-C: IST-B on the condensed graph, why the blocks survive expanding, and dropping edges."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Group, Panel
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import edge_count, say
from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.lessons.components.problem import bottleneck, two_paths
from twoec.lessons.components.run import Run
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask
from twoec.structure.connectivity import degree_bound
from twoec.structure.faults import split_block, split_pair
from twoec.structure.paths import leaving

_CUT_LEGEND = {"highlight": "kept, and leaves U", "faint": ""}


def both_steps(run: Run) -> list[Draft]:
    between = between_components(run).say(" Expanding then keeps the blocks of G too.").cite("Lemma 3.2")
    cuts = (case(run).cite("Lemma 3.2") for case in (_cut_through_a_component, _cut_between_components))
    between.detour("Why do the blocks survive?", cuts)
    return [_lost_block(run), between, _ratio_of_four(run), _dropping(run)]


def _lost_block(run: Run) -> Draft:
    step, kept = run.step("lost", "ist", "ZNI-C can split a block"), run.outcome("zni-c").kept
    if fault := split_block(run.arcs, kept, run.blocks):
        u, v = fault.source, fault.target
        step.show(two_paths(run, u, v)[0])
        bottleneck(run, step, (u, v), run.showing("ZNI-C", kept), kept)
        step.say(
            "{u} and {v} share a block of G. But among ZNI-C's edges, {reason}. So one failure can now part them. "
        )
    else:
        text = "ZNI-C does nothing for a block that is not a component, and may split it. It splits no block of G. "
        step.without_example(text, run.showing("ZNI-C", kept, run.blocks_panel))
    return step.say(
        "The problem 2EC-B-C asks for the fewest edges that keep both the components and the blocks."
    )


def between_components(run: Run) -> Draft:
    new = np.flatnonzero(run.outcome("ist-bc").kept & ~run.is_inner)
    step = run.step(
        "between", "ist", "IST-B on the condensed graph", size=len(new), all=edge_count(~run.is_inner)
    )
    step.say(
        "The algorithm IST-BC keeps the four trees inside each component. The [condensed graph] has the "
        "[blocks|block] of G, with each component as one vertex, so there it runs IST-B. That algorithm, which has "
        "a lesson of its own, keeps a graph strongly connected with the same blocks. Here it keeps {size} of {all}."
    )
    left = run.condensed_panel.but(edges={"highlight": new}, rest="faint", growth=new)
    run.add(step, left.grouped(run.blocks_panel.groups, "block"), run.inside, new)
    return step.show(highlight="picked now")


def _cut_panel(title: str, on: Panel, kept: Mask, side: Mask, out: np.ndarray) -> Panel:
    panel = on.but(say(title), {"kept": kept, "highlight": out}, "faint", growth=out)
    return panel.grouped([Group("U", np.flatnonzero(side))], "the cut")


def _cut_through_a_component(run: Run) -> Draft:
    step = run.step("cut-inside", "expand", "Do the blocks survive? Look at cuts").say(
        "A [cut] is a set U of vertices. [Menger's theorem] says that a block survives exactly if at least two "
        "kept edges leave every cut that holds only part of the block. "
    )
    if not run.groups:
        text = "If U splits a component, the trees of that component leave it twice. G has no component to split."
        return step.without_example(text, run.blocks_panel)
    half = run.groups[0][: len(run.groups[0]) // 2]
    side = as_mask(half, run.arcs.n)
    out = np.flatnonzero(run.inside & leaving(run.arcs, side))
    step.let(set=run.words.set(half), edges=run.words.edges(out, 2)).say(
        "There are two cases. First, U may split a component, as {set} does. Then the trees of that "
        "component leave it at least twice: here by {edges}."
    )
    right = _cut_panel("A cut that splits a component", run.components_panel, run.inside, side, out)
    return step.show(run.components_panel, right, **_CUT_LEGEND)


def _cut_between_components(run: Run) -> Draft:
    step = run.step("cut-between", "expand", "A cut of the condensed graph")
    if pair := split_pair(run.blocks, run.components):
        u, v = sorted(pair, key=lambda v: -run.components.sizes()[run.components.of[v]])
        kept, side = run.outcome("ist-bc").kept, run.components.of == run.components.of[u]
        out = np.flatnonzero(kept & leaving(run.arcs, side))
        step.let(set=run.words.set(np.flatnonzero(side), 3), u=u, v=v, edges=run.words.edges(out, 2)).say(
            "Otherwise U holds whole components. {set} does, and it parts {u} from {v}, which share a block. Such a "
            "U is a cut of the condensed graph too, with the same edges leaving. IST-B kept the blocks there, so it "
            "kept at least two of those: {edges}. "
        )
        left = _cut_panel("In the condensed graph", run.condensed_panel, kept, side, out)
        right = _cut_panel("The same cut in G", run.components_panel, kept, side, out)
        step.show(left, right.but(comes_from=left), **_CUT_LEGEND)
    else:
        step.say(
            "Otherwise U holds whole components, so it is a cut of the condensed graph, whose blocks IST-B kept. "
        )
        step.without_example(
            "No such cut splits a block of G, as each is one component. ", run.condensed_panel
        )
    return step.say("So expanding keeps the blocks as well as the components.")


def _ratio_of_four(run: Run) -> Draft:
    step = run.expanded("ist-bc", "expand-bc", "Expand: at most 4 times the fewest")
    # The bound counts the vertices in blocks, so the condensed graph is coloured by those.
    leaders = run.components.leaders()
    blocks = Partition(run.blocks.of[leaders], run.blocks.limit)
    left = step.panels[0].grouped(numbered([leaders[group] for group in blocks.groups(min_size=2)]), "block")
    step.panels = [left, step.panels[1].but(groups=[], comes_from=left)]
    if len(leaders) > 1:
        step.say(
            " In the condensed graph, every vertex needs an edge in, and one that shares a block needs two: "
            "{bound} in all. IST-B never keeps more than four times that.",
            bound=degree_bound(blocks),
        )
    return step.cite("Theorem 3.5").say(
        " Inside we keep at most twice the fewest, so IST-BC has an approximation ratio of 4."
    )


def _dropping(run: Run) -> Draft:
    before, outcome = run.outcome("ist-bc").kept, run.outcome("hybrid-bc")
    step, gone = run.step("dropping", "drop", "Then drop what can be spared"), before & ~outcome.kept
    step.let(inside=edge_count(gone & run.is_inner), between=np.count_nonzero(gone & ~run.is_inner)).say(
        "Some of those edges may be spare. An algorithm called Hybrid-BC tests each in turn. Inside a component, an "
        "edge goes if two edge-disjoint paths there replace it. In the condensed graph, it goes if the graph stays "
        "strongly connected with the same blocks. Hybrid-BC drops {inside} inside and {between} between."
    )
    if outcome.stopped_early:
        step.say(" It had too little time here to test them all.")
    else:
        step.say(" What is left is [minimal]: no single edge can go.")
    step.offers_sample = not gone.any()
    step.detour("The paper's other tests", _other_tests(run))
    left = kept_panel(run.components_panel, "IST-BC", before, dropped=gone)
    return step.show(left, run.showing("Hybrid-BC", outcome.kept), faint="", dropped="dropped now")


def _other_tests(run: Run) -> Iterator[Draft]:
    paths, hybrid = (run.outcome(name).kept for name in ("test2edp-bc", "hybrid-bc"))
    step = run.step("other-tests", "drop", "Five ways to drop edges").say(
        "Hybrid-BC is one of five. Test2EDP-BC asks for two paths in the condensed graph too, which is quicker but "
        "can keep more. Test2ECB-BC finds the blocks afresh for every edge, and ends with the same edges as "
        "Hybrid-BC. Test2EDP-BC-Aux and Hybrid-BC-Aux test within small parts of the condensed graph. All only "
        "drop edges from IST-BC's, so all are within 4 times the optimum."
    )
    yield step.cite("Sections 3.2 and 3.5").show(
        run.showing("Test2EDP-BC", paths), run.showing("Hybrid-BC", hybrid)
    )
    step = run.step("minimal", "drop", "Minimal is within 4, and even 2").cite("Corollary 3.6")
    step.say(
        "A minimal solution of the condensed graph is within 4 even if the tests began from all its edges. Run IST-B "
        "on that solution: it can drop nothing, and it never keeps more than four times the fewest possible. With "
        "the trees inside the components, the ratio is again 4. That is the paper's bound. A proof of our own, in "
        "twoec's manual, lowers it to 2 for Hybrid-BC and Test2ECB-BC. No outside referee has read that one."
    )
    step.show(run.showing("The condensed graph", ~run.is_inner, run.condensed_panel))
    yield step.show(run.showing("Hybrid-BC", hybrid & ~run.is_inner, run.condensed_panel))
