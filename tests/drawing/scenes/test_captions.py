"""The captions' claims against networkx, on graphs that are not strongly connected."""

import itertools
import random
import re
from dataclasses import replace

import networkx as nx
import pytest

import twoec
from tests import naive
from twoec.app.inspection import failure_pictures, table_pictures
from twoec.checking.witnesses import graphs, subgraphs
from twoec.drawing.scenes import comparison
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import plain


def graphs_in_parts(count=25):
    """Labels are the vertices' numbers. A dense part has edges to and from a sparse one."""
    for seed in itertools.count():
        rng = random.Random(seed)
        pairs = [
            (u, v) for u, v in itertools.permutations(range(8), 2) if rng.random() < (0.2, 0.7)[max(u, v) < 4]
        ]
        graph = twoec.Digraph.from_edges(pairs, range(8))
        if not nx.is_strongly_connected(whole := graph.to_networkx()):
            yield graph, whole, Studio(graph)
            if not (count := count - 1):
                return


def words(step):
    return f"{plain(step.title)}. {plain(step.caption)}"


def numbers(pattern, text):
    """The numbers in the first match, or none."""
    match = re.search(pattern, text)
    return [int(each) for each in re.findall(r"\d+", match[0])] if match else []


def reaching(g):
    return {(u, v) for u in g for v in nx.descendants(g, u)}


def mutual(g):
    pairs = reaching(g)
    return {(u, v) for u, v in pairs if (v, u) in pairs}


def check_cut(text, g, whole, expected):
    """The edges of `g` across the cut that `text` names are `expected`. Returns whether it names one."""
    if not (match := re.search(r"(leaves|enters) (?:the cut )?\{([\d, ]+)\}( within their strongly)?", text)):
        return False
    inside = set(map(int, match[2].split(",")))
    if match[3]:
        g = g.subgraph(next(part for part in nx.strongly_connected_components(whole) if inside <= part))
    ends = (True, False) if match[1] == "leaves" else (False, True)
    assert {(u, v) for u, v in g.edges if (u in inside, v in inside) == ends} == set(expected), text
    return True


def edge_in(pattern, text):
    return [tuple(ends)] if (ends := numbers(pattern, text)) else []


def test_an_edge_s_failure():
    one_way = 0
    for graph, whole, studio in graphs_in_parts(10):
        for e, edge in enumerate(graph.edges):
            text, rest = words(graphs.failure_step(studio, e)), nx.restricted_view(whole, [], [edge])
            is_lost, is_bridge = reaching(rest) != reaching(whole), mutual(rest) != mutual(whole)
            assert ("still reaches all" in text) == (not is_lost)
            assert ("is a strong bridge" in text) == ("comes apart" in text) == is_bridge
            assert (
                numbers(r"there are \d+", text) == [nx.number_strongly_connected_components(rest)] * is_bridge
            )
            assert numbers(r"\d can no longer reach \d", text) == list(edge) * (is_lost and not is_bridge)
            before, after = (
                set(map(frozenset, nx.k_edge_components(g, 2))) for g in (whole, nx.DiGraph(rest))
            )
            assert ("blocks stay as they are" in text) == (before == after)
            old, new = (
                {each for each in g.edges if mutual(nx.restricted_view(g, [], [each])) != pairs}
                for g, pairs in ((whole, mutual(whole)), (rest, mutual(rest)))
            )
            assert numbers(r"\d+ new strong", text) == [len(new - old)] * bool(new - old)
            one_way += is_lost and not is_bridge
    assert one_way > 5


def test_the_parts_that_a_vertex_or_an_edge_leaves():
    one_way = 0
    for graph, whole, studio in graphs_in_parts():
        for is_vertex, failed in [*((True, v) for v in range(8)), *((False, e) for e in range(graph.m))]:
            vertices, edges = ([failed], []) if is_vertex else ([], [graph.edges[failed]])
            text, rest = (
                words(failure_pictures.parts_step(studio, failed, is_vertex)),
                nx.restricted_view(whole, vertices, edges),
            )
            lost = {pair for pair in reaching(whole) - reaching(rest) if not {*pair} & {*vertices}}
            parted = lost & mutual(whole)
            assert ("Nothing comes apart" in text) == (not lost)
            assert ("both ways still can" in text) == (not parted) == ("falls into" not in text)
            if parted:
                own = next(part for part in nx.strongly_connected_components(whole) if min(parted)[0] in part)
                sizes = [len(part) for part in nx.strongly_connected_components(rest.subgraph(own))]
                assert numbers(r"into \d+ parts. The largest keeps \d+", text) == [len(sizes), max(sizes)]
            elif lost:
                assert tuple(numbers(r"\d can no longer reach \d", text)) in lost
                one_way += is_vertex
    assert one_way > 10


