"""The browser's marking of every possible click, and its counterexamples, against the slow references."""

import json
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tests import naive
from tests.browser.modules import load_modules
from tests.graphs import graphs_of, narrow_ring, strong_graphs
from tests.lessons.ist_b.claims import Facts
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import Placement
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.lesson import ist_walkthrough

# A second tree is grown by the last edge that fits, where the solver's takes others.
MARK_EVERYTHING = """(text) => {
    const deck = JSON.parse(text), { prepare, mark, isOnEdges } = modules;
    return deck.tracks[0].steps.flatMap((step) => step.practice ?? []).map(({ question, panels, key }) => {
        const [picture, other] = panels.map((i) => prepare(deck.pictures[deck.panels[i].picture]));
        const task = { question, picture, other, chosen: [] }, marks = [];
        for (let last = 0; last !== undefined; ) {
            const round = (isOnEdges(question) ? [...picture.tail.keys()] : picture.ids)
                .filter((choice) => !task.chosen.includes(choice))
                .map((choice) => ({ ...mark(choice, task), words: 0, choice, chosen: [...task.chosen] }));
            marks.push(...round);
            const fitting = round.findLast((each) => each.verdict === "right");
            last = question.kind === "second tree" ? fitting?.choice : undefined;
            task.chosen.push(last);
        }
        const edges = picture.tail.map((u, e) => [picture.ids[u], picture.ids[picture.head[e]]]);
        return JSON.stringify({ ...question, key, edges, marks });
    });
}"""


def stops(edges, path):
    assert all(edges[a][1] == edges[b][0] for a, b in pairwise(path))
    return [edges[path[0]][0], *(edges[e][1] for e in path)]


def way_in(edges, tree, v):
    entering, path = {edges[e][1]: e for e in tree}, []
    while v in entering:
        path.insert(0, entering[v])
        v = edges[path[0]][0]
    return path


def fits(facts, question, e, chosen):
    edges, s = facts.edges, facts.s
    (u, v), reached = edges[e], {s} | {edges[e][1] for e in chosen}
    if u not in reached:
        return None
    if v in reached:
        return False
    mine, theirs = [*way_in(edges, chosen, u), e], way_in(edges, question["given"], v)
    shared = set(stops(edges, mine)) & set(stops(edges, theirs))
    return shared <= facts.dominators[v] and set(mine) & set(theirs) <= facts.bridges


def can_finish(facts, question, chosen, untried):
    """Tries each edge that fits both in the tree and out of it."""
    e = next((e for e in untried if fits(facts, question, e, chosen)), None)
    if e is None:
        return len(chosen) == facts.n - 1
    others = untried - {e}
    return can_finish(facts, question, [*chosen, e], others) or can_finish(facts, question, chosen, others)


def second_tree(facts, question, e, mark):
    """An edge that leads to a dead end is neither right nor wrong. Only a small graph is searched for those."""
    if not (is_fitting := fits(facts, question, e, mark["chosen"])):
        return is_fitting
    if facts.n > 11:
        return mark["verdict"] == "right" or None
    return can_finish(facts, question, [*mark["chosen"], e], set(range(len(facts.edges)))) or None


def truth(facts, question, x, mark):
    """None where a click is neither right nor wrong."""
    s, t, given, edges = question["source"], question["target"], question["given"], question["edges"]
    return {
        "strong bridges": lambda: None if x in given else x in facts.strong_bridges,
        "bridges": lambda: x in naive.flow_bridges(edges, s),
        "dominators": lambda: None if x in (s, t) else x in facts.dominators[t],
        "marked": lambda: x in facts.marked,
        "contracted": lambda: x in facts.below(t),
        "behind": lambda: [facts.image(int(question["key"].split("-")[-1]))[v] for v in edges[x]] == [s, t],
        "block": lambda: None if x == s else facts.together(facts.blocks, s, x),
        "weak": lambda: facts.needs(s, t, x, given) if x in given else None,
        "second tree": lambda: second_tree(facts, question, x, mark),
    }[question["kind"]]()


def refutes(facts, question, mark):
    """Whether what is drawn shows the click to be wrong."""
    s, t, edges, x, paths = (
        question["source"],
        question["target"],
        question["edges"],
        mark["choice"],
        mark.get("paths", []),
    )
    if not any(paths):
        return s == (edges[x][1] if "edge" in mark else x) or edges[x][0] == edges[x][1]
    routes = [stops(edges, path) for path in paths]
    ends, is_given = (routes[0][0], routes[0][-1]), set(paths[0]) <= set(question["given"])

    def in_second_tree():
        if "vertex" in mark:
            return (
                all(mark["vertex"] in route for route in routes)
                and mark["vertex"] not in facts.dominators[ends[1]]
            )
        return ends == (s, edges[x][1]) and x not in paths[0]

    return {
        "strong bridges": lambda: ends == edges[x] and x not in paths[0],
        "bridges": lambda: ends == (s, edges[x][1]) and x not in paths[0],
        "dominators": lambda: ends == (s, t) and x not in routes[0],
        "marked": lambda: (
            all((route[0], route[-1]) == (s, x) for route in routes) and paths[0][-1] != paths[1][-1]
        ),
        "contracted": lambda: ends == (s, x) and t not in routes[0],
        "behind": lambda: paths == [[x]],
        "block": lambda: set(ends) == {s, x} and facts.needs(*ends, mark["edge"]),
        "weak": lambda: ends == (s, t) and is_given and x not in paths[0],
        "second tree": in_second_tree,
    }[question["kind"]]()


def test_every_click_is_marked_by_the_definition_and_every_wrong_one_is_refuted(usual_context):
    seen = Counter()
    with usual_context.new_page() as page:
        load_modules(page, "base/pictures.js", "lesson/marking.js")
        for g, start in [*strong_graphs(300, max_n=16), *graphs_of(narrow_ring, 100, [6, 8])]:
            g = replace(g, start=g.number(start))
            deck, facts = ist_walkthrough(Studio(g)), Facts(g, g.start)
            placement = Placement(np.arange(g.n), np.zeros((g.n, 2)), np.ones(g.n, bool))
            data = deck_data(replace(deck, tracks=deck.tracks[:1]), placement)
            for question in map(json.loads, page.evaluate(MARK_EVERYTHING, json.dumps(data))):
                question["edges"] = list(map(tuple, question["edges"]))
                kind, right = (
                    question["kind"],
                    [m["choice"] for m in question["marks"] if m["verdict"] == "right"],
                )
                assert right, kind
                for mark in question["marks"]:
                    wanted = truth(facts, question, mark["choice"], mark)
                    assert mark["verdict"] == {True: "right", False: "wrong", None: "neither"}[wanted], (
                        kind,
                        g.edges,
                    )
                    assert wanted is not False or refutes(facts, question, mark), (kind, g.edges, mark)
                    seen[kind, wanted] += 1
                    seen["dead end"] += wanted is None and "edge" in mark and g.n <= 11
                seen["other answers", kind] += kind in ("behind", "weak") and len(right) > 1
                grown = question["marks"][-1]["chosen"]
                assert kind != "second tree" or len(grown) == g.n - 1, "right clicks led to a dead end"
                seen["other tree"] += len(grown) == g.n - 1 and set(grown) != set(question["example"])
    kinds = {kind for kind, *_ in (key for key in seen if key[1] is True)}
    assert len(kinds) == 9
    assert [(kind, wanted) for kind in kinds for wanted in (True, False) if seen[kind, wanted] < 5] == []
    assert min(seen["other answers", "behind"], seen["other tree"]) >= 20 and seen["dead end"] >= 4
