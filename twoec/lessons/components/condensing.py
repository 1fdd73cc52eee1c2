"""The chapter on the condensed graph, and on why its paths are paths of G."""

from itertools import product

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.words import say
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.components import condensing
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask
from twoec.structure.paths import leaving, shortest_path

_MOST_TRIED = 20


def condensing_steps(run: Run) -> list[Draft]:
    step = condensing(run, "condense")
    step.offers_sample = not run.groups
    if run.groups:
        step.say(" Two parallel edges are a backup for each other, but a third is never needed.")
    ask_to_condense(step)
    return [step, _expanding(run)]


def ask_to_condense(step: Draft) -> None:
    if 1 < step.studio.structure.components.class_count() < step.studio.arcs.n:
        prompt = (
            "Contract each [component] of G to one vertex. A component's own edges go, and "
            "of several edges from one component to another only two stay. Click the edges that go."
        )
        hint = "Find the components first. An edge with both ends in one of them becomes a loop."
        step.ask("condense", prompt, hint, "condense").show(graph_panel(step.studio))


def _way_through(run: Run) -> tuple[np.ndarray, int, int] | None:
    """A component, an edge into it, and an edge that leaves it from another vertex.

    The two edges are preferred to have their outer ends in different components.
    """
    arcs, of = run.arcs, run.components.of
    for group in run.groups[:_MOST_TRIED]:
        members = as_mask(group, arcs.n)
        entries, exits = (
            np.flatnonzero(leaving(arcs, side))[:_MOST_TRIED].tolist() for side in (~members, members)
        )
        if pairs := [(e, f) for e, f in product(entries, exits) if arcs.head[e] != arcs.tail[f]]:
            return group, *max(pairs, key=lambda pair: of[arcs.tail[pair[0]]] != of[arcs.head[pair[1]]])
    return None


def _expanding(run: Run) -> Draft:
    step = run.step("expanding", "condense", "Why expanding is safe").cite("Lemma 3.2")
    step.say(
        "We will pick edges of the condensed graph, and then expand it: put each component back, with its trees. "
    )
    closing = "So if our edges keep the condensed graph strongly connected, they do the same for G."
    if not (way := _way_through(run)):
        step.say(
            "A path that enters a component at one vertex can follow the trees, and leave from any other. "
        )
        return step.say(closing).without_example(" We found no such path to show in G.", run.condensed_panel)
    (group, entry, exit_), arcs, words = way, run.arcs, run.words
    inside = shortest_path(arcs, int(arcs.head[entry]), int(arcs.tail[exit_]), run.inside)
    step.let(set=words.set(group, 3), entry=words.edge(entry), exit=words.edge(exit_), gap=words.path(inside))
    step.say(
        "A path may enter {set} by {entry} and leave by {exit}. The trees fill the gap: {gap}. ", closing
    )
    left = run.condensed_panel.but(edges={"first": [entry, exit_]}, rest="faint")
    edges = {"kept": run.inside, **left.edges, "second": inside}
    right = run.components_panel.but(say("Expanded"), edges, "faint", comes_from=left, growth=inside)
    return step.show(left, right, first="in the condensed graph", second="through the component", faint="")
