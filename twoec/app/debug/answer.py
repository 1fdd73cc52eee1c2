"""Checking an answer that the user brings: right or wrong, its witness, and a subgraph's grade."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import NamedTuple

import streamlit as st

from twoec.app import navigation
from twoec.app.shared.browser import canvas
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import new_id
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, connect, uploads
from twoec.app.shared.widgets.choice import OneOf, Text
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import errors_shown, literal
from twoec.app.shared.work import progress
from twoec.checking.kinds.answer import Answer as AnyAnswer
from twoec.checking.kinds.answer import FlowAnswer
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.table import KINDS
from twoec.checking.reading import typed_answer
from twoec.checking.witnesses import grading
from twoec.checking.witnesses.subgraphs import valid_step
from twoec.drawing.scenes.overview import problem_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.graph import Digraph
from twoec.lessons.catalogue import steps_on
from twoec.problems.blocks import BLOCKS
from twoec.problems.registry import PROBLEMS
from twoec.solvers.task import Task

_EXAMPLES = {
    "edges": "a b\nb c\nc a",
    "sets": "a b c\nd e",
    "pairs": "b a\nc a\nd c",
    "parents": "b a c\nc b a",
    "graphs": "a a b\na b a\nb a b",
}
_FLOW_STAGES = ("Dominators", "Decomposition")
"""The chapters that the lesson has even on a graph that is not strongly connected."""
_WHOLE_PROGRAM = """\
twoec can run your program on thousands of graphs, and shrink a failure to the smallest that it finds.
The program reads “n m” and then m lines “u v”, and prints {form}. In a terminal:

```
twoec check "./a.out" --answer {name} -o fault.html
```

