"""The whole lesson on keeping components."""

from twoec.drawing.scenes.scene import Deck, Track
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.components.both import both_steps
from twoec.lessons.components.condensing import condensing_steps
from twoec.lessons.components.cycles import cycle_steps
from twoec.lessons.components.finding import finding_steps
from twoec.lessons.components.inside import inside_steps
from twoec.lessons.components.problem import problem_steps
from twoec.lessons.components.quality import quality_steps
from twoec.lessons.components.run import Run
from twoec.solvers.task import require_strongly_connected

_STEPS = {
    "Problem": problem_steps,
    "Finding": finding_steps,
    "Inside": inside_steps,
    "Condensing": condensing_steps,
    "Between": cycle_steps,
    "Blocks too": both_steps,
    "How good": quality_steps,
}
CHAPTERS = tuple(_STEPS)
PSEUDOCODE = {
    "input": "input: a strongly connected digraph G",
    "find": "find the components",
    "out": "in each: keep two trees out of one vertex",
    "in": "   and two trees into it",
    "condense": "shrink each component to one vertex",
    "cycles": "between them: keep and contract cycles",
    "ist": "   or run IST-B, to keep the blocks too",
    "expand": "expand the components again",
    "drop": "optionally, drop the spare edges",
    "return": "return the edges kept",
}
_SOURCES = dict.fromkeys(PSEUDOCODE, "Section 3.2") | {
    "input": "Section 1",
    "find": "Section 1, which cites another method",
    "condense": "Section 2",
    "return": "Section 4",
}


def components_lesson(studio: Studio) -> Deck:
    require_strongly_connected(studio.arcs)
    run = Run(studio)
    steps = run.in_chapters({name: chapter(run) for name, chapter in _STEPS.items()})
    return Deck(studio.graph, [Track("", steps)], PSEUDOCODE, "components", _SOURCES, "Keeping components")
