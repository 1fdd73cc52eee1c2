"""The state of a challenge as one step."""

from dataclasses import replace

from twoec.app.walkthrough.game import Challenge
from twoec.checking.witnesses.subgraphs import needed_step
from twoec.drawing.scenes.overview import problem_panel
from twoec.drawing.scenes.scene import Roles, Step, Tally
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, say
from twoec.solvers.solution import Solution

_EVENTS = {
    "dropped": ("Dropped {e}", "Keep going. Click a dropped edge to put it back."),
    "restored": ("Put {e} back", "It may let other edges go."),
    "hint to drop": ("Hint: drop {e}", "The best solution known does not need it."),
    "hint to restore": (
        "Hint: put {e} back",
        "The edges that you have left hold no solution as small as the best.",
    ),
}


def challenge_step(studio: Studio, game: Challenge, best: Solution | None) -> Step:
    """`best` is the smallest solution known, once the solvers have run."""
    heading, event, m = say("Yours: {size}", size=count(game.size, "edge")), game.latest, studio.arcs.m
    tally = None
    if best and best.size < m:
        tally = Tally(m - game.size, m - best.size, f"{m - game.size:,} of {m - best.size:,} dropped")
    win = _win(game, best)
    if event and event.fault:
        step = needed_step(studio, heading, game.kept, event.edge, event.fault)
        if win:
            caption = say("{win} {title}. {why}", win=win[1], title=step.title, why=step.caption)
            return replace(step, title=win[0], caption=caption, tally=tally)
        return replace(step, title=say("Refused: {why}", why=step.title), tally=tally)
    roles: Roles = {
        "kept": game.kept,
        "highlight": [event.edge] if event and event.kind.startswith("hint") else [],
    }
    panel = replace(problem_panel(studio, game.task.problem), title=heading, edges=roles, rest="faint")
    return Step(*(win or _words(studio, game, best)), [panel], legend={"highlight": "hint"}, tally=tally)


def _win(game: Challenge, best: Solution | None) -> tuple[Text, Text] | None:
    if best and game.size == best.lower_bound:
        caption = "No solution has fewer edges. You had {hints}, and {refusals} refused."
        return (
            say("You reached the optimum: {size}", size=count(game.size, "edge")),
            say(caption, hints=count(game.hints, "hint"), refusals=count(game.refusals, "removal")),
        )
    if best and game.size <= best.size and game.latest and game.is_minimal():
        return say("As good as any solver"), say("No single edge can go. The optimum is not known.")
    return None


def _words(studio: Studio, game: Challenge, best: Solution | None) -> tuple[Text, Text]:
    event = game.latest
    if event is None:
        caption = "Drop as many as you can. The graph must stay [strongly connected] and keep its {what}."
        return say("Click edges to drop them"), say(caption, what=game.task.problem.keeps)
    if event.kind == "dropped" and best and game.is_minimal():
        caption = "No single edge can go: your solution is [minimal]. Yet {n} will do. Put an edge back and try others."
        return say("Minimal, but not optimal"), say(caption, n=count(best.size, "edge"))
    title, caption = _EVENTS[event.kind]
    return say(title, e=studio.words.edge(event.edge)), say(caption)
