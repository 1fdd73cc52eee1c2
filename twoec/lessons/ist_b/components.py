"""Components, the condensed graph and the paper's two other problems, in brief.

These steps are a detour of the lesson on IST-B. The lesson on keeping components builds on the same ones.
"""

from collections.abc import Iterator
from dataclasses import replace

from twoec.drawing.scenes.panels import blocks_panel, components_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio, numbered
from twoec.drawing.scenes.words import count, edge_count, say, vertex_count
from twoec.kernels import Mask
from twoec.problems.registry import SOLVERS
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Options
from twoec.solvers.task import Task
from twoec.structure.faults import split_pair

_ASKS = {
    "C": "2EC-C, where C stands for components, asks for the fewest edges that keep G [strongly connected] "
    "with the same [components|component]. A block that is not a component may fall apart. ",
    "BC": "2EC-B-C asks for both: the same [blocks|block] and the same [components|component]. ",
}


def other_problems(studio: Studio) -> Iterator[Step]:
    steps = [against_blocks(studio), condensing(studio, "input")]
    for solver in (SOLVERS["zni-c"], SOLVERS["ist-bc"]):
        outcome = solver.solve(Task.of(studio.structure, solver.goal), Options(start=studio.graph.start))
        steps.append(problem_solved(studio, solver, outcome.kept))
    onwards = say(" The lesson “Keeping components” shows how both algorithms work.")
    yield from steps[:-1]
    yield replace(steps[-1], caption=steps[-1].caption + onwards)


def classes_panel(studio: Studio, of_blocks: bool = False) -> Panel:
    """The components or the blocks, with no edge stressed."""
    return replace((blocks_panel if of_blocks else components_panel)(studio), edges={})


def condensed_panel(studio: Studio) -> Panel:
    condensed = studio.structure.condensed
    return Panel(
        studio.condensed(condensed.components, condensed.source),
        say("The condensed graph"),
        groups=numbered([group[:1] for group in condensed.components.groups(min_size=2)]),
        grouped_by="component",
    )


def against_blocks(studio: Studio) -> Step:
    structure, words = studio.structure, studio.words
    caption = say("A [component] asks for more than a [block]: its paths must stay inside it. ")
    if pair := split_pair(structure.blocks, structure.components):
        caption += say(
            "{u} and {v} share a block but no component. Whichever set we draw round them, some of its "
            "members lack two paths inside it.",
            **words.pair(*pair),
        )
    else:
        caption += say("In this graph the blocks and the components are the same.")
    panels = [classes_panel(studio, of_blocks=True), classes_panel(studio)]
    return Step(say("Blocks against components"), caption, panels, "classes", line="input")


def condensing(studio: Studio, line: str) -> Step:
    condensed = studio.structure.condensed
    if components := condensed.components.groups(min_size=2):
        caption = say(
            "Contracting {sets} gives the [condensed graph], with {n} and {m}. Each component is now one "
            "vertex, labelled with its members, or with the first and how many more. "
            "Its own edges vanish and all others stay, even when they become parallel.",
            sets=studio.words.sets(components, 2),
            n=vertex_count(condensed.arcs.n),
            m=count(condensed.arcs.m, "edge"),
        )
    else:
        caption = say("The [condensed graph] has each [component] as one vertex. G has none to contract.")
    left = classes_panel(studio)
    right = replace(condensed_panel(studio), comes_from=left)
    return Step(say("Each component as one vertex"), caption, [left, right], "condensed", line=line)


def problem_solved(studio: Studio, solver: Solver, kept: Mask, introduction: str = "") -> Step:
    problem = solver.goal
    right = replace(
        classes_panel(studio),
        title=say("What {solver} keeps", solver=solver.title),
        edges={"kept": kept},
        rest="faint",
    )
    caption = say(
        _ASKS[problem.key] + introduction + "{solver} keeps {size}, which need not be the fewest.",
        solver=solver.title,
        size=edge_count(kept),
    )
    return Step(
        say("{title} keeps the {keeps}", title=problem.title, keeps=problem.keeps),
        caption,
        [classes_panel(studio, problem.coloured_by == "block"), right],
        problem.key,
        line="input",
    )
