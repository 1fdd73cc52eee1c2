"""The chapters on Test2ECB, which asks about the blocks themselves, and on Hybrid, which asks only when it must."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import compared_panels, kept_panel
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels.edge_tests import BLOCKS_HOLD, NO_PATH, ONE_PATH, SPLITS_BLOCK, TWO_PATHS
from twoec.lessons.dropping.judging import LEGEND
from twoec.lessons.dropping.practice import block_questions
from twoec.lessons.dropping.runs import Runs
from twoec.structure.paths import disjoint_paths


def block_steps(runs: Runs) -> Iterator[Step]:
    dropped = list(runs.by_blocks.with_verdict(TWO_PATHS, BLOCKS_HOLD))
    # Until the first edge on which the two runs disagree, they have the same subgraph.
    parting = next((e for e in dropped if runs.by_paths.done.verdicts[e] < 0), None)
    yield _too_careful(runs, parting)
    yield _same_blocks(runs, dropped if parting is None else [parting])
    yield _split(runs)
    yield _result(runs)


def _too_careful(runs: Runs, e: int | None) -> Step:
    run, title = runs.by_paths, say("Kept, though nothing needs it")
    idea = say("Test2EDP can be too careful: it insists on a second path even where no [block] needs one. ")
    if e is None:
        return runs.lacking(run, "careful", title, idea, "keep")
    finding = run.finding(e)
    caption = (
        idea
        + runs.told(run, finding)
        + say(" Yet its ends share no block, and no other pair needs this edge.")
    )
    panels = [run.blocks_panel(finding, with_edge=True), run.test_panel(finding)]
    return Step(title, caption, panels, "careful", line="keep", legend=LEGEND)


def _same_blocks(runs: Runs, dropped: list[int]) -> Step:
    run, title = runs.by_blocks, say("Ask the blocks themselves")
    idea = say(
        "The second test is Test2ECB, after the full name 2-edge-connected blocks. It takes the edge out, "
        "finds the [blocks|block] afresh, and drops the edge if they are the same and the graph is still "
        "[strongly connected]. "
    )
    if not (finding := run.example(dropped)):
        return runs.lacking(run, "same-blocks", title, idea, "blocks")
    return Step(
        title,
        idea + runs.told(run, finding),
        [run.blocks_panel(finding, with_edge) for with_edge in (True, False)],
        "same-blocks",
        line="blocks",
        legend=LEGEND,
        detours=runs.studio.detour("What if no path is left?", _no_path(runs)),
    )


def _no_path(runs: Runs) -> Iterator[Step]:
    run, title = runs.by_blocks, say("An edge with no way round")
    idea = say(
        "An edge with no way round is a [strong bridge], and every test keeps it. Earlier drops can make "
        "one of an edge that had a way round in G. "
    )
    yield runs.test_step(run, run.example(run.with_verdict(NO_PATH)), "no-path", title, idea, "keep")


def _split(runs: Runs) -> Step:
    run, title = runs.by_blocks, say("Needed by another pair")
    idea = say(
        "Why not simply drop every edge whose ends share no [block], if one path is left? Because the "
        "backup route of some other pair may run over it. "
    )
    if not (finding := run.example(e for e in run.with_verdict(SPLITS_BLOCK) if not run.is_inside_block(e))):
        return runs.lacking(run, "split", title, idea, "keep")
    u, v = finding.pair
    paths = disjoint_paths(run.arcs, u, v, run.before(finding.edge)).paths
    one, two = (run.row[path] for path in paths)
    left = run.blocks_panel(finding, with_edge=True)
    left = replace(
        left,
        title=say("Two paths from {u} to {v}", **runs.words.pair(u, v)),
        edges={"plain": left.edges["plain"], "first": one, "second": two},
        vertices={"focus": [u, v]},
        growth=np.append(one, two),
    )
    panels = [left, run.test_panel(finding)]
    return Step(title, idea + runs.told(run, finding), panels, "split", line="keep", legend=LEGEND)


def _result(runs: Runs) -> Step:
    run, other = runs.by_blocks, runs.by_paths
    caption = say(
        "Test2ECB keeps {size}, where Test2EDP keeps {other}. An edge that was needed at its turn is still "
        "needed once others have gone, so the result is [minimal]: no single edge can be dropped. The time "
        "is again O(m²). But each test works through the whole graph, whereas a search for two paths often "
        "ends nearby.",
        size=count(run.size, "edge"),
        other=other.size,
    )
    panels = compared_panels(runs.blocks, {"Test2EDP": other.kept, "Test2ECB": run.kept})
    legend = {"kept": "kept by both", "first": "only by Test2EDP", "second": "only by Test2ECB"}
    title, practice = say("Test2ECB, start to finish"), block_questions(runs.studio, runs.shown)
    return Step(title, caption, panels, "by-blocks", line="return", legend=legend, practice=practice)


def hybrid_steps(runs: Runs) -> Iterator[Step]:
    yield _inside_a_block(runs)
    yield _hybrid(runs)


def _inside_a_block(runs: Runs) -> Step:
    run, title = runs.hybrid, say("Inside a block, the two tests agree")
    idea = say(
        "Suppose that an edge's ends share a [block]. If two paths replace it, the drop is safe, so both "
        "tests drop it. If not, its own ends would lose their two paths and the block would split, so both "
        "keep it (Lemma 3.1). "
    )
    kept = list(filter(run.is_inside_block, run.with_verdict(ONE_PATH)))
    fresh = [e for e in kept if run.source[e] not in runs.shown and run.tight_end(e) is None]
    if not (finding := run.example(fresh or kept)):
        return runs.lacking(run, "inside", title, idea, "hybrid")
    caption = idea + runs.told(run, finding) + say(" Dropping it would put its ends in different blocks.")
    test = run.test_panel(finding)
    split = replace(run.blocks_panel(finding, with_edge=False), vertices=test.vertices)
    return Step(title, caption, [test, split], "inside", line="hybrid", legend=LEGEND)


def _hybrid(runs: Runs) -> Step:
    run = runs.hybrid
    inside = run.arcs.within(run.instance.classes)
    caption = say(
        "The third test, Hybrid, takes the best of both. It looks for two paths if the edge's ends share a "
        "[block], and asks Test2ECB otherwise. Here that is {inside} of the first kind and {between} of the "
        "second. Edge by edge, the verdict is the one that Test2ECB would give. So Hybrid keeps the very "
        "same {size}, only sooner.",
        inside=edge_count(inside),
        between=int(np.count_nonzero(~inside)),
        size=count(run.size, "edge"),
    )
    roles = {"first": run.source[inside], "second": run.source[~inside]}
    left = replace(runs.blocks, title=say("Which test each edge gets"), edges=roles)
    panels = [left, kept_panel(runs.blocks, "Hybrid", run.kept, dropped=~run.kept)]
    legend = {"first": "by two paths", "second": "by the blocks"}
    return Step(
        say("Hybrid: the same result, sooner"), caption, panels, "hybrid", line="hybrid", legend=legend
    )
