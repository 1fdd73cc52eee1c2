"""The choice of lesson, and of another graph. Nothing in the sidebar acts on a graph that is out of sight."""

import pytest

import twoec
from tests.app.app import graph_of, mounted, opened, settled, widget
from twoec.formats.own.samples import samples
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.ist_b.examples import practice_graph

NOT_CONNECTED = twoec.Digraph.from_edges([("x", "y")])


@pytest.mark.parametrize(("mine", "other"), [(None, "3"), (NOT_CONNECTED, "sample")])
def test_the_sidebar_describes_the_example_and_can_make_it_ones_own(mine, other):
    shown = next(iter(samples().values())).graph if other == "sample" else practice_graph(3)
    app = opened("walkthrough", mine, other=other)
    assert f"{shown.n} vertices, {shown.m} edges" in app.sidebar.markdown[0].value
    assert "Start vertex" not in [box.label for box in app.sidebar.selectbox]
    assert not app.sidebar.get("popover") and not app.sidebar.toggle
    assert graph_of(app).n != shown.n

    widget(app, "button", "Make this my graph").click()
    settled(app)
    assert (graph_of(app).arcs.tail.tolist(), graph_of(app).start) == (shown.arcs.tail.tolist(), shown.start)
    assert mounted(app, "player")[0]["lesson"]["other"] is None
    assert widget(app, "selectbox", "Start vertex").value == shown.start
    assert len(app.sidebar.get("popover")) == 2


@pytest.mark.parametrize("key", LESSONS)
def test_a_link_opens_a_lesson_with_its_own_chapters_sample_and_practice_graphs(key):
    taught = LESSONS[key]
    for other, graph in (("sample", taught.sample_graph), ("2", taught.practice_graph(2))):
        app = opened("walkthrough", lesson=key, other=other, chapters=f"{taught.chapters[1]},Nothing")
        (shown,) = mounted(app, "player")
        assert {step["chapter"] for step in shown["deck"]["tracks"][0]["steps"]} == set(taught.chapters)
        assert shown["lesson"]["chapters"] == [taught.chapters[1]]
        assert f"{graph.n} vertices, {graph.m} edges" in app.sidebar.markdown[0].value


def test_ist_b_is_the_default_and_keeps_its_chapters_while_another_lesson_shows():
    app = opened("walkthrough", lesson="no such lesson", chapters="Problem")
    for key, title, chapters in (("dropping", "Dropping edges", []), ("ist-b", "IST-B", ["Problem"])):
        widget(app, "selectbox", "Lesson").set_value(key)
        (shown,) = mounted(settled(app), "player")
        assert (shown["deck"]["title"], shown["lesson"]["chapters"]) == (title, chapters)
