"""The chapter on three ways to save time: trivial edges, the certificate as input, and auxiliary graphs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Group, Panel, Step
from twoec.drawing.scenes.words import count, say, vertex_count
from twoec.kernels.edge_tests import TRIVIAL
from twoec.lessons.dropping.judging import LEGEND, Finding
from twoec.lessons.dropping.runs import Run, Runs
from twoec.lessons.dropping.sequence import steps_in_order
from twoec.lessons.ist_b.levels import FirstLevelGraph, SecondLevelGraph, contraction_groups
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.task import Task
from twoec.structure.connectivity import strong_bridges


def saving_steps(runs: Runs) -> Iterator[Step]:
    yield _trivial(runs)
    yield _certificate(runs)
    finding = _auxiliary_example(runs.in_auxiliary)
    yield _auxiliary_graph(runs, finding)
    if finding:
        yield _auxiliary_test(runs, finding)


def _trivial(runs: Runs) -> Step:
    run, title = runs.sparing_trivial, say("Some edges need no search")
    idea = say(
        "Three ideas save time, and the first is to count. Every vertex needs an edge in and an edge out, "
        "and two of each if it shares a [block]. "
    )
    trivial = list(run.with_verdict(TRIVIAL))
    if not trivial:
        return runs.lacking(run, "trivial", title, idea, "trivial")
    finding = run.finding(next((e for e in trivial if run.is_inside_block(e)), trivial[0]))
    text = (
        " That settles {size} of Hybrid's {made} tests."
        if run.is_whole
        else " That settles {size} of Hybrid's first {made} tests."
    )
    caption = idea + finding.caption + say(text, size=len(trivial), made=run.done.tests_made)
    left = replace(run.panel(finding, say("No edge to spare")), groups=runs.blocks.groups, grouped_by="block")
    rows = run.source[trivial]
    heading = say("Trivial when their turn came")
    right = replace(kept_panel(runs.blocks, "Hybrid", run.kept, first=rows), title=heading, growth=rows)
    legend = {**LEGEND, "first": "trivial", "kept": "kept after a search", "focus": "has none to spare"}
    every = steps_in_order(runs.studio, run.trace, [run.done.tests_made])
    detours = runs.studio.detour("Watch every test of Hybrid", every)
    return Step(
        title,
        caption,
        [left, right],
        "trivial",
        line="trivial",
        subject=finding.pair,
        legend=legend,
        detours=detours,
    )


def _certificate(runs: Runs) -> Step:
    run = runs.from_certificate
    certificate = run.trace.initial
    caption = say(
        "The second idea is to have fewer edges to test. The algorithm IST-B, which has a lesson of its "
        "own, finds a [certificate] in O(m) time: a solution with O(n) edges for n vertices. Starting from "
        "that, all the tests take O(n²) time. Here it has {size} of the {m}. Hybrid keeps {kept} of those, and kept "
        "{before} when it started from all of G. On the paper's large graphs the two results hardly differ.",
        size=int(certificate.sum()),
        m=count(runs.studio.arcs.m, "edge"),
        kept=run.size,
        before=runs.hybrid.size,
    )
    panels = [
        kept_panel(runs.blocks, "The certificate", certificate),
        kept_panel(runs.blocks, "Hybrid, from the certificate", run.kept, dropped=certificate & ~run.kept),
    ]
    legend = {"faint": "not in the certificate", "dropped": "dropped by Hybrid"}
    return Step(
        say("Start from a sparse solution"), caption, panels, "certificate", line="input", legend=legend
    )


def _auxiliary_example(run: Run) -> Finding | None:
    """A test in a graph that has vertices of both kinds. Best is one that drops an edge, in a graph with a block."""
    of, limit = run.parts.of, run.parts.limit
    starred, ordinary = (
        np.bincount(of[kind], minlength=limit) for kind in (run.is_auxiliary, ~run.is_auxiliary)
    )
    tested = run.done.order[: run.done.tests_made]
    tested = tested[(starred * ordinary)[of[run.arcs.tail[tested]]] > 0]
    if not len(tested):
        return None
    verdicts, own = run.done.verdicts[tested], ordinary[of[run.arcs.tail[tested]]]
    return run.finding(int(tested[np.lexsort((-own, verdicts == TRIVIAL, verdicts < 0, own < 2))[0]]))


def _images(runs: Runs, vertex: int) -> np.ndarray:
    """What each vertex of G goes by in the certificate's second-level auxiliary graph in which `vertex` is ordinary."""
    certificate = Task(runs.from_certificate.arcs, BLOCKS)
    trace = ist_b(certificate, Options(start=runs.start, record=True)).trace
    r, q = (int(level.decomposition.tree[vertex]) for level in (trace.first, trace.second))
    return SecondLevelGraph(FirstLevelGraph(runs.studio, trace, r), q).stands_for()


