"""The shapes that invite long searches: how the time grows with the size, and how good the result is."""

from functools import partial
from typing import Any

from twoec.api import solve
from twoec.bench.measure import seconds
from twoec.bench.shapes import SHAPES

GROWTH = [
    *((shape, "match-b", 10_000) for shape in ("ladder", "three-wide", "ring-lattice", "hubs")),
    ("path", "hybrid-b", 10_000),
    ("split-grid", "match-b", 5_000),
    ("split-ladder", "match-b", 5_000),
    ("split-grid", "exact-b", 392),
    ("ladder", "hybrid-b", 2_000),
    ("onion", "zni-c", 600),
]


def measure() -> list[dict[str, Any]]:
    rows = []
    for shape, solver, n in GROWTH:
        small, large = SHAPES[shape](n), SHAPES[shape](10 * n)
        solution = solve(small, solver)
        times = [seconds(partial(solve, graph, solver), budget=3) for graph in (small, large)]
        rows.append(
            {
                "shape": shape,
                "solver": solver,
                "vertices": small.n,
                "edges_kept": solution.size,
                "lower_bound": solution.lower_bound,
                "seconds": times[0],
                "growth_at_ten_times": times[1] / times[0],
            }
        )
    return rows
