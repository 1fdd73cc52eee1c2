"""The whole lesson, chapter by chapter."""

from twoec.drawing.scenes.scene import Deck, Track
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.dropping.blocks import block_steps, hybrid_steps
from twoec.lessons.dropping.paths import path_steps, problem_steps
from twoec.lessons.dropping.quality import quality_steps
from twoec.lessons.dropping.runs import Runs
from twoec.lessons.dropping.savings import saving_steps
from twoec.lessons.dropping.sequence import near_its_subject
from twoec.solvers.task import require_strongly_connected

_STEPS = {
    "Problem": problem_steps,
    "Two paths": path_steps,
    "Same blocks": block_steps,
    "Hybrid": hybrid_steps,
    "Saving time": saving_steps,
    "How good": quality_steps,
}
CHAPTERS = tuple(_STEPS)
_PSEUDOCODE = {
    "input": "input: a strongly connected digraph G",
    "start": "for each edge, in turn:",
    "trivial": "   keep it if it is plainly needed",
    "paths": "   test 1: drop it if two paths replace it",
    "blocks": "   test 2: drop it if no block splits",
    "hybrid": "   test 3: use 1 inside a block, else 2",
    "keep": "   otherwise keep it",
    "return": "return the edges that are left",
}
_SOURCES = dict.fromkeys(_PSEUDOCODE, "Section 3") | {"input": "Section 1", "trivial": "Section 3.6"}


def dropping_lesson(studio: Studio) -> Deck:
    require_strongly_connected(studio.arcs)
    runs = Runs(studio)
    chapters = runs.in_chapters({name: chapter(runs) for name, chapter in _STEPS.items()})
    steps = [near_its_subject(studio, step) for step in chapters]
    return Deck(studio.graph, [Track("", steps)], _PSEUDOCODE, "dropping", _SOURCES, "Dropping edges")
