"""A table beside a picture, with one chosen row that either can set."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.shared.state.version import new_id
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import downloads
from twoec.app.shared.widgets.choice import Number, Switch, Text
from twoec.checking.witnesses.tables import titles_of
from twoec.formats.output import delimited
from twoec.formats.output.table import Table
from twoec.formats.registry import WRITABLE
from twoec.graph.earth import geometry_column

_MOST_ROWS = 20_000
_ROW_HEIGHT, _SWITCH_HEIGHT = 28, 34
_FIGURES = ("rank", "pairs_lost", "pairs_gained")
_FIRST = (*_FIGURES, "street", "junction", "edge", "name", "edges", "from", "to", "vertex")
"""The figures come before the names, whose length would push them off a phone's screen."""
_SHORT = {"strongly_connected_component": "part", "rank": "#"}
_HELP = {
    "strongly_connected_component": "Its strongly connected component",
    "component": "Its 2-edge-connected component",
    "pairs_lost": "Pairs of vertices that can no longer reach each other both ways",
    "pairs_gained": "More pairs of vertices that survive any one failure, once every edge of this step is added",
    "edges": "Edges that follow one another and do the same damage. Choose the row to see them",
    "parts": "The strongly connected components that are left",
    "largest": "Vertices in the largest part",
}
_IDS = re.compile(r"(?i).*(id|source|target|vertex|dominator|root|year|code)|[uv]|tree|key|ref|zip")
"""Headings of numbers that name something, and so take no separators."""
_ROOM = 485
"""Pixels for a ranking's columns, beside the picture on a screen that is 1280 wide."""
_WIDEST = 300
_LETTER, _PADDING = 6.5, 20
_ENDS = ("from", "to", "ids")
_NAMING_A_VERTEX = ("dominator", "reverse_dominator", "post_dominator", "tree")
"""These columns show a vertex by its name, as the picture does. A download has its label."""
_MOST_OPENED = 4
"""Rows of an opened entry that are in sight at once."""


def _rounded(lengths: Any) -> Any:
    """Whole numbers suit metres, but kilometres need decimals, and degrees all of theirs."""
    typical = lengths.dropna().abs().astype(float).median()
    return lengths.round(0 if typical >= 10 else 2) if typical >= 0.1 else lengths


def _readable(table: Table) -> Any:
    """The frame to show. It adds streets' titles, drops the geometry, and turns lists or mixed values into text."""
    frame = table.frame().drop(columns=geometry_column(table.graph.edge_columns) or [], errors="ignore")
    if titles := titles_of(table.graph, table.items, table.of_vertices):
        if "original_source" in frame:  # An auxiliary edge lies on a street, but has ends of its own.
            titles = {"street": titles["street"]}
        is_name_shown = "street" in titles and ("street" not in frame or "ids" in frame)
        titles = {name: column for name, column in titles.items() if name not in frame}
        frame = frame.drop(columns="name" if is_name_shown else [], errors="ignore").assign(**titles)
    for name in frame:
        if name in _NAMING_A_VERTEX and "dominator" in frame and (graph := table.graph).names:
            frame[name] = frame[name].map(dict(zip(graph.labels, graph.names, strict=True)))
        if frame[name].dtype.kind == "f" and re.search("(?i)length|dist", name):
            frame[name] = _rounded(frame[name])
    mixed = [name for name in frame if frame[name].dtype == object]
    frame = frame.assign(**{name: frame[name].map(str, na_action="ignore") for name in mixed})
    return frame.set_axis(table.items)


def _label(heading: str) -> str:
    return _SHORT.get(heading, heading.replace("_", " "))


def _width(heading: str, values: Any) -> int:
    """An estimate, in pixels, of what the column needs to show its values whole. Numbers get separators."""
    letters = values.iloc[:_MOST_ROWS].dropna().astype(str).str.len().to_numpy().max(initial=0)
    letters *= 4 / 3 if values.dtype.kind in "iuf" else 1
    return min(round(_PADDING + _LETTER * max(letters, len(_label(heading)))), _WIDEST)


def _column(heading: str, values: Any, width: int | None) -> Any:
    label, about = _label(heading), _HELP.get(heading)
    if values.dtype.kind not in "iuf" or _IDS.fullmatch(heading):
        return st.column_config.Column(label, help=about, width=width)
    # This format keeps only three decimals, which would hide part of a coordinate or a small weight.
    is_exact = values.dtype.kind != "f" or values.round(3).equals(values)
    return st.column_config.NumberColumn(
        label, help=about, format="localized" if is_exact else None, width=width
    )


def _in_order(frame: Any) -> list[str]:
    return [*(name for name in _FIRST if name in frame), *(name for name in frame if name not in _FIRST)]


def _fitting(frame: Any) -> dict[str, int]:
    """The first columns that fit beside the picture, with their widths. A street needs no ends or ids there."""
    widths: dict[str, int] = {}
    for name in _in_order(frame):
        if "street" not in frame or not (name in _ENDS or _IDS.fullmatch(name)):
            width = _width(name, frame[name])
            if len(widths) >= 3 and sum(widths.values()) + width > _ROOM:
                break
            widths[name] = width
    return widths


