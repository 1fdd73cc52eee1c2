"""On a street map, a junction's title is too long to repeat. A step gives it once, and then uses a letter."""

from collections import Counter
from dataclasses import replace

from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.words import Part, Text, Words, say

_FEWEST_MENTIONS = 3


def _vertex_of(part: Part) -> int | None:
    """The vertex that a part names alone and without a star."""
    return part.vertices[0] if part.suffixes == ("",) else None


def lettered(step: Step, words: Words, start: int) -> Step:
    """The vertex that the step names most often becomes s if it is the start, and otherwise x."""
    mentions = Counter(v for part in (*step.title, *step.caption) if (v := _vertex_of(part)) is not None)
    if not words.is_street_map or max(mentions.values(), default=0) < _FEWEST_MENTIONS:
        return step
    ((vertex, _),) = mentions.most_common(1)
    letter = "s" if vertex == start else "x"

    def shortened(text: Text) -> Text:
        return [Part(letter, part.kind, vertex) if _vertex_of(part) == vertex else part for part in text]

    return replace(
        step,
        title=shortened(step.title),
        caption=say("Here {letter} is {title}. ", letter=letter, title=words.vertex(vertex))
        + shortened(step.caption),
        panels=[replace(panel, title=shortened(panel.title)) for panel in step.panels],
    )
