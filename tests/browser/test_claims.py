"""The browser's marking of the questions on dropping edges and on components, against the slow references."""

import json
import random
from collections import Counter

import numpy as np
import pytest

from tests import naive
from tests.browser.modules import load_modules
from tests.browser.test_marking import stops
from tests.graphs import strong_graphs
from tests.lessons.asking import questions
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import Placement
from twoec.drawing.scenes.scene import Deck, Track
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.components.condensing import ask_to_condense
from twoec.lessons.components.problem import ask_for_components
from twoec.lessons.dropping.practice import ask_by_blocks, ask_by_paths
from twoec.lessons.page import other_deck

# Each try is a learner who starts afresh, clicks, and then presses a button or not.
TRY_ALL = """(text) => {
    const { deck, tries } = JSON.parse(text), { attemptFor } = modules;
    const fresh = (i) => attemptFor(deck.tracks[0].steps[i], deck.tracks[0].steps[i].question, deck);
    return JSON.stringify(tries.map(({ step, vertices = [], rows = [], claim }) => {
        const attempt = fresh(step);
        for (const vertex of vertices) attempt.click({ vertex }, true);
        for (const row of rows) attempt.click({ row }, true);
        if (claim) attempt.handIn(claim);
        const { latest } = attempt.work;
        return { ...latest, words: 0, chosen: attempt.chosen, key: attempt.answers ?? attempt.answer };
    }));
}"""
# For each question: whether following its key finishes it with no slip, and whether any answer is refuted.
ANSWER_ALL = """(text) => {
    const deck = JSON.parse(text), { attemptFor } = modules;
    return deck.tracks[0].steps.flatMap((step) => step.practice ?? []).map((step) => {
        const fresh = () => attemptFor(step, step.question, deck), good = fresh(), { ids, tail } = good.task.picture;
        const clickAll = (attempt, kind, choices) => choices.forEach((each) => attempt.click({ [kind]: each }, true));
        if (!good.claims.length) {
            const kind = good.onEdges ? "row" : "vertex";
            clickAll(good, kind, good.answer);
            const isRefuted = (good.onEdges ? [...tail.keys()] : ids).some((choice) => {
                const bad = fresh();
                clickAll(bad, kind, [...(good.isTree ? good.answer.slice(0, -1) : []), choice]);
                return bad.work.slips;
            });
            return [step.key, good.isClean, isRefuted];
        }
        const bad = fresh(), mayGo = !good.answers[0].sets;
        for (const { sets = [], paths = [] } of good.answers) {
            clickAll(good, "vertex", sets.flat());
            clickAll(good, "row", paths.flat());
            good.handIn(good.claims.at(mayGo ? 0 : -1));
        }
        clickAll(bad, "vertex", step.question.edge < 0 ? ids : [ids[tail[step.question.edge]]]);
        clickAll(bad, "row", [...tail.keys()]);
        bad.handIn(bad.claims.at(mayGo ? -1 : 0));
        return [step.key, good.isClean, bad.work.slips === 1];
    });
}"""
GRAPHS = 60


@pytest.fixture(scope="module")
def page(usual_context):
    with usual_context.new_page() as page:
        load_modules(page, "lesson/answering.js")
        yield page


@pytest.fixture
def marked(page):
    def mark(graph, steps, tries):
        placement = Placement(np.arange(graph.n), np.zeros((graph.n, 2)), np.ones(graph.n, bool))
        deck = deck_data(Deck(graph, [Track("", steps)]), placement)
        return zip(
            tries, json.loads(page.evaluate(TRY_ALL, json.dumps({"deck": deck, "tries": tries}))), strict=True
        )

    return mark


def numbered_edges(graph):
    return list(zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True))


def has_two_paths(edges, x, y):
    return all(y in naive.reachable(naive.without(edges, e), x) for e in range(len(edges))) and bool(edges)


class EdgeTest:
    """The definitions for one edge of a graph that may have lost another already."""

    def __init__(self, graph, e, present, keeps_blocks):
        self.edges, self.all, self.keeps_blocks = numbered_edges(graph), range(graph.n), keeps_blocks
        self.x, self.y = self.edges[e]
        self.left = [row for row in np.flatnonzero(present).tolist() if row != e]
        before = self.of([e, *self.left])
        self.blocks = naive.blocks(self.all, before)
        self.may_go = (
            naive.checker(self.all, before, "B")(self.of(self.left))
            if keeps_blocks
            else has_two_paths(self.of(self.left), self.x, self.y)
        )

    def of(self, rows):
        return [self.edges[row] for row in rows]

    def is_cut(self, side):
        leaving = sum(u in side and v not in side for u, v in self.of(self.left))
        parts_a_block = any(block & side and block - side for block in self.blocks)
        is_thin = leaving == 0 or (leaving == 1 and (parts_a_block or not self.keeps_blocks))
        return self.x in side and self.y not in side and is_thin

    def are_ways_round(self, paths):
        rows = [row for path in paths for row in path]
        ends = {(route[0], route[-1]) for route in (stops(self.edges, path) for path in paths)}
        is_enough = len(paths) == 2 or self.keeps_blocks
        return is_enough and ends == {(self.x, self.y)} and len(set(rows) & set(self.left)) == len(rows)

    def is_settled_by(self, mark):
        return self.are_ways_round(mark["paths"]) if self.may_go else self.is_cut(set(mark["sets"][0]))


