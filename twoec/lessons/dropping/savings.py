"""The chapter on three ways to save time: trivial edges, the certificate as input, and auxiliary graphs."""

from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Group
from twoec.drawing.scenes.words import count, say, vertex_count
from twoec.kernels.edge_tests import TRIVIAL
from twoec.lessons.dropping.judging import LEGEND, Finding
from twoec.lessons.dropping.runs import Run, Runs
from twoec.lessons.dropping.sequence import steps_in_order
from twoec.lessons.ist_b.levels import contraction_groups
from twoec.lessons.teacher import Draft
from twoec.problems.blocks import recorded_ist_b
from twoec.structure.auxiliary import contracted_twice
from twoec.structure.connectivity import strong_bridges


def saving_steps(runs: Runs) -> list[Draft]:
    finding = _auxiliary_example(runs.in_auxiliary)
    test = [_auxiliary_test(runs, finding)] if finding else []
    return [_trivial(runs), _certificate(runs), _auxiliary_graph(runs, finding), *test]


def _trivial(runs: Runs) -> Draft:
    run, step = runs.sparing_trivial, runs.step("trivial", "trivial", "Some edges need no search")
    step.say(
        "Three ideas save time, and the first is to count. Every vertex needs an edge in and an edge out, "
        "and two of each if it shares a [block]. "
    )
    if not (trivial := run.with_verdict(TRIVIAL)):
        return runs.lacking(step, run)
    finding = run.finding(next((e for e in trivial if run.is_inside_block[e]), trivial[0]))
    step.let(size=len(trivial), first="" if run.is_whole else "first ", made=run.done.tests_made)
    step.say(finding.caption, " That settles {size} of Hybrid's {first}{made} tests.")
    step.detour("Watch every test of Hybrid", steps_in_order(runs, run.trace, [run.done.tests_made]))
    rows, step.subject = run.source[trivial], finding.pair
    left = run.panel(finding, say("No edge to spare")).grouped(runs.blocks.groups, "block")
    right = runs.blocks.but(say("Trivial when their turn came"), {"kept": run.kept, "first": rows}, "faint")
    step.show(left, right.but(growth=rows), **LEGEND)
    return step.show(first="trivial", kept="kept after a search", focus="has none to spare")


def _certificate(runs: Runs) -> Draft:
    run, certificate = runs.from_certificate, runs.from_certificate.trace.initial
    step = runs.step("certificate", "input", "Start from a small solution").cite("Section 3.1")
    step.let(
        size=certificate.sum(), m=count(runs.arcs.m, "edge"), kept=run.size, before=runs.hybrid.size
    ).say(
        "The second idea is to have fewer edges to test. The algorithm IST-B, which has a lesson of its "
        "own, finds a [certificate] in O(m) time: a solution with O(n) edges for n vertices. Starting from "
        "that, all the tests take O(n²) time. Here it has {size} of the {m}. Hybrid keeps {kept} of those, and kept "
        "{before} when it started from all of G. On the paper's large graphs the two results hardly differ."
    )
    left = kept_panel(runs.blocks, "The certificate", certificate)
    right = kept_panel(runs.blocks, "Hybrid, from the certificate", run.kept, dropped=certificate & ~run.kept)
    return step.show(left, right, faint="not in the certificate", dropped="dropped by Hybrid")


def _auxiliary_example(run: Run) -> Finding | None:
    """A test in a graph that has vertices of both kinds. Best is one that drops an edge, in a graph with a block."""
    of, limit = run.parts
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
    trace = recorded_ist_b(runs.from_certificate.arcs, runs.start).trace
    return contracted_twice(trace.first, trace.second, trace.second.decomposition.tree[vertex])


def _auxiliary_graph(runs: Runs, finding: Finding | None) -> Draft:
    run, step = runs.in_auxiliary, runs.step("auxiliary", "input", "Search a smaller graph")
    step.cite("Section 3.5").say(
        "The third idea is to search smaller graphs. IST-B splits a graph into parts at its "
        "[strong bridges|strong bridge], the edges that no other path can replace. In a part's [auxiliary graph], all "
        "that lies beyond such an edge shrinks to one starred vertex. An edge redrawn to a new end is a [shortcut]. "
    )
    if not finding:
        return runs.lacking(step, run)
    part, step.absorbs = run.part(finding.edge), ("auxiliary-test",)
    ordinary, starred = run.name[part & ~run.is_auxiliary], run.name[part & run.is_auxiliary]
    step.let(part=runs.words.set(ordinary), n=vertex_count(part.sum()), all=runs.arcs.n).say(
        "This part of the certificate is {part}, and its graph has {n} in place of {all}. Within the part, "
        "the [blocks|block] are those of G."
    )
    image, own = _images(runs, int(ordinary[0])), Group("part", ordinary)
    groups = [own, *contraction_groups(runs.studio, np.arange(runs.arcs.n), image, starred)]
    certificate, source = runs.from_certificate.arcs, runs.from_certificate.source
    # Shrinking can give a strong bridge of the certificate a way round, and such a one is left unmarked.
    is_bridge = strong_bridges(run.arcs) & np.isin(run.source, source[strong_bridges(certificate)])
    splits = run.source[is_bridge & part[run.arcs.tail]]
    left = step.panel("The certificate", {"plain": source, "bridge": splits}, "faint", groups=groups)
    left = left.but(picture=runs.studio.around(ordinary[:1]).whole, grouped_by="stays as it is")
    picture, edges = replace(run.picture(finding), stands_for=image), {"bridge": is_bridge}
    right = step.panel("The part's auxiliary graph", edges, picture=picture, vertices={"auxiliary": starred})
    step.show(left, right.grouped([own], "stays as it is").but(comes_from=left))
    step.show(bridge="has no way round in the certificate")
    return step.show(faint="not in the certificate", auxiliary="starred")


def _auxiliary_test(runs: Runs, finding: Finding) -> Draft:
    run, step = runs.in_auxiliary, runs.step("auxiliary-test", finding.line, "Test inside it")
    step.cite("Section 3.5").say("The tests now run inside each auxiliary graph. ", finding.caption)
    step.let(size=count(run.size, "edge"), other=runs.from_certificate.size).say(
        " An edge of G can show in several of these graphs, and stays if any of them keeps it. So this "
        "variant, Hybrid-Aux, need not be [minimal]. It keeps {size}, where Hybrid kept {other} of the same "
        "certificate."
    )
    step.show(run.panel(finding, say("A test in the auxiliary graph")), **LEGEND, auxiliary="starred")
    right = kept_panel(runs.blocks, "Hybrid-Aux", run.kept, dropped=run.trace.initial & ~run.kept)
    return step.show(right, faint="dropped, or not in the certificate", dropped="dropped by Hybrid-Aux")
