"""The Explore page: questions to the graph, each answered with a witness."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from twoec.answers.questions import failure_step, pair_step
from twoec.answers.verdicts import why_step
from twoec.ui import answer_check, canvas, challenge, choices, connect, solving, window, workspace
from twoec.ui.text import errors_shown
from twoec.ui.workspace import Workspace

_RESERVE = 172


def show() -> None:
    space = workspace.current()
    window.choose(space)
    question = st.segmented_control(
        "Question",
        list(QUESTIONS),
        default=next(iter(QUESTIONS)),
        required=True,
        label_visibility="collapsed",
        width="stretch",
        key="question",
        persist_state="session",
    )
    ask = QUESTIONS[str(question)]
    if (space.graph.n and ask in (_two_vertices, _edge_failure)) or connect.ready(space):
        ask(space)


def _typed_vertices(space: Workspace, boxes: dict[str, str], shown: list[int]) -> list[int] | None:
    """Two boxes that mirror the clicks, for a vertex that is hard to hit or is not drawn. None if unchanged."""
    graph = space.graph
    before = [graph.to_type(v) for v in shown] + [""] * (2 - len(shown))
    drafts = []
    for (word, name), text in zip(boxes.items(), before, strict=True):
        st.markdown(word, width="content")
        key = f"{name} {space.layout_id} {shown}"
        drafts.append(
            st.text_input(
                name, text, key=key, placeholder="type or click", label_visibility="collapsed", width=150
            )
        )
    if drafts != before:
        with errors_shown():
            return [graph.typed(text) for text in drafts if text]
    return None


def _two_vertices(space: Workspace) -> None:
    def pick(click: canvas.Click) -> None:
        first = space.pair if len(space.pair) == 1 else []
        space.pair = [] if first == [click.number] else [*first, click.number]

    with st.container(horizontal=True, vertical_alignment="center"):
        typed = _typed_vertices(space, {"Between": "One vertex", "and": "The other"}, space.pair)
    if typed is not None and (pair := list(dict.fromkeys(typed))) != space.pair:
        space.pair = pair
        st.rerun()
    deck = space.still("explore", ("pair", *space.pair), lambda studio: pair_step(studio, space.pair))
    canvas.show(space, deck, "explore", _RESERVE, on_vertex=pick)


def _choose_edge(space: Workspace) -> Callable[[canvas.Click], None]:
    """Shows the boxes for typing an edge, and returns what a click on one does."""
    arcs = space.graph.arcs
    ends = [] if space.edge is None else [int(arcs.tail[space.edge]), int(arcs.head[space.edge])]
    typed = _typed_vertices(space, {"Edge from": "Tail", "to": "Head"}, ends) or []
    if len(typed) == 2 and typed != ends:
        matches = (arcs.tail == typed[0]) & (arcs.head == typed[1])
        if matches.any():
            space.edge = int(matches.argmax())
            st.rerun()
        st.markdown(":red[The graph has no such edge.]")

    def pick(click: canvas.Click) -> None:
        space.edge = None if space.edge == click.number else click.number

    return pick


def _edge_failure(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        pick = _choose_edge(space)
    deck = space.still("explore", ("failure", space.edge), lambda studio: failure_step(studio, space.edge))
    canvas.show(space, deck, "explore", _RESERVE, on_edge=pick)


def _why_this_edge(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        problem = choices.problem()
        names = choices.of_problem(problem)
        name = st.selectbox(
            "Solver",
            names,
            names.index("ist-b") if problem == "B" else 0,
            choices.title_of,
            key=f"solver {problem}",
            label_visibility="collapsed",
            persist_state="session",
            width=190,
        )
        pick = _choose_edge(space)
    for solution in solving.solutions(space, [name], solving.DEFAULT_SETTINGS):
        build = partial(why_step, solution=solution, edge=space.edge)
        canvas.show(
            space,
            space.still("explore", (solution, space.edge), build),
            "explore",
            _RESERVE + 10,
            on_edge=pick,
        )


QUESTIONS: dict[str, Callable[[Workspace], None]] = {
    "Two vertices": _two_vertices,
    "Edge failure": _edge_failure,
    "Why this edge": _why_this_edge,
    "Check my answer": answer_check.show,
    "Challenge": challenge.show,
}
