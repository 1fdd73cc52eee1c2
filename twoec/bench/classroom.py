"""Twenty visitors on one server, each with a graph of its own, while one of them runs a long solve."""

import random
import re
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from twoec.bench.browser import server
from twoec.bench.visitor import Visitor
from twoec.formats.own import link
from twoec.samples import samples

VISITORS = 20
SECONDS = 50
PAUSE_SECONDS = (2, 6)
"""Between one visitor's requests. Stepping through a walkthrough makes none."""


class _Response(NamedTuple):
    action: str
    seconds: float
    errors: int
    is_mixed_up: bool


@contextmanager
def _visit(address: str, query: str) -> Iterator[Visitor]:
    from websockets.sync.client import connect

    with connect(f"ws{address.removeprefix('http')}/_stcore/stream", max_size=None, proxy=None) as socket:
        yield Visitor(socket, query)


def _student(
    address: str, seat: int, seconds: float, pause: tuple[float, float] = PAUSE_SECONDS
) -> list[_Response]:
    """Opens a link, then goes round: edit, walk through, compare, ask about a pair."""
    rng, sample = random.Random(seat), next(iter(samples().values())).graph
    graph = replace(sample, labels=[f"seat{seat}_{label}" for label in sample.labels])
    edges, deadline = graph.edges, time.monotonic() + seconds
    responses: list[_Response] = []

    def timed(action: str, page: str | None, values: dict[str, Any] | None = None) -> None:
        if time.monotonic() > deadline:
            return
        began = time.perf_counter()
        visitor.request(page, values)
        while visitor.polling:
            visitor.poll()
        seats = set(map(int, re.findall(rb"seat(\d+)_", visitor.received)))
        responses.append(_Response(action, time.perf_counter() - began, len(visitor.errors), seats != {seat}))
        visitor.errors.clear()
        time.sleep(rng.uniform(*pause))

    time.sleep(rng.uniform(0, pause[1]))
    with _visit(address, f"g={link.pack(graph, 'Homework')}") as visitor:
        while time.monotonic() < deadline:
            timed("Open the graph", "")
            edges = list(dict.fromkeys([*edges, tuple(rng.sample(graph.vertices, 2))]))
            timed("Edit it", None, {"Edge list": "\n".join(map(" ".join, edges))})
            timed("Open the walkthrough", "walkthrough")
            timed("Compare four solvers", "compare")
            timed("Open Explore", "explore")
            timed(
                "Ask about a pair",
                None,
                dict(zip(("One vertex", "The other"), rng.sample(graph.vertices, 2), strict=True)),
            )
    return responses


def _researcher(address: str, running: threading.Event, finished: threading.Event) -> tuple[bool, int]:
    """Whether Test2ECB was still running at the end, and how many errors the page showed."""
    with _visit(address, "solvers=test2ecb-b") as visitor:
        try:
            visitor.request("compare")
            size = visitor.widgets["Vertices, about"].options[-1]
            visitor.request(None, {"Vertices, about": [size], "Generate": True})
        finally:
            running.set()
        while visitor.polling and not finished.is_set():
            visitor.received = b""
            visitor.poll()
        return b"Test2ECB" in visitor.received and visitor.polling is not None, len(visitor.errors)


def measure() -> list[dict[str, Any]]:
    running, finished = threading.Event(), threading.Event()
    with tempfile.TemporaryDirectory() as folder, server(log=Path(folder) / "log") as address:
        # The lecturer has had the app open before the class arrives.
        while len(_student(address, 0, 4, (0, 0))) < 6:
            pass
        with ThreadPoolExecutor(VISITORS) as pool:
            researcher = pool.submit(_researcher, address, running, finished)
            running.wait()
            students = [pool.submit(_student, address, seat, SECONDS) for seat in range(1, VISITORS)]
            try:
                responses = [response for student in students for response in student.result()]
            finally:
                finished.set()
        still_solving, errors = researcher.result()
        errors += (Path(folder) / "log").read_text("utf-8").count("Uncaught")
    actions = dict.fromkeys(response.action for response in responses)
    rows = [_row(action, [each for each in responses if each.action == action]) for action in actions]
    total = _row("All", responses)
    return [*rows, {**total, "errors": total["errors"] + errors, "long_solve_ran_throughout": still_solving}]


def _row(action: str, responses: list[_Response]) -> dict[str, Any]:
    median, late, worst = np.percentile([1000 * each.seconds for each in responses], [50, 95, 100]).tolist()
    return {
        "action": action,
        "requests": len(responses),
        "median_ms": median,
        "95th_percentile_ms": late,
        "slowest_ms": worst,
        "errors": sum(each.errors for each in responses),
        "mixed_up": sum(each.is_mixed_up for each in responses),
    }
