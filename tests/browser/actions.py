"""What a user does, with real mouse and key events."""

from contextlib import contextmanager, suppress

from playwright.sync_api import TimeoutError, expect

from twoec.bench.browser import screen_point

expect.set_options(timeout=45_000)


IDLE = "[data-testid=stApp][data-test-script-state=notRunning]"
READY = "body[data-unconfirmed='0'] .tw-editor[data-settled=true]"
"""The editor, once the server has answered every edit, from the canvas or the edge list."""


def settle(page, after=None):
    """Wait until a run of the page, other than `after`, has ended and no other has begun."""
    page.wait_for_function(
        "([idle, after]) => document.querySelector(idle) && (document.body.dataset.run ?? after) !== after",
        arg=[IDLE, after],
    )


def answered(page):
    page.wait_for_selector(READY)
    settle(page)


@contextmanager
def rerun(page):
    """For an action that the server answers: waits for that answer."""
    settle(page)
    before = page.evaluate("document.body.dataset.run")
    yield
    settle(page, before)


def go_to(page, name):
    with rerun(page):
        page.get_by_role("link", name=name, exact=True).click()


def upload(page, name, content):
    data = content.encode() if isinstance(content, str) else content
    field = sidebar(page).locator("input[type=file]")
    with rerun(page):
        field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": data})


def choose(page, label, option):
    """Streamlit closes a menu whenever the page shifts, as when an expander opens, so this may type again."""
    box, item = page.get_by_role("combobox", name=label), page.get_by_role("option", name=option, exact=True)
    with rerun(page):
        for _ in range(10):
            box.scroll_into_view_if_needed()
            box.fill("")
            box.press_sequentially(option)
            box.press("ArrowDown")
            with suppress(TimeoutError):
                return item.dispatch_event("click", timeout=4000)
        raise AssertionError(f"The menu {label} does not offer {option}.")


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
        "(({ ids, tail, head, origin }) => tail.flatMap((u, e) => origin[e] < 0 ? [] : "
        "[[u, head[e]].map((place) => p.deck.names[ids[place]])]))(p.stage.panels[0].scene.picture)",
    )
    return [tuple(pair) for pair in pairs]


def switch(page, name):
    with rerun(page):
        page.get_by_role("radio", name=name, exact=True).click()


def open_popover(page, name):
    with rerun(page):
        sidebar(page).get_by_role("button", name=name).first.click()
