"""The game of taking edges away by hand, against the solvers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect
from twoec.app.shared.widgets.choice import Choice, whole_number
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import errors_shown
from twoec.app.shared.work import progress, solving
from twoec.app.walkthrough.game import Challenge, find_hint
from twoec.app.walkthrough.game_pictures import challenge_step
from twoec.problems.registry import PROBLEMS, exact_solver, match_solver, solvers_of
from twoec.solvers.algorithms import Solver
from twoec.solvers.solution import Settings, Solution
from twoec.solvers.task import Task


def _rivals(problem: str) -> list[Solver]:
    """The published algorithms, with Match if there is only one; and Exact."""
    shown = ("ist-original", "ist", "zni", "hybrid", "lp")
    published = [solver for solver in solvers_of(problem) if solver.algorithm in shown]
    return [*published, *[match_solver(problem)] * (len(published) < 2), exact_solver(problem)]


def _played(text: str) -> list[int]:
    """Raises ValueError unless the text has the numbers of `Challenge.played`."""
    hints, refusals, *dropped = map(whole_number, text.split(","))
    return [hints, refusals, *dropped]


class Game:
    problem = Common.problem
    played = Choice[list[int]]("The challenge", [0, 0], _played, per=common.current_problem, of_graph=True)


def show(space: Workspace) -> None:
    connect.require_connected(space)
    connect.require_small(space, "A challenge")
    side, picture = st.columns([1.5, 3.5])
    with side:
        problem = common.choose_problem()
        buttons, scores = st.container(horizontal=True), st.container()
    task = Task.of(space.structure, PROBLEMS[problem])
    game = space.memo(f"challenge {problem}", None, lambda: Challenge(space.graph, task))

    def play(move: Callable[..., None], *arguments: Any) -> None:
        """Makes the move, and puts the game in the link."""
        move(*arguments)
        Game.played.set(game.played if game.played != [0, 0] else None)

    if Game.played.value != game.played:
        play(game.resume, Game.played.value)
    with picture:
        rivals = solving.solutions(space, _rivals(problem), Settings(time_limit=20))
        is_complete = len(rivals) == len(_rivals(problem))
        best = min(rivals, key=lambda rival: (rival.size, -rival.lower_bound)) if is_complete else None
        with st.container(), errors_shown():
            if game.wants_hint and best and game.size > best.size:
                find, key = partial(find_hint, game.kept.copy(), best), (game.kept.tobytes(), best)
                play(game.give, progress.result(space.chores, key, "Finding a hint", find))
        latest = game.latest and (game.latest.kind, game.latest.edge)
        state, goal = (game, *game.played, latest, best), best.size if best else 0
        build = partial(challenge_step, game=game, best=best)
        canvas.picture(
            space, "challenge", state, build, 94, on_edge=lambda edge, _: play(game.toggle, edge, goal)
        )
    buttons.button("Undo", on_click=play, args=(game.undo,), disabled=not game.moves, width="stretch")
    buttons.button(
        "Hint", on_click=game.ask_for_hint, disabled=not best or game.size <= goal, width="stretch"
    )
    buttons.button("Restart", on_click=play, args=(game.restart,), width="stretch")
    scores.markdown(_scoreboard(game.size, rivals))


def _scoreboard(size: int, rivals: Sequence[Solution]) -> str:
    rows = [(size, 0, f"| **You** | **{size:,}** | |")]
    for rival in rivals:
        is_optimum = rival.optimal and rival.solver.is_exact
        name = "The optimum" if is_optimum else rival.solver.title
        to_go = size - rival.size
        standing = "✓ beaten" if to_go < 0 else f"{to_go:,} to go" if to_go else "✓ matched"
        rows.append((rival.size, 1, f"| {name} | {rival.size:,} | {standing} |"))
    return "\n".join(["| | Edges | |", "|:--|--:|:--|", *(row for *_, row in sorted(rows))])
