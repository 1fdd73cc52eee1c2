"""Showing a job's progress on the page, and running the page again when the job ends."""

import time
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import streamlit as st

from twoec.app.shared.widgets.text import Pending, errors_shown
from twoec.app.shared.work import turns
from twoec.app.shared.work.jobs import Job, Jobs
from twoec.errors import GraphError
from twoec.solvers.base import Control
from twoec.stopping import COMPILING

_Value = TypeVar("_Value")


def finished(
    queue: Jobs, key: Hashable, title: str, work: Callable[[Control], Any], patience: float = 0.4
) -> Job:
    """The job for `key`, in place of the queue's others. Until it ends, shows progress and raises Pending."""
    queue.abandon_all_but([key])
    job = queue.get(key, title, work)
    if not follow([job], patience):
        raise Pending
    if job.error:
        raise GraphError(job.error)
    return job


def result(queue: Jobs, key: Hashable, title: str, compute: Callable[[], _Value]) -> _Value:
    """As `finished`, for work that has no result if it is cancelled. The caller keeps the value."""
    job = finished(queue, key, title, lambda _: (compute(),), patience=1)
    if job.result is None:
        st.info(f"{title} was cancelled.")
        st.button("Start it again", key=f"again {title}", on_click=queue.forget, args=([key],))
        raise Pending
    queue.forget([key])
    return job.result[0]  # type: ignore[no-any-return]


def on_request(queue: Jobs, title: str, work: Callable[[Control], _Value], is_asked: bool) -> _Value | None:
    """The result of the latest work that a button started. A change to the form neither stops it nor hides it."""
    if is_asked:
        queue.cancel()
    with errors_shown():
        if is_asked or title in queue:
            return finished(queue, title, title, work).result  # type: ignore[no-any-return]
    return None


def follow(jobs: Sequence[Job], patience: float = 0.4) -> list[Job]:
    """The jobs that are finished. While others run, shows their progress and reruns the page as each ends."""
    deadline = time.monotonic() + patience
    with turns.SCHEDULER.page(is_working=False):
        ended = [job for job in jobs if job.done.wait(max(0.0, deadline - time.monotonic()))]
    if running := [job for job in jobs if job not in ended]:
        with st.container():
            _progress(running)
    else:
        st.empty()  # takes the bar's place at once; a container would keep the bar until the run ends
    return ended


@st.fragment(run_every=0.4)
def _progress(running: Sequence[Job]) -> None:
    if any(job.done.is_set() for job in running):
        st.rerun()
    job = running[0]
    waiting = f" ({len(running) - 1} more to come)" if len(running) > 1 else ""
    message = COMPILING if job.pace.waits_for_compiler else job.message
    row = st.container(horizontal=True, vertical_alignment="center")
    row.progress(min(1.0, max(0.0, job.fraction)), f"**{job.title}** · {message}{waiting}")
    # A callback runs before the page does, so the click counts even when that run never reaches this button.
    about = "Stop now and keep what has been reached"
    row.button("Cancel", key=f"cancel {job.title}", help=about, on_click=_cancel, args=(running,))


def _cancel(jobs: Sequence[Job]) -> None:
    for job in jobs:
        job.cancel()
