"""Timing and memory, and the unit Y: one call of igraph's dominator tree on the same graph."""

import os
import platform
import re
import statistics
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np

from twoec.graph import Digraph
from twoec.stopping import current_pace


def seconds(call: Callable[[], object], budget: float = 1.0, most: int = 25) -> float:
    """The median time of as many calls as fit in the budget, and at least one."""
    times: list[float] = []
    now = current_pace().now
    while not times or (sum(times) < budget and len(times) < most):
        began = now()
        call()
        times.append(now() - began)
    return statistics.median(times)


def peak_bytes(call: Callable[[], object]) -> int:
    """The most that Python, numpy and numba hold at once during the call, beyond what they held before."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def yardstick(graph: Digraph) -> Callable[[], object] | None:
    """The call whose time is Y, or None without igraph, which only the benchmarks need."""
    try:
        import igraph
    except ImportError:
        return None
    copy = igraph.Graph(graph.n, np.column_stack([graph.arcs.tail, graph.arcs.head]), directed=True)
    return lambda: copy.dominator(0)


def paired(
    call: Callable[[], object], unit: Callable[[], object] | None, budget: float
) -> tuple[float, float | None]:
    """The call's median time, and its median ratio to the unit's.

    The two take turns, because a shared machine's speed drifts by more than the differences of interest.
    """
    times: list[float] = []
    ratios = []
    while not times or (sum(times) < budget and len(times) < 9):
        times.append(seconds(call, budget / 20, 3))
        if unit:
            ratios.append(times[-1] / seconds(unit, budget / 20, 3))
    return statistics.median(times), statistics.median(ratios) if ratios else None


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
