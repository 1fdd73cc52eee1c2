"""A reloaded tab goes on as the same visitor. No other tab does."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.actions import READY, go_to, press, settle, sidebar, upload
from twoec.formats import graph_bytes
from twoec.formats.own import link
from twoec.graph import Digraph, generators


def stored(page):
    return page.evaluate("({ ...sessionStorage })")


def token(page):
    return json.loads(stored(page)["twoec-view"])["token"]


def test_a_solver_runs_on_through_a_reload_and_once_cancelled_keeps_its_result(visit, address):
    page = visit(f"{address}/compare?solvers=test2ecb-b")
    upload(page, "slow.txt", graph_bytes(generators.uniform(40_000, 1), "edgelist"))
    progress = page.get_by_test_id("stProgress")
    expect(progress).to_contain_text("Test2ECB-B")
    before = token(page)
    page.reload()
    expect(progress).to_contain_text("Test2ECB-B")
    press(page, "Cancel")
    expect(page.get_by_text("stopped early").first).to_be_visible()
    page.reload()
    expect(page.get_by_text("stopped early").first).to_be_visible()
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    page.set_viewport_size({"width": 700, "height": 768})
    label = page.get_by_role("button", name="Run again").locator("p")
    assert label.evaluate("(p) => p.scrollWidth <= p.clientWidth && p.offsetHeight < 30")
    expect(progress.filter(has_text="Test2ECB-B")).to_have_count(0)
    expect(sidebar(page)).to_contain_text("How it is read")
    assert token(page) == before
    assert before not in page.url


def test_a_duplicated_tab_gets_a_copy_and_another_link_in_the_same_tab_wins(visit, address):
    page = visit(address, READY)
    upload(page, "mine.txt", "p q\nq p\n")
    page.wait_for_function(
        "JSON.parse(sessionStorage['twoec-copy']).packed === new URLSearchParams(location.hash.slice(1)).get('g')"
    )
    expect(sidebar(page)).to_contain_text("2 vertices")
    settle(page)
    twin = visit(page.url, ".tw-editor", script=f"Object.assign(sessionStorage, {json.dumps(stored(page))})")
    expect(sidebar(twin)).to_contain_text("2 vertices")
    assert token(twin) != token(page)
    upload(twin, "theirs.txt", "a b\nb c\nc a\n")
    expect(sidebar(twin)).to_contain_text("3 vertices")
    go_to(page, "Inspect")
    expect(sidebar(page)).to_contain_text("2 vertices")

    ring = Digraph.from_edges([(v, (v + 1) % 5) for v in range(5)])
    page.goto(f"{address}/#g={link.pack(ring, 'Ring')}")
    expect(sidebar(page)).to_contain_text("5 vertices")


@pytest.mark.parametrize("way", ["Back", "the top bar"])
def test_a_lesson_keeps_its_step_through_a_reload_on_another_page(visit, address, way):
    page = visit(f"{address}/walkthrough")
    for _ in range(15):
        page.keyboard.press("ArrowRight")
    go_to(page, "Compare")
    page.reload()
    settle(page)
    if way == "Back":
        page.go_back()
    else:
        go_to(page, "Walkthrough")
    expect(page.locator(".tw-player:not(.tw-still)")).to_have_attribute("data-step", "15")
