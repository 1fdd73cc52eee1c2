"""The challenge: the student drops edges by hand, against the solvers."""

from collections.abc import Sequence

import streamlit as st

from twoec.answers.challenge import challenge_step
from twoec.explain.challenge import Challenge
from twoec.solvers.solution import Settings, Solution
from twoec.ui import canvas, choices, solving
from twoec.ui.workspace import Workspace

_RIVALS = {
    "B": ["ist-b-original", "ist-b", "hybrid-b", "exact-b"],
    "C": ["zni-c", "lp-c", "exact-c"],
    "BC": ["ist-bc", "hybrid-bc", "exact-bc"],
}


def show(space: Workspace) -> None:
    if not space.is_drawn_whole:
        st.info("A challenge needs a graph that is drawn whole. Try a sample, or generate a smaller graph.")
        return
    side, picture = st.columns([1.5, 3.5])
    with side:
        problem = choices.problem()
        game = space.memo(
            f"challenge {problem}", None, lambda: Challenge(space.graph, space.studio.structure, problem)
        )
        buttons, scores = st.container(horizontal=True), st.container()
    with picture:
        rivals = solving.solutions(space, _RIVALS[problem], Settings(time_limit=20))
        best = min(rivals, key=lambda rival: (rival.size, -rival.lower_bound), default=None)
        if len(rivals) < len(_RIVALS[problem]):
            best = None
        state = game, game.kept.tobytes(), game.hints, game.refusals, len(game.moves), best
        deck = space.still("explore", state, lambda studio: challenge_step(studio, game, best))
        canvas.show(space, deck, "challenge", 144, on_edge=lambda click: game.toggle(click.number))
    buttons.button("Undo", on_click=game.undo, disabled=not game.moves, width="stretch")
    buttons.button(
        "Hint",
        on_click=game.hint,
        args=(best and best.kept,),
        disabled=not best or game.size <= best.size,
        width="stretch",
    )
    buttons.button("Restart", on_click=game.restart, width="stretch")
    scores.markdown(_scoreboard(game.size, rivals))


def _scoreboard(size: int, rivals: Sequence[Solution]) -> str:
    rows = [(size, 0, f"| **You** | **{size:,}** | |")]
    for rival in rivals:
        is_optimum = rival.optimal and rival.algorithm.startswith("exact")
        name = "The optimum" if is_optimum else choices.title_of(rival.algorithm)
        standing = (
            "✓ beaten"
            if size < rival.size
            else "✓ matched"
            if size == rival.size
            else f"{size - rival.size:,} to go"
        )
        rows.append((rival.size, 1, f"| {name} | {rival.size:,} | {standing} |"))
    return "\n".join(["| | Edges | |", "|:--|--:|:--|", *(row for *_, row in sorted(rows))])
