import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import strong_graphs
from tests.lessons.ist_b.claims import CLAIMS, Facts, checked, sentences
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.formats.own.samples import samples
from twoec.graph import generators
from twoec.lessons.ist_b.examples import interest, practice_graph, suggested_start
from twoec.lessons.ist_b.lesson import ist_walkthrough
from twoec.solvers.base import Stage

PHASE_OF = {stage: f"Phase {stage.name[6]}" for stage in Stage if stage.name.startswith("PHASE")}


def check_steps_against_solvers(g, start, every=False):
    deck = ist_walkthrough(Studio(replace(g, start=g.number(start))), every)
    for track, name in zip(deck.tracks, ["ist-b", "ist-b-original"], strict=True):
        stage = twoec.solve(g, name, start=start).stage
        added = [(edge, step.chapter) for step in track.steps for edge in step.added]
        assert sorted(added) == [(edge, PHASE_OF[stage[edge]]) for edge in np.flatnonzero(stage)]
        assert track.steps[-2].tally.value == len(added)
        assert len({step.key for step in track.steps}) == len(track.steps)
    return deck


def test_the_steps_add_exactly_the_solvers_edges_in_the_solvers_phases():
    for seed, (g, start) in enumerate(strong_graphs(300, max_n=24)):
        deck = check_steps_against_solvers(g, start, every=seed % 2)
        if seed < 60:
            data = json.loads(json.dumps(deck_data(deck, place(g))))
            for picture in data["pictures"]:
                ids = [node["id"] for node in picture["nodes"]]
                assert len(set(ids)) == len(ids)
                assert {edge[end] for edge in picture["edges"] for end in ("from", "to")} <= set(ids)


@pytest.mark.parametrize("family", generators.FAMILIES)
def test_a_large_graph_gets_a_short_walkthrough_with_small_pictures(family):
    g = generators.FAMILIES[family].make(6000, 1)
    deck = check_steps_against_solvers(g, g.vertices[0])
    assert len(deck.tracks[0].steps) < 120
    data = deck_data(deck, place(g, Studio(g).window))
    assert max(len(picture["nodes"]) for picture in data["pictures"]) <= 120


def test_captions_name_the_graphs_own_vertices():
    g = next(iter(samples().values())).graph
    captions = {step.key: plain(step.caption) for step in ist_walkthrough(Studio(g)).tracks[0].steps}
    assert captions["flow-bridges"].startswith("Every path from a to g uses j → g, so it is a bridge")


def test_the_first_sample_has_work_for_every_phase():
    g = next(iter(samples().values())).graph
    assert twoec.blocks(g) != twoec.components(g)
    assert {PHASE_OF.get(stage) for stage in twoec.solve(g, "ist-b").stage} == {None, *PHASE_OF.values()}


def test_the_teaching_family_has_the_stated_optimum_and_minimal_solution():
    g = generators.ring_and_detour(8, 0)
    assert naive.optimum(g.vertices, g.edges, "B") == 2 * g.n - 4
    one_way, solves = g.edges[:-4], naive.checker(g.vertices, g.edges, "B")
    assert len(one_way) == 3 * g.n - 9
    assert solves(one_way)
    assert not any(solves(naive.without(one_way, i)) for i in range(len(one_way)))


def test_each_drawn_edge_is_its_origin_after_the_contraction_and_turned_only_in_a_reverse():
    turned = shortcuts = 0
    for g, start in strong_graphs(120, max_n=16):
        for step in ist_walkthrough(Studio(replace(g, start=g.number(start)))).tracks[0].steps:
            for panel in (panel for panel in step.panels if panel.picture.layout != "tree"):
                picture, title = panel.picture, plain(panel.title)
                image = np.arange(g.n) if picture.stands_for is None else picture.stands_for
                real = np.array([g.arcs.tail[picture.origin], g.arcs.head[picture.origin]])
                drawn = np.array([picture.tail, picture.head])
                if any(part.kind == "sup" for part in panel.title):
                    drawn, turned = drawn[::-1], turned + 1
                assert (drawn == image[real]).all(), title
                assert (picture.shortcut == (drawn != real).any(axis=0)).all()
                shortcuts += picture.shortcut.sum()
    assert min(turned, shortcuts) > 100


def test_every_caption_says_what_is_true_of_its_graph():
    met = Counter()
    for seed, (g, start) in enumerate(strong_graphs(500, max_n=22)):
        g = replace(g, start=g.number(start))
        deck, facts = ist_walkthrough(Studio(g)), Facts(g, g.start)
        facts.sizes = {
            name: twoec.solve(g, name).size for name in ("ist-b", "ist-b-original", "zni-c", "ist-bc")
        }
        facts.stage = twoec.solve(g, ("ist-b", "ist-b-original")[seed % 3 == 0]).stage.tolist()
        for step in deck.tracks[seed % 3 == 0].steps:
            for facts.step in (step, *(each for detour in step.detours for each in detour.steps)):
                met.update(checked(facts, sentence) for sentence in sentences(facts.step))
            facts.kept |= set(step.added)
    assert [pattern.pattern for pattern in CLAIMS if met[pattern] < 3] == []


def test_the_main_path_of_the_first_sample_is_short_and_has_an_example_for_every_reason():
    steps = ist_walkthrough(Studio(next(iter(samples().values())).graph)).tracks[0].steps
    asides = [each for step in steps for detour in step.detours for each in detour.steps]
    assert len(steps) <= 26
    assert {"without-2", "without-3", "why-two-levels", "reverse"} <= {step.key for step in asides}
    assert not any(step.offers_sample for step in asides)


def test_the_suggested_start_shows_more_than_a_dull_one():
    sample = next(iter(samples().values())).graph
    dull = replace(sample, start=sample.number("l"))
    assert interest(sample.arcs, suggested_start(dull)) > interest(sample.arcs, dull.start)
    assert suggested_start(sample) == sample.start


def test_a_seed_gives_one_practice_graph_and_it_has_a_block():
    graphs = [practice_graph(seed) for seed in range(8)]
    assert practice_graph(3).edges == graphs[3].edges
    assert len({tuple(graph.edges) for graph in graphs}) == 8
    assert all(len(twoec.blocks(graph)[0]) > 1 and twoec.strong_bridges(graph) for graph in graphs)
