"""How soon the app appears, beside the least that any Streamlit app takes."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any

from twoec.bench.browser import SCREEN, chromium, free_port, listening, server

ROUNDS = 11
_DRAWN, _EDITOR = ".tw-surface canvas", ".tw-editor .tw-surface canvas"
_ONE_LINE = "One-line app: its text box shows"


def _one_line_app(folder: Path) -> AbstractContextManager[str]:
    (folder / "one_line.py").write_text('import streamlit as st; st.text_input("Name")\n')
    port = free_port()
    flags = "--server.address=localhost --server.headless=true --server.fileWatcherType=none"
    flags += f" --browser.gatherUsageStats=false --logger.hideWelcomeMessage=true --server.port={port}"
    return listening(
        [sys.executable, "-m", "streamlit", "run", "one_line.py", *flags.split()], port, folder=folder
    )


def _seconds_until(
    browser: Any,
    launch: Callable[[], AbstractContextManager[str]],
    signs: Mapping[str, str],
    compare: bool = False,
) -> dict[str, float]:
    """From the launch until each selector matches, in a browser with an empty cache."""
    page, seconds = browser.new_page(viewport=SCREEN), {}
    launched = time.perf_counter()
    with launch() as address:
        page.goto(address, wait_until="commit")
        for name, selector in signs.items():
            page.wait_for_function(
                "s => document.querySelector(s)", arg=selector, polling=30, timeout=120_000
            )
            seconds[name] = time.perf_counter() - launched
        if compare:
            page.goto(f"{address}/compare")
            page.wait_for_selector(".tw-player", timeout=240_000)
            seconds["First start: every solver is compiled"] = time.perf_counter() - launched
        page.close()
    return seconds


def measure() -> list[dict[str, Any]]:
    def signs(start: str) -> dict[str, str]:
        return {f"{start}: the graph is drawn": _DRAWN, f"{start}: the editor is ready": _EDITOR}

    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        app = partial(server, environment={"NUMBA_CACHE_DIR": folder})
        first = _seconds_until(browser, app, signs("First start"), compare=True)
        # The two take turns, because a shared machine's speed drifts.
        rounds = [
            _seconds_until(browser, partial(_one_line_app, Path(folder)), {_ONE_LINE: "input[type=text]"})
            | _seconds_until(browser, app, signs("Later start"))
            for _ in range(ROUNDS)
        ]
    rows: list[dict[str, Any]] = [{"measure": name, "seconds": seconds} for name, seconds in first.items()]
    return rows + [
        {
            "measure": name,
            "seconds": statistics.median(each[name] for each in rounds),
            "times_the_one_line_app": statistics.median(each[name] / each[_ONE_LINE] for each in rounds),
        }
        for name in rounds[0]
    ]
