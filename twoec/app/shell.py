"""What every screen shares: the navigation and the sidebar."""

import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from twoec.app.navigation import PAGES, page_link
from twoec.app.shared.browser import address, canvas, storage
from twoec.app.shared.server import room
from twoec.app.shared.sidebar import keeping, sources, window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import Version
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.choice import Choice, OneOf, declared_in
from twoec.app.shared.widgets.text import errors_shown, literal
from twoec.app.shared.work import turns
from twoec.warmup import compile_in_the_background

_HERE = Path(__file__).parent
_run = threading.local()


def run() -> None:
    """Show the navigation, and run the page that it points to."""
    st.set_page_config("twoec", (_HERE / "icon.svg").read_text(), "wide", initial_sidebar_state="collapsed")
    st.html(_HERE / "app.css")
    chosen = st.navigation([page_link(name) for name in PAGES], position="top")
    compile_in_the_background()
    st.session_state["page shown"] = chosen.url_path
    _run.in_shell = True
    try:
        with turns.SCHEDULER.page():
            chosen.run()
    finally:
        _run.in_shell = False


class Section(NamedTuple):
    """One screen of a page."""

    title: str
    show: Callable[[Workspace], None]
    choices: type
    """The class that declares its choices."""
    draws_graph: bool = True
    """Whether it always draws the visitor's graph. The sidebar then offers to draw only a part of a large one."""
    example: Callable[[], Version | None] = lambda: None
    """Gives the graph that the screen shows in place of the visitor's, if there is one."""
    heading: Callable[[], None] = lambda: None
    """Is drawn even while the graph is still being read, or if it cannot be."""


def is_running() -> bool:
    """Whether this thread is within `run`. A fragment that runs by itself is not."""
    return getattr(_run, "in_shell", False)


def page(*sections: Section) -> None:
    """Show the section that the visitor has chosen."""
    if not is_running():  # on a fresh server, Streamlit answers a link to a page without running app.py
        run()
        return
    if not room.admit():
        return
    by_title = {section.title: section for section in sections}

    class Page:
        section = OneOf("Section", by_title, per=lambda: sections[0].title)

    def choices() -> Iterator[Choice[Any]]:
        """A link is applied to these one by one, so the section is settled before its own choices are listed."""
        yield Page.section
        yield from declared_in(by_title[Page.section.value].choices)
        yield from declared_in(window.Window)

    scripts = st.container(key="scripts")
    with scripts:
        canvas.load_scripts()
        if not address.arrive(choices()):
            return
    me, section = visitor.current(), by_title[Page.section.value]
    if len(sections) > 1:
        with st.container(key="sections"):
            Page.section.buttons()
    with st.container(key="link_error"):
        storage.show_error()
    top_bar = st.container(key="top_bar")
    section.heading()
    shown_instead = section.example()
    keeping_place, mistake = sources.show(me, shown_instead)
    with top_bar:
        shown = shown_instead or me.document.current
        canvas.mount("graphName", "graph_name", {"title": shown.title, "size": shown.size})
    with errors_shown():
        # However many of these steps show progress, they make one element, so the page below keeps its place.
        with (steps := st.empty()).container():
            me.finish_opening()
            me.space.prepare()
            storage.pack(me)
        steps.empty()  # Streamlit would leave their last progress bar on the page until this run ends
        with scripts:
            storage.keep(me)
        if mistake:
            st.error(literal(mistake))
        else:
            if section.draws_graph:
                window.choose(me.space)
            section.show(me.space)
    with keeping_place:
        if shown_instead:
            keeping.offer_to_adopt(me, shown_instead)
        else:
            keeping.show(me)
    with scripts:
        address.publish(choices())
