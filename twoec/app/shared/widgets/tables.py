"""A table beside a picture, with one chosen row that either can set."""

import re
import secrets
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import streamlit as st

from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import downloads
from twoec.app.shared.widgets.choice import Switch, Text
from twoec.checking.witnesses.tables import titles_of
from twoec.formats.output import delimited
from twoec.formats.output.table import Table
from twoec.graph.earth import geometry_column

_MOST_ROWS = 20_000
_ROW_HEIGHT, _SWITCH_HEIGHT = 28, 34
_FIRST = (
    "rank",
    # The figure comes before the names, whose length would push it off a phone's screen.
    "pairs_lost",
    "pairs_gained",
    "street",
    "junction",
    "edge",
    "name",
    "edges",
    "from",
    "to",
    "vertex",
)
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
_MOST_OPENED = 4
"""Rows of an opened entry that are in sight at once."""


def _rounded(lengths: Any) -> Any:
    """Whole numbers suit metres, but kilometres need decimals, and degrees all of theirs."""
    typical = lengths.dropna().abs().astype(float).median()
    return lengths.round(0 if typical >= 10 else 2) if typical >= 0.1 else lengths


def _readable(table: Table) -> Any:
    """With streets' titles, without the geometry, which is for a GIS, and with lists or mixed values as text."""
    frame = table.frame().drop(columns=geometry_column(table.graph.edge_columns) or [], errors="ignore")
    if titles := titles_of(table.graph, table.items, table.of_vertices):
        if "original_source" in frame:  # An auxiliary edge lies on a street, but has ends of its own.
            titles = {"street": titles["street"]}
        is_name_shown = "street" in titles and ("street" not in frame or "ids" in frame)
        titles = {name: column for name, column in titles.items() if name not in frame}
        frame = frame.drop(columns="name" if is_name_shown else [], errors="ignore").assign(**titles)
    for name in frame:
        if frame[name].dtype.kind == "f" and re.search("(?i)length|dist", name):
            frame[name] = _rounded(frame[name])
    mixed = [name for name in frame if frame[name].dtype == object]
    return frame.assign(**{name: frame[name].map(str, na_action="ignore") for name in mixed})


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
    widths: dict[str, int] | None,
    height: int,
    key: str,
    selected: Callable[[], None],
    default: list[int],
) -> None:
    """`widths` names the only columns to show. Without it all are shown, and the grid scrolls sideways."""
    st.dataframe(
        frame,
        column_order=list(widths) if widths else _in_order(frame),
        column_config={
            heading: _column(heading, values, widths.get(heading) if widths else None)
            for heading, values in frame.items()
        },
        hide_index=True,
        height="content" if (len(frame) + 2) * _ROW_HEIGHT < height else height,
        row_height=_ROW_HEIGHT,
        placeholder="",
        key=key,
        on_select=selected,
        selection_mode="single-row",
        selection_default={"selection": {"rows": default}},
    )


def opened_height(rows: int) -> int:
    """What `opened` takes from the table above it."""
    return (min(rows, _MOST_OPENED) + 4) * _ROW_HEIGHT


def opened(
    space: Workspace, entry: Table, title: str, chosen: int, choose: Callable[[int | None], None]
) -> None:
    """The rows that one entry of the table above stands for."""
    key = f"opened {space.layout_id} {chosen} {st.session_state.grid['key']}"

    def selected() -> None:
        picked = st.session_state[key].selection.rows
        choose(int(entry.items[picked[0]]) if picked else None)

    st.caption(title)
    frame, height = _readable(entry), (_MOST_OPENED + 2) * _ROW_HEIGHT
    # The rows do the same damage, so only their ends tell them apart.
    ends = [name for name in (("from", "to") if "from" in frame else ("source", "target")) if name in frame]
    widths = {name: min(_width(name, frame[name]), _ROOM // 2) for name in ends}
    _grid(frame, widths, height, key, selected, np.flatnonzero(entry.items == chosen).tolist())


def _matching(table: Any, wanted: str) -> np.ndarray:
    texts = [name for name in table if table[name].dtype.kind not in "biuf"] or list(table)[:2]
    found = [
        table[name].astype(str).str.contains(wanted, case=False, regex=False) & table[name].notna()
        for name in texts
    ]
    return np.flatnonzero(np.any(found, axis=0))


def show(
    space: Workspace,
    name: str,
    about: Hashable,
    whole: Table,
    chosen: int | None,
    choose: Callable[[int | None], None],
    height: int,
    search: Text,
    entries: Table | None = None,
    every_column: Switch | None = None,
) -> None:
    """`about` changes whenever the table does. `entries` are shown in place of `whole`, which is downloaded.

    With `every_column`, only the columns that fit are shown until the user turns that switch on.
    """
    listed = whole if entries is None else entries
    table, items = space.memo("frame", (name, about), lambda: _readable(listed)), listed.items
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        place = st.container(width="content", horizontal=True, gap="xxsmall", wrap=False)
        wanted = search.line(placeholder="Search", label_visibility="collapsed").strip()
    rows = (
        space.work("matching", (name, about, wanted), "Searching", lambda: _matching(table, wanted))
        if wanted
        else np.arange(len(table))
    )
    # Streamlit cannot scroll a table to a row. So when a row is chosen in the picture, a new table is made
    # that has this row at its top.
    grid = st.session_state.get("grid")
    if not grid or grid["shows"] != (space.layout_id, name, about, wanted) or grid["chosen"] != chosen:
        mine = np.flatnonzero(items == chosen)[:1]
        is_in_sight = mine.size and mine[0] in rows[:10]
        shown = rows[:_MOST_ROWS] if is_in_sight else np.append(mine, rows[~np.isin(rows, mine)][:_MOST_ROWS])
        default = np.flatnonzero(np.isin(shown, mine)).tolist()
        grid = {
            "shows": (space.layout_id, name, about, wanted),
            "chosen": chosen,
            "rows": shown,
            "default": default,
        }
        st.session_state.grid = grid = {**grid, "key": f"grid_{secrets.token_hex(4)}"}

    def selected() -> None:
        picked = st.session_state[grid["key"]].selection.rows
        grid["chosen"] = int(items[grid["rows"][picked[0]]]) if picked else None
        choose(grid["chosen"])

    widths = space.memo("fitting", (name, about), lambda: _fitting(table)) if every_column else None
    if every_column and widths and len(widths) < len(table.columns):
        widths = None if every_column.value else widths
        _grid(
            table.iloc[grid["rows"]], widths, height - _SWITCH_HEIGHT, grid["key"], selected, grid["default"]
        )
        every_column.toggle()
    else:
        _grid(table.iloc[grid["rows"]], widths, height, grid["key"], selected, grid["default"])
    if len(rows) > _MOST_ROWS:
        st.caption(
            f"The first {_MOST_ROWS:,} of {len(rows):,} rows. The search and the download cover them all."
        )
    stem = name.lower().replace(" ", "-")
    place.download_button(
        "Download CSV",
        lambda: delimited.write_table(whole),
        f"{stem}.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
    with (
        others := place.popover(
            "Other", help="Excel, or GeoJSON for a GIS", key="table formats", on_change="rerun"
        )
    ):
        if others.open:
            downloads.table_file(whole, stem, (name, about))
