"""Several solvers on the current graph, side by side."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from twoec.app.compare import results, yours
from twoec.app.shared.browser import canvas
from twoec.app.shared.server import room
from twoec.app.shared.server.given import OWN_SOLVERS
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect
from twoec.app.shared.widgets.choice import Choice, Number, OneOf, Switch, whole_number
from twoec.app.shared.widgets.common import MOST_EDGES_FOR_EXACT, Common
from twoec.app.shared.widgets.text import errors_shown
from twoec.app.shared.work import progress, solving
from twoec.checking.comparison import comparison_rows
from twoec.checking.witnesses.subgraphs import why_step
from twoec.drawing.scenes.comparison import beside_difference, difference, plain_panel, side_by_side
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.lessons.replays.replay import replay
from twoec.problems.registry import exact_solver, match_solver, solvers_of
from twoec.solvers.algorithms import Solver
from twoec.solvers.solution import Settings, Solution

_RESERVE = 290
_FAULT_HEIGHT = 80
"""Pixels that the message about an invalid result takes above the pictures."""
_BESIDE_THE_BEST = ("ist", "zni", "hybrid", "match")
"""A comparison opens with the first two of these algorithms that its problem has."""


class _Question(NamedTuple):
    edge: int
    solver: str
    """The solver's name. An older link has the number of its panel instead."""


def _question(text: str) -> _Question:
    edge, _, solver = text.partition(",")
    return _Question(
        whole_number(edge, 0, visitor.current().space.graph.m - 1),
        solver if solver in (*common.offered(), yours.title().lower()) else str(whole_number(solver or "0")),
    )


def _yardstick() -> list[Solver]:
    """The solver that runs last, drawn or not, for the others to be measured against."""
    is_small = visitor.current().space.graph.m <= MOST_EDGES_FOR_EXACT
    best_solver = exact_solver if is_small else match_solver
    return [best_solver(common.current_problem())] if Compare.optimum.value else []


def _first_choice() -> list[str]:
    """The best solver and two others. A link with no list of solvers also gets any that its other choices name."""
    asked = Compare.edge.value
    named = {menu.value for menu in (Compare.replay, Compare.one, Compare.other, Compare.result)}
    linked = [
        name
        for name in common.solver_names()
        if common.title_of(name) in named or (asked and asked.solver == name)
    ]
    beside = [each for each in solvers_of(common.current_problem()) if each.algorithm in _BESIDE_THE_BEST]
    usual = [solver.name for solver in (*_yardstick(), *beside[:2])]
    own = [name for name in common.solver_names() if name in OWN_SOLVERS]
    return list(dict.fromkeys([*own, *(name for name in linked if name not in usual), *usual]))


class Compare:
    problem, weight, each_scc = Common.problem, Common.weight, Common.each_scc
    solvers = common.solvers_choice(_first_choice)
    view = OneOf("View", ["Side by side", "Difference", "Replay"])
    seed = Number("Seed", None)
    seconds = Number(
        "Time limit for each solver, in seconds",
        lambda: int(room.seconds_allowed(solving.USUAL_SECONDS)),
        1,
        lambda: room.limits().seconds,
    )
    certificate = Switch("Prune the sparse certificate", True)
    trivial = Switch("Skip trivial edges", True)
    optimum = Switch("Also look for the optimum", True)
    yours = Switch("Show your subgraph", of_graph=True, in_link=False)
    replay = OneOf("Solver to replay")
    one = OneOf("One solver")
    other = OneOf("The other")
    result = OneOf("Result of")
    edge = Choice[_Question | None]("The edge asked about", None, _question, of_graph=True)


