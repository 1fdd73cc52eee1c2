import os
from urllib.parse import urlsplit

import pytest

from tests.browser.actions import settle
from tests.browser.painted import WATCH_TEXT
from tests.browser.servers import server
from twoec.bench import browser as tools
from twoec.drawing.render.html import standalone_page
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.lesson import ist_walkthrough


@pytest.fixture(scope="session")
def chromium():
    if not tools.chromium_path() and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed; install it, or set TWOEC_CHROMIUM")
    with tools.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def address(chromium):
    with server() as url:
        yield url


@pytest.fixture(scope="session")
def usual_context(chromium):
    """Each tab is a visitor of its own, but tabs share the browser's cache, which saves time."""
    return chromium.contexts[0]


def _forget_earlier_tests(page, url):
    """Otherwise a new tab would find their recent graphs, and take over any edits that they left unsent."""
    origin = "{0.scheme}://{0.netloc}".format(urlsplit(url))
    page.context.new_cdp_session(page).send(
        "Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "local_storage,indexeddb"}
    )


@pytest.fixture
def visit(chromium, usual_context):
    """Opens a URL; with options, in a new context. Any script error, app error or outside request fails."""
    pages, faults = [], []

    def on_request(request):
        parts = urlsplit(request.url)
        if parts.scheme in ("http", "https") and parts.hostname != "localhost":
            faults.append(f"outside request to {request.url}")

    def open_url(
        url,
        wait_for=".tw-player[data-step]",
        moving=False,
        script="",
        within=usual_context,
        is_sidebar_open=True,
        **options,
    ):
        page = chromium.new_page(**{"viewport": tools.SCREEN, **options}) if options else within.new_page()
        page.emulate_media(reduced_motion="no-preference" if moving else "reduce")
        if not pages and url.startswith("http"):
            _forget_earlier_tests(page, url)
        pages.append(page)
        page.set_default_timeout(45_000)
        page.on("pageerror", lambda error: faults.append(error.stack or str(error)))
        page.on("request", on_request)
        page.add_init_script(f"{WATCH_TEXT}; {script}")
        # Streamlit remembers under this key whether the user has opened the sidebar.
        is_closed = str(not is_sidebar_open or page.viewport_size["width"] < 800).lower()
        page.add_init_script(
            f"try {{ localStorage.setItem('stSidebarCollapsed-', '{is_closed}') }} catch {{}}"
        )
        page.goto(url)
        page.wait_for_selector(wait_for)
        if url.startswith("http"):
            settle(page)
        return page

    yield open_url
    for page in (page for page in pages if not page.is_closed()):
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.close()
    assert not faults


@pytest.fixture
def lesson_page(visit, tmp_path):
    """Opens a graph's walkthrough as the offline file, which needs no server."""

    def open_graph(graph, **options):
        path = tmp_path / f"lesson-{len(list(tmp_path.iterdir()))}.html"
        studio = Studio(graph)
        path.write_bytes(
            standalone_page(deck_data(ist_walkthrough(studio), place(graph, studio.window)), "Test")
        )
        return visit(path.as_uri(), **options)

    return open_graph
