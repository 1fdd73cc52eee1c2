import itertools
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import twoec
from twoec import Digraph
from twoec.app.plan import pictures
from twoec.checking.witnesses.weakening import weakening
from twoec.structure.overview import Structure


def parted_by_each(graph, edges, places):
    counts = []
    for closed in edges:
        rest = nx.DiGraph(graph.edges[e] for e in edges if e != closed)
        rest.add_nodes_from(places)
        pairs = itertools.combinations(places, 2)
        counts.append(sum(not (nx.has_path(rest, u, v) and nx.has_path(rest, v, u)) for u, v in pairs))
    return counts


def test_weak_points_count_only_the_closures_that_part_places():
    seen = Counter()
    for seed in range(80):
        rng = random.Random(seed)
        ring = [(v, (v + 1) % 6) for v in range(6)]
        graph = Digraph.from_edges(ring + [tuple(rng.sample(range(9), 2)) for _ in range(10)], range(9))
        kept, places = (
            np.array([e < 6 or rng.random() < 0.5 for e in range(graph.m)]),
            rng.sample(range(6), 3),
        )
        before = parted_by_each(graph, range(graph.m), places)
        after = parted_by_each(graph, np.flatnonzero(kept).tolist(), places)
        was, now = np.count_nonzero(before), np.count_nonzero(after)
        structure = Structure(graph.arcs)
        assert weakening(structure, kept, np.array(places)) == (was, now, now - was, max(before), max(after))
        seen.update(weakened=int(now > was), elsewhere=int(len(structure.edge_failures.failed) > was))
    assert min(seen["weakened"], seen["elsewhere"]) > 10


@pytest.mark.parametrize(
    ("column", "in_metres", "bound", "sentence"),
    [
        ("length", True, 12_500, "Keep 12.5 of 62.3 km. Nothing shorter keeps the promise."),
        ("length", True, 12_499, "Keep 12.5 of 62.3 km. The best may be up to 0.1% shorter."),
        ("cost", False, 10_000, "Keep 12,500 of 62,300 in cost. The best may be up to 20% cheaper."),
        ("", False, 2, "Keep 2 of 3 edges. Nothing smaller keeps the promise."),
    ],
)
def test_the_sentence_claims_only_what_is_proven(column, in_metres, bound, sentence):
    graph = Digraph.from_edges(
        [(u, v, {column: w}) for u, v, w in [(0, 1, 49_800), (0, 1, 6000), (1, 0, 6500)]]
    )
    solution = twoec.solve(graph, "exact-b", weight=column or None)
    assert " ".join(pictures.headline(replace(solution, lower_bound=bound), column, in_metres)) == sentence
