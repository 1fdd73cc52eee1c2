"""Showing a job's progress on the page, and running the page again when the job ends."""

import time
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

import streamlit as st

from twoec.app.shared.widgets.text import literal
from twoec.app.shared.work import turns
from twoec.app.shared.work.jobs import Job, Jobs
from twoec.errors import GraphError
from twoec.solvers.base import Control

_Value = TypeVar("_Value")


class Pending(Exception):
    """Ends a run of the page early, because something that it needs is not ready. The page has already said so."""


def result(queue: Jobs, key: Hashable, title: str, compute: Callable[[], _Value]) -> _Value:
    """For what a page cannot go on without. Until it is ready, shows progress and raises Pending."""
    queue.abandon_all_but([key])
    job = queue.get(key, title, lambda _: (compute(),), runs_solvers=False)
    if not follow([job], patience=1):
        raise Pending
    if job.error:
        raise GraphError(job.error)
    if job.result is None:
        st.info(f"{title} was cancelled.")
        st.button("Start it again", key=f"again {title}", on_click=queue.forget, args=([key],))
        raise Pending
    queue.forget([key])
    return job.result[0]  # type: ignore[no-any-return]


def on_request(
    queue: Jobs, form: Hashable, title: str, work: Callable[[Control], _Value], is_asked: bool
) -> _Value | None:
    """For work that a button starts. Gives its result whenever the form has the values that it was run with."""
    queue.abandon_all_but([form])
    if is_asked:
        queue.forget([form])
    elif form not in queue:
        return None
    job = queue.get(form, title, work)
    if not follow([job]):
        return None
    if job.error:
        st.error(literal(job.error))
    return job.result  # type: ignore[no-any-return]


def follow(jobs: Sequence[Job], patience: float = 0.4) -> list[Job]:
    """The jobs that are finished. While others run, shows their progress and reruns the page as each ends."""
    deadline = time.monotonic() + patience
    with turns.SCHEDULER.page(is_working=False):
        finished = [job for job in jobs if job.done.wait(max(0.0, deadline - time.monotonic()))]
    if running := [job for job in jobs if job not in finished]:
        with st.container():
            _progress(running)
    else:
        st.empty()  # takes the bar's place at once; a container would keep the bar until the run ends
    return finished


@st.fragment(run_every=0.4)
def _progress(running: Sequence[Job]) -> None:
    if any(job.done.is_set() for job in running):
        st.rerun()
    job = running[0]
    waiting = f" ({len(running) - 1} more to come)" if len(running) > 1 else ""
    row = st.container(horizontal=True, vertical_alignment="center")
    row.progress(min(1.0, max(0.0, job.fraction)), f"**{job.title}** · {job.message}{waiting}")
    # A callback runs before the page does, so the click counts even when that run never reaches this button.
    about = "Stop now and keep what has been reached"
    row.button("Cancel", key=f"cancel {job.title}", help=about, on_click=_cancel, args=(running,))


def _cancel(jobs: Sequence[Job]) -> None:
    for job in jobs:
        job.cancel()
