"""What each step of a solver is called, and a replay that shows a result one such step at a time."""

from collections.abc import Iterator

import numpy as np

from twoec.scenes.scene import Panel, Step
from twoec.scenes.studio import Studio
from twoec.scenes.words import count, say
from twoec.solvers.base import Stage, Stages

STAGE_NAMES = {
    Stage.PHASE_1_BLUE: "Phase 1, spanning tree B",
    Stage.PHASE_1_RED: "Phase 1, spanning tree R",
    Stage.PHASE_2_BLUE: "Phase 2, spanning tree B",
    Stage.PHASE_2_RED: "Phase 2, spanning tree R",
    Stage.PHASE_3_OUT: "Phase 3, an out-tree",
    Stage.PHASE_3_IN: "Phase 3, an in-tree",
    Stage.COMPONENT_OUT: "the two trees out of a component's root",
    Stage.COMPONENT_IN: "the two trees into a component's root",
    Stage.CYCLE: "a contracted cycle",
    Stage.TWO_WAY_TREE: "the two-way tree left after the contractions",
    Stage.INPUT: "the input, without a certificate",
    Stage.FORCED: "the edges that no solution can lose",
    Stage.DEGREE_FLOW: "the flow that gives each vertex its degrees",
    Stage.REPAIR: "the repair of cuts that lacked an edge",
    Stage.EXCHANGE: "local exchanges",
    Stage.INTEGER_PROGRAM: "the integer program",
    Stage.LINEAR_PROGRAM: "the trees rounded from the linear program",
}


def stage_steps(studio: Studio, stage: Stages) -> Iterator[Step]:
    caption = say(
        "This solver revises its choices as it goes, so the replay shows where each edge of the final result came from."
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
