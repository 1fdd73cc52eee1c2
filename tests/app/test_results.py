"""What the pages have worked out stays, and says what it is."""

import json

import pytest

import twoec
from tests.app.app import graph_of, mounted, opened, settled, widget
from twoec.app.compare import this_graph
from twoec.checking import recorded
from twoec.checking.comparison import headline
from twoec.checking.hunt import Search
from twoec.errors import GraphError
from twoec.solvers.base import Control
from twoec.stopping import Stopped

TRIANGLE = b"a b\nb c\nc a\nb a\n"


def link_of(app):
    return mounted(app, "address")[0]["query"]


def deck_of(app):
    return mounted(app, "player")[0]["deck"]


def drawn_words(app):
    """A caption is a list of parts, which this joins."""
    return json.dumps(deck_of(app), ensure_ascii=False).replace('", "', "")


def words(app):
    shown = (each.value for kind in ("markdown", "warning", "error", "info") for each in app.main.get(kind))
    return " ".join(shown).replace("\\", "")


def press(app, label):
    widget(app, "button", label).click()
    return settled(app)


def away_and_back(app, page):
    return settled(settled(app.switch_page("pages/graph.py")).switch_page(f"pages/{page}.py"))


def found(name):
    search = Search(0, None, 300, 6, parallel_edges=True)
    find, worst = search.run(twoec.SOLVERS[name], Control())
    assert worst.ratio > 1
    return find.graph(), worst, str(find)


def test_a_find_outlives_the_form_and_the_page_and_travels_in_the_link():
    app = press(opened("debug", section="Hunt", solver="ist-b", seconds="1", seed="4"), "Hunt")
    before = words(app)
    assert "Recorded" not in before
    assert "IST-B keeps" in before and "seed 4" in before
    widget(app.main, "number_input", "Seed").set_value(5)
    assert words(settled(app)) == before
    assert deck_of(press(app, "Open in the walkthrough"))["tracks"][0]["title"] == "Modified"
    assert words(settled(app.switch_page("pages/debug.py"))) == before
    other = opened("debug", **link_of(app))
    assert (words(other), widget(other.main, "number_input", "Seed").value) == (before, 5)


@pytest.mark.parametrize(
    ("find", "expected"),
    [
        ("ist-b.0.5.10.9.0.a.abbcca", "keeps 3 edges where 3 will do"),
        ("ist-b.0.5.10.9.0.a.abbc", "not strongly connected"),
        *(
            (bad, None)
            for bad in ("nope.0.5.10.9.0.a.abba", "ist-b.0.5.10.9.0.z.abba", "ist-b.0.5.10.9.0.a.aa")
        ),
        ("ist-b.0.5.10.9.1.a." + "abba" * 7, None),
    ],
)
def test_a_linked_find_is_checked_and_solved_again(find, expected):
    app = opened("debug", section="Hunt", find=find)
    assert expected in words(app) if expected else "find" not in link_of(app)


@pytest.mark.parametrize(("name", "track"), [("ist-b-original", "Original"), ("hybrid-bc", "Hybrid-BC")])
def test_a_find_opens_its_own_solvers_run_whatever_compare_was_set_to(name, track):
    graph, worst, find = found(name)
    app = opened("compare", seed="7", certificate="false", trivial="false")
    app.session_state["visitor"].choices.update({"Hunt.solver ": name, f"Hunt.find {name}": find})
    app.session_state["given_choices"] = {"section": "Hunt"}
    press(settled(app.switch_page("pages/debug.py")), "Replay the solver on it")
    assert (graph_of(app).edges, graph_of(app).start) == (graph.edges, graph.start)
    assert deck_of(app)["tracks"][0]["title"] == track
    assert app.main.dataframe[0].value.edges.tolist() == [worst.size, worst.optimum]
    assert "seed" not in link_of(app) and link_of(app)["certificate"] == "true"


def test_an_experiment_keeps_its_good_files_and_outlives_the_form_and_the_page():
    app = opened("compare", section="Benchmarks", solvers="ist-b", families="", edges="300")
    files = {"bad.txt": b"# nothing", "path.txt": b"a b\nb c\n", "g.txt": TRIANGLE}
    for sent in (files, {"g.txt": b"a b\nb a\n"}):
        app.main.get("file_uploader")[0].set_value([(*file, "text/plain") for file in sent.items()])
        settled(app)
    press(app, "Run")
    assert "Skipped bad.txt" in words(app) and "Skipped path.txt: It has no cycle" in words(app)
    before = words(app), app.main.dataframe[1].value.to_dict("list")
    assert before[1]["Graph"] == ["g.txt", "g.txt (2)"]
    assert app.main.dataframe[0].value.Edges.tolist() == [4, 2]
    widget(app, "multiselect", "Solvers").set_value(["hybrid-b"])
    away_and_back(press(settled(app), r"bad\.txt"), "compare")
    assert (words(app), app.main.dataframe[1].value.to_dict("list")) == before
    assert "**Hybrid-B** on path.txt; g.txt; g.txt (2)," in words(press(app, "Run"))
    other = opened("compare", **link_of(app))
    assert [menu.value for menu in other.main.multiselect] == [["hybrid-b"], [], ["300"]]


def test_the_benchmarks_page_marks_unfinished_ratios_and_does_not_chart_them(monkeypatch):
    app = opened("compare", section="Benchmarks", solvers="hybrid-b", families="road", edges="300")
    monkeypatch.setattr("twoec.app.shared.server.room.seconds_allowed", lambda _: 0)
    press(app, "Run")
    assert app.main.dataframe[1].value["Hybrid-B"][0].endswith("(unfinished)")
    assert not app.get("vega_lite_chart")


