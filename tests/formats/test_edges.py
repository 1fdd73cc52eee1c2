"""From a reader's edges to a Digraph: data stays on its own edge while others are doubled or dropped."""

import random

import pytest

from tests.formats.helpers import read, said
from twoec import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import Way, to_digraph
from twoec.formats.readings import Options
from twoec.formats.text import limits
from twoec.graph.naming import edge_titles


def test_edge_names_stay_on_their_edges_after_a_dropped_loop_and_repeat():
    streets = [("a", "a", "Ring"), ("a", "b", "High"), ("a", "b", "Twin"), ("b", "c", ""), ("c", "a", "Mill")]
    edges = "".join(
        f'<edge source="{u}" target="{v}"><data key="d0">{name}</data></edge>' for u, v, name in streets
    )
    graph = read(
        f'<graphml><key id="d0" for="edge" attr.name="name"/><graph>{edges}</graph></graphml>',
        keep_parallel=False,
    )
    assert "One repeated edge and one loop" in said(graph)
    assert graph.edges == [("a", "b"), ("b", "c"), ("c", "a")]
    assert edge_titles(graph) == ["High", "", "Mill"]


@pytest.mark.parametrize("keep_parallel", [False, True])
@pytest.mark.parametrize("both_ways", [False, True])
def test_collected_data_stays_on_its_edges_and_vertices(keep_parallel, both_ways):
    for seed in range(20):
        rng, found, rows, heights = random.Random(seed), EdgeCollector(), [], {}
        for line in range(40):
            u, v, way = rng.choice("abcd"), rng.choice("abcd"), rng.choice([Way.FORWARD, Way.BACK, Way.BOTH])
            data = {name: line for name in ("km", "lanes") if rng.random() < 0.6}
            found.edge(u, v, way, data)
            ways = {Way.FORWARD: [(u, v)], Way.BACK: [(v, u)], Way.BOTH: [(u, v), (v, u)]}[
                Way.BOTH if both_ways else way
            ]
            rows += [(pair, data) for pair in ways if u != v]
            if rng.random() < 0.1:
                heights[v] = {"height": line}
                found.vertex(v, data=heights[v])
        if not keep_parallel:
            pairs = [pair for pair, _ in rows]
            rows = [rows[pairs.index(pair)] for pair in dict.fromkeys(pairs)]
        edges = found.finish([]).with_vertices(["a", "z"])
        graph = to_digraph(edges, Options(keep_parallel, two_way=both_ways))
        assert "loop" in said(graph)
        assert list(zip(graph.edges, graph.edge_columns.records(graph.m), strict=True)) == rows
        assert graph.vertex_columns.records(5) == [heights.get(label, {}) for label in graph.labels]
        assert all(len(column) == 5 for column in graph.vertex_columns.values())


def test_texts_become_numbers_and_defaults_fill_the_blanks():
    found = EdgeCollector()
    found.defaults["edge"] = {"km": "9", "lanes": "2"}
    found.edge("a", "b", data={"km": ".5", "ref": "7"})
    found.edge("b", "a", data={"ref": "A1"})
    assert found.finish([]).edge_columns.records(2) == [
        {"km": 0.5, "ref": "7", "lanes": 2},
        {"km": 9.0, "ref": "A1", "lanes": 2},
    ]


@pytest.mark.parametrize("names_first", [False, True])
def test_sparse_data_is_refused_before_it_is_spread_out(names_first, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 5000)
    found = EdgeCollector()
    with pytest.raises(GraphError, match="5,000 cells"):
        for line in range(200):
            found.edge("a", "b", data={f"c{line}": 1} if line < 50 or not names_first else None)
        found.finish([])
