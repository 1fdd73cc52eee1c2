"""Vertex blocks, and failures among terminals, against their definitions."""

import json
import random
from itertools import combinations

import numpy as np
import pytest

from tests import naive
from tests.graphs import any_graph
from tests.shared import shared_file
from twoec import Digraph, read_graph
from twoec.structure.failures import failures
from twoec.structure.vertex_blocks import vertex_blocks


def numbered(arcs):
    return range(arcs.n), list(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))


@pytest.mark.usefixtures("both_ways")
def test_blocks_agree_with_the_definition():
    overlapping = parallel = 0
    for seed in range(2000):
        arcs = any_graph(seed, 10).arcs
        vertices, edges = numbered(arcs)
        found, wanted = vertex_blocks(arcs), naive.vertex_blocks(vertices, edges)
        ordered = sorted(map(sorted, wanted), key=lambda block: (-len(block), block))
        assert [group.tolist() for group in found.groups()] == ordered, seed
        assert found.memberships().tolist() == [sum(v in block for block in wanted) for v in vertices]
        for u, v in combinations(vertices, 2) if seed % 10 == 0 else ():
            assert (found.shared(u, v) >= 0) == any({u, v} <= block for block in wanted)
        overlapping += any(a & b for a, b in combinations(wanted, 2))
        parallel += len(set(edges)) < len(edges)
    assert overlapping > 100 and parallel > 300


def test_a_graph_without_vertices_has_no_block():
    assert vertex_blocks(Digraph.from_edges([]).arcs).groups() == []


def test_failures_count_only_the_terminals():
    rows = 0
    for seed in range(300):
        arcs, rng = any_graph(seed).arcs, random.Random(seed)
        vertices, edges = numbered(arcs)
        terminals, wanted = set(rng.sample(vertices, rng.randint(1, arcs.n))), {}
        for whole in naive.strong_components(vertices, edges):
            for e in (e for e, edge in enumerate(edges) if set(edge) <= whole):
                parts = naive.strong_components(vertices, naive.without(edges, e))
                sizes = [size for part in parts if (size := len(part & whole & terminals))]
                if len(sizes) > 1:
                    wanted[e] = len(sizes), max(sizes), sum(a * b for a, b in combinations(sizes, 2))
        found = failures(arcs, terminals=np.array(sorted(terminals), np.int32))
        assert {e: tuple(row) for e, *row in np.column_stack(found).tolist()} == wanted, seed
        rows += len(wanted)
    assert rows > 500


@pytest.mark.parametrize("name", ["graphs/rome99.gr", "graphs/p2p-Gnutella25.txt.gz"])
def test_public_graphs_have_the_recorded_blocks(name):
    recorded = json.loads(shared_file("graphs", "designs.json").read_text())[name]["vertex"]
    sizes = vertex_blocks(read_graph(shared_file(name), keep_parallel=False).largest_scc().arcs).sizes()
    assert {"blocks": len(sizes), "largest": sizes.max()} == recorded
