"""The opening chapter: blocks, the outside help that they may need, components, and the problem 2EC-C."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import graph_panel, paths_panel
from twoec.drawing.scenes.scene import Panel
from twoec.drawing.scenes.words import edge_count, say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.components import WHAT_C_ASKS, against_blocks, problem_solved
from twoec.lessons.teacher import Draft
from twoec.problems.registry import SOLVERS
from twoec.structure.faults import split_block
from twoec.structure.paths import disjoint_paths, leaving

_PAIR_LEGEND = {"focus": "the pair", "faint": "", "bridge": "on every path"}


def problem_steps(run: Run) -> list[Draft]:
    fault = split_block(run.arcs, run.arcs.within(run.blocks), run.blocks)
    pair = (fault.source, fault.target) if fault else None
    classes = against_blocks(run).say(" A vertex that shares no component is a component by itself.")
    ask_for_components(classes)
    plan = (
        "No fast way to the very fewest is known, as that is NP-hard. The algorithm ZNI-C, after Zhao, Nagamochi and "
        "Ibaraki, finds the components, picks edges inside each, and then picks edges between them. "
    )
    task = problem_solved(run, SOLVERS["zni-c"], run.outcome("zni-c").kept, WHAT_C_ASKS + plan)
    task.detour("Why not just keep the blocks?", _blocks_are_not_enough(run))
    return [_backup(run, pair), _outside_help(run, pair), classes, task]


def ask_for_components(step: Draft) -> None:
    if step.studio.structure.components.nontrivial().any():
        prompt = "Which are the [components|component] of G that have two vertices or more?"
        hint = "Inside a component, every vertex has two edges in and two out. Cross out those that cannot, and repeat."
        step.ask("components", prompt, hint, "components").show(graph_panel(step.studio))


def two_paths(run: Run, u: int, v: int) -> tuple[Panel, list[list[int]]]:
    title = say("Two paths from {u} to {v} in G", **run.words.pair(u, v))
    paths = disjoint_paths(run.arcs, u, v).paths
    return paths_panel(run.blocks_panel.but(title, vertices={"focus": [u, v]}), paths), paths


def bottleneck(run: Run, step: Draft, pair: tuple[int, int], on: Panel, among: Mask) -> None:
    """Show why the edges `among` lack two paths between the pair, and put the same in words in the slot `reason`."""
    routes = disjoint_paths(run.arcs, *pair, among)
    only = np.flatnonzero(among & leaving(run.arcs, routes.side))
    step.show(
        on.but(edges={"kept": among, "bridge": only}, rest="faint", vertices={"focus": pair}), **_PAIR_LEGEND
    )
    step.let(u=pair[0], v=pair[1], e=run.words.edges(only))
    step.let(
        reason=step.text("every path from {u} to {v} uses {e}" if routes.paths else "{u} cannot reach {v}")
    )


def _backup(run: Run, pair: tuple[int, int] | None) -> Draft:
    step = run.step("backup", "input", "Two paths each way").show(run.blocks_panel)
    step.say("Every vertex of G can reach every other: G is [strongly connected]. But an edge can fail. ")
    if not (blocks := run.blocks.groups(min_size=2)):
        return step.without_example(
            "Two vertices survive any one failure if each has two [edge-disjoint] paths to the other: paths that "
            "share no edge. A largest set of such vertices is a [block]. G has no such pair."
        )
    u, v = pair or blocks[0][:2].tolist()
    right, (one, two) = two_paths(run, u, v)
    step.let(u=u, v=v, one=run.words.path(one), two=run.words.path(two)).say(
        "{u} has two paths to {v} that share no edge (they are [edge-disjoint]): {one} and {two}. There are "
        "two back as well, so no one failure can part them. A largest set of vertices that are all tied together "
        "like this is a [block]."
    )
    return step.show(right, **_PAIR_LEGEND)


def _outside_help(run: Run, pair: tuple[int, int] | None) -> Draft:
    step = run.step("outside", "input", "A block may need outside help")
    if pair:
        left, (one, two) = two_paths(run, *pair)
        stops, in_block = run.arcs.head[one + two], run.blocks.of == run.blocks.of[pair[0]]
        step.show(left.but(growth=()), kept="inside the block")
        own = run.blocks_panel.but(say("The block's own edges"))
        bottleneck(run, step, pair, own, run.arcs.among(in_block))
        step.let(w=stops[~in_block[stops]][0]).say(
            "One of the paths from {u} to {v} passes through {w}, which is outside their block. With only the block's "
            "own edges, {reason}. "
        )
    else:
        text = "A block's paths may pass through vertices outside it. No block of G depends on that. "
        step.without_example(text, run.blocks_panel)
    return step.say(
        "A largest set that has its two paths each way by its own edges alone is a 2-edge-connected component, "
        "or here just a [component]."
    )


def _blocks_are_not_enough(run: Run) -> Iterator[Draft]:
    step = run.step("blocks-only", "input", "The same blocks, but a broken component")
    kept = run.outcome("hybrid-b").kept
    if fault := split_block(run.arcs, kept & run.is_inner, run.components):
        mine = kept & run.arcs.among(run.components.of == run.components.of[fault.source])
        step.show(run.showing("The same blocks", kept, run.blocks_panel))
        inside = run.components_panel.but(say("Those inside one component of G"))
        bottleneck(run, step, (fault.source, fault.target), inside, mine)
        yield step.let(size=edge_count(kept)).say(
            "The {size} on the left keep G strongly connected, with the same blocks. But inside the component of "
            "{u}, now {reason}. The pair has come to need outside help, so components take an algorithm of their own."
        )
    else:
        yield step.show(run.components_panel).without_example(
            "An algorithm that keeps only the blocks may drop an edge inside a component, and rely on a path outside "
            "it instead. The one that we tried broke no component of G."
        )
