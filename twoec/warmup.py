"""Compiling all kernels ahead of their first use: `python -m twoec.warmup`.

numba compiles in Python, holding the interpreter lock, so a server that compiled would stall. The app leaves that to
a child process, and runs small graphs as Python until it can load the result from numba's cache.
"""

import logging
import os
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from twoec.graph import Columns, Digraph
from twoec.kernels import numbering
from twoec.kernels.running import ENGINE, Kernel
from twoec.problems.blocks import BLOCKS
from twoec.problems.registry import SOLVERS
from twoec.solvers.base import Control
from twoec.solvers.paper.routes import Routes
from twoec.solvers.request import Request
from twoec.solvers.solution import Settings
from twoec.solvers.task import Task
from twoec.structure.connectivity import without_loose_sets
from twoec.structure.failures import failures

_GRAPHS = (
    "ab ae af ba cb cf dc dg dh ef ei fc fe fj gd gh gj gk hd hg hl ie if ij jf jg ji kg kj lk",
    "de bc hg fd hf fh ca fg gf ab ba ad ea ec da ef gh ac",
)
"""The first has work for every phase of the paper's solvers. Match's flow does not solve the second."""
_BROWSER_SECONDS = 2.0
"""How long the app waits before it loads numba, so that the browser has the processor while it starts.

A large graph cuts that short.
"""
_FOR_THE_APP = "--until-input-ends"
_STARTING = threading.Lock()


def use_every_kernel() -> None:
    for edges in _GRAPHS:
        graph = Digraph.from_edges((edge[0], edge[1]) for edge in edges.split())
        graph = replace(graph, edge_columns=Columns({"cost": np.ma.arange(graph.m) % 3 + 1}))
        for solver in SOLVERS.values():
            Settings().run(graph, solver, Control())
        for request in (Request(weight="cost"), Request(terminals=["a", "h"])):
            Settings(request=request).run(graph, SOLVERS["match-f"], Control())
    arcs, task = graph.arcs, Task(graph.arcs, BLOCKS)
    failures(arcs)
    # No small graph needs the rest.
    without_loose_sets(arcs, arcs)
    numbering.renumber(arcs.tail.copy(), arcs.head.copy(), arcs.n)
    numbering.is_plainly_simple(*arcs)
    edge_numbers = np.arange(arcs.m, dtype=np.int32)
    Routes(task.pieces(task.classes).outer, edge_numbers >= 0, edge_numbers, True).judge(1)


def all_kernels() -> list[Kernel]:
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("twoec.kernels.")]
    return [each for module in modules for each in vars(module).values() if isinstance(each, Kernel)]


def compile_in_the_background() -> None:
    with _STARTING:
        if ENGINE.background is None and ENGINE.may_compile and not ENGINE.is_compiled:
            ENGINE.background = threading.Thread(target=_compile_and_load, name="twoec-warmup", daemon=True)
            ENGINE.background.start()


def _compile_and_load() -> None:
    ENGINE.is_awaited.wait(_BROWSER_SECONDS)
    ENGINE.is_first_start = not all(each.was_cached for each in all_kernels())
    if ENGINE.is_first_start:
        # The pipe closes however this process ends, and the child then ends too.
        command, home = [sys.executable, "-m", __name__, _FOR_THE_APP], Path(__file__).parents[1]
        with suppress(OSError), subprocess.Popen(command, cwd=home, stdin=subprocess.PIPE) as child:
            child.wait()
    use_every_kernel()
    ENGINE.compile_from_now_on()


def _end_with_the_app() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    if _FOR_THE_APP in sys.argv:
        logging.disable(logging.WARNING)
        threading.Thread(target=_end_with_the_app, daemon=True).start()
        with suppress(AttributeError):  # Windows has no `nice`
            os.nice(15)
    ENGINE.compile_from_now_on()
    with suppress(KeyboardInterrupt):
        use_every_kernel()
