"""The solvers' runs that the lesson reads, and the panels and steps that its chapters share."""

from dataclasses import replace

from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.studio import Studio, numbered
from twoec.drawing.scenes.words import Text, say
from twoec.lessons.dropping.judging import LEGEND, Finding, Tests
from twoec.lessons.teacher import Draft, Teacher
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Control, Options
from twoec.solvers.paper import pruning
from twoec.solvers.paper.pruning import PruningTrace, Test, prune
from twoec.solvers.task import Task
from twoec.stopping import checkpoint
from twoec.structure.connectivity import blocks


class Cancellable(Control):
    """A lesson has no use for half a result, so its runs are cancelled like any other work, not ended early."""

    def should_stop(self) -> bool:
        checkpoint()
        return False

    def part(self) -> "Cancellable":
        return Cancellable(self)


class Run(Tests):
    """A solver's run on 2EC-B, which has one pass. Of a large graph only the first tests are recorded."""

    def __init__(self, studio: Studio, options: Options, test: Test, auxiliary: bool = False) -> None:
        task = Task.of(studio.structure, BLOCKS)
        recorded = prune(task, replace(options, record=True), test, auxiliary)
        self.trace: PruningTrace = recorded.trace
        super().__init__(studio, self.trace.passes[0])
        self.is_whole = not recorded.stopped_early
        # Passing over trivial edges saves time, and changes no verdict.
        finished = (
            recorded if self.is_whole else prune(task, replace(options, trivial_edges=True), test, auxiliary)
        )
        self.kept = finished.kept
        self.size = int(self.kept.sum())

    def _about(self, finding: Finding, template: str) -> Text:
        return say(template, e=self.studio.words.edge(self.source[finding.edge]))

    def turn_panel(self, finding: Finding) -> Panel:
        """The subgraph when the edge's turn has come."""
        roles = {"plain": self.row[self.before(finding.edge)], "highlight": self.row[[finding.edge]]}
        return Panel(self.picture(finding), self._about(finding, "May {e} go?"), roles, "faint")

    def test_panel(self, finding: Finding) -> Panel:
        return self.panel(finding, self._about(finding, "Without {e}"))

    def blocks_panel(self, finding: Finding, with_edge: bool) -> Panel:
        """The blocks of the subgraph at this test, with or without the edge tested."""
        e = finding.edge
        live = self.before(e) if with_edge else self.without(e)
        # In the order of G's blocks, so that a split changes no colour before it.
        of = self.studio.structure.blocks.of
        rank = {of[group[0]]: i for i, group in enumerate(self.studio.structure.blocks.groups(min_size=2))}
        groups = sorted(blocks(self.arcs.only(live)).groups(min_size=2), key=lambda group: rank[of[group[0]]])
        title = self._about(finding, "Blocks with {e}" if with_edge else "Blocks without {e}")
        edges = {"plain": self.row[live], "highlight" if with_edge else "cut": self.row[[e]]}
        return Panel(self.picture(finding), title, edges, "faint").grouped(numbered(groups), "block")


class Runs(Teacher):
    """The first three runs start from all of G and search for every edge. Each of the others adds one saving."""

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.blocks = blocks_panel(studio).but(say("The blocks of G"), {})
        usual = Options(start=self.start, control=Cancellable())
        plain = replace(usual, certificate=False, trivial_edges=False)
        self.by_paths = Run(studio, plain, Test.PATHS)
        self.hybrid = Run(studio, plain, Test.HYBRID)
        # On a large graph Test2ECB would take hours to reach the verdicts that Hybrid has reached.
        is_quick = studio.arcs.m <= pruning.MOST_RECORDED
        self.by_blocks = Run(studio, plain, Test.BLOCKS) if is_quick else self.hybrid
        self.sparing_trivial = Run(studio, replace(usual, certificate=False), Test.HYBRID)
        self.from_certificate = Run(studio, usual, Test.HYBRID)
        self.in_auxiliary = Run(studio, usual, Test.HYBRID, auxiliary=True)
        self.shown: set[int] = set()
        """The edges of G whose tests the lesson has shown so far, which questions then avoid."""

    def example(self, step: Draft, run: Run, edges: list[int]) -> Finding | None:
        """Let the step tell of the test of one of these edges, or say that there is none.

        The first edge that counting alone would not settle is preferred.
        """
        if not edges:
            self.lacking(step, run)
            return None
        finding = run.finding(next((e for e in edges if run.tight_end(e) is None), edges[0]))
        self.shown.add(int(run.source[finding.edge]))
        step.say(finding.caption).show(**LEGEND)
        return finding

    def show_test(self, step: Draft, run: Run, edges: list[int]) -> Finding | None:
        """An `example` with the usual panels: the edge's turn, beside what decides about it."""
        if finding := self.example(step, run, edges):
            step.show(run.turn_panel(finding), run.test_panel(finding))
        return finding

    def lacking(self, step: Draft, run: Run) -> Draft:
        """End a step for which the run has no example."""
        none = "No test" if run.is_whole else f"None of the first {run.done.tests_made:,} tests"
        return step.without_example(
            none + " on this graph shows that, but one on the sample does.", self.blocks
        )
