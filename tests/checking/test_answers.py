"""Each kind of answer is judged as the definitions judge it, however it is written."""

import json
import random
import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

import pytest

from tests import naive
from tests.checking import programs
from twoec.checking.cases import seeded_graphs
from twoec.checking.changes import arcs_of
from twoec.checking.kinds.table import KINDS
from twoec.checking.programs.program import ProgramError
from twoec.checking.reading import typed_answer
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import still
from twoec.drawing.scenes.studio import Studio
from twoec.graph import Digraph
from twoec.lessons.catalogue import LESSONS, steps_on
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Task

# 1 and 2 share a block but no component.
DETOURS = Digraph.from_edges(map(str.split, ["1 2", "2 1", "1 3", "3 2", "2 4", "4 1"]))


def judged(kind, text, graph=DETOURS):
    return typed_answer(
        KINDS[kind], graph, Task(graph.arcs, BLOCKS), text if isinstance(text, bytes) else text.encode()
    )


def is_right(kind, vertices, edges, lines):
    if kind == "subgraph":
        return set(lines) <= set(edges) and naive.checker(vertices, edges, "B")(lines)
    if kind == "bridges":
        return sorted(lines) == sorted(edges[i] for i in naive.strong_bridges(vertices, edges))
    if kind == "dominators":
        above = naive.dominator_sets(edges, 1)
        true = {(v, d) for v in above for d in above[v] if above[d] == above[v] - {v}}
        return set(lines) - {(1, 1)} == true
    listed = [v for line in lines for v in line]
    classes = {*map(frozenset, lines), *(frozenset([v]) for v in vertices if v not in listed)}
    return len(set(listed)) == len(listed) and classes == getattr(naive, kind)(vertices, edges)


def spoiled(lines, n, rng):
    lines = list(lines)
    i = rng.choice((0, rng.randrange(max(1, len(lines)))))
    match rng.randrange(5) if lines else 2:
        case 0:
            del lines[i]
        case 1:
            lines[i] = (*lines[i][:-1], rng.randint(1, n))
        case 2:
            lines.append(tuple(rng.sample(range(1, n + 1), 2)))
        case 4 if rng.random() < 0.5:
            lines.append(lines[i])
        case 3:
            lines = [(a[0], *b[1:]) for a, b in zip(lines, lines[1:] + lines[:1], strict=True)]
    return lines


@pytest.mark.parametrize(
    ("kind", "faults"),
    [
        ("subgraph", {"cut off", "split block", "foreign edge"}),
        ("bridges", {"missing bridge", "false bridge", "foreign edge", "repeated edge"}),
        ("blocks", {"false block", "split block", "repeated vertex"}),
        ("components", {"false component", "split component", "repeated vertex"}),
        ("dominators", {"wrong dominator", "missing vertex", "repeated vertex"}),
    ],
)
def test_the_verdict_follows_the_definition_and_its_witness_holds(kind, faults):
    rng, seen = random.Random(1), set()
    for _, case in zip(range(60), seeded_graphs(rng, lambda _: 8, False), strict=False):
        arcs = arcs_of(case)
        graph = Digraph(range(1, arcs.n + 1), arcs)
        edges, right = graph.edges, programs.RIGHT[kind](graph.n, graph.edges)
        lines = spoiled(map(tuple, right.items() if kind == "dominators" else right), graph.n, rng)
        answer = KINDS[kind](graph, Task(arcs, BLOCKS), [tuple(v - 1 for v in line) for line in lines])
        repeats = kind == "subgraph" and len(set(lines)) < len(lines)
        assert answer.ok == (is_right(kind, graph.vertices, edges, lines) and not repeats)
        seen.add(answer.mistake and answer.mistake.fault)
        deck = still(graph, answer.step(Studio(graph)))
        assert json.dumps(deck_data(deck, place(graph)))
        for path in re.findall(r"(?:path|by|there,|back,) (\d(?: → \d)+)(?! → …)\b", answer.reason):
            stops = list(map(int, path.split(" → ")))
            assert set(pairwise(stops)) <= set(edges)
        if found := re.search(r"path (.*) avoids (\d)", answer.reason):
            assert found[2] not in found[1]
        if found := re.search(r"But (\d) is closer: every path from (\d) to (\d)", answer.reason):
            closer, above, v = map(int, found.groups())
            assert closer in naive.dominator_sets(edges, above)[v]
        if found := re.search(r"without it (\d) cannot reach (\d)", answer.reason):
            u, v = map(int, found.groups())
            assert v not in naive.reachable([edge for edge in edges if edge != (u, v)], u)
    assert seen == {None, *faults}


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("blocks", "2 1"),
        ("blocks", "3\r\n\r\n4\r\n1 2\r\n3\r\n"),
        ("blocks", "[{1, 2}, {3}, {4}]"),
        ("blocks", "Blocks:\n1,2".encode("utf-16")),
        ("components", ""),
        ("components", "0"),
        ("bridges", "4\n4 1\n1 3\n3 2\n2 4"),
        ("bridges", "4 4\n4 1\n1 3\n3 2\n2 4"),
        ("bridges", "source;target\n4;1\n1;3\n3;2\n2;4"),
        ("bridges", "digraph { 4 -> 1 -> 3 -> 2 -> 4 }"),
        ("dominators", "4 2\n2 1\n3 1"),
        ("dominators", "dominator,vertex\n1.0,2.0\n1.0,3.0\n2.0,4.0"),
        ("bridges", "target,source\n1,4\n3,1\n2,3\n4,2"),
        ("subgraph", "target,source\n1,4\n3,1\n2,3\n4,2\n1,2\n2,1"),
        ("dominators", "1 0\n2 1\n3 1\n4 2"),
        ("dominators", "{1: 1, 2: 1, 3: 1, 4: 2}"),
        ("subgraph", "6\n1 2\n2 1\n1 3\n3 2\n2 4\n4 1"),
        ("subgraph", "4 6\n1 2\n2 1\n1 3\n3 2\n2 4\n4 1"),
    ],
)
def test_order_blank_lines_and_a_count_do_not_matter(kind, text):
    assert judged(kind, text).ok


