"""From a file to the comparison."""

import os

import pytest
from playwright.sync_api import expect

import twoec
from tests.browser.actions import (
    READY,
    choose,
    drawn_edges,
    go_to,
    open_popover,
    player,
    press,
    settle,
    sidebar,
    upload,
)
from tests.browser.servers import server
from tests.shared import shared_file
from twoec.app.navigation import PAGES
from twoec.formats.own.samples import samples

EDGES = samples()["A bridge on the way back"].graph.edges


def test_a_bad_upload_then_a_good_one_walk_to_phase_3_and_compare(visit, address):
    page = visit(address, READY)
    upload(page, "bad.csv", "source,target\na,b\n*b*,\n")
    expect(sidebar(page)).to_contain_text("Line 3 has no target: '*b*'")
    assert len(drawn_edges(page)) == 30
    upload(page, "mine.txt", "".join(f"{u} {v}\n" for u, v in [*EDGES, ("a", "lost")]))
    expect(page.get_by_text("falls into 2 strongly connected components")).to_be_visible()
    press(page, "Keep the largest (7 vertices)")
    expect(sidebar(page)).to_contain_text("7 vertices, 19 edges")

    go_to(page, "Walkthrough")
    page.wait_for_selector("[data-chapter=Problem]")
    chapters = []
    while not chapters or chapters[-1] != "Phase 3":
        page.keyboard.press("ArrowRight")
        chapters.append(player(page, "p.step.chapter"))
    wanted = [
        "Problem",
        "Dominators",
        "Decomposition",
        "First level",
        "Second level",
        "Phase 1",
        "Phase 2",
        "Phase 3",
    ]
    assert list(dict.fromkeys(chapters)) == wanted

    go_to(page, "Compare")
    for name in ("Exact-B", "IST-B"):
        size = twoec.solve(twoec.Digraph.from_edges(EDGES), name).size
        expect(page.locator(".tw-panel-title", has_text=f"{name}: {size} edges")).to_be_visible()


def test_a_large_graph_gives_figures_parts_and_solutions(visit, address):
    path = shared_file("graphs", "rome99.gr")
    page = visit(address, READY)
    upload(page, path.name, path.read_bytes())
    # The app keeps the repeated edges whose lengths differ.
    graph = twoec.read_graph(path, keep_parallel="distinct")
    expect(page.get_by_text(f"Strong bridges: {len(twoec.strong_bridges(graph)):,}")).to_be_visible()
    expect(page.locator(".tw-frame")).to_have_attribute(
        "aria-label", f"The graph: 3353 vertices, {graph.m} edges"
    )
    choose(page, "Draw", "An auxiliary graph")
    go_to(page, "Walkthrough")
    page.wait_for_selector("[data-chapter=Problem]")
    assert player(page, "p.steps.length") < 120
    go_to(page, "Compare")
    size = twoec.solve(graph, "ist-b").size
    expect(page.locator(".tw-panel-title", has_text=f"IST-B: {size:,} edges")).to_be_visible()


@pytest.mark.parametrize("name", PAGES)
def test_each_page_opens_by_its_own_url_on_a_fresh_server(visit, name):
    with server() as url:
        page = visit(f"{url}/{name}".removesuffix("graph"), "[data-testid=stSidebar] input")
        expect(page.locator("[data-testid=stTopNavLink][aria-current=page]")).to_have_text(PAGES[name])
        expect(page.locator("[data-testid=stMain] :is(.tw-player, button:visible)").first).to_be_visible()
        settle(page)
        expect(sidebar(page)).to_contain_text("12 vertices, 30 edges")


def test_a_first_start_answers_a_small_graph_without_the_compiler(visit, tmp_path):
    # The server's own Python finds this module, and only the process that compiles is made to wait for ever.
    waiting = "import os, sys\nif 'twoec.warmup' in sys.orig_argv:\n    os.read(0, 1)\n    os._exit(0)"
    (tmp_path / "sitecustomize.py").write_text(waiting)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    with server(environment={"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": path}) as url:
        page = visit(url, READY)
        assert len(drawn_edges(page)) == 30
        expect(page.get_by_text("Strong bridges: 5")).to_be_visible()
        go_to(page, "Compare")
        expect(page.get_by_text("edges can go, and no more")).to_be_visible()
    assert not list(tmp_path.rglob("*.nbi"))


def test_rival_readings_are_previews_to_click_and_coordinates_place_the_graph(visit, address):
    page = visit(address, READY)
    upload(page, "map.co", "p aux sp co 3\nv 1 0 0\nv 2 0 90\nv 3 90 0\n")
    expect(sidebar(page)).to_contain_text("Open the file of edges first")
    for text, offer, size in [
        ("101,1,2\n102,2,3\n103,3,1\n", "Edges from column 2 to column 3", "3 vertices, 3 edges"),
        ("1 2 3\n2 3 1\n3 1 2\n", "A vertex and its successors", "3 vertices, 6 edges"),
    ]:
        upload(page, "doubt.txt", text)
        button = sidebar(page).get_by_role("button", name=offer)
        expect(button).to_contain_text(f"{size}: 1\u00a0→\u00a02")
        button.click()
        expect(button).to_have_count(0)
        expect(sidebar(page).locator("p").first).to_contain_text(size)
    upload(page, "map.co", "p aux sp co 3\nv 1 0 0\nv 2 0 90\nv 3 90 0\n")
    open_popover(page, "Save")
    with page.expect_download() as download:
        page.get_by_role("button", name="The graph").click()
    assert twoec.read_graph(download.value.path()).positions.tolist() == [[0, 0], [0, -90], [90, 0]]
