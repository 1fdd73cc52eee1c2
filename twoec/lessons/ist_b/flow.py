"""The lesson on a graph that is not strongly connected. It ends where IST-B first needs the ways back."""

import numpy as np

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.studio import numbered
from twoec.lessons.ist_b.decomposition import decomposition_steps
from twoec.lessons.ist_b.dominators import dominator_steps
from twoec.lessons.ist_b.levels import FlowTour
from twoec.lessons.teacher import Draft


def flow_chapters(tour: FlowTour) -> dict[str, list[Draft]]:
    chapters = {
        "Problem": [_flow_graph(tour)],
        "Dominators": dominator_steps(tour),
        "Decomposition": decomposition_steps(tour),
        "Result": [_what_the_rest_needs(tour)],
    }
    if not tour.dominators.reaches_all:
        lost = tour.dominators.unreached()
        for step in (step for steps in chapters.values() for step in steps):
            # The player marks an answer by the whole picture, of which only a part is the flow graph.
            step.practice = ()
            step.panels = [panel.marking(lost=lost) for panel in step.panels]
    return chapters


def _flow_graph(tour: FlowTour) -> Draft:
    step = tour.step("goal", "input", "A flow graph").show(graph_panel(tour.studio, start=[tour.start]))
    step.cite("Section 2").say("G is not [strongly connected], but dominators need only a start vertex. ")
    if tour.dominators.reaches_all:
        return step.say("{s} reaches every vertex, so G({s}) is a [flow graph].")
    step.let(lost=tour.words.vertices(np.flatnonzero(tour.dominators.unreached())))
    return step.say("{s} does not reach {lost}. From here on, G is the rest, which is a [flow graph].")


def _what_the_rest_needs(tour: FlowTour) -> Draft:
    # No edge leads to a component with a higher number.
    parts = tour.structure.strong_components
    step = tour.step("needs", "first", "The rest needs the ways back", parts=parts.limit)
    step.offers_sample = True
    step.let(u=parts.of.argmin(), v=parts.of.argmax()).say(
        "The auxiliary graphs and the three phases need a [strongly connected] graph. But {u} has no path to {v}. "
        "To go on, add edges, or keep one [strongly connected component]. The app's sidebar offers both."
    )
    panel = step.panel("{parts} strongly connected components")
    return step.show(panel.grouped(numbered(parts.groups(min_size=2)), "strongly connected component"))
