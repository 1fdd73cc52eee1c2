"""Graphs that are not strongly connected: their start, table, layers, trees and lesson."""

import json
import re
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import any_graph
from tests.lessons.ist_b.claims import Facts, checked, sentences, vertices
from tests.shared import shared_file
from twoec.app.inspection.dominators import tree_step
from twoec.app.shared.widgets.tables import _readable
from twoec.checking.witnesses.tables import vertex_table
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import still
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain
from twoec.formats import read_bytes
from twoec.formats.output.table import Table
from twoec.lessons.ist_b.lesson import ist_walkthrough
from twoec.structure.overview import Structure


def loose_graphs(count):
    """Graphs that lost a fifth of their edges, and so fell apart. Their labels are their numbers."""
    for seed in range(count):
        arcs = any_graph(seed, 14).arcs
        arcs = arcs.only(np.random.default_rng(seed).random(arcs.m) < 0.8)
        if arcs.strong_components().limit > 1:
            yield twoec.Digraph(range(arcs.n), arcs)


def by_networkx(graph, start):
    return {v: d for v, d in nx.immediate_dominators(graph, start).items() if v != start}


def column(table, name):
    return {v: d for v, d in zip(table.vertex, table[name], strict=True) if d is not None}


def drawn_tree(g, panel):
    labels, picture = [*g.labels, "exit"], panel.picture
    return {labels[v]: labels[d] for d, v in zip(picture.tail, picture.head, strict=True)}


def assert_all_agree_with_networkx(g):
    graph, start, studio = nx.DiGraph(g.to_networkx()), g.labels[g.start], Studio(g)
    table, truth = vertex_table(g, Structure(g.arcs)), by_networkx(graph, start)
    assert column(table, "dominator") == twoec.dominators(g, start) == truth
    assert drawn_tree(g, tree_step(studio, False, None).panels[1]) == truth
    assert drawn_tree(g, ist_walkthrough(studio).tracks[0].steps[1].panels[1]) == truth
    back = twoec.dominators(g, start, reverse=True)
    assert column(table, "reverse_dominator") == back == by_networkx(graph.reverse(), start)
    sinks = [v for v in graph if set(graph[v]) <= {v}]
    graph.add_edges_from((v, "exit") for v in sinks)
    after = by_networkx(graph.reverse(), "exit" if len(sinks) > 1 else [*sinks, start][0])
    assert drawn_tree(g, tree_step(studio, True, None).panels[1]) == after
    if sinks:
        assert column(table, "post_dominator") == {v: d for v, d in after.items() if d != "exit"}
    return table, min(len(sinks), 2)


def test_the_table_and_the_trees_follow_the_definitions():
    cases = Counter()
    for g in loose_graphs(120):
        table, sinks = assert_all_agree_with_networkx(g)
        reached = naive.reachable(g.edges, g.start)
        bridges = [g.edges[e] for e in naive.flow_bridges(g.edges, g.start) if g.edges[e][0] in reached]
        marked = {g.start, *(v for _, v in bridges)}
        assert set(table.vertex[table.marked]) == marked
        assert set(table.vertex[table.boundary]) == {u for u, _ in bridges}
        tree, idom = column(table, "tree"), column(table, "dominator")
        assert tree == {v: v if v in marked else tree[idom[v]] for v in reached}
        cases[sinks, len(reached) == g.n] += 1
        for is_post in (False, True):
            json.dumps(deck_data(still(g, tree_step(Studio(g), is_post, g.n - 1)), place(g)))
    assert len(cases) >= 5


@pytest.mark.parametrize(
    ("name", "start", "lowest"),
    [("parse-number.dot", "ENTRY", "EXIT"), ("calls.csv", "ingress-gateway", "postgres-primary")],
)
def test_a_compilers_graph_and_a_call_graph(name, start, lowest):
    g = twoec.read_graph(shared_file("flow", name))
    assert_all_agree_with_networkx(g)
    nodes = sorted(twoec.draw(g).nodes, key=lambda node: node["y"])
    assert (g.name(g.start), nodes[0]["label"], nodes[-1]["label"]) == (start, start, lowest)


def test_the_default_start_is_the_first_vertex_that_reaches_all():
    starts = set()
    for g in loose_graphs(120):
        roots = [v for v in g.labels if len(naive.reachable(g.edges, v)) == g.n]
        assert g.start == [*roots, 0][0]
        starts.add((bool(roots), g.start > 0))
    assert len(starts) == 3


