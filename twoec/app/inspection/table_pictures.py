"""The picture beside a table, with the chosen row lit."""

from dataclasses import replace

import numpy as np

from twoec.checking.witnesses.tables import AuxiliaryEdges
from twoec.drawing.scenes.overview import vertex_blocks_panel
from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio, turned
from twoec.drawing.scenes.words import count, listing, say

_LEGEND = {"bridge": "strong bridge", "highlight": "chosen", "focus": "chosen"}
_MOST_LISTED = 6
_INVITATION = "Choose a row to see it here, or choose in the picture to find its row."


def chosen_step(studio: Studio, chosen: int | None, is_vertex: bool) -> Step:
    if chosen is None:
        return Step(
            [], say(_INVITATION), [replace(blocks_panel(studio), title=[])], legend=_LEGEND, subject=()
        )
    ends = [chosen] if is_vertex else [studio.arcs.tail[chosen], studio.arcs.head[chosen]]
    panel = replace(blocks_panel(studio.around(ends)), title=[])
    if is_vertex:
        name, lit = studio.words.vertex(chosen), replace(panel, vertices={"focus": [chosen]})
    else:
        name, lit = studio.words.edge(chosen), replace(panel, edges={**panel.edges, "highlight": [chosen]})
    return Step([], say("You chose {name}.", name=name), [lit], legend=_LEGEND, subject=ends)


def vertex_blocks_step(studio: Studio, chosen: int | None) -> Step:
    blocks, words, subject = studio.structure.vertex_blocks, studio.words, [] if chosen is None else [chosen]
    shared = np.flatnonzero(blocks.memberships() > 1)
    caption = say(
        "Two vertices of a [vertex block] stay joined both ways whichever other vertex, or edge, fails. "
    )
    if chosen is not None:
        numbers = blocks.numbers_of(np.array(subject))[chosen]
        caption += say(
            "{v} is in {which}.",
            v=words.vertex(chosen),
            which=say("vertex block" + "s" * (len(numbers) > 1) + " ")
            + listing([say(str(number)) for number in numbers[:_MOST_LISTED]], len(numbers))
            if numbers
            else "none",
        )
    elif len(shared):
        caption += say(
            "{shared} {is_} in more than one.",
            shared=words.vertices(shared, 3),
            is_="are" if len(shared) > 1 else "is",
        )
    else:
        caption += say("No vertex here is in two." if len(blocks.top) else "This graph has no such pair.")
    panel = vertex_blocks_panel(studio.around(subject))
    panel = replace(panel, title=[], edges={}, vertices={**panel.vertices, "focus": subject})
    return Step(
        say(count(len(blocks.top), "vertex block")), caption, [panel], legend=_LEGEND, subject=subject
    )


def auxiliary_step(studio: Studio, level: AuxiliaryEdges, rows: np.ndarray, chosen: int | None) -> Step:
    """The auxiliary graph in these rows of a level. Its edges that stand for `chosen`, one of G's, are lit."""
    ends, origin = np.array(level.ends[1:])[:, rows], level.origin[rows]
    starred, is_second = np.unique(ends[level.is_starred[:, rows]]), level.second_root[rows[0]] >= 0
    tail, head = ends[::-1] if is_second else ends
    picture = studio.around(np.unique(ends)[:30]).derived(
        np.unique(ends), rows, (tail, head), origin, None, starred
    )
    root = (level.second_root if is_second else level.root)[rows[0]]
    panel = Panel(
        turned(picture) if is_second else picture,
        [],
        {"highlight": rows[origin == chosen]},
        vertices={"auxiliary": starred, "marked": [root]},
    )
    if chosen is None or chosen not in origin:
        return Step([], say(_INVITATION), [panel], legend=_LEGEND)
    return Step(
        [], say("It stands for {edge} of G.", edge=studio.words.edge(chosen)), [panel], legend=_LEGEND
    )
