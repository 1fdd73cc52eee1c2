import random
from collections import Counter
from itertools import pairwise, permutations

import networkx as nx
import pytest

from twoec.graph import Digraph
from twoec.structure.chains import chains
from twoec.structure.failures import failures


def parts(n, edges, without=None):
    graph = nx.MultiDiGraph([edge for e, edge in enumerate(edges) if e != without])
    graph.add_nodes_from(range(n))
    return set(map(frozenset, nx.strongly_connected_components(graph)))


@pytest.mark.usefixtures("both_ways")
def test_chains_meet_their_definition():
    rng, seen = random.Random(1), Counter()
    for _ in range(500):
        n = rng.randint(3, 10)
        edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(n)]
        edges += [(v, u) for u, v in edges if rng.random() < 0.3]
        edges += pairwise([0, *rng.sample(range(1, n), rng.randint(1, n - 1)), 0])
        arcs = Digraph.from_edges(edges, range(n)).arcs
        found = failures(arcs)
        listed = [found.failed[chain].tolist() for chain in chains(arcs, found)]
        whole = parts(n, edges)
        left = {e: after for e in range(len(edges)) if (after := parts(n, edges, e)) != whole}
        two_way = {e for e, f in permutations(left, 2) if edges[e] == edges[f][::-1]}
        counted = [
            (u, v)
            for e, (u, v) in enumerate(edges)
            if u != v and e not in two_way and any({u, v} <= part for part in whole)
        ]
        leaving, entering = Counter(u for u, _ in counted), Counter(v for _, v in counted)
        expected = nx.empty_graph(left)
        for e, f in permutations(left, 2):
            v = edges[e][1]
            is_alone = not {e, f} & two_way and 1 in (entering[v], leaving[v])
            if v == edges[f][0] and left[e] == left[f] and (is_alone or edges[e] == edges[f][::-1]):
                expected.add_edge(e, f)
        assert sorted(map(sorted, listed)) == sorted(map(sorted, nx.connected_components(expected)))
        assert all(edges[e][1] == edges[f][0] for chain in listed for e, f in pairwise(chain))
        lost = [found.pairs_lost[chain[0]] for chain in chains(arcs, found)]
        assert lost == sorted(lost, reverse=True)
        seen.update("two-way" if chain[0] in two_way else min(len(chain), 3) for chain in listed)
    assert min(seen[kind] for kind in ("two-way", 1, 2, 3)) > 20
