"""Seeded small graphs for property tests."""

import random
from itertools import pairwise

from twoec import Digraph


def uniform(rng, n):
    return [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(n, 4 * n))]


def ears(rng, n):
    """Strongly connected by construction, and sparse, so most edges are strong bridges."""
    edges, count = [], 1
    while count < n:
        length = rng.randint(1, min(3, n - count))
        path = [rng.randrange(count), *range(count, count + length), rng.randrange(count)]
        edges += pairwise(path)
        count += length
    return edges + [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, n))]


def nested(rng, n):
    """Dense clusters, each entered by one bridge, with exits that skip levels."""
    clusters, above, edges, count = [], [], [], 0
    while count < n:
        size = rng.randint(1, min(4, n - count))
        cluster = list(range(count, count + size))
        count += size
        edges += [(v, cluster[(i + 1) % size]) for i, v in enumerate(cluster) if size > 1]
        edges += [(u, v) for u in cluster for v in cluster if u != v and rng.random() < 0.5]
        ancestors = []
        if clusters:
            parent = rng.choice([len(clusters) - 1, rng.randrange(len(clusters))])
            edges.append((rng.choice(clusters[parent]), cluster[0]))
            ancestors = above[parent] + clusters[parent]
            edges += [(rng.choice(cluster), rng.choice(ancestors)) for _ in range(rng.randint(1, 3))]
        clusters.append(cluster)
        above.append(ancestors)
    return edges


def subdivided(rng, n):
    """A dense core with some edges routed through new vertices: blocks that are not components."""
    core = max(1, n // 2)
    edges = ears(rng, core) + uniform(rng, core)
    for middle in range(core, n):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, middle), (middle, v)]
    return edges + [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 3))]


def any_graph(seed, max_n=12):
    """Every third graph keeps its loops and parallel edges."""
    rng = random.Random(seed)
    n = rng.randint(1, max_n)
    edges = rng.choice([uniform, ears, nested, nested, subdivided])(rng, n)
    if rng.random() < 0.5:
        edges = [(v, u) for u, v in edges]
    if seed % 3:
        edges = [(u, v) for u, v in dict.fromkeys(edges) if u != v]
    rng.shuffle(edges)
    return Digraph.from_edges(edges, rng.sample(range(n), n))


def strong_graphs(count, max_n=12, max_m=None):
    """(graph, start label) pairs."""
    seed = 0
    while count:
        graph = any_graph(seed, max_n).largest_scc()
        if max_m is None or graph.m <= max_m:
            yield graph, graph.vertices[seed % graph.n]
            count -= 1
        seed += 1
