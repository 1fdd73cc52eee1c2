"""How soon the app appears, beside the least that any Streamlit app takes."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any

from twoec.bench.browser import SCREEN, chromium, free_port, listening, server

ROUNDS = 5
_EDITOR, _ANSWER = ".tw-editor .tw-surface canvas", "[data-testid=stDataFrame]"


def _one_line_app(folder: Path) -> AbstractContextManager[str]:
    (folder / "one_line.py").write_text('import streamlit as st; st.text_input("Name")\n')
    port = free_port()
    flags = "--server.address=localhost --server.headless=true --server.fileWatcherType=none"
    flags += f" --browser.gatherUsageStats=false --logger.hideWelcomeMessage=true --server.port={port}"
    return listening(
        [sys.executable, "-m", "streamlit", "run", "one_line.py", *flags.split()], port, folder=folder
    )


def _seconds_until(
    browser: Any, launch: Callable[[], AbstractContextManager[str]], signs: Mapping[str, str]
) -> list[float]:
    """From the launch until each page in turn has an element that matches its sign. The browser's cache is empty."""
    page, seconds = browser.new_page(viewport=SCREEN), []
    launched = time.perf_counter()
    with launch() as address:
        for path, selector in signs.items():
            page.goto(f"{address}/{path}", wait_until="commit")
            page.wait_for_function(
                "s => document.querySelector(s)", arg=selector, polling=30, timeout=120_000
            )
            seconds.append(time.perf_counter() - launched)
        page.close()
    return seconds


def measure() -> list[dict[str, Any]]:
    rounds, signs = [], {"": _EDITOR, "compare": _ANSWER}
    with chromium() as browser:
        subprocess.run([sys.executable, "-m", "twoec.warmup"], check=True)
        # The three take turns, because a shared machine's speed drifts.
        for _ in range(ROUNDS):
            with tempfile.TemporaryDirectory() as folder:
                rounds.append(
                    _seconds_until(browser, partial(_one_line_app, Path(folder)), {"": "input[type=text]"})
                    + _seconds_until(browser, partial(server, environment={"NUMBA_CACHE_DIR": folder}), signs)
                    + _seconds_until(browser, server, signs)
                )
    names = [
        f"{start} start: {what}"
        for start in ("First", "Later")
        for what in ("the editor", "Compare's answer")
    ]
    return [
        {
            "measure": name,
            "seconds": statistics.median(each[place] for each in rounds),
            "times_the_one_line_app": statistics.median(each[place] / each[0] for each in rounds),
        }
        for place, name in enumerate(["One-line app: its text box", *names])
    ]
