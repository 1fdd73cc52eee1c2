"""A lesson on the current graph, or on one to practise with."""

from functools import partial

import streamlit as st

from twoec.app.shared.browser import canvas
from twoec.app.shared.sidebar import window
from twoec.app.shared.state import visitor
from twoec.app.shared.state.version import Version
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import connect, downloads
from twoec.app.shared.widgets.choice import Choice, OneOf, SomeOf, Switch, whole_number
from twoec.app.shared.widgets.text import literal
from twoec.drawing.render.payload import Json
from twoec.drawing.scenes.studio import LABELLED, STEPPED
from twoec.lessons.catalogue import IST_B, LESSONS, Syllabus
from twoec.lessons.ist_b.examples import suggested_start
from twoec.lessons.ist_b.lesson import ist_walkthrough
from twoec.lessons.page import SAMPLE, Lesson, other_deck


def _other_graph(text: str) -> str:
    return text if text == SAMPLE else str(whole_number(text))


def _taught() -> Syllabus:
    return LESSONS[Walkthrough.lesson.value]


class Walkthrough:
    lesson = OneOf("Lesson", LESSONS, title=lambda key: LESSONS[key].title)
    every = Switch("Show trivial auxiliary graphs")
    chapters = SomeOf("Chapters", lambda: _taught().chapters, per=lambda: _taught().key)
    # The sample, or the seed of a graph to practise on, which the lesson shows in place of the user's graph.
    other = Choice[str | None]("Another graph", None, _other_graph, of_graph=True)


def practice_graph() -> Version | None:
    other = Walkthrough.other.value
    if other == SAMPLE:
        return visitor.sample_version(_taught().sample)
    return Version(_taught().practice_graph(int(other)), f"Practice graph {other}") if other else None


def show(space: Workspace) -> None:
    with st.container(key="lesson_choice"):
        Walkthrough.lesson.menu(label_visibility="collapsed")
    me, other, taught = visitor.current(), Walkthrough.other.value, _taught()
    deck = other_deck(other, taught.key) if other else _own_deck(space, taught)
    chapters = [chapter for chapter in taught.chapters if chapter in Walkthrough.chapters.value]
    lesson = {"chapters": chapters, "other": other}
    # The browser remembers the step by the canvas's name, so each lesson keeps its own place.
    name = "walkthrough" if taught is IST_B else taught.key
    canvas.show(space, deck, name, reserve=74, lesson=lesson, on_lesson=_chosen)
    title = f"{taught.title} on {(practice_graph() or me.document.current).title}"

    def page() -> str:
        saved = deck if other else {**deck, "placement": space.placement.data()}
        return Lesson(saved, title, chapters, taught.key).html

    about = "One HTML file with the same controls and the chapters that you chose. It needs no server and no network."
    with st.sidebar:
        downloads.button(
            "Save this walkthrough", page, f"{name}.html", "text/html", help=about, width="stretch"
        )


def _own_deck(space: Workspace, taught: Syllabus) -> Json:
    """The lesson on the visitor's graph, with its choices in the sidebar."""
    window.choose(space, STEPPED)
    connect.require_vertices(space)
    if taught is not IST_B:
        connect.require_connected(space)
        return space.deck(taught.key, None, taught.build)
    with st.sidebar:
        if space.is_strongly_connected:
            _suggest_a_start(space)
            every = Walkthrough.every.toggle(help="Otherwise they are folded into detours.")
        else:
            every = False
            connect.offer(space)
    part = window.Window.part.value
    focus = part and part.centre
    return space.deck("walkthrough", (every, focus), lambda studio: ist_walkthrough(studio, every, focus))


def _suggest_a_start(space: Workspace) -> None:
    graph = space.graph
    best = (
        space.memo("best start", None, lambda: suggested_start(graph))
        if LABELLED.holds(graph)
        else graph.start
    )
    if best != graph.start:
        label = f"Start from **{literal(space.studio.words.name(best))}**: it shows more"
        start = partial(visitor.current().start_from, best)
        st.sidebar.button(label, icon=":material/lightbulb:", on_click=start, width="stretch")


def _chosen(in_player: dict[str, str]) -> None:
    for choice in (Walkthrough.chapters, Walkthrough.other):
        if choice.name in in_player:
            choice.set(in_player[choice.name] or None)
