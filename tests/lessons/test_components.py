import json
import random
import re
from collections import Counter
from dataclasses import replace

import pytest

import twoec
from tests.graphs import lettered, strong_graphs
from tests.lessons.component_claims import CLAIMS, Facts, checked, sentences
from twoec.checking import recorded
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import numbers
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.graph import generators
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.components import run
from twoec.lessons.replays import pipeline
from twoec.lessons.replays.replay import replay
from twoec.solvers.solution import Settings

LESSON = LESSONS["components"]


@pytest.fixture(autouse=True)
def time_to_finish(monkeypatch):
    monkeypatch.setattr(run, "SECONDS", 600)


def steps_on(graph):
    return {step.key: step for step in LESSON.build(Studio(graph)).tracks[0].steps}


def with_detours(step):
    return [step, *(each for detour in step.detours for each in detour.steps)]


def clusters(rng):
    """Rings that hang from one another, some of them two-way, and a few edges doubled: many cycles to contract."""
    edges, n = [], 1
    for _ in range(rng.randint(3, 6)):
        ring = [rng.randrange(max(0, n - 3), n), *range(n, n := n + rng.randint(1, 3))]
        forwards = list(zip(ring, ring[1:] + ring[:1], strict=True))
        is_two_way = rng.random() < 0.4
        edges += forwards + [(v, u) for u, v in forwards if is_two_way]
    return twoec.Digraph.from_edges(edges + rng.choices(edges, k=3))


def graphs(count):
    yield lettered("ab ba bc cb ca ac")
    for seed, (graph, start) in enumerate(strong_graphs(count, max_n=14)):
        yield replace(graph, start=graph.number(start))
        if seed % 3 == 0:
            yield clusters(random.Random(seed))
        if seed % 8 == 0:
            yield LESSON.practice_graph(seed)


def claims_met(graph):
    facts = Facts(graph)
    for step in steps_on(graph).values():
        if step.key == "between":  # IST-BC takes over from ZNI-C, and keeps only its trees.
            facts.kept &= facts.inner
        assert not facts.kept & set(step.added)
        facts.kept |= set(step.added)
        for facts.step in with_detours(step):
            yield from (checked(facts, sentence) for sentence in sentences(facts.step))


def test_every_caption_says_what_is_true_of_its_graph():
    met, with_copies = Counter(), 0
    for graph in graphs(110):
        met.update(claims_met(graph))
        with_copies += len(set(graph.edges)) < graph.m
    assert [pattern.pattern for pattern in CLAIMS if not met[pattern]] == []
    assert with_copies > 30


def test_each_step_of_the_search_goes_on_from_the_last_and_loses_no_edge_of_a_component():
    lengths = set()
    for graph in graphs(40):
        facts = Facts(graph)
        left = {e for e, (u, v) in enumerate(facts.edges) if u != v}
        inner = left & facts.inner
        search = [step for step in steps_on(graph).values() if re.match(r"(aside|cut)-\d", step.key)]
        for facts.step in search:
            assert facts.shown(0, "plain") == left
            left -= facts.shown(
                0, *(role for role in ("cut", "bridge") if role in facts.step.panels[0].edges)
            )
            assert facts.shown(1, "plain") == left >= inner
        assert left == inner or len(search) == 4
        lengths.add(len(search))
    assert lengths >= {0, 1, 2, 3}


def test_the_sample_has_every_case_and_a_graph_without_them_offers_it():
    steps = steps_on(LESSON.sample_graph)
    assert not any(each.offers_sample for step in steps.values() for each in with_detours(step))
    assert {"aside-1", "cut-1", "aside-2", "cycle-1"} <= steps.keys()
    assert [each.question.kind for step in steps.values() for each in step.practice] == [
        "components",
        "condense",
    ]
    assert tuple(dict.fromkeys(step.chapter for step in steps.values())) == LESSON.chapters
    assert sum(len(plain(step.caption).split()) for step in steps.values()) < 1700
    ring = steps_on(twoec.Digraph.from_edges([(0, 1), (1, 2), (2, 0)]))
    assert {key for key, step in ring.items() if step.offers_sample} == {
        "backup", "outside", "found", "out", "condensed", "expanding", "two-way", "lost",
        "dropping",
    }  # fmt: skip


