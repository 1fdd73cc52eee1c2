"""Questions about the graph itself, each answered by one step: two vertices, or an edge that fails."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from twoec.drawing.scenes.overview import vertex_blocks_panel
from twoec.drawing.scenes.panels import blocks_panel, components_panel, sets_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio, nontrivial_groups, numbered
from twoec.drawing.scenes.words import Text, count, listing, say
from twoec.graph import Partition
from twoec.kernels import NO_MASK
from twoec.structure.faults import smaller_side, split_pair
from twoec.structure.overview import Structure
from twoec.structure.pairs import Bottleneck, Obstacle, both_ways, both_ways_by_vertices, detour, lost_route
from twoec.structure.paths import disjoint_paths, leaving, path_vertices, reach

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
        return _parted_step(studio, found, "block")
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
    if isinstance(found, Obstacle | Bottleneck):
        return _parted_step(studio, found, "vertex block")
    inside = np.flatnonzero(studio.structure.vertex_blocks.members(*pair))
    title, ending = "{u} and {v} share a vertex block", say("No single failure of another vertex parts them.")
    return _paths_step(studio, title, found, "vertex-disjoint", inside, "vertex block", ending)


def k_pair_step(studio: Studio, pair: Sequence[int], k: int) -> Step:
    """As `pair_step`, for k paths each way."""
    arcs, words, noun = studio.arcs, studio.words, f"{k}-block"
    if len(pair) < 2:
        caption = say(
            f"Do two vertices share a [{noun}|k-block]? You will see {k} [edge-disjoint] paths each way, or a "
            "[cut] with too few edges."
        )
        colouring = partial(sets_panel, sets=studio.structure.levels(k)[-1], noun=noun)
        return _ask_for_pair(studio, pair, [colouring], caption)
    ways = [((u, v), disjoint_paths(arcs, u, v, wanted=k)) for u, v in (pair, pair[::-1])]
    ends, (paths, side) = min(ways, key=lambda way: len(way[1].paths))
    studio, names = studio.around([*pair, *arcs.head[[e for path in paths for e in path]]]), words.pair(*ends)
    on = Panel(studio.whole, say("From {u} to {v}", **names), {}, "faint", {"focus": pair})
    if len(paths) < k:
        across, (cut, crosses) = np.flatnonzero(leaving(arcs, side)), smaller_side(side, ~side)
        edges = say("nothing but {edges}", edges=words.edges(across)) if paths else say("no edge")
        text = "{u} has {number} to {v}, and not {k}, because {edges} {crosses} the [cut] {cut}."
        number = count(len(paths), "edge-disjoint path")
        caption = say(text, number=number, k=k, edges=edges, crosses=crosses, cut=words.set(cut), **names)
        panel = on.but(edges={"highlight": across}, rest="plain").grouped([Group("", cut)], "the cut")
        legend = {"highlight": "across the cut", "focus": "the pair"}
        return Step(say("{u} and {v} share no {noun}", noun=noun, **names), caption, [panel], legend=legend)
    panels, caption = [], say("")
    for ends, (paths, _) in ways:
        roles: Roles = {"first": paths[0], "second": paths[1], "highlight": np.concatenate(paths[2:])}
        panels.append(on.but(say("From {u} to {v}", **words.pair(*ends)), roles))
        routes = listing([words.path(path) for path in paths[:4]], k)
        caption += say("{title}: {routes}. ", title=panels[-1].title, routes=routes)
    legend = {
        "faint": "",
        "focus": "the pair",
        "first": "one path",
        "second": "another",
        "highlight": "the rest",
    }
    return Step(say("{u} and {v} share a {noun}", noun=noun, **names), caption, panels, legend=legend)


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
    on = Panel(studio.whole, [], {}, "faint", {"focus": [u, v]}, [Group("", inside)], f"their {noun}")
    panels = [
        on.but(say("From {u} to {v}", **words.pair(*ends)), {"first": one, "second": two})
        for ends, (one, two) in (((u, v), found[:2]), ((v, u), found[2:]))
    ]
    routes = dict(zip("abcd", map(words.path, found), strict=True))
    caption = say(
        f"Two [{disjoint}] paths lead there, {{a}} and {{b}}, and two back, {{c}} and {{d}}. ", **routes
    )
    return Step(
        say(title, **words.pair(u, v)), caption + ending, panels, legend={"faint": "", "focus": "the pair"}
    )


def _ask_for_pair(
    studio: Studio, pair: Sequence[int], colourings: Sequence[Callable[[Studio], Panel]], caption: Text
) -> Step:
    studio = studio.around(pair)
    panels = [make(studio).marking(focus=pair) for make in colourings]
    title = (
        say("You chose {u}. Now click a second vertex", u=studio.words.vertex(pair[0]))
        if pair
        else say("Click two vertices")
    )
    return Step(title, caption, panels, legend={"bridge": "strong bridge", "focus": "chosen"})


def _parted_step(studio: Studio, found: Obstacle | Bottleneck, noun: str) -> Step:
    """The vertex or edge that lies on every path between the pair, and what stays in reach without it."""
    arcs, words, pair = studio.arcs, studio.words, [found.source, found.target]
    names, legend = words.pair(*pair), {"first": "a path", "focus": "the pair"}
    if isinstance(found, Bottleneck):
        path, bridge, failed = found.path, list[int](), [found.vertex]
        side = reach(arcs, found.source, arcs.head != found.vertex)[0]
        names["w"], legend["failed"] = words.vertex(found.vertex), "on every path"
        caption = (
            "They share a [block], so no edge's failure parts them. But every path from {u} to {v} passes "
            "through {w}. If that vertex fails, {u} cannot reach {v}."
        )
    else:
        (paths, side), failed = found.routes, []
        path, bridge = ([], []) if found.bridge is None else (paths[0], [found.bridge])
        cut, crosses = smaller_side(side, ~side)
        names.update(cut=words.set(cut), crosses=say(crosses), e=words.edges(bridge))
        legend["bridge"] = "the strong bridge"
        caption = (
            "Every path from {u} to {v} uses {e}, because it is the only edge that {crosses} {cut}. "
            "If that [strong bridge] fails, {u} cannot reach {v}."
            if bridge
            else "{u} cannot reach {v} at all, because no edge {crosses} {cut}."
        )
    panel = Panel(
        studio.around([*pair, *failed, *(path and path_vertices(arcs, path))]).whole,
        say("From {u} to {v}", **names),
        {"first": path, "bridge": bridge},
        vertices={"focus": pair, "failed": failed},
        groups=[Group("", np.flatnonzero(side))],
        grouped_by="still in reach",
    )
    title = say("{u} and {v} share no {noun}", noun=noun, **names)
    return Step(title, say(caption, **names), [panel], legend=legend)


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
    blocks = Panel(studio.whole, [], groups=nontrivial_groups(before.blocks), grouped_by="block")
    panels = [blocks.but(say("Blocks now"), {"highlight": [edge]})]
    if is_bridge := after.strong_components.limit > before.strong_components.limit:
        parts = after.strong_components.groups()
        caption = say(
            "{e} is a [strong bridge]. Without it there are {n} [strongly connected components|strongly connected "
            "component]: {parts}. ",
            e=name,
            n=len(parts),
            parts=words.sets(parts),
        )
        title, groups = say("Without it: the parts"), numbered(parts)
        panels.append(Panel(studio.whole, title, {"cut": [edge]}, groups=groups, grouped_by=_STRONG))
    elif lost:
        caption = say(
            "Without {e}, {u} can no longer reach {v}. There was no way back, so the [strongly connected "
            "components|strongly connected component] stay as they are. ",
            e=name,
            **words.pair(*lost),
        )
    else:
        caption = say("Without {e}, every vertex still reaches all that it did. ", e=name)
    if split:
        caption += say("A [block] splits: {u} and {v} lose their backup route.", **words.pair(*split))
    else:
        caption += say("The [blocks|block] stay as they are.")
    new_bridges = np.flatnonzero(np.insert(after.strong_bridges, edge, False) & ~before.strong_bridges)
    if len(new_bridges):
        number = count(len(new_bridges), "new strong bridge")
        caption += say(" It leaves {number}: {edges}.", number=number, edges=words.edges(new_bridges))
    roles: Roles = {"bridge": new_bridges, "cut": [edge]}
    blocks = blocks.but(vertices={"focus": split or []}, groups=_heirs(before.blocks, after.blocks))
    panels.append(blocks.but(say("Without it: the blocks"), roles))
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
