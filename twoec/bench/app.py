"""The app in Chromium: how fast a step is painted, and how soon an edit is answered."""

import statistics
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from twoec import generators
from twoec.bench.browser import SCREEN, chromium, drag, screen_point, server
from twoec.formats import write_graph

Row = dict[str, Any]

# Reading a pixel back makes the browser finish the painting that it would otherwise put off.
_STEP_TIMES = """async () => {
    const { player } = document.querySelector(".tw-player");
    const times = [];
    while (player.index < player.steps.length - 1) {
        await new Promise((resume) => setTimeout(resume, 60));
        const began = performance.now();
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
        for (const canvas of document.querySelectorAll(".tw-surface canvas")) {
            canvas.getContext("2d").getImageData(0, 0, 1, 1);
        }
        times.push(performance.now() - began);
    }
    return times;
}"""

_WATCH_EDITS = """() => {
    const root = document.querySelector(".tw-player");
    let began = null;
    window.editTimes = [];
    addEventListener("pointerup", () => (began = performance.now()), true);
    new MutationObserver(() => {
        if (root.dataset.settled === "true" && began) editTimes.push(performance.now() - began), (began = null);
    }).observe(root, { attributeFilter: ["data-settled"] });
}"""


def measure() -> list[Row]:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        graph = generators.uniform(200, 1)
        write_graph(graph, Path(folder) / "graph.txt")
        with server([str(Path(folder) / "graph.txt")]) as address:
            page = browser.new_page(viewport=SCREEN)
            page.goto(f"{address}/walkthrough")
            page.wait_for_selector(".tw-player[data-step]")
            page.wait_for_timeout(1000)
            rows = _spread(f"A step at {graph.n} vertices, {graph.m} edges", page.evaluate(_STEP_TIMES))
            page.goto(address)
            rows += _spread(
                f"An edit at {graph.n} vertices, until recoloured", _edit_times(page, graph.vertices)
            )
    return rows


def _edit_times(page: Any, labels: list[str]) -> list[float]:
    page.wait_for_selector(".tw-editor[data-settled=true]")
    page.wait_for_timeout(1000)
    page.evaluate(_WATCH_EDITS)
    for tail, head in np.random.default_rng(0).permutation(labels)[:40].reshape(-1, 2).tolist():
        drag(page, screen_point(page, tail), screen_point(page, head))
        page.wait_for_selector(".tw-editor[data-settled=true]")
        page.wait_for_timeout(400)
    return list(page.evaluate("editTimes"))


def _spread(title: str, times: list[float]) -> list[Row]:
    return [
        {"measure": f"{title}: {name}", "milliseconds": float(pick(times))}
        for name, pick in (("median", statistics.median), (f"slowest of {len(times)}", max))
    ]
