"""Questions about a pair of vertices, a failure or an edge, each answered with a witness."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from twoec.app.inspection.failure_pictures import parts_step
from twoec.app.shared.browser import canvas
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect
from twoec.app.shared.widgets.choice import Choice, Number, OneOf, whole_number
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import Pending
from twoec.app.shared.work import solving
from twoec.checking.witnesses.graphs import failure_step, k_pair_step, pair_step, vertex_pair_step
from twoec.checking.witnesses.subgraphs import why_step
from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.errors import GraphError
from twoec.graph.naming import typed_vertex, vertex_titles, vertex_to_type
from twoec.solvers.solution import Settings

_RESERVE, _MOST_PATHS = 172, 99
_PAIR_STEPS = {"edge": pair_step, "vertex": vertex_pair_step}


def _pair(text: str) -> list[int]:
    last = visitor.current().space.graph.n - 1
    return list(dict.fromkeys(whole_number(each, 0, last) for each in text.split(",")[:2]))


class Questions:
    question = OneOf("Question", lambda: QUESTIONS)
    problem, vertex, edge = Common.problem, Common.vertex, Common.edge
    weight, each_scc = Common.weight, Common.each_scc
    solver = OneOf(
        "Solver",
        common.solver_names,
        lambda: "ist-b" if "ist-b" in common.solver_names() else common.solver_names()[0],
        common.title_of,
        per=common.current_problem,
    )
    pair = Choice[list[int]]("The two vertices", list, _pair, of_graph=True)
    disjoint = OneOf("The paths share", _PAIR_STEPS, title=lambda what: f"no {what}")
    paths = Number("Paths each way", 2, low=2, high=_MOST_PATHS)


def show(space: Workspace) -> None:
    ask = QUESTIONS[Questions.question.buttons(width="stretch")]
    connect.require_vertices(space)
    ask(space)


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center")


def _vertex_boxes(space: Workspace, boxes: dict[str, str], shown: list[int]) -> list[str]:
    """Boxes that mirror the clicks, for a vertex that is hard to hit or is not drawn. Returns the texts in them."""
    texts, width = [], 150 if vertex_titles(space.graph) is None else 280
    for (word, name), v in zip_longest(boxes.items(), shown):
        st.markdown(word, width="content")
        text = "" if v is None else vertex_to_type(space.graph, v)
        # A new key refills a box, but takes its focus and what is being typed. So only a click gives one.
        key = f"{name} {space.layout_id} {space.last_click}"
        texts.append(
            st.text_input(
                name, text, key=key, placeholder="type or click", label_visibility="collapsed", width=width
            )
        )
    return [text for text in texts if text]


def _two_vertices(space: Workspace) -> None:
    def pick(vertex: int, panel: int) -> None:
        first = Questions.pair.value if len(Questions.pair.value) == 1 else []
        Questions.pair.set(None if first == [vertex] else [*first, vertex])

    with _row():
        typed = _vertex_boxes(space, {"Between": "One vertex", "and": "The other"}, Questions.pair.value)
        st.markdown("by paths that share", width="content")
        disjoint, k = Questions.disjoint.buttons(), 2
        if disjoint == "edge":
            k = Questions.paths.box(label_visibility="collapsed", width=122)
            st.markdown("each way", width="content")
    build = _PAIR_STEPS[disjoint] if k == 2 else partial(k_pair_step, k=k)
    pair = list(dict.fromkeys(typed_vertex(space.graph, text) for text in typed))
    Questions.pair.set(pair or None)
    canvas.picture(
        space, "questions", (disjoint, k, *pair), partial(build, pair=pair), _RESERVE, on_vertex=pick
    )


def _choose_edge(space: Workspace, row: DeltaGenerator) -> int | None:
    """The edge that was clicked, or that is typed in two boxes."""
    arcs, edge = space.graph.arcs, Questions.edge.value
    ends = [] if edge is None else [int(arcs.tail[edge]), int(arcs.head[edge])]
    # In a container of their own, the two boxes go on to the next line together.
    with row, st.container(horizontal=True, vertical_alignment="center", width="content"):
        typed = _vertex_boxes(space, {"Edge from": "Tail", "to": "Head"}, ends)
    chosen = [typed_vertex(space.graph, text) for text in typed]
    if len(chosen) < len(ends):
        st.info("Type both ends of the edge.")
        raise Pending
    if len(chosen) == 2 and chosen != ends:
        if not (matches := (arcs.tail == chosen[0]) & (arcs.head == chosen[1])).any():
            raise GraphError(f"The graph has no edge {typed[0]} → {typed[1]}. Check its direction.")
        Questions.edge.set(edge := int(matches.argmax()))
    return edge  # type: ignore[no-any-return]


def _edge_failure(space: Workspace) -> None:
    edge = _choose_edge(space, _row())
    build = partial(failure_step, edge=edge)
    canvas.picture(space, "questions", ("edge", edge), build, _RESERVE, on_edge=Questions.edge.pick)


def _vertex_failure(space: Workspace) -> None:
    vertex = Questions.vertex.value
    with _row():
        typed = _vertex_boxes(space, {"Without": "The vertex"}, [] if vertex is None else [vertex])
    Questions.vertex.set(vertex := typed_vertex(space.graph, typed[0]) if typed else None)

    def build(studio: Studio) -> Step:
        if vertex is not None:
            return parts_step(studio, vertex, is_vertex=True)
        caption = say("See the parts that are left when it fails. Weak points ranks them all.")
        return Step(
            say("Click a vertex"), caption, [blocks_panel(studio)], legend={"bridge": "strong bridge"}
        )

    canvas.picture(space, "questions", ("vertex", vertex), build, _RESERVE, on_vertex=Questions.vertex.pick)


def _why_this_edge(space: Workspace) -> None:
    connect.require_connected(space, each_scc=True)
    with (row := _row()):
        common.choose_problem()
        solver = common.offered()[Questions.solver.menu(label_visibility="collapsed", width=190)]
        common.choose_weight(label_visibility="collapsed")
    edge = _choose_edge(space, row)
    for solution in solving.solutions(space, [solver], Settings(request=common.current_request())):
        build = partial(why_step, solution=solution, edge=edge)
        canvas.picture(
            space, "questions", (solution, edge), build, _RESERVE + 10, on_edge=Questions.edge.pick
        )


QUESTIONS: dict[str, Callable[[Workspace], None]] = {
    "Two vertices": _two_vertices,
    "Edge failure": _edge_failure,
    "Vertex failure": _vertex_failure,
    "Why this edge": _why_this_edge,
}
