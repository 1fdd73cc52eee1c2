"""A street map: its style, its courses, its names, its colours, and moving to what a step is about."""

from dataclasses import replace
from itertools import product

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.actions import READY, player, press, rerun, upload
from twoec.bench.browser import drag, screen_point
from twoec.drawing.render.html import standalone_page
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import Panel, Step, still
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.formats import graph_bytes
from twoec.graph import Digraph

SIDE, BLOCK = 14, 0.001
TEXTS = "document.querySelector('.tw-map').texts"


def junction(column, row):
    return f"n{42_000_000 + SIDE * row + column}"


def town():
    """A grid of two-way streets. Those that run east bow northwards by a third of a block."""
    streets = nx.DiGraph()
    for i, j in product(range(SIDE), repeat=2):
        streets.add_node(junction(i, j), x=12.5 + i * BLOCK, y=41.9 + j * BLOCK)
    for i, j in product(range(SIDE - 1), range(SIDE)):
        x, y = 12.5 + i * BLOCK, 41.9 + j * BLOCK
        bow = f"LINESTRING ({x} {y}, {x + BLOCK / 2} {y + BLOCK / 3}, {x + BLOCK} {y})"
        east = {"name": f"Street {j}", "kind": "lane", "length": 100.5 + i, "geometry": bow}
        north = {"name": f"Avenue {j}", "kind": "road", "length": 200.5 + i}
        for ends, data in (
            ((junction(i, j), junction(i + 1, j)), east),
            ((junction(j, i), junction(j, i + 1)), north),
        ):
            streets.add_edges_from([ends, ends[::-1]], **data)
    return Digraph.from_edges(streets)


@pytest.fixture
def show(visit, tmp_path):
    """Opens the town with one edge failed, and with these fields of the step."""

    def open_step(options=None, **fields):
        studio = Studio(graph := town())
        edge = graph.edges.index((junction(3, 3), junction(4, 3)))
        caption = say("Click an edge, such as {e}.", e=studio.words.edge(edge))
        step = Step(say("One fails"), caption, [Panel(studio.whole, say(""), {"cut": [edge]})])
        deck = deck_data(still(graph, replace(step, **fields)), place(graph))
        (tmp_path / "town.html").write_bytes(standalone_page(deck, "Old Town"))
        return visit((tmp_path / "town.html").as_uri(), **(options or {}))

    return open_step


def zoom(page):
    return player(page, "p.stage.panels[0].scene.zoom")


def test_the_map_moves_to_the_subject_and_leaves_it_uncovered(show):
    page = show()
    expect(page.locator(".tw-map")).to_be_visible()
    assert zoom(page) > 2
    frame = page.locator(".tw-frame").bounding_box()
    (left, y), (right, _) = (screen_point(page, junction(i, 3)) for i in (3, 4))
    assert (left + right) / 2 == pytest.approx(frame["x"] + frame["width"] / 2, abs=2)
    texts = page.evaluate(TEXTS)
    assert "Street 3" in [text["text"] for text in texts]
    for text, (x, rise) in product(texts, ((left, 0), ((left + right) / 2, 0.45), (right, 0))):
        at = x - frame["x"], y - rise * (right - left) - frame["y"]
        assert not (text["left"] < at[0] < text["right"] and text["top"] < at[1] < text["bottom"])
    press(page, "Show all")
    page.set_viewport_size({"width": 1000, "height": 700})
    expect(page.get_by_role("button", name="Show all")).to_be_hidden()
    assert zoom(page) == zoom(show(subject=[])) == 1


def test_pointing_follows_the_street_and_names_it(show):
    page = show()
    (left, y), (right, _), (_, north) = (screen_point(page, junction(*at)) for at in ((3, 3), (4, 3), (3, 4)))
    note = page.locator(".tw-panel-note")
    page.mouse.move((left + right) / 2, y + (north - y) / 3)
    expect(note).to_contain_text("Street 3: ")
    expect(note).to_contain_text("length: 103.5")
    page.mouse.move((left + right) / 2, y)
    expect(note).to_be_hidden()
    page.get_by_label("Find a vertex").fill(junction(9, 8))
    page.keyboard.press("Enter")
    page.mouse.move(*screen_point(page, junction(9, 8)))
    for words in ("Street 8", "Avenue 9", junction(9, 8)):
        expect(note).to_contain_text(words)


def test_a_column_colours_the_edges_and_a_cropped_export_says_so(show):
    page = show()
    page.get_by_label("Show", exact=True).select_option(label="Colour by kind")
    expect(page.locator(".tw-legend-item")).to_have_text(["removed", "kind: lane", "road"])
    press(page, "Export")
    expect(page.locator(".tw-popup")).to_contain_text("Cropped")
    with page.expect_download() as download:
        press(page, "SVG")
    assert download.value.suggested_filename == "old-town-one-fails-detail.svg"
    figure = download.value.path().read_text()
    for colour in player(page, "[...p.stage.colouring.legend.map((e) => e.tint.colour), p.stage.theme.red]"):
        assert figure.count(colour) > 2
    page.get_by_label("Show", exact=True).select_option(label="Colour by length")
    expect(page.locator(".tw-legend")).to_contain_text("length: 100.5 to ")


def test_a_touch_screen_is_told_to_tap(show, visit, address):
    phone = {"has_touch": True, "is_mobile": True}
    expect(show(phone).locator(".tw-caption")).to_contain_text("Tap an edge")
    expect(visit(address, ".tw-editor", **phone).locator(".tw-gestures b")).to_have_text(["Tap", "Drag"])


def test_a_map_can_be_edited(visit, address):
    graph = town()
    page = visit(address, READY)
    upload(page, "town.graphml", graph_bytes(graph, "graphml"))
    expect(page.locator(".tw-map")).to_be_visible()
    with rerun(page):
        drag(page, screen_point(page, junction(2, 2)), screen_point(page, junction(5, 6)))
    x, y = screen_point(page, junction(0, 5))
    with rerun(page):
        page.mouse.click(x - 60, y)
    assert player(page, "[p.sketch.vertices.length, p.sketch.edges.length]") == [graph.n + 1, graph.m + 1]
    expect(page.locator(".tw-map")).to_be_visible()
    press(page, "Export")
    expect(page.get_by_role("button", name="SVG")).to_have_attribute("title", "Save as town-edited.svg")
