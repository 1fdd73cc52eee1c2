"""How much memory the server holds, and handing back what it has freed."""

import ctypes
import gc
import os
import sys
from contextlib import suppress
from pathlib import Path


def resident_bytes(process: int | str = "self") -> int | None:
    """None where the system has no /proc."""
    with suppress(OSError):
        return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return None


def is_short() -> bool:
    """Whether the server holds more than half of the memory of its computer, or of its container."""
    if (held := resident_bytes()) is None:
        return False
    total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return 2 * held > total


def hand_back() -> None:
    """Python seldom looks for old reference cycles, and the allocators keep freed memory for their own next use."""
    gc.collect()
    with suppress(KeyError, AttributeError):  # pyarrow may not be loaded, or not yet fully
        sys.modules["pyarrow"].default_memory_pool().release_unused()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only glibc has it
            ctypes.CDLL(None).malloc_trim(0)
