"""The Compare page: several solvers on the current graph."""

import streamlit as st

from twoec.explain.comparison import comparison_rows
from twoec.ui import canvas, connect, solving, window, workspace
from twoec.walkthrough.comparison import side_by_side


def show() -> None:
    space = workspace.current()
    window.choose(space)
    if not connect.ready(space):
        return
    solutions = solving.solutions(space, ["ist-b-original", "ist-b"], solving.Settings())
    if solutions:
        deck = space.deck("compare", tuple(solutions), lambda studio: side_by_side(studio, solutions))
        canvas.show(space, deck, "compare", reserve=240)
        st.dataframe(
            [
                row._asdict()
                for row in space.memo("rows", tuple(solutions), lambda: comparison_rows(solutions))
            ]
        )
