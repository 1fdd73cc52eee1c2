"""The chapters on the first and second levels of auxiliary graphs."""

from collections.abc import Iterator

import numpy as np

from twoec.scenes.panels import blocks_panel
from twoec.scenes.scene import Group, Panel, Selection, Step
from twoec.scenes.studio import nontrivial_groups, numbered
from twoec.scenes.words import Text, count, listing, say, vertex_count
from twoec.walkthrough.dominators import dominator_picture
from twoec.walkthrough.levels import (
    FirstLevelGraph,
    SecondLevelGraph,
    Tour,
    contraction_groups,
    pick,
    split_by,
)

MOST_TAGGED_SHORTCUTS = 12


def first_level_steps(tour: Tour) -> Iterator[Step]:
    for graph in tour.graphs:
        yield _contraction(tour, graph)
        if graph.picture.shortcut.any():
            yield _shortcuts(tour, graph)
    if len(tour.summarised):
        yield _other_graphs(tour)


def _contraction(tour: Tour, graph: FirstLevelGraph) -> Step:
    studio, words, r = tour.studio, tour.studio.words, graph.r
    dominators = tour.trace.first.dominators
    caption = say(
        "The [auxiliary graph] {symbol} keeps T({r}) = {tree} as its [ordinary] vertices. ",
        symbol=graph.symbol,
        r=words.vertex(r),
        tree=words.set(graph.ordinary),
    )
    shrunk = [
        say("{set} into {w}", set=words.set(np.flatnonzero(graph.image == w), 3), w=words.vertex(w))
        for w in graph.auxiliary[:2]
    ]
    if shrunk:
        caption += say(
            "Each part beyond a bridge shrinks into one [auxiliary vertex]: {shrunk}. Two ordinary vertices share "
            "a block here exactly when they do in G.",
            shrunk=listing(shrunk, len(graph.auxiliary)),
        )
    else:
        caption += say(
            "That is every vertex, so nothing is contracted and {symbol} is G itself.", symbol=graph.symbol
        )
    own = Group(say("T({r})", r=words.vertex(r)), graph.ordinary)
    groups = [own, *contraction_groups(studio, np.arange(studio.arcs.n), graph.image, graph.auxiliary)]
    is_bridge = np.zeros(studio.arcs.m, bool)
    is_bridge[dominators.bridges()] = True
    panels = [
        Panel(
            studio.whole,
            say("G, and what is contracted"),
            {"bridge": is_bridge},
            "plain",
            {"marked": [r]},
            groups,
            "ordinary vertices",
        ),
        Panel(
            graph.picture,
            say("The auxiliary graph {symbol}", symbol=graph.symbol),
            {"bridge": is_bridge[tour.trace.first.source]},
            vertices={"marked": [r], "auxiliary": graph.auxiliary},
            groups=[own],
            grouped_by="ordinary vertices",
        ),
    ]
    return Step(say("Shrink all but T({r})", r=words.vertex(r)), caption, panels, f"first-{r}", line="first")


def _shortcuts(tour: Tour, graph: FirstLevelGraph) -> Step:
    studio, words, picture = tour.studio, tour.studio.words, graph.picture
    shortcuts = np.flatnonzero(picture.shortcut)
    rows, origins = picture.rows[shortcuts], picture.origin[shortcuts]
    examples = [
        say(
            "{shortcut} stands for {edge}",
            shortcut=words.arrow(picture.tail[i], picture.head[i], e),
            edge=words.edge(e),
        )
        for i, e in zip(shortcuts[:2], origins, strict=False)
    ]
    caption = say(
        "An edge whose end was contracted becomes a [shortcut]: {examples}. Parallel shortcuts merge into one. "
        "Whenever the algorithm picks a shortcut, it keeps the edge of G behind it.",
        examples=listing(examples, len(shortcuts)),
    )
    tags = [str(i) for i in range(1, len(shortcuts) + 1)] if len(shortcuts) <= MOST_TAGGED_SHORTCUTS else []
    groups = contraction_groups(studio, np.arange(studio.arcs.n), graph.image, graph.auxiliary)
    panels = [
        Panel(
            studio.whole,
            say("The edges of G behind the shortcuts"),
            {"highlight": origins},
            groups=groups,
            edge_tags=dict(zip(origins.tolist(), tags, strict=False)),
        ),
        Panel(
            picture,
            say("The shortcuts of {symbol}", symbol=graph.symbol),
            {"highlight": rows},
            vertices={"auxiliary": graph.auxiliary},
            edge_tags=dict(zip(rows.tolist(), tags, strict=False)),
        ),
    ]
    legend = {"highlight": "a shortcut and its edge" + (", numbered alike" if tags else "")}
    title = say("Shortcuts in {symbol}", symbol=graph.symbol)
    return Step(title, caption, panels, f"shortcuts-{graph.r}", line="first", legend=legend)


