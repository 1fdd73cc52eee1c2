"""A user's own results on Compare: a pasted subgraph, and a solver named when the server starts."""

import sys
import time

import pytest

import twoec
from tests.app.app import opened, settled, upload, widget
from tests.app.test_results import drawn_words, found, press, words
from twoec.app.compare import charts
from twoec.app.shared.server import given
from twoec.checking.own_solver import own_solver
from twoec.checking.programs.program import Program

GRAPH = twoec.Digraph.from_edges(map(tuple, ["ab", "ba", "ac", "cb", "bd", "da", "cd"]))
ECHO = "import sys\nsys.stdin.readline()\nprint(sys.stdin.read())\n"
WAITS_AT_RUN = """
import pathlib, time
runs = pathlib.Path(__file__ + ".runs")
runs.write_text(runs.read_text() + "x")
if len(runs.read_text()) == {}:
    time.sleep(600)
"""


@pytest.fixture
def program(monkeypatch, tmp_path):
    """The source of an external program that the server offers as Mine."""
    path = tmp_path / "mine.py"
    (tmp_path / "mine.py.runs").touch()
    monkeypatch.setitem(
        given.OWN_SOLVERS, "mine", own_solver(Program([sys.executable, str(path)]), title="Mine")
    )
    return path


def cancelled_at_run(app, program, run):
    while len(program.with_suffix(".py.runs").read_text()) < run:
        time.sleep(0.02)
    return press(app.run(), "Cancel")


def pasted(app, text):
    widget(app, "text_area", "Or pasted, one edge a line").set_value(text)
    return press(settled(app), "Compare it")


def test_a_pasted_subgraph_is_a_panel_and_an_invalid_one_never_counts_as_the_best():
    app = pasted(opened("compare", GRAPH), "a c\nc b\nb d\nd a")
    assert "Yours: 4 edges, NOT VALID" in drawn_words(app) and "Yours does not solve 2EC-B" in words(app)
    assert app.subheader[0].value == "1 of 7 edges can go, and no more"
    assert app.dataframe[0].value.status.tolist()[:2] == ["✗ NOT VALID", "✓ optimal"]

    app = pasted(app, "\n".join(map(" ".join, GRAPH.edges)))
    widget(app, "button_group", "View").set_value("Difference")
    assert "only Yours (1)" in drawn_words(settled(app))
    widget(app, "button_group", "View").set_value("Side by side")
    assert "Yours" not in drawn_words(press(settled(app), "Leave it out"))


def test_the_solver_of_whoever_started_the_server_is_run_once_and_a_link_cannot_name_another(
    monkeypatch, tmp_path
):
    calls = []
    mine = own_solver(lambda g: calls.append(g) or g.edges, title="Mine")
    monkeypatch.setitem(given.OWN_SOLVERS, "mine", mine)
    app = settled(opened("compare", GRAPH, edge="6,mine"))
    assert "Mine: 7 edges" in drawn_words(app) and len(calls) == 1

    command = f"x=touch {tmp_path / 'ran'}"
    app = opened("compare", GRAPH, solvers=f"ist-b,{command}", solver=command)
    assert app.dataframe[0].value.solver.tolist() == ["IST-B", "Exact-B"] and not (tmp_path / "ran").exists()


def test_a_pasted_subgraph_is_not_compared_on_another_graph():
    app = pasted(opened("compare", GRAPH), "a c\nc b")
    assert "Yours" in drawn_words(app)
    app = upload(app, "other.txt", "x y\ny z\nz x\n")
    assert "Yours" not in drawn_words(app) + words(app)
    assert widget(app, "text_area", "Or pasted, one edge a line").value == "a c\nc b"


def test_a_program_runs_again_once_it_is_fixed_and_cancelling_it_is_no_verdict(program):
    program.write_text("raise SystemExit(3)")
    app = opened("compare", GRAPH, solvers="mine", optimum="false")
    assert "Mine gave no answer" in words(app)
    program.write_text(WAITS_AT_RUN.format(1) + ECHO)
    widget(app, "button", "Run again").click().run()
    app = cancelled_at_run(app, program, 1)
    assert "stopped" in words(app) and not app.error
    app = press(app, "Run again")
    assert "Mine: 7 edges" in drawn_words(app) and "stopped" not in words(app) and not app.error


def test_a_cancelled_hunt_keeps_its_find(program):
    program.write_text(WAITS_AT_RUN.format(6) + ECHO)
    app = opened("debug", section="Hunt", solver="mine", seconds="600")
    widget(app, "button", "Hunt").click().run()
    app = cancelled_at_run(app, program, 6)
    assert "Mine keeps" in words(app) and not app.error


def test_each_solver_of_the_hunt_has_its_own_find():
    app = opened("debug", section="Hunt", solver="ist-b", find=found("ist-b")[2])
    assert "IST-B keeps" in words(app) and "Recorded" not in words(app)
    widget(app, "selectbox", "Solver").set_value("hybrid-b")
    assert "Recorded] Hybrid-B keeps" in words(settled(app))
    widget(app, "selectbox", "Solver").set_value("ist-b")
    assert "IST-B keeps" in words(settled(app)) and "Recorded" not in words(app)


@pytest.mark.parametrize("source", ["print(1, 2)", "raise SystemExit(3)"])
def test_the_experiment_marks_a_wrong_or_crashed_program_and_charts_only_the_others(
    program, monkeypatch, source
):
    program.write_text(source)
    charted = []
    monkeypatch.setattr(charts, "experiment", charted.append)
    app = opened("compare", GRAPH, section="Benchmarks", solvers="mine,ist-b", families="", mine="true")
    app = press(app, "Run")
    assert app.dataframe[1].value.Mine.tolist() == ["✗ not valid"] and "Not valid" in app.warning[0].value
    assert set(charted[-1].solver) == {"IST-B"}
