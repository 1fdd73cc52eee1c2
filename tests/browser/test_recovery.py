"""Nothing is lost when the server, the connection or the tab goes."""

from playwright.sync_api import expect

from tests.browser.actions import (
    READY,
    choose,
    click_edge,
    drawn_edges,
    go_to,
    player,
    press,
    rerun,
    settle,
    sidebar,
    upload,
)
from tests.browser.servers import server
from twoec.bench.browser import drag, free_port, screen_point
from twoec.formats import graph_bytes
from twoec.graph import generators

EDGES = [("x", "y"), ("y", "z"), ("z", "x"), ("y", "x")]
# Lets a test cut the connection, and refuse new ones, without ending the session.
UNPLUGGABLE = """(() => {
    const Socket = WebSocket, open = [];
    window.WebSocket = class extends Socket {
        constructor(...given) { super(...given); open.push(this); if (window.unplugged) this.close(); }
    };
    window.unplug = () => { window.unplugged = true; for (const socket of open) socket.close(); };
})()"""


def draw(page):
    """Returns the layout."""
    with rerun(page):
        page.get_by_role("textbox", name="Edge list").fill("\n".join(map(" ".join, EDGES)))
        page.keyboard.press("Control+Enter")
    expect(sidebar(page)).to_contain_text("3 vertices, 4 edges")
    choose(page, "Start vertex", "z")
    with rerun(page):
        drag(page, screen_point(page, "y"), (420, 180))
    return layout(page)


def layout(page):
    return player(page, "p.deck.placement.positions")


def connection(page, is_up):
    page.wait_for_selector(
        f"[data-testid=stApp]{'' if is_up else ':not('}[data-test-connection-state=CONNECTED]{'' if is_up else ')'}"
    )


def test_after_a_restart_the_graph_layout_start_page_and_step_come_back(visit):
    port = free_port()
    with server(port=port) as url:
        page = visit(url, READY, color_scheme="light")
        before = draw(page)
        go_to(page, "Walkthrough")
        press(page, "Phase 1")
        deck, key = player(page, "[p.deck.id, p.step.key]")
    connection(page, False)
    with server(port=port):
        connection(page, True)
        page.wait_for_function(
            "id => (document.querySelector('.tw-player[data-key]')?.player.deck.id ?? id) !== id", arg=deck
        )
        expect(page.locator(".tw-player")).to_have_attribute("data-key", key)
        assert (drawn_edges(page), layout(page)) == (EDGES, before)
        expect(page.get_by_role("combobox", name="Start vertex")).to_have_value("z")
        go_to(page, "Graph")
        expect(page.get_by_role("textbox", name="Edge list")).to_have_value("x y\ny z\nz x\ny x\n")


def test_a_graph_too_large_for_the_address_outlives_a_restart(visit):
    port, graph = free_port(), generators.uniform(2500, 1)
    with server(port=port) as url:
        page = visit(url, READY, color_scheme="light")
        upload(page, "large.txt", graph_bytes(graph, "edgelist"))
        page.wait_for_url("**g=tab.*")
    connection(page, False)
    with server(port=port):
        connection(page, True)
        page.get_by_role("link", name="Debug", exact=True).click()
        expect(page.locator(".tw-title")).to_have_text("Check a subgraph")
        expect(sidebar(page).locator("strong").first).to_have_text("large.txt")
        assert drawn_edges(page) == graph.edges


def test_an_edit_made_without_a_connection_arrives_later(visit, address):
    page = visit(address, READY, script=UNPLUGGABLE, color_scheme="light")
    draw(page)
    points = screen_point(page, "x"), screen_point(page, "z")
    page.evaluate("unplug()")
    connection(page, False)
    drag(page, *points)
    page.evaluate("window.unplugged = false")
    expect(page.get_by_role("textbox", name="Edge list")).to_have_value("x y\ny z\nz x\ny x\nx z\n")
    assert drawn_edges(page) == [*EDGES, ("x", "z")]


def test_an_edit_is_recoloured_first_and_reaches_the_page_even_if_the_connection_breaks_then(visit, address):
    page = visit(address, READY, script=UNPLUGGABLE, color_scheme="light")
    draw(page)
    bridges = "p.view.drawing.edges.filter(({ options }) => options.color.color === p.stage.theme.red).length"
    assert player(page, bridges) == 3
    player(
        page,
        "new MutationObserver(() => p.root.dataset.recoloured === 'true' && !('unplugged' in window) && unplug())"
        ".observe(p.root, { attributeFilter: ['data-recoloured'] })",
    )
    drag(page, screen_point(page, "x"), screen_point(page, "z"))
    connection(page, False)
    assert player(page, f"[{bridges}, p.root.dataset.settled]") == [2, "false"]
    page.evaluate("window.unplugged = false")
    expect(page.get_by_text("Strong bridges: 2")).to_be_visible()
    page.wait_for_selector(READY)


def test_recent_graphs_outlive_their_tabs_and_can_be_forgotten(visit, address, chromium):
    with chromium.new_context() as context:
        one, two = (visit(address, READY, within=context) for _ in range(2))
        before = draw(one)
        upload(two, "other.txt", "p q\nq p\n")
        choose(two, "Sample graph", "The smallest block")
        expect(sidebar(two)).to_contain_text("Recent graphs (2)")
        one.close()

        page = visit(address, READY, within=context)
        sidebar(page).get_by_text("Recent graphs (2)").click()
        page.locator(".tw-recent button", has_text="3 vertices").click()
        expect(page.get_by_role("combobox", name="Start vertex")).to_have_value("z")
        settle(page)
        assert (drawn_edges(page), layout(page)) == (EDGES, before)
        press(page, "Forget other.txt")
        expect(sidebar(page)).to_contain_text("Recent graphs (1)")
        press(page, "Forget all")
        expect(sidebar(page)).to_contain_text("Recent graphs (0)")
        press(page, "Bring back 2")
        expect(sidebar(page)).to_contain_text("Recent graphs (2)")


def test_a_link_carries_a_challenge_and_the_edge_clicked_on_compare(visit, address):
    page = visit(f"{address}/explore?question=Challenge", ".tw-tally progress")
    for edge in ("hl", "ae"):
        with rerun(page):
            click_edge(page, *edge)
    page.wait_for_url("**played=0%2C1%2C1&**")
    other = visit(page.url, ".tw-tally progress")
    expect(other.locator(".tw-panel-title")).to_have_text("Yours: 29 edges")
    press(other, "Undo")
    expect(other.locator(".tw-title")).to_have_text("Put a → e back")

    page = visit(f"{address}/compare", ".tw-stage[data-panels='3']")
    click_edge(page, "e", "i", panel=2)
    page.wait_for_url("**edge=**")
    expect(visit(page.url).locator(".tw-caption")).to_contain_text("Hybrid-B has it from")
