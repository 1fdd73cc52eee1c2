"""Compiling the kernels ahead of their first use: `python -m twoec.warmup`.

numba compiles in Python, holding the interpreter lock, so a server that compiled would stall. The server
leaves that to a child process and then loads the result from numba's cache.
"""

import functools
import hashlib
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from twoec import kernels


def _first_screens() -> None:
    from twoec.drawing.scenes.studio import Studio
    from twoec.lessons.ist_b.lesson import ist_walkthrough
    from twoec.solvers.solution import PRACTICE_GRAPH

    ist_walkthrough(Studio(PRACTICE_GRAPH))


def _all_solvers() -> None:
    from twoec.formats import cells, read_bytes
    from twoec.problems.registry import SOLVERS
    from twoec.solvers.solution import PRACTICE_GRAPH, warm
    from twoec.structure.connectivity import without_loose_sets
    from twoec.structure.failures import failures

    failures(PRACTICE_GRAPH.arcs)
    without_loose_sets(PRACTICE_GRAPH.arcs, PRACTICE_GRAPH.arcs)
    read_bytes(b"1 2\n" * cells.WORTH_A_KERNEL)
    for solver in SOLVERS.values():
        warm(solver)


_STAGES = {"screens": _first_screens, "solvers": _all_solvers}


def _stamp(stage: str) -> Path | None:
    """The file whose presence says that a stage is compiled, or None if numba has no cache folder.

    Its name depends on the kernels' sources and on the versions of numba and Python, as numba's cache does.
    """
    import numba

    from twoec.kernels.traversal import group_edges

    sources = [
        (path.name, path.stat().st_mtime) for path in sorted(Path(kernels.__file__).parent.glob("*.py"))
    ]
    digest = hashlib.sha256(repr((sources, numba.__version__, sys.version)).encode()).hexdigest()[:16]
    folder = group_edges.dispatcher.stats.cache_path  # type: ignore[attr-defined]
    return folder and Path(folder) / f"compiled-{stage}-{digest}"


class Warmup:
    def __init__(self) -> None:
        self.ready = {stage: threading.Event() for stage in _STAGES}
        self.ready_or_compiling = threading.Event()
        """Set once the first screens' kernels are loaded, or as soon as it is known that they must be compiled."""
        threading.Thread(target=self._run, name="twoec-warmup", daemon=True).start()

    def _run(self) -> None:
        for stage, exercise in _STAGES.items():
            try:
                stamp = _stamp(stage)
                if not stamp or not stamp.exists():
                    self.ready_or_compiling.set()
                if stamp and not stamp.exists():
                    command = [sys.executable, "-m", __name__, stage]
                    subprocess.run(
                        command, cwd=Path(__file__).parents[1], stdin=subprocess.DEVNULL, check=False
                    )
                if stage == "screens" or not stamp:
                    exercise()
            finally:
                self.ready[stage].set()
                self.ready_or_compiling.set()


@functools.cache
def _started() -> Warmup:
    return Warmup()


_STARTING = threading.Lock()


def background_warmup() -> Warmup:
    with _STARTING:
        return _started()


def screens_are_ready() -> bool:
    """Whether the first screens' kernels are loaded. Unlike `background_warmup`, this starts no warm-up."""
    return bool(_started.cache_info().currsize) and _started().ready["screens"].is_set()


if __name__ == "__main__":
    for name in sys.argv[1:] or _STAGES:
        _STAGES[name]()
        with suppress(OSError):
            if stamp := _stamp(name):
                stamp.touch()
