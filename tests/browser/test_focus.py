"""Keys, clicks and taps do what the user aimed at, and no more."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    READY,
    answered,
    click_edge,
    click_vertex,
    drawn_edges,
    player,
    press,
    rerun,
    sidebar,
    switch,
)
from tests.browser.test_editor import edge_list
from twoec.bench.browser import screen_point
from twoec.formats.own.samples import samples


def empty_spot(page):
    box = page.locator(".tw-frame").bounding_box()
    return box["x"] + 12, box["y"] + 12


def test_keys_on_another_control_and_a_click_that_leaves_a_text_box_edit_nothing(visit, address):
    page = visit(address, READY)
    click_vertex(page, "b")
    sidebar(page).get_by_role("button", name="Save").focus()
    for key in ("Backspace", "Delete", "F2"):
        page.keyboard.press(key)
    assert player(page, "[p.sketch.vertices.length, p.root.querySelector('.tw-rename')]") == [12, None]

    page.mouse.dblclick(*screen_point(page, "b"))
    page.keyboard.type("bee")
    page.mouse.click(*empty_spot(page))
    answered(page)
    assert player(page, "[p.sketch.vertices.length, p.sketch.vertices[1].name]") == [12, "bee"]

    edge_list(page).fill(edge_list(page).input_value() + "f new\nnew g\n")
    page.mouse.click(*empty_spot(page))
    expect(edge_list(page)).not_to_be_focused()
    expect(sidebar(page)).to_contain_text("13 vertices, 32 edges")
    answered(page)
    assert drawn_edges(page)[-2:] == [("f", "new"), ("new", "g")]
    page.mouse.click(*empty_spot(page))
    expect(sidebar(page)).to_contain_text("14 vertices, 32 edges")


def test_a_button_outside_the_lesson_keeps_its_keys_and_a_remote_still_steps(lesson_page):
    page = lesson_page(next(iter(samples().values())).graph)
    page.evaluate("document.body.appendChild(document.createElement('button')).focus()")
    for key in ("ArrowRight", "End", "Space"):
        page.keyboard.press(key)
    assert player(page, "[p.index, Boolean(p.controls.timer)]") == [0, False]
    page.keyboard.press("PageDown")
    page.evaluate("document.activeElement.blur()")
    page.keyboard.press("ArrowRight")
    assert player(page, "p.index") == 2


@pytest.mark.parametrize("width", [390, 1366])
def test_new_vertices_stay_under_the_finger_while_the_legend_grows(visit, address, width):
    page = visit(address, ".tw-editor", viewport={"width": width, "height": 844}, has_touch=True)
    press(page, "Clear")
    answered(page)
    page.locator(".tw-frame").evaluate("(frame) => frame.scrollIntoView({ block: 'center' })")
    box = page.locator(".tw-frame").bounding_box()
    # The first is where a legend of two lines would be, if it took its room from the canvas.
    offsets = [(80, box["height"] - 40), (260, 270), (130, 120)]
    spots = {name: (box["x"] + x, box["y"] + y) for name, (x, y) in zip("abc", offsets, strict=True)}
    for spot in spots.values():
        page.touchscreen.tap(*spot)
        answered(page)
    for name, spot in spots.items():
        assert screen_point(page, name) == pytest.approx(spot, abs=1.5)


def type_across(page, first, second, texts):
    """Type in one box and Tab to the next, which must keep the focus and its text when the server answers."""
    with rerun(page):
        first.fill(texts[0])
        page.keyboard.press("Tab")
        page.keyboard.type(texts[1])
    expect(second).to_be_focused()
    expect(second).to_have_value(texts[1])
    with rerun(page):
        page.keyboard.press("Enter")
    expect(second).to_be_focused()


def test_the_second_of_two_vertex_boxes_keeps_the_focus_and_a_click_still_fills_both(visit, address):
    page = visit(f"{address}/explore")
    title = page.locator(".tw-title")
    one, other, tail, head = (
        page.get_by_role("textbox", name=name) for name in ("One vertex", "The other", "Tail", "Head")
    )
    type_across(page, one, other, "cf")
    expect(title).to_have_text("c and f share a block, but no component")
    type_across(page, one, other, "al")
    expect(title).to_have_text("a and l share no block")
    click_vertex(page, "d")
    expect(one).to_have_value("d")
    expect(other).to_have_value("")

    switch(page, "Edge failure")
    type_across(page, tail, head, "ae")
    expect(title).to_contain_text("a → e")
    type_across(page, tail, head, "hl")
    expect(title).to_have_text("If h → l fails, the graph comes apart")
    switch(page, "Why this edge")
    type_across(page, tail, head, "ei")
    expect(title).to_contain_text("e → i")
    click_edge(page, "h", "l")
    expect(tail).to_have_value("h")
    expect(head).to_have_value("l")


def test_the_second_of_two_number_boxes_keeps_the_focus(visit, address):
    page = visit(f"{address}/compare")
    page.get_by_role("button", name="Options").click()
    seed, seconds = (page.get_by_role("spinbutton", name=name).last for name in ("Seed", "Time limit"))
    type_across(page, seed, seconds, "79")
    expect(page).to_have_url(re.compile("seed=7&seconds=9"))