def test_no_term_is_used_before_the_step_that_explains_it():
    steps = list(steps_on(LESSON.sample_graph).values())
    for term in (
        "block",
        "component",
        "edge-disjoint",
        "strong bridge",
        "condensed graph",
        "approximation ratio",
    ):
        first = next(step for step in steps if term in plain(step.caption))
        assert any(part.about == term for part in first.caption), term


def test_a_search_that_runs_out_of_time_claims_no_optimum(monkeypatch):
    graph = LESSON.sample_graph
    optimum = twoec.solve(graph, "exact-bc").size
    monkeypatch.setattr(run, "SECONDS", 0)
    steps = steps_on(graph)
    caption, panel = plain(steps["optimum"].caption), steps["optimum"].panels[1]
    low, high = re.search(r"2EC-B-C it shows only that the optimum is from (\d+) to (\d+)", caption).groups()
    assert int(low) < optimum < int(high) == len(numbers(panel.edges["kept"]))
    assert plain(panel.title).startswith("The best found")
    assert caption.endswith("LP-C and Hybrid-BC had too little time to finish.")
    assert "minimal" not in plain(steps["dropping"].caption)
    assert "too little time" in plain(steps["three-halves"].caption)
    assert steps["experiment"].table.rows[1][3:] == ["–", "–"]


def test_the_experiment_sets_this_graph_beside_the_papers_figures_and_ours():
    graph = LESSON.sample_graph
    step = steps_on(graph)["experiment"]
    rows = {name: cells for name, *cells in step.table.rows[1:]}
    names = ("zni-c", "ist-bc", "hybrid-bc", "exact-bc")
    assert rows.pop("This graph") == [f"{twoec.solve(graph, name).quality:.2f}" for name in names]
    ours = [recorded.ours().results["rome99", name]["quality"] for name in names]
    assert rows["rome99"] == [
        f"1.36 / {ours[0]:.2f}", f"1.37 / {ours[1]:.2f}", f"1.19 / {ours[2]:.2f}", f"{ours[3]:.2f}"
    ]  # fmt: skip
    worst = max(cell.split()[0] for cells in rows.values() for cell in cells[:3])
    assert f"its worst figure is {worst}," in plain(step.caption)
    assert all(cells[3] == "–" or float(cells[3]) > 1 for cells in rows.values())
    assert [name for name in rows if "*" in name] == ["USA-road-NY *"]


def test_a_replay_that_goes_on_to_the_tests_keeps_the_lessons_lines_of_pseudocode():
    solution = twoec.solve(LESSON.sample_graph, "hybrid-bc")
    deck = replay(solution, Settings())
    assert pipeline.PSEUDOCODE.items() < deck.pseudocode.items()
    assert [step.line for step in deck.tracks[0].steps[:6]] == [
        "find",
        "out",
        "in",
        "condense",
        "ist",
        "expand",
    ]


def test_practice_graphs_differ_but_ask_the_same_questions():
    found = [LESSON.practice_graph(seed) for seed in range(1, 6)]
    assert len({tuple(graph.edges) for graph in found}) == len(found)
    for graph in found:
        assert [len(each) for each in twoec.components(graph)[:3]] == [4, 3, 1]
        assert sum(len(step.practice) for step in steps_on(graph).values()) == 2


@pytest.mark.parametrize("family", generators.FAMILIES)
def test_a_large_graph_gets_a_short_lesson_with_small_pictures(family, monkeypatch):
    monkeypatch.setattr(run, "SECONDS", 0)
    graph = generators.FAMILIES[family].make(6000, 1)
    studio = Studio(graph)
    data = json.loads(json.dumps(deck_data(LESSON.build(studio), place(graph, studio.window))))
    assert len(data["tracks"][0]["steps"]) < 35
    assert max(len(picture["nodes"]) for picture in data["pictures"]) <= 130
