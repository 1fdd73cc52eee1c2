"""Opening an uploaded file. One that cannot be read leaves the current graph in place."""

import streamlit as st

from twoec.errors import GraphError
from twoec.formats import read_bytes
from twoec.ui import workspace
from twoec.ui.text import literal


def show() -> None:
    file = st.file_uploader("Open a file", key="upload")
    if file is None:
        return
    if st.session_state.get("upload_read") != file.file_id:
        st.session_state.upload_read, st.session_state.upload_error = file.file_id, ""
        try:
            with st.spinner("Reading"):
                workspace.open_graph(read_bytes(file.getvalue(), file.name), file.name)
        except GraphError as error:
            st.session_state.upload_error = str(error)
        else:
            st.rerun()
    if st.session_state.upload_error:
        st.error(literal(st.session_state.upload_error))
