"""What a user does, with real mouse and key events."""

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from twoec.bench.browser import screen_point

expect.set_options(timeout=45_000)


def settle(page):
    """Wait until the server has nothing more to say."""
    page.wait_for_timeout(150)
    page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning]")
    page.wait_for_timeout(100)


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    settle(page)


def upload(page, name, content):
    data = content.encode() if isinstance(content, str) else content
    field = sidebar(page).locator("input[type=file]")
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})
    page.wait_for_timeout(300)
    settle(page)


def choose(page, label, option):
    box, item = page.get_by_role("combobox", name=label), page.get_by_role("option", name=option, exact=True)
    # A list closes when the page scrolls or shifts beneath it, and a user would just open it again.
    for patience in (3000, 3000, 30_000):
        try:
            if not item.is_visible():
                box.scroll_into_view_if_needed()
                box.click()
            item.click(timeout=patience)
        except PlaywrightTimeout:
            continue
        return settle(page)
    raise AssertionError(f"{label} offers no {option}")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def click_vertex(page, label, panel=0):
    page.mouse.click(*screen_point(page, label, panel=panel))


def click_edge(page, tail, head, panel=0):
    page.mouse.click(*screen_point(page, edge=(tail, head), panel=panel))


def sidebar(page):
    return page.get_by_test_id("stSidebar")


def player(page, expression):
    """Evaluate an expression in `p`, the player."""
    return page.evaluate(
        f"() => {{ const p = document.querySelector('.tw-player').player; return {expression}; }}"
    )


def drawn_edges(page):
    pairs = player(
        page,
        "p.stage.panels[0].picture.edges.filter((e) => e.origin >= 0)"
        ".map((e) => [e.from, e.to].map((v) => p.stage.nameOf(v)))",
    )
    return [tuple(pair) for pair in pairs]


def switch(page, name):
    page.get_by_role("radio", name=name, exact=True).click()
    settle(page)
