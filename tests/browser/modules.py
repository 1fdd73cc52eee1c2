"""The player's modules as they are written, for tests that call their functions."""

from twoec.drawing.render.assets import PLAYER

_ORIGIN = "http://player.test/"


def load_modules(page, *paths):
    """Their exports become the properties of the page's `modules`. No request leaves the browser."""
    page.route(
        f"{_ORIGIN}**", lambda route: route.fulfill(path=PLAYER / route.request.url.removeprefix(_ORIGIN))
    )
    page.goto(f"{_ORIGIN}mount.js")
    page.evaluate(
        "async (urls) => { window.modules = Object.assign({}, ...await Promise.all(urls.map((u) => import(u)))); }",
        [_ORIGIN + path for path in paths],
    )
