"""The one rule for repeated edges, from reading to writing and back."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest

import twoec
from tests.formats.helpers import read, said
from twoec import Digraph, GraphError
from twoec.formats import graph_bytes
from twoec.formats.readings import AmbiguousFile
from twoec.formats.registry import WRITABLE
from twoec.graph import Columns

DECLARED = {
    "graphml": '<graphml><graph><edge source="1" target="2"/><edge source="1" target="2"/></graph></graphml>',
    "gml": "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]",
    "json": "[[1, 2], [1, 2]]",
    "pajek": "*Vertices 2\n*Arcs\n1 2\n1 2\n",
    "dimacs": "p sp 2 2\na 1 2 1\na 1 2 1\n",
    "counted": "2 2\n1 2\n1 2\n",
    "tntp": "<NUMBER OF NODES> 2\n1 2 ;\n1 2 ;\n",
}


def pairs(graph):
    return " ".join(u + v for u, v in graph.edges)


@pytest.mark.parametrize("name", DECLARED)
def test_declared_edges_all_stay(name):
    assert pairs(read(DECLARED[name])) == "12 12"
    assert pairs(read(DECLARED[name], keep_parallel=False)) == "12"


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a b\nb a\na b\n", "ab ba"),
        ("a b 1\nb a 1\na b 2\na b 2\n", "ab ba ab"),
        ("source,target,name\na,b,High\na,b,Low\na,b,High\n", "ab ab"),
        (",source,target\n0,a,b\n1,a,b\n", "ab ab"),
        ("a: b b\nb: a\n", "ab ba"),
    ],
)
def test_only_rows_alike_in_every_cell_are_one_edge(text, edges):
    assert pairs(read(text)) == edges


def test_the_shorter_of_two_parallel_streets_is_planned_with():
    graph = read("source,target,length\na,b,170\na,b,70\nb,c,30\nc,a,50\n", "town.csv")
    assert twoec.solve(graph, "exact-b", weight="length").weight == 150


@pytest.mark.parametrize(
    ("rows", "edges"),
    [
        ("km\na,b,no,1\nb,a,no,1\nb,c,no,2", "ab ba bc cb"),
        ("km\na,b,no,1\nb,a,no,5\nb,c,yes,2", "ab ba ba ab bc"),
        ("km\na,b,no,0.3\nb,a,,0.30000000000000004", "ab ba"),
        ('reversed,osmid\na,b,no,False,"[1, 2]"\nb,a,no,True,"[2, 1]"', "ab ba"),
        ('wkt\na,b,no,"LINESTRING (1 1, 2 3, 4 4)"\nb,a,no,"LINESTRING (4 4, 2 3, 1 1)"', "ab ba"),
        ('wkt\na,b,no,"LINESTRING (1 1, 2 3, 4 4)"\nb,a,no,"LINESTRING (4 4, 3 2, 1 1)"', "ab ba ba ab"),
        ("id\na,b,no,1\nb,a,no,2\nb,c,no,3", "ab ba ba ab bc cb"),
        ("fid\na,b,no,1\nb,a,no,2\nb,c,no,3\nc,b,no,4", "ab ba bc cb"),
        ("key,osmid\na,b,no,0,7\nb,c,yes,0,8", "ab ba bc"),
    ],
)
def test_opposite_two_way_rows_are_one_street_only_if_their_other_cells_agree(rows, edges):
    assert pairs(read(f"u,v,oneway,{rows}\n", "g.csv")) == edges


def test_a_table_whose_every_street_has_an_unlike_opposite_is_asked_about():
    text = "u,v,oneway,minutes\n" + "".join(
        f"{v},{v + 1},no,{v}\n{v + 1},{v},no,{v + 0.5}\n" for v in range(6)
    )
    with pytest.raises(AmbiguousFile, match="its way back, or a second street") as refusal:
        read(text)
    assert [read(text, **way.options).m for way in refusal.value.readings] == [12, 24]


def test_two_way_follows_the_same_rule_and_never_doubles_an_undirected_edge():
    assert pairs(read("a b\nb a\nb c\n", two_way=True)) == "ab ba bc cb"
    assert pairs(read("from,to,oneway\na,b,yes\n", two_way=True)) == "ab ba"
    assert pairs(read("[[1, 2], [2, 1]]", two_way=True)) == "12 21 21 12"
    for undirected in ("p edge 2 1\ne 1 2\n", "*Vertices 2\n*Edges\n1 2\n", "2 1\n2\n1\n"):
        assert pairs(read(undirected, two_way=True)) == "12 21"


def test_random_tables_follow_the_rule():
    merged = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        rows = [(*rng.sample("abc", 2), rng.choice(["yes", "no"]), rng.choice("12")) for _ in range(8)]
        expected = []
        for u, v, oneway, km in dict.fromkeys(rows):
            is_listed = (v, u, oneway, km) in rows
            expected += [(u, v, km), (v, u, km)] if oneway == "no" and not is_listed else [(u, v, km)]
            merged["opposite"] += oneway == "no" and is_listed
        merged["repeat"] += len(set(rows)) < len(rows)
        graph = read("from,to,oneway,km\n" + "".join(",".join(row) + "\n" for row in rows))
        assert [
            (*edge, str(km)) for edge, km in zip(graph.edges, graph.edge_columns["km"], strict=True)
        ] == expected
    assert min(merged.values()) > 30


@pytest.mark.parametrize("name", [name for name in WRITABLE if name != "matrix"])
@pytest.mark.parametrize("weights", [None, [5, 5, 5, 5], [5, 7, 5, 5]])
def test_parallel_edges_survive_writing(name, weights):
    graph = Digraph.from_edges([("1", "2"), ("1", "2"), ("2", "1"), ("1", "2")])
    places = Columns.from_lists({"lon": [8.1, 8.2], "lat": [47.1, 47.2]})
    graph = replace(
        graph, vertex_columns=places, edge_columns=Columns.from_lists({"weight": weights} if weights else {})
    )
    again = read(graph_bytes(graph, name), "g" + WRITABLE[name].suffixes[0])
    assert again.edges == graph.edges
    assert set(again.edge_columns) <= {"weight", "geometry"}


def test_two_spellings_of_a_label_are_one_vertex_except_in_a_saved_graph():
    composed, apart = "caf\u00e9", "cafe\u0301"
    for text in (f"{apart} inn\ninn {composed}\n", json.dumps([[apart, "inn"], ["inn", composed]])):
        assert read(text).edges == [(composed, "inn"), ("inn", composed)]
    assert read(f"{apart} inn\n").labels == [apart, "inn"]
    both = Digraph.from_edges([(composed, apart)])
    assert read(graph_bytes(both, "twoec")).edges == [(composed, apart)]
    with pytest.raises(GraphError, match="both be written"):
        graph_bytes(both, "csv")
    assert "loop" in said(read(f"{composed} {apart}\n{apart} inn\n"))
