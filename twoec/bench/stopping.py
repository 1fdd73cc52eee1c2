"""How soon each solver returns after its time limit, on every family."""

import time
from typing import Any

from twoec.api import solve
from twoec.bench import shapes
from twoec.graph import generators
from twoec.problems.registry import SOLVERS

EDGES = 100_000
LIMIT_SECONDS = 0.5


def measure() -> list[dict[str, Any]]:
    """One row a family, with its slowest solver."""
    rows = []
    for family in (*generators.FAMILIES, *shapes.SHAPES):
        graph = (shapes if family in shapes.SHAPES else generators).with_edges(family, EDGES)
        seconds = {}
        for name in SOLVERS:
            began = time.perf_counter()
            solve(graph, name, time_limit=LIMIT_SECONDS)
            seconds[name] = time.perf_counter() - began
        slowest = max(seconds, key=seconds.__getitem__)
        rows.append({"family": family, "edges": graph.m, "slowest": slowest, "seconds": seconds[slowest]})
    return rows
