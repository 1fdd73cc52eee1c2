"""The chapter on the first level of auxiliary graphs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import paths_panel
from twoec.drawing.scenes.questions import asking
from twoec.drawing.scenes.scene import Group, Panel, Question, Step
from twoec.drawing.scenes.words import Text, count, listing, say, vertex_count
from twoec.graph.arcs import split_by
from twoec.lessons.ist_b.decomposition import TREE_LEGEND, tree_panels
from twoec.lessons.ist_b.levels import FirstLevelGraph, Tour
from twoec.structure.paths import disjoint_paths

MOST_TAGGED_SHORTCUTS = 12


def first_level_steps(tour: Tour) -> Iterator[Step]:
    """Shortcuts get a step where they first appear, and a detour after that."""
    steps, has_shown_shortcuts = [], False
    for graph in tour.graphs:
        step, shortcuts = _contraction(tour, graph), list(_shortcuts(tour, graph))
        if has_shown_shortcuts and not tour.every:
            folded = tour.studio.detour("Its shortcuts", (replace(each, practice=()) for each in shortcuts))
            steps.append(replace(step, detours=[*step.detours, *folded]))
        else:
            steps += [step, *shortcuts]
        has_shown_shortcuts |= bool(shortcuts)
    last = _with_the_rest(tour, steps.pop()) if len(tour.summarised) else []
    *earlier, final = *steps, *last
    yield from earlier
    yield replace(final, absorbs=("first-", "shortcuts-"))


def _contraction(tour: Tour, graph: FirstLevelGraph) -> Step:
    studio, words, r, first = tour.studio, tour.studio.words, graph.r, tour.trace.first
    caption = say(
        "The [auxiliary graph] {symbol} keeps T({r}) = {tree} as its [ordinary] vertices. ",
        symbol=graph.symbol,
        r=words.vertex(r),
        tree=words.set(graph.ordinary),
    )
    above = int(first.dominators.idom[r])
    below = graph.auxiliary[graph.auxiliary != above]

    def shrinks(w: int) -> Text:
        return say(
            "{set} into {w}", set=words.set(np.flatnonzero(graph.image == w), 3), w=graph.words.vertex(w)
        )

    if len(below):
        shrunk = listing([shrinks(w) for w in below[:2]], len(below))
        caption += say(
            "Each bridge that leaves the tree gets an [auxiliary vertex], named after its head, for all "
            "below it: {shrunk}. ",
            shrunk=shrunk,
        )
    if above >= 0:
        caption += say(
            "All that {r} does not dominate shrinks into one, named after the tail of the bridge into the "
            "tree: {shrunk}. ",
            r=words.vertex(r),
            shrunk=shrinks(above),
        )
    if len(graph.auxiliary):
        caption += say("Two ordinary vertices share a block here exactly when they do in G.")
    else:
        caption += say("That is every vertex, so nothing is contracted.")
    own = Group(say("T({r})", r=words.vertex(r)), graph.ordinary)
    is_bridge = np.zeros(studio.arcs.m, bool)
    is_bridge[first.dominators.bridges()] = True
    left = Panel(
        studio.whole,
        say("G, and what is contracted"),
        {"bridge": is_bridge},
        vertices={"marked": [r]},
        groups=[own, *graph.contracted],
        grouped_by="ordinary vertices",
    )
    right = Panel(
        graph.picture,
        say("The auxiliary graph {symbol}", symbol=graph.symbol),
        {"bridge": is_bridge[first.source]},
        vertices={"marked": [r], "auxiliary": graph.auxiliary},
        groups=[own],
        grouped_by="ordinary vertices",
        comes_from=left,
    )
    return Step(
        say("Shrink all but T({r})", r=words.vertex(r)),
        caption,
        [left, right],
        f"first-{r}",
        line="first",
        detours=studio.detour("Why is nothing lost?", _why_nothing_is_lost(tour, graph)),
        practice=_ask_what_is_contracted(tour, graph, below) if len(below) else [],
    )


def _ask_what_is_contracted(tour: Tour, graph: FirstLevelGraph, below: np.ndarray) -> list[Step]:
    words, w = tour.studio.words, int(below[np.bincount(graph.image)[below].argmax()])
    prompt = say(
        "To study T({r}) alone, all that lies beyond the bridge {e} shrinks into one vertex. Click those "
        "vertices in G.",
        r=words.vertex(graph.r),
        e=words.edge(tour.trace.first.dominators.blue[w]),
    )
    hint = say(
        "They are {w} and all that hangs below it in the dominator tree, in whichever tree.",
        w=words.vertex(w),
    )
    question = Question("contracted", hint, tour.start, w, gives_away=True)
    return asking(tour.studio, f"first-{graph.r}", prompt, tree_panels(tour, {}), question)


def _why_nothing_is_lost(tour: Tour, graph: FirstLevelGraph) -> Iterator[Step]:
    studio, first = tour.studio, tour.trace.first
    block = split_by(graph.ordinary, studio.structure.blocks.of[graph.ordinary])[0]
    if len(block) < 2 or not len(graph.auxiliary):
        return
    members = block[:6].tolist()
    pairs = [(u, v, disjoint_paths(first.arcs, u, v).paths) for u in members[:3] for v in members if u != v]
    u, v, here = max(
        pairs, key=lambda pair: int((first.arcs.head[np.concatenate(pair[2])] >= studio.arcs.n).sum())
    )
    caption = say(
        "A contracted part is entered by one bridge, or left by one, so just one of two [edge-disjoint] paths can use "
        "it, and it does not matter how that path runs inside. {u} has two paths to {v} in G, and two in {symbol}. So "
        "each tree can be studied in its own small graph (Section 3.3 of the paper).",
        **studio.words.pair(u, v),
        symbol=graph.symbol,
    )
    whole = Panel(studio.whole, [], vertices={"focus": [u, v]}, groups=graph.contracted)
    shrunk = Panel(graph.picture, [], vertices={"focus": [u, v], "auxiliary": graph.auxiliary})
    panels = [
        paths_panel(whole, say("In G"), disjoint_paths(studio.arcs, u, v).paths),
        paths_panel(shrunk, say("In {symbol}", symbol=graph.symbol), here),
    ]
    title = say("Shrinking keeps the paths")
    yield Step(title, caption, panels, f"why-first-{graph.r}", line="first", legend={"faint": ""})


def _shortcuts(tour: Tour, graph: FirstLevelGraph) -> Iterator[Step]:
    studio, words, picture = tour.studio, graph.words, graph.picture
    shortcuts = np.flatnonzero(picture.shortcut)
    if not len(shortcuts):
        return
    rows, origins = picture.rows[shortcuts], picture.origin[shortcuts]
    arrows = [words.arrow(picture.tail[i], picture.head[i], picture.origin[i]) for i in shortcuts[:2]]
    examples = [
        say("{shortcut} stands for {edge}", shortcut=arrow, edge=words.edge(e))
        for arrow, e in zip(arrows, origins, strict=False)
    ]
    caption = say(
        "An edge whose end was contracted into another vertex becomes a [shortcut]: {examples}. ",
        examples=listing(examples, len(shortcuts)),
    )
    tail, head = graph.image[studio.arcs.tail], graph.image[studio.arcs.head]
    at_auxiliary = (tail != head) & (np.isin(tail, graph.auxiliary) | np.isin(head, graph.auxiliary))
    keys = np.where(at_auxiliary, tail.astype(np.int64) * studio.arcs.n + head, -1)
    values, counts = np.unique(keys[at_auxiliary], return_counts=True)
    if (counts > 1).any():
        caption += say(
            "{edges} become parallel, and merge. Any one of them will do, as a starred vertex has only one way "
            "in, or one way out. ",
            edges=words.edges(np.flatnonzero(keys == values[counts.argmax()]), 2),
        )
    caption += say("Whenever the algorithm picks a shortcut, it keeps the edge of G behind it.")
    tags = [str(i) for i in range(1, len(shortcuts) + 1)] if len(shortcuts) <= MOST_TAGGED_SHORTCUTS else []
    title = say("The edges of G behind the shortcuts")
    left = Panel(
        studio.whole,
        title,
        {"highlight": origins},
        groups=graph.contracted,
        edge_tags=dict(zip(origins.tolist(), tags, strict=False)),
    )
    right = Panel(
        picture,
        say("The shortcuts of {symbol}", symbol=graph.symbol),
        {"highlight": rows},
        vertices={"auxiliary": graph.auxiliary},
        edge_tags=dict(zip(rows.tolist(), tags, strict=False)),
    )
    ends = int(picture.tail[shortcuts[0]]), int(picture.head[shortcuts[0]])
    practice = asking(
        tour.studio,
        f"shortcuts-{graph.r}",
        say(
            "The edge from {u} to {v} in the second picture is a [shortcut]. Click an edge of G that it can stand for.",
            **words.pair(*ends),
        ),
        [
            Panel(studio.whole, say("The graph G"), groups=graph.contracted),
            replace(right, edges={"highlight": rows[:1]}, edge_tags={}),
        ],
        Question(
            "behind",
            say(
                "A starred vertex stands for a whole grey group, and the edge may begin or end anywhere in it."
            ),
            *ends,
            gives_away=True,
        ),
    )
    legend = {"highlight": "a shortcut and its edge" + (", numbered alike" if tags else "")}
    title = say("Shortcuts in {symbol}", symbol=graph.symbol)
    yield Step(
        title, caption, [left, right], f"shortcuts-{graph.r}", line="first", legend=legend, practice=practice
    )


def _with_the_rest(tour: Tour, last: Step) -> list[Step]:
    """Trees of one vertex are worth a sentence. Larger ones that are left over get a step."""
    words, first, rest = tour.studio.words, tour.trace.first, tour.summarised
    steps = (
        step for graph in tour.folded() for step in (_contraction(tour, graph), *_shortcuts(tour, graph))
    )
    detours = tour.studio.detour(
        "The other trees", (replace(step, detours=(), practice=()) for step in steps)
    )
    if (tour.tree_size[rest] == 1).all():
        caption = say(
            " A tree of one vertex is a block by itself, which settles {rest}.", rest=words.vertices(rest, 3)
        )
        return [replace(last, caption=last.caption + caption, detours=[*last.detours, *detours])]
    caption = say(
        "The graphs of {marked} are built the same way. All {graphs} auxiliary graphs together have only {n} and {m}, "
        "which is why the algorithm is fast.",
        marked=words.vertices(rest),
        graphs=len(tour.marked),
        n=vertex_count(first.arcs.n),
        m=count(first.arcs.m, "edge"),
    )
    legend = {"focus": "root of one of these trees", **TREE_LEGEND}
    title = say("{count}", count=count(len(rest), "more auxiliary graph"))
    return [
        last,
        Step(
            title,
            caption,
            tree_panels(tour, {"focus": rest}),
            "first-rest",
            line="first",
            legend=legend,
            detours=detours,
        ),
    ]
