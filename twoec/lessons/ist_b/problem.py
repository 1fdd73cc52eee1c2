"""The opening chapter: one failure, strong bridges, backup routes, and the question."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel, graph_panel, kept_panel, paths_panel
from twoec.drawing.scenes.questions import asking
from twoec.drawing.scenes.scene import Panel, Question, Step
from twoec.drawing.scenes.studio import Studio, numbered
from twoec.drawing.scenes.words import count, edge_count, say, vertex_count
from twoec.kernels import Mask
from twoec.lessons.ist_b.components import other_problems
from twoec.structure.faults import split_pair
from twoec.structure.paths import disjoint_paths, reach, tree_path


def problem_steps(studio: Studio, kept: Mask) -> Iterator[Step]:
    """`kept` is what IST-B keeps."""
    yield _situation(studio)
    yield _strong_bridges(studio)
    yield from _backup_routes(studio)
    yield _task(studio, kept)


def _situation(studio: Studio) -> Step:
    arcs, words = studio.arcs, studio.words
    caption = say(
        "Think of G as {m} between {n}: one-way streets, say, or the links of a network. Every place can reach "
        "every other, so G is [strongly connected]. But links fail. ",
        m=count(arcs.m, "link"),
        n=count(arcs.n, "place"),
    )
    rows = studio.whole.rows
    spare = rows[~studio.structure.strong_bridges[rows] & (arcs.tail[rows] != arcs.head[rows])]
    panels = [Panel(studio.whole, say("The graph G: {n}", n=vertex_count(arcs.n)))]
    if len(spare):
        e = int(spare[0])
        u, v = int(arcs.tail[e]), int(arcs.head[e])
        way = tree_path(arcs, reach(arcs, u, np.arange(arcs.m) != e)[1], v)
        caption += say("If {e} fails, traffic goes round by {way}. ", e=words.edge(e), way=words.path(way))
        panels.append(Panel(studio.whole, say("One link fails"), {"cut": [e], "first": way}, growth=way))
    caption += say("Every link costs money to keep. Which can we close, and still survive a failure?")
    legend = {"cut": "failed", "first": "the way round"}
    return Step(
        say("Fewer edges, still with backup routes"), caption, panels, "goal", line="input", legend=legend
    )


def _strong_bridges(studio: Studio) -> Step:
    bridges, arcs, words = np.flatnonzero(studio.structure.strong_bridges), studio.arcs, studio.words
    left = Panel(studio.whole, say("Strong bridges of G"), {"bridge": bridges})
    if not len(bridges):
        caption = say("Whichever one edge fails, G stays [strongly connected]: it has no [strong bridge].")
        return Step(say("No weak edge"), caption, [left, blocks_panel(studio)], "bridges", line="input")
    visible = np.intersect1d(bridges, studio.whole.rows)
    in_block = studio.structure.blocks.nontrivial()
    e = max(
        (visible if len(visible) else bridges)[:50],
        key=lambda e: int(in_block[arcs.tail[e]]) + in_block[arcs.head[e]],
    )
    parts = arcs.strong_components(keep=np.arange(arcs.m) != e)
    caption = say(
        "Some edges have no way round. Every path from {u} to {v} uses {e}, so it is a [strong bridge]. Without it, G "
        "falls into {parts} [strongly connected components|strongly connected component]. G has {all}, and no "
        "solution can drop one.",
        **words.pair(arcs.tail[e], arcs.head[e]),
        e=words.edge(e),
        parts=parts.limit,
        all=count(len(bridges), "strong bridge"),
    )
    right = Panel(
        studio.whole,
        say("G without {e}", e=words.edge(e)),
        {"cut": [e]},
        groups=numbered(parts.groups()),
        grouped_by="strongly connected component",
    )
    practice = asking(
        studio,
        "bridges",
        say("Click the edges that have no way round: if one fails, its tail cannot reach its head."),
        [graph_panel(studio)],
        Question("strong bridges", say("Look first at vertices with only one edge in, or only one out.")),
    )
    legend = {"bridge": "strong bridge"}
    return Step(
        say("Edges with no backup"),
        caption,
        [left, right],
        "bridges",
        line="input",
        legend=legend,
        practice=practice,
    )


def _backup_routes(studio: Studio) -> Iterator[Step]:
    structure, words = studio.structure, studio.words
    blocks = structure.blocks.groups(min_size=2)
    if not blocks:
        return
    u, v = split_pair(structure.blocks, structure.components) or blocks[0][:2].tolist()
    there, back = (disjoint_paths(studio.arcs, *ends).paths for ends in ((u, v), (v, u)))
    panels = [
        paths_panel(
            graph_panel(studio, focus=[u, v]), say("Two paths from {u} to {v}", **words.pair(*ends)), paths
        )
        for ends, paths in (((u, v), there), ((v, u), back))
    ]
    caption = say(
        "{u} has two [edge-disjoint] paths to {v}: {one} and {two}. There are two back as well, so no single "
        "failure can part them. A largest set of vertices that are all tied together like this is a [block].",
        **words.pair(u, v),
        one=words.path(there[0]),
        two=words.path(there[1]),
    )
    legend = {"faint": "", "focus": "the pair"}
    yield Step(say("A backup route each way"), caption, panels, "paths", line="input", legend=legend)


def _task(studio: Studio, kept: Mask) -> Step:
    blocks = studio.structure.blocks.groups(min_size=2)
    if blocks:
        caption = say(
            "The [blocks|block] of two or more vertices are {blocks}. ", blocks=studio.words.sets(blocks, 2)
        )
    else:
        caption = say("Every [block] of G is a single vertex. ")
    caption += say(
        "The task, called 2EC-B, is to keep as few edges as possible, with G still [strongly connected] and the "
        "blocks the same. Finding the very fewest is NP-hard. The algorithm IST-B is fast instead: it keeps {size} "
        "here, which need not be the fewest. It first finds the blocks, then picks edges in three phases.",
        size=edge_count(kept),
    )
    left = blocks_panel(studio)
    right = kept_panel(left, "Where we are going", kept)
    return Step(
        say("The task: keep the blocks"),
        caption,
        [left, right],
        "B",
        line="input",
        legend={"bridge": "strong bridge"},
        detours=studio.detour("More: components", other_problems(studio)),
        absorbs=("classes", "condensed", "C", "BC"),
    )
