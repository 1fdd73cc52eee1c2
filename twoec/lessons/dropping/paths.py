"""The opening, and the chapter on Test2EDP: two paths, the cut that rules them out, and why a drop is safe."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import NEIGHBOURHOOD, neighbourhood
from twoec.drawing.scenes.words import count, say
from twoec.kernels.edge_tests import NO_PATH, ONE_PATH, TWO_PATHS
from twoec.lessons.dropping.judging import LEGEND, Finding, cut_groups
from twoec.lessons.dropping.practice import path_questions
from twoec.lessons.dropping.runs import Run, Runs
from twoec.structure.paths import disjoint_paths, leaving

_MOST_NUMBERED = 32
"""With more edges, their numbers would hide the picture."""


def problem_steps(runs: Runs) -> Iterator[Step]:
    yield _backup(runs)
    yield _plan(runs)


def _backup(runs: Runs) -> Step:
    title, words = say("What must survive"), runs.words
    caption = say(
        "Think of G as one-way streets. Every vertex can reach every other, so G is [strongly connected]. "
        "Paths that share no edge are [edge-disjoint]: no single failure breaks both. A [block] is a "
        "largest set of vertices in which any two have two such paths, each way. "
    )
    groups = runs.studio.structure.blocks.groups(min_size=2)
    if not groups:
        caption += say("Every block of G is a single vertex.")
        return Step(title, caption, [runs.blocks], "backup", line="input", offers_sample=True)
    u, v = groups[0][:2].tolist()
    one, two = disjoint_paths(runs.studio.arcs, u, v).paths
    caption += say("The blocks of two or more vertices are {sets}.", sets=words.sets(groups, 2))
    heading = say("Two paths from {u} to {v}", **words.pair(u, v))
    roles = {"first": one, "second": two}
    left = Panel(runs.studio.whole, heading, roles, vertices={"focus": [u, v]}, growth=one + two)
    return Step(title, caption, [left, runs.blocks], "backup", line="input", legend={"focus": "in one block"})


def _plan(runs: Runs) -> Step:
    run, m = runs.hybrid, runs.studio.arcs.m
    caption = say(
        "The task, called 2EC-B, is to keep as few edges as possible, with G still [strongly connected] and "
        "its [blocks|block] the same. Any set of edges that keeps both is a solution, and the size of the "
        "smallest is the [optimum]. Finding it is NP-hard: no fast way is known. So we take the edges in turn, "
        "and drop each one that a test calls safe. This lesson builds three such tests. The last keeps {size} of {m}.",
        size=run.size,
        m=count(m, "edge"),
    )
    if run.arcs.m < m:
        caption += say(" A loop helps no path, so it goes untested.")
    turns = enumerate(run.source[run.done.order].tolist(), 1) if m <= _MOST_NUMBERED else ()
    tags = {e: str(turn) for turn, e in turns}
    left = Panel(runs.studio.whole, say("The order of the tests" if tags else "The graph G"), edge_tags=tags)
    panels = [left, kept_panel(runs.blocks, "Where we are going", run.kept)]
    return Step(say("Drop what can be spared"), caption, panels, "plan", line="start")


def path_steps(runs: Runs) -> Iterator[Step]:
    run = runs.by_paths
    dropped = run.example(run.with_verdict(TWO_PATHS))
    yield _two_paths(runs, dropped)
    yield _cut(runs)
    yield _why_safe(runs, dropped)
    yield _result(runs)


def _two_paths(runs: Runs, finding: Finding | None) -> Step:
    run, title = runs.by_paths, say("Two paths replace an edge")
    idea = say(
        "An edge leads from its [tail] to its [head|tail]. The first test takes the edge out, and drops it "
        "if two [edge-disjoint] paths still lead from tail to head. Hence its name, Test2EDP. "
    )
    step = runs.test_step(run, finding, "two-paths", title, idea, "paths")
    searches = _searches(run, finding) if finding else ()
    return replace(step, detours=runs.studio.detour("How are two paths found?", searches))


def _searches(run: Run, finding: Finding) -> Iterator[Step]:
    both = run.test_panel(finding)
    one, two = (run.row[path] for path in finding.paths)
    left = replace(both, title=say("The first search"), edges={**both.edges, "second": []}, growth=one)
    picture, is_turned = both.picture, np.isin(both.picture.rows, one)
    ends = picture.tail, picture.head
    tail, head = np.where(is_turned, ends[::-1], ends)
    turned = replace(picture, tail=tail, head=head)
    right = replace(both, picture=turned, title=say("The second search"), comes_from=left, growth=two)
    caption = say(
        "One search finds any path. Merely deleting it could block a second path, so we turn its edges "
        "round and search again. If the second path uses a turned edge, both paths give that edge up and "
        "swap their remainders. If there is no second path, the vertices that the search reached show why, "
        "as the next step explains."
    )
    legend = {**LEGEND, "first": "the first path", "second": "the second path"}
    yield Step(
        say("Search, turn round, search again"), caption, [left, right], "searches", "", "paths", legend
    )


def _cut(runs: Runs) -> Step:
    run, title = runs.by_paths, say("A cut says no")
    idea = say(
        "Take a set S of vertices, with the tail inside and the head outside. Such a set is a [cut]. "
        "If fewer than two edges leave S, there cannot be two edge-disjoint paths. [Menger's theorem] says that "
        "whenever two paths are lacking, such a cut shows it. "
    )
    one_path = list(run.with_verdict(ONE_PATH))
    finding = run.example(
        list(filter(run.is_inside_block, one_path)) or one_path or run.with_verdict(NO_PATH)
    )
    return runs.test_step(run, finding, "cut", title, idea, "keep")


def _why_safe(runs: Runs, finding: Finding | None) -> Step:
    run, title = runs.by_paths, say("Why two paths make a drop safe")
    idea = say(
        "Could a drop harm some other pair? By [Menger's theorem], only if some [cut] falls below two edges "
        "out. Take any cut that the dropped edge leaves. Its tail is inside and its head is outside, so both "
        "replacing paths leave that cut too, and it still has two (Lemma 3.1 of the paper). "
    )
    if not finding:
        return runs.lacking(run, "safe", title, idea, "paths")
    x, y = finding.pair
    n, panels, sizes = run.arcs.n, [], []
    for heading, size in (
        ("A small cut", min(2, n // 3)),
        ("A larger cut", min(NEIGHBOURHOOD // 2, n * 2 // 3)),
    ):
        side = neighbourhood(run.arcs, [x], max(1, size), among=np.arange(n) != y)
        out = leaving(run.arcs, side)
        tags = {int(run.row[next(e for e in path if out[e])]): "leaves S" for path in finding.paths}
        cut = cut_groups(np.flatnonzero(side))
        panels.append(replace(run.panel(finding, say(heading)), groups=cut, edge_tags=tags))
        sizes.append(int(np.count_nonzero(out & run.without(finding.edge))))
    text = (
        "Without {e}, these two cuts still have {one} and {two} edges out. Tags show where the paths leave."
    )
    caption = idea + say(text, e=run.edge(finding), one=sizes[0], two=sizes[1])
    return Step(title, caption, panels, "safe", line="paths", legend=LEGEND)


def _result(runs: Runs) -> Step:
    run = runs.by_paths
    caption = say(
        "Test2EDP tests every edge in this way, each time in what is left. It keeps {size} and drops "
        "{edges}. A test searches the graph twice, once for each path. So with m edges, all the tests take O(m²) time: "
        "at most a constant times m².",
        size=count(run.size, "edge"),
        edges=runs.words.edges(np.flatnonzero(~run.kept)),
    )
    panels = [runs.blocks, kept_panel(runs.blocks, "Test2EDP", run.kept, dropped=~run.kept)]
    title, practice = say("Test2EDP, start to finish"), path_questions(runs.studio, runs.shown)
    return Step(title, caption, panels, "by-paths", line="return", practice=practice)
