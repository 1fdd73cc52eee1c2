"""The opening, and the chapter on Test2EDP: two paths, the cut that rules them out, and why a drop is safe."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel, paths_panel
from twoec.drawing.scenes.studio import NEIGHBOURHOOD, neighbourhood
from twoec.drawing.scenes.words import count, say
from twoec.kernels.edge_tests import NO_PATH, ONE_PATH, TWO_PATHS
from twoec.lessons.dropping.judging import LEGEND, Finding, cut_groups
from twoec.lessons.dropping.practice import ask_about_edges, ask_by_paths
from twoec.lessons.dropping.runs import Runs
from twoec.lessons.teacher import Draft
from twoec.structure.paths import disjoint_paths, leaving

_MOST_NUMBERED = 32
"""With more edges, their numbers would hide the picture."""


def problem_steps(runs: Runs) -> list[Draft]:
    return [_backup(runs), _plan(runs)]


def _backup(runs: Runs) -> Draft:
    step = runs.step("backup", "input", "What must survive").say(
        "Think of G as one-way streets. Every vertex can reach every other, so G is [strongly connected]. "
        "Paths that share no edge are [edge-disjoint]: no single failure breaks both. A [block] is a "
        "largest set of vertices in which any two have two such paths, each way. "
    )
    if not (groups := runs.structure.blocks.groups(min_size=2)):
        return step.without_example("Every block of G is a single vertex.", runs.blocks)
    u, v = groups[0][:2].tolist()
    step.say("The blocks of two or more vertices are {sets}.", sets=runs.words.sets(groups, 2))
    left = step.let(u=u, v=v).panel("Two paths from {u} to {v}", vertices={"focus": [u, v]})
    left = paths_panel(left, disjoint_paths(runs.arcs, u, v).paths).but(rest="plain")
    return step.show(left, runs.blocks, focus="in one block")


def _plan(runs: Runs) -> Draft:
    run, m = runs.hybrid, runs.arcs.m
    step = runs.step("plan", "start", "Drop what can be spared", size=run.size, m=count(m, "edge")).say(
        "The task, called 2EC-B, is to keep as few edges as possible, with G still [strongly connected] and "
        "its [blocks|block] the same. Any set of edges that keeps both is a solution, and the size of the "
        "smallest is the [optimum]. Finding it is NP-hard: no fast way is known. So we take the edges in turn, "
        "and drop each one that a test calls safe. This lesson builds three such tests. The last keeps {size} of {m}."
    )
    if run.arcs.m < m:
        step.say(" A loop helps no path, so it goes untested.")
    turns = enumerate(run.source[run.done.order].tolist(), 1) if m <= _MOST_NUMBERED else ()
    tags = {e: str(turn) for turn, e in turns}
    left = step.panel("The order of the tests" if tags else "The graph G", edge_tags=tags)
    return step.show(left, kept_panel(runs.blocks, "Where we are going", run.kept))


def path_steps(runs: Runs) -> list[Draft]:
    step = runs.step("two-paths", "paths", "Two paths replace an edge").say(
        "An edge leads from its [tail] to its [head|tail]. The first test takes the edge out, and drops it "
        "if two [edge-disjoint] paths still lead from tail to head. Hence its name, Test2EDP. "
    )
    if dropped := runs.show_test(step, runs.by_paths, runs.by_paths.with_verdict(TWO_PATHS)):
        step.detour("How are two paths found?", _searches(runs, dropped))
    return [step, _cut(runs), _why_safe(runs, dropped), _result(runs)]


def _searches(runs: Runs, finding: Finding) -> Iterator[Draft]:
    step = runs.step("searches", "paths", "Search, turn round, search again").say(
        "One search finds any path. Merely deleting it could block a second path, so we turn its edges "
        "round and search again. If the second path uses a turned edge, both paths give that edge up and "
        "swap their remainders. If there is no second path, the vertices that the search reached show why, "
        "as the next step explains."
    )
    both = runs.by_paths.test_panel(finding)
    one, two = (runs.by_paths.row[path] for path in finding.paths)
    left = both.but(say("The first search"), {**both.edges, "second": []}, growth=one)
    ends = both.picture.tail, both.picture.head
    tail, head = np.where(np.isin(both.picture.rows, one), ends[::-1], ends)
    turned = replace(both.picture, tail=tail, head=head)
    right = both.but(say("The second search"), picture=turned, comes_from=left, growth=two)
    yield step.show(left, right, **LEGEND, first="the first path", second="the second path")


def _cut(runs: Runs) -> Draft:
    step = runs.step("cut", "keep", "A cut says no").say(
        "Take a set S of vertices, with the tail inside and the head outside. Such a set is a [cut]. "
        "If fewer than two edges leave S, there cannot be two edge-disjoint paths. [Menger's theorem] says that "
        "whenever two paths are lacking, such a cut shows it. "
    )
    run, one_path = runs.by_paths, runs.by_paths.with_verdict(ONE_PATH)
    inside = [e for e in one_path if run.is_inside_block[e]]
    runs.show_test(step, run, inside or one_path or run.with_verdict(NO_PATH))
    return step


def _why_safe(runs: Runs, finding: Finding | None) -> Draft:
    step = runs.step("safe", "paths", "Why two paths make a drop safe").say(
        "Could a drop harm some other pair? By [Menger's theorem], only if some [cut] falls below two edges "
        "out. Take any cut that the dropped edge leaves. Its tail is inside and its head is outside, so both "
        "replacing paths leave that cut too, and it still has two. "
    )
    step.cite("Lemma 3.1")
    run, n, sizes = runs.by_paths, runs.arcs.n, []
    if not finding:
        return runs.lacking(step, run)
    x, y = finding.pair
    for heading, size in (
        ("A small cut", min(2, n // 3)),
        ("A larger cut", min(NEIGHBOURHOOD // 2, n * 2 // 3)),
    ):
        side = neighbourhood(run.arcs, [x], max(1, size), among=np.arange(n) != y)
        out = leaving(run.arcs, side)
        tags = {int(run.row[next(e for e in path if out[e])]): "leaves S" for path in finding.paths}
        panel = run.panel(finding, say(heading))
        step.show(panel.but(groups=cut_groups(np.flatnonzero(side)), edge_tags=tags), **LEGEND)
        sizes.append(np.count_nonzero(out & run.without(finding.edge)))
    text = (
        "Without {e}, these two cuts still have {one} and {two} edges out. Tags show where the paths leave."
    )
    return step.say(text, e=run.source[finding.edge], one=sizes[0], two=sizes[1])


def _result(runs: Runs) -> Draft:
    run, step = runs.by_paths, runs.step("by-paths", "return", "Test2EDP, start to finish")
    step.let(size=count(run.size, "edge"), edges=runs.words.edges(np.flatnonzero(~run.kept))).say(
        "Test2EDP tests every edge in this way, each time in what is left. It keeps {size} and drops "
        "{edges}. A test searches the graph twice, once for each path. So with m edges, all the tests take O(m²) time: "
        "at most a constant times m²."
    )
    ask_about_edges(step, ask_by_paths, (TWO_PATHS, ONE_PATH), runs.shown)
    return step.show(runs.blocks, kept_panel(runs.blocks, "Test2EDP", run.kept, dropped=~run.kept))
