"""Panels that several kinds of scene share."""

from collections.abc import Mapping, Sequence

import numpy as np

from twoec.drawing.scenes.scene import Panel, Selection
from twoec.drawing.scenes.studio import Studio, nontrivial_groups
from twoec.drawing.scenes.words import edge_count, say
from twoec.graph import Partition
from twoec.kernels import Mask


def graph_panel(studio: Studio, **vertices: Selection) -> Panel:
    return Panel(studio.whole, say("The graph G"), vertices=vertices)


def sets_panel(studio: Studio, sets: Partition, noun: str) -> Panel:
    title, bridges = say(f"{noun.capitalize()}s"), {"bridge": studio.structure.strong_bridges}
    groups = nontrivial_groups(sets)
    if noun == "component":  # They are often shown beside the blocks, so they get other tags and colours.
        groups = [group._replace(tag=f"C{group.tag}", shift=5) for group in groups]
    return Panel(studio.whole, title, bridges, groups=groups, grouped_by=noun)


def blocks_panel(studio: Studio) -> Panel:
    return sets_panel(studio, studio.structure.blocks, "block")


def components_panel(studio: Studio) -> Panel:
    return sets_panel(studio, studio.structure.components, "component")


def kept_panel(on: Panel, name: str, kept: Mask, **stressed: np.ndarray) -> Panel:
    """The kept edges on a panel, under a title that counts them. Dropped edges are revealed one by one."""
    title = say("{name}: {size}", name=name, size=edge_count(kept))
    growth = np.flatnonzero(stressed.get("dropped", ()))
    return on.but(title, {"kept": kept, **stressed}, "faint", growth=growth)


def compared_panels(on: Panel, results: Mapping[str, Mask]) -> list[Panel]:
    """Two results by their names. What only one keeps has the role "first" or "second"."""
    (name, one), (other_name, other) = results.items()
    return [
        kept_panel(on, name, one, first=one & ~other),
        kept_panel(on, other_name, other, second=other & ~one),
    ]


def paths_panel(on: Panel, paths: Sequence[list[int]]) -> Panel:
    one, two = paths
    return on.but(edges={"first": one, "second": two}, rest="faint", growth=one + two)
