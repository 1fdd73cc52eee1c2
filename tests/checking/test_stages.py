"""IST-B stage by stage: `trace`, the kinds of answer for its stages, and a planted bug in each."""

import json
import random
import re
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import chain, islice, pairwise

import networkx as nx
import pytest

import twoec
from tests import naive
from tests.checking.small_ist_b import SmallIstB
from tests.checking.test_answers import DETOURS, judged
from tests.checking.test_search import check, impatient  # noqa: F401
from tests.graphs import strong_graphs
from twoec.checking import trace
from twoec.checking.cases import as_case, seeded_graphs, tiny_graphs, vertex_count
from twoec.checking.changes import arcs_of
from twoec.checking.kinds.table import KINDS
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import still
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.catalogue import steps_on
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Task

STAGES = ("dominators", "decomposition", "auxiliary", "trees", "blocks", "subgraph")


def true_levels(edges, start):
    """For each marked vertex: its tree, and what each vertex is contracted into in its auxiliary graph."""
    above = naive.dominator_sets(edges, start)
    idom = {v: max(above[v] - {v}, key=lambda d: len(above[d])) for v in above if v != start}
    marked = {start, *(edges[i][1] for i in naive.flow_bridges(edges, start))}
    roots = {v: sorted(above[v] & marked, key=lambda r: len(above[r])) for v in above}
    return {
        r: (
            {v for v in above if roots[v][-1] == r},
            {v: [*roots[v], v][roots[v].index(r) + 1] if r in roots[v] else idom[r] for v in above},
        )
        for r in marked
    }


def contracted(edges, tree, image):
    counts = Counter((image[u], image[v]) for u, v in edges if image[u] != image[v])
    return Counter({pair: count if tree >= set(pair) else 1 for pair, count in counts.items()})


def are_independent(edges, start, trees):
    above = naive.dominator_sets(edges, start)
    graphs = [[(u, v) for v, u in tree.items()] for tree in trees]
    if any(
        len(each) != len(above) - 1
        or not set(each) <= set(edges)
        or naive.reachable(each, start) != set(above)
        for each in graphs
    ):
        return False
    one, two = (naive.dominator_sets(each, start) for each in graphs)
    return all(one[v] & two[v] == above[v] for v in above)


def assert_is_contraction(graph, image, ordinary, wanted, edges, turn=1):
    nodes = {
        w: {"auxiliary": w not in ordinary, "members": {v for v in image if image[v] == w}}
        for w in image.values()
    }
    assert dict(graph.nodes) == nodes and Counter(list(graph.edges())) == wanted
    for u, v, (x, y) in graph.edges(data="original"):
        assert (x, y) in edges and (image[x], image[y])[::turn] == (u, v)


def test_a_trace_follows_the_definitions_and_makes_up_the_solution():
    seen = Counter()
    for graph, start in strong_graphs(90):
        t, edges = twoec.trace(graph, start), graph.edges
        levels = true_levels(edges, start)
        assert t.dominators == {
            v: d for v, d in nx.immediate_dominators(graph.to_networkx(), start).items() if v != start
        }
        assert t.decomposition == {r: tree for r, (tree, _) in levels.items()}
        assert are_independent(edges, start, t.trees) and t.first_level.keys() == levels.keys()
        seconds = set()
        for r, (tree, image) in levels.items():
            assert_is_contraction(
                t.first_level[r], image, tree, first := contracted(edges, tree, image), edges
            )
            back = naive.reverse(first.elements())
            for q, (inner, again) in true_levels(back, r).items():
                twice, wanted = {v: again[image[v]] for v in image}, contracted(back, inner, again)
                assert_is_contraction(t.second_level[r, q], twice, inner & tree, wanted, edges, -1)
                seconds.add((r, q))
                seen["auxiliary root"] += q not in tree
        assert t.second_level.keys() == seconds
        assert Counter(chain(*t.phases)) == Counter(twoec.solve(graph, "ist-b", start).edges)
        assert set(t.phases[0]) == {(u, v) for tree in t.trees for v, u in tree.items()}
        parts = naive.components(graph.vertices, edges)
        assert {frozenset(members) for _, members in t.condensed.nodes(data="members")} == parts
        between = [edge for edge in edges if not any(part >= set(edge) for part in parts)]
        assert Counter(edge for *_, edge in t.condensed.edges(data="original")) == Counter(between)
        seen.update(parallel=len(set(edges)) < len(edges), phase_3=bool(t.phases[2]), deep=len(levels) > 3)
    assert min(seen.values()) > 0


