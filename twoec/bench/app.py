"""The app in Chromium: how fast a step is painted, and how soon an edit is answered."""

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from twoec.bench.browser import SCREEN, chromium, drag, screen_point, server
from twoec.formats import read_graph, write_graph
from twoec.graph import generators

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

_MOTION_FRAMES = """async () => {
    const { player } = document.querySelector(".tw-player");
    const means = [];
    for (player.go(0); player.index < player.steps.length - 1; ) {
        player.advance(1);
        const { motion } = player.stage;
        while (player.stage.motion) await new Promise(requestAnimationFrame);
        if (motion) means.push(motion.length / motion.frames);
    }
    return means;
}"""

_PAN_FRAMES = """async () => {
    const [view] = document.querySelector(".tw-player").player.stage.panels;
    const times = [];
    for (let i = 0, last = performance.now(); i < 60; i++) {
        view.drag([2, 2], [2 + 3 * i, 2 + i], i === 59, false);
        await new Promise(requestAnimationFrame);
        times.push(performance.now() - last);
        last = performance.now();
    }
    return times;
}"""

_WATCH_EDITS = """() => {
    const root = document.querySelector(".tw-player");
    window.editTimes = { recoloured: [], settled: [] };
    for (const [state, times] of Object.entries(editTimes)) {
        let began = null;
        addEventListener("pointerup", () => (began = performance.now()), true);
        new MutationObserver(() => {
            if (root.dataset[state] === "true" && began) times.push(performance.now() - began), (began = null);
        }).observe(root, { attributeFilter: [`data-${state}`] });
    }
}"""


def measure(files: Sequence[Path] = ()) -> list[Row]:
    """`files` are large graphs to draw as maps."""
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        rows = [row for n in (50, 200) for row in _steps(browser, Path(folder), n)]
        graph = generators.uniform(200, 1)
        write_graph(graph, Path(folder) / "graph.txt")
        with server([str(Path(folder) / "graph.txt")]) as address:
            page = browser.new_page(viewport=SCREEN)
            page.goto(address)
            times, edit = _edit_times(page, graph.vertices), f"An edit at {graph.n} vertices"
            rows += _spread(f"{edit}, until recoloured", times["recoloured"])
            rows += _spread(f"{edit}, until the whole page shows it", times["settled"])
            if not files:
                files = [Path(folder) / "road.txt"]
                write_graph(generators.FAMILIES["road"].make(38_000, 1), files[0])
            rows += [row for file in files for row in _map(page, file)]
    return rows


def _steps(browser: Any, folder: Path, n: int) -> list[Row]:
    graph = generators.uniform(n, 1)
    write_graph(graph, folder / "graph.txt")
    with server([str(folder / "graph.txt")]) as address, browser.new_page(viewport=SCREEN) as page:
        page.goto(f"{address}/walkthrough")
        page.wait_for_selector(".tw-player[data-chapter=Problem]")
        page.wait_for_timeout(1000)
        rows = _spread(f"A step at {graph.n} vertices, {graph.m} edges", page.evaluate(_STEP_TIMES))
        if frames := page.evaluate(_MOTION_FRAMES):
            rows += _spread(f"A frame of motion at {graph.n} vertices, each step's mean", frames)
        return rows


def _map(page: Any, file: Path) -> list[Row]:
    graph, began = read_graph(file), time.perf_counter()
    page.locator("[data-testid=stSidebar] input[type=file]").set_input_files(file)
    page.wait_for_selector(f".tw-frame[aria-label*=': {graph.n} vertices']", timeout=120_000)
    page.evaluate("document.querySelector('.tw-map').getContext('2d').getImageData(0, 0, 1, 1).width")
    title = f"{file.name}, {graph.m:,} edges"
    drawn = _row(f"{title}: from the upload to the map", 1000 * (time.perf_counter() - began))
    page.wait_for_timeout(1000)
    return [drawn, *_spread(f"{title}: a frame of panning", page.evaluate(_PAN_FRAMES))]


def _edit_times(page: Any, labels: list[str]) -> dict[str, list[float]]:
    page.wait_for_selector(".tw-editor[data-settled=true]")
    page.wait_for_timeout(1000)
    page.evaluate(_WATCH_EDITS)
    for tail, head in np.random.default_rng(0).permutation(labels)[:40].reshape(-1, 2).tolist():
        drag(page, screen_point(page, tail), screen_point(page, head))
        page.wait_for_selector(".tw-editor[data-settled=true]")
        page.wait_for_timeout(400)
    return dict(page.evaluate("editTimes"))


def _row(measure: str, milliseconds: float) -> Row:
    return {"measure": measure, "milliseconds": float(milliseconds)}


def _spread(title: str, times: list[float]) -> list[Row]:
    return [_row(f"{title}: median", median(times)), _row(f"{title}: slowest of {len(times)}", max(times))]
