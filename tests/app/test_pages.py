from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.app.app import graph_of, mounted, opened, settled, widget
from twoec.app.shared.server import gate
from twoec.formats.own.samples import samples

GRAPH = next(iter(samples().values())).graph


def shown(app):
    decks = [{**data["deck"], "id": None} for data in mounted(app, "player")]
    tables = [table.value.drop(columns="milliseconds", errors="ignore").to_csv() for table in app.dataframe]
    return (
        decks,
        tables,
        [button.label for button in app.button],
        mounted(app, "storage")[0]["copy"]["packed"],
    )


@pytest.mark.parametrize(
    ("page", "choices"),
    [
        ("graph", {}),
        ("walkthrough", {}),
        ("inspection", {"table": "Vertices"}),
        ("inspection", {"table": "Edges", "solvers": "ist-b"}),
        ("inspection", {"table": "Auxiliary graphs"}),
        ("inspection", {"section": "Dominators"}),
        ("compare", {}),
        ("compare", {"view": "Replay"}),
        ("inspection", {"section": "Questions", "question": "Why this edge", "edge": "3"}),
    ],
)
def test_after_a_change_of_start_a_page_shows_what_a_new_visitor_would_see(page, choices):
    app, start = opened(page, GRAPH, **choices), GRAPH.number("g")
    before = shown(app)
    widget(app, "selectbox", "Start vertex").set_value(start)
    after = shown(settled(app))
    assert after == shown(opened(page, replace(GRAPH, start=start), **choices))
    assert after[:2] != before[:2]


def test_a_choice_is_in_the_link_outlives_its_page_and_ignores_nonsense():
    app = opened("compare", problem="C", solvers="ist-b,zni-c", seed="7", seconds="0", view="<b>", edge="99")
    query = mounted(app, "address")[0]["query"]
    assert {**query, "g": ""} == {"problem": "C", "solvers": "zni-c", "seed": "7", "g": ""}
    widget(app, "toggle", "Skip trivial edges").set_value(False)
    settled(app)
    assert mounted(settled(app.switch_page("pages/debug.py")), "address")[0]["query"].keys() == {
        "problem",
        "g",
    }
    settled(app.switch_page("pages/compare.py"))
    assert mounted(app, "address")[0]["query"] == {**query, "trivial": "false"}
    assert widget(app.main, "number_input", "Seed").value == 7
    assert widget(app, "toggle", "Skip trivial edges").value is False


@pytest.mark.parametrize(
    ("route", "link", "section"),
    [
        ("explore", {"pair": "2,5"}, "Questions"),
        ("explore", {"question": "Why this edge", "solver": "hybrid-b", "edge": "3"}, "Questions"),
        ("explore", {"question": "Challenge", "played": "0,1,1"}, "Challenge"),
        ("explore", {"question": "Check my answer", "problem": "C"}, "Check my answer"),
        ("hunt", {"seed": "4"}, "Hunt"),
        ("benchmarks", {"problem": "BC"}, "Benchmarks"),
    ],
)
def test_a_released_route_leads_to_its_section_with_its_graph_and_choices(route, link, section):
    moved = urlsplit(gate.migrated(route, link))
    app = opened(moved.path.removeprefix("./"), replace(GRAPH, start=2), **dict(parse_qsl(moved.fragment)))
    query = mounted(app, "address")[0]["query"]
    expected = {name: text for name, text in link.items() if text != section}
    assert {**query, "g": ""} == {"section": section, **expected, "g": ""}
    assert graph_of(app).start == 2