def test_a_trace_goes_as_far_as_the_graph_allows(monkeypatch):
    t = twoec.trace([("a", "b"), ("b", "c"), ("a", "c")])
    assert t.decomposition == {"a": {"a", "c"}, "b": {"b"}} and list(t.first_level["b"].edges) == [
        ("a", "b"),
        ("b", "a"),
    ]
    with pytest.raises(twoec.GraphError, match="not strongly connected"):
        _ = t.phases
    with pytest.raises(twoec.GraphError, match="its start, b, does not reach a"):
        twoec.trace([("a", "b")], "b")
    monkeypatch.setattr(trace, "_MOST_MEMBERS", 4)
    with pytest.raises(twoec.GraphError, match="too many"):
        _ = twoec.trace(DETOURS).first_level


@pytest.mark.parametrize(
    ("kind", "faults"),
    [
        ("decomposition", {"false tree", "split tree", "repeated vertex"}),
        ("auxiliary", {f"{how} auxiliary edge" for how in ("false", "missing", "repeated")}),
        ("trees", {"not one parent", "foreign edge", "cycle", "dependent trees"}),
    ],
)
def test_the_verdict_follows_the_definition_and_its_witness_holds(kind, faults):
    rng, seen, other_pairs = random.Random(2), set(), 0
    for i, edges in enumerate(islice(seeded_graphs(rng, lambda _: 7, kind != "decomposition", True), 150)):
        graph, levels = twoec.Digraph(range(vertex_count(edges)), arcs_of(edges)), true_levels(edges, 0)
        make = partial(KINDS[kind], graph, Task(graph.arcs, BLOCKS))
        lines = make([]).truth() or [(0,)]
        j, v = rng.randrange(len(lines)), rng.randrange(graph.n)
        near = rng.choice([u for u, w in edges if w == lines[j][0]] or [v])
        changes = [
            [],
            [lines[j]] * 2,
            [lines[j], (v, *lines[j][1:])],
            [(*lines[j][:-1], v)],
            *[[(*lines[j][:-1], near)]] * 4,
        ]
        lines[j : j + 1] = rng.choice(changes)
        answer, listed = make(lines), list(chain(*lines))
        if kind == "decomposition":
            trees = {*map(frozenset, lines), *(frozenset([v]) for v in graph.labels if v not in listed)}
            is_right = len(set(listed)) == len(listed) and trees == {
                frozenset(tree) for tree, _ in levels.values()
            }
        elif kind == "auxiliary":
            true = [(r, *pair) for r in levels for pair in contracted(edges, *levels[r]).elements()]
            is_right = sorted(lines) == sorted(true)
        else:
            said = set(lines) - {(0, 0, 0)}
            trees = [{line[0]: line[k] for line in said} for k in (1, 2)]
            is_right = len(said) == len(trees[0]) and are_independent(edges, 0, trees)
            other_pairs += is_right and said != set(answer.truth())
        assert answer.ok == is_right
        assert answer.ok <= (len(set(answer.score())) == 1)
        seen.add(answer.mistake and answer.mistake.fault)
        for path in re.findall(r"\d(?: → \d){2,}", answer.reason):
            assert set(pairwise(map(int, path.split(" → ")))) <= set(edges)
        if found := re.search(
            r"both pass (\d). But (.*) avoids it, so . does not dominate (\d)", answer.reason
        ):
            assert int(found[1]) not in naive.dominator_sets(edges, 0)[int(found[3])]
        if found := re.search(r"to (\d) uses the bridge (\d) → (\d)", answer.reason):
            v, *bridge = map(int, found.groups())
            assert v not in naive.reachable(naive.without(edges, edges.index(tuple(bridge))), 0)
        if i < 40:
            assert json.dumps(deck_data(still(graph, answer.step(Studio(graph))), place(graph)))
    assert seen == {None, *faults} and (other_pairs or kind != "trees")


def first_fault(program, tries):
    checks = (
        check(lambda g, name=name: getattr(program, name)(list(g.edges), 1), name, tries=tries, vertices=10)
        for name in STAGES
    )
    return next((found for found in checks if not found), None)


def test_the_small_ist_b_is_right_without_a_bug():
    assert first_fault(SmallIstB(), 330) is None


