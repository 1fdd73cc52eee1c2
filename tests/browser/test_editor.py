import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    READY,
    answered,
    choose,
    click_edge,
    click_vertex,
    drawn_edges,
    go_to,
    player,
    press,
    sidebar,
)
from twoec.bench.browser import drag, screen_point


def edge_list(page):
    return page.get_by_role("textbox", name="Edge list")


def test_draw_from_nothing_undo_redo_and_step_to_the_end(visit, address):
    page = visit(address, READY)
    press(page, "Clear")
    for spot in [(520, 250), (820, 250), (670, 520)]:
        page.mouse.click(*spot)
    for tail, head in ["ab", "bc"]:
        drag(page, screen_point(page, tail), screen_point(page, head))
    expect(edge_list(page)).to_have_value("a b\nb c\n")
    expect(page.get_by_text("it has no cycle")).to_be_visible()
    assert [round(x) for x in screen_point(page, "b")] == pytest.approx([820, 250], abs=1)

    press(page, "Add 1 edge to connect it")
    expect(page.get_by_text("Strong bridges: 3")).to_be_visible()
    answered(page)
    drag(page, screen_point(page, "a"), screen_point(page, "c"))
    expect(edge_list(page)).to_have_value("a b\nb c\nc a\na c\n")
    for key, text in [("z", "a b\nb c\nc a\n"), ("z", "a b\nb c\n"), ("y", "a b\nb c\nc a\n")]:
        page.keyboard.press(f"Control+{key}")
        expect(edge_list(page)).to_have_value(text)
    press(page, "Redo")
    expect(sidebar(page)).to_contain_text("3 vertices, 4 edges")

    go_to(page, "Walkthrough")
    page.wait_for_selector("[data-chapter=Problem]")
    for _ in range(player(page, "p.steps.length") - 1):
        press(page, "Next")
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    press(page, "Back")
    expect(page.locator(".tw-tally")).to_contain_text("of G's 4 edges")


def test_edits_faster_than_the_server_are_all_kept(visit, address):
    page = visit(address, READY)
    press(page, "Clear")
    for i in range(12):
        page.mouse.click(400 + 50 * i, 200 + 150 * (i % 3))
        if i % 5 == 4:
            expect(sidebar(page)).to_contain_text(
                re.compile(r"(?<!\d)[1-9]\d* vert")
            )  # so that answers and edits cross
    answered(page)
    expect(sidebar(page)).to_contain_text("12 vertices, 0 edges")
    assert [round(x) for x in screen_point(page, "l")] == pytest.approx([950, 500], abs=1)


def test_move_rename_reverse_delete_and_lay_out(visit, address):
    page = visit(address, READY)
    choose(page, "Sample graph", "The smallest block")
    expect(sidebar(page)).to_contain_text("4 vertices")
    drag(page, screen_point(page, "c"), (900, 180))
    answered(page)
    assert max(abs(a - b) for a, b in zip(screen_point(page, "c"), (900, 180), strict=True)) < 2

    page.mouse.dblclick(*screen_point(page, "d"))
    page.keyboard.type("<b>x")
    page.keyboard.press("Enter")
    click_edge(page, "a", "c")
    page.keyboard.press("r")
    click_edge(page, "a", "b")
    press(page, "Delete")
    answered(page)
    assert drawn_edges(page) == [("c", "a"), ("b", "a"), ("b", "<b>x"), ("c", "b"), ("<b>x", "a")]
    click_vertex(page, "b")
    page.keyboard.press("Delete")
    expect(sidebar(page)).to_contain_text("3 vertices, 2 edges")

    answered(page)
    before, layout = player(page, "[p.stage.board.positions, p.stage.board.graphId]")
    press(page, "Auto layout")
    page.wait_for_function(
        "id => document.querySelector('.tw-player').player.stage.board.graphId !== id", arg=layout
    )
    assert player(page, "p.stage.board.positions") != before
    press(page, "Undo")
    answered(page)
    assert player(page, "p.stage.board.positions") == before


def test_typing_edges_keeps_the_layout_and_a_mistake_keeps_the_graph(visit, address):
    page = visit(address, READY)
    before = screen_point(page, "g")
    edge_list(page).fill(edge_list(page).input_value() + "f -> new -> g")
    page.keyboard.press("Control+Enter")
    expect(sidebar(page)).to_contain_text("13 vertices, 32 edges")
    answered(page)
    assert drawn_edges(page)[-2:] == [("f", "new"), ("new", "g")]
    assert screen_point(page, "g") == before

    edge_list(page).fill("a -> b\nb ->")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("alert")).to_contain_text("Line 2")
    assert len(drawn_edges(page)) == 32


def test_lines_follow_vertices_that_are_restyled_and_moved_at_once(visit, address):
    page = visit(address, READY)
    lines = page.evaluate("""() => {
        const { sheet, drawing } = document.querySelector(".tw-editor").player.view;
        const before = sheet.network.body.edges;
        const vertices = drawing.vertices.map((v) => ({ ...v, x: v.x + 50, options: { ...v.options, label: "?" } }));
        sheet.take({ ...drawing, vertices });
        return Object.values(sheet.network.body.edges).map((edge) => ({
            isReused: edge === before[edge.id],
            gaps: [edge.from, edge.to].map(({ x }, t) => Math.round(edge.edgeType.getPoint(t).x - x)),
        }));
    }""")
    assert lines == [{"isReused": True, "gaps": [0, 0]}] * 30
