"""Starting a process so that neither it nor anything that it starts outlives its use, or twoec itself.

No signal handler is involved, so this works from any thread, and even if twoec is killed outright.
"""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

Process = subprocess.Popen[bytes]

_GUARD = 'read group || exit; read never; kill -s KILL -- "-$group"'
"""A shell script. Its second `read` returns when the system closes the pipe from twoec, however twoec ends."""


if sys.platform == "win32":
    _EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000

    @contextmanager
    def started(command: str | list[str], **options: Any) -> Iterator[Process]:
        """Windows ends every process of a job when the last handle to the job is closed."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        process = subprocess.Popen(command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP, **options)
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        try:
            # A JOBOBJECT_EXTENDED_LIMIT_INFORMATION in 32-bit words, of which the fifth holds the flags.
            limits = (ctypes.c_uint32 * (36 if sys.maxsize > 2**32 else 28))(0, 0, 0, 0, _KILL_ON_JOB_CLOSE)
            kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
            kernel.AssignProcessToJobObject(job, ctypes.c_void_p(int(process._handle)))
            yield process
        finally:
            kernel.CloseHandle(job)
            process.kill()
            process.wait()

else:

    @contextmanager
    def started(command: str | list[str], **options: Any) -> Iterator[Process]:
        """The process leads a session of its own, which its descendants inherit. Ctrl+C does not reach it."""
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            _GUARD, shell=True, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
        ) as guard:
            assert guard.stdin
            process = subprocess.Popen(command, start_new_session=True, **options)
            try:
                os.write(guard.stdin.fileno(), b"%d\n" % process.pid)
                yield process
            finally:
                for group in _groups_under(process.pid):
                    with suppress(OSError):
                        os.killpg(group, signal.SIGKILL)
                guard.kill()
                process.wait()

    def _groups_under(leader: int) -> set[int]:
        """The leader's process group and, where there is a /proc, those that its descendants have opened."""
        groups, members = {leader}, []
        for name in os.listdir("/proc") if os.path.isdir("/proc") else ():
            with suppress(OSError):
                if name.isdecimal() and os.getsid(int(name)) == leader:
                    members.append(int(name))
        seen = set(members)
        while members:
            member = members.pop()
            with suppress(OSError):
                groups.add(os.getpgid(member))
                for listing in Path(f"/proc/{member}/task").glob("*/children"):
                    children = set(map(int, listing.read_text().split())) - seen
                    seen |= children
                    members += children
        return groups
