import os
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    IDLE,
    READY,
    choose,
    click_vertex,
    drawn_edges,
    go_to,
    press,
    sidebar,
    switch,
    upload,
)
from tests.browser.servers import server
from tests.browser.test_keeping import HOSTILE, HOSTILE_FILE
from twoec import GraphError
from twoec.app.shared.server import room
from twoec.bench import shapes
from twoec.formats import graph_bytes
from twoec.graph import generators

TRIPS = "id,driver,morning,evening\n1,Ann,Łódź,Oslo\n2,Bo,Oslo,Łódź\n3,Ann,Oslo,Łódź\n"


def test_the_preview_lets_the_user_choose_columns_and_encoding(visit, address):
    page = visit(address)
    upload(page, "trips.csv", TRIPS.encode("cp1250"))
    expect(page.get_by_role("alert").first).to_contain_text("Choose the two columns")
    expect(sidebar(page)).to_contain_text("12 vertices")
    choose(page, "Encoding", "Central European")
    choose(page, "Edges from", "morning")
    choose(page, "Edges to", "evening")
    expect(sidebar(page)).to_contain_text("2 vertices, 3 edges")
    choose(page, "Repeated edges", "Keep only the first")
    expect(sidebar(page)).to_contain_text("One repeated edge was dropped")
    page.wait_for_selector(".tw-frame[aria-label$='2 edges']")
    assert drawn_edges(page) == [("Łódź", "Oslo"), ("Oslo", "Łódź")]


def test_visitors_have_their_own_graphs_and_labels_stay_text(visit, address):
    page, other = visit(address), visit(address)
    upload(page, "<i>*x*.csv", HOSTILE_FILE)
    expect(sidebar(page)).to_contain_text("<i>*x*.csv")
    for each in (page, other):
        go_to(each, "Inspect")
        switch(each, "Questions")
    expect(sidebar(other)).to_contain_text("12 vertices")
    click_vertex(page, HOSTILE[0])
    click_vertex(page, HOSTILE[3])
    expect(page.locator(".tw-title")).to_have_text("</script> and <b>x</b> share no block")
    page.get_by_role("textbox", name="The other").fill("**$a$** :red[x]")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("no vertex '**$a$** :red[x]'")
    expect(page.locator(".tw-player")).to_have_count(0)


def test_past_its_limits_a_server_refuses_politely(visit):
    with server(environment={"TWOEC_MAX_VISITORS": "1", "TWOEC_MAX_EDGES": "300"}) as url:
        first = visit(url, READY)
        upload(first, "large.txt", graph_bytes(generators.uniform(200, 1), "edgelist"))
        expect(sidebar(first)).to_contain_text("more than 300 edges")
        second = first.context.new_page()
        second.goto(url)
        expect(second.get_by_text("This twoec is full")).to_be_visible()
        first.goto("about:blank")
        while not second.locator(".tw-player").count():
            second.evaluate(
                "[...document.querySelectorAll('button')].find((b) => b.textContent === 'Try again')?.click()"
            )
            second.wait_for_selector(IDLE)
        second.close()


def test_a_server_that_others_can_reach_has_a_classrooms_limits(monkeypatch):
    assert room.limits_for("0.0.0.0") == room.limits_for(None) == (60, 20, 500_000, 120)
    assert room.limits_for("localhost").megabytes == room.limits_for("127.0.0.1").megabytes == 1000
    monkeypatch.setenv("TWOEC_MAX_SECONDS", "soon")
    with pytest.raises(GraphError, match="TWOEC_MAX_SECONDS must be a whole number"):
        room.limits_for("localhost")


COUNT_BARS = """() => {
    window.mostBars = 0;
    const bars = () => document.querySelectorAll("[data-testid=stProgress]").length;
    const count = () => { mostBars = Math.max(mostBars, bars()); };
    new MutationObserver(count).observe(document.body, { childList: true, subtree: true });
}"""


def test_slow_work_on_a_large_graph_shows_progress_and_can_be_cancelled(visit, tmp_path):
    # Without its local searches, `components` takes minutes on a large onion.
    # With no patience, every step before it shows a bar too. The pause leaves time for a stale bar to be seen.
    (tmp_path / "sitecustomize.py").write_text(
        "from twoec.structure import connectivity\nconnectivity.without_loose_sets = lambda rest, cut: rest\n"
        "import time\nfrom twoec.app.shared.work import progress\nfollow = progress.follow\n"
        "progress.follow = lambda jobs, patience=0: (follow(jobs, 0), time.sleep(0.3))[0]\n"
    )
    with server(environment={"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}) as url:
        page = visit(url, READY)
        page.evaluate(COUNT_BARS)
        upload(page, "onion.txt", graph_bytes(shapes.onion(30_000), "edgelist"))
        expect(page.get_by_test_id("stProgress")).to_contain_text("Finding the blocks and components")
        press(page, "Cancel")
        expect(page.get_by_text("was cancelled")).to_be_visible()
        expect(sidebar(page)).to_contain_text("30,000 vertices")
        assert page.evaluate("mostBars") == 1
        page.close()
