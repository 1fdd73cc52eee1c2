"""A street keeps its name through everything that a user can do to the graph."""

import io
import secrets

import networkx as nx
from playwright.sync_api import expect

from tests.browser.actions import (
    READY,
    answered,
    click_edge,
    go_to,
    open_popover,
    press,
    rerun,
    sidebar,
    upload,
)
from tests.browser.servers import server
from tests.browser.test_editor import edge_list
from tests.browser.test_recovery import connection
from twoec.bench.browser import free_port

STREETS = {("a", "b"): "Via Appia", ("b", "c"): "Corso", ("c", "d"): "Lungotevere", ("d", "a"): "Via Sacra"}


def street_map(streets):
    graph, file = nx.DiGraph(), io.BytesIO()
    graph.add_edges_from((*ends, {"name": name}) for ends, name in streets.items())
    nx.write_graphml(graph, file)
    return file.getvalue()


def expect_in_inspect(page, streets):
    go_to(page, "Inspect")
    page.get_by_role("radio", name="Edges", exact=True).click()
    rows = page.get_by_test_id("stDataFrame").last.locator("tbody tr")
    expect(rows).to_contain_text([f"{name}{tail}{head}" for (tail, head), name in streets.items()])
    expect(rows).to_have_count(len(streets))
    go_to(page, "Graph")
    answered(page)


def delete_edge(page, *ends):
    click_edge(page, *ends)
    with rerun(page):
        press(page, "Delete")


def test_names_survive_a_reload_edits_undo_and_a_saved_file(visit, address):
    page = visit(address, READY)
    upload(page, "town.graphml", street_map(STREETS))
    expect(sidebar(page)).to_contain_text("4 vertices, 4 edges")
    page.reload()
    answered(page)
    expect_in_inspect(page, STREETS)

    delete_edge(page, "b", "c")
    expect_in_inspect(page, {ends: name for ends, name in STREETS.items() if name != "Corso"})
    with rerun(page):
        press(page, "Undo")
    expect_in_inspect(page, STREETS)

    with rerun(page):
        edge_list(page).fill("b e\n" + edge_list(page).input_value())
        page.keyboard.press("Control+Enter")
    with rerun(page):
        press(page, "Add 1 edge to connect it")
    added = tuple(edge_list(page).input_value().split()[-2:])
    streets = {("b", "e"): "", **STREETS, added: ""}
    expect_in_inspect(page, streets)

    open_popover(page, "Save")
    with page.expect_download() as download:
        page.get_by_role("button", name="The graph").click()
    other = visit(address, READY)
    upload(other, "saved.twoec", download.value.path().read_bytes())
    expect_in_inspect(other, streets)
    expect_in_inspect(visit(page.url, READY), streets)


def test_columns_too_long_for_a_link_are_left_out_with_a_word_and_outlive_a_reload_and_a_restart(visit):
    port, streets = free_port(), {ends: secrets.token_hex(1500) for ends in STREETS}
    streets["a", "b"] = "Via Appia"
    streets["d", "a"] += secrets.token_hex(1500)
    with server(port=port) as url:
        page = visit(url, READY, color_scheme="light")
        upload(page, "town.graphml", street_map(streets))
        page.wait_for_url("**omitted=columns**")
        open_popover(page, "Share")
        expect(page.get_by_text("The link has no room for all the columns")).to_be_visible()
        stranger = visit(page.url, ".tw-editor", color_scheme="dark")
        expect(sidebar(stranger)).to_contain_text("The link had no room for all of the graph's columns")
        stranger.close()
        page.reload()
        answered(page)
        delete_edge(page, "a", "b")
    connection(page, False)
    with server(port=port):
        with rerun(page):
            connection(page, True)
        answered(page)
        with rerun(page):
            press(page, "Undo")
        go_to(page, "Inspect")
        expect(page.locator(".tw-caption")).to_contain_text("a → b (Via Appia)")
