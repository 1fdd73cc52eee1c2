"""A replay that shows a result one step of its solver at a time."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.words import count, edge_count
from twoec.lessons.teacher import Draft, Teacher
from twoec.solvers.base import Stage, Stages


def stage_steps(teacher: Teacher, stage: Stages, reason: str) -> Iterator[Draft]:
    step = teacher.step("graph", "", "The graph")
    step.chapter = "Graph"
    step.say(reason, ", so the replay shows where each edge of the result came from.")
    yield step.show(step.panel("G"))
    for value in np.unique(stage[stage != 0]).tolist():
        new, so_far = np.flatnonzero(stage == value), (stage != 0) & (stage <= value)
        step = teacher.step(f"stage-{value}", "", "From {stage}", stage=Stage(value).title)
        step.chapter, step.added = "Where the edges came from", new.tolist()
        step.let(size=count(len(new), "edge"), edges=teacher.words.edges(new, 6), so_far=edge_count(so_far))
        step.say("The result has {size} from {stage}: {edges}.")
        yield step.show(step.panel("So far: {so_far}", {"kept": so_far, "new": new}, "faint"), faint="")
