import csv

from playwright.sync_api import expect

import twoec
from tests.browser.actions import choose, click_edge, player, press, switch, upload
from twoec.bench.browser import drag, screen_point
from twoec.formats import graph_bytes
from twoec.formats.own.samples import samples
from twoec.graph import generators

GRAPH = next(iter(samples().values())).graph


def add_solver(page, title):
    page.get_by_role("combobox", name="Solvers").click()
    page.get_by_role("option", name=title, exact=True).click()
    page.keyboard.press("Escape")


def test_three_solvers_linked_views_difference_replay_and_downloads(visit, address):
    page = visit(f"{address}/compare", ".tw-stage[data-panels='3']")
    sizes = {name: twoec.solve(GRAPH, name) for name in ("Exact-B", "IST-B", "Hybrid-B")}
    expect(page.locator(".tw-panel-title")).to_contain_text(
        [f"{name}: {s.size} edges" for name, s in sizes.items()]
    )
    expect(page.get_by_role("heading", name="8 of 30 edges can go, and no more")).to_be_in_viewport()
    x, y = screen_point(page, "a")
    drag(page, (x + 45, y - 45), (x + 75, y - 15))
    cameras = player(page, "p.stage.panels.map((panel) => Math.round(panel.scene.points[0][1]))")
    assert screen_point(page, "a")[1] > y + 10
    assert len(set(cameras)) == 1

    switch(page, "Difference")
    apart = int((sizes["IST-B"].kept ^ sizes["Hybrid-B"].kept).sum())
    expect(page.locator(".tw-title")).to_contain_text(f"They differ in {apart} edge")
    with page.expect_download() as download:
        page.get_by_role("button", name="The result").click()
    assert twoec.read_graph(download.value.path()).edges == sizes["Exact-B"].edges

    switch(page, "Replay")
    expect(page.locator(".tw-title")).to_have_text("Test each edge")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".tw-title")).to_contain_text("a → b")
    switch(page, "Components")
    choose(page, "Solver to replay", "ZNI-C")
    press(page, "Solve")
    expect(page.locator(".tw-title")).to_contain_text("Contract cycle 1")


def test_any_number_of_solvers_get_a_picture_and_a_whole_chip(visit, address):
    names = [name for name, solver in twoec.SOLVERS.items() if solver.problem == "B"]
    page = visit(f"{address}/compare?solvers={','.join(names)}", f".tw-stage[data-panels='{len(names)}']")
    assert min(player(page, "p.stage.panels.flatMap(({ size }) => [size.width, size.height])")) > 250
    cut_off = page.get_by_test_id("stMultiSelectTagsContainer").evaluate(
        "box => [box, ...box.querySelectorAll('[data-tag] span')].filter((e) => "
        "e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1).length"
    )
    assert cut_off == 0


def test_with_six_solvers_the_reason_is_in_view_and_the_grid_stays(visit, address):
    names = [name for name, solver in twoec.SOLVERS.items() if solver.problem == "B"][:6]
    page = visit(f"{address}/compare?solvers={','.join(names)}", ".tw-stage[data-panels='6']")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.wait_for_function("document.querySelector('.tw-panel').offsetWidth < 420")
    click_edge(page, "a", "e")
    expect(page.locator(".tw-caption")).to_contain_text("IST-B original")
    expect(page.locator(".tw-caption")).to_be_in_viewport(ratio=0.9)
    assert len(set(player(page, "p.stage.panels.map(({ element }) => element.offsetTop)"))) == 2


def test_a_long_run_shows_progress_and_can_be_cancelled(visit, address):
    page = visit(f"{address}/compare", ".tw-stage[data-panels='3']")
    upload(page, "large.txt", graph_bytes(generators.uniform(25_000, 1), "edgelist"))
    expect(page.locator(".tw-title")).to_contain_text("What each keeps of 62,")
    add_solver(page, "Test2ECB-B")
    expect(page.get_by_test_id("stProgress")).to_contain_text("Tested")
    press(page, "Cancel")
    expect(page.get_by_text("stopped early; its result is valid")).to_be_visible()
    expect(page.locator(".tw-panel-title").last).to_contain_text("stopped early")


def test_the_benchmarks_page_runs_the_experiment_and_shows_the_record(visit, address):
    page = visit(f"{address}/benchmarks", "text=Xeon E5-2430")
    expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(2)
    switch(page, "Run the experiment")
    press(page, "Run")
    expect(page.get_by_text("results passed the verifier")).to_be_visible()
    expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(3)
    switch(page, "Recorded results and the paper's")
    expect(page.get_by_text("Xeon E5-2430")).to_be_visible()
    switch(page, "USA-road-NY")
    expect(page.get_by_text("The paper's has 264,346 vertices, 733,846 edges")).to_be_visible()


def test_the_table_measures_against_the_optimum_and_an_edge_says_why(visit, address):
    page = visit(f"{address}/compare", ".tw-stage[data-panels='3']")
    expect(page.get_by_test_id("stVegaLiteChart")).to_contain_text("Exact-B")
    with page.expect_download() as download:
        page.get_by_role("button", name="The table").click()
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    optimum = twoec.solve(GRAPH, "exact-b").size
    assert [row["source"] for row in rows] == ["twoec", "paper", "paper"]
    assert [float(row["gap"]) for row in rows] == [int(row["edges"]) / optimum - 1 for row in rows]
    click_edge(page, "e", "i", panel=2)
    expect(page.locator(".tw-title")).to_have_text("e → i is needed")
    expect(page.locator(".tw-caption")).to_contain_text("Hybrid-B has it from")


def test_a_hunt_opens_its_worst_case(visit, address):
    page = visit(f"{address}/hunt", "text=are still open")
    expect(page.locator(".tw-panel-title")).to_contain_text(["Hybrid-B:", "Exact-B:"])
    choose(page, "Solver", "IST-B")
    page.get_by_role("spinbutton", name="Seconds").fill("1")
    page.keyboard.press("Enter")
    press(page, "Hunt")
    expect(page.get_by_text("Recorded", exact=True)).to_be_hidden()
    expect(page.locator(".tw-panel-title")).to_contain_text(["IST-B:", "Exact-B:"])
    press(page, "Open in the walkthrough")
    expect(page.locator(".tw-player")).to_have_attribute("data-chapter", "Problem")
    expect(page.get_by_text("IST-B at its worst").first).to_be_visible()
