"""Running the subject on cases, judging what it gives, and remembering what has passed."""

import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from itertools import filterfalse, islice, takewhile
from numbers import Integral, Real
from typing import NamedTuple

from twoec.checking.cases import vertex_count
from twoec.checking.changes import Edges, arcs_of
from twoec.checking.kinds.answer import Answer, FlowAnswer
from twoec.checking.kinds.invariant import BROKEN, Invariant
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.table import CHECKED, find_kind
from twoec.checking.programs.program import ProgramError
from twoec.checking.subjects import Subject
from twoec.errors import GraphError
from twoec.graph import Digraph
from twoec.problems.registry import exact_solver, find_problem
from twoec.solvers.base import Control, Options
from twoec.solvers.solution import run_solver
from twoec.solvers.task import Task
from twoec.stopping import Stopped, now

CHECK_SECONDS = 50.0
CHECK_TRIES = 6000
CHECK_VERTICES = 70
_FIRST_TIMEOUT, _TIMEOUT = 10, 5
"""Seconds. The first run may have to fill caches."""
_EDGES_A_SECOND = 5000
"""By default a run gets one second more for so many edges."""
_WORTH_THREADS = 0.01
"""Runs go side by side only if each takes over so many seconds."""
_SECONDS_FOR_THE_OPTIMUM = 1


@dataclass(frozen=True)
class CheckOptions:
    """The options of `twoec.check`. The seed decides the graphs, and the program's speed how many are tried."""

    answer: str
    problem: str
    base: int
    ratio: float | None
    parallel: bool
    seed: int
    time_limit: float
    timeout: float | None
    tries: int
    vertices: int
    send_start: bool

    @property
    def kind(self) -> type[Answer]:
        return find_kind(self.answer, CHECKED)

    @property
    def flow(self) -> bool:
        """Whether the cases are all flow graphs, and not only the strongly connected ones."""
        return issubclass(self.kind, FlowAnswer)

    def __post_init__(self) -> None:
        if not isinstance(self.base, Integral) or self.base not in (0, 1):
            raise GraphError(f"Vertices are numbered from 0 or from 1, so the base cannot be {self.base!r}.")
        _require("The seed", self.seed, Integral, 0)
        _require("The number of tries", self.tries, Integral, 1)
        _require("The number of vertices", self.vertices, Integral, 2)
        _require("The time limit", self.time_limit, Real, 0)
        _require("The timeout", 1 if self.timeout is None else self.timeout, Real, 0.001)
        _require("The ratio", 1 if self.ratio is None else self.ratio, Real, 1)
        if self.ratio is not None and self.kind is not KeptEdges:
            raise GraphError(f"Only a subgraph has a ratio. Leave the ratio out to check {self.kind.name}.")


def _require(name: str, value: float, kind: type, least: float) -> None:
    if isinstance(value, bool) or not isinstance(value, kind) or not least <= value <= sys.float_info.max:
        what = "a whole number" if kind is Integral else "a number"
        raise GraphError(f"{name} must be {what}, {least} or more, not {value!r}.")


class Trial(NamedTuple):
    case: Edges
    graph: Digraph
    seconds: float
    output: str
    fault: str = ""
    """Empty if the subject passed."""
    complaint: str = ""
    """The fault in words, unless it is a mistake in the answer, which has its own."""
    answer: Answer | None = None
    """None if the subject gave none that could be read."""

    @property
    def reason(self) -> str:
        return self.complaint or (self.answer.reason if self.answer else "")

    def agrees_with(self, other: "Trial") -> bool:
        if self.answer and other.answer:
            return self.answer.said() == other.answer.said()
        return self.answer is other.answer


