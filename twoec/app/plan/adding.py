"""What to add: the new edges that would leave the graph with the fewest weak points."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.plan import pictures
from twoec.app.shared.browser import canvas
from twoec.app.shared.server import room
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, tables, uploads
from twoec.app.shared.widgets.choice import Number, OneOf, Switch, Text
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import literal
from twoec.app.shared.work import progress
from twoec.app.shared.work.solving import USUAL_SECONDS
from twoec.drawing.scenes.additions import additions_step
from twoec.drawing.scenes.scene import Deck, still
from twoec.drawing.scenes.studio import MAPPED, Studio
from twoec.drawing.scenes.words import count
from twoec.errors import GraphError
from twoec.formats.output.table import Table
from twoec.formats.readings import Options
from twoec.formats.values import Style
from twoec.graph import Columns
from twoec.problems.augment.augmentation import Augmentation, augmentation
from twoec.problems.augment.candidates import ANY, MOST_FOR_ANY, REVERSE

_FILE = "file"
_TABLE_HEIGHT = 390


def _sources() -> list[str]:
    """A map is not offered ANY, because an edge between any two junctions would run through buildings."""
    space = visitor.current().space
    return [REVERSE, *[ANY] * (space.graph.n <= MOST_FOR_ANY and not connect.is_map(space)), _FILE]


def _source_title(source: str) -> str:
    things = "streets" if connect.is_map(visitor.current().space) else "edges"
    return {REVERSE: f"Make one-way {things} two-way", ANY: "Join any two vertices"}.get(
        source, f"New {things} from a file"
    )


def _question() -> str:
    return f"{Adding.candidates.value} {Adding.cost.value} {Adding.budget.value}"


class Adding:
    candidates = OneOf("What may be added", _sources, title=_source_title)
    weight = Common.weight
    """That of What to keep, which is the default of `cost` for making streets two-way."""
    cost = OneOf("Minimise", per=lambda: Adding.candidates.value)
    budget = Text("Budget")
    search = Text("Search the new edges")
    every_column = Switch("All columns")
    new_edge = Number("New edge", None, per=_question, of_graph=True, in_link=False)


def show(space: Workspace) -> None:
    connect.require_vertices(space)
    common.choose_usual_weight()
    side, main = st.columns([2, 3])
    with side:
        given, weight, budget = _asked(space)
    with main.container(key="leading_picture"):
        if given is None:
            st.info(
                "Upload a table of the edges that could be built: a row for each, with its source, its target "
                "and, if you like, its cost. Name the vertices as the graph does."
            )
            return
        if not (found := _found(space, given, weight, budget)):
            return
        in_metres = given == REVERSE and pictures.has_metres(space, weight)
        st.markdown(f"**{literal(found.sentence(' m' * in_metres))}**")
        st.caption(literal(found.notice))
        chosen = Adding.new_edge.value
        chosen = chosen if chosen in range(space.graph.m, found.graph.m) else None
        canvas.show(
            space, space.deck("adding", (found, chosen), partial(_deck, found, chosen)), "adding", 215
        )
    if found.size:
        with side:
            _listing(space, found)


def _asked(space: Workspace) -> tuple[Any, str, float | None]:
    """The candidates, or None while their file is missing; the column of their costs; and the budget."""
    given: Any = Adding.candidates.menu()
    files = uploads.kept_files("The edges that could be built", several=False) if given == _FILE else []
    if files:
        file = replace(files[0], options=Options(keep_parallel=True))
        given = space.work("candidates", file.id, "Reading the candidates", file.read)
    with st.container(horizontal=True):
        weight, priced = "", given if files else space.graph if given == REVERSE else None
        if priced is not None and (columns := common.weight_columns(priced)):
            options, usual = ["", *columns], common.usual_weight(priced) if files else Common.weight.value
            cost = Adding.cost.among(options, options.index(usual or ""), common.weight_title)
            weight = cost.menu(width=190)
        unit = "metres" if given == REVERSE and pictures.has_metres(space, weight) else weight or "edges"
        text = Adding.budget.line(
            label=f"Budget, in {literal(unit)}",
            placeholder="No limit",
            help="With a budget, the additions are ranked by what each gains for its cost.",
            width=190,
        ).strip()
    if (budget := Style.GROUPED.number(text)) is None and text:
        raise GraphError(f"The budget must be empty or a number, such as 1,000 or 2.5, not {text!r}.")
    return None if given == _FILE else given, weight, budget


def _found(space: Workspace, given: Any, weight: str, budget: float | None) -> Augmentation | None:
    queue, key = space.solver_jobs, ("adding", given, weight, budget)
    work = partial(
        augmentation, space.graph, given, weight or None, budget, room.seconds_allowed(USUAL_SECONDS)
    )
    job = progress.finished(queue, key, "Choosing what to add", work)
    with st.container():
        if not job.result or job.result.stopped_early:
            st.button("Run again", on_click=queue.forget, args=([key],))
    return job.result  # type: ignore[no-any-return]


def _deck(found: Augmentation, chosen: int | None, studio: Studio) -> Deck:
    # The picture must show the vertices that the workspace has placed, so it keeps the workspace's window.
    limit = MAPPED._replace(edges=found.graph.m)
    return still(found.graph, additions_step(Studio(found.graph, studio.window, limit=limit), found, chosen))


def _table(found: Augmentation) -> Table:
    """A row for each new edge, with its cost in sight. The first row of a step has the gain of the whole step."""
    new, first = np.flatnonzero(found.kept), dict[str, Any]()
    if found.steps:
        first["rank"] = [rank for rank, step in enumerate(found.steps, 1) for _ in step.edges]
        first["pairs_gained"] = [
            None if place else step.gain for step in found.steps for place in range(len(step.edges))
        ]
    if found.weight_name in found.graph.edge_columns:
        first[found.weight_name] = found.graph.edge_columns[found.weight_name][new].tolist()
    own = Table.of_edges(found.graph.subgraph(new)).columns
    filled = {name: column for name, column in own.items() if not column.mask.all()}
    return Table(found.graph, Columns({**Columns.from_lists(first), **filled}), new)


def _listing(space: Workspace, found: Augmentation) -> None:
    table = space.memo("new edges", found, lambda: _table(found))
    choice, switch = Adding.new_edge, Adding.every_column
    tables.show(space, "Edges to add", found, table, choice, _TABLE_HEIGHT, Adding.search, switch)
    ends = np.column_stack(found.graph.arcs.only(found.kept)[1:])
    add = partial(visitor.current().add_edges, ends, found.graph.edge_columns)
    st.button(f"Add {count(found.size, 'edge')} to the graph", on_click=add, icon=":material/add:")
