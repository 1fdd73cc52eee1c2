"""The hunt: search for the small graph on which a solver does worst."""

from functools import partial

import streamlit as st

from twoec.app import navigation
from twoec.app.shared.browser import canvas
from twoec.app.shared.server import room
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import Version
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common
from twoec.app.shared.widgets.choice import Choice, Number, OneOf, Switch
from twoec.app.shared.work import progress
from twoec.checking import recorded
from twoec.checking.hunt import FEWEST_VERTICES, MOST_VERTICES, Find, Search
from twoec.checking.own_solver import required_valid
from twoec.drawing.scenes.comparison import difference
from twoec.problems.registry import exact_solver
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings, Solution
from twoec.stopping import checkpoint

_SECONDS_TO_SOLVE_A_FIND = 10


class Hunt:
    solver = OneOf(
        "Solver",
        lambda: [name for name, solver in common.offered().items() if not solver.is_exact],
        "hybrid-b",
        common.title_of,
    )
    vertices = Number("Vertices, at most", 10, FEWEST_VERTICES, MOST_VERTICES)
    seconds = Number(
        "Seconds", lambda: int(room.seconds_allowed(5)), 1, lambda: int(room.seconds_allowed(600))
    )
    seed = Number("Seed", 0)
    parallel = Switch("Parallel edges")
    find = Choice[Find | None](
        "The find", None, lambda text: Find.parse(text, common.offered()), per=lambda: Hunt.solver.value
    )


def _hunt(search: Search, solver: Solver, control: Control) -> Find:
    return search.run(solver, control)[0]


def _solved(find: Find, settings: Settings) -> tuple[Workspace, Solution, Solution]:
    """The find has a workspace of its own, so the visitor's graph stays until they ask for this one."""
    graph, exact = find.graph(), exact_solver(find.solver.problem)
    misled = required_valid(settings.run(graph, find.solver, Control()))
    checkpoint()  # A cancelled run gives the whole graph, which the solver did not choose.
    return Workspace(graph), misled, settings.run(graph, exact, Control())


def show(space: Workspace) -> None:
    st.markdown(
        "A hunt mutates small graphs, start vertices and edge orders to mislead a solver, then shrinks the "
        "worst case. Two of the paper's open questions are settled: Hybrid is always within 2 of the optimum, by "
        "our own unrefereed proof, and IST-B comes as near 4 as you like, as on the sample “Nearly four times the "
        "optimum”. The worst ratios of Test2EDP and the Aux solvers are still open."
    )
    columns = st.columns([2, 1.2, 1.2, 1.2, 1.6, 1], vertical_alignment="bottom")
    widgets = Hunt.solver.menu, Hunt.vertices.box, Hunt.seconds.box, Hunt.seed.box, Hunt.parallel.checkbox
    for column, widget in zip(columns, widgets, strict=False):
        with column:
            widget()
    solver = common.offered()[Hunt.solver.value]
    if solver.goal.caveat:
        st.caption(solver.goal.explanation)
    search = Search(Hunt.seed.value, Hunt.seconds.value, None, Hunt.vertices.value, Hunt.parallel.value)
    is_asked = columns[5].button("Hunt", type="primary", width="stretch")
    hunts = visitor.current().hunts
    with st.container():
        if found := progress.on_request(hunts, "Hunt", partial(_hunt, search, solver), is_asked):
            Hunt.solver.set(found.solver.name)
            Hunt.find.set(found)
            hunts.cancel()
            if found.solver != solver:
                st.rerun()
    if find := Hunt.find.value or recorded.finds().get(solver.name):
        _show_find(space, find, is_recorded=not Hunt.find.value)


def _show_find(mine: Workspace, find: Find, is_recorded: bool) -> None:
    solver, search = find.solver, find.search
    solve = partial(_solved, find, Settings(time_limit=room.seconds_allowed(_SECONDS_TO_SOLVE_A_FIND)))
    space, misled, best = mine.memo(
        "find", find, lambda: progress.result(mine.chores, find, "Solving the find", solve)
    )
    text, button = st.columns([5.2, 1.8], vertical_alignment="center")
    promise = f" Its guarantee is {solver.guarantee:g}." if solver.guarantee else ""
    if solver.certificate_guarantee:
        promise += f" That proof is ours; the paper's gives {solver.certificate_guarantee:g}."
    limit = f", in {search.time_limit} s" if search.time_limit else ""
    text.markdown(
        ":blue-badge[Recorded] "
        * is_recorded
        + f"{solver.title} keeps {misled.size} edges where {best.size} will do: {'' if best.optimal else 'at least '}"
        f"**{misled.size / best.size:.3f} times the optimum**.{promise}  \n"
        f":small[The worst of {find.tries:,} tries, with seed {search.seed} and at most {search.vertices} vertices"
        f"{', parallel edges' * search.parallel_edges}{limit}.{' Press Hunt to look for a worse one.' * is_recorded}]"
    )
    # The Walkthrough page opens on IST-B. The replay of IST-B original is the same lesson, on its own track.
    has_page = solver.name == "ist-b"
    view = "Replay" if misled.verdict is None else "Side by side"
    label = "Replay the solver on it" if misled.verdict is None else "Compare on this graph"
    label = "Open in the walkthrough" if has_page else label
    if button.button(label, help="Replaces the graph in the sidebar.", width="stretch"):
        visitor.current().open(Version(space.drawn(), f"{solver.title} at its worst"))
        if has_page:
            navigation.go_to("walkthrough", lesson="ist-b")
        # The hunt ran the solver with its usual options, and the order of the edges is what misleads it.
        usual = {"seed": "", "certificate": "true", "trivial": "true"}
        navigation.go_to("compare", problem=solver.problem, solvers=solver.name, view=view, **usual)
    canvas.picture(space, "hunt", None, lambda studio: difference(studio, misled, best), 290)
