"""A server on localhost and a Chromium that can reach nothing else, for benchmarks and tests."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

from twoec.errors import GraphError

SCREEN: Any = {"width": 1366, "height": 768}


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("TWOEC_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Any]:
    """Its first context has a cache on disk, in a temporary profile. Any other starts empty."""
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        raise GraphError('This benchmark needs Playwright. Install it with pip install ".[bench]".') from None
    if not chromium_path():
        raise GraphError("This benchmark needs Chromium. Install it, or set TWOEC_CHROMIUM to its path.")
    flags = [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
        "--disable-quic",
        "--disable-gpu",
        # Even headless, each window would render an address bar, at half the cost of the app's own page.
        "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI",
    ]
    with sync_playwright() as playwright:
        launch = playwright.chromium.launch_persistent_context
        browser = launch("", executable_path=chromium_path(), args=flags, viewport=SCREEN).browser
        assert browser
        try:
            yield browser
        finally:
            browser.close()


def server(
    arguments: Sequence[str] = (), python: str = sys.executable, port: int | None = None, **options: Any
) -> AbstractContextManager[str]:
    """Runs `twoec app`, and gives its address once it listens. The options are those of `listening`."""
    port = port or free_port()
    command = [python, "-m", "twoec", "app", *arguments, "--port", str(port), "--no-browser"]
    return listening(command, port, **options)


def free_port() -> int:
    with socket.create_server(("localhost", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def listening(
    command: Sequence[str],
    port: int,
    environment: Mapping[str, str] | None = None,
    log: Path | None = None,
    folder: Path | None = None,
    on_start: Callable[[int], None] | None = None,
) -> Iterator[str]:
    """Runs a Streamlit server, and kills it afterwards. `on_start` is given the id of its process."""
    with open(log or os.devnull, "wb") as output:
        process = subprocess.Popen(
            command,
            env={**os.environ, **(environment or {})},
            cwd=folder,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        try:
            _wait_for(port, process)
            if on_start:
                on_start(process.pid)
            yield f"http://localhost:{port}"
        finally:
            if sys.platform != "win32":
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)  # with any child that is compiling
            process.kill()
            process.wait()


def _wait_for(port: int, process: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        connection = HTTPConnection("localhost", port, timeout=10)
        with closing(connection), suppress(OSError, HTTPException):
            connection.request("GET", "/_stcore/health")
            if connection.getresponse().status == 200:
                return
        time.sleep(0.02)
    raise GraphError("The app did not start. Run `twoec app` to see why.")


def screen_point(
    page: Any, vertex: str | None = None, edge: tuple[str, str] | None = None, panel: int = 0
) -> tuple[float, float]:
    """Where a vertex, or the middle of an edge, is on the page."""
    x, y = page.evaluate(
        """([vertex, edge, index]) => {
            const { frame, scene, drawing } = document.querySelector(".tw-player").player.stage.panels[index];
            const find = (name) => scene.picture.ids.find((v) => scene.naming.names[v] === name);
            const { left, top } = frame.getBoundingClientRect();
            if (!edge) return scene.points[scene.picture.place.get(find(vertex))].map((at, i) => at + [left, top][i]);
            const c = drawing.edges.find((e) => e.from === find(edge[0]) && e.to === find(edge[1])).curve;
            return [left + 0.36 * c.x1 + 0.48 * c.cx + 0.16 * c.x2, top + 0.36 * c.y1 + 0.48 * c.cy + 0.16 * c.y2];
        }""",
        [vertex, edge, panel],
    )
    return x, y


def drag(page: Any, start: tuple[float, float], end: tuple[float, float]) -> None:
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=6)
    page.mouse.up()
