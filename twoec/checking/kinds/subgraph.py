"""An answer that lists the edges to keep. `witnesses/verification.py` judges it, for any problem."""

from dataclasses import replace
from typing import Any

import numpy as np

from twoec.checking.kinds.answer import YOURS, Answer, LessonSteps, Lines, Mistake
from twoec.checking.witnesses.subgraphs import invalid_step, valid_step
from twoec.checking.witnesses.verification import verify_edges, witness_data
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import LABELLED, Studio
from twoec.drawing.scenes.words import count, say
from twoec.graph import Digraph
from twoec.lazy import cached_property
from twoec.problems.blocks import BLOCKS
from twoec.problems.registry import match_solver
from twoec.solvers.base import Options
from twoec.solvers.own import Verdict
from twoec.solvers.solution import Solution, run_solver
from twoec.solvers.task import Task
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.dominators import dominator_forest, roots_at
from twoec.structure.overview import Structure

_SECONDS_FOR_A_LARGE_GRAPH = 2


class KeptEdges(Answer):
    name, title, holds = "subgraph", "A subgraph", "edges"
    form = "“u v” for each edge kept"
    is_unique = False

    @classmethod
    def require_fit(cls, graph: Digraph, task: Task) -> None:
        task.check()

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
        return [*self.graph.arcs.only(self.example.kept).pairs()]

    def truth_panel(self, studio: Studio) -> Panel:
        title = say("A valid answer: {size}", size=count(self.example.size, "edge"))
        return Panel(studio.whole, title, {"kept": self.example.kept}, "faint")

    def step(self, studio: Studio) -> Step:
        return super().step(studio) if self.mistake else valid_step(studio, self.verdict, None, self.task)

    @property
    def has_lesson(self) -> bool:
        return bool(self.verdict.fault and self.verdict.fault.kind in ("cut off", "block", "component"))

    @cached_property
    def stage(self) -> str | None:  # type: ignore[override]
        """The first phase of IST-B whose promise the subgraph breaks, whichever trees that phase chose.

        Phase 1 keeps the bridges of G(s) as they are. Phase 2 keeps the graph strongly connected, and the block of
        each marked vertex whole. Phase 3 keeps the other blocks.
        """
        if not self.verdict.fault or self.task.problem is not BLOCKS:
            return None
        kept = self.graph.arcs.only(self.verdict.kept)
        true, mine = self.dominators, dominator_forest(kept, roots_at(self.graph.start))
        if not mine.reaches_all or (mine.below_bridge() != true.below_bridge()).any():
            return "Phase 1"
        mine_blocks, blocks = Structure(kept).blocks, self.task.structure.blocks
        is_split = mine_blocks.sizes()[mine_blocks.of] < blocks.sizes()[blocks.of]
        at_marked = is_split[canonical_decomposition(true).marked()].any()
        return "Phase 2" if at_marked or self.verdict.fault.kind == "cut off" else "Phase 3"

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        """The step of its stage that adds an edge which the answer lacks, or else the stage's first."""
        fault = self.verdict.fault
        assert fault
        lesson = "components" if "component" in (fault.kind, self.task.problem.coloured_by) else "ist-b"
        steps = [step for step in steps_of(lesson) if self.stage in (None, step.chapter)]
        adding = (step for step in steps if np.isin(step.added, fault.missing).any())
        return lesson, next(adding, steps[0]).key

    def _first_mistake(self) -> Mistake | None:
        witness, fault = self.witness(), self.verdict.fault
        return Mistake(witness["fault"], (fault.source, fault.target) if fault else ()) if witness else None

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
