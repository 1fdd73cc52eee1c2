"""Questions about a subgraph, each answered by one step: why it has an edge, and whether it is right."""

from dataclasses import replace

import numpy as np

from twoec.checking.witnesses.grading import Grade
from twoec.checking.witnesses.wording import wording
from twoec.drawing.scenes.comparison import BRIDGE_LEGEND, heading, solution_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, say
from twoec.kernels import Mask
from twoec.solvers.base import Stage
from twoec.solvers.own import Verdict
from twoec.solvers.solution import Solution
from twoec.solvers.task import Task, fault_without
from twoec.structure.faults import Fault, smaller_side
from twoec.structure.paths import path_vertices

_CUT_LEGEND = {
    "bridge": "the only other edge across",
    "focus": "the pair that needs it",
    "failed": "on every other path",
}
_INVALID_LEGEND = {
    "bridge": "your only edge across",
    "focus": "the pair",
    "failed": "on every path",
    "suggested": "missing",
}


def _fault_words(studio: Studio, fault: Fault) -> dict[str, Text | str]:
    words, (vertices, crosses) = studio.words, smaller_side(fault.side, fault.beyond)
    return {
        **words.pair(fault.source, fault.target),
        "w": [] if fault.vertex is None else words.vertex(fault.vertex),
        "set": words.set(vertices),
        "crosses": crosses,
        "kept": words.edges(fault.kept),
        "missing": words.edges(fault.missing),
    }


def _cut_panel(studio: Studio, title: Text, kept: Mask, fault: Fault, role: str, edges: np.ndarray) -> Panel:
    """The fault's cut, with the given `edges` across it in the given role."""
    cut, across = Group("", smaller_side(fault.side, fault.beyond)[0]), np.append(fault.kept, edges)[:10]
    pair, failed = [fault.source, fault.target], [] if fault.vertex is None else [fault.vertex]
    picture = studio.around([*pair, *failed, *studio.arcs.tail[across], *studio.arcs.head[across]]).whole
    roles = {"kept": kept, "bridge": fault.kept, role: edges}
    return Panel(picture, title, roles, "faint", {"focus": pair, "failed": failed}, [cut], "the cut")


def needed_step(studio: Studio, title: Text, kept: Mask, edge: int, fault: Fault) -> Step:
    """`fault` is what the solution `kept` would suffer without the edge."""
    name, legend = studio.words.edge(edge), {"highlight": "this edge"}
    caption = say(wording(fault).needed, **_fault_words(studio, fault))
    if fault.kind == "required":
        panel = Panel(studio.whole, title, {"kept": kept, "highlight": [edge]}, "faint")
        return Step(say("{e} has to be kept", e=name), caption, [panel], legend=legend)
    panel = _cut_panel(studio, title, kept, fault, "highlight", np.array([edge]))
    return Step(say("{e} is needed", e=name), caption, [panel], legend=_CUT_LEGEND | legend)


def spare_step(studio: Studio, title: Text, kept: Mask, edge: int, task: Task) -> Step:
    arcs, words = studio.arcs, studio.words
    tail, head = int(arcs.tail[edge]), int(arcs.head[edge])
    paths = [] if tail == head else task.problem.paths(arcs, tail, head, kept & (np.arange(arcs.m) != edge))
    caption = say(
        "Without it the subgraph is [strongly connected] and keeps the {what}", what=task.problem.keeps
    )
    if task.terminals is not None or task.each_scc:
        whose = "the chosen places" if task.terminals is not None else "the parts"
        caption = say("Without it {whose} stay as well connected as they were", whose=whose)
    if paths:
        routes = words.path(paths[0]) + (say(" and by {two}", two=words.path(paths[1])) if paths[1:] else [])
        caption += say(": {u} reaches {v} by {routes}", routes=routes, **words.pair(tail, head))
    studio = studio.around([tail, head, *(v for path in paths for v in path_vertices(arcs, path))])
    roles: Roles = {"kept": kept, **dict(zip(("first", "second"), paths, strict=False)), "spared": [edge]}
    return Step(
        say("{e} could be dropped" if kept[edge] else "{e} was left out", e=words.edge(edge)),
        [*caption, *say(".")],
        [Panel(studio.whole, title, roles, "faint")],
        legend={"spared": "this edge", "first": "a way round", "second": "another"},
    )