def test_a_chosen_start_stays_and_the_default_follows_the_directions(tmp_path):
    assert read_bytes(b"b c\na b\n", "g.txt").start == 2
    assert read_bytes(b"b c\na b\n", "g.txt", two_way=True).start == 0
    g = replace(twoec.Digraph.from_edges([("b", "c"), ("a", "b")]), start=0)
    twoec.write_graph(g, tmp_path / "g.twoec")
    assert twoec.read_graph(tmp_path / "g.twoec").start == g.subgraph(slice(None)).start == 0


@pytest.mark.parametrize(
    ("label", "name"),
    [
        (r"{\<bb\ 18\>:\l|_26\ =\ *s;\l}", "bb 18"),
        (r"{entry:\l  br %c\l|{<s0>T|<s1>F}}", "entry"),
        (r"<f0> |<f1> a\|b |<f2>", "a|b"),
        ("{|}", "n"),
    ],
)
def test_a_dot_record_is_named_by_its_first_field(label, name):
    g = read_bytes(
        f'digraph {{ n [shape=record, label="{label}"]; m [label="x|y"]; n -> m }}'.encode(), "g.dot"
    )
    assert [g.name(0), g.name(1)] == [name, "x|y"]


@pytest.mark.parametrize("n", [12, 400])
def test_in_layers_only_an_edge_on_a_cycle_fails_to_lead_down(n):
    random = np.random.default_rng(n)
    ahead = [(int(random.integers(max(0, v - 4), v)), v) for v in range(1, n) for _ in range(2)]
    g = twoec.Digraph.from_edges(
        [*ahead, *((v, u) for u, v in ahead[::7] if u)], random.permutation(n).tolist()
    )
    placed = place(g)
    y, is_on_cycle = placed.points[:, 1], g.arcs.within(g.arcs.strong_components())
    assert placed.is_layered
    assert (np.delete(y, g.start) > y[g.start]).all()
    assert is_on_cycle.any()
    assert (y[g.arcs.tail] < y[g.arcs.head])[~is_on_cycle].all()
    assert len(np.unique(placed.points, axis=0)) == n


def test_the_lesson_runs_through_the_decomposition_and_says_only_what_is_true():
    met = Counter()
    for g in loose_graphs(150):
        deck, reached = ist_walkthrough(Studio(g)), naive.reachable(g.edges, g.start)
        json.dumps(deck_data(deck, place(g)))
        first, *steps, last = deck.tracks[0].steps
        assert [step.key for step in steps] == ["dominators", "flow-bridges", "cut", "marked"]
        lost = set(np.flatnonzero(first.panels[0].vertices.get("lost", ())))
        assert lost == set(g.labels) - set(reached)
        assert ("does not reach" in plain(first.caption)) == bool(lost)
        u, v = vertices(sentences(last)[1])
        assert v not in naive.reachable(g.edges, u)
        # The claims are about the part that the start reaches, so any other edge becomes a loop at the start.
        part = [(u, v) if u in reached else (g.start, g.start) for u, v in g.edges]
        facts = Facts(twoec.Digraph.from_edges(part, g.labels), g.start)
        facts.all = sorted(reached)
        facts.blocks = naive.blocks(facts.all, part)
        for step in steps:
            for facts.step in (step, *(each for detour in step.detours for each in detour.steps)):
                assert "strong bridge" not in plain(facts.step.caption)
                for sentence in sentences(facts.step):
                    checked(facts, sentence)
                met[re.sub(r"-\d+", "", facts.step.key), bool(lost)] += 1
    assert all(met[key, has_lost] for key in ("semi", "idom", "why-one-tree") for has_lost in (False, True))


def test_a_large_graphs_trees_and_lesson_are_drawn_through_a_window():
    g = twoec.Digraph.from_edges([(v // 3, v) for v in range(1, 6000)] + [(-1, 5999), (-2, 5999)])
    studio = Studio(g)
    assert studio.window is not None
    for deck in (ist_walkthrough(studio), still(g, tree_step(studio, True, 5000))):
        assert max(len(each["nodes"]) for each in deck_data(deck, place(g, studio.window))["pictures"]) < 130


def test_the_app_shows_a_dominator_by_its_name():
    g = replace(twoec.Digraph.from_edges([("n1", "n2"), ("n2", "n3")]), names=["in", "mid", "out"])
    shown = _readable(Table.of_frame(vertex_table(g, Structure(g.arcs)), g, np.arange(3), True))
    assert (shown.dominator.dropna().tolist(), shown.post_dominator[0]) == (["in", "mid"], "mid")
