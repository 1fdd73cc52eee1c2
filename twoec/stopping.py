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


@contextmanager
def watching(should_stop: Callable[[], bool]) -> Iterator[None]:
    token = _SHOULD_STOP.set(should_stop)
    try:
        yield
    finally:
        _SHOULD_STOP.reset(token)


@contextmanager
def paced(pace: Pace) -> Iterator[None]:
    token = _PACE.set(pace)
    try:
        yield
    finally:
        _PACE.reset(token)
