import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.actions import choose, click_vertex, go_to, player, press, rerun, settle, upload
from tests.browser.painted import faults, survey
from twoec.bench.browser import drag, screen_point

HOSTILE = ["</script>", "<img src=x onerror=alert(1)>", "=1+1", "a*b_$c$", ":smile:", "<a href=y>z</a>"]
HOSTILE_CSV = "source,target\n" + "".join(f"{u},{v}\n" for u in HOSTILE for v in HOSTILE if u != v)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_step_fits_the_screen(visit, address, scheme):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]", color_scheme=scheme)
    expect(page.locator(".tw-player")).to_have_attribute("data-theme", scheme)
    for sample in ["Nested bridges", "Road-like grid", "Ring and detour", "Blocks and components"]:
        choose(page, "Sample graph", sample)
        for step in survey(page):
            assert [*faults(step), *step["overflowing"]] == [], sample
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight - e.clientHeight") <= 1


def test_controls(visit, address):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]")
    press(page, "Phase 2")
    key = player(page, "p.step.key")
    press(page, "Original")
    assert player(page, "[p.track, p.step.key]") == [1, key]
    page.keyboard.press("Home")
    page.locator(".tw-term").first.hover()
    expect(page.locator(".tw-popup")).to_contain_text("Every vertex has a path to every other")
    page.get_by_label("Speed").select_option("10")
    press(page, "Play")
    page.wait_for_function("document.querySelector('.tw-player').player.index >= 2")
    press(page, "Pause")
    box = page.get_by_role("slider", name="Step").bounding_box()
    page.mouse.click(box["x"] + box["width"] - 3, box["y"] + box["height"] / 2)
    assert player(page, "p.step.chapter") == "Result"
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement?.matches('.tw-player')")


def test_hover_lights_every_panel_and_a_click_chooses_the_start(visit, address):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]")
    settle(page)
    press(page, "First level")
    page.wait_for_function("!document.querySelector('.tw-player').player.stage.motion")
    page.mouse.move(*screen_point(page, "g", panel=1))
    assert player(page, "p.stage.panels.map((panel) => panel.lit)") == [5, 1]
    expect(page.locator(".tw-panel-note").nth(1)).to_contain_text("g* stands for")
    press(page, "Dominators")
    click_vertex(page, "h")
    press(page, "Start from h")
    expect(page.locator(".tw-panel-title").first).to_have_text("The flow graph G(h)")


def test_dragging_and_zoom_survive_steps_and_pages(visit, address):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]")
    x, y = screen_point(page, "f")
    with rerun(page):
        drag(page, (x, y), (x - 50, y - 70))
    page.mouse.wheel(0, -30)
    page.wait_for_function("document.querySelector('.tw-player').player.stage.panels[0].view.zoom > 1")
    view = "[p.stage.board.positions[5], p.stage.panels[0].view]"
    before, moved = player(page, view), screen_point(page, "f")
    assert before[0][1] < 100
    page.keyboard.press("ArrowRight")
    assert screen_point(page, "f") == moved
    for name in ("Graph", "Compare", "Walkthrough"):
        go_to(page, name)
        page.wait_for_selector(".tw-player[data-step]")
        assert player(page, view) == before
    assert (player(page, "p.index"), screen_point(page, "f")) == (1, moved)


def assert_labels_stay_text(page):
    assert player(page, "Object.values(p.deck.names)") == HOSTILE
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".tw-caption")).to_contain_text("</script> has two edge-disjoint paths to <img src=x")
    page.mouse.move(*screen_point(page, HOSTILE[-1]))
    expect(page.locator(".tw-panel-note").first).to_have_text(HOSTILE[-1])
    assert page.locator(".tw-player :is(img, a, script)").count() == 0


def test_labels_stay_text_in_the_app_and_its_saved_walkthrough(visit, address, tmp_path):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]")
    upload(page, "*odd*.csv", HOSTILE_CSV)
    expect(page.locator(".tw-caption")).to_contain_text("between 6 places")
    assert_labels_stay_text(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save this walkthrough").click()
    download.value.save_as(tmp_path / "saved.html")
    assert_labels_stay_text(visit((tmp_path / "saved.html").as_uri(), offline=True))


def test_the_command_writes_a_walkthrough_that_works_offline(visit, tmp_path):
    command = [sys.executable, "-m", "twoec", "walkthrough", "-", "-o", tmp_path / "w.html"]
    subprocess.run(command, input=b"a b\nb a\nb c\nc a\n", check=True)
    page = visit((tmp_path / "w.html").as_uri(), offline=True)
    page.keyboard.press("End")
    expect(page.locator(".tw-title")).to_have_text("Original against modified")
    press(page, "Theme")
    expect(page.locator(".tw-player")).to_have_attribute("data-theme", "dark")
