"""Calling a user's Python function, so that its exception or endless loop is a ProgramError."""

import contextvars
import ctypes
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from pathlib import Path

from twoec.checking.programs.program import ProgramError
from twoec.stopping import Stopped, now

_TICK = 0.05
_TWOEC = Path(__file__).parents[2]


@contextmanager
def crashes_caught() -> Iterator[None]:
    """Turns an exception into a crash, whose message has the last three calls in the user's own file."""
    try:
        yield
    except ProgramError:
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        files = [frame.filename for frame in frames if _TWOEC not in Path(frame.filename).parents]
        calls = traceback.format_list([frame for frame in frames if frame.filename in files[:1]][-3:])
        what = traceback.format_exception_only(error)[-1]
        raise ProgramError(f"The function raised {what}{''.join(calls)}".rstrip(), "crash") from None


def called(work: Callable[[], str], seconds: float, should_stop: Callable[[], bool]) -> str:
    """The result of `work`, which runs on a thread of its own so that it can be given up."""
    outcome = Future[str]()

    def attempt() -> None:
        try:
            with crashes_caught():
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=contextvars.copy_context().run, args=[attempt], daemon=True)
    thread.start()
    deadline = now() + seconds
    try:
        while not wait([outcome], _TICK).done:
            if should_stop():
                raise Stopped
            if now() > deadline:
                raise ProgramError(f"The function did not return within {seconds:.3g} s.", "hang")
    finally:
        if not outcome.done():
            # This raises SystemExit in the thread. If that waits in a call to C, it ends once the call returns.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
            )
            thread.join(_TICK)
    return outcome.result()
