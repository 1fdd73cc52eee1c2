"""The chapters on Test2ECB, which asks about the blocks themselves, and on Hybrid, which asks only when it must."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import compared_panels, kept_panel
from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels.edge_tests import BLOCKS_HOLD, NO_PATH, ONE_PATH, SPLITS_BLOCK, TWO_PATHS
from twoec.lessons.dropping.practice import ask_about_edges, ask_by_blocks
from twoec.lessons.dropping.runs import Runs
from twoec.lessons.teacher import Draft
from twoec.structure.paths import disjoint_paths


def block_steps(runs: Runs) -> list[Draft]:
    dropped = runs.by_blocks.with_verdict(TWO_PATHS, BLOCKS_HOLD)
    # Until the first edge on which the two runs disagree, they have the same subgraph.
    parting = [e for e in dropped if runs.by_paths.done.verdicts[e] < 0][:1]
    return [_too_careful(runs, parting), _same_blocks(runs, parting or dropped), _split(runs), _result(runs)]


def _too_careful(runs: Runs, parting: list[int]) -> Draft:
    run, step = runs.by_paths, runs.step("careful", "keep", "Kept, though nothing needs it")
    step.say("Test2EDP can be too careful: it insists on a second path even where no [block] needs one. ")
    if finding := runs.example(step, run, parting):
        step.say(" Yet its ends share no block, and no other pair needs this edge.")
        step.show(run.blocks_panel(finding, with_edge=True), run.test_panel(finding))
    return step


def _same_blocks(runs: Runs, dropped: list[int]) -> Draft:
    step = runs.step("same-blocks", "blocks", "Ask the blocks themselves").say(
        "The second test is Test2ECB, after the full name 2-edge-connected blocks. It takes the edge out, "
        "finds the [blocks|block] afresh, and drops the edge if they are the same and the graph is still "
        "[strongly connected]. "
    )
    if finding := runs.example(step, runs.by_blocks, dropped):
        step.show(*(runs.by_blocks.blocks_panel(finding, with_edge) for with_edge in (True, False)))
        step.detour("What if no path is left?", _no_path(runs))
    return step


def _no_path(runs: Runs) -> Iterator[Draft]:
    step = runs.step("no-path", "keep", "An edge with no way round").say(
        "An edge with no way round is a [strong bridge], and every test keeps it. Earlier drops can make "
        "one of an edge that had a way round in G. "
    )
    runs.show_test(step, runs.by_blocks, runs.by_blocks.with_verdict(NO_PATH))
    yield step


def _split(runs: Runs) -> Draft:
    run, step = runs.by_blocks, runs.step("split", "keep", "Needed by another pair")
    step.say(
        "Why not simply drop every edge whose ends share no [block], if one path is left? Because the "
        "backup route of some other pair may run over it. "
    )
    between = [e for e in run.with_verdict(SPLITS_BLOCK) if not run.is_inside_block[e]]
    if finding := runs.example(step, run, between):
        u, v = finding.pair
        one, two = (run.row[path] for path in disjoint_paths(run.arcs, u, v, run.before(finding.edge)).paths)
        left = run.blocks_panel(finding, with_edge=True)
        title = step.let(u=u, v=v).text("Two paths from {u} to {v}")
        left = left.but(title, {"plain": left.edges["plain"], "first": one, "second": two})
        step.show(left.but(vertices={"focus": [u, v]}, growth=np.append(one, two)), run.test_panel(finding))
    return step


def _result(runs: Runs) -> Draft:
    run, other = runs.by_blocks, runs.by_paths
    step = runs.step("by-blocks", "return", "Test2ECB, start to finish")
    step.let(size=count(run.size, "edge"), other=other.size).say(
        "Test2ECB keeps {size}, where Test2EDP keeps {other}. An edge that was needed at its turn is still "
        "needed once others have gone, so the result is [minimal]: no single edge can be dropped. The time "
        "is again O(m²). But each test works through the whole graph, whereas a search for two paths often "
        "ends nearby."
    )
    ask_about_edges(step, ask_by_blocks, (BLOCKS_HOLD, SPLITS_BLOCK), runs.shown)
    panels = compared_panels(runs.blocks, {"Test2EDP": other.kept, "Test2ECB": run.kept})
    return step.show(*panels, kept="kept by both", first="only by Test2EDP", second="only by Test2ECB")


def hybrid_steps(runs: Runs) -> list[Draft]:
    return [_inside_a_block(runs), _hybrid(runs)]


def _inside_a_block(runs: Runs) -> Draft:
    run, step = runs.hybrid, runs.step("inside", "hybrid", "Inside a block, the two tests agree")
    step.cite("Lemma 3.1").say(
        "Suppose that an edge's ends share a [block]. If two paths replace it, the drop is safe, so both "
        "tests drop it. If not, its own ends would lose their two paths and the block would split, so both "
        "keep it. "
    )
    kept = [e for e in run.with_verdict(ONE_PATH) if run.is_inside_block[e]]
    fresh = [e for e in kept if run.source[e] not in runs.shown and run.tight_end(e) is None]
    if finding := runs.example(step, run, fresh or kept):
        test, split = run.test_panel(finding), run.blocks_panel(finding, with_edge=False)
        step.say(" Dropping it would put its ends in different blocks.")
        step.show(test, split.but(vertices=test.vertices))
    return step


def _hybrid(runs: Runs) -> Draft:
    run, inside = runs.hybrid, runs.hybrid.is_inside_block
    step = runs.step("hybrid", "hybrid", "Hybrid: the same result, sooner")
    step.let(inside=edge_count(inside), between=np.count_nonzero(~inside), size=count(run.size, "edge")).say(
        "The third test, Hybrid, takes the best of both. It looks for two paths if the edge's ends share a "
        "[block], and asks Test2ECB otherwise. Here that is {inside} of the first kind and {between} of the "
        "second. Edge by edge, the verdict is the one that Test2ECB would give. So Hybrid keeps the very "
        "same {size}, only sooner."
    )
    roles = {"first": run.source[inside], "second": run.source[~inside]}
    step.show(
        runs.blocks.but(say("Which test each edge gets"), roles), first="by two paths", second="by the blocks"
    )
    return step.show(kept_panel(runs.blocks, "Hybrid", run.kept, dropped=~run.kept))
