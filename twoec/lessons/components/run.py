"""What the chapters share: the solvers' results on one graph, and the panels that show kept edges."""

from collections.abc import Mapping

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel, components_panel, kept_panel
from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import edge_count
from twoec.kernels import Ints, Mask
from twoec.lessons.ist_b.components import condensed_panel
from twoec.lessons.teacher import Draft, Teacher
from twoec.problems.registry import SOLVERS
from twoec.solvers.base import Control, Options, Outcome
from twoec.solvers.instance import as_mask
from twoec.solvers.paper.condensed import component_trees
from twoec.solvers.task import Task

SECONDS = 0.5
"""The time limit of each solver that the lesson runs. The paper's fast ones always finish, and ignore it."""


class Run(Teacher):
    def __init__(self, studio: Studio, known: Mapping[str, Outcome] | None = None) -> None:
        """`known` has the results of any solvers that have run already, by their names."""
        super().__init__(studio)
        self.blocks, self.condensed = self.structure.blocks, self.structure.condensed
        self.components = self.condensed.components
        self.groups = self.components.groups(min_size=2)
        """The components of two or more vertices, largest first."""
        self.is_inner = self.arcs.within(self.components)
        self.blocks_panel = blocks_panel(studio).but(edges={})
        self.components_panel = components_panel(studio).but(edges={})
        self.condensed_panel = condensed_panel(studio)
        self.trees: list[Ints] = []
        """The edges of the two trees out of the components' roots, and then of the two trees into them."""
        self.inside = component_trees(self.arcs, self.condensed, self.start, self.trees) != 0
        self._outcomes = dict(known or {})

    def outcome(self, name: str) -> Outcome:
        if name not in self._outcomes:
            solver, control = SOLVERS[name], Control()
            control.start_clock(SECONDS)
            task = Task.of(self.structure, solver.goal)
            self._outcomes[name] = solver.solve(task, Options(self.start, control=control))
        return self._outcomes[name]

    def showing(self, name: str, kept: Mask, on: Panel | None = None) -> Panel:
        return kept_panel(on or self.components_panel, name, kept)

    def add(self, step: Draft, left: Panel, before: Mask, new: np.ndarray) -> Mask:
        """The edges kept `before` and the `new` ones, which the step then shows beside `left`."""
        on = self.blocks_panel if left.grouped_by == "block" else self.components_panel
        after, step.added = before | as_mask(new, self.arcs.m), new.tolist()
        earlier, right = (self.showing("Kept so far", kept, on) for kept in (before, after))
        step.show(left, right.but(edges={"kept": before, "new": new}, comes_from=earlier), faint="")
        return after

    def expanded(self, name: str, key: str, title: str) -> Draft:
        """A solver's edges of the condensed graph, and its whole result."""
        kept, solver = self.outcome(name).kept, SOLVERS[name].title
        between = kept & ~self.is_inner
        step = self.step(
            key, "expand", title, solver=solver, inside=edge_count(kept & self.is_inner), rest=between.sum()
        )
        step.say("Expanding gives {solver}'s result: {inside} inside the components and {rest} between them.")
        left = self.showing("Between the components", between, self.condensed_panel)
        return step.show(left, self.showing(solver, kept).but(comes_from=left))