def show(space: Workspace) -> None:
    connect.require_connected(space, each_scc=True)
    lead = st.container(key="answer", gap=None)
    with st.container(horizontal=True):
        common.choose_problem()
        common.choose_weight(label_visibility="collapsed")
        names = Compare.solvers.menu(placeholder="Choose solvers", wrap=True, label_visibility="collapsed")
        with st.popover("Options"):
            settings = _settings()._replace(request=common.current_request())
            Compare.optimum.toggle(help=f"Runs Exact or, past {MOST_EDGES_FOR_EXACT:,} edges, Match.")
        yours.menu(Compare.yours)
    solvers = [*yours.solvers(Compare.yours), *(common.offered()[name] for name in names)]
    if not solvers:
        st.info("Choose one or more solvers.")
        return
    # A faulty weight is reported here once, and not for each solver.
    settings.request.task(space.graph, solvers[0].goal)
    yardstick = _yardstick()
    queue = [solver for solver in solvers if solver not in yardstick] + yardstick
    finished = solving.solutions(space, queue, settings)
    solutions = [solution for solver in solvers for solution in finished if solution.solver == solver]
    if not solutions:
        return
    finished = solutions + [solution for solution in finished if solution.solver not in solvers]
    rows = None
    with lead, errors_shown():
        rows = space.work("rows", tuple(finished), "Checking the results", lambda: comparison_rows(finished))
        results.answer(finished, rows)
    by_title = {solution.solver.title: solution for solution in solutions}
    with st.container(horizontal=True):
        view = Compare.view.buttons(wrap=True)
        chosen = _choose_drawn(view, by_title)
    asked = Compare.edge.value
    # A panel's number means a solver only once all have finished, and so have their panels.
    is_complete = len(solutions) == len(solvers) and view != "Replay"
    if is_complete and asked and asked.solver.isdigit() and int(asked.solver) < len(chosen):
        Compare.edge.set(asked._replace(solver=chosen[int(asked.solver)].algorithm))
    with st.container(), errors_shown():
        if view == "Replay":
            _replay(space, chosen[0], settings)
        elif view == "Difference" and len(chosen) < 2:
            st.info("Choose a second solver to see a difference.")
        elif chosen:
            _pictures(space, chosen, view == "Difference")
    if rows:
        results.details(space, finished, rows, Compare.result)


def _settings() -> Settings:
    return Settings(
        Compare.seed.box(
            placeholder="None",
            help="Shuffles the order in which solvers see the edges. Without one, they keep their own.",
        ),
        Compare.seconds.box(),
        Compare.certificate.toggle(help="Off: the pruning solvers start from the whole graph."),
        Compare.trivial.toggle(
            help="Off: they test even an edge whose end has none to spare. Same result, more tests."
        ),
    )


def _choose_drawn(view: str, by_title: dict[str, Solution]) -> list[Solution]:
    titles = list(by_title)
    if view == "Side by side":
        return list(by_title.values())
    menus = [Compare.replay] if view == "Replay" else [Compare.one, Compare.other][: len(titles)]
    # A user's own result comes first, and is what they want to see beside the best.
    first = 0 if view == "Difference" and by_title[titles[0]].is_users else -len(menus)
    return [
        by_title[menu.among(titles, first + i).menu(label_visibility="collapsed", width=260)]
        for i, menu in enumerate(menus)
    ]


def _pictures(space: Workspace, chosen: Sequence[Solution], as_difference: bool) -> None:
    names, asked = [solution.algorithm for solution in chosen], Compare.edge.value
    asked = asked if asked and asked.solver in names else None
    solver_of_panel = [*names, asked.solver] if asked and as_difference else names

    def ask(edge: int, panel: int) -> None:
        if panel < len(solver_of_panel):
            Compare.edge.pick(_Question(edge, solver_of_panel[panel]))

    def build(studio: Studio) -> Step:
        if not asked:
            step = difference(studio, *chosen) if as_difference else side_by_side(studio, chosen)
            return replace(step, title=say("{title}. Click an edge to ask why", title=step.title))
        panel = names.index(asked.solver)
        step = why_step(studio, chosen[panel], asked.edge)
        step = replace(step, caption=step.caption + say(" Click the edge again to go back."))
        if as_difference:
            return beside_difference(difference(studio, *chosen), step)
        panels = [plain_panel(studio, solution) for solution in chosen]
        panels[panel] = step.panels[0]
        return replace(step, panels=panels)

    reserve = _RESERVE + _FAULT_HEIGHT * any(solution.is_refuted for solution in chosen)
    canvas.picture(space, "compare", (*chosen, as_difference, asked), build, reserve, on_edge=ask)


def _replay(space: Workspace, solution: Solution, settings: Settings) -> None:
    if solution.is_users:
        st.info("twoec sees only the result of your own solver, so it has no steps to replay.")
        return
    connect.require_small(space, "A replay")
    title, record = f"Recording {solution.solver.title}", partial(replay, solution, settings)
    steps = space.memo("replay", solution, lambda: progress.result(space.recordings, solution, title, record))
    deck = space.deck("replay", solution, lambda _: steps)
    canvas.show(space, deck, f"replay_{solution.algorithm}", _RESERVE)
