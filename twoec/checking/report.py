"""The result of checking a program: in words, as data, and as a page."""

import html
import os
import textwrap
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.subjects import FunctionSubject
from twoec.checking.trials import Trial, Trials
from twoec.checking.witnesses.grading import Grade
from twoec.checking.witnesses.subgraphs import valid_step
from twoec.drawing.render.html import framed_page, standalone_page
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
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
    "ratio": "Valid, but too large",
}


class Report:
    """What `twoec.check` found. It is true if the program passed, and it shows in a notebook.

    Attributes:
        ok: whether every graph passed. It is false too, with no fault, if there was time for too few to tell.
        fault: a few words for the kind of failure, or None.
        reason: the failure, or what was tried, in sentences.
        graph: the Digraph that fails, with its edges in the order that failed, or None.
        tried: the number of different inputs.
        smallest: whether every smaller graph was tried, and passed.
    """

    def __init__(
        self, trials: Trials, failure: Trial | None, smallest: bool, extent: str, is_decided: bool = True
    ) -> None:
        self.ok, self.tried, self.smallest = is_decided and failure is None, trials.count, smallest
        self.fault = failure.fault if failure else None
        self.reason = failure.reason if failure else extent
        self.graph: Digraph | None = failure.graph if failure else None
        self._failure, self._extent, self._subject = failure, extent, trials.subject
        self._base, self._problem = trials.options.base, trials.problem

    def __bool__(self) -> bool:
        return self.ok

    @property
    def input(self) -> str:
        """The failing graph as `n m` and then its edges."""
        return counted_text(self.graph.arcs, self._base) if self.graph else ""

    def _answer(self, failure: Trial) -> Answer:
        """If the program gave no answer, an empty one stands in, as that still knows the truth."""
        return failure.answer or self._subject.kind(
            failure.graph, Task(failure.graph.arcs, self._problem), []
        )

    def _expected(self, failure: Trial) -> list[list[int]]:
        return [[v + self._base for v in line] for line in self._answer(failure).truth()]

    def data(self) -> dict[str, Any]:
        found = {name: getattr(self, name) for name in ("ok", "fault", "reason", "tried", "smallest")}
        if not (failure := self._failure):
            return found
        return found | {
            "vertices": failure.graph.n,
            "edges": failure.graph.edges,
            "input": self.input,
            "expected": self._expected(failure),
            "got": failure.output,
        }

    def __str__(self) -> str:
        if not (failure := self._failure):
            return self.reason
        expected = "\n".join(" ".join(map(str, line)) for line in self._expected(failure))
        heading = "Expected, for example" if self._subject.kind is KeptEdges else "Expected"
        table = _side_by_side({"Input": self.input, heading: expected, "Got": failure.output})
        text = f"{self._headline(failure)} {self._extent}\n\n{table}\n\n{self.reason}"
        if isinstance(self._subject, FunctionSubject) and failure.graph.m <= 10 * _MOST_LINES:
            text += f"\n\nTo run it again:\n  {self._subject.code_for(failure.graph)}"
        return text

    def __repr__(self) -> str:
        """pytest shortens a long repr to its two ends, so they hold the reason and the graph."""
        if not (failure := self._failure):
            return f"<Report: {self.reason}>"
        edges = failure.graph.edges if failure.graph.m <= _MOST_LINES else repr(failure.graph)
        return f"<Report: {self._summary()} Edges: {edges}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        text = f'<pre style="white-space: pre-wrap">{html.escape(str(self))}</pre>'
        if not (failure := self._failure):
            return text
        # Blocks and components may need two rows of panels.
        height = "780px" if self._subject.kind.holds == "sets" else "480px"
        return framed_page(self._page(failure).decode(), self._headline(failure), height) + text

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fault's picture as one HTML file that works offline."""
        if not self._failure:
            raise GraphError("No fault was found, so there is no picture to save.")
        write_page(path, self._page(self._failure))

    def _summary(self) -> str:
        """The reason without a traceback, but with the last line that a crashed command wrote."""
        first, *others = self.reason.splitlines()
        return f"{first} {others[-1].strip()}" if others and first.endswith(":") else first

    def _headline(self, failure: Trial) -> str:
        return f"It fails on a graph of {failure.graph.n:,} vertices and {counted(failure.graph.m, 'edge')}."

    def _page(self, failure: Trial) -> bytes:
        studio = Studio(failure.graph)
        deck = still(failure.graph, self._step(failure, studio))
        return standalone_page(deck_data(deck, place(failure.graph, studio.window)), self._headline(failure))

    def _step(self, failure: Trial, studio: Studio) -> Step:
        answer = self._answer(failure)
        if failure.fault not in _TITLES:
            return answer.step(studio)
        if not failure.answer:
            step = Step([], [], answer.truth_panels(studio), legend={"bridge": "strong bridge"})
        elif isinstance(answer, KeptEdges) and answer.ok:
            step = valid_step(studio, answer.verdict, Grade("valid", "", smaller=answer.example), answer.task)
        else:
            step = answer.step(studio)
        return replace(step, title=say(_TITLES[failure.fault]), caption=say("{text}", text=self._summary()))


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
