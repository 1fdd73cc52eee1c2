"""The pages, and going from one to another."""

import streamlit as st

from twoec.home import HOME

PAGES = {
    "graph": "Graph",
    "walkthrough": "Walkthrough",
    "compare": "Compare",
    "inspection": "Inspect",
    "plan": "Plan",
    "debug": "Debug",
}


def page_link(name: str) -> st.Page:  # type: ignore[valid-type]
    return st.Page(HOME / "pages" / f"{name}.py", title=PAGES[name], default=name == "graph")


def go_to(name: str, section: str = "", **parameters: str) -> None:
    """Show a section of a page, by default the first, with these of its choices set as a link would set them."""
    st.session_state.given_choices = {"section": section, **parameters}
    st.switch_page(page_link(name))
