"""The order of a DOT file's edges is read from inside Graphviz, so a new pygraphviz must pass this."""

import random

from twoec.formats import read_bytes


def test_edges_come_in_the_order_of_the_file():
    rng = random.Random(1)
    edges = [tuple(map(str, rng.sample(range(30), 2))) for _ in range(400)]
    shapes = ["{} -> {}", "{} -> {} [key=k{}]", "subgraph {{ {} -> {} }}"]
    lines = [rng.choice(shapes).format(u, v, e) for e, (u, v) in enumerate(edges)]
    assert read_bytes(("digraph {\n" + "\n".join(lines) + "\n}").encode(), "g.dot").edges == edges
