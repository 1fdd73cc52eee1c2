"""Solvers' results side by side, and what only one of two keeps."""

from collections.abc import Sequence
from dataclasses import replace

from twoec.drawing.scenes.overview import problem_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, say
from twoec.solvers.solution import Solution
from twoec.totals import rounded

_MOST_WITH_STRUCTURE = 100
"""In a picture of more vertices, the colours of blocks and strong bridges would hide what the solvers chose."""
BRIDGE_LEGEND = {"bridge": "strong bridge, kept", "cut": "strong bridge, wrongly dropped"}


def heading(solution: Solution) -> Text:
    note = ", stopped early" if solution.stopped_early else ", optimal" if solution.optimal else ""
    note = ", NOT VALID" if solution.is_refuted else note
    note = f", weight {rounded(solution.weight)}" * (solution.task.weights is not None) + note
    return say(
        "{name}: {size}{note}", name=solution.solver.title, size=count(solution.size, "edge"), note=note
    )


def plain_panel(studio: Studio, solution: Solution) -> Panel:
    return Panel(studio.whole, heading(solution), {"kept": solution.kept}, "faint")


def solution_panel(studio: Studio, solution: Solution) -> Panel:
    bridges = studio.structure.strong_bridges
    roles = {"kept": solution.kept, "bridge": bridges & solution.kept}
    if solution.task.terminals is None:  # Terminals may not need every strong bridge.
        roles["cut"] = bridges & ~solution.kept
    return replace(
        problem_panel(studio, solution.task.problem), title=heading(solution), edges=roles, rest="faint"
    )


def side_by_side(studio: Studio, solutions: Sequence[Solution]) -> Step:
    """All the panels stress the same kind of edge: the kept or the dropped, whichever is rarer over them all."""
    few_dropped = 2 * sum(solution.size for solution in solutions) >= studio.arcs.m * len(solutions)
    is_small = len(studio.whole.vertices) <= _MOST_WITH_STRUCTURE
    # A map's lines are thin, so there the stressed ones stand out only against the faintest.
    rest = "plain" if is_small and few_dropped else "faint"

    def panel(solution: Solution) -> Panel:
        base = (solution_panel if is_small else plain_panel)(studio, solution)
        bridges = {role: edges for role, edges in base.edges.items() if role != "kept"}
        stressed = {"dropped": ~solution.kept} if few_dropped else {"first": solution.kept}
        return replace(base, edges={**stressed, **bridges}, rest=rest)

    legend = {
        "dropped": "dropped (the fewer, so in bold)",
        rest: "kept" if few_dropped else "dropped",
        "first": "kept (the fewer, so in bold)",
        **BRIDGE_LEGEND,
    }
    title = say("What each keeps of {size}", size=count(studio.arcs.m, "edge"))
    return Step(title, [], [panel(solution) for solution in solutions], legend=legend)


def difference(studio: Studio, one: Solution, other: Solution) -> Step:
    panels, legend = [], {"faint": "dropped", "plain": "kept by both"}
    for role, mine, theirs in (("first", one, other), ("second", other, one)):
        only = mine.kept & ~theirs.kept
        panels.append(Panel(studio.whole, heading(mine), {"plain": mine.kept, role: only}, "faint"))
        legend[role] = f"only {mine.solver.title} ({int(only.sum()):,})"
    apart = int((one.kept ^ other.kept).sum())
    title = (
        say("They differ in {size}", size=count(apart, "edge")) if apart else say("They keep the same edges")
    )
    return Step(title, [], panels, legend=legend)


def beside_difference(apart: Step, answer: Step) -> Step:
    """The two panels of a difference, and as a third the answer to a question about an edge."""

    def recoloured(role: str) -> str:
        # An answer draws its two paths in the colours that the difference has given to the two solvers.
        return {"first": "new", "second": "suggested"}.get(role, role)

    panel = answer.panels[0]
    roles = {recoloured(role): edges for role, edges in panel.edges.items()}
    panel = replace(panel, title=say("Why, in {result}", result=panel.title), edges=roles)
    legend = {**apart.legend, **{recoloured(role): text for role, text in answer.legend.items()}}
    return replace(answer, panels=[*apart.panels, panel], legend=legend)