def _other_graphs(tour: Tour) -> Step:
    studio, first, rest = tour.studio, tour.trace.first, tour.summarised
    trivial = int(np.count_nonzero(tour.tree_size[rest] == 1))
    caption = say("The graphs of {marked} are built the same way. ", marked=studio.words.vertices(rest))
    if trivial:
        caption += say(
            "{which} just one [ordinary] vertex, which is then a [block] by itself. ",
            which="Each has" if trivial == len(rest) else f"{trivial:,} of these {len(rest):,} have",
        )
    caption += say(
        "All {graphs} auxiliary graphs together have only {n} and {m}, which is why the algorithm is fast.",
        graphs=len(tour.marked),
        n=vertex_count(first.arcs.n),
        m=count(first.arcs.m, "edge"),
    )
    roles: dict[str, Selection] = {"focus": rest}
    tree = dominator_picture(studio, first.dominators)
    panels = [
        Panel(studio.whole, say("G"), {"bridge": first.dominators.bridges()}, vertices=roles),
        Panel(
            tree, say("The canonical decomposition"), {"cut": first.dominators.below_bridge()}, vertices=roles
        ),
    ]
    legend = {"focus": "root of one of these trees", "cut": "bridge, cut"}
    title = say("{count}", count=count(len(rest), "more auxiliary graph"))
    return Step(title, caption, panels, "first-rest", line="first", legend=legend)


def second_level_steps(tour: Tour) -> Iterator[Step]:
    shown = 0
    for graph in tour.graphs:
        if len(graph.ordinary) == 1 and not tour.every:
            continue
        yield _reverse_dominators(tour, graph)
        most = 3 if len(tour.graphs) > 3 else 6
        for q in pick(graph.marked, tour.second_tree_size[graph.marked], tour.every, most).tolist():
            shown += 1
            yield from _second_level_graph(tour, SecondLevelGraph(graph, q))
    yield _blocks_found(tour, len(tour.trace.second.decomposition.marked()) - shown)


def _reverse_dominators(tour: Tour, graph: FirstLevelGraph) -> Step:
    words, name = tour.studio.words, tour.trace.first.named_after
    r = words.vertex(graph.r)
    caption = say(
        "{r} has two edge-disjoint paths to each ordinary vertex of H = {symbol}. To test the way back, we "
        "[reverse] H and decompose again from {r}. ",
        r=r,
        symbol=graph.symbol,
    )
    if len(graph.bridges):
        caption += say(
            "Cutting {bridges} leaves {trees} trees, and each gets a second-level [auxiliary graph].",
            bridges=listing([graph.reverse_edge(row) for row in graph.bridges[:3]], len(graph.bridges)),
            trees=len(graph.marked),
        )
    else:
        caption += say("This time there is no [bridge], so the tree stays whole.")
    tree_of = tour.trace.second.decomposition.tree
    groups = [
        Group(say("T({q})", q=words.vertex(name[tree_of[members[0]]])), name[members])
        for members in split_by(graph.members, tree_of[graph.members])
        if len(members) > 1
    ]
    roles: dict[str, Selection] = {"auxiliary": graph.auxiliary, "marked": name[graph.marked]}
    panels = [
        Panel(
            graph.reverse,
            say("H^R, the reverse of H = {symbol}", symbol=graph.symbol),
            {"bridge": graph.bridges},
            "plain",
            roles,
            groups,
            "tree",
        ),
        Panel(
            graph.reverse_tree,
            say("Its dominator tree from {r}", r=r),
            {"cut": graph.marked[1:]},
            "plain",
            roles,
            groups,
            "tree",
        ),
    ]
    title = say("Reverse {symbol} and cut again", symbol=graph.symbol)
    return Step(title, caption, panels, f"reverse-{graph.r}", line="second", legend={"cut": "bridge, cut"})


