"""Pausing long work, and cancelling work that has no partial result, such as reading a file or laying out a graph.

The caller runs the work inside `with watching(should_stop)`. Every loop that can be long calls `checkpoint()`,
which raises `Stopped` once `should_stop()` is true. A solver's `Control.should_stop` may also pause the
work, if the control was made inside `with paced(pace)`.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

COMPILING = "Compiling the algorithms for this computer. That takes up to a minute, and only the first time."
_Item = TypeVar("_Item")
Report = Callable[[float, str], None]
"""Takes the fraction that is done, and a message."""


class Pace:
    """When work must pause for other work, and a clock that stands still during any pause."""

    def __init__(self, clock: Callable[[], float] = time.perf_counter) -> None:
        self.clock, self._lock = clock, threading.Lock()
        self._paused_threads, self._paused_at, self._paused_seconds = 0, 0.0, 0.0
        self.ran_as_python = False
        """Whether the time includes a kernel that was not compiled."""
        self.waits_for_compiler = False

    def give_way(self) -> None:
        """Returns when the work may go on. Only the app makes it wait."""

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self._paused_threads else self.clock()) - self._paused_seconds

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For a wait that is no part of the work, such as for compiling or for loading a library."""
        with self._lock:
            if not self._paused_threads:
                self._paused_at = self.clock()
            self._paused_threads += 1
        try:
            yield
        finally:
            with self._lock:
                self._paused_threads -= 1
                if not self._paused_threads:
                    self._paused_seconds += self.clock() - self._paused_at


_UNHINDERED = Pace()
_PACE: ContextVar[Pace] = ContextVar("pace", default=_UNHINDERED)
_SHOULD_STOP: ContextVar[Callable[[], bool] | None] = ContextVar("should_stop", default=None)
_REPORT: ContextVar[Report | None] = ContextVar("report", default=None)


class Stopped(BaseException):
    """Not an Exception, so that an `except Exception` meant for bad input does not catch it."""


def current_pace() -> Pace:
    return _PACE.get()


def now() -> float:
    """The clock for a time limit. It stands still while the work is paused, or a kernel is being compiled."""
    return _PACE.get().now()


def checkpoint() -> None:
    if (should_stop := _SHOULD_STOP.get()) and should_stop():
        raise Stopped


def checked(items: Iterable[_Item]) -> Iterator[_Item]:
    """The items, with a checkpoint before each. This reaches into a library's loop over them."""
    for item in items:
        checkpoint()
        yield item


def reported(items: Iterable[_Item], count: int, noun: str) -> Iterator[_Item]:
    """As `checked`. It also tells the `report` of `watching` how many of the `count` items are done."""
    for done, item in enumerate(checked(items)):
        if not done % 1000 and (report := _REPORT.get()):
            report(done / count, f"{noun} {done + 1:,} of {count:,}")
        yield item


@contextmanager
def watching(should_stop: Callable[[], bool], report: Report | None = None) -> Iterator[None]:
    token, report_token = _SHOULD_STOP.set(should_stop), _REPORT.set(report)
    try:
        yield
    finally:
        _SHOULD_STOP.reset(token)
        _REPORT.reset(report_token)


@contextmanager
def paced(pace: Pace) -> Iterator[None]:
    token = _PACE.set(pace)
    try:
        yield
    finally:
        _PACE.reset(token)
