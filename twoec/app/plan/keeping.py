"""What to keep: the least network that keeps the chosen places as well connected as they are."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from twoec.app.plan import pictures
from twoec.app.shared.browser import canvas
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, downloads, picking
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import errors_shown, literal, notice
from twoec.app.shared.work import solving
from twoec.checking.witnesses.weakening import weakening
from twoec.errors import GraphError
from twoec.graph import Digraph
from twoec.graph.changes import without_isolated
from twoec.graph.streets import one_for_each_street, opposites
from twoec.problems.registry import PROBLEMS, exact_solver, match_solver
from twoec.solvers.request import Request, yes_no_columns
from twoec.solvers.solution import Settings, Solution

_WORDS = {key: problem.plan for key, problem in PROBLEMS.items() if problem.plan}
_PROMISES = sorted(_WORDS, key=lambda key: not _WORDS[key].is_default)
_PLACE, _KEEP, _WHY = "Place", "Must stay", "Why?"
_HINTS = {
    _PLACE: "Optional: click the places that matter",
    _KEEP: "Click the {edge}s that must stay",
    _WHY: "Click any {edge} to ask why",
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


def show(space: Workspace) -> None:
    if not space.graph.n or space.structure.has_no_cycle:
        connect.require_connected(space)
    common.choose_usual_weight()
    side, main = st.columns([1, 2.7], gap="medium")
    with side.container(key="plan_choices"):
        _choose(space)
    # The words always have their room, and all that comes and goes is at the side, so the map never moves.
    sentence = main.container(key="plan_sentence")
    request, keep, apart = None, Plan.keep.value, _apart(space)
    title, detail = "There is no plan yet.", ""
    with side, errors_shown():
        space.work("opposites", None, "Finding the two-way streets", lambda: opposites(space.graph))
        try:
            request, keep = _checked(space, apart)
            title = "Looking for a plan…"
        except GraphError as error:
            detail = f":red[{notice(str(error))}]"
        if request and len(Plan.places.value) == 1:
            request, title = None, "Choose a second place."
    # The map is drawn before the search, with the plan that it last had, so that a click shows at once.
    drawn = space.memo("drawn plan", request is None, list[Solution])
    with main:
        _map(space, keep, apart, drawn[0] if drawn else None)
    with side:
        if solution := _best(space, request) if request else None:
            if drawn != [solution]:
                drawn[:] = [solution]
                st.rerun()
            column = Plan.weight.value
            words = pictures.headline(solution, column, pictures.has_metres(space, column))
            title, detail = map(literal, words)
    with sentence.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(title, anchor=False, width="stretch")
        _download(space, solution)
    sentence.markdown(detail)
    if solution:
        with side:
            _weak_points(space, solution)


def _choose(space: Workspace) -> None:
    has_keep_columns = len(_keep_columns()) > 1
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        common.choose_weight(width="stretch")
        if has_keep_columns:
            Plan.keep_column.menu()
    edge = pictures.nouns(space.graph, ())[0]
    Plan.promise.radio(captions=[_WORDS[key].caption.format(edge=edge) for key in _PROMISES])
    Plan.places.box(space, "Everywhere. Click or search to choose")
    Plan.keep.box(space, f"Search for {edge}s to keep")
    Plan.click.buttons(label_visibility="visible", width="stretch")


def _apart(space: Workspace) -> tuple[int, ...]:
    """The places outside the strongly connected component that has the most places or, in a tie, is the largest."""
    places, parts = Plan.places.value, space.structure.strong_components
    votes, sizes = Counter(parts.of[list(places)].tolist()), parts.sizes()
    main = max(votes, key=lambda part: (votes[part], sizes[part]), default=None)
    return tuple(v for v in places if parts.of[v] != main)


def _checked(space: Workspace, apart: tuple[int, ...]) -> tuple[Request, tuple[int, ...]]:
    """The request to solve, and all the edges that must stay. Raises GraphError if there can be no plan."""
    version, graph, parts = visitor.current().document.current, space.graph, space.structure.strong_components
    places = version.places
    if apart:
        one, other = places.index(apart[0]) + 1, [v in apart for v in places].index(False) + 1
        raise GraphError(
            f"No round trip joins place {one} to place {other}, even with every {pictures.nouns(graph, ())[0]}. "
            f"Take place {one} out, or see What to add."
        )
    # The order of the choices must not start a new search. The menus leave out a column that the graph has lost.
    request = version.picking(sorted(places), sorted(version.keep))._replace(
        weight=Plan.weight.value or None,
        keep_column=Plan.keep_column.value,
        # If the user chose no places, each strongly connected component is planned by itself.
        each_scc=not places and parts.limit > 1,
    )
    check = partial(request.task, graph, PROBLEMS[Plan.promise.value])
    task = space.work("plan task", request, "Checking the choices", check)
    return request, () if task.keep is None else tuple(np.flatnonzero(task.keep).tolist())


def _best(space: Workspace, request: Request) -> Solution | None:
    """The lightest plan so far, with the best bound that either search has proved."""
    solvers = [replace(match_solver(Plan.promise.value), title="The quick search")]
    if space.graph.m <= common.MOST_EDGES_FOR_EXACT:
        solvers.append(replace(exact_solver(Plan.promise.value), title="The full search"))
    found = solving.solutions(space, solvers, Settings(request=request))
    if not found:
        return None
    best = min(found, key=lambda each: each.weight)
    bound = min(best.weight, max(each.lower_bound for each in found))
    return space.memo("plan", (best, bound), lambda: replace(best, lower_bound=bound))


def _map(space: Workspace, keep: tuple[int, ...], apart: tuple[int, ...], solution: Solution | None) -> None:
    mode, places = Plan.click.value, Plan.places.value
    asked = Plan.edge.value if mode == _WHY else None
    hint = _HINTS[mode].format(edge=pictures.nouns(space.graph, places)[0])
    shown = pictures.Shown(places, apart, keep, solution, asked, hint, _WORDS[Plan.promise.value])
    clicks: dict[str, dict[str, canvas.OnClick]] = {
        _PLACE: {"on_vertex": Plan.places.click},
        _KEEP: {"on_edge": Plan.keep.click},
        _WHY: {"on_edge": Plan.edge.pick},
    }
    canvas.picture(space, "plan", shown, partial(pictures.plan_step, shown=shown), 138, **clicks[mode])


def _weak_points(space: Workspace, solution: Solution) -> None:
    noun, whom = pictures.nouns(space.graph, Plan.places.value)
    find = partial(weakening, space.structure, solution.kept, solution.task.terminals)
    weak = space.work("weakening", solution, "Trying every closure", find)
    everything = np.ones_like(solution.kept)
    now, then = (len(one_for_each_street(space.graph, edges)) for edges in (everything, solution.kept))
    counted = "" if now == space.graph.m else ", by direction"
    st.container(key="plan_weak_points").markdown(
        f"| What the plan gives up | Now | Plan |\n|:--|--:|--:|\n"
        f"| {noun.capitalize()}s | {now:,} | {then:,} |\n"
        f"| Weak {noun}s{counted} | {weak.strong_bridges_before:,} | {weak.strong_bridges_after:,} |\n"
        f"| Pairs the worst one cuts off | {weak.worst_pairs_before:,} | {weak.worst_pairs_after:,} |"
    )
    st.caption(f"Closing one weak {noun}, in one direction, leaves some pair of {whom} with no round trip.")


def _download(space: Workspace, solution: Solution | None) -> None:
    menu = downloads.opened_menu(
        "Download", "plan file", icon=downloads.ICON, type="primary", disabled=not solution
    )
    if solution and menu:

        def kept() -> Digraph:
            return without_isolated(space.to_save().subgraph(solution.kept))

        with menu:
            st.caption("The edges to keep, with your own columns.")
            downloads.graph_file("The plan", kept, "plan", "plan", "csv", solution)
