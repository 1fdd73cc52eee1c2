"""The opening chapter: strong bridges, blocks against components, and what each problem keeps."""

from collections.abc import Iterator, Mapping

import numpy as np

from twoec.explain.faults import split_pair
from twoec.explain.paths import disjoint_paths
from twoec.kernels import Mask
from twoec.problems import PROBLEMS
from twoec.scenes.panels import blocks_panel, components_panel
from twoec.scenes.scene import Panel, Step
from twoec.scenes.studio import Studio, numbered
from twoec.scenes.words import count, say, vertex_count


def problem_steps(studio: Studio, solutions: Mapping[str, Mask]) -> Iterator[Step]:
    """`solutions` has one solution of each problem."""
    yield _opening(studio, solutions["B"])
    yield _strong_bridges(studio)
    yield from _blocks(studio)
    yield from _components(studio)
    for problem in ("C", "BC", "B"):
        yield _what_is_kept(studio, problem, solutions[problem])


def _opening(studio: Studio, kept: Mask) -> Step:
    size = int(kept.sum())
    caption = say(
        "G has {n} and {m}, and is [strongly connected]. How few edges can we keep so that it stays that way, "
        "and so that vertices with a backup route between them keep one? Finding the fewest is NP-hard. "
        "IST-B, the algorithm shown here, quickly gets within four times that: on G it keeps {size}.",
        n=vertex_count(studio.arcs.n),
        m=count(studio.arcs.m, "edge"),
        size=size,
    )
    panels = [
        Panel(studio.whole, say("The graph G")),
        Panel(
            studio.whole, say("Where we are going: {size}", size=count(size, "edge")), {"kept": kept}, "faint"
        ),
    ]
    return Step(
        say("Fewer edges, just as robust"), caption, panels, "goal", line="input", legend={"faint": "dropped"}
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
        "Every path from {u} to {v} uses {e}, so it is a [strong bridge]: without it, G falls into {parts} "
        "[strongly connected components|strongly connected component]. G has {all}, and no solution can drop one.",
        u=words.vertex(arcs.tail[e]),
        v=words.vertex(arcs.head[e]),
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
    return Step(
        say("Edges with no backup"),
        caption,
        [left, right],
        "bridges",
        line="input",
        legend={"bridge": "strong bridge"},
    )


def _blocks(studio: Studio) -> Iterator[Step]:
    structure, words = studio.structure, studio.words
    blocks = structure.blocks.groups(min_size=2)
    if not blocks:
        return
    u, v = split_pair(structure.blocks, structure.components) or blocks[0][:2].tolist()
    panels, routes = [], []
    for source, target in ((u, v), (v, u)):
        one, two = disjoint_paths(studio.arcs, source, target).paths
        title = say("Two paths from {a} to {b}", a=words.vertex(source), b=words.vertex(target))
        panels.append(Panel(studio.whole, title, {"first": one, "second": two}, "faint", {"focus": [u, v]}))
        routes += [words.path(one), words.path(two)]
    caption = say(
        "{u} has two [edge-disjoint] paths to {v}: {one} and {two}. There are two back as well, so no single "
        "failure can part them. Vertices tied together like this form a [block].",
        u=words.vertex(u),
        v=words.vertex(v),
        one=routes[0],
        two=routes[1],
    )
    yield Step(
        say("A backup route each way"),
        caption,
        panels,
        "paths",
        line="input",
        legend={"faint": "", "focus": "the pair"},
    )


def _components(studio: Studio) -> Iterator[Step]:
    structure, words = studio.structure, studio.words
    blocks, components = structure.blocks.groups(min_size=2), structure.components.groups(min_size=2)
    caption = say(
        "G has {count} of two or more vertices: {blocks}. A [component] asks for more than a [block]: its paths "
        "must stay inside it. ",
        count=count(len(blocks), "block"),
        blocks=words.sets(blocks, 2),
    )
    if not blocks:
        caption = say(
            "No two vertices of G have two [edge-disjoint] paths each way, so every [block] and every "
            "[component] is a single vertex. All that a solution must keep is strong connectivity."
        )
    elif pair := split_pair(structure.blocks, structure.components):
        caption += say(
            "{u} and {v} share a block but no component, because their backup routes lean on vertices that "
            "have no backup themselves.",
            u=words.vertex(pair[0]),
            v=words.vertex(pair[1]),
        )
    else:
        caption += say("In this graph they do, so the blocks and the components are the same.")
    legend = {"bridge": "strong bridge"}
    panels = [blocks_panel(studio), components_panel(studio)]
    yield Step(say("Blocks against components"), caption, panels, "classes", line="input", legend=legend)

    between = np.flatnonzero(~studio.arcs.within(structure.components))
    if components:
        caption = say(
            "Contracting {sets} gives the [condensed graph], with {n} and {m}. Edges inside a component vanish "
            "and all others stay, even when they become parallel. To keep components, we solve inside each one "
            "and then on this smaller graph.",
            sets=words.sets(components, 2),
            n=vertex_count(np.count_nonzero(structure.components.sizes())),
            m=count(len(between), "edge"),
        )
    else:
        caption = say(
            "The [condensed graph] contracts each [component]. G has none to contract, so it is G again."
        )
    right = Panel(
        studio.condensed(structure.components, between),
        say("The condensed graph"),
        {"bridge": structure.strong_bridges},
        groups=numbered([group[:1] for group in components]),
        grouped_by="component",
    )
    panels = [components_panel(studio), right]
    yield Step(say("Each component as one vertex"), caption, panels, "condensed", line="input", legend=legend)


_ASKS = {
    "C": "2EC-C asks for the fewest edges that keep G [strongly connected] with the same [components|component]. "
    "A block that is not a component may fall apart. This solution has {size}.",
    "BC": "2EC-B-C asks for both: the same [blocks|block] and the same [components|component]. It is the "
    "strictest of the three. This solution has {size}.",
    "B": "2EC-B asks for the same [blocks|block]; components may fall apart. This is the problem that IST-B "
    "solves, here with {size}. It finds them by looking at G from one start vertex, as the next steps show.",
}


def _what_is_kept(studio: Studio, problem: str, kept: Mask) -> Step:
    title, keeps = PROBLEMS[problem]
    size = count(int(kept.sum()), "edge")
    wanted = components_panel(studio) if problem == "C" else blocks_panel(studio)
    shown = blocks_panel(studio) if problem == "B" else components_panel(studio)
    left = Panel(
        studio.whole,
        say("G and its {what}s", what=wanted.grouped_by),
        groups=wanted.groups,
        grouped_by=wanted.grouped_by,
    )
    right = Panel(
        studio.whole,
        say("A solution of {title}, with its {what}s", title=title, what=shown.grouped_by),
        {"kept": kept},
        "faint",
        groups=shown.groups,
        grouped_by=shown.grouped_by,
    )
    heading = say("{title} keeps the {keeps}", title=title, keeps=keeps)
    return Step(
        heading,
        say(_ASKS[problem], size=size),
        [left, right],
        problem,
        line="input",
        legend={"faint": "dropped"},
    )
