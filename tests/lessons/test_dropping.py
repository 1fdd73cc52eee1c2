import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests.graphs import strong_graphs
from tests.lessons.dropping_claims import CLAIMS, Drawn, Facts, checked, has_two_paths
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.graph import Digraph, generators
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.dropping.quality import closed_path
from twoec.lessons.dropping.runs import Runs
from twoec.lessons.page import lesson_deck
from twoec.lessons.replays.replay import replay
from twoec.solvers.base import Control
from twoec.solvers.paper import pruning
from twoec.solvers.solution import Settings
from twoec.stopping import Stopped, watching

DROPPING = LESSONS["dropping"]
SAMPLE = DROPPING.sample_graph


def steps_of(graph):
    return DROPPING.build(Studio(graph)).tracks[0].steps


def with_detours(steps):
    return [each for step in steps for each in (step, *(s for detour in step.detours for s in detour.steps))]


def check_lesson(graph):
    facts, steps = Facts(graph), with_detours(steps_of(graph))
    assert len({step.key for step in steps}) == len(steps)
    for step in steps:
        yield from checked(facts, step)
        for drawn in map(Drawn, step.panels):
            if drawn.panel.grouped_by == "block":
                assert set(map(frozenset, drawn.groups)) == {b for b in drawn.blocks(False) if len(b) > 1}
            # A test is shown in the very subgraph that its run had come to.
            if not step.key.startswith("auxiliary") and (taken_out := drawn.role("cut")):
                ((e, *_),) = taken_out
                is_by_paths = step.key in ("two-paths", "searches", "cut", "safe", "careful")
                kept = facts.by_paths if is_by_paths else facts.by_blocks
                assert drawn.numbers | {e} == facts.at_turn(kept, e)
                caption = plain(step.caption)
                assert ("edge goes" if e in kept else "edge stays") not in caption


def test_every_caption_says_what_is_true_of_its_graph():
    met = Counter()
    for graph, start in strong_graphs(70, max_n=11, max_m=32):
        met.update(check_lesson(replace(graph, start=graph.number(start))))
    for graph in (SAMPLE, *map(DROPPING.practice_graph, range(3))):
        met.update(check_lesson(graph))
    assert [pattern.pattern for pattern in CLAIMS if met[pattern] < 3] == []


@pytest.mark.parametrize("name", [name for name in twoec.SOLVERS if name.startswith(("test2", "hybrid"))])
def test_a_replay_says_what_is_true_of_each_test_and_passes_over_trivial_runs(name):
    met = Counter()
    for seed, graph in enumerate([SAMPLE, *(g for g, _ in strong_graphs(14, max_n=11, max_m=32))]):
        settings = Settings(seed, None, seed % 2 > 0)
        deck = replay(settings.run(graph, twoec.SOLVERS[name], Control()), settings)
        tests, facts = [s for s in deck.tracks[0].steps if s.chapter.startswith("Tests")], Facts(deck.graph)
        for before, step in zip([None, *tests], tests, strict=False):
            met.update(pattern.pattern[:8] for pattern in checked(facts, step))
            assert not (before and before.chapter == step.chapter and before.line == step.line == "trivial")
    assert met["Without "] > 10 and met["The same"] > 5


def test_a_replay_tells_apart_the_edges_that_condensing_makes_parallel():
    triangle = [(u, v) for u in "abc" for v in "abc" if u != v]
    graph, settings = (
        Digraph.from_edges([*triangle, *map(tuple, ("ad", "bd", "da"))]),
        Settings(certificate=False),
    )
    steps = replay(settings.run(graph, twoec.SOLVERS["hybrid-bc"], Control()), settings).tracks[0].steps
    drop, keep = (step for step in steps if step.chapter == "Tests in the condensed graph")
    assert plain(drop.title) == "Drop a → d"
    assert "b → d (here a → d) is a trivial edge" in plain(keep.caption)


def test_the_sample_has_every_case_and_no_term_comes_before_its_step():
    steps = steps_of(SAMPLE)
    assert not any(step.offers_sample for step in with_detours(steps))
    assert list(dict.fromkeys(step.chapter for step in steps)) == list(DROPPING.chapters)
    assert sum(len(plain(step.caption).split()) for step in steps) < 1400
    introduced = {
        "edge-disjoint": "backup", "block": "backup", "optimum": "plan", "tail": "two-paths", "cut": "cut",
        "Menger": "cut", "Test2ECB": "same-blocks", "minimal": "by-blocks", "Hybrid": "hybrid",
        "trivial": "trivial", "certificate": "certificate", "auxiliary": "auxiliary",
    }  # fmt: skip
    for term, key in introduced.items():
        assert next(step.key for step in steps if term in plain(step.title + step.caption)) == key


@pytest.mark.parametrize("seed", [None, *range(6)])
def test_the_sample_and_each_practice_graph_ask_about_four_edges_of_which_two_may_go(seed):
    graph = SAMPLE if seed is None else DROPPING.practice_graph(seed)
    facts, answers = Facts(graph), []
    questions = [each.question for step in steps_of(graph) for each in step.practice]
    for question in questions:
        rest = set(facts.tested) - {question.edge}
        by_paths = has_two_paths(facts.pairs(rest), *facts.edges[question.edge])
        answers.append((question.kind, by_paths if question.kind == "two paths" else facts.solves(rest)))
    assert sorted(answers) == [
        (kind, goes) for kind in ("same blocks", "two paths") for goes in (False, True)
    ]
    assert len({question.edge for question in questions}) == 4


@pytest.mark.parametrize("n", [3, 10, 200])
def test_the_closed_path_misleads_hybrid_at_any_size(n):
    ring = Digraph(range(n), closed_path(n))
    sizes = [
        twoec.solve(ring.subgraph(np.roll(np.arange(ring.m), shift)), "hybrid-b", certificate=False).size
        for shift in (0, -1)
    ]
    assert sizes == [2 * n - 2, n]


def test_with_only_the_first_tests_recorded_the_results_are_whole_and_a_lack_is_not_overstated(monkeypatch):
    whole = {step.key: plain(step.caption) for step in steps_of(SAMPLE)}
    monkeypatch.setattr(pruning, "MOST_RECORDED", 2)
    short = {step.key: plain(step.caption) for step in steps_of(SAMPLE)}
    assert all(short[key] == whole[key] for key in ("by-paths", "by-blocks", "hybrid", "certificate", "open"))
    assert "None of the first 2 tests" in short["split"]


@pytest.mark.parametrize("family", ["road", "nested"])
def test_a_large_graph_gets_small_pictures(family):
    data = json.loads(json.dumps(lesson_deck(generators.FAMILIES[family].make(6000, 1), "dropping")))
    assert max(len(picture["nodes"]) for picture in data["pictures"]) <= 120


def test_the_runs_can_be_cancelled():
    with watching(lambda: True), pytest.raises(Stopped):
        Runs(Studio(SAMPLE))


def test_the_library_writes_the_chosen_lesson_and_names_what_it_does_not_know():
    page = twoec.lesson(SAMPLE, lesson="Dropping edges", chapters=["hybrid"])
    assert page.chapters == ["Hybrid"] and "Kept, though nothing needs it" in page.html
    assert "Original against modified" not in page.html
    with pytest.raises(twoec.GraphError, match=r"no lesson 'pruning'.*ist-b, dropping"):
        twoec.lesson(SAMPLE, lesson="pruning")
    with pytest.raises(twoec.GraphError, match=r"no chapter 'dominators'.*Two paths"):
        twoec.lesson(SAMPLE, lesson="dropping", chapters=["Dominators"])
