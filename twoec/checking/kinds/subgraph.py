"""An answer that lists the edges to keep. `witnesses/verification.py` judges it, for any problem."""

from dataclasses import replace
from typing import Any

import numpy as np

from twoec.checking.changes import edges_of
from twoec.checking.kinds.answer import YOURS, Answer, LessonSteps, Lines, Mistake
from twoec.checking.witnesses.subgraphs import invalid_step, valid_step
from twoec.checking.witnesses.verification import verify_edges, witness_data
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import LABELLED, Studio
from twoec.drawing.scenes.words import count, say
from twoec.lazy import cached_property
from twoec.problems.registry import match_solver
from twoec.solvers.base import Options
from twoec.solvers.own import Verdict
from twoec.solvers.solution import Solution, run_solver

_SECONDS_FOR_A_LARGE_GRAPH = 2


class KeptEdges(Answer):
    name, title, holds = "subgraph", "A subgraph", "edges"
    form = "“u v” for each edge kept"

    @cached_property
    def verdict(self) -> Verdict:
        labels = self.graph.labels
        return verify_edges(self.graph, [(labels[u], labels[v]) for u, v in self.lines], self.task)

    @cached_property
    def reason(self) -> str:
        return self.verdict.reason

    @cached_property
    def example(self) -> Solution:
        """A valid answer to show beside this one."""
        seconds = None if LABELLED.holds(self.graph) else _SECONDS_FOR_A_LARGE_GRAPH
        solver = match_solver(self.task.problem)
        return run_solver(self.graph, solver, Options(self.graph.start), None, seconds, self.task)

    def witness(self) -> dict[str, Any] | None:
        return witness_data(self.graph, self.verdict)

    def distance(self) -> int:
        return (not self.ok) + bool(self.verdict.foreign)

    def truth(self) -> Lines:
        return [*edges_of(self.graph.arcs.only(self.example.kept))]

    def truth_panel(self, studio: Studio) -> Panel:
        title = say("A valid answer: {size}", size=count(self.example.size, "edge"))
        return Panel(studio.whole, title, {"kept": self.example.kept}, "faint")

    def step(self, studio: Studio) -> Step:
        return super().step(studio) if self.mistake else valid_step(studio, self.verdict, None, self.task)

    @property
    def has_lesson(self) -> bool:
        return bool(self.verdict.fault and self.verdict.fault.kind in ("cut off", "block", "component"))

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        """The step that adds an edge which the answer lacks."""
        fault = self.verdict.fault
        assert fault
        lesson = "components" if "component" in (fault.kind, self.task.problem.coloured_by) else "ist-b"
        steps = steps_of(lesson)
        adding = (step for step in steps if np.isin(step.added, fault.missing).any())
        return lesson, next(adding, steps[0]).key

    def _first_mistake(self) -> Mistake | None:
        witness = self.witness()
        return Mistake(witness["fault"]) if witness else None

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        step, fault = invalid_step(studio, self.verdict), self.verdict.fault
        yours, *others = step.panels
        yours = replace(yours, title=say(YOURS, what=count(np.count_nonzero(self.verdict.kept), "edge")))
        truth = self.truth_panel(studio)
        if fault:
            mending = fault.missing[self.example.kept[fault.missing]]
            truth = replace(yours, title=truth.title, edges={**truth.edges, "new": mending})
        legend = {**step.legend, "new": "kept across the cut"}
        return replace(step, panels=[yours, *others, truth], legend=legend)
