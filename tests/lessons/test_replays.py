import json
import math
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests.graphs import PRACTICE_GRAPH, strong_graphs
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.words import plain
from twoec.graph import generators
from twoec.lessons.replays.replay import replay
from twoec.solvers.base import Control
from twoec.solvers.paper import pruning
from twoec.solvers.solution import Settings
from twoec.stopping import checkpoint


class StoppingAfter(Control):
    """Runs out of time once it has been asked so often, which stops a solver at a repeatable point."""

    def __init__(self, questions):
        super().__init__()
        self.questions = questions

    def seconds_left(self):
        self.questions -= 1
        return math.inf if self.questions >= 0 else 0


def checked_replay(solution, settings):
    deck = replay(solution, settings)
    steps = deck.tracks[0].steps
    kept = np.zeros(solution.graph.m, bool)
    for step in steps:
        if step.key == "start":
            kept[step.panels[1].edges["kept"]] = True
        kept[list(step.added)], kept[list(step.removed)] = True, False
        assert plain(step.caption)
    assert sorted(deck.graph.pairs(kept)) == sorted(solution.edges)
    assert len({step.key for step in steps}) == len(steps)
    return deck


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_a_replay_ends_at_the_solvers_result(name, monkeypatch):
    solver = twoec.SOLVERS[name]
    monkeypatch.setattr(pruning, "MOST_RECORDED", 25)
    for seed, (g, start) in enumerate(strong_graphs(40, max_n=14)):
        g, settings = replace(g, start=g.number(start)), Settings(seed, None, seed % 3 > 0, seed % 2 > 0)
        deck = checked_replay(settings.run(g, solver, Control()), settings)
        if seed % 8 == 0:
            assert json.dumps(deck_data(deck, place(g)))


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_the_replay_of_a_stopped_run_ends_where_that_run_did(name):
    solver, settings, differing = twoec.SOLVERS[name], Settings(3), 0
    graph = generators.with_edges("road", 70).largest_scc()
    finished = settings.run(graph, solver, Control())
    for questions in range(0, 200, 3):
        solution = settings.run(graph, solver, StoppingAfter(questions))
        if not solution.stopped_early:
            break
        differing += solution.edges != finished.edges
        steps = checked_replay(solution, settings).tracks[0].steps
        assert any("stopped early" in plain(step.caption) for step in steps)
        reached = {step.chapter: step.tally.value for step in steps if step.chapter.startswith("Tests")}
        assert list(reached.values()) == [made for made in solution.tests_made if made]
    # The others do not look at the clock on so small a graph, or have their result before they do.
    assert differing or solver.algorithm in ("ist", "ist-original", "zni", "lp")


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_the_replay_of_a_run_stopped_before_any_result_ends_at_the_whole_graph(name):
    def stopped(task, options):
        checkpoint()
        return solver.solve(task, options)

    solver = twoec.SOLVERS[name]
    solution = Settings().run(PRACTICE_GRAPH, replace(solver, solve=stopped), StoppingAfter(0))
    assert solution.size == PRACTICE_GRAPH.m
    checked_replay(replace(solution, solver=solver), Settings())


def test_the_replay_of_either_version_of_ist_b_cites_the_paper():
    modified, original = (
        replay(twoec.solve(PRACTICE_GRAPH, name), Settings()) for name in ("ist-b", "ist-b-original")
    )
    assert original.tracks[0].title == "Original"
    assert original.sources and (original.sources, original.title) == (modified.sources, modified.title)
