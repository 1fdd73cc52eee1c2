"""Sharing the processor among the visitors' jobs, so that short work never waits for long work.

Every job starts at once. One that has run for more than a moment is long, and goes on only while it has one of a
few turns. The turns go round the visitors. Nobody has one while a page or a short job is running, because much of
the work is Python, of which only one thread runs at a time.

A job pauses at its next `checkpoint` or `should_stop`. The next job does not wait for that, so work that is slow
to pause holds up nobody.
"""

import itertools
import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from twoec import memory
from twoec.app.shared.server.seats import Seat
from twoec.stopping import Pace

MOMENT_SECONDS = 1.0
TURN_SECONDS = 0.2
LONGEST_YIELD_SECONDS = 3.0
"""After giving way for so long, long work has one turn whatever else is running, so that it cannot starve."""
_REVIEW_SECONDS = 0.05


class Runner(Pace):
    """One job, as the scheduler sees it. Any of the job's threads may call `give_way`."""

    def __init__(self, seat: Seat, clock: Callable[[], float]) -> None:
        super().__init__(clock)
        self.seat = seat
        self.may_run = threading.Event()
        self.began = 0.0
        self.latest_turn = 0
        self.cancelled_at: float | None = None

    def give_way(self) -> None:
        if not self.may_run.is_set():
            with self.paused():
                self.may_run.wait()

    def cancel(self) -> None:
        if self.cancelled_at is None:
            self.cancelled_at = self.clock()


class Scheduler:
    def __init__(
        self,
        turns: int,
        clock: Callable[[], float] = time.perf_counter,
        is_memory_short: Callable[[], bool] = memory.is_short,
    ) -> None:
        self.clock, self._turns, self._is_memory_short = clock, turns, is_memory_short
        self._lock = threading.RLock()
        self._runners: list[Runner] = []
        """Oldest first."""
        self._pages: dict[int, float] = {}
        """When each page that is running began, by its thread."""
        self._holders: list[Runner] = []
        self._turn_numbers = itertools.count(1)
        self._turn_ends = self._insists_until = -math.inf
        self._yields_since = math.inf
        self._is_reviewing = False

    @contextmanager
    def running(self, runner: Runner) -> Iterator[None]:
        with self._lock:
            runner.began = runner.now()
            self._runners.append(runner)
            self.review()
            if not self._is_reviewing:
                self._is_reviewing = True
                threading.Thread(target=self._keep_reviewing, name="twoec-turns", daemon=True).start()
        try:
            yield
        finally:
            with self._lock:
                self._runners.remove(runner)
                runner.may_run.set()
                self.review()

    @contextmanager
    def page(self, is_working: bool = True) -> Iterator[None]:
        """Marks this thread as running a page. Within that, `is_working=False` marks where the page only waits."""
        was_working = self._mark_page(is_working)
        try:
            yield
        finally:
            self._mark_page(was_working)

    def _mark_page(self, is_working: bool) -> bool:
        with self._lock:
            was_working = self._pages.pop(threading.get_ident(), None) is not None
            if is_working:
                self._pages[threading.get_ident()] = self.clock()
            self.review()
            return was_working

    def _keep_reviewing(self) -> None:
        while True:
            time.sleep(_REVIEW_SECONDS)
            with self._lock:
                self.review()
                if not self._runners:
                    self._is_reviewing = False
                    return

    def review(self) -> None:
        """Decide which jobs may run now."""
        with self._lock:
            now = self.clock()
            ending: list[Runner] = []
            short: list[Runner] = []
            long: list[Runner] = []
            for runner in self._runners:
                # A cancelled job must run to reach its end, even if its tab has gone.
                if runner.cancelled_at is not None:
                    (ending if now - runner.cancelled_at < MOMENT_SECONDS else long).append(runner)
                elif runner.seat.is_connected:
                    (short if runner.now() - runner.began < MOMENT_SECONDS else long).append(runner)
            is_busy = bool(short) or any(now - began < MOMENT_SECONDS for began in self._pages.values())
            if now >= self._turn_ends or not set(self._holders) <= set(long):
                self._holders = []
            is_yielding = self._must_yield(now, is_busy and bool(long))
            if not is_yielding and not self._holders:
                self._holders, self._turn_ends = self._next_holders(long), now + TURN_SECONDS
            allowed = {*ending, *short, *([] if is_yielding else self._holders)}
            for runner in self._runners:
                (runner.may_run.set if runner in allowed else runner.may_run.clear)()

    def _must_yield(self, now: float, is_asked: bool) -> bool:
        if now - self._yields_since >= LONGEST_YIELD_SECONDS:
            self._insists_until = now + TURN_SECONDS
        is_yielding = is_asked and now >= self._insists_until
        self._yields_since = min(self._yields_since, now) if is_yielding else math.inf
        return is_yielding

    def _next_holders(self, long: list[Runner]) -> list[Runner]:
        # Jobs that take turns all grow at once. Finishing the oldest first keeps the others as small as they are.
        if len(long) <= self._turns or self._is_memory_short():
            return sorted(long, key=lambda runner: runner.cancelled_at is None)[: self._turns]
        holders: list[Runner] = []
        for _ in range(self._turns):
            waiting = (runner for runner in long if runner not in holders)
            holders.append(min(waiting, key=lambda runner: (runner.seat.latest_turn, runner.latest_turn)))
            holders[-1].latest_turn = holders[-1].seat.latest_turn = next(self._turn_numbers)
        return holders


SCHEDULER = Scheduler(max(1, (os.cpu_count() or 2) - 1))
"""One core is left for the pages."""
