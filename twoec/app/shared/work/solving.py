"""Running solvers on the visitor's graph, in the background."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from twoec.app.shared.server import room
from twoec.app.shared.server.given import OWN_SOLVERS
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.text import literal
from twoec.app.shared.work import progress
from twoec.app.shared.work.jobs import Job
from twoec.kernels.running import ENGINE
from twoec.solvers.algorithms import Solver
from twoec.solvers.solution import Settings, Solution

USUAL_SECONDS = 60


def _reason_to_rerun(job: Job) -> str:
    """Empty if another run could give nothing new."""
    solution: Solution | None = job.result
    if solution is None:
        return "failed." if job.error else "was stopped before it had a result."
    if solution.stopped_early:
        return f"stopped early; its result is valid. {literal(solution.notice)}"
    return "is your own, and may have changed since this run." if solution.algorithm in OWN_SOLVERS else ""


def _ran_as_python(job: Job) -> bool:
    return job.pace.ran_as_python and job.result is not None and not job.result.stopped_early


def solutions(space: Workspace, solvers: Sequence[Solver], settings: Settings) -> list[Solution]:
    """The results that are ready, in the order of `solvers`. Shows the progress of the rest."""
    queue, graph = space.solver_jobs, space.graph
    settings = settings._replace(time_limit=room.seconds_allowed(settings.time_limit or USUAL_SECONDS))
    runs = {(solver, graph.start, settings): solver for solver in solvers}
    queue.abandon_all_but(runs)
    started = {
        key: queue.get(key, each.title, partial(settings.run, graph, each)) for key, each in runs.items()
    }
    finished = progress.follow(list(started.values()))
    # Times from before the kernels were compiled must not stand beside later ones.
    if ENGINE.is_compiled and (outdated := [key for key, job in started.items() if _ran_as_python(job)]):
        queue.forget(outdated)
        st.rerun()
    with st.container():
        for job in finished:
            if job.error:
                st.error(f"{job.title}: {literal(job.error)}")
        short = {key: job for key, job in started.items() if job in finished and _reason_to_rerun(job)}
        if short:
            row = st.container(horizontal=True, vertical_alignment="center")
            notes = [f"**{job.title}** {_reason_to_rerun(job)}" for job in short.values()]
            row.markdown(" ".join(notes), width="stretch")
            row.button("Run again", on_click=queue.forget, args=(list(short),))
    return [job.result for job in finished if job.result]
