"""A subgraph that the visitor pasted or uploaded, as one more solver to compare. Debug checks the same one."""

import math
from dataclasses import dataclass

import numpy as np
import streamlit as st

from twoec.app.debug.answer import Given, answer_box, given_answer
from twoec.app.shared.widgets import common
from twoec.app.shared.widgets.choice import Switch
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.own_solver import YOURS
from twoec.graph import Digraph
from twoec.problems.registry import PROBLEMS
from twoec.solvers.base import Control
from twoec.solvers.own import OwnSolver, Verdict
from twoec.solvers.task import Task

_MENU = "add yours"


@dataclass(frozen=True)
class _ReadyAnswer:
    """Two of these are equal for the same text or file, so that the next run of the page finds the job again."""

    given: Given

    def __call__(
        self, graph: Digraph, order: np.ndarray | slice, task: Task, control: Control
    ) -> tuple[Verdict, float]:
        answer = self.given.answer(KeptEdges, graph, task)
        assert isinstance(answer, KeptEdges)
        return answer.verdict, math.nan


def title() -> str:
    return "Pasted" if YOURS.lower() in common.offered() else YOURS


def solvers(is_shown: Switch) -> list[OwnSolver]:
    given = given_answer() if is_shown.value else None
    return [OwnSolver.of(title(), PROBLEMS[common.current_problem()], _ReadyAnswer(given))] if given else []


def menu(is_shown: Switch) -> None:
    def choose(show: bool) -> None:
        is_shown.set(show)
        st.session_state[_MENU] = False

    with st.popover("Add yours", key=_MENU, on_change="rerun"), st.container(width=340):
        answer_box()
        with st.container(horizontal=True):
            st.button("Compare it", type="primary", on_click=choose, args=(True,))
            st.button("Leave it out", on_click=choose, args=(False,), disabled=not is_shown.value)
