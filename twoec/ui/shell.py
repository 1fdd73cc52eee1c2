"""What every screen shares: the navigation, the sidebar, and the wait for numba."""

import threading
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from twoec.answers.overview import bare_deck
from twoec.home import HOME
from twoec.ui import address, canvas, keeping, sidebar, workspace
from twoec.ui.text import errors_shown
from twoec.warmup import background_warmup

PAGES = {
    "graph": "Graph",
    "walkthrough": "Walkthrough",
    "compare": "Compare",
    "explore": "Explore",
    "hunt": "Hunt",
    "benchmarks": "Benchmarks",
}

_HERE = Path(__file__).parent
_run = threading.local()


def page_link(name: str) -> st.Page:  # type: ignore[valid-type]
    return st.Page(HOME / "pages" / f"{name}.py", title=PAGES[name], default=name == "graph")


def run() -> None:
    warmup = background_warmup()
    st.set_page_config("twoec", (_HERE / "icon.svg").read_text(), "wide", initial_sidebar_state=270)
    st.html(_HERE / "app.css")
    chosen = st.navigation([page_link(name) for name in PAGES], position="top")
    name = chosen.url_path or "graph"
    address.open_link(name)
    keeping_place = sidebar.show()
    scripts = st.container(key="scripts")
    with scripts:
        canvas.load_scripts()
        if "link_waiting" in st.session_state:
            address.publish(name)
            return
    with st.container(key="link_error"):
        address.show_error()
    if warmup.ready["screens"].wait(0 if warmup.must_compile else 10):
        _run.in_shell = True
        try:
            chosen.run()
        finally:
            _run.in_shell = False
    else:
        _while_compiling()
    with keeping_place:
        keeping.show(workspace.current())
    with scripts:
        address.publish(name)


def page(show: Callable[[], None]) -> None:
    """Show a screen. On a fresh server, Streamlit answers a link to a page without running app.py."""
    if not getattr(_run, "in_shell", False):
        run()
        return
    with errors_shown():
        show()


def _while_compiling() -> None:
    st.info(
        "Compiling the algorithms for this computer. That takes some seconds and happens only once; "
        "the page carries on by itself.",
        icon=":material/hourglass_top:",
    )
    space = workspace.current()
    if space.is_drawn_whole:
        canvas.show(space, space.deck("bare", None, bare_deck), "waiting", reserve=170)
    _rerun_once_compiled()


@st.fragment(run_every=0.5)
def _rerun_once_compiled() -> None:
    if background_warmup().ready["screens"].is_set():
        st.rerun()
