"""Check my answer: a subgraph from elsewhere, graded or shown its fault."""

from functools import partial

import streamlit as st

from twoec.answers.verdicts import invalid_step, valid_step
from twoec.explain import grading
from twoec.explain.verification import Verdict, verify_typed
from twoec.formats import read_bytes
from twoec.scenes.scene import Step
from twoec.scenes.words import say
from twoec.ui import canvas, choices, jobs
from twoec.ui.text import errors_shown, literal
from twoec.ui.workspace import Workspace
from twoec.walkthrough.problem import blocks_panel, components_panel

_RESERVE = 124


def show(space: Workspace) -> None:
    side, picture = st.columns([1.5, 3.5])
    with side:
        problem = choices.problem()
        file = st.file_uploader("Your subgraph, as a file in any format", key="answer file")
        text = st.text_area(
            "Or pasted, one edge a line",
            height=200,
            placeholder="a b\nb c\nc a",
            disabled=file is not None,
            key="answer text",
            persist_state="session",
        )
        # Leaving the box is what sends its text, and a click here does that.
        st.button("Check", type="primary", width="stretch")
        verdict = None
        if file or text.strip():
            key = file.file_id if file else text, problem
            data, name = (file.getvalue(), file.name) if file else (text.encode(errors="replace"), "")
            with errors_shown():
                verdict, notices = space.memo("answer", key, partial(_verdict, space, data, name, problem))
                for notice in notices:
                    st.caption(literal(notice))
    with picture:
        if verdict is None:
            deck = space.still("explore", ("answer", problem), lambda _: _invitation(space, problem))
        elif verdict.ok:
            grade = _grade(space, verdict, problem)
            deck = space.still(
                "explore", (verdict, grade), lambda studio: valid_step(studio, verdict, grade, problem)
            )
        else:
            deck = space.still("explore", verdict, lambda studio: invalid_step(studio, verdict))
        canvas.show(space, deck, "answer", _RESERVE + 10)


def _verdict(space: Workspace, data: bytes, name: str, problem: str) -> tuple[Verdict, tuple[str, ...]]:
    answer = read_bytes(data, name, space.graph.has_parallel_edges())
    return verify_typed(space.graph, answer.edges, problem), answer.notices


def _grade(space: Workspace, verdict: Verdict, problem: str) -> grading.Grade | None:
    space.jobs.abandon_all_but([verdict])
    work = partial(grading.grade, space.graph, verdict.kept, problem, grading.DEFAULT_SECONDS)
    job = space.jobs.get(verdict, "Grading", work, space.graph.m > jobs.SMALL_GRAPH_EDGES)
    if jobs.follow([job]) and job.error:
        st.error(literal(job.error))
    return job.result


def _invitation(space: Workspace, problem: str) -> Step:
    caption = say(
        "Give the edges that you, or your program, would keep. You will learn whether they are valid, [minimal] "
        "or optimal, or see exactly where they fail."
    )
    panel = (components_panel if problem == "C" else blocks_panel)(space.studio)
    return Step(say("Check a subgraph"), caption, [panel], legend={"bridge": "strong bridge"})
