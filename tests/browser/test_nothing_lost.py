"""What the user typed, drew or sorted stays."""

from playwright.sync_api import expect

from tests.browser.actions import READY, answered, click_edge, drawn_edges, press, rerun, sidebar, upload
from tests.browser.test_editor import edge_list
from tests.browser.test_inspect import choose_row
from twoec.graph import generators


def type_edges(page, text):
    with rerun(page):
        edge_list(page).fill(text)
        page.keyboard.press("Control+Enter")
    answered(page)


def test_refused_text_outlives_a_canvas_edit_and_both_count_once_it_is_mended(visit, address):
    page = visit(address, READY)
    edges = drawn_edges(page)
    text = "".join(f"{u} {v}\n" for u, v in edges)
    expect(edge_list(page)).to_have_value(text)
    type_edges(page, text + "a -> new\nnew ->")
    expect(page.get_by_role("alert")).to_contain_text("has no target")
    click_edge(page, "h", "l")
    press(page, "Delete")
    expect(sidebar(page)).to_contain_text("29 edges")
    expect(edge_list(page)).to_have_value(text + "a -> new\nnew ->")
    type_edges(page, text + "a -> new\nnew -> b")
    expect(sidebar(page)).to_contain_text("13 vertices, 31 edges")
    answered(page)
    assert drawn_edges(page) == [*(edge for edge in edges if edge != ("h", "l")), ("a", "new"), ("new", "b")]


def test_drawings_keep_their_own_titles_and_places_among_the_recent_graphs(visit, address, chromium):
    with chromium.new_context() as context:
        page = visit(address, READY, within=context)
        title, recent = (
            sidebar(page).locator("strong").first,
            page.locator(".tw-recent div button:has(small)"),
        )
        type_edges(page, "x y\ny x")
        type_edges(page, "p q\nq r\nr p")
        expect(title).to_have_text("My drawing 2")
        upload(page, "file.txt", "m n\nn m\n")
        expect(title).to_have_text("file.txt")
        answered(page)
        press(page, "Undo")
        expect(title).to_have_text("My drawing 2")
        expect(recent).to_contain_text(["My drawing 2", "file.txt", "My drawing2 vertices"])
        for number in range(12):
            upload(page, f"{number}.txt", f"a v{number}\n")
            expect(recent.first).to_contain_text(f"{number}.txt")
        expect(recent).to_have_count(14)
        expect(recent.last).to_contain_text("My drawing2 vertices")


def test_a_sorted_table_of_a_large_graph_stays_sorted_when_a_row_is_chosen(visit, address):
    page, graph = visit(f"{address}/inspection"), generators.road(500, 1)
    rows = "".join(f"{u},{v},Street {e * 7919 % 10007:05}\n" for e, (u, v) in enumerate(graph.edges))
    upload(page, "town.csv", "source,target,name\n" + rows)
    grid = page.get_by_test_id("stDataFrame").last
    # The columns "from" and "to" name streets too, so only the first such cell of a row is its own street.
    names = grid.locator("xpath=.//tbody/tr/td[contains(., 'Street')][1]")
    expect(names.first).to_be_attached()
    unsorted = names.all_text_contents()
    grid.click(position={"x": 250, "y": 17})
    expect(names.first).not_to_have_text(unsorted[0])
    ordered = names.all_text_contents()
    assert ordered == sorted(ordered) != unsorted
    choose_row(page, 1)
    expect(page.locator(".tw-caption")).to_contain_text("falls into")
    assert names.all_text_contents() == ordered
