import math
from dataclasses import replace

import networkx as nx
import numpy as np
from playwright.sync_api import expect

import twoec
from tests.browser.actions import READY, click_vertex, go_to, rerun, switch, upload
from twoec.bench.browser import screen_point
from twoec.formats.own import link

STREETS = """from,to,name,length
Depot,School,Mill Lane,300
Depot,School,Back Lane,200
School,Clinic,High Street,400
Clinic,Depot,Quay,500
Clinic,Farm,Farm Road,900
Farm,Depot,Long Lane,800
Farm,Quarry,Track,700
"""


def test_from_an_upload_to_a_downloaded_plan(visit, address, tmp_path):
    page = visit(address, READY)
    upload(page, "town.csv", STREETS)
    go_to(page, "Plan")
    expect(page.get_by_text("Keep 3,800 of 3,800 in length.")).to_be_visible()
    expect(page.locator(".tw-caption")).to_contain_text("2 parts")
    farm = screen_point(page, "Farm")
    for place in ("Depot", "Clinic"):
        with rerun(page):
            click_vertex(page, place)
    expect(page.get_by_text("Keep 3,100 of 3,800 in length.")).to_be_visible()
    with rerun(page):
        page.get_by_text("Cheaper: safe pairs stay safe").click()
    expect(page.get_by_text("Keep 1,100 of 3,800 in length.")).to_be_visible()
    assert screen_point(page, "Farm") == farm

    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="The plan").click()
    download.value.save_as(tmp_path / "plan.csv")
    (tmp_path / "town.csv").write_text(STREETS)
    town, plan = (twoec.read_graph(tmp_path / name, keep_parallel=True) for name in ("town.csv", "plan.csv"))
    best = twoec.solve(town, "exact-b", weight="length", terminals=["Depot", "Clinic"]).subgraph
    assert (plan.edges, plan.edge_columns) == (best.edges, best.edge_columns)
    assert plan.edge_columns["name"].tolist() == ["Back Lane", "High Street", "Quay"]
    assert plan.vertices == ["Depot", "School", "Clinic"]


def grid_map(side):
    """Two-way streets without names, so close together that on a phone a junction is always near."""
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).to_directed()
    places = np.column_stack(np.divmod(np.arange(side * side), side)) / 1000 + (12.4, -41.8)
    return replace(twoec.Digraph.from_edges(list(grid.edges), range(side * side)), positions=places)


def test_on_a_phone_a_tap_picks_both_directions_of_a_street_and_the_map_holds_still(visit, address):
    packed = link.pack(grid_map(18), "Grid")
    page = visit(f"{address}/plan#g={packed}", viewport={"width": 390, "height": 844}, has_touch=True)
    frame = page.locator(".tw-frame")
    # Streamlit loads these buttons late, and their stand-in is taller.
    expect(page.get_by_role("radio", name="What to add")).to_be_visible()

    def tap(*labels):
        """Between these junctions."""
        frame.scroll_into_view_if_needed()
        before = frame.bounding_box()
        with rerun(page):
            page.touchscreen.tap(*np.mean([screen_point(page, label) for label in labels], axis=0))
        return before

    box = tap("40")
    expect(page.get_by_text("Choose a second place.")).to_be_visible()
    assert tap("43") == box
    expect(page.get_by_text("makes")).to_be_visible()
    assert frame.bounding_box() == box
    assert all(
        text.strip() != "Only:" for text in page.get_by_label("Show").locator("option").all_inner_texts()
    )

    switch(page, "Must stay")
    assert math.dist(screen_point(page, "200"), screen_point(page, "201")) < 28
    box = tap("200", "201")
    expect(page.locator(".tw-caption")).to_contain_text("must stay, but the plan has no round trip there")
    for chip in ("200 → 201", "201 → 200"):
        expect(page.locator("[data-tag]").filter(has_text=chip)).to_have_count(1)
    assert frame.bounding_box() == box

    switch(page, "Why?")
    box = tap("200", "201")
    expect(page.locator(".tw-caption")).to_contain_text("must stay: you said so")
    assert frame.bounding_box() == box
