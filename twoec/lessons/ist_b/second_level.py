"""The chapter on the second level of auxiliary graphs, where the blocks come out."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Group, Panel
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import listing, say
from twoec.graph import Partition
from twoec.graph.arcs import split_by
from twoec.lessons.ist_b.decomposition import TREE_LEGEND, over_a_bridge, tree_panels
from twoec.lessons.ist_b.levels import FirstLevelGraph, SecondLevelGraph, Tour, contraction_groups, pick
from twoec.lessons.teacher import Draft
from twoec.structure.faults import split_pair
from twoec.structure.pairs import Obstacle, both_ways

_MOST_FOLDED = 4


def second_level_steps(tour: Tour) -> Iterator[Draft]:
    for place, graph in enumerate(each for each in tour.graphs if len(each.ordinary) > 1 or tour.every):
        others = graph.marked if tour.every else graph.marked[1:]
        chosen = pick(others, tour.second_tree_size[others], tour.every, 2)
        step = _reverse_dominators(tour, graph)
        if place == 0:
            step.detour("Why is one level not enough?", _why_two_levels(tour))
            step.detour("Why are two enough?", _why_these_bridges(tour, graph))
        folded = np.setdiff1d(graph.marked, chosen)[:_MOST_FOLDED]
        yield step.detour("The simple trees, one by one", _graphs_of(tour, graph, folded))
        yield from _graphs_of(tour, graph, chosen)
    yield _blocks_found(tour)


def _reverse_dominators(tour: Tour, graph: FirstLevelGraph) -> Draft:
    words, name, tree_of = graph.words, tour.trace.first.named_after, tour.trace.second.decomposition.tree
    r, ordinary = graph.r, graph.ordinary
    step = tour.step(f"reverse-{r}", "second", "Reverse {symbol} and cut again", symbol=graph.symbol)
    step.let(r=r).say(
        "{r} has two edge-disjoint paths to each other vertex of T({r}). To test the way back, [reverse] H "
        "= {symbol}, turning every edge round, and cut its dominator tree from {r}. "
    )
    title = step.text("H^R, the reverse of H = {symbol}")
    reverse = graph.panel(title, is_reversed=True, start=[r]).but(comes_from=graph.panel([]))
    if len(graph.bridges):
        bridges = [graph.reverse_edge(row) for row in graph.bridges[: 1 if words.is_street_map else 2]]
        step.say("Its bridges are {bridges}. ", bridges=listing(bridges, len(graph.bridges)))
        prompt = "This is {symbol} with every edge turned round. Click its [bridges|bridge], seen from {r}."
        hint = "A bridge lies on every path from {r} to its head. Starred vertices count too."
        step.ask("bridges", prompt, hint, source=r, gives_away=True).show(reverse)
    else:
        step.say("This time there is no [bridge]. ")
    step.let(set=words.set(staying := ordinary[tree_of[ordinary] == r]))
    if len(staying) > 1:
        step.say("The ordinary vertices that stay with {r} have two paths back too, so {set} is a [block].")
    else:
        step.say("No other ordinary vertex stays with {r}, so {set} is a [block].")
    if len(alone := ordinary[(tour.second_tree_size[tree_of[ordinary]] == 1) & (ordinary != r)]):
        step.say(
            " An ordinary vertex alone in its tree is a block by itself: {all}.", all=words.vertices(alone, 2)
        )
    groups = [
        Group(say("T({q})", q=words.vertex(name[tree_of[members[0]]])), name[members])
        for members in split_by(graph.members, tree_of[graph.members])
        if len(members) > 1
    ]
    roles = {"auxiliary": graph.auxiliary, "marked": name[graph.marked]}
    left = reverse.but(edges={"bridge": graph.bridges}, vertices=roles).grouped(groups, "tree")
    title, cut = step.text("Its dominator tree from {r}"), {"cut": graph.marked[1:]}
    return step.show(left, left.but(title, cut, picture=graph.reverse_tree, comes_from=left), **TREE_LEGEND)


def _why_two_levels(tour: Tour) -> Iterator[Draft]:
    step = tour.step("why-two-levels", "second", "One level is not enough")
    step.say("The first level sees only the ways out of the start. A block needs two ways back as well. ")
    pair = split_pair(Partition(tour.tree_of, tour.arcs.n), tour.structure.blocks)
    if pair and isinstance(found := both_ways(tour.arcs, *pair), Obstacle) and found.bridge is not None:
        step.let(u=found.source, v=found.target, e=found.bridge).say(
            "{u} and {v} lie in one tree, yet every path from {u} to {v} uses {e}. Only the reverse shows that."
        )
        yield over_a_bridge(tour, step, pair, found.routes.paths[0], found.bridge)
    else:
        text = "In this graph each tree happens to be a block already, but the first level cannot know that."
        yield step.without_example(text, *tree_panels(tour)).show(**TREE_LEGEND)


def _why_these_bridges(tour: Tour, graph: FirstLevelGraph) -> Iterator[Draft]:
    first = tour.trace.first
    heads = first.arcs.head[graph.rows]
    outward = graph.rows[(heads >= first.ordinary_count) & (np.bincount(heads)[heads] == 1)]
    if not len(new := graph.bridges[~np.isin(graph.bridges, outward)]):
        return
    step = tour.step("why-no-third", "second", "Two levels are enough", r=graph.r, symbol=graph.symbol).say(
        "Within H, the only bridges from {r} are those that lead to its starred vertices. So every other "
        "[strong bridge] of H must lie on the ways back, and shows as a bridge of the reverse: here, "
        "{edges}. No third level is needed.",
        edges=listing([graph.reverse_edge(row) for row in new[:2]], len(new)),
    )
    left = graph.panel(step.text("Strong bridges of H = {symbol}"), marked=[graph.r])
    left = left.but(edges={"bridge": outward, "highlight": new})
    right = graph.panel(say("The others, as bridges of H^R"), is_reversed=True, marked=[graph.r])
    right = right.but(edges={"highlight": new}, comes_from=left)
    yield step.cite("Lemma 3.4").show(
        left, right, bridge="on the ways out", highlight="only on the ways back"
    )


def _graphs_of(tour: Tour, parent: FirstLevelGraph, marked: np.ndarray) -> Iterator[Draft]:
    """The steps on the second-level graphs of these marked vertices."""
    name = tour.trace.first.named_after
    for graph in (SecondLevelGraph(parent, q) for q in marked.tolist()):
        q, key = int(name[graph.q]), f"second-{parent.r}-{name[graph.q]}"
        step = tour.step(key, "second", "Shrink all but the tree of {q}", q=graph.words.vertex(q))
        step.let(symbol=graph.symbol, parent=parent.symbol, set=graph.words.set(graph.ordinary))
        step.say("{symbol} keeps the tree of {q} and contracts the rest of H^R, just as before. ")
        _say_what_it_yields(step, graph)
        contracted = graph.named(graph.members[graph.members >= tour.trace.second.ordinary_count])
        own = [Group(step.text("T({q})"), np.setdiff1d(graph.named(graph.members), contracted))]
        groups = own + contraction_groups(tour.studio, name[parent.members], graph.image, contracted)
        left = parent.panel(step.text("H^R for H = {parent}"), is_reversed=True, marked=[q])
        left = left.but(edges={"bridge": parent.bridges}).grouped(groups, "tree")
        built = Panel(graph.picture, step.text("The second-level graph {symbol}"), {"bridge": graph.bridge})
        built = built.but(vertices={"auxiliary": graph.auxiliary, "marked": [q]}).grouped(own, "tree")
        yield step.show(left, built.but(comes_from=left))
        if len(graph.bridge) and (len(graph.ordinary) > 1 or tour.every):
            yield _pieces(tour, graph, built, key)


def _say_what_it_yields(step: Draft, graph: SecondLevelGraph) -> None:
    if len(graph.ordinary) == 0:
        step.say("None of its vertices is [ordinary] at both levels, so it yields no block.")
    elif len(graph.ordinary) == 1:
        step.say("Only {v} is [ordinary] at both levels, so it is a [block] by itself.", v=graph.ordinary[0])
    elif not len(graph.bridge):
        step.say("No bridge leads into this tree, so {set} is a [block].")
    else:
        step.say(
            "The vertices that are [ordinary] at both levels are {set}. They are not yet known to be a block: to "
            "reach each other, they may need the bridge into their tree."
        )


def _pieces(tour: Tour, graph: SecondLevelGraph, built: Panel, key: str) -> Draft:
    step = tour.step(f"{key}-pieces", "blocks", "Remove the bridge, read off the blocks")
    step.let(symbol=graph.symbol).say(
        "Remove the bridge {bridge}, and see what is still [strongly connected]. The [ordinary] vertices of each such "
        "[piece] form a [block] of G. ",
        bridge=graph.parent.reverse_edge(tour.trace.second.source[graph.bridge[0]], graph.words),
    )
    pieces = split_by(graph.members, tour.trace.components.of[graph.members])
    if blocks := [found for members in pieces if len(found := members[members < tour.arcs.n]) > 1]:
        step.say("Here we get {blocks}.", blocks=graph.words.sets(blocks))
        if len(blocks[0]) == len(graph.ordinary):
            step.say(" They all stay together, but on another graph they may split.")
    else:
        step.say("Here no piece has two of them, so each is a block by itself.")
    groups = numbered([graph.named(members) for members in pieces if len(members) > 1])
    after = built.but(step.text("{symbol} without its bridge"), {"cut": graph.bridge})
    return step.show(built, after.grouped(groups, "piece"), cut="bridge, removed")


def _blocks_found(tour: Tour) -> Draft:
    step = tour.step("blocks", "blocks", "The blocks that come out").say(
        "That is the whole method. Cut the dominator tree. For each tree, shrink the rest, reverse, and cut "
        "again. The ordinary vertices that stay with the root are a block. For each other new tree, shrink "
        "the rest, remove the bridge into it, and take the ordinary vertices of each [piece]. Starred "
        "vertices never count. "
    )
    if blocks := tour.structure.blocks.groups(min_size=2):
        v = int(blocks[0][0])
        step.let(blocks=tour.words.sets(blocks, 2), k=sum(map(len, blocks)), v=v)
        step.say("The [blocks|block] of two or more vertices are {blocks}. They hold n′ = {k} vertices. ")
        prompt = "Click the other vertices of the [block] of {v}."
        hint = "They lie in the same tree, and each has two paths there and two back."
        asked = step.ask("block", prompt, hint, source=v)
        asked.show(*tree_panels(tour, focus=[v])).on_paper_with_bare_graph(prompt)
    else:
        step.say("Every [block] of G is a single vertex. ")
    step.say("Next, three phases keep the edges that this argument used.")
    step.absorbs = ("second-", "reverse-")
    left, tree = blocks_panel(tour.studio), tree_panels(tour)[1].but(say("Each block lies within one tree"))
    return step.show(left, tree.grouped(left.groups, "block"), bridge="strong bridge", **TREE_LEGEND)
