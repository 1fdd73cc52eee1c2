"""Real servers on loopback. Foreign names appear only in headers, and the server's look-ups are mocks."""

import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection

import pytest
from websockets.sync.client import connect

from twoec.app.shared.server import gate, room
from twoec.bench import browser
from twoec.errors import GraphError
from twoec.home import HOME

MOCKS = """
import webbrowser
from streamlit import net_util
net_util.get_external_ip = net_util.get_internal_ip = lambda: print("looked up", flush=True)
webbrowser.open = lambda url: print("opened", url, flush=True)
"""
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


@contextmanager
def served(folder, *arguments):
    """From a folder whose own settings switch Streamlit's protections off."""
    (folder / "sitecustomize.py").write_text(MOCKS)
    (folder / ".streamlit").mkdir()
    (folder / ".streamlit/config.toml").write_text("[server]\nenableCORS=false\nenableXsrfProtection=false\n")
    port, log = browser.free_port(), folder / "log"
    environment = {"PYTHONPATH": os.pathsep.join([str(folder), str(HOME), *sys.path])}
    with browser.listening([sys.executable, "-m", *arguments, str(port)], port, environment, log, folder):
        yield port
    assert "looked up" not in log.read_text()
    assert "Traceback" not in log.read_text()


def answer(port, path, method="GET", **headers):
    with closing(HTTPConnection("localhost", port, timeout=30)) as connection:
        connection.request(method, path, headers=headers)
        return connection.getresponse()


def statuses(port, **headers):
    """Of the page, and of its WebSocket."""
    return answer(port, "/", **headers).status, answer(port, "/_stcore/stream", **UPGRADE, **headers).status


@pytest.mark.parametrize(
    "command",
    [
        ["twoec", "app", "--port"],
        ["streamlit", "run", str(HOME / "app.py"), "--server.headless=false", "--server.port"],
    ],
    ids=["twoec", "streamlit"],
)
def test_on_loopback_only_loopback_names_and_the_apps_own_origin_pass(tmp_path, command):
    with served(tmp_path, *command) as port:
        for host in (f"localhost:{port}", f"127.0.0.1:{port}", f"[::1]:{port}", "localhost:9"):
            assert statuses(port, Host=host, Origin=f"http://{host}") == (200, 101)
        for host in ("other.test", "127.0.0.1.other.test", "localhost.other.test", "[", ""):
            assert (
                statuses(port, Host=host) == statuses(port, Host=host, Origin=f"http://{host}") == (403, 403)
            )
        for origin in ("http://other.test", "http://localhost:9", "null", "http://[", ""):
            assert statuses(port, Origin=origin) == (403, 403)
        assert answer(port, "/_stcore/health").getheader("Access-Control-Allow-Origin") != "*"
        assert answer(port, "/_stcore/upload_file/a/b", "PUT").status == 403
        assert answer(port, "/hunt?seed=4").getheader("Location") == "./debug#seed=4&section=Hunt"
        assert answer(port, "/?g=1.abc&step=x").getheader("Location") == "./#g=1.abc&step=x"
    assert f"opened http://localhost:{port}" in (tmp_path / "log").read_text()


def test_a_public_host_passes_whether_or_not_the_proxy_rewrites_the_host(tmp_path):
    with served(tmp_path, "twoec", "app", "--no-browser", "--public-host", "Class.test", "--port") as port:
        for host in ("class.test", f"localhost:{port}"):
            assert statuses(port, Host=host, Origin="https://class.test:8443") == (200, 101)
            assert statuses(port, Host=host, Origin="https://other.test") == (403, 403)
        assert statuses(port, Host="other.test") == (403, 403)
    assert "opened" not in (tmp_path / "log").read_text()


def test_ctrl_c_stops_the_server_quietly_though_a_tab_is_connected():
    port = browser.free_port()
    # A shell's background job inherits Ctrl+C as ignored.
    start = "import runpy, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    start += "runpy.run_module('twoec', run_name='__main__')"
    command = [sys.executable, "-c", start, "app", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            browser._wait_for(port, process)
            with connect(f"ws://localhost:{port}/_stcore/stream", proxy=None):
                process.send_signal(signal.SIGINT)
                assert process.communicate(timeout=60)[1].endswith("to stop it.\n")
            assert process.returncode == 0
        finally:
            process.kill()


def test_a_public_host_is_a_bare_name_and_brings_the_limits_of_a_class(monkeypatch):
    monkeypatch.setattr(room, "PUBLIC_HOSTS", ["class.test"])
    assert room.limits_for("localhost") == (60, 20, 500_000, 120)
    with pytest.raises(GraphError, match="bare name"):
        gate.host_name("https://class.test/")
