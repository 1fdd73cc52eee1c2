"""The opening chapter: blocks, the outside help that they may need, components, and the problem 2EC-C."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import paths_panel
from twoec.drawing.scenes.questions import components_question
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.words import Text, edge_count, say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.components import against_blocks, problem_solved
from twoec.problems.registry import SOLVERS
from twoec.structure.faults import split_block
from twoec.structure.paths import disjoint_paths, leaving

PAIR_LEGEND = {"focus": "the pair", "faint": "", "bridge": "on every path"}


def problem_steps(run: Run) -> Iterator[Step]:
    own_edges = run.arcs.within(run.blocks)
    fault = split_block(run.arcs, own_edges, run.blocks)
    pair = (fault.source, fault.target) if fault else None
    yield _backup(run, pair)
    yield _outside_help(run, pair, own_edges)
    classes = against_blocks(run.studio)
    alone = say(" A vertex that shares no component is a component by itself.")
    yield replace(classes, caption=classes.caption + alone, practice=components_question(run.studio))
    plan = (
        "No fast way to the very fewest is known, as that is NP-hard. The algorithm ZNI-C, after Zhao, Nagamochi and "
        "Ibaraki, finds the components, picks edges inside each, and then picks edges between them. "
    )
    task = problem_solved(run.studio, SOLVERS["zni-c"], run.outcome("zni-c").kept, plan)
    yield replace(
        task, detours=run.studio.detour("Why not just keep the blocks?", _blocks_are_not_enough(run))
    )


def two_paths(run: Run, u: int, v: int) -> tuple[Panel, list[list[int]]]:
    paths, on = disjoint_paths(run.arcs, u, v).paths, replace(run.blocks_panel, vertices={"focus": [u, v]})
    return paths_panel(on, say("Two paths from {u} to {v} in G", **run.words.pair(u, v)), paths), paths


def bottleneck(run: Run, u: int, v: int, on: Panel, among: Mask) -> tuple[Panel, Text]:
    """Why the edges `among` lack two paths from u to v: as a picture, and as the end of a sentence."""
    routes, names = disjoint_paths(run.arcs, u, v, among), run.words.pair(u, v)
    only = np.flatnonzero(among & leaving(run.arcs, routes.side))
    panel = replace(on, edges={"kept": among, "bridge": only}, rest="faint", vertices={"focus": [u, v]})
    if not routes.paths:
        return panel, say("{u} cannot reach {v}", **names)
    return panel, say("every path from {u} to {v} uses {e}", e=run.words.edge(only[0]), **names)


def _backup(run: Run, pair: tuple[int, int] | None) -> Step:
    title = "Two paths each way"
    opening = "Every vertex of G can reach every other: G is [strongly connected]. But an edge can fail. "
    if not (blocks := run.blocks.groups(min_size=2)):
        text = (
            "Two vertices survive any one failure if each has two [edge-disjoint] paths to the other: paths that "
            "share no edge. A largest set of such vertices is a [block]. G has no such pair."
        )
        return run.lacking(title, opening + text, "backup", "input", run.blocks_panel)
    u, v = pair or blocks[0][:2].tolist()
    right, (one, two) = two_paths(run, u, v)
    caption = say(
        opening
        + "{u} has two paths to {v} that share no edge (they are [edge-disjoint]): {one} and {two}. There are "
        "two back as well, so no one failure can part them. A largest set of vertices that are all tied together "
        "like this is a [block].",
        **run.words.pair(u, v),
        one=run.words.path(one),
        two=run.words.path(two),
    )
    return Step(say(title), caption, [run.blocks_panel, right], "backup", line="input", legend=PAIR_LEGEND)


def _outside_help(run: Run, pair: tuple[int, int] | None, own_edges: Mask) -> Step:
    title = "A block may need outside help"
    definition = (
        "A largest set that has its two paths each way by its own edges alone is a 2-edge-connected component, "
        "or here just a [component]."
    )
    if not pair:
        text = "A block's paths may pass through vertices outside it. No block of G depends on that. "
        return run.lacking(title, text + definition, "outside", "input", run.blocks_panel)
    u, v = pair
    left, (one, two) = two_paths(run, u, v)
    stops = run.arcs.head[one + two]
    mine = own_edges & (run.blocks.of[run.arcs.tail] == run.blocks.of[u])
    right, reason = bottleneck(run, u, v, replace(run.blocks_panel, title=say("The block's own edges")), mine)
    caption = say(
        "One of the paths from {u} to {v} passes through {w}, which is outside their block. With only the block's "
        "own edges, {reason}. " + definition,
        **run.words.pair(u, v),
        w=run.words.vertex(stops[run.blocks.of[stops] != run.blocks.of[u]][0]),
        reason=reason,
    )
    legend = {**PAIR_LEGEND, "kept": "inside the block"}
    return Step(
        say(title), caption, [replace(left, growth=()), right], "outside", line="input", legend=legend
    )


def _blocks_are_not_enough(run: Run) -> Iterator[Step]:
    kept, title = run.outcome("hybrid-b").kept, "The same blocks, but a broken component"
    if fault := split_block(run.arcs, kept & run.is_inner, run.components):
        u, v = fault.source, fault.target
        mine = kept & run.is_inner & (run.components.of[run.arcs.tail] == run.components.of[u])
        inside = replace(run.components_panel, title=say("Those inside one component of G"))
        right, reason = bottleneck(run, u, v, inside, mine)
        caption = say(
            "The {size} on the left keep G strongly connected, with the same blocks. But inside the component of "
            "{u}, now {reason}. The pair has come to need outside help, so components take an algorithm of their own.",
            size=edge_count(kept),
            u=run.words.vertex(u),
            reason=reason,
        )
        panels = [run.showing("The same blocks", kept, run.blocks_panel), right]
        yield Step(say(title), caption, panels, "blocks-only", line="input", legend=PAIR_LEGEND)
    else:
        text = (
            "An algorithm that keeps only the blocks may drop an edge inside a component, and rely on a path outside "
            "it instead. The one that we tried broke no component of G."
        )
        yield run.lacking(title, text, "blocks-only", "input")
