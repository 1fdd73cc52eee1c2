"""What the chapters share: the solvers' results on one graph, and the panels that show kept edges."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import kept_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, edge_count, say
from twoec.kernels import Ints, Mask
from twoec.lazy import cached_property
from twoec.lessons.ist_b.components import classes_panel, condensed_panel
from twoec.problems.registry import SOLVERS
from twoec.solvers.base import Control, Options, Outcome
from twoec.solvers.paper.condensed import component_trees
from twoec.solvers.task import Task

SECONDS = 0.5
"""The time limit of each solver that the lesson runs. The paper's fast ones always finish, and ignore it."""


class Run:
    def __init__(self, studio: Studio, start: int, known: Mapping[str, Outcome] | None = None) -> None:
        """`known` has the results of any solvers that have run already, by their names."""
        self.studio, self.start = studio, start
        self.arcs, self.words = studio.arcs, studio.words
        self.blocks, self.condensed = studio.structure.blocks, studio.structure.condensed
        self.components = self.condensed.components
        self.groups = self.components.groups(min_size=2)
        """The components of two or more vertices, largest first."""
        self.is_inner = self.arcs.within(self.components)
        self.components_panel, self.condensed_panel = classes_panel(studio), condensed_panel(studio)
        self.trees: list[Ints] = []
        """The edges of the two trees out of the components' roots, and then of the two trees into them."""
        self.inside = component_trees(self.arcs, self.condensed, start, self.trees) != 0
        self._outcomes = dict(known or {})

    @cached_property
    def blocks_panel(self) -> Panel:
        return classes_panel(self.studio, of_blocks=True)

    def outcome(self, name: str) -> Outcome:
        if name not in self._outcomes:
            solver, control = SOLVERS[name], Control()
            control.start_clock(SECONDS)
            task = Task.of(self.studio.structure, solver.goal)
            self._outcomes[name] = solver.solve(task, Options(self.start, control=control))
        return self._outcomes[name]

    def showing(self, name: str, kept: Mask, on: Panel | None = None) -> Panel:
        return kept_panel(on or self.components_panel, name, kept)

    def adding(
        self,
        title: Text,
        caption: Text,
        left: Panel,
        before: Mask,
        new: np.ndarray,
        key: str,
        line: str,
        legend: Mapping[str, str] | None = None,
    ) -> Step:
        """A step that adds the `new` edges to those kept `before`, and shows the result beside `left`."""
        on = self.blocks_panel if left.grouped_by == "block" else self.components_panel
        after = before.copy()
        after[new] = True
        right = replace(
            self.showing("Kept so far", after, on),
            edges={"kept": before, "new": new},
            comes_from=self.showing("Kept so far", before, on),
        )
        wording = {"faint": "", **(legend or {})}
        return Step(title, caption, [left, right], key, line=line, legend=wording, added=new.tolist())

    def expanded(self, name: str, key: str) -> Step:
        """A solver's edges of the condensed graph, and its whole result."""
        kept, title = self.outcome(name).kept, SOLVERS[name].title
        caption = say(
            "Expanding gives {solver}'s result: {inside} inside the components and {between} between them.",
            solver=title,
            inside=edge_count(kept & self.is_inner),
            between=np.count_nonzero(kept & ~self.is_inner),
        )
        left = self.showing("Between the components", kept & ~self.is_inner, self.condensed_panel)
        right = replace(self.showing(title, kept), comes_from=left)
        return Step(say("Expand the components again"), caption, [left, right], key, line="expand")

    def lacking(self, title: str, text: str, key: str, line: str, left: Panel | None = None) -> Step:
        """A step that stands in for one that has no example in this graph."""
        panels = [left or self.components_panel]
        return Step(say(title), say(text), panels, key, line=line, offers_sample=True)
