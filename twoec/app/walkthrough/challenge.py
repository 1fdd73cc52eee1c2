"""The game of taking edges away by hand, against the solvers."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect
from twoec.app.shared.widgets.choice import Choice, whole_number
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import errors_shown
from twoec.app.shared.work import progress, solving
from twoec.app.walkthrough.game import Challenge, find_hint
from twoec.app.walkthrough.game_pictures import challenge_step
from twoec.problems.registry import exact_solver, match_solver, solvers_of
from twoec.solvers.algorithms import Solver
from twoec.solvers.solution import Settings, Solution


def _rivals(problem: str) -> list[Solver]:
    """The published algorithms, with Match if there is only one; and Exact."""
    shown = ("ist-original", "ist", "zni", "hybrid", "lp")
    published = [solver for solver in solvers_of(problem) if solver.algorithm in shown]
    return [*published, *[match_solver(problem)] * (len(published) < 2), exact_solver(problem)]


def _hints_refusals_and_dropped_edges(text: str) -> list[int]:
    hints, refusals, *dropped = map(whole_number, text.split(","))
    return [hints, refusals, *dropped]


class Game:
    problem = Common.problem
    played = Choice[list[int]](
        "The challenge", [0, 0], _hints_refusals_and_dropped_edges, per=common.current_problem, of_graph=True
    )


def show() -> None:
    space = visitor.current().space
    window.choose(space)
    if connect.ready(space):
        _challenge(space)


def _game(space: Workspace) -> Challenge:
    problem = common.current_problem()
    game = space.memo(f"challenge {problem}", None, lambda: Challenge(space.graph, space.task(problem)))
    if (played := Game.played.value) != _played(game):
        _play(game, partial(game.resume, played[2:], *played[:2]))
    return game


def _played(game: Challenge) -> list[int]:
    return [game.hints, game.refusals, *game.dropped()]


def _play(game: Challenge, move: Callable[[], None]) -> None:
    move()
    Game.played.set(_played(game) if _played(game) != [0, 0] else None)


def _challenge(space: Workspace) -> None:
    if not space.is_small:
        st.info(
            "A challenge needs a graph of at most 2,000 vertices. Try a sample, or generate a smaller graph."
        )
        return
    side, picture = st.columns([1.5, 3.5])
    with side:
        problem = common.choose_problem()
        game = _game(space)
        buttons, scores = st.container(horizontal=True), st.container()
    with picture:
        rivals = solving.solutions(space, _rivals(problem), Settings(time_limit=20))
        best = min(rivals, key=lambda rival: (rival.size, -rival.lower_bound), default=None)
        if len(rivals) < len(_rivals(problem)):
            best = None
        with st.container(), errors_shown(), suppress(progress.Pending):
            if game.wants_hint and best and game.size > best.size:
                find, key = partial(find_hint, game.kept.copy(), best), (game.kept.tobytes(), best)
                _play(
                    game, partial(game.give, progress.result(space.jobs.chores, key, "Finding a hint", find))
                )
        latest = game.latest and (game.latest.kind, game.latest.edge)
        state = game, game.kept.tobytes(), game.hints, game.refusals, latest, best
        deck = space.still("challenge", state, lambda studio: challenge_step(studio, game, best))
        canvas.show(
            space,
            deck,
            "challenge",
            94,
            on_edge=lambda click: _play(game, partial(game.toggle, click.number, best.size if best else 0)),
        )
    buttons.button("Undo", on_click=_play, args=(game, game.undo), disabled=not game.moves, width="stretch")
    buttons.button(
        "Hint",
        on_click=game.ask_for_hint,
        disabled=not best or game.size <= best.size,
        width="stretch",
    )
    buttons.button("Restart", on_click=_play, args=(game, game.restart), width="stretch")
    scores.markdown(_scoreboard(game.size, rivals))


def _scoreboard(size: int, rivals: Sequence[Solution]) -> str:
    rows = [(size, 0, f"| **You** | **{size:,}** | |")]
    for rival in rivals:
        is_optimum = rival.optimal and rival.solver.is_exact
        name = "The optimum" if is_optimum else rival.solver.title
        standing = (
            "✓ beaten"
            if size < rival.size
            else "✓ matched"
            if size == rival.size
            else f"{size - rival.size:,} to go"
        )
        rows.append((rival.size, 1, f"| {name} | {rival.size:,} | {standing} |"))
    return "\n".join(["| | Edges | |", "|:--|--:|:--|", *(row for *_, row in sorted(rows))])
