"""A user's command, which reads a graph on standard input as `n m` and then m lines `u v`."""

import os
import re
import shlex
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import IO, Literal

from twoec.checking.programs.processes import Process, started
from twoec.errors import GraphError
from twoec.formats.lists.counted import counted_text
from twoec.graph import Arcs
from twoec.stopping import Stopped, checkpoint

shell_line = subprocess.list2cmdline if os.name == "nt" else shlex.join
Command = str | os.PathLike[str] | Sequence[str]

_TICK = 0.02
_PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
_KEPT_BYTES = 2000
"""How much an error keeps of the output, and of the end of standard error."""
_QUOTED = re.compile(r"""'[^']*'|"[^"$`]*"|\\.""")
_SHELL_SYNTAX = re.compile(r"[|&;<>$`*~()\n]|^\s*\w+=")
_SHELL_CANNOT_RUN = (126, 127)
_SIGNAL_CAUSES = {
    "SIGSEGV": "a segmentation fault",
    "SIGABRT": "an abort, as after a failed assertion",
    "SIGFPE": "an arithmetic error, such as a division by zero",
}


Mishap = Literal["missing", "crash", "hang", "flood", "unreadable"]


class ProgramError(GraphError):
    """A user's program gave no answer. `fault` says why, and `output` is the beginning of what it had printed."""

    def __init__(self, message: str, fault: Mishap = "unreadable", output: str = "") -> None:
        super().__init__(message)
        self.fault, self.output = fault, output


@dataclass(frozen=True)
class Program:
    command: Command
    """A command line, which goes through the shell only if it needs one, or a list of arguments."""
    base: int = 1
    """The number of the lowest vertex, which is the start."""
    time_limit: float | None = None
    """Seconds for one run."""
    sends_start: bool = False
    """Whether the first line is `n m s`."""

    def __str__(self) -> str:
        if isinstance(self.command, str | os.PathLike):
            return os.fspath(self.command)
        return shlex.join(map(str, self.command))

    def for_a_shell(self) -> str:
        """The command as a user would type it, so that a pipe or a file may feed it."""
        arguments, shell = self._arguments()
        if isinstance(arguments, str):
            return f"({arguments})" if shell else arguments
        return shell_line(arguments)

    def input_for(self, arcs: Arcs) -> str:
        return counted_text(arcs, self.base).replace("\n", f" {self.base}\n", int(self.sends_start))

    def run(self, arcs: Arcs, should_stop: Callable[[], bool] = lambda: False) -> str:
        """What it prints for a graph whose start is vertex 0. No process is left when this returns or raises.

        Raises:
            ProgramError: it is missing, or it crashed, hung or printed without end.
            Stopped: `should_stop()` became true.
        """
        arguments, shell = self._arguments()
        limit = 2**20 + 64 * (arcs.n + arcs.m)  # a megabyte more than any answer needs
        with ExitStack() as stack:
            # Unlike a pipe, a file cannot block twoec when the program does not read it all.
            stdin = stack.enter_context(tempfile.TemporaryFile())
            stdin.write(self.input_for(arcs).encode())
            stdin.seek(0)
            try:
                process = stack.enter_context(started(arguments, shell=shell, stdin=stdin, **_PIPES))
            except (OSError, ValueError) as error:
                raise ProgramError(_cannot_start(arguments, error), "missing") from None
            output, errors = _Reader(process.stdout, limit), _Reader(process.stderr, None)
            is_late = self._outlasts_limit(process, output, should_stop)
        printed, complaint = output.text(), errors.text().strip()

        def failure(fault: Mishap, message: str) -> ProgramError:
            return ProgramError(message, fault, printed[:_KEPT_BYTES])

        if output.is_full:
            raise failure("flood", f"The program printed over {limit:,} bytes, and was stopped.")
        if is_late:
            raise failure("hang", f"The program did not end within {self.time_limit:.3g} s, and was stopped.")
        if not process.returncode:
            return printed
        said = "\n".join(complaint.splitlines()[-8:])
        if (shell and process.returncode in _SHELL_CANNOT_RUN) or _misses_script(arguments, complaint):
            raise failure("missing", f"Cannot run {self}. Check its name and folder. {said}".strip())
        raise failure("crash", _crash(process.returncode) + f" Its last words:\n{said}" * bool(said))

    def _arguments(self) -> tuple[str | list[str], bool]:
        """What to start, and whether through the shell."""
        line = str(self)
        if not line.strip():
            raise ProgramError('The command is empty. Name a program, such as "./a.out".', "missing")
        if not isinstance(self.command, str | os.PathLike):
            return list(map(str, self.command)), False
        if not isinstance(self.command, str) or (os.path.isfile(line) and os.access(line, os.X_OK)):
            return [line if os.path.dirname(line) else os.path.join(os.curdir, line)], False
        shell = bool(_SHELL_SYNTAX.search(_QUOTED.sub("", line)))
        try:
            words = None if os.name == "nt" else shlex.split(line)
        except ValueError as error:
            raise ProgramError(f"Cannot read the command {line}: {error}.", "missing") from None
        return (line if shell or not words else words), shell

    def _outlasts_limit(self, process: Process, output: "_Reader", should_stop: Callable[[], bool]) -> bool:
        """Waits until the process ends, prints too much or runs out of time."""
        began = time.monotonic()
        while process.poll() is None and not output.is_full:
            if self.time_limit is not None and time.monotonic() - began > self.time_limit:
                return True
            checkpoint()
            if should_stop():
                raise Stopped
            # The output usually closes when the process ends, and unlike `wait`, `join` wakes at once.
            output.join(_TICK)
            if not output.is_alive():
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_TICK)
        return False


