"""Running the subject on cases, judging what it gives, and remembering what has passed."""

import hashlib
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.programs.failure import ProgramError
from twoec.checking.subjects import Subject
from twoec.graph import Arcs, Digraph
from twoec.problems.registry import exact_solver
from twoec.solvers.base import Control, Options
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Problem, Task
from twoec.stopping import Stopped

_FIRST_TIMEOUT, _TIMEOUT = 10, 5
"""Seconds. The first run may have to fill caches."""
_EDGES_A_SECOND = 5000
"""By default a run gets one second more for so many edges."""
_WORTH_THREADS = 0.01
_ENOUGH_TO_TRUST = 16
_SECONDS_FOR_THE_OPTIMUM = 1


class Trial(NamedTuple):
    graph: Digraph
    task: Task
    seconds: float
    output: str
    answer: Answer | None
    """None if the subject gave none that could be read."""
    fault: str = ""
    """Empty if it passed."""
    complaint: str = ""
    """The fault in words, unless it is a mistake in the answer, which has its own."""

    @property
    def case(self) -> Arcs:
        return self.graph.arcs

    @property
    def reason(self) -> str:
        return self.complaint or (self.answer.reason if self.answer else "")

    def agrees_with(self, other: "Trial") -> bool:
        if self.answer and other.answer:
            return self.answer.said() == other.answer.said()
        return self.answer is other.answer


class _Run(NamedTuple):
    graph: Digraph
    seconds: float
    output: Any
    error: ProgramError | None = None


class Trials:
    def __init__(
        self,
        subject: Subject,
        problem: Problem,
        base: int,
        ratio: float | None,
        timeout: float | None,
        control: Control,
    ) -> None:
        self.subject, self.problem, self.base, self.control = subject, problem, base, control
        self._ratio, self._timeout = ratio, timeout
        self._passed: dict[bytes, bool] = {}
        self.startup: float | None = None
        """The seconds of the quickest run that passed."""
        self.largest = 0
        """The most vertices of a case that was tried."""
        self.clashed = False
        """Whether a run failed beside others but passed alone, as it may if all write to one file."""
        self.is_shrinking, self._passed_side_by_side = False, 0

    @property
    def count(self) -> int:
        return len(self._passed)

    def has_tried(self, case: Arcs) -> bool:
        return _key(self.subject.as_given(case)) in self._passed

    def has_passed(self, case: Arcs) -> bool:
        return self._passed.get(_key(self.subject.as_given(case)), False)

    def timeout(self, case: Arcs) -> float:
        usual = _FIRST_TIMEOUT if self.startup is None else max(_TIMEOUT, 5 * self.startup)
        return self._timeout or usual + case.m // _EDGES_A_SECOND

    def alone(self, case: Arcs, seconds: float | None = None) -> Trial:
        """One run with nothing beside it, whether or not the case was tried before."""
        return self._judged(self._run(self.subject.as_given(case), seconds))

    def of(self, cases: Iterable[Arcs], until: float, seconds: float | None = None) -> Iterator[Trial]:
        """A trial of each case that has not passed yet, in order. None begins after the time `until`."""
        given = map(self.subject.as_given, self._while_there_is_time(cases, until))
        waiting = (case for case in given if not self._passed.get(_key(case)))
        while batch := list(islice(waiting, self._at_once())):
            if len(batch) == 1:
                yield self._judged(self._run(batch[0], seconds))
                continue
            with ThreadPoolExecutor(len(batch)) as pool:
                try:
                    runs = list(pool.map(self._run, batch, [seconds] * len(batch)))
                except KeyboardInterrupt:
                    self.control.cancel()  # Otherwise leaving the pool would wait for a run that hangs.
                    raise
            for trial in map(self._judged, runs):
                # The result of shrinking is confirmed anyway, so a program that runs well side by side is spared.
                is_trusted = self.is_shrinking and self._passed_side_by_side >= _ENOUGH_TO_TRUST
                self._passed_side_by_side += not trial.fault
                if trial.fault and trial.fault != "hang" and not is_trusted:
                    trial = self.alone(trial.case, seconds)
                    self.clashed |= not trial.fault
                yield trial

    def first_failure(
        self, cases: Iterable[Arcs], until: float, seconds: float | None = None
    ) -> Trial | None:
        return next((trial for trial in self.of(cases, until, seconds) if trial.fault), None)

    def _while_there_is_time(self, cases: Iterable[Arcs], until: float) -> Iterator[Arcs]:
        for case in cases:
            if self.control.is_cancelled:
                raise Stopped
            if time.monotonic() > until:
                return
            yield case

    def _at_once(self) -> int:
        return self.subject.at_once if (self.startup or 0) > _WORTH_THREADS and not self.clashed else 1

    def _run(self, case: Arcs, seconds: float | None) -> _Run:
        graph, began = Digraph(range(self.base, self.base + case.n), case), time.monotonic()
        try:
            output = self.subject.run(graph, seconds or self.timeout(case), lambda: self.control.is_cancelled)
        except ProgramError as error:
            return _Run(graph, time.monotonic() - began, None, error)
        return _Run(graph, time.monotonic() - began, output)

    def _judged(self, run: _Run) -> Trial:
        task = Task(run.graph.arcs, self.problem)
        output = run.error.output if run.error else self.subject.shown(run.output)
        trial = Trial(run.graph, task, run.seconds, output, None)
        try:
            if run.error:
                raise run.error
            trial = trial._replace(answer=(answer := self.subject.answer(run.graph, task, run.output)))
        except ProgramError as error:
            if error.fault == "missing" and not self._passed:
                raise
            trial = trial._replace(fault=error.fault.replace("missing", "crash"), complaint=str(error))
        else:
            if answer.mistake:
                trial = trial._replace(fault=answer.mistake.fault)
            elif complaint := self._over_the_ratio(answer):
                trial = trial._replace(fault="ratio", complaint=complaint)
            else:
                self.startup = min(run.seconds, self.startup or run.seconds)
        self._passed[_key(trial.case)] = not trial.fault
        self.largest = max(self.largest, trial.case.n)
        return trial

    def _over_the_ratio(self, answer: Answer) -> str:
        """Only a smaller solution that is in hand counts as proof."""
        if self._ratio is None or not isinstance(answer, KeptEdges):
            return ""
        size, ratio = (
            int(np.count_nonzero(answer.verdict.kept)),
            Fraction(self._ratio).limit_denominator(10**6),
        )
        if size <= ratio * answer.graph.n or size <= ratio * answer.example.lower_bound:
            return ""
        if not answer.example.optimal:
            exact = exact_solver(self.problem)
            answer.example = run_solver(answer.graph, exact, Options(), None, _SECONDS_FOR_THE_OPTIMUM)
        best = answer.example
        if size <= ratio * best.size:
            return ""
        return (
            f"The subgraph is valid, but has {size:,} edges where {'the optimum' if best.optimal else 'another'} "
            f"has {best.size:,}. That is a ratio of {size / best.size:.4g}, above {self._ratio:g}."
        )


def _key(case: Arcs) -> bytes:
    return hashlib.blake2b(case.tail.tobytes() + case.head.tobytes(), digest_size=16).digest()
