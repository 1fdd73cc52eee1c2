"""One picture of a graph or of a solution, for `twoec.draw` and for a notebook."""

import html
from dataclasses import replace

from twoec.drawing.drawing import Drawing
from twoec.drawing.render.html import framed_page
from twoec.drawing.scenes.additions import additions_step
from twoec.drawing.scenes.comparison import side_by_side
from twoec.drawing.scenes.overview import overview_deck
from twoec.drawing.scenes.studio import EDITABLE, MAPPED, Studio
from twoec.graph import Digraph, as_digraph
from twoec.problems.augment.augmentation import Augmentation
from twoec.solvers.solution import Solution, in_a_sentence
from twoec.structure.overview import Structure


def drawing_of(shown: object) -> Drawing:
    """What a Solution keeps, or the strong bridges and blocks of anything that `as_digraph` takes."""
    if isinstance(shown, Solution):
        studio = Studio(shown.graph, limit=MAPPED)
        if isinstance(shown, Augmentation):
            return Drawing(studio, additions_step(studio, shown))
        return Drawing(studio, replace(side_by_side(studio, [shown]), title=[]))
    studio = Studio(as_digraph(shown), limit=MAPPED)
    step = overview_deck(studio).tracks[0].steps[0]
    return Drawing(studio, replace(step, panels=[replace(step.panels[0], vertices={})]))


def preview(shown: object) -> str | None:
    """A line of figures and a small picture, as HTML. For a large graph None, so a notebook shows its repr."""
    graph = shown.graph if isinstance(shown, Solution) else as_digraph(shown)
    if not graph.n or not EDITABLE.holds(graph):
        return None
    text = _result(shown) if isinstance(shown, Solution) else _figures(graph)
    return f"<p>{html.escape(text)}</p>" + framed_page(drawing_of(shown).generate_html(), text, "380px")


def _result(solution: Solution) -> str:
    if isinstance(solution, Augmentation):
        return f"{solution.sentence()} {solution.notice}"
    return f"{in_a_sentence(solution, solution.lower_bound)} {solution.notice}"


def _figures(graph: Digraph) -> str:
    figures = Structure(graph.arcs).figures()
    return ", ".join(
        f"{name.replace('_', ' ')}: {value:,}" for name, value in figures.items() if "_in_" not in name
    )
