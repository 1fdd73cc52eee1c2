"""Whether a kernel runs as Python or compiled.

As Python a kernel is a hundred times slower or more, but it starts at once, while numba takes half a second to load and
half a minute to compile. So kernels run as Python until that has cost about as much as the wait would, or until one
gets arrays so long that it soon will.
"""

import functools
import math
import os
import threading
import time
from collections.abc import Callable
from types import FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

from twoec.lazy import cached_property
from twoec.stopping import checkpoint, current_pace

_LOADING_SECONDS = 0.3
_COMPILING_SECONDS = 5.0
"""The time as Python after which kernels are compiled. Compiling takes longer, but later runs gain from it too."""
_SECONDS_AN_ENTRY = 1e-4
"""About what a whole task takes as Python, for each entry of the longest array that one of its kernels gets."""
_SLOWDOWN = 100
"""About how many times slower a kernel is as Python."""

_Result = TypeVar("_Result")


class _WorthCompiling(BaseException):
    """Ends the attempt of `timed_alike` to do without the compiler."""


class Engine:
    def __init__(self) -> None:
        self.python_seconds = 0.0
        """The time that kernels have spent as Python. It is infinite once all of them are to run compiled."""
        self.may_compile = os.environ.get("NUMBA_DISABLE_JIT", "0") == "0"
        self.background: threading.Thread | None = None
        """The app's thread that has the kernels compiled. No other thread may use numba before it ends."""
        self.is_awaited = threading.Event()
        """Set once a large graph waits for that thread."""
        self.is_first_start = False
        """Whether that thread has found no kernels in the cache to load."""
        self._must_not_mix = False

    @property
    def is_compiled(self) -> bool:
        return self.python_seconds == math.inf and self.may_compile

    @property
    def _is_compiling_elsewhere(self) -> bool:
        thread = self.background
        return thread is not None and thread.is_alive() and thread is not threading.current_thread()

    def compile_from_now_on(self) -> None:
        pace = current_pace()
        while self.background and self._is_compiling_elsewhere and not self.is_compiled:
            self.is_awaited.set()
            pace.waits_for_compiler = self.is_first_start
            with pace.paused():
                self.background.join(0.1)
            checkpoint()
        self.python_seconds, pace.waits_for_compiler = math.inf, False

    def timed_alike(self, work: Callable[[], _Result]) -> _Result:
        """For a command that compares times: does all of `work` as Python, or else starts again and compiles."""
        self._must_not_mix = not self.is_compiled
        try:
            return work()
        except _WorthCompiling:
            self.compile_from_now_on()
            return work()
        finally:
            self._must_not_mix = False

    def quota(self, steps: int) -> int:
        """How many steps a kernel may take before it returns to check the clock, if compiled code may take `steps`."""
        return steps if self.is_compiled else steps // _SLOWDOWN + 1

    def should_compile(self, kernel: "Kernel", arguments: tuple[Any, ...]) -> bool:
        if not self.may_compile or self.is_compiled or threading.current_thread() is self.background:
            return self.may_compile
        longest = max((len(each) for each in arguments if isinstance(each, np.ndarray)), default=0)
        if self._is_compiling_elsewhere:
            if _SECONDS_AN_ENTRY * longest > _COMPILING_SECONDS:
                self.compile_from_now_on()
            return self.is_compiled
        cost = self.python_seconds + _SECONDS_AN_ENTRY * longest
        if cost < _LOADING_SECONDS or (cost < _COMPILING_SECONDS and not kernel.was_cached):
            return False
        if self._must_not_mix:
            raise _WorthCompiling
        self.compile_from_now_on()
        return True


ENGINE = Engine()


@functools.cache
def compiler() -> ModuleType:
    with current_pace().paused():
        from twoec.kernels import compiler as module

    module.stands_for_function(Kernel)
    return module


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function

    @cached_property
    def was_cached(self) -> bool:
        return bool(compiler().is_cached(self.py_func))

    @cached_property
    def _as_python(self) -> Callable[..., Any]:
        """A copy that calls the other kernels of its file directly, so that the way is chosen once for each call."""
        names = dict(self.py_func.__globals__)
        for name, each in names.items():
            if isinstance(each, Kernel):
                names[name] = FunctionType(each.py_func.__code__, names)
        return FunctionType(self.py_func.__code__, names)

    def __call__(self, *arguments: Any) -> Any:
        if ENGINE.should_compile(self, arguments):
            return compiler().run(self.py_func, arguments)
        began, current_pace().ran_as_python = time.perf_counter(), True
        result = self._as_python(*arguments)
        ENGINE.python_seconds += time.perf_counter() - began
        return tuple(map(_plain, result)) if isinstance(result, tuple) else _plain(result)


def _plain(value: Any) -> Any:
    """Compiled code returns Python's numbers, and not numpy's."""
    return value.item() if isinstance(value, np.generic) else value
