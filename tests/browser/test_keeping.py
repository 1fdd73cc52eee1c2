import io
import json
from urllib.parse import parse_qs, urlsplit
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.actions import (
    READY,
    drawn_edges,
    go_to,
    open_popover,
    player,
    press,
    settle,
    sidebar,
    switch,
    upload,
)
from twoec.bench.browser import drag, screen_point
from twoec.formats import graph_bytes
from twoec.formats.own import link
from twoec.graph import generators

HOSTILE = ["</script>", "a*b_$c$", "=1+1", "<b>x</b>", "50%\\{"]
HOSTILE_FILE = "source,target\n" + "".join(f"{HOSTILE[i - 1]},{label}\n" for i, label in enumerate(HOSTILE))


def view(page):
    return drawn_edges(page), player(page, "[p.stage.board.positions, p.step.key, p.track]")


def test_a_link_opens_the_same_view_and_a_refresh_keeps_a_drawing(visit, address):
    page = visit(address, READY)
    x, y = screen_point(page, "l")
    drag(page, (x, y), (x + 40, y + 25))
    drag(page, screen_point(page, "l"), screen_point(page, "h"))
    expect(sidebar(page)).to_contain_text("31 edges")
    settle(page)
    page.wait_for_url(lambda url: link.unpack(parse_qs(urlsplit(url).fragment)["g"][0])[0].m == 31)
    drawing = view(page)
    page.reload()
    page.wait_for_selector(READY)
    assert view(page) == drawing

    go_to(page, "Walkthrough")
    press(page, "Original")
    press(page, "Phase 2")
    open_popover(page, "Share")
    shared = page.get_by_role("textbox", name="Link").input_value()
    other = visit(shared, ".tw-player[data-chapter='Phase 2']", color_scheme="dark")
    assert view(other) == view(page)


def test_a_link_carries_the_choices_of_a_page(visit, address):
    page = visit(f"{address}/compare", ".tw-stage[data-panels='3']")
    switch(page, "Components")
    switch(page, "Replay")
    expect(page.locator(".tw-counter")).to_contain_text("1 /")
    press(page, "Next")
    page.wait_for_url("**step=stage**")
    title = page.locator(".tw-title").inner_text()
    expect(visit(page.url).locator(".tw-title")).to_have_text(title)
    page.reload()
    expect(page.locator(".tw-title")).to_have_text(title)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("g=1.eJx9jrEOwjAM&step=x", "link is damaged"),
        ("g=9.abc", "newer twoec"),
        ("g=tab", "Open it from its file"),
    ],
)
def test_a_bad_link_says_so_and_leaves_a_working_page(visit, address, query, message):
    page = visit(f"{address}/compare?{query}&problem=X&solvers=zni-c,ist-b&seed=-1&view=%3Cb%3E&one=LP-C")
    expect(page.get_by_role("alert")).to_contain_text(message)
    expect(page.locator(".tw-panel-title")).to_contain_text(["IST-B: 25 edges"])


def test_a_graph_too_large_for_a_link_offers_the_file_and_survives_a_refresh(visit, address):
    page = visit(address)
    upload(page, "large.txt", graph_bytes(generators.uniform(600, 1), "edgelist"))
    page.wait_for_url("**g=tab.*")
    page.reload()
    expect(sidebar(page).locator("strong").first).to_have_text("large.txt")
    open_popover(page, "Share")
    expect(page.get_by_text("too large for a link")).to_be_visible()
    expect(page.get_by_role("button", name="the graph")).to_be_visible()


def test_a_saved_graph_opens_again_and_a_newer_one_is_refused(visit, address):
    page = visit(address, READY)
    before = view(page)
    open_popover(page, "Save")
    with page.expect_download() as download:
        page.get_by_role("button", name="The graph").click()
    saved = download.value.path().read_text()
    page.keyboard.press("Escape")
    upload(page, "other.txt", "x y\ny x\n")
    # Closing the menu runs the page too, and that run may be the one that `upload` waited for.
    expect(sidebar(page)).to_contain_text("2 vertices, 2 edges")
    upload(page, "newer.twoec", json.dumps({**json.loads(saved), "version": 99}))
    expect(page.get_by_role("alert")).to_contain_text("newer twoec")
    assert drawn_edges(page) == [("x", "y"), ("y", "x")]
    upload(page, "again.twoec", saved)
    expect(sidebar(page)).to_contain_text("12 vertices")
    expect(page.locator(".tw-frame")).to_have_attribute("aria-label", "The graph: 12 vertices, 30 edges")
    assert view(page) == before


def test_pictures_export_with_labels_as_text(visit, address):
    page = visit(f"{address}/walkthrough")
    upload(page, "labels.csv", HOSTILE_FILE)
    expect(page.locator(".tw-caption")).to_contain_text("5 places")
    files = {}
    for kind in ("SVG", "PNG", "TikZ"):
        press(page, "Export")
        with page.expect_download() as download:
            page.get_by_role("button", name=kind).first.click()
        files[kind] = download.value.path().read_bytes()
    svg = ElementTree.fromstring(files["SVG"])
    assert {node.text for node in svg.findall(".//{*}text")} >= {*HOSTILE, "The graph G:"}
    assert Image.open(io.BytesIO(files["PNG"])).width == 3 * int(svg.get("width"))
    assert rb"{a*b\_\$c\$}" in files["TikZ"]
    assert rb"{50\%\textbackslash{}\{}" in files["TikZ"]
