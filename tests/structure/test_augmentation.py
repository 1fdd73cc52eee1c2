import numpy as np

from tests import naive
from tests.graphs import any_graph
from twoec.structure.connecting import connecting_edges


def test_suggested_edges_connect_the_graph_and_none_fewer_could():
    for seed in range(1500):
        g = any_graph(seed)
        g = g.subgraph(np.random.default_rng(seed).random(g.m) < 0.5)
        parts = naive.strong_components(g.vertices, g.edges)
        extra = [
            tuple(g.labelled(np.array(edge))) for edge in connecting_edges(g.arcs, g.arcs.strong_components())
        ]
        assert len(naive.strong_components(g.vertices, g.edges + extra)) == 1, seed
        closed = [
            sum(not any(u in part and v not in part for u, v in edges) for part in parts)
            for edges in (g.edges, naive.reverse(g.edges))
        ]
        assert len(extra) == (max(closed) if len(parts) > 1 else 0), seed
