"""Without a mouse: the keyboard, a screen reader, and fingers."""

import os

import pytest
from playwright.sync_api import expect

from tests.browser.actions import READY, player, press, rerun, settle, sidebar
from tests.browser.painted import faults, survey
from twoec.bench.browser import screen_point
from twoec.formats.own.samples import samples
from twoec.home import HOME

GRAPH = next(iter(samples().values())).graph
AXE = HOME / "node_modules" / "axe-core" / "axe.min.js"


def tab_to(page, locator, key="Tab"):
    expect(locator).to_be_visible()
    for _ in range(80):
        if locator.evaluate("e => e === document.activeElement"):
            return
        page.keyboard.press(key)
    pytest.fail(f"Tab never reaches {locator}")


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def test_a_graph_is_drawn_walked_through_and_compared_with_the_keyboard_alone(visit, address):
    page = visit(address, READY)
    tab_to(page, page.get_by_role("button", name="Clear", exact=True))
    keys(page, "Enter")
    picture = page.locator(".tw-frame").first
    tab_to(page, picture)
    assert picture.evaluate("e => getComputedStyle(e).outlineStyle") == "solid"
    keys(page, "n", "Enter", "n", "c", "n", "c", ".", "c", ",", "c")
    keys(page, "F2", "z", "Enter")
    expect(page.get_by_role("textbox", name="Edge list")).to_have_value("a b\nb z\nz a\na z\n")
    before = screen_point(page, "z")
    keys(page, "Shift+ArrowUp")
    assert screen_point(page, "z")[1] == pytest.approx(before[1] - 16, abs=1)
    keys(page, ".", "e", "e", "Enter", "Delete", "Control+z")
    page.wait_for_selector(READY)
    expect(sidebar(page)).to_contain_text("3 vertices, 4 edges")

    tab_to(page, page.get_by_role("link", name="Walkthrough", exact=True), "Shift+Tab")
    with rerun(page):
        keys(page, "Enter")
    page.wait_for_selector("[data-chapter=Problem]")
    keys(page, "End")
    expect(page.get_by_role("button", name="Next")).to_be_disabled()

    tab_to(page, page.get_by_role("link", name="Compare", exact=True), "Shift+Tab")
    keys(page, "Enter")
    page.wait_for_selector(".tw-stage[data-panels='3']")
    settle(page)
    tab_to(page, picture)
    keys(page, "e", "Enter")
    expect(page.locator(".tw-title")).to_have_text("a → b is needed")


def test_a_screen_reader_gets_the_caption_and_each_picture_as_a_list(lesson_page):
    page = lesson_page(GRAPH)
    press(page, "Decomposition")
    expect(page.locator(".tw-caption")).to_have_attribute("aria-live", "polite")
    items = page.get_by_role("list").first.get_by_role("listitem")
    expect(items).to_have_count(GRAPH.n)
    expect(items.nth(GRAPH.number("h"))).to_have_text("h (tree T(g)): edges to d, g, l (bridge).")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_fault(visit, address, scheme):
    if not AXE.exists() and not os.environ.get("CI"):
        pytest.skip("axe-core is not installed; run `npm ci`")
    for path in ("", "walkthrough?step=1R", "compare", "explore?question=Challenge"):
        page = visit(f"{address}/{path}", color_scheme=scheme)
        page.evaluate(AXE.read_text("utf-8"))
        found = page.evaluate("axe.run('.tw-player')")["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"])
            for each in found
            if each["impact"] in ("serious", "critical")
        ]
        assert serious == [], path


def test_on_a_phone_the_panels_stack_and_fingers_tap_drag_and_pinch(lesson_page):
    page = lesson_page(GRAPH, viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    one, two = (panel.bounding_box() for panel in page.locator(".tw-panel").all())
    assert two["y"] >= one["y"] + one["height"]
    page.touchscreen.tap(*screen_point(page, "f"))
    expect(page.locator(".tw-panel-note").first).to_have_text("f")
    session = page.context.new_cdp_session(page)

    def slide(*fingers):
        for kind, t in [("touchStart", 0), *(("touchMove", i / 4) for i in range(1, 5))]:
            points = [{"x": x + t * dx, "y": y + t * dy, "id": i} for i, (x, y, dx, dy) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    x, y = screen_point(page, "f")
    slide((x, y, 0, -60))
    assert screen_point(page, "f") == pytest.approx((x, y - 60), abs=2)
    slide((x - 30, y, -30, 0), (x + 30, y, 30, 0))
    assert player(page, "p.stage.panels[0].view.zoom") == pytest.approx(2, rel=0.1)


def test_presenting_and_browser_zoom_enlarge_the_text(lesson_page):
    page = lesson_page(GRAPH)
    usual = survey(page)[0]
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")
    presented = survey(page)
    assert [fault for step in presented for fault in faults(step)] == []
    sizes = [max(text["size"] for text in step["panels"][0]["texts"]) for step in (usual, presented[0])]
    assert sizes[1] > 1.2 * sizes[0]
    zoomed = lesson_page(GRAPH, viewport={"width": 683, "height": 384}, device_scale_factor=2)
    assert [fault for step in survey(zoomed) for fault in faults(step)] == []
    assert zoomed.evaluate("document.documentElement.scrollWidth") <= 683


@pytest.mark.parametrize("width", [390, 1366])
def test_tab_passes_over_a_closed_sidebar(visit, address, width):
    page = visit(address, ".tw-editor", is_sidebar_open=False, viewport={"width": width, "height": 768})
    for _ in range(40):
        page.keyboard.press("Tab")
        assert not sidebar(page).evaluate("e => e.contains(document.activeElement)")
    page.locator(".tw-graph-name, [data-testid=stExpandSidebarButton]").first.press("Enter")
    tab_to(page, sidebar(page).get_by_role("button", name="Save"), "Shift+Tab")
