"""The replay of the solvers that keep components: the steps of the lesson on them, without its proofs."""

from collections.abc import Iterable
from dataclasses import replace

from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.components import lesson
from twoec.lessons.components.both import between_components
from twoec.lessons.components.cycles import contraction_steps
from twoec.lessons.components.finding import found
from twoec.lessons.components.inside import tree_steps
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.components import condensing
from twoec.solvers.base import Outcome

MOST_CYCLES = 60
PSEUDOCODE = {
    key: lesson.PSEUDOCODE[key] for key in ("find", "out", "in", "condense", "cycles", "ist", "expand")
}


def pipeline_steps(studio: Studio, outcome: Outcome) -> list[Step]:
    """`outcome` is that of ZNI-C or of IST-BC."""
    name = "ist-bc" if outcome.trace.cycle_of is None else "zni-c"
    run = Run(studio, {name: outcome})
    if name == "zni-c":
        solve = list(contraction_steps(run, MOST_CYCLES))
    else:
        solve = [replace(between_components(run), key="solve")]
    chapters: dict[str, Iterable[Step]] = {
        "Components": [replace(found(run), key="components")],
        "Inside": tree_steps(run),
        "Condense": [replace(condensing(run, "condense"), key="condense")],
        "Solve": solve,
        "Expand": [run.expanded(name, "expand", "Expand the components again")],
    }
    return [replace(step, offers_sample=False) for step in run.in_chapters(chapters)]
