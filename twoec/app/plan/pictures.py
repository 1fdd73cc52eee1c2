"""A plan for someone who knows no solver: the edges to keep as a sentence, a map and a file."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.app.shared.state.workspace import Workspace
from twoec.checking.witnesses.subgraphs import needed_step, spare_step
from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, count, say
from twoec.graph import Digraph
from twoec.graph.earth import is_in_metres, is_length
from twoec.graph.streets import has_streets, one_for_each_street, opposites, with_opposite_in
from twoec.kernels import Mask
from twoec.solvers.solution import Solution
from twoec.solvers.task import PlanWords, fault_without
from twoec.totals import plain_number

_MOST_WITH_WEIGHTS = 40
"""Edges. On a larger graph their weights would hide the plan."""


def has_metres(space: Workspace, column: str) -> bool:
    return space.work("metres", column, "Measuring", lambda: is_in_metres(space.graph, column))


def headline(solution: Solution, column: str, in_metres: bool) -> tuple[str, str]:
    """Such as "Keep 12.5 of 62.3 km.", and under it what that saves and how far it is proven."""
    graph, kept = solution.graph, solution.weight
    whole = solution.task.weight_of(np.ones(graph.m, np.bool_))
    if in_metres and whole >= 1000:
        # A second decimal is shown where one would hide that something is kept, or that something is saved.
        digits = 1 if min(kept, whole - kept or kept) >= 100 else 2
        amount = f"{kept / 1000:,.{digits}f} of {whole / 1000:,.{digits}f} km"
    elif in_metres:
        amount = f"{kept:,.0f} of {whole:,.0f} m"
    else:
        amount = f"{plain_number(kept)} of {plain_number(whole)} {f'in {column}' if column else 'edges'}"
    less = "shorter" if is_length(column) else "cheaper" if column else "smaller"
    proof = f"Nothing {less} keeps the promise."
    if not solution.optimal:
        percent = math.ceil(1000 * (kept - solution.lower_bound) / kept) / 10
        proof = f"The best may be up to {percent:g}% {less}."
    if (opposites(graph) < 0).all():
        return f"Keep {amount}.", proof
    closed, one_way = len(one_for_each_street(graph, _closed(solution))), _made_one_way(solution).sum()
    saved = f"That closes {count(closed, 'street')} and makes {one_way:,} one-way."
    return f"Keep {amount}, counting each direction.", f"{saved} {proof}"


def _closed(solution: Solution) -> Mask:
    return ~solution.kept & ~with_opposite_in(solution.graph, solution.kept)


def _made_one_way(solution: Solution) -> Mask:
    return solution.kept & with_opposite_in(solution.graph, ~solution.kept)


def _islands(solution: Solution) -> Mask:
    """The edges that must stay, but lie on no round trip from the places."""
    task, part = solution.task, solution.task.arcs.strong_components(solution.kept).of
    is_apart = np.zeros(len(part), np.bool_) if task.terminals is None else part != part[task.terminals[0]]
    return task.required & (is_apart[task.arcs.tail] | is_apart[task.arcs.head])


class Shown(NamedTuple):
    """What the map shows. `solution` is None while there is no plan."""

    places: tuple[int, ...]
    apart: tuple[int, ...]
    """The places that no round trip joins to the others."""
    keep: tuple[int, ...]
    solution: Solution | None
    asked: int | None
    """The edge whose reason the user wants to know."""
    hint: str
    words: PlanWords


def nouns(graph: Digraph, places: Sequence[int]) -> tuple[str, str]:
    """What to call an edge, and the vertices that matter."""
    edge, vertices = ("street", "junctions") if has_streets(graph) else ("edge", "vertices")
    return edge, "places" if places else vertices


def _promise(studio: Studio, places: Sequence[int], words: PlanWords) -> Text:
    (edge, whom), parts = nouns(studio.graph, places), studio.structure.strong_components.limit
    promise = "{whom} still reach each other, and " + words.promise
    if places or parts == 1:
        return say(f"In a plan, all the {promise}", whom=whom)
    apart = (
        "The network has {parts} parts that no round trip joins, so each is planned by itself and the {edge}s "
        "between them stay."
    )
    return say(f"{apart} Within a part, all the {promise}", parts=parts, edge=edge, whom=whom)


def _reason(studio: Studio, solution: Solution, edge: int) -> Step:
    """The picture of Inspect's "Why this edge", in words that name no solver and no graph theory."""
    kept, task, words = solution.kept, solution.task.sharing(studio.structure), studio.words
    if kept[edge] and (fault := fault_without(task, kept, edge)):
        step = needed_step(studio, [], kept, edge, fault)
        text = "is needed: without it, {u} could not reach {v}."
        if fault.kind == "required":
            text = "must stay: you said so, or it links two parts of the network."
        elif len(fault.kept):
            text = "is a backup: if {other} closes, {u} needs this one to reach {v}."
        why = say(text, other=words.edges(fault.kept), **words.pair(fault.source, fault.target))
    else:
        step, why = spare_step(studio, [], kept, edge, task), say("can go: the promise holds without it.")
    if (back := opposites(studio.graph)[edge]) >= 0:
        why += say(" The other direction stays." if kept[back] else " The other direction is not needed.")
    panel = replace(step.panels[0], grouped_by="would be cut off")
    legend = {**step.legend, "bridge": "the one that it backs up", "faint": "not needed"}
    return Step([], say("{e} {why}", e=words.edge(edge), why=why), [panel], legend=legend)


def _overview(studio: Studio, shown: Shown) -> Step:
    places, solution = shown.places, shown.solution
    roles: Roles = {}
    rest, caption = "plain", _promise(studio, places, shown.words)
    legend = {"second": "must stay", "bridge": "must stay, but is not joined", "focus": "place that matters"}
    if solution:
        legend |= {"first": "keep", "plain": "keep", "dropped": "not needed", "faint": "not needed"}
        # As on Compare, whichever is rarer stands out: the edges to keep, or those that are not needed.
        if 2 * solution.size < studio.arcs.m or places:
            roles, rest = {"first": solution.kept}, "faint"
        else:
            roles = {"faint": ~solution.kept, "dropped": _closed(solution)}
            legend["faint"] = "direction given up"
        roles["one-way"] = _made_one_way(solution)
    roles["second"] = shown.keep
    if solution and (islands := _islands(solution)).any():
        text = "{e} must stay, but the plan has no round trip there. To join it, choose its ends as places. "
        caption = say(text, e=studio.words.edges(one_for_each_street(studio.graph, islands))) + caption
        roles["bridge"] = islands
    groups = [Group("", np.array(places))] if places else []
    panel = Panel(studio.whole, [], roles, rest, {"focus": places, "lost": shown.apart}, groups)
    return Step([], caption, [panel], legend=legend, subject=())


def plan_step(studio: Studio, shown: Shown) -> Step:
    solution, asked = shown.solution, shown.asked
    step = _reason(studio, solution, asked) if solution and asked is not None else _overview(studio, shown)
    tags = {v: f"{n}: no round trip" if v in shown.apart else str(n) for n, v in enumerate(shown.places, 1)}
    weights = solution.task.weights if solution and studio.arcs.m <= _MOST_WITH_WEIGHTS else None
    edge_tags = {} if weights is None else dict(enumerate(map(plain_number, weights.tolist())))
    panel = replace(step.panels[0], vertex_tags=tags, edge_tags=edge_tags)
    # The title stays the same from click to click, as a longer one would push the map down.
    return replace(step, title=say(shown.hint), panels=[panel])
