"""The chapter on the condensed graph, and on why its paths are paths of G."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from twoec.drawing.scenes.questions import condense_question
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.words import say
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.components import condensing
from twoec.solvers.instance import as_mask
from twoec.structure.paths import leaving, reach, tree_path

_MOST_TRIED = 20


def condensing_steps(run: Run) -> Iterator[Step]:
    step = condensing(run.studio, "condense")
    copies = say(
        " Parallel edges have the same start and the same end. Two are a backup for each other, but a third "
        "is never needed."
    )
    yield replace(
        step,
        caption=step.caption + copies if run.groups else step.caption,
        practice=condense_question(run.studio),
        offers_sample=not run.groups,
    )
    yield _expanding(run)


def _way_through(run: Run) -> tuple[np.ndarray, int, int] | None:
    """A component, an edge into it, and an edge that leaves it from another vertex. At best they go on elsewhere."""
    arcs, of = run.arcs, run.components.of
    for group in run.groups[:_MOST_TRIED]:
        members = as_mask(group, arcs.n)
        entries, exits = (
            np.flatnonzero(leaving(arcs, side))[:_MOST_TRIED].tolist() for side in (~members, members)
        )
        if pairs := [(e, f) for e, f in product(entries, exits) if arcs.head[e] != arcs.tail[f]]:
            return group, *max(pairs, key=lambda pair: of[arcs.tail[pair[0]]] != of[arcs.head[pair[1]]])
    return None


def _expanding(run: Run) -> Step:
    title = "Why expanding is safe"
    opening = "We will pick edges of the condensed graph, and then expand it: put each component back, with its trees. "
    closing = "So if our edges keep the condensed graph strongly connected, they do the same for G."
    if not (way := _way_through(run)):
        text = "A path that enters a component at one vertex can follow the trees, and leave from any other. "
        none = " We found no such path to show in G."
        return run.lacking(
            title, opening + text + closing + none, "expanding", "condense", run.condensed_panel
        )
    (group, entry, exit_), arcs = way, run.arcs
    inside = tree_path(arcs, reach(arcs, int(arcs.head[entry]), run.inside)[1], int(arcs.tail[exit_]))
    caption = say(
        opening
        + "A path may enter {set} by {entry} and leave by {exit}. The trees fill the gap: {inside}. "
        + closing,
        set=run.words.set(group, 3),
        entry=run.words.edge(entry),
        exit=run.words.edge(exit_),
        inside=run.words.path(inside),
    )
    left = replace(run.condensed_panel, edges={"first": [entry, exit_]}, rest="faint")
    right = replace(
        run.components_panel,
        title=say("Expanded"),
        edges={"kept": run.inside, "first": [entry, exit_], "second": inside},
        rest="faint",
        comes_from=left,
        growth=inside,
    )
    legend = {"first": "in the condensed graph", "second": "through the component", "faint": ""}
    return Step(say(title), caption, [left, right], "expanding", line="condense", legend=legend)
