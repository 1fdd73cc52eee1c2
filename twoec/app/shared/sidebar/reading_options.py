"""The controls under "How it is read". Each shows what was detected, and becomes an option only when changed."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from twoec.app.shared.state.version import OpenedFile
from twoec.formats import READABLE, TablePreview
from twoec.formats.readings import KeepParallel, Options

_MOST_COLUMNS_SHOWN = 50
_REPEATS: dict[KeepParallel, str] = {
    "distinct": "Drop identical rows",
    True: "Keep all",
    False: "Keep only the first",
}
_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac_roman": "Mac Roman",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese, Shift-JIS",
    "euc_jp": "Japanese, EUC",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
}


def choose(file: OpenedFile, is_read: bool) -> Options:
    before, preview = file.options, file.preview
    # Streamlit empties a menu when the page changes under the same key, which would pass for the user's choice.
    key = f"{file.id} {file.options} {st.session_state.get('page shown')}"
    sheet = _choose_sheet(preview, before, key) if preview else before.sheet
    chosen = _choose_in_table(preview, before, key, is_read) if preview else before
    two_way = st.checkbox("Read every edge both ways", before.two_way, key=f"two-way {key}")
    about = (
        "Parallel edges are backups of each other. At first, only a row of a table or list that is like an "
        "earlier one in every cell is dropped."
    )
    index = list(_REPEATS).index(before.keep_parallel)
    keep_parallel = st.selectbox(
        "Repeated edges", _REPEATS, index, _REPEATS.__getitem__, key=f"parallel {key}", help=about
    )
    format = _menu("Format", {name: entry.title for name, entry in READABLE.items()}, before.format, key)
    # The user may have chosen an encoding that is not listed, among the readings of an ambiguous file.
    unlisted = {name: name for name in [before.encoding] if name and name not in _ENCODINGS}
    encoding = _menu("Encoding", _ENCODINGS | unlisted, before.encoding, key)
    if (format, encoding, sheet) != (before.format, before.encoding, before.sheet):
        # The file may now split into other rows and columns, so what was chosen about the old ones is dropped.
        chosen = Options(format=format, encoding=encoding, sheet=sheet if format == before.format else None)
    return chosen._replace(keep_parallel=keep_parallel, two_way=two_way)


def _choose_sheet(preview: TablePreview, before: Options, key: str) -> str | int | None:
    if len(titles := list(preview.sheets)) < 2 or preview.sheet is None:
        return before.sheet
    title = st.selectbox("Sheet", titles, titles.index(preview.sheet), key=f"sheet {key}")
    return before.sheet if title == preview.sheet else title


def _menu(label: str, titles: Mapping[Any, str], chosen: Any, key: str, if_empty: str = "Detected") -> Any:
    """A menu that the user can empty. Streamlit allows that only if it starts empty, so `chosen` goes in by its key."""
    st.session_state.setdefault(key := f"{label} {key}", chosen if chosen in titles else None)
    return st.selectbox(label, list(titles), None, titles.__getitem__, key=key, placeholder=if_empty)


def _choose_in_table(preview: TablePreview, before: Options, key: str, is_read: bool) -> Options:
    names = preview.names[:_MOST_COLUMNS_SHOWN]
    if len(set(names)) < len(names):
        names = [f"{name} ({i})" for i, name in enumerate(names, 1)]
    table = {name: [row[i] for row in preview.rows] for i, name in enumerate(names)}
    st.dataframe(table, hide_index=True, row_height=24, height=min(160, 38 + 24 * len(preview.rows)))
    titles = dict(enumerate(names))
    chosen, ends = before, before.columns or preview.columns or (None, None)
    has_header = st.checkbox("The first row is a header", preview.has_header, key=f"header {key}")
    if has_header != preview.has_header:
        chosen = chosen._replace(header=has_header, direction=None)
    # Only a table of lines on a map can be read without two columns for the ends.
    without = "Where the lines meet" if is_read else "Choose a column"
    source = _menu("Edges from", titles, ends[0], key, without)
    target = _menu("Edges to", titles, ends[1], key, without)
    if source is not None and target is not None and (source, target) != ends:
        chosen = chosen._replace(columns=(source, target))
    if not before.two_way and len(names) > 2 and (preview.direction or 0) < len(names):
        direction = _menu("One-way or two-way, by", titles, preview.direction, key, "Every row is one-way")
        if direction != preview.direction:
            # By name, because to Python the column 0 and False are equal.
            chosen = chosen._replace(direction=False if direction is None else preview.names[direction])
    return chosen
