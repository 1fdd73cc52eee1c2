import io

import pandas as pd
from playwright.sync_api import expect

import twoec
from tests.browser.actions import READY, click_edge, click_vertex, press, rerun, sidebar, switch, upload

EDGES = [("=a", "b"), ("b", "c"), ("c", "=a"), ("c", "b"), ("c", "d"), ("d", "c"), ("b", "e"), ("e", "=a")]


def choose_row(page, row):
    grid = page.get_by_test_id("stDataFrame").last
    with rerun(page):
        grid.click(position={"x": 16, "y": 35 + 28 * row + 14})


def test_the_worst_edge_its_parts_and_a_table_that_matches_the_library(visit, address):
    page, table = visit(address, READY), twoec.failures(EDGES)
    upload(page, "mine.csv", "source,target\n" + "".join(f"{u},{v}\n" for u, v in EDGES))
    page.get_by_role("button", name="Study my network").click()
    caption, worst = page.locator(".tw-caption"), table.iloc[0]
    expect(caption).to_contain_text(f"The worst is {worst.source} → {worst.target}")
    choose_row(page, 0)
    expect(caption).to_contain_text(f"falls into {worst.parts} parts. The largest keeps {worst.largest} vert")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    saved = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
    assert saved.to_dict("records") == table.replace("=a", "'=a").to_dict("records")


def test_a_click_in_the_picture_finds_its_row_and_an_auxiliary_graph_opens(visit, address):
    page = visit(f"{address}/inspection?table=Vertices")
    with rerun(page):
        click_vertex(page, "l")
    first_row = page.get_by_test_id("stDataFrame").locator("tbody tr").first
    expect(first_row.locator("td").filter(has_text="l").first).to_have_text("l")
    expect(first_row).to_have_attribute("aria-selected", "true")
    switch(page, "Auxiliary graphs")
    with rerun(page):
        click_edge(page, "g", "c")
    expect(page.locator(".tw-caption")).to_have_text("It stands for d → c of G.")
    page.get_by_role("button", name="As a graph").click()
    press(page, "Open it as the current graph")
    expect(sidebar(page)).to_contain_text("8 vertices, 19 edges")


def test_explore_fails_a_vertex(visit, address):
    page = visit(f"{address}/explore?question=Vertex+failure")
    click_vertex(page, "h")
    expect(page.locator(".tw-caption")).to_contain_text("keeps 10 vertices, and loses l.")


def test_a_chain_opens_into_its_edges_and_one_can_be_chosen(visit, address):
    page = visit(f"{address}/inspection")
    upload(page, "ring.csv", "source,target\na,b\nb,c\nc,d\nd,a\n")
    choose_row(page, 0)
    expect(page.get_by_text("The 4 edges of #1 all do the same damage")).to_be_visible()
    choose_row(page, 2)
    expect(page.locator(".tw-caption")).to_contain_text("Without c → d,")
