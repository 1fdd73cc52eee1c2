"""The search for a graph on which a program is wrong: tiny graphs, the user's own, and then seeded ones."""

import math
import os
import random
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from twoec.checking.cases import TINY, every_graph, seeded_graphs, tiny_graphs, vertex_count
from twoec.checking.changes import Edges, reordered, tidied
from twoec.checking.report import FaultReport, Report
from twoec.checking.shrinking import Shrinker
from twoec.checking.subjects import subject_of
from twoec.checking.trials import CheckOptions, Trial, Trials
from twoec.errors import GraphError, only_the_largest
from twoec.formats import read_graph
from twoec.formats.lists.counted import as_labelled, from_start
from twoec.formats.text.wording import counted
from twoec.graph import Digraph, as_digraph
from twoec.graph.conversion import is_networkx
from twoec.solvers.base import Control
from twoec.solvers.task import require_strongly_connected
from twoec.stopping import Stopped, now
from twoec.structure.dominators import flow_dominators
from twoec.structure.paths import reach

_TINY_UNTIL, _SEARCH_UNTIL, _SHRINK_UNTIL = 0.15, 0.6, 0.88
"""Shares of the time limit. The rest is for running the failure again."""
_SLOW = 0.05
"""A run is slow if, after starting, it takes this share of its timeout."""
_REPEATS = 12
_ENOUGH_TRIES = 30
"""A search that is cut short before so many graphs has hardly left the tiny ones."""
_OPENING_SIZES = (7, 9, 11, 12, 14, 14, 16, 18, 20, 22, 24, 26, 28, 32, 36, 40, 44, 50, 56)


def check(program: Any, graphs: Any, options: CheckOptions, control: Control) -> Report:
    """Check a function or a command. Cancelling `control` ends the search with what it has found.

    `graphs` are the user's own: graphs and names of files, or one of them.

    Raises:
        GraphError: the program cannot be started, or one of the graphs does not suit the kind of answer.
    """
    subject = subject_of(program, options.kind, options.base, options.parallel, options.send_start)
    is_one = isinstance(graphs, str | os.PathLike | Digraph) or is_networkx(graphs) or not np.iterable(graphs)
    own = [_own_case(each, options) for each in ([graphs] if is_one else graphs)]
    return _Search(Trials(subject, options, control)).report(own)


@only_the_largest()
def _own_case(given: Any, options: CheckOptions) -> Edges:
    """A graph that is numbered already stays as it is, so that the program fails as it did for the user."""
    graph = read_graph(given, options.parallel) if isinstance(given, str | os.PathLike) else as_digraph(given)
    if graph.n < 2:
        raise GraphError("A graph to check a program on needs at least two vertices.")
    if not options.flow:
        require_strongly_connected(graph.arcs)
    if (numbered := as_labelled(graph)) and reach(numbered[1], 0)[0].all():
        return tidied(numbered[1].pairs(), options.parallel)
    flow_dominators(graph)
    return tidied(from_start(graph.arcs, graph.start).pairs(), options.parallel)


