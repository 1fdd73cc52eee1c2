"""Limits for a server that others can reach. docs/hosting.md states them."""

import functools
import os
import threading
from typing import NamedTuple

import streamlit as st
from streamlit import config

from twoec.app.shared.server import seats
from twoec.app.shared.server.gate import PUBLIC_HOSTS, is_loopback
from twoec.errors import GraphError
from twoec.formats.own.samples import samples
from twoec.formats.text import limits as file_limits


class Limits(NamedTuple):
    visitors: int
    megabytes: int
    edges: int
    seconds: int


_CLASSROOM = Limits(visitors=60, megabytes=20, edges=500_000, seconds=120)
_ALONE = Limits(visitors=1_000_000, megabytes=1000, edges=file_limits.MAX_EDGES, seconds=3600)
_SETTINGS = "TWOEC_MAX_VISITORS", "STREAMLIT_SERVER_MAX_UPLOAD_SIZE", "TWOEC_MAX_EDGES", "TWOEC_MAX_SECONDS"
_UNPACKED_TIMES = 5

_admitted: set[str | None] = set()
_door = threading.Lock()


def limits_for(host: str | None) -> Limits:
    is_local = is_loopback(host) and not PUBLIC_HOSTS
    chosen = []
    for setting, usual in zip(_SETTINGS, _ALONE if is_local else _CLASSROOM, strict=True):
        text = os.environ.get(setting, str(usual))
        if not (text.isascii() and text.isdigit() and int(text)):
            raise GraphError(f"{setting} must be a whole number, 1 or more, not {text!r}.")
        chosen.append(int(text))
    return Limits(*chosen)


@functools.cache
def limits() -> Limits:
    """This server's limits. The first call puts them in force."""
    chosen = limits_for(st.get_option("server.address"))
    if chosen.megabytes != _ALONE.megabytes:
        config.set_option("server.maxUploadSize", chosen.megabytes)
    samples()  # the limits are for visitors' files, so the app's own are read first
    file_limits.lower_to(chosen.edges, _UNPACKED_TIMES * chosen.megabytes * 10**6)
    return chosen


def seconds_allowed(wanted: float) -> float:
    return min(wanted, limits().seconds)


def admit() -> bool:
    """Whether this visitor has a place. If not, says so."""
    session = seats.current_session()
    with _door:
        _admitted.intersection_update([each for each in _admitted if seats.is_connected(each)])
        # A visitor whose connection dropped for a moment still has a graph here, and keeps the place.
        if len(_admitted) < limits().visitors or session in _admitted or "visitor" in st.session_state:
            _admitted.add(session)
            return True
    st.info(
        f"This twoec is full: it takes {limits().visitors} at a time. Please try again when someone has left, or "
        "close another tab of yours. Whoever runs it can raise the limit with TWOEC_MAX_VISITORS."
    )
    st.button("Try again")
    return False
