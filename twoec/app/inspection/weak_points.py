"""The weak points ranked, and the structures as tables, each beside its picture."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from twoec.app.inspection.failure_pictures import parts_step, ranking_step
from twoec.app.inspection.table_pictures import auxiliary_step, chosen_step, vertex_blocks_step
from twoec.app.shared.browser import canvas
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, downloads, tables
from twoec.app.shared.widgets.choice import OneOf, SomeOf, Switch, Text
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.work import solving
from twoec.checking.witnesses import tables as structures
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count
from twoec.formats.output.table import Table
from twoec.graph.naming import vertex_title

_HEIGHT = 570
_CONTROL_HEIGHT = 49
_MOST_LISTED = 200


class Inspect:
    table = OneOf("Table", lambda: TABLES)
    search = Text("Search the table", per=lambda: Inspect.table.value)
    every_column = Switch("All columns")
    solvers = SomeOf("Solvers", common.offered, title=common.title_of)
    auxiliary = OneOf("Auxiliary graph", of_graph=True)
    vertex, edge = Common.vertex, Common.edge


def show() -> None:
    space = visitor.current().space
    window.choose(space)
    if not space.graph.n:
        connect.ready(space)
        return
    name = Inspect.table.buttons(width="stretch")
    TABLES[name](space, name)


def _linked(
    space: Workspace,
    columns: Sequence[DeltaGenerator],
    name: str,
    about: Hashable,
    make: Callable[[], Any],
    items: np.ndarray,
    picture: Callable[[Studio, Any], Step],
    of_vertices: bool,
    controls: int = 0,
    show_table: Callable[..., None] = tables.show,
) -> None:
    """The table and the picture. The chosen vertex or edge is the one that Explore asks about too."""
    choice = Inspect.vertex if of_vertices else Inspect.edge
    about, chosen = (about, space.graph.start), choice.value

    def clicked(click: canvas.Click) -> None:
        common.toggle(choice, click.number)

    with columns[0]:
        table = space.work(
            "table",
            (name, about),
            "Making the table",
            lambda: Table.of_frame(make(), space.graph, items, of_vertices),
        )
        show_table(
            space,
            name,
            about,
            table,
            chosen,
            choice.set,
            _HEIGHT - controls * _CONTROL_HEIGHT,
            Inspect.search,
        )
    with columns[1], st.container(key="leading_picture"):
        deck = space.still("inspect", (name, about, chosen), lambda studio: picture(studio, chosen))
        canvas.show(
            space,
            deck,
            "inspect",
            124,
            on_vertex=clicked if of_vertices else None,
            on_edge=None if of_vertices else clicked,
        )


def _weak_points(space: Workspace, name: str, of_vertices: bool) -> None:
    structure = space.studio.structure
    if structure.has_no_cycle:
        connect.ready(space, above=_CONTROL_HEIGHT)
        return
    found = space.work(
        name,
        None,
        "Trying every failure",
        lambda: structure.vertex_failures if of_vertices else structure.edge_failures,
    )

    def picture(studio: Studio, chosen: int | None) -> Step:
        return (
            ranking_step(studio, of_vertices) if chosen is None else parts_step(studio, chosen, of_vertices)
        )

    def make() -> Any:
        return structures.failure_table(space.graph, found, of_vertices)

    show_table = partial(tables.show, every_column=Inspect.every_column) if of_vertices else _show_chains
    _linked(
        space, st.columns([2.1, 2.9]), name, None, make, found.failed, picture, of_vertices, 0, show_table
    )


def _chain_entries(studio: Studio) -> Table:
    """Only the row of a single edge has the file's columns, since those of a chain's edges differ."""
    found, chains = studio.structure.edge_failures, studio.structure.chains
    frame = structures.chain_table(studio.graph, found, chains)
    first = found.failed[[chain[0] for chain in chains]]
    table = Table.of_frame(frame, studio.graph, np.where(frame["edges"] == 1, first, -1), False)
    return table._replace(items=first)


def _show_chains(
    space: Workspace,
    name: str,
    about: Hashable,
    whole: Table,
    chosen: int | None,
    choose: Callable[[int | None], None],
    height: int,
    search: Text,
) -> None:
    """The ranking has one entry for each chain of strong bridges. The chosen one opens into its edges."""
    entries = space.work("chains", None, "Finding chains", lambda: _chain_entries(space.studio))
    places = set(np.flatnonzero(whole.items == chosen).tolist())
    chains = enumerate(space.studio.structure.chains if places else [], 1)
    rank, chain = next(((rank, chain) for rank, chain in chains if not places.isdisjoint(chain)), (0, []))
    first = int(whole.items[chain[0]]) if chain else None
    height -= tables.opened_height(len(chain)) if len(chain) > 1 else 0
    tables.show(space, name, about, whole, first, choose, height, search, entries, Inspect.every_column)
    if chosen is not None and len(chain) > 1:
        rows = whole._replace(columns=whole.columns.take(np.array(chain)), items=whole.items[chain])
        tables.opened(
            space, rows, f"The {len(chain)} edges of #{rank} all do the same damage:", chosen, choose
        )


def _vertices(space: Workspace, name: str) -> None:
    items = np.arange(space.graph.n)

    def make() -> Any:
        return structures.vertex_table(space.graph, space.studio.structure)

    _linked(space, st.columns(2), name, None, make, items, partial(chosen_step, is_vertex=True), True)


def _vertex_blocks(space: Workspace, name: str) -> None:
    frame, items = space.work(
        name,
        None,
        "Finding the vertex blocks",
        lambda: structures.vertex_block_table(space.graph, space.studio.structure.vertex_blocks),
    )
    fitted = partial(tables.show, every_column=Inspect.every_column)
    _linked(
        space, st.columns([2.1, 2.9]), name, None, lambda: frame, items, vertex_blocks_step, True, 0, fitted
    )


def _edges(space: Workspace, name: str) -> None:
    columns, items = st.columns(2), np.arange(space.graph.m)
    with columns[0]:
        names = Inspect.solvers.menu(
            placeholder="Add solvers' columns"
            if space.is_strongly_connected
            else "Solvers need a strongly connected graph",
            disabled=not space.is_strongly_connected,
            label_visibility="collapsed",
            wrap=True,
        )
        solutions = (
            solving.solutions(space, [common.offered()[each] for each in names], solving.DEFAULT_SETTINGS)
            if space.is_strongly_connected and names
            else []
        )

    def make() -> Any:
        return structures.edge_table(space.graph, solutions)

    _linked(
        space, columns, name, tuple(solutions), make, items, partial(chosen_step, is_vertex=False), False, 1
    )


def _listed(space: Workspace) -> dict[tuple[int, int], tuple[structures.AuxiliaryEdges, np.ndarray]]:
    """The largest graphs of each level, by their roots."""
    listed = {}
    for level in structures.auxiliary_edges(space.graph):
        owner = level.root.astype(np.int64) * (space.graph.n + 1) + level.second_root
        order = np.argsort(owner, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(owner[order])) + 1) if len(order) else []
        for rows in sorted(groups, key=len, reverse=True)[:_MOST_LISTED]:
            listed[int(level.root[rows[0]]), int(level.second_root[rows[0]])] = level, rows
    return listed


def _auxiliary_graphs(space: Workspace, name: str) -> None:
    if not connect.ready(space):
        return
    graph, listed = (
        space.graph,
        space.work("auxiliary graphs", None, "Building them", lambda: _listed(space)),
    )
    if not listed:
        st.info("The graph has no edges, and so neither has its auxiliary graph.")
        return

    def title(roots: tuple[int, int]) -> str:
        second = f", reversed, at {vertex_title(graph, roots[1])}" if roots[1] >= 0 else ""
        return f"Level {1 + bool(second)}: of {vertex_title(graph, roots[0])}{second}"

    columns = st.columns(2)
    with columns[0], st.container(horizontal=True, wrap=False):
        by_text = {f"{first},{second}": (first, second) for first, second in listed}
        titles = {
            text: f"{title(each)} ({count(len(listed[each][1]), 'edge')})" for text, each in by_text.items()
        }
        choice = Inspect.auxiliary.among(list(by_text), title=titles.__getitem__)
        roots = by_text[choice.menu(label_visibility="collapsed")]
        level, rows = listed[roots]
        make = partial(structures.auxiliary_graph, graph, level, rows)
        with (menu := st.popover("As a graph", key="auxiliary menu", on_change="rerun")):
            if menu.open:
                st.button(
                    "Open it as the current graph",
                    on_click=visitor.current().open_later,
                    args=(title(roots), make),
                    width="stretch",
                )
                downloads.graph_file("The auxiliary graph", make, "auxiliary", "auxiliary", "twoec", roots)

    def picture(studio: Studio, chosen: int | None) -> Step:
        return auxiliary_step(studio, level, rows, chosen)

    table = partial(structures.auxiliary_table, graph, level, rows)
    _linked(space, columns, name, roots, table, level.origin[rows], picture, False, 1)


TABLES: dict[str, Callable[[Workspace, str], None]] = {
    "Weak edges": partial(_weak_points, of_vertices=False),
    "Weak vertices": partial(_weak_points, of_vertices=True),
    "Vertex blocks": _vertex_blocks,
    "Vertices": _vertices,
    "Edges": _edges,
    "Auxiliary graphs": _auxiliary_graphs,
}