def test_a_question_stays_with_its_solver_and_beside_the_difference():
    app = opened("compare", view="Difference", one="Hybrid-B", other="IST-B original", edge="3,1")
    assert link_of(app)["edge"] == "3,ist-b-original"
    for view in ("Replay", "Side by side", "Difference"):
        widget(app, "button_group", "View").set_value(view)
        settled(app)
        assert view == "Replay" or "IST-B original has it from" in drawn_words(app)
    assert [widget(app, "selectbox", label).value for label in ("One solver", "The other")] == [
        "Hybrid-B",
        "IST-B original",
    ]
    assert "only IST-B original (" in drawn_words(app)
    widget(app, "selectbox", "The other").set_value("IST-B")
    assert "Click an edge to ask why" in drawn_words(settled(app))


def test_compare_leads_with_the_best_result_and_offers_it():
    app = opened("compare")
    assert app.main.subheader[0].value == "8 of 30 edges can go, and no more"
    assert "Exact-B: 22 edges, optimal" in drawn_words(app)
    assert widget(app, "selectbox", "Result of").value == "Exact-B"
    best = twoec.solve(graph_of(app), "exact-b")
    new = len(twoec.strong_bridges(best.subgraph)) - len(twoec.strong_bridges(best.graph))
    assert f"({new} new)" in words(app) and app.main.dataframe[0].value.new_strong_bridges[0] == new
    named = opened("compare", solvers="ist-b-original,ist-b")
    assert "Exact-B" not in drawn_words(named) and "IST-B original: " in drawn_words(named)


@pytest.mark.parametrize(
    ("kept", "bound", "expected"),
    [
        (25, 22, "5 of 30 edges can go, and at most 3 more"),
        (30, 30, "No edge can go"),
        (30, 22, "No edge was dropped, and at most 8 of 30 can go"),
    ],
)
def test_the_answer_claims_only_what_is_proven(kept, bound, expected):
    assert headline(30, kept, bound) == expected


def test_the_panels_stress_the_rarer_kind_of_edge():
    complete = twoec.Digraph.from_edges((u, v) for u in "abcdefgh" for v in "abcdefgh" if u != v)
    assert "dropped (the fewer" in drawn_words(opened("compare"))
    assert "kept (the fewer" in drawn_words(opened("compare", complete))


def test_benchmarks_open_on_the_record_unless_the_link_sets_up_an_experiment():
    assert len(opened("compare", section="Benchmarks").get("vega_lite_chart")) == 2
    for link in ({"view": "Run the experiment"}, {"families": "web"}):
        assert widget(opened("compare", section="Benchmarks", **link), "button", "Run")


def test_the_hunt_opens_on_a_recorded_find_and_each_misleads_its_solver():
    app = opened("debug", section="Hunt", solver="zni-c")
    assert "[Recorded] ZNI-C keeps" in words(app) and "find" not in link_of(app)
    assert len(recorded.finds()) > 10
    for name, find in recorded.finds().items():
        graph = find.graph()
        assert twoec.solve(graph, name).size > twoec.solve(graph, f"exact-{find.solver.problem}").size


def test_the_format_of_a_download_outlives_the_page():
    app = opened("compare")
    widget(app.main, "selectbox", "Format").set_value("graphml")
    assert widget(away_and_back(settled(app), "compare").main, "selectbox", "Format").value == "graphml"


@pytest.mark.parametrize(
    ("failure", "expected"), [(Stopped, "was cancelled"), (GraphError("No room."), "No room.")]
)
def test_a_recording_that_ends_badly_says_so_and_leaves_the_table(failure, expected, monkeypatch):
    def failing(*_):
        raise failure

    with monkeypatch.context() as patch:
        patch.setattr(this_graph, "replay", failing)
        app = opened("compare", view="Replay")
    assert expected in words(app) and app.main.dataframe
    if failure is Stopped:
        assert "Test each edge" in drawn_words(press(app, "Start it again"))


def test_an_answer_is_told_what_it_lacks_and_its_file_outlives_the_page():
    app = opened("debug")
    for text, title in [
        ("???", "it names no edge"),
        ("x y", "an unknown vertex"),
        ("a b\nbc", "no vertex bc"),
    ]:
        app.main.text_area[0].set_value(text)
        assert title in drawn_words(settled(app))
    app.main.get("file_uploader")[0].set_value(("mine.txt", b"a l\n", "text/plain"))
    assert "a foreign edge" in drawn_words(away_and_back(settled(app), "debug"))


def test_asking_for_the_same_hint_again_counts_once():
    app = opened("walkthrough", section="Challenge")
    for _ in range(3):
        assert "Hint: drop" in drawn_words(press(app, "Hint"))
    assert link_of(app)["played"] == "1,0"


def test_compare_and_the_check_of_an_answer_go_by_a_weight_on_each_part_of_any_graph():
    ends = [("a", "b", 1), ("b", "c", 1), ("c", "a", 1), ("a", "c", 0), ("c", "b", 7), ("c", "sink", 5)]
    graph = twoec.Digraph.from_edges([(u, v, {"km": km}) for u, v, km in ends])
    app = press(opened("compare", graph), "Solve each part")
    widget(app, "selectbox", "Minimise").set_value("km")
    assert settled(app).subheader[0].value == "7 of 15 in km can go, and no more"
    assert graph_of(app).edges == graph.edges
    assert opened("compare", **link_of(app)).subheader[0].value == app.subheader[0].value
    settled(app.switch_page("pages/debug.py"))
    widget(app, "text_area", "Or pasted, one edge a line").set_value("a b\nb c\nc a\nc sink")
    assert "no solution weighs less than its 8" in drawn_words(settled(app))
    widget(app, "text_area", "Or pasted, one edge a line").set_value("a b\nb c\nc a")
    assert "an edge to keep is missing" in drawn_words(settled(app))