@pytest.mark.parametrize("ask", [ask_by_paths, ask_by_blocks])
def test_any_two_paths_or_any_thin_cut_is_right_and_a_false_verdict_is_refuted(marked, ask):
    seen, rng, keeps_blocks = Counter(), random.Random(0), ask is ask_by_blocks
    for graph, _ in strong_graphs(GRAPHS, max_n=8):
        present = np.ones(graph.m, bool)
        asked = np.flatnonzero(present & (graph.arcs.tail != graph.arcs.head)).tolist()[:6]
        tests, tries = [EdgeTest(graph, e, present, keeps_blocks) for e in asked], []
        for step, test in enumerate(tests):
            for _ in range(5):
                rows = [row for row in test.left if rng.random() < 0.8]
                tries.append({"step": step, "claim": "It may go", "rows": rows})
                side = rng.sample(test.all, rng.randrange(1, graph.n))
                tries.append({"step": step, "claim": "It must stay", "vertices": side})
        if not tries:
            continue
        for tried, mark in marked(graph, [questions(graph, ask, e)[0] for e in asked], tries):
            test, claims_go = tests[tried["step"]], tried["claim"] == "It may go"
            if claims_go:
                is_whole = keeps_blocks or bool(tried["rows"])
                is_right = test.may_go and (
                    keeps_blocks or has_two_paths(test.of(tried["rows"]), test.x, test.y)
                )
            else:
                side = set(tried["vertices"])
                is_whole = (test.x in side) != (test.y in side)
                is_right = test.is_cut(side) or test.is_cut(set(test.all) - side)
            assert mark["verdict"] == ("right" if is_right else "wrong" if is_whole else "neither")
            assert len(mark["chosen"]) == is_right and test.is_settled_by(mark["key"][0])
            assert not (is_right or (is_whole and claims_go != test.may_go)) or test.is_settled_by(mark)
            seen[claims_go, test.may_go, mark["verdict"]] += 1
            seen["only by the blocks"] += test.may_go and not has_two_paths(
                test.of(test.left), test.x, test.y
            )
    cases = [(True, True, "right"), (True, False, "wrong"), (False, True, "wrong"), (False, False, "right")]
    cases += [(False, False, "wrong"), "only by the blocks" if keeps_blocks else (True, True, "wrong")]
    assert [case for case in cases if seen[case] < 10] == []


def test_a_component_is_right_and_any_other_set_is_refuted(marked):
    seen, rng = Counter(), random.Random(0)
    for graph, _ in strong_graphs(5 * GRAPHS, max_n=10):
        if not (steps := questions(graph, ask_for_components)):
            continue
        edges, everything = numbered_edges(graph), range(graph.n)
        components = {each for each in naive.components(everything, edges) if len(each) > 1}
        sets = [
            *components,
            *naive.blocks(everything, edges),
            *(each ^ {v} for each in components for v in everything),
        ]
        tries = [
            {"step": 0, "claim": "This is a component", "vertices": rng.sample(sorted(each), len(each))}
            for each in sets
            if len(each) > 1
        ]
        for tried, mark in marked(graph, steps, tries):
            mine = frozenset(tried["vertices"])
            assert {frozenset(answer["sets"][0]) for answer in mark["key"]} == components
            assert mark["verdict"] == ("right" if mine in components else "wrong")
            if mine in components:
                seen["right"] += 1
            elif "leaving" in mark:
                inside = [
                    edge for e, edge in enumerate(edges) if set(edge) <= mine and e not in mark["leaving"]
                ]
                assert len(mark["leaving"]) < 2 and len(naive.strong_components(mine, inside)) > 1
                seen["falls apart"] += 1
            else:
                assert mine < frozenset(mark["sets"][0]) in components
                seen["too small"] += 1
    assert len(seen) == 3 and min(seen.values()) >= 10


def test_condensing_loses_the_loops_and_any_of_the_spare_parallel_edges(marked):
    seen = Counter()
    for graph, _ in strong_graphs(5 * GRAPHS, max_n=10):
        if not (steps := questions(graph, ask_to_condense)):
            continue
        edges = numbered_edges(graph)
        home = {v: each for each in naive.components(range(graph.n), edges) for v in each}
        ends = [(home[u], home[v]) for u, v in edges]
        between = [e for e in range(graph.m) if ends[e][0] != ends[e][1]]
        pairs = [[e, f] for e in between for f in between if e != f and ends[e] == ends[f]]
        tries = [{"step": 0, "rows": rows} for rows in [*([e] for e in range(graph.m)), *pairs]]
        for tried, mark in marked(graph, steps, tries):
            rows = tried["rows"]
            may_go = rows if rows[0] not in between else rows[: max(0, ends.count(ends[rows[0]]) - 2)]
            assert mark["chosen"] == may_go
            if may_go != rows and mark["verdict"] != "right":
                assert mark["verdict"] == "wrong" and tuple(map(frozenset, mark["sets"])) == ends[rows[0]]
            seen[rows[0] in between, len(may_go) == len(rows)] += 1
        left = Counter(pair for e, pair in enumerate(ends) if e not in mark["key"])
        assert left == {ends[e]: min(2, ends.count(ends[e])) for e in between}
    assert len(seen) == 3 and min(seen.values()) >= 5


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_question_of_a_lesson_accepts_its_key_and_refutes_a_wrong_answer(page, lesson):
    for name in ("sample", "1", "2", "3"):
        outcomes = page.evaluate(ANSWER_ALL, json.dumps(other_deck(name, lesson)))
        assert len(outcomes) > 1 and [each for each in outcomes if not all(each)] == []
