"""The scheduler, on a clock that only the test moves."""

import re
import threading
from collections import Counter
from contextlib import ExitStack

import pytest

from twoec import SOLVERS
from twoec.app.shared.server import seats
from twoec.app.shared.work import turns
from twoec.app.shared.work.jobs import Jobs
from twoec.graph import generators
from twoec.home import HOME
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings
from twoec.stopping import checkpoint, paced

LONG = turns.MOMENT_SECONDS + 0.01
TURN = turns.TURN_SECONDS + 0.01
NEVER = 60
"""Right code never waits this long."""


class Seat(seats.Seat):
    is_connected = True


class Room(ExitStack):
    def __init__(self):
        super().__init__()
        self.time, self.is_memory_short = 0.0, False
        self.scheduler = turns.Scheduler(1, lambda: self.time, lambda: self.is_memory_short)

    def start(self, seat=None):
        runner = turns.Runner(seat or Seat(), self.scheduler.clock)
        self.enter_context(self.scheduler.running(runner))
        return runner

    def after(self, seconds, *runners):
        """Those of the runners that may run then."""
        self.time += seconds
        self.scheduler.review()
        return [runner for runner in runners if runner.may_run.is_set()]


@pytest.fixture
def room(monkeypatch):
    with Room() as room:
        monkeypatch.setattr(turns, "SCHEDULER", room.scheduler)
        yield room


def test_new_work_starts_at_once_and_long_work_gives_way_to_it(room):
    old = [room.start() for _ in range(5)]
    assert room.after(0, *old) == old
    assert len(room.after(LONG, *old)) == 1
    with room.scheduler.running(new := turns.Runner(Seat(), room.scheduler.clock)):
        assert room.after(TURN, new, *old) == [new]
    assert len(room.after(0, *old)) == 1


def test_turns_go_round_the_visitors_however_many_jobs_each_has(room):
    greedy = Seat()
    runners = [room.start(greedy), room.start(greedy), room.start(greedy), room.start()]
    room.after(LONG)
    had = Counter(runner for _ in range(12) for runner in room.after(TURN, *runners))
    assert [had[runner] for runner in runners] == [2, 2, 2, 6]


def test_long_work_gives_way_to_a_page_unless_the_page_only_waits(room):
    runner = room.start()
    room.after(LONG)
    with room.scheduler.page():
        assert not room.after(0, runner)
        with room.scheduler.page(is_working=False):
            assert room.after(0, runner)
        assert not room.after(0, runner)
    assert room.after(0, runner)


def test_a_stream_of_short_work_does_not_starve_long_work(room):
    runner, had = room.start(), 0
    room.after(LONG)
    short = room.start()
    for _ in range(100):
        short.began = room.time
        had += len(room.after(0.11, runner))
    assert 4 <= had <= 10


def test_work_pauses_while_its_tab_is_away_and_still_ends_when_cancelled(room):
    away, other = room.start(), room.start()
    away.seat.is_connected = False
    assert [room.after(seconds, away, other) for seconds in (0, LONG, TURN, TURN)] == [[other]] * 4
    away.seat.is_connected = True
    assert away in room.after(TURN, away) + room.after(TURN, away)
    away.seat.is_connected = False
    away.cancel()
    assert room.after(0, away, other) == [away, other]
    # Work that is slow to stop takes turns again.
    assert len(room.after(LONG, away, other)) == 1
    assert away in room.after(TURN, away) + room.after(TURN, away)


def test_when_memory_is_short_the_oldest_work_finishes_first(room):
    runners = [room.start() for _ in range(3)]
    room.is_memory_short = True
    assert [room.after(seconds, *runners) for seconds in (LONG, TURN, TURN)] == [runners[:1]] * 3


class Gate(threading.Event):
    """Stands for a runner's `may_run`. It is always shut, and each wait at it takes an hour."""

    def __init__(self, room):
        super().__init__()
        self.room, self.waits = room, 0

    def wait(self):
        self.room.time += 3600
        self.waits += 1


@pytest.mark.parametrize("name", ["hybrid-b", "exact-b"])
def test_a_pause_counts_neither_against_the_time_limit_nor_as_the_solvers_time(room, name):
    runner, graph = turns.Runner(Seat(), room.scheduler.clock), generators.web(300, 1)
    runner.may_run = Gate(room)
    with paced(runner):
        solution = Settings(time_limit=60).run(graph, SOLVERS[name], Control().part())
    assert runner.may_run.waits
    assert (solution.stopped_early, solution.seconds) == (False, 0)


def test_jobs_that_never_stop_hold_up_nobody_and_cancelled_ones_end(room):
    released, started = threading.Event(), threading.Semaphore(0)

    def deaf(_):
        started.release()
        released.wait()
        checkpoint()
        return "not cancelled"

    slow = [Jobs().get("file", "Reading", deaf) for _ in range(8)]
    assert all(started.acquire(timeout=NEVER) for _ in slow)
    room.after(LONG)
    quick = Jobs().get("file", "Reading", lambda _: checkpoint() or "read")
    assert quick.done.wait(NEVER)
    for job in slow:
        job.cancel()
    released.set()
    assert all(job.done.wait(NEVER) for job in slow)
    assert [job.result for job in (quick, *slow)] == ["read"] + [None] * 8


def test_a_visitors_jobs_run_one_at_a_time_even_when_one_between_is_dropped(room):
    queue, released, started = Jobs(), threading.Event(), threading.Event()
    first = queue.get(1, "", lambda _: started.set() or released.wait())
    second = queue.get(2, "", lambda _: "ran")
    third = queue.get(3, "", lambda _: first.done.is_set())
    assert started.wait(NEVER)
    queue.forget([2])
    assert second.done.wait(NEVER)
    # Only wrong code ends this wait early; right code passes however long it takes.
    third.done.wait(0.3)
    released.set()
    assert third.done.wait(NEVER)
    assert (second.result, third.result) == (None, True)


def test_no_job_can_pause_within_the_lock_of_the_standard_cached_property():
    """Before Python 3.12 all instances share that lock, so one paused job would hold up every visitor."""
    users = [
        path.name
        for path in (HOME / "twoec").rglob("*.py")
        if re.search(r"functools(\.| import .*)cached_property", path.read_text("utf-8"))
    ]
    assert users == ["lazy.py"]
