"""The lessons, for the Walkthrough page, the offline file, the command and the library."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from twoec.drawing.scenes.scene import Deck, Step
from twoec.drawing.scenes.studio import Studio
from twoec.errors import GraphError
from twoec.formats.own.samples import samples
from twoec.graph import Digraph
from twoec.lessons.components import examples as components_examples
from twoec.lessons.components import lesson as components
from twoec.lessons.dropping import lesson as dropping
from twoec.lessons.dropping import practice as dropping_practice
from twoec.lessons.ist_b import examples, lesson


class Syllabus(NamedTuple):
    key: str
    """Names the lesson in a link, a flag or an argument."""
    title: str
    chapters: tuple[str, ...]
    build: Callable[[Studio], Deck]
    sample: str
    """The title of the sample on which every case of the lesson happens."""
    practice_graph: Callable[[int], Digraph]
    """A small graph for each seed."""

    @property
    def sample_graph(self) -> Digraph:
        return samples()[self.sample].graph


IST_B = Syllabus(
    "ist-b",
    "IST-B",
    lesson.CHAPTERS,
    lesson.ist_walkthrough,
    "Blocks and components",
    examples.practice_graph,
)
_DROPPING = Syllabus(
    "dropping",
    "Dropping edges",
    dropping.CHAPTERS,
    dropping.dropping_lesson,
    "Edges to spare",
    dropping_practice.practice_graph,
)
_COMPONENTS = Syllabus(
    "components",
    "Keeping components",
    components.CHAPTERS,
    components.components_lesson,
    "A block around a component",
    components_examples.practice_graph,
)
LESSONS = {each.key: each for each in (IST_B, _DROPPING, _COMPONENTS)}


def steps_on(graph: Digraph, name: str) -> Sequence[Step]:
    return LESSONS[name].build(Studio(graph)).tracks[0].steps


def syllabus(name: str) -> Syllabus:
    """The lesson with this key or title, in any case."""
    for each in LESSONS.values():
        if str(name).strip().lower() in (each.key, each.title.lower()):
            return each
    raise GraphError(f"There is no lesson {name!r}. Choose among: {', '.join(LESSONS)}.")