In Python, `twoec.check(function, answer="{name}")` passes each graph as a networkx `DiGraph`.
"""


class Answer:
    problem, weight, each_scc = Common.problem, Common.weight, Common.each_scc
    kind = OneOf("Your answer is", KINDS, title=lambda name: KINDS[name].title)
    answer = Text("Or pasted, one edge a line", in_link=False)
    lines = Text("Or pasted", per=lambda: Answer.kind.value, in_link=False)


class Given(NamedTuple):
    """A pasted text or an uploaded file."""

    data: bytes
    name: str = ""

    def answer(self, kind: type[AnyAnswer], graph: Digraph, task: Task) -> AnyAnswer:
        """Reads the answer and judges it, so that all the slow work is in this call."""
        kind.require_fit(graph, task)
        answer = typed_answer(kind, graph, task, self.data, self.name)
        _ = answer.mistake
        return answer


def _inputs(kind: type[AnyAnswer]) -> tuple[str, Text]:
    """The label of the uploader for this kind, under which its file is kept; and the text box."""
    if kind is KeptEdges:
        return "Your subgraph, as a file in any format", Answer.answer
    return f"{kind.title}, as a file", Answer.lines


def answer_box(kind: type[AnyAnswer] = KeptEdges) -> None:
    label, text = _inputs(kind)
    files = uploads.kept_files(label, several=False)
    text.area(height=130, placeholder=_EXAMPLES[kind.holds], disabled=bool(files), help=f"Write {kind.form}.")


def given_answer(kind: type[AnyAnswer] = KeptEdges) -> Given | None:
    label, text = _inputs(kind)
    if files := visitor.current().files.get(label):
        return Given(files[0].data, files[0].name)
    return Given(text.value.encode(errors="replace")) if text.value.strip() else None


def show(space: Workspace) -> None:
    kind = KINDS[Answer.kind.value]
    side, picture = st.columns([1.3, 3.7])
    with side:
        Answer.kind.menu()
    if kind is KeptEdges:
        connect.require_connected(space, each_scc=True, above=80)
    with side:
        task, question = _task(space, kind)
        answer_box(kind)
        # The button needs no action: clicking it leaves the text box, which sends the text.
        st.button("Check", type="primary", width="stretch")
        answer = None
        with st.container(), errors_shown():
            if given := given_answer(kind):
                judge = partial(given.answer, kind, space.graph, task)
                answer = space.work("answer", (given, question), "Checking your answer", judge)
                _offer_next(space, answer)
        with st.popover("Check a whole program", icon=":material/terminal:", type="tertiary"):
            st.markdown(_WHOLE_PROGRAM.format(form=kind.form, name=kind.name))
    with picture:
        key, build = _picture(space, answer) if answer else (question, partial(_invitation, kind, task))
        canvas.picture(space, "answer", key, build, 84)


def _task(space: Workspace, kind: type[AnyAnswer]) -> tuple[Task, tuple[object, ...]]:
    """Draws the choices that shape the task. Returns the task, and a key that changes when they do."""
    if kind is not KeptEdges:
        return Task.of(space.structure, BLOCKS), (kind,)
    problem = PROBLEMS[common.choose_problem()]
    common.choose_weight(width="stretch")
    request = common.current_request()
    return request.task(space.graph, problem).sharing(space.structure), (kind, problem, request)


def _offer_next(space: Workspace, answer: AnyAnswer) -> None:
    for notice in answer.notices:
        st.caption(literal(notice))
    if not answer.ok and not isinstance(answer, KeptEdges):
        right, total = space.memo("score", answer, answer.score)
        st.caption(f"Score: {right:,} of {total:,} {answer.unit}.")
    if answer.has_lesson and (space.is_strongly_connected or answer.stage in _FLOW_STAGES):
        about = "Opens the lesson on this graph, at the step that settles it."
        if st.button("See it in the lesson", icon=":material/school:", help=about, width="stretch"):
            with st.spinner("Finding the step"):
                lesson, key = answer.lesson_step(partial(steps_on, answer.graph))
            # The lesson draws a large graph around this vertex, and gives its auxiliary graph steps of its own.
            assert answer.mistake
            window.look_at(answer.mistake.vertices[0])
            st.session_state["opening step"] = {"key": key, "id": new_id()}
            navigation.go_to("walkthrough", "Lesson", lesson=lesson, chapters="", other="")
    if isinstance(answer, KeptEdges) and st.button("Compare it with the solvers", width="stretch"):
        navigation.go_to("compare", yours="true", view="Side by side")


def _picture(space: Workspace, answer: AnyAnswer) -> tuple[Hashable, Callable[[Studio], Step]]:
    """The key of the answer's picture, and what builds it. A valid subgraph is drawn while it is being graded."""
    if not (isinstance(answer, KeptEdges) and answer.ok):
        return answer, answer.step
    verdict, task, grade = answer.verdict, answer.task, None
    with errors_shown():
        work = partial(grading.grade, space.graph, verdict.kept, task, grading.GRADING_SECONDS)
        grade = progress.finished(space.solver_jobs, verdict, "Grading", work).result
    return (answer, grade), lambda studio: valid_step(studio, verdict, grade, task)


def _invitation(kind: type[AnyAnswer], task: Task, studio: Studio) -> Step:
    if kind is KeptEdges:
        caption = say(
            "Give the edges that you, or your program, would keep. You will learn whether they are valid, "
            "[minimal] or optimal, or see exactly where they fail."
        )
        panel = problem_panel(studio, task.problem)
        return Step(say("Check a subgraph"), caption, [panel], legend={"bridge": "strong bridge"})
    caption = say("Write {form}. You will see yours beside the truth, and why they differ.", form=kind.form)
    start = [studio.graph.start] * issubclass(kind, FlowAnswer)
    for vertex in start:
        caption += say(" The start is {s}; the sidebar changes it.", s=studio.words.vertex(vertex))
    panel = Panel(studio.whole, say("The graph"), vertices={"start": start})
    return Step(say("Check {what}", what=kind.title.lower()), caption, [panel])
