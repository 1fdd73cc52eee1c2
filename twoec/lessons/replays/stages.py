"""A replay that shows a result one step of its solver at a time."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.stage_names import STAGE_NAMES
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, say
from twoec.solvers.base import Stage, Stages


def stage_steps(studio: Studio, stage: Stages, reason: str) -> Iterator[Step]:
    caption = say(
        "{reason}, so the replay shows where each edge of the result came from.",
        reason=reason,
    )
    yield Step(say("The graph"), caption, [Panel(studio.whole, say("G"))], "graph", "Graph")
    for value in np.unique(stage[stage != 0]).tolist():
        new, before = np.flatnonzero(stage == value), (stage != 0) & (stage < value)
        size = count(int(before.sum()) + len(new), "edge")
        caption = say(
            "The result has {size} from {stage}: {edges}.",
            size=count(len(new), "edge"),
            stage=STAGE_NAMES[Stage(value)],
            edges=studio.words.edges(new, 6),
        )
        panel = Panel(studio.whole, say("So far: {size}", size=size), {"kept": before, "new": new}, "faint")
        title = say("From {stage}", stage=STAGE_NAMES[Stage(value)])
        yield Step(
            title,
            caption,
            [panel],
            f"stage-{value}",
            "Where the edges came from",
            legend={"faint": ""},
            added=new.tolist(),
        )
