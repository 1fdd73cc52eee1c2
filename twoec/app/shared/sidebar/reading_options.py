"""The controls under "How it is read". Each shows what was detected, and becomes an option only when changed."""

from collections.abc import Mapping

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
    keep_parallel = st.selectbox(
        "Repeated edges",
        list(_REPEATS),
        list(_REPEATS).index(before.keep_parallel),
        _REPEATS.__getitem__,
        key=f"parallel {key}",
        help="Parallel edges are backups of each other. At first, only a row of a table or list that is like an "
        "earlier one in every cell is dropped.",
    )
    format = _menu("Format", {name: entry.title for name, entry in READABLE.items()}, before.format, key)
    encoding = _menu("Encoding", _ENCODINGS, before.encoding, key)
    if (format, encoding, sheet) != (before.format, before.encoding, before.sheet):
        # The file may now split into other rows and columns, so what was chosen about the old ones is dropped.
        chosen = Options(format=format, encoding=encoding, sheet=sheet if format == before.format else None)
    return chosen._replace(keep_parallel=keep_parallel, two_way=two_way)


def _choose_sheet(preview: TablePreview, before: Options, key: str) -> str | int | None:
    if len(titles := list(preview.sheets)) < 2 or preview.sheet is None:
        return before.sheet
    title = st.selectbox("Sheet", titles, titles.index(preview.sheet), key=f"sheet {key}")
    return before.sheet if title == preview.sheet else title


def _menu(label: str, titles: Mapping[str, str], chosen: str | None, key: str) -> str | None:
    if chosen and chosen not in titles:  # the answer to a reader's question
        titles = {**titles, chosen: chosen}
    # Streamlit lets a menu be emptied only if it starts empty, so the choice goes in by its key.
    st.session_state.setdefault(f"{label} {key}", chosen)
    return st.selectbox(
        label, list(titles), None, titles.__getitem__, key=f"{label} {key}", placeholder="Detected"
    )


def _choose_in_table(preview: TablePreview, before: Options, key: str, is_read: bool) -> Options:
    names = preview.names[:_MOST_COLUMNS_SHOWN]
    if len(set(names)) < len(names):
        names = [f"{name} ({i})" for i, name in enumerate(names, 1)]
    table = {name: [row[i] for row in preview.rows] for i, name in enumerate(names)}
    st.dataframe(table, hide_index=True, row_height=24, height=min(160, 38 + 24 * len(preview.rows)))

    def column(label: str, shown: str | int | None, placeholder: str) -> int | None:
        options = [*range(len(names))]
        st.session_state.setdefault(f"{label} {key}", shown if shown in options else None)
        return st.selectbox(
            label, options, None, names.__getitem__, key=f"{label} {key}", placeholder=placeholder
        )

    chosen, ends = before, before.columns or preview.columns or (None, None)
    if (
        st.checkbox("The first row is a header", preview.has_header, key=f"header {key}")
        != preview.has_header
    ):
        chosen = chosen._replace(header=not preview.has_header, direction=None)
    # Only a table of lines on a map can be read without two columns for the ends.
    without = "Where the lines meet" if is_read else "Choose a column"
    source, target = column("Edges from", ends[0], without), column("Edges to", ends[1], without)
    if source is not None and target is not None and (source, target) != ends:
        chosen = chosen._replace(columns=(source, target))
    if not before.two_way and len(names) > 2 and (preview.direction or 0) < len(names):
        direction = column("One-way or two-way, by", preview.direction, "Every row is one-way")
        if direction != preview.direction:
            # By name, because to Python the column 0 and False are equal.
            chosen = chosen._replace(direction=False if direction is None else preview.names[direction])
    return chosen
