"""The choices that follow the user from page to page, and choosing solvers in the same way on each."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from twoec.app.shared.server.given import OWN_SOLVERS
from twoec.app.shared.state import visitor
from twoec.app.shared.widgets.choice import Number, OneOf, SomeOf, Switch
from twoec.graph import Digraph
from twoec.graph.earth import is_length
from twoec.problems.registry import PAPERS_PROBLEMS, PROBLEMS, SOLVERS
from twoec.solvers.algorithms import Solver
from twoec.solvers.request import Request, numeric_columns

MOST_EDGES_FOR_EXACT = 100_000
"""Past this, a page does not run Exact unasked."""
_MORE = "more problems"
_ID_OR_COORDINATE = re.compile(
    r"(.*[\W_])?((osm|object|edge|link|node|way|f|g)?id|x|y|lat|lon|lng|latitude|longitude)\d?"
    r"|u|v|key|index|from|to|source|target",
    re.IGNORECASE,
)


def weight_columns(graph: Digraph | None = None) -> list[str]:
    """The numeric columns of this graph or of the visitor's, without those that hold ids or coordinates."""
    names = numeric_columns(visitor.current().space.graph if graph is None else graph)
    return [
        name for name in names if isinstance(name, str) and name and not _ID_OR_COORDINATE.fullmatch(name)
    ]


def usual_weight(graph: Digraph | None = None) -> str | None:
    """The column that a planner most likely means: a length, or else a cost."""
    names = weight_columns(graph)
    likely = [*filter(is_length, names), *(name for name in names if name.lower() in ("cost", "weight"))]
    return next(iter(likely), None)


def weight_title(column: str) -> str:
    return column or "the number of edges"


class Common:
    problem = OneOf("Problem", PROBLEMS)
    weight = OneOf("Minimise", lambda: ["", *weight_columns()], title=weight_title, field="weight")
    each_scc = Switch("Solve each part", field="each_scc")
    # The vertex and the edge that the user is asking about, by their numbers.
    vertex = Number("Vertex", None, high=lambda: visitor.current().space.graph.n - 1, of_graph=True)
    edge = Number("Edge", None, high=lambda: visitor.current().space.graph.m - 1, of_graph=True)


def current_problem() -> str:
    return Common.problem.value


def choose_problem() -> str:
    """The paper's three problems are buttons. The others wait under More, and have a button while they are chosen."""
    chosen = PROBLEMS[current_problem()]
    shown = [key for key in PROBLEMS if key in PAPERS_PROBLEMS or key == chosen.key]
    about = "  \n".join(
        f"**{each.button}**: {each.title}, which keeps the {each.keeps}."
        for each in map(PROBLEMS.__getitem__, shown)
    )
    # In a narrow place the buttons go on to another line, so none is ever cut short.
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown("Keep", help=about, width="content")
        Common.problem.among(shown, title=lambda key: PROBLEMS[key].button).buttons(wrap=True)
        _more_problems()
        if chosen.caveat:
            st.markdown(
                f":small[:material/warning: {chosen.caveat}]", help=chosen.explanation, width="content"
            )
    return chosen.key


def _more_problems() -> None:
    def choose(key: str) -> None:
        Common.problem.set(key)
        st.session_state[_MORE] = False

    with (
        st.popover("More", type="tertiary", key=_MORE, on_change="rerun"),
        st.container(width=340, gap="xsmall"),
    ):
        for key, problem in PROBLEMS.items():
            if key not in PAPERS_PROBLEMS:
                st.button(f"{problem.button} ({key})", on_click=choose, args=(key,), width="stretch")
                st.caption(problem.explanation)


def choose_usual_weight() -> None:
    """Puts the usual weight into the request if the user has chosen none, so that a link or a file has it too."""
    if visitor.current().request.weight is None and (usual := usual_weight()):
        Common.weight.set(usual)
        st.rerun()


def choose_weight(**looks: Any) -> str:
    """The column to minimise, or "" to count edges. A graph that has no such column gets no menu."""
    return Common.weight.menu(**{"width": 190, **looks}) if weight_columns() else ""


def current_request() -> Request:
    return Request(weight=Common.weight.value or None, each_scc=Common.each_scc.value)


def offered() -> dict[str, Solver]:
    """Our solvers by name, and then those of whoever started the server."""
    return {**SOLVERS, **OWN_SOLVERS}


def title_of(name: str) -> str:
    return offered()[name].title


def solver_names() -> list[str]:
    """The names of the solvers for the current problem."""
    return [name for name, solver in offered().items() if solver.problem == current_problem()]


def solvers_choice(default: Callable[[], list[str]]) -> SomeOf:
    return SomeOf("Solvers", solver_names, default, title_of, per=current_problem)
