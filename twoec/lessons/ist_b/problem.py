"""The opening chapter: one failure, strong bridges, backup routes, and the question."""

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel, graph_panel, kept_panel, paths_panel
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import count, edge_count, vertex_count
from twoec.kernels import Mask
from twoec.lessons.ist_b.components import other_problems
from twoec.lessons.teacher import Draft, Teacher
from twoec.structure.faults import split_pair
from twoec.structure.paths import disjoint_paths, shortest_path


def problem_steps(tour: Teacher, kept: Mask) -> list[Draft]:
    """`kept` is what IST-B keeps."""
    blocks = tour.structure.blocks.groups(min_size=2)
    backup = [_backup_routes(tour, blocks[0])] if blocks else []
    return [_situation(tour), _strong_bridges(tour), *backup, _task(tour, blocks, kept)]


def _situation(tour: Teacher) -> Draft:
    step, arcs = tour.step("goal", "input", "Fewer edges, still with backup routes"), tour.arcs
    step.let(links=count(arcs.m, "link"), places=count(arcs.n, "place"), n=vertex_count(arcs.n)).say(
        "Think of G as {links} between {places}: one-way streets, say, or the links of a network. Every place can "
        "reach every other, so G is [strongly connected]. But links fail. "
    )
    step.show(step.panel("The graph G: {n}"), cut="failed", first="the way round")
    rows = tour.studio.whole.rows
    if len(spare := rows[~tour.structure.strong_bridges[rows] & (arcs.tail[rows] != arcs.head[rows])]):
        e = int(spare[0])
        way = shortest_path(arcs, int(arcs.tail[e]), int(arcs.head[e]), np.arange(arcs.m) != e)
        step.say("If {e} fails, traffic goes round by {way}. ", e=e, way=tour.words.path(way))
        step.show(step.panel("One link fails", {"cut": [e], "first": way}, growth=way))
    return step.say("Every link costs money to keep. Which can we close, and still survive a failure?")


def _strong_bridges(tour: Teacher) -> Draft:
    bridges, arcs = np.flatnonzero(tour.structure.strong_bridges), tour.arcs
    step = tour.step("bridges", "input", "Edges with no backup" if len(bridges) else "No weak edge")
    step.show(step.panel("Strong bridges of G", {"bridge": bridges}), bridge="strong bridge")
    if not len(bridges):
        step.say("Whichever one edge fails, G stays [strongly connected]: it has no [strong bridge].")
        return step.show(blocks_panel(tour.studio))
    visible = np.intersect1d(bridges, tour.studio.whole.rows)
    candidates, in_block = (visible if len(visible) else bridges)[:50], tour.structure.blocks.nontrivial()
    e = max(candidates, key=lambda e: int(in_block[arcs.tail[e]]) + in_block[arcs.head[e]])
    parts = arcs.strong_components(keep=np.arange(arcs.m) != e)
    step.let(u=arcs.tail[e], v=arcs.head[e], e=e, parts=parts.limit, all=count(len(bridges), "strong bridge"))
    step.say(
        "Some edges have no way round. Every path from {u} to {v} uses {e}, so it is a [strong bridge]. Without it, G "
        "falls into {parts} [strongly connected components|strongly connected component]: sets whose vertices still "
        "reach each other. G has {all}, and we can drop none. An edge leads from its [tail] to its [head|tail]."
    )
    prompt = (
        "Click the edges that have no way round: if one fails, no other path leads from its start to its end."
    )
    hint = "Look first at vertices with only one edge in, or only one out."
    step.ask("strong bridges", prompt, hint).show(graph_panel(tour.studio))
    right = step.panel("G without {e}", {"cut": [e]})
    return step.show(right.grouped(numbered(parts.groups()), "strongly connected component"))


def _backup_routes(tour: Teacher, block: np.ndarray) -> Draft:
    u, v = split_pair(tour.structure.blocks, tour.structure.components) or block[:2].tolist()
    there, back = (disjoint_paths(tour.arcs, *ends).paths for ends in ((u, v), (v, u)))
    step = tour.step("paths", "input", "A backup route each way", u=u, v=v)
    step.let(one=tour.words.path(there[0]), two=tour.words.path(there[1])).say(
        "Paths that share no edge are [edge-disjoint]. "
        "{u} has two edge-disjoint paths to {v}: {one} and {two}. There are two back as well, so no single "
        "failure can part them. A largest set of vertices that are all tied together like this is a [block]."
    )
    for title, paths in (("Two paths from {u} to {v}", there), ("Two paths from {v} to {u}", back)):
        step.show(paths_panel(step.panel(title, vertices={"focus": [u, v]}), paths))
    return step.show(faint="", focus="the pair")


def _task(tour: Teacher, blocks: list[np.ndarray], kept: Mask) -> Draft:
    step = tour.step("B", "input", "The task: keep the blocks", size=edge_count(kept))
    if blocks:
        step.say(
            "The [blocks|block] of two or more vertices are {blocks}. ", blocks=tour.words.sets(blocks, 2)
        )
    else:
        step.say("Every [block] of G is a single vertex. ")
    step.say(
        "The task, called 2EC-B, is to keep as few edges as possible, with G still [strongly connected] and the "
        "blocks the same. Finding the very fewest is NP-hard: no fast way is known. The algorithm IST-B is fast "
        "instead: it keeps {size} here, which need not be the fewest. It first finds the blocks, then picks edges in "
        "three phases."
    )
    step.detour("More: components", other_problems(tour))
    step.absorbs = ("classes", "condensed", "C", "BC")
    left = blocks_panel(tour.studio)
    return step.show(left, kept_panel(left, "Where we are going", kept), bridge="strong bridge")
