"""The search for a graph on which a program is wrong: tiny graphs, the user's own, and then seeded ones."""

import math
import os
import random
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from numbers import Integral, Real
from typing import Any

import numpy as np

from twoec.checking.cases import TINY, as_case, every_graph, reordered, seeded_graphs, tiny_graphs
from twoec.checking.defaults import CHECK_SECONDS, CHECK_TRIES, CHECK_VERTICES
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.report import Report
from twoec.checking.shrinking import Shrinker
from twoec.checking.subjects import Subject
from twoec.checking.trials import Trial, Trials
from twoec.errors import GraphError, only_the_largest
from twoec.formats import read_graph
from twoec.formats.lists.counted import as_labelled, from_start
from twoec.formats.text.wording import counted
from twoec.graph import Arcs, Digraph, as_digraph
from twoec.graph.conversion import is_networkx
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.task import require_strongly_connected
from twoec.stopping import Stopped

_TINY_UNTIL, _SEARCH_UNTIL, _SHRINK_UNTIL = 0.15, 0.6, 0.88
"""Shares of the time limit. The rest is for running the failure again."""
_SLOW = 0.05
"""A run is slow if, after starting, it takes this share of its timeout."""
_REPEATS = 12
_ENOUGH_TRIES = 30
"""A search that is cut short before so many graphs has hardly left the tiny ones."""
_OPENING_SIZES = (7, 9, 11, 12, 14, 14, 16, 18, 20, 22, 24, 26, 28, 32, 36, 40, 44, 50, 56)


@dataclass(frozen=True)
class Search:
    """The same seed gives the same graphs. The speed of the program decides how many of them are tried."""

    problem: str = "B"
    base: int = 1
    ratio: float | None = None
    parallel: bool = False
    seed: int = 0
    time_limit: float = CHECK_SECONDS
    timeout: float | None = None
    tries: int = CHECK_TRIES
    vertices: int = CHECK_VERTICES

    def __post_init__(self) -> None:
        if not isinstance(self.base, Integral) or self.base not in (0, 1):
            raise GraphError(f"Vertices are numbered from 0 or from 1, so the base cannot be {self.base!r}.")
        _require("The seed", self.seed, Integral, 0)
        _require("The number of tries", self.tries, Integral, 1)
        _require("The number of vertices", self.vertices, Integral, 2)
        _require("The time limit", self.time_limit, Real, 0)
        _require("The timeout", 1 if self.timeout is None else self.timeout, Real, 0.001)
        _require("The ratio", 1 if self.ratio is None else self.ratio, Real, 1)

    def run(self, subject: Subject, graphs: Sequence[Digraph], control: Control) -> Report:
        """Cancelling `control` ends it with what it has found.

        Raises:
            GraphError: the program cannot be started, or one of the graphs is not strongly connected.
        """
        if self.ratio is not None and subject.kind is not KeptEdges:
            raise GraphError(
                f"Only a subgraph has a ratio. Leave the ratio out to check {subject.kind.name}."
            )
        trials = Trials(subject, find_problem(self.problem), self.base, self.ratio, self.timeout, control)
        return _Run(self, trials).report([self._own_case(graph) for graph in graphs])

    def own_graphs(self, given: Any) -> list[Digraph]:
        """From a caller's graphs and names of files, or from one of them."""
        is_one = (
            isinstance(given, str | os.PathLike | Digraph) or is_networkx(given) or not np.iterable(given)
        )
        return [
            read_graph(each, self.parallel) if isinstance(each, str | os.PathLike) else as_digraph(each)
            for each in ([given] if is_one else given)
        ]

    @only_the_largest()
    def _own_case(self, graph: Digraph) -> Arcs:
        """A graph that is numbered already stays as it is, so that the program fails as it did for the user."""
        require_strongly_connected(graph.arcs)
        numbered = as_labelled(graph)
        case = as_case(numbered[1] if numbered else from_start(graph.arcs, graph.start), self.parallel)
        if not case:
            raise GraphError("A graph to check a program on needs at least two vertices.")
        return case


