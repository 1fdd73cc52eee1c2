"""Every practice question is marked on what its words ask, and has a right answer.

`PROMPTS` has a check for each wording. A check gets the vertices and edges that the prompt names, compares them
with the data that the browser marks by, and returns the right clicks, found from the definitions.
"""

import re
from collections import Counter
from dataclasses import replace

from tests import naive
from tests.graphs import graphs_of, narrow_ring, strong_graphs
from tests.lessons.ist_b.claims import E, Facts, V, spelled, vertices
from twoec.drawing.render.assets import PLAYER
from twoec.drawing.scenes.scene import numbers
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.lesson import ist_walkthrough

PROMPTS = {}


def prompt(pattern, kind):
    def register(check):
        PROMPTS[re.compile(pattern)] = kind, check
        return check

    return register


def chosen(selection):
    return set(numbers(selection).tolist())


def drawn_edges(panel):
    return list(zip(panel.picture.tail.tolist(), panel.picture.head.tolist(), strict=True))


def is_asked_on_g(facts, step):
    return drawn_edges(step.panels[0]) == facts.edges


@prompt("Click the edges that have no way round", "strong bridges")
def strong_bridges(facts, step):
    assert is_asked_on_g(facts, step) and not chosen(step.question.given)
    return facts.strong_bridges


@prompt("Click the edges not yet kept that no solution can do without", "strong bridges")
def missing_strong_bridges(facts, step):
    assert is_asked_on_g(facts, step)
    assert chosen(step.question.given) == chosen(step.panels[0].edges["blue"]) == facts.kept
    return set(facts.strong_bridges) - facts.kept


@prompt(f"Which vertices lie on every path from {V} to {V}", "dominators")
def dominators(facts, step, s, v):
    assert is_asked_on_g(facts, step) and s == facts.s
    assert (step.question.source, step.question.target) == (s, v)
    assert chosen(step.panels[0].vertices["focus"]) == {v}
    return facts.dominators[v] - {s, v}


@prompt(f"Click each edge of G that lies on every path from {V} to its head", "bridges")
def bridges(facts, step, s):
    assert is_asked_on_g(facts, step) and step.question.source == s == facts.s
    return facts.bridges


@prompt(f"This is G{V} with every edge turned round. Click its bridges, seen from {V}", "bridges")
def bridges_of_a_reverse(facts, step, root, r):
    assert step.question.source == r == root
    assert chosen(step.panels[0].vertices["start"]) == {r} == set(vertices(spelled(step.question.hint)))
    edges = drawn_edges(step.panels[0])
    assert set(edges) == set(naive.reverse(facts.auxiliary(r)))
    return naive.flow_bridges(edges, r)


@prompt("Click the roots in G", "marked")
def roots(facts, step):
    assert is_asked_on_g(facts, step) and step.question.source == facts.s
    assert chosen(step.panels[0].vertices["start"]) == {facts.s}
    return facts.marked


@prompt(rf"To study T\({V}\) alone, all that lies beyond the bridge {E} shrinks", "contracted")
def contracted(facts, step, r, e):
    tail, head = facts.edges[e]
    assert is_asked_on_g(facts, step) and e in facts.bridges and tail in facts.tree(r)
    assert (step.question.source, step.question.target) == (facts.s, head)
    assert vertices(spelled(step.question.hint)) == [head]
    return facts.below(head)


@prompt(f"dominator tree from {V} leaves some trees. Click their roots", "marked")
def roots_on_paper(facts, step, s):
    assert s == facts.s
    return roots(facts, step)


@prompt(rf"The edge from {V}\*? to {V}\*? in the second picture is a shortcut", "behind")
def behind_a_shortcut(facts, step, u, v):
    assert is_asked_on_g(facts, step) and (step.question.source, step.question.target) == (u, v)
    second = step.panels[1]
    by_row = dict(zip(second.picture.rows.tolist(), drawn_edges(second), strict=True))
    assert [by_row[row] for row in chosen(second.edges["highlight"])] == [(u, v)]
    image = facts.image(int(step.key.rpartition("-")[2]))
    assert second.picture.stands_for.tolist() == [image[w] for w in facts.all]
    return {e for e, (a, b) in enumerate(facts.edges) if (image[a], image[b]) == (u, v) != (a, b)}


@prompt(f"Click the other vertices of the block of {V}", "block")
def block(facts, step, v):
    assert is_asked_on_g(facts, step) and step.question.source == v
    assert chosen(step.panels[0].vertices["focus"]) == {v}
    return {w for w in facts.all if w != v and facts.together(facts.blocks, v, w)}


@prompt(f"{V} and {V} share a block of G, .* on every kept path from {V} to {V}", "weak")
def weak_edge(facts, step, a, b, u, v):
    assert is_asked_on_g(facts, step) and (step.question.source, step.question.target) == (u, v)
    assert {a, b} == {u, v} == chosen(step.panels[0].vertices["focus"]) and facts.together(facts.blocks, u, v)
    assert chosen(step.question.given) == facts.kept
    assert not facts.needs(u, v, None, facts.kept), "there is no kept path at all"
    return {e for e in facts.kept if facts.needs(u, v, e, facts.kept)}


@prompt(f"Grow a second tree from {V}", "second tree")
def second_tree(facts, step, s):
    first, second = chosen(step.question.given), chosen(step.question.example)
    assert is_asked_on_g(facts, step) and step.question.source == s == facts.s
    assert first == chosen(step.panels[0].edges["blue"]) == facts.kept
    assert len(first) == len(second) == facts.n - 1

    def path_to(v, tree):
        path = {e for e in tree if facts.needs(s, v, e, tree)}
        assert not facts.needs(s, v, None, tree)
        return path, {end for e in path for end in facts.edges[e]}

    for v in facts.all:
        (edges, stops), (other_edges, other_stops) = path_to(v, first), path_to(v, second)
        assert edges & other_edges <= facts.bridges and stops & other_stops <= facts.dominators[v]
    return second


def check_question(facts, step):
    words = spelled(step.caption)
    matches = [found for pattern in PROMPTS if (found := pattern.search(words))]
    assert len(matches) == 1, f"This prompt needs one check: {words}"
    kind, check = PROMPTS[matches[0].re]
    assert step.question.kind == kind, words
    assert check(facts, step, *map(int, matches[0].groups())), f"No click is right: {words} {facts.edges}"
    return matches[0].re


def test_every_question_is_marked_on_what_it_asks_and_has_a_right_answer():
    asked = Counter()
    for seed, (g, start) in enumerate([*strong_graphs(200, max_n=16), *graphs_of(narrow_ring, 30, [6, 8])]):
        g = replace(g, start=g.number(start))
        facts = Facts(g, g.start)
        for track in ist_walkthrough(Studio(g), seed % 2).tracks:
            facts.kept = set()
            for step in track.steps:
                for shown in (step, *(each for detour in step.detours for each in detour.steps)):
                    forms = [form for each in shown.practice for form in (each, each.on_paper) if form]
                    asked.update(check_question(facts, form) for form in forms)
                facts.kept |= set(step.added)
    assert [pattern.pattern for pattern in PROMPTS if asked[pattern] < 5] == []


def test_the_checks_cover_every_kind_that_the_browser_marks():
    table = (PLAYER / "lesson" / "marking.js").read_text("utf-8").partition("const KINDS = {")[2]
    kinds = re.findall(r'^  "?([\w ]+)"?: \{', table.partition("\n};")[0], re.MULTILINE)
    # tests/browser/test_claims.py has the questions on components.
    assert set(kinds) == {"condense", *(kind for kind, _ in PROMPTS.values())}
