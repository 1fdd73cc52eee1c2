"""The ways on from a file that lists each two-way link once, or has several sheets."""

import io

import pandas as pd
from playwright.sync_api import expect

from tests.browser.actions import READY, choose, go_to, press, sidebar, upload

GRID = "from,to,kV\n1,2,110\n1,3,220\n2,3,110\n3,4,110\n"


def test_a_grid_that_lists_each_cable_once_is_read_both_ways(visit, address):
    page = visit(address, READY)
    upload(page, "grid.csv", GRID)
    expect(page.get_by_text("it has no cycle")).to_be_visible()
    expect(page.get_by_text("Strong bridges:")).to_have_count(0)
    press(page, "Read every edge both ways")
    expect(page.get_by_text("Strong bridges: 2")).to_be_visible()
    expect(sidebar(page).get_by_role("checkbox", name="Read every edge both ways")).to_be_checked()
    sidebar(page).get_by_text("Read every edge both ways").click()
    expect(sidebar(page)).to_contain_text("4 vertices, 4 edges")


def test_a_workbook_asks_for_its_sheet_and_then_has_a_menu_of_them(visit, address):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for title, ring in (("Roads", "abc"), ("Rails", "wxyz")):
            edges = pd.DataFrame({"from": list(ring), "to": list(ring[1:] + ring[0])})
            edges.to_excel(writer, sheet_name=title, index=False)
    page = visit(address, READY)
    upload(page, "town.xlsx", book.getvalue())
    sidebar(page).get_by_role("button", name="Rails").click()
    expect(page.get_by_text("Strong bridges: 4")).to_be_visible()
    choose(page, "Sheet", "Roads")
    expect(page.get_by_text("Strong bridges: 3")).to_be_visible()


def test_how_a_file_is_read_stays_the_same_on_every_page(visit, address):
    page = visit(address, READY)
    upload(page, "roads.csv", "u,v,oneway\na,b,no\nb,c,yes\nc,a,yes\n")
    sidebar(page).get_by_text("How it is read", exact=True).click()
    choose(page, "Encoding", "Central European")
    for name in ("Inspect", "Graph", "Inspect"):
        go_to(page, name)
        for label, value in (
            ("Edges from", "u"),
            ("two-way, by", "oneway"),
            ("Encoding", "Central European"),
        ):
            expect(sidebar(page).get_by_role("combobox", name=label)).to_have_value(value)
        expect(sidebar(page)).to_contain_text("3 vertices, 4 edges")