def _auxiliary_graph(runs: Runs, finding: Finding | None) -> Step:
    run, studio, title = runs.in_auxiliary, runs.studio, say("Search a smaller graph")
    idea = say(
        "The third idea is to search smaller graphs. IST-B splits a graph into parts at its "
        "[strong bridges|strong bridge], the edges that no other path can replace. In a part's [auxiliary graph], all "
        "that lies beyond such an edge shrinks to one starred vertex. An edge redrawn to a new end is a [shortcut]. "
    )
    if not finding:
        return runs.lacking(run, "auxiliary", title, idea, "input")
    part = run.part(finding.edge)
    ordinary, starred = run.name[part & ~run.is_auxiliary], run.name[part & run.is_auxiliary]
    image = _images(runs, int(ordinary[0]))
    caption = idea + say(
        "This part of the certificate is {part}, and its graph has {n} in place of {all}. Within the part, "
        "the [blocks|block] are those of G.",
        part=runs.words.set(ordinary),
        n=vertex_count(int(part.sum())),
        all=studio.arcs.n,
    )
    own = Group("part", ordinary)
    groups = [own, *contraction_groups(studio, np.arange(studio.arcs.n), image, starred)]
    certificate, source = runs.from_certificate.arcs, runs.from_certificate.source
    splits = strong_bridges(certificate) & (image[certificate.tail] != image[certificate.head])
    roles = {"plain": source, "bridge": source[splits]}
    whole = studio.around(ordinary[:1]).whole
    left = Panel(whole, say("The certificate"), roles, "faint", {}, groups, "stays as it is")
    right = Panel(
        replace(run.picture(finding), stands_for=image),
        say("The part's auxiliary graph"),
        {"bridge": np.isin(run.source, source[splits])},
        vertices={"auxiliary": starred},
        groups=[own],
        grouped_by="stays as it is",
        comes_from=left,
    )
    legend = {"faint": "not in the certificate", "auxiliary": "starred", "bridge": "has no way round"}
    return Step(
        title, caption, [left, right], "auxiliary", line="input", legend=legend, absorbs=("auxiliary-test",)
    )


def _auxiliary_test(runs: Runs, finding: Finding) -> Step:
    run = runs.in_auxiliary
    caption = (
        say("The tests now run inside each auxiliary graph. ")
        + finding.caption
        + say(
            " An edge of G can show in several of these graphs, and stays if any of them keeps it. So this "
            "variant, Hybrid-Aux, need not be [minimal]. It keeps {size}, where Hybrid kept {other} of the same "
            "certificate.",
            size=count(run.size, "edge"),
            other=runs.from_certificate.size,
        )
    )
    panels = [
        run.panel(finding, say("A test in the auxiliary graph")),
        kept_panel(runs.blocks, "Hybrid-Aux", run.kept, dropped=run.trace.initial & ~run.kept),
    ]
    legend = {
        **LEGEND,
        "faint": "dropped, or not in the certificate",
        "auxiliary": "starred",
        "dropped": "dropped by Hybrid-Aux",
    }
    return Step(say("Test inside it"), caption, panels, "auxiliary-test", line=finding.line, legend=legend)