class _Reader(threading.Thread):
    """Reads a pipe up to a limit. Without a limit it reads to the end, and keeps only the last bytes."""

    def __init__(self, pipe: IO[bytes] | None, limit: int | None) -> None:
        super().__init__(daemon=True)
        assert pipe
        self._pipe, self._limit, self._data = pipe, limit, bytearray()
        self.start()

    @property
    def is_full(self) -> bool:
        return self._limit is not None and len(self._data) > self._limit

    def run(self) -> None:
        with self._pipe:
            while not self.is_full and (chunk := self._pipe.read(1 << 16)):
                self._data += chunk
                if self._limit is None:
                    del self._data[:-_KEPT_BYTES]

    def text(self) -> str:
        self.join(2)  # A daemon that the program started may hold the pipe open for ever.
        return bytes(self._data).decode("utf-8-sig", "replace")


def _cannot_start(arguments: str | list[str], error: Exception) -> str:
    name = arguments if isinstance(arguments, str) else arguments[0]
    if os.path.isfile(name) and not (os.access(name, os.X_OK) and isinstance(error, FileNotFoundError)):
        return (
            f"{name} is not a program that can be started. Compile it first, "
            'or name its interpreter too, as in "python3 mine.py".'
        )
    if os.path.isfile(name) and not os.path.dirname(name):
        return f"There is no program {name} on the path. For the one in this folder, write ./{name}."
    cause = getattr(error, "strerror", None) or error
    return f"Cannot start the program {name}: {cause}. Check its name and folder."


def _misses_script(arguments: str | list[str], complaint: str) -> bool:
    """Whether an interpreter complains of a file that the command names and that does not exist."""
    words = arguments.split() if isinstance(arguments, str) else arguments
    files = [word for word in words[1:] if re.fullmatch(r"[\w ./\\:-]+\.[A-Za-z]{1,4}", word)]
    says_so = re.search(r"No such file|cannot open|not find|Unable to access", complaint, re.IGNORECASE)
    return bool(says_so) and any(
        os.path.basename(file) in complaint and not os.path.exists(file) for file in files
    )


def _crash(status: int) -> str:
    with suppress(ValueError):
        name = signal.Signals(-status).name
        return f"The program crashed with {_SIGNAL_CAUSES.get(name, 'a signal')} ({name})."
    return f"The program ended with exit status {status}."
