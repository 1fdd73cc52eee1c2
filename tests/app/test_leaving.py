"""What a visitor leaves behind, on a real server. It runs in a process of its own, beside the script below."""

import os
import subprocess
import sys
import threading
import time
import traceback
import weakref
from types import SimpleNamespace

from twoec.app.shared.server import launch
from twoec.bench import browser


def visit_and_leave(port):
    browser._wait_for(port, SimpleNamespace(poll=lambda: None))
    import twoec.app.shell  # noqa: F401, I001

    from twoec.bench import classroom
    from twoec.app.shared.server import seats

    address = f"http://localhost:{port}"
    with classroom._visit(address, "") as staying:
        staying.request("")
        (kept,) = seats._seats.values()
        with classroom._visit(address, "solvers=test2ecb-b") as leaving:
            classroom._generate(leaving, "compare", 100_000, 1)
            while not leaving.progress.startswith("**Test2ECB"):
                leaving.poll()
            (graph,) = (
                weakref.ref(seat.visitor.document.graph) for seat in seats._seats.values() if seat is not kept
            )
            tails = weakref.ref(graph().arcs.tail)
            assert graph().n > 10_000
        deadline = time.monotonic() + 60
        while graph() is not None or tails() is not None:
            assert time.monotonic() < deadline, "the graph is still held"
            time.sleep(0.1)
        assert list(seats._seats.values()) == [kept]


def test_a_departed_visitors_graph_is_freed_though_a_solver_was_running_on_it():
    environment = {**os.environ, "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "6"}
    ended = subprocess.run(
        [sys.executable, __file__], env=environment, capture_output=True, text=True, timeout=300, check=False
    )
    assert ended.returncode == 0, ended.stderr
    assert "Traceback" not in ended.stderr


def end_after(port):
    try:
        visit_and_leave(port)
    except Exception:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    port = browser.free_port()
    threading.Thread(target=end_after, args=[port]).start()
    launch.serve("localhost", port, open_browser=False)
