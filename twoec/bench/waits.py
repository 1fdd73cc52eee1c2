"""The waits that the other suites miss: a first command, a large answer, a time limit and a plan."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from twoec.api import augment, solve
from twoec.bench.measure import paired, seconds
from twoec.bench.shapes import weighted
from twoec.formats import write_graph
from twoec.graph import Digraph, generators
from twoec.home import HOME

Row = dict[str, Any]


def measure() -> list[Row]:
    large, town = (weighted(generators.with_edges("road", m).largest_scc()) for m in (10**6, 25_000))
    with tempfile.TemporaryDirectory() as folder:
        return [*_commands(large, Path(folder)), *_plans(town), *_time_limits(large)]


def _row(work: str, call: Callable[[], object], unit: str, unit_call: Callable[[], object]) -> Row:
    taken, times = paired(call, unit_call, budget=2)
    return {"work": work, "seconds": taken, "over": unit, "times": times}


def _python(*arguments: object, is_first: bool = False) -> None:
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | ({"NUMBA_CACHE_DIR": empty} if is_first else {})
        subprocess.run(
            [sys.executable, *map(str, arguments)], env=environment, capture_output=True, check=True
        )


def _commands(large: Digraph, folder: Path) -> Iterator[Row]:
    sample, importing = HOME / "sample_graphs" / "06-road-grid.json", "import numpy, networkx"
    for command in ("solve", "analyze", "compare"):
        first = partial(_python, "-m", "twoec", command, sample, is_first=True)
        yield _row(f"The first {command}", first, importing, partial(_python, "-c", importing))
    write_graph(large, graph := folder / "graph.csv")
    write_graph(solve(large, "ist-b"), answer := folder / "answer.csv")
    verifying = partial(_python, "-m", "twoec", "verify", graph, answer, "--time-limit", 0)
    reading = partial(_python, "-c", f"import twoec; twoec.read_graph({str(graph)!r})")
    yield _row("verify, a million edges", verifying, "reading the graph", reading)


def _places(graph: Digraph, count: int, seed: int = 0) -> list[Any]:
    return graph.labelled(np.random.default_rng(seed).choice(graph.n, count, replace=False))


def _plans(town: Digraph) -> Iterator[Row]:
    whole = partial(solve, town, "match-f", weight="length")
    whole()
    for count, name, seed in ((5, "match-f", 0), (5, "match-f", 1), (50, "match-b", 2), (50, "match-f", 3)):
        plan = partial(solve, town, name, weight="length", terminals=_places(town, count, seed))
        found = plan()
        gap = found.weight / found.lower_bound - 1
        yield _row(f"{name}, {count} places", plan, "the whole network", whole) | {"gap": gap}
    adding = partial(augment, town, "reverse", weight="length")
    within_budget = partial(adding, budget=adding().weight / 4)
    yield _row("augment, a quarter of the full cost", within_budget, "the whole network", whole)


def _time_limits(large: Digraph) -> Iterator[Row]:
    calls = {name: partial(solve, large, name) for name in ("match-b", "exact-b", "match-f")}
    calls["match-b, 20 places"] = partial(solve, large, terminals=_places(large, 20))
    calls["augment"] = partial(augment, large, "reverse")  # type: ignore[assignment]
    for name, call in calls.items():
        taken = seconds(partial(call, weight="length", time_limit=1), budget=3)
        yield {
            "work": f"{name}, a million edges",
            "seconds": taken,
            "over": "its limit of 1 s",
            "times": taken,
        }