def _require(name: str, value: float, kind: type, least: float) -> None:
    if isinstance(value, bool) or not isinstance(value, kind) or not least <= value <= sys.float_info.max:
        what = "a whole number" if kind is Integral else "a number"
        raise GraphError(f"{name} must be {what}, {least} or more, not {value!r}.")


class _Run:
    def __init__(self, search: Search, trials: Trials) -> None:
        self.search, self.trials, self.control = search, trials, trials.control
        self._began = time.monotonic()
        self._room, self._ceiling = 20.0, math.inf
        """Seeded graphs grow only as long as the program is quick, so that a slow one is not taken to hang."""
        self._samples: deque[Trial] = deque(maxlen=4)
        """Trials that passed, to be repeated at the end. Dense graphs have the most right answers."""
        self._varies = self._left_out = False

    def _time(self, share: float) -> float:
        return self._began + share * self.search.time_limit

    def report(self, own: list[Arcs]) -> Report:
        failure, shrinker, remark = None, None, ""
        with suppress(Stopped):
            if failure := next(self._failures(own), None):
                until = max(self._time(_SHRINK_UNTIL), time.monotonic() + self.search.time_limit / 10)
                shrinker = Shrinker(self.trials, failure, self.search.parallel, int(self.search.seed), until)
                self.trials.is_shrinking = True
                shrinker.shrink()
                self.control.report(0.95, "Running the failure again")
                shrinker.failure = self._confirmed(shrinker.failure, failure)
            else:
                remark = self._remark_on_passing()
        if not shrinker:
            tried = f"{counted(self.trials.count, 'graph')}, of up to {self.trials.largest:,} vertices"
            opening = "Stopped early, with no fault on" if self.control.is_cancelled else "No fault on"
            is_cut_short = self.control.is_cancelled or time.monotonic() > self._time(_SEARCH_UNTIL)
            if is_cut_short and self.trials.count < min(self.search.tries, _ENOUGH_TRIES):
                cause = "Stopped early" if self.control.is_cancelled else "Out of time"
                doubt = (
                    f"Undecided. {cause} after {tried}, which is too few to tell. Give the check more time."
                )
                return Report(self.trials, None, False, doubt, is_decided=False)
            return Report(self.trials, None, False, f"{opening} {tried}.{remark}")
        is_sure = shrinker.failure.fault != "flaky" and not self.control.is_cancelled
        smallest = is_sure and shrinker.all_smaller_pass(shrinker.order_matters)
        return Report(self.trials, shrinker.failure, smallest, _extent(shrinker, smallest, is_sure))

    def _failures(self, own: list[Arcs]) -> Iterator[Trial]:
        first, _ = tiny_graphs()
        tiny = (case for case in first if case.n <= self.search.vertices)
        if self.search.parallel:
            few = (case for n, m in ((2, 3), (2, 4), (3, 4)) for case in every_graph(n, m, True))
            tiny = (case for case in [*islice(tiny, 1), *few, *tiny] if case.n <= self.search.vertices)
        stages = (
            (islice(tiny, 1), math.inf),
            (self._within_tries(tiny), self._time(_TINY_UNTIL)),
            (own, math.inf),
            (self._within_tries(self._later_cases(tiny)), self._time(_SEARCH_UNTIL)),
        )
        for cases, until in stages:
            for trial in self.trials.of(cases, until):
                if trial.fault:
                    yield trial
                self._note(trial)
        for sample in self._samples:
            if (again := self.trials.alone(sample.case)).fault:
                yield again
            self._varies |= not again.agrees_with(sample)

    def _within_tries(self, cases: Iterator[Arcs]) -> Iterator[Arcs]:
        while self.trials.count < self.search.tries and (case := next(cases, None)):
            yield case

    def _later_cases(self, tiny: Iterator[Arcs]) -> Iterator[Arcs]:
        """Seeded graphs and, in between, the tiny ones that are left: other numberings, and other orders."""
        rng, most = random.Random(int(self.search.seed)), self.search.vertices
        first, others = ([case for case in cases if case.n <= most] for cases in tiny_graphs())

        def vertices(index: int) -> int:
            # A program that starts slowly gets few runs, and a large graph shows it more than a small one.
            if index < len(_OPENING_SIZES):
                return min(most, _OPENING_SIZES[index])
            low, high = rng.choices([(TINY, 9), (9, 16), (16, 32), (32, max(32, most))], [6, 7, 4, 2])[0]
            return min(most, rng.randint(low, high))

        seeded, unordered = seeded_graphs(rng, vertices, self.search.parallel), iter(others)
        for _ in range(self.search.tries):
            for case in islice(seeded, 3):
                self._left_out |= case.m > self._ceiling
                if case.m <= min(self._room, self._ceiling):
                    yield case
            yield next(tiny, None) or next(unordered, None) or reordered(rng.choice(first), rng)

    def _note(self, trial: Trial) -> None:
        trials, case = self.trials, trial.case
        if trial.seconds - 2 * (trials.startup or 0) > _SLOW * trials.timeout(case):
            # One slow run may be the fault of a busy computer.
            if case.m < self._ceiling and trials.alone(case).seconds > trial.seconds / 2:
                self._ceiling = case.m
        else:
            self._room = max(self._room, 1.7 * case.m)
        if 2 * case.n < case.m <= 30:
            self._samples.append(trial)
        spent = (time.monotonic() - self._began) / max(1e-9, _SEARCH_UNTIL * self.search.time_limit)
        self.control.report(
            min(1, max(spent, trials.count / self.search.tries)),
            f"{counted(trials.count, 'graph')} passed, of up to {trials.largest:,} vertices",
        )

    def _remark_on_passing(self) -> str:
        remarks = {
            " Larger ones were left out, as it grew slow.": self._left_out,
            " Once it failed while other runs went on, but not alone.": self.trials.clashed,
            " It answers differently on the same input.": self._varies,
        }
        return "".join(remark for remark, holds in remarks.items() if holds)

    def _confirmed(self, shrunk: Trial, first: Trial) -> Trial:
        """The failure, once it has been run again on its own and with the full timeout."""
        again = self.trials.alone(shrunk.case)
        repeats, until = [again], time.monotonic() + self.search.time_limit / 15
        while len(repeats) < _REPEATS and time.monotonic() < until and again.fault != "hang":
            repeats.append(self.trials.alone(shrunk.case))
        if shrunk is not first and not any(each.fault for each in repeats):
            return self._confirmed(
                first, first
            )  # The smaller graph was only slow, or clashed with another run.
        # A hang that was cut short while shrinking may turn out to be a slow run with another fault.
        runs = repeats if shrunk.fault == "hang" else [shrunk, *repeats]
        if all(each.fault and each.agrees_with(again) for each in runs):
            return again
        failed = 1 + sum(bool(each.fault) for each in repeats)
        complaint = (
            f"The program answers differently on the same input: it failed {failed} of {len(repeats) + 1} runs. "
            "Look for a variable without a first value, or for an order that is left to chance. "
            f"In the run shown: {shrunk.reason}"
        )
        return shrunk._replace(fault="flaky", complaint=complaint)


def _extent(shrinker: Shrinker, smallest: bool, is_sure: bool) -> str:
    """What is known about smaller graphs."""
    order = " This one passes with its edges in another order." * (shrinker.order_matters and is_sure)
    if smallest and shrinker.failure.case.m == 2:
        return "There is no smaller graph."
    if smallest:
        how = (
            "numbering and every order of its edges"
            if shrinker.order_matters
            else "numbering, with its edges in rising order"
        )
        return f"No smaller graph fails: each was tried in every {how}.{order}"
    if is_sure and shrinker.all_smaller_pass(in_every_order=False):
        return "Every smaller graph passes, though not every order of its edges was tried." + order
    cleared = shrinker.cleared_vertices() if is_sure else 0
    passed = f", though all simple ones of up to {cleared} vertices pass" * (cleared > 2 and not order)
    return f"A smaller graph may fail too{passed}.{order}"
