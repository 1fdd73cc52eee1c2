"""The chapter on Phase 2: two independent trees of each reversed auxiliary graph."""

import copy

import numpy as np

from twoec.kernels import Mask
from twoec.lessons.ist_b.certificate import Certificate, outwards
from twoec.lessons.ist_b.levels import FirstLevelGraph, Tour
from twoec.lessons.teacher import Draft


def phase_2_steps(tour: Tour, certificate: Certificate) -> list[Draft]:
    trace, first, before, steps = tour.trace, tour.trace.first, certificate.kept, []
    for graph in tour.graphs:
        blue, red = _trees_of(tour, graph, certificate)
        if red.added or tour.every:
            steps += [blue, red]
        else:
            blue.say(" A second, [independent] tree needs no new edge.")
            steps.append(blue.detour("The second tree", [red]))
    certificate.open_phase(steps[0], 2, "Phase 2 secures the ways back, to the root of each tree T(r). ")
    if (tour.structure.strong_bridges & ~before).any():
        _ask_for_missing_bridges(steps[0], before)
    # The steps of a detour must add nothing to the lesson's certificate.
    aside, rows = copy.copy(certificate), np.concatenate([trace.phase_2_blue, trace.phase_2_red])
    edges = first.source[rows[np.isin(first.owner[first.arcs.tail[rows]], tour.summarised)]]
    if len(certificate.lacks(edges)):
        step = tour.step(
            "2rest", "phase2", "The other auxiliary graphs", rest=tour.words.vertices(tour.summarised)
        )
        step.say("The auxiliary graphs of {rest} get their two trees as well. ")
        steps.append(certificate.add_in_bulk(step, edges))
    steps[-1].detour(
        "The other trees", (each for graph in tour.folded() for each in _trees_of(tour, graph, aside))
    )
    steps[-1].absorbs = ("2",)
    return steps


def _ask_for_missing_bridges(step: Draft, kept: Mask) -> None:
    prompt = (
        "So far we have kept only ways out. Click the edges not yet kept that no solution can do "
        "without: the missing [strong bridges|strong bridge]."
    )
    hint = "Look for vertices, or groups of them, that have only one edge out."
    asked = step.ask("strong bridges", prompt, hint, "missing", given=kept, gives_away=True)
    asked.show(step.panel("The certificate", {"blue": kept}), blue="kept already")


def _trees_of(tour: Tour, graph: FirstLevelGraph, certificate: Certificate) -> list[Draft]:
    trace, first, r = tour.trace, tour.trace.first, graph.r
    blue = tour.step(
        f"2B-{r}", "phase2", "Phase 2: one way back to {r}", r=r, symbol=graph.symbol, letter="B"
    )
    blue.say("A tree from {r} in the [reverse] of {symbol} is a set of paths back to {r}. ")
    if trace.modified:
        blue.say("The search for it tries kept edges first. ")
    red = tour.step(f"2R-{r}", "phase2", "A second way back to {r}", r=r, symbol=graph.symbol, letter="R")
    red.say("An [independent] tree R gives a second way back to {r}, wherever {symbol} has one. ")
    forward, reverse = (graph.panel([], each, start=[r]).but(rest="faint") for each in (False, True))
    for step, role, taken, whole_tree, before in (
        (blue, "blue", trace.phase_2_blue, trace.second.dominators.blue, forward),
        (red, "red", trace.phase_2_red, trace.second.dominators.red, reverse),
    ):
        rows = outwards(np.intersect1d(taken, graph.rows), first.arcs.head, first.arcs.tail)
        edges, spared = first.source[rows], np.setdiff1d(whole_tree[graph.members[graph.members != r]], rows)
        step.say(certificate.news(edges))
        if len(spared):
            step.say(
                " This tree skips its edge into {leaves}: none of its paths goes on from there, and a starred vertex "
                "needs only one way back.",
                leaves=graph.words.vertices(first.named_after[first.arcs.tail[spared]], 2),
            )
        roles = {"spared": spared, **certificate.tree_roles(role, rows, edges)}
        left = reverse.but(
            step.text("The tree {letter} of {symbol}^R({r})"), roles, comes_from=before, growth=rows
        )
        certificate.add(step, left, edges, spared="skipped", start="root")
    return [blue, red]