def _second_level_graph(tour: Tour, graph: SecondLevelGraph) -> Iterator[Step]:
    studio, words, parent = tour.studio, tour.studio.words, graph.parent
    name = tour.trace.first.named_after
    q = int(name[graph.q])
    contracted = graph.named(graph.members[graph.members >= tour.trace.second.ordinary_count])
    own = [Group(say("T({q})", q=words.vertex(q)), np.setdiff1d(graph.named(graph.members), contracted))]
    groups = own + contraction_groups(studio, name[parent.members], graph.image, contracted)
    roles: dict[str, Selection] = {"auxiliary": graph.auxiliary, "marked": [q]}
    caption = say(
        "{symbol} keeps the tree of {q} and contracts the rest of H^R, just as before. ",
        symbol=graph.symbol,
        q=words.vertex(q),
    ) + _verdict_on(tour, graph)
    left_roles: dict[str, Selection] = {"auxiliary": parent.auxiliary, "marked": [q]}
    built = Panel(
        graph.picture,
        say("The second-level graph {symbol}", symbol=graph.symbol),
        {"bridge": graph.bridge},
        "plain",
        roles,
        own,
        "tree",
    )
    panels = [
        Panel(
            parent.reverse,
            say("H^R for H = {symbol}", symbol=parent.symbol),
            {"bridge": parent.bridges},
            "plain",
            left_roles,
            groups,
            "tree",
        ),
        built,
    ]
    key = f"second-{parent.r}-{q}"
    yield Step(say("Shrink all but the tree of {q}", q=words.vertex(q)), caption, panels, key, line="second")
    if not len(graph.bridge) or (len(graph.ordinary) < 2 and not tour.every):
        return

    components = graph.components()
    blocks = [found for members in components if len(found := members[members < studio.arcs.n]) > 1]
    bridge = parent.reverse_edge(tour.trace.second.source[graph.bridge[0]])
    caption = say(
        "Remove the bridge {bridge} and see what is still [strongly connected]. The [ordinary] vertices of each "
        "such piece form a [block] of G. ",
        bridge=bridge,
    )
    if blocks:
        caption += say("Here we get {blocks}.", blocks=words.sets(blocks))
    else:
        caption += say("Here no piece has two of them, so each is a block by itself.")
    pieces = numbered([graph.named(members) for members in components if len(members) > 1])
    title = say("{symbol} without {bridge}", symbol=graph.symbol, bridge=bridge)
    after = Panel(
        graph.picture, title, {"cut": graph.bridge}, "plain", roles, pieces, "strongly connected piece"
    )
    yield Step(
        say("Remove the bridge, read off the blocks"),
        caption,
        [built, after],
        f"{key}-pieces",
        line="blocks",
        legend={"cut": "bridge, removed"},
    )


def _verdict_on(tour: Tour, graph: SecondLevelGraph) -> Text:
    words = tour.studio.words
    if len(graph.ordinary) == 0:
        return say("None of its vertices is [ordinary] at both levels, so it yields no block.")
    if len(graph.ordinary) == 1:
        return say(
            "Only {v} is [ordinary] at both levels, so it is a [block] by itself.",
            v=words.vertex(graph.ordinary[0]),
        )
    if not len(graph.bridge):
        return say(
            "No bridge parts its [ordinary] vertices from {r} in either direction, so {set} is a [block].",
            r=words.vertex(graph.parent.r),
            set=words.set(graph.ordinary),
        )
    return say(
        "The vertices that are [ordinary] at both levels are {set}. They may still depend on the bridge into "
        "the tree to reach each other.",
        set=words.set(graph.ordinary),
    )


def _blocks_found(tour: Tour, skipped: int) -> Step:
    studio = tour.studio
    blocks = studio.structure.blocks.groups(min_size=2)
    caption = (
        say("The other second-level graphs, {count} in all, go the same way. ", count=skipped)
        if skipped
        else []
    )
    if blocks:
        caption += say(
            "Two levels are always enough: the [blocks|block] are {blocks}, so n′ = {k} vertices need a backup. ",
            blocks=studio.words.sets(blocks, 2),
            k=sum(map(len, blocks)),
        )
    else:
        caption += say("Every [block] turned out to be a single vertex, so n′ = 0. ")
    caption += say("Next, three phases pick enough edges to repeat this whole argument.")
    tree = dominator_picture(studio, tour.trace.first.dominators)
    cut = {"cut": tour.trace.first.dominators.below_bridge()}
    right = Panel(
        tree,
        say("Each block lies within one tree"),
        cut,
        groups=nontrivial_groups(studio.structure.blocks),
        grouped_by="block",
    )
    legend = {"bridge": "strong bridge", "cut": "bridge, cut"}
    return Step(
        say("The blocks that come out"),
        caption,
        [blocks_panel(studio), right],
        "blocks",
        line="blocks",
        legend=legend,
    )
