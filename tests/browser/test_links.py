"""Where a graph travels: in a link's fragment and in the browser's store, and in no request."""

import random
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.actions import READY, drawn_edges, go_to, press, rerun, settle, sidebar, upload
from tests.browser.servers import server
from twoec.bench.browser import drag, free_port, screen_point
from twoec.formats.own import link

FIXTURES = Path(__file__).parents[1] / "fixtures"
OLD = (FIXTURES / "version-1-columns.link").read_text().strip()
RECORDS = """(record) => new Promise((resolve) => {
    indexedDB.open("twoec", 1).onsuccess = ({ target }) => {
        const store = target.result.transaction("graphs", "readwrite").objectStore("graphs");
        if (record) store.put(record);
        store.getAll().onsuccess = ({ target }) => resolve(target.result);
    };
})"""


def linked(page):
    assert not urlsplit(page.url).query
    return dict(parse_qsl(urlsplit(page.url).fragment))


def test_no_address_or_referer_holds_a_part_of_the_graph(visit, address):
    page, requests, sockets = visit(address, READY, color_scheme="light"), [], []
    page.on("request", lambda request: requests.append(request))
    page.on("websocket", lambda socket: sockets.append(socket.url))
    upload(
        page,
        "secret.csv",
        "source,target,secret km\nsecretA,secretB,1\nsecretB,secretC,2\nsecretC,secretA,3\n",
    )
    expect(sidebar(page)).to_contain_text("3 edges")
    page.wait_for_selector(READY)
    with rerun(page):
        drag(page, screen_point(page, "secretA"), screen_point(page, "secretC"))
    page.wait_for_url(lambda _: link.unpack(linked(page)["g"]).graph.m == 4)
    for name in ("Plan", "Graph"):
        page.reload()
        expect(sidebar(page)).to_contain_text("4 edges")
        go_to(page, name)
    assert sum(request.is_navigation_request() for request in requests) == 2
    assert any(request.method == "PUT" for request in requests)
    sent = [*sockets, *(text for each in requests for text in (each.url, each.headers.get("referer", "")))]
    assert [text for text in sent if "secret" in text or "g=" in text or urlsplit(text).query] == []


@pytest.mark.parametrize(
    "path",
    [
        f"/inspection?table=Vertices&g={OLD}",
        (FIXTURES / "version-2.link").read_text().strip().partition("8501")[2],
    ],
    ids=["1", "2"],
)
def test_a_released_link_opens_whole_and_is_rewritten(visit, address, path):
    page = visit(address + path, "[data-testid=stDataFrame]")
    page.wait_for_url("**g=2.*")
    graph, old = link.unpack(linked(page)["g"]).graph, link.unpack(OLD).graph
    assert (graph.edges, graph.edge_columns, graph.start) == (old.edges, old.edge_columns, old.start)
    assert linked(page)["table"] == "Vertices"


def test_the_store_of_version_1_opens_and_is_not_doubled(visit, address):
    page, old = (
        visit(address, READY, color_scheme="light"),
        (FIXTURES / "version-1.link").read_text().strip(),
    )
    page.evaluate(RECORDS, {"id": "old", "title": "Kept", "size": "4 vertices", "packed": old, "time": 1})
    page.reload()
    page.get_by_text("Recent graphs (1)").click()
    with rerun(page):
        page.get_by_title("Open this graph").click()
    expect(sidebar(page)).to_contain_text("4 vertices, 4 edges")
    assert link.unpack(linked(page)["g"]).graph.edges == link.unpack(old).graph.edges
    assert len(page.evaluate(RECORDS, None)) == 1


@pytest.mark.parametrize(
    "fault",
    [
        "indexedDB.open = () => { throw new Error('switched off'); }",
        "IDBObjectStore.prototype.put = function () { this.getAll().onsuccess = () => this.transaction.abort(); }",
    ],
    ids=["off", "full"],
)
def test_a_failure_to_store_the_graph_is_shown(visit, address, fault):
    page = visit(address, READY, script=fault, color_scheme="light")
    notice = page.get_by_role("alert").filter(has_text="could not store the graph")
    expect(notice).to_have_count(0)
    upload(page, "mine.txt", "p q\nq p\n")
    expect(notice).to_be_visible()
    assert drawn_edges(page) == [("p", "q"), ("q", "p")]
    press(page, "Close")
    expect(notice).to_have_count(0)


def test_a_copy_of_more_than_25_megabytes_outlives_a_reload_and_its_server(visit):
    rng, port = random.Random(0), free_port()
    rows = "".join(f"{v},{(v + 1) % 600},x{rng.randbytes(35_000).hex()}\n" for v in range(600))
    with server(port=port) as url:
        page = visit(url, READY, color_scheme="light")
        upload(page, "heavy.csv", f"source,target,note\n{rows}")
        page.get_by_text("Recent graphs (1)").wait_for()
        assert page.evaluate(f"async () => (await ({RECORDS})())[0].packed.length") > 25_000_000
        settle(page)
        here = page.url
        page.goto("about:blank")
    with server(port=port):
        page.goto(here)
        expect(sidebar(page)).to_contain_text("600 vertices")
        page.close()
