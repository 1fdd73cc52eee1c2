"""HiGHS, with every status checked, and out of the way of the other code in this process that uses it."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

from twoec.errors import SolverError
from twoec.solvers.base import Control

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_FINISHED = ("kOptimal", "kModelEmpty")
_STOPPED = ("kTimeLimit", "kInterrupt", "kHighsInterrupt")


class Highs:
    """A program whose variables lie between 0 and 1. A method of highspy's is called through `call`."""

    def __init__(self, cost: np.ndarray, control: Control) -> None:
        import highspy

        self.model, self.control, self._abandoned = highspy.Highs(), control, threading.Event()
        self.set(output_flag=False, threads=1, mip_rel_gap=0.0)
        self.call("addVars", len(cost), np.zeros(len(cost)), np.ones(len(cost)))
        self.call("changeColsCost", len(cost), np.arange(len(cost), dtype=np.int32), cost)
        abandoned = self._abandoned

        def stop_if_asked(event: Any) -> None:
            if abandoned.is_set() or control.should_stop():
                event.interrupt()

        self.model.cbSimplexInterrupt.subscribe(stop_if_asked)
        self.model.cbMipInterrupt.subscribe(stop_if_asked)

    def call(self, method: str, *arguments: Any) -> None:
        if getattr(self.model, method)(*arguments).name == "kError":
            raise _failure(f"{method} was refused")

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            self.call("setOptionValue", name, value)

    def add_rows(self, rows: Any, needed: np.ndarray) -> None:
        starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
        bounds = needed.astype(float), np.full(len(needed), np.inf)
        self.call("addRows", len(needed), *bounds, rows.nnz, starts, columns, np.ones(rows.nnz))

    def run(self) -> bool:
        """True at an optimum, and False if it was stopped. The limit covers the presolve, which does not call back."""
        self.set(time_limit=self.model.getRunTime() + self.control.seconds_left())
        # HiGHS ties its pool to the thread that first runs it, and then refuses any other number of threads.
        # On a thread of its own it neither meets the caller's pool nor leaves one, and Ctrl+C gets through.
        with ThreadPoolExecutor(1, "twoec-highs") as own_thread:
            try:
                outcome = own_thread.submit(self.model.run).result()
            except BaseException:
                self._abandoned.set()
                raise
        status = self.model.getModelStatus()
        if status.name in _STOPPED:
            return False
        if outcome.name == "kError" or status.name not in _FINISHED:
            raise _failure(f"it ended with the status {self.model.modelStatusToString(status)!r}")
        return True


def _failure(cause: str) -> SolverError:
    return SolverError(
        f"HiGHS, the integer solver, failed: {cause}. Upgrade highspy, or use a Match solver, which does without it."
    )


def on_all_cores(work: Callable[[_Job], _Result], jobs: Sequence[_Job], control: Control) -> list[_Result]:
    """The jobs must not depend on each other, so that the number of cores cannot change a result."""
    if len(jobs) < 2:
        return list(map(work, jobs))
    with ThreadPoolExecutor(os.cpu_count(), "twoec-subproblem") as pool:
        try:
            return list(pool.map(work, jobs))
        except BaseException:
            control.cancel()
            raise
