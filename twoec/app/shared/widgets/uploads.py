"""A page's file uploader, whose files outlive the page.

Streamlit forgets an uploader's files as soon as one run does not draw it, and cannot be given them back. So
each file moves to the visitor as it arrives, and is listed below an uploader that is empty again.
"""

import streamlit as st

from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import OpenedFile, new_id
from twoec.app.shared.widgets.text import literal


def kept_files(label: str, *, several: bool) -> list[OpenedFile]:
    """The files uploaded under this label and not removed since. Unless `several`, a new one replaces the last."""
    files, state = visitor.current().files.setdefault(label, []), st.session_state
    key = state.setdefault(f"uploader {label}", new_id())

    def take() -> None:
        if arrived := state[key]:
            new = [OpenedFile(file.name, file.getvalue()) for file in (arrived if several else [arrived])]
            files[:] = files + new if several else new
            state[f"uploader {label}"] = new_id()

    def remove(file: OpenedFile) -> None:
        files[:] = [each for each in files if each is not file]

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=take)
    with st.container(horizontal=True, gap="xsmall"):
        for file in files:
            st.button(
                literal(file.name),
                key=f"remove {file.id}",
                help="Remove this file",
                icon=":material/close:",
                on_click=remove,
                args=(file,),
            )
    return list(files)
