"""The Walkthrough page: IST-B on the current graph, step by step."""

import streamlit as st

from twoec.render.html import standalone_page
from twoec.scenes.studio import STEPPED
from twoec.ui import address, canvas, connect, shell, window, workspace
from twoec.walkthrough.ist import ist_walkthrough


def show() -> None:
    space = workspace.current()
    window.choose(space, STEPPED)
    if not connect.ready(space):
        return
    every = st.sidebar.toggle(
        "Show trivial auxiliary graphs",
        help="Otherwise they share one summary step.",
        key="every",
        persist_state="session",
    )
    with st.spinner("Running IST-B"):
        deck = space.deck(
            "walkthrough",
            every,
            lambda studio: ist_walkthrough(
                studio, space.graph.start, every, space.part and space.part.centre
            ),
        )
    canvas.show(space, deck, "walkthrough", reserve=74, choose_start=True)
    title = f"IST-B on {space.title}"
    st.sidebar.download_button(
        "Save this walkthrough",
        lambda: standalone_page(deck, title),
        "walkthrough.html",
        "text/html",
        help="One HTML file with the same controls. It needs no server and no network.",
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
    )


shell.page(show, {"every": address.widget("every", address.switch)})
