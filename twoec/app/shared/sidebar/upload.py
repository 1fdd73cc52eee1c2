"""Opening an uploaded file, and changing how it is read. A file that cannot be read leaves the graph in place."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from twoec.app.shared.sidebar import reading_options
from twoec.app.shared.state.version import OpenedFile, Version
from twoec.app.shared.state.visitor import Upload, Visitor
from twoec.app.shared.widgets.text import errors_shown, literal, notice
from twoec.app.shared.work import progress
from twoec.drawing.scenes.words import count, vertex_count
from twoec.errors import GraphError
from twoec.formats import READABLE
from twoec.formats.own.samples import samples
from twoec.formats.reading import with_coordinates
from twoec.formats.readings import AmbiguousFile, Options, Reading, VertexTable

_EDGES_PREVIEWED = 6


def show(me: Visitor) -> None:
    key = f"upload {me.uploader_id}"

    def uploaded() -> None:
        file = st.session_state[key]
        me.upload = file and Upload(OpenedFile(file.name, file.getvalue()))
        me.readings.cancel()

    about = f"{', '.join(entry.title for entry in READABLE.values())}; gzipped or not."
    st.file_uploader("Open a file", key=key, help=about, on_change=uploaded)
    # An empty element clears the last progress bar at once; a container would keep it until the run ends.
    with st.container() if me.upload else st.empty(), errors_shown():
        if me.upload and not me.upload.error:
            _read(me, me.upload)
        elif me.upload:
            _explain(me, me.upload)
    if file := (me.upload.file if me.upload else me.document.current.file):
        _how_it_is_read(me, file)


def _explain(me: Visitor, upload: Upload) -> None:
    (st.warning if upload.offers else st.error)(notice(upload.error))
    for reading, glimpse in upload.offers.items():
        title = reading.what[0].upper() + reading.what[1:]
        st.button(
            f"**{literal(title)}**  \n{literal(glimpse)}",
            key=f"reading {reading.options}",
            on_click=me.read_again,
            args=(upload.file, reading.applied_to(upload.file.options)),
            width="stretch",
        )


def _glimpses(file: OpenedFile, readings: Sequence[Reading]) -> dict[Reading, str]:
    glimpses = {}
    for reading in readings:
        with suppress(GraphError):
            graph = replace(file, options=reading.applied_to(file.options)).read()
            edges = ", ".join(
                f"{str(u)[:12]}\u00a0→\u00a0{str(v)[:12]}" for u, v in graph.pairs(slice(_EDGES_PREVIEWED))
            )
            more = ", …" * (graph.m > _EDGES_PREVIEWED)
            glimpses[reading] = f"{vertex_count(graph.n)}, {count(graph.m, 'edge')}: {edges}{more}"
    return glimpses


def _read(me: Visitor, upload: Upload) -> None:
    file, before = upload.file, me.document.current

    def read() -> Version:
        try:
            upload.file = replace(file, preview=None)
            upload.file = file.previewed()
            return Version(file.read(), file.name, file=upload.file)
        except VertexTable:
            if before.title in samples():
                raise  # the user has yet to open the edges that it describes
            graph = with_coordinates(before.with_request(before.graph), file.data, file.name)
            edges_file = before.file and replace(before.file, vertex_table=file)
            return Version(graph, before.title, file=edges_file, is_edited=before.is_edited)
        except AmbiguousFile as error:
            upload.offers = _glimpses(file, error.readings)
            raise GraphError(f"{error.cause} Choose a reading.") if upload.offers else error from None

    try:
        me.open(progress.result(me.readings, (file.id, file.options), "Reading the file", read))
    except GraphError as error:
        upload.error = str(error)
        me.readings.cancel()
    st.rerun()


def _how_it_is_read(me: Visitor, file: OpenedFile) -> None:
    upload = me.upload
    is_stuck = bool(upload and upload.error and not upload.offers)
    with st.expander("How it is read", expanded=is_stuck or file.options != Options()):
        options = reading_options.choose(file, is_read=not upload)
        if options == file.options:
            return
        if not upload and me.document.current.is_edited:
            st.warning(
                "Reading the file again leaves out your edits. The edited graph stays in Recent graphs."
            )
            if not st.button("Read it again", width="stretch"):
                return
    me.read_again(file, options)
    st.rerun()
