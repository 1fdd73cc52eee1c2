"""A plan for someone who knows no solver: the edges to keep as a sentence, a map and a file."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.app.shared.state.workspace import Workspace
from twoec.checking.witnesses.subgraphs import why_step
from twoec.drawing.scenes.scene import Group, Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, say
from twoec.graph import Digraph
from twoec.graph.earth import LENGTH, spans, units_in_a_metre
from twoec.solvers.solution import Solution
from twoec.solvers.task import PlanWords
from twoec.totals import plain_number


def is_in_metres(graph: Digraph, column: str) -> bool:
    """Whether the column is called a length, and agrees with the distances between its edges' ends on a map."""
    return bool(LENGTH.search(column)) and units_in_a_metre(graph.edge_columns[column], spans(graph)) == 1


def has_metres(space: Workspace, column: str) -> bool:
    return space.work("metres", column, "Measuring", lambda: is_in_metres(space.graph, column))


def headline(solution: Solution, column: str, in_metres: bool) -> str:
    """Such as "Keep 12.5 of 62.3 km. Nothing shorter keeps the promise." """
    kept, whole = solution.weight, solution.task.weight_of(np.ones(solution.graph.m, np.bool_))
    if in_metres and whole >= 1000:
        # A second decimal is shown where one would hide that something is kept, or that something is saved.
        digits = 1 if min(kept, whole - kept or kept) >= 100 else 2
        amount = f"{kept / 1000:,.{digits}f} of {whole / 1000:,.{digits}f} km"
    elif in_metres:
        amount = f"{kept:,.0f} of {whole:,.0f} m"
    else:
        amount = f"{plain_number(kept)} of {plain_number(whole)} {f'in {column}' if column else 'edges'}"
    less = "shorter" if LENGTH.search(column) else "cheaper" if column else "smaller"
    if solution.optimal:
        return f"Keep {amount}. Nothing {less} keeps the promise."
    percent = math.ceil(1000 * (kept - solution.lower_bound) / kept) / 10
    return f"Keep {amount}. The best may be up to {percent:g}% {less}."


class Shown(NamedTuple):
    """What the map shows. `solution` is None while there is no plan."""

    places: tuple[int, ...]
    keep: tuple[int, ...]
    solution: Solution | None
    asked: int | None
    """The edge whose reason the user wants to know."""
    hint: str
    words: PlanWords


def nouns(studio: Studio, places: Sequence[int]) -> tuple[str, str]:
    """What to call an edge, and the vertices that matter."""
    edge, vertices = ("street", "junctions") if studio.words.is_street_map else ("edge", "vertices")
    return edge, "places" if places else vertices


def _promise(studio: Studio, places: Sequence[int], words: PlanWords) -> Text:
    (edge, whom), parts = nouns(studio, places), studio.structure.strong_components.limit
    promise = "{whom} still reach each other, and " + words.promise
    if places or parts == 1:
        return say(f"In a plan, all the {promise}", whom=whom)
    apart = (
        "The network has {parts} parts that no round trip joins, so each is planned by itself and the {edge}s "
        "between them stay."
    )
    return say(f"{apart} Within a part, all the {promise}", parts=parts, edge=edge, whom=whom)


def plan_step(studio: Studio, shown: Shown) -> Step:
    places, keep, solution, asked, hint, words = shown
    tags = {v: str(number) for number, v in enumerate(places, 1)}
    if solution and asked is not None:
        step = why_step(studio, solution, asked)
        return replace(step, panels=[replace(panel, title=[], vertex_tags=tags) for panel in step.panels])
    # As on Compare, whichever is rarer stands out: the edges to keep, or those that are not needed.
    if solution is None:
        roles, rest = {}, "plain"
    elif 2 * solution.size < studio.arcs.m or places:
        roles, rest = {"first": solution.kept}, "faint"
    else:
        roles, rest = {"dropped": ~solution.kept}, "plain"
    groups = [Group("", np.array(places))] if places else []
    panel = Panel(
        studio.whole, [], {**roles, "second": keep}, rest, {"focus": places}, groups, vertex_tags=tags
    )
    legend = {
        **dict.fromkeys(("first", "plain") if solution else (), "keep"),
        "second": "must stay",
        **dict.fromkeys(("faint", "dropped"), "not needed"),
        "focus": "place that matters",
    }
    return Step(say(hint), _promise(studio, places, words), [panel], legend=legend, subject=())
