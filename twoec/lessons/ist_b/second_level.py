"""The chapter on the second level of auxiliary graphs, where the blocks come out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.questions import asking, with_bare_graph
from twoec.drawing.scenes.scene import Group, Panel, Picture, Question, Roles, Step
from twoec.drawing.scenes.studio import nontrivial_groups, numbered
from twoec.drawing.scenes.words import Text, listing, say
from twoec.graph import Partition
from twoec.graph.arcs import split_by
from twoec.lessons.ist_b.decomposition import PATH_LEGEND, TREE_LEGEND, over_a_bridge, tree_panels
from twoec.lessons.ist_b.levels import FirstLevelGraph, SecondLevelGraph, Tour, contraction_groups, pick
from twoec.structure.faults import split_pair
from twoec.structure.pairs import Obstacle, both_ways

_MOST_FOLDED = 4


def second_level_steps(tour: Tour) -> Iterator[Step]:
    is_first = True
    for graph in tour.graphs:
        if len(graph.ordinary) == 1 and not tour.every:
            continue
        others = graph.marked if tour.every else graph.marked[1:]
        chosen = pick(others, tour.second_tree_size[others], tour.every, 2)
        detours = []
        if is_first:
            detours += tour.studio.detour("Why is one level not enough?", _why_two_levels(tour))
            detours += tour.studio.detour("Why are two enough?", _why_these_bridges(tour, graph))
        folded = np.setdiff1d(graph.marked, chosen)[:_MOST_FOLDED]
        detours += tour.studio.detour("The simple trees, one by one", _graphs_of(tour, graph, folded))
        yield replace(_reverse_dominators(tour, graph), detours=detours)
        is_first = False
        yield from _graphs_of(tour, graph, chosen)
    yield _blocks_found(tour)


def _graphs_of(tour: Tour, parent: FirstLevelGraph, marked: np.ndarray) -> Iterator[Step]:
    for q in marked.tolist():
        yield from _second_level_graph(tour, SecondLevelGraph(parent, q))


def _reverse_dominators(tour: Tour, graph: FirstLevelGraph) -> Step:
    words, name, tree_of = graph.words, tour.trace.first.named_after, tour.trace.second.decomposition.tree
    r = words.vertex(graph.r)
    caption = say(
        "{r} has two edge-disjoint paths to each other vertex of T({r}). To test the way back, [reverse] H "
        "= {symbol} and cut its dominator tree from {r}. ",
        r=r,
        symbol=graph.symbol,
    )
    if len(graph.bridges):
        most = 1 if graph.words.is_street_map else 2
        caption += say(
            "Its bridges are {bridges}. ",
            bridges=listing([graph.reverse_edge(row) for row in graph.bridges[:most]], len(graph.bridges)),
        )
    else:
        caption += say("This time there is no [bridge]. ")
    staying = graph.ordinary[tree_of[graph.ordinary] == graph.r]
    if len(staying) > 1:
        caption += say(
            "The ordinary vertices that stay with {r} have two paths back too, so {set} is a [block].",
            r=r,
            set=words.set(staying),
        )
    else:
        caption += say(
            "No other ordinary vertex stays with {r}, so {set} is a [block].", r=r, set=words.set(staying)
        )
    alone = graph.ordinary[
        (tour.second_tree_size[tree_of[graph.ordinary]] == 1) & (graph.ordinary != graph.r)
    ]
    if len(alone):
        caption += say(
            " An ordinary vertex alone in its tree is a block by itself: {alone}.",
            alone=words.vertices(alone, 2),
        )
    groups = [
        Group(say("T({q})", q=words.vertex(name[tree_of[members[0]]])), name[members])
        for members in split_by(graph.members, tree_of[graph.members])
        if len(members) > 1
    ]
    roles: Roles = {"auxiliary": graph.auxiliary, "marked": name[graph.marked]}
    forward = Panel(graph.picture, [], vertices={"auxiliary": graph.auxiliary})
    title = say("H^R, the reverse of H = {symbol}", symbol=graph.symbol)
    left = Panel(
        graph.reverse, title, {"bridge": graph.bridges}, "plain", roles, groups, "tree", comes_from=forward
    )
    heading, cut = say("Its dominator tree from {r}", r=r), {"cut": graph.marked[1:]}
    right = replace(left, picture=graph.reverse_tree, title=heading, edges=cut, comes_from=left)
    practice = asking(
        tour.studio,
        f"reverse-{graph.r}",
        say(
            "This is {symbol} with every edge turned round. Click its [bridges|bridge], seen from {r}.",
            symbol=graph.symbol,
            r=r,
        ),
        [
            replace(
                left, edges={}, vertices={**forward.vertices, "start": [graph.r]}, groups=(), grouped_by=""
            )
        ],
        Question(
            "bridges",
            say("A bridge lies on every path from {r} to its head. Starred vertices count too.", r=r),
            graph.r,
            gives_away=True,
        ),
    )
    title = say("Reverse {symbol} and cut again", symbol=graph.symbol)
    return Step(
        title,
        caption,
        [left, right],
        f"reverse-{graph.r}",
        line="second",
        legend=TREE_LEGEND,
        practice=practice if len(graph.bridges) else [],
    )


def _why_two_levels(tour: Tour) -> Iterator[Step]:
    studio, words = tour.studio, tour.studio.words
    pair = split_pair(Partition(tour.trace.first.decomposition.tree, studio.arcs.n), studio.structure.blocks)
    caption = say(
        "The first level sees only the ways out of the start. A block needs two ways back as well. "
    )
    if pair and isinstance(found := both_ways(studio.arcs, *pair), Obstacle) and found.bridge is not None:
        caption += say(
            "{u} and {v} lie in one tree, yet every path from {u} to {v} uses {e}. Only the reverse shows "
            "that (Section 3.3 of the paper).",
            **words.pair(found.source, found.target),
            e=words.edge(found.bridge),
        )
        panels = over_a_bridge(tour, pair, found.routes.paths[0], found.bridge)
    else:
        panels = tree_panels(tour, {"focus": pair or []})
        caption += say(
            "In this graph each tree happens to be a block already, but the first level cannot know that."
        )
    step = Step(
        say("One level is not enough"), caption, panels, "why-two-levels", line="second", legend=PATH_LEGEND
    )
    yield replace(step, offers_sample=not pair)


def _why_these_bridges(tour: Tour, graph: FirstLevelGraph) -> Iterator[Step]:
    first = tour.trace.first
    heads = first.arcs.head[graph.rows]
    outward = graph.rows[(heads >= first.ordinary_count) & (np.bincount(heads)[heads] == 1)]
    new = graph.bridges[~np.isin(graph.bridges, outward)]
    if not len(new):
        return
    caption = say(
        "Within H, the only bridges from {r} are those that lead to its starred vertices. So every other "
        "[strong bridge] of H must lie on the ways back, and shows as a bridge of the reverse: here, "
        "{edges}. No third level is needed (Lemma 3.4 of the paper).",
        r=graph.words.vertex(graph.r),
        edges=listing([graph.reverse_edge(row) for row in new[:2]], len(new)),
    )
    roles: Roles = {"auxiliary": graph.auxiliary, "marked": [graph.r]}
    left = Panel(
        graph.picture,
        say("Strong bridges of H = {symbol}", symbol=graph.symbol),
        {"bridge": outward, "highlight": new},
        vertices=roles,
    )
    right = Panel(
        graph.reverse,
        say("The others, as bridges of H^R"),
        {"highlight": new},
        vertices=roles,
        comes_from=left,
    )
    legend = {"bridge": "on the ways out", "highlight": "only on the ways back"}
    yield Step(
        say("Two levels are enough"), caption, [left, right], "why-no-third", line="second", legend=legend
    )


def _second_level_graph(tour: Tour, graph: SecondLevelGraph) -> Iterator[Step]:
    studio, parent, name = tour.studio, graph.parent, tour.trace.first.named_after
    q = int(name[graph.q])
    contracted = graph.named(graph.members[graph.members >= tour.trace.second.ordinary_count])
    own = [
        Group(say("T({q})", q=graph.words.vertex(q)), np.setdiff1d(graph.named(graph.members), contracted))
    ]
    groups = own + contraction_groups(studio, name[parent.members], graph.image, contracted)
    caption = say(
        "{symbol} keeps the tree of {q} and contracts the rest of H^R, just as before. ",
        symbol=graph.symbol,
        q=graph.words.vertex(q),
    )

    def panel(title: Text, picture: Picture, bridges: np.ndarray, starred: np.ndarray) -> Panel:
        vertices: Roles = {"auxiliary": starred, "marked": [q]}
        return Panel(picture, title, {"bridge": bridges}, "plain", vertices, own, "tree")

    title = say("H^R for H = {symbol}", symbol=parent.symbol)
    left = replace(panel(title, parent.reverse, parent.bridges, parent.auxiliary), groups=groups)
    title = say("The second-level graph {symbol}", symbol=graph.symbol)
    built = panel(title, graph.picture, graph.bridge, graph.auxiliary)
    key, title = f"second-{parent.r}-{q}", say("Shrink all but the tree of {q}", q=graph.words.vertex(q))
    yield Step(
        title, caption + _verdict_on(graph), [left, replace(built, comes_from=left)], key, line="second"
    )
    if len(graph.bridge) and (len(graph.ordinary) > 1 or tour.every):
        yield _pieces(tour, graph, built, key)


def _pieces(tour: Tour, graph: SecondLevelGraph, built: Panel, key: str) -> Step:
    components = graph.components()
    blocks = [found for members in components if len(found := members[members < tour.studio.arcs.n]) > 1]
    caption = say(
        "Remove the bridge {bridge}, and see what is still [strongly connected]. The [ordinary] vertices of each such "
        "[piece] form a [block] of G. ",
        bridge=graph.parent.reverse_edge(tour.trace.second.source[graph.bridge[0]], graph.words),
    )
    if blocks:
        caption += say("Here we get {blocks}.", blocks=graph.words.sets(blocks))
        if len(blocks[0]) == len(graph.ordinary):
            caption += say(" They all stay together, but on another graph they may split.")
    else:
        caption += say("Here no piece has two of them, so each is a block by itself.")
    pieces = numbered([graph.named(members) for members in components if len(members) > 1])
    after = replace(
        built,
        title=say("{symbol} without its bridge", symbol=graph.symbol),
        edges={"cut": graph.bridge},
        groups=pieces,
        grouped_by="piece",
    )
    title = say("Remove the bridge, read off the blocks")
    return Step(
        title, caption, [built, after], f"{key}-pieces", line="blocks", legend={"cut": "bridge, removed"}
    )


def _verdict_on(graph: SecondLevelGraph) -> Text:
    words = graph.words
    if len(graph.ordinary) == 0:
        return say("None of its vertices is [ordinary] at both levels, so it yields no block.")
    if len(graph.ordinary) == 1:
        return say(
            "Only {v} is [ordinary] at both levels, so it is a [block] by itself.",
            v=words.vertex(graph.ordinary[0]),
        )
    if not len(graph.bridge):
        return say("No bridge leads into this tree, so {set} is a [block].", set=words.set(graph.ordinary))
    return say(
        "The vertices that are [ordinary] at both levels are {set}. They are not yet known to be a block: to "
        "reach each other, they may need the bridge into their tree.",
        set=words.set(graph.ordinary),
    )


def _blocks_found(tour: Tour) -> Step:
    studio = tour.studio
    blocks = studio.structure.blocks.groups(min_size=2)
    caption = say(
        "That is the whole method. Cut the dominator tree. For each tree, shrink the rest, reverse, and cut "
        "again. The ordinary vertices that stay with the root are a block. For each other new tree, shrink "
        "the rest, remove the bridge into it, and take the ordinary vertices of each [piece]. Starred "
        "vertices never count. "
    )
    practice = []
    if blocks:
        caption += say(
            "The [blocks|block] of two or more vertices are {blocks}. They hold n′ = {k} vertices. ",
            blocks=studio.words.sets(blocks, 2),
            k=sum(map(len, blocks)),
        )
        v = int(blocks[0][0])
        prompt = say("Click the other vertices of the [block] of {v}.", v=studio.words.vertex(v))
        hint = say("They lie in the same tree, and each has two paths there and two back.")
        practice = asking(
            studio, "blocks", prompt, tree_panels(tour, {"focus": [v]}), Question("block", hint, v)
        )
        practice = with_bare_graph(studio, practice, prompt, {"focus": [v]})
    else:
        caption += say("Every [block] of G is a single vertex. ")
    caption += say("Next, three phases keep the edges that this argument used.")
    right = replace(
        tree_panels(tour, {})[1],
        title=say("Each block lies within one tree"),
        groups=nontrivial_groups(studio.structure.blocks),
        grouped_by="block",
    )
    return Step(
        say("The blocks that come out"),
        caption,
        [blocks_panel(studio), right],
        "blocks",
        line="blocks",
        legend={"bridge": "strong bridge", **TREE_LEGEND},
        practice=practice,
        absorbs=("second-", "reverse-"),
    )
