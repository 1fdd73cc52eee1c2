"""The weak points ranked, and the structures as tables, each beside its picture."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from twoec.app.inspection.failure_pictures import parts_step, ranking_step
from twoec.app.inspection.table_pictures import auxiliary_step, chosen_step, vertex_blocks_step
from twoec.app.shared.browser import canvas
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, downloads, tables
from twoec.app.shared.widgets.choice import OneOf, SomeOf, Switch, Text
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import Pending
from twoec.app.shared.work import solving
from twoec.checking.witnesses import tables as structures
from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count
from twoec.formats.output.table import Table
from twoec.graph import Digraph
from twoec.graph.naming import vertex_title
from twoec.solvers.solution import Settings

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


class _View(NamedTuple):
    """A table, and the picture beside it."""

    frame: Callable[[], Any]
    items: np.ndarray
    """The vertex or the edge of each row."""
    of_vertices: bool
    picture: Callable[..., Step]
    """Takes the studio, and the vertex or edge that is `chosen`."""
    choices: Hashable = None
    """What the controls above the table are set to, if it has any."""
    chains: tuple[Table, list[list[int]]] | None = None


def show(space: Workspace) -> None:
    connect.require_vertices(space)
    name = Inspect.table.buttons(width="stretch")
    left, right = st.columns([2.1, 2.9] if name in _FITTED else 2)
    view = TABLES[name](space, left)
    # The Questions section asks about the same vertex or edge.
    choice, clicked = (Inspect.vertex, "on_vertex") if view.of_vertices else (Inspect.edge, "on_edge")
    about, chosen = (name, view.choices, space.graph.start), choice.value

    def make() -> Table:
        return Table.of_frame(view.frame(), space.graph, view.items, view.of_vertices)

    with left:
        table = space.work("table", about, "Making the table", make)
        height = _HEIGHT - _CONTROL_HEIGHT * (view.choices is not None)
        every_column = Inspect.every_column if name in _FITTED else None
        tables.show(space, name, about, table, choice, height, Inspect.search, every_column, view.chains)
    with right, st.container(key="leading_picture"):
        build = partial(view.picture, chosen=chosen)
        canvas.picture(space, "inspect", (about, chosen), build, 124, **{clicked: choice.pick})


def _weak_points(space: Workspace, _: DeltaGenerator, of_vertices: bool) -> _View:
    structure = space.structure
    if structure.has_no_cycle:
        connect.require_connected(space, above=_CONTROL_HEIGHT)
    find = partial(getattr, structure, "vertex_failures" if of_vertices else "edge_failures")
    found = space.work("failures", of_vertices, "Trying every failure", find)

    def picture(studio: Studio, chosen: int | None) -> Step:
        if chosen is None:
            return ranking_step(studio, of_vertices)
        return parts_step(studio, chosen, of_vertices)

    chains = None if of_vertices else space.work("chains", None, "Finding chains", lambda: _chains(space))
    frame = partial(structures.failure_table, space.graph, found, of_vertices)
    return _View(frame, found.failed, of_vertices, picture, chains=chains)


def _chains(space: Workspace) -> tuple[Table, list[list[int]]]:
    """An entry for each chain of strong bridges. Only a single edge has the file's columns, as a chain's differ."""
    found, chains = space.structure.edge_failures, space.structure.chains
    frame = structures.chain_table(space.graph, found, chains)
    first = found.failed[[chain[0] for chain in chains]]
    table = Table.of_frame(frame, space.graph, np.where(frame["edges"] == 1, first, -1), False)
    return table._replace(items=first), chains


def _vertices(space: Workspace, _: DeltaGenerator) -> _View:
    frame = partial(structures.vertex_table, space.graph, space.structure)
    return _View(frame, np.arange(space.graph.n), True, partial(chosen_step, is_vertex=True))


def _vertex_blocks(space: Workspace, _: DeltaGenerator) -> _View:
    def find() -> tuple[Any, np.ndarray]:
        return structures.vertex_block_table(space.graph, space.structure.vertex_blocks)

    frame, items = space.work("vertex blocks", None, "Finding the vertex blocks", find)
    return _View(lambda: frame, items, True, vertex_blocks_step)


def _edges(space: Workspace, controls: DeltaGenerator) -> _View:
    can_solve = space.is_strongly_connected
    hint = "Add solvers' columns" if can_solve else "Solvers need a strongly connected graph"
    with controls:
        names = Inspect.solvers.menu(
            placeholder=hint, disabled=not can_solve, label_visibility="collapsed", wrap=True
        )
        solvers = [common.offered()[name] for name in names]
        solutions = solving.solutions(space, solvers, Settings()) if can_solve and names else []
    frame = partial(structures.edge_table, space.graph, solutions)
    picture = partial(chosen_step, is_vertex=False)
    return _View(frame, np.arange(space.graph.m), False, picture, tuple(solutions))


def _listed(graph: Digraph) -> dict[str, tuple[str, structures.AuxiliaryEdges, np.ndarray]]:
    """The largest auxiliary graphs of each level, by their roots: the title, the level, and its rows there."""
    listed = {}
    for level in structures.auxiliary_edges(graph):
        owner = level.root.astype(np.int64) * (graph.n + 1) + level.second_root
        order = np.argsort(owner, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(owner[order])) + 1) if len(order) else []
        for rows in sorted(groups, key=len, reverse=True)[:_MOST_LISTED]:
            root, second = int(level.root[rows[0]]), int(level.second_root[rows[0]])
            turned = f", reversed, at {vertex_title(graph, second)}" if second >= 0 else ""
            title = f"Level {1 + bool(turned)}: of {vertex_title(graph, root)}{turned}"
            listed[f"{root},{second}"] = title, level, rows
    return listed


def _auxiliary_graphs(space: Workspace, controls: DeltaGenerator) -> _View:
    connect.require_connected(space)
    if not (listed := space.work("auxiliary graphs", None, "Building them", lambda: _listed(space.graph))):
        st.info("The graph has no edges, and so neither has its auxiliary graph.")
        raise Pending
    titles = {roots: f"{title} ({count(len(rows), 'edge')})" for roots, (title, _, rows) in listed.items()}
    with controls, st.container(horizontal=True, wrap=False):
        roots = Inspect.auxiliary.among(list(listed), title=titles.__getitem__).menu(
            label_visibility="collapsed"
        )
        title, level, rows = listed[roots]
        make = partial(structures.auxiliary_graph, space.graph, level, rows)
        if menu := downloads.opened_menu("As a graph", "auxiliary menu"):
            with menu:
                open_it = partial(visitor.current().open_later, title, make)
                st.button("Open it as the current graph", on_click=open_it, width="stretch")
                downloads.graph_file("The auxiliary graph", make, "auxiliary", "auxiliary", "twoec", roots)
    frame = partial(structures.auxiliary_table, space.graph, level, rows)
    return _View(frame, level.origin[rows], False, partial(auxiliary_step, level=level, rows=rows), roots)


_FITTED = ("Weak edges", "Weak vertices", "Vertex blocks")
"""These tables show only the columns that fit, which leaves more room for the picture."""
TABLES: dict[str, Callable[[Workspace, DeltaGenerator], _View]] = {
    "Weak edges": partial(_weak_points, of_vertices=False),
    "Weak vertices": partial(_weak_points, of_vertices=True),
    "Vertex blocks": _vertex_blocks,
    "Vertices": _vertices,
    "Edges": _edges,
    "Auxiliary graphs": _auxiliary_graphs,
}