@pytest.mark.parametrize("of_vertices", [False, True])
def test_the_worst_failure(of_vertices):
    for _, whole, studio in graphs_in_parts():
        failures = [([v], []) for v in whole] if of_vertices else [([], [edge]) for edge in whole.edges]
        worst = max(
            sum(not {*pair} & {*gone[0]} for pair in mutual(whole) - mutual(nx.restricted_view(whole, *gone)))
            // 2
            for gone in failures
        )
        assert numbers(r"\d+ pair", words(failure_pictures.ranking_step(studio, of_vertices))) == [
            worst
        ] * bool(worst)


def test_two_vertices():
    for graph, whole, studio in graphs_in_parts(12):
        components, vertex_blocks = (
            list(nx.k_edge_subgraphs(whole, 2)),
            naive.vertex_blocks(range(8), graph.edges),
        )
        for pair in itertools.combinations(range(8), 2):
            paths = min(nx.edge_connectivity(whole, *pair), nx.edge_connectivity(whole, *pair[::-1]))
            text, by_vertices = (
                words(ask(studio, pair)) for ask in (graphs.pair_step, graphs.vertex_pair_step)
            )
            assert ("share a block" in text) == (paths > 1) and ("at all" in text) == (paths == 0)
            assert ("and a component" in text) == any({*pair} <= each for each in components)
            assert ("share a vertex block" in by_vertices) == any(
                {*pair} <= set(each) for each in vertex_blocks
            )
            for said in (text, by_vertices):
                bridge, vertex = edge_in(r"uses \d → \d", said), numbers(r"passes through \d", said)
                check_cut(said, whole, whole, bridge)
                if ends := numbers(r"\d cannot reach \d", said):
                    assert not nx.has_path(nx.restricted_view(whole, vertex, bridge), *ends)
        for v in range(8):
            is_in_none = not any(v in each and len(each) > 1 for each in vertex_blocks)
            assert ("is in none" in words(table_pictures.vertex_blocks_step(studio, v))) == is_in_none


@pytest.mark.parametrize("problem", ["B", "F"])
def test_why_an_edge_is_kept_and_why_an_answer_without_it_is_wrong(problem):
    cuts = 0
    for graph, whole, studio in graphs_in_parts():
        largest = max(nx.strongly_connected_components(whole), key=len)
        for options in ({"each_scc": True}, {"terminals": sorted(largest)[:3]}):
            solution = twoec.solve(graph, problem=problem, **options)
            for e, edge in enumerate(graph.edges):
                rest = nx.DiGraph([each for each in solution.edges if each != edge])
                text = words(subgraphs.why_step(studio, solution, e))
                verdict = twoec.verify(graph, list(rest.edges), problem, **options)
                assert ("is needed" in text or "has to be kept" in text) == (not verdict.ok)
                for said in [text, words(subgraphs.invalid_step(studio, verdict)), verdict.reason] * (
                    not verdict.ok
                ):
                    cuts += check_cut(said, rest, whole, edge_in(r"(only|If|backup for) \d → \d", said))
    assert cuts > 100


def test_a_dropped_strong_bridge_is_drawn_as_the_fault():
    graph = twoec.Digraph.from_edges([(1, 2), (2, 3), (3, 1), (1, 3)])
    with pytest.raises(twoec.InvalidResult) as caught:
        twoec.solve(graph, lambda g: [(1, 2), (3, 1), (1, 3)])
    right = twoec.solve(graph)
    wrong = replace(right, stage=caught.value.verdict.kept.astype("uint8"), verdict=caught.value.verdict)
    step = comparison.side_by_side(Studio(graph), [wrong, right])
    assert [graph.pairs(panel.edges["cut"]) for panel in step.panels] == [[(2, 3)], []]
    assert graph.pairs(step.panels[0].edges["bridge"]) == [(1, 2), (3, 1)]
    assert step.legend["cut"] == "strong bridge, wrongly dropped"
