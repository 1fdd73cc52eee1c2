"""Panels that several kinds of scene open with."""

from twoec.scenes.scene import Panel
from twoec.scenes.studio import Studio, nontrivial_groups
from twoec.scenes.words import say


def blocks_panel(studio: Studio) -> Panel:
    groups = nontrivial_groups(studio.structure.blocks)
    bridges = {"bridge": studio.structure.strong_bridges}
    return Panel(studio.whole, say("Blocks"), bridges, groups=groups, grouped_by="block")


def components_panel(studio: Studio) -> Panel:
    groups = nontrivial_groups(studio.structure.components)
    bridges = {"bridge": studio.structure.strong_bridges}
    return Panel(studio.whole, say("Components"), bridges, groups=groups, grouped_by="component")