def _grid(
    frame: Any,
    widths: dict[str, int],
    height: int,
    key: str,
    first: list[int],
    choose: Callable[[int | None], None],
) -> None:
    """The frame's index has the vertex or edge of each row. The rows in `first` are selected when `key` is new.

    `widths` names the only columns to show. If it is empty all are shown, and the grid scrolls sideways.
    """

    def selected() -> None:
        rows = st.session_state[key].selection.rows
        choose(int(frame.index[rows[0]]) if rows else None)

    st.dataframe(
        frame.reset_index(drop=True),
        column_order=list(widths) or _in_order(frame),
        column_config={name: _column(name, values, widths.get(name)) for name, values in frame.items()},
        hide_index=True,
        height="content" if (len(frame) + 2) * _ROW_HEIGHT < height else height,
        row_height=_ROW_HEIGHT,
        placeholder="",
        key=key,
        on_select=selected,
        selection_mode="single-row",
        selection_default={"selection": {"rows": first}},
    )


def _open_entry(entry: Table, key: str, choice: Number) -> None:
    """The rows that one entry stands for. They do the same damage, so only their ends tell them apart."""
    frame, first = _readable(entry), np.flatnonzero(entry.items == choice.value).tolist()
    ends = [name for name in (("from", "to") if "from" in frame else ("source", "target")) if name in frame]
    widths = {name: min(_width(name, frame[name]), _ROOM // 2) for name in ends}
    _grid(frame, widths, (_MOST_OPENED + 2) * _ROW_HEIGHT, f"opened {choice.value} {key}", first, choice.set)


def _matching(table: Any, wanted: str) -> np.ndarray:
    texts = [name for name in table if table[name].dtype.kind not in "biuf"] or list(table)[:2]
    found = [
        table[name].astype(str).str.contains(wanted, case=False, regex=False) & table[name].notna()
        for name in texts
    ]
    return np.flatnonzero(np.any(found, axis=0))


@dataclass
class _Order:
    """The rows that the grid shows, and the row that was selected when they were put in this order."""

    about: Hashable
    chosen: int | None
    rows: np.ndarray
    first: list[int]
    key: str = field(default_factory=new_id)


def _order(about: Hashable, items: np.ndarray, rows: np.ndarray, chosen: int | None) -> _Order:
    """Streamlit cannot scroll to a row. So a row that is chosen in the picture makes a new grid, with it at the top."""
    order: _Order | None = st.session_state.get("grid")
    if not order or (order.about, order.chosen) != (about, chosen):
        mine = np.flatnonzero(items == chosen)[:1]
        is_in_sight = mine.size and mine[0] in rows[:10]
        shown = rows[:_MOST_ROWS] if is_in_sight else np.append(mine, rows[~np.isin(rows, mine)][:_MOST_ROWS])
        order = st.session_state.grid = _Order(
            about, chosen, shown, np.flatnonzero(np.isin(shown, mine)).tolist()
        )
    return order


def _offer_files(table: Table, name: str, about: Hashable) -> None:
    stem = name.lower().replace(" ", "-")
    downloads.button("Download CSV", lambda: delimited.write_table(table), f"{stem}.csv")
    writers = {
        each.name: each.write_table for each in WRITABLE.values() if each.write_table and each.name != "csv"
    }
    if menu := downloads.opened_menu("Other", "table formats", help="Excel, or GeoJSON for a GIS"):
        with menu:
            downloads.offer(
                "The table", writers, "xlsx", lambda name: (writers[name](table), ""), stem, "table", about
            )


def show(
    space: Workspace,
    name: str,
    about: Hashable,
    whole: Table,
    choice: Number,
    height: int,
    search: Text,
    every_column: Switch | None,
    chains: tuple[Table, list[list[int]]] | None = None,
) -> None:
    """`about` changes whenever the table does. `choice` holds the vertex or edge of the chosen row.

    With `every_column`, only the columns that fit are shown until the user turns that switch on.
    `chains` has entries to show in place of `whole`, and the rows of `whole` into which each of them opens.
    """
    about, chosen = (name, about), choice.value
    listed, groups = chains or (whole, [])
    chosen_rows = set(np.flatnonzero(whole.items == chosen).tolist())
    rank, chain = next(
        ((i, each) for i, each in enumerate(groups, 1) if chosen_rows.intersection(each)), (0, [])
    )
    chosen = int(whole.items[chain[0]]) if chain else chosen
    height -= (min(len(chain), _MOST_OPENED) + 4) * _ROW_HEIGHT * (len(chain) > 1)
    frame = space.memo("frame", about, lambda: _readable(listed))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        files = st.container(width="content", horizontal=True, gap="xxsmall", wrap=False)
        wanted = search.line(placeholder="Search", label_visibility="collapsed").strip()
    rows = np.arange(len(frame))
    if wanted:
        rows = space.work("matching", (about, wanted), "Searching", lambda: _matching(frame, wanted))
    order = _order((space.layout_id, about, wanted), listed.items, rows, chosen)

    def choose(item: int | None) -> None:
        order.chosen = item  # so that a row which was chosen in the grid does not make a new grid
        choice.set(item)

    widths = space.memo("fitting", about, lambda: _fitting(frame)) if every_column else {}
    switch = every_column if len(widths) < len(frame.columns) else None
    widths = {} if switch and switch.value else widths
    _grid(
        frame.iloc[order.rows], widths, height - _SWITCH_HEIGHT * bool(switch), order.key, order.first, choose
    )
    if switch:
        switch.toggle()
    if len(rows) > _MOST_ROWS:
        st.caption(
            f"The first {_MOST_ROWS:,} of {len(rows):,} rows. The search and the download cover them all."
        )
    if len(chain) > 1:
        st.caption(f"The {len(chain)} edges of #{rank} all do the same damage:")
        entry = whole._replace(columns=whole.columns.take(np.array(chain)), items=whole.items[chain])
        _open_entry(entry, order.key, choice)
    with files:
        _offer_files(whole, name, about)
