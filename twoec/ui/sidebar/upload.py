"""Opening an uploaded file. One that cannot be read leaves the current graph in place."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st

from twoec.errors import GraphError
from twoec.formats import FORMATS, TablePreview, preview_table, read_bytes
from twoec.graph import Digraph
from twoec.ui import jobs, workspace
from twoec.ui.text import literal

_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "mac_roman": "Mac Roman",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
}
_MOST_COLUMNS_SHOWN = 50


class _Choices(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    keep_parallel: bool = False
    columns: tuple[int, int] | None = None


@dataclass
class _Upload:
    file_id: str
    choices: _Choices
    preview: TablePreview | None = None
    error: str = ""
    is_read: bool = False


def show() -> None:
    about = f"{', '.join(entry.title for entry in FORMATS.values())}; gzipped or not."
    file = st.file_uploader(
        "Open a file", key=f"upload {st.session_state.get('uploads_cleared', 0)}", help=about
    )
    if file is None:
        st.session_state.pop("upload_read", None)
        _readings().cancel()
        return
    upload = st.session_state.get("upload_read")
    if upload is None or upload.file_id != file.file_id:
        upload = st.session_state.upload_read = _Upload(file.file_id, _Choices())
    with st.container(), suppress(jobs.Pending):
        if not upload.is_read:
            _read(file, upload)
    if upload.error:
        st.error(literal(upload.error))
    needs_a_look = bool(upload.error) or bool(upload.preview and len(upload.preview.names) > 2)
    with st.expander("How it is read", expanded=needs_a_look or upload.choices != _Choices()):
        choices = _choose(upload)
    if choices != upload.choices:
        st.session_state.upload_read = _Upload(file.file_id, choices, upload.preview)
        st.rerun()


def clear() -> None:
    """Only a new key empties an uploader."""
    st.session_state.uploads_cleared = st.session_state.get("uploads_cleared", 0) + 1


def _readings() -> jobs.Jobs:
    return st.session_state.setdefault("readings", jobs.Jobs())  # type: ignore[no-any-return]


def _read(file: Any, upload: _Upload) -> None:
    choices = upload.choices

    def read() -> Digraph:
        data, options = file.getvalue(), {"format": choices.format, "encoding": choices.encoding}
        upload.preview = None
        upload.preview = preview_table(data, file.name, **options)
        return read_bytes(data, file.name, choices.keep_parallel, columns=choices.columns, **options)

    try:
        workspace.open_graph(
            _readings().result((upload.file_id, choices), "Reading the file", read), file.name
        )
    except GraphError as error:
        upload.error = str(error)
        _readings().cancel()
    upload.is_read = True
    st.rerun()


def _choose(upload: _Upload) -> _Choices:
    before, key = upload.choices, upload.file_id
    columns = upload.preview and _choose_columns(upload.preview, f"{key} {before.format} {before.encoding}")
    titles = {name: entry.title for name, entry in FORMATS.items()}
    chosen = _Choices(
        st.selectbox(
            "Format", list(titles), None, titles.__getitem__, key=f"format {key}", placeholder="Detected"
        ),
        st.selectbox(
            "Encoding",
            list(_ENCODINGS),
            None,
            _ENCODINGS.__getitem__,
            key=f"encoding {key}",
            placeholder="Detected",
        ),
        st.checkbox(
            "Keep repeated edges", key=f"parallel {key}", help="Parallel edges are backups of each other."
        ),
    )
    is_same_table = (chosen.format, chosen.encoding) == (before.format, before.encoding)
    return chosen._replace(columns=columns or None) if is_same_table else chosen


def _choose_columns(preview: TablePreview, key: str) -> tuple[int, int] | None:
    """Shows the first rows. None while the columns are as detected, or not both chosen."""
    names = [f"{name} ({i})" for i, name in enumerate(preview.names[:_MOST_COLUMNS_SHOWN], 1)]
    if len(set(preview.names)) == len(preview.names):
        names = preview.names[:_MOST_COLUMNS_SHOWN]
    table = {name: [row[i] for row in preview.rows] for i, name in enumerate(names)}
    st.dataframe(table, hide_index=True, row_height=24, height=min(160, 38 + 24 * len(preview.rows)))
    detected = preview.columns if preview.columns and max(preview.columns) < len(names) else (None, None)
    source, target = (
        st.selectbox(
            label,
            range(len(names)),
            index,
            names.__getitem__,
            key=f"{label} {key}",
            placeholder="Choose a column",
        )
        for label, index in zip(("Edges from", "Edges to"), detected, strict=True)
    )
    return None if source is None or target is None or (source, target) == detected else (source, target)
