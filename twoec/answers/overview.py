"""A graph at a glance: its strong bridges and blocks, or what keeps it from being strongly connected."""

from collections.abc import Sequence

from twoec.scenes.scene import Deck, Panel, Step, still
from twoec.scenes.studio import Studio, nontrivial_groups, numbered

_MOST_SUGGESTED = 12
"""More would bury the graph."""


def bare_deck(studio: Studio) -> Deck:
    """The graph alone, which needs no kernel."""
    return still(studio.graph, Step([], [], [Panel(studio.whole, [])]))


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
