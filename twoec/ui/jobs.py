"""Work in the background, so that a page stays responsive and one visitor cannot take the whole machine."""

import logging
import os
import threading
import time
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any

import streamlit as st

from twoec.errors import GraphError
from twoec.solvers.base import Control
from twoec.warmup import background_warmup

MOST_KEPT = 25
SMALL_GRAPH_EDGES = 500
_FORGOTTEN_AFTER_SECONDS = 150
"""A hidden tab asks for progress about once a minute."""

# Small graphs have slots of their own, so a class never queues behind a long run.
_LARGE_SLOTS = threading.Semaphore(max(1, (os.cpu_count() or 2) - 1))
_SMALL_SLOTS = threading.Semaphore(4)


class Job(Control):
    """`result` stays None if the job fails, or is cancelled before it starts."""

    def __init__(
        self, title: str, work: Callable[[Control], Any], is_large: bool, after: "Job | None"
    ) -> None:
        super().__init__()
        self.title, self.message = title, "Waiting for its turn"
        self.result: Any = None
        self.error = ""
        self.done = threading.Event()
        self.watched = time.monotonic()
        slots = _LARGE_SLOTS if is_large else _SMALL_SLOTS
        threading.Thread(target=self._run, args=(work, slots, after), name="twoec-job", daemon=True).start()

    @property
    def is_cancelled(self) -> bool:
        return super().is_cancelled or time.monotonic() - self.watched > _FORGOTTEN_AFTER_SECONDS

    def _wait(self, attempt: Callable[..., bool]) -> bool:
        while not self.should_stop():
            if attempt(timeout=0.1):
                return True
        return False

    def _run(self, work: Callable[[Control], Any], slots: threading.Semaphore, after: "Job | None") -> None:
        compiled = background_warmup().ready["solvers"]
        if not compiled.is_set():
            self.message = "Waiting for the solvers to compile, which happens once"
        try:
            if (
                self._wait(compiled.wait)
                and (not after or self._wait(after.done.wait))
                and self._wait(slots.acquire)
            ):
                try:
                    self.report(0, "Running")
                    self.result = work(self)
                finally:
                    slots.release()
        except GraphError as error:
            self.error = str(error)
        except MemoryError:
            self.error = "The computer ran out of memory. Try a smaller graph or a faster solver."
        except Exception:
            logging.getLogger(__name__).exception("%s failed", self.title)
            self.error = "It failed through a fault in twoec. The server's log has the details."
        finally:
            self.done.set()


class Jobs:
    """One visitor's jobs, by what they compute. They run one at a time, so their times are comparable."""

    def __init__(self) -> None:
        self._jobs: dict[Hashable, Job] = {}

    def get(self, key: Hashable, title: str, work: Callable[[Control], Any], is_large: bool) -> Job:
        if key not in self._jobs:
            busy = [job for job in self._jobs.values() if not job.done.is_set()]
            self._jobs[key] = Job(title, work, is_large, busy[-1] if busy else None)
            finished = [key for key, job in self._jobs.items() if job.done.is_set()]
            self.forget(finished[: max(0, len(self._jobs) - MOST_KEPT)])
        return self._jobs[key]

    def forget(self, keys: Collection[Hashable]) -> None:
        for key in keys:
            if job := self._jobs.pop(key, None):
                job.cancel()

    def abandon_all_but(self, keys: Collection[Hashable]) -> None:
        """Stop what the user no longer asks for."""
        self.forget([key for key, job in self._jobs.items() if key not in keys and not job.done.is_set()])

    def cancel(self) -> None:
        self.forget(list(self._jobs))


def follow(jobs: Sequence[Job], patience: float = 0.4) -> list[Job]:
    """The jobs that are finished. While others run, shows their progress and reruns the page as each ends."""
    deadline = time.monotonic() + patience
    finished = [job for job in jobs if job.done.wait(max(0.0, deadline - time.monotonic()))]
    with st.container():
        if running := [job for job in jobs if job not in finished]:
            _progress(running)
    return finished


@st.fragment(run_every=0.4)
def _progress(running: Sequence[Job]) -> None:
    if any(job.done.is_set() for job in running):
        st.rerun()
    for job in running:
        job.watched = time.monotonic()
    job = running[0]
    waiting = f" ({len(running) - 1} more to come)" if len(running) > 1 else ""
    bar, button = st.columns([6, 1], vertical_alignment="center")
    bar.progress(min(1.0, max(0.0, job.fraction)), f"**{job.title}** · {job.message}{waiting}")
    if button.button("Cancel", width="stretch", help="Stop now and keep what has been reached"):
        for job in running:
            job.cancel()
