"""What holds for all the lessons: citations, terms that are explained in time, and legends that fit their pictures."""

import re
from collections import Counter
from dataclasses import replace

import pytest

import twoec
from tests import naive
from tests.graphs import strong_graphs
from tests.lessons.dropping_claims import Drawn
from twoec.drawing.render.palette import EDGE_STYLES
from twoec.drawing.scenes.glossary import PAPER
from twoec.drawing.scenes.words import plain
from twoec.formats.own.samples import samples
from twoec.lessons.catalogue import LESSONS, steps_on
from twoec.lessons.ist_b.examples import four_times
from twoec.lessons.page import SAMPLE, other_deck


def asides(step):
    return [each for detour in step.detours for each in detour.steps]


@pytest.mark.parametrize("name", LESSONS)
def test_every_step_cites_the_paper_and_the_first_names_it_in_full(name):
    for track in other_deck(SAMPLE, name)["tracks"]:
        steps = track["steps"]
        detours = [each for step in steps for detour in step.get("detours", ()) for each in detour["steps"]]
        for step in steps + detours:
            text, _, term, *_ = step["caption"][-1]
            opening = re.escape(PAPER) if step is steps[0] else "The paper"
            assert term == "the paper", step["key"]
            assert re.match(rf"\({opening}, (Sections?|Lemma|Theorem|Corollary) \d", text), step["key"]


EXPLANATIONS = {
    "strongly connected": "reach every other",
    "strongly connected component": "still reach each other",
    "strong bridge": "no way round|every path from|no other path can replace",
    "edge-disjoint": "share no edge",
    r"\bblock\b": "largest set",
    r"\b(tail|head)\b": "leads from its tail to its head",
    "NP-hard": "no fast way",
    "flow graph": "with a start",
    "dominator tree": "hangs each vertex",
    "semidominator": "earliest place",
    "depth-first": "as deep as it can",
    "starred": "named after its head and starred|shrinks to one starred vertex",
    "shortcut": "becomes a shortcut|redrawn",
    "spanning tree": "one path from",
    "certificate": "edges that we keep are|a solution with",
    "optimum": "fewest|smallest",
    "minimal": "no single edge",
    r"O\(": "at most a constant times",
    "linear (program|time)": "fractions of edges",
    "matching": "no two leave the same vertex",
    "polynomial time": "fixed power",
    "exchange": "for fewer others",
    "two-way pair": "cycle of two edges",
    "approximation ratio": "that factor",
    "Menger": "theorem says",
    "n′": "hold n′ =|n′ that share a block",
}


def test_no_lesson_uses_a_term_before_it_explains_it():
    """A reader may skip any detour, so what a detour explains counts only within it."""
    used = set()

    def read(steps, known):
        for step in steps:
            caption = plain(step.caption)
            for term, explanation in EXPLANATIONS.items():
                if term not in known and re.search(term, f"{plain(step.title)} {caption}"):
                    assert re.search(explanation, caption, re.IGNORECASE), (term, step.key, caption)
                    known.add(term)
            for detour in step.detours:
                read(detour.steps, set(known))
        used.update(known)

    for name, lesson in LESSONS.items():
        read(steps_on(lesson.sample_graph, name), set())
    assert used == set(EXPLANATIONS)


def has_no_way_round(drawn, edge):
    rest = naive.without(drawn.pairs, drawn.there.index(edge))
    return edge[2] not in naive.reachable(rest, edge[1])


def parts_the_pair(drawn, edge):
    u, v = drawn.panel.vertices["focus"]
    return v not in naive.reachable(naive.without(drawn.pairs, drawn.there.index(edge)), u)


def leaves_the_group(drawn, edge):
    return edge[0] in drawn.leaving()


LEGENDS = {
    "strong bridge": has_no_way_round,
    "has no way round in the certificate": has_no_way_round,
    "on the ways out": has_no_way_round,
    "only on the ways back": has_no_way_round,
    "on every path": parts_the_pair,
    "the weak edge": parts_the_pair,
    "the only edge that leaves S": lambda drawn, edge: drawn.leaving() == [edge[0]],
    "kept, and leaves U": leaves_the_group,
    "in a two-way pair": lambda drawn, edge: (edge[2], edge[1]) in drawn.pairs,
    "inside the block": lambda drawn, edge: any(set(edge[1:]) <= group for group in drawn.groups),
}


def test_every_legend_that_makes_a_claim_is_true_of_its_picture():
    graphs = [replace(g, start=g.number(start)) for g, start in strong_graphs(40, max_n=12)]
    graphs += [samples()["Road-like grid"].graph, *(lesson.sample_graph for lesson in LESSONS.values())]
    met = Counter()
    for graph, name in ((graph, name) for graph in graphs for name in LESSONS):
        for step in (each for main in steps_on(graph, name) for each in (main, *asides(main))):
            for drawn in (Drawn(panel) for panel in step.panels if panel.picture.layout != "tree"):
                for role, edge in drawn.edges:
                    if (text := step.legend.get(role, EDGE_STYLES[role].legend)) in LEGENDS:
                        assert LEGENDS[text](drawn, edge), (name, step.key, text, edge, graph.edges)
                        met[text] += 1
    assert [text for text in LEGENDS if met[text] < 3] == []


def test_blocks_and_components_side_by_side_share_no_tag_and_no_colour():
    deck = other_deck(SAMPLE, "components")
    (step,) = (step for step in deck["tracks"][0]["steps"] if step["key"] == "classes")
    blocks, components = (deck["panels"][i]["groups"] for i in step["panels"])
    for look in (lambda group: group["colour"], lambda group: tuple(group["tag"])):
        assert blocks and components and not set(map(look, blocks)) & set(map(look, components))


@pytest.mark.parametrize("n", [8, 20, 300])
def test_ist_b_comes_as_near_four_times_the_optimum_as_one_likes(n):
    g = twoec.Digraph(range(n), four_times(n))
    assert twoec.verify(g, [(v, (v + 1) % n) for v in range(n)]).ok
    assert [twoec.solve(g, name).size for name in ("ist-b", "ist-b-original", "ist-bc")] == [4 * n - 12] * 3
    assert twoec.solve(g, "test2edp-b").size == 3 * n - 8


def test_the_lesson_shows_each_tree_buying_its_edges_on_the_sample_of_that_family():
    g = samples()["Nearly four times the optimum"].graph
    assert all((ours == its).all() for ours, its in zip(g.arcs[1:], four_times(g.n)[1:], strict=True))
    bought = [(step.chapter, len(step.added)) for step in steps_on(g, "ist-b") if step.added]
    assert bought == [("Phase 1", 19), ("Phase 1", 18), ("Phase 2", 16), ("Phase 2", 15)]


def test_the_reconstruction_has_the_counts_of_the_papers_last_example():
    g = samples()["The paper's last example (a reconstruction)"].graph
    sizes = [twoec.solve(g, name).size for name in ("exact-b", "hybrid-b")]
    assert [g.m, *sizes] == [6 * g.n - 21, 2 * g.n - 4, 3 * g.n - 9]
    assert twoec.blocks(g)[0] == twoec.components(g)[0] and len(twoec.blocks(g)[0]) == g.n - 4
