"""Work in the background, so that a page stays responsive. `turns.py` decides which of it runs when."""

import logging
import os
import sys
import threading
from collections.abc import Callable, Collection, Hashable, Sequence
from contextlib import suppress
from typing import Any

from twoec.app.shared.server import seats
from twoec.app.shared.work import turns
from twoec.errors import GraphError
from twoec.solvers.base import Control
from twoec.stopping import Stopped, paced, watching

MOST_KEPT = 25
_POLL_SECONDS = 0.1


class Job(Control):
    """`result` stays None if the job fails, or is cancelled with nothing to show."""

    pace: turns.Runner

    def __init__(self, title: str, work: Callable[[Control], Any], after: Sequence["Job"]) -> None:
        super().__init__()
        self.title, self.message = title, "Waiting for its turn"
        self.result: Any = None
        self.error = ""
        self.done = threading.Event()
        self.pace = turns.Runner(seats.current(), turns.SCHEDULER.clock)
        self.pace.seat.add(self)
        threading.Thread(target=self._run, args=(work, after), name="twoec-job", daemon=True).start()

    def cancel(self) -> None:
        super().cancel()
        self.pace.cancel()

    def _wait(self, after: Sequence["Job"]) -> None:
        for job in after:
            while not (self.is_cancelled or job.is_cancelled or job.done.wait(_POLL_SECONDS)):
                pass

    def _is_cancelled_after_pause(self) -> bool:
        self.pace.give_way()
        return self.is_cancelled

    def _run(self, work: Callable[[Control], Any], after: Sequence["Job"]) -> None:
        # Compiled code may be slow to reach its next pause. On Linux this lowers one thread, not the process.
        if sys.platform == "linux":
            with suppress(OSError):
                os.nice(5)
        try:
            self._wait(after)
            with turns.SCHEDULER.running(self.pace), paced(self.pace):
                if not self._is_cancelled_after_pause():
                    self.report(0, "Running")
                    with suppress(Stopped), watching(self._is_cancelled_after_pause, self.report):
                        self.result = work(self)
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

    def __contains__(self, key: Hashable) -> bool:
        return key in self._jobs

    def get(self, key: Hashable, title: str, work: Callable[[Control], Any]) -> Job:
        if key not in self._jobs:
            busy = [job for job in self._jobs.values() if not job.done.is_set()]
            self._jobs[key] = Job(title, work, busy)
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
