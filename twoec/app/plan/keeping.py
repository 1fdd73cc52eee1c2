"""What to keep: the least network that keeps the chosen places as well connected as they are."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from twoec.app.plan import pictures
from twoec.app.shared.browser import canvas
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, downloads, picking
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import errors_shown, literal
from twoec.app.shared.work import solving
from twoec.checking.witnesses.weakening import weakening
from twoec.graph.changes import without_isolated
from twoec.problems.registry import PROBLEMS, exact_solver, match_solver
from twoec.solvers.request import Request, yes_no_columns
from twoec.solvers.solution import Solution

_MOST_EDGES_TO_PROVE = 100_000
_WORDS = {key: problem.plan for key, problem in PROBLEMS.items() if problem.plan}
_PROMISES = sorted(_WORDS, key=lambda key: not _WORDS[key].is_default)
_SEARCHES = {
    key: [
        replace(match_solver(key), title="The quick search"),
        replace(exact_solver(key), title="The full search"),
    ]
    for key in _PROMISES
}
_PLACE, _KEEP, _WHY = "Place", "Must stay", "Why?"
_HINTS = {
    _PLACE: "Optional: click the places that matter",
    _KEEP: "Click the {edge}s that must stay",
    _WHY: "Click any {edge} to see why it is kept or not",
}


def _keep_columns() -> list[str]:
    graph = (space := visitor.current().space).graph
    names = space.memo("yes or no", None, lambda: yes_no_columns(graph))
    return [
        "",
        *(name for name in names if isinstance(name, str) and name and graph.edge_columns[name].count()),
    ]


class Plan:
    weight = Common.weight
    promise = OneOf("Promise", _PROMISES, title=lambda key: _WORDS[key].title, field="problem")
    places = picking.Places("Places that matter")
    keep = picking.Edges("Must stay")
    keep_column = OneOf(
        "Must stay, by column", _keep_columns, title=lambda name: name or "none", field="keep_column"
    )
    click = OneOf("Picking on the map means", _HINTS)
    edge = Common.edge


@dataclass
class _Drawn:
    solution: Solution | None


def show() -> None:
    me = visitor.current()
    space = me.space
    if not space.graph.n or space.studio.structure.has_no_cycle:
        connect.ready(space)
        return
    # The usual column goes into the request, so that a link or a saved graph has it like any other choice.
    if me.request.weight is None and (usual := common.usual_weight()):
        me.ask(weight=usual)
        st.rerun()
    window.choose(space)
    side, main = st.columns([1, 2.7], gap="medium")
    with side.container(key="plan_choices"):
        _choose(space)
    # The sentence always has its line, and all that comes and goes is at the side, so the map never moves.
    sentence = main.container(key="plan_sentence", horizontal=True, vertical_alignment="center", wrap=False)
    request, places, keep = None, Plan.places.value, Plan.keep.value
    with side, errors_shown():
        request, keep = _checked(space)
    has_plan = request is not None and len(places) != 1
    # The map is drawn before the search, with the plan that it last had, so that a click shows at once.
    drawn = space.memo("drawn plan", has_plan, lambda: _Drawn(None))
    with main:
        _map(space, places, keep, drawn.solution)
    with side:
        solution = _best(space, request) if request and has_plan else None
    if solution and solution is not drawn.solution:
        drawn.solution = solution
        st.rerun()
    words = (
        "Looking for a plan…"
        if has_plan
        else "Choose a second place."
        if request
        else "There is no plan yet."
    )
    with side:
        words = _headline(space, solution, Plan.weight.value) if solution else words
    with sentence:
        st.subheader(literal(words), anchor=False, width="stretch")
        _download(space, solution)
    if solution:
        with side:
            _weak_points(space, solution, places)


def _choose(space: Workspace) -> None:
    has_keep_columns = len(_keep_columns()) > 1
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        common.choose_weight(width="stretch")
        if has_keep_columns:
            Plan.keep_column.menu()
    edge = pictures.nouns(space.studio, ())[0]
    Plan.promise.radio(captions=[_WORDS[key].caption.format(edge=edge) for key in _PROMISES])
    Plan.places.box(space, placeholder="Everywhere. Click or search to choose")
    Plan.keep.box(space, placeholder=f"Search for {edge}s to keep")
    Plan.click.buttons(label_visibility="visible", width="stretch")


def _checked(space: Workspace) -> tuple[Request, tuple[int, ...]]:
    """The request to solve, and all the edges that must stay. Raises GraphError if there can be no plan."""
    version, problem = visitor.current().document.current, PROBLEMS[Plan.promise.value]
    # The menus leave out a column that the graph no longer has.
    request = pictures.request_for(version, space.studio.structure)._replace(
        weight=Plan.weight.value or None, keep_column=Plan.keep_column.value
    )
    task = space.work(
        "plan task", request, "Checking the choices", partial(request.task, space.graph, problem)
    )
    return request, () if task.keep is None else tuple(np.flatnonzero(task.keep).tolist())


def _best(space: Workspace, request: Request) -> Solution | None:
    """The lightest plan so far, with the best bound that either search has proved."""
    solvers = _SEARCHES[Plan.promise.value][: 2 if space.graph.m <= _MOST_EDGES_TO_PROVE else 1]
    found = solving.solutions(space, solvers, solving.DEFAULT_SETTINGS._replace(request=request))
    if not found:
        return None
    best = min(found, key=lambda each: each.weight)
    bound = min(best.weight, max(each.lower_bound for each in found))
    return space.memo("plan", (best, bound), lambda: replace(best, lower_bound=bound))


def _headline(space: Workspace, solution: Solution, column: str) -> str:
    in_metres = space.work("metres", column, "Measuring", partial(pictures.is_in_metres, space.graph, column))
    return pictures.headline(solution, column, in_metres)


def _map(space: Workspace, places: tuple[int, ...], keep: tuple[int, ...], solution: Solution | None) -> None:
    mode = Plan.click.value

    def on_edge(click: canvas.Click) -> None:
        if mode == _KEEP:
            Plan.keep.click(space.graph, click.number)
        else:
            common.toggle(Plan.edge, click.number)

    asked = Plan.edge.value if mode == _WHY else None
    shown = pictures.Shown(
        places,
        keep,
        solution,
        asked,
        _HINTS[mode].format(edge=pictures.nouns(space.studio, places)[0]),
        _WORDS[Plan.promise.value],
    )
    canvas.show(
        space,
        space.still("plan", shown, partial(pictures.plan_step, shown=shown)),
        "plan",
        112,
        on_vertex=(lambda click: Plan.places.toggle(click.number)) if mode == _PLACE else None,
        on_edge=None if mode == _PLACE else on_edge,
    )


def _weak_points(space: Workspace, solution: Solution, places: tuple[int, ...]) -> None:
    structure, (noun, whom) = space.studio.structure, pictures.nouns(space.studio, places)
    weak = space.work(
        "plan's weak points",
        solution,
        "Trying every closure",
        partial(weakening, structure, solution.kept, solution.task.terminals),
    )
    st.container(key="plan_weak_points").markdown(
        f"| What the plan gives up | Now | Plan |\n|:--|--:|--:|\n"
        f"| {noun.capitalize()}s | {space.graph.m:,} | {solution.size:,} |\n"
        f"| Weak {noun}s | {weak.strong_bridges_before:,} | {weak.strong_bridges_after:,} |\n"
        f"| Pairs the worst one cuts off | {weak.worst_pairs_before:,} | {weak.worst_pairs_after:,} |"
    )
    st.caption(f"Closing one weak {noun}, in one direction, leaves some pair of {whom} with no round trip.")


def _download(space: Workspace, solution: Solution | None) -> None:
    menu = st.popover(
        "Download",
        icon=":material/download:",
        type="primary",
        disabled=not solution,
        key="plan file",
        on_change="rerun",
    )
    if solution and menu.open:
        with menu:
            st.caption("The edges to keep, with your own columns.")
            downloads.graph_file(
                "The plan",
                lambda: without_isolated(space.to_save().subgraph(solution.kept)),
                "plan",
                "plan",
                "csv",
                solution,
            )
