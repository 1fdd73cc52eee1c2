"""A wrapper for HiGHS that checks every status, and does not disturb other users of HiGHS in this process."""

import os
import threading
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from twoec.errors import SolverError
from twoec.solvers.base import Control

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_FINISHED = ("kOptimal", "kModelEmpty")
_STOPPED = ("kTimeLimit", "kInterrupt", "kHighsInterrupt")
_THREAD = "twoec-highs"
_GRACE_SECONDS = 0.25
_PAUSE_SECONDS = 0.001


class Highs:
    """A program whose variables lie between 0 and 1, or `most`. `call` runs a highspy method and checks its status."""

    def __init__(self, cost: np.ndarray, control: Control, most: np.ndarray | None = None) -> None:
        with control.pace.paused():
            import highspy

        self.model, self.control, self._abandoned = highspy.Highs(), control, threading.Event()
        self.set(output_flag=False, threads=1, mip_rel_gap=0.0)
        self.call("addVars", len(cost), np.zeros(len(cost)), np.ones(len(cost)) if most is None else most)
        self.call("changeColsCost", len(cost), np.arange(len(cost), dtype=np.int32), cost)
        abandoned, model = self._abandoned, weakref.proxy(self.model)

        def stop_if_asked(event: Any) -> None:
            asked = time.perf_counter()
            if abandoned.is_set() or control.should_stop():
                event.interrupt()
            elif time.perf_counter() - asked > _PAUSE_SECONDS:
                _allow_time(model, control)  # HiGHS's own clock ran on while `should_stop` paused it

        self.model.cbSimplexInterrupt.subscribe(stop_if_asked)
        self.model.cbMipInterrupt.subscribe(stop_if_asked)

    def call(self, method: str, *arguments: Any) -> None:
        if getattr(self.model, method)(*arguments).name == "kError":
            raise _failure(f"{method} was refused")

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            self.call("setOptionValue", name, value)

    def add_rows(self, rows: Any, needed: np.ndarray, most: np.ndarray | float = np.inf) -> None:
        starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
        bounds = needed.astype(float), np.full(len(needed), most)
        self.call("addRows", len(needed), *bounds, rows.nnz, starts, columns, rows.data.astype(float))

    @property
    def is_abandoned(self) -> bool:
        """Whether `run` gave up waiting. If so, HiGHS may still be running: do not read or change the model."""
        return self._abandoned.is_set()

    def run(self) -> bool:
        """Solve the program. Returns True at an optimum, and False if it was stopped.

        In parts of a large integer search, HiGHS ignores both the time limit and the callback for minutes.
        This method then stops waiting, and the abandoned run ends by itself when it next calls back.
        """
        _allow_time(self.model, self.control)
        # HiGHS ties its thread pool to the thread that first runs it, and then refuses any other number of
        # threads. Running it on a new thread avoids any pool that the caller has, and leaves none behind. It
        # also keeps the calling thread free to receive Ctrl+C.
        own_thread = ThreadPoolExecutor(1, _THREAD)
        running, was_told = own_thread.submit(self.model.run), False
        try:
            while not wait([running], _GRACE_SECONDS).done and not was_told:
                was_told = self.control.seconds_left() == 0
        finally:
            if not running.done():
                self._abandoned.set()
            own_thread.shutdown(wait=not self.is_abandoned)
        if self.is_abandoned:
            return False
        outcome = running.result()
        status = self.model.getModelStatus()
        if status.name in _STOPPED:
            return False
        if outcome.name == "kError" or status.name not in _FINISHED:
            raise _failure(f"it ended with the status {self.model.modelStatusToString(status)!r}")
        return True

    def run_integer(self, start: np.ndarray, gap: float) -> tuple[np.ndarray | None, float, bool]:
        """Solve to within `gap`, with the first variables whole. `start` has their values in some solution.

        Returns the best values if there are any, a lower bound, and whether the run finished.
        """
        columns = np.arange(len(start), dtype=np.int32)
        self.call("changeColsIntegrality", len(start), columns, np.ones(len(start), np.uint8))
        self.set(mip_abs_gap=gap)
        self.call("setSolution", len(start), columns, start)
        is_finished = self.run()
        if self.is_abandoned:
            return None, 0.0, False
        solution, bound = self.model.getSolution(), max(0.0, self.model.getInfo().mip_dual_bound)
        return np.round(solution.col_value) if solution.value_valid else None, bound, is_finished


def _allow_time(model: Any, control: Control) -> None:
    if model.setOptionValue("time_limit", model.getRunTime() + control.seconds_left()).name == "kError":
        raise _failure("its time limit was refused")


def is_still_running() -> bool:
    """Whether an abandoned run is still going. Python would wait for it before it exits."""
    return any(thread.name.startswith(_THREAD) for thread in threading.enumerate())


def _failure(cause: str) -> SolverError:
    return SolverError(
        f"HiGHS, the integer solver, failed: {cause}. Upgrade highspy, or use a Match solver, which does without it."
    )


@contextmanager
def until_failure(control: Control) -> Iterator[None]:
    """If HiGHS fails or memory runs out, leave the block, so that the solver can return the solution that it has."""
    try:
        yield
    except SolverError as error:
        control.failure = str(error)
    except MemoryError:
        control.failure = "The computer ran out of memory in the search for the optimum."
    except RuntimeError as error:  # Python could not start a thread, or HiGHS threw a C++ exception.
        control.failure = str(_failure(str(error)))


def on_all_cores(work: Callable[[_Job], _Result], jobs: Sequence[_Job], control: Control) -> list[_Result]:
    """The jobs must not depend on each other, so that the number of cores cannot change a result."""
    if len(jobs) < 2:
        return list(map(work, jobs))
    with ThreadPoolExecutor(os.cpu_count(), "twoec-subproblem") as pool:
        try:
            return list(pool.map(work, jobs))
        except BaseException:
            with control.out_of_time():
                pool.shutdown(cancel_futures=True)
            raise
