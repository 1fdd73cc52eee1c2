"""Pausing long work, and cancelling work that has no partial result, such as reading a file or laying out a graph.

The caller runs the work inside `with watching(should_stop)`. Every loop that can be long calls `checkpoint()`,
which raises `Stopped` once `should_stop()` is true. A solver's `Control.should_stop` may also pause the
work, if the control was made inside `with paced(pace)`.
"""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")


class Pace:
    """When work must pause for other work, and a clock that stands still meanwhile. This one never pauses."""

    def give_way(self) -> None:
        """Returns when the work may go on."""

    def now(self) -> float:
        return time.perf_counter()


_UNHINDERED = Pace()
_PACE: ContextVar[Pace] = ContextVar("pace", default=_UNHINDERED)
_SHOULD_STOP: ContextVar[Callable[[], bool] | None] = ContextVar("should_stop", default=None)


class Stopped(BaseException):
    """Not an Exception, so that an `except Exception` meant for bad input does not catch it."""


def current_pace() -> Pace:
    return _PACE.get()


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