def why_step(studio: Studio, solution: Solution, edge: int | None) -> Step:
    solver, kept, task = solution.solver.title, solution.kept, solution.task.sharing(studio.structure)
    if (verdict := solution.verdict) is not None and not verdict.ok:
        step = invalid_step(studio, verdict)
        if not (verdict.fault or verdict.foreign):
            step = replace(step, title=say("{solver} gave no answer", solver=solver))
        return replace(step, panels=[replace(step.panels[0], title=heading(solution))])
    if edge is None:
        text = "See which step of {solver} added it, and the [cut] that needs it, if there is one."
        panel = solution_panel(studio, solution)
        return Step(say("Click an edge"), say(text, solver=solver), [panel], legend=BRIDGE_LEGEND)
    if kept[edge] and (fault := fault_without(task, kept, edge)):
        step = needed_step(studio, heading(solution), kept, edge, fault)
    else:
        step = spare_step(studio, heading(solution), kept, edge, task)
    origin = (
        "does not keep it" if not kept[edge] else "keeps it" if solution.is_users else "has it from {stage}"
    )
    stage = Stage(solution.stage[edge]).title
    return replace(step, caption=say(f"{{solver}} {origin}. ", solver=solver, stage=stage) + step.caption)


def invalid_step(studio: Studio, verdict: Verdict) -> Step:
    title = say("Your answer")
    if fault := verdict.fault:
        panel = _cut_panel(studio, title, verdict.kept, fault, "suggested", fault.missing)
        what, caption = wording(fault).title, say(wording(fault).reason, **_fault_words(studio, fault))
        if verdict.notice:
            what = f"an unknown vertex, and {what}"
            caption = say("{notice} ", notice=verdict.notice) + caption
        return Step(say("Not valid: {what}", what=what), caption, [panel], legend=_INVALID_LEGEND)
    known = verdict.foreign_ends
    picture, extra = studio.around(known).with_edges([(known[0], known[1])] if len(set(known)) == 2 else [])
    panel = Panel(picture, title, {"kept": verdict.kept, "cut": extra}, "faint", {"focus": known})
    caption = say("{reason}", reason=verdict.reason)
    stranger = "a foreign edge" if len(known) == 2 else "an unknown vertex"
    what = stranger if verdict.foreign else "it names no edge"
    return Step(say("Not valid: {what}", what=what), caption, [panel], legend={"cut": "not in the graph"})


def valid_step(studio: Studio, verdict: Verdict, grade: Grade | None, task: Task) -> Step:
    """`grade` is None while it is being worked out."""
    kept = verdict.kept
    mine = say("Your answer: {size}", size=count(np.count_nonzero(kept), "edge"))
    if grade and grade.spare is not None:
        step = spare_step(studio, mine, kept, grade.spare, task)
        caption = say("{title}. {why}", title=step.title, why=step.caption)
        return replace(step, title=say("Valid, but not minimal"), caption=caption)
    panels = [Panel(studio.whole, mine, {"kept": kept}, "faint")]
    if grade and (other := grade.smaller):
        panels = [
            Panel(studio.whole, mine, {"kept": kept, "first": kept & ~other.kept}, "faint"),
            Panel(studio.whole, heading(other), {"kept": other.kept, "second": other.kept & ~kept}, "faint"),
        ]
    level = grade.level if grade else "valid"
    title = "Valid" if level == "valid" else f"Valid and {level}" + ", but not optimal" * (len(panels) > 1)
    caption = say("{valid} {grade}", valid=verdict.reason, grade=grade.reason if grade else "")
    return Step(
        say(title), caption, panels, legend={"first": "only yours", "second": "only in the smaller one"}
    )