class _Search:
    def __init__(self, trials: Trials) -> None:
        self.options, self.trials, self.control = trials.options, trials, trials.control
        self._began = now()
        self._room, self._ceiling = 20.0, math.inf
        """Two limits on a seeded graph's edges, so that a slow program is not taken to hang.

        `_room` grows with each quick run, and `_ceiling` falls with each slow one.
        """
        self._samples: deque[Trial] = deque(maxlen=4)
        """Trials that passed, to be repeated at the end. Dense graphs have the most right answers."""
        self._varies = self._left_out = False

    def _time(self, share: float) -> float:
        return self._began + share * self.options.time_limit

    def report(self, own: list[Edges]) -> Report:
        failure = None
        with suppress(Stopped):
            failure = next(self._failures(own), None)
        if not failure:
            return self._without_a_fault()
        until = max(self._time(_SHRINK_UNTIL), now() + self.options.time_limit / 10)
        shrinker = Shrinker(self.trials, failure, until)
        with suppress(Stopped):
            shrinker.shrink()
            self.control.report(0.95, "Running the failure again")
            shrinker.failure = self._confirmed(shrinker.failure, failure)
        if shrinker.failure.fault == "flaky" or self.control.is_cancelled:
            return FaultReport(self.trials, shrinker.failure, False, "A smaller graph may fail too.")
        return FaultReport(self.trials, shrinker.failure, *shrinker.extent())

    def _without_a_fault(self) -> Report:
        trials, is_cancelled = self.trials, self.control.is_cancelled
        tried = f"{counted(trials.count, 'graph')}, of up to {trials.largest:,} vertices"
        is_cut_short = is_cancelled or now() > self._time(_SEARCH_UNTIL)
        if is_cut_short and trials.count < min(self.options.tries, _ENOUGH_TRIES):
            cause = "Stopped early" if is_cancelled else "Out of time"
            doubt = f"Undecided. {cause} after {tried}, which is too few to tell. Give the check more time."
            return Report(False, doubt, trials.count)
        words = f"{'Stopped early, with no' if is_cancelled else 'No'} fault on {tried}."
        words += " Larger ones were left out, as it grew slow." * self._left_out
        words += " Once it failed while other runs went on, but not alone." * trials.clashed
        words += " It answers differently on the same input." * self._varies
        return Report(True, words, trials.count)

    def _failures(self, own: list[Edges]) -> Iterator[Trial]:
        flow, pair = self.options.flow, [(0, 1), (1, 0)]
        sizes = [(2, 3), (2, 4), (3, 4)] * self.options.parallel
        with_copies = (case for n, m in sizes for case in every_graph(n, m, True, flow))
        tiny = (
            case
            for case in (*with_copies, *tiny_graphs(flow)[0])
            if vertex_count(case) <= self.options.vertices
        )
        stages = (
            ([pair], math.inf),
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

    def _within_tries(self, cases: Iterator[Edges]) -> Iterator[Edges]:
        while self.trials.count < self.options.tries and (case := next(cases, None)):
            yield case

    def _later_cases(self, tiny: Iterator[Edges]) -> Iterator[Edges]:
        """Seeded graphs and, in between, the tiny ones that are left: other numberings, and other orders."""
        rng, most = random.Random(int(self.options.seed)), self.options.vertices
        first, others = (
            [case for case in cases if vertex_count(case) <= most] for cases in tiny_graphs(self.options.flow)
        )

        def vertices(index: int) -> int:
            # A program that starts slowly gets few runs, and a large graph shows it more than a small one.
            if index < len(_OPENING_SIZES):
                return min(most, _OPENING_SIZES[index])
            low, high = rng.choices([(TINY, 9), (9, 16), (16, 32), (32, max(32, most))], [6, 7, 4, 2])[0]
            return min(most, rng.randint(low, high))

        seeded, unordered = (
            seeded_graphs(rng, vertices, self.options.parallel, self.options.flow),
            iter(others),
        )
        for _ in range(self.options.tries):
            for case in islice(seeded, 3):
                self._left_out |= len(case) > self._ceiling
                if len(case) <= min(self._room, self._ceiling):
                    yield case
            yield next(tiny, []) or next(unordered, []) or reordered(rng.choice(first), rng)

    def _note(self, trial: Trial) -> None:
        trials, case = self.trials, trial.case
        if trial.seconds - 2 * (trials.startup or 0) > _SLOW * trials.timeout(case):
            # One slow run may be the fault of a busy computer.
            if len(case) < self._ceiling and trials.alone(case).seconds > trial.seconds / 2:
                self._ceiling = len(case)
        else:
            self._room = max(self._room, 1.7 * len(case))
        if 2 * trial.graph.n < len(case) <= 30:
            self._samples.append(trial)
        spent = (now() - self._began) / max(1e-9, _SEARCH_UNTIL * self.options.time_limit)
        self.control.report(
            min(1, max(spent, trials.count / self.options.tries)),
            f"{counted(trials.count, 'graph')} passed, of up to {trials.largest:,} vertices",
        )

    def _confirmed(self, shrunk: Trial, first: Trial) -> Trial:
        """The failure, once it has been run again on its own and with the full timeout."""
        again = self.trials.alone(shrunk.case)
        repeats, until = [again], now() + self.options.time_limit / 15
        while len(repeats) < _REPEATS and now() < until and again.fault != "hang":
            repeats.append(self.trials.alone(shrunk.case))
        if shrunk is not first and not any(each.fault for each in repeats):
            # The smaller graph was only slow, or clashed with another run.
            return self._confirmed(first, first)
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