@pytest.mark.parametrize("text", ["3 2\n2 1\n1 3", "3 3\n3 2\n2 1\n1 3"])
@pytest.mark.parametrize("kind", ["subgraph", "bridges"])
def test_a_first_edge_that_looks_like_the_size_is_kept(kind, text):
    assert judged(kind, text, Digraph.from_edges(map(tuple, ["13", "32", "21"]))).ok


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        ("blocks", "0 1", "Line 1 is '0 1', but '0' is no vertex. They are numbered from 1 to 4."),
        ("bridges", "1 3\n\n2 4 1 3", "Line 3 is '2 4 1 3', but it has 4 words"),
        ("dominators", "2 1\n3 x", "'x' is no vertex"),
    ],
)
def test_an_unreadable_line_is_named(kind, text, words):
    with pytest.raises(ProgramError, match=re.escape(words)):
        judged(kind, text)


def test_labels_may_hold_spaces_and_names_may_stand_for_them():
    towns = replace(DETOURS, labels=["New York", "(0, 1)", "c", "d"])
    assert judged("blocks", 'New York, "(0, 1)"', towns).ok
    assert judged("blocks", "x y", replace(DETOURS, names="wxyz")).mistake.fault == "false block"
    assert judged("blocks", "x w", replace(DETOURS, names="wxyz")).ok


def test_dominators_are_seen_from_the_start_of_any_digraph():
    graph = replace(Digraph.from_edges(map(tuple, ["ab", "bc", "cd"])), start=1)
    assert judged("dominators", "a -1\nc b\nd c", graph).ok
    assert judged("dominators", "a b\nc b\nd c", graph).reason.endswith("the start, b, does not reach a.")
    assert judged("bridges", "source,target\n1,2").mistake.fault == "false bridge"
    assert "on no cycle" in judged("bridges", "a b", graph).reason


@pytest.mark.parametrize(
    ("kind", "text", "key"),
    [
        ("subgraph", None, "1R"),
        ("bridges", "", "reverse"),
        ("bridges", "a b", "bridges"),
        ("blocks", "a g", "cut"),
        ("blocks", "a b", "reverse-0"),
        ("components", "c e f i j", "aside-1"),
        ("components", "", "found"),
        ("dominators", "", "dominators"),
    ],
)
def test_a_mistake_leads_to_the_step_that_settles_it(kind, text, key):
    graph = LESSONS["ist-b"].sample_graph
    if kind == "subgraph":
        text = "\n".join(map(" ".join, (edge for edge in graph.edges if edge != ("e", "i"))))
    lesson, found = judged(kind, text, graph).lesson_step(partial(steps_on, graph))
    steps = LESSONS[lesson].build(Studio(graph)).tracks[0].steps
    keys = {each.key: each for step in steps for each in (step, *(s for d in step.detours for s in d.steps))}
    assert found == key and key in keys
    assert kind != "subgraph" or graph.edges.index(("e", "i")) in keys[key].added
