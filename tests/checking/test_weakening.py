import random

import networkx as nx
import numpy as np

from twoec.checking.witnesses.weakening import Weakening, weakening
from twoec.graph import Arcs
from twoec.structure.overview import Structure


def joined_pairs(edges):
    graph = nx.DiGraph(list(edges))
    return sum(len(part) * (len(part) - 1) // 2 for part in nx.strongly_connected_components(graph))


def closures(edges):
    """The pairs that each strong bridge parts."""
    whole = joined_pairs(edges.values())
    lost = {e: whole - joined_pairs(edges[f] for f in edges if f != e) for e in edges}
    return {e: pairs for e, pairs in lost.items() if pairs}


def test_the_figures_are_those_of_closing_each_edge_in_turn():
    rng, seen = random.Random(1), set()
    for _ in range(200):
        n = rng.randint(1, 8)
        edges = {e: (rng.randrange(n), rng.randrange(n)) for e in range(rng.randint(1, 3 * n))}
        share = rng.choice([0, 0.6, 0.8, 0.9, 1])
        kept = np.array([rng.random() < share for _ in edges])
        before, after = closures(edges), closures({e: edges[e] for e in edges if kept[e]})
        arcs = Arcs(n, *(np.array(ends, np.int32) for ends in zip(*edges.values(), strict=True)))
        assert weakening(Structure(arcs), kept) == (
            len(before),
            len(after),
            len(after.keys() - before.keys()),
            max(before.values(), default=0),
            max(after.values(), default=0),
        )
        seen.add((bool(after.keys() - before.keys()), bool(before.keys() - after.keys())))
    assert len(seen) == 4  # with and without new bridges, and with and without lost ones


def test_the_sentence_says_what_changed():
    assert Weakening(6, 14, 8, 11, 1200).sentence() == (
        "Strong bridges go from 6 to 14 (8 new), and the worst closure of one edge parts 1,200 pairs of "
        "vertices where it parted 11."
    )
    assert Weakening(2, 2, 0, 1, 1).sentence() == (
        "No new strong bridge appears, and the worst closure of one edge parts 1 pair of vertices, as before."
    )
    assert Weakening(0, 0, 0, 0, 0).sentence() == "There is no strong bridge, before or after."
