"""Questions about a subgraph, each answered by one step: why it has an edge, and whether it is right."""

from dataclasses import replace

import numpy as np

from twoec.checking.witnesses.grading import Grade
from twoec.drawing.scenes.comparison import BRIDGE_LEGEND, heading, solution_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.stage_names import STAGE_NAMES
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
_FAULT_TITLES = {
    "cut off": "a vertex is cut off",
    "required": "an edge to keep is missing",
    "closure": "a closure does more harm",
}


def _fault_words(studio: Studio, fault: Fault) -> dict[str, Text | str]:
    words, (vertices, crosses) = studio.words, smaller_side(fault.side, fault.beyond)
    return {
        "u": words.vertex(fault.source),
        "v": words.vertex(fault.target),
        "w": [] if fault.vertex is None else words.vertex(fault.vertex),
        "set": words.set(vertices),
        "crosses": crosses,
        "kept": words.edges(fault.kept),
        "missing": words.edges(fault.missing),
    }


def _cut_panel(studio: Studio, title: Text, kept: Mask, fault: Fault, roles: dict[str, np.ndarray]) -> Panel:
    vertices, _ = smaller_side(fault.side, fault.beyond)
    across = np.concatenate([fault.kept, *roles.values()])[:10]
    pair, failed = [fault.source, fault.target], [] if fault.vertex is None else [fault.vertex]
    studio = studio.around([*pair, *failed, *studio.arcs.tail[across], *studio.arcs.head[across]])
    return Panel(
        studio.whole,
        title,
        {"kept": kept, "bridge": fault.kept, **roles},
        "faint",
        {"focus": pair, "failed": failed},
        [Group("", vertices)],
        "the cut",
    )


def needed_step(studio: Studio, title: Text, kept: Mask, edge: int, fault: Fault) -> Step:
    """`fault` is what the solution `kept` would suffer without the edge."""
    if fault.kind == "required":
        panel = Panel(studio.whole, title, {"kept": kept, "highlight": [edge]}, "faint")
        caption = say(
            "It stays whatever it costs: you asked for it, or it joins two strongly connected components."
        )
        return Step(
            say("{e} has to be kept", e=studio.words.edge(edge)),
            caption,
            [panel],
            legend={"highlight": "this edge"},
        )
    if fault.kind == "cut off":
        text = (
            "It is the only edge left that {crosses} the [cut] {set}, so without it {u} could not reach {v}."
        )
    elif fault.kind == "closure":
        text = (
            "It is the backup for {kept}, the only other edge that {crosses} the [cut] {set}. If that fails, "
            "{u} needs this one to reach {v}, as it can in the whole graph."
        )
    elif fault.vertex is not None:
        text = (
            "{u} and {v} share a [vertex block], so they need a path that avoids {w}. But this is the only edge "
            "left that {crosses} the [cut] {set} and avoids {w}."
        )
    else:
        among = "within it " * (fault.kind == "component")
        text = (
            f"{{u}} and {{v}} share a [{fault.kind}], so they need two paths. But besides this edge, {among}"
            "only {kept} {crosses} the [cut] {set}."
        )
    panel = _cut_panel(studio, title, kept, fault, {"highlight": np.array([edge])})
    return Step(
        say("{e} is needed", e=studio.words.edge(edge)),
        say(fault.scoped(text), **_fault_words(studio, fault)),
        [panel],
        legend={**_CUT_LEGEND, "highlight": "this edge"},
    )


def _spare_step(studio: Studio, title: Text, kept: Mask, edge: int, task: Task) -> Step:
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
        caption += say(
            ": {u} reaches {v} by {routes}", u=words.vertex(tail), v=words.vertex(head), routes=routes
        )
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
        title = (
            step.title if verdict.fault or verdict.foreign else say("{solver} gave no answer", solver=solver)
        )
        return replace(step, title=title, panels=[replace(step.panels[0], title=heading(solution))])
    if edge is None:
        caption = say(
            "See which step of {solver} added it, and the [cut] that needs it, if there is one.",
            solver=solver,
        )
        panel = solution_panel(studio, solution)
        return Step(say("Click an edge"), caption, [panel], legend=BRIDGE_LEGEND)
    if kept[edge] and (fault := fault_without(task, kept, edge)):
        step = needed_step(studio, heading(solution), kept, edge, fault)
    else:
        step = _spare_step(studio, heading(solution), kept, edge, task)
    origin = say("{solver} does not keep it. ", solver=solver)
    if kept[edge] and solution.is_users:
        origin = say("{solver} keeps it. ", solver=solver)
    elif kept[edge]:
        origin = say(
            "{solver} has it from {stage}. ", solver=solver, stage=STAGE_NAMES[Stage(solution.stage[edge])]
        )
    return replace(step, caption=origin + step.caption)


def invalid_step(studio: Studio, verdict: Verdict) -> Step:
    title = say("Your answer")
    if fault := verdict.fault:
        panel = _cut_panel(studio, title, verdict.kept, fault, {"suggested": fault.missing})
        what = _FAULT_TITLES.get(fault.kind, f"a {fault.kind} is split")
        legend = {
            **_CUT_LEGEND,
            "bridge": "your only edge across",
            "suggested": "missing",
            "focus": "the pair",
            "failed": "on every path",
        }
        caption = say(fault.template(), **_fault_words(studio, fault))
        if verdict.notice:
            what, caption = (
                f"an unknown vertex, and {what}",
                say("{notice} ", notice=verdict.notice) + caption,
            )
        return Step(say("Not valid: {what}", what=what), caption, [panel], legend=legend)
    known = verdict.foreign_ends
    picture, extra = studio.around(known).with_edges([(known[0], known[1])] if len(set(known)) == 2 else [])
    panel = Panel(picture, title, {"kept": verdict.kept, "cut": extra}, "faint", {"focus": known})
    caption = say("{reason}", reason=verdict.reason)
    what = (
        "a foreign edge"
        if len(known) == 2
        else "an unknown vertex"
        if verdict.foreign
        else "it names no edge"
    )
    return Step(say("Not valid: {what}", what=what), caption, [panel], legend={"cut": "not in the graph"})


def valid_step(studio: Studio, verdict: Verdict, grade: Grade | None, task: Task) -> Step:
    """`grade` is None while it is being worked out."""
    kept = verdict.kept
    mine = say("Your answer: {size}", size=count(np.count_nonzero(kept), "edge"))
    if grade and grade.spare is not None:
        step = _spare_step(studio, mine, kept, grade.spare, task)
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
