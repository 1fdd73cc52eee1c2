"""Components, the condensed graph and the paper's two other problems, in brief.

These steps are a detour of the lesson on IST-B. The lesson on keeping components builds on the same ones.
"""

from collections.abc import Iterator

from twoec.drawing.scenes.overview import problem_panel
from twoec.drawing.scenes.panels import blocks_panel, components_panel
from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, edge_count, say, vertex_count
from twoec.kernels import Mask
from twoec.lessons.teacher import Draft, Teacher
from twoec.problems.registry import SOLVERS
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Options
from twoec.solvers.task import Task
from twoec.structure.faults import split_pair

WHAT_C_ASKS = (
    "2EC-C, where C stands for components, asks for the fewest edges that keep G [strongly connected] "
    "with the same [components|component]. A block that is not a component may fall apart. "
)
_WHAT_BC_ASKS = "2EC-B-C asks for both: the same [blocks|block] and the same [components|component]. "


def other_problems(teacher: Teacher) -> Iterator[Draft]:
    yield against_blocks(teacher)
    yield condensing(teacher, "input")
    onwards = " The lesson “Keeping components” shows how both algorithms work."
    for solver, asks, closing in (
        (SOLVERS["zni-c"], WHAT_C_ASKS, ""),
        (SOLVERS["ist-bc"], _WHAT_BC_ASKS, onwards),
    ):
        outcome = solver.solve(Task.of(teacher.structure, solver.goal), Options(start=teacher.start))
        yield problem_solved(teacher, solver, outcome.kept, asks).say(closing)


def condensed_panel(studio: Studio) -> Panel:
    _, source, components = studio.structure.condensed
    groups = [group._replace(vertices=group.vertices[:1]) for group in components_panel(studio).groups]
    panel = Panel(studio.condensed(components, source), say("The condensed graph"))
    return panel.grouped(groups, "component")


def against_blocks(teacher: Teacher) -> Draft:
    step = teacher.step("classes", "input", "Blocks against components")
    step.say("A [component] asks for more than a [block]: its paths must stay inside it. ")
    if pair := split_pair(teacher.structure.blocks, teacher.structure.components):
        step.let(u=pair[0], v=pair[1]).say(
            "{u} and {v} share a block but no component. Whichever set we draw round them, some of its "
            "members lack two paths inside it."
        )
    else:
        step.say("In this graph the blocks and the components are the same.")
    return step.show(
        blocks_panel(teacher.studio).but(edges={}), components_panel(teacher.studio).but(edges={})
    )


def condensing(teacher: Teacher, line: str) -> Draft:
    arcs, _, components = teacher.structure.condensed
    step = teacher.step("condensed", line, "Each component as one vertex").cite("Section 2")
    if groups := components.groups(min_size=2):
        step.let(sets=teacher.words.sets(groups, 2), n=vertex_count(arcs.n), m=count(arcs.m, "edge")).say(
            "Contracting {sets} gives the [condensed graph], with {n} and {m}. Each component is now one "
            "vertex, labelled with its members, or with the first and how many more. "
            "Its own edges vanish and all others stay, even when they become parallel: alike in both ends."
        )
    else:
        step.say("The [condensed graph] has each [component] as one vertex. G has none to contract.")
    left = components_panel(teacher.studio).but(edges={})
    return step.show(left, condensed_panel(teacher.studio).but(comes_from=left))


def problem_solved(teacher: Teacher, solver: Solver, kept: Mask, opening: str) -> Draft:
    problem = solver.goal
    step = teacher.step(
        problem.key, "input", f"{problem.title} keeps the {problem.keeps}", solver=solver.title
    )
    step.say(opening, "{solver} keeps {size}, which need not be the fewest.", size=edge_count(kept))
    right = components_panel(teacher.studio).but(step.text("What {solver} keeps"), {"kept": kept}, "faint")
    return step.show(problem_panel(teacher.studio, problem).but(edges={}), right)
