"""The chapter on the first level of auxiliary graphs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import graph_panel, paths_panel
from twoec.drawing.scenes.scene import Group
from twoec.drawing.scenes.words import Text, count, listing, say, vertex_count
from twoec.graph.arcs import split_by
from twoec.lessons.ist_b.decomposition import TREE_LEGEND, tree_panels
from twoec.lessons.ist_b.levels import FirstLevelGraph, Tour
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask
from twoec.structure.paths import disjoint_paths

_MOST_TAGGED_SHORTCUTS = 12


def first_level_steps(tour: Tour) -> list[Draft]:
    """Shortcuts get a step where they first appear, and a detour after that."""
    steps, has_shown_shortcuts = [], False
    for graph in tour.graphs:
        steps.append(_contraction(tour, graph))
        shortcuts = list(_shortcuts(tour, graph))
        if has_shown_shortcuts and not tour.every:
            steps[-1].detour("Its shortcuts", (replace(each, practice=()) for each in shortcuts))
        else:
            steps += shortcuts
        has_shown_shortcuts |= bool(shortcuts)
    # The trees that are left are worth a sentence if each is one vertex, and otherwise a step.
    if (tour.tree_size[tour.summarised] > 1).any():
        steps.append(_the_rest(tour))
    elif len(tour.summarised):
        rest = tour.words.vertices(tour.summarised, 3)
        steps[-1].say(" A tree of one vertex is a block by itself, which settles {rest}.", rest=rest)
    others = (
        step for graph in tour.folded() for step in (_contraction(tour, graph), *_shortcuts(tour, graph))
    )
    steps[-1].detour("The other trees", (replace(step, detours=(), practice=()) for step in others))
    steps[-1].absorbs = ("first-", "shortcuts-")
    return steps


def _contraction(tour: Tour, graph: FirstLevelGraph) -> Draft:
    words, r, above = tour.words, graph.r, int(tour.dominators.idom[graph.r])
    step = tour.step(f"first-{r}", "first", "Shrink all but T({r})", r=r, symbol=graph.symbol)
    text = "The [auxiliary graph] {symbol} keeps T({r}) = {tree} as its [ordinary] vertices. "
    step.say(text, tree=words.set(graph.ordinary))

    def shrinks(w: int) -> Text:
        return say(
            "{set} into {w}", set=words.set(np.flatnonzero(graph.image == w), 3), w=graph.words.vertex(w)
        )

    if len(below := graph.auxiliary[graph.auxiliary != above]):
        step.say(
            "Each bridge that leaves the tree gets an [auxiliary vertex], named after its head and starred, into "
            "which all below it shrinks, or is contracted: {shrunk}. ",
            shrunk=listing([shrinks(w) for w in below[:2]], len(below)),
        )
        _ask_what_is_contracted(tour, step, int(below[np.bincount(graph.image)[below].argmax()]))
    if above >= 0:
        step.say(
            "All that {r} does not dominate shrinks into one starred vertex, named after the tail of the bridge "
            "into the tree: ",
            shrinks(above),
            ". ",
        )
    if len(graph.auxiliary):
        step.say("Two ordinary vertices share a block here exactly when they do in G.")
        step.detour("Why is nothing lost?", _why_nothing_is_lost(tour, graph))
    else:
        step.say("That is every vertex, so nothing is contracted.")
    own = Group(step.text("T({r})"), graph.ordinary)
    is_bridge = as_mask(tour.dominators.bridges(), tour.arcs.m)
    left = step.panel("G, and what is contracted", {"bridge": is_bridge}, vertices={"marked": [r]})
    left = left.grouped([own, *graph.contracted], "ordinary vertices")
    right = graph.panel(step.text("The auxiliary graph {symbol}"), marked=[r])
    right = right.grouped([own], "ordinary vertices")
    return step.show(left, right.but(edges={"bridge": is_bridge[tour.trace.first.source]}, comes_from=left))


def _ask_what_is_contracted(tour: Tour, step: Draft, w: int) -> None:
    prompt = (
        "To study T({r}) alone, all that lies beyond the bridge {e} shrinks into one vertex. Click those "
        "vertices in G."
    )
    hint = "They are {w} and all that hangs below it in the dominator tree, in whichever tree."
    step.let(e=tour.dominators.blue[w], w=w)
    asked = step.ask("contracted", prompt, hint, source=tour.start, target=w, gives_away=True)
    asked.show(*tree_panels(tour))


def _why_nothing_is_lost(tour: Tour, graph: FirstLevelGraph) -> Iterator[Draft]:
    arcs, block = tour.trace.first.arcs, split_by(graph.ordinary, tour.structure.blocks.of[graph.ordinary])[0]
    if len(block) < 2:
        return
    members = block[:6].tolist()
    pairs = [(u, v, disjoint_paths(arcs, u, v).paths) for u in members[:3] for v in members if u != v]
    u, v, here = max(pairs, key=lambda pair: int((arcs.head[np.concatenate(pair[2])] >= tour.arcs.n).sum()))
    step = tour.step(f"why-first-{graph.r}", "first", "Shrinking keeps the paths")
    step.let(u=u, v=v, symbol=graph.symbol).say(
        "A contracted part is entered by one bridge, or left by one, so just one of two [edge-disjoint] paths can use "
        "it, and it does not matter how that path runs inside. {u} has two paths to {v} in G, and two in {symbol}. So "
        "each tree can be studied in its own small graph."
    )
    whole = step.panel("In G", vertices={"focus": [u, v]}, groups=graph.contracted)
    shrunk = graph.panel(step.text("In {symbol}"), focus=[u, v])
    yield step.show(
        paths_panel(whole, disjoint_paths(tour.arcs, u, v).paths), paths_panel(shrunk, here), faint=""
    )


def _shortcuts(tour: Tour, graph: FirstLevelGraph) -> Iterator[Draft]:
    words, picture = graph.words, graph.picture
    if not picture.shortcut.any():
        return
    rows, tails, heads, origins = (
        each[picture.shortcut].tolist() for each in (picture.rows, picture.tail, picture.head, picture.origin)
    )
    examples = [
        say("{shortcut} stands for {edge}", shortcut=words.arrow(u, v, e), edge=words.edge(e))
        for u, v, e in zip(tails[:2], heads, origins, strict=False)
    ]
    step = tour.step(f"shortcuts-{graph.r}", "first", "Shortcuts in {symbol}", symbol=graph.symbol)
    text = "An edge whose end was contracted into another vertex becomes a [shortcut]: {examples}. "
    step.say(text, examples=listing(examples, len(rows)))
    tail, head = graph.image[tour.arcs.tail], graph.image[tour.arcs.head]
    at_auxiliary = (tail != head) & (np.isin(tail, graph.auxiliary) | np.isin(head, graph.auxiliary))
    keys = np.where(at_auxiliary, tail.astype(np.int64) * tour.arcs.n + head, -1)
    values, counts = np.unique(keys[at_auxiliary], return_counts=True)
    if (counts > 1).any():
        step.say(
            "{edges} become parallel, and merge. Any one of them will do, as a starred vertex has only one way "
            "in, or one way out. ",
            edges=words.edges(np.flatnonzero(keys == values[counts.argmax()]), 2),
        )
    step.say("Whenever the algorithm picks a shortcut, it keeps the edge of G behind it.")
    whole = graph_panel(tour.studio).but(groups=graph.contracted)
    shrunk = graph.panel(step.text("The shortcuts of {symbol}"))
    prompt = "The edge from {u} to {v} in the second picture is a [shortcut]. Click an edge of G that it can stand for."
    hint = "A starred vertex stands for a whole grey group, and the edge may begin or end anywhere in it."
    step.let(**words.pair(tails[0], heads[0]))
    asked = step.ask("behind", prompt, hint, source=tails[0], target=heads[0], gives_away=True)
    asked.show(whole, shrunk.but(edges={"highlight": rows[:1]}))
    is_tagged = len(rows) <= _MOST_TAGGED_SHORTCUTS
    for panel, edges in ((whole.but(say("The edges of G behind the shortcuts")), origins), (shrunk, rows)):
        tags = {e: str(i) for i, e in enumerate(edges, 1)} if is_tagged else {}
        step.show(panel.but(edges={"highlight": edges}, edge_tags=tags))
    yield step.show(highlight="a shortcut and its edge" + ", numbered alike" * is_tagged)


def _the_rest(tour: Tour) -> Draft:
    arcs, rest = tour.trace.first.arcs, tour.summarised
    step = tour.step("first-rest", "first", count(len(rest), "more auxiliary graph"), graphs=len(tour.marked))
    step.let(marked=tour.words.vertices(rest), n=vertex_count(arcs.n), m=count(arcs.m, "edge")).say(
        "The graphs of {marked} are built the same way. All {graphs} auxiliary graphs together have only {n} and {m}, "
        "which is why the algorithm is fast."
    )
    return step.show(*tree_panels(tour, focus=rest), focus="root of one of these trees", **TREE_LEGEND)
