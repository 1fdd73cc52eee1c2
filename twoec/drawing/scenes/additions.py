"""A graph with the edges that it should gain."""

import numpy as np

from twoec.drawing.scenes.scene import Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, say
from twoec.problems.augment.augmentation import Augmentation

_MOST_TAGGED = 10


def additions_step(studio: Studio, found: Augmentation, chosen: int | None = None) -> Step:
    """`studio` is of `found.graph`. A `chosen` new edge is stressed, with the others of its step."""
    arcs, bridges = studio.arcs, studio.structure.strong_bridges
    roles: Roles = {"weak": bridges, "new": found.kept}
    tags = {int(step.edges[0]): f"#{rank}" for rank, step in enumerate(found.steps[:_MOST_TAGGED], 1)}
    legend = {"new": "to add", "weak": "still a strong bridge", "highlight": "chosen"}
    if chosen is None:
        studio = studio.around(arcs.tail[found.kept][:1])
        return Step([], [], [Panel(studio.whole, [], roles, edge_tags=tags)], legend=legend, subject=())
    step = next((step for step in found.steps if chosen in step.edges), None)
    edges = np.array([chosen]) if step is None else step.edges
    caption = say("Add {edges}.", edges=studio.words.edges(edges))
    if step is not None:
        caption += say(
            " With any earlier steps, this one makes {pairs} [2-edge-connected|block].",
            pairs=count(step.gain, "more pair"),
        )
    ends = np.union1d(arcs.tail[edges], arcs.head[edges])
    roles = {**roles, "new": np.setdiff1d(np.flatnonzero(found.kept), edges), "highlight": edges}
    panel = Panel(studio.around(ends).whole, [], roles, edge_tags=tags)
    return Step([], caption, [panel], legend=legend, subject=ends)