class Trials:
    def __init__(self, subject: Subject, options: CheckOptions, control: Control) -> None:
        self.subject, self.options, self.control = subject, options, control
        self.problem = find_problem(options.problem)
        self._passed: dict[int, bool] = {}
        """By the hash of each case that was tried, as a user's graph may be too large to keep in many variants."""
        self.startup: float | None = None
        """The seconds of the quickest run that passed."""
        self.largest = 0
        """The most vertices of a case that was tried."""
        self.clashed = False
        """Whether a run failed beside others but passed alone, as it may if all write to one file."""

    @property
    def count(self) -> int:
        return len(self._passed)

    def has_passed(self, case: Edges) -> bool:
        return self._passed.get(hash(tuple(self.subject.as_given(case))), False)

    def timeout(self, case: Edges) -> float:
        usual = _FIRST_TIMEOUT if self.startup is None else max(_TIMEOUT, 5 * self.startup)
        return self.options.timeout or usual + len(case) // _EDGES_A_SECOND

    def alone(self, case: Edges, seconds: float | None = None) -> Trial:
        """One run with nothing beside it, whether or not the case was tried before."""
        return self._judged(self._run(case, seconds))

    def of(self, cases: Iterable[Edges], until: float, seconds: float | None = None) -> Iterator[Trial]:
        """A trial of each case that has not passed yet, in order. None begins after the time `until`."""
        waiting = filterfalse(self.has_passed, takewhile(lambda _: now() <= until, cases))
        while batch := list(islice(waiting, self._at_once())):
            if len(batch) == 1:
                yield self.alone(batch[0], seconds)
                continue
            with ThreadPoolExecutor(len(batch)) as pool:
                try:
                    runs = list(pool.map(self._run, batch, [seconds] * len(batch)))
                except KeyboardInterrupt:
                    self.control.cancel()  # Otherwise leaving the pool would wait for a run that hangs.
                    raise
            for trial in map(self._judged, runs):
                if trial.fault and trial.fault != "hang":
                    trial = self.alone(trial.case, seconds)
                    self.clashed |= not trial.fault
                yield trial

    def _at_once(self) -> int:
        return self.subject.at_once if (self.startup or 0) > _WORTH_THREADS and not self.clashed else 1

    def _run(self, case: Edges, seconds: float | None) -> Trial:
        """The trial before its output is judged."""
        if self.control.is_cancelled:
            raise Stopped
        case, base = self.subject.as_given(case), self.options.base
        graph, began = Digraph(range(base, base + vertex_count(case)), arcs_of(case)), now()
        try:
            output = self.subject.run(graph, seconds or self.timeout(case), lambda: self.control.is_cancelled)
        except ProgramError as error:
            if error.fault == "missing" and not self._passed:
                raise
            fault = error.fault.replace("missing", "crash")
            fault = BROKEN if fault == "crash" and self.options.kind is Invariant else fault
            return Trial(case, graph, now() - began, error.output, fault, str(error))
        return Trial(case, graph, now() - began, output)

    def _judged(self, trial: Trial) -> Trial:
        if not trial.fault:
            try:
                answer = self.subject.answer(trial.graph, Task(trial.graph.arcs, self.problem), trial.output)
            except ProgramError as error:
                trial = trial._replace(fault=error.fault, complaint=str(error))
            else:
                excess = "" if answer.mistake else _over_the_ratio(answer, self.options.ratio)
                fault = answer.mistake.fault if answer.mistake else "ratio" * bool(excess)
                trial = trial._replace(answer=answer, fault=fault, complaint=excess)
        if not trial.fault:
            self.startup = min(trial.seconds, self.startup or trial.seconds)
        self._passed[hash(tuple(trial.case))] = not trial.fault
        self.largest = max(self.largest, trial.graph.n)
        return trial


def _over_the_ratio(answer: Answer, most: float | None) -> str:
    """The complaint about a valid subgraph that is too large. Only a smaller solution counts as proof."""
    if most is None or not isinstance(answer, KeptEdges):
        return ""
    size, ratio = len(answer.lines), Fraction(most).limit_denominator(10**6)
    if size <= ratio * answer.graph.n or size <= ratio * answer.example.lower_bound:
        return ""
    if not answer.example.optimal:
        exact = exact_solver(answer.task.problem)
        answer.example = run_solver(answer.graph, exact, Options(), None, _SECONDS_FOR_THE_OPTIMUM)
    best = answer.example
    if size <= ratio * best.size:
        return ""
    return (
        f"The subgraph is valid, but has {size:,} edges where {'the optimum' if best.optimal else 'another'} "
        f"has {best.size:,}. That is a ratio of {size / best.size:.4g}, above {most:g}."
    )
