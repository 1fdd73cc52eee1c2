"""A graph at a glance: its strong bridges and blocks, or what keeps it from being strongly connected."""

from collections.abc import Sequence

from twoec.drawing.scenes.panels import sets_panel
from twoec.drawing.scenes.scene import Deck, Panel, Step, still
from twoec.drawing.scenes.studio import Studio, nontrivial_groups, numbered
from twoec.drawing.scenes.words import say
from twoec.solvers.task import Problem
from twoec.structure.vertex_blocks import VertexBlocks

_MOST_SUGGESTED = 12
"""More would bury the graph."""
_MOST_TAGGED, _MOST_IN_A_TAG = 40, 3


def vertex_blocks_panel(
    studio: Studio, blocks: VertexBlocks | None = None, noun: str = "vertex block"
) -> Panel:
    """A vertex that several blocks share takes none of their colours, and is tagged with their numbers."""
    blocks = blocks or studio.structure.vertex_blocks
    is_shared = blocks.memberships() > 1
    shown = studio.whole.vertices[is_shared[studio.whole.vertices]]
    tags = {
        v: "+".join(map(str, numbers[:_MOST_IN_A_TAG])) + "…" * (len(numbers) > _MOST_IN_A_TAG)
        for v, numbers in blocks.numbers_of(shown[:_MOST_TAGGED]).items()
    }
    return Panel(
        studio.whole,
        say(f"{noun.capitalize()}s"),
        {"bridge": studio.structure.strong_bridges},
        vertices={"shared": is_shared},
        groups=numbered([group[~is_shared[group]] for group in blocks.groups()]),
        grouped_by=noun,
        vertex_tags=tags,
    )


def problem_panel(studio: Studio, problem: Problem) -> Panel:
    """The graph, coloured by the sets that the problem keeps together."""
    sets, noun = problem.sets(studio.structure), problem.coloured_by
    if isinstance(sets, VertexBlocks):
        return vertex_blocks_panel(studio, sets, noun)
    return sets_panel(studio, sets, noun)


def overview_deck(
    studio: Studio, colour_by: str = "block", suggested: Sequence[tuple[int, int]] = ()
) -> Deck:
    structure = studio.structure
    if colour_by == "strongly connected component":
        groups = numbered(structure.strong_components.groups(min_size=1 if studio.arcs.n <= 100 else 2))
    else:
        groups = nontrivial_groups(structure.blocks if colour_by == "block" else structure.components)
    picture, extra = studio.with_edges(suggested if len(suggested) <= _MOST_SUGGESTED else ())
    roles = {"bridge": structure.strong_bridges, "suggested": extra}
    panel = Panel(
        picture, [], roles, vertices={"start": [studio.graph.start]}, groups=groups, grouped_by=colour_by
    )
    legend = {"bridge": "strong bridge", "suggested": "would connect it"}
    return still(studio.graph, Step([], [], [panel], legend=legend))
