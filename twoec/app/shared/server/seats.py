"""A visitor's place on the server. It outlasts a reload, and is given up soon after the tab has gone.

Streamlit gives a reloaded tab a new session. The tab hands in its seat's token, and the new session takes over the
seat, with the visitor and the jobs that belong to it.

Streamlit documents no way to name a session, to ask whether it is connected, or to close it. Only this module uses
`streamlit.runtime` for that, and tests/app/test_leaving.py tries it on a real server.
"""

import secrets
import threading
import time
from typing import Any, Protocol
from weakref import WeakSet, WeakValueDictionary

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from twoec import memory
from twoec.app.shared.server import gate

_SWEEP_SECONDS = 1.0


class _Job(Protocol):
    done: threading.Event

    def cancel(self) -> None: ...


def current_session() -> str | None:
    """The id of this thread's session. None outside a page."""
    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def is_connected(session_id: str | None) -> bool:
    """A hidden tab keeps its connection, and work that no tab started never loses one."""
    return session_id is None or not runtime.exists() or runtime.get_instance().is_active_session(session_id)


class Seat:
    def __init__(self, session_id: str | None = None) -> None:
        self.token = secrets.token_urlsafe(24)
        """Whoever knows the token can take the seat while its tab is away, so it must never be in a link."""
        self.session_id = session_id
        self.visitor: Any = None
        self.latest_turn = 0
        """Kept by the scheduler; see `work/turns.py`."""
        self.last_seen = time.monotonic()
        self._jobs: WeakSet[_Job] = WeakSet()
        self._is_given_up = False

    @property
    def is_connected(self) -> bool:
        return is_connected(self.session_id)

    @property
    def is_working(self) -> bool:
        with _lock:
            return not all(job.done.is_set() for job in self._jobs)

    def add(self, job: _Job) -> None:
        with _lock:
            self._jobs.add(job)
            if self._is_given_up:
                job.cancel()

    def give_up(self) -> None:
        with _lock:
            _seats.pop(self.token, None)
            self._is_given_up = True
            for job in self._jobs:
                job.cancel()

    def empty(self) -> None:
        """Clears the visitor's objects, which Streamlit's last session still reaches through its callbacks."""
        for holder in (*self._jobs, self.visitor.space, self.visitor.document, self.visitor):
            vars(holder).clear()


# By token. Only its session keeps a seat alive.
_seats: WeakValueDictionary[str, Seat] = WeakValueDictionary()
_lock = threading.RLock()
_sweeper: threading.Thread | None = None


def current() -> Seat:
    """This session's seat. Outside a page, a new seat that is always connected."""
    global _sweeper
    if not (session_id := current_session()):
        return Seat()
    if "seat" not in st.session_state:
        st.session_state.seat = seat = Seat(session_id)
        with _lock:
            _seats[seat.token] = seat
            if not _sweeper:
                _sweeper = threading.Thread(target=_keep_sweeping, name="twoec-seats", daemon=True)
                _sweeper.start()
    return st.session_state.seat  # type: ignore[no-any-return]


def take_over(token: str) -> Seat | None:
    """Move this session to the token's seat. None if it is given up, or if its tab is still connected."""
    own = current()
    with _lock:
        seat = _seats.get(token)
        if not seat or not seat.visitor or seat.is_connected:
            return None
        former_session, seat.session_id, seat.last_seen = seat.session_id, own.session_id, own.last_seen
        own.give_up()
    st.session_state.seat = seat
    _close_session(former_session)
    return seat


def _grace_seconds() -> float:
    """How long a seat waits for its tab. Streamlit can close a session only well within its own time to live."""
    return float(st.get_option("server.disconnectedSessionTTL")) / 2


def _close_session(session_id: str | None) -> None:
    """Streamlit would keep the session, with its uploads and downloads, until another tab happened to close."""
    if session_id:
        gate.EVENT_LOOP.result().call_soon_threadsafe(runtime.get_instance().close_session, session_id)


def _keep_sweeping() -> None:
    leaving: set[Seat] = set()
    next_tidying = 0.0
    while True:
        time.sleep(_SWEEP_SECONDS)
        now, ended = time.monotonic(), {seat for seat in leaving if not seat.is_working}
        # Handing memory back stops every page for a moment, so while anyone is here it is done seldom.
        if ended and (not _seats or now >= next_tidying):
            leaving -= ended
            for seat in ended:
                if seat.visitor:
                    seat.empty()
            memory.hand_back()
            next_tidying = now + _grace_seconds()
        with _lock:
            for seat in list(_seats.values()):
                if seat.is_connected:
                    seat.last_seen = now
                elif now - seat.last_seen >= _grace_seconds():
                    leaving.add(seat)
                    seat.give_up()
                    _close_session(seat.session_id)
