"""The shapes that invite long searches: how the time grows with the size, and how good the result is."""

from functools import partial
from statistics import median
from typing import Any

from twoec.api import components, solve
from twoec.bench.measure import paired
from twoec.bench.shapes import SHAPES, shuffled, weighted

VERTICES, SEEDS = 3000, range(5)
GROWTH = {
    "match-b": "ladder three-wide ring-lattice hubs split-ladder split-grid split-cubic",
    "match-c": "split-grid sparse-random",
    "hybrid-b": "path back-to-root nested-returns triangle-chain layers comb ladder sparse-random",
    "match-v": "necklace",
    "match-v by length": "wheel",
    "components": "onion",
}


def measure() -> list[dict[str, Any]]:
    return [_row(task, shape) for task, shapes in GROWTH.items() for shape in shapes.split()]


def _row(task: str, shape: str) -> dict[str, Any]:
    """The two sizes are timed alternately. Each figure is the median over the shuffles, and the gap is the widest."""
    results: list[Any] = []
    name, _, weight = task.partition(" by ")
    run = components if task == "components" else partial(solve, algorithm=name, weight=weight or None)
    timings: list[Any] = []
    for seed in SEEDS:
        small, large = (weighted(shuffled(SHAPES[shape](n), seed)) for n in (VERTICES, 10 * VERTICES))
        results += run(small), run(large)
        timings.append(paired(partial(run, large), partial(run, small), budget=1))
    return {
        "shape": shape,
        "solver": task,
        "vertices": VERTICES,
        "seconds": median(seconds / growth for seconds, growth in timings),
        "growth_at_ten_times": median(growth for _, growth in timings),
        "gap": max(each.weight / each.lower_bound - 1 for each in results) if "match" in task else None,
    }
