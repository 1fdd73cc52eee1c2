"""The result of checking a program: in words, as data, and as a page."""

import html
import os
import textwrap
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from twoec.checking.kinds.invariant import BROKEN
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.subjects import FunctionSubject
from twoec.checking.trials import Trial, Trials
from twoec.checking.witnesses.grading import Grade
from twoec.checking.witnesses.subgraphs import valid_step
from twoec.drawing.render.html import framed_page, standalone_page
from twoec.drawing.render.payload import deck_data
from twoec.drawing.scenes.scene import Step, still
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.errors import GraphError
from twoec.formats.lists.counted import counted_text
from twoec.formats.text.wording import counted
from twoec.formats.writing import write_page
from twoec.graph import Digraph
from twoec.solvers.task import Task

_MOST_LINES, _WIDEST = 40, 30
_TITLES = {
    "crash": "Your program crashes",
    "hang": "Your program does not end",
    "flood": "Your program prints without end",
    "unreadable": "Your program's answer cannot be read",
    "flaky": "Your program answers differently on the same input",
    BROKEN: "Your property does not hold",
    "ratio": "Valid, but too large",
}


@dataclass(eq=False, repr=False)
class Report:
    """What `twoec.check` found. It is true if the program passed, and it shows in a notebook."""

    ok: bool
    """Whether every graph passed. It is false too, with no fault, if there was time for too few to tell."""
    reason: str
    """The failure, or what was tried, in sentences."""
    tried: int
    """The number of different inputs."""
    fault: str | None = None
    """A few words for the kind of failure."""
    graph: Digraph | None = None
    """The graph that fails, with its edges in the order that failed."""
    smallest: bool = False
    """Whether every smaller graph was tried, and passed."""
    stage: str | None = None
    """For a wrong answer, the stage of IST-B that it belongs to, which is a chapter of the lesson."""

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.reason

    def __repr__(self) -> str:
        return f"<Report: {self.reason}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(str(self))}</pre>'

    def data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("ok", "fault", "reason", "tried", "smallest", "stage")}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fault's picture as one HTML file that works offline."""
        raise GraphError("No fault was found, so there is no picture to save.")


class FaultReport(Report):
    """The report of a check that found a fault. `extent` says what is known of smaller graphs."""

    graph: Digraph

    def __init__(self, trials: Trials, failure: Trial, smallest: bool, extent: str) -> None:
        graph, subject = failure.graph, trials.subject
        super().__init__(False, failure.reason, trials.count, failure.fault, graph, smallest)
        self.stage = failure.answer.stage if failure.answer and not failure.answer.ok else None
        self.never_passed = trials.startup is None
        self._failure, self._extent, self._subject = failure, extent, subject
        self._headline = f"It fails on a graph of {graph.n:,} vertices and {counted(graph.m, 'edge')}."
        # If the program gave no answer, an empty one stands in, as that still knows the truth.
        self._answer = failure.answer or subject.kind(graph, Task(graph.arcs, trials.problem), [])
        self.input = (
            counted_text(graph.arcs, trials.options.base)
            if isinstance(subject, FunctionSubject)
            else subject.program.input_for(graph.arcs)
        )

    def _expected(self) -> list[list[Any]]:
        return [[self.graph.labels[v] for v in line] for line in self._answer.truth()]

    def data(self) -> dict[str, Any]:
        graph = {"vertices": self.graph.n, "edges": self.graph.edges, "input": self.input}
        return super().data() | graph | {"expected": self._expected(), "got": self._failure.output}

    def __str__(self) -> str:
        expected = "\n".join(" ".join(map(str, line)) for line in self._expected())
        heading = "Expected" if self._answer.is_unique else "Expected, for example"
        truth = {} if self._answer.holds == "nothing" else {heading: expected}
        table = _side_by_side({"Input": self.input, **truth, "Got": self._failure.output})
        text = f"{self._headline} {self._extent}\n\n{table}\n\n{self.reason}"
        text += f"\n\nStage of IST-B: {self.stage}." * bool(self.stage)
        if isinstance(self._subject, FunctionSubject) and self.graph.m <= 10 * _MOST_LINES:
            text += f"\n\nTo run it again:\n  {self._subject.code_for(self.graph)}"
        return text

    def __repr__(self) -> str:
        """pytest shortens a long repr to its two ends, so they hold the reason and the graph."""
        edges = self.graph.edges if self.graph.m <= _MOST_LINES else repr(self.graph)
        return f"<Report: {self._summary()} Edges: {edges}>"

    def _repr_html_(self) -> str:
        # An answer of sets may need two rows of panels.
        height = "780px" if self._answer.holds == "sets" else "480px"
        return framed_page(self._page().decode(), self._headline, height) + super()._repr_html_()

    def save(self, path: str | os.PathLike[str]) -> None:
        write_page(path, self._page())

    def _summary(self) -> str:
        """The reason without a traceback, but with the last line that a crashed command wrote."""
        first, *others = self.reason.splitlines()
        return f"{first} {others[-1].strip()}" if others and first.endswith(":") else first

    def _page(self) -> bytes:
        answer, studio = self._answer, Studio(self.graph)
        if not self._failure.answer:
            step = Step([], [], answer.truth_panels(studio), legend=answer.legend)
        elif isinstance(answer, KeptEdges) and answer.ok:
            step = valid_step(studio, answer.verdict, Grade("valid", "", smaller=answer.example), answer.task)
        else:
            step = answer.step(studio)
        if title := _TITLES.get(self._failure.fault):
            step = replace(step, title=say(title), caption=say("{text}", text=self._summary()))
        return standalone_page(deck_data(still(self.graph, step)), self._headline)


def _side_by_side(texts: dict[str, str]) -> str:
    columns = []
    for heading, text in texts.items():
        lines = [line.expandtabs() for line in text.splitlines()] or ["(nothing)"]
        cells = [heading]
        for line in lines[:_MOST_LINES]:
            cut = line[:200] + "…" * (len(line) > 200)
            cells += textwrap.wrap(cut, _WIDEST, subsequent_indent="  ") or [""]
        cells += [f"… and {len(lines) - _MOST_LINES:,} more"] * (len(lines) > _MOST_LINES)
        columns.append((cells, max(map(len, cells))))
    rows = zip_longest(*(cells for cells, _ in columns), fillvalue="")
    return "\n".join(
        "    ".join(cell.ljust(width) for cell, (_, width) in zip(row, columns, strict=True)).rstrip()
        for row in rows
    )
