"""A lesson as a page of its own: for a file, a notebook or a course page."""

import functools
import os
from collections.abc import Iterable, Sequence

from twoec.drawing.render.html import framed_page, standalone_page
from twoec.drawing.render.payload import Json, deck_data
from twoec.drawing.scenes.studio import Studio
from twoec.errors import GraphError, only_the_largest
from twoec.formats.writing import write_page
from twoec.graph import Digraph
from twoec.lazy import cached_property
from twoec.lessons.catalogue import IST_B, syllabus

SAMPLE = "sample"
"""In place of a seed: the sample that has an example of everything."""
_SEEDS_IN_A_FILE = 5


@only_the_largest()
def lesson_deck(graph: Digraph, lesson: str = IST_B.key) -> Json:
    return deck_data(syllabus(lesson).build(Studio(graph)))


@functools.lru_cache(maxsize=64)
def other_deck(name: str, lesson: str = IST_B.key) -> Json:
    """The lesson on its sample, or on its practice graph of a seed."""
    taught = syllabus(lesson)
    return lesson_deck(taught.sample_graph if name == SAMPLE else taught.practice_graph(int(name)), lesson)


def chapters_named(names: Iterable[str], chapters: Sequence[str]) -> list[str]:
    known = {chapter.lower(): chapter for chapter in chapters}
    try:
        wanted = [str(name).strip().lower() for name in ([names] if isinstance(names, str) else names)]
    except TypeError:
        raise GraphError(
            f"The chapters must be a list of names, not {names!r}. Choose among: {', '.join(chapters)}."
        ) from None
    if strangers := [name for name in wanted if name not in known]:
        raise GraphError(f"There is no chapter {strangers[0]!r}. Choose among: {', '.join(chapters)}.")
    return [chapter for key, chapter in known.items() if key in wanted]


class Lesson:
    """It shows in a notebook, and `save` writes one HTML file that works offline."""

    def __init__(self, deck: Json, title: str, chapters: Iterable[str] = (), lesson: str = IST_B.key) -> None:
        self._deck, self._taught, self.title = deck, syllabus(lesson), title
        self.chapters = chapters_named(chapters, self._taught.chapters)

    @cached_property
    def html(self) -> str:
        shared = ("themes", "glossary", "options", "pseudocode")
        others = {
            name: {
                key: value for key, value in other_deck(name, self._taught.key).items() if key not in shared
            }
            for name in (SAMPLE, *map(str, range(1, _SEEDS_IN_A_FILE + 1)))
        }
        return standalone_page(
            {**self._deck, "chapters": self.chapters, "others": others}, self.title
        ).decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        write_page(path, self.html.encode())

    def _repr_html_(self) -> str:
        return framed_page(self.html, self.title, "700px")

    def __repr__(self) -> str:
        return f"<Lesson: {self.title}>"
