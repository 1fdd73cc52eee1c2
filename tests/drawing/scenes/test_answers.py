import random
from functools import partial

import numpy as np
import pytest

import twoec
from tests.graphs import PRACTICE_GRAPH, strong_graphs
from twoec.app.walkthrough.game import Challenge, find_hint
from twoec.app.walkthrough.game_pictures import challenge_step
from twoec.checking.witnesses import graphs, subgraphs
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import still
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.graph import generators
from twoec.problems.registry import find_problem
from twoec.solvers.task import Task

PROBLEMS = ("B", "C", "BC", "F", "V", "K", "VC", "VBC")


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        (("1", "3"), "It has only 3 → 1"),
        (("1", "9"), "no vertex 9"),
        (("1", "2"), "more often"),
        ((1, 2), "labels are strings"),
    ],
)
def test_a_foreign_edge_is_named(extra, words):
    graph = twoec.Digraph.from_edges([("1", "2"), ("2", "3"), ("3", "1")])
    verdict = twoec.verify(graph, [*graph.edges, extra])
    assert not verdict.ok and words in verdict.reason
    assert plain(subgraphs.invalid_step(Studio(graph), verdict).caption) == verdict.reason


def test_a_hint_counts_once_and_a_refusal_does_not_replace_the_win():
    graph = PRACTICE_GRAPH
    studio, best = Studio(graph), twoec.solve(graph, "exact-b")
    game = Challenge(graph, best.task)
    for _ in range(3):
        game.give(find_hint(game.kept, best))
    for edge in np.flatnonzero(~best.kept):
        game.toggle(edge, best.size)
    game.toggle(int(best.kept.argmax()), best.size)
    step = challenge_step(studio, game, best)
    assert plain(step.title) == f"You reached the optimum: {best.size} edges"
    assert "1 hint, and 0 removals refused" in plain(step.caption)
    assert "is needed" in plain(step.caption)


def test_every_question_can_be_drawn_on_small_and_large_graphs():
    rng = random.Random(0)
    for graph in [
        *(graph for graph, _ in strong_graphs(40)),
        generators.with_edges("road", 9000).largest_scc(),
    ]:
        studio, problem = Studio(graph), rng.choice(PROBLEMS)
        solution = twoec.solve(graph, f"match-{problem}")
        game = Challenge(graph, Task.of(studio.structure, find_problem(problem)))
        steps = [
            ask(studio, rng.sample(range(graph.n), min(k, graph.n)))
            for ask in (graphs.pair_step, graphs.vertex_pair_step, partial(graphs.k_pair_step, k=3))
            for k in (0, 1, 2, 2, 2)
        ]
        for edge in (None, *rng.sample(range(graph.m), min(4, graph.m))):
            steps += [graphs.failure_step(studio, edge), subgraphs.why_step(studio, solution, edge)]
            if edge is not None:
                game.toggle(edge)
            steps.append(challenge_step(studio, game, solution))
        if solution.size:
            steps.append(
                subgraphs.invalid_step(
                    studio, twoec.verify(graph, solution.edges[: solution.size // 2], problem)
                )
            )
        placement = place(graph, studio.window)
        for step in steps:
            deck = deck_data(still(graph, step), placement)
            data = deck["tracks"][0]["steps"][0]
            assert data["title"] and data["caption"]
            for panel, index in zip(step.panels, data["panels"], strict=True):
                drawn = deck["panels"][index]
                assert set(drawn["vertices"].get("focus", ())) == set(panel.vertices.get("focus", ()))
