"""Questions about the graph itself, each answered by one step: two vertices, or an edge that fails."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.overview import vertex_blocks_panel
from twoec.drawing.scenes.panels import blocks_panel, components_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio, nontrivial_groups, numbered
from twoec.drawing.scenes.words import Text, count, say
from twoec.graph import Partition
from twoec.kernels import NO_MASK
from twoec.structure.faults import smaller_side, split_pair
from twoec.structure.overview import Structure
from twoec.structure.pairs import Bottleneck, Obstacle, both_ways, both_ways_by_vertices, detour, lost_route
from twoec.structure.paths import path_vertices, reach

_STRONG = "strongly connected component"


def pair_step(studio: Studio, pair: Sequence[int]) -> Step:
    if len(pair) < 2:
        caption = say(
            "Do two vertices have a backup route each way? You will see two [edge-disjoint] paths each way, or "
            "the [strong bridge] that stands between them."
        )
        return _ask_for_pair(studio, pair, [blocks_panel, components_panel], caption)
    u, v = pair
    components, arcs, words = studio.structure.components, studio.arcs, studio.words
    share_component = components.of[u] == components.of[v]
    found = both_ways(arcs, u, v, arcs.within(components) if share_component else NO_MASK)
    if isinstance(found, Obstacle):
        return _obstacle_step(studio, found)
    if share_component:
        inside, noun = components.of == components.of[u], "component"
        title = "{u} and {v} share a block and a component"
        ending = say("All four stay inside their [component].")
    else:
        found, inside, rounds = detour(arcs, u, v)
        noun = "block" if rounds == 1 else "core of the block"
        title = "{u} and {v} share a block, but no component"
        stops = np.unique(arcs.head[np.concatenate(found)])
        ending = say(
            "But the paths leave the [block] at {outside}, and cannot avoid leaving it."
            if rounds == 1
            else "But the paths need {outside}, whose own backup routes depend on vertices outside the [block].",
            outside=words.vertices(stops[~inside[stops]], 3),
        ) + say(" A [component] must hold its own paths.")
    return _paths_step(studio, title, found, "edge-disjoint", np.flatnonzero(inside), noun, ending)


def vertex_pair_step(studio: Studio, pair: Sequence[int]) -> Step:
    """As `pair_step`, for paths that share no inner vertex."""
    if len(pair) < 2:
        caption = say(
            "Do two vertices stay joined whichever other vertex, or edge, fails? You will see two [vertex-disjoint] "
            "paths each way, or the vertex or edge that parts them."
        )
        return _ask_for_pair(studio, pair, [vertex_blocks_panel], caption)
    found = both_ways_by_vertices(studio.arcs, pair[0], pair[1])
    if isinstance(found, Obstacle):
        return _obstacle_step(studio, found, "vertex block")
    if isinstance(found, Bottleneck):
        return _bottleneck_step(studio, found)
    blocks = studio.structure.vertex_blocks
    block = blocks.shared(*np.array(pair))
    inside = np.append(blocks.top[block], np.flatnonzero(blocks.of == block))
    title, ending = "{u} and {v} share a vertex block", say("No single failure of another vertex parts them.")
    return _paths_step(studio, title, found, "vertex-disjoint", inside, "vertex block", ending)


def _paths_step(
    studio: Studio,
    title: str,
    found: list[list[int]],
    disjoint: str,
    inside: np.ndarray,
    noun: str,
    ending: Text,
) -> Step:
    """Two paths there and two back, over the vertices `inside` the block or component that the pair shares."""
    arcs, words = studio.arcs, studio.words
    u, v = int(arcs.tail[found[0][0]]), int(arcs.head[found[0][-1]])
    studio = studio.around([u, v, *(w for path in found for w in path_vertices(arcs, path))])
    groups = [Group("", inside)]
    panels = [
        Panel(
            studio.whole,
            say("From {a} to {b}", a=words.vertex(a), b=words.vertex(b)),
            {"first": paths[0], "second": paths[1]},
            "faint",
            {"focus": [u, v]},
            groups,
            f"their {noun}",
        )
        for a, b, paths in ((u, v, found[:2]), (v, u, found[2:]))
    ]
    routes = dict(zip("abcd", map(words.path, found), strict=True))
    caption = say(
        f"Two [{disjoint}] paths lead there, {{a}} and {{b}}, and two back, {{c}} and {{d}}. ", **routes
    )
    heading = say(title, u=words.vertex(u), v=words.vertex(v))
    return Step(heading, caption + ending, panels, legend={"faint": "", "focus": "the pair"})


def _ask_for_pair(
    studio: Studio, pair: Sequence[int], colourings: Sequence[Callable[[Studio], Panel]], caption: Text
) -> Step:
    studio = studio.around(pair)
    panels = [make(studio) for make in colourings]
    panels = [replace(panel, vertices={**panel.vertices, "focus": pair}) for panel in panels]
    title = (
        say("You chose {u}. Now click a second vertex", u=studio.words.vertex(pair[0]))
        if pair
        else say("Click two vertices")
    )
    return Step(title, caption, panels, legend={"bridge": "strong bridge", "focus": "chosen"})


def _bottleneck_step(studio: Studio, bottleneck: Bottleneck) -> Step:
    (source, target, vertex, path), arcs = bottleneck, studio.arcs
    names = dict(zip("uvw", map(studio.words.vertex, (source, target, vertex)), strict=True))
    caption = say(
        "They share a [block], so no edge's failure parts them. But every path from {u} to {v} passes through {w}. "
        "If that vertex fails, {u} cannot reach {v}.",
        **names,
    )
    in_reach = reach(arcs, source, arcs.head != vertex)[0]
    panel = Panel(
        studio.around([source, target, vertex, *path_vertices(arcs, path)]).whole,
        say("From {u} to {v}", **names),
        {"first": path},
        vertices={"focus": [source, target], "failed": [vertex]},
        groups=[Group("", np.flatnonzero(in_reach))],
        grouped_by="still in reach",
    )
    legend = {"first": "a path", "failed": "on every path", "focus": "the pair"}
    return Step(say("{u} and {v} share no vertex block", **names), caption, [panel], legend=legend)


def _obstacle_step(studio: Studio, obstacle: Obstacle, noun: str = "block") -> Step:
    source, target, (paths, side), bridge = obstacle
    words = studio.words
    names: dict[str, Text] = {"u": words.vertex(source), "v": words.vertex(target)}
    cut, crosses = smaller_side(side, ~side)
    names.update(cut=words.set(cut), crosses=say(crosses))
    if bridge is None:
        roles, shown = {}, []
        caption = say("{u} cannot reach {v} at all, because no edge {crosses} {cut}.", **names)
    else:
        roles, shown = {"first": paths[0], "bridge": [bridge]}, path_vertices(studio.arcs, paths[0])
        caption = say(
            "Every path from {u} to {v} uses {e}, because it is the only edge that {crosses} {cut}. "
            "If that [strong bridge] fails, {u} cannot reach {v}.",
            e=words.edge(bridge),
            **names,
        )
    panel = Panel(
        studio.around([source, target, *shown]).whole,
        say("From {u} to {v}", **names),
        roles,
        vertices={"focus": [source, target]},
        groups=[Group("", np.flatnonzero(side))],
        grouped_by="still in reach",
    )
    legend = {"first": "a path", "bridge": "the strong bridge", "focus": "the pair"}
    return Step(say("{u} and {v} share no {noun}", noun=noun, **names), caption, [panel], legend=legend)


def failure_step(studio: Studio, edge: int | None) -> Step:
    if edge is None:
        caption = say(
            "See what its failure does to the [strongly connected components|strongly connected component] and "
            "the [blocks|block]. The graph itself stays as it is."
        )
        return Step(say("Click an edge"), caption, [blocks_panel(studio)], legend={"bridge": "strong bridge"})
    arcs, words, before = studio.arcs, studio.words, studio.structure
    gone = np.arange(arcs.m) == edge
    after, lost = Structure(arcs.only(~gone)), lost_route(arcs, gone)
    split = split_pair(before.blocks, after.blocks)
    ends = [arcs.tail[edge], arcs.head[edge]]
    studio, name = studio.around([*ends, *(split or ())]), words.edge(edge)
    panels = [
        Panel(
            studio.whole,
            say("Blocks now"),
            {"highlight": [edge]},
            groups=nontrivial_groups(before.blocks),
            grouped_by="block",
        )
    ]
    if is_bridge := after.strong_components.limit > before.strong_components.limit:
        parts = after.strong_components.groups()
        caption = say(
            "{e} is a [strong bridge]. Without it there are {n} [strongly connected components|strongly connected "
            "component]: {parts}. ",
            e=name,
            n=len(parts),
            parts=words.sets(parts),
        )
        panels.append(
            Panel(
                studio.whole,
                say("Without it: the parts"),
                {"cut": [edge]},
                groups=numbered(parts),
                grouped_by=_STRONG,
            )
        )
    elif lost:
        caption = say(
            "Without {e}, {u} can no longer reach {v}. There was no way back, so the [strongly connected "
            "components|strongly connected component] stay as they are. ",
            e=name,
            u=words.vertex(lost[0]),
            v=words.vertex(lost[1]),
        )
    else:
        caption = say("Without {e}, every vertex still reaches all that it did. ", e=name)
    if split:
        caption += say(
            "A [block] splits: {u} and {v} lose their backup route.",
            u=words.vertex(split[0]),
            v=words.vertex(split[1]),
        )
    else:
        caption += say("The [blocks|block] stay as they are.")
    new_bridges = np.flatnonzero(np.insert(after.strong_bridges, edge, False) & ~before.strong_bridges)
    if len(new_bridges):
        caption += say(
            " It leaves {n}: {edges}.",
            n=count(len(new_bridges), "new strong bridge"),
            edges=words.edges(new_bridges),
        )
    roles: Roles = {"bridge": new_bridges, "cut": [edge]}
    panels.append(
        Panel(
            studio.whole,
            say("Without it: the blocks"),
            roles,
            vertices={"focus": split or []},
            groups=_heirs(before.blocks, after.blocks),
            grouped_by="block",
        )
    )
    effect = "a one-way route is lost" if lost else "a block splits" if split else "the blocks hold"
    effect = "the graph comes apart" if is_bridge else effect
    legend = {"highlight": "about to fail", "cut": "failed", "bridge": "new strong bridge", "focus": "parted"}
    title = say(
        "If {e} fails, {effect}", e=(words.is_street_map and words.street(edge)) or name, effect=effect
    )
    return Step(title, caption, panels, legend=legend, subject=ends)


def _heirs(before: Partition, after: Partition) -> list[Group]:
    """The blocks after a failure. The largest piece of each old block keeps its number and its colour."""
    heirs = {int(before.of[group[0]]): group[:0] for group in before.groups(min_size=2)}
    others = []
    for group in after.groups(min_size=2):
        if len(heirs[parent := int(before.of[group[0]])]):
            others.append(group)
        else:
            heirs[parent] = group
    return numbered([*heirs.values(), *others])
