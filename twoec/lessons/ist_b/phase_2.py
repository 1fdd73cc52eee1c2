"""The chapter on Phase 2: two independent trees of each reversed auxiliary graph."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.questions import asking
from twoec.drawing.scenes.scene import Panel, Question, Roles, Step
from twoec.drawing.scenes.words import say
from twoec.lessons.ist_b.certificate import Certificate, outwards
from twoec.lessons.ist_b.levels import FirstLevelGraph, Tour


def phase_2_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    trace, first, practice = tour.trace, tour.trace.first, _ask_for_missing_bridges(tour, certificate)
    steps = [
        step
        for graph in tour.graphs
        for step in _without_idle_steps(tour, *_trees_of(tour, graph, certificate))
    ]
    opening = say("Phase 2 secures the ways back, to the root of each tree T(r). ")
    detours = certificate.what_breaks_without(2)
    steps[0] = replace(
        steps[0], caption=opening + steps[0].caption, detours=[*detours, *steps[0].detours], practice=practice
    )
    if len(tour.summarised):
        aside = certificate.aside()
        others = (step for graph in tour.folded() for step in _trees_of(tour, graph, aside))
        detours = tour.studio.detour("The other trees", others)
        rows = np.concatenate([trace.phase_2_blue, trace.phase_2_red])
        edges = first.source[rows[np.isin(first.owner[first.arcs.tail[rows]], tour.summarised)]]
        caption = say(
            "The auxiliary graphs of {marked} get their two trees as well. ",
            marked=tour.studio.words.vertices(tour.summarised),
        )
        if len(certificate.lacks(edges)):
            steps.append(certificate.in_bulk("The other auxiliary graphs", caption, edges, "2rest", "phase2"))
        steps[-1] = replace(steps[-1], detours=[*steps[-1].detours, *detours])
    yield from steps[:-1]
    yield replace(steps[-1], absorbs=("2",))


def _without_idle_steps(tour: Tour, first: Step, second: Step) -> list[Step]:
    if second.added or tour.every:
        return [first, second]
    caption = first.caption + say(" A second, [independent] tree needs no new edge.")
    return [replace(first, caption=caption, detours=tour.studio.detour("The second tree", [second]))]


def _ask_for_missing_bridges(tour: Tour, certificate: Certificate) -> list[Step]:
    if not (tour.studio.structure.strong_bridges & ~certificate.kept).any():
        return []
    hint = say("Look for vertices, or groups of them, that have only one edge out.")
    return asking(
        tour.studio,
        "missing",
        say(
            "So far we have kept only ways out. Click the edges not yet kept that no solution can do "
            "without: the missing [strong bridges|strong bridge]."
        ),
        [replace(certificate.panel(), rest="plain", edges={"blue": certificate.kept.copy()})],
        Question("strong bridges", hint, given=certificate.kept.copy(), gives_away=True),
        {"blue": "kept already"},
    )


def _trees_of(tour: Tour, graph: FirstLevelGraph, certificate: Certificate) -> Iterator[Step]:
    trace, first, r = tour.trace, tour.trace.first, graph.words.vertex(graph.r)
    vertices: Roles = {"auxiliary": graph.auxiliary, "start": [graph.r]}
    for role, letter, taken, whole_tree in (
        ("blue", "B", trace.phase_2_blue, trace.second.dominators.blue),
        ("red", "R", trace.phase_2_red, trace.second.dominators.red),
    ):
        rows = outwards(np.intersect1d(taken, graph.rows), first.arcs.head, first.arcs.tail)
        spared = np.setdiff1d(whole_tree[graph.members[graph.members != graph.r]], rows)
        edges = first.source[rows]
        if letter == "B":
            text = "A tree from {r} in the [reverse] of {symbol} is a set of paths back to {r}. "
            if trace.modified:
                text += "The search for it tries kept edges first. "
        else:
            text = "An [independent] tree R gives a second way back to {r}, wherever {symbol} has one. "
        caption = say(text, r=r, symbol=graph.symbol) + certificate.news(edges)
        if len(spared):
            caption += say(
                " This tree skips its edge into {leaves}: none of its paths goes on from there, and a starred vertex "
                "needs only one way back (Section 3.3.1 of the paper).",
                leaves=graph.words.vertices(first.named_after[first.arcs.tail[spared]], 2),
            )
        left = Panel(
            graph.reverse,
            say("The tree {letter} of {symbol}({r})", letter=letter, symbol=graph.reverse_symbol, r=r),
            {"spared": spared, **certificate.tree_roles(role, rows, edges)},
            "faint",
            vertices,
            comes_from=Panel(graph.picture if letter == "B" else graph.reverse, [], {}, "faint", vertices),
            growth=rows,
        )
        title = say("Phase 2: one way back to {r}" if letter == "B" else "A second way back to {r}", r=r)
        yield certificate.step(
            title,
            caption,
            left,
            edges,
            f"2{letter}-{graph.r}",
            "phase2",
            {"spared": "skipped", "start": "root"},
        )
