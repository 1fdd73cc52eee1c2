"""The product as a user installs it. It downloads packages, so it runs only in CI and `make test-install`.

TWOEC_INSTALL is `wheel`, for one built from this checkout, or a source such as git+file:///path/to/twoec.
"""

import json
import os
import subprocess
import sys
import venv

import pytest
from playwright.sync_api import expect

from tests.browser.actions import choose, go_to
from tests.browser.servers import server
from twoec.bench import browser as tools
from twoec.home import HOME


@pytest.mark.skipif(
    "TWOEC_INSTALL" not in os.environ, reason="it downloads packages; run `make test-install`"
)
def test_an_installed_twoec_solves_and_serves_every_page(chromium, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    source = os.environ["TWOEC_INSTALL"]
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, HOME)
        (source,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        scripts / "python",
        "install",
        "--quiet",
        "--no-compile",
        source,
    )
    assert (
        str(tmp_path / "env") in run(scripts / "python", "-c", "import twoec; print(twoec.__file__)").decode()
    )

    (tmp_path / "g.dot").write_text("digraph { a -> b -> c -> a; b -> a; c -> b }")
    assert json.loads(run(scripts / "twoec", "solve", "g.dot", "-a", "ist-b", "-o", "out.xlsx", "--json"))[
        "size"
    ] in (3, 4)
    assert run(scripts / "twoec", "verify", "g.dot", "out.xlsx", "--time-limit", "0").startswith(b"Valid")

    with (
        server(python=str(scripts / "python"), folder=tmp_path) as address,
        chromium.new_page(viewport=tools.SCREEN) as page,
    ):
        page.set_default_timeout(90_000)
        page.goto(address)
        page.wait_for_selector(".tw-editor .vis-network canvas")  # by itself, once the kernels have compiled
        page.get_by_test_id("stExpandSidebarButton").click()
        choose(page, "Sample graph", "Nested bridges")
        for name, text in [
            ("Walkthrough", "Fewer edges"),
            ("Compare", "edges can go"),
            ("Inspect", "The weakest edges"),
            ("Plan", "What to add"),
            ("Debug", "Check my answer"),
        ]:
            go_to(page, name)
            expect(page.get_by_test_id("stMain").get_by_text(text).first).to_be_visible(timeout=90_000)
        # Without its settings file, the app would show Streamlit's developer menu and tracebacks.
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
