"""The lessons' pictures show what their words say, and no name means two things."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests.graphs import graphs_of, narrow_ring, strong_graphs
from twoec.drawing.scenes.scene import numbers
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Words, plain
from twoec.lessons.catalogue import IST_B, LESSONS


def steps_of(lesson, graph):
    for step in lesson.build(Studio(graph)).tracks[0].steps:
        yield from (step, *step.practice, *(each for detour in step.detours for each in detour.steps))


@pytest.fixture(scope="module")
def ist_steps():
    found = [*strong_graphs(40, max_n=14), *graphs_of(narrow_ring, 6, [6, 8])]
    two_cycles = twoec.Digraph.from_edges(
        map(tuple, ["01", "04", "14", "23", "25", "35", "42", "43", "50", "53", "54"])
    )
    graphs = [IST_B.sample_graph, two_cycles]
    graphs += [replace(g, start=g.number(start)) for g, start in found]
    return [(graph, step) for graph in graphs for step in steps_of(IST_B, graph)]


def check_wording(step):
    titles = [plain(panel.title) for panel in step.panels]
    assert len(set(titles)) == len(titles), step.key
    assert not re.search(r"\b(red|blue|green|orange|purple)\b", plain(step.caption)), (
        "colours differ by theme"
    )


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_panels_have_titles_of_their_own_and_no_caption_names_a_colour(lesson):
    for graph in (lesson.sample_graph, lesson.practice_graph(1)):
        for step in steps_of(lesson, graph):
            check_wording(step)


def test_no_variable_of_the_first_lesson_is_a_vertex_of_its_sample(ist_steps):
    for _, step in ist_steps:
        check_wording(step)
        words = " ".join(part.text for part in (*step.title, *step.caption) if part.kind == "text")
        assert not re.search(r"(?<![A-Za-z'])[b-l](?![A-Za-z])", words), words


def test_every_vertex_is_dealt_to_the_tree_that_takes_its_bypass_edge(ist_steps):
    seen = Counter()
    for graph, step in ist_steps:
        if step.key == "how-colours":
            search, trees = step.panels
            assert [group.tag for group in trees.groups] == ["B", "R"]
            assert sorted([graph.start, *np.concatenate([group.vertices for group in trees.groups])]) == list(
                range(graph.n)
            )
            for group, role in zip(trees.groups, ("blue", "red"), strict=True):
                taken = np.intersect1d(search.edges["highlight"], trees.edges[role])
                assert set(group.vertices) <= set(graph.arcs.head[taken])
                seen[role] += len(group.vertices)
            seen["bridge"] += len(trees.edges["bridge"])
    assert min(seen["blue"], seen["red"], seen["bridge"]) >= 10


def test_a_chosen_edge_stays_drawn_for_the_rest_of_its_detour(ist_steps):
    chosen, later = set(), 0
    for _, step in ist_steps:
        if not re.fullmatch(r"3-.*-how-?\d+", step.key):
            chosen = set()
            continue
        later += bool(chosen)
        chosen |= set(numbers(step.panels[0].edges["highlight"]))
        for panel in step.panels:
            assert chosen <= {
                row for role in ("kept", "new", "highlight") for row in numbers(panel.edges[role])
            }
    assert later


def test_no_two_edges_have_the_same_name():
    copies = 0
    for graph, _ in strong_graphs(100, max_n=8):
        words = Words(graph)
        names = [plain(words.edge(e)) for e in range(graph.m)]
        assert len(set(names)) == graph.m
        assert names == [plain(words.path([e])) for e in range(graph.m)]
        assert ["copy" in name for name in names] == [graph.edges.count(edge) > 1 for edge in graph.edges]
        copies += graph.has_parallel_edges()
    assert copies >= 10


def test_parallel_streets_are_numbered_only_if_their_names_agree(tmp_path):
    rows = ["1,2,High Street", "1,2,High Street", "1,2,Mill Lane", "2,3,Ash Road", "3,1,Oak Road"]
    (tmp_path / "streets.csv").write_text("\n".join(["u,v,name", *rows]))
    words = Words(twoec.read_graph(tmp_path / "streets.csv", keep_parallel=True))
    assert [plain(words.path([e])) for e in range(3)] == [
        "High Street (copy 1)",
        "High Street (copy 2)",
        "Mill Lane",
    ]
