"""Starting the Streamlit server in this process.

The server's threads import at the same time. For `import a.b`, Python locks `a.b` before `a`, and does not wait
for an `a` that another thread is still loading. So two threads that enter one package at different places can
deadlock, or find it half made. Two rules prevent that, and tests/app/test_importing.py holds the source to them:

- A library is entered at its top: `from scipy import sparse`, which waits for `scipy`, and never
  `from scipy.sparse import csr_array`.
- The first twoec module that a thread imports is `twoec.app.shell`. One thread then loads our packages, while
  the others wait for it. The warm-up and the jobs start later.
"""

import importlib
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from twoec.errors import GraphError
from twoec.home import HOME

FIRST_PORT = 8501
_TURN_SECONDS = 0.0003
"""How long one thread may keep the interpreter while another waits for it."""


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 100):
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            reason = (error.strerror or str(error)).partition(" (")[0]
        else:
            return port
    raise GraphError(f"Cannot listen on {host}, port {port}: {reason}. Choose another --port or --host.")


def _preload() -> None:
    """Load what the first picture needs, and then the kernels, while the browser fetches Streamlit's scripts."""
    importlib.import_module("twoec.app.shell")
    importlib.import_module("twoec.warmup").compile_in_the_background()


@asynccontextmanager
async def opening_browser(_: object) -> AsyncIterator[None]:
    """Streamlit opens no browser for an app that has middleware."""
    import streamlit as st

    if not st.get_option("server.headless"):
        url = _url(st.get_option("server.address"), st.get_option("server.port"))
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    yield


def _url(host: str, port: int) -> str:
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def serve(host: str, port: int | None, open_browser: bool) -> None:
    port = _free_port(host, port)
    from streamlit.web import cli

    from twoec.app.shared.server.gate import PUBLIC_HOSTS

    if host != "localhost" or any(name.startswith("TWOEC_MAX") for name in os.environ):
        from twoec.app.shared.server import room

        room.limits_for(host)  # a wrong setting is refused here, and not on every visitor's page
    # After every read and write, a page's thread has to wait for the interpreter. Short turns keep background
    # work from slowing the pages.
    sys.setswitchinterval(_TURN_SECONDS)
    print(f"twoec is at {_url(host, port)}. Press Ctrl+C to stop it.", file=sys.stderr)
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": not open_browser,
        # These hold even where the current folder or the environment has Streamlit settings of its own.
        "server.enableCORS": True,
        "server.enableXsrfProtection": True,
        "browser.gatherUsageStats": False,
        # The welcome message would ask an outside service for this computer's address.
        "logger.hideWelcomeMessage": True,
    }
    preload = threading.Timer(0.3, _preload)
    preload.daemon = True
    preload.start()
    flags = [f"--{name}={str(value).lower()}" for name, value in settings.items()]
    # Streamlit would look up this computer's address for an Origin that is not listed.
    flags += [f"--server.corsAllowedOrigins=https://{name}" for name in PUBLIC_HOSTS]
    # Ctrl+C is the usual way to stop the server. `cli.main` would report it as a failure.
    with (
        suppress(KeyboardInterrupt),
        cli.main.make_context("twoec", ["run", str(HOME / "app.py"), *flags]) as command,
    ):
        cli.main.invoke(command)