@pytest.mark.parametrize(
    "stage", ["Dominators", "Decomposition", "First level", "Second level", "Phase 1", "Phase 2", "Phase 3"]
)
def test_check_names_the_stage_of_a_planted_bug_and_the_lesson_opens_there(stage, monkeypatch):
    monkeypatch.setattr("twoec.checking.shrinking.Shrinker._smaller_graphs", lambda _: [])
    found = first_fault(SmallIstB(stage), 330)
    assert found.stage == stage and f"Stage of IST-B: {stage}." in str(found) and found.graph.n <= 7
    if found.graph.arcs.strong_components().limit == 1:
        lesson, key = found._answer.lesson_step(partial(steps_on, found.graph))
        opened = [s for s in steps_on(found.graph, lesson) if s.key == key or key.startswith(s.absorbs)]
        assert {step.chapter for step in opened} == {stage}


def test_flow_cases_are_all_there_and_have_exits():
    assert Counter(map(vertex_count, chain(*tiny_graphs(True)))) == {2: 2, 3: 32, 4: 2432}
    cases = list(islice(seeded_graphs(random.Random(0), lambda _: 12, False, True), 40))
    assert all(naive.reachable(case, 0) == set(range(vertex_count(case))) for case in cases)
    assert {len({u for u, _ in case}) < vertex_count(case) for case in cases} == {False, True}
    assert as_case([(2, 1), (0, 0), (3, 2)], False, True) == [(0, 1)]


def test_a_program_that_crashes_on_an_exit_fails_and_the_users_flow_graph_is_taken():
    def needs_a_way_on(g):
        return {v: d for v, d in nx.immediate_dominators(g, 1).items() if 1 / g.out_degree[v]}

    found = check(needs_a_way_on, "dominators")
    assert (found.fault, found.graph.edges, found.smallest, found.stage) == ("crash", [(1, 2)], True, None)
    star = replace(
        twoec.Digraph.from_edges([(v, 0) for v in range(1, 3)] + [(20, v) for v in range(20)]), start=3
    )
    found = check(
        lambda g: nx.immediate_dominators(g, 1) if g.out_degree[1] < 9 else {}, "dominators", [star], tries=1
    )
    assert (found.graph.n, found.graph.m) == (10, 9)


@pytest.mark.parametrize(
    ("kind", "function"),
    [
        ("decomposition", lambda t: t.decomposition),
        ("auxiliary", lambda t: t.first_level),
        ("trees", lambda t: t.trees[::-1]),
        ("dominators", lambda t: [-1, *(d for _, d in sorted(t.dominators.items()))]),
        ("property", lambda t: None),
    ],
)
def test_a_stage_of_the_trace_is_a_right_answer(kind, function):
    assert check(lambda g: function(twoec.trace(g)), kind, keep_parallel=True, tries=60)


def few_edges(g):
    assert len(g.edges) < 5


@pytest.mark.parametrize(
    ("function", "words"), [(few_edges, "AssertionError"), (lambda g: len(g.edges) < 5, "False")]
)
def test_a_broken_property_is_shrunk(function, words):
    found = check(function, "property")
    assert (found.fault, found.graph.n, found.graph.m, found.smallest) == ("broken property", 3, 5, True)
    assert words in found.reason and "Expected" not in str(found) and "does not hold" in found._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        "1 1 1 2",
        "0 1 1 2",
        "-1\n1\n1\n2",
        "\N{MINUS SIGN}1 1 1 2",
        "1 1 2",
        "4\n1 1 1 2",
        "3\n1\n1\n2",
        "[0, 0, 1, 1, 2]",
    ],
)
def test_a_list_of_parents_is_read(text):
    assert judged("dominators", text).ok
    wrong = judged("dominators", "3".join(text.rsplit("2", 1)))
    assert (wrong.mistake, wrong.score()) == (("wrong dominator", (3, 2)), (2, 3))


@pytest.mark.parametrize(
    ("kind", "text", "score"),
    [
        ("bridges", "The answer: 4 → 1, 1 → 3, 3 → 2, 2 → 4.", (4, 4)),
        ("bridges", "4->1, 1->2", (1, 5)),
        ("blocks", "1 2\n3 4", (1, 2)),
        ("trees", "1 - -\n2 1 3\n3 1 1\n4 2 1", (2, 3)),
        ("auxiliary", "4 2* 4\n4 4 2*", (2, 10)),
    ],
)
def test_an_answer_has_a_score(kind, text, score):
    assert judged(kind, text).score() == score
