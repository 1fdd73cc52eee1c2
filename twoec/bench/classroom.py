"""Twenty visitors on one server, each with a graph of its own, alone and then beside a long solve and a hunt."""

import random
import re
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from twoec.bench.browser import server
from twoec.bench.visitor import Visitor
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.memory import resident_bytes

VISITORS = 20
SECONDS = 40
PAUSE_SECONDS = (2, 6)
"""Between one visitor's requests. Stepping through a walkthrough makes none."""
_GRACE_SECONDS = 3
"""How long this server waits for a closed tab. The usual minute would only make the benchmark longer."""
_TIDYING_SECONDS = 6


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
        visitor.operate(values) if values and "text" in values else visitor.request(page, values)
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
            text = "\n".join(map(" ".join, edges))
            timed("Edit it", None, {"text": text, "since": "", "key": "typed", "number": len(responses)})
            timed("Open the walkthrough", "walkthrough")
            timed("Compare four solvers", "compare")
            timed("Open the questions", "explore")
            one, other = rng.sample(graph.vertices, 2)
            timed("Ask about a pair", "inspection", {"One vertex": one, "The other": other})
    return responses


def _generate(visitor: Visitor, page: str, vertices: int, seed: int) -> None:
    visitor.request(page)
    visitor.request(
        None, {"Family": "Web-like", "Vertices, about": [str(vertices)], "Seed": seed, "Generate": True}
    )


def _start_long_work(solving: Visitor, hunting: Visitor) -> None:
    _generate(solving, "compare", 100_000, 1)
    while solving.polling and not solving.progress.startswith("**Test2ECB"):
        solving.poll()
    hunting.request("debug")
    hunting.request(None, {"Hunt": True})
    assert hunting.polling, "the hunt did not start"


def _keep_watching(tab: Visitor, finished: threading.Event) -> bool:
    """Whether the tab's work was still going on at the end."""
    while tab.polling and not finished.is_set():
        tab.received = b""
        tab.poll()
    return tab.polling is not None


def _keep_opening(tab: Visitor, finished: threading.Event) -> int:
    """Opens one graph of 2,000 vertices after another, and gives their number."""
    opened = 0
    while not finished.is_set():
        _generate(tab, "walkthrough", 2000, opened)
        while tab.polling:
            tab.poll()
        opened += 1
        finished.wait(sum(PAUSE_SECONDS) / 2)
    return opened


def _class(address: str, visitors: int, seconds: float) -> list[_Response]:
    with ThreadPoolExecutor(visitors) as pool:
        students = [pool.submit(_student, address, seat, seconds) for seat in range(1, visitors)]
        return [response for student in students for response in student.result()]


def _beside_long_work(
    address: str, visitors: int, seconds: float, megabytes: Callable[[], float | None]
) -> dict[str, Any]:
    finished = threading.Event()
    with (
        _visit(address, "solvers=test2ecb-b") as solving,
        _visit(address, "section=Hunt&seconds=600") as hunting,
        _visit(address, "") as opening,
        ThreadPoolExecutor(3) as pool,
    ):
        _start_long_work(solving, hunting)
        lasted = [pool.submit(_keep_watching, tab, finished) for tab in (solving, hunting)]
        opened = pool.submit(_keep_opening, opening, finished)
        try:
            row = _row("Beside a long solve and a hunt", _class(address, visitors, seconds))
        finally:
            finished.set()
        row |= {"server_MB": megabytes(), "graphs_opened": opened.result()}
        row["both_ran_throughout"] = all(each.result() for each in lasted)
        row["errors"] += sum(len(tab.errors) for tab in (solving, hunting, opening))
        return row


def measure(visitors: int = VISITORS, seconds: float = SECONDS) -> list[dict[str, Any]]:
    process: list[int] = []

    def megabytes() -> float | None:
        held = resident_bytes(process[0])
        return held and round(held / 1e6)

    environment = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": str(2 * _GRACE_SECONDS)}
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        with server(environment=environment, log=log, on_start=process.append) as address:
            # The lecturer has had the app open before the class arrives.
            while len(_student(address, 0, 4, (0, 0))) < 6:
                pass
            before = {"action": "Before the class", "server_MB": megabytes()}
            quiet = {**_row("The class alone", _class(address, visitors, seconds)), "server_MB": megabytes()}
            time.sleep(_GRACE_SECONDS + _TIDYING_SECONDS)  # both classes find the server at rest
            busy = _beside_long_work(address, visitors, seconds, megabytes)
            time.sleep(_GRACE_SECONDS + _TIDYING_SECONDS)
            after = {"action": "After all have left", "server_MB": megabytes()}
        busy["errors"] += log.read_text("utf-8").count("Traceback")
    busy["times_the_quiet_95th"] = busy["95th_percentile_ms"] / quiet["95th_percentile_ms"]
    return [before, quiet, busy, after]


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
